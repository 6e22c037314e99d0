//! Each species' response to a treatment, against the other's.

use leptos::prelude::*;

use super::Shown;
use super::parts::open_pair;
use crate::ui::figure::FigureCard;
use crate::ui::listing::ListingCard;
use netkin::protocol::{FigureKind, Listed};

/// Only where a reference sample was named.
#[component]
pub fn Responses() -> impl IntoView {
    let (shown, chosen) = (Shown::get(), RwSignal::new(0));
    let samples = shown.shift_counts().map(|counts| counts.responses).filter(|samples| !samples.is_empty())?;
    let chooser = (samples.len() > 1).then(|| {
        let option = |(place, title): (usize, String)| view! { <option value=place.to_string()>{title}</option> };
        view! {
            <select aria-label="Response in" on:change=move |event| chosen.set(event_target_value(&event).parse().unwrap_or(0))>
                {samples.into_iter().enumerate().map(option).collect_view()}
            </select>
        }
    });
    Some(view! {
        <div class="beside">
            <ListingCard listed=Signal::derive(move || Listed::Responding(chosen.get())) names=shown.names() />
            <FigureCard
                title="The responses against each other"
                stem="responses"
                caption="Genes that respond alike lie along the rising diagonal. Click one for its profiles."
                kind=Signal::derive(move || FigureKind::Responses(chosen.get()))
                species=shown.species
                on_pick=open_pair()
            >
                {chooser}
            </FigureCard>
        </div>
    })
}
