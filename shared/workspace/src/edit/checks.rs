//! Rules and constraints, written as SPIN.

use ontomill_owl::is_datatype;
use ontomill_protocol::{CheckForm, EntityChoice, Failure, MemberCount};
use ontomill_store::vocab::{mp, ontomill, owl, rdf, rdfs, sp, spin, spl, xsd};
use ontomill_store::{CheckKind, DocumentId, TermId, Triple};
use ontomill_templates::stored::Field;

use super::{Editor, required};
use crate::failure::{Outcome, bad_query, not_there, refusal};

/// The properties and values that describe a check.
type Body = Vec<(TermId, TermId)>;

impl Editor<'_> {
    pub(super) fn save_check(
        &mut self,
        class: &str,
        replaces: Option<&str>,
        form: CheckForm,
    ) -> Outcome<String> {
        let class = self.class(class)?;
        let old = replaces
            .map(|id| self.link_to_check(class, id))
            .transpose()?;
        let document = match old.and_then(|old| self.store.documents_of(old).first()) {
            Some(document) => *document,
            None => self.document_for_check(class)?,
        };
        let has_title = matches!(form, CheckForm::Sparql { .. });
        let (kind, body) = match form {
            CheckForm::Sparql { kind, title, text } => {
                (kind, self.query_body(document, kind, title.trim(), &text)?)
            }
            CheckForm::Attribute {
                property,
                min,
                max,
                value_type,
            } => (
                CheckKind::Constraint,
                self.attribute_body(document, property, min, max, value_type)?,
            ),
            CheckForm::MemberCount(count) => {
                (CheckKind::Constraint, self.member_count_body(count)?)
            }
            CheckForm::MustBeClassified => {
                if old.is_none() {
                    self.require_not_yet_demanded(class)?;
                }
                (
                    CheckKind::Constraint,
                    vec![(rdf::TYPE, ontomill::MUST_BE_CLASSIFIED)],
                )
            }
        };
        let (mut link, noun) = match kind {
            CheckKind::Rule => (spin::RULE, "rule"),
            CheckKind::Constraint => (spin::CONSTRAINT, "constraint"),
        };
        let node = match old {
            Some(old) => {
                // A rule keeps the subproperty of spin:rule that orders it.
                if kind == CheckKind::Rule && old.predicate != spin::CONSTRAINT {
                    link = old.predicate;
                }
                self.retracted.insert(old);
                self.clear_body(old.object, has_title);
                old.object
            }
            None => self.new_blank(),
        };
        self.assert(document, class, link, node);
        for (property, value) in body {
            self.assert(document, node, property, value);
        }
        self.created = Some(node);
        let verb = if old.is_some() { "Change" } else { "Add" };
        Ok(format!("{verb} a {noun} of {}", self.label(class)))
    }

    pub(super) fn document_for_check(&mut self, class: TermId) -> Outcome<DocumentId> {
        // For Part, the last library may be one from elsewhere.
        let may_be_foreign =
            self.libraries.is_adopted(class) || class == mp::PART && self.libraries.has_libraries();
        match may_be_foreign {
            true => Ok(self.own_document(class)),
            false => self.document_for(class),
        }
    }

    pub(super) fn remove_check(&mut self, class: &str, id: &str) -> Outcome<String> {
        let class = self.class(class)?;
        let link = self.link_to_check(class, id)?;
        self.retract(link);
        if self.references_to(link.object).is_empty() {
            self.description_of(link.object)
                .into_iter()
                .for_each(|triple| self.retract(triple));
        }
        let noun = if link.predicate == spin::CONSTRAINT {
            "constraint"
        } else {
            "rule"
        };
        Ok(format!("Remove a {noun} of {}", self.label(class)))
    }

    fn link_to_check(&self, class: TermId, id: &str) -> Outcome<Triple> {
        let graph = self.store.asserted();
        let is_check = |link: &Triple| {
            let kinds = graph.reachable(link.predicate, rdfs::SUB_PROPERTY_OF);
            kinds.contains(&spin::RULE) || kinds.contains(&spin::CONSTRAINT)
        };
        let node = self.store.terms.find_key(id);
        let link =
            node.and_then(|node| graph.matching(Some(class), None, Some(node)).find(is_check));
        let link = link.ok_or_else(|| {
            not_there(&format!("That rule or constraint of {}", self.label(class)))
        })?;
        self.require_editable(link, "That rule or constraint")?;
        if let Some(template) = Field::YieldedBy.value(graph, link.object) {
            let name = Field::Name.text(graph, template).unwrap_or_default();
            return Err(refusal(
                format!("That rule or constraint is made from the template {name}."),
                "Change the template, or switch the check off.",
            ));
        }
        Ok(link)
    }

    /// Leaves what the form has no field for.
    fn clear_body(&mut self, node: TermId, has_title: bool) {
        for triple in self.description_of(node) {
            match triple.predicate {
                spin::VIOLATION_LEVEL | spin::THIS_UNBOUND => {}
                rdfs::COMMENT | rdfs::LABEL if !has_title => {}
                _ => self.retract(triple),
            }
        }
    }

    pub(super) fn query_body(
        &mut self,
        document: DocumentId,
        kind: CheckKind,
        title: &str,
        text: &str,
    ) -> Outcome<Body> {
        required(text, "query")?;
        let prefixes = ontomill_sparql::prefixes(self.store, Some(document));
        let query_type = ontomill_sparql::query_type(text, &prefixes, kind).map_err(bad_query)?;
        self.declare_prefixes(document, text, prefixes);
        let terms = &mut self.store.terms;
        let mut body = vec![
            (rdf::TYPE, terms.intern_iri(&query_type)),
            (sp::TEXT, terms.intern_string(text)),
        ];
        body.extend((!title.is_empty()).then(|| (rdfs::COMMENT, terms.intern_string(title))));
        Ok(body)
    }

    fn attribute_body(
        &mut self,
        document: DocumentId,
        property: EntityChoice,
        min: Option<u32>,
        max: Option<u32>,
        value_type: Option<String>,
    ) -> Outcome<Body> {
        let mut body = self.bounds(min, max)?;
        if body.is_empty() && value_type.is_none() {
            return Err(asks_for_nothing("Give a minimum, a maximum or a type."));
        }
        let value_type = value_type
            .map(|id| self.class_or_datatype(&id))
            .transpose()?;
        let kind = match value_type {
            Some(datatype) if is_datatype(self.store.asserted(), datatype) => {
                owl::DATATYPE_PROPERTY
            }
            Some(_) => owl::OBJECT_PROPERTY,
            None => rdf::PROPERTY,
        };
        let property = self.property(document, property, kind)?;
        body.extend([(rdf::TYPE, spl::ATTRIBUTE), (spl::PREDICATE, property)]);
        body.extend(value_type.map(|value_type| (spl::VALUE_TYPE, value_type)));
        Ok(body)
    }

    fn member_count_body(&mut self, count: MemberCount<String>) -> Outcome<Body> {
        let mut body = self.bounds(count.min, count.max)?;
        if body.is_empty() && count.as_many_as.is_none() {
            return Err(asks_for_nothing(
                "Give a minimum, a maximum or a class to compare with.",
            ));
        }
        if count.class.is_some() && count.class == count.as_many_as {
            return Err(refusal(
                "This constraint compares a class with itself.",
                "Pick two different classes.",
            ));
        }
        body.push((rdf::TYPE, ontomill::MEMBER_COUNT));
        for (property, class) in [
            (ontomill::MEMBER_CLASS, count.class),
            (ontomill::AS_MANY_AS, count.as_many_as),
        ] {
            if let Some(class) = class {
                body.push((property, self.class(&class)?));
            }
        }
        if count.at_any_depth {
            let yes = self.store.terms.intern_typed("true", xsd::BOOLEAN);
            body.push((ontomill::AT_ANY_DEPTH, yes));
        }
        Ok(body)
    }

    fn bounds(&mut self, min: Option<u32>, max: Option<u32>) -> Outcome<Body> {
        if let Some((min, max)) = min.zip(max).filter(|(min, max)| min > max) {
            return Err(refusal(
                format!("Nothing can have at least {min} and at most {max} values."),
                "Lower the minimum or raise the maximum.",
            ));
        }
        let terms = &mut self.store.terms;
        let bounds = [(spl::MIN_COUNT, min), (spl::MAX_COUNT, max)].into_iter();
        let given = bounds.filter_map(|(bound, count)| {
            Some((bound, terms.intern_typed(&count?.to_string(), xsd::INTEGER)))
        });
        Ok(given.collect())
    }

    fn require_not_yet_demanded(&self, class: TermId) -> Outcome {
        let graph = self.store.asserted();
        let mut constraints = graph.objects(class, spin::CONSTRAINT);
        if constraints.any(|node| graph.has_type(node, ontomill::MUST_BE_CLASSIFIED)) {
            return Err(refusal(
                format!("Each {} must be classified already.", self.label(class)),
                "Leave that constraint as it is, or remove it.",
            ));
        }
        Ok(())
    }

    fn class_or_datatype(&mut self, id: &str) -> Outcome<TermId> {
        let term = self.iri(id)?;
        if is_datatype(self.store.asserted(), term) {
            Ok(term)
        } else {
            self.class(id)
        }
    }
}

fn asks_for_nothing(next_step: &str) -> Failure {
    refusal("This constraint asks for nothing.", next_step)
}
