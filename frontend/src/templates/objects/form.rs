//! The form that makes an object, or changes one.

use leptos::{ev, html, prelude::*, task::spawn_local};
use ontomill_protocol::{
    Complaint, Destination, Edit, Failure, Filling, Named, ObjectField, ObjectsEdit,
    ObjectsRequest, ObjectsResponse, Request, Response, Severity, Trial,
};
use thaw::{Button, ButtonAppearance, ButtonType};

use super::{
    TemplateId,
    destination::Target,
    fields::{CONTROL, Draft, field},
    note, refusal, tallied, worded,
};
use crate::{
    browser::focus_soon,
    session::{Session, live},
    widgets::Action,
};

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Create(Target),
    /// The object with this root.
    Change(StoredValue<String>),
}

/// `on_done` is given the object's root, or `None` if the user gave up.
pub(super) fn object_form(
    template: TemplateId,
    fields: Vec<ObjectField>,
    values: &[(String, Named)],
    purpose: Purpose,
    on_done: Callback<Option<String>>,
) -> AnyView {
    let session = Session::get();
    let element = NodeRef::<html::Form>::new();
    let draft = Draft::new(template);
    draft.fill(&fields, values);
    let fields = StoredValue::new(fields);
    let (is_busy, refused) = (RwSignal::new(false), RwSignal::new(None::<Failure>));
    let is_change = matches!(purpose, Purpose::Change(_));
    let filling = move || Filling {
        template: template.get_value(),
        destination: match purpose {
            Purpose::Create(target) => target.destination(),
            Purpose::Change(root) => Destination::Object(root.get_value()),
        },
        values: draft.values(),
    };
    let request = move || Some(Request::Objects(ObjectsRequest::Try(filling())));
    let trial = live!(request, Response::Objects(ObjectsResponse::Trial(trial)) => trial);

    // The inputs that have had a value; `None` once the button was pressed, which stands for all.
    let touched = StoredValue::new((!is_change).then(Vec::<String>::new));
    // Only an answer to what is typed now is shown, so a first letter is not called missing.
    Effect::new(move || {
        if trial.pending.get() {
            return;
        }
        touched.update_value(|touched| {
            for (input, _) in untrack(|| draft.values()) {
                if let Some(touched) = touched.as_mut().filter(|it| !it.contains(&input)) {
                    touched.push(input);
                }
            }
        });
        let mut complaints = trial.value.get_untracked().unwrap_or_default().complaints;
        if let Some(touched) = &*touched.read_value() {
            complaints.retain(|it| it.input.as_ref().is_none_or(|it| touched.contains(it)));
        }
        draft.complaints.set(complaints);
    });

    let write = move |filling: Filling| async move {
        let answer = session.ask(Request::Objects(ObjectsRequest::Try(filling.clone())));
        if let Response::Objects(ObjectsResponse::Trial(trial)) = answer.await?
            && (has_errors(&trial) || !is_change && is_known(&trial))
        {
            touched.try_set_value(None);
            draft.complaints.try_set(trial.complaints);
            focus_soon(element, "[aria-invalid]");
            return Ok(());
        }
        let root = match purpose {
            Purpose::Create(target) => target.write(session, ObjectsEdit::Fill(filling)).await?,
            Purpose::Change(_) => {
                session
                    .edit(Edit::Objects(ObjectsEdit::Fill(filling)))
                    .await?
            }
        };
        if !is_change && !fields.is_disposed() {
            touched.set_value(Some(Vec::new()));
            draft.fill(&fields.read_value(), &[]);
            focus_soon(element, CONTROL);
        }
        on_done.try_run(root);
        Ok(())
    };
    let on_submit = move |event: ev::SubmitEvent| {
        event.prevent_default();
        if is_busy.get_untracked() {
            return;
        }
        is_busy.set(true);
        let written = write(untrack(filling));
        spawn_local(async move {
            match written.await {
                Err(failure) if refused.is_disposed() => session.notices.fail(failure),
                outcome => drop(refused.try_set(outcome.err())),
            }
            is_busy.try_set(false);
        });
    };
    let on_key = move |event: ev::KeyboardEvent| {
        if is_change && event.key() == "Escape" && !event.default_prevented() {
            on_done.run(None);
        }
    };
    let general = move || {
        let has_field = |it: &Complaint| {
            let is_named = |field: &ObjectField| it.input.as_ref() == Some(&field.input.name);
            fields.read_value().iter().any(is_named)
        };
        let complaints = draft
            .complaints
            .get()
            .into_iter()
            .filter(|it| !has_field(it));
        complaints
            .map(|it| note(it.severity, worded(&it)))
            .collect_view()
    };
    let (name, submit, extra) = match purpose {
        Purpose::Create(target) => ("New object", "Create", Some(target.choice())),
        Purpose::Change(_) => {
            focus_soon(element, CONTROL);
            ("Change the object", "Save", None)
        }
    };
    let controls = fields.get_value().into_iter().map(|it| field(draft, it));
    let controls = controls.collect_view();
    view! {
        <form
            node_ref=element
            class="object-form"
            aria-label=name
            aria-busy=move || is_busy.get().to_string()
            on:submit=on_submit
            on:keydown=on_key
        >
            {controls}
            {extra}
            {general}
            {refusal(Signal::derive(move || refused.get().or(trial.failure.get())))}
            <div class="toolbar">
                <Button appearance=ButtonAppearance::Primary button_type=ButtonType::Submit>{submit}</Button>
                {is_change.then(|| view! { <Action on_press=move || on_done.run(None)>"Cancel"</Action> })}
            </div>
            {move || trial.value.get().filter(|it| !has_errors(it)).map(forecast)}
        </form>
    }
    .into_any()
}

fn has_errors(trial: &Trial) -> bool {
    trial
        .complaints
        .iter()
        .any(|it| it.severity == Severity::Error)
}

/// The object exists already, which a note says.
fn is_known(trial: &Trial) -> bool {
    let is_note = |it: &Complaint| it.severity == Severity::Info && it.input.is_none();
    trial.made.is_empty() && trial.complaints.iter().any(is_note)
}

fn forecast(trial: Trial) -> AnyView {
    let line = |(name, entities): (&'static str, Vec<String>)| {
        (!entities.is_empty()).then(|| view! { <dt>{name}</dt><dd>{tallied(entities)}</dd> })
    };
    let lines = [("Will make", trial.made), ("Will reuse", trial.reused)];
    view! { <dl class="legend">{lines.map(line)}</dl> }.into_any()
}
