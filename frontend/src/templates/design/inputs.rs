//! An input parameter: what it takes, and the form that changes it.

use leptos::prelude::*;
use ontomill_protocol::{
    DiagramEdit, EntityKind, Failure, InputKind, Named, Port, SchemaName, TemplateInput,
};

use super::{Board, actions::schema_pick, parts::Part, ports};
use crate::{
    templates::detail::NAME_HINT,
    widgets::{Action, Choice, Dialog, Form, Glyph, Pick, Picker, TextField, Tick},
    words::failure,
};

const KINDS: [InputKind; 7] = [
    InputKind::Text,
    InputKind::Integer,
    InputKind::Real,
    InputKind::Boolean,
    InputKind::Declared(String::new()),
    InputKind::Class { under: None },
    InputKind::Library,
];

fn kind_title(kind: &InputKind) -> &'static str {
    match kind {
        InputKind::Text => "Text",
        InputKind::Integer => "Integer",
        InputKind::Real => "Real number",
        InputKind::Boolean => "Boolean",
        InputKind::Declared(_) => "Entity or type of the schema",
        InputKind::Class { .. } => "Class of a library",
        InputKind::Library => "Library",
    }
}

/// Such as `Integer, optional, by default 4`.
pub fn summary(input: &TemplateInput) -> String {
    let kind = match &input.kind {
        InputKind::Declared(name) => name.clone(),
        InputKind::Class { under: Some(root) } => format!("Class under {}", root.label),
        other => kind_title(other).to_owned(),
    };
    let traits = [
        Some(kind),
        input.is_optional.then(|| "optional".to_owned()),
        input.is_many.then(|| "several values".to_owned()),
        input
            .default
            .as_ref()
            .map(|it| format!("by default “{it}”")),
        input.is_entry.then(|| "specialization entry".to_owned()),
    ];
    Vec::from_iter(traits.into_iter().flatten()).join(", ")
}

pub fn details(board: Board, name: String) -> AnyView {
    let flows = ports::flows(board, Port::Input(name.clone()));
    let wanted = name.clone();
    // With whether it is the template's own.
    let found = Memo::new(move |_| {
        let drawn = board.drawn.read();
        let own = drawn.template.inputs.iter().map(|it| (it, true));
        let mut all = own.chain(drawn.inherited.iter().map(|it| (it, false)));
        let (input, is_own) = all.find(|it| it.0.name == wanted)?;
        Some((input.clone(), is_own))
    });
    let facts = move || {
        let (input, is_own) = found.get()?;
        Some(view! {
            <p>{summary(&input)}</p>
            <p class="literal">{input.documentation}</p>
            <p class="hint" hidden=is_own>"It comes from the parent, where it can be changed."</p>
        })
    };
    let open = RwSignal::new(false);
    view! {
        <div>{facts}</div>
        <Show when=move || board.draft.editable.get() && found.get().is_some_and(|it| it.1)>
            <div><Action glyph=Glyph::EDIT on_press=move || open.set(true)>"Change the input"</Action></div>
        </Show>
        <InputDialog open name=Some(name) />
        {flows}
    }
    .into_any()
}

/// Without a name, it adds an input.
#[component]
pub fn InputDialog(open: RwSignal<bool>, name: Option<String>) -> impl IntoView {
    let board = Board::get();
    let title = match name {
        Some(_) => "Change the input",
        None => "New input",
    };
    let form = move || {
        let mut inputs = board.draft.saved.get_untracked().inputs.into_iter();
        input_form(
            board,
            open,
            inputs.find(|it| Some(&it.name) == name.as_ref()),
        )
    };
    view! { <Dialog open title>{form()}</Dialog> }
}

fn input_form(board: Board, open: RwSignal<bool>, before: Option<TemplateInput>) -> AnyView {
    let old_name = before.as_ref().map(|it| it.name.clone());
    let input = before.unwrap_or_default();
    let texts = [
        input.name,
        input.documentation,
        input.default.unwrap_or_default(),
    ];
    let [name, documentation, default] = texts.map(RwSignal::new);
    let [is_optional, is_many, is_entry] =
        [input.is_optional, input.is_many, input.is_entry].map(RwSignal::new);
    let (declared, under) = match input.kind.clone() {
        InputKind::Declared(name) => (Some(name), None),
        InputKind::Class { under } => (None, under),
        _ => (None, None),
    };
    let declared = schema_pick(board, SchemaName::Declared, declared);
    let under = Pick::new(&[EntityKind::Class], under);
    let kind = RwSignal::new(input.kind);
    let action = move || {
        let mut input = TemplateInput {
            name: name.read().trim().to_owned(),
            documentation: documentation.get(),
            kind: kind.get(),
            is_optional: is_optional.get(),
            is_many: is_many.get(),
            default: Some(default.get()).filter(|it| !it.is_empty()),
            is_entry: is_entry.get(),
        };
        let (declared, root_label) = (declared.named(), under.named().map(|it| it.label));
        let (root, old_name) = (under.optional("class"), old_name.clone());
        async move {
            match &mut input.kind {
                InputKind::Declared(name) => {
                    let lack =
                        || failure("No entity or type is chosen.", "Pick one from the list.");
                    declared.ok_or_else(lack)?.label.trim().clone_into(name);
                }
                InputKind::Class { under } => {
                    let root = root.await?.zip(root_label);
                    *under = root.map(|(id, label)| Named { id, label });
                }
                _ => {}
            }
            save(board, old_name, input).await
        }
    };
    let options =
        Vec::from(KINDS.map(|it| (kind_title(&it).to_owned(), kind_title(&it).to_owned())));
    let choose = move |title: String| {
        let chosen = KINDS.into_iter().find(|it| kind_title(it) == title);
        kind.set(chosen.unwrap_or_default());
    };
    let refinement = move || {
        match kind.get() {
        InputKind::Declared(_) => view! { <Picker label="Entity or type" pick=declared /> }.into_any(),
        InputKind::Class { .. } => {
            view! { <Picker label="Under the class" pick=under hint="Leave it empty to take any class." /> }.into_any()
        }
        _ => ().into_any(),
    }
    };
    let tick = |label, checked: RwSignal<bool>| {
        view! { <Tick label checked on_change=move |on| checked.set(on) /> }
    };
    view! {
        <Form open submit="Save" action>
            <TextField label="Name" value=name hint=NAME_HINT />
            <Choice label="Type" options value=Signal::derive(move || kind_title(&kind.read()).to_owned()) on_choose=choose />
            {refinement}
            <div class="field-row">
                {tick("Optional", is_optional)}
                {tick("Several values", is_many)}
                {tick("Specialization entry", is_entry)}
            </div>
            <TextField label="Default" value=default />
            <TextField label="Documentation" value=documentation multiline=true />
        </Form>
    }
    .into_any()
}

async fn save(board: Board, old_name: Option<String>, input: TemplateInput) -> Result<(), Failure> {
    let name = input.name.clone();
    let Some(drawn) = board.drawn.try_get_untracked() else {
        return Ok(());
    };
    let mut others = drawn.template.inputs.iter().chain(&drawn.inherited);
    if name.is_empty() {
        return Err(failure("The input has no name.", "Give it one."));
    }
    if old_name.is_none() && others.any(|it| it.name.eq_ignore_ascii_case(&name)) {
        let message = format!("There is an input called {name} already.");
        return Err(failure(message, "Choose another name."));
    }
    let renaming = old_name.filter(|it| *it != name).map(|from| {
        let to = name.clone();
        DiagramEdit::RenameInput { from, to }
    });
    let saving = board.draft.change(renaming, |template| {
        match template.inputs.iter_mut().find(|it| it.name == input.name) {
            Some(old) => *old = input,
            None => template.inputs.push(input),
        }
    });
    saving.await?;
    board.selection.try_set(Some(Part::Port(Port::Input(name))));
    Ok(())
}
