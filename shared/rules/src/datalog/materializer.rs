//! Semi-naive evaluation, with deletion by "delete and rederive" (Gupta, Mumick and Subrahmanian)
//! and equality by rewriting to representatives (Motik, Nenov, Piro and Horrocks).
//!
//! All work waits in lists, so that a step can end anywhere and an edit can arrive at any time.

use std::rc::Rc;

use ontomill_incremental::{Changed, Fuel};
use ontomill_store::vocab::owl;
use ontomill_store::{Store, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Matcher, Rule, RuleIndex, Spellings};

/// A step ends after this much fuel, or this many conclusions.
const STEP_FUEL: u64 = 40_000;

/// A rule to apply to all triples, and the triples still to try as its premise at `place`.
struct Sweep {
    rule: Rc<Rule>,
    remaining: Option<(usize, Vec<Triple>)>,
}

#[derive(Default)]
pub(crate) struct Materializer {
    pub rules: Vec<Rc<Rule>>,
    pub index: RuleIndex,
    /// Two constants of the rules became equal or distinct.
    index_is_stale: bool,
    pub spellings: Spellings,
    /// Triples that hold for outside reasons, with the number of reasons.
    facts: FxHashMap<Triple, u32>,
    /// Triples that only spell out rules. They are always hidden.
    pub syntax: FxHashSet<Triple>,

    // The work, in the order in which it is done.
    retired_rules: Vec<Sweep>,
    /// Doubted triples whose consequences are not yet doubted.
    to_follow: Vec<Triple>,
    doubted: FxHashSet<Triple>,
    doubted_groups: FxHashSet<TermId>,
    /// They stay in sight until their consequences are doubted.
    to_hide: Vec<Triple>,
    to_rederive: Vec<Triple>,
    new_rules: Vec<Sweep>,
    /// Stored triples whose consequences are not yet drawn.
    to_apply: Vec<Triple>,

    pub added: Changed,
    /// Includes triples that were only doubted and are back.
    pub removed: Changed,
    /// What the rules newly concluded, for the caller to take after each step.
    pub concluded: Vec<Triple>,
    /// The fuel that each of the user's rules took in the last step.
    pub costs: FxHashMap<TermId, u64>,
    /// What each of the user's rules concluded or cast doubt on, for the caller to take.
    pub drawn: FxHashMap<TermId, Changed>,
}

impl Materializer {
    /// For a store that holds no inferences.
    pub fn new(store: &Store) -> Self {
        let equalities = store.triples().matching(None, Some(owl::SAME_AS), None);
        Self {
            to_apply: equalities.collect(),
            added: Changed::Everything,
            ..Self::default()
        }
    }

    pub fn is_fact(&self, triple: Triple) -> bool {
        self.facts.contains_key(&triple)
    }

    pub fn set_rules(&mut self, store: &Store, rules: Vec<Rc<Rule>>) {
        if self.index_is_stale {
            self.reindex(store);
        }
        self.rules = rules;
        let retired = self.reindex(store);
        self.retired_rules
            .extend(retired.into_iter().map(|rule| Sweep {
                rule,
                remaining: None,
            }));
    }

    /// Schedules the rules that are new to the index, and returns those that left it.
    fn reindex(&mut self, store: &Store) -> Vec<Rc<Rule>> {
        self.index_is_stale = false;
        let old = std::mem::replace(&mut self.index, RuleIndex::new(&self.rules, &store.aliases));
        let (before, now): (FxHashSet<_>, FxHashSet<_>) = (
            old.rules.iter().collect(),
            self.index.rules.iter().collect(),
        );
        self.new_rules.retain(|sweep| now.contains(&sweep.rule));
        let new = self
            .index
            .rules
            .iter()
            .filter(|rule| !before.contains(rule));
        self.new_rules.extend(new.map(|rule| Sweep {
            rule: rule.clone(),
            remaining: None,
        }));
        old.rules
            .iter()
            .filter(|rule| !now.contains(rule))
            .cloned()
            .collect()
    }

    /// Takes note of triples that a document gained or lost.
    pub fn touch(&mut self, store: &mut Store, triples: &[Triple]) {
        for &triple in triples {
            if store.is_asserted(triple) {
                self.added.add(&[triple]);
                self.to_apply.push(triple);
                // What made the two the same may now be a contradiction instead.
                let [one, predicate, other] = store.aliases.canonical(triple).terms();
                if predicate == owl::DIFFERENT_FROM && one == other {
                    self.doubt(store, Triple::new(one, owl::SAME_AS, one));
                }
                continue;
            }
            self.removed.add(&[triple]);
            let canonical = store.aliases.canonical(triple);
            if canonical != triple {
                store.withdraw(triple);
            }
            self.doubt(store, canonical);
        }
    }

    pub fn add_facts(&mut self, store: &mut Store, facts: Vec<Triple>) {
        facts
            .iter()
            .for_each(|fact| *self.facts.entry(*fact).or_default() += 1);
        self.insert(store, facts);
    }

    pub fn remove_facts(&mut self, store: &Store, facts: &[Triple]) {
        for fact in facts {
            if let Some(reasons) = self.facts.remove(fact).filter(|reasons| *reasons > 1) {
                self.facts.insert(*fact, reasons - 1);
            }
            // Even with other reasons left: those may in turn rest on this fact.
            self.doubt(store, store.aliases.canonical(*fact));
        }
    }

    /// Takes a canonical triple out of sight, and with it all that rests on it alone.
    pub fn hide(&mut self, store: &mut Store, triple: Triple) {
        if !store.triples().contains(triple) || store.hidden.contains(&triple) {
            store.hidden.insert(triple);
            return;
        }
        self.to_hide.push(triple);
        if self.doubted.insert(triple) {
            self.to_follow.push(triple);
        }
    }

    /// Returns whether the canonical triple was hidden.
    pub fn reveal(&mut self, store: &mut Store, triple: Triple) -> bool {
        let was_hidden = !self.syntax.contains(&triple) && store.hidden.remove(&triple);
        if was_hidden {
            self.added.add(&[triple]);
            self.to_apply.push(triple);
        }
        was_hidden
    }

    pub fn reveal_all(&mut self, store: &mut Store) {
        self.to_hide.clear();
        let hidden: Vec<Triple> = store
            .hidden
            .extract_if(|it| !self.syntax.contains(it))
            .collect();
        self.added.add(&hidden);
        self.to_apply.extend(hidden);
    }

    pub fn has_work(&self) -> bool {
        self.index_is_stale
            || !self.doubted.is_empty()
            || [&self.retired_rules, &self.new_rules]
                .iter()
                .any(|sweeps| !sweeps.is_empty())
            || [&self.to_rederive, &self.to_apply]
                .iter()
                .any(|triples| !triples.is_empty())
    }

    /// Leaves what was inferred so far. Only a new materializer can complete it.
    pub fn abandon(&mut self, store: &mut Store) {
        self.doubted
            .drain()
            .for_each(|triple| store.withdraw(triple));
        *self = Self {
            added: Changed::Everything,
            syntax: std::mem::take(&mut self.syntax),
            ..Self::default()
        };
    }

    pub fn step(&mut self, store: &mut Store, fuel: &Fuel) {
        if self.index_is_stale {
            self.reindex(store);
        }
        if self.index.needs_spellings {
            self.spellings.catch_up(&store.terms);
        }
        let end = fuel.spent() + STEP_FUEL;
        let go_on = || fuel.spend(1) && fuel.spent() < end;
        let mut matcher = Matcher::new(store, &self.spellings, fuel);
        self.costs.clear();
        let mut found = Found {
            triples: Vec::new(),
            fuel,
            costs: &mut self.costs,
            drawn: &mut self.drawn,
        };

        if !self.retired_rules.is_empty() || !self.to_follow.is_empty() {
            matcher.is_doubting = true;
            while go_on() && sweep(&mut self.retired_rules, store, &mut matcher, &mut found) {}
            while go_on()
                && let Some(triple) = self.to_follow.pop()
            {
                conclude(&self.index, triple, &mut matcher, &mut found);
            }
            for triple in found.triples {
                self.doubt(store, triple);
            }
        } else if !self.doubted.is_empty() {
            self.withdraw_doubted(store);
        } else if !self.to_rederive.is_empty() {
            let (mut given, mut found) = (Vec::new(), Vec::new());
            while go_on()
                && let Some(triple) = self.to_rederive.pop()
            {
                let triple = store.aliases.canonical(triple);
                if store
                    .aliases
                    .spellings(triple)
                    .any(|it| self.is_fact(it) || store.is_asserted(it))
                {
                    given.push(triple);
                } else if self
                    .index
                    .concluding(triple)
                    .any(|rule| matcher.gives(rule, triple))
                    && !fuel.is_exhausted()
                {
                    found.push(triple);
                }
            }
            self.insert(store, given);
            self.insert_conclusions(store, found);
        } else {
            let (mut respelt, mut equalities) = (Vec::new(), Vec::new());
            while go_on() && sweep(&mut self.new_rules, store, &mut matcher, &mut found) {}
            while go_on()
                && let Some(triple) = self.to_apply.pop()
            {
                if !store.triples().contains(triple) || store.hidden.contains(&triple) {
                    continue;
                }
                if store.aliases.canonical(triple) != triple {
                    respelt.push(triple);
                } else if is_merger(store, triple) {
                    equalities.push(triple);
                } else {
                    conclude(&self.index, triple, &mut matcher, &mut found);
                }
            }
            let found = found.triples;
            self.insert(store, respelt);
            self.insert_conclusions(store, found);
            equalities
                .into_iter()
                .for_each(|equality| self.merge(store, equality));
        }
    }

    fn insert_conclusions(&mut self, store: &mut Store, conclusions: Vec<Triple>) {
        let known = self.to_apply.len();
        self.insert(store, conclusions);
        self.concluded.extend(&self.to_apply[known..]);
    }

    fn insert(&mut self, store: &mut Store, mut triples: Vec<Triple>) {
        triples
            .iter_mut()
            .for_each(|triple| *triple = store.aliases.canonical(*triple));
        store.infer(&mut triples);
        self.added.add(&triples);
        self.to_apply.extend(triples);
    }

    fn doubt(&mut self, store: &Store, triple: Triple) {
        let unites = triple.predicate == owl::SAME_AS
            && triple.subject == triple.object
            && !store.aliases.group(triple.subject).is_empty();
        if unites && self.doubted_groups.insert(triple.subject) {
            // If the group falls apart, nothing said of its representative can be trusted.
            let mentions =
                mentioning(store, triple.subject).filter(|it| store.aliases.canonical(*it) == *it);
            self.to_follow
                .extend(mentions.filter(|it| self.doubted.insert(*it)));
            return;
        }
        // An asserted triple stands, but not for the other spellings that it represents.
        let represents = triple
            .terms()
            .iter()
            .any(|term| !store.aliases.group(*term).is_empty());
        let may_fall = represents || !store.is_asserted(triple);
        if may_fall && store.triples().contains(triple) && self.doubted.insert(triple) {
            self.to_follow.push(triple);
        }
    }

    fn withdraw_doubted(&mut self, store: &mut Store) {
        let doubted: Vec<Triple> = std::mem::take(&mut self.doubted).into_iter().collect();
        doubted.iter().for_each(|triple| store.withdraw(*triple));
        store.hidden.extend(self.to_hide.drain(..));
        self.removed.add(&doubted);
        // Those that no longer differ may now be the same.
        let differences = doubted
            .iter()
            .filter(|it| it.predicate == owl::DIFFERENT_FROM);
        for freed in FxHashSet::from_iter(differences.map(|it| it.subject)) {
            self.to_apply.extend(mentioning(store, freed));
        }
        self.to_rederive.extend(doubted);

        let groups = std::mem::take(&mut self.doubted_groups);
        self.index_is_stale |= groups.iter().any(|group| self.index.mentions(*group));
        let members: FxHashSet<TermId> = groups
            .iter()
            .flat_map(|it| store.aliases.split(*it))
            .collect();
        if !members.is_empty() {
            self.removed = Changed::Everything;
            self.to_apply
                .extend(members.iter().flat_map(|member| mentioning(store, *member)));
            let is_affected =
                |fact: &&Triple| fact.terms().iter().any(|term| members.contains(term));
            self.to_rederive
                .extend(self.facts.keys().filter(is_affected));
        }
    }

    fn merge(&mut self, store: &mut Store, equality: Triple) {
        let Triple {
            subject, object, ..
        } = store.aliases.canonical(equality);
        if subject == object {
            return;
        }
        // Keeping a constant of the rules saves indexing them again, and the engine's own
        // vocabulary must keep its meaning.
        let weight = |term| {
            (
                term == owl::SAME_AS,
                store.terms.is_reserved(term),
                self.index.mentions(term),
                store.aliases.group(term).len(),
            )
        };
        let (kept, absorbed) = if weight(subject) >= weight(object) {
            (subject, object)
        } else {
            (object, subject)
        };
        self.index_is_stale |= self.index.mentions(absorbed);
        let outdated: Vec<Triple> = mentioning(store, absorbed).collect();
        store.aliases.merge(kept, absorbed);
        outdated.iter().for_each(|triple| store.withdraw(*triple));
        self.insert(store, outdated);
        self.to_apply.push(Triple::new(kept, owl::SAME_AS, kept));
        self.added = Changed::Everything;
    }
}

fn is_merger(store: &Store, triple: Triple) -> bool {
    triple.predicate == owl::SAME_AS
        && triple.subject != triple.object
        && !store.terms.is_literal(triple.object)
}

fn mentioning(store: &Store, term: TermId) -> impl Iterator<Item = Triple> {
    let (triples, term) = (store.triples(), Some(term));
    triples
        .matching(term, None, None)
        .chain(triples.matching(None, term, None))
        .chain(triples.matching(None, None, term))
}

/// The conclusions of a step, and what they cost.
struct Found<'a> {
    triples: Vec<Triple>,
    fuel: &'a Fuel,
    costs: &'a mut FxHashMap<TermId, u64>,
    drawn: &'a mut FxHashMap<TermId, Changed>,
}

impl Found<'_> {
    fn draw(&mut self, matcher: &mut Matcher<'_>, rule: &Rule, place: usize, premise: Triple) {
        let (before, known) = (self.fuel.spent(), self.triples.len());
        matcher.conclude(rule, place, premise, &mut self.triples);
        if let Some(node) = rule.meaning.node {
            *self.costs.entry(node).or_default() += self.fuel.spent() - before;
            (self.drawn.entry(node).or_default()).add(&self.triples[known..]);
        }
    }
}

fn conclude(index: &RuleIndex, premise: Triple, matcher: &mut Matcher<'_>, found: &mut Found<'_>) {
    for (rule, place) in index.using(premise) {
        found.draw(matcher, rule, *place, premise);
    }
}

/// Advances the last sweep by one triple. Returns false if there is no sweep.
fn sweep(
    sweeps: &mut Vec<Sweep>,
    store: &Store,
    matcher: &mut Matcher<'_>,
    found: &mut Found<'_>,
) -> bool {
    let Some(Sweep { rule, remaining }) = sweeps.last_mut() else {
        return false;
    };
    let (place, triples) = remaining.get_or_insert_with(|| {
        let patterns = rule
            .body
            .iter()
            .map(|it| (it.subject.term(), Some(it.predicate), it.object.term()));
        let rarest = patterns
            .enumerate()
            .min_by_key(|(_, (s, p, o))| store.triples().estimate(*s, *p, *o));
        rarest.map_or((0, Vec::new()), |(place, (s, p, o))| {
            (place, store.triples().matching(s, p, o).collect())
        })
    });
    match triples.pop() {
        Some(triple)
            if store.triples().contains(triple)
                && store.aliases.canonical(triple) == triple
                && !store.hidden.contains(&triple) =>
        {
            found.draw(matcher, rule, *place, triple);
        }
        Some(_) => {}
        None => drop(sweeps.pop()),
    }
    true
}
