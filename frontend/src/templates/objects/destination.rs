//! The file that new objects are written to.

use leptos::prelude::*;
use ontomill_protocol::{
    Destination, DocumentId, DocumentRow, Edit, Failure, ObjectForm, ObjectsEdit, ObjectsRequest,
    ObjectsResponse, Request, Response,
};

use super::TemplateId;
use crate::{
    files::{DownloadButton, document_key, live_files},
    session::Session,
    widgets::{Choice, keyed},
};

#[derive(Clone, Copy)]
pub(super) struct Target {
    template: TemplateId,
    documents: Memo<Vec<(DocumentId, String)>>,
    /// The key of a document, or an empty one for a new file.
    chosen: RwSignal<Option<String>>,
    document: Memo<Option<DocumentId>>,
}

impl Target {
    pub fn new(template: TemplateId, form: ReadSignal<Option<ObjectForm>>) -> Self {
        let documents = Memo::new(move |_| {
            Vec::from_iter(form.read().iter().flat_map(|it| it.targets.clone()))
        });
        let chosen = RwSignal::new(None::<String>);
        let document = Memo::new(move |_| {
            let (chosen, documents) = (chosen.get(), documents.read());
            let own = documents
                .iter()
                .find(|it| Some(document_key(it.0)) == chosen);
            let wants_new = chosen.is_some_and(|it| it.is_empty());
            own.or(documents.first())
                .filter(|_| !wants_new)
                .map(|it| it.0)
        });
        Self {
            template,
            documents,
            chosen,
            document,
        }
    }

    pub fn destination(self) -> Destination {
        self.document
            .get()
            .map_or(Destination::NewFile, Destination::Document)
    }

    /// Makes the edit. If that starts a file, the next objects go there too.
    pub async fn write(
        self,
        session: Session,
        edit: ObjectsEdit,
    ) -> Result<Option<String>, Failure> {
        let is_new = self.document.try_get_untracked() == Some(None);
        let known = self.documents.try_get_untracked().unwrap_or_default();
        let created = session.edit(Edit::Objects(edit)).await?;
        if let Some(template) = self.template.try_get_value().filter(|_| is_new)
            && let Ok(Response::Objects(ObjectsResponse::Form(form))) = session
                .ask(Request::Objects(ObjectsRequest::Form { template }))
                .await
        {
            let started = form.targets.into_iter().find(|it| !known.contains(it));
            self.chosen.try_set(started.map(|it| document_key(it.0)));
        }
        Ok(created)
    }

    pub fn choice(self) -> AnyView {
        let options = Signal::derive(move || {
            let documents = self.documents.get().into_iter();
            let documents = documents.map(|(id, name)| (document_key(id), name));
            Vec::from_iter(documents.chain([(String::new(), "A new Part 21 file".to_owned())]))
        });
        let value =
            Signal::derive(move || self.document.get().map(document_key).unwrap_or_default());
        view! { <Choice label="Write to" options value on_choose=move |key| self.chosen.set(Some(key)) /> }
            .into_any()
    }

    pub fn download(self) -> AnyView {
        let files = live_files();
        let row = Memo::new(move |_| {
            let (files, id) = (files.read(), self.document.get()?);
            files.documents.iter().find(|it| it.id == id).cloned()
        });
        let section = move |document: Memo<DocumentRow>| {
            let summary = move || {
                format!(
                    "Download {} as Part 21 (STEP) or as RDF.",
                    document.read().name
                )
            };
            view! {
                <section aria-label="File">
                    <header><h3>"File"</h3><DownloadButton files document=Some(document) /></header>
                    <p class="hint">{summary}</p>
                </section>
            }
            .into_any()
        };
        keyed(move || Vec::from_iter(row.get()), |it| it.id, section).into_any()
    }
}
