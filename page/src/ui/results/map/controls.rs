//! Whose links place the map's points, and what colours them.

use leptos::prelude::*;

use super::{ColourBy, MapState, sample_titles};
use crate::ui::results::Shown;
use netkin::protocol::{MarkedPairs, counted, thousands};

/// The milliseconds that the points take from one layout to the next.
const GLIDE: f64 = 900.0;
const NAMED_AS_MISSING: usize = 5;

#[component]
pub fn BlendControl() -> impl IntoView {
    let (shown, blend) = (Shown::get(), MapState::get().blend);
    let goal = StoredValue::new(None);
    let stop = move |value: f64, name: AnyView| {
        let start = move |_| {
            let is_under_way = goal.write_value().replace(value).is_some();
            if !is_under_way {
                glide(blend, goal, now());
            }
        };
        view! { <button aria-pressed=move || (blend.get() == value).to_string() on:click=start>{name}</button> }
    };
    let in_words = move || match blend.get().round() {
        0.0 => "Both species".to_owned(),
        end => shown.species.read()[usize::from(end > 0.0)].clone(),
    };
    view! {
        <div class="blend" role="group" aria-label="Whose links place the points">
            <span class="help">"Links of"</span>
            <div>
                {stop(-1.0, shown.species_name(0).into_any())}
                {stop(0.0, "both".into_any())}
                {stop(1.0, shown.species_name(1).into_any())}
                <input
                    type="range"
                    min="-1"
                    max="1"
                    step="0.05"
                    aria-label="From one species' links to the other's"
                    aria-valuetext=in_words
                    prop:value=blend
                    on:input=move |event| {
                        goal.set_value(None);
                        blend.set(event_target_value(&event).parse().unwrap_or(0.0));
                    }
                />
            </div>
        </div>
    }
}

fn now() -> f64 {
    window().performance().map_or(0.0, |clock| clock.now())
}

/// Moves `blend` towards `goal` frame by frame, until it is there or the goal is taken away.
fn glide(blend: RwSignal<f64>, goal: StoredValue<Option<f64>>, since: f64) {
    request_animation_frame(move || {
        let Some((from, to)) = blend.try_get_untracked().zip(goal.try_get_value().flatten()) else { return };
        let is_still = window()
            .match_media("(prefers-reduced-motion: reduce)")
            .ok()
            .flatten()
            .is_some_and(|query| query.matches());
        let (time, way) = (now(), to - from);
        let step = if is_still { f64::INFINITY } else { (time - since) / GLIDE };
        if way.abs() <= step {
            goal.set_value(None);
            return blend.set(to);
        }
        blend.set(from + step.copysign(way));
        glide(blend, goal, time);
    });
}

#[component]
pub fn ColourChooser() -> impl IntoView {
    let colour_by = MapState::get().colour_by;
    let fixed =
        [(ColourBy::Conservation, "Conservation"), (ColourBy::Module, "Module"), (ColourBy::List, "A pasted list")];
    let samples = sample_titles(Shown::get())
        .into_iter()
        .enumerate()
        .map(|(place, title)| (ColourBy::Sample(place), format!("Shift in {title}")));
    let choices: Vec<_> = fixed.map(|(choice, title)| (choice, title.to_owned())).into_iter().chain(samples).collect();
    let option = |(place, &(choice, ref title)): (usize, &(ColourBy, String))| {
        view! { <option value=place.to_string() prop:selected=move || colour_by.get() == choice>{title.clone()}</option> }
    };
    let options = choices.iter().enumerate().map(option).collect_view();
    view! {
        <label class="help">
            "Colour"
            <select on:change=move |event| colour_by.set(choices[event_target_value(&event).parse().unwrap_or(0)].0)>{options}</select>
        </label>
    }
}

#[component]
pub fn GeneList() -> impl IntoView {
    let MapState { colour_by, genes, marks, .. } = MapState::get();
    let in_words = |MarkedPairs { pairs, not_found }: MarkedPairs| {
        let (named, rest) = not_found.split_at(not_found.len().min(NAMED_AS_MISSING));
        let missing = match (named.join(", "), rest.len()) {
            (named, _) if named.is_empty() => String::new(),
            (named, 0) => format!(" In no aligned pair: {named}."),
            (named, rest) => format!(" In no aligned pair: {named} and {} more.", thousands(rest)),
        };
        format!("{} marked.{missing}", counted(pairs.len(), "pair"))
    };
    view! {
        <div class="map-list" hidden=move || colour_by.get() != ColourBy::List>
            <textarea rows="1" aria-label="Genes to mark" placeholder="Paste names of either species" spellcheck="false" bind:value=genes />
            <p class="help" role="status" data-testid="marked">{move || marks.get().map(in_words)}</p>
        </div>
    }
}
