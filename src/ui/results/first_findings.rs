//! What the Overview opens with: the samples that match and the genes that shifted most, by name.

use leptos::prelude::*;

use super::Shown;
use super::grouping::GroupingOffer;
use super::parts::shift_link;
use super::responses::Responses;
use super::samples::SampleFocus;
use super::second_study::SecondStudy;
use crate::protocol::{FigureKind, Listed, MOST_SHIFTED_GENES, NoticeKind, ShiftListing, ShiftRow, Target, ask};
use crate::ui::address::{Navigation, View};
use crate::ui::figure::FigureCard;
use crate::ui::listing::ListingCard;
use crate::ui::parts::{MOST_SHIFTED_KEY, shift_in_place};
use crate::ui::query::query;

#[component]
pub fn FirstFindings() -> impl IntoView {
    let (shown, navigation, focus) = (Shown::get(), Navigation::get(), SampleFocus::get());
    let (digest, species) = (StoredValue::new(shown.result().outcome.digest.clone()?), shown.species);
    let samples = Signal::derive(move || digest.read_value().samples_in_words(&species.read()));
    if !digest.read_value().has_matches() && !shown.has_shifts() {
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
                {shown.notes(&[NoticeKind::FewMatchedSamples, NoticeKind::NoResponses, NoticeKind::RangesMadeEqual])}
                <SecondStudy />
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
        <Responses />
        <ListingCard listed=Listed::Sets(None) names=shown.names() first=5 />
    };
    Some(findings.into_any())
}

fn line(row: &ShiftRow, species: &str) -> Option<AnyView> {
    let shift = shift_in_place(row.shift.as_ref()?, species);
    Some(view! { <li>{shift_link(row)} " " {shift}</li> }.into_any())
}
