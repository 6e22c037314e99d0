//! A table's samples on two principal axes. A click leaves a sample out.

use leptos::prelude::*;

use crate::ui::focus::single_click;
use crate::ui::form::Form;
use crate::ui::icon::{self, Icon};
use crate::ui::slots::Slots;
use netkin::protocol::{List, Role, SamplePlot, counted};

const SIZE: [f32; 2] = [440.0, 240.0];
/// The plot's frame within the picture: left, top, width and height.
const FRAME: [f32; 4] = [22.0, 1.0, 417.0, 216.0];
const INSET: f32 = 12.0;

fn left_out(form: Form, role: Role) -> Vec<String> {
    form.settings.read().reading.of(role).drop_samples.unwrap_or_default().0
}

fn set_left_out(form: Form, role: Role, sample: &str, is_out: bool) {
    let mut names = untrack(|| left_out(form, role));
    names.retain(|name| name != sample);
    names.extend(is_out.then(|| sample.to_owned()));
    _ = form.settings.write().reading.set(role, "drop-samples", &List(names).to_string());
}

#[component]
pub fn Samples(role: Role) -> impl IntoView {
    let (form, slots) = (Form::get(), Slots::get());
    let plot = Memo::new(move |_| slots.findings(role, |findings| findings.samples.clone()));
    let restore = move |name: String| {
        let (label, own) = (format!("Bring back {name}"), name.clone());
        view! {
            <button class="button small" aria-label=label on:click=single_click(move || set_left_out(form, role, &own, false))>
                <Icon shape=icon::PLUS />
                <span>{name}</span>
            </button>
        }
    };
    view! {
        <Show when=move || plot.read().is_some()>
            <figure class="samples" data-testid="samples">
                <h3>"Samples"</h3>
                {move || plot.get().map(|plot| view! { <Scatter role plot /> })}
                <Show when=move || !left_out(form, role).is_empty()>
                    <div class="actions">
                        <span class="help">"Left out:"</span>
                        {move || left_out(form, role).into_iter().map(restore).collect_view()}
                    </div>
                </Show>
            </figure>
        </Show>
    }
}

/// Where each sample is drawn. Both axes have one scale, so that distances can be compared.
fn places(plot: &SamplePlot) -> Vec<[f32; 2]> {
    let bounds = [0, 1].map(|axis| {
        let values = || plot.points.iter().map(move |point| point.1[axis]);
        [values().fold(f32::MAX, f32::min), values().fold(f32::MIN, f32::max)]
    });
    let fit = |axis: usize| (FRAME[axis + 2] - 2.0 * INSET) / (bounds[axis][1] - bounds[axis][0]).max(1e-6);
    let scale = fit(0).min(fit(1));
    let place = |at: [f32; 2], axis: usize| {
        let from_middle = scale * (at[axis] - f32::midpoint(bounds[axis][0], bounds[axis][1]));
        FRAME[axis] + FRAME[axis + 2] / 2.0 + if axis == 0 { from_middle } else { -from_middle }
    };
    plot.points.iter().map(|point| [place(point.1, 0), place(point.1, 1)]).collect()
}

#[component]
fn Scatter(role: Role, plot: SamplePlot) -> impl IntoView {
    let form = Form::get();
    let names = StoredValue::new(plot.points.iter().map(|point| point.0.clone()).collect::<Vec<_>>());
    let places = StoredValue::new(places(&plot));
    let pointed = RwSignal::new(None::<usize>);
    let radius = if plot.points.len() > 300 { 2.5 } else { 4.5 };
    let dot = move |(sample, [x, y]): (usize, [f32; 2])| {
        view! {
            <circle
                cx=x
                cy=y
                r=radius
                on:pointerenter=move |_| pointed.set(Some(sample))
                on:pointerleave=move |_| _ = pointed.try_set(None)
                on:click=single_click(move || set_left_out(form, role, &names.read_value()[sample], true))
            />
        }
    };
    let label = move || {
        let sample = pointed.get()?;
        let [x, y] = places.read_value()[sample];
        let (anchor, shift) = if x > SIZE[0] / 2.0 { ("end", -10.0) } else { ("start", 10.0) };
        Some(view! {
            <circle class="ring" cx=x cy=y r=radius + 2.5 />
            <text class="pointed" x=x + shift y=y + 4.0 text-anchor=anchor>{names.read_value()[sample].clone()}</text>
        })
    };
    let leave_out = move |name: String| {
        let (label, sample) = (format!("Leave out {name}"), names.read_value().iter().position(|own| *own == name));
        let own = name.clone();
        view! {
            <button
                class="button small"
                aria-label=label
                on:pointerenter=move |_| pointed.set(sample)
                on:focus=move |_| pointed.set(sample)
                on:click=single_click(move || set_left_out(form, role, &own, true))
            >
                <Icon shape=icon::MINUS />
                <span>{name}</span>
            </button>
        }
    };
    let axis = |axis: usize| format!("Axis {}: {:.0}% of the variance", axis + 1, 100.0 * plot.shares[axis]);
    let middle = [0, 1].map(|axis| FRAME[axis] + FRAME[axis + 2] / 2.0);
    view! {
        <svg viewBox=format!("0 0 {} {}", SIZE[0], SIZE[1]) role="img" aria-label=format!("{} on two principal axes", counted(plot.points.len(), "sample"))>
            <rect x=FRAME[0] y=FRAME[1] width=FRAME[2] height=FRAME[3] rx="4" />
            <text x=middle[0] y=SIZE[1] - 6.0 text-anchor="middle">{axis(0)}</text>
            <text transform=format!("translate(13 {}) rotate(-90)", middle[1]) text-anchor="middle">{axis(1)}</text>
            <g class="dots">{places.get_value().into_iter().enumerate().map(dot).collect_view()}</g>
            {label}
        </svg>
        <p class="help">
            {format!("The principal axes of the {} that vary most. ", counted(plot.genes, "gene"))}
            "A sample far from its like may have failed: point at it for its name, and click to leave it out."
        </p>
        <div class="actions">
            <span class="help">"Most isolated:"</span>
            {plot.most_isolated.into_iter().map(leave_out).collect_view()}
        </div>
    }
}
