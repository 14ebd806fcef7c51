//! A statement in words, with a link for each entity in it.

use ontomill_axioms::Reader;
use ontomill_axioms::manchester::{Renderer, Role, Text};
use ontomill_protocol::{CheckKind, Named, PhrasePart};
use ontomill_store::vocab::{embryo, owl};
use ontomill_store::{Check, TermId, Triple};

use super::Use;
use crate::edit::refactor::{Way, kind_of};
use crate::values::cut;
use crate::view::View;

/// A group of disjoint classes may have thousands of members, and a comment many pages.
const MOST_PARTS: usize = 120;
const MOST_CHARACTERS: usize = 200;

impl View<'_> {
    pub(super) fn usage_phrase(self, Use { root, mention }: Use) -> Vec<PhrasePart> {
        let is_root = |it: &&Check| (it.class, it.node) == (root.subject, root.object);
        let mut phrase = if mention.way == Way::Citation {
            let keyword = match root.predicate {
                embryo::CLASSIFICATION_HAS_ITEMS => " is classified by the name ",
                _ => " cites the name ",
            };
            let mut phrase = self.term_phrase(self.topic(root));
            phrase.push(PhrasePart::Keyword(keyword.to_owned()));
            phrase.extend(self.term_phrase(mention.triple.object));
            phrase
        } else if let Some(check) = self.index.checks.iter().find(is_root) {
            let keyword = match check.kind {
                CheckKind::Rule => " Rule: ",
                CheckKind::Constraint => " Constraint: ",
            };
            let mut phrase = self.term_phrase(check.class);
            phrase.extend([
                PhrasePart::Keyword(keyword.to_owned()),
                plain(&self.check_title(check)),
            ]);
            phrase
        } else {
            self.statement_phrase(root)
        };
        if phrase.len() > MOST_PARTS {
            phrase.truncate(MOST_PARTS);
            phrase.push(plain(" …"));
        }
        phrase
    }

    fn statement_phrase(self, root: Triple) -> Vec<PhrasePart> {
        let graph = self.store.asserted();
        let mut axioms = Reader::new(graph).containing(root);
        axioms.sort_by_key(|it| it.main != root);
        let renderer = Renderer::new(&self.store.terms, &self.words.labels);
        let axiom = axioms
            .first()
            .map(|it| self.linked(&renderer.axiom(&it.annotated.axiom)));
        let mut phrase = match axiom {
            Some(axiom) if graph.object(root.subject, owl::ANNOTATED_SOURCE).is_none() => {
                return axiom;
            }
            Some(axiom) => [axiom, vec![PhrasePart::Keyword(" Annotations:".to_owned())]].concat(),
            None => self.term_phrase(root.subject),
        };
        for term in [root.predicate, root.object] {
            phrase.push(plain(" "));
            phrase.extend(self.term_phrase(term));
        }
        phrase
    }

    fn term_phrase(self, term: TermId) -> Vec<PhrasePart> {
        match self.store.terms.is_blank(term) {
            true => vec![plain(&self.words.label(term))],
            false => self.linked(&Renderer::new(&self.store.terms, &self.words.labels).term(term)),
        }
    }

    fn linked(self, text: &Text) -> Vec<PhrasePart> {
        let terms = &self.store.terms;
        let part = |(text, role): (&str, Role)| match role {
            Role::Entity(term) if terms.is_iri(term) && !terms.is_reserved(term) => {
                let named = Named {
                    id: terms.key(term),
                    label: text.to_owned(),
                };
                PhrasePart::Entity(named, kind_of(self.store, term))
            }
            Role::Keyword => PhrasePart::Keyword(text.to_owned()),
            _ => plain(text),
        };
        text.pieces().take(MOST_PARTS + 1).map(part).collect()
    }
}

fn plain(text: &str) -> PhrasePart {
    PhrasePart::Plain(cut(text, MOST_CHARACTERS))
}
