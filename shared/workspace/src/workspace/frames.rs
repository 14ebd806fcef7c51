//! The axioms and annotations of an entity.

use ontomill_protocol::{FramesRequest, FramesResponse, Response};

use super::Workspace;
use crate::failure::Outcome;
use crate::view::frames::assist::assistance;

impl Workspace {
    pub(super) fn frames(&mut self, request: FramesRequest) -> Outcome<Response> {
        let languages = self.languages.clone();
        let (view, memo) = self.view();
        let kept = &mut memo.frames;
        Ok(Response::Frames(match request {
            FramesRequest::Frame(query) => {
                FramesResponse::Frame(Box::new(view.frame(query, kept)?))
            }
            FramesRequest::Wording { at, key } => {
                let glossary = kept.glossary(view.store, &languages);
                FramesResponse::Wording(view.wording(&at, &key, glossary)?)
            }
            FramesRequest::Assist { at, text, cursor } => {
                let glossary = kept.glossary(view.store, &languages);
                FramesResponse::Assistance(view.assist(&at, text, cursor, glossary)?)
            }
            FramesRequest::AssistClass { text, cursor } => {
                let glossary = kept.glossary(view.store, &languages);
                FramesResponse::Assistance(assistance(text, cursor, glossary, |parser| {
                    parser.class_expression()
                }))
            }
            FramesRequest::Entities(query) => {
                FramesResponse::Entities(view.entity_rows(query, kept))
            }
            FramesRequest::AnnotationProperties => {
                FramesResponse::AnnotationProperties(view.annotation_properties())
            }
            FramesRequest::Languages => FramesResponse::Languages(view.label_languages()),
        }))
    }
}
