//! Whether a part is joined to a product, and why.

use leptos::prelude::*;
use ontomill_protocol::{ArtifactsEdit, Edit, EntityKind, JoinedProduct, ProductJoin};

use crate::{
    session::Session,
    widgets::{Action, Editing, EntityLink, PlaceText},
    words,
};

pub fn join_note(part: StoredValue<String>, join: ProductJoin) -> AnyView {
    let artifact = part.get_value();
    let (why, products): (String, Vec<_>) = match join {
        ProductJoin::Inferred(product) => (
            "Joined by name: no other artifact or product has this name.".into(),
            vec![product_row(product, None)],
        ),
        ProductJoin::Stated(product) => (
            "Joined by choice, whatever the names.".into(),
            vec![product_row(product, Some(("Unjoin", ArtifactsEdit::Untie { artifact })))],
        ),
        ProductJoin::Product { product, namesakes } => (
            match namesakes {
                0 => "What is added here is tied to this product, and kept in the review.".into(),
                _ => format!(
                    "It shares its name with {}. What is added here is tied to this one alone.",
                    words::count(namesakes, "other product")
                ),
            },
            vec![product_row(product, None)],
        ),
        ProductJoin::Unjoined(products) if products.is_empty() => (
            "Not joined. An artifact joins the product of its name once that is open, if the name is unique on both sides.".into(),
            Vec::new(),
        ),
        ProductJoin::Unjoined(products) => {
            let offer = |it: JoinedProduct| {
                let (artifact, product) = (artifact.clone(), it.product.id.clone());
                product_row(it, Some(("Join this one", ArtifactsEdit::Tie { artifact, product })))
            };
            (
                "Not joined, because the name is not unique. It could be:".into(),
                products.into_iter().map(offer).collect(),
            )
        }
    };
    view! {
        <section aria-label="Product">
            <header><h3>"Product"</h3></header>
            <p>{why}</p>
            <ul>{products}</ul>
        </section>
    }
    .into_any()
}

fn product_row(product: JoinedProduct, offer: Option<(&'static str, ArtifactsEdit)>) -> AnyView {
    let session = Session::get();
    let number = product
        .number
        .filter(|it| !product.product.label.contains(it));
    let button = offer.map(|(label, edit)| {
        let edit = StoredValue::new(edit);
        view! {
            <Editing>
                <Action on_press=move || session.apply(Edit::Artifacts(edit.get_value()))>{label}</Action>
            </Editing>
        }
    });
    view! {
        <li class="toolbar joined-product">
            <EntityLink entity=product.product kind=EntityKind::Individual />
            {number.map(|number| view! { <span class="tag">{number}</span> })}
            <PlaceText place=product.place />
            {button}
        </li>
    }
    .into_any()
}
