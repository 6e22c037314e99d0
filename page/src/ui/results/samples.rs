//! The Samples view: which samples of the two species correspond.

use leptos::prelude::*;

use super::Shown;
use super::parts::note;
use super::sample_pair::SamplePairCard;
use crate::ui::address::View;
use crate::ui::figure::FigureCard;
use crate::ui::format::{decimal, share};
use crate::ui::parts::fold;
use crate::ui::query::query;
use crate::ui::ranking::{Fit, ranking};
use crate::ui::sample_groups::SampleGroups;
use crate::ui::sections::{Section, sections};
use netkin::protocol::{FigureKind, NoticeKind, SamplePair, SampleRow, Target, ask, counted, thousands};

/// With more samples of a species, a heat map does not fit the screen beside the card of two, and ribbons come first.
const SMALL_MAP: usize = 36;
/// Of one species. A search finds the others.
const MOST_ALONE: usize = 60;

/// What the user is looking at. It outlasts a correction, which makes a new result.
#[derive(Clone, Copy, Default)]
pub struct SampleFocus {
    pub pair: RwSignal<Option<SamplePair>>,
    search: RwSignal<String>,
}

impl SampleFocus {
    pub fn get() -> Self {
        expect_context()
    }

    /// Opens the two in their card, and brings that into the window.
    fn show(self, pair: SamplePair) {
        self.pair.set(Some(pair));
        crate::ui::focus::focus_soon("[data-testid=sample-pair] h2");
    }

    pub fn reset(self) {
        self.pair.set(None);
        self.search.set(String::new());
    }
}

/// Why a result has no sample map.
pub fn why_no_map(shown: Shown) -> &'static str {
    let result = shown.result();
    let overview = result.overview();
    if overview.is_table.contains(&false) {
        "Samples are matched, and shifts found, only between two expression tables. A list of links has no samples."
    } else if overview.listed_pairs == 0 {
        "Samples are matched through orthologs, and none are listed among these genes. Add a list under Start."
    } else {
        "This project was saved by a release that did not match samples. Align again to match them and find the shifts."
    }
}

#[component]
pub fn SamplesView() -> impl IntoView {
    let (shown, focus) = (Shown::get(), SampleFocus::get());
    let Some(digest) = shown.result().outcome.digest.clone() else { return note(why_no_map(shown)) };
    let (species, search) = (shown.species, focus.search);
    let elsewhere = (digest.matched_elsewhere > 0).then(|| {
        let samples = counted(digest.matched_elsewhere, "sample");
        note(format!("The figure is of the first studies. For {samples}, the counterpart is in another: see the samples of all tables, below."))
    });
    let [is_tall, has_many_columns] = digest.samples.map(|samples| samples > SMALL_MAP);
    let mut offered = [(Section::HeatMap, true), (Section::Ribbons, digest.has_matches())];
    offered.rotate_left((is_tall || has_many_columns).into());
    let (open, links) = sections(View::Samples, &offered);
    let is_wide = move || has_many_columns && open.get() == Section::HeatMap && search.read().is_empty();
    let on_pick = Callback::new(move |target| {
        if let Target::Samples(pair) = target {
            focus.show(pair);
        }
    });
    let matches = query(move || Some(ask::SampleMatches { search: search.get() }));
    let listing = move || {
        let rows: Vec<_> = matches.read().as_ref()?.iter().map(|row| match_row(row, focus)).collect();
        let columns =
            [("Samples", Fit::Name), ("Similarity", Fit::Number), ("Support", Fit::Number), ("Standing", Fit::Word)];
        Some(if rows.is_empty() { note("There is no match to list.") } else { ranking(&columns, rows) })
    };
    let figure = move || match open.get() {
        Section::Ribbons => view! {
            <FigureCard
                title="The matches"
                stem="sample_ribbons"
                caption="Two samples match if the same orthologs stand out in them. Click a ribbon for those genes."
                kind=Signal::derive(move || FigureKind::Ribbons { search: search.get() })
                species
                on_pick
            />
        },
        _ => view! {
            <FigureCard
                title="Every sample with every other"
                stem="sample_map"
                caption="Two samples are alike if the same orthologs stand out in them. Click a cell for those genes."
                kind=Signal::derive(move || FigureKind::SampleMap { search: search.get() })
                species
                on_pick
            />
        },
    };
    view! {
        <div class="toolbar">
            {links}
            <input type="search" aria-label="Search samples" placeholder="Find samples" spellcheck="false" bind:value=search />
        </div>
        <super::grouping::GroupingOffer />
        <div class="beside" class:stacked=is_wide>
            <div class="stack">
                {figure}
                <section class="card finding alone" data-testid="sample-summary">
                    <h2>{move || digest.matches_in_words(&species.read())}</h2>
                    {shown.notes(&[NoticeKind::FewMatchedSamples])}
                    {elsewhere}
                    <WithoutCounterpart />
                </section>
                <section class="card ranked" data-testid="sample-matches">
                    <h2>"Matches, the most similar first"</h2>
                    {listing}
                </section>
            </div>
            <SamplePairCard />
        </div>
        {shown.result().outcome.sample_groups.is_some().then(|| {
            fold("all-tables", "The samples that correspond in all tables", view! { <SampleGroups result=shown.result() /> })
        })}
    }
    .into_any()
}

#[component]
fn WithoutCounterpart() -> impl IntoView {
    let (shown, focus) = (Shown::get(), SampleFocus::get());
    let alone = query(move || Some(ask::SamplesAlone { search: focus.search.get() }));
    let of_side = move |side: usize, rows: &[SampleRow]| {
        let button = |row: &SampleRow| {
            let (pair, title) = (row.pair, format!("Most like {}", row.names[1 - side]));
            view! { <button class="button small" title=title on:click=move |_| focus.show(pair)>{row.names[side].clone()}</button> }
        };
        let rest = rows.get(MOST_ALONE + 1..).map(|rest| format!("and {} more", thousands(rest.len() + 1)));
        let named = &rows[..if rest.is_some() { MOST_ALONE } else { rows.len() }];
        (!rows.is_empty()).then(|| {
            view! { <p class="help"><span>"No counterpart for " {shown.species_name(side)} ": "</span> {named.iter().map(button).collect_view()} {rest}</p> }
        })
    };
    move || alone.get().map(|rows| [0, 1].map(|side| of_side(side, &rows[side])))
}

fn match_row(row: &SampleRow, focus: SampleFocus) -> Vec<AnyView> {
    let (pair, names) = (row.pair, row.names.join(" ↔ "));
    let is_pressed = move || (focus.pair.get() == Some(pair)).to_string();
    let button = view! { <button aria-pressed=is_pressed title=names.clone() on:click=move |_| focus.show(pair)>{names.clone()}</button> };
    let is_unused = row.standing.is_matched() && !row.is_compared;
    let standing = format!("{}{}", row.standing.name(), if is_unused { ", not used for shifts" } else { "" });
    vec![button.into_any(), decimal(row.similarity, 2).into_any(), share(row.support).into_any(), standing.into_any()]
}
