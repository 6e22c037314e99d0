//! Cuts a part out of the aligned network, and lays it out.

mod links;
mod members;

use std::cmp::Reverse;

use super::pairs::{best, resolve, row};
use crate::kernel::Arrange;
use crate::present::layout;
use crate::progress::Pace;
use crate::protocol::{Layout, MOST_ON_CIRCLE, Neighbourhood, PairNode, Picture};
use crate::record::{Comparison, ScoredPair};
use crate::session::Study;
use members::Members;

/// Co-expression links every gene to every other. This many a node still make a readable picture.
const LINKS_PER_NODE: usize = 2;
const CLUSTER_MEMBERS_SHOWN: usize = 7;

/// The centre need not be aligned: then the picture is of what its links would be.
pub async fn around(study: &Study, picture: Picture, pace: &Pace) -> Neighbourhood {
    let comparison = study.comparison();
    let named = picture.pair.as_ref().and_then(|name| resolve(comparison, name));
    // A lone gene without a partner has no picture, and another pair would seem to be its own.
    let is_lone = picture.pair.as_ref().is_some_and(|name| name.a.is_empty() || name.b.is_empty());
    let Some(centre) = named.or_else(|| best(comparison).filter(|_| !is_lone)) else {
        return Neighbourhood { picture, ..Neighbourhood::default() };
    };
    let mut members = Members::new(comparison, study.what_if(&[centre], pace).await[0]);
    let network = if picture.layout == Layout::Cluster {
        members.grow(picture.neighbours.min(MOST_ON_CIRCLE - 1));
        with_outsiders(comparison, members, &[], pace).await
    } else {
        match picture.in_place_of.as_ref().and_then(|name| resolve(comparison, name)) {
            Some(other) => members.grow_around(other, picture.neighbours),
            None => members.grow(picture.neighbours),
        }
        picture.expanded.iter().filter_map(|name| resolve(comparison, name)).for_each(|pair| members.expand(pair));
        by_force(comparison, &members, pace).await
    };
    Neighbourhood { not_aligned: picture.pair.clone().filter(|_| named.is_none()), picture, ..network }
}

/// `cluster` has places among `pairs`, which begin with the aligned ones. The best linked come first.
pub async fn of_cluster(
    comparison: &Comparison,
    pairs: &[ScoredPair],
    cluster: &[usize],
    pace: &Pace,
) -> Neighbourhood {
    let mut drawn = cluster.to_vec();
    // The hubs of a link list are its best studied nodes, whose links the other list mostly lacks.
    if comparison.tables().is_none() {
        let is_shared = |from: usize, to: usize| {
            let (a, b, _) = comparison.link(pairs[from].pair(), pairs[to].pair());
            from != to && a > 0.0 && b > 0.0
        };
        drawn.arrange_by_cached_key(|&from| Reverse(cluster.iter().filter(|&&to| is_shared(from, to)).count()));
    }
    let Some((&first, others)) = drawn.split_first() else { return Neighbourhood::default() };
    let mut members = Members::new(comparison, pairs[first]);
    members.pairs.extend(others.iter().take(CLUSTER_MEMBERS_SHOWN - 1).map(|&place| pairs[place]));
    let aligned: Vec<usize> = cluster.iter().copied().filter(|&place| pairs[place].aligned).collect();
    Neighbourhood { cluster_size: Some(cluster.len()), ..with_outsiders(comparison, members, &aligned, pace).await }
}

async fn with_outsiders(
    comparison: &Comparison,
    mut members: Members<'_>,
    barred: &[usize],
    pace: &Pace,
) -> Neighbourhood {
    let inside = members.pairs.len();
    members.add_at_random(inside, barred);
    let mut network = links::among(comparison, &members, pace).await;
    if inside > CLUSTER_MEMBERS_SHOWN {
        network.threshold = threshold(&network, 2 * LINKS_PER_NODE * members.pairs.len());
    }
    network.on_circle = inside;
    network.nodes = placed(comparison, &members.pairs, layout::circle_and_line(inside, members.pairs.len() - inside));
    network
}

async fn by_force(comparison: &Comparison, members: &Members<'_>, pace: &Pace) -> Neighbourhood {
    let size = members.pairs.len();
    let mut network = links::among(comparison, members, &pace.part(0.0, 0.2)).await;
    network.threshold = threshold(&network, LINKS_PER_NODE * size);
    let shown = network.links.iter().filter(|link| network.shows(link, network.threshold));
    let springs: Vec<_> = shown.map(|link| link.ends.into()).collect();
    network.nodes =
        placed(comparison, &members.pairs, layout::around_first(size, &springs, &pace.part(0.2, 1.0)).await);
    network
}

fn placed(comparison: &Comparison, members: &[ScoredPair], positions: Vec<[f64; 2]>) -> Vec<PairNode> {
    members.iter().zip(positions).map(|(pair, position)| PairNode { pair: row(comparison, pair), position }).collect()
}

/// The weight, in whole hundredths, that about `count` of the links that can be hidden reach.
fn threshold(network: &Neighbourhood, count: usize) -> f64 {
    let first_hidden = network.links.iter().rev().filter(|link| !link.is_pinned).nth(count);
    let threshold = first_hidden.map_or(0.0, |link| (network.weight(link) * 100.0).floor() / 100.0);
    if network.links.iter().all(|link| network.shows(link, threshold)) { 0.0 } else { threshold }
}
