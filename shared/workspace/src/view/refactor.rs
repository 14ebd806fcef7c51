//! Usage, and what a refactoring would do to it.

mod phrase;

use std::collections::{BTreeMap, BTreeSet};

use ontomill_library::is_deprecated;
use ontomill_protocol::{
    EntityStanding, Fate, Page, RefactorEdit, RefactorPreview, Refactoring, UsageRow, Window,
};
use ontomill_store::vocab::{embryo, owl, rdf};
use ontomill_store::{DocumentId, Step, TermId, Triple};
use rustc_hash::FxHashSet;

use super::View;
use crate::documents;
use crate::edit::Draft;
use crate::edit::refactor::{
    Mention, Reach, TermSet, Way, going_with, is_reification, mentions, moves_up, named_parents,
    parent_link, roots,
};
use crate::failure::{Outcome, not_there, refusal};
use crate::values::{page, sort_key};

/// More uses than this are ordered by IRI, since finding all their labels would be felt.
const MOST_SORTED_BY_LABEL: usize = 5_000;

/// A statement that names an entity.
#[derive(Clone, Copy)]
struct Use {
    /// The triple that heads it.
    root: Triple,
    mention: Mention,
}

impl View<'_> {
    pub fn entity_standing(self, target: Option<DocumentId>, id: &str) -> Outcome<EntityStanding> {
        let (store, words, entity) = (self.store, self.words, self.used_entity(id)?);
        let named = words.named(entity);
        let objection = match target {
            Some(target) => {
                Reach::new(store, self.imports, target).objection(store, entity, &named.label)
            }
            None => Some(refusal(
                "No open document can be edited.",
                "Make a new library.",
            )),
        };
        let definition = words.labels.definition_triple(entity);
        let mut children = store
            .asserted()
            .subjects(parent_link(store, entity), entity);
        Ok(EntityStanding {
            entity: named,
            locked: objection
                .map(|it| format!("{} {}", it.message, it.next_step.unwrap_or_default())),
            definition: definition
                .map(|it| words.label(it.object))
                .unwrap_or_default(),
            deprecated: is_deprecated(store, entity),
            parents: words.all_named(
                named_parents(store, entity)
                    .into_iter()
                    .filter(|it| *it != owl::THING),
            ),
            has_children: children.any(|it| store.terms.is_iri(it) && it != entity),
        })
    }

    pub fn entity_usage(
        self,
        target: Option<DocumentId>,
        id: &str,
        window: Window,
    ) -> Outcome<Page<UsageRow>> {
        let entity = self.used_entity(id)?;
        let reach = target.map(|target| Reach::new(self.store, self.imports, target));
        let mut uses = self.uses_of(&TermSet::from_iter([entity]));
        uses.retain(|it| self.topic(it.root) != entity);
        // Members come last: there may be thousands, and the axioms are what is looked for.
        self.order_uses(&mut uses, window, |it| {
            let is_member = it.root.predicate == rdf::TYPE && it.root.object == entity;
            (
                is_member || it.mention.way == Way::Citation,
                it.root.predicate == entity,
            )
        });
        Ok(page(&uses, window, None, |it| {
            self.usage_row(*it, reach.as_ref())
        }))
    }

    pub fn refactor_preview(
        self,
        edit: &RefactorEdit,
        draft: Draft,
        window: Window,
    ) -> Outcome<RefactorPreview> {
        let RefactorEdit::Change {
            document,
            entity,
            how,
        } = edit
        else {
            return Err(refusal(
                "A list has no such preview.",
                "Ask for its outline.",
            ));
        };
        let (entity, reach) = (
            self.used_entity(entity)?,
            Reach::new(self.store, self.imports, *document),
        );
        let (mut retracted, mut asserted, mut files) =
            (FxHashSet::default(), FxHashSet::default(), BTreeSet::new());
        for step in draft.change.steps {
            let (id, triples, all) = match step {
                Step::Retract(id, triples) => (id, triples, &mut retracted),
                Step::Assert(id, triples) => (id, triples, &mut asserted),
                _ => continue,
            };
            files.extend((!triples.is_empty()).then(|| documents::name(self.store, id).to_owned()));
            all.extend(triples);
        }
        let with_descendants = *how
            == Refactoring::Delete {
                with_descendants: true,
            };
        let going = going_with(self.store, &reach, entity, with_descendants);
        let successor = match how {
            Refactoring::MergeInto(id) => self.store.terms.find_key(id),
            _ => None,
        };
        let swap = |term| successor.filter(|_| term == entity).unwrap_or(term);
        let restated: FxHashSet<_> = asserted
            .iter()
            .map(|it: &Triple| (it.subject, it.object))
            .collect();
        let is_reduced_to_successor = |root: Triple| {
            self.store.terms.is_blank(root.object)
                && successor
                    .is_some_and(|it| it != root.subject && restated.contains(&(root.subject, it)))
        };
        let fate = |it: &Use| {
            let (root, mention) = (it.root, it.mention.triple);
            let is_dropped = match how {
                Refactoring::Delete { .. } => true,
                Refactoring::MergeInto(_) => {
                    it.mention.way == Way::Term
                        && self.store.terms.datatype(mention.object) != Some(entity)
                        && !restated.contains(&(swap(mention.subject), swap(mention.object)))
                }
                _ => false,
            };
            if !retracted.contains(&mention) {
                Fate::Kept
            } else if !is_dropped {
                Fate::Rewritten
            } else if !retracted.contains(&root) || is_reduced_to_successor(root) {
                Fate::Shortened
            } else if moves_up(self.store, root, &going)
                .into_iter()
                .flatten()
                .any(|it| restated.contains(&(root.subject, it)))
            {
                Fate::MovedUp
            } else {
                Fate::Removed
            }
        };
        let mut uses = self.uses_of(&going);
        if matches!(how, Refactoring::Deprecate { .. }) {
            uses.retain(|it| self.topic(it.root) != entity);
        }
        let mut totals = BTreeMap::new();
        uses.iter()
            .for_each(|it| *totals.entry(fate(it)).or_default() += 1);
        self.order_uses(&mut uses, window, |it| {
            (fate(it), going.contains(&it.root.subject))
        });
        Ok(RefactorPreview {
            rows: page(&uses, window, None, |it| {
                (fate(it), self.usage_row(*it, Some(&reach)))
            }),
            totals: totals.into_iter().collect(),
            files: files.into_iter().collect(),
            notes: draft.notes,
        })
    }

    /// A datatype may occur in no triple, but only in values.
    fn used_entity(self, id: &str) -> Outcome<TermId> {
        self.store.terms.find_key(id).ok_or_else(|| not_there(id))
    }

    fn uses_of(self, entities: &TermSet) -> Vec<Use> {
        let graph = self.store.asserted();
        let (mut uses, mut seen, mut listed) =
            (Vec::new(), TermSet::default(), FxHashSet::default());
        for mention in mentions(self.store, self.pipeline.libraries(), entities) {
            let mut heads = match mention.way {
                Way::Citation => graph
                    .subjects(
                        embryo::CLASSIFICATION_HAS_CLASSIFIER,
                        mention.triple.subject,
                    )
                    .flat_map(|it| {
                        graph.matching(Some(it), Some(embryo::CLASSIFICATION_HAS_ITEMS), None)
                    })
                    .collect(),
                _ => roots(self.store, mention.triple, &mut seen),
            };
            if heads.is_empty() && mention.way == Way::Citation {
                heads.push(mention.triple);
            }
            heads.retain(|root| !is_reification(root.predicate) && listed.insert(*root));
            uses.extend(heads.into_iter().map(|root| Use { root, mention }));
        }
        uses
    }

    /// What a statement is about. For an annotation on an axiom, that is the axiom's subject.
    fn topic(self, root: Triple) -> TermId {
        match root.predicate {
            embryo::CLASSIFICATION_HAS_ITEMS => root.object,
            _ if self.store.terms.is_iri(root.subject) => root.subject,
            _ => self
                .store
                .asserted()
                .object(root.subject, owl::ANNOTATED_SOURCE)
                .unwrap_or(root.subject),
        }
    }

    /// Sorts as far as the end of the window.
    fn order_uses<Rank: Ord>(self, uses: &mut [Use], window: Window, rank: impl Fn(&Use) -> Rank) {
        let terms = &self.store.terms;
        let spelling = |it: &Use| {
            let Triple {
                subject,
                predicate,
                object,
            } = it.root;
            (
                [subject, predicate, object].map(|term| terms.text(term)),
                terms.language(object),
            )
        };
        if uses.len() <= MOST_SORTED_BY_LABEL {
            let label = |it: &Use| sort_key(&self.words.label(self.topic(it.root)));
            return uses.sort_by_cached_key(|it| (rank(it), label(it), spelling(it)));
        }
        let end = window
            .offset
            .saturating_add(window.limit)
            .min(uses.len() - 1);
        let key = |it: &Use| (rank(it), spelling(it));
        // The subjects mostly decide, and are much quicker to compare.
        let start = |it: &Use| (rank(it), terms.text(it.root.subject));
        let order = |one: &Use, other: &Use| {
            (start(one).cmp(&start(other))).then_with(|| key(one).cmp(&key(other)))
        };
        let (first, ..) = uses.select_nth_unstable_by(end, order);
        first.sort_by_cached_key(key);
    }

    fn usage_row(self, used: Use, reach: Option<&Reach>) -> UsageRow {
        let holders = self.store.documents_of(used.mention.triple);
        let is_locked = |id: &DocumentId| match reach {
            Some(reach) => !reach.covers(*id),
            None => documents::is_locked(self.store, *id),
        };
        UsageRow {
            phrase: self.usage_phrase(used),
            files: holders
                .iter()
                .map(|id| documents::name(self.store, *id).to_owned())
                .collect(),
            locked: holders.iter().all(is_locked),
        }
    }
}
