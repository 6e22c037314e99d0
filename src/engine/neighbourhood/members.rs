//! Chooses the pairs of a picture.

use std::collections::BTreeSet;

use crate::data::{NodeA, NodeB, Pair};
use crate::kernel::Arrange;
use crate::random::Random;
use crate::record::{Comparison, ScoredPair};

/// Past so many neighbours, a link to each from the centre would hide all else.
const MOST_PINNED: usize = 80;
const ADDED_BY_EXPANDING: usize = 8;

pub struct Members<'a> {
    comparison: &'a Comparison,
    /// The centre first.
    pub pairs: Vec<ScoredPair>,
    /// Positions in `pairs`, the lower first, of the links that brought a member in.
    pub pinned: BTreeSet<[usize; 2]>,
    /// By place among the aligned pairs. Those that share a gene with the centre are taken from the start.
    is_taken: Vec<bool>,
}

impl<'a> Members<'a> {
    pub fn new(comparison: &'a Comparison, centre: ScoredPair) -> Self {
        let is_taken = comparison.pairs.iter().map(|pair| pair.a == centre.a || pair.b == centre.b).collect();
        Self { comparison, pairs: vec![centre], pinned: BTreeSet::new(), is_taken }
    }

    /// Gives whether the pair is new.
    fn add(&mut self, place: usize, parent: Option<usize>) -> bool {
        let is_new = !std::mem::replace(&mut self.is_taken[place], true);
        if is_new {
            self.pinned.extend(parent.map(|parent| [parent, self.pairs.len()]));
            self.pairs.push(self.comparison.pairs[place]);
        }
        is_new
    }

    /// Adds the centre's neighbours, then theirs, and so on, until there are `count`.
    pub fn grow(&mut self, count: usize) {
        let size = 1 + count.min(self.is_taken.iter().filter(|&&is_taken| !is_taken).count());
        let mut parent = 0;
        while parent < self.pairs.len() && self.pairs.len() < size {
            for place in self.open_neighbours(parent).into_iter().take(size - self.pairs.len()) {
                self.add(place, (count <= MOST_PINNED).then_some(parent));
            }
            parent += 1;
        }
    }

    /// Adds the neighbours that another centre would get.
    pub fn grow_around(&mut self, (a, b): Pair, count: usize) {
        let centre = self.pairs[0];
        for (is_taken, pair) in self.is_taken.iter_mut().zip(&self.comparison.pairs) {
            *is_taken |= pair.a == a || pair.b == b;
        }
        self.pairs[0] = ScoredPair { a, b, ..centre };
        self.grow(count);
        self.pairs[0] = centre;
    }

    /// Adds the closest neighbours of a member that are not yet shown.
    pub fn expand(&mut self, pair: Pair) {
        let Some(parent) = self.pairs.iter().position(|member| member.pair() == pair) else { return };
        for place in self.open_neighbours(parent).into_iter().take(ADDED_BY_EXPANDING) {
            self.add(place, Some(parent));
        }
    }

    pub fn add_at_random(&mut self, count: usize, barred: &[usize]) {
        barred.iter().for_each(|&place| self.is_taken[place] = true);
        let shuffled = Random::new(self.comparison.settings.seed, "outsiders").permutation(self.is_taken.len());
        shuffled.into_iter().filter(|&place| self.add(place, None)).take(count).for_each(drop);
    }

    /// The places of the pairs outside the picture that a member is linked to in either network, the closest first.
    fn open_neighbours(&self, member: usize) -> Vec<usize> {
        let (comparison, own) = (self.comparison, self.pairs[member].pair());
        let sizes = |place: usize| {
            let other = comparison.pairs[place].pair();
            let (from, to) = (comparison.link(own, other), comparison.link(other, own));
            [from.0.abs().max(to.0.abs()), from.1.abs().max(to.1.abs())]
        };
        let open = possible_neighbours(comparison, own).into_iter().filter(|&place| !self.is_taken[place]);
        let mut linked: Vec<_> = open.map(|place| (place, sizes(place))).filter(|entry| entry.1 != [0.0; 2]).collect();
        // The two networks' weights may be on different scales.
        let scales = [0, 1].map(|side| linked.iter().map(|(_, sizes)| sizes[side]).fold(f32::MIN_POSITIVE, f32::max));
        let rank = |[a, b]: [f32; 2]| ((a / scales[0]).max(b / scales[1]), (a / scales[0]).min(b / scales[1]));
        linked.arrange_by(|x, y| rank(y.1).partial_cmp(&rank(x.1)).expect("links are finite"));
        linked.into_iter().map(|(place, _)| place).collect()
    }
}

fn possible_neighbours(comparison: &Comparison, (a, b): Pair) -> Vec<usize> {
    let problem = &comparison.problem();
    let Some((links_a, links_b)) = problem.a.wiring.adjacency().zip(problem.b.wiring.adjacency()) else {
        return (0..comparison.pairs.len()).collect();
    };
    let mut genes = BTreeSet::new();
    for &direction in problem.directions() {
        genes.extend(links_a.neighbours(a.index(), direction).iter().map(|link| NodeA::new(link.node as usize)));
        let in_b = links_b.neighbours(b.index(), direction).iter();
        genes.extend(in_b.filter_map(|link| comparison.alignment.partner_of_b(NodeB::new(link.node as usize))));
    }
    genes.into_iter().filter_map(|gene| comparison.pairs.binary_search_by_key(&gene, |pair| pair.a).ok()).collect()
}
