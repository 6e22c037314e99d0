//! Finds the similar proteins of two proteomes.
//!
//! Repeats are masked, seeds lead to segments without gaps, the segments of two proteins are chained into a band, and
//! the proteins are aligned once within that band. All scores are integers, so that the hits are the same on any
//! processor and any number of cores.
//!
//! The thresholds of masking, seeds, segments and bands were tuned on *S. cerevisiae* against *S. pombe*, for recall,
//! time and hits with reversed proteins. `docs/figures.md` has their figures on other proteomes too. The limits on
//! partners, matches and pairs are not tuned: they bound time and memory.

mod alignment;
mod band;
mod chains;
mod hit_table;
mod profile;
mod repeats;
mod scoring;
mod seeds;
mod segments;
mod sequences;

use std::sync::Arc;

pub use alignment::Hit;
pub use hit_table::hit_table;
pub(super) use hit_table::{SCORE_TITLES, scores};

use crate::on_demand::on_demand;
use crate::progress::{Pace, Task, Unpacked, copy_of};
use sequences::Proteomes;

/// What a helper of the page's searcher can be given.
pub fn copy_of_task(name: &str, packed: &[u8]) -> Option<Unpacked> {
    Some(match name {
        seeds::Seeding::NAME => {
            on_demand!(searcher, |packed: &[u8]| -> Unpacked { copy_of::<seeds::Seeding>(packed) }).ok()?
        }
        alignment::Aligning::NAME => {
            on_demand!(searcher, |packed: &[u8]| -> Unpacked { copy_of::<alignment::Aligning>(packed) }).ok()?
        }
        _ => return None,
    })
}

/// The hits in the order of A's proteins, and for each the best first. A protein is given in capital letters.
pub async fn search(a: &[&[u8]], b: &[&[u8]], pace: &Pace) -> Vec<Hit> {
    let proteomes = Arc::new(Proteomes::prepare(a, b, &pace.stage("Masking repeats", 0.0, 0.1)).await);
    let segments = seeds::find_segments(&proteomes, &pace.stage("Finding similar proteins", 0.1, 0.65)).await;
    let candidates = chains::candidates(segments, &pace.part(0.65, 0.7)).await;
    alignment::align(&proteomes, &candidates, &pace.stage("Aligning proteins", 0.7, 1.0)).await
}
