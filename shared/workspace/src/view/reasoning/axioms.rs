//! Whole axioms as rows, each with the frame in which it is edited.

use ontomill_axioms::manchester::{Renderer, Role};
use ontomill_axioms::{Axiom, ClassExpression, Reader};
use ontomill_dl::visit_terms;
use ontomill_protocol::{AxiomHome, AxiomOrigin, AxiomRow, FrameKind, PieceRole, Topic};
use ontomill_reasoning::Premise;
use ontomill_store::{TermId, Triple};
use rustc_hash::FxHashSet;

use crate::documents;
use crate::view::View;
use crate::view::frames::rows::piece;
use crate::view::frames::subject::{Entry, Subject, frame_kind};

/// Of a larger group of disjoint classes, only those that matter show.
const SMALL_GROUP: usize = 5;

impl View<'_> {
    pub(super) fn axiom_row(self, axiom: &Axiom, main: Triple) -> AxiomRow {
        AxiomRow {
            pieces: self.pieces(&self.renderer().axiom(axiom)),
            origin: (self.home_of(axiom, main))
                .map_or_else(|| self.unlisted(main), AxiomOrigin::Stated),
        }
    }

    /// For a triple that is part of no axiom.
    pub(super) fn triple_row(self, triple: Triple) -> AxiomRow {
        let terms = [triple.subject, triple.predicate, triple.object];
        let words = terms.map(|term| match self.store.terms.is_blank(term) {
            true => vec![piece(&self.words.label(term), PieceRole::Plain)],
            false => self.pieces(&self.renderer().term(term)),
        });
        AxiomRow {
            pieces: words.join(&piece(" ", PieceRole::Plain)),
            origin: self.unlisted(triple),
        }
    }

    /// The rows of premises that together entail a conclusion.
    pub(super) fn justification_rows(
        self,
        premises: &[&Premise],
        conclusion: &Axiom,
    ) -> Vec<AxiomRow> {
        let row = |Premise {
                       axiom,
                       main,
                       is_inferred,
                   }: &Premise| {
            if *is_inferred {
                return AxiomRow {
                    pieces: self.pieces(&self.renderer().axiom(axiom)),
                    origin: AxiomOrigin::Inferred(self.words.statement(*main)),
                };
            }
            let mut row = self.axiom_row(axiom, *main);
            let others = premises
                .iter()
                .map(|it| &it.axiom)
                .filter(|it| *it != axiom);
            if let Some((shorter, left_out)) = abridged(axiom, others.chain([conclusion])) {
                row.pieces = self.pieces(&self.renderer().axiom(&shorter));
                let remark = format!(" (in a group with {left_out} more)");
                row.pieces.push(piece(&remark, PieceRole::Aside));
            }
            row
        };
        premises.iter().copied().map(row).collect()
    }

    fn renderer(&self) -> Renderer<'_> {
        Renderer::new(&self.store.terms, &self.words.labels)
    }

    fn unlisted(self, triple: Triple) -> AxiomOrigin {
        AxiomOrigin::Unlisted(documents::place_of_triple(self.store, triple))
    }

    /// The first frame that lists the axiom. Its text begins with its subject, if it has one.
    fn home_of(self, axiom: &Axiom, main: Triple) -> Option<AxiomHome> {
        let (store, text) = (self.store, self.renderer().axiom(axiom));
        let names = text.pieces().filter_map(|(_, role)| match role {
            Role::Entity(term) => Some(term),
            _ => None,
        });
        let reader = Reader::new(store.asserted());
        let entities = names
            .filter(|it| !store.terms.is_literal(*it))
            .flat_map(|term| {
                let kinds = Vec::from_iter(reader.kinds(term).into_iter().map(frame_kind));
                let kinds = if kinds.is_empty() {
                    vec![undeclared_kind(axiom)]
                } else {
                    kinds
                };
                kinds
                    .into_iter()
                    .map(move |kind| Subject::Entity(term, kind))
            });
        let is_it = |entry: &Entry| {
            entry
                .twins
                .iter()
                .chain([&entry.stated])
                .any(|it| it.main == main)
        };
        let listed = |subject: Subject, graph| subject.entries(graph).into_iter().find(is_it);
        let (subject, entry) = (entities.chain([Subject::GeneralAxioms]))
            .find_map(|subject| Some((subject, listed(subject, store.asserted())?)))?;
        let mut holders = store.documents_of(main).iter().copied();
        let document = holders.find(|id| !documents::is_locked(store, *id));
        let own = document.and_then(|id| listed(subject, store.asserted_in(id)));
        Some(AxiomHome {
            topic: match subject {
                Subject::Entity(term, kind) => Topic::Entity {
                    id: store.terms.key(term),
                    kind: kind.broadly(),
                },
                _ => Topic::GeneralAxioms,
            },
            row: own.unwrap_or(entry).key,
            document: document.filter(|id| store.source(*id).is_none()),
            place: documents::place_of_triple(store, main),
        })
    }
}

fn undeclared_kind(axiom: &Axiom) -> FrameKind {
    match axiom {
        Axiom::SubClassOf(..)
        | Axiom::EquivalentClasses(_)
        | Axiom::DisjointClasses(_)
        | Axiom::DisjointUnion(..)
        | Axiom::HasKey(..) => FrameKind::Class,
        Axiom::SameIndividual(_)
        | Axiom::DifferentIndividuals(_)
        | Axiom::ClassAssertion(..)
        | Axiom::ObjectPropertyAssertion(..)
        | Axiom::DataPropertyAssertion(..)
        | Axiom::NegativeObjectPropertyAssertion(..)
        | Axiom::NegativeDataPropertyAssertion(..) => FrameKind::Individual,
        _ => FrameKind::ObjectProperty,
    }
}

/// A large group without the members that no other axiom mentions, and their number. They add
/// nothing, since they may be empty.
fn abridged<'a>(axiom: &Axiom, others: impl Iterator<Item = &'a Axiom>) -> Option<(Axiom, usize)> {
    let Axiom::DisjointClasses(members) = axiom else {
        return None;
    };
    if members.len() <= SMALL_GROUP {
        return None;
    }
    let mut mentioned = FxHashSet::<TermId>::default();
    for other in others {
        visit_terms(other, &mut |_, term| {
            mentioned.insert(term);
        });
    }
    let matters = |it: &&ClassExpression| it.named().is_none_or(|it| mentioned.contains(&it));
    let kept = Vec::from_iter(members.iter().filter(matters).cloned());
    let left_out = members.len() - kept.len();
    (kept.len() > 1 && left_out > 0).then_some((Axiom::DisjointClasses(kept), left_out))
}
