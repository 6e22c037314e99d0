//! The examples: those that the site lists, and simulated ones. An address such as `#/?example=pancreas` opens one of the former.

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::ui::address::{Navigation, View};
use crate::ui::icon::{self, Icon};
use crate::ui::runs::Runs;
use crate::ui::troubles::Troubles;
use crate::ui::workspace::Workspace;
use crate::ui::workspace::examples::{HostedExamples, fetch_hosted, run_simulated};
use netkin::protocol::{Error, ExampleKind, HostedExample};

const SIMULATED: [(ExampleKind, &str, &str); 3] = [
    (ExampleKind::Tables, "example", "Expression tables"),
    (ExampleKind::Proteins, "example-proteins", "Protein networks"),
    (ExampleKind::Directed, "example-directed", "Directed networks"),
];

#[component]
pub fn Examples(has_files: Signal<bool>) -> impl IntoView {
    let (workspace, navigation) = (Workspace::get(), Navigation::get());
    let (runs, troubles) = (Runs::get(), Troubles::get());
    let (HostedExamples(hosted), is_loading) = (expect_context(), RwSignal::new(false));
    let load = move |example: HostedExample, and_run: bool| {
        is_loading.set(true);
        spawn_local(async move {
            match fetch_hosted(example).await {
                Ok(work) => {
                    workspace.replace_work(work);
                    if and_run {
                        workspace.align();
                    }
                }
                Err(error) => troubles.add(error),
            }
            is_loading.set(false);
        });
    };
    Effect::new(move || {
        let (Some(id), Some(examples)) = (navigation.parameter("example"), hosted.get()) else { return };
        // Once only, or Back and reload would set the user's work aside again.
        navigation.redirect(View::Start);
        match examples.into_iter().find(|example| example.id == id) {
            Some(example) => load(example, false),
            None => troubles.add(Error::new(format!("This site has no example \"{id}\"."), "Check the link.")),
        }
    });
    let is_barred = move || is_loading.get() || runs.is_running();
    let simulated = SIMULATED.map(|(kind, id, name)| {
        view! {
            <button class="button small" data-testid=id disabled=is_barred on:click=move |_| run_simulated(workspace, kind)>
                {name}
            </button>
        }
    });
    let of_site = move |example: HostedExample| {
        let (id, title, subtitle) = (format!("hosted-{}", example.id), example.title.clone(), example.subtitle.clone());
        view! {
            <button class="button" data-testid=id disabled=is_barred on:click=move |_| load(example.clone(), true)>
                <Icon shape=icon::PLAY />
                <span>{title}<span class="help">{subtitle}</span></span>
            </button>
        }
    };
    let remark = move || match workspace.example.get() {
        _ if is_loading.get() => "Getting the example's files…".to_owned(),
        Some(example) => example.about.clone(),
        None if has_files.get() => "An example sets your work aside, and you can bring it back.".to_owned(),
        None => String::new(),
    };
    view! {
        <section class="examples" aria-label="Examples">
            <div class="hosted">{move || hosted.get().into_iter().flatten().map(of_site).collect_view()}</div>
            <div class="actions">
                <span class="help">"How many true pairs are found? Simulated:"</span>
                {simulated}
            </div>
            <p class="help" role="status">{remark}</p>
        </section>
    }
}
