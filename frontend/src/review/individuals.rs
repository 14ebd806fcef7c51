use leptos::prelude::*;
use ontomill_protocol::{Edit, EntityKind, IndividualRow, Named, Request, Response, Structure};

use super::{assembly::AssemblyTree, below::below_badge, classify_many::ClassifyMany};
use crate::{
    address::{Address, Filter, Layout, Router, Tab, severity_key, severity_of_key},
    files::OpenFiles,
    session::{Session, live},
    widgets::{
        Action, Choice, Dialog, Editing, Empty, FilterBox, Form, Gesture, Glyph, Inferred, Paging,
        Pick, Picker, Row, TallyBadge, TextField, Tick, VirtualList, options,
    },
    words,
};

const SEVERITIES: &[(&str, &str)] = &[
    ("", "All"),
    ("info", "With problems"),
    ("warning", "Warnings and errors"),
    ("error", "Errors only"),
];

impl Row for IndividualRow {
    fn id(&self) -> Option<&str> {
        Some(&self.individual.id)
    }
}

#[component]
pub fn Individuals() -> impl IntoView {
    let router = Router::get();
    let filter = router.part(|address| address.filter.clone());
    let structure = live!(|| Some(Request::Structure), Response::Structure(it) => it).value;
    let chosen = router.part(|address| address.layout);
    let layout = Memo::new(move |_| {
        let filter = filter.read();
        Some(match (structure.get()?, chosen.get()) {
            (Structure::Flat, _) => Layout::List,
            (_, Some(chosen)) => chosen,
            (Structure::Usages, None) if !filter.narrows() && !filter.with_records => {
                Layout::Assembly
            }
            _ => Layout::List,
        })
    });
    // Filtering the tree must not turn it into the list.
    let keep_tree = move |to: &mut Address, shown| {
        if shown == Some(Layout::Assembly) {
            to.layout = shown;
        }
    };
    let on_text = move |text| {
        let shown = layout.get_untracked();
        router.amend(|to| {
            keep_tree(to, shown);
            to.filter.text = text;
        });
    };
    let on_severity = move |key: String| {
        let shown = layout.get_untracked();
        router.go(|to| {
            keep_tree(to, shown);
            to.filter.severity = severity_of_key(&key);
        });
    };
    let on_records = move |on| {
        router.go(|to| {
            to.layout = to.layout.filter(|layout| *layout == Layout::List);
            to.filter.with_records = on;
        });
    };
    let total = RwSignal::new(None);
    let [adding, classifying] = [(); 2].map(|()| RwSignal::new(false));
    let has_unclassified = Session::get().part(|it| it.classified.count < it.classified.among);
    let has_assemblies =
        Memo::new(move |_| structure.get().is_some_and(|it| it != Structure::Flat));
    let switch = move |to_layout: Layout| {
        view! {
            <a
                href=move || router.href(|to| to.layout = Some(to_layout))
                aria-current=move || (layout.get() == Some(to_layout)).then_some("true")
            >
                {to_layout.title()}
            </a>
        }
    };
    let rows = move || {
        layout.get().map(|layout| match layout {
            Layout::List => view! { <List filter total /> }.into_any(),
            Layout::Assembly => view! { <AssemblyTree filter /> }.into_any(),
        })
    };
    view! {
        <header class="pane-heading">
            <h2 class:unseen=has_assemblies>"Individuals"</h2>
            <Show when=move || has_assemblies.get()>
                <div class="switch" role="group" aria-label="View">{Layout::ALL.map(switch)}</div>
            </Show>
            <span class="count" hidden=move || layout.get() != Some(Layout::List)>
                {move || total.get().map(words::number)}
            </span>
            <span class="spacer"></span>
            <Editing>
                <Show when=move || has_unclassified.get()>
                    <Action on_press=move || classifying.set(true)>"Classify many"</Action>
                </Show>
                <Action glyph=Glyph::ADD on_press=move || adding.set(true)>"New individual"</Action>
            </Editing>
        </header>
        <div class="pane-tools">
            <FilterBox
                label="Filter individuals"
                value=router.part(|address| address.filter.text.clone())
                on_input=on_text
            />
            <Choice
                label="Severity"
                bare=true
                options=options(SEVERITIES)
                value=router.part(|address| severity_key(address.filter.severity).to_owned())
                on_choose=on_severity
            />
        </div>
        <div class="list-area">{rows}</div>
        <footer class="pane-footer">
            <span><Inferred>"Class"</Inferred> " is inferred"</span>
            <span class="spacer"></span>
            <Tick
                label="Show all records"
                checked=router.part(|address| address.filter.with_records)
                on_change=on_records
            />
        </footer>
        <Dialog open=adding title="New individual">
            <NewIndividual open=adding />
        </Dialog>
        <Dialog open=classifying title="Classify many" wide=true>
            <ClassifyMany open=classifying filter=filter.get_untracked() />
        </Dialog>
    }
}

#[component]
fn List(filter: Memo<Filter>, total: RwSignal<Option<usize>>) -> impl IntoView {
    let router = Router::get();
    let selection = router.part(|address| address.individual.clone());
    let paging = Paging::new().follow(selection).rewind_on(filter);
    let request = move || {
        let query = filter.get().query(paging.locate.get(), paging.window.get());
        Some(Request::Individuals(query))
    };
    let list = live!(request, Response::Individuals(page) => page);
    Effect::new(move || total.set(list.value.read().as_ref().map(|page| page.total)));
    let choose = move |row: IndividualRow, gesture: Gesture| {
        gesture.navigate(router, |to| to.individual = Some(row.individual.id));
    };
    view! {
        <VirtualList
            label="Individuals"
            paging
            page=list.value
            render=individual_row
            is_selected=move |row: &IndividualRow| selection.read().as_deref() == row.id()
            on_choose=choose
        />
        <Show when=move || total.get() == Some(0) || list.failure.read().is_some()>
            <NoIndividuals filter />
        </Show>
    }
}

fn individual_row(row: IndividualRow) -> AnyView {
    view! {
        <span class="name column" title=row.individual.label.clone()>{row.individual.label.clone()}</span>
        {classes(row.asserted, row.inferred)}
        {below_badge(row.problems_below)}
        <TallyBadge tally=row.problems />
    }
    .into_any()
}

pub(super) fn classes(asserted: Vec<Named>, inferred: Vec<Named>) -> impl IntoView {
    let stated = asserted.iter().map(|class| class.label.clone());
    let all = stated.chain(inferred.iter().map(|class| format!("~{}", class.label)));
    let all = all.collect::<Vec<_>>().join(", ");
    let as_asserted = |class: Named| view! { <span class="asserted">{class.label}</span> " " };
    let as_inferred = |class: Named| view! { <Inferred>{class.label}</Inferred> " " };
    view! {
        <span class="classes" title=all>
            {asserted.into_iter().map(as_asserted).collect_view()}
            {inferred.into_iter().map(as_inferred).collect_view()}
        </span>
    }
}

#[component]
fn NoIndividuals(filter: Memo<Filter>) -> impl IntoView {
    let router = Router::get();
    let nothing_loaded = move || {
        view! {
            <p>"These documents hold no individuals, the parts or other things that get classified."</p>
            <a href=move || router.href(|to| to.tab = Tab::Library)>"Browse their classes"</a>
            <Editing><OpenFiles label="Open a delivery" primary=true /></Editing>
        }
    };
    view! {
        <Empty>
            <Show when=move || filter.read().narrows() fallback=nothing_loaded>
                <p>"No individual matches."</p>
                <Action on_press=move || router.go(|to| to.filter = Filter::default())>"Clear filters"</Action>
            </Show>
        </Empty>
    }
}

#[component]
fn NewIndividual(open: RwSignal<bool>) -> impl IntoView {
    let (session, router) = (Session::get(), Router::get());
    let name = RwSignal::new(String::new());
    let class = Pick::new(&[EntityKind::Class], None);
    let action = move || {
        let (label, class) = (name.get(), class.existing("class"));
        async move {
            let created = session
                .edit(Edit::AddIndividual {
                    label,
                    class: class.await?,
                })
                .await?;
            router.go(|to| {
                to.individual = created;
                to.filter = Filter::default();
            });
            Ok(())
        }
    };
    view! {
        <Form open submit="Create" action>
            <TextField label="Name" value=name />
            <Picker label="Class" pick=class />
        </Form>
    }
}
