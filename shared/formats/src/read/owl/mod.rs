//! The syntaxes that hold axioms rather than triples.

mod functional;
mod names;
mod owl_xml;

use std::collections::BTreeMap;

use ontomill_axioms::{Annotated, Axiom, Entity, EntityKind, Header, Writer, manchester};
use ontomill_store::{Dictionary, TermId, Triple};
use oxiri::Iri;
use oxrdf::{GraphNameRef, NamedNodeRef, NamedOrBlankNodeRef, QuadRef, TermRef};
use rustc_hash::FxHashSet;

use super::builder::Builder;
use crate::error::excerpt;
use crate::lines::LineCounter;
use crate::tree::{self, ANNOTATION, Fault, Node, Shape};
use crate::xml::{Element, Reader};
use crate::{ReadError, Syntax};

/// What a file says. Its terms are unchecked, and kept apart until all of it is read.
#[derive(Default)]
struct Draft {
    terms: Dictionary,
    prefixes: BTreeMap<String, String>,
    header: Header,
    header_at: usize,
    /// Each with its offset.
    axioms: Vec<(usize, Annotated)>,
}

pub(super) fn read_functional(
    text: &str,
    base: &Iri<String>,
    builder: &mut Builder,
) -> Result<(), ReadError> {
    let draft = functional::read(text, base);
    draft
        .and_then(|draft| draft.build(text, builder))
        .map_err(|fault| located(Syntax::Functional, text, fault))
}

pub(super) fn read_xml<'a>(
    text: &'a str,
    base: Iri<String>,
    root: (usize, Element<'a>),
    reader: Reader<'a>,
    builder: &mut Builder,
) -> Result<(), ReadError> {
    let draft = owl_xml::read(text, base, root, reader)?;
    draft
        .build(text, builder)
        .map_err(|fault| located(Syntax::OwlXml, text, fault))
}

pub(super) fn read_manchester(
    text: &str,
    base: &Iri<String>,
    builder: &mut Builder,
) -> Result<(), ReadError> {
    let invalid = |fault| located(Syntax::Manchester, text, fault);
    let mut terms = Dictionary::default();
    let read = manchester::read_document(text, base, &mut terms, &mut blanks("named"))
        .map_err(|error| invalid(Fault::new(error.range.start, error.message)))?;
    for note in read.notes {
        builder.note(note);
    }
    let draft = Draft {
        terms,
        prefixes: read.prefixes,
        header: read.ontology.header,
        header_at: text.find("Ontology:").unwrap_or(0),
        axioms: read.offsets.into_iter().zip(read.ontology.axioms).collect(),
    };
    draft.build(text, builder).map_err(invalid)
}

fn located(syntax: Syntax, text: &str, fault: Fault) -> ReadError {
    ReadError::invalid(syntax.name(), fault.detail).at(text, fault.at)
}

/// Makes blank nodes whose labels no file can spell.
fn blanks(series: &str) -> impl FnMut(&mut Dictionary) -> TermId {
    let mut count = 0_usize;
    move |terms| {
        count += 1;
        terms.intern_blank(&format!("\0{series}{count}"))
    }
}

impl Draft {
    /// Takes an import, an annotation of the ontology or an axiom.
    fn add(&mut self, node: &Node) -> Result<(), Fault> {
        match &node.shape {
            Shape::Call("Import", arguments) => {
                let iri = arguments.first().and_then(Node::term);
                let iri = iri.filter(|it| arguments.len() == 1 && self.terms.is_iri(*it));
                self.header
                    .imports
                    .push(iri.ok_or_else(|| Fault::new(node.at, "Import takes one IRI"))?);
            }
            Shape::Call(ANNOTATION, _) => self
                .header
                .annotations
                .push(tree::annotation(node, &self.terms)?),
            _ => self.axioms.push((node.at, tree::axiom(node, &self.terms)?)),
        }
        Ok(())
    }

    fn build(mut self, text: &str, builder: &mut Builder) -> Result<(), Fault> {
        for (prefix, namespace) in &self.prefixes {
            builder.add_prefix(prefix, namespace);
        }
        for (prefix, namespace) in tree::RESERVED_PREFIXES {
            builder.add_prefix(prefix, namespace);
        }
        self.declare_missing(builder);
        // Lines are counted forwards, and a subject keeps the first line that it is given.
        self.axioms.sort_by_key(|it| it.0);
        let (mut lines, mut new_blank) = (LineCounter::new(text.as_bytes()), blanks("made"));
        let mut writer = Writer::new(&mut self.terms, &mut new_blank);
        writer.header(&self.header);
        let line = lines.line_at(self.header_at);
        for triple in writer.finish() {
            let subject = add(builder, &self.terms, triple, self.header_at)?;
            builder.describe(subject, line);
        }
        // A list of declarations is a poor place to show, if there is any other.
        let mut declared = Vec::new();
        for (at, annotated) in &self.axioms {
            if !builder.goes_on(None) {
                break;
            }
            let mut writer = Writer::new(&mut self.terms, &mut new_blank);
            writer.axiom(annotated);
            let line = lines.line_at(*at);
            for triple in writer.finish() {
                let subject = add(builder, &self.terms, triple, *at)?;
                match annotated.axiom {
                    Axiom::Declaration(_) => declared.push((subject, line)),
                    _ => builder.describe(subject, line),
                }
            }
        }
        for (subject, line) in declared {
            builder.describe(subject, line);
        }
        Ok(())
    }

    /// These syntaxes tell an entity's kind wherever it is used, but triples need a declaration for
    /// that. An ontology with imports is trusted to get its missing declarations from them.
    fn declare_missing(&mut self, builder: &mut Builder) {
        if !self.header.imports.is_empty() {
            return;
        }
        // Declaring a second kind of property would change how the triples read.
        let key = |entity: Entity| match entity.kind {
            EntityKind::Class | EntityKind::Datatype => (entity.iri, EntityKind::Class),
            EntityKind::NamedIndividual => (entity.iri, EntityKind::NamedIndividual),
            _ => (entity.iri, EntityKind::ObjectProperty),
        };
        let declarations = self.axioms.iter().filter_map(|it| match it.1.axiom {
            Axiom::Declaration(entity) => Some(key(entity)),
            _ => None,
        });
        let mut declared: FxHashSet<_> = declarations.collect();
        let mut missing = Vec::new();
        for (at, annotated) in &self.axioms {
            // Data that only uses a class does not define it.
            let is_data = matches!(annotated.axiom, Axiom::ClassAssertion(..));
            let is_about_annotations = matches!(
                annotated.axiom,
                Axiom::SubAnnotationPropertyOf(..)
                    | Axiom::AnnotationPropertyDomain(..)
                    | Axiom::AnnotationPropertyRange(..)
            );
            Node::of_axiom(annotated).visit(&mut |node| {
                let Shape::Term(Some(kind), iri) = node.shape else {
                    return;
                };
                let is_needed = match kind {
                    EntityKind::Class => !is_data,
                    EntityKind::AnnotationProperty => is_about_annotations,
                    EntityKind::NamedIndividual => false,
                    _ => true,
                };
                if is_needed
                    && !self.terms.is_reserved(iri)
                    && declared.insert(key(Entity { kind, iri }))
                {
                    missing.push((*at, Entity { kind, iri }));
                }
            });
        }
        if let Some((_, first)) = missing.first() {
            builder.note(format!(
                "Entities that the file uses without declaring them were declared ({} in all), such as <{}>.",
                missing.len(),
                excerpt(self.terms.text(first.iri)),
            ));
        }
        let declarations = missing
            .into_iter()
            .map(|(at, entity)| (at, Axiom::Declaration(entity).into()));
        self.axioms.extend(declarations);
    }
}

fn add(
    builder: &mut Builder,
    terms: &Dictionary,
    triple: Triple,
    at: usize,
) -> Result<TermId, Fault> {
    let subject: NamedOrBlankNodeRef = match terms.term(triple.subject) {
        TermRef::NamedNode(node) => node.into(),
        TermRef::BlankNode(node) => node.into(),
        TermRef::Literal(_) => return Err(Fault::new(at, "a literal cannot be a subject")),
    };
    let predicate = NamedNodeRef::new_unchecked(terms.text(triple.predicate));
    let quad = QuadRef::new(
        subject,
        predicate,
        terms.term(triple.object),
        GraphNameRef::DefaultGraph,
    );
    builder
        .add_unchecked(quad)
        .map_err(|error| Fault::new(at, error.to_string()))
}
