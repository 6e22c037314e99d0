//! A drawing on a canvas, to pan, zoom, hover and click, with a pointer or with the keyboard.

mod gesture;
mod screen;
mod style;

use std::time::Duration;

use leptos::html::{Canvas, Div};
use leptos::prelude::*;
use web_sys::{KeyboardEvent, PointerEvent, WheelEvent};

use super::icon::{self, Icon};
use super::theme::Theme;
use super::tooltip::{Tip, Tooltip, pointer_position};
use gesture::Gesture;
use netkin::protocol::drawing::{Camera, Palette, Point, Surface};
use screen::Screen;
use style::Style;

const ZOOM_STEP: f64 = 1.3;
/// A large drawing is painted anew once it has stood still for so long.
const REST: Duration = Duration::from_millis(150);

/// Places are pixels of the canvas.
pub trait Drawing: Send + Sync + 'static {
    fn size(&self) -> Point;
    fn camera(&self) -> Camera;
    fn camera_mut(&mut self) -> &mut Camera;
    fn fit(&mut self);
    /// Differs whenever [`Drawing::paint`] would give another picture through the same camera.
    fn revision(&self) -> u32;
    /// Gives the number of nodes and links.
    fn paint(&self, surface: &mut dyn Surface, palette: &Palette) -> usize;
    /// What the pointer is on, to go over the painting.
    fn highlight(&self, surface: &mut dyn Surface, palette: &Palette);
    /// Whether the painting steps back for the highlight.
    fn is_dimmed(&self) -> bool;
    /// Whether it is mostly dots, so that even a large one can be drafted in each frame of a change.
    fn has_draft(&self) -> bool;
    fn point_at(&mut self, at: Option<Point>);
    /// The place of the node that is nearest to `at`, however far.
    fn nearest_node(&self, at: Point) -> Option<Point>;
    fn is_on_target(&self) -> bool;
    fn tip(&self, species: &[String; 2]) -> Option<Tip>;
    /// Takes hold of the node there, if nodes can be moved, or lets go.
    fn hold(&mut self, _at: Option<Point>) {}
    /// Gives whether a node was held, and has moved there.
    fn drag(&mut self, _to: Point) -> bool {
        false
    }
}

pub fn middle(drawing: &dyn Drawing) -> Point {
    drawing.size().map(|length| length / 2.0)
}

fn zoom(drawing: &mut dyn Drawing, factor: f64) {
    let about = middle(drawing);
    drawing.camera_mut().zoom(factor, about);
}

/// The owner makes `drawing` to the `size` of `frame`.
#[component]
pub fn Viewport<D: Drawing>(
    drawing: RwSignal<Option<D>>,
    frame: NodeRef<Div>,
    size: Memo<Option<Point>>,
    /// Its test id.
    id: &'static str,
    /// What it shows, for those who cannot see it.
    label: &'static str,
    species: Signal<[String; 2]>,
    on_click: Callback<Point>,
    /// Stands in its place until there is a drawing.
    meanwhile: &'static str,
) -> impl IntoView {
    let (canvas, theme, gesture) = (NodeRef::<Canvas>::new(), Theme::get(), StoredValue::new(Gesture::default()));
    let change =
        move |action: &dyn Fn(&mut dyn Drawing)| drawing.update(|own| own.iter_mut().for_each(|own| action(own)));
    let is = move |test: fn(&D) -> bool| Memo::new(move |_| drawing.read().as_ref().is_some_and(test));
    let (is_there, is_on_target) = (is(|_| true), is(D::is_on_target));
    let is_magnified = is(|own| own.camera().magnification() > 1.0);
    let tip = Memo::new(move |_| drawing.read().as_ref()?.tip(&species.read()));

    let screen = StoredValue::new_local(Screen::default());
    let style = Memo::new(move |_| {
        theme.is_dark();
        size.get().and(canvas.get()).map(|canvas| Style::of(&canvas))
    });
    let show = move |is_at_rest| {
        let (canvas, drawing, style) = (canvas.try_get()??, drawing.read(), style.get()?);
        Some(screen.write_value().show(&canvas, drawing.as_ref()?, &style, is_at_rest))
    };
    Effect::new(move |waiting: Option<Option<TimeoutHandle>>| {
        waiting.flatten().iter().for_each(TimeoutHandle::clear);
        show(false)?.then(|| set_timeout_with_handle(move || _ = untrack(|| show(true)), REST).ok())?
    });

    let on_down = move |event: PointerEvent| {
        if event.button() != 0 {
            return;
        }
        let _ = canvas.get_untracked().map(|canvas| canvas.set_pointer_capture(event.pointer_id()));
        change(&|own| gesture.write_value().press(own, event.pointer_id(), pointer_position(&event)));
    };
    let on_move = move |event: PointerEvent| {
        change(&|own| gesture.write_value().follow(own, event.pointer_id(), pointer_position(&event)));
    };
    let release =
        move |event: PointerEvent| gesture.write_value().release(drawing.write().as_mut()?, event.pointer_id());
    let on_wheel = move |event: WheelEvent| {
        // Until the reader has turned to the drawing, the wheel scrolls the page.
        let has_focus = canvas.get_untracked().is_some_and(|canvas| canvas.matches(":focus").unwrap_or(false));
        if !(has_focus || event.ctrl_key() || is_magnified.get_untracked()) {
            return;
        }
        event.prevent_default();
        let pixels = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        change(&|own| own.camera_mut().zoom(libm::exp(-event.delta_y() * pixels / 500.0), pointer_position(&event)));
    };
    let on_key = move |event: KeyboardEvent| {
        if event.key() != "Enter" {
            return change(&|own| steer(own, &event));
        }
        let node = drawing.read_untracked().as_ref().and_then(|own| own.nearest_node(middle(own)));
        node.into_iter().for_each(|at| on_click.run(at));
    };
    let tool = move |label: &'static str, shape, action: fn(&mut dyn Drawing)| {
        view! {
            <button class="button small" aria-label=label title=label on:click=move |_| change(&action)>
                <Icon shape />
            </button>
        }
    };
    view! {
        <div class="graph" node_ref=frame aria-busy=move || (!is_there.get()).to_string()>
            <canvas
                node_ref=canvas
                data-testid=id
                tabindex="0"
                role="img"
                aria-label=format!("{label} Arrows pan, plus and minus zoom, 0 fits it, and Enter opens the pair in the middle.")
                class:on-node=is_on_target
                class:magnified=is_magnified
                on:pointerdown=on_down
                on:pointermove=on_move
                on:pointerup=move |event| release(event).into_iter().for_each(|at| on_click.run(at))
                on:pointercancel=move |event| _ = release(event)
                on:pointerleave=move |_| change(&|own| own.point_at(None))
                on:blur=move |_| change(&|own| own.point_at(None))
                on:wheel=on_wheel
                on:keydown=on_key
            />
            <p class="meanwhile help" hidden=is_there>{meanwhile}</p>
            <div class="graph-tools">
                {tool("Zoom in", icon::PLUS, |own| zoom(own, ZOOM_STEP))}
                {tool("Zoom out", icon::MINUS, |own| zoom(own, 1.0 / ZOOM_STEP))}
                {tool("Fit to the frame", icon::FIT, |own| own.fit())}
            </div>
            <div aria-live="polite"><Tooltip tip room=size /></div>
        </div>
    }
}

/// The node in the middle is then pointed at, so that the keyboard can visit the nodes.
fn steer(drawing: &mut dyn Drawing, event: &KeyboardEvent) {
    if event.ctrl_key() || event.meta_key() || event.alt_key() {
        return;
    }
    let step = if event.shift_key() { 8.0 } else { 40.0 };
    match event.key().as_str() {
        "ArrowLeft" => drawing.camera_mut().pan([step, 0.0]),
        "ArrowRight" => drawing.camera_mut().pan([-step, 0.0]),
        "ArrowUp" => drawing.camera_mut().pan([0.0, step]),
        "ArrowDown" => drawing.camera_mut().pan([0.0, -step]),
        "+" | "=" => zoom(drawing, ZOOM_STEP),
        "-" => zoom(drawing, 1.0 / ZOOM_STEP),
        "0" => drawing.fit(),
        _ => return,
    }
    drawing.point_at(drawing.nearest_node(middle(drawing)));
    event.prevent_default();
}
