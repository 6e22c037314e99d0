//! Carries messages between the page and the engine, and steps a run between them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use js_sys::Date;
use netkin::engine::Engine;
use netkin::progress::helpers::Helpers;
use netkin::protocol::{Reply, RequestId, wire};
use wasm_bindgen::prelude::*;
use web_sys::{MessageChannel, MessageEvent};

/// Tuned on GTEx and the mouse atlas, to stay under 700 MiB on any number of cores.
const MOST_COPIED: usize = 12 << 20;

/// How many milliseconds a run works before it lets in a cancel, a question, or a helper that wants its next part.
const SLICE: f64 = 3.0;

struct Host {
    engine: RefCell<Engine>,
    helpers: Rc<Helpers>,
    /// A message to oneself queues behind the page's, and unlike a timer it is not slowed in a background tab.
    wake: MessageChannel,
    is_waking: Cell<bool>,
    last_report: Cell<f64>,
}

pub fn serve() {
    let wake = MessageChannel::new().expect("a worker can make a channel");
    let helpers = Rc::new(Helpers::copying(MOST_COPIED));
    let engine = RefCell::new(Engine::helped_by(helpers.clone()));
    let host = Rc::new(Host { engine, helpers, wake, is_waking: Cell::new(false), last_report: Cell::new(0.0) });
    let listener = |hear: fn(&Host, MessageEvent)| {
        let host = Rc::clone(&host);
        Closure::<dyn Fn(MessageEvent)>::new(move |event| hear(&host, event)).into_js_value()
    };
    host.wake.port1().set_onmessage(Some(listener(|host, _| host.work()).unchecked_ref()));
    wire::listen(listener(Host::receive).unchecked_ref());
}

impl Host {
    fn receive(&self, event: MessageEvent) {
        let (id, request) = wire::unpack(&event.data()).expect("the page is of this build");
        let mut watch = |progress| self.report(id, Reply::Progress(progress));
        if let Some(reply) = self.engine.borrow_mut().handle(id, request, &mut watch) {
            wire::reply(id, &reply);
        }
        self.schedule();
    }

    fn work(&self) {
        self.is_waking.set(false);
        let start = Date::now();
        if let Some((id, reply)) = self.engine.borrow_mut().step(|| (0.0..SLICE).contains(&(Date::now() - start))) {
            self.report(id, reply);
        }
        self.schedule();
    }

    /// Drops progress that comes too soon after the last.
    fn report(&self, id: RequestId, reply: Reply) {
        let now = Date::now();
        if !matches!(reply, Reply::Progress(_)) {
            wire::reply(id, &reply);
        } else if !(0.0..wire::REPORT_INTERVAL).contains(&(now - self.last_report.get())) {
            self.last_report.set(now);
            wire::reply(id, &reply);
        }
    }

    fn schedule(&self) {
        if !self.engine.borrow().is_running() {
            self.helpers.dismiss();
        } else if !self.is_waking.replace(true) {
            self.wake.port2().post_message(&JsValue::NULL).expect("null can be cloned");
        }
    }
}
