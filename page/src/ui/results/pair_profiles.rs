//! What the One pair view opens with: one sentence, and the profiles that bear it out.

use leptos::prelude::*;

use super::Shown;
use super::genes::GeneListing;
use super::parts::note;
use crate::ui::figure::FigureCard;
use crate::ui::query::query;
use netkin::protocol::{FigureKind, NoticeKind, PairName, ShiftRow, ask};

/// With fewer matched samples, all are taken in at a glance.
const FEWEST_TO_SEARCH: usize = 13;

/// Only where samples are matched. Without a `name`, it shows the first pair of the ranking. `otherwise` says why there
/// is nothing to show.
#[component]
pub fn Profiles(name: Option<PairName>, #[prop(optional)] otherwise: String) -> impl IntoView {
    let (has_shifts, sample) = (Shown::get().has_shifts(), GeneListing::sample());
    let row = query(move || has_shifts.then(|| ask::Shift { name: name.clone(), compared: sample.get() }));
    move || match row.get() {
        Some(Some(row)) => profiles(row, sample),
        None if has_shifts => ().into_any(),
        _ => (!otherwise.is_empty()).then(|| note(&otherwise)).into_any(),
    }
}

fn profiles(ShiftRow { name, labels, shift, is_surest }: ShiftRow, sample: Memo<Option<usize>>) -> AnyView {
    let (shown, search, listing) = (Shown::get(), RwSignal::new(String::new()), expect_context::<GeneListing>());
    let context = shift.as_ref().filter(|shift| shift.step.is_shifted).map(|shift| {
        let rate = shift.step.q_value.map(|_| format!(" False discovery rate: {}.", shift.rate_in_words()));
        note(shift.context() + &rate.unwrap_or_default())
    });
    let sentence = move || match (&shift, &labels) {
        (Some(shift), _) => shift.finding(is_surest, &labels, &shown.species.read()),
        (None, [a, b]) => {
            format!(
                "{a} and {b} were not tested for a shift: that takes a listed pair with values in the matched samples."
            )
        }
    };
    let has_many = shown.shift_counts().is_some_and(|counts| counts.compared.len() >= FEWEST_TO_SEARCH);
    view! {
        <div class="profiles">
            <FigureCard
                title="Expression in the matched samples"
                stem="profiles"
                caption="A point is a replicate or a data set, and a bar or curve their mean. Other copies are paler."
                kind=Signal::derive(move || FigureKind::Profiles { name: name.clone(), compared: sample.get(), search: search.get() })
                species=shown.species
            >
                <div class="statement">
                    <p data-testid="pair-verdict">{sentence}</p>
                    {context}
                    {shown.notes(&[NoticeKind::RangesMadeEqual])}
                </div>
                {(!is_surest).then(|| view! { <p><button class="button small" on:click=move |_| listing.forget_sample()>"Show where it differs most"</button></p> })}
                {has_many.then(|| view! { <input type="search" aria-label="Samples to show" placeholder="Show only these samples" spellcheck="false" bind:value=search /> })}
            </FigureCard>
        </div>
    }
    .into_any()
}
