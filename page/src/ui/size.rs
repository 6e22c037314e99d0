//! An element's size, as a signal.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::ResizeObserver;

/// Width and height in CSS pixels; `None` until the element is laid out. A hidden element keeps its last size.
pub fn watch_size(element: NodeRef<Div>) -> Memo<Option<[f64; 2]>> {
    let size = RwSignal::new(None);
    let watch = StoredValue::new_local(None);
    Effect::new(move || {
        let Some(element) = element.get() else { return };
        let measured = element.clone();
        let listener = Closure::<dyn Fn()>::new(move || {
            if measured.client_width() > 0 {
                size.try_set(Some([measured.client_width(), measured.client_height()].map(f64::from)));
            }
        });
        let observer = ResizeObserver::new(listener.as_ref().unchecked_ref()).expect("the listener is a function");
        observer.observe(&element);
        watch.set_value(Some(Watch { observer, _listener: listener }));
    });
    Memo::new(move |_| size.get())
}

struct Watch {
    observer: ResizeObserver,
    _listener: Closure<dyn Fn()>,
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.observer.disconnect();
    }
}
