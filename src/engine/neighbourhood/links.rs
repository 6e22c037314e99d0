//! The links among the pairs of a picture.

use std::collections::BTreeSet;

use super::members::Members;
use crate::data::{Direction, Pair};
use crate::kernel::Arrange;
use crate::progress::Pace;
use crate::protocol::{Neighbourhood, PairLink};
use crate::record::Comparison;

const MOST_LINKS: usize = 20_000;

/// A picture without its nodes.
pub async fn among(comparison: &Comparison, members: &Members<'_>, pace: &Pace) -> Neighbourhood {
    let directed = comparison.problem().directions().len() > 1;
    let mut all = present(comparison, members, directed, pace).await;
    let strongest = [0, 1].map(|side| all.iter().map(|link| link.1[side].abs()).fold(0.0, f32::max));
    let weight = |strengths: [f32; 2]| {
        let [a, b] = [0, 1].map(|side| strengths[side].abs() / strongest[side].max(f32::MIN_POSITIVE));
        a.max(b)
    };
    let pinned = pinned(members, all.iter().map(|link| (link.0, weight(link.1))));
    let is_pinned = |[from, to]: [u32; 2]| pinned.contains(&[from.min(to) as usize, from.max(to) as usize]);
    let links_left_out = all.len().saturating_sub(MOST_LINKS);
    if links_left_out > 0 {
        let pinned: Vec<_> = all.extract_if(.., |link| is_pinned(link.0)).collect();
        let room = MOST_LINKS.saturating_sub(pinned.len());
        all.select_nth_unstable_by(room, |x, y| weight(y.1).total_cmp(&weight(x.1)));
        all.splice(room.., pinned);
    }
    all.arrange_by(|x, y| weight(x.1).total_cmp(&weight(y.1)));
    let link = |(ends, [a, b]): ([u32; 2], [f32; 2])| PairLink {
        ends: ends.map(|end| end as usize),
        strengths: [a, b].map(f64::from),
        excess_link_score: comparison.link_score.of_link(a, b).excess,
        is_pinned: is_pinned(ends),
    };
    let links: Vec<PairLink> = all.into_iter().map(link).collect();
    Neighbourhood {
        directed,
        strongest: strongest.map(f64::from),
        excess_scales: [-1.0, 1.0].map(|sign| excess_scale(&links, sign)),
        links,
        links_left_out,
        ..Neighbourhood::default()
    }
}

/// The ends and the two strengths of each link that either network has.
async fn present(
    comparison: &Comparison,
    members: &Members<'_>,
    directed: bool,
    pace: &Pace,
) -> Vec<([u32; 2], [f32; 2])> {
    let pairs: Vec<Pair> = members.pairs.iter().map(|pair| pair.pair()).collect();
    let mut links = Vec::new();
    let add = |from: usize, in_a: &[f32], in_b: &[f32]| {
        let row = (0..).zip(in_a.iter().zip(in_b)).map(|(to, (&a, &b))| ([from as u32, to], [a, b]));
        links.extend(row.filter(|&([from, to], both)| both != [0.0; 2] && (from < to || directed && from > to)));
    };
    comparison.problem().each_link_row(&pairs, &pairs, Direction::Outgoing, pace, add).await;
    links
}

/// The links that brought members in, and the strongest link of each other member, which would otherwise drift away.
fn pinned(members: &Members<'_>, weights: impl Iterator<Item = ([u32; 2], f32)>) -> BTreeSet<[usize; 2]> {
    let mut strongest = vec![(0.0, None); members.pairs.len()];
    members.pinned.iter().flatten().for_each(|&end| strongest[end].0 = f32::INFINITY);
    for ([from, to], weight) in weights {
        let ends = [from.min(to) as usize, from.max(to) as usize];
        for end in ends {
            if weight > strongest[end].0 {
                strongest[end] = (weight, Some(ends));
            }
        }
    }
    strongest.into_iter().filter_map(|entry| entry.1).chain(members.pinned.iter().copied()).collect()
}

/// A size that a fifth of the links of that sign exceed, so that one outlier does not turn the rest grey. Slight scores
/// of one sign stay pale beside large ones of the other.
fn excess_scale(links: &[PairLink], sign: f64) -> f64 {
    let upper = |counts: &dyn Fn(f64) -> bool| {
        let scores = links.iter().map(|link| link.excess_link_score);
        let mut sizes: Vec<f64> = scores.filter(|&score| counts(score)).map(f64::abs).collect();
        let rank = sizes.len() / 5;
        if sizes.is_empty() { 0.0 } else { *sizes.select_nth_unstable_by(rank, |x, y| y.total_cmp(x)).1 }
    };
    upper(&|score| score * sign > 0.0).max(upper(&|_| true) / 4.0).max(1e-9)
}
