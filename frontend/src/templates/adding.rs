//! The ways to a first template: a new one, or a set that comes with the product.

use leptos::prelude::*;
use ontomill_protocol::{Edit, Failure, Template, TemplateSet, TemplatesEdit};

use super::{
    Catalogue,
    detail::{BusinessObjectTick, NAME_HINT},
};
use crate::{
    address::{Router, Tab, TemplateView},
    session::Session,
    widgets::{self, Action, Choice, Dialog, Editing, Form, Glyph, Menu, MenuItem, TextField},
};

/// A set, with its name and what it shows.
type Offer = (TemplateSet, &'static str, &'static str);

const EXAMPLES: [Offer; 3] = [
    (
        TemplateSet::Shipment,
        "Shipment example",
        "An organization, a person and an address, filled in as one object.",
    ),
    (
        TemplateSet::Bike,
        "Bike example",
        "Two wheels and an engine, and a bike that lacks a connection.",
    ),
    (
        TemplateSet::CarFamily,
        "Car family example",
        "Car with its variants SportCar and LuxuryCar.",
    ),
];

const BUILDING_BLOCKS: [Offer; 2] = [
    (
        TemplateSet::Embryo,
        "Templates for the embryo",
        "Classification and properties, and Wheel.",
    ),
    (
        TemplateSet::Ap239,
        "Templates for AP239",
        "Classification, identification, organization and part.",
    ),
];

/// Makes an edit, and turns to the template that it adds.
pub async fn add_and_show(
    session: Session,
    router: Router,
    edit: TemplatesEdit,
    view: TemplateView,
) -> Result<(), Failure> {
    let created = session.edit(Edit::Templates(edit)).await?;
    router.go(|to| match created {
        Some(id) => to.show_template(&id, view),
        None => to.tab = Tab::Templates,
    });
    Ok(())
}

pub fn open_set(session: Session, router: Router, set: TemplateSet) {
    let edit = TemplatesEdit::OpenSet(set);
    session.run(add_and_show(session, router, edit, TemplateView::Design));
}

fn opener(set: TemplateSet) -> impl Fn() + Copy {
    let (session, router) = (Session::get(), Router::get());
    move || open_set(session, router, set)
}

fn card((set, name, summary): Offer) -> AnyView {
    widgets::card(name, summary, opener(set))
}

#[component]
pub fn AddMenu(adding: RwSignal<bool>) -> impl IntoView {
    let router = Router::get();
    let item = |(set, name, _): Offer| view! { <MenuItem on_press=opener(set)>{name}</MenuItem> };
    view! {
        <Menu name="Templates" title=Signal::stored("Add".to_owned())>
            <MenuItem on_press=move || adding.set(true)>"New template…"</MenuItem>
            <MenuItem on_press=move || router.go(|to| to.show_dex(""))>"New DEX"</MenuItem>
            <hr />
            {BUILDING_BLOCKS.map(item)}
            <hr />
            {EXAMPLES.map(item)}
        </Menu>
        <Dialog open=adding title="New template"><NewTemplate open=adding /></Dialog>
    }
}

/// What shows while nothing is chosen.
#[component]
pub fn Introduction(adding: RwSignal<bool>) -> impl IntoView {
    view! {
        <div class="start template-start">
            <h2>"One fact, filled in once"</h2>
            <p class="lead">
                "A template names the instances that make up one fact, such as a shipment or a wheel. "
                "It gives a form that makes them, and finds them again in data from elsewhere."
            </p>
            <Editing>
                <div><Action primary=true glyph=Glyph::ADD on_press=move || adding.set(true)>"New template"</Action></div>
                <div class="cards">{EXAMPLES.map(card)} {BUILDING_BLOCKS.map(card)}</div>
            </Editing>
        </div>
    }
}

#[component]
fn NewTemplate(open: RwSignal<bool>) -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let list = Catalogue::get().list.get_untracked().unwrap_or_default();
    let shown = router.current().template;
    let neighbour = (list.templates.iter()).find(|it| Some(&it.id) == shown.as_ref());
    let likeliest = neighbour.or(list.templates.first()).map(|it| &it.schema);
    let schema = likeliest.or(list.schemas.first()).cloned();
    let schema = RwSignal::new(schema.unwrap_or_default());
    let options = Vec::from_iter(list.schemas.into_iter().map(|it| (it.clone(), it)));
    let (name, is_object) = (RwSignal::new(String::new()), RwSignal::new(true));
    let action = move || {
        let template = Box::new(Template {
            name: name.read().trim().to_owned(),
            schema: schema.get(),
            is_business_object: is_object.get(),
            ..Template::default()
        });
        let edit = TemplatesEdit::Add {
            library: None,
            template,
        };
        add_and_show(session, router, edit, TemplateView::Design)
    };
    view! {
        <Form open submit="Create template" action>
            <TextField label="Name" value=name hint=NAME_HINT />
            <div>
                <Choice label="Schema" options value=schema on_choose=move |name| schema.set(name) />
                <p class="hint">"For another, first open its EXPRESS or XMI file."</p>
            </div>
            <BusinessObjectTick is_object />
        </Form>
    }
}
