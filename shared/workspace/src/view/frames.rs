//! The axioms and annotations of an entity.

pub(crate) mod assist;
mod entities;
pub(crate) mod grammar;
pub(crate) mod header;
mod inferred;
pub(super) mod rows;
pub(crate) mod subject;

use ontomill_axioms::Reader;
use ontomill_library::is_deprecated;
use ontomill_owl::Glossary;
use ontomill_protocol::{
    EntityQuery, Frame, FrameQuery, FrameRow, FrameSlot, Named, RowOrigin, Slot, Topic,
};
use ontomill_store::{DocumentId, Store, TermId};

use self::subject::Subject;
use super::filter::Needle;
use super::{Last, View};
use crate::documents;
use crate::failure::Outcome;

/// What is worked out once in a revision.
#[derive(Default)]
pub(crate) struct Kept {
    frame: Last<(Option<DocumentId>, Topic), Outcome<Frame>>,
    entities: Last<EntityQuery, Vec<entities::Row>>,
    glossary: Option<Glossary>,
}

impl Kept {
    pub fn glossary(&mut self, store: &Store, languages: &[String]) -> &Glossary {
        self.glossary
            .get_or_insert_with(|| Glossary::new(store, languages))
    }
}

impl View<'_> {
    pub fn frame(self, query: FrameQuery, kept: &mut Kept) -> Outcome<Frame> {
        let key = (query.document, query.topic);
        let whole = kept
            .frame
            .get(key, |(target, topic)| self.whole_frame(*target, topic));
        let mut frame = whole.clone()?;
        let needle = Needle::new(&query.text);
        for slot in &mut frame.slots {
            slot.rows
                .retain(|row| needle.is_empty() || needle.is_in(&row.text().to_lowercase()));
            slot.total = slot.rows.len();
            slot.rows.truncate(query.limit);
        }
        Ok(frame)
    }

    fn whole_frame(self, target: Option<DocumentId>, topic: &Topic) -> Outcome<Frame> {
        let store = self.store;
        let subject = Subject::find(store, target, topic)?;
        let mut rows = self.stated_rows(subject, target);
        let mut frame = Frame {
            topic: topic.clone(),
            subject: Named::default(),
            kind: None,
            place: None,
            locked: false,
            deprecated: false,
            problems: Vec::new(),
            slots: Vec::new(),
        };
        match subject {
            Subject::Entity(term, kind) => {
                rows.extend(self.inferred_rows(term, kind));
                frame.subject = self.words.named(term);
                frame.kind = Some(kind);
                frame.place = documents::place(store, term);
                frame.locked = self.is_locked_entity(term);
                frame.deprecated = is_deprecated(self.store, term);
                frame.problems = self.problems_on(term);
            }
            Subject::Ontology(document, _) => {
                rows.extend(self.header_rows(document));
                frame.subject.label = documents::name(store, document).to_owned();
            }
            Subject::GeneralAxioms => {}
        }
        for &slot in subject.slots() {
            let mut rows = Vec::from_iter(rows.extract_if(.., |it| it.0 == slot).map(|it| it.1));
            rows::arrange(slot, frame.kind, &mut rows);
            let is_full = matches!(slot, Slot::OntologyIri | Slot::VersionIri) && !rows.is_empty();
            frame.slots.push(FrameSlot {
                slot,
                total: rows.len(),
                takes_more: target.is_some() && !is_full && subject.takes(store, slot),
                rows,
            });
        }
        Ok(frame)
    }

    /// The target is read by itself, as an edit reads it, so that both find the same rows.
    fn stated_rows(self, subject: Subject, target: Option<DocumentId>) -> Vec<(Slot, FrameRow)> {
        let store = self.store;
        let own = target.map(|id| subject.entries(store.asserted_in(id)));
        let own = own.into_iter().flatten().map(|it| (it, RowOrigin::Own));
        let others = match subject {
            Subject::Ontology(..) => Vec::new(),
            _ => subject.entries(store.asserted()),
        };
        let others = others.into_iter().filter_map(|mut entry| {
            let holders = store.documents_of(entry.stated.main);
            let holder = holders.first()?;
            entry.key.insert_str(0, "other ");
            let origin = RowOrigin::Elsewhere(documents::name(store, *holder).to_owned());
            (!target.is_some_and(|id| holders.contains(&id))).then_some((entry, origin))
        });
        let rows = own.chain(others);
        rows.map(|(entry, origin)| (entry.slot, self.entry_row(subject, entry, origin)))
            .collect()
    }

    fn frame_reader(&self) -> Reader<'_> {
        Reader::new(self.store.asserted())
    }

    fn is_locked_entity(self, term: TermId) -> bool {
        let definer = documents::definer(self.store, term);
        self.store.terms.is_reserved(term)
            || definer.is_some_and(|id| documents::is_locked(self.store, id))
    }
}
