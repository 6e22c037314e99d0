//! One web worker, from its start to its end.

use std::cell::Cell;
use std::rc::Rc;

use js_sys::{Array, Date, Math, Promise};
use leptos::prelude::document;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{Blob, BlobPropertyBag, ErrorEvent, MessageEvent, Url, Worker};

use netkin::protocol::{Error, Reply, RequestId, wire};

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(catch, js_namespace = ["navigator", "locks"], js_name = request)]
    fn request_lock(name: &str, while_held: &JsValue) -> Result<Promise, JsValue>;
}

pub enum Event {
    /// The worker has started, and is of the page's own build.
    Ready,
    Reply(RequestId, Box<Reply>),
    Crashed(Error),
    /// It could not start, and another would fare no better.
    Unusable(Error),
}

/// Dropping it ends the worker.
pub struct Thread {
    worker: Worker,
    /// Requests that wait for the worker to start; `None` once it has.
    backlog: Option<Vec<JsValue>>,
    is_dropped: Rc<Cell<bool>>,
    _listeners: [Closure<dyn Fn(JsValue)>; 2],
}

impl Thread {
    /// `job` is what the worker serves as: `engine`, `pooler` or `searcher`.
    pub fn start(job: &str, hear: impl Fn(Event) + Clone + 'static) -> Result<Self, Error> {
        let build = build_id();
        let lock = format!("netkin-worker-{}-{}", Date::now(), Math::random());
        let worker = spawn(job, &build, &lock).map_err(|error| cannot_start(&format!("{error:?}")))?;
        let (greeted, is_dropped) = (Rc::new(Cell::new(false)), Rc::new(Cell::new(false)));
        let on_message = Closure::new({
            let (hear, greeted, is_dropped) = (hear.clone(), Rc::clone(&greeted), Rc::clone(&is_dropped));
            move |event: JsValue| {
                let data = event.unchecked_into::<MessageEvent>().data();
                if greeted.replace(true) {
                    return hear(read_reply(&data));
                }
                spawn_local(report_end(lock.clone(), Rc::clone(&is_dropped), hear.clone()));
                hear(read_greeting(&data, &build));
            }
        });
        let on_error = Closure::new(move |event: JsValue| {
            let detail = event.dyn_ref().map_or_else(|| "its script was refused".to_owned(), ErrorEvent::message);
            hear(if greeted.get() { Event::Crashed(crashed(&detail)) } else { Event::Unusable(cannot_start(&detail)) });
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Ok(Self { worker, backlog: Some(Vec::new()), is_dropped, _listeners: [on_message, on_error] })
    }

    pub fn is_ready(&self) -> bool {
        self.backlog.is_none()
    }

    pub fn post(&mut self, id: RequestId, request: &impl Serialize) {
        match &mut self.backlog {
            Some(backlog) => backlog.push(wire::pack(id, request)),
            None => self.post_packed(&wire::pack(id, request)),
        }
    }

    /// Sends the requests that waited for [`Event::Ready`].
    pub fn begin(&mut self) {
        for message in self.backlog.take().unwrap_or_default() {
            self.post_packed(&message);
        }
    }

    fn post_packed(&self, message: &JsValue) {
        self.worker.post_message(message).expect("a packed message can be cloned");
    }
}

impl Drop for Thread {
    fn drop(&mut self) {
        self.is_dropped.set(true);
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

/// A browser may end a worker and send no event. The worker holds `lock` while it lives, so the page gets it only then.
/// Browsers offer locks on HTTPS and on localhost.
async fn report_end(lock: String, is_dropped: Rc<Cell<bool>>, hear: impl Fn(Event)) {
    let Ok(granted) = request_lock(&lock, &Closure::once_into_js(|| ())) else { return };
    if JsFuture::from(granted).await.is_ok() && !is_dropped.get() {
        hear(Event::Crashed(crashed("the browser ended it")));
    }
}

fn build_id() -> String {
    let tag = document().query_selector("meta[name=netkin-build]").ok().flatten();
    tag.and_then(|tag| tag.get_attribute("content")).unwrap_or_default()
}

/// A worker started from a blob inherits the page's content security policy; one started from an address does not.
fn spawn(job: &str, build: &str, lock: &str) -> Result<Worker, JsValue> {
    let base = document().base_uri()?.unwrap_or_default();
    let assets = Url::new_with_base(&format!("assets/{build}/"), &base)?.href();
    // A worker starts its helpers from a copy of its script. Without one, it works alone.
    let source = format!(
        "self.netkinJob = {job:?};
        self.netkinAssets = {assets:?};
        importScripts(netkinAssets + 'worker.js');
        fetch(netkinAssets + 'worker.js')
            .then(async (it) => (self.netkinScript = new Blob([await it.blob(), `self.netkinAssets = {assets:?};`])))
            .catch(() => {{}});
        new Promise((held, refused) => navigator.locks.request({lock:?}, () => new Promise(held)).catch(refused))
            .catch(() => {{}})
            .then(() => wasm_bindgen({{ module_or_path: netkinAssets + 'worker_bg.wasm' }}))
            .catch(reportError);"
    );
    let options = BlobPropertyBag::new();
    options.set_type("text/javascript");
    let blob = Blob::new_with_str_sequence_and_options(&Array::of1(&source.into()), &options)?;
    Worker::new(&Url::create_object_url_with_blob(&blob)?)
}

/// The greeting is a bare string, so that it reads alike whatever becomes of the protocol.
fn read_greeting(data: &JsValue, build: &str) -> Event {
    if data.as_string().as_deref() == Some(build) {
        Event::Ready
    } else {
        Event::Unusable(Error::new(
            "This page and its engine are from different versions of Netkin.",
            "Reload the page.",
        ))
    }
}

fn read_reply(data: &JsValue) -> Event {
    match wire::unpack(data) {
        Some((_, Reply::Panicked(detail))) => Event::Crashed(crashed(&detail)),
        Some((id, reply)) => Event::Reply(id, Box::new(reply)),
        None => Event::Crashed(crashed("its reply could not be read")),
    }
}

fn cannot_start(detail: &str) -> Error {
    Error::new(
        format!("Netkin's engine could not start ({detail})."),
        "Reload the page. If that fails too, use a current Firefox, Chrome, Edge or Safari.",
    )
}

fn crashed(detail: &str) -> Error {
    Error::new(
        format!("Netkin's engine stopped, perhaps for lack of memory ({detail})."),
        "It has been restarted with your files. If it stops again, try fewer genes or a smaller file, or use the \
         netkin command.",
    )
}
