//! The axioms and annotations of an entity.

mod annotation_form;
mod entities;
mod entity_list;
mod expression;
mod language;
mod new_entity;
mod rows;
mod sheets;
mod slots;

use leptos::prelude::*;
use ontomill_protocol::{
    Frame, FrameQuery, FramesRequest, FramesResponse, Request, Response, Topic,
};

pub use self::{
    entities::{Datatypes, Individuals, Properties},
    expression::ExpressionField,
    language::LanguageChoice,
    new_entity::NewEntity,
    rows::piece,
    sheets::{GeneralAxioms, Ontology},
    slots::FrameSections,
};
use super::Target;
use crate::session::{Live, live};

/// How many rows of a slot are shown at first, and added at each request for more.
const ROWS: usize = 100;

/// The frame of whatever is selected.
#[derive(Clone, Copy)]
pub struct LiveFrame {
    frame: Live<Frame>,
    limit: RwSignal<usize>,
}

impl LiveFrame {
    pub fn new(topic: impl Fn() -> Option<Topic> + Send + Sync + 'static) -> Self {
        Self::narrowed(topic, Memo::new(|_| String::new()))
    }

    fn narrowed(
        topic: impl Fn() -> Option<Topic> + Send + Sync + 'static,
        text: Memo<String>,
    ) -> Self {
        let (target, topic) = (Target::get(), Memo::new(move |_| topic()));
        let limit = RwSignal::new(ROWS);
        Effect::watch(
            move || topic.track(),
            move |(), _, _| limit.set(ROWS),
            false,
        );
        let request = move || {
            Some(Request::Frames(FramesRequest::Frame(FrameQuery {
                document: target.id.get(),
                topic: topic.get()?,
                text: text.get(),
                limit: limit.get(),
            })))
        };
        let frame = live!(request, Response::Frames(FramesResponse::Frame(frame)) => *frame);
        Self { frame, limit }
    }
}
