//! The things of OPML, and what the engines found about them.

mod conformance;
mod diagram;
mod facts;
mod judging;

use ontomill_protocol::{ElementRow, Severity, ThingDetail, ThingKind, ThingList, ThingRow};
use ontomill_store::TermId;

pub(super) use self::judging::Kept;
use super::View;
use crate::designs::Opml;
use crate::documents;
use crate::failure::Outcome;

/// How far the ends that are offered for a connector reach into elements, and how many there are.
const MAX_STEPS: usize = 4;
const MAX_PATHS: usize = 500;

impl<'a> View<'a> {
    pub fn opml(self) -> Opml<'a> {
        Opml {
            store: self.store,
            words: self.words,
        }
    }

    pub fn thing_list(self) -> ThingList {
        let (opml, store) = (self.opml(), self.store);
        let files = opml.files(self.imports).0.into_iter();
        let files = files.filter(|id| !documents::is_locked(store, *id));
        let quantity = |it| (self.words.label(it), opml.units(it).1.symbol);
        ThingList {
            things: Vec::from_iter(opml.things().into_iter().map(|it| self.thing_row(it))),
            files: Vec::from_iter(files.map(|id| (id, documents::name(store, id).to_owned()))),
            quantities: (opml.quantities().into_iter())
                .filter(|it| opml.is_used(*it))
                .map(quantity)
                .collect(),
        }
    }

    fn thing_row(self, (thing, kind): (TermId, ThingKind)) -> ThingRow {
        let findings = self.pipeline.findings().on(thing);
        ThingRow {
            thing: self.words.named(thing),
            kind,
            file: self.file_of_thing(thing).unwrap_or_default(),
            errors: findings.filter(|it| it.severity == Severity::Error).count(),
        }
    }

    fn file_of_thing(self, thing: TermId) -> Option<String> {
        Some(documents::name(self.store, self.opml().home(thing)?).to_owned())
    }

    pub fn thing(self, id: &str) -> Outcome<ThingDetail> {
        let opml = self.opml();
        let (thing, kind) = opml.find(id)?;
        let elements = opml.elements(thing).into_iter().map(|it| ElementRow {
            element: self.words.named(it.role),
            kind: it.kind,
            of_type: it.of_type.map(|class| self.words.named(class)),
            is_inherited: it.owner != thing,
        });
        let (paths, diagram) = match kind.is_real() {
            true => Default::default(),
            false => (self.connectable(thing), diagram::draw(opml, thing)),
        };
        Ok(ThingDetail {
            row: self.thing_row((thing, kind)),
            facts: facts::about(opml, thing, kind),
            elements: elements.collect(),
            paths,
            diagram,
            problems: self.problems_on(thing),
        })
    }

    /// The shortest first.
    fn connectable(self, whole: TermId) -> Vec<(Vec<String>, String)> {
        let opml = self.opml();
        let (mut found, mut next) = (vec![(Vec::new(), Some(whole))], 0);
        while let Some((steps, class)) = found.get(next).cloned() {
            next += 1;
            let has_room = steps.is_empty() || steps.len() < MAX_STEPS && found.len() < MAX_PATHS;
            for element in class
                .filter(|_| has_room)
                .into_iter()
                .flat_map(|it| opml.elements(it))
            {
                found.push(([&steps[..], &[element.role]].concat(), element.of_type));
            }
        }
        let worded = found.iter().skip(1).map(|(steps, _)| {
            let ids = steps.iter().map(|it| self.store.terms.key(*it));
            (ids.collect(), opml.path_text(steps))
        });
        worded.collect()
    }
}
