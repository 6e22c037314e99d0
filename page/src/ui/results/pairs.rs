//! The Pairs view: the table, beside the selected pair's neighbourhood.

use leptos::prelude::*;

use super::Shown;
use super::gene_lookup::GeneLines;
use super::neighbourhood::{DEFAULT_LOOK, PairFacts, neighbourhood};
use super::pair_table::PairTable;
use crate::ui::address::{Navigation, View};
use crate::ui::format::{RELATIONS, relation};
use crate::ui::graph::Graph;
use crate::ui::parts::search_box;
use netkin::protocol::{Column, PairFilter, PairListing, Picture, Status, thousands};

/// The table's search, filter and order, which outlast a visit to another view.
#[derive(Clone, Copy, Default)]
pub struct Listing(pub RwSignal<PairListing>);

/// Diverged pairs come worst first, unaligned genes by name, and the others best first.
pub fn filtered(mut listing: PairListing, filter: PairFilter) -> PairListing {
    let diverged = PairFilter::Status(Status::Diverged);
    if filter == diverged {
        (listing.column, listing.ascending) = (Column::LinkScore, true);
    } else if filter == PairFilter::Unaligned {
        (listing.column, listing.ascending) = (Column::GeneA, true);
    } else if [diverged, PairFilter::Unaligned].contains(&listing.filter) {
        (listing.column, listing.ascending) = (Column::default(), false);
    }
    PairListing { filter, ..listing }
}

#[component]
pub fn PairsView() -> impl IntoView {
    let (shown, navigation, Listing(listing)) = (Shown::get(), Navigation::get(), expect_context());
    let network = neighbourhood(move || Picture { pair: navigation.selection(), neighbours: 10, ..Picture::default() });
    let selected = Memo::new(move |_| match &*network.read() {
        Some(network) => Some(network.nodes.first()?.pair.name.clone()),
        None => navigation.selection(),
    });
    let result = shown.result();
    let overview = result.overview();
    let of_relation = |only| (PairFilter::Relation(only), relation(only).name, overview.count(only));
    let by_status = overview.by_status.iter().map(|&(only, count)| (PairFilter::Status(only), only.name(), count));
    let groups: [(&str, Vec<_>); 3] = [
        (
            "Aligned pairs",
            [(PairFilter::Aligned, "All aligned", overview.aligned_pairs())]
                .into_iter()
                .chain(RELATIONS.map(of_relation))
                .chain([(PairFilter::Unlisted, "Not listed", overview.aligned_pairs() - overview.by_relation[0])])
                .collect(),
        ),
        (
            "Listed pairs, aligned or not",
            by_status.chain([(PairFilter::Duplicates, "Duplicates", overview.duplicates)]).collect(),
        ),
        ("Single genes", vec![(PairFilter::Unaligned, "Unaligned", overview.unaligned_genes().iter().sum())]),
    ];
    let filters: Vec<_> = groups.iter().flat_map(|(_, filters)| filters.clone()).collect();
    let choose = move |event| {
        let chosen = filters.iter().find(|(_, name, _)| *name == event_target_value(&event));
        chosen.inspect(|(only, ..)| listing.set(filtered(listing.get_untracked(), *only)));
    };
    let group = move |(label, mut filters): (&'static str, Vec<(PairFilter, &'static str, usize)>)| {
        filters.retain(|&(only, _, count)| count > 0 || only == PairFilter::Aligned);
        let option = |&(only, name, count): &(PairFilter, &'static str, usize)| {
            view! { <option value=name prop:selected=move || listing.read().filter == only>{format!("{name} ({})", thousands(count))}</option> }
        };
        (!filters.is_empty())
            .then(|| view! { <optgroup label=label>{filters.iter().map(option).collect_view()}</optgroup> })
    };
    view! {
        <div class="toolbar">
            {search_box(move || listing.read().search.clone(), move |text| listing.write().search = text)}
            <select aria-label="Which pairs" on:change=choose>{groups.map(group)}</select>
        </div>
        <GeneLines search=Signal::derive(move || listing.read().search.clone()) />
        <div class="beside">
            <section class="card pairs" aria-label="Aligned pairs"><PairTable listing selected /></section>
            <section class="card picture tall" aria-label="The selected pair">
                <PairFacts network />
                <Graph network look=DEFAULT_LOOK species=shown.species on_select=move |pair| navigation.select(pair) />
                <a class="help" href=move || navigation.href(View::Pair)>"Why this pair, and what if"</a>
            </section>
        </div>
    }
}
