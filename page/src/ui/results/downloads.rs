//! The result files of two species.

use leptos::prelude::*;

use super::Shown;
use super::genes::GeneListing;
use super::pairs::Listing;
use crate::ui::address::{Navigation, View};
use crate::ui::downloads::{DownloadMenu, save_answer};
use crate::ui::runs::Runs;
use crate::ui::sections::Section;
use netkin::protocol::{PairListing, ShiftListing, ask};

impl Shown {
    pub(super) fn download(self, runs: Runs, name: &str) {
        let (names, rule) = (self.result().names.get_untracked(), self.cluster_rule.get_untracked());
        runs.ask(ask::File { name: name.to_owned(), names, rule }, save_answer);
    }
}

/// A file's name, and its button's label.
type Offer = (&'static str, &'static str);

const PAIRS: Offer = ("alignment.tsv", "Download pairs");
const SHIFTS: Offer = ("shifts.tsv", "Download shifts");
const SAMPLES: Offer = ("sample_map.tsv", "Download samples");
/// The rows that a search or a filter has left.
const SHIFTS_ON_SHOW: Offer = ("shifts_on_show.tsv", "Download this list");
const PAIRS_ON_SHOW: Offer = ("pairs_on_show.tsv", "Download this list");

/// The file of what a view shows, if that is not the pairs.
fn file_on_show(navigation: Navigation) -> Option<Offer> {
    let is_open = |section: Section| section.is_asked_for(navigation);
    Some(match navigation.view() {
        View::Samples => SAMPLES,
        View::Genes if is_open(Section::Pathways) => ("set_shifts.tsv", "Download pathways"),
        View::Genes if is_open(Section::Responses) => ("responses.tsv", "Download responses"),
        View::Genes if is_open(Section::Quirks) => ("quirks.tsv", "Download quirks"),
        View::Genes => SHIFTS,
        View::Clusters if is_open(Section::Complexes) => ("complexes.tsv", "Download complexes"),
        View::Clusters if is_open(Section::Families) => ("families.tsv", "Download families"),
        View::Clusters if is_open(Section::GeneSets) => ("gene_sets.tsv", "Download sets"),
        View::Clusters => ("clusters.tsv", "Download modules"),
        View::Functions => ("functions.tsv", "Download functions"),
        _ => return None,
    })
}

#[component]
pub fn Downloads(primary: Signal<bool>) -> impl IntoView {
    let (runs, shown, navigation) = (Runs::get(), Shown::get(), Navigation::get());
    let (GeneListing(genes), Listing(pairs)) = (expect_context(), expect_context());
    let files = move || shown.result().outcome.files.clone();
    let on_choose = Callback::new(move |name: String| match name.as_str() {
        name if name == SHIFTS_ON_SHOW.0 => {
            _ = runs.ask(ask::ShiftsFile { listing: genes.get_untracked() }, save_answer)
        }
        name if name == PAIRS_ON_SHOW.0 => _ = runs.ask(ask::PairsFile { listing: pairs.get_untracked() }, save_answer),
        name => shown.download(runs, name),
    });
    let main = Memo::new(move |_| {
        let mut offers = file_on_show(navigation).into_iter().chain([PAIRS, SHIFTS, SAMPLES]);
        Some(match (navigation.view(), offers.find(|(name, _)| shown.has_file(name))?) {
            (View::Genes, SHIFTS) if genes.get() != ShiftListing::default() => SHIFTS_ON_SHOW,
            (View::Pairs, _) if pairs.get() != PairListing::default() => PAIRS_ON_SHOW,
            (_, whole) => whole,
        })
    });
    move || {
        let (main, label) = main.get()?;
        let pairs = (shown.is_aligned() && main != PAIRS.0).then(|| {
            view! {
                <button
                    class="button"
                    data-testid="download-alignment"
                    title=PAIRS.0
                    disabled=move || runs.is_running()
                    on:click=move |_| shown.download(runs, PAIRS.0)
                >
                    "Pairs"
                </button>
            }
        });
        Some(view! { <DownloadMenu main label files=files() primary on_choose>{pairs}</DownloadMenu> })
    }
}
