use std::rc::Rc;

use ontomill_store::{Aliases, TermId, Triple};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Guard, Rule};

type Table<T> = FxHashMap<(TermId, Option<TermId>), Vec<T>>;

/// Rules, with their constants replaced by representatives, looked up by the triples they touch.
#[derive(Default)]
pub(crate) struct RuleIndex {
    pub rules: Vec<Rc<Rule>>,
    by_body: Table<(Rc<Rule>, usize)>,
    by_head: Table<Rc<Rule>>,
    /// With their own constants, as proofs need them.
    by_stated_head: Table<Rc<Rule>>,
    constants: FxHashSet<TermId>,
    pub needs_spellings: bool,
}

impl RuleIndex {
    pub fn new(rules: &[Rc<Rule>], aliases: &Aliases) -> Self {
        let mut index = Self::default();
        let key = |atom: &Atom| (atom.predicate, atom.object.term());
        for rule in rules {
            let stated = index.by_stated_head.entry(key(&rule.head));
            stated.or_default().push(rule.clone());
            let rule = if rule
                .constants()
                .all(|term| aliases.representative(term) == term)
            {
                rule.clone()
            } else {
                Rc::new(rule.map_constants(|term| aliases.representative(term)))
            };
            for (place, atom) in rule.body.iter().enumerate() {
                index
                    .by_body
                    .entry(key(atom))
                    .or_default()
                    .push((rule.clone(), place));
            }
            index
                .by_head
                .entry(key(&rule.head))
                .or_default()
                .push(rule.clone());
            index.constants.extend(rule.constants());
            index.needs_spellings |= rule
                .guards
                .iter()
                .any(|it| matches!(it, Guard::Respelt(..)));
            index.rules.push(rule);
        }
        index
    }

    /// The rules that may have the triple as a premise, each with the place of that premise.
    pub fn using(&self, triple: Triple) -> impl Iterator<Item = &(Rc<Rule>, usize)> {
        lookup(&self.by_body, triple)
    }

    pub fn concluding(&self, triple: Triple) -> impl Iterator<Item = &Rc<Rule>> {
        lookup(&self.by_head, triple)
    }

    pub fn concluding_as_stated(&self, triple: Triple) -> impl Iterator<Item = &Rc<Rule>> {
        lookup(&self.by_stated_head, triple)
    }

    pub fn mentions(&self, term: TermId) -> bool {
        self.constants.contains(&term)
    }
}

fn lookup<T>(table: &Table<T>, triple: Triple) -> impl Iterator<Item = &T> {
    let keys = [Some(triple.object), None].map(|object| (triple.predicate, object));
    keys.into_iter().filter_map(|key| table.get(&key)).flatten()
}
