//! What the Overview opens with: the samples that match and the genes that shifted most, by name.

use leptos::prelude::*;

use super::Shown;
use super::grouping::GroupingOffer;
use super::parts::pair_link;
use super::samples::SampleFocus;
use crate::protocol::{FigureKind, MOST_SHIFTED_GENES, NoticeKind, ShiftListing, ShiftRow, Target, ask};
use crate::ui::address::{Navigation, View};
use crate::ui::figure::FigureCard;
use crate::ui::parts::{MOST_SHIFTED_KEY, shift_in_place};
use crate::ui::query::query;

#[component]
pub fn FirstFindings() -> impl IntoView {
    let (shown, navigation, focus) = (Shown::get(), Navigation::get(), SampleFocus::get());
    let (digest, species) = (StoredValue::new(shown.result().overview().digest.clone()?), shown.species);
    let samples = Signal::derive(move || digest.read_value().samples_in_words(&species.read()));
    if !digest.read_value().has_matches() {
        let link = view! { <a href=move || navigation.href(View::Samples)>"See why, or set matches yourself."</a> };
        return Some(
            view! { <section class="card finding"><p class="help">{samples} " " {link}</p><GroupingOffer /></section> }
                .into_any(),
        );
    }
    let on_pick = Callback::new(move |target| {
        if let Target::Samples(pair) = target {
            focus.pair.set(Some(pair));
            navigation.go(View::Samples);
        }
    });
    let has_shifts = shown.has_shifts();
    let first =
        query(move || has_shifts.then(|| ask::Shifts { listing: ShiftListing::default(), rows: MOST_SHIFTED_GENES }));
    let genes = move || {
        let page = first.get()?;
        let lines: Vec<_> =
            page.rows.iter().take(page.leading).filter_map(|row| line(row, &species.read()[0])).collect();
        (!lines.is_empty()).then(|| view! { <ol class="shifted" data-testid="most-shifted">{lines}</ol> })
    };
    let findings = view! {
        <GroupingOffer />
        <div class="columns two">
            <section class="card finding leading">
                <h2>"Which genes shifted most"</h2>
                {genes}
                <p class="help">
                    {move || digest.read_value().shifts_in_words(&species.read())}
                    {has_shifts.then_some(MOST_SHIFTED_KEY)}
                    " " <a href=move || navigation.href(View::Genes)>"Search all genes"</a>
                </p>
                {shown.notes(&[NoticeKind::NoReplicates, NoticeKind::FewMatchedSamples, NoticeKind::RangesMadeEqual])}
            </section>
            <FigureCard
                title="Which samples match"
                stem="sample_ribbons"
                caption=Signal::derive(move || format!("{} Click a sample for its genes.", samples.get()))
                kind=FigureKind::Ribbons { search: String::new() }
                species
                on_pick
            />
        </div>
    };
    Some(findings.into_any())
}

fn line(ShiftRow { pair, shift }: &ShiftRow, species: &str) -> Option<AnyView> {
    let shift = shift_in_place(shift.as_ref()?, species);
    Some(view! { <li>{pair_link(pair)} " " {shift}</li> }.into_any())
}
