//! What a claim says as an axiom, and what it may follow from.

use ontomill_axioms::{Axiom, ClassExpression, Reader};
use ontomill_dl::{Usage, visit_terms};
use ontomill_explain::{inconsistency, unsatisfiability};
use ontomill_protocol::{Claim, ClassRelation, Explanation, Reason, Statement};
use ontomill_reasoning::Premises;
use ontomill_store::vocab::{owl, rdfs};
use ontomill_store::{Finding, TermId, Triple};

use super::switched_off;
use crate::failure::{Outcome, not_there, refusal};
use crate::values;
use crate::view::View;

impl View<'_> {
    /// What explains a finding, if axioms do.
    pub(in crate::view) fn claim_of(self, finding: &Finding) -> Option<Claim> {
        self.pipeline.reasoning()?;
        let (class, focus) = (finding.focus, Some(self.store.terms.key(finding.focus)));
        match finding.code {
            "unsatisfiable" => {
                let triple = Triple::new(class, rdfs::SUB_CLASS_OF, owl::NOTHING);
                Some(Claim::Statement(self.words.statement(triple)))
            }
            "inconsistent" => Some(Claim::Inconsistency { focus }),
            _ => None,
        }
    }

    /// A proof, with the offer of a minimal set of axioms where that would say something else.
    pub fn explain_with_claim(self, statement: Statement) -> Outcome<Explanation> {
        let mut proof = self.explain(&statement)?;
        let triple = values::triple(self.store, &statement)?;
        let is_by_axiom = proof.steps.first().is_some_and(|it| {
            matches!(
                it.reason,
                Reason::Derived { code: None, .. } | Reason::NotFound
            )
        });
        let claim = Claim::Statement(statement);
        let is_no_premise = || {
            let question = self.question(&claim, None);
            question.is_ok_and(|(given, _)| given.premises.iter().all(|it| it.main != triple))
        };
        proof.claim = (is_by_axiom && is_no_premise()).then_some(claim);
        Ok(proof)
    }

    /// The premises and the conclusion. `expression` is the claim's own, if it has one.
    pub(super) fn question(
        self,
        claim: &Claim,
        expression: Option<ClassExpression>,
    ) -> Outcome<(Premises, Axiom)> {
        let store = self.store;
        let expression = expression.unwrap_or(ClassExpression::Class(owl::THING));
        let term = |id: &str| store.terms.find_key(id).ok_or_else(|| not_there(id));
        let conclusion = match claim {
            Claim::Statement(statement) => self.as_axiom(values::triple(store, statement)?)?,
            Claim::Inconsistency { focus } => {
                let focus = focus.as_deref().map_or(Ok(owl::THING), term)?;
                let premises = self.pipeline.premises_of_inconsistency(store, focus);
                return Ok((premises.ok_or_else(switched_off)?, inconsistency()));
            }
            Claim::Unsatisfiable { .. } => {
                Axiom::SubClassOf(expression, ClassExpression::Class(owl::NOTHING))
            }
            Claim::Answer { relation, id, .. } => {
                let class = ClassExpression::Class(term(id)?);
                match relation {
                    ClassRelation::Equivalent => Axiom::EquivalentClasses(vec![class, expression]),
                    ClassRelation::Superclass => Axiom::SubClassOf(expression, class),
                    ClassRelation::Subclass => Axiom::SubClassOf(class, expression),
                    ClassRelation::Instance => Axiom::ClassAssertion(expression, term(id)?),
                }
            }
        };
        Ok((self.premises_for(&conclusion)?, conclusion))
    }

    /// The axioms, and the facts around the individuals that one more axiom names. Their terms
    /// cover that one too.
    pub(in crate::view) fn premises_for(self, axiom: &Axiom) -> Outcome<Premises> {
        let mut individuals = Vec::<TermId>::new();
        visit_terms(axiom, &mut |usage, term| {
            individuals.extend(matches!(usage, Usage::Individual | Usage::Nominal).then_some(term));
        });
        let premises = self.pipeline.premises(self.store, &individuals);
        let mut premises = premises.ok_or_else(switched_off)?;
        premises.terms.add_axiom(&self.store.terms, axiom);
        Ok(premises)
    }

    fn as_axiom(self, triple: Triple) -> Outcome<Axiom> {
        if (triple.predicate, triple.object) == (rdfs::SUB_CLASS_OF, owl::NOTHING)
            && self.store.terms.is_iri(triple.subject)
        {
            return Ok(unsatisfiability(triple.subject));
        }
        let read = Reader::new(self.store.entailed()).containing(triple);
        let own = read.into_iter().filter(|it| it.main == triple);
        let is_logical = |axiom: &Axiom| {
            !matches!(
                axiom,
                Axiom::Declaration(_)
                    | Axiom::AnnotationAssertion(..)
                    | Axiom::SubAnnotationPropertyOf(..)
                    | Axiom::AnnotationPropertyDomain(..)
                    | Axiom::AnnotationPropertyRange(..)
            )
        };
        (own.map(|it| it.annotated.axiom).find(is_logical)).ok_or_else(|| {
            refusal(
                "That statement is no OWL axiom.",
                "Ask for its proof instead.",
            )
        })
    }
}
