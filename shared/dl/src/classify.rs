//! The class hierarchy. Saturation comes first. For a class that it leaves open, one model gives the
//! certain and the possible subsumers, and each further model rules out more of the possible ones.
//! See Glimm et al., *A Novel Approach to Ontology Classification* (2012).

use ontomill_store::TermId;
use ontomill_store::vocab::owl;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::clauses::Atom;
use crate::saturation::ContextId;
use crate::tableau::Question;
use crate::{Budget, Consistency, Hierarchy, Reasoner, Stopped};

/// A hard question is put off after the first of these, so that it does not use up the budget of
/// the easy ones.
pub(crate) const PATIENCE: [u64; 2] = [Budget::SECOND / 10, u64::MAX];

struct Class {
    name: TermId,
    atom: Atom,
    context: ContextId,
    /// The wanted classes that are known to be above it, and `NOTHING` if it is empty.
    known: FxHashSet<Atom>,
    /// The others that may be. `None` until it is known whether it has an instance.
    possible: Option<Vec<Atom>>,
}

impl Class {
    fn is_decided(&self) -> bool {
        self.known.contains(&Atom::NOTHING) || self.possible.as_ref().is_some_and(Vec::is_empty)
    }
}

impl Reasoner {
    /// The subsumers of `owl:Thing` and of every class that the axioms mention.
    pub async fn classify(&mut self) -> Hierarchy {
        let mentioned = self
            .program
            .clauses
            .atoms()
            .filter_map(|it| self.program.class_of(it));
        let classes: Vec<_> = mentioned.chain([owl::THING]).collect();
        self.classify_some(&classes, &|_| true).await
    }

    /// The subsumers of some classes, among the classes that are `wanted`.
    pub async fn classify_some(
        &mut self,
        classes: &[TermId],
        wanted: &dyn Fn(TermId) -> bool,
    ) -> Hierarchy {
        let is_wanted = self.wanted_atoms(wanted);
        let mut classes = self.saturate(classes, &is_wanted).await;
        let consistency = self.consistency().await;
        match consistency {
            Consistency::Inconsistent => {
                return Hierarchy {
                    consistency,
                    ..Hierarchy::default()
                };
            }
            Consistency::Consistent => self.decide_all(&mut classes, &is_wanted).await,
            Consistency::Unknown => {}
        }
        let mut hierarchy = Hierarchy {
            consistency,
            ..Hierarchy::default()
        };
        for class in classes {
            if class.known.contains(&Atom::NOTHING) {
                hierarchy.unsatisfiable.push(class.name);
                continue;
            }
            if !class.is_decided() || consistency == Consistency::Unknown {
                hierarchy.undecided.push(class.name);
            }
            let above = class.known.into_iter().filter(|it| *it != class.atom);
            hierarchy
                .subsumers
                .insert(class.name, self.class_names(above));
        }
        hierarchy.unsatisfiable.sort_unstable();
        hierarchy.undecided.sort_unstable();
        hierarchy
    }

    /// Tells whether an atom is a class that is asked for.
    pub(crate) fn wanted_atoms(&self, wanted: &dyn Fn(TermId) -> bool) -> FxHashSet<Atom> {
        self.program
            .clauses
            .atoms()
            .filter(|it| self.program.class_of(*it).is_some_and(wanted))
            .collect()
    }

    pub(crate) fn class_names(&self, atoms: impl Iterator<Item = Atom>) -> Vec<TermId> {
        let mut names: Vec<_> = atoms.filter_map(|it| self.program.class_of(it)).collect();
        names.sort_unstable();
        names
    }

    async fn saturate(&mut self, names: &[TermId], wanted: &FxHashSet<Atom>) -> Vec<Class> {
        let mut classes = Vec::new();
        for &name in names {
            let atom = self.program.class(name).unwrap_or(Atom::THING);
            let context = self.saturation.start(&self.program.clauses, atom);
            // Out of budget, the label still holds what was found.
            _ = self
                .saturation
                .finish(&mut self.program.clauses, &self.budget)
                .await;
            let label = self.saturation.label(context).iter().copied();
            classes.push(Class {
                known: label
                    .filter(|it| *it == Atom::NOTHING || wanted.contains(it))
                    .collect(),
                possible: self.saturation.is_complete(context).then(Vec::new),
                name,
                atom,
                context,
            });
        }
        classes
    }

    /// Goes from the top down, so that a class inherits what was found for those above it.
    async fn decide_all(&mut self, classes: &mut [Class], wanted: &FxHashSet<Atom>) {
        classes.sort_by_key(|class| self.saturation.label(class.context).len());
        let mut found = FxHashMap::<Atom, Vec<Atom>>::default();
        for patience in PATIENCE {
            for class in classes.iter_mut().filter(|it| !it.is_decided()) {
                let inherited = self
                    .saturation
                    .label(class.context)
                    .iter()
                    .filter_map(|it| found.get(it));
                class.known.extend(inherited.flatten());
                // What is left undecided shows in the class itself.
                _ = self.decide(class, wanted, patience).await;
                found.insert(class.atom, class.known.iter().copied().collect());
            }
        }
    }

    async fn decide(
        &mut self,
        class: &mut Class,
        wanted: &FxHashSet<Atom>,
        patience: u64,
    ) -> Result<(), Stopped> {
        while !class.is_decided() {
            let candidate = class.possible.as_mut().and_then(|it| it.first().copied());
            let candidate = candidate.unwrap_or(Atom::NOTHING);
            let question = Question::Instance(class.atom, candidate);
            match self
                .models
                .find(&mut self.program, question, &self.budget, patience)
                .await?
            {
                None => _ = class.known.insert(candidate),
                Some((model, node)) => {
                    let classes = || model.label(node).filter(|(atom, _)| wanted.contains(atom));
                    // With a class ruled out, more is certain than follows from the axioms.
                    if candidate == Atom::NOTHING {
                        class.known.extend(
                            classes()
                                .filter(|(_, is_certain)| *is_certain)
                                .map(|(atom, _)| atom),
                        );
                    }
                    let possible = class
                        .possible
                        .get_or_insert_with(|| classes().map(|(atom, _)| atom).collect());
                    possible.retain(|it| model.holds(node, *it));
                }
            }
            if let Some(possible) = &mut class.possible {
                possible.retain(|it| !class.known.contains(it));
            }
        }
        Ok(())
    }
}
