//! The paper's figures on real data, one to a screen. `#/lecture?data=pancreas&figure=3b` runs that example and opens
//! that figure. Without `data`, they are of the result on show.

mod sentences;
mod slides;

use std::sync::Arc;

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{HtmlSelectElement, KeyboardEvent};

use super::address::{Navigation, View};
use super::message::Fault;
use super::run_controls::RunStatus;
use super::runs::{Finished, Runs};
use super::size::watch_size;
use super::workspace::Workspace;
use super::workspace::examples::{HostedExamples, fetch_hosted};
use netkin::protocol::{Error, HostedExample};
use slides::{SLIDES, SlideView};

/// A slide is laid out for about so many pixels, and magnified to fill the window.
const STAGE: [f64; 2] = [850.0, 480.0];

fn address(data: Option<String>, slide: usize) -> String {
    View::Lecture
        .address(data.map(|id| ("data", id)).into_iter().chain([("figure", SLIDES[slide].number().to_owned())]))
}

fn has_two_aligned_tables(result: &Finished) -> bool {
    result.outcome.pair.as_ref().is_some_and(|overview| overview.is_table == [true; 2] && overview.aligned_pairs() > 0)
}

#[component]
pub fn Lecture() -> impl IntoView {
    let (navigation, runs, HostedExamples(hosted)) = (Navigation::get(), Runs::get(), expect_context());
    let data = Memo::new(move |_| navigation.parameter("data"));
    let slide = Memo::new(move |_| {
        let number = navigation.parameter("figure");
        SLIDES.iter().position(|slide| Some(slide.number()) == number.as_deref()).unwrap_or(0)
    });
    let offered =
        Memo::new(move |_| hosted.get().into_iter().flatten().filter(|example| example.lecture).collect::<Vec<_>>());
    let example =
        Memo::new(move |_| hosted.get()?.into_iter().find(|example| Some(&example.id) == data.read().as_ref()));
    let result = move || {
        let is_wanted = |result: &Arc<Finished>| match example.read().as_ref() {
            Some(example) => !result.work.is_own() && result.work.hosted_as.as_ref() == Some(&example.id),
            None => data.read().is_none(),
        };
        runs.result.get().filter(is_wanted)
    };
    Effect::new(move || {
        let first = offered.read().first().map(|example| example.id.clone());
        let has_nothing = data.read().is_none() && !result().is_some_and(|result| has_two_aligned_tables(&result));
        if has_nothing && first.is_some() && navigation.view() == View::Lecture {
            navigation.replace(address(first, slide.get_untracked()));
        }
    });

    let way_out = move || if runs.result.read().is_some() { View::Overview } else { View::Start };
    let keys = window_event_listener(leptos::ev::keydown, move |event: KeyboardEvent| {
        let is_in_menu = event.target().is_some_and(|target| target.has_type::<HtmlSelectElement>());
        if is_in_menu || event.default_prevented() || event.alt_key() || event.ctrl_key() || event.meta_key() {
            return;
        }
        let next = match event.key().as_str() {
            "ArrowRight" | "PageDown" => (slide.get_untracked() + 1).min(SLIDES.len() - 1),
            "ArrowLeft" | "PageUp" => slide.get_untracked().saturating_sub(1),
            "Escape" => return navigation.go(untrack(way_out)),
            _ => return,
        };
        event.prevent_default();
        navigation.replace(address(data.get_untracked(), next));
    });
    on_cleanup(|| keys.remove());

    let screen = NodeRef::<Div>::new();
    let size = watch_size(screen);
    let magnification =
        move || size.get().map_or(1.0, |[width, height]| (width / STAGE[0]).min(height / STAGE[1]).max(1.0));
    let link = move |place: usize| {
        let is_open = move || (slide.get() == place).then_some("page");
        view! { <a href=move || address(data.get(), place) aria-current=is_open>"Fig. " {SLIDES[place].number()}</a> }
    };
    let option = move |example: HostedExample| {
        let id = example.id.clone();
        view! { <option value=example.id prop:selected=move || data.read().as_ref() == Some(&id)>{example.title}</option> }
    };
    let run = Memo::new(move |_| result().map(|result| result.run));
    let body = move || match (run.get().and_then(|_| untrack(result)), example.get()) {
        (Some(result), _) if has_two_aligned_tables(&result) => {
            (move || view! { <SlideView slide=SLIDES[slide.get()] result=Arc::clone(&result) /> }).into_any()
        }
        (None, Some(example)) => view! { <Preparation example /> }.into_any(),
        _ if hosted.read().is_none() => ().into_any(),
        (None, None) if data.read().is_some() => {
            let cause = format!("This site has no example \"{}\".", data.get().unwrap_or_default());
            view! { <Fault error=Error::new(cause, "Check the link, or choose other data below.") /> }.into_any()
        }
        _ => view! { <p>"These figures need an alignment of two expression tables."</p> }.into_any(),
    };
    view! {
        <div class="lecture" data-testid="lecture" node_ref=screen>
            <div class="stage" style=("--magnification", move || magnification().to_string())>
                <div class="slide">{body}</div>
                <footer class="lab-bar">
                    <nav class="lessons" aria-label="Figures">{(0..SLIDES.len()).map(link).collect_view()}</nav>
                    <span class="help">"Step with ← and →"</span>
                    <select aria-label="Data" on:change=move |event| navigation.replace(address(Some(event_target_value(&event)), slide.get_untracked()))>
                        <option hidden prop:selected=move || !offered.read().iter().any(|it| Some(&it.id) == data.read().as_ref())>"Result on show"</option>
                        {move || offered.get().into_iter().map(option).collect_view()}
                    </select>
                    <a class="button small" href=move || navigation.href(way_out())>"Leave"</a>
                </footer>
            </div>
        </div>
    }
}

/// Runs the example. A link, or Back, must not set the user's own work aside unasked, so then it waits for a click.
#[component]
fn Preparation(example: HostedExample) -> impl IntoView {
    let (workspace, runs) = (Workspace::get(), Runs::get());
    let (is_loading, fault, about) = (RwSignal::new(false), RwSignal::new(None), example.about.clone());
    let (title, example) = (example.title.clone(), StoredValue::new(example));
    let run = move || {
        let example = example.get_value();
        is_loading.set(true);
        spawn_local(async move {
            match fetch_hosted(example).await {
                // The reader has left, and may have begun other work.
                Ok(_) if is_loading.is_disposed() => {}
                Ok(work) => {
                    workspace.replace_work(work);
                    workspace.align();
                }
                Err(error) => _ = fault.try_set(Some(error)),
            }
            is_loading.try_set(false);
        });
    };
    let has_own_work = untrack(|| workspace.has_own_files());
    let is_under_way = untrack(|| workspace.hosted_as.get() == Some(example.get_value().id) && runs.is_running());
    if !has_own_work && !is_under_way {
        run();
    }
    view! {
        <div class="stack">
            <h1>"The figures of Berg & Lässig 2006: " {title}</h1>
            <p class="help">{about}</p>
            {move || fault.get().map(|error| view! { <Fault error /> })}
            <RunStatus />
            <Show when=move || !is_loading.get() && !runs.is_running()>
                <p><button class="button primary" on:click=move |_| run()>
                    {if has_own_work { "Set my work aside, and align these data" } else { "Align these data" }}
                </button></p>
            </Show>
        </div>
    }
}
