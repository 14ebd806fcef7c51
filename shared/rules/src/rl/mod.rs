//! Compiles an ontology to the rules of OWL 2 RL (OWL 2 Profiles, section 4.3).
//!
//! Each rule of the standard's tables is instantiated for each axiom that fits it, so that the
//! data never joins with the schema. The comments give the standard's rule names.

mod axioms;
mod classes;
mod closed;
mod hierarchy;
mod profile;
mod properties;

use std::rc::Rc;

use ontomill_store::vocab::{ontomill, owl, rdf};
use ontomill_store::{Message, Store, TermId, Triple, message};
use rustc_hash::{FxHashMap, FxHashSet};

use self::axioms::Axioms;
pub use self::axioms::is_axiom_triple;
pub use self::closed::{CLOSED_WORLD, closed_documents, closed_restrictions};
use crate::Gap;
use crate::datalog::{Atom, Groups, Guard, Meaning, Members, Rule, Slot, Variable, atom};

const X: Variable = Variable(0);
const Y: Variable = Variable(1);
const Z: Variable = Variable(2);

/// A join recurses once for each atom.
const LONGEST_BODY: usize = 200;

#[derive(Default)]
pub(crate) struct Compiled {
    pub rules: Vec<Rule>,
    /// What the axioms entail about named classes and properties. Sorted.
    pub facts: Vec<Triple>,
    pub gaps: Vec<Gap>,
}

/// `derived` holds the triples that rules concluded and that are themselves axioms. If RL
/// `stands_alone`, what goes beyond it is a gap.
pub(crate) fn compile(store: &Store, derived: &FxHashSet<Triple>, stands_alone: bool) -> Compiled {
    let mut compiler = Compiler {
        axioms: Axioms { store, derived },
        closed: closed_restrictions(store).iter().map(|it| it.1).collect(),
        different: Groups::default(),
        output: Compiled::default(),
    };
    for (axiom, individuals) in compiler.groups(owl::ALL_DIFFERENT) {
        let groups = Rc::make_mut(&mut compiler.different);
        (individuals.iter()).for_each(|it| groups.entry(*it).or_default().push(axiom));
    }
    compiler.hierarchies();
    compiler.class_axioms();
    compiler.property_axioms();
    if stands_alone {
        compiler.profile();
    }
    let mut output = compiler.output;
    output.rules = without_idle_rules(store, output.rules);
    output.facts.sort_unstable();
    output.facts.dedup();
    output
}

struct Compiler<'a> {
    axioms: Axioms<'a>,
    /// Restrictions that are checked. Inferring what they demand would hide each fault.
    closed: FxHashSet<TermId>,
    different: Groups,
    output: Compiled,
}

fn is_a(individual: impl Into<Slot>, class: impl Into<Slot>) -> Atom {
    atom(individual, rdf::TYPE, class)
}

impl Compiler<'_> {
    fn rule(&mut self, head: Atom, body: Vec<Atom>, guards: Vec<Guard>, message: Message) {
        self.push(
            head,
            body,
            guards,
            Meaning {
                message,
                ..Meaning::default()
            },
        );
    }

    /// A rule by which `X` is inconsistent with an axiom about `source`.
    fn clash(&mut self, source: TermId, body: Vec<Atom>, guards: Vec<Guard>, meaning: Meaning) {
        self.push(atom(X, ontomill::CLASH, source), body, guards, meaning);
    }

    fn push(&mut self, head: Atom, body: Vec<Atom>, guards: Vec<Guard>, meaning: Meaning) {
        if body.len() > LONGEST_BODY {
            let limit =
                format!("An axiom with more than {LONGEST_BODY} parts was not used. Split it.");
            self.gap("axiom-too-large", head.object.term(), message![limit]);
        } else if !body.contains(&head) {
            self.output.rules.push(Rule {
                head,
                body,
                guards,
                meaning: Rc::new(meaning),
            });
        }
    }

    fn gap(&mut self, code: &'static str, source: Option<TermId>, message: Message) {
        let gap = Gap {
            code,
            message,
            source,
            failed: false,
        };
        if !self.output.gaps.contains(&gap) {
            self.output.gaps.push(gap);
        }
    }

    /// The subjects of a list-valued axiom with their members; a broken list is reported.
    fn lists(&mut self, predicate: TermId) -> Vec<(TermId, Vec<TermId>)> {
        let pairs = self.axioms.pairs(predicate).into_iter();
        pairs
            .filter_map(|(subject, head)| Some((subject, self.list(subject, head)?)))
            .collect()
    }

    fn list(&mut self, subject: TermId, head: TermId) -> Option<Vec<TermId>> {
        let members = self.axioms.store.asserted().list(head);
        if members.is_none() {
            let message = message![
                "An axiom on ",
                subject,
                " was not used: its list is broken. Mend it in the file."
            ];
            self.gap("broken-list", Some(subject), message);
        }
        members
    }

    /// The members of each axiom of a type such as `owl:AllDifferent`.
    fn groups(&mut self, kind: TermId) -> Vec<(TermId, Vec<TermId>)> {
        let mut groups = Vec::new();
        for axiom in self.axioms.instances(kind) {
            let heads =
                [owl::MEMBERS, owl::DISTINCT_MEMBERS].map(|it| self.axioms.value(axiom, it));
            groups.extend(
                heads
                    .into_iter()
                    .flatten()
                    .filter_map(|head| Some((axiom, self.list(axiom, head)?))),
            );
        }
        groups
    }
}

fn members(terms: &[TermId]) -> Members {
    Rc::new(
        terms
            .iter()
            .enumerate()
            .map(|(place, term)| (*term, place))
            .collect(),
    )
}

fn fault(message: Message, path: Option<TermId>, value: Option<Variable>) -> Meaning {
    Meaning {
        message,
        node: None,
        path,
        value,
    }
}

/// Drops the rules that conclude an anonymous class from which nothing follows. Most restrictions
/// are such, and their memberships would outnumber all other triples.
fn without_idle_rules(store: &Store, rules: Vec<Rule>) -> Vec<Rule> {
    let anonymous_class = |atom: &Atom| {
        atom.object
            .term()
            .filter(|class| atom.predicate == rdf::TYPE && store.terms.is_blank(*class))
    };
    let (mut kept, mut waiting) = (Vec::new(), FxHashMap::<TermId, Vec<Rule>>::default());
    for rule in rules {
        match anonymous_class(&rule.head) {
            Some(class) => waiting.entry(class).or_default().push(rule),
            None => kept.push(rule),
        }
    }
    let mut next = 0;
    while let Some(rule) = kept.get(next) {
        let mut read: Vec<TermId> = rule.body.iter().filter_map(anonymous_class).collect();
        if let [Guard::LaterMember(_, members, 0)] = &rule.guards[..] {
            read.extend(members.keys());
        }
        kept.extend(
            read.iter()
                .filter_map(|class| waiting.remove(class))
                .flatten(),
        );
        next += 1;
    }
    kept
}
