//! What a class's axioms say, one statement at a time.

use ontomill_axioms::{Axiom, ClassExpression, ObjectProperty, Reader, Stated};
use ontomill_store::TermId;
use ontomill_store::vocab::{owl, rdfs};

use super::{Limit, Opml};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Claim {
    General(TermId),
    /// The device is of this artifact.
    Device(TermId),
    Limit(Limit),
    /// Something of the type plays the role.
    Has(TermId, TermId),
    /// OWL that no form writes.
    Other,
}

/// What an axiom says of all members of a class.
pub(crate) fn conjuncts(axiom: &Axiom, class: TermId) -> Vec<ClassExpression> {
    let said = match axiom {
        Axiom::SubClassOf(sub, general) if sub.named() == Some(class) => Some(general),
        Axiom::EquivalentClasses(all) if all.iter().any(|it| it.named() == Some(class)) => {
            all.iter().find(|it| it.named() != Some(class))
        }
        _ => None,
    };
    match said {
        Some(ClassExpression::ObjectIntersectionOf(parts)) => parts.clone(),
        other => Vec::from_iter(other.cloned()),
    }
}

impl Opml<'_> {
    /// The axioms of which a class is the subject.
    pub fn axioms(self, class: TermId) -> Vec<Stated> {
        let (graph, reader) = (self.store.asserted(), Reader::new(self.store.asserted()));
        let mains = [rdfs::SUB_CLASS_OF, owl::EQUIVALENT_CLASS]
            .into_iter()
            .flat_map(|it| graph.matching(Some(class), Some(it), None));
        let own = |main| (reader.containing(main).into_iter()).find(|it| it.main == main);
        mains.filter_map(own).collect()
    }

    /// Each once.
    pub fn expressions(self, class: TermId) -> Vec<ClassExpression> {
        let mut all = Vec::new();
        for stated in self.axioms(class) {
            for part in conjuncts(&stated.annotated.axiom, class) {
                if !all.contains(&part) {
                    all.push(part);
                }
            }
        }
        all
    }

    pub fn claims(self, class: TermId) -> Vec<Claim> {
        Vec::from_iter(self.expressions(class).iter().map(|it| self.claim(it)))
    }

    pub fn claim(self, expression: &ClassExpression) -> Claim {
        let limit = |it, of_device| self.limit(it, of_device).map_or(Claim::Other, Claim::Limit);
        match expression {
            ClassExpression::Class(general) => Claim::General(*general),
            ClassExpression::ObjectSomeValuesFrom(ObjectProperty::Named(role), filler) => {
                match (*role == self.term("device"), filler.named()) {
                    (true, Some(artifact)) => Claim::Device(artifact),
                    (true, None) => limit(filler.as_ref(), true),
                    (false, Some(class)) if self.stated(*role, "type") == Some(class) => {
                        Claim::Has(*role, class)
                    }
                    (false, _) => Claim::Other,
                }
            }
            other => limit(other, false),
        }
    }

    /// A class's own limits, with their wording and in its order.
    pub fn limits(self, class: TermId) -> Vec<(Limit, String)> {
        let worded = self.claims(class).into_iter().filter_map(|it| match it {
            Claim::Limit(limit) => Some((limit.clone(), self.limit_text(class, &limit))),
            _ => None,
        });
        let mut all = Vec::from_iter(worded);
        all.sort_by(|left, right| left.1.cmp(&right.1));
        all
    }
}
