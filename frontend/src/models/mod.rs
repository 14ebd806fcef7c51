//! The Models screen: product models that are built on the engines.

mod artifacts;
mod bom;
mod bom_import;
mod cones;
mod designs;

use leptos::prelude::*;

pub use self::{
    artifacts::open_clock,
    bom::open_car_boms,
    bom_import::{BomImport, ask_for_bom, offer_bom, takes_as_bom},
    designs::open_designs,
};
use crate::address::{Model, Router};

#[component]
pub fn ModelsScreen() -> impl IntoView {
    let router = Router::get();
    let current = router.part(|address| address.model);
    let link = move |model: Model| {
        let href = move || router.href(|to| to.show_model(model));
        let is_current = move || (current.get() == model).then_some("true");
        view! { <a href=href aria-current=is_current>{model.title()}</a> }
    };
    let model = move || match current.get() {
        Model::Boms => view! { <bom::Boms /> }.into_any(),
        Model::Artifacts => view! { <artifacts::Artifacts /> }.into_any(),
        Model::Designs => view! { <designs::Designs /> }.into_any(),
    };
    view! {
        <div class="library-bar">
            <div class="switch" role="group" aria-label="Model">{Model::ALL.map(link)}</div>
        </div>
        {model}
    }
}
