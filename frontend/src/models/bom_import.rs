use leptos::prelude::*;
use ontomill_protocol::BomSide;

/// The button that chooses a side's BOM or its next revision, with the dialog that previews it.
#[component]
pub fn ChooseBom(
    side: BomSide,
    label: &'static str,
    #[prop(optional)] primary: bool,
) -> impl IntoView {
    let _ = (side, label, primary);
}
