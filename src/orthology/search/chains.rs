//! Which pairs of proteins are aligned, and within which diagonals: those of the best chain of their segments.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::band::Band;
use super::scoring::GAP_OPENING;
use super::segments::Segment;
use crate::progress::Pace;

/// A pair is aligned if it is among the so many best of either protein.
const MOST_PARTNERS: usize = 25;
/// Only the best segments of a pair are chained, since two proteins of repeats have thousands.
const MOST_SEGMENTS: usize = 48;
/// The segments of so many proteins of A are gathered at a time, which spares a second copy of them all.
const BATCH: u32 = 64;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Candidate {
    pub proteins: [u32; 2],
    pub band: Band,
    score: i32,
}

/// In the order of their proteins. Each list of segments is sorted.
pub async fn candidates(lists: Vec<Vec<Segment>>, pace: &Pace) -> Vec<Candidate> {
    let proteins = lists.iter().filter_map(|list| Some(list.last()?.proteins[0] + 1)).max().unwrap_or(0);
    let (mut unread, mut candidates) = (lists.iter().map(Vec::as_slice).collect::<Vec<_>>(), Vec::new());
    for first in (0..proteins).step_by(BATCH as usize) {
        let mut batch = Vec::new();
        for list in &mut unread {
            let (taken, rest) = list.split_at(list.partition_point(|segment| segment.proteins[0] < first + BATCH));
            batch.extend_from_slice(taken);
            *list = rest;
        }
        batch.sort_unstable();
        batch.dedup();
        candidates.extend(batch.chunk_by_mut(|x, y| x.proteins == y.proteins).map(best_chain));
        pace.pause(first as usize, proteins as usize).await;
    }
    drop(lists);
    keep_best(&mut candidates);
    candidates
}

fn keep_best(candidates: &mut Vec<Candidate>) {
    let mut is_kept = vec![false; candidates.len()];
    for side in 0..2 {
        let ranked = candidates.iter().zip(0..).map(|(pair, index)| (pair.proteins[side], Reverse(pair.score), index));
        let mut ranked: Vec<(_, _, u32)> = ranked.collect();
        ranked.sort_unstable();
        for partners in ranked.chunk_by(|x, y| x.0 == y.0) {
            partners.iter().take(MOST_PARTNERS).for_each(|&(.., index)| is_kept[index as usize] = true);
        }
    }
    let mut is_kept = is_kept.into_iter();
    candidates.retain(|_| is_kept.next() == Some(true));
}

/// The segments are one pair's.
fn best_chain(segments: &mut [Segment]) -> Candidate {
    segments.sort_by_key(|segment| Reverse(segment.score));
    let count = segments.len().min(MOST_SEGMENTS);
    let segments = &mut segments[..count];
    segments.sort_unstable();
    let mut ending_in: Vec<Candidate> = Vec::with_capacity(count);
    for segment in &*segments {
        let alone =
            Candidate { proteins: segment.proteins, band: Band::around(segment.diagonal), score: segment.score };
        let chains = segments.iter().zip(&ending_in).filter_map(|(last, chain)| {
            let (score, band) = (chain.score + gain(last, segment)?, chain.band.including(segment.diagonal)?);
            Some(Candidate { score, band, ..alone })
        });
        ending_in.push(chains.fold(alone, |best, chain| if chain.score > best.score { chain } else { best }));
    }
    ending_in.into_iter().max_by_key(|chain| chain.score).expect("a pair has a segment")
}

/// What `next` adds to a chain that ends in `last`, if it reaches further in both proteins.
fn gain(last: &Segment, next: &Segment) -> Option<i32> {
    let shift = next.diagonal - last.diagonal;
    let overlap = (last.start + last.length - next.start + shift.max(0)).max(0);
    let new_part = i64::from(next.score) * i64::from(next.length - overlap) / i64::from(next.length);
    (overlap < next.length).then(|| new_part as i32 - i32::from(GAP_OPENING) - shift.abs())
}
