//! The terms of CPM and OAM, and reading them where one part has several IRIs.

use ontomill_protocol::{Aspect, ConnectionKind};
use ontomill_store::vocab::{mp, rdf};
use ontomill_store::{Store, TermId};
use ontomill_validate::counted_name;

pub(crate) const NAMESPACE: &str = "urn:ontomill:cpm-oam#";

pub(crate) const ARTIFACT: &str = "Artifact";
pub(crate) const ASSOCIATION: &str = "ArtifactAssociation";
pub(crate) const UNJOINED: &str = "Unjoined";
pub(crate) const NAME: &str = "name";
pub(crate) const HAS_SUB_ARTIFACT: &str = "hasSubArtifact";
pub(crate) const HAS_FUNCTION: &str = "hasFunction";
pub(crate) const HAS_FEATURE: &str = "hasFeature";
pub(crate) const CONNECTS: &str = "connects";
pub(crate) const AT_FEATURE: &str = "atFeature";
pub(crate) const QUESTION_ORDER: &str = "questionOrder";

/// The property, and the class of its values.
pub(crate) fn aspect_terms(aspect: Aspect) -> (&'static str, &'static str) {
    match aspect {
        Aspect::Function => (HAS_FUNCTION, "Function"),
        Aspect::Behavior => ("hasBehavior", "Behavior"),
        Aspect::Material => ("hasMaterial", "Material"),
        Aspect::Geometry => ("hasGeometry", "Geometry"),
        Aspect::Feature => (HAS_FEATURE, "Feature"),
    }
}

pub(crate) fn connection_class(kind: ConnectionKind) -> &'static str {
    match kind {
        ConnectionKind::Fixed => "FixedConnection",
        ConnectionKind::Moveable => "MoveableConnection",
        ConnectionKind::Intermittent => "IntermittentConnection",
    }
}

/// Reads by local name, with inferences. Lists have each individual once, in no meaningful order.
#[derive(Clone, Copy)]
pub(crate) struct Cpm<'a>(pub &'a Store);

impl Cpm<'_> {
    pub fn term(self, name: &str) -> Option<TermId> {
        self.0.terms.find_iri(&[NAMESPACE, name].concat())
    }

    pub fn objects(self, subject: TermId, property: &str) -> Vec<TermId> {
        let property = self.term(property).into_iter();
        self.once(property.flat_map(|it| self.0.entailed().objects(subject, it)))
    }

    pub fn subjects(self, property: &str, object: TermId) -> Vec<TermId> {
        let property = self.term(property).into_iter();
        self.once(property.flat_map(|it| self.0.entailed().subjects(it, object)))
    }

    pub fn instances(self, class: &str) -> Vec<TermId> {
        let class = self.term(class).into_iter();
        self.once(class.flat_map(|it| self.0.entailed().instances(it)))
    }

    pub fn is(self, term: TermId, class: &str) -> bool {
        (self.term(class)).is_some_and(|it| self.0.entailed().has_type(term, it))
    }

    /// The products and the artifacts.
    pub fn parts(self) -> Vec<TermId> {
        let products = self.0.entailed().instances(mp::PART);
        self.once(products.chain(self.instances(ARTIFACT)))
    }

    pub fn is_product(self, term: TermId) -> bool {
        self.0.entailed().has_type(term, mp::PART)
    }

    pub fn is_part(self, term: TermId) -> bool {
        self.is_product(term) || self.is(term, ARTIFACT)
    }

    /// Of a part's IRIs, the one that is given an artifact's name.
    pub fn artifact_of(self, part: TermId) -> Option<TermId> {
        let (graph, name) = (self.0.asserted(), self.term(NAME)?);
        self.first_name(part, &|it| graph.object(it, name).is_some())
    }

    /// Of a part's IRIs, the one that is delivered.
    pub fn product_of(self, part: TermId) -> Option<TermId> {
        let graph = self.0.asserted();
        let is_named = |it| graph.object(it, mp::PART_HAS_NAME).is_some();
        self.first_name(part, &|it| graph.contains(it, rdf::TYPE, mp::PART))
            .or_else(|| self.first_name(part, &is_named))
            .or(self.is_product(part).then_some(part))
    }

    /// Whether a list of values has this joined part under a better IRI: one that is stated there,
    /// or else the first.
    pub fn is_repeat(self, value: TermId, is_stated: &dyn Fn(TermId) -> bool) -> bool {
        let names = self.0.aliases.group(value);
        !names.is_empty()
            && self.artifact_of(value).is_some()
            && !is_stated(value)
            && (names.iter().any(|it| is_stated(*it)) || counted_name(self.0, value) != value)
    }

    pub fn once(self, terms: impl Iterator<Item = TermId>) -> Vec<TermId> {
        let resources = terms.filter(|it| !self.0.terms.is_literal(*it));
        let mut terms = Vec::from_iter(resources.map(|it| counted_name(self.0, it)));
        terms.sort_unstable();
        terms.dedup();
        terms
    }

    fn first_name(self, part: TermId, fits: &dyn Fn(TermId) -> bool) -> Option<TermId> {
        let names = self.0.aliases.names(part).filter(|it| fits(*it));
        names.min_by_key(|it| self.0.terms.text(*it))
    }
}
