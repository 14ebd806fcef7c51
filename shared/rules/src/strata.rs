//! Orders producers so that negation runs after what it negates.

use std::mem::discriminant;
use std::rc::Rc;

use ontomill_incremental::{Hop, Read, Reading};
use ontomill_store::vocab::{owl, rdfs};
use ontomill_store::{Message, Store, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::datalog::Rule;
use crate::dependencies::{Components, Dependencies, EQUALITY, Key, Node};
use crate::running::{Running, UserRule};
use crate::translation::Manner;

/// How many of a cycle's rules its report names.
const RULES_NAMED: usize = 6;

pub(crate) enum Stratum {
    /// Its results come and go with what it matches.
    Maintained {
        rank: usize,
        /// Its results may come to support themselves, so a deletion must take them back first.
        recursive: bool,
    },
    /// Its results depend on when it runs, and stay once they are given.
    Fired {
        turn: Turn,
        /// What it both negates and writes, each with whether the focus is the object there.
        guards: Vec<(Key, bool)>,
    },
    /// It negates or counts what depends on its own results.
    Paradoxical(Cycle),
}

/// When a producer is fired. Those of one turn see the same triples.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Turn {
    pub rank: usize,
    /// How many rules state an earlier order; for a constructor, the classes above its own.
    order: usize,
    rank_in_order: usize,
    position: usize,
    operation: usize,
}

/// A cycle through negation.
#[derive(Default)]
pub(crate) struct Cycle {
    pub negated: Vec<Key>,
    /// The other rules in it.
    pub rules: Vec<Message>,
}

impl Stratum {
    pub fn is_recursive(&self) -> bool {
        matches!(
            self,
            Self::Maintained {
                recursive: true,
                ..
            }
        )
    }

    pub fn turn(&self) -> Option<Turn> {
        match self {
            Self::Fired { turn, .. } => Some(*turn),
            _ => None,
        }
    }

    pub fn is_same_kind(&self, other: &Self) -> bool {
        discriminant(self) == discriminant(other)
    }
}

impl Cycle {
    pub fn reason(&self, store: &Store) -> String {
        let name = |term: TermId| {
            let label = store.asserted().text(term, rdfs::LABEL);
            label.unwrap_or(store.terms.local_name(term)).to_owned()
        };
        let negated = self.negated.iter().map(|key| match key {
            Key::Class(term) | Key::Property(term) => name(*term),
            Key::SomeClass => "any class".to_owned(),
            Key::Something => "any property".to_owned(),
        });
        let start = format!(
            "It is in a cycle through negation: it negates, counts or leaves optional {}, which \
             depends on its own results",
            negated.min().unwrap_or_default()
        );
        if self.rules.is_empty() {
            return format!(
                "{start}. Let it write another class or property. For a total over an assembly, \
                 add up the parts' own values along a path such as has+."
            );
        }
        let quoted = |rule: &Message| format!("“{}”", rule.render(name));
        let mut rules: Vec<String> = self.rules.iter().map(quoted).collect();
        rules.sort();
        if rules.len() > RULES_NAMED {
            rules.truncate(RULES_NAMED - 1);
            rules.push(format!("{} more rules", self.rules.len() - rules.len()));
        }
        format!(
            "{start} through {}. Let one of them write another class or property, or put them in \
             order with spin:nextRuleProperty or sh:order.",
            rules.join(" and ")
        )
    }
}

/// The stratum of each producer, and the kinds of triple that fired rules rest on.
pub(crate) fn stratify(
    store: &Store,
    axioms: &[Rc<Rule>],
    rules: &[&UserRule],
    running: &[Running],
) -> (Vec<Stratum>, FxHashSet<Key>) {
    // Where nothing is to be classified, it is cheaper to assume a cycle than to look for one.
    let is_idle = |it: &Running| it.part.producer.task.foci(store).is_empty();
    if rules.is_empty() && running.iter().all(is_idle) {
        let assumed = |_| Stratum::Maintained {
            rank: 0,
            recursive: true,
        };
        return (running.iter().map(assumed).collect(), FxHashSet::default());
    }
    let support = Dependencies::new(axioms, rules, running, false);
    let mut news = Dependencies::new(axioms, rules, running, true);
    connect_updates(&mut news, running);
    let mut plan = Plan {
        store,
        rules,
        running,
        cycles: support.components(),
        // Making individuals equal can feed any rule.
        equating: support.upstream(&[EQUALITY]),
        ranks: news.components(),
        news,
        ranks_by_order: FxHashMap::default(),
    };
    let strata: Vec<Stratum> = (0..running.len()).map(|at| plan.stratum(at)).collect();
    let inputs = inputs(&support, running, &strata);
    (strata, inputs)
}

/// The parts of an update run together, and after the rules that state an earlier order.
fn connect_updates(news: &mut Dependencies, running: &[Running]) {
    let of_users = || {
        (0..)
            .zip(running)
            .filter_map(|(at, it)| Some((at, it.rule.as_ref()?)))
    };
    for (update, updating) in of_users().filter(|it| it.1.deletes) {
        for (other, rule) in of_users().filter(|it| it.0 != update) {
            let are_rules = ![rule.manner, updating.manner].contains(&Manner::Constructor);
            if are_rules && (rule.order < updating.order || Rc::ptr_eq(rule, updating)) {
                let maker = Some(updating.position.get());
                news.feed(Node::Producer(other), Node::Producer(update), maker);
            }
        }
    }
}

fn inputs(support: &Dependencies, running: &[Running], strata: &[Stratum]) -> FxHashSet<Key> {
    let fired = (0..).zip(strata).filter(|it| it.1.turn().is_some());
    let mut ends: Vec<Node> = fired.map(|it| Node::Producer(it.0)).collect();
    if ends.is_empty() {
        return FxHashSet::default();
    }
    if running.iter().any(Running::is_constructor) {
        return FxHashSet::from_iter([Key::Something]);
    }
    ends.push(EQUALITY);
    let keys = support
        .upstream(&ends)
        .into_iter()
        .flat_map(|node| match node {
            Node::Read(key) | Node::Written(key @ (Key::Class(_) | Key::Property(_))) => vec![key],
            Node::Written(_) => Vec::new(),
            // The graph leaves out what a producer reads of asserted triples alone.
            Node::Producer(at) => running[at].reads().map(key_of).collect(),
        });
    keys.collect()
}

fn key_of(read: &Read) -> Key {
    Key::new(read.predicate, read.object)
}

struct Plan<'a> {
    store: &'a Store,
    rules: &'a [&'a UserRule],
    running: &'a [Running],
    cycles: Components,
    equating: FxHashSet<Node>,
    news: Dependencies,
    ranks: Components,
    /// The components if there were only the rules of one order, by that order's bits.
    ranks_by_order: FxHashMap<u64, Components>,
}

impl Plan<'_> {
    fn stratum(&mut self, number: usize) -> Stratum {
        let (running, node) = (&self.running[number], Node::Producer(number));
        let rank = self.ranks[&node].0;
        let maintained = Stratum::Maintained {
            rank,
            recursive: self.cycles[&node].1 > 1 || self.equating.contains(&node),
        };
        let Some(rule) = &running.rule else {
            return maintained;
        };
        let mut turn = Turn {
            rank,
            order: self.rules.iter().filter(|it| it.order < rule.order).count(),
            rank_in_order: 0,
            position: rule.position.get(),
            operation: running.part.operation,
        };
        let mut guards = Vec::new();
        if running.is_constructor() {
            (turn.rank, turn.order) = (usize::MAX, depth(self.store, rule.class));
            return Stratum::Fired { turn, guards };
        }
        let is_procedure = rule.deletes || rule.manner != Manner::Unlimited;
        let negates_cycle = negations(running, node, &self.ranks).next().is_some();
        if !is_procedure && !negates_cycle && !self.precedes_update(rule, rank) {
            return maintained;
        }

        // A cycle that leads through a rule of another order is resolved by that order.
        let is_peer = |position: usize| self.rules[position].order == rule.order;
        let ranks = self.ranks_by_order.entry(rule.order.to_bits());
        let ranks = &*ranks.or_insert_with(|| self.news.components_among(&is_peer));
        turn.rank_in_order = ranks[&node].0;
        let in_cycle = || negations(running, node, ranks).filter(|_| !is_procedure);
        guards.extend(in_cycle().filter_map(|read| as_guard(running, read)));
        let unguarded = in_cycle().filter(|read| !is_guarded(running, read, &guards));
        let negated: Vec<Key> = unguarded.map(key_of).collect();
        if negated.is_empty() {
            return Stratum::Fired { turn, guards };
        }
        let members = self.news.rules_in(ranks, turn.rank_in_order).into_iter();
        let others = members.filter(|it| *it != turn.position && is_peer(*it));
        let rules = others
            .map(|it| self.rules[it].description.clone())
            .collect();
        Stratum::Paradoxical(Cycle { negated, rules })
    }

    /// Whether an update of a later order changes what the rule reads.
    fn precedes_update(&self, rule: &UserRule, rank: usize) -> bool {
        (0..).zip(self.running).any(|(at, other)| {
            let is_later = |it: &Rc<UserRule>| it.deletes && it.order > rule.order;
            other.rule.as_ref().is_some_and(is_later) && self.ranks[&Node::Producer(at)].0 == rank
        })
    }
}

/// What a producer negates within its own component.
fn negations<'a>(
    running: &'a Running,
    node: Node,
    ranks: &'a Components,
) -> impl Iterator<Item = &'a Read> {
    let negative = running.reads().filter(|it| it.reading == Reading::Negative);
    negative.filter(move |read| ranks[&Node::of(read)].0 == ranks[&node].0)
}

/// A guard asks whether the focus already has what the rule would give it, as a default does.
fn as_guard(running: &Running, read: &Read) -> Option<(Key, bool)> {
    let anchor = read.anchor.as_ref().filter(|it| it.route.is_empty())?;
    is_written(running, read).then_some((key_of(read), anchor.at_object))
}

/// A guard may go on to describe the value, as in "add a spare wheel unless it has one".
fn is_guarded(running: &Running, read: &Read, guards: &[(Key, bool)]) -> bool {
    let is_guard = |hop: &Hop| guards.contains(&(Key::new(hop.predicate, None), hop.inverse));
    let mut first_hops = read
        .anchor
        .iter()
        .flat_map(|it| it.route.first())
        .flat_map(|it| &it.hops);
    as_guard(running, read).is_some() || (is_written(running, read) && first_hops.any(is_guard))
}

fn is_written(running: &Running, read: &Read) -> bool {
    let (key, mut writes) = (key_of(read), running.part.producer.writes.iter());
    matches!(key, Key::Class(_) | Key::Property(_))
        && writes.any(|it| Key::new(it.predicate, it.object) == key)
}

/// It is greater for a class than for its superclasses.
pub(crate) fn depth(store: &Store, class: TermId) -> usize {
    match class {
        rdfs::RESOURCE => 0,
        owl::THING => 1,
        _ => 1 + store.asserted().reachable(class, rdfs::SUB_CLASS_OF).len(),
    }
}
