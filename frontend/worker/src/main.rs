//! The workspace inside a Web Worker. It answers requests in order and works on between them.

mod attachments;
mod progress;

use std::{cell::RefCell, rc::Rc};

use js_sys::{Array, Date, Uint8Array};
use ontomill_protocol::{Reply, Request, Status, WorkerMessage};
use ontomill_workspace::{Capacity, Workspace};
use wasm_bindgen::{
    JsCast, JsValue,
    prelude::{Closure, wasm_bindgen},
};
use web_sys::{DedicatedWorkerGlobalScope, MessageChannel, MessageEvent, MessagePort};

/// A busy worker hears no message, so it returns to the event loop this often.
const SLICE_MILLISECONDS: f64 = 30.0;

/// What fits in the 4 GiB that WebAssembly can address. `docs/files.md` has the sums.
const CAPACITY: Capacity = Capacity {
    triples: 20_000_000,
    text_bytes: 500_000_000,
    file_bytes: 1_800_000_000,
};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

struct Host {
    workspace: Workspace,
    /// The status that the page has.
    told: Status,
    /// A message here brings the next slice, without the delay that a timer would add.
    alarm: MessagePort,
    alarm_is_set: bool,
}

fn main() {
    std::panic::set_hook(Box::new(|panic| {
        let reason = panic.payload_as_str().unwrap_or_default();
        // This is how a list that outgrows the address space fails.
        if reason != "capacity overflow" {
            console_error_panic_hook::hook(panic);
            post(&WorkerMessage::Panicked(reason.to_owned()), &[]);
        }
    }));
    let channel = MessageChannel::new().expect("workers have message channels");
    let host = Rc::new(RefCell::new(Host {
        workspace: Workspace::default()
            .with_clock(|| (milliseconds() * 1000.0) as u64)
            .with_progress(progress::tell)
            .with_capacity(CAPACITY),
        told: Status::default(),
        alarm: channel.port2(),
        alarm_is_set: false,
    }));
    let on_alarm = Closure::<dyn Fn()>::new({
        let host = host.clone();
        move || host.borrow_mut().work()
    });
    channel
        .port1()
        .set_onmessage(Some(on_alarm.into_js_value().unchecked_ref()));
    let on_request = Closure::<dyn Fn(_)>::new(move |event: MessageEvent| {
        match event.data().dyn_into::<Array>() {
            Ok(parts) => host
                .borrow_mut()
                .answer(&parts.shift(), Some(parts.to_vec())),
            Err(message) => host.borrow_mut().answer(&message, None),
        }
    });
    scope().set_onmessage(Some(on_request.into_js_value().unchecked_ref()));
    post(&WorkerMessage::Ready, &[]);
}

impl Host {
    fn answer(&mut self, message: &JsValue, attached: Option<Vec<JsValue>>) {
        let request = postcard::from_bytes(&Uint8Array::new(message).to_vec());
        let request = request.expect("the page is of the same build");
        if !self.workspace.has_work() {
            progress::begin();
        }
        // Whole seconds are enough.
        let now = String::from(Date::new_0().to_iso_string());
        let seconds = now.split('.').next().unwrap_or_default();
        self.workspace.set_time(format!("{seconds}Z"));
        let (mut reply, is_cluttered) =
            self.reply(request, attached.as_deref().unwrap_or_default());
        self.told = reply.status.clone();
        let entry = reply.journal_entry.take().map(attachments::for_page);
        let mut parts = match (&mut reply.result, attached) {
            (Ok(response), Some(_)) => attachments::detach(response),
            _ => Vec::new(),
        };
        if entry.is_some() || !parts.is_empty() {
            parts.insert(0, entry.unwrap_or(JsValue::NULL));
        }
        post(&WorkerMessage::Reply(Box::new(reply)), &parts);
        if is_cluttered {
            post(&WorkerMessage::Cluttered, &[]);
        }
        self.set_alarm();
    }

    /// Also tells whether files were read in part, and then refused for their size.
    fn reply(&mut self, mut request: Request, attached: &[JsValue]) -> (Reply, bool) {
        let is_arrival = request.arrival().is_some();
        let sizes = attached
            .iter()
            .filter(|_| is_arrival)
            .map(attachments::size);
        let admitted = self.workspace.admit(&request, sizes.sum());
        if let Err(refusal) = admitted.and_then(|()| attachments::fill(&mut request, attached)) {
            let reply = Reply {
                status: self.workspace.status(),
                journal_entry: None,
                result: Err(refusal),
            };
            return (reply, false);
        }
        let reply = self.workspace.handle(request);
        let is_too_large = reply.result.as_ref().is_err_and(|it| it.command.is_some());
        (reply, is_arrival && is_too_large)
    }

    fn work(&mut self) {
        self.alarm_is_set = false;
        let start = Date::now();
        loop {
            self.workspace.advance();
            let in_slice = (0.0..SLICE_MILLISECONDS).contains(&(Date::now() - start));
            if !self.workspace.has_work() || !in_slice {
                break;
            }
        }
        let status = self.workspace.status();
        if status != self.told {
            self.told = status.clone();
            post(&WorkerMessage::Status(status), &[]);
        }
        self.set_alarm();
    }

    fn set_alarm(&mut self) {
        if self.workspace.has_work() && !self.alarm_is_set {
            self.alarm_is_set = true;
            self.alarm
                .post_message(&JsValue::NULL)
                .expect("null can be posted");
        }
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(message: &WorkerMessage, attached: &[JsValue]) {
    let bytes = postcard::to_stdvec(message).expect("a message is plain data");
    let bytes = Uint8Array::from(bytes.as_slice());
    let transfer = Array::of1(&bytes.buffer());
    let whole: JsValue = match attached {
        [] => bytes.into(),
        _ => Array::from_iter([&bytes.into()].into_iter().chain(attached)).into(),
    };
    let posted = scope().post_message_with_transfer(&whole, &transfer);
    posted.expect("a fresh buffer can be transferred");
}
