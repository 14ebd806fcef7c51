use std::collections::BTreeSet;

use ontomill_axioms::manchester::{self, Renderer};
use ontomill_axioms::{Annotated, Annotation, Axiom, ObjectProperty, Reader, Writer};
use ontomill_owl::Glossary;
use ontomill_protocol::{Failure, FrameKind, Slot, SlotAt};
use ontomill_store::{Dictionary, DocumentId, TermId, Triple};
use rustc_hash::FxHashMap;

use crate::documents;
use crate::edit::Editor;
use crate::failure::{Outcome, misspelt, refusal};
use crate::view::frames::grammar;
use crate::view::frames::subject::{
    Entry, Subject, characteristic_name, characteristics, is_fixed,
};

impl Editor<'_> {
    pub(super) fn write_axioms(
        &mut self,
        at: &SlotAt,
        replaces: Option<&str>,
        text: &str,
    ) -> Outcome<String> {
        let (subject, document) = (self.frame_subject(at)?, at.document);
        self.require_open_slot(subject, at)?;
        let old = replaces.map(|key| subject.entry(self.store, document, key));
        let replaced = old.transpose()?;
        let old = replaced.as_ref().map(|entry| entry.stated.clone());
        let mut axioms = self.read_slot(subject, at.slot, text)?;
        for axiom in &axioms {
            self.admit(subject, axiom)?;
        }
        let entries = subject
            .entries(self.store.asserted_in(document))
            .into_iter();
        let others = entries
            .map(|it| it.stated)
            .filter(|it| Some(it) != old.as_ref());
        let mut known = BTreeSet::from_iter(others.map(|it| it.annotated.axiom.normalized()));
        let name = self.subject_name(subject);
        let label = match old {
            Some(_) => format!("Change \"{}\" of {name}", at.slot.title()),
            None => format!("Add to \"{}\" of {name}", at.slot.title()),
        };
        if let (Some(old), [new]) = (&old, &axioms[..])
            && self.says_the_same(&old.annotated.axiom, new)
        {
            return Ok(label);
        }
        axioms.retain(|axiom| known.insert(axiom.normalized()));
        if axioms.is_empty() {
            return Err(self.already_stated(document));
        }
        for axiom in axioms {
            let annotations = old.iter().flat_map(|it| it.annotated.annotations.clone());
            let annotations = annotations.collect();
            self.state(subject, document, &Annotated { axiom, annotations });
        }
        if let Some(entry) = replaced {
            self.unstate(document, &entry);
        }
        Ok(label)
    }

    fn says_the_same(&self, old: &Axiom, new: &Axiom) -> bool {
        if !matches!(old, Axiom::Rule(_)) {
            return old.normalized() == new.normalized();
        }
        // A rule's text leaves out the namespaces of its variables, which mean nothing.
        let glossary = Glossary::new(self.store, self.languages);
        let text = |rule| {
            Renderer::new(&self.store.terms, &glossary)
                .axiom(rule)
                .into_string()
        };
        text(old) == text(new)
    }

    fn read_slot(&mut self, subject: Subject, slot: Slot, text: &str) -> Outcome<Vec<Axiom>> {
        if let (Subject::Entity(term, kind), Slot::Characteristic) = (subject, slot) {
            let mut all = characteristics(kind).iter();
            let found = all
                .find(|it| characteristic_name(**it) == text)
                .ok_or_else(|| {
                    refusal(
                        format!("This property cannot be \"{text}\"."),
                        "Tick one of the characteristics that are listed.",
                    )
                })?;
            return Ok(vec![match kind {
                FrameKind::DataProperty => Axiom::FunctionalDataProperty(term),
                _ => Axiom::ObjectPropertyCharacteristic(*found, ObjectProperty::Named(term)),
            }]);
        }
        let glossary = Glossary::new(self.store, self.languages);
        let read = manchester::parse(text, &glossary, &mut self.store.terms, |parser| {
            grammar::axioms(parser, subject, slot)
        });
        read.map_err(|error| misspelt(text, error.range.start, error.message))
    }

    /// Refuses what the syntax allows and OWL, or the proxy, does not.
    fn admit(&mut self, subject: Subject, axiom: &Axiom) -> Outcome {
        let members = match axiom {
            Axiom::DisjointClasses(all) | Axiom::DisjointUnion(_, all) => Some(all.len()),
            Axiom::DisjointObjectProperties(all) | Axiom::SubPropertyChainOf(all, _) => {
                Some(all.len())
            }
            Axiom::DisjointDataProperties(all) | Axiom::DifferentIndividuals(all) => {
                Some(all.len())
            }
            _ => None,
        };
        if members.is_some_and(|count| count < 2) {
            return Err(refusal(
                "That takes at least two members.",
                "Name another one.",
            ));
        }
        let named = match (subject, axiom) {
            (Subject::GeneralAxioms, Axiom::SubClassOf(sub, _)) => sub.named(),
            (
                Subject::GeneralAxioms,
                Axiom::EquivalentClasses(all) | Axiom::DisjointClasses(all),
            ) => {
                let named = all.iter().filter_map(|it| it.named());
                named.min_by_key(|it| is_fixed(self.store, *it))
            }
            _ => None,
        };
        let Some(class) = named.filter(|it| !self.store.terms.is_reserved(*it)) else {
            return Ok(());
        };
        let label = self.label(class);
        if is_fixed(self.store, class) {
            return Err(refusal(
                format!("{label} is a proxy class, so it cannot be changed."),
                "Make a subclass, and say this of that one.",
            ));
        }
        self.notes.push(format!(
            "The axiom is about {label}, so it is listed with that class."
        ));
        Ok(())
    }

    pub(super) fn already_stated(&self, document: DocumentId) -> Failure {
        refusal(
            format!(
                "{} already says that.",
                documents::name(self.store, document)
            ),
            "Type something else, or cancel.",
        )
    }

    /// Writes an axiom. To replace one, write before removing, so that no blank node is reused.
    pub(in crate::edit) fn state(
        &mut self,
        subject: Subject,
        document: DocumentId,
        annotated: &Annotated,
    ) {
        let mut drafted = Vec::new();
        let mut draft_blank = |terms: &mut Dictionary| {
            let node = terms.intern_blank(&format!("draft.{}", drafted.len()));
            drafted.push(node);
            node
        };
        let mut writer = Writer::new(&mut self.store.terms, &mut draft_blank);
        match (subject, &annotated.axiom) {
            (Subject::Ontology(..), &Axiom::AnnotationAssertion(property, header, value)) => {
                let annotations = annotated.annotations.clone();
                writer.annotation(
                    header,
                    &Annotation {
                        property,
                        value,
                        annotations,
                    },
                );
            }
            _ => writer.axiom(annotated),
        }
        let triples = writer.finish();
        let fresh = FxHashMap::from_iter(drafted.into_iter().map(|it| (it, self.new_blank())));
        let lasting = |term: TermId| fresh.get(&term).copied().unwrap_or(term);
        let mut cited = BTreeSet::new();
        for Triple {
            subject,
            predicate,
            object,
        } in triples
        {
            self.assert(document, lasting(subject), predicate, lasting(object));
            cited.extend([subject, predicate, object]);
        }
        for term in cited {
            if self.store.terms.is_iri(term) && !self.store.terms.is_reserved(term) {
                self.import_definer(document, term);
            }
        }
    }

    pub(super) fn unstate(&mut self, document: DocumentId, entry: &Entry) {
        let reader = Reader::new(self.store.asserted_in(document));
        let all = entry.twins.iter().chain([&entry.stated]);
        let triples = Vec::from_iter(all.flat_map(|it| reader.removable(it)));
        for triple in triples {
            self.retract_in(document, triple);
        }
    }
}
