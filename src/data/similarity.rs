//! Node similarity θ: orthologs, or graded sequence scores.

use super::node::new_positions;
use super::{Matching, NodeA, NodeB, Pair};
use crate::kernel::Arrange;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListedPair {
    pub a: NodeA,
    pub b: NodeB,
    /// θ: finite and positive, higher for more similar genes. It is 1 in a plain ortholog list.
    pub strength: f32,
}

impl ListedPair {
    pub fn pair(&self) -> Pair {
        (self.a, self.b)
    }
}

/// The pairs with θ > 0. A gene may stand in several.
#[derive(Clone, Debug, PartialEq)]
pub struct Similarity {
    /// Sorted and distinct.
    pairs: Vec<ListedPair>,
    /// For each gene of A and one more, where its pairs begin.
    starts: Vec<u32>,
    partners_of_b: Vec<u32>,
}

impl Similarity {
    /// A pair that stands twice keeps its highest strength.
    pub fn new(size_a: usize, size_b: usize, mut pairs: Vec<ListedPair>) -> Self {
        pairs.sort_unstable_by(|x, y| (x.a, x.b).cmp(&(y.a, y.b)).then(y.strength.total_cmp(&x.strength)));
        pairs.dedup_by_key(|pair| (pair.a, pair.b));
        let (mut starts, mut partners_of_b) = (vec![0; size_a + 1], vec![0; size_b]);
        for pair in &pairs {
            starts[pair.a.index() + 1] += 1;
            partners_of_b[pair.b.index()] += 1;
        }
        (0..size_a).for_each(|a| starts[a + 1] += starts[a]);
        Self { pairs, starts, partners_of_b }
    }

    /// A plain ortholog list.
    pub fn binary(size_a: usize, size_b: usize, pairs: impl IntoIterator<Item = (NodeA, NodeB)>) -> Self {
        Self::new(size_a, size_b, pairs.into_iter().map(|(a, b)| ListedPair { a, b, strength: 1.0 }).collect())
    }

    pub fn pairs(&self) -> &[ListedPair] {
        &self.pairs
    }

    /// The sizes of networks A and B.
    pub fn sizes(&self) -> (usize, usize) {
        (self.starts.len() - 1, self.partners_of_b.len())
    }

    /// The pairs in which `a` stands.
    pub fn of(&self, a: NodeA) -> &[ListedPair] {
        &self.pairs[self.starts[a.index()] as usize..self.starts[a.index() + 1] as usize]
    }

    /// Where the pair stands in [`Similarity::pairs`], if it is listed.
    pub fn position(&self, a: NodeA, b: NodeB) -> Option<usize> {
        Some(self.starts[a.index()] as usize + self.of(a).binary_search_by_key(&b, |pair| pair.b).ok()?)
    }

    /// θ, if the pair is listed.
    pub fn strength(&self, (a, b): Pair) -> Option<f32> {
        self.position(a, b).map(|place| self.pairs[place].strength)
    }

    pub fn partners_of_a(&self, a: NodeA) -> usize {
        self.of(a).len()
    }

    pub fn partners_of_b(&self, b: NodeB) -> usize {
        self.partners_of_b[b.index()] as usize
    }

    /// The pairs in which each gene is the other's single best partner. In a plain list, the one-to-one pairs.
    pub fn reciprocal_best(&self) -> Matching {
        let (size_a, size_b) = self.sizes();
        // For each gene, its highest strength and how many of its pairs reach that.
        let (mut best_a, mut best_b) = (vec![(0.0, 0); size_a], vec![(0.0, 0); size_b]);
        for pair in &self.pairs {
            for best in [&mut best_a[pair.a.index()], &mut best_b[pair.b.index()]] {
                if pair.strength >= best.0 {
                    *best = (pair.strength, if pair.strength > best.0 { 1 } else { best.1 + 1 });
                }
            }
        }
        let is_best = |pair: &&ListedPair| [best_a[pair.a.index()], best_b[pair.b.index()]] == [(pair.strength, 1); 2];
        Matching::first_come(self.sizes(), self.pairs.iter().filter(is_best).map(ListedPair::pair))
    }

    /// For each pair, θ over the highest θ of its gene in A, times the same for B.
    pub fn relative_strengths(&self) -> Vec<f32> {
        let (mut best_a, mut best_b) = (vec![0.0f32; self.sizes().0], vec![0.0f32; self.sizes().1]);
        for pair in &self.pairs {
            best_a[pair.a.index()] = best_a[pair.a.index()].max(pair.strength);
            best_b[pair.b.index()] = best_b[pair.b.index()].max(pair.strength);
        }
        let relative =
            |pair: &ListedPair| pair.strength / best_a[pair.a.index()] * (pair.strength / best_b[pair.b.index()]);
        self.pairs.iter().map(relative).collect()
    }

    /// As many listed pairs as fit one-to-one, the reciprocal best first and then by falling strength.
    pub fn one_to_one(&self) -> Matching {
        let mut pairs = self.pairs.clone();
        pairs.arrange_by(|x, y| y.strength.total_cmp(&x.strength));
        Matching::first_come(self.sizes(), self.reciprocal_best().pairs().chain(pairs.iter().map(ListedPair::pair)))
    }

    /// Keeps so many of each gene of A. Ties with the last hit stay, so that the order of rows does not matter.
    pub fn best_hits(&self, most: usize) -> Self {
        let mut kept = Vec::new();
        for hits in self.pairs.chunk_by(|x, y| x.a == y.a) {
            let mut strengths: Vec<_> = hits.iter().map(|hit| hit.strength).collect();
            strengths.arrange_by(|x, y| y.total_cmp(x));
            let least = strengths[most.min(hits.len()) - 1];
            kept.extend(hits.iter().filter(|hit| hit.strength >= least));
        }
        Self::new(self.sizes().0, self.sizes().1, kept)
    }

    /// The pairs among the chosen nodes, numbered in those orders.
    pub fn select(&self, nodes_a: &[usize], nodes_b: &[usize]) -> Self {
        let (size_a, size_b) = self.sizes();
        let (position_a, position_b) = (new_positions(nodes_a, size_a), new_positions(nodes_b, size_b));
        let moved = |pair: &ListedPair| {
            let (a, b) = (position_a[pair.a.index()]?, position_b[pair.b.index()]?);
            Some(ListedPair { a: NodeA::new(a), b: NodeB::new(b), strength: pair.strength })
        };
        Self::new(nodes_a.len(), nodes_b.len(), self.pairs.iter().filter_map(moved).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn indices(matching: &Matching) -> Vec<(usize, usize)> {
        matching.pairs().map(|(a, b)| (a.index(), b.index())).collect()
    }

    #[test]
    fn reciprocal_best_hits_leave_out_ties_and_second_choices() {
        let hits = [(0, 0, 9.0), (0, 1, 5.0), (1, 1, 4.0), (2, 2, 1.0), (2, 3, 1.0), (3, 4, 1.0)];
        let pairs = hits.map(|(a, b, strength)| ListedPair { a: NodeA::new(a), b: NodeB::new(b), strength });
        let similarity = Similarity::new(4, 5, pairs.to_vec());
        assert_eq!(indices(&similarity.reciprocal_best()), [(0, 0), (3, 4)]);
        assert_eq!(indices(&similarity.one_to_one()), [(0, 0), (1, 1), (2, 2), (3, 4)]);
    }
}
