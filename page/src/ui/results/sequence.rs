//! The Sequence and links view: the paper's Fig. 5, beside the pairs that are brushed in it.

use leptos::prelude::*;

use super::Shown;
use super::pair_table::PairTable;
use super::parts::note;
use crate::ui::address::Navigation;
use crate::ui::figure::FigureCard;
use crate::ui::format::decimal;
use netkin::protocol::{FigureKind, PairListing, counted};

#[component]
pub fn SequenceView() -> impl IntoView {
    let (shown, navigation) = (Shown::get(), Navigation::get());
    let Some(found) = shown.result().overview().sequence_association else {
        return note(
            "This view needs sequence scores that vary, such as BLAST hits or percent identities. Add them under Start.",
        );
    };
    let [rho, low, high] = [found.spearman, found.interval[0], found.interval[1]].map(|value| decimal(value, 2));
    let caption = format!(
        "Spearman correlation {rho} (95% interval {low} to {high}) over the {} with a sequence score. Drag over points to list them.",
        counted(found.points, "aligned pair")
    );
    let (brush, listing) = (RwSignal::new(None), RwSignal::new(PairListing::default()));
    Effect::new(move || listing.write().window = brush.get());
    let kind = Signal::derive(move || FigureKind::SequenceAndLinks { with_clusters: shown.has_clusters.get() });
    let species = shown.species;
    view! {
        <div class="beside even sequence">
            <FigureCard title="Sequence against links" stem="sequence_and_links" caption kind species brush />
            <section class="card pairs"><PairTable listing selected=Memo::new(move |_| navigation.selection()) /></section>
        </div>
    }
    .into_any()
}
