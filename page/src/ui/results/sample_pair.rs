//! One sample of each species: the genes that they share, and the user's say on whether they match.

use leptos::html::H2;
use leptos::prelude::*;

use super::Shown;
use super::parts::note;
use super::samples::SampleFocus;
use crate::ui::address::Navigation;
use crate::ui::format::{decimal, share, significant};
use crate::ui::query::query;
use crate::ui::ranking::{Fit, ranking};
use crate::ui::runs::Runs;
use crate::ui::workspace::Workspace;
use netkin::protocol::{
    MatchChange, SampleDetail, SamplePair, SampleRow, Standing, SupportingGene, ask, joined_by_and,
};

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
        <section class="card finding follows" data-testid="sample-pair">
            <h2 tabindex="-1" node_ref=heading>"Two samples"</h2>
            <div class="choosers">{chooser(0)} {chooser(1)}</div>
            {move || detail.get().map(|detail| facts(&detail, shown))}
        </section>
    }
}

/// Each sample serves the shifts once, so one match can put another out of use.
fn usage(row: &SampleRow, rivals: &[SampleRow], species: &[String; 2]) -> String {
    let named = |is_compared: bool| {
        let both =
            |rival: &SampleRow| format!("{} {} with {} {}", species[0], rival.names[0], species[1], rival.names[1]);
        joined_by_and(&rivals.iter().filter(|rival| rival.is_compared == is_compared).map(both).collect::<Vec<_>>())
    };
    match row.is_compared {
        true if rivals.is_empty() => " The shifts are tested in it.".to_owned(),
        true => format!(" The shifts are tested in it, and so not in {}.", named(false)),
        false if rivals.iter().any(|rival| rival.is_compared) => {
            let action = if row.standing.is_matched() { "Confirming" } else { "Adding" };
            format!(" {action} it would put {} out of the shifts.", named(true))
        }
        false => String::new(),
    }
}

fn facts(SampleDetail { row, rivals, supporting_genes }: &SampleDetail, shown: Shown) -> AnyView {
    let usage = usage(row, rivals, &shown.species.read());
    let gene = |SupportingGene { name, labels, rises }: &SupportingGene| {
        let link = view! { <a href=Navigation::href_of_pair(name)>{labels.join(" ↔ ")}</a> };
        [link.into_any()].into_iter().chain(rises.map(|rise| format!("{} ×", significant(rise)).into_any())).collect()
    };
    let [a, b] = shown.species.get();
    let genes = match supporting_genes.is_empty() {
        true => note("No ortholog stands out in both."),
        false => ranking(
            &[("Above its usual level", Fit::Name), (a.as_str(), Fit::Number), (b.as_str(), Fit::Number)],
            supporting_genes.iter().map(gene).collect(),
        ),
    };
    view! {
        <p class="standing" data-testid="standing"><strong>{row.standing.name()} "."</strong> {usage}</p>
        {note(format!(
            "Similarity {}. In {} of resamples of the genes, each is nearly the other's best.",
            decimal(row.similarity, 2),
            share(row.support)
        ))}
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
    let help = move || is_stale.get().then_some("Align again before you change a match.");
    view! { <div class="actions">{offers.iter().map(button).collect_view()} <span class="help">{help}</span></div> }
        .into_any()
}
