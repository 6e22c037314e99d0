//! The preset, the Align button, and the progress of a run.

use leptos::prelude::*;

use super::focus::focus_soon;
use super::form::Form;
use super::format::decimal;
use super::message::Fault;
use super::parts::reveal;
use super::runs::{RunState, Runs};
use super::slots::Slots;
use super::workspace::Workspace;
use netkin::protocol::{Choice, Iteration, NoticeKind, Preset, Progress, counted};

pub fn preset_name(preset: Preset) -> &'static str {
    match preset {
        Preset::Default => "Default model",
        Preset::Paper => "As in the 2006 paper",
    }
}

#[component]
pub fn RunButtons(
    /// Whether there is a result on show.
    #[prop(optional)]
    again: bool,
    #[prop(into)] primary: Signal<bool>,
) -> impl IntoView {
    let (form, runs, workspace) = (Form::get(), Runs::get(), Workspace::get());
    let slots = Slots::get();
    let option = |&preset: &Preset| {
        let selected = move || form.settings.read().preset == preset;
        view! {
            <option value=preset.word() prop:selected=selected>
                {preset_name(preset)}
            </option>
        }
    };
    let obstacle = Memo::new(move |_| workspace.obstacle());
    let on_preset = move |event| {
        if let Ok(preset) = event_target_value(&event).parse() {
            form.settings.write().preset = preset;
        }
    };
    view! {
        <select data-testid="preset" aria-label="Preset" on:change=on_preset>
            {Preset::ALL.iter().map(option).collect_view()}
        </select>
        <button
            class="button align"
            class:primary=primary
            data-testid="align"
            title=obstacle
            disabled=move || runs.is_running() || obstacle.read().is_some()
            on:click=move |_| {
                workspace.align();
                focus_soon(".run");
            }
        >
            {move || if slots.species().count() > 2 { "Compare" } else { "Align" }}
            {again.then_some(" again")}
        </button>
    }
}

#[component]
pub fn OutOfDate(remedy: &'static str) -> impl IntoView {
    let (runs, workspace) = (Runs::get(), Workspace::get());
    view! {
        <p class="message warning" role="status" data-testid="stale">
            <strong>"Out of date. "</strong>
            "The files or settings have changed since this result was made. "
            {move || match workspace.obstacle() {
                _ if runs.is_running() => "A new run is under way.".to_owned(),
                Some(obstacle) => format!("{obstacle} See Start before you align again."),
                None => format!("{remedy} to bring it up to date."),
            }}
        </p>
    }
}

#[component]
pub fn OtherRelease() -> impl IntoView {
    let text = Runs::get().result.read_untracked().as_ref()?.notice(NoticeKind::OtherRelease)?.text.clone();
    Some(view! { <p class="message note" data-testid="other-release">{text}</p> })
}

#[component]
pub fn RunStatus() -> impl IntoView {
    let runs = Runs::get();
    let ending = Memo::new(move |_| Some(runs.state.get()).filter(|run| !matches!(run, RunState::Running(_))));
    move || match ending.get() {
        None => view! { <Running /> }.into_any(),
        Some(RunState::Stopped(reason)) => view! {
            <p class="help" role="status">
                {reason}
            </p>
        }
        .into_any(),
        Some(RunState::Failed(error)) => view! { <Fault error /> }.into_any(),
        Some(_) => ().into_any(),
    }
}

#[component]
fn Running() -> impl IntoView {
    let runs = Runs::get();
    let progress = Memo::new(move |_| match runs.state.get() {
        RunState::Running(progress) => progress,
        _ => Progress::default(),
    });
    let stage = Memo::new(move |_| {
        progress.with(|now| if now.stage.is_empty() { "Starting".into() } else { now.stage.clone() })
    });
    let iterations = Memo::new(move |_| progress.read().iterations.clone());
    let panel = NodeRef::new();
    // On a phone the button that starts the example is a screen away from here.
    reveal(panel);
    view! {
        <div class="run" data-testid="progress" tabindex="-1" node_ref=panel>
            <div>
                <p class="stage">
                    <span role="status">{stage}</span>
                    <span>{move || format!("{:.0}%", 100.0 * progress.read().fraction)}</span>
                </p>
                <progress aria-label="Progress of the run" value=move || progress.read().fraction />
            </div>
            <div>{move || view! { <Rounds iterations=iterations.get() /> }}</div>
            <button
                class="button"
                data-testid="cancel"
                on:click=move |_| {
                    runs.stop("Cancelled. Your files are kept.");
                    focus_soon(".align");
                }
            >
                "Cancel"
            </button>
        </div>
    }
}

/// The score by iteration, as bars from the lowest so far to the highest.
#[component]
fn Rounds(iterations: Vec<Iteration>) -> impl IntoView {
    const MOST_BARS: usize = 60;
    let shown = &iterations[iterations.len().saturating_sub(MOST_BARS)..];
    let scores = || shown.iter().map(|iteration| iteration.score);
    let (low, high) = (scores().fold(f64::INFINITY, f64::min), scores().fold(f64::NEG_INFINITY, f64::max));
    let bar = |score: f64| {
        let share = if high > low { (score - low) / (high - low) } else { 1.0 };
        view! { <li style:height=format!("{:.0}%", 20.0 + 80.0 * share) title=decimal(score, 1) /> }
    };
    let caption = iterations.last().map_or("The score will show here, by iteration".to_owned(), |last| {
        format!(
            "Iteration {}: score {}, {}",
            iterations.len(),
            decimal(last.score, 1),
            counted(last.aligned_pairs, "pair")
        )
    });
    view! {
        <ol class="rounds" aria-hidden="true">
            {scores().map(bar).collect_view()}
        </ol>
        <p class="help">{caption}</p>
    }
}
