//! The Samples view: which samples of the two species correspond.

use leptos::prelude::*;

use super::Shown;
use super::parts::{note, table};
use super::sample_pair::SamplePairCard;
use crate::protocol::{FigureKind, NoticeKind, SamplePair, SampleRow, Target, ask};
use crate::ui::figure::FigureCard;
use crate::ui::format::{decimal, share};
use crate::ui::query::query;
use crate::ui::sample_groups::SampleGroups;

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
    let on_pick = Callback::new(move |target| {
        if let Target::Samples(pair) = target {
            focus.pair.set(Some(pair));
        }
    });
    let matches = query(move || Some(ask::SampleMatches { search: search.get() }));
    let listing = move || {
        let rows: Vec<_> = matches.read().as_ref()?.iter().map(|row| match_row(row, focus)).collect();
        Some(match rows.is_empty() {
            true => note("There is no match to list."),
            false => table(&["Samples", "Similarity", "Support", "Standing"], rows),
        })
    };
    view! {
        <section class="card finding" aria-label="Summary">
            <p data-testid="sample-summary">{move || digest.samples_in_words(&species.read())}</p>
            {shown.notes(&[NoticeKind::FewMatchedSamples])}
            <super::grouping::GroupingOffer />
            <div class="toolbar">
                <input
                    type="search"
                    aria-label="Search samples"
                    placeholder="Show only the samples with these names, and their counterparts"
                    spellcheck="false"
                    bind:value=search
                />
            </div>
        </section>
        <div class="columns two tops">
            <div class="stack">
                <FigureCard
                    title="Every sample with every other"
                    stem="sample_map"
                    caption="Two samples are alike if the same orthologs stand out in them. Their names play no part. \
                             Click a cell for its genes. Where a cell holds several pairs, its shade is that of the most similar."
                    kind=Signal::derive(move || FigureKind::SampleMap { search: search.get() })
                    species
                    on_pick
                />
                <FigureCard
                    title="The matches"
                    stem="sample_ribbons"
                    caption="A pair is matched if it stays nearly the best of both its samples when the genes are \
                             resampled, and is not weak. A sample of few cells can lack a counterpart for that alone."
                    kind=Signal::derive(move || FigureKind::Ribbons { search: search.get() })
                    species
                    on_pick
                />
            </div>
            <div class="stack">
                <SamplePairCard />
                <section class="card long" data-testid="sample-matches">
                    <h2>"Matches, the most similar first"</h2>
                    {listing}
                </section>
            </div>
        </div>
        <SampleGroups result=shown.result() />
    }
    .into_any()
}

fn match_row(row: &SampleRow, focus: SampleFocus) -> Vec<AnyView> {
    let pair = row.pair;
    let is_pressed = move || (focus.pair.get() == Some(pair)).to_string();
    let button = view! { <button aria-pressed=is_pressed on:click=move |_| focus.pair.set(Some(pair))>{row.names.join(" ↔ ")}</button> };
    vec![
        button.into_any(),
        decimal(row.similarity, 2).into_any(),
        share(row.support).into_any(),
        row.standing.name().into_any(),
    ]
}
