//! Turns concepts into clauses, with as few disjunctions as can be.
//!
//! A disjunct whose negation can be *detected*, by an atom that follows without guessing, moves
//! into the clause's guard. Where only part of it can, that part still guards the disjunction.
//! See Glimm et al., *Optimised Absorption for Expressive Description Logics* (2014).

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::concept::{Concept, Concepts, Form};
use crate::clauses::{Atom, Clauses, Count, Meaning};
use crate::roles::Role;
use crate::values::Values;

/// How well a concept can be detected.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detection {
    None,
    /// Its detector holds for all its instances, and for others too.
    Partial,
    Exact,
}

#[derive(Default)]
pub(super) struct Absorber {
    pub clauses: Clauses,
    pub concepts: Concepts,
    names: FxHashMap<Concept, Atom>,
    detectors: FxHashMap<Concept, Atom>,
    detections: FxHashMap<Concept, Detection>,
    /// Classes that are not recognized on every individual: their negation is unfolded instead.
    unfolded: FxHashMap<Atom, Concept>,
    value_splits: FxHashSet<(Role, Values)>,
    /// Kept in a list, since definitions may rest on each other to any depth.
    unwritten: Vec<(Atom, Concept)>,
}

impl Absorber {
    /// Takes the classes of which nothing is said but one definition. This comes before any other
    /// axiom. Recognizing such a class by guessing is needed only where its instances are asked for.
    pub fn define(&mut self, definitions: &[(Atom, Concept)]) {
        let mut uses = DiGraph::<(), ()>::new();
        let nodes: FxHashMap<_, _> = definitions
            .iter()
            .map(|(class, _)| (*class, uses.add_node(())))
            .collect();
        for (class, definition) in definitions {
            let mut used = Vec::new();
            self.concepts.atoms(*definition, &mut used);
            uses.extend_with_edges(
                used.iter()
                    .filter_map(|it| Some((nodes[class], *nodes.get(it)?))),
            );
        }
        for group in kosaraju_scc(&uses) {
            let is_cyclic = group.len() > 1 || uses.contains_edge(group[0], group[0]);
            for node in group {
                let (class, definition) = definitions[node.index()];
                let named = self.concepts.atom(class);
                let mut scope = Atom::THING;
                if !is_cyclic && self.detection(definition) != Detection::Exact {
                    let (detection, detector) =
                        (self.detection(definition), self.detector(definition));
                    self.detections.insert(named, detection);
                    self.detectors.insert(named, detector);
                    self.unfolded.insert(class, definition);
                    scope = Atom::OBSERVED;
                }
                let recognition = self.concepts.or([!definition, named]);
                self.unwritten
                    .extend([(class, definition), (scope, recognition)]);
            }
        }
    }

    pub fn is_unfolded(&self, class: Atom) -> bool {
        self.unfolded.contains_key(&class)
    }

    /// Says that the concept holds wherever the guard does.
    pub fn require(&mut self, guard: Atom, concept: Concept) {
        self.unwritten.push((guard, concept));
    }

    pub fn finish(mut self) -> Clauses {
        while let Some((guard, concept)) = self.unwritten.pop() {
            self.write(guard, concept);
        }
        self.clauses
    }

    /// An atom from which the concept follows.
    pub fn name(&mut self, concept: Concept) -> Atom {
        if let Some(known) = self.names.get(&concept) {
            return *known;
        }
        let name = match (self.concepts.form(concept), concept.is_negated()) {
            _ if concept == Concept::TOP => Atom::THING,
            _ if concept == Concept::BOTTOM => Atom::NOTHING,
            (Form::Atom(atom), false) => atom,
            (Form::Values(values), false) => self.clauses.atom(Meaning::Values(values)),
            (Form::Values(values), true) => {
                let others = self.clauses.values.complement(values);
                self.clauses.atom(Meaning::Values(others))
            }
            (Form::AtLeast(number, role, filler), false) => {
                let filler = self.name(filler);
                self.clauses.atom(Meaning::AtLeast(Count {
                    number,
                    role,
                    filler,
                }))
            }
            (Form::AtLeast(number @ 2.., role, filler), true) => {
                self.at_most(number - 1, role, filler)
            }
            _ => {
                let name = self.clauses.auxiliary();
                self.require(name, concept);
                name
            }
        };
        self.names.insert(concept, name);
        name
    }

    /// An atom that holds for every instance of the concept among those for which `scope` holds.
    pub fn recognizer(&mut self, scope: Atom, concept: Concept) -> Atom {
        if self.detection(concept) == Detection::Exact {
            return self.detector(concept);
        }
        let recognizer = self.clauses.auxiliary();
        let recognized = self.concepts.atom(recognizer);
        let recognition = self.concepts.or([!concept, recognized]);
        self.require(scope, recognition);
        recognizer
    }

    fn at_most(&mut self, number: u32, role: Role, filler: Concept) -> Atom {
        let is_exact = self.detection(filler) == Detection::Exact;
        let scope = (!is_exact).then(|| self.clauses.auxiliary());
        let filler = match scope {
            Some(scope) => self.recognizer(scope, filler),
            None => self.filler_detector(role, filler),
        };
        let atom = self.clauses.atom(Meaning::AtMost(Count {
            number,
            role,
            filler,
        }));
        self.clauses
            .define(atom)
            .universals
            .extend(scope.map(|scope| (role, scope)));
        atom
    }

    fn write(&mut self, guard: Atom, concept: Concept) {
        match (self.concepts.form(concept), concept.is_negated()) {
            (Form::And(parts), false) => parts.iter().for_each(|part| self.require(guard, *part)),
            (Form::And(parts), true) => {
                self.write_clause(guard, parts.iter().map(|part| !*part).collect())
            }
            (Form::Atom(atom), true) => {
                self.forbid(vec![guard, atom]);
                if let Some(definition) = self.unfolded.get(&atom) {
                    self.require(guard, !*definition);
                }
            }
            (Form::AtLeast(1, role, filler), true) => {
                let filler = self.name(!filler);
                self.clauses.define(guard).universals.push((role, filler));
            }
            // A maximum for everything is put only where there is something to count.
            (Form::AtLeast(_, role, _), true) if guard == Atom::THING => {
                let (top, maximum) = (self.clauses.top(role), self.name(concept));
                self.clauses
                    .define(top)
                    .universals
                    .push((role.inverse(), maximum));
            }
            _ => {
                let name = self.name(concept);
                self.clauses.define(guard).implies.push(name);
            }
        }
    }

    fn write_clause(&mut self, guard: Atom, disjuncts: Vec<Concept>) {
        let (detected, mut open): (Vec<_>, Vec<_>) = disjuncts
            .into_iter()
            .partition(|it| self.detection(!*it) == Detection::Exact);
        let mut body = vec![guard];
        body.extend(detected.into_iter().map(|it| self.detector(!it)));
        if open.is_empty() {
            return self.forbid(body);
        }
        if let [only] = open[..] {
            let guard = self.conjunction(body);
            return self.require(guard, only);
        }
        if let Some(distributed) = self.distribute(&open) {
            let guard = self.conjunction(body);
            return distributed
                .into_iter()
                .for_each(|it| self.require(guard, it));
        }
        body.extend(open.iter().map(|it| self.detector(!*it)));
        let guard = self.conjunction(body);
        open.sort_by_cached_key(|it| self.cost(*it));
        let alternatives = open.into_iter().map(|it| self.name(it)).collect();
        self.clauses.add_disjunction(guard, alternatives);
    }

    /// Makes a clause for each part of the only intersection among the disjuncts, if some part
    /// could then be absorbed.
    fn distribute(&mut self, disjuncts: &[Concept]) -> Option<Vec<Concept>> {
        let mut intersections = disjuncts
            .iter()
            .filter_map(|it| match self.concepts.form(*it) {
                Form::And(parts) if !it.is_negated() => Some((*it, parts)),
                _ => None,
            });
        let (intersection, parts) = intersections.next()?;
        if intersections.next().is_some()
            || parts
                .iter()
                .all(|it| self.detection(!*it) != Detection::Exact)
        {
            return None;
        }
        let others = || disjuncts.iter().copied().filter(|it| *it != intersection);
        Some(
            parts
                .iter()
                .map(|part| self.concepts.or(others().chain([*part])))
                .collect(),
        )
    }

    /// Restrictions cost least, then classes, then whatever needs new individuals.
    fn cost(&self, concept: Concept) -> u32 {
        match (self.concepts.form(concept), concept.is_negated()) {
            (Form::And(parts), false) => parts.iter().map(|it| self.cost(*it)).max().unwrap_or(0),
            (Form::Atom(_), false) => 1,
            (Form::AtLeast(number, ..), false) => number.saturating_add(1),
            _ => 0,
        }
    }

    fn forbid(&mut self, body: Vec<Atom>) {
        if let [one, other] = without_repeats(body.clone())[..] {
            self.clauses.define(one).conflicts.push(other);
            self.clauses.define(other).conflicts.push(one);
        } else {
            let all = self.conjunction(body);
            self.clauses.define(all).implies.push(Atom::NOTHING);
        }
    }

    fn conjunction(&mut self, atoms: Vec<Atom>) -> Atom {
        self.clauses.conjunction(&without_repeats(atoms))
    }

    fn detection(&mut self, concept: Concept) -> Detection {
        if let Some(known) = self.detections.get(&concept) {
            return *known;
        }
        let detection = match (self.concepts.form(concept), concept.is_negated()) {
            (Form::And(parts), false) => {
                let parts: Vec<_> = parts.iter().map(|it| self.detection(*it)).collect();
                let (least, most) = (parts.iter().min(), parts.iter().max());
                if least == most {
                    least.copied().unwrap_or(Detection::Exact)
                } else {
                    Detection::Partial
                }
            }
            (Form::And(parts), true) => parts
                .iter()
                .map(|it| self.detection(!*it))
                .min()
                .unwrap_or(Detection::Exact),
            (_, true) => Detection::None,
            (Form::AtLeast(1, _, filler), false) => self.detection(filler).max(Detection::Partial),
            (Form::AtLeast(..), false) => Detection::Partial,
            (Form::Atom(_) | Form::Values(_), false) => Detection::Exact,
        };
        self.detections.insert(concept, detection);
        detection
    }

    /// An atom that holds for every instance of the concept.
    fn detector(&mut self, concept: Concept) -> Atom {
        if let Some(known) = self.detectors.get(&concept) {
            return *known;
        }
        if self.detection(concept) == Detection::None {
            return Atom::THING;
        }
        let detector = match (self.concepts.form(concept), concept.is_negated()) {
            (Form::And(parts), false) => {
                let parts = parts.iter().map(|it| self.detector(*it)).collect();
                self.conjunction(parts)
            }
            (Form::And(parts), true) => {
                let any = self.clauses.auxiliary();
                for part in parts.iter() {
                    let part = self.detector(!*part);
                    self.clauses.define(part).implies.push(any);
                }
                any
            }
            (Form::AtLeast(1, role, filler), _) => {
                let (filler, some) = (self.filler_detector(role, filler), self.clauses.auxiliary());
                self.clauses
                    .define(filler)
                    .universals
                    .push((role.inverse(), some));
                some
            }
            (Form::AtLeast(_, role, filler), _) => {
                let some = self.concepts.some(role, filler);
                self.detector(some)
            }
            (Form::Atom(_) | Form::Values(_), _) => self.name(concept),
        };
        self.detectors.insert(concept, detector);
        detector
    }

    /// To detect a data range, every value of the property is put inside or outside it.
    fn filler_detector(&mut self, role: Role, filler: Concept) -> Atom {
        if let Form::Values(values) = self.concepts.form(filler)
            && values != Values::ALL
            && self.value_splits.insert((role, values))
        {
            let (split, sides) = (
                self.clauses.auxiliary(),
                vec![self.name(!filler), self.name(filler)],
            );
            self.clauses.add_disjunction(split, sides);
            self.clauses
                .define(Atom::THING)
                .universals
                .push((role, split));
        }
        match self.detector(filler) {
            Atom::THING => self.clauses.top(role),
            detector => detector,
        }
    }
}

fn without_repeats(mut atoms: Vec<Atom>) -> Vec<Atom> {
    atoms.retain(|it| *it != Atom::THING);
    atoms.sort_unstable();
    atoms.dedup();
    atoms
}
