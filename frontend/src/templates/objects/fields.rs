//! A field for each input of a template.

use leptos::{html, prelude::*};
use ontomill_protocol::{
    Complaint, FieldControl, Named, ObjectField, ObjectsRequest, Request, Severity,
};

use super::{TemplateId, in_words, note, worded};
use crate::{
    browser::{focus_soon, unique_id},
    widgets::{Glyph, IconButton, Pick, Picker},
};

pub(super) const CONTROL: &str = "input:not([readonly]), select, textarea";

/// A hint that the field itself already gives.
const PLAIN: &str = "a text";

/// What one control holds. Its id is empty unless it was picked from a list.
#[derive(Clone, PartialEq)]
struct Entry {
    key: String,
    input: String,
    value: Named,
}

/// What is typed into a form, and what is said against it.
#[derive(Clone, Copy)]
pub(super) struct Draft {
    template: TemplateId,
    entries: RwSignal<Vec<Entry>>,
    pub complaints: RwSignal<Vec<Complaint>>,
}

impl Draft {
    pub fn new(template: TemplateId) -> Self {
        Self {
            template,
            entries: RwSignal::default(),
            complaints: RwSignal::default(),
        }
    }

    /// Starts again, with at least one control for each field.
    pub fn fill(self, fields: &[ObjectField], values: &[(String, Named)]) {
        self.entries.set(Vec::new());
        self.complaints.set(Vec::new());
        for field in fields.iter().filter(|it| !is_fixed(it)) {
            let name = &field.input.name;
            let own = values.iter().filter(|it| it.0 == *name);
            let mut own: Vec<_> = own.map(|it| it.1.clone()).collect();
            own.resize(own.len().max(1), Named::default());
            own.into_iter().for_each(|value| self.add(name, value));
        }
    }

    pub fn values(self) -> Vec<(String, String)> {
        let entries = self.entries.get().into_iter();
        let values = entries.map(|it| (it.input, text_of(it.value)));
        values.filter(|it| !it.1.trim().is_empty()).collect()
    }

    fn add(self, input: &str, value: Named) {
        let (key, input) = (unique_id(), input.to_owned());
        self.entries
            .update(|all| all.push(Entry { key, input, value }));
    }

    fn set(self, key: &str, value: Named) {
        self.entries.update(|all| {
            if let Some(entry) = all.iter_mut().find(|it| it.key == key) {
                entry.value = value;
            }
        });
    }
}

pub(super) fn is_fixed(field: &ObjectField) -> bool {
    matches!(field.control, FieldControl::Fixed(_))
}

fn text_of(value: Named) -> String {
    if value.id.is_empty() {
        value.label
    } else {
        value.id
    }
}

/// Such as `Optional. A number, at least 300. Left empty, it is 400.`
pub(super) fn guidance(field: &ObjectField) -> String {
    let input = &field.input;
    let is_optional = input.is_optional && input.default.is_none() && !is_fixed(field);
    let default = input.default.as_ref().filter(|_| !is_fixed(field));
    let sentence = |text: &str| {
        let mut letters = text.trim().chars();
        let first = letters.next()?.to_uppercase();
        let stop = if text.trim().ends_with(['.', '?', '!']) {
            ""
        } else {
            "."
        };
        Some(format!("{first}{}{stop}", letters.as_str()))
    };
    let parts = [
        is_optional.then(|| "Optional.".to_owned()),
        sentence(&input.documentation),
        sentence(&field.hint).filter(|_| field.hint != PLAIN),
        default.map(|it| format!("Left empty, it is “{it}”.")),
    ];
    Vec::from_iter(parts.into_iter().flatten()).join(" ")
}

/// What the controls of one field share.
#[derive(Clone, Copy)]
struct Slot {
    draft: Draft,
    field: StoredValue<ObjectField>,
    notes_id: StoredValue<String>,
    is_invalid: Memo<bool>,
}

pub(super) fn field(draft: Draft, field: ObjectField) -> AnyView {
    let (label, guidance, is_many) = (
        in_words(&field.input.name),
        guidance(&field),
        field.input.is_many,
    );
    let name = StoredValue::new(field.input.name.clone());
    let is_own = move |input: &String| *input == *name.read_value();
    let complaints = Memo::new(move |_| {
        let all = draft.complaints.get().into_iter();
        Vec::from_iter(all.filter(|it| it.input.as_ref().is_some_and(is_own)))
    });
    let slot = Slot {
        draft,
        field: StoredValue::new(field.clone()),
        notes_id: StoredValue::new(unique_id()),
        is_invalid: Memo::new(move |_| {
            complaints
                .read()
                .iter()
                .any(|it| it.severity == Severity::Error)
        }),
    };
    let element = NodeRef::<html::Div>::new();
    let focus_last = move || focus_soon(element, ".object-value:last-child :is(input, select)");
    let entries = move || {
        Vec::from_iter(
            draft
                .entries
                .get()
                .into_iter()
                .filter(|it| is_own(&it.input)),
        )
    };
    let has_several = Memo::new(move |_| entries().len() > 1);
    let removal = format!("Remove this value of {label}");
    let row = move |entry: Entry| {
        let (key, label) = (entry.key.clone(), removal.clone());
        let remove = move || {
            draft.entries.update(|all| all.retain(|it| it.key != key));
            focus_last();
        };
        let remove = is_many.then(|| view! {
            <IconButton glyph=Glyph::CLOSE label on_press=remove attr:hidden=move || !has_several.get() />
        });
        view! { <div class="object-value">{control(slot, entry)} {remove}</div> }.into_any()
    };
    let controls = match field.control {
        FieldControl::Fixed(value) => {
            let id = unique_id();
            view! {
                <div class="field">
                    <label for=id.clone()>{label.clone()}</label>
                    <input id=id class="input" readonly value=value aria-describedby=slot.notes_id.get_value() />
                </div>
            }
            .into_any()
        }
        _ => view! { <For each=entries key=|it| it.key.clone() children=row /> }.into_any(),
    };
    let add = move |_| {
        draft.add(&name.read_value(), Named::default());
        focus_last();
    };
    let add = is_many.then(|| view! {
        <button type="button" class="text-button" aria-label=format!("Add another value to {label}") on:click=add>"Add another"</button>
    });
    let notes = move || {
        complaints
            .get()
            .into_iter()
            .map(|it| note(it.severity, worded(&it)))
            .collect_view()
    };
    view! {
        <div node_ref=element class="object-field">
            <div class="object-values">{controls}</div>
            <div id=slot.notes_id.get_value() class="object-notes">
                <p class="hint">{guidance}</p>
                {notes}
            </div>
            {add}
        </div>
    }
    .into_any()
}

fn control(slot: Slot, entry: Entry) -> AnyView {
    let Slot {
        draft, is_invalid, ..
    } = slot;
    let (field, notes_id) = (slot.field.get_value(), slot.notes_id.get_value());
    let Entry { key, input, value } = entry;
    let (label, id) = (in_words(&input), key.clone());
    if let FieldControl::Picker { is_open } = field.control {
        let request = move |text, limit| {
            let (template, input) = (draft.template.get_value(), input.clone());
            Request::Objects(ObjectsRequest::Choices {
                template,
                input,
                text,
                limit,
            })
        };
        let pick = Pick::offering(request, Some(value));
        Effect::new(move || draft.set(&key, pick.named().unwrap_or_default()));
        let placeholder = match is_open {
            true => "Pick one, or type your own",
            false => "Type to search",
        };
        return view! { <Picker label pick placeholder described_by=notes_id invalid=is_invalid /> }
            .into_any();
    }
    let text = text_of(value);
    let on_input = move |event: web_sys::Event| {
        let (id, label) = (String::new(), event_target_value(&event));
        draft.set(&key, Named { id, label });
    };
    let invalid = move || is_invalid.get().then_some("true");
    let control = match field.control {
        FieldControl::OneOf(mut items) => {
            // Data from elsewhere may hold a value that the template would not offer.
            items.extend((!text.is_empty() && !items.contains(&text)).then(|| text.clone()));
            let blank = match (&field.input.default, field.input.is_optional) {
                (Some(_), _) => "The default",
                (None, true) => "None",
                (None, false) => "Choose…",
            };
            let option = |item: String| {
                view! { <option value=item.clone() selected={item == text}>{item.clone()}</option> }
            };
            let options = items.into_iter().map(option).collect_view();
            view! {
                <select id=id.clone() class="input" aria-describedby=notes_id aria-invalid=invalid on:change=on_input>
                    <option value="">{blank}</option>
                    {options}
                </select>
            }
            .into_any()
        }
        // A field of one line would drop the line breaks.
        _ if text.contains('\n') => view! {
            <textarea id=id.clone() class="input" rows="3" aria-describedby=notes_id aria-invalid=invalid prop:value=text on:input=on_input></textarea>
        }
        .into_any(),
        _ => view! {
            <input id=id.clone() class="input" autocomplete="off" placeholder=field.input.default aria-describedby=notes_id aria-invalid=invalid prop:value=text on:input=on_input />
        }
        .into_any(),
    };
    view! { <div class="field"><label for=id>{label}</label>{control}</div> }.into_any()
}
