//! Values at the pointer.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, MouseEvent};

#[derive(Clone, PartialEq)]
pub struct Tip {
    /// In pixels from the corner of the positioned parent.
    pub at: [f64; 2],
    pub lines: Vec<String>,
}

/// Opens towards the middle of its parent, whose size is `room`.
#[component]
pub fn Tooltip(#[prop(into)] tip: Signal<Option<Tip>>, room: Memo<Option<[f64; 2]>>) -> impl IntoView {
    move || {
        let (Tip { at: [x, y], lines }, [width, height]) = (tip.get()?, room.get()?);
        // Shifting by the pointer's own share of the width keeps the tip inside at both edges.
        let shift =
            format!("{:.0}% {}", -100.0 * x / width, if y > height / 3.0 { "calc(-100% - 14px)" } else { "18px" });
        Some(view! {
            <div
                class="tooltip"
                role="tooltip"
                style:left=format!("{x}px")
                style:top=format!("{y}px")
                style:translate=shift
            >
                {lines.into_iter().map(|line| view! { <p>{line}</p> }).collect_view()}
            </div>
        })
    }
}

/// Where the pointer is within the element that listens, in that element's own pixels: the lecture magnifies them.
pub fn pointer_position(event: &MouseEvent) -> [f64; 2] {
    let listener = event.current_target().expect("the event is being handled").unchecked_into::<Element>();
    let frame = listener.get_bounding_client_rect();
    let offsets = [f64::from(event.client_x()) - frame.left(), f64::from(event.client_y()) - frame.top()];
    offsets.map(|offset| offset / magnification(&listener))
}

/// How many times its own size an element is shown.
pub fn magnification(element: &Element) -> f64 {
    let own = element.dyn_ref::<HtmlElement>().map(|element| f64::from(element.offset_width()));
    let shown = element.get_bounding_client_rect().width();
    // Its own width is rounded.
    own.filter(|own| (own - shown).abs() > 1.0).map_or(1.0, |own| shown / own)
}
