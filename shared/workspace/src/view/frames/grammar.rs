//! What the text of each slot says.

use ontomill_axioms::manchester::{self, Parser, SyntaxError};
use ontomill_axioms::{Axiom, ClassExpression, EntityKind, ObjectProperty};
use ontomill_owl::Glossary;
use ontomill_protocol::{FrameKind, Slot};
use ontomill_store::{Dictionary, TermId};

use super::subject::Subject;
use crate::failure::{Outcome, misspelt};

type Axioms = Result<Vec<Axiom>, SyntaxError>;

/// Commas part several axioms, or the members of one that takes many. A slot that takes no
/// Manchester syntax reads nothing.
pub(crate) fn axioms(parser: &mut Parser, subject: Subject, slot: Slot) -> Axioms {
    match (subject, slot) {
        (Subject::Entity(term, kind), _) => match kind {
            FrameKind::Class => of_class(parser, term, slot),
            FrameKind::ObjectProperty => of_object_property(parser, term, slot),
            FrameKind::DataProperty => of_data_property(parser, term, slot),
            FrameKind::AnnotationProperty => of_annotation_property(parser, term, slot),
            FrameKind::Datatype => Ok(vec![Axiom::DatatypeDefinition(term, parser.data_range()?)]),
            FrameKind::Individual => of_individual(parser, term, slot),
        },
        (_, Slot::GeneralAxiom) => Ok(vec![parser.general_axiom()?]),
        (_, Slot::Rule) => Ok(vec![Axiom::Rule(parser.rule()?)]),
        _ => Ok(Vec::new()),
    }
}

pub(crate) fn class_expression(
    text: &str,
    glossary: &Glossary,
    terms: &mut Dictionary,
) -> Outcome<ClassExpression> {
    manchester::parse(text, glossary, terms, |parser| parser.class_expression())
        .map_err(|error| misspelt(text, error.range.start, error.message))
}

fn of_class(parser: &mut Parser, term: TermId, slot: Slot) -> Axioms {
    let own = || ClassExpression::Class(term);
    if slot == Slot::Key {
        return Ok(vec![parser.key(own())?]);
    }
    let others = parser.list(|it| it.class_expression())?;
    Ok(match slot {
        Slot::SubClassOf => each(others, |it| Axiom::SubClassOf(own(), it)),
        Slot::EquivalentTo => each(others, |it| Axiom::EquivalentClasses(vec![own(), it])),
        Slot::DisjointWith => vec![Axiom::DisjointClasses(group(own(), others))],
        Slot::DisjointUnionOf => vec![Axiom::DisjointUnion(term, others)],
        _ => Vec::new(),
    })
}

fn of_object_property(parser: &mut Parser, term: TermId, slot: Slot) -> Axioms {
    let own = ObjectProperty::Named(term);
    let classes = |parser: &mut Parser| parser.list(|it| it.class_expression());
    let others = |parser: &mut Parser| parser.list(|it| it.object_property());
    Ok(match slot {
        Slot::Domain => each(classes(parser)?, |it| Axiom::ObjectPropertyDomain(own, it)),
        Slot::Range => each(classes(parser)?, |it| Axiom::ObjectPropertyRange(own, it)),
        Slot::SubPropertyOf => each(others(parser)?, |it| Axiom::SubObjectPropertyOf(own, it)),
        Slot::InverseOf => each(others(parser)?, |it| {
            Axiom::InverseObjectProperties(own, it)
        }),
        Slot::EquivalentTo => each(others(parser)?, |it| {
            Axiom::EquivalentObjectProperties(vec![own, it])
        }),
        Slot::DisjointWith => vec![Axiom::DisjointObjectProperties(group(own, others(parser)?))],
        Slot::Chain => vec![Axiom::SubPropertyChainOf(parser.property_chain()?, own)],
        _ => Vec::new(),
    })
}

fn of_data_property(parser: &mut Parser, own: TermId, slot: Slot) -> Axioms {
    let others = |parser: &mut Parser| parser.list(|it| it.entity(EntityKind::DataProperty));
    Ok(match slot {
        Slot::Domain => each(parser.list(|it| it.class_expression())?, |it| {
            Axiom::DataPropertyDomain(own, it)
        }),
        Slot::Range => each(parser.list(|it| it.data_range())?, |it| {
            Axiom::DataPropertyRange(own, it)
        }),
        Slot::SubPropertyOf => each(others(parser)?, |it| Axiom::SubDataPropertyOf(own, it)),
        Slot::EquivalentTo => each(others(parser)?, |it| {
            Axiom::EquivalentDataProperties(vec![own, it])
        }),
        Slot::DisjointWith => vec![Axiom::DisjointDataProperties(group(own, others(parser)?))],
        _ => Vec::new(),
    })
}

fn of_annotation_property(parser: &mut Parser, own: TermId, slot: Slot) -> Axioms {
    let names = |parser: &mut Parser| parser.list(|it| it.any_entity());
    Ok(match slot {
        Slot::Domain => each(names(parser)?, |it| {
            Axiom::AnnotationPropertyDomain(own, it)
        }),
        Slot::Range => each(names(parser)?, |it| Axiom::AnnotationPropertyRange(own, it)),
        Slot::SubPropertyOf => each(
            parser.list(|it| it.entity(EntityKind::AnnotationProperty))?,
            |it| Axiom::SubAnnotationPropertyOf(own, it),
        ),
        _ => Vec::new(),
    })
}

fn of_individual(parser: &mut Parser, own: TermId, slot: Slot) -> Axioms {
    let others = |parser: &mut Parser| parser.list(|it| it.individual());
    Ok(match slot {
        Slot::Type => each(parser.list(|it| it.class_expression())?, |it| {
            Axiom::ClassAssertion(it, own)
        }),
        Slot::Fact => parser.list(|it| it.fact(own))?,
        Slot::SameAs => each(others(parser)?, |it| Axiom::SameIndividual(vec![own, it])),
        Slot::DifferentFrom => vec![Axiom::DifferentIndividuals(group(own, others(parser)?))],
        _ => Vec::new(),
    })
}

fn each<T>(operands: Vec<T>, axiom: impl FnMut(T) -> Axiom) -> Vec<Axiom> {
    operands.into_iter().map(axiom).collect()
}

/// A member that came twice would be disjoint with itself, and so empty.
fn group<T: PartialEq>(own: T, others: Vec<T>) -> Vec<T> {
    let mut members = vec![own];
    for other in others {
        if !members.contains(&other) {
            members.push(other);
        }
    }
    members
}
