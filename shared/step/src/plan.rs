//! Changes to whole instances, whether those are kept as Part 21 or as triples.

use std::rc::Rc;

use ontomill_express::{AttributeId, EntityId, TypeId};
use ontomill_store::TermId;

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub created: Vec<NewInstance>,
    /// At most one for an attribute of an instance.
    pub altered: Vec<Alteration>,
    pub deleted: Vec<TermId>,
}

/// The value of an attribute, or one member of an aggregate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Member {
    Old(TermId),
    /// A position in [`Plan::created`].
    New(usize),
    /// As text, with the type that a SELECT needs to be told.
    Simple(Rc<str>, Option<TypeId>),
}

#[derive(Clone, Debug)]
pub struct NewInstance {
    pub entity: EntityId,
    pub values: Vec<(AttributeId, Vec<Member>)>,
}

/// Added members take the places of removed ones, and the rest go to the end.
#[derive(Clone, Debug)]
pub struct Alteration {
    pub instance: TermId,
    pub attribute: AttributeId,
    pub removed: Vec<Member>,
    pub added: Vec<Member>,
}

impl Plan {
    pub fn is_empty(&self) -> bool {
        self.created.is_empty() && self.altered.is_empty() && self.deleted.is_empty()
    }
}

impl NewInstance {
    pub fn members(&self, attribute: AttributeId) -> &[Member] {
        let found = self.values.iter().find(|it| it.0 == attribute);
        found.map_or(&[], |it| &it.1)
    }
}
