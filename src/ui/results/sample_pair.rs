//! One sample of each species: the genes that they share, and the user's say on whether they match.

use leptos::html::H2;
use leptos::prelude::*;

use super::Shown;
use super::parts::{note, table, tile, tiles};
use super::samples::SampleFocus;
use crate::protocol::{MatchChange, SampleDetail, SamplePair, SampleRow, Standing, SupportingGene, ask};
use crate::ui::address::Navigation;
use crate::ui::format::{decimal, share, significant};
use crate::ui::query::query;
use crate::ui::runs::Runs;
use crate::ui::workspace::Workspace;

#[component]
pub fn SamplePairCard() -> impl IntoView {
    let (shown, focus) = (Shown::get(), SampleFocus::get());
    let names = query(|| Some(ask::SampleNames {}));
    let detail = query(move || Some(ask::Samples { pair: focus.pair.get() }));
    let current = Memo::new(move |_| focus.pair.get().or_else(|| Some(detail.read().as_ref()?.row.pair)));
    let chooser = move |side: usize| {
        let options = move || {
            let mut names: Vec<_> = names.read().as_ref()?[side].iter().cloned().zip(0..).collect();
            names.sort_by_cached_key(|(name, _)| name.to_lowercase());
            let option = |(name, place): (String, usize)| {
                let is_chosen = move || current.get().is_some_and(|pair| pair.places()[side] == place);
                view! { <option value=place.to_string() prop:selected=is_chosen>{name}</option> }
            };
            Some(names.into_iter().map(option).collect_view())
        };
        let choose = move |event| {
            let chosen = current.get_untracked().zip(event_target_value(&event).parse().ok());
            focus.pair.set(
                chosen.map(|(pair, place)| [SamplePair { a: place, ..pair }, SamplePair { b: place, ..pair }][side]),
            );
        };
        view! { <label>{shown.species_name(side)} <select on:change=choose>{options}</select></label> }
    };
    // The button that made a correction is gone, and the keyboard must go on from somewhere.
    let heading = NodeRef::<H2>::new();
    if shown.result().is_corrected {
        request_animation_frame(move || _ = heading.try_get_untracked().flatten().map(|heading| heading.focus()));
    }
    view! {
        <section class="card finding" data-testid="sample-pair">
            <h2 tabindex="-1" node_ref=heading>"Two samples"</h2>
            <div class="choosers">{chooser(0)} {chooser(1)}</div>
            {move || detail.get().map(|detail| facts(&detail, shown))}
        </section>
    }
}

fn facts(SampleDetail { row, supporting_genes }: &SampleDetail, shown: Shown) -> AnyView {
    let usage = match (row.is_compared, row.standing.is_matched()) {
        (true, _) => " The shifts are tested in it.",
        (false, true) if shown.has_shifts() => {
            " The shifts use another match of one of its samples. Confirm it to use this one."
        }
        _ => "",
    };
    let gene = |SupportingGene { name, labels, rises }: &SupportingGene| {
        let link = view! { <a href=Navigation::href_of_pair(name)>{labels.join(" ↔ ")}</a> };
        [link.into_any()].into_iter().chain(rises.map(|rise| format!("{} ×", significant(rise)).into_any())).collect()
    };
    let [a, b] = &row.names;
    let genes = match supporting_genes.is_empty() {
        true => note("No ortholog stands out in both."),
        false => table(&["Above its usual level", a, b], supporting_genes.iter().map(gene).collect()),
    };
    view! {
        <p class="standing" data-testid="standing"><strong>{row.standing.name()} "."</strong> {usage}</p>
        {tiles(vec![
            tile("Similarity", decimal(row.similarity, 2), "A correlation over the orthologs"),
            tile("Support", share(row.support), "Of resamples with the two nearly each other's best"),
        ])}
        {corrections(row, shown)}
        {genes}
    }
    .into_any()
}

fn corrections(row: &SampleRow, shown: Shown) -> AnyView {
    let (workspace, runs, focus, pair) = (Workspace::get(), Runs::get(), SampleFocus::get(), row.pair);
    let offers: &[(&str, Option<bool>)] = match row.standing {
        Standing::Unmatched => &[("Add this match", Some(true))],
        Standing::Found | Standing::ByName | Standing::ThroughOthers => {
            &[("Confirm this match", Some(true)), ("Remove this match", Some(false))]
        }
        Standing::Confirmed | Standing::Added | Standing::Removed => &[("Take back my change", None)],
    };
    let is_stale = Memo::new(move |_| workspace.is_stale(&shown.result()));
    let button = |&(label, matched): &(&'static str, Option<bool>)| {
        let correct = move |_| {
            focus.pair.set(Some(pair));
            let [a, b] = shown.result().outcome.pair_species.map(|id| id.data_set(0));
            workspace.rematch(vec![MatchChange::Pair { samples: [(a, pair.a), (b, pair.b)], matched }]);
        };
        view! { <button class="button small" disabled=move || runs.is_running() || is_stale.get() on:click=correct>{label}</button> }
    };
    let help = move || {
        if is_stale.get() { "Align again before you change a match." } else { "Only the shifts are computed again." }
    };
    view! { <div class="actions">{offers.iter().map(button).collect_view()} <span class="help">{help}</span></div> }
        .into_any()
}
