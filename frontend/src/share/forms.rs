//! The forms that a review can travel in, each made by the worker when it is wanted.

use leptos::prelude::*;
use ontomill_protocol::{
    Export, IndividualQuery, LinkContent, PinnedFile, Request, Response, Severity, ShareRequest,
    ShareResponse, Window,
};

use super::{
    Source,
    hosted::size,
    link::{SAFE_LENGTH, Site},
};
use crate::{
    address::{Address, Tab},
    session::{Live, Session, live},
    words,
};

/// Up to this size all forms are made at once, so that their sizes can be compared.
const QUICK_UP_TO_TRIPLES: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Workspace,
    View,
    Library,
    Hosted,
    ReviewFile,
}

impl Form {
    pub const ALL: [Self; 5] = [
        Self::Workspace,
        Self::View,
        Self::Library,
        Self::Hosted,
        Self::ReviewFile,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Workspace => "Whole workspace",
            Self::View => "Current view",
            Self::Library => "Library alone",
            Self::Hosted => "Hosted file",
            Self::ReviewFile => "Review file",
        }
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct ReviewFile {
    pub name: String,
    pub media_type: String,
    pub bytes: Vec<u8>,
    pub notes: Vec<String>,
}

/// What the user has chosen in the dialog.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    pub here: StoredValue<Address>,
    pub form: RwSignal<Form>,
    pub only_findings: RwSignal<bool>,
    pub host_library_alone: RwSignal<bool>,
}

impl Choices {
    pub fn query(self) -> IndividualQuery {
        let here = self.here.get_value();
        let mut query = here.filter.query(here.individual, Window::default());
        let least = self.only_findings.get().then_some(Severity::Info);
        query.severity = query.severity.or(least);
        query
    }

    /// Where a link to documents opens. What was typed on other screens stays here.
    pub fn place(self, library_alone: bool) -> Address {
        let mut place = self.here.get_value();
        if library_alone {
            return Address::default();
        }
        if place.tab != Tab::Library {
            (place.class, place.find) = (None, String::new());
            place.axiom.clear();
        }
        if place.tab != Tab::Query {
            place.query.clear();
            place.expression.clear();
        }
        place
    }
}

#[derive(Clone, Copy)]
pub(super) struct Forms {
    pub site: Site,
    pub workspace: Live<String>,
    pub view: Live<String>,
    pub library: Live<String>,
    pub hosted: Live<PinnedFile>,
    pub review_file: Live<ReviewFile>,
}

impl Forms {
    pub fn new(choices: Choices) -> Self {
        let session = Session::get();
        let is_quick = session.part(|it| it.asserted_triples <= QUICK_UP_TO_TRIPLES);
        let is_settled = session.part(|status| status.working_on.is_none());
        // Once made, a form is kept, so that its size stays on show.
        let wanted = move |form: Form| {
            Memo::new(move |was: Option<&bool>| {
                let at_once = is_quick.get() && is_settled.get();
                was == Some(&true) || choices.form.get() == form || at_once
            })
        };
        let token = move |form: Form| {
            let wanted = wanted(form);
            let request = move || {
                let (content, place) = match form {
                    Form::View => (LinkContent::View(choices.query()), Address::default()),
                    Form::Library => (LinkContent::Library, choices.place(true)),
                    _ => (LinkContent::Workspace, choices.place(false)),
                };
                let place = place.fragment().split_off(1);
                let request = Request::Sharing(ShareRequest::Link { content, place });
                wanted.get().then_some(request)
            };
            live!(request, Response::Link { token } => token)
        };
        let [for_hosting, for_review] = [Form::Hosted, Form::ReviewFile].map(wanted);
        let hosted = move || {
            let request = ShareRequest::File {
                name: untrack(|| session.name()),
                library_alone: choices.host_library_alone.get(),
            };
            for_hosting.get().then_some(Request::Sharing(request))
        };
        let review_file = move || {
            let request = Request::Export(Export::ReviewFile(choices.query()));
            for_review.get().then_some(request)
        };
        Self {
            site: Site::new(),
            workspace: token(Form::Workspace),
            view: token(Form::View),
            library: token(Form::Library),
            hosted: live!(hosted, Response::Sharing(ShareResponse::File(file)) => file),
            review_file: live!(
                review_file,
                Response::File { name, media_type, bytes, notes } =>
                    ReviewFile { name, media_type, bytes, notes }
            ),
        }
    }

    /// `None` while the token is being made anew: the last one holds something else.
    pub fn link(self, token: Live<String>) -> Option<String> {
        let token = token.value.get().filter(|_| !token.pending.get())?;
        self.site.link(&Address {
            share: Some(Source::Token(token)),
            ..Address::default()
        })
    }

    /// The size in words, and the class that colours it.
    pub fn measure(self, form: Form) -> (String, &'static str) {
        let of_link = |token: Live<String>| {
            let length = self.link(token).map(|link| link.len());
            let tone = |length| {
                if length > SAFE_LENGTH {
                    "warning"
                } else {
                    "good"
                }
            };
            let known = length.map(|length| (words::count(length, "character"), tone(length)));
            known.unwrap_or_else(|| unmeasured(token))
        };
        match form {
            Form::Workspace => of_link(self.workspace),
            Form::View => of_link(self.view),
            Form::Library => of_link(self.library),
            Form::Hosted => of_file(self.hosted, |file| file.bytes.len()),
            Form::ReviewFile => of_file(self.review_file, |file| file.bytes.len()),
        }
    }
}

fn of_file<T: Send + Sync>(file: Live<T>, length: fn(&T) -> usize) -> (String, &'static str) {
    let length = file.value.read().as_ref().map(length);
    length.map_or_else(|| unmeasured(file), |length| (size(length), "quiet"))
}

fn unmeasured<T>(made: Live<T>) -> (String, &'static str) {
    let text = match (made.pending.get(), made.failure.read().is_some()) {
        (true, _) => "Measuring…",
        (_, true) => "Not possible",
        _ => "Choose it to see its size",
    };
    (text.to_owned(), "quiet")
}
