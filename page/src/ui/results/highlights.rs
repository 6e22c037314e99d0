//! The findings that the Overview opens with.

use leptos::prelude::*;

use super::Shown;
use super::checks::Checks;
use super::pairs::{Listing, filtered};
use super::second_study::SecondStudy;
use crate::ui::address::View;
use crate::ui::parts::{note, trust_line};
use crate::ui::query::query;
use crate::ui::sections::Section;
use netkin::protocol::{ClusterRule, Highlight, Instance, PairFilter, PairListing, Status, Target, Topic, ask};

#[component]
pub fn Highlights() -> impl IntoView {
    let shown = Shown::get();
    // Without an alignment, the context would be what the last result left behind.
    let checks = shown.is_aligned().then(expect_context::<Checks>);
    let found = query(move || {
        let is_checked = checks.is_some_and(Checks::has_self_check);
        Some(ask::Highlights { names: shown.names().get(), with_modules: shown.has_clusters.get(), is_checked })
    });
    // Those that are there stay as they are when the modules join them, and so keep the keyboard's place.
    view! { <For each=move || found.get().unwrap_or_default() key=all_words let:own>{highlight(own)}</For> }
}

fn all_words(Highlight { claim, trust, evidence, instances, remark, .. }: &Highlight) -> Vec<String> {
    let lines = instances.iter().flat_map(|instance| [&instance.name, &instance.detail]);
    [claim, trust, evidence].into_iter().chain(lines).chain(remark).cloned().collect()
}

/// The view that has more on a topic, and the highlight's test id.
fn home_of(topic: Topic) -> (View, &'static str) {
    match topic {
        Topic::Truth => (View::Pairs, "truth"),
        Topic::Responses => (View::Genes, "responding"),
        Topic::Shifts => (View::Genes, "most-shifted"),
        Topic::Complexes => (View::Clusters, "complexes"),
        Topic::NewPairs => (View::Pairs, "new-pairs"),
        Topic::Samples => (View::Samples, "matched-samples"),
        Topic::Modules => (View::Clusters, "preserved-modules"),
        Topic::Pathways => (View::Genes, "moved-pathways"),
        Topic::Verdicts => (View::Pairs, "confirmed-pairs"),
        Topic::Links => (View::Links, "shared-links"),
        Topic::Sequence => (View::Sequence, "sequence-and-links"),
    }
}

fn highlight(Highlight { topic, claim, trust, evidence, instances, remark }: Highlight) -> AnyView {
    let (shown, Listing(listing), (home, id)) = (Shown::get(), expect_context(), home_of(topic));
    let filter = match topic {
        Topic::NewPairs => Some(PairFilter::Unlisted),
        Topic::Verdicts => Some(PairFilter::Status(Status::Conserved)),
        Topic::Truth => Some(PairFilter::Aligned),
        _ => None,
    };
    let section = match topic {
        Topic::Responses => Some(Section::Responses),
        Topic::Pathways => Some(Section::Pathways),
        Topic::Complexes => Some(Section::Complexes),
        _ => None,
    };
    let href = section.map_or(home.path(), |section| section.address(home));
    let follow = move |_| filter.into_iter().for_each(|filter| listing.set(filtered(PairListing::default(), filter)));
    let line = move |Instance { name, detail, target }| {
        let name = match target {
            Some(Target::Genes([a, b])) => {
                let view = if topic == Topic::Complexes { View::Network } else { View::Pair };
                view! { <a href=view.address([("a", a), ("b", b)])>{name}</a> }.into_any()
            }
            Some(Target::Module(place)) => {
                let open = move |_| {
                    shown.cluster_rule.set(ClusterRule::default());
                    shown.chosen_module.set(place);
                };
                view! { <a href=View::Clusters.path() on:click=open>{name}</a> }.into_any()
            }
            _ => view! { <span>{name}</span> }.into_any(),
        };
        view! { <li>{name} " " <span class="help">{detail}</span></li> }
    };
    let lines = (!instances.is_empty()).then(|| view! { <ul>{instances.into_iter().map(line).collect_view()}</ul> });
    view! {
        <section class="highlight" data-testid=id>
            <h2><a href=href on:click=follow>{claim}</a></h2>
            {lines}
            {remark.map(note)}
            {trust_line(&trust, (evidence, " ", (topic == Topic::Shifts).then(SecondStudy)))}
        </section>
    }
    .into_any()
}
