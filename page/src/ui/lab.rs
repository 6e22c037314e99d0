//! The Lab: guided lessons on the real engine. A lesson's whole state is in its address.

mod board;
mod controls;
mod state;
mod texts;

use leptos::html::Div;
use leptos::prelude::*;

use super::address::{Navigation, View};
use super::figure::FigureFrame;
use super::glossary::{linked, term};
use super::message::Fault;
use super::save::save;
use super::size::watch_size;
use board::HandBoard;
use controls::Controls;
use netkin::protocol::{Choice, Lesson, Reading};
use state::LessonState;
use texts::{FigureText, texts};

#[component]
pub fn Lab(lesson: Lesson) -> impl IntoView {
    let (state, words) = (LessonState::new(lesson, Navigation::get()), texts(lesson));
    let tab = move |(place, &own): (usize, &Lesson)| {
        view! {
            <a href=move || state.start_of(own) aria-current=(own == lesson).then_some("page")>
                {format!("{}. {}", place + 1, View::Lab(own).title())}
            </a>
        }
    };
    let readings = Memo::new(move |_| state.part(|seen| seen.readings.clone()).unwrap_or_default());
    let figures = words.figures.iter().enumerate().map(|(place, text)| figure(state, place, text)).collect_view();
    view! {
        <div class="stack lab" data-testid="lab" aria-busy=move || state.progress.read().is_some().to_string()>
            <div class="lab-bar">
                <nav class="lessons" aria-label="Lessons">{Lesson::ALL.iter().enumerate().map(tab).collect_view()}</nav>
                <a class="button small" href=View::Lecture.path()>"The paper's figures"</a>
                <button class="button small" on:click=move |_| state.reset()>"Reset"</button>
                <button
                    class="button small"
                    aria-pressed=move || state.is_large.get().to_string()
                    on:click=move |_| state.toggle_large_type()
                >
                    "Large type"
                </button>
            </div>
            <header>
                <h1>{words.question}</h1>
                <p>{linked(words.setting)}</p>
            </header>
            <div class="lab-bench">
                <section class="card lab-controls" aria-label="Controls">
                    <Controls state />
                    <p class="remark" role="status" data-testid="remark">{move || state.part(|seen| seen.remark.clone())}</p>
                    <p class="help">{words.model}</p>
                </section>
                <div class="stack">
                    {move || state.fault.get().map(|error| view! { <Fault error /> })}
                    <section class="card lab-readings" aria-label="Readings" hidden=move || state.fault.read().is_some()>
                        <dl class="tiles" aria-live="polite">{move || readings.get().into_iter().map(tile).collect_view()}</dl>
                        <progress
                            aria-label="Progress of the experiment"
                            class:idle=move || state.progress.read().is_none()
                            value=move || state.progress.get().unwrap_or(0.0)
                        />
                    </section>
                    <div class="lab-figures" hidden=move || state.fault.read().is_some()>
                        {(lesson == Lesson::ByHand).then(|| view! { <HandBoard state /> })}
                        {figures}
                    </div>
                </div>
            </div>
            <div class="columns two">
                <section class="card"><h2>"What to notice"</h2><p>{linked(words.notice)}</p></section>
                <section class="card"><h2>"Something to try"</h2><p>{linked(words.challenge)}</p></section>
            </div>
        </div>
    }
}

fn tile(Reading { name, value, meaning }: Reading) -> impl IntoView {
    view! { <div><dt>{term(&name)}</dt><dd class="value">{value}</dd><dd class="help">{meaning}</dd></div> }
}

fn figure(
    state: LessonState,
    place: usize,
    &FigureText { title, stem, caption }: &FigureText,
) -> impl IntoView + use<> {
    let frame = NodeRef::<Div>::new();
    let figure = Memo::new(move |_| state.part(|seen| seen.figures.get(place).cloned()).flatten());
    let save_data = Callback::new(move |name: String| {
        figure.read_untracked().iter().for_each(|figure| save(&name, figure.data.as_bytes()));
    });
    let (caption, size) = (caption.to_owned().into(), watch_size(frame));
    view! { <FigureFrame title stem caption figure=figure.into() save_data frame size brush=None /> }
}
