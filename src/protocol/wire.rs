//! How a message crosses between page and worker: as an array of its request's id, its bytes, and the files that it names.
//!
//! The bytes are postcard's, which has no names of fields. So no type in a message may skip, flatten or tag a field.

use std::cell::RefCell;

use js_sys::{Array, Function, Reflect, Uint8Array};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{DedicatedWorkerGlobalScope, File};

use super::{Reply, RequestId};

/// The milliseconds between two reports of progress. On a small machine, each repaint takes time from the work.
pub const REPORT_INTERVAL: f64 = 200.0;

thread_local! {
    /// The files of the message that is being packed or unpacked.
    static ATTACHED: RefCell<Array> = RefCell::default();
}

/// In a message's bytes, a file is its place among those attached.
pub(super) mod attachment {
    use serde::{Deserialize, Deserializer, Serializer};

    use super::{ATTACHED, File, JsCast};

    pub fn serialize<S: Serializer>(file: &File, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(ATTACHED.with_borrow(|files| files.push(file)) - 1)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<File, D::Error> {
        u32::deserialize(deserializer).map(|place| ATTACHED.with_borrow(|files| files.get(place)).unchecked_into())
    }
}

pub fn pack(id: RequestId, body: &impl Serialize) -> JsValue {
    let bytes = postcard::to_allocvec(body).expect("every message can be serialised");
    Array::of3(&id.0.into(), &Uint8Array::from(&bytes[..]), &ATTACHED.take()).into()
}

pub fn unpack<T: DeserializeOwned>(data: &JsValue) -> Option<(RequestId, T)> {
    let parts = data.dyn_ref::<Array>()?;
    ATTACHED.set(parts.get(2).dyn_into().ok()?);
    let body = postcard::from_bytes(&parts.get(1).unchecked_into::<Uint8Array>().to_vec());
    ATTACHED.take();
    Some((RequestId(parts.get(0).as_f64()? as u32), body.ok()?))
}

/// Starts a worker's side: it greets the page with its build's id, and will tell it of a panic.
pub fn listen(on_message: &Function) {
    std::panic::set_hook(Box::new(|panic| reply(RequestId(0), &Reply::Panicked(panic.to_string()))));
    scope().set_onmessage(Some(on_message));
    // The build writes its id at the end of the worker's script.
    post(&Reflect::get(&scope(), &"netkinBuild".into()).unwrap_or_default());
}

pub fn reply(id: RequestId, body: &Reply) {
    post(&pack(id, body));
}

fn post(message: &JsValue) {
    scope().post_message(message).expect("a packed message can be cloned");
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}
