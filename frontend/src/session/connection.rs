//! One worker, and the requests that it has yet to answer.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    rc::Rc,
    time::Duration,
};

use futures::channel::oneshot;
use js_sys::{Array, Function, Math, Reflect, Uint8Array};
use leptos::prelude::{document, set_timeout, window};
use ontomill_protocol::{
    Arrival, Edit, Failure, Progress, QueryingRequest, Request, Response, Status, WorkerMessage,
};
use wasm_bindgen::{JsCast, JsValue, prelude::Closure};
use web_sys::{ErrorEvent, Event, MessageEvent, Worker};

use crate::browser::{self, locks, script};

/// A request that runs for longer can be cancelled.
const PATIENCE: Duration = Duration::from_secs(2);

/// Told in the worker's own order, which the futures that await answers do not keep.
pub enum WorkerEvent {
    Status(Status),
    Progress(Progress),
    /// As bytes or a blob, with what the change brought into the workspace.
    JournalEntry(JsValue, Option<Arrival>),
    /// What has been running for long, in words; `None` when it is over.
    Slow(Option<&'static str>),
    /// It should be replaced, to give memory back.
    Cluttered,
    OutOfMemory,
    Died(String),
}

/// A response, and the large bytes that came beside it.
pub type Answer = Result<(Response, Vec<JsValue>), Failure>;
pub type Asker = oneshot::Sender<Answer>;

struct Waiting {
    task: &'static str,
    is_change: bool,
    arrival: Option<Arrival>,
    asker: Asker,
}

/// What is posted, and the buffer in it that is transferred.
type Message = (JsValue, JsValue);

/// Dropping it ends the worker and cancels what is unanswered.
pub struct Connection {
    line: Rc<Line>,
    _on_message: Closure<dyn Fn(MessageEvent)>,
    _on_error: Closure<dyn Fn(Event)>,
}

struct Line {
    worker: Worker,
    /// The worker holds the lock of this name for as long as it lives.
    name: String,
    /// Requests made before the worker listens; `None` once it does.
    held: RefCell<Option<Vec<Message>>>,
    waiting: RefCell<VecDeque<Waiting>>,
    panic: RefCell<Option<String>>,
    answered: Cell<u64>,
    listener: Box<dyn Fn(WorkerEvent)>,
}

impl Connection {
    pub fn start(listener: impl Fn(WorkerEvent) + 'static) -> Result<Self, String> {
        let script = worker_script().ok_or("the page does not name its worker")?;
        let name = format!("ontomill worker {}", Math::random());
        let line = Rc::new(Line {
            worker: named_worker(&script, &name).map_err(|error| browser::describe(&error))?,
            name,
            answered: Cell::new(0),
            held: RefCell::new(Some(Vec::new())),
            waiting: RefCell::default(),
            panic: RefCell::default(),
            listener: Box::new(listener),
        });
        let on_message = Closure::<dyn Fn(_)>::new({
            let line = line.clone();
            move |event: MessageEvent| match event.data().dyn_into::<Array>() {
                Ok(parts) => line.receive(&parts.shift(), parts.to_vec()),
                Err(message) => line.receive(&message, Vec::new()),
            }
        });
        let on_error = Closure::<dyn Fn(_)>::new({
            let line = line.clone();
            move |event: Event| {
                event.prevent_default();
                let reason = event.dyn_ref().map(ErrorEvent::message);
                let reason = reason.unwrap_or_else(|| "its files could not be loaded".to_owned());
                (line.listener)(match line.panic.take() {
                    Some(panic) => WorkerEvent::Died(panic),
                    None if is_lack_of_memory(&reason) => WorkerEvent::OutOfMemory,
                    None => WorkerEvent::Died(reason),
                });
            }
        });
        line.worker
            .set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        line.worker
            .set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Ok(Self {
            line,
            _on_message: on_message,
            _on_error: on_error,
        })
    }

    /// With attachments, even none, the answer's large bytes come beside it too.
    pub fn ask(
        &self,
        request: &Request,
        attached: Option<&[JsValue]>,
    ) -> oneshot::Receiver<Answer> {
        let (asker, receiver) = oneshot::channel();
        let bytes = postcard::to_stdvec(request).expect("a request is plain data");
        let bytes = Uint8Array::from(bytes.as_slice());
        let (buffer, bytes) = (bytes.buffer().into(), JsValue::from(bytes));
        let message = match attached {
            Some(parts) => (
                Array::from_iter([&bytes].into_iter().chain(parts)).into(),
                buffer,
            ),
            None => (bytes, buffer),
        };
        let mut waiting = self.line.waiting.borrow_mut();
        waiting.push_back(Waiting {
            task: task_of(request),
            is_change: is_change(request),
            arrival: request.arrival(),
            asker,
        });
        match &mut *self.line.held.borrow_mut() {
            Some(held) => held.push(message),
            None => {
                self.line.post(&message);
                if waiting.len() == 1 {
                    self.line.time_current();
                }
            }
        }
        receiver
    }

    /// Whether a change or the opening of a file waits for its answer.
    pub fn is_changing(&self) -> bool {
        let waiting = self.line.waiting.borrow();
        waiting
            .iter()
            .any(|it| it.is_change || it.arrival.is_some())
    }

    /// The request that the worker is at, if it opens files or adds geometry.
    pub fn take_arriving(&self) -> Option<(Arrival, Asker)> {
        let mut waiting = self.line.waiting.borrow_mut();
        let arrival = waiting.front_mut()?.arrival.take()?;
        Some((arrival, waiting.pop_front()?.asker))
    }

    /// Ends the worker, and gives this answer to the request that it was at.
    pub fn stop(self, answer: Failure) {
        if let Some(Waiting { asker, .. }) = self.line.waiting.take().pop_front() {
            let _ = asker.send(Err(answer));
        }
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        self.line.worker.set_onmessage(None);
        self.line.worker.set_onerror(None);
        self.line.worker.terminate();
        self.line.waiting.take();
    }
}

impl Line {
    fn post(&self, (message, buffer): &Message) {
        let transfer = Array::of1(buffer);
        let posted = self.worker.post_message_with_transfer(message, &transfer);
        posted.expect("a fresh buffer can be transferred");
    }

    fn time_current(self: &Rc<Self>) {
        let (line, answered) = (Rc::downgrade(self), self.answered.get());
        let check = move || {
            if let Some(line) = line.upgrade().filter(|it| it.answered.get() == answered) {
                let task = line.waiting.borrow().front().map(|waiting| waiting.task);
                (line.listener)(WorkerEvent::Slow(task));
            }
        };
        set_timeout(check, PATIENCE);
    }

    /// A worker that is ended from outside reports no error.
    fn watch_for_end(self: &Rc<Self>) {
        let line = Rc::downgrade(self);
        locks::when_free(&self.name, move || {
            if let Some(line) = line.upgrade() {
                let is_arriving = line.current_arrival().is_some();
                (line.listener)(match is_arriving {
                    true => WorkerEvent::OutOfMemory,
                    false => WorkerEvent::Died("the browser ended it".to_owned()),
                });
            }
        });
    }

    fn current_arrival(&self) -> Option<Arrival> {
        self.waiting.borrow().front()?.arrival.clone()
    }

    fn receive(self: &Rc<Self>, message: &JsValue, attached: Vec<JsValue>) {
        match postcard::from_bytes(&Uint8Array::new(message).to_vec()) {
            Ok(WorkerMessage::Ready) => {
                for message in self.held.take().unwrap_or_default() {
                    self.post(&message);
                }
                self.time_current();
                self.watch_for_end();
            }
            Ok(WorkerMessage::Progress(it)) => (self.listener)(WorkerEvent::Progress(it)),
            Ok(WorkerMessage::Cluttered) => (self.listener)(WorkerEvent::Cluttered),
            Ok(WorkerMessage::Panicked(reason)) => drop(self.panic.replace(Some(reason))),
            Ok(WorkerMessage::Status(status)) => (self.listener)(WorkerEvent::Status(status)),
            Ok(WorkerMessage::Reply(reply)) => {
                let mut attached = attached.into_iter();
                if let Some(entry) = attached.next().filter(|it| !it.is_null()) {
                    (self.listener)(WorkerEvent::JournalEntry(entry, self.current_arrival()));
                }
                // The status may end this connection, and the answer must not be lost with it.
                let answered = self.waiting.borrow_mut().pop_front();
                (self.listener)(WorkerEvent::Status(reply.status));
                (self.listener)(WorkerEvent::Slow(None));
                self.answered.set(self.answered.get() + 1);
                if let Some(Waiting { asker, .. }) = answered {
                    let _ = asker.send(reply.result.map(|it| (it, attached.collect())));
                }
                if !self.waiting.borrow().is_empty() {
                    self.time_current();
                }
            }
            Err(error) => {
                (self.listener)(WorkerEvent::Died(format!(
                    "its answer was unreadable: {error}"
                )));
            }
        }
    }
}

/// A failed allocation traps without a panic. The other words are JavaScript's own.
fn is_lack_of_memory(reason: &str) -> bool {
    let signs = ["unreachable", "out of memory", "allocation failed"];
    signs.iter().any(|it| reason.to_lowercase().contains(it))
}

fn task_of(request: &Request) -> &'static str {
    match request {
        Request::Restore { .. } | Request::ReadWorkspaceFile(_) => "Opening the workspace",
        Request::Edit(Edit::Load(_)) => "Opening the files",
        Request::Querying(QueryingRequest::Run { .. }) => "The query",
        Request::Download(_) | Request::Export(_) | Request::WorkspaceFile { .. } => {
            "Making the file"
        }
        change if is_change(change) => "The change",
        _ => "This",
    }
}

pub fn is_change(request: &Request) -> bool {
    matches!(
        request,
        Request::Edit(_) | Request::Undo | Request::Redo | Request::GoBack { .. }
    )
}

fn named_worker(address: &str, name: &str) -> Result<Worker, JsValue> {
    let class: Function = script::get(&window(), "Worker").dyn_into()?;
    let options = script::object(&[("name", name.into())]);
    Ok(Reflect::construct(&class, &Array::of2(&address.into(), &options))?.unchecked_into())
}

/// The build writes the address, which changes with the worker, into the page.
fn worker_script() -> Option<String> {
    let tag = document()
        .query_selector("meta[name=ontomill-worker]")
        .ok()??;
    tag.get_attribute("content")
}
