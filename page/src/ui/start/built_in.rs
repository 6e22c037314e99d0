//! The offer of the built-in orthologs, in the empty slot for a list. They are never used unasked.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use crate::ui::fetch::fetch_file;
use crate::ui::form::Form;
use crate::ui::slots::Slots;
use crate::ui::worker::Worker;
use crate::ui::workspace::Workspace;
use netkin::protocol::{
    Error, ORTHOLOG_LIBRARY_NAME, OfferedOrthologs, OrthologOffer, Parcel, Role, SpeciesId, joined_by_and, order,
};

/// A user who has a list of their own often gives it within this time, and then the library is not fetched.
const DELAY: Duration = Duration::from_millis(400);

#[derive(Clone, Copy)]
struct Offering {
    form: Form,
    slots: Slots,
    worker: Worker,
    library: StoredValue<Option<File>, LocalStorage>,
    /// Rises whenever an answer would be out of date.
    round: StoredValue<u32>,
    /// It stays while another is asked for, so that its controls keep the focus.
    offer: RwSignal<Option<OrthologOffer>>,
    list: RwSignal<Option<File>, LocalStorage>,
    fault: RwSignal<Option<Error>>,
    /// Whether the last round has ended, with an offer or without.
    is_answered: RwSignal<bool>,
}

impl Offering {
    fn is_in(self, round: u32) -> bool {
        self.round.try_get_value() == Some(round)
    }

    async fn ask(self, round: u32) {
        if !self.is_in(round) {
            return;
        }
        let library = match self.library.get_value() {
            Some(library) => Ok(library),
            None => fetch_file(ORTHOLOG_LIBRARY_NAME).await,
        };
        match library {
            _ if !self.is_in(round) => {}
            Err(error) => self.hear(Err(error)),
            Ok(library) => {
                self.library.set_value(Some(library.clone()));
                let order =
                    order::OfferOrthologs { library: Parcel(library), settings: self.form.settings.get_untracked() };
                self.worker.client().order(order, move |answer| _ = self.is_in(round).then(|| self.hear(answer)));
            }
        }
    }

    fn hear(self, answer: Result<Option<OfferedOrthologs>, Error>) {
        match answer {
            Ok(offered) => {
                let (offer, list) = offered.map(|OfferedOrthologs { offer, list: Parcel(list) }| (offer, list)).unzip();
                offer.iter().filter(|offer| offer.is_usable).for_each(|offer| self.slots.recognise(&offer.species));
                self.offer.set(offer);
                self.list.set(list);
            }
            Err(error) => self.fault.set(Some(error)),
        }
        self.is_answered.set(true);
    }
}

#[component]
pub fn BuiltInOrthologs() -> impl IntoView {
    let (slots, workspace) = (Slots::get(), Workspace::get());
    let offering = Offering {
        form: Form::get(),
        slots,
        worker: Worker::get(),
        library: StoredValue::new_local(None),
        round: StoredValue::default(),
        offer: RwSignal::default(),
        list: RwSignal::new_local(None),
        fault: RwSignal::default(),
        is_answered: RwSignal::default(),
    };
    let Offering { offer, list, fault, .. } = offering;
    let has_networks = Memo::new(move |_| {
        slots.files_are_ready() && (workspace.example.read().is_none() || workspace.awaits_built_in_list.get())
    });
    Effect::new(move || {
        offering.round.update_value(|round| *round += 1);
        list.set(None);
        fault.set(None);
        offering.is_answered.set(false);
        if !has_networks.get() {
            offer.set(None);
        } else if !slots.surveying.get() {
            let round = offering.round.get_value();
            set_timeout(move || spawn_local(offering.ask(round)), DELAY);
        }
    });
    let take = move || list.get_untracked().into_iter().for_each(|list| workspace.choose(Role::Similarity, list));
    let is_usable = move || offer.read().as_ref().is_some_and(|offer| offer.is_usable);
    // The user has taken the list for other species, and wants it for these too. If there is none, the offer says why.
    Effect::new(move || {
        if workspace.awaits_built_in_list.get() && offering.is_answered.get() {
            workspace.awaits_built_in_list.set(false);
            untrack(is_usable).then(take);
        }
    });
    let part = move |of: fn(&OrthologOffer) -> String| move || offer.read().as_ref().map(of);
    let looks = part(|offer| match &offer.species[..] {
        [a, b] if a == b => format!("Both look like {a}. Which species are they?"),
        all if !offer.is_usable => format!("These look like {}. Which species are they?", joined_by_and(all)),
        all => format!("These look like {}.", joined_by_and(all)),
    });
    view! {
        <Show when=move || offer.read().is_some()>
            <div class="message note built-in" role="status" data-testid="built-in-offer">
                <p>{looks}</p>
                <Show when=is_usable>
                    <button class="button small primary" data-testid="use-built-in" disabled=move || list.read().is_none() on:click=move |_| take()>
                        "Use the built-in orthologs"
                    </button>
                    <p>{part(|offer| format!("From {}.", offer.sources))}</p>
                </Show>
                <details class="fold" open=move || !is_usable()>
                    <summary>"Other species?"</summary>
                    <div class="columns">{move || slots.species().map(|id| view! { <Organism id offer /> }).collect_view()}</div>
                </details>
            </div>
        </Show>
        {move || fault.get().map(|fault| view! { <p class="help" role="status">"No built-in orthologs: " {fault.to_string()}</p> })}
    }
}

#[component]
fn Organism(id: SpeciesId, offer: RwSignal<Option<OrthologOffer>>) -> impl IntoView {
    let (form, role) = (Form::get(), Role::Network(id.data_set(0)));
    let known = Memo::new(move |_| offer.read().as_ref().map(|offer| offer.known_species.clone()).unwrap_or_default());
    let current = move || {
        let chosen = form.settings.read().reading.of(role).organism;
        chosen.or_else(|| offer.read().as_ref()?.species.get(id.index()).cloned())
    };
    let entry = move |name: String| {
        let own = Some(name.clone());
        view! { <option value=name.clone() prop:selected=move || current() == own>{name.clone()}</option> }
    };
    view! {
        <div class="field">
            <label>
                {format!("Genes of {}", id.letter())}
                <select on:change=move |event| _ = form.settings.write().reading.set(role, "organism", &event_target_value(&event))>
                    {move || known.get().into_iter().map(entry).collect_view()}
                </select>
            </label>
        </div>
    }
}
