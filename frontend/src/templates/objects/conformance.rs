//! How the open data stands against a DEX.

use leptos::prelude::*;
use ontomill_protocol::{
    Conformance, EntityKind, Named, ObjectsRequest, ObjectsResponse, Request, Response, Severity,
    Window,
};

use super::{link, note, refusal};
use crate::{
    address::TemplateView,
    session::live,
    widgets::{EntityLink, PAGE_SIZE, Pager, SeverityIcon, settled_sign},
    words,
};

pub(super) fn conformance(dex: String) -> AnyView {
    let offset = RwSignal::new(0);
    let request = move || {
        let (dex, offset, limit) = (dex.clone(), offset.get(), PAGE_SIZE);
        let window = Window { offset, limit };
        Some(Request::Objects(ObjectsRequest::Conformance {
            dex,
            window,
        }))
    };
    let answer = live!(request, Response::Objects(ObjectsResponse::Conformance(it)) => it);
    let total = Memo::new(move |_| answer.value.read().as_ref().map(|it| it.strays.total));
    let status = move || match &*answer.value.read() {
        Some(conformance) => verdict(conformance),
        None => answer
            .pending
            .get()
            .then_some("Checking the data…")
            .into_any(),
    };
    let overview = move || {
        let Conformance {
            objects, unchecked, ..
        } = answer.value.get()?;
        let is_empty = objects.is_empty();
        let unchecked = unchecked.into_iter().map(|it| note(Severity::Warning, it));
        Some(view! {
            <div>{unchecked.collect_view()}</div>
            <div class="table-area" hidden=is_empty>
                <table aria-label="Templates of the DEX">
                    <thead><tr><th scope="col">"Template"</th><th scope="col" class="figure">"Objects"</th></tr></thead>
                    <tbody>{objects.into_iter().map(member).collect_view()}</tbody>
                </table>
            </div>
        })
    };
    let strays = move || {
        let strays = answer.value.get().into_iter().flat_map(|it| it.strays.rows);
        strays.map(stray).collect_view()
    };
    view! {
        <section class="dex-part" aria-label="Conformance">
            <header><h3>"Conformance of the open data"</h3></header>
            <p role="status" aria-label="Conformance">{status}</p>
            {refusal(answer.failure)}
            {overview}
        </section>
        <section class="dex-part" hidden=move || total.get().unwrap_or(0) == 0>
            <header><h3>"Instances outside its templates"</h3><Pager offset total noun="instance" /></header>
            <div class="table-area">
                <table aria-label="Strays">
                    <thead><tr><th scope="col">"Instance"</th><th scope="col">"Entity"</th></tr></thead>
                    <tbody>{strays}</tbody>
                </table>
            </div>
        </section>
    }
    .into_any()
}

fn verdict(conformance: &Conformance) -> AnyView {
    let (strays, all) = (
        conformance.strays.total,
        words::count(conformance.instances, "instance"),
    );
    let (severity, text) = if strays > 0 {
        let verb = if strays == 1 { "belongs" } else { "belong" };
        let strays = words::number(strays);
        let text = format!("The data does not conform: {strays} of {all} {verb} to no object.");
        (Some(Severity::Error), text)
    } else if !conformance.unchecked.is_empty() {
        (
            Some(Severity::Warning),
            "Not all could be checked, so the data may not conform.".to_owned(),
        )
    } else if conformance.instances == 0 {
        (
            Some(Severity::Info),
            "There is no data to check. Open a delivery.".to_owned(),
        )
    } else {
        (
            None,
            format!("The data conforms: {all}, each in an object."),
        )
    };
    let sign = severity.map_or_else(settled_sign, |severity| {
        view! { <SeverityIcon severity /> }.into_any()
    });
    view! { {sign} " " <strong>{text}</strong> }.into_any()
}

fn member((template, count): (Named, usize)) -> AnyView {
    let Named { id, label } = template;
    let name = link(label, move |to| {
        to.show_template(&id, TemplateView::Objects)
    });
    view! { <tr><th scope="row">{name}</th><td class="figure">{words::number(count)}</td></tr> }
        .into_any()
}

fn stray((entity, kind): (Named, String)) -> AnyView {
    view! { <tr><th scope="row"><EntityLink entity kind=EntityKind::Individual /></th><td>{kind}</td></tr> }
        .into_any()
}
