//! The search of the proteins, in the slot that their hits will fill.

use leptos::prelude::*;

use crate::ui::message::Fault;
use crate::ui::slots::{SearchState, Slots};
use netkin::protocol::{Role, joined_by_and};

/// The names of the species that have yet to be given their proteins, if any other has them.
pub fn species_without_proteins(slots: Slots) -> Option<String> {
    let names: Vec<_> = slots.species().filter(|&id| !slots.has(Role::Proteins(id))).map(|id| slots.name(id)).collect();
    (slots.has_proteins() && !names.is_empty()).then(|| joined_by_and(&names))
}

#[component]
pub fn ProteinSearch() -> impl IntoView {
    let slots = Slots::get();
    let state = slots.searching.state;
    let progress = move || if let SearchState::Running(progress) = state.get() { Some(progress) } else { None };
    let stage = Memo::new(move |_| progress().map(|progress| progress.stage).filter(|stage| !stage.is_empty()));
    let is_running = Memo::new(move |_| progress().is_some());
    let again = move || {
        view! { <div class="actions"><button class="button small" on:click=move |_| slots.search_again()>"Search again"</button></div> }
    };
    let at_rest = move || match state.get() {
        SearchState::Stopped => {
            view! { <p class="help" role="status">"The search was stopped."</p> {again()} }.into_any()
        }
        SearchState::Failed(error) => view! { <Fault error /> {again()} }.into_any(),
        SearchState::Idle | SearchState::Running(_) => {
            let waiting = species_without_proteins(slots).map(|names| format!(", once it has those of {names}"));
            view! { <p class="help">"Netkin will find the orthologs among the proteins" {waiting} "."</p> }.into_any()
        }
    };
    view! {
        <div class="protein-search" data-testid="search">
            <Show when=move || is_running.get() fallback=at_rest>
                <p class="help" role="status">{move || stage.get().unwrap_or("Starting the search".to_owned())} "…"</p>
                <progress aria-label="Comparing the proteins" value=move || progress().map_or(0.0, |progress| progress.fraction) />
                <div class="actions">
                    <button class="button small" on:click=move |_| slots.searching.end(SearchState::Stopped)>"Stop the search"</button>
                </div>
            </Show>
        </div>
    }
}
