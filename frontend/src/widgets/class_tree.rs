use leptos::prelude::*;
use ontomill_protocol::{
    ClassRow, DocumentId, EntityKind, Page, Request, Response, Tally, TreeQuery,
};

use super::{Dragging, Empty, Gesture, Glyph, Icon, Paging, Row, TallyBadge, VirtualList, twisty};
use crate::{
    session::{Live, Session, live},
    words,
};

impl Row for ClassRow {
    const NESTED: bool = true;

    fn id(&self) -> Option<&str> {
        Some(&self.class.id)
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn is_open(&self) -> Option<bool> {
        self.open
    }
}

#[component]
pub fn ClassTree(
    selection: Memo<Option<String>>,
    on_choose: impl Fn(String, Gesture) + Copy + Send + Sync + 'static,
    /// Which findings a row counts.
    problems: fn(&ClassRow) -> Tally,
    #[prop(default = Memo::new(|_| String::new()))] text: Memo<String>,
    #[prop(optional, into)] only_in_use: Signal<bool>,
    #[prop(optional, into)] with_records: Signal<bool>,
    #[prop(optional)] show_locks: bool,
    /// Nests the classes as the documents state, rather than as inferred.
    #[prop(optional, into)]
    asserted: Signal<bool>,
    /// The document that edits go to.
    #[prop(optional, into)]
    target: Signal<Option<DocumentId>>,
    #[prop(optional)] dragging: Option<Dragging<ClassRow>>,
) -> impl IntoView {
    let paging = Paging::new().follow(selection).rewind_on(text);
    let opened = RwSignal::new(Vec::<String>::new());
    let closed = RwSignal::new(Vec::<String>::new());
    // A closed branch must not hide what is looked for.
    Effect::new(move || {
        text.track();
        paging.locate.track();
        closed.set(Vec::new());
    });
    let request = move || {
        Some(Request::ClassTree(TreeQuery {
            asserted: asserted.get(),
            target: target.get(),
            only_in_use: only_in_use.get(),
            with_records: with_records.get(),
            text: text.get(),
            opened: opened.get(),
            closed: closed.get(),
            locate: paging.locate.get(),
            window: paging.window.get(),
        }))
    };
    let tree = live!(request, Response::ClassTree(page) => page);
    seek_best_match(paging, text, selection, tree.pending);
    follow_moves(paging, selection, asserted, tree);
    let toggle = Callback::new(move |row: ClassRow| {
        let (from, to) = if row.open == Some(true) {
            (opened, closed)
        } else {
            (closed, opened)
        };
        from.update(|ids| ids.retain(|id| *id != row.class.id));
        to.update(|ids| ids.push(row.class.id));
    });
    let render = move |row: ClassRow| {
        let tally = problems(&row);
        let is_inferred = show_locks && row.inferred;
        view! {
            {twisty(row.clone(), toggle)}
            <span
                class="name"
                class:struck=row.deprecated
                class:inferred=is_inferred
                class:unsatisfiable=row.unsatisfiable
                title=row.class.label.clone()
            >
                {row.class.label.clone()}
            </span>
            {row.deprecated.then(|| view! { <span class="unseen">" deprecated"</span> })}
            {row.unsatisfiable.then(|| view! {
                " " <span class="tag toned error" title="It can have no instances">"unsatisfiable"</span>
            })}
            {is_inferred.then(|| mark("~", "inferred to be here"))}
            {match row.equivalents.join(", ") {
                names if names.is_empty() => (show_locks && row.defined).then(|| mark("≡", "defined class")).into_any(),
                names => view! {
                    " " <span class="equivalents" title=format!("Equivalent to {names}")>{format!("≡ {names}")}</span>
                }
                .into_any(),
            }}
            {(show_locks && row.locked).then(|| view! { <Icon glyph=Glyph::LOCK label="locked" /> })}
            <span class="spacer"></span>
            <TallyBadge tally />
            {(row.individuals > 0).then(|| view! { <span class="count">{words::number(row.individuals)}</span> })}
        }
        .into_any()
    };
    view! {
        <div class="list-area">
            <VirtualList
                label="Classes"
                paging
                page=tree.value
                render
                is_selected=move |row: &ClassRow| selection.read().as_deref() == row.id()
                on_choose=move |row: ClassRow, gesture| on_choose(row.class.id, gesture)
                on_toggle=toggle
                dragging
            />
            <Show when=move || tree.value.read().as_ref().is_some_and(|page| page.total == 0)>
                <Empty>
                    {move || if text.read().is_empty() { "No classes yet." } else { "No class matches." }}
                </Empty>
            </Show>
        </div>
    }
}

fn mark(sign: &'static str, meaning: &'static str) -> impl IntoView {
    view! { <span class="class-mark" role="img" aria-label=meaning title=meaning>{sign}</span> }
}

/// Finds the selected class again if an edit, or the other hierarchy, takes its row away.
fn follow_moves(
    paging: Paging,
    selection: Memo<Option<String>>,
    asserted: Signal<bool>,
    tree: Live<Page<ClassRow>>,
) {
    let session = Session::get();
    let (was_shown, last_state) = (StoredValue::new(false), StoredValue::new((0, false)));
    Effect::new(move || {
        let is_shown = tree.value.read().as_ref().is_some_and(|page| {
            page.rows
                .iter()
                .any(|row| selection.read().as_deref() == row.id())
        });
        if tree.pending.get() {
            return;
        }
        let state = (
            session.status.read_untracked().revision,
            asserted.get_untracked(),
        );
        if was_shown.get_value() && !is_shown && state != last_state.get_value() {
            paging.seek(selection.get_untracked());
        }
        was_shown.set_value(is_shown);
        last_state.set_value(state);
    });
}

/// A short word is in hundreds of labels, so the tree scrolls to the one that fits best, and back
/// to the selection when the text is cleared.
fn seek_best_match(
    paging: Paging,
    text: Memo<String>,
    selection: Memo<Option<String>>,
    tree_pending: ReadSignal<bool>,
) {
    let request = move || {
        let text = Some(text.get()).filter(|text| !text.trim().is_empty())?;
        Some(Request::Search {
            text,
            kinds: vec![EntityKind::Class],
            limit: 1,
        })
    };
    let best = live!(request, Response::Matches(matches) => matches);
    let due = RwSignal::new(false);
    Effect::watch(move || text.track(), move |(), _, _| due.set(true), false);
    Effect::new(move || {
        if due.get() && !best.pending.get() && !tree_pending.get() {
            due.set(false);
            let best = best
                .value
                .get_untracked()
                .and_then(|mut matches| matches.pop());
            paging.seek(
                best.map(|found| found.entity.id)
                    .or_else(|| selection.get_untracked()),
            );
        }
    });
}
