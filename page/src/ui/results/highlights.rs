//! The findings that the Overview opens with.

use leptos::prelude::*;

use super::Shown;
use super::pairs::{Listing, filtered};
use super::second_study::SecondStudy;
use crate::ui::address::View;
use crate::ui::parts::badge;
use crate::ui::query::query;
use crate::ui::sections::Section;
use netkin::protocol::{ClusterRule, Highlight, Instance, PairFilter, PairListing, Status, Target, Topic, ask};

#[component]
pub fn Highlights() -> impl IntoView {
    let shown = Shown::get();
    let found =
        query(move || Some(ask::Highlights { names: shown.names().get(), with_modules: shown.has_clusters.get() }));
    // Those that are there stay as they are when the modules join them, and so keep the keyboard's place.
    view! {
        <For each=move || found.get().unwrap_or_default() key=|own| format!("{:?} {} {}", own.topic, own.claim, words_of(own)) let:own>
            {highlight(own)}
        </For>
    }
}

fn words_of(highlight: &Highlight) -> String {
    highlight.instances.iter().map(|instance| &instance.detail).chain(&highlight.remark).map(String::as_str).collect()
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

fn highlight(Highlight { topic, claim, evidence, instances, remark }: Highlight) -> AnyView {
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
        let (title, whole_detail) = (String::clone(&name), String::clone(&detail));
        let name = match target {
            Some(Target::Genes([a, b])) => {
                let view = if topic == Topic::Complexes { View::Network } else { View::Pair };
                view! { <a href=view.address([("a", a), ("b", b)]) title=title>{name}</a> }.into_any()
            }
            Some(Target::Module(place)) => {
                let open = move |_| {
                    shown.cluster_rule.set(ClusterRule::default());
                    shown.chosen_module.set(place);
                };
                view! { <a href=View::Clusters.path() title=title on:click=open>{name}</a> }.into_any()
            }
            _ => view! { <span title=title>{name}</span> }.into_any(),
        };
        view! { <li>{name} " " <span class="help" title=whole_detail>{detail}</span></li> }
    };
    let lines = (!instances.is_empty()).then(|| view! { <ul>{instances.into_iter().map(line).collect_view()}</ul> });
    let remark =
        remark.map(|remark| view! { <p class="help">{remark} " " {(topic == Topic::Shifts).then(SecondStudy)}</p> });
    view! {
        <section class="highlight" data-testid=id>
            <header>
                <h2><a href=href on:click=follow>{claim}</a></h2>
                {badge(evidence)}
            </header>
            {lines}
            {remark}
        </section>
    }
    .into_any()
}
