//! The Start screen: files, settings and the Align button.

mod built_in;
mod cards;
mod cell_choices;
mod column_roles;
mod doubts;
mod dropping;
mod examples;
mod field;
mod file_details;
mod folders;
mod inspector;
mod matching;
mod open_project;
mod paste;
mod preview;
mod proteins;
mod reading_form;
mod remedies;
mod sample_plot;
mod settings_form;
mod slot;

use leptos::prelude::*;

use super::form::Form;
use super::icon::{self, Icon};
use super::run_controls::{RunButtons, RunStatus};
use super::saved_work::SavedWorkOffer;
use super::slots::Slots;
use super::workspace::Workspace;
use cards::{Cards, ProteinsWanted, Unfolded};
use doubts::Doubts;
use examples::Examples;
use inspector::{Inspected, Inspector};
use matching::Matching;
use open_project::OpenProject;
use preview::RunPreview;
use settings_form::SettingsForm;

/// It stays mounted behind the other views, so that half-made entries are kept.
#[component]
pub fn Start(shown: Memo<bool>) -> impl IntoView {
    let dragging = dropping::accept_drops_anywhere();
    let replacements = Form::get().replacements;
    provide_context(Unfolded::default());
    provide_context(ProteinsWanted::default());
    provide_context(Inspected(RwSignal::new(None)));
    view! {
        <div class="stack" class:dragging=dragging>
            <Intro />
            <SavedWorkOffer />
            <Doubts />
            <Cards />
            <Inspector />
            <section class="card launch" aria-label="Run">
                <div class="launch-row">
                    <Matching />
                    <Show when=move || shown.get()>
                        <RunButtons primary=true />
                    </Show>
                </div>
                <Show when=move || shown.get()>
                    <RunStatus />
                </Show>
                {move || {
                    replacements.track();
                    view! { <SettingsForm /> }
                }}
            </section>
            <Show when=move || shown.get()>
                <RunPreview />
            </Show>
        </div>
    }
}

#[component]
fn Intro() -> impl IntoView {
    let (slots, workspace) = (Slots::get(), Workspace::get());
    let has_files = move || !slots.filled().is_empty();
    view! {
        <section class="intro">
            <div>
                <h1>"Align gene networks across species"</h1>
                <p>
                    "Netkin compares the expression tables, single cells or networks of two or more species, to show which tissues or cell "
                    "types match, which genes changed and where, and which modules are preserved."
                </p>
                <p class="assurance help">
                    <Icon shape=icon::LOCK />
                    "Everything is computed in this browser: your files never leave your machine."
                </p>
            </div>
            <div class="actions whole-work">
                <OpenProject />
                <Show when=move || workspace.is_in_use()>
                    <div class="example">
                        <button class="button" data-testid="clear-all" on:click=move |_| workspace.clear()>"Clear all"</button>
                        <p class="help">"Files and settings"</p>
                    </div>
                </Show>
            </div>
        </section>
        <Examples has_files=Signal::derive(has_files) />
    }
}
