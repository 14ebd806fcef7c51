//! Which part of the workspace answers which request.

use ontomill_bom::cones;
use ontomill_protocol::{Halt, Request, Response};

use super::Workspace;
use crate::failure::Outcome;
use crate::history::Direction;
use crate::stored::{file, journal};
use crate::{bom_sources, proxy};

impl Workspace {
    pub(super) fn answer(&mut self, request: Request) -> Outcome<Response> {
        Ok(match request {
            Request::Restore { journal } => {
                let (store, history) = journal::replay(&journal)?;
                drop(journal);
                self.replace(store, history, None)
            }
            Request::Stop => {
                self.stop(Halt::Cancelled);
                Response::Done
            }
            Request::Resume => {
                self.go_on();
                Response::Done
            }
            Request::NoRoom { arrival, was_full } => {
                return Err(self.no_room(arrival.as_ref(), was_full));
            }
            Request::OpenLink { token } => self.open_link(&token)?,
            Request::SetLanguages(languages) => {
                if languages != self.languages {
                    self.languages = languages;
                    self.index.note_everything();
                    self.revision += 1;
                }
                Response::Done
            }
            Request::Edit(edit) => self.edit(edit)?,
            Request::Undo => self.step(Direction::Undo)?,
            Request::Redo => self.step(Direction::Redo)?,
            Request::Download(wanted) => self.download(&wanted)?,
            Request::Objects(request) => self.objects(request)?,
            Request::Bom(request) => self.bom(request)?,
            Request::BomPreview(source) => {
                let preview = bom_sources::preview(&self.store, &self.languages, &source)?;
                Response::BomPreview(Box::new(preview))
            }
            Request::BomDeliveries => Response::BomDeliveries(bom_sources::deliveries(&self.store)),
            Request::Cones(query) => {
                let (view, memo) = self.view();
                Response::Cones(cones::lay_out(view.bom_pair(memo), &query))
            }
            Request::Artifacts(request) => self.artifacts(request)?,
            Request::Designs(request) => self.designs(request)?,
            Request::Share => self.link()?,
            Request::Sharing(request) => self.sharing(request)?,
            Request::Review(request) => self.review(request)?,
            Request::Templates(request) => self.templates(request)?,
            Request::Frames(request) => self.frames(request)?,
            Request::Reasons(request) => self.reasons(request)?,
            Request::Reasoning(request) => self.reasoning(request)?,
            Request::Refactor(request) => self.refactor(request)?,
            Request::Querying(request) => self.querying(request)?,
            Request::Steward(request) => self.steward(request)?,
            Request::Swrl(request) => self.swrl(request)?,
            Request::Building(request) => self.building(request)?,
            Request::Sheets(request) => self.sheets(request)?,
            Request::Release(request) => self.release(request)?,
            Request::Export(wanted) => self.export(wanted)?,
            Request::History(window) => Response::History(self.history.rows(window)),
            Request::GoBack { changes } => self.go_back(changes)?,
            Request::WorkspaceFile { name, with_history } => self.as_file(&name, with_history)?,
            Request::ReadWorkspaceFile(given) => {
                Response::Stored(file::read(&given)?.map(file::Contents::into_stored))
            }
            Request::Copy => Response::Stored(Some(self.copy())),
            Request::ClassTree(query) => {
                let (view, memo) = self.view();
                Response::ClassTree(view.class_tree(query, memo))
            }
            Request::Individuals(query) => {
                let (view, memo) = self.view();
                Response::Individuals(view.individuals(query, memo))
            }
            Request::Structure => Response::Structure(self.view().0.structure()),
            Request::Assembly(query) => {
                let (view, memo) = self.view();
                Response::Assembly(view.assembly(query, memo))
            }
            Request::Unclassified(query) => {
                let (view, memo) = self.view();
                Response::Unclassified(view.unclassified(query, memo))
            }
            Request::NameMatches { rule, window } => {
                Response::NameMatches(self.view().0.name_matches(&rule, window)?)
            }
            Request::ClassUse { id } => Response::ClassUse(self.view().0.class_use(&id)?),
            Request::Problems(query) => {
                let (view, memo) = self.view();
                Response::Problems(view.problems(query, memo))
            }
            Request::Search { text, kinds, limit } => {
                let (view, memo) = self.view();
                Response::Matches(view.search(&text, &kinds, limit, memo))
            }
            Request::Class { id } => Response::Class(Box::new(self.view().0.class(&id)?)),
            Request::Individual { id } => {
                Response::Individual(Box::new(self.view().0.individual(&id)?))
            }
            Request::Neighbourhood { id, limit } => {
                Response::Neighbourhood(self.view().0.neighbourhood(&id, limit)?)
            }
            Request::Checks => self.view().0.checks(),
            Request::Checking(request) => {
                let (view, memo) = self.view();
                Response::Checking(view.checking(request, memo)?)
            }
            Request::Explain(statement) => {
                Response::Explanation(self.view().0.explain_with_claim(statement)?)
            }
            Request::Files => {
                let (view, memo) = self.view();
                Response::Files(view.files(memo))
            }
            Request::ProxyCandidates { schema } => {
                Response::ProxyCandidates(proxy::candidates(&self.store, &self.languages, schema)?)
            }
        })
    }
}
