//! The alignment in counts. Each leads to the rows that it counts, and none is zero.

use leptos::prelude::*;

use super::Shown;
use super::pairs::{Listing, filtered};
use super::parts::{note, tile, tiles};
use crate::ui::address::View;
use crate::ui::format::{DIVERGED_CAVEAT, RELATIONS, decimal, relation, significant, status};
use crate::ui::glossary::term;
use netkin::protocol::{Overlap, Overview, PairFilter, PairListing, Status, counted, thousands};

#[component]
pub fn Counts() -> impl IntoView {
    let shown = Shown::get();
    let result = shown.result();
    let overview = result.overview();
    let (noun, [open_a, open_b]) = (overview.headline.noun(), overview.unaligned_genes());
    let by_species = move || {
        let [a, b] = shown.species.get();
        format!("With no convincing partner: {} of {a} and {} of {b}.", counted(open_a, noun), thousands(open_b))
    };
    let relations = RELATIONS.into_iter().filter_map(|only| {
        let words = relation(only);
        count_tile(
            words.name,
            Some(words.class),
            overview.count(only),
            PairFilter::Relation(only),
            words.meaning.into_any(),
        )
    });
    let unaligned =
        count_tile("Unaligned", Some("unaligned"), open_a + open_b, PairFilter::Unaligned, by_species.into_any());
    let divergence = overview.link_divergence.map(|value| {
        tile("Link divergence Δℓ", significant(value), "The root mean square difference of aligned links.")
    });
    view! {
        <section class="card finding">
            {tiles(relations.chain(unaligned).chain(divergence).collect())}
            {verdicts(overview)}
            {overview.overlap.filter(|found| found.conserved_links > 0).map(overlap)}
        </section>
    }
}

fn count_tile(
    name: &'static str,
    id: Option<&str>,
    count: usize,
    filter: PairFilter,
    meaning: AnyView,
) -> Option<AnyView> {
    let Listing(listing) = expect_context();
    let show = move |_| listing.set(filtered(PairListing::default(), filter));
    let tile = view! {
        <div>
            <dt>{term(name)}</dt>
            <dd class="value" data-testid=id.map(|id| format!("count-{id}"))>
                <a href=View::Pairs.path() title="Show them" on:click=show>{thousands(count)}</a>
            </dd>
            <dd class="help">{meaning}</dd>
        </div>
    };
    (count > 0).then(|| tile.into_any())
}

fn verdicts(overview: &Overview) -> Option<AnyView> {
    let verdict = |&(only, count): &(_, usize)| {
        let words = status(only);
        count_tile(words.name, None, count, PairFilter::Status(only), words.meaning.into_any())
    };
    let verdicts = tiles(overview.by_status.iter().filter_map(verdict).collect());
    let heading =
        format!("What the links say of the {}, aligned or not", counted(overview.listed_pairs, "listed pair"));
    let has_diverged = overview.by_status.iter().any(|&(status, count)| status == Status::Diverged && count > 0);
    let caveat = (has_diverged && overview.is_table.contains(&true)).then(|| note(DIVERGED_CAVEAT));
    (!overview.by_status.is_empty()).then(|| (view! { <h2>{heading}</h2> }, verdicts, caveat).into_any())
}

fn overlap(found: Overlap) -> AnyView {
    let [pairs, links] = found.largest_component;
    tiles(vec![
        tile("Conserved links", thousands(found.conserved_links), "Between aligned pairs, in both networks."),
        tile("EC", decimal(found.edge_correctness, 3), "Their share of the smaller network's links."),
        tile("ICS", decimal(found.induced_conserved_structure, 3), "Of the other's links among aligned nodes."),
        tile("S³", decimal(found.symmetric_substructure, 3), "Of either's links among aligned nodes."),
        tile("Largest component", thousands(pairs), format!("Pairs joined by {}.", counted(links, "conserved link"))),
    ])
}
