//! Conserved complexes: the sets of aligned pairs that conserved links hold together.

use std::cmp::Reverse;

use crate::analysis::PARAMS;
use crate::data::{Direction, NodeA};
use crate::kernel::Arrange;
use crate::record::Comparison;
use crate::score::Relation;

#[derive(Clone, Debug, PartialEq)]
pub struct Complex {
    /// Places among the aligned pairs, those with the most conserved links first.
    pub members: Vec<usize>,
    /// How many of them are listed. Any dense complex matches any other, so one with few may be a coincidence.
    pub listed: usize,
    /// The links between them that both networks have, without self-links.
    pub conserved_links: usize,
}

/// Those with the most listed pairs first, and then those with the most links. There are none unless both networks are
/// link lists, nor where the links were found to match no better than by chance.
pub fn complexes(comparison: &Comparison) -> Vec<Complex> {
    if comparison.signal.is_some_and(|signal| !signal.is_present) {
        return Vec::new();
    }
    let neighbours = conserved_neighbours(comparison);
    let (mut is_taken, mut complexes) = (vec![false; neighbours.len()], Vec::new());
    for first in 0..neighbours.len() {
        let (mut members, mut waiting) = (Vec::new(), vec![first]);
        while let Some(place) = waiting.pop() {
            if !std::mem::replace(&mut is_taken[place], true) {
                members.push(place);
                waiting.extend(&neighbours[place]);
            }
        }
        if members.len() >= PARAMS.complexes.fewest_pairs {
            members.arrange_by_key(|&place| (Reverse(neighbours[place].len()), place));
            complexes.push(Complex {
                listed: members.iter().filter(|&&place| comparison.pairs[place].relation == Relation::Listed).count(),
                conserved_links: members.iter().map(|&place| neighbours[place].len()).sum::<usize>() / 2,
                members,
            });
        }
    }
    complexes.arrange_by_key(|complex| Reverse((complex.listed, complex.conserved_links)));
    complexes
}

/// For each aligned pair, the place of the pair at the other end of each of its conserved links.
fn conserved_neighbours(comparison: &Comparison) -> Vec<Vec<usize>> {
    let (Some(a), Some(b)) = (comparison.a.wiring.adjacency(), comparison.b.wiring.adjacency()) else {
        return Vec::new();
    };
    let (pairs, directed) = (&comparison.pairs, a.is_directed() || b.is_directed());
    let mut neighbours = vec![Vec::new(); pairs.len()];
    for (from, pair) in pairs.iter().enumerate() {
        let ends = a.neighbours(pair.a.index(), Direction::Outgoing).iter().map(|to| NodeA::new(to.node as usize));
        for to in ends.filter_map(|end| pairs.binary_search_by_key(&end, |other| other.a).ok()) {
            if (directed || from < to) && b.weight(pair.b.index(), pairs[to].b.index()) != 0.0 {
                neighbours[from].push(to);
                neighbours[to].push(from);
            }
        }
    }
    neighbours
}
