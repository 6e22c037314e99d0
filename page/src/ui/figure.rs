//! A figure that the worker draws to the width of its card.

use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{MouseEvent, PointerEvent};

use super::figure_files::FigureFiles;
use super::query::query;
use super::runs::Runs;
use super::save::save;
use super::size::watch_size;
use super::tooltip::{Tip, Tooltip, pointer_position};
use netkin::protocol::{Canvas, Figure, FigureKind, Hint, Target, ask};

#[component]
pub fn FigureCard(
    title: &'static str,
    /// Names the downloads.
    stem: &'static str,
    /// How to read it.
    #[prop(into)]
    caption: Signal<String>,
    #[prop(into)] kind: Signal<FigureKind>,
    species: Signal<[String; 2]>,
    /// Gets the ranges of x and y that the user drags over, and `None` after a click.
    #[prop(optional)]
    brush: Option<RwSignal<Option<[[f64; 2]; 2]>>>,
    /// Gets what the user clicks on.
    #[prop(optional)]
    on_pick: Option<Callback<Target>>,
    /// Controls, which stand above the plot.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let is_fitted = kind.read_untracked().has_own_height();
    let frame = NodeRef::<Div>::new();
    let size = watch_size(frame);
    let question = move |with_data| {
        let [width, height] = size.get()?.map(|length| length as u32);
        let canvas = Canvas { size: [width, if is_fitted { 0 } else { height }], species: species.get(), with_data };
        Some(ask::Plot { kind: kind.get(), canvas })
    };
    let (figure, runs) = (query(move || question(false)), Runs::get());
    let save_data = Callback::new(move |name: String| {
        let Some(question) = untrack(|| question(true)) else { return };
        runs.ask(question, move |answer| {
            if let Some(figure) = answer {
                save(&name, figure.data.as_bytes());
            }
        });
    });
    let controls = children.map(|children| children());
    view! { <FigureFrame title stem caption figure=figure.into() save_data frame size brush is_fitted on_pick controls /> }
}

/// Shows a drawn figure, as large as the style sheet makes `frame`.
#[component]
pub fn FigureFrame(
    title: &'static str,
    stem: &'static str,
    caption: Signal<String>,
    figure: Signal<Option<Figure>>,
    save_data: Callback<String>,
    frame: NodeRef<Div>,
    size: Memo<Option<[f64; 2]>>,
    brush: Option<RwSignal<Option<[[f64; 2]; 2]>>>,
    /// Whether the frame takes the figure's height.
    #[prop(optional)]
    is_fitted: bool,
    #[prop(optional_no_strip)] on_pick: Option<Callback<Target>>,
    #[prop(optional_no_strip)] controls: Option<AnyView>,
) -> impl IntoView {
    let tip = RwSignal::new(None);
    let (dragged, is_dragging) = (RwSignal::new(None::<[[f64; 2]; 2]>), StoredValue::new(false));
    let on_down = move |event: PointerEvent| {
        is_dragging.set_value(brush.is_some());
        dragged.set(brush.map(|_| [pointer_position(&event); 2]));
    };
    let end_drag = move || {
        if let Some(brush) = brush.filter(|_| is_dragging.get_value()) {
            is_dragging.set_value(false);
            dragged.update(|drag| _ = drag.take_if(|[from, to]| (from[0] - to[0]).abs() < 4.0));
            brush.set(dragged.get_untracked().and_then(|drag| ranges(figure.read_untracked().as_ref()?, drag)));
        }
    };
    // A fitted figure is never scaled. If its names need more than the frame's width, the frame scrolls.
    let room =
        Memo::new(move |_| if is_fitted { Some(figure.read().as_ref()?.size.map(f64::from)) } else { size.get() });
    let overflows = Memo::new(move |_| room.get().zip(size.get()).is_some_and(|(room, size)| room[0] > size[0]));
    let hint = move |event: &MouseEvent| {
        let ([x, y], scrolled) = (pointer_position(event), f64::from(frame.get_untracked()?.scroll_left()));
        hint_at(figure.read_untracked().as_ref()?, room.get_untracked()?[0], [x + scrolled, y])
    };
    let on_point = move |event: PointerEvent| {
        if is_dragging.get_value() {
            dragged.update(|drag| drag.iter_mut().for_each(|drag| drag[1] = pointer_position(&event)));
        }
        tip.set(hint(&event).map(|(at, hint)| Tip { at, lines: hint.lines }))
    };
    let on_click = move |event: MouseEvent| {
        if let Some((on_pick, target)) = on_pick.zip(hint(&event).and_then(|(_, hint)| hint.target)) {
            on_pick.run(target);
        }
    };
    let svg = Callback::new(move |()| figure.read_untracked().as_ref().map(|figure| figure.svg.clone()));
    view! {
        <figure class="card figure" data-testid=format!("figure-{stem}")>
            <header>
                <h2>{title}</h2>
                <FigureFiles title stem svg save_data />
            </header>
            {controls}
            <div
                class="plot"
                node_ref=frame
                on:pointermove=on_point
                on:click=on_click
                class:fitted=is_fitted
                class:overflows=overflows
                tabindex=move || overflows.get().then_some("0")
                class:linked=move || on_pick.is_some() && tip.read().is_some()
                class:brushed=brush.is_some()
                on:pointerdown=move |event| {
                    on_down(event.clone());
                    on_point(event)
                }
                on:pointerup=move |_| end_drag()
                on:pointerleave=move |_| {
                    tip.set(None);
                    end_drag()
                }
            >
                // Plotters has escaped the names in it.
                <div
                    role="img"
                    aria-label=title
                    inner_html=move || figure.read().as_ref().map(|figure| figure.svg.clone()).unwrap_or_default()
                />
                {move || tip.get().map(spot)}
                {move || dragged.get().map(outline)}
                <Tooltip tip room />
            </div>
            <figcaption class="help">{caption}</figcaption>
        </figure>
    }
}

fn ranges(figure: &Figure, drag: [[f64; 2]; 2]) -> Option<[[f64; 2]; 2]> {
    let [(start, low), (end, high)] = figure.corners?;
    Some([0, 1].map(|axis| {
        let per_pixel = (high[axis] - low[axis]) / f64::from(end[axis] - start[axis]);
        let [x, y] = drag.map(|at| low[axis] + per_pixel * (at[axis] - f64::from(start[axis])));
        [x.min(y), x.max(y)]
    }))
}

fn outline([from, to]: [[f64; 2]; 2]) -> impl IntoView {
    let [left, top] = [0, 1].map(|axis| format!("{}px", from[axis].min(to[axis])));
    let [width, height] = [0, 1].map(|axis| format!("{}px", (from[axis] - to[axis]).abs()));
    view! { <span class="brush" style:left=left style:top=top style:width=width style:height=height /> }
}

fn spot(Tip { at: [x, y], .. }: Tip) -> impl IntoView {
    view! { <span class="spot" style:left=format!("{x}px") style:top=format!("{y}px") /> }
}

/// The nearest hint, and where it is on the screen.
fn hint_at(figure: &Figure, shown_width: f64, pointer: [f64; 2]) -> Option<([f64; 2], Hint)> {
    const REACH: i32 = 40;
    let scale = shown_width / f64::from(figure.size[0]);
    let [x, y] = pointer.map(|pixel| pixel / scale);
    let squared_gap = |at: [i32; 2]| (at[0] - x as i32).pow(2) + (at[1] - y as i32).pow(2);
    let hint = figure.hints.iter().min_by_key(|hint| squared_gap(hint.at))?;
    (squared_gap(hint.at) <= REACH * REACH).then(|| (hint.at.map(|pixel| scale * f64::from(pixel)), hint.clone()))
}
