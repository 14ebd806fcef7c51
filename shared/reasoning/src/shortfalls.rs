//! Words for what the reasoner cannot use.

use ontomill_axioms::{Axiom, ClassExpression};
use ontomill_dl::{Budget, Reasoner, ShortfallReason, Terms};
use ontomill_explain::query_axiom;
use ontomill_store::{Message, message};

/// What takes an expression outside OWL 2 DL, given the axioms. The terms must cover both.
pub fn flaw_in(expression: &ClassExpression, terms: &Terms, axioms: &[Axiom]) -> Option<Message> {
    let query = query_axiom(expression);
    let reasoner = Reasoner::new(terms, [&query].into_iter().chain(axioms), &Budget::new(0));
    let shortfall = reasoner.shortfalls().iter().find(|it| it.axiom == 0)?;
    Some(flaw(shortfall.reason))
}

/// The flaw of an axiom, and what becomes of it.
pub(crate) fn sentence(reason: ShortfallReason) -> Message {
    let consequence = match reason {
        ShortfallReason::NotSimple(_) => " The reasoner takes only direct links into account.",
        ShortfallReason::IrregularChain(_) => {
            " The rules apply it to the data; the reasoner ignores it."
        }
        ShortfallReason::TopDataProperty => " The reasoner takes it for an ordinary property.",
        ShortfallReason::RuleOnValues => {
            " The rule engine still runs it on all that is known, but it is not applied by cases."
        }
        ShortfallReason::UnknownDatatype(_)
        | ShortfallReason::IllTyped(_)
        | ShortfallReason::BadFacet(_)
        | ShortfallReason::BadDefinition(_) => " The reasoner ignores the part that uses it.",
    };
    let mut message = flaw(reason);
    message.0.push(consequence.into());
    message
}

fn flaw(reason: ShortfallReason) -> Message {
    match reason {
        ShortfallReason::NotSimple(property) => message![
            "OWL 2 DL cannot count or forbid links of ",
            property,
            ", which is transitive or implied by a chain."
        ],
        ShortfallReason::IrregularChain(property) => message![
            "The chain makes ",
            property,
            " depend on itself in a way that OWL 2 DL forbids."
        ],
        ShortfallReason::UnknownDatatype(datatype) => message![
            "The datatype ",
            datatype,
            " is not one of OWL 2, and has no definition."
        ],
        ShortfallReason::IllTyped(literal) => {
            message!["The value ", literal, " does not fit its datatype."]
        }
        ShortfallReason::BadFacet(datatype) => {
            message!["A facet does not suit ", datatype, ", or is too complex."]
        }
        ShortfallReason::BadDefinition(datatype) => message![
            "The datatype ",
            datatype,
            " is built in, defined twice or defined by itself."
        ],
        ShortfallReason::TopDataProperty => {
            message!["OWL 2 DL allows no such use of owl:topDataProperty."]
        }
        ShortfallReason::RuleOnValues => {
            message!["It computes with values, or has a variable that its body does not bind."]
        }
    }
}
