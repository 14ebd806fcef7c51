//! A template that is being edited: what is saved, what is typed, and the changes on their way.

use std::time::Duration;

use futures::channel::oneshot;
use leptos::{ev, prelude::*};
use ontomill_protocol::{
    DiagramEdit, DrawnTemplate, Edit, Failure, Request, Response, StoredTemplate, Template,
    TemplatesEdit, TemplatesRequest, TemplatesResponse,
};

use crate::session::{Live, Session, live};

const PAUSE: Duration = Duration::from_millis(1200);

#[derive(Clone, Copy)]
pub struct Draft {
    session: Session,
    pub id: StoredValue<String>,
    /// `None` until it is known.
    pub stored: Memo<Option<StoredTemplate>>,
    pub failure: ReadSignal<Option<Failure>>,
    /// As the last change left it, which `stored` follows a little later.
    pub saved: RwSignal<Template>,
    /// The path as it was typed, until it is saved.
    typed: RwSignal<Option<String>>,
    pub editable: Memo<bool>,
    under_way: RwSignal<usize>,
    /// Ends with the last change.
    queue: StoredValue<Option<oneshot::Receiver<()>>>,
    timer: StoredValue<Option<TimeoutHandle>>,
}

impl Draft {
    pub fn provide(id: String) -> Self {
        let (session, id) = (Session::get(), StoredValue::new(id));
        let under_way = RwSignal::new(0);
        // An answer from before a change must not take that change back.
        let request = move || {
            let id = id.get_value();
            (under_way.get() == 0).then_some(Request::Templates(TemplatesRequest::Stored { id }))
        };
        let answer =
            live!(request, Response::Templates(TemplatesResponse::Stored(stored)) => *stored);
        let saved = RwSignal::new(Template::default());
        let last = RwSignal::new(None);
        Effect::new(move || {
            // A change that is undone at once leaves the answer as it was, so each one counts.
            let is_current = !answer.pending.get() && under_way.get_untracked() == 0;
            if let Some(stored) = answer.value.get().filter(|_| is_current) {
                saved.set(stored.template.clone());
                last.set(Some(stored));
            }
        });
        let stored = Memo::new(move |_| last.get().filter(|_| answer.failure.read().is_none()));
        let is_locked = move || stored.read().as_ref().is_none_or(|it| it.is_locked);
        let draft = Self {
            session,
            id,
            stored,
            failure: answer.failure,
            saved,
            typed: RwSignal::new(None),
            editable: Memo::new(move |_| session.editable.get() && !is_locked()),
            under_way,
            queue: StoredValue::new(None),
            timer: StoredValue::new(None),
        };
        let unload = window_event_listener(ev::beforeunload, move |event| {
            if draft.typed.read_untracked().is_some() {
                draft.save_typing();
                event.prevent_default();
            }
        });
        on_cleanup(move || {
            unload.remove();
            draft.save_typing();
        });
        provide_context(draft);
        draft
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn path(self) -> String {
        let saved = || self.saved.read().path.clone();
        self.typed.get().unwrap_or_else(saved)
    }

    pub fn is_unsaved(self) -> bool {
        self.typed.read().is_some()
    }

    /// Follows the template, with what is typed.
    pub fn drawn(self) -> Live<DrawnTemplate> {
        let request = move || {
            let template = Template {
                path: self.path(),
                ..self.saved.get()
            };
            Some(draw(self.id.get_value(), template, None))
        };
        live!(request, Response::Templates(TemplatesResponse::Drawn(it)) => *it)
    }

    pub fn type_path(self, path: String) {
        self.typed.set(Some(path));
        self.stop_timer();
        let timer = set_timeout_with_handle(move || self.save_typing(), PAUSE);
        self.timer.set_value(timer.ok());
    }

    fn stop_timer(self) {
        if let Some(timer) = self.timer.try_update_value(Option::take).flatten() {
            timer.clear();
        }
    }

    pub fn save_typing(self) {
        self.stop_timer();
        let Some(path) = self.typed.try_get_untracked().flatten() else {
            return;
        };
        let (typed, sent) = (self.typed, path.clone());
        let saving = self.enqueue(
            None,
            |template| template.path = path,
            move || {
                if typed.try_get_untracked().flatten() == Some(sent) {
                    typed.set(None);
                }
            },
        );
        self.session.run(saving);
    }

    /// Edits the diagram and then alters the template, as one step for undo.
    pub fn change<F: FnOnce(&mut Template) + 'static>(
        self,
        edit: Option<DiagramEdit>,
        alter: F,
    ) -> impl Future<Output = Result<(), Failure>> + use<F> {
        self.save_typing();
        self.enqueue(edit, alter, || ())
    }

    /// For a change that has no form to show a refusal in.
    pub fn alter(self, alter: impl FnOnce(&mut Template) + 'static) {
        self.session.run(self.change(None, alter));
    }

    /// Changes take turns, since each starts from the last one's result. They outlast the view.
    fn enqueue<F: FnOnce(&mut Template), G: FnOnce()>(
        self,
        edit: Option<DiagramEdit>,
        alter: F,
        on_saved: G,
    ) -> impl Future<Output = Result<(), Failure>> + use<F, G> {
        let (session, id) = (self.session, self.id.get_value());
        let saved = ArcRwSignal::from(self.saved);
        let under_way = ArcRwSignal::from(self.under_way);
        let (turn, next) = oneshot::channel::<()>();
        let earlier = self.queue.try_update_value(|last| last.replace(next));
        under_way.update(|count| *count += 1);
        async move {
            if let Some(earlier) = earlier.flatten() {
                let _ = earlier.await;
            }
            let outcome = save(session, id, saved.get_untracked(), edit, alter).await;
            let outcome = outcome.map(|template| {
                saved.set(template);
                on_saved();
            });
            under_way.update(|count| *count -= 1);
            drop(turn);
            outcome
        }
    }
}

async fn save(
    session: Session,
    id: String,
    before: Template,
    edit: Option<DiagramEdit>,
    alter: impl FnOnce(&mut Template),
) -> Result<Template, Failure> {
    let mut after = before.clone();
    if edit.is_some()
        && let Response::Templates(TemplatesResponse::Drawn(drawn)) =
            session.ask(draw(id.clone(), before.clone(), edit)).await?
    {
        after = drawn.template;
    }
    alter(&mut after);
    if after != before {
        let template = Box::new(after.clone());
        let edit = Edit::Templates(TemplatesEdit::Save { id, template });
        session.edit(edit).await?;
    }
    Ok(after)
}

fn draw(id: String, template: Template, edit: Option<DiagramEdit>) -> Request {
    Request::Templates(TemplatesRequest::Draw {
        id: Some(id),
        template: Box::new(template),
        edit,
    })
}

/// Holds controls that change the template, unless its library is locked or the page read-only.
#[component]
pub fn Changing(children: ChildrenFn) -> impl IntoView {
    let editable = Draft::get().editable;
    move || editable.get().then(|| untrack(|| children()))
}
