//! The crew of the page: further workers, which take parts of the work of the engine or of the searcher.
//!
//! They run that worker's own compiled module. They start with the first work that can be shared, and end when
//! it falls idle, since a WebAssembly memory never shrinks. If one fails, the worker does its part.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Weak;

use js_sys::{Array, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, DedicatedWorkerGlobalScope, ErrorEvent, MessageEvent, Url, Worker};

use super::{Crew, Parts, Unpacked};

/// Each takes memory, and the shared work is too small a share for more to pay.
const MOST_HELPERS: f64 = 7.0;

/// It follows the worker's script. The first message is the module.
const BOOTSTRAP: &str = "onmessage = ({ data }) => void wasm_bindgen.initSync({ module: data });";

pub struct Helpers {
    /// The bytes of all helpers' copies of a task. A helper needs several times its copy's size.
    most_copied: usize,
    working: RefCell<Vec<Rc<Helper>>>,
    /// That of their script.
    address: OnceCell<String>,
}

struct Helper {
    worker: Worker,
    /// The work that the engine is at.
    work: RefCell<Option<Weak<dyn Parts>>>,
    /// The work whose task it holds a copy of.
    held: RefCell<Option<Weak<dyn Parts>>>,
    /// The part of that work which it is at.
    part: RefCell<Option<usize>>,
    _listeners: [Closure<dyn Fn(JsValue)>; 2],
}

impl Helpers {
    pub fn copying(most_copied: usize) -> Self {
        Self { most_copied, working: RefCell::default(), address: OnceCell::new() }
    }

    pub fn dismiss(&self) {
        self.working.borrow_mut().clear();
    }

    /// The page's bootstrap has fetched the script, so a helper starts without asking the server.
    fn spawn(&self) -> Option<Rc<Helper>> {
        let script = global("netkinScript").dyn_into::<Blob>().ok()?;
        let address = self.address.get_or_init(|| {
            let options = BlobPropertyBag::new();
            options.set_type("text/javascript");
            Blob::new_with_blob_sequence_and_options(&Array::of2(&script, &BOOTSTRAP.into()), &options)
                .and_then(|source| Url::create_object_url_with_blob(&source))
                .expect("a worker can make a blob")
        });
        let helper = Helper::new(Worker::new(address).ok()?);
        helper.worker.post_message(&wasm_bindgen::module()).ok().map(|()| helper)
    }
}

impl Crew for Helpers {
    fn join(&self, parts: Weak<dyn Parts>) {
        let (mut helpers, most) = (self.working.borrow_mut(), helpers_that_fit());
        let Some(shared) = parts.upgrade().filter(|_| most > 0) else { return };
        let wanted = most.min(shared.count() - 1).min(self.most_copied.div_ceil(shared.packed_task().len()));
        let missing = wanted.saturating_sub(helpers.len());
        helpers.extend((0..missing).map_while(|_| self.spawn()));
        for helper in helpers.iter().take(wanted) {
            helper.work.replace(Some(parts.clone()));
            helper.take_a_part();
        }
    }
}

impl Helper {
    fn new(worker: Worker) -> Rc<Self> {
        Rc::new_cyclic(|helper: &std::rc::Weak<Self>| {
            let helper = helper.clone();
            let on_message = Closure::new(move |event: JsValue| {
                let output = event.unchecked_into::<MessageEvent>().data().unchecked_into();
                helper.upgrade().inspect(|helper| helper.hear(&output));
            });
            // Otherwise the error would rise to the page, as the engine's own.
            let on_error = Closure::new(|event: JsValue| event.unchecked_into::<ErrorEvent>().prevent_default());
            worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
            worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
            let (work, held, part) = Default::default();
            Self { worker, work, held, part, _listeners: [on_message, on_error] }
        })
    }

    fn hear(&self, output: &Uint8Array) {
        let done = self.held.borrow().as_ref().and_then(Weak::upgrade).zip(self.part.take());
        self.take_a_part();
        if let Some((parts, index)) = done {
            parts.accept(index, &output.to_vec());
        }
    }

    /// The message holds the part, and then the task with its name if the helper has no copy of that.
    fn take_a_part(&self) {
        let Some(work) = self.work.borrow().clone().filter(|_| self.part.borrow().is_none()) else { return };
        let Some((index, parts)) = work.upgrade().and_then(|parts| Some((parts.claim()?, parts))) else { return };
        let message = Array::of1(&Uint8Array::from(&parts.packed_part(index)[..]));
        if !self.held.replace(Some(work.clone())).is_some_and(|held| held.ptr_eq(&work)) {
            message.push(&Uint8Array::from(parts.packed_task()));
            message.push(&parts.name().into());
        }
        self.part.replace(Some(index));
        let buffers = message.iter().filter_map(|item| Some(item.dyn_into::<Uint8Array>().ok()?.buffer()));
        _ = self.worker.post_message_with_transfer(&message, &buffers.collect::<Array>());
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

/// One for each further core, and no more than one for each gibibyte where the browser tells the memory.
fn helpers_that_fit() -> usize {
    let number = |name: &str| Reflect::get(&global("navigator"), &name.into()).ok()?.as_f64();
    let further_cores = number("hardwareConcurrency").map_or(0.0, |cores| cores - 1.0);
    further_cores.min(number("deviceMemory").unwrap_or(MOST_HELPERS)).min(MOST_HELPERS) as usize
}

fn global(name: &str) -> JsValue {
    Reflect::get(&js_sys::global(), &name.into()).unwrap_or_default()
}

/// A helper's own side. It makes its copy of a task from the task's name and bytes.
pub fn serve(copy_of_task: fn(&str, &[u8]) -> Option<Unpacked>) {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let (engine, mut task) = (scope.clone(), None::<Unpacked>);
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let message: Array = event.data().unchecked_into();
        let bytes = |place| message.get(place).unchecked_into::<Uint8Array>().to_vec();
        if let Some(name) = message.get(2).as_string() {
            // First, so that two tasks never fill the memory together.
            task.take();
            task = copy_of_task(&name, &bytes(1));
        }
        let output = Uint8Array::from(&task.as_ref().expect("a task comes with its first part")(&bytes(0))[..]);
        engine.post_message_with_transfer(&output, &Array::of1(&output.buffer())).expect("bytes can be sent");
    });
    scope.set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
}
