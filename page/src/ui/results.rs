//! A finished run: its heading, and the view that the address names.

mod checks;
mod clusters;
mod complexes;
mod counts;
mod downloads;
mod families;
mod functions;
mod gene_lookup;
mod gene_sets;
mod genes;
mod grouping;
mod highlights;
mod links;
mod map;
mod neighbourhood;
mod network;
mod overview;
mod pair;
mod pair_profiles;
mod pair_table;
mod pairs;
mod parameters;
mod parts;
mod responses;
mod sample_pair;
mod samples;
mod second_study;
mod sequence;

use std::sync::Arc;

use leptos::prelude::*;

use super::address::{Navigation, View};
use super::masthead::Subviews;
use super::query::query;
use super::run_controls::{OtherRelease, OutOfDate, RunButtons, RunStatus, preset_name};
use super::runs::Finished;
use super::workspace::Workspace;
use crate::ui::on_demand::on_demand;
use downloads::Downloads;
use netkin::protocol::{ClusterRule, NoticeKind, Preset, ShiftCounts, ask};
pub use samples::SampleFocus;

/// The result on show, as the context of its views.
#[derive(Clone, Copy)]
struct Shown {
    result: StoredValue<Arc<Finished>>,
    species: Signal<[String; 2]>,
    /// For a genome they take some seconds, and figures are drawn without them until then.
    has_clusters: Memo<bool>,
    /// Of the clusters that are on show, which the downloads follow.
    cluster_rule: RwSignal<ClusterRule>,
    /// Its place among those clusters.
    chosen_module: RwSignal<usize>,
}

impl Shown {
    fn get() -> Self {
        expect_context()
    }

    fn result(self) -> Arc<Finished> {
        self.result.get_value()
    }

    fn shift_counts(self) -> Option<ShiftCounts> {
        self.result().outcome.digest.as_ref()?.shifts.clone()
    }

    fn has_shifts(self) -> bool {
        self.shift_counts().is_some()
    }

    fn has_file(self, name: &str) -> bool {
        self.result().outcome.files.iter().any(|file| file == name)
    }

    /// Of all species.
    fn names(self) -> Signal<Vec<String>> {
        Signal::derive(move || self.result().names.get())
    }

    fn is_aligned(self) -> bool {
        self.result().outcome.pair.is_some()
    }

    /// The result's notices of these kinds, for the view that they concern.
    fn notes(self, kinds: &[NoticeKind]) -> Vec<AnyView> {
        let result = self.result();
        let notices = &result.outcome.notices;
        notices.iter().filter(|notice| kinds.contains(&notice.kind)).map(|notice| parts::note(&notice.text)).collect()
    }

    /// The name of species A (0) or B (1), in its colour.
    fn species_name(self, side: usize) -> impl IntoView {
        let class = ["species side-a", "species side-b"][side];
        view! { <span class=class>{move || self.species.read()[side].clone()}</span> }
    }
}

#[component]
pub fn Results(result: Arc<Finished>) -> impl IntoView {
    let (workspace, navigation) = (Workspace::get(), Navigation::get());
    let preset = Some(result.work.settings.preset).filter(|&preset| preset != Preset::Default).map(preset_name);
    let summary = result.extent_in_words() + &preset.map(|name| format!(" · {name}")).unwrap_or_default();
    let (is_among_more, is_aligned) = (result.outcome.phylogeny.is_some(), result.outcome.pair.is_some());
    let result = StoredValue::new(result);
    let prepared = query(move || is_aligned.then_some(ask::PrepareClusters {}));
    let has_clusters = Memo::new(move |_| prepared.read().is_some());
    let shown = Shown {
        result,
        has_clusters,
        cluster_rule: RwSignal::default(),
        chosen_module: RwSignal::new(0),
        species: Memo::new(move |_| {
            let result = result.get_value();
            result.outcome.pair_species.map(|id| result.names.read()[id.index()].clone())
        })
        .into(),
    };
    provide_context(shown);
    provide_context(pairs::Listing::default());
    provide_context(genes::GeneListing::default());
    network::Choices::provide();
    map::MapState::provide(shown);
    result.read_value().outcome.pair.iter().for_each(checks::Checks::provide);
    let is_stale = Memo::new(move |_| workspace.is_stale(&result.read_value()));
    // The button that was pressed is gone, and the keyboard must go on from somewhere.
    let heading = NodeRef::<leptos::html::H1>::new();
    if !result.read_value().is_corrected {
        SampleFocus::get().reset();
        request_animation_frame(move || _ = heading.try_get_untracked().flatten().map(|heading| heading.focus()));
    }
    let in_view = move || navigation.view().is_of_pair();
    let offers_a_run = move || navigation.view() == View::Overview || (in_view() && is_stale.get());
    view! {
        <div class="stack" class:long-names=result.read_value().outcome.has_long_names data-testid="result" hidden=move || navigation.view() == View::Species>
            <header class="result-head">
                <div>
                    <h1 tabindex="-1" node_ref=heading>
                        {shown.species_name(0)}
                        " and "
                        {shown.species_name(1)}
                    </h1>
                    <p class="help">{summary}</p>
                </div>
                <div class="actions">
                    <Show when=move || offers_a_run() && !is_among_more>
                        <RunButtons again=true primary=is_stale />
                    </Show>
                </div>
                <Downloads primary=Signal::derive(move || !is_stale.get()) />
            </header>
            <Show when=in_view>
                <RunStatus />
                <OtherRelease />
            </Show>
            <Show when=move || is_stale.get() && navigation.view() != View::Species>
                <OutOfDate remedy=if is_among_more { "Compare again under Species" } else { "Align again" } />
            </Show>
            <Show when=in_view>
                <Subviews />
            </Show>
            {move || match navigation.view() {
                View::Start | View::Species | View::Lab(_) | View::Lecture | View::Method => ().into_any(),
                view if view.needs_alignment() && !is_aligned => ().into_any(),
                View::Overview => view! { <overview::OverviewView /> }.into_any(),
                view => on_demand!(|view: View| beyond_overview(view)),
            }}
        </div>
    }
}

fn beyond_overview(view: View) -> AnyView {
    match view {
        View::Samples => view! { <samples::SamplesView /> }.into_any(),
        View::Genes => view! { <genes::GenesView /> }.into_any(),
        View::Pairs => view! { <pairs::PairsView /> }.into_any(),
        View::Network => view! { <network::NetworkView /> }.into_any(),
        View::Pair => view! { <pair::PairView /> }.into_any(),
        View::Clusters => view! { <clusters::ClustersView /> }.into_any(),
        View::Sequence => view! { <sequence::SequenceView /> }.into_any(),
        View::Functions => view! { <functions::FunctionsView /> }.into_any(),
        View::Links => view! { <links::LinksView /> }.into_any(),
        _ => ().into_any(),
    }
}
