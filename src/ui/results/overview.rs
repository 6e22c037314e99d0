//! The Overview: the findings by name, the alignment in counts, and how far to trust it.

use leptos::prelude::*;

use super::Shown;
use super::checks::Trust;
use super::first_findings::FirstFindings;
use super::group_findings::{Complexes, ModulesAndFamilies};
use super::pairs::{Listing, filtered};
use super::parameters::Parameters;
use super::parts::{note, tile, tiles};
use super::truth::Truth;
use crate::protocol::{
    FigureKind, NoticeKind, Overlap, Overview, PairFilter, PairListing, Relation, ask, counted, thousands,
};
use crate::ui::address::{Navigation, View};
use crate::ui::figure::FigureCard;
use crate::ui::format::{DIVERGED_CAVEAT, RELATIONS, decimal, relation, significant, status};
use crate::ui::glossary::term;
use crate::ui::message::Notices;
use crate::ui::query::query;

#[component]
pub fn OverviewView() -> impl IntoView {
    let shown = Shown::get();
    let (result, species) = (shown.result(), shown.species);
    let overview = result.overview();
    let convergence = overview.convergence.clone();

    view! {
        <div class="stack" data-testid="findings">
            <Complexes />
            <FirstFindings />
            <ModulesAndFamilies />
            <section class="card finding" aria-label="Finding">
                <p data-testid="finding">{move || shown.result().overview().headline.in_words(&species.read())}</p>
                <Counts />
                {orthologs(overview)}
                {overview.overlap.map(overlap)}
                <Notices notices=result.outcome.notices.clone() />
            </section>
        </div>
        <Truth />
        <Trust />
        <details class="fold" data-testid="fit">
            <summary>"Fitted parameters and convergence"</summary>
            <div class="stack">
                <div class="columns two">
                    <FigureCard
                        title="Which pairs kept their links"
                        stem="excess_link_scores"
                        caption="The excess link score is positive for a pair whose links are more conserved \
                                 than links of their strength usually are."
                        kind=FigureKind::ExcessLinkScores
                        species
                    />
                    <FigureCard
                        title="Convergence"
                        stem="convergence"
                        caption=convergence
                        kind=FigureKind::Convergence
                        species
                    />
                </div>
                <Parameters />
            </div>
        </details>
        <Methods />
    }
}

/// Where a table has too few samples for co-expression.
#[component]
pub fn WithoutAlignment() -> impl IntoView {
    let result = Shown::get().result();
    view! {
        <div class="stack" data-testid="findings">
            <FirstFindings />
            <section class="card finding" aria-label="Notices">
                {Shown::get().notes(&[NoticeKind::NotAligned])}
                <Notices notices=result.outcome.notices.clone() />
            </section>
        </div>
        <Methods />
    }
}

#[component]
fn Methods() -> impl IntoView {
    let shown = Shown::get();
    let methods = query(move || Some(ask::Methods { names: shown.result().names.get() }));
    view! {
        <section class="card">
            <h2>"Methods, to paste into a paper"</h2>
            <p data-testid="methods">{methods}</p>
        </section>
    }
}

fn orthologs(overview: &Overview) -> Option<AnyView> {
    let fate = |&(only, count): &(_, usize)| {
        let words = status(only);
        view! {
            <div>
                <dt>{term(words.name)}</dt>
                <dd class="value">{count_link(count, PairFilter::Status(only))}</dd>
                <dd class="help">{words.meaning}</dd>
            </div>
        }
        .into_any()
    };
    let fates = tiles(overview.by_status.iter().map(fate).collect());
    let agreement = overview.agreement.clone()?;
    let caveat = overview.is_table.contains(&true).then(|| note(DIVERGED_CAVEAT));
    Some((view! { <h2>"What became of the listed pairs"</h2> }, fates, note(agreement), caveat).into_any())
}

fn overlap(found: Overlap) -> AnyView {
    let [pairs, links] = found.largest_component;
    tiles(vec![
        tile("Conserved links", thousands(found.conserved_links), "Between aligned pairs, in both networks."),
        tile("EC", decimal(found.edge_correctness, 3), "Their share of the smaller network's links."),
        tile("ICS", decimal(found.induced_conserved_structure, 3), "Of the other's links among aligned genes."),
        tile("S³", decimal(found.symmetric_substructure, 3), "Of either's links among aligned genes."),
        tile("Largest component", thousands(pairs), format!("Pairs joined by {}.", counted(links, "conserved link"))),
    ])
}

/// A count that leads to the rows which it counts.
fn count_link(count: usize, filter: PairFilter) -> impl IntoView {
    let (navigation, Listing(listing)) = (Navigation::get(), expect_context());
    let show = move |_| listing.set(filtered(PairListing::default(), filter));
    view! { <a href=move || navigation.href(View::Pairs) title="Show them" on:click=show>{thousands(count)}</a> }
}

/// The pairs by their relation, and the genes without one. The bar is as long as the smaller network.
#[component]
fn Counts() -> impl IntoView {
    let shown = Shown::get();
    let result = shown.result();
    let overview = result.overview();
    let [open_a, open_b] = overview.unaligned_genes();
    let by_species = move || {
        let [a, b] = shown.species.get();
        format!("Genes with no convincing partner: {} of {a} and {} of {b}.", thousands(open_a), thousands(open_b))
    };
    let share = |class: &'static str, count: usize| {
        (count > 0).then(|| view! { <span class=class style:flex-grow=count.to_string() /> })
    };
    let count = |only: Relation| {
        let words = relation(only);
        view! {
            <div>
                <dt class=format!("relation {}", words.class)>{term(words.name)}</dt>
                <dd class="value" data-testid=format!("count-{}", words.class)>
                    {count_link(overview.count(only), PairFilter::Relation(only))}
                </dd>
                <dd class="help">{words.meaning}</dd>
            </div>
        }
    };
    view! {
        <div class="shares" aria-hidden="true">
            {RELATIONS.map(|only| share(relation(only).class, overview.count(only)))}
            {share("unaligned", open_a.min(open_b))}
        </div>
        <dl class="tiles">
            {RELATIONS.map(count)} <div>
                <dt class="relation unaligned">"Unaligned"</dt>
                <dd class="value" data-testid="count-unaligned">{count_link(open_a + open_b, PairFilter::Unaligned)}</dd>
                <dd class="help">
                    {by_species}
                </dd>
            </div>
            {overview
                .link_divergence
                .map(|divergence| {
                    view! {
                        <div>
                            <dt>{term("Link divergence Δℓ")}</dt>
                            <dd class="value">{significant(divergence)}</dd>
                            <dd class="help">"The root mean square difference of aligned links."</dd>
                        </div>
                    }
                })}
        </dl>
    }
}
