//! The instances of a class expression among all the data.

use ontomill_axioms::ClassExpression;
use ontomill_dl::{Budget, Task};
use ontomill_explain::QUERY_CLASS;
use ontomill_store::{Store, TermId};

use crate::Reasoning;
use crate::survey::{Progress, Survey, prepare};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Instances {
    /// In the order of their spelling. Inconsistent individuals are left out.
    pub individuals: Vec<TermId>,
    pub is_complete: bool,
}

/// A search in progress. The store must not change between its steps.
pub struct InstanceSearch {
    state: State,
    found: Instances,
}

enum State {
    Unclassified,
    Preparing(Task<Survey>),
    Surveying(Box<Survey>),
}

impl Reasoning {
    /// It builds on the results in the store, so those must be current.
    pub fn instances(&self, store: &Store, class: &ClassExpression, work: u64) -> InstanceSearch {
        let prepared = |classes| {
            prepare(
                store,
                self.ontology.clone(),
                classes,
                Some(class),
                None,
                Budget::new(work),
            )
        };
        let status = self.status();
        InstanceSearch {
            state: (self.classes().cloned()).map_or(State::Unclassified, |it| {
                State::Preparing(Task::new(prepared(it)))
            }),
            found: Instances {
                individuals: Vec::new(),
                is_complete: status.phase.is_none() && status.stop.is_none(),
            },
        }
    }
}

impl InstanceSearch {
    pub fn step(&mut self, store: &Store) -> Option<Instances> {
        let survey = match &mut self.state {
            State::Unclassified => return Some(Instances::default()),
            State::Preparing(task) => {
                self.state = State::Surveying(Box::new(task.step()?));
                return None;
            }
            State::Surveying(survey) => survey,
        };
        let individuals = &mut self.found.individuals;
        match survey.step(store, true) {
            Progress::Working => None,
            Progress::Found(triples) => {
                let members = triples.iter().filter(|it| it.object == QUERY_CLASS);
                individuals.extend(members.flat_map(|it| store.aliases.names(it.subject)));
                None
            }
            Progress::Rest => {
                individuals.sort_unstable_by_key(|it| store.terms.text(*it));
                individuals.dedup();
                self.found.is_complete &= survey.coverage().undecided == 0;
                Some(self.found.clone())
            }
        }
    }
}
