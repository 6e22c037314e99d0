//! Keeps the keyboard and the pointer in their place when the page changes under them.

use js_sys::Array;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, FocusOptions, HtmlElement, MouseEvent, MutationObserver, MutationObserverInit};

/// When the focused element is removed, a browser sends the keyboard back to the top of the page. This passes the focus
/// to the nearest part that is still there.
pub fn keep_focus_nearby() {
    let lineage = StoredValue::new(Vec::<Element>::new());
    window_event_listener(leptos::ev::focusin, move |event| {
        let focused = event.target().and_then(|target| target.dyn_into().ok());
        lineage.set_value(std::iter::successors(focused, |element: &Element| element.parent_element()).collect());
    });
    let on_change = Closure::<dyn Fn(Array)>::new(move |_| {
        let is_removed = lineage.read_value().first().is_some_and(|focused| !focused.is_connected());
        if !is_removed || document().active_element() != document().body().map(Into::into) {
            return;
        }
        let lineage = std::mem::take(&mut *lineage.write_value());
        let Some(part) =
            lineage.iter().filter(|part| part.is_connected()).find_map(|part| part.dyn_ref::<HtmlElement>())
        else {
            return;
        };
        if !part.has_attribute("tabindex") {
            part.set_tab_index(-1);
        }
        focus_in_place(part);
    });
    let observer =
        MutationObserver::new(on_change.into_js_value().unchecked_ref()).expect("the callback is a function");
    let removals = MutationObserverInit::new();
    removals.set_child_list(true);
    removals.set_subtree(true);
    observer.observe_with_options(&document(), &removals).expect("the options are valid");
}

/// Focuses the element that `selector` finds, once the change that is under way has been drawn.
pub fn focus_soon(selector: &'static str) {
    request_animation_frame(move || {
        if let Ok(Some(element)) = document().query_selector(selector) {
            _ = element.unchecked_into::<HtmlElement>().focus();
        }
    });
}

fn focus_in_place(element: &HtmlElement) {
    let options = FocusOptions::new();
    options.set_prevent_scroll(true);
    _ = element.focus_with_options(&options);
}

/// A click handler for a control whose neighbour moves into its place, where the second click of a double click would
/// hit that.
pub fn single_click(action: impl Fn() + 'static) -> impl Fn(MouseEvent) {
    move |event| {
        if event.detail() <= 1 {
            action();
        }
    }
}
