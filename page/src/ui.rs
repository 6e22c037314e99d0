//! The page's components. They hold view state, and ask the worker for everything else.

mod address;
mod downloads;
mod fetch;
mod figure;
mod figure_files;
mod focus;
mod form;
mod format;
mod glossary;
mod graph;
mod icon;
mod lab;
mod lecture;
mod listing;
mod masthead;
mod message;
mod method;
mod on_demand;
mod parts;
mod png;
mod query;
mod ranking;
mod results;
mod run_controls;
mod runs;
mod sample_groups;
mod save;
mod saved_work;
mod sections;
mod size;
mod slots;
mod species;
mod start;
mod storage;
mod theme;
mod tooltip;
mod troubles;
mod viewport;
mod work;
mod worker;
mod workspace;

use std::sync::Arc;

use leptos::prelude::*;

use address::{Navigation, View};
use form::Form;
use masthead::{Masthead, UnknownAddress};
use on_demand::on_demand;
use results::Results;
use runs::{Finished, Runs};
use saved_work::{ExampleBanner, SavedWork, StorageStatus, StorageWarning};
use slots::Slots;
use species::SpeciesView;
use start::Start;
use theme::Theme;
use troubles::{TroubleBanners, Troubles};
use worker::Worker;
use workspace::examples::HostedExamples;
use workspace::{Placing, Workspace};

pub fn mount() {
    std::panic::set_hook(Box::new(|panic| leptos::logging::error!("{panic}")));
    leptos::mount::mount_to_body(App);
}

#[component]
fn App() -> impl IntoView {
    let navigation = Navigation::provide();
    // Each part takes those that it needs from the ones before it.
    Worker::provide();
    Troubles::provide();
    Form::provide();
    Runs::provide();
    Slots::provide();
    Workspace::provide();
    HostedExamples::provide();
    Placing::provide();
    SavedWork::provide();
    provide_context(results::SampleFocus::default());
    provide_context(species::SpeciesFocus::default());
    let result = Runs::get().result;
    Theme::provide();
    focus::keep_focus_nearby();
    let at_start = Memo::new(move |_| navigation.view() == View::Start);

    // An address names a view of a result, not the result itself: without one there is only the start.
    Effect::new(move || {
        let instead = match (navigation.view(), result.read().as_ref().map(|result| &result.outcome)) {
            (view, None) if view.is_of_result() => View::Start,
            (View::Species, Some(outcome)) if outcome.phylogeny.is_none() => View::Overview,
            (view, Some(outcome)) if view.is_of_pair() && !outcome.has_pair() => View::Species,
            (view, Some(outcome)) if view.needs_alignment() && outcome.pair.is_none() => View::Overview,
            _ => return,
        };
        navigation.redirect(instead);
    });
    let views_of = move |result: Arc<Finished>| {
        let of_all = result.outcome.phylogeny.is_some().then(|| {
            let result = Arc::clone(&result);
            on_demand!(|result: Arc<Finished>| view! { <SpeciesView result /> })
        });
        let of_pair = result.outcome.has_pair().then(|| view! { <Results result /> });
        (of_all, of_pair)
    };

    view! {
        <Masthead />
        <main class="stack">
            <TroubleBanners />
            <StorageWarning />
            <UnknownAddress />
            <div hidden=move || !at_start.get()>
                <Start shown=at_start />
            </div>
            <div hidden=move || !navigation.view().is_of_result() class="stack">
                <ExampleBanner />
                {move || result.get().map(views_of)}
            </div>
            {move || match navigation.view() {
                view @ (View::Lab(_) | View::Lecture | View::Method) => on_demand!(|view: View| teaching(view)),
                _ => ().into_any(),
            }}
        </main>
        <footer class="colophon help">
            <StorageStatus />
            <p>
                "Netkin " {env!("CARGO_PKG_VERSION")}
                ". The method is from J. Berg and M. Lässig, "
                "“Cross-species analysis of biological networks by Bayesian alignment”, PNAS 2006. "
                // In a tab of its own, since leaving the page would end a run and drop the files.
                <a href="licences.txt" target="_blank">"Licences"</a>
            </p>
        </footer>
    }
}

fn teaching(view: View) -> AnyView {
    match view {
        View::Lab(lesson) => view! { <lab::Lab lesson /> }.into_any(),
        View::Lecture => view! { <lecture::Lecture /> }.into_any(),
        _ => view! { <method::Method /> }.into_any(),
    }
}
