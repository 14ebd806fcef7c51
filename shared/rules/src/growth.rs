//! Stops a rule that keeps making new values from its own results.
//!
//! A task's fuel would stop it too, but that grows with the store, and by then a million results
//! are made. Here a new value costs its generation: how many new values led up to it. A rule that
//! gives each individual its values once pays nothing, however many individuals there are.

use std::cell::RefCell;
use std::rc::Rc;

use ontomill_incremental::{Footprint, Fuel, Task};
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

/// Enough for one individual to count to 700.
const BUDGET: u64 = 250_000;
/// From this generation on, a value counts even if the data happens to hold it elsewhere.
const LATE: u64 = 16;
const BYTES_PER_UNIT: u64 = 64;

const ENDLESS: &str = "It went on making new values from its own results, and was stopped at its \
    budget. Add a condition that ends it.";

/// The generations since the last edit, shared by all rules, since they may feed each other.
#[derive(Default)]
pub(crate) struct Growth {
    ledger: Rc<RefCell<Ledger>>,
    watched: usize,
}

#[derive(Default)]
struct Ledger {
    /// The generation of each resource that a rule made.
    born: FxHashMap<TermId, u64>,
    accounts: FxHashMap<usize, Account>,
}

#[derive(Default)]
struct Account {
    /// How often each focus has had new values.
    times: FxHashMap<TermId, u64>,
    spent: u64,
}

impl Growth {
    pub fn clear(&self) {
        self.ledger.take();
    }

    pub fn watch(&mut self, task: Rc<dyn Task<Output = Triple>>) -> Rc<dyn Task<Output = Triple>> {
        self.watched += 1;
        Rc::new(Watched {
            task,
            number: self.watched,
            ledger: self.ledger.clone(),
        })
    }
}

struct Watched {
    task: Rc<dyn Task<Output = Triple>>,
    number: usize,
    ledger: Rc<RefCell<Ledger>>,
}

impl Watched {
    /// Returns whether the budget covers the results.
    fn charge(&self, store: &Store, results: &[(TermId, Triple)]) -> bool {
        let Ledger { born, accounts } = &mut *self.ledger.borrow_mut();
        let account = accounts.entry(self.number).or_default();
        let mut grown = FxHashSet::default();
        for &(focus, triple) in results.iter().filter(|it| !store.triples().contains(it.1)) {
            let count = |map: &FxHashMap<TermId, u64>| map.get(&focus).copied().unwrap_or(0);
            let generation = count(born) + count(&account.times);
            let new = triple
                .terms()
                .into_iter()
                .rfind(|it| *it != focus && is_new(store, *it));
            if let Some(term) = new {
                let size = store.terms.text(term).len() as u64 / BYTES_PER_UNIT;
                account.spent += generation + if generation > 1 { size } else { 0 };
                grown.insert(focus);
            } else if store.terms.is_literal(triple.object)
                && grown.insert(focus)
                && generation >= LATE
            {
                account.spent += generation;
            }
            for term in [triple.subject, triple.object] {
                if new.is_some()
                    && !store.terms.is_literal(term)
                    && term != focus
                    && is_new(store, term)
                {
                    born.entry(term).or_insert(generation + 1);
                }
            }
        }
        for focus in grown {
            *account.times.entry(focus).or_default() += 1;
        }
        account.spent <= BUDGET + store.asserted_count() as u64 / 2
    }
}

fn is_new(store: &Store, term: TermId) -> bool {
    let term = Some(term);
    [(None, None, term), (None, term, None), (term, None, None)]
        .into_iter()
        .all(|(s, p, o)| store.triples().matching(s, p, o).next().is_none())
}

impl Task for Watched {
    type Output = Triple;

    fn footprint(&self) -> &Footprint {
        self.task.footprint()
    }

    fn foci(&self, store: &Store) -> Vec<TermId> {
        self.task.foci(store)
    }

    fn applies_to(&self, store: &Store, focus: TermId) -> bool {
        self.task.applies_to(store, focus)
    }

    fn tells_foci(&self) -> bool {
        self.task.tells_foci()
    }

    fn evaluate(
        &self,
        store: &mut Store,
        foci: &[TermId],
        fuel: &Fuel,
    ) -> Result<Vec<(TermId, Triple)>, String> {
        let results = self.task.evaluate(store, foci, fuel)?;
        match self.charge(store, &results) {
            true => Ok(results),
            false => Err(ENDLESS.to_owned()),
        }
    }

    fn forget(&self) {
        self.task.forget();
    }

    fn grounds(&self, store: &Store, focus: TermId, output: &Triple) -> Vec<Vec<Triple>> {
        self.task.grounds(store, focus, output)
    }
}
