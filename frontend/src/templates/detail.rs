//! One template: its heading, and the view that the address names.

use leptos::prelude::*;
use ontomill_protocol::{Edit, Named, Request, TemplateExport, TemplatesEdit, TemplatesRequest};

use super::{
    design::Design,
    draft::{Changing, Draft},
    family::FamilyView,
    objects::{ObjectsView, UseView},
};
use crate::{
    address::{Router, TemplateView},
    files::download,
    session::Session,
    widgets::{
        Dialog, Empty, FailureText, Form, Glyph, Icon, IconButton, Menu, MenuItem, TextField, Tick,
    },
};

#[component]
pub fn Detail(id: String) -> impl IntoView {
    let draft = Draft::provide(id);
    let is_known = Memo::new(move |_| draft.stored.read().is_some());
    let current = Router::get().part(|address| address.template_view);
    let body = move || match current.get() {
        TemplateView::Design => view! { <Design /> }.into_any(),
        TemplateView::Use => view! { <UseView template=draft.id.get_value() /> }.into_any(),
        TemplateView::Objects => view! { <ObjectsView template=draft.id.get_value() /> }.into_any(),
        TemplateView::Family => view! { <FamilyView /> }.into_any(),
    };
    let absence = move || {
        let failure = draft.failure.get()?;
        Some(view! { <Empty><FailureText failure /></Empty> })
    };
    view! {
        <Show when=move || is_known.get() fallback=move || absence>
            <Heading current />
            {body}
        </Show>
    }
}

#[component]
fn Heading(current: Memo<TemplateView>) -> impl IntoView {
    let (session, router, draft) = (Session::get(), Router::get(), Draft::get());
    let id = move || draft.id.get_value();
    let link = move |view: TemplateView| {
        let href = move || router.href(|to| to.show_template(&id(), view));
        let is_current = move || (current.get() == view).then_some("true");
        view! { <a href=href aria-current=is_current>{view.title()}</a> }
    };
    let lock = move || {
        let library = draft.stored.get().filter(|it| it.is_locked)?.library;
        Some(view! { <span class="tag"><Icon glyph=Glyph::LOCK /> {library} " is locked"</span> })
    };
    let export = move |what| {
        let request = Request::Templates(TemplatesRequest::Export(what));
        session.run(download(session, request));
    };
    let schema = move || draft.saved.get_untracked().schema;
    let changing = RwSignal::new(false);
    let remove = move || {
        let edit = Edit::Templates(TemplatesEdit::Remove { id: id() });
        session.run(async move {
            session.edit(edit).await?;
            router.go(|to| to.template = None);
            Ok(())
        });
    };
    view! {
        <header class="entity-heading template-heading">
            <h2>{move || draft.saved.read().name.clone()}</h2>
            <div class="switch" role="group" aria-label="View">{TemplateView::ALL.map(link)}</div>
            {lock}
            <span class="spacer"></span>
            <Menu name="Template" title=Signal::stored("Export".to_owned())>
                <MenuItem on_press=move || export(TemplateExport::Svg { id: id() })>"Diagram as SVG"</MenuItem>
                <MenuItem on_press=move || export(TemplateExport::ActivityXmi { id: id() })>"Activity as XMI"</MenuItem>
                <MenuItem on_press=move || export(TemplateExport::SchemaXmi { schema: schema() })>"Schema as XMI"</MenuItem>
            </Menu>
            <Changing>
                <span class="button-pair">
                    <IconButton glyph=Glyph::EDIT label="Rename or describe the template" on_press=move || changing.set(true) />
                    <IconButton glyph=Glyph::BIN label="Remove the template" on_press=remove />
                </span>
            </Changing>
            <Dialog open=changing title="Change the template"><TemplateForm open=changing /></Dialog>
        </header>
    }
}

#[component]
fn TemplateForm(open: RwSignal<bool>) -> impl IntoView {
    let draft = Draft::get();
    let before = draft.saved.get_untracked();
    let name = RwSignal::new(before.name);
    let documentation = RwSignal::new(before.documentation);
    let is_object = RwSignal::new(before.is_business_object);
    let action = move || {
        let (name, text, is_object) = (name.get(), documentation.get(), is_object.get());
        draft.change(None, move |template| {
            name.trim().clone_into(&mut template.name);
            template.documentation = text;
            template.is_business_object = is_object;
        })
    };
    view! {
        <Form open submit="Save" action>
            <TextField label="Name" value=name hint=NAME_HINT />
            <TextField label="Documentation" value=documentation multiline=true />
            <BusinessObjectTick is_object />
        </Form>
    }
}

pub const NAME_HINT: &str = "Letters, digits and _, starting with a letter.";

#[component]
pub fn BusinessObjectTick(is_object: RwSignal<bool>) -> impl IntoView {
    view! {
        <div>
            <Tick label="It is a business object" checked=is_object on_change=move |on| is_object.set(on) />
            <p class="hint">"It then yields a class of the library, with properties, rules and constraints."</p>
        </div>
    }
}

pub fn template_link(template: Named, view: TemplateView) -> AnyView {
    let (router, Named { id, label }) = (Router::get(), template);
    view! { <a href=move || router.href(|to| to.show_template(&id, view))>{label}</a> }.into_any()
}
