//! The requests about OPML, and its three levels as files.

use ontomill_protocol::{DesignsRequest, DesignsResponse, ModelLevel, Response};
use ontomill_store::{Document, Role};

use super::Workspace;
use crate::designs::{ONTOLOGY, Opml};
use crate::failure::{Outcome, refusal};
use crate::values::Words;
use crate::{documents, download};

impl Workspace {
    pub(super) fn designs(&mut self, request: DesignsRequest) -> Outcome<Response> {
        let judges = matches!(
            request,
            DesignsRequest::Combine { .. } | DesignsRequest::Table(_)
        );
        // A verdict builds on all inferences and findings.
        if judges && self.pipeline.working_on().is_some() {
            self.advance();
            return Ok(Response::Unfinished);
        }
        let (view, memo) = self.view();
        let answer = match request {
            DesignsRequest::List => Some(DesignsResponse::List(view.thing_list())),
            DesignsRequest::Thing { id } => {
                Some(DesignsResponse::Thing(Box::new(view.thing(&id)?)))
            }
            DesignsRequest::Combine { models, effort } => view
                .combine(&models, effort, memo)?
                .map(DesignsResponse::Combined),
            DesignsRequest::Table(query) => view.verdicts(query, memo)?.map(DesignsResponse::Table),
            DesignsRequest::Save(level) => return self.save_level(level),
        };
        Ok(answer.map_or(Response::Unfinished, Response::Designs))
    }

    fn opml(&self) -> Opml<'_> {
        Opml {
            store: &self.store,
            words: Words::new(&self.store, &self.languages),
        }
    }

    pub(super) fn report_mixed_levels(&mut self) {
        let findings = self.opml().mixed_levels();
        self.pipeline.report_levels(findings);
    }

    /// The files of one level keep their headers, so that imports of any of them still resolve.
    fn save_level(&self, level: ModelLevel) -> Outcome<Response> {
        let (opml, store) = (self.opml(), &self.store);
        let (models, real) = opml.files(&self.imports);
        let language = self.imports.resolve(store, ONTOLOGY).document();
        let (name, what, mut ids) = match level {
            ModelLevel::Language => (
                "m2-language.ttl",
                "product models",
                Vec::from_iter(language),
            ),
            ModelLevel::Models => ("m1-models.ttl", "product models", models),
            ModelLevel::RealThings => ("m0-real-things.ttl", "real things", real),
        };
        ids.retain(|id| store.document(*id).is_some());
        if let Some(mixed) = opml
            .mixed_levels()
            .first()
            .filter(|_| level != ModelLevel::Language)
        {
            return Err(refusal(
                opml.words.sentence(&mixed.message),
                "Then save the levels again.",
            ));
        }
        if ids.is_empty() {
            return Err(refusal(
                format!("There are no {what} to save."),
                "Make one first.",
            ));
        }
        let mut document = Document {
            role: Role::Schema,
            ..Document::default()
        };
        let mut triples = Vec::new();
        for id in ids {
            for (prefix, namespace) in documents::get(store, id)?.prefixes.clone() {
                document.prefixes.entry(prefix).or_insert(namespace);
            }
            triples.extend(store.triples_of(id));
        }
        triples.sort_unstable();
        triples.dedup();
        let (_, written) = download::write(store, &document, &triples, "ttl")?;
        Ok(Response::File {
            name: name.to_owned(),
            media_type: "text/turtle".to_owned(),
            bytes: written.bytes,
            notes: Vec::new(),
        })
    }
}
