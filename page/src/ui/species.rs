//! The Species view: what three or more species show together.

mod across;
mod figure;
mod shifts;

use std::sync::Arc;

use leptos::prelude::*;

use super::address::{Navigation, View};
use super::downloads::{DownloadMenu, save_answer};
use super::listing::ListingCard;
use super::masthead::Subviews;
use super::message::Notices;
use super::parts::fold;
use super::query::query;
use super::run_controls::{OtherRelease, OutOfDate, RunButtons, RunStatus};
use super::runs::{Finished, Runs};
use super::sample_groups::SampleGroups;
use super::sections::{Section, sections};
use super::workspace::Workspace;
use figure::TreeFigureCard;
use netkin::protocol::{
    ClusterRule, Level, Listed, Notice, NoticeKind, PhylogenyOverview, StepListing, TreeFigureKind, ask,
};

/// The rows of `lineages.tsv` that a branch, a sample or a search has left.
const ON_SHOW: &str = "lineages_on_show.tsv";
/// `responses.tsv` has all.
const MOST_RESPONSES: usize = 12;

/// What the user has chosen in the view. It outlasts the opening of a pair, which makes a new result.
#[derive(Clone, Copy, Default)]
pub struct SpeciesFocus {
    /// What it was chosen in.
    overview: StoredValue<Option<PhylogenyOverview>>,
    listing: RwSignal<StepListing>,
    chosen_gene: RwSignal<Option<usize>>,
}

/// The result on show, as the context of the view's parts.
#[derive(Clone, Copy)]
struct Compared {
    overview: StoredValue<PhylogenyOverview>,
    species: Memo<Vec<String>>,
    listing: RwSignal<StepListing>,
    chosen_gene: RwSignal<Option<usize>>,
}

impl Compared {
    fn get() -> Self {
        expect_context()
    }

    fn name(self, species: usize) -> String {
        self.species.read()[species].clone()
    }
}

#[component]
pub fn SpeciesView(result: Arc<Finished>) -> impl IntoView {
    let (workspace, navigation) = (Workspace::get(), Navigation::get());
    let overview =
        StoredValue::new(result.outcome.phylogeny.clone().expect("the view is shown only for three or more species"));
    let result = StoredValue::new(result);
    let species = Memo::new(move |_| result.read_value().names.get());
    let SpeciesFocus { overview: before, listing, chosen_gene } = expect_context();
    if before.read_value().as_ref() != Some(&overview.read_value()) {
        before.set_value(Some(overview.get_value()));
        listing.set(StepListing::default());
        chosen_gene.set(None);
    }
    provide_context(Compared { overview, species, listing, chosen_gene });
    let is_stale = Memo::new(move |_| workspace.is_stale(&result.read_value()));
    view! {
        <Show when=move || navigation.view() == View::Species>
            <Findings result=result.get_value() is_stale />
        </Show>
    }
}

#[component]
fn Findings(result: Arc<Finished>, is_stale: Memo<bool>) -> impl IntoView {
    let (Compared { overview, species, listing, .. }, runs) = (Compared::get(), Runs::get());
    let (overview, about) = (overview.get_value(), result.work.example.as_ref().map(|example| example.about.clone()));
    let headline = query(move || Some(ask::PhylogenyInWords { names: species.get() }));
    let methods = query(move || Some(ask::Methods { names: species.get() }));
    let has_file = |name: &str| result.outcome.files.iter().any(|file| file == name);
    let (open, links) = sections(
        View::Species,
        &[
            (Section::Shifts, overview.lineages.is_some()),
            (Section::TwoSpecies, true),
            (Section::Pathways, has_file("set_shifts.tsv")),
            (Section::Responses, has_file("responses.tsv")),
            (Section::Quirks, has_file("quirks.tsv")),
            (Section::Modules, !overview.modules.is_empty()),
            (Section::Samples, result.outcome.sample_groups.is_some()),
        ],
    );
    let has_lineages = overview.lineages.is_some();
    let main = Memo::new(move |_| match open.get() {
        Section::Shifts if listing.get() != StepListing::default() => (ON_SHOW, "Download this list"),
        Section::Shifts => ("lineages.tsv", "Download shifts"),
        Section::Pathways => ("set_shifts.tsv", "Download pathways"),
        Section::Responses => ("responses.tsv", "Download responses"),
        Section::Quirks => ("quirks.tsv", "Download quirks"),
        Section::Modules => ("species_modules.tsv", "Download modules"),
        Section::Samples => ("sample_groups.tsv", "Download samples"),
        _ if has_lineages => ("species.tsv", "Download distances"),
        _ => ("agreed.tsv", "Download agreed genes"),
    });
    let on_choose = Callback::new(move |name: String| {
        let names = species.get_untracked();
        match name.as_str() {
            ON_SHOW => runs.ask(ask::StepsFile { listing: listing.get_untracked(), names }, save_answer),
            _ => runs.ask(ask::File { name, names, rule: ClusterRule::default() }, save_answer),
        };
    });
    let files = result.outcome.files.clone();
    // Any list of orthogroups brings that warning, and Start has shown it. It stands below the findings.
    let is_urgent = |notice: &Notice| notice.level == Level::Warning && notice.kind != NoticeKind::Orthogroups;
    let (warnings, notes) = result.outcome.notices.iter().cloned().partition(is_urgent);
    let downloads = move || {
        let (main, label) = main.get();
        view! { <DownloadMenu main label files=files.clone() primary=Signal::derive(move || !is_stale.get()) on_choose /> }
    };
    // The button that was pressed is gone, and the keyboard must go on from somewhere.
    let heading = NodeRef::<leptos::html::H1>::new();
    if !result.is_corrected {
        request_animation_frame(move || _ = heading.try_get_untracked().flatten().map(|heading| heading.focus()));
    }
    let finding = move || view! { <p class="help" data-testid="species-finding">{move || headline.get().map(|words| words.1)}</p> };
    let highlight = Signal::derive(move || headline.get()?.0);
    let body = move || {
        match (open.get(), overview.lineages.clone()) {
        (Section::Shifts, Some(lineages)) => view! { <shifts::Shifts lineages highlight>{finding()}</shifts::Shifts> }.into_any(),
        (Section::Pathways, _) => {
            view! { <ListingCard listed=Signal::derive(move || Listed::Sets(listing.read().group)) names=species of_tree=true /> }.into_any()
        }
        (Section::Responses, Some(lineages)) => {
            let card = |place| view! { <ListingCard listed=Listed::Responding(place) names=species of_tree=true first=5 /> };
            (0..lineages.responses.min(MOST_RESPONSES)).map(card).collect_view().into_any()
        }
        (Section::Quirks, _) => view! { <ListingCard listed=Listed::Quirks names=species of_tree=true /> }.into_any(),
        (Section::Modules, _) => view! { <across::Modules /> }.into_any(),
        (Section::Samples, _) => view! { <SampleGroups result=Arc::clone(&result) /> }.into_any(),
        (_, Some(_)) => view! { <across::Pairs /> }.into_any(),
        (_, None) => view! {
            <div class="beside even">
                <TreeFigureCard
                    title="The tree"
                    stem="tree"
                    caption="The branches are not to scale."
                    figure=TreeFigureKind::Tree { branch: None, group: None }
                />
                <across::Pairs />
            </div>
            {finding()}
            <across::Agreed />
        }
        .into_any(),
    }
    };
    view! {
        <div class="stack" data-testid="species">
            <header class="result-head">
                <div>
                    <h1 tabindex="-1" node_ref=heading>{move || format!("{} species", species.read().len())}</h1>
                </div>
                <div class="actions"><RunButtons again=true primary=is_stale /></div>
                {downloads}
            </header>
            <RunStatus />
            <OtherRelease />
            <Show when=move || is_stale.get()>
                <OutOfDate remedy="Compare again" />
            </Show>
            <Subviews />
            <div class="toolbar">{links}</div>
            <Notices notices=warnings />
            {body}
            <Notices notices=notes />
            {fold("methods-fold", "Methods, to paste into a paper", view! { <p class="help" data-testid="species-methods">{methods}</p> })}
            {about.map(|about| view! { <p class="help">{about}</p> })}
        </div>
    }
}
