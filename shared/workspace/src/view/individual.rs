//! All about one individual.

use ontomill_protocol::{
    DynamicProperty, IndividualDetail, Problem, PropertyGroup, TypeRow, ValueRow,
};
use ontomill_store::vocab::{embryo, owl, rdf, rdfs};
use ontomill_store::{TermId, Triple};
use rustc_hash::FxHashMap;

use super::View;
use crate::artifacts::Cpm;
use crate::edit::classification_triples;
use crate::failure::Outcome;
use crate::review::Reader;
use crate::{documents, values};

const VALUES_SHOWN: usize = 100;

type ByProperty = FxHashMap<TermId, Vec<TermId>>;

impl View<'_> {
    pub fn individual(self, id: &str) -> Outcome<IndividualDetail> {
        let store = self.store;
        let term = values::entity(store, id)?;
        // A label that was made up for a STEP instance is in the heading, and in no file.
        let is_made_up = |t: &Triple| t.predicate == rdfs::LABEL && self.is_mapped(*t);
        let is_shown = |t: &Triple| {
            t.predicate != rdf::TYPE
                && !is_made_up(t)
                && (t.predicate != owl::SAME_AS || t.subject != t.object)
        };
        let review = Reader::new(store.asserted());
        let (mut outgoing, mut incoming) = (ByProperty::default(), ByProperty::default());
        for triple in store
            .entailed()
            .matching(Some(term), None, None)
            .filter(is_shown)
        {
            outgoing
                .entry(triple.predicate)
                .or_default()
                .push(triple.object);
        }
        for triple in store
            .entailed()
            .matching(None, None, Some(term))
            .filter(|it| is_shown(it) && !review.is_field(it.predicate))
        {
            incoming
                .entry(triple.predicate)
                .or_default()
                .push(triple.subject);
        }
        // Types have their own section, and so their findings stay with the individual.
        let paths = self
            .pipeline
            .findings()
            .on(term)
            .filter_map(|finding| finding.path);
        for path in paths.filter(|path| *path != rdf::TYPE) {
            outgoing.entry(path).or_default();
        }

        let mut properties = self.groups(outgoing, |property, value| {
            Triple::new(term, property, value)
        });
        let mut problems = self.problems_on(term);
        for group in &mut properties {
            let is_here = |problem: &mut Problem| problem.path.as_ref() == Some(&group.property);
            group.problems = problems.extract_if(.., is_here).collect();
        }
        properties.sort_by_key(|group| group.problems.is_empty());
        let additions = documents::for_additions(store, Some(term));
        Ok(IndividualDetail {
            individual: self.words.named(term),
            is_class: self.index.classes.hierarchy.contains(term)
                && self.index.individuals.get(term).is_none(),
            place: documents::place(store, term),
            source: (self.sources.text_of(store, term))
                .or_else(|| self.sources.text_of(store, Cpm(store).product_of(term)?)),
            additions_go_to: additions
                .map_or(documents::REVIEW_NAME, |id| documents::name(store, id))
                .to_owned(),
            types: self.type_rows(term),
            properties,
            dynamic_properties: self.dynamic_properties(term),
            hidden: self.hidden_values(term),
            used_by: self.groups(incoming, |property, subject| {
                Triple::new(subject, property, term)
            }),
            problems,
            below: self.below(term),
        })
    }

    fn is_mapped(self, triple: Triple) -> bool {
        let mut holders = self.store.documents_of(triple).iter();
        holders.any(|id| self.store.source(*id).is_some())
    }

    /// Asserted classes first, general ones last.
    fn type_rows(self, term: TermId) -> Vec<TypeRow> {
        let Some(individual) = self.index.individuals.get(term) else {
            return Vec::new();
        };
        let rows = individual.types.iter().map(|t| {
            let reasons =
                classification_triples(self.store, self.pipeline.libraries(), term, t.class);
            let is_editable = |reason: &Triple| {
                let is_entity = reason.predicate == rdf::TYPE && self.is_mapped(*reason);
                documents::is_editable(self.store, *reason) && !is_entity
            };
            TypeRow {
                class: self.words.named(t.class),
                inferred: !t.asserted,
                general: reasons.is_empty() && self.is_general(individual, *t),
                removable: !reasons.is_empty() && reasons.iter().all(is_editable),
                statement: self.words.statement(Triple::new(term, rdf::TYPE, t.class)),
            }
        });
        let mut rows: Vec<_> = rows.collect();
        rows.sort_by_cached_key(|row| {
            (
                row.inferred,
                row.general,
                values::sort_key(&row.class.label),
                row.class.id.clone(),
            )
        });
        rows
    }

    fn groups(
        self,
        values: ByProperty,
        triple: impl Fn(TermId, TermId) -> Triple,
    ) -> Vec<PropertyGroup> {
        let group = |property: TermId| {
            let mut sorted = self.words.sorted(values[&property].iter().copied());
            if property != owl::SAME_AS {
                let is_stated = |value| self.store.is_asserted(triple(property, value));
                sorted.retain(|value| !Cpm(self.store).is_repeat(*value, &is_stated));
            }
            let shown = sorted.iter().take(VALUES_SHOWN);
            PropertyGroup {
                property: self.words.named(property),
                values: shown
                    .map(|value| self.value_row(*value, triple(property, *value)))
                    .collect(),
                total: sorted.len(),
                problems: Vec::new(),
            }
        };
        self.words
            .sorted(values.keys().copied())
            .into_iter()
            .map(group)
            .collect()
    }

    pub(super) fn value_row(self, value: TermId, triple: Triple) -> ValueRow {
        let holders = self.store.documents_of(triple).iter();
        ValueRow {
            value: self.words.value(value),
            asserted_in: holders
                .map(|id| documents::name(self.store, *id).to_owned())
                .collect(),
            editable: documents::is_editable(self.store, triple),
            statement: self.words.statement(triple),
        }
    }

    fn dynamic_properties(self, individual: TermId) -> Vec<DynamicProperty> {
        let (graph, words) = (self.store.entailed(), self.words);
        let classifier_name = |classification| {
            Some(words.label(graph.object(classification, embryo::CLASSIFICATION_HAS_CLASSIFIER)?))
        };
        let unit_name = |unit| {
            graph
                .object(unit, embryo::UNIT_HAS_DEFINITION)
                .and_then(classifier_name)
                .unwrap_or_else(|| words.label(unit))
        };
        let mut rows = Vec::new();
        for classification in
            words.sorted(graph.subjects(embryo::CLASSIFICATION_HAS_ITEMS, individual))
        {
            let denoted =
                self.pipeline
                    .libraries()
                    .classes_denoted(self.store, classification, individual);
            let class_name = words
                .sorted(denoted)
                .first()
                .map(|class| words.label(*class));
            let classified_as = class_name
                .or_else(|| classifier_name(classification))
                .unwrap_or_default();
            for property in
                words.sorted(graph.objects(classification, embryo::CLASSIFICATION_HAS_PROPERTIES))
            {
                rows.extend(self.contents(property).into_iter().map(|content| {
                    DynamicProperty {
                        name: words.label(property),
                        classified_as: classified_as.clone(),
                        value: self.value_row(content.object, content),
                        unit: graph
                            .object(property, embryo::DYNAMIC_PROPERTY_HAS_UNIT)
                            .map(unit_name),
                    }
                }));
            }
        }
        rows
    }

    /// The triples that hold a dynamic property's values. Each datatype has its own property for that.
    fn contents(self, property: TermId) -> Vec<Triple> {
        let (graph, terms) = (self.store.entailed(), &self.store.terms);
        let is_content = |t: &Triple| {
            terms.is_literal(t.object) && terms.local_name(t.predicate).ends_with("_has_content")
        };
        let mut contents = Vec::new();
        for link in graph.matching(
            Some(property),
            Some(embryo::DYNAMIC_PROPERTY_HAS_PROPERTY_VALUE),
            None,
        ) {
            let mut held = graph
                .matching(Some(link.object), None, None)
                .filter(is_content)
                .peekable();
            let fallback = held.peek().is_none().then_some(link);
            contents.extend(held.chain(fallback));
        }
        contents.sort_by_key(|content| {
            [content.object, content.subject, content.predicate].map(|term| terms.text(term))
        });
        contents
    }
}
