//! Reads the things of OPML from triples, for both views and edits.

mod claims;
mod elements;
pub(crate) mod levels;
mod quantities;

use ontomill_protocol::ThingKind;
use ontomill_store::vocab::{owl, rdf, rdfs};
use ontomill_store::{DocumentId, Store, TermId, closure};

pub(crate) use self::claims::{Claim, conjuncts};
pub(crate) use self::elements::Element;
pub(crate) use self::quantities::{Limit, Measure};
use crate::failure::{Outcome, not_there};
use crate::values::Words;

pub(crate) const ONTOLOGY: &str = "urn:ontomill:opml";

pub(crate) fn iri(name: &str) -> String {
    format!("{ONTOLOGY}#{name}")
}

/// The classes of the language that make each kind. The first that fits counts.
pub(crate) const KINDS: [(ThingKind, &[&str]); 11] = [
    (ThingKind::RequirementAndDesign, &["Requirement", "Design"]),
    (ThingKind::Requirement, &["Requirement"]),
    (ThingKind::Design, &["Design"]),
    (ThingKind::Artifact, &["Artifact"]),
    (ThingKind::Material, &["Material"]),
    (ThingKind::Geometry, &["Geometry"]),
    (ThingKind::BehaviorRelation, &["BehaviorRelation"]),
    (ThingKind::AssemblyRelation, &["AssemblyRelation"]),
    (ThingKind::Relation, &["Relation"]),
    (ThingKind::Behavior, &["Behavior"]),
    (ThingKind::Class, &["Class"]),
];

#[derive(Clone, Copy)]
pub(crate) struct Opml<'a> {
    pub store: &'a Store,
    pub words: Words<'a>,
}

impl Opml<'_> {
    /// While the vocabulary is absent, a term that is no class or property stands in.
    pub fn term(self, name: &str) -> TermId {
        self.store.terms.find_iri(&iri(name)).unwrap_or(rdf::NIL)
    }

    pub fn is_a(self, thing: TermId, class: &str) -> bool {
        self.store.entailed().has_type(thing, self.term(class))
    }

    pub fn stated(self, subject: TermId, property: &str) -> Option<TermId> {
        self.store.asserted().object(subject, self.term(property))
    }

    /// The kind of a thing of M1.
    pub fn class_kind(self, class: TermId) -> Option<ThingKind> {
        if !self.store.terms.is_iri(class) || !self.store.asserted().has_type(class, owl::CLASS) {
            return None;
        }
        let fits = |names: &[&str]| names.iter().all(|name| self.is_a(class, name));
        KINDS.iter().find(|it| fits(it.1)).map(|it| it.0)
    }

    pub fn kind(self, thing: TermId) -> Option<ThingKind> {
        self.class_kind(thing).or_else(|| self.real_kind(thing))
    }

    fn real_kind(self, thing: TermId) -> Option<ThingKind> {
        let types = self.store.asserted().objects(thing, rdf::TYPE);
        let kinds = types.filter_map(|class| match self.class_kind(class) {
            Some(kind) if kind.is_model() => Some(ThingKind::Use),
            Some(kind) if kind.is_relation() => Some(ThingKind::Link),
            Some(_) => Some(ThingKind::Real),
            None => (class == self.term("Use")).then_some(ThingKind::Use),
        });
        kinds.min()
    }

    pub fn find(self, id: &str) -> Outcome<(TermId, ThingKind)> {
        let term = self.store.terms.find_key(id);
        let found = term.and_then(|term| Some((term, self.kind(term)?)));
        found.ok_or_else(|| not_there("That model or thing"))
    }

    /// The things of M1, in no order.
    pub fn classes(self) -> Vec<TermId> {
        let graph = self.store.entailed();
        let names = KINDS.iter().flat_map(|it| it.1);
        let mut all = Vec::from_iter(names.flat_map(|name| graph.instances(self.term(name))));
        all.sort_unstable();
        all.dedup();
        all.retain(|it| self.class_kind(*it).is_some());
        all
    }

    /// The things of M1 and M0, by kind and name.
    pub fn things(self) -> Vec<(TermId, ThingKind)> {
        let (graph, mut all) = (self.store.asserted(), self.classes());
        let types = all.iter().copied().chain([self.term("Use")]);
        let real = Vec::from_iter(types.flat_map(|class| graph.instances(class)));
        all.extend(real);
        all.sort_unstable();
        all.dedup();
        let sorted = self.words.sorted(all).into_iter();
        let mut things = Vec::from_iter(sorted.filter_map(|it| Some((it, self.kind(it)?))));
        things.sort_by_key(|it| it.1);
        things
    }

    /// The stated generalizations of a class, or the stated types of a real thing.
    pub fn generals(self, thing: TermId) -> Vec<TermId> {
        let mut all = Vec::from_iter(self.store.asserted().objects(thing, rdf::TYPE));
        all.extend(self.claims(thing).iter().filter_map(|it| match it {
            Claim::General(general) => Some(*general),
            _ => None,
        }));
        all.retain(|it| self.class_kind(*it).is_some());
        self.words.sorted(all)
    }

    /// A thing, and all that is stated to be above it, the nearest first.
    pub fn lineage(self, thing: TermId) -> Vec<TermId> {
        closure(thing, |it| self.generals(it).into_iter())
    }

    /// Whether a class is another or a special case of it, if only by inference.
    pub fn is_under(self, class: TermId, general: TermId) -> bool {
        class == general || (self.store.entailed()).contains(class, rdfs::SUB_CLASS_OF, general)
    }

    /// The artifacts that a model or its generalizations specify, the nearest first.
    pub fn specified(self, model: TermId) -> Vec<(TermId, TermId)> {
        let own = |it: TermId| Some((self.stated(it, "specifies")?, it));
        self.lineage(model).into_iter().filter_map(own).collect()
    }

    /// The document that introduces a thing.
    pub fn home(self, thing: TermId) -> Option<DocumentId> {
        let graph = self.store.asserted();
        let types = graph.matching(Some(thing), Some(rdf::TYPE), None);
        let declared = [owl::CLASS, owl::NAMED_INDIVIDUAL];
        // OWL editors declare again what a file only mentions.
        let holders = types.filter_map(|it| {
            let document = *self.store.documents_of(it).first()?;
            Some((declared.contains(&it.object), document))
        });
        holders.min().map(|it| it.1)
    }
}
