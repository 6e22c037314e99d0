//! What the One pair view opens with: the verdict in a sentence, and both profiles on one axis.

use leptos::prelude::*;

use super::Shown;
use super::genes::GeneListing;
use super::parts::note;
use crate::protocol::{FigureKind, NamedShift, NoticeKind, PairName, ShiftKind, ShiftRow, ask};
use crate::ui::figure::FigureCard;
use crate::ui::format::decimal;
use crate::ui::query::query;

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

fn profiles(ShiftRow { name, labels, status, shift, is_surest }: ShiftRow, sample: Memo<Option<usize>>) -> AnyView {
    let (shown, search, listing) = (Shown::get(), RwSignal::new(String::new()), expect_context::<GeneListing>());
    let (species, figures) = (shown.species, shift.as_ref().map(|shift| note(figures(shift, is_surest))));
    let sentence = move || match (&shift, &labels) {
        (Some(shift), _) => shift.verdict(status, is_surest, &labels, &species.read()),
        (None, [a, b]) => format!(
            "{a} and {b} were not tested for a shift: that takes a listed pair with values in the matched samples."
        ),
    };
    view! {
        <section class="card finding" aria-label="Verdict">
            <p data-testid="pair-verdict">{sentence}</p>
            {figures}
            {(!is_surest).then(|| view! { <p><button class="button small" on:click=move |_| listing.forget_sample()>"Show where it differs most"</button></p> })}
            {shown.notes(&[NoticeKind::RangesMadeEqual])}
        </section>
        <div class="profiles">
            <FigureCard
                title="Expression in the matched samples"
                stem="profiles"
                caption="A point is a replicate or a data set, and a bar or curve gives their mean. Any other listed partner \
                         of either gene is drawn paler."
                kind=Signal::derive(move || FigureKind::Profiles { name: name.clone(), compared: sample.get(), search: search.get() })
                species
            >
                <input type="search" aria-label="Samples to show" placeholder="Show only these samples" spellcheck="false" bind:value=search />
            </FigureCard>
        </div>
    }
    .into_any()
}

fn figures(shift: &NamedShift, is_surest: bool) -> String {
    let [fold, score] = [shift.step.log2_fold, shift.step.score].map(|value| decimal(value, 1));
    let rate =
        shift.step.q_value.map(|_| format!(", false discovery rate {}", shift.rate_in_words())).unwrap_or_default();
    let lead = if is_surest { "Its surest difference is in" } else { "The sample that you chose under Genes is" };
    let is_relative = shift.step.kind == ShiftKind::InSample && !shift.is_only_sample;
    let less = if is_relative { ", less the same ratio in the other samples" } else { "" };
    format!("{lead} {}: log2 fold {fold} (the second gene over the first{less}), score {score}{rate}.", shift.place())
}
