//! What the page shows, kept in the fragment so that Back and reload work under any subpath.

mod screens;

use std::time::Duration;

use leptos::{ev, prelude::*};
use ontomill_protocol::{DocumentId, EntityKind, IndividualQuery, Severity, Window};
use wasm_bindgen::JsValue;

pub use self::screens::{Model, Section, Tab, TemplateView};
use crate::share::Source;

/// Browsers refuse to rewrite the address as often as a held key repeats.
const REWRITE_DELAY: Duration = Duration::from_millis(150);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Address {
    pub tab: Tab,
    pub individual: Option<String>,
    pub filter: Filter,
    /// `None` leaves it to the data.
    pub layout: Option<Layout>,
    /// Which findings the problem list shows, such as `accepted` or `new`; empty for all.
    pub findings: String,
    pub section: Section,
    /// The document that the user chose for edits to go to.
    pub document: Option<DocumentId>,
    /// The class, or other entity, that the library shows.
    pub class: Option<String>,
    /// The end of the key of the row that stands out in its frame.
    pub axiom: String,
    /// The text that narrows the library's tree.
    pub find: String,
    /// The key of the check that the Rules screen shows.
    pub check: Option<String>,
    pub template: Option<String>,
    pub template_view: TemplateView,
    /// The root instance of the business object that is shown.
    pub object: Option<String>,
    /// Whether that object's form is open.
    pub changes_object: bool,
    /// The text that narrows a template's objects.
    pub object_text: String,
    /// The DEX that is shown in place of a template; empty for a new one.
    pub dex: Option<String>,
    pub model: Model,
    /// Which of the model's views is shown; empty for its first.
    pub aspect: String,
    /// The item, artifact or model that is selected there.
    pub subject: Option<String>,
    /// The query that was last run.
    pub query: String,
    /// Whether that query leaves out what is inferred.
    pub stated_only: bool,
    /// The class expression that was last asked about.
    pub expression: String,
    /// Whether its answers leave out the classes that lie beyond others.
    pub only_direct: bool,
    pub notation: Notation,
    /// What a link shows, read-only, in place of the user's own workspace.
    pub share: Option<Source>,
}

/// What the Query screen shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    #[default]
    Sparql,
    Manchester,
    Turtle,
}

/// How the Review screen arranges the individuals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    List,
    Assembly,
}

impl Layout {
    pub const ALL: [Self; 2] = [Self::List, Self::Assembly];

    pub fn title(self) -> &'static str {
        match self {
            Self::List => "List",
            Self::Assembly => "Assembly",
        }
    }
}

/// What narrows the individuals and the problems.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Filter {
    pub class: Option<String>,
    pub severity: Option<Severity>,
    pub text: String,
    pub with_records: bool,
}

impl Filter {
    pub fn narrows(&self) -> bool {
        self.class.is_some() || self.severity.is_some() || !self.text.is_empty()
    }

    pub fn query(self, locate: Option<String>, window: Window) -> IndividualQuery {
        IndividualQuery {
            class: self.class,
            severity: self.severity,
            text: self.text,
            with_records: self.with_records,
            locate,
            window,
        }
    }
}

pub fn severity_key(severity: Option<Severity>) -> &'static str {
    match severity {
        None => "",
        Some(Severity::Info) => "info",
        Some(Severity::Warning) => "warning",
        Some(Severity::Error) => "error",
    }
}

pub fn severity_of_key(key: &str) -> Option<Severity> {
    let all = [Severity::Info, Severity::Warning, Severity::Error];
    all.into_iter()
        .find(|&severity| severity_key(Some(severity)) == key)
}

/// Whether the page shows what someone else sent, which must leave no trace in this browser.
pub fn shows_shared() -> bool {
    in_address_bar().share.is_some()
}

fn in_address_bar() -> Address {
    Address::parse(&location().hash().unwrap_or_default())
}

impl Address {
    pub fn parse(fragment: &str) -> Self {
        let mut address = Self::default();
        let (mut share, mut sha256) = (None, None);
        for (key, value) in form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()) {
            let value = value.into_owned();
            let id = |value: String| Some(value).filter(|value| !value.is_empty());
            match &*key {
                "tab" => {
                    let named = |tab: &Tab| tab.title().eq_ignore_ascii_case(&value);
                    address.tab = Tab::ALL.into_iter().find(named).unwrap_or_default();
                }
                "individual" => address.individual = id(value),
                "in" => address.filter.class = id(value),
                "severity" => address.filter.severity = severity_of_key(&value),
                "text" => address.filter.text = value,
                "records" => address.filter.with_records = true,
                "view" => {
                    let named = |layout: &Layout| layout.title().eq_ignore_ascii_case(&value);
                    address.layout = Layout::ALL.into_iter().find(named);
                }
                "findings" => address.findings = value,
                "section" => {
                    let named = |section: &Section| section.key() == value;
                    address.section = Section::ALL.into_iter().find(named).unwrap_or_default();
                }
                "document" => address.document = value.parse().ok().map(DocumentId),
                "class" => address.class = id(value),
                "check" => address.check = id(value),
                "template" => address.template = id(value),
                "show" => {
                    let named = TemplateView::ALL.into_iter().find(|it| it.key() == value);
                    address.template_view = named.unwrap_or_default();
                }
                "object" => address.object = id(value),
                "change" => address.changes_object = true,
                "having" => address.object_text = value,
                "dex" => address.dex = id(value),
                "new-dex" => address.dex = Some(String::new()),
                "model" => {
                    let named = Model::ALL.into_iter().find(|it| it.key() == value);
                    address.model = named.unwrap_or_default();
                }
                "aspect" => address.aspect = value,
                "subject" => address.subject = id(value),
                "find" => address.find = value,
                "query" => address.query = value,
                "stated" => address.stated_only = true,
                "turtle" => address.notation = Notation::Turtle,
                "dl" => address.notation = Notation::Manchester,
                "expression" => address.expression = value,
                "direct" => address.only_direct = true,
                "axiom" => address.axiom = value,
                "share" => share = Some(value),
                "sha256" => sha256 = Some(value),
                _ => {}
            }
        }
        address.share = share.map(|share| Source::new(share, sha256));
        address
    }

    /// A token or hash comes last and a hosted file first, so that a cut link is seen to be damaged.
    pub fn fragment(&self) -> String {
        let tab = match self.tab {
            Tab::Review => String::new(),
            other => other.title().to_lowercase(),
        };
        let layout = self.layout.map_or("", Layout::title).to_lowercase();
        let section = self.section.key();
        let template_view = self.template_view.key();
        let document = self.document.map(|id| id.0.to_string());
        let flag = |is_set| if is_set { "1" } else { "" };
        let parameters = [
            ("tab", tab.as_str()),
            ("individual", self.individual.as_deref().unwrap_or_default()),
            ("in", self.filter.class.as_deref().unwrap_or_default()),
            ("severity", severity_key(self.filter.severity)),
            ("text", &self.filter.text),
            ("records", flag(self.filter.with_records)),
            ("view", &layout),
            ("findings", &self.findings),
            ("section", &section),
            ("document", document.as_deref().unwrap_or_default()),
            ("class", self.class.as_deref().unwrap_or_default()),
            ("axiom", &self.axiom),
            ("find", &self.find),
            ("check", self.check.as_deref().unwrap_or_default()),
            ("template", self.template.as_deref().unwrap_or_default()),
            ("show", &template_view),
            ("object", self.object.as_deref().unwrap_or_default()),
            ("change", flag(self.changes_object)),
            ("having", &self.object_text),
            ("dex", self.dex.as_deref().unwrap_or_default()),
            ("new-dex", flag(self.dex.as_deref() == Some(""))),
            ("model", self.model.key()),
            ("aspect", &self.aspect),
            ("subject", self.subject.as_deref().unwrap_or_default()),
            ("turtle", flag(self.notation == Notation::Turtle)),
            ("dl", flag(self.notation == Notation::Manchester)),
            ("direct", flag(self.only_direct)),
            ("expression", &self.expression),
            ("stated", flag(self.stated_only)),
            ("query", &self.query),
        ];
        let mut encoded = form_urlencoded::Serializer::new(String::new());
        let (first, last) = match &self.share {
            None => (None, None),
            Some(Source::Token(token)) => (None, Some(("share", token))),
            Some(Source::Hosted { address, sha256 }) => {
                (Some(("share", address)), Some(("sha256", sha256)))
            }
        };
        encoded.extend_pairs(first);
        encoded.extend_pairs(parameters.iter().filter(|(_, value)| !value.is_empty()));
        encoded.extend_pairs(last);
        // These two need no escape in a fragment, and IRIs are full of them.
        format!(
            "#{}",
            encoded.finish().replace("%3A", ":").replace("%2F", "/")
        )
    }

    /// Turns to the screen that describes an entity. An individual stays in the library if it is
    /// met there.
    pub fn show(&mut self, kind: EntityKind, id: &str) {
        self.section = match kind {
            EntityKind::Class => Section::Classes,
            EntityKind::Property => Section::Properties,
            EntityKind::Datatype => Section::Datatypes,
            EntityKind::Individual if self.tab == Tab::Library => Section::Individuals,
            EntityKind::Individual => {
                self.tab = Tab::Review;
                self.individual = Some(id.to_owned());
                return;
            }
        };
        self.tab = Tab::Library;
        self.class = Some(id.to_owned());
        self.find.clear();
        self.axiom.clear();
    }

    pub fn show_template(&mut self, id: &str, view: TemplateView) {
        self.tab = Tab::Templates;
        self.template = Some(id.to_owned());
        self.template_view = view;
        (self.object, self.dex) = (None, None);
        self.changes_object = false;
        self.object_text.clear();
    }

    pub fn show_model(&mut self, model: Model) {
        self.tab = Tab::Models;
        if self.model != model {
            (self.model, self.subject) = (model, None);
            self.aspect.clear();
        }
    }

    pub fn show_dex(&mut self, id: &str) {
        self.tab = Tab::Templates;
        self.dex = Some(id.to_owned());
        (self.template, self.object) = (None, None);
    }
}

#[derive(Clone, Copy)]
pub struct Router {
    address: RwSignal<Address>,
    rewrite_due: StoredValue<bool>,
}

impl Router {
    pub fn provide() -> Self {
        let router = Self {
            address: RwSignal::new(in_address_bar()),
            rewrite_due: StoredValue::new(false),
        };
        window_event_listener(ev::popstate, move |_| router.address.set(in_address_bar()));
        provide_context(router);
        router
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Follows one part of the address, and stays quiet when the others change.
    pub fn part<T>(self, read: fn(&Address) -> T) -> Memo<T>
    where
        T: PartialEq + Send + Sync + 'static,
    {
        Memo::new(move |_| self.address.with(read))
    }

    pub fn current(self) -> Address {
        self.address.get_untracked()
    }

    pub fn href(self, change: impl FnOnce(&mut Address)) -> String {
        let mut address = self.address.get();
        change(&mut address);
        address.fragment()
    }

    /// Makes a step that Back returns from.
    pub fn go(self, change: impl FnOnce(&mut Address)) {
        let mut address = self.current();
        change(&mut address);
        if address == self.current() {
            return;
        }
        if self.rewrite_due.get_value() {
            self.rewrite();
        }
        if let Ok(history) = window().history() {
            // If the browser refuses, only Back is affected.
            let _ = history.push_state_with_url(&JsValue::NULL, "", Some(&address.fragment()));
        }
        self.address.set(address);
    }

    /// Changes the present step, as typing and arrow keys do.
    pub fn amend(self, change: impl FnOnce(&mut Address)) {
        self.address.update(change);
        if !self.rewrite_due.get_value() {
            self.rewrite_due.set_value(true);
            set_timeout(move || self.rewrite(), REWRITE_DELAY);
        }
    }

    fn rewrite(self) {
        self.rewrite_due.set_value(false);
        if let Ok(history) = window().history() {
            let fragment = self.current().fragment();
            let _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&fragment));
        }
    }
}
