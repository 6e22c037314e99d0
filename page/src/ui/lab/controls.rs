//! A lesson's sliders and buttons.

use std::time::Duration;

use leptos::prelude::*;

use super::state::LessonState;
use super::texts::dial_name;
use crate::ui::glossary::linked;
use netkin::protocol::{Dial, DialSpec, Lesson, Unit, decimal};

const BEAT: Duration = Duration::from_millis(1000);

#[component]
pub fn Controls(state: LessonState) -> impl IntoView {
    let own = match state.lesson {
        Lesson::ByHand => puzzle_buttons(state),
        Lesson::Steps => player(state),
        Lesson::Mirror => table_choice(state),
        Lesson::Evolve | Lesson::Weights | Lesson::Matching | Lesson::Outgroup | Lesson::Studies => ().into_any(),
    };
    let sliders =
        state.lesson.dials().into_iter().filter(|spec| spec.unit != Unit::Own).map(|spec| slider(state, spec));
    (own, sliders.collect_view())
}

fn slider(state: LessonState, DialSpec { dial, unit, stops, .. }: DialSpec) -> impl IntoView {
    let (name, last, stops) = (dial_name(dial), stops.len() - 1, StoredValue::new(stops));
    let text = move || match (unit, state.value(dial)) {
        (Unit::Share, share) => format!("{}%", decimal(100.0 * share, 0)),
        (Unit::Shift, shift) if shift >= 0.0 => format!("+{}", decimal(shift, 0)),
        (_, value) => decimal(value, 0),
    };
    let on_input = move |event| {
        if let Ok(stop) = event_target_value(&event).parse::<usize>() {
            state.turn(dial, stops.read_value()[stop]);
        }
    };
    view! {
        <div class="dial" hidden=move || dial == Dial::Samples && state.value(Dial::OwnTable) == 1.0>
            <span>{linked(name)}</span>
            <span class="setting">{text}</span>
            <input
                type="range"
                aria-label=name.replace(['[', ']'], "")
                aria-valuetext=text
                max=last
                prop:value=move || stops.read_value().iter().position(|&stop| stop == state.value(dial)).unwrap_or(0)
                on:input=on_input
            />
        </div>
    }
}

fn puzzle_buttons(state: LessonState) -> AnyView {
    let best = move || untrack(|| state.part(|seen| Some(seen.board.as_ref()?.best.clone()))).flatten();
    view! {
        <div class="actions">
            <button class="button primary" on:click=move |_| best().into_iter().for_each(|pairs| state.set_pairs(pairs))>
                "Show the best"
            </button>
            <button class="button" on:click=move |_| state.set_pairs(Vec::new())>"Clear"</button>
        </div>
    }
    .into_any()
}

fn player(state: LessonState) -> AnyView {
    let last = move || state.part(|seen| seen.steps).flatten().map_or(0.0, |[_, last]| last as f64);
    let step = move |by: f64| {
        untrack(|| state.turn(Dial::Step, (state.value(Dial::Step).min(last()) + by).clamp(0.0, last())))
    };
    let is_at_end = move || untrack(|| state.value(Dial::Step) >= last());
    let is_playing = RwSignal::new(false);
    Effect::watch(move || state.resets.track(), move |_, _, _| is_playing.set(false), false);
    let beat = move || match (is_playing.get_untracked(), is_at_end()) {
        (true, true) => is_playing.set(false),
        (true, false) => step(1.0),
        _ => {}
    };
    let timer = set_interval_with_handle(beat, BEAT).ok();
    on_cleanup(move || timer.iter().for_each(IntervalHandle::clear));
    let toggle = move |_| {
        is_playing.update(|is_playing| *is_playing = !*is_playing);
        if is_playing.get_untracked() && is_at_end() {
            state.turn(Dial::Step, 0.0);
        }
    };
    let by_hand = move |by| {
        is_playing.set(false);
        step(by);
    };
    view! {
        <div class="actions">
            <button class="button primary" on:click=toggle>{move || if is_playing.get() { "Pause" } else { "Play" }}</button>
            <button class="button" on:click=move |_| by_hand(-1.0)>"Back"</button>
            <button class="button" on:click=move |_| by_hand(1.0)>"Step"</button>
        </div>
    }
    .into_any()
}

fn table_choice(state: LessonState) -> AnyView {
    let choice = move |(value, name): (f64, &'static str)| {
        let is_pressed = move || (state.value(Dial::OwnTable) == value).to_string();
        view! { <button aria-pressed=is_pressed on:click=move |_| state.turn(Dial::OwnTable, value)>{name}</button> }
    };
    let choices = [(0.0, "Simulated"), (1.0, "Your table A")].map(choice);
    view! { <div class="segments" role="group" aria-label="Data">{choices}</div> }.into_any()
}
