//! A card for each species, with all of its files, and one for the files that they share.

use std::collections::BTreeSet;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::DragEvent;

use super::dropping::carries_files;
use super::folders::dropped_with_folders;
use super::slot::FileSlot;
use crate::ui::icon::{self, Icon};
use crate::ui::slots::Slots;
use crate::ui::workspace::{Placing, Workspace};
use netkin::protocol::{DataSetId, Role, SpeciesId};

/// The cards that show their empty slots. `None` is the card of the orthologs.
#[derive(Clone, Copy, Default)]
pub struct Unfolded(pub RwSignal<BTreeSet<Option<SpeciesId>>>);

/// Whether the cards show their empty slots for proteins.
#[derive(Clone, Copy, Default)]
pub struct ProteinsWanted(pub RwSignal<bool>);

#[component]
pub fn Cards() -> impl IntoView {
    let (slots, workspace) = (Slots::get(), Workspace::get());
    let cards = Memo::new(move |_| slots.cards());
    view! {
        <div class="cards">
            <For each=move || cards.get() key=|id| *id let:id>
                <SpeciesCard id cards />
            </For>
            <section class="card files side-both" aria-label="Orthologs and tree" data-testid="card-shared">
                <header>
                    <span class="badge" aria-hidden="true">"↔"</span>
                    <h2>"Orthologs"</h2>
                </header>
                {Role::SHARED.map(|role| view! { <FileSlot role /> })}
                <Unfold species=None label="Tree, ontology, sample pairs…" />
            </section>
        </div>
        <div class="actions">
            <button class="button small" data-testid="add-species" disabled=move || cards.read().len() == SpeciesId::MOST on:click=move |_| workspace.add_species()>
                <Icon shape=icon::PLUS />
                "Add a species"
            </button>
            <span class="help">"With three to twelve, Netkin finds on which lineage each gene changed."</span>
        </div>
    }
}

#[component]
fn SpeciesCard(id: SpeciesId, cards: Memo<Vec<SpeciesId>>) -> impl IntoView {
    let (slots, workspace, placing) = (Slots::get(), Workspace::get(), Placing::get());
    let (over, place) = (RwSignal::new(false), id.index());
    let on_drop = move |event: DragEvent| {
        over.set(false);
        // An empty slot that took the drop has prevented the default.
        if carries_files(&event) && !event.default_prevented() {
            event.prevent_default();
            let files = dropped_with_folders(&event);
            spawn_local(async move { placing.place(files.await, Some(id)) });
        }
    };
    let given = Memo::new(move |_| id.data_sets().take(slots.data_sets(id).max(1)).collect::<Vec<DataSetId>>());
    let next = Memo::new(move |_| id.data_sets().nth(slots.data_sets(id)).filter(|next| next.place() > 0));
    let is_empty = move || slots.filled().iter().all(|role| role.species() != Some(id));
    let tool = move |shape, verb: &'static str, rest: &'static str, is_barred: Signal<bool>, act: Callback<()>| {
        let label = move || format!("{verb} {}{rest}", slots.name(id));
        view! {
            <button class="button small quiet" aria-label=label title=label disabled=is_barred on:click=move |_| act.run(())>
                <Icon shape />
            </button>
        }
    };
    view! {
        <section
            class=format!("card files side-{id}")
            class:over=over
            aria-label=format!("Species {}", id.letter())
            data-testid=format!("card-{id}")
            on:dragover=move |event| over.set(carries_files(&event))
            on:dragleave=move |_| over.set(false)
            on:drop=on_drop
        >
            <header>
                <span class="badge" aria-hidden="true">{id.letter()}</span>
                <h2 class="unseen">{format!("Species {}", id.letter())}</h2>
                <input
                    type="text"
                    maxlength="32"
                    aria-label=format!("Name of species {}", id.letter())
                    title="The species' name, for tables and figures"
                    placeholder=move || slots.suggested_name(id)
                    prop:value=move || slots.typed_names.read().get(&id).cloned().unwrap_or_default()
                    on:input=move |event| _ = slots.typed_names.write().insert(id, event_target_value(&event))
                />
                {tool(icon::EARLIER, "Move", " earlier", (place == 0).into(), Callback::new(move |()| workspace.exchange_species([place - 1, place])))}
                {tool(
                    icon::LATER,
                    "Move",
                    " later",
                    Signal::derive(move || place + 1 == cards.read().len()),
                    Callback::new(move |()| workspace.exchange_species([place, place + 1])),
                )}
                {tool(
                    icon::CLOSE,
                    "Remove species",
                    "",
                    Signal::derive(move || cards.read().len() == 2 && is_empty()),
                    Callback::new(move |()| workspace.remove_species(id)),
                )}
            </header>
            <For each=move || given.get() key=|data_set| *data_set let:data_set>
                {Role::OF_A_DATA_SET.map(|role| view! { <FileSlot role=role(data_set) /> })}
            </For>
            {move || next.get().map(|next| view! { <FileSlot role=Role::Network(next) /> })}
            {Role::OF_A_SPECIES.map(|role| view! { <FileSlot role=role(id) /> })}
            <Unfold species=Some(id) label="Proteins, another study, annotations…" />
        </section>
    }
}

#[component]
fn Unfold(species: Option<SpeciesId>, label: &'static str) -> impl IntoView {
    let Unfolded(unfolded) = expect_context();
    let is_open = move || unfolded.read().contains(&species);
    let toggle = move |_| _ = unfolded.try_update(|cards| cards.remove(&species) || cards.insert(species));
    view! {
        <button
            class="button small quiet unfold"
            data-testid=format!("more-{}", species.map_or("shared".to_owned(), |id| id.to_string()))
            aria-expanded=move || is_open().to_string()
            on:click=toggle
        >
            {move || view! { <Icon shape=if is_open() { icon::MINUS } else { icon::PLUS } /> }}
            {move || if is_open() { "Hide the empty slots" } else { label }}
        </button>
    }
}
