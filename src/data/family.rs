//! Gene families: the connected sets of listed pairs.

use super::{NodeA, NodeB, Similarity};
use crate::kernel::Arrange;

#[derive(Clone, Debug, PartialEq)]
pub struct Family {
    /// Both are in rising order.
    pub genes_a: Vec<NodeA>,
    pub genes_b: Vec<NodeB>,
    /// The places of its pairs in the list.
    pub pairs: Vec<usize>,
}

impl Similarity {
    /// The families of more than two genes.
    pub fn families(&self) -> Vec<Family> {
        let mut places_of_b = vec![Vec::new(); self.sizes().1];
        self.pairs().iter().enumerate().for_each(|(place, pair)| places_of_b[pair.b.index()].push(place));
        let (mut is_seen, mut families) = (vec![false; self.sizes().0], Vec::new());
        for first in self.pairs() {
            let mut family = Family { genes_a: Vec::new(), genes_b: Vec::new(), pairs: Vec::new() };
            let mut waiting = vec![first.a];
            while let Some(a) = waiting.pop() {
                if std::mem::replace(&mut is_seen[a.index()], true) {
                    continue;
                }
                family.genes_a.push(a);
                for pair in self.of(a) {
                    let places = std::mem::take(&mut places_of_b[pair.b.index()]);
                    family.genes_b.extend(places.first().map(|_| pair.b));
                    waiting.extend(places.iter().map(|&place| self.pairs()[place].a));
                    family.pairs.extend(places);
                }
            }
            if family.pairs.len() > 1 {
                family.genes_a.arrange();
                family.genes_b.arrange();
                family.pairs.arrange();
                families.push(family);
            }
        }
        families
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_of_pairs_is_one_family_and_a_lone_pair_is_none() {
        let pairs =
            [(0, 0), (1, 3), (2, 1), (2, 3), (3, 1), (4, 2), (4, 4)].map(|(a, b)| (NodeA::new(a), NodeB::new(b)));
        let families = Similarity::binary(6, 5, pairs).families();
        let sizes: Vec<_> =
            families.iter().map(|own| (own.genes_a.len(), own.genes_b.len(), own.pairs.clone())).collect();
        assert_eq!(sizes, [(3, 2, vec![1, 2, 3, 4]), (1, 2, vec![5, 6])]);
    }
}
