use leptos::prelude::*;
use ontomill_protocol::{Edit, NameRule, NameTest, Named, Page, Request, Response, Window};

use crate::{
    session::{Session, live},
    widgets::{Choice, Form, TextField},
    words,
};

const TESTS: [(NameTest, &str); 3] = [
    (NameTest::Is, "is"),
    (NameTest::Contains, "contains"),
    (NameTest::StartsWith, "starts with"),
];

const EXAMPLES: Window = Window {
    offset: 0,
    limit: 8,
};

/// Writes a rule that gives the class by name, and shows beforehand what that will take.
#[component]
pub fn ClassifyByName(open: RwSignal<bool>, class: Named) -> impl IntoView {
    let session = Session::get();
    let (id, text) = (StoredValue::new(class.id), RwSignal::new(class.label));
    let test = RwSignal::new(TESTS[0].1.to_owned());
    let rule = move || {
        let chosen = TESTS.into_iter().find(|it| it.1 == *test.read());
        NameRule {
            class: id.get_value(),
            test: chosen.map_or(NameTest::Is, |it| it.0),
            text: text.get(),
        }
    };
    let request = move || {
        (!text.read().trim().is_empty()).then(|| Request::NameMatches {
            rule: rule(),
            window: EXAMPLES,
        })
    };
    let found = live!(request, Response::NameMatches(page) => page);
    let action = move || {
        let edit = Edit::ClassifyByName(rule());
        async move { session.edit(edit).await.map(drop) }
    };
    let tests = Vec::from(TESTS.map(|(_, wording)| (wording.to_owned(), wording.to_owned())));
    view! {
        <Form open submit="Add rule" action>
            <p>"The rule takes whatever has a matching name, also in the next delivery, and not only the members of the parent class. Case and outer spaces do not count."</p>
            <div class="field-row">
                <Choice label="The name" options=tests value=test on_choose=move |key| test.set(key) />
                <TextField label="Text" value=text />
            </div>
            <p class="preview" role="status">{move || found.value.get().map(preview)}</p>
        </Form>
    }
}

fn preview(found: Page<Named>) -> String {
    let more = if found.total > found.rows.len() {
        ", …"
    } else {
        ""
    };
    let names: Vec<_> = found.rows.into_iter().map(|it| it.label).collect();
    match found.total {
        0 => "No name matches at present.".to_owned(),
        total => format!(
            "Matches {}: {}{more}",
            words::number(total),
            names.join(", ")
        ),
    }
}
