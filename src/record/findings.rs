//! Where each listed pair of two species differs.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::SampleMap;
use crate::data::{Expression, GenesOfTwo, Network, Pair, SamplePair, Similarity};
use crate::notice::Notice;

/// They follow from the tables and the list, and owe nothing to the alignment. Their genes go by their places in the
/// species, which need not be those in an alignment.
#[derive(Clone, Debug, PartialEq)]
pub struct Findings {
    /// Both are tables.
    pub networks: [Arc<Network>; 2],
    pub similarity: Similarity,
    pub map: SampleMap,
    /// `None` if too few samples are matched.
    pub shifts: Option<Shifts>,
    pub notices: Vec<Notice>,
}

impl Findings {
    pub fn tables(&self) -> [&Expression; 2] {
        self.networks.each_ref().map(|network| network.table().expect("findings are about tables"))
    }

    /// Those of A (0) or B (1).
    pub fn samples(&self, side: usize) -> &[String] {
        &self.tables()[side].samples
    }

    pub fn sample_names(&self, pair: SamplePair) -> [&str; 2] {
        [0, 1].map(|side| self.samples(side)[pair.places()[side]].as_str())
    }

    pub fn genes(&self) -> GenesOfTwo<'_> {
        GenesOfTwo(self.networks.each_ref().map(|network| network.names()))
    }

    /// The shift of the listed pair whose genes have these names.
    pub fn shift_of(&self, names: [&str; 2]) -> Option<Shift> {
        let (a, b) = self.genes().pair_named(names)?;
        self.shifts.as_ref()?.largest[self.similarity.position(a, b)?]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shifts {
    /// For each listed pair. `None` if its genes have values in too few of the compared samples.
    pub largest: Vec<Option<Shift>>,
    pub ranking: Ranking,
    /// Within A, and within B, where replicates allow.
    pub controls: [Option<Control>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift {
    pub samples: SamplePair,
    /// B over A, less the same ratio in the other compared samples.
    pub log2_fold: f64,
    /// The size of the fold, in standard errors.
    pub score: f64,
    /// The lowest false discovery rate at which the pair differs in any sample.
    pub q_value: f64,
}

impl Shift {
    pub const FALSE_DISCOVERY_RATE: f64 = 0.05;
    pub const LEAST_LOG2_FOLD: f64 = 2.0;

    pub fn is_shifted(&self) -> bool {
        Self::counts(self.log2_fold, self.q_value)
    }

    /// Whether a difference is large and sure enough to be called a shift.
    pub fn counts(log2_fold: f64, q_value: f64) -> bool {
        q_value <= Self::FALSE_DISCOVERY_RATE && log2_fold.abs() >= Self::LEAST_LOG2_FOLD
    }
}

/// The same test between two halves of one species' replicates, where no shift is one between species.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Control {
    pub samples: usize,
    pub genes: usize,
    pub shifted: usize,
}

impl Shifts {
    /// `largest` has an entry for each pair of `similarity`.
    pub fn new(similarity: &Similarity, largest: Vec<Option<Shift>>, controls: [Option<Control>; 2]) -> Self {
        let tested =
            similarity.pairs().iter().zip(&largest).filter_map(|(listed, shift)| Some((listed.pair(), (*shift)?)));
        Self { ranking: Ranking::new(similarity, tested.collect()), largest, controls }
    }
}

/// The one order of tested pairs: the shifted ones that stand for their genes, the other shifted ones, and the rest.
/// Each part has the highest score first.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    pub pairs: Vec<(Pair, Shift)>,
    /// So many of the first are shifted.
    pub shifted: usize,
    /// And so many stand for their genes.
    pub leading: usize,
}

impl Ranking {
    /// A gene's pair is, of the best hits of both genes, the one with the lowest score. A family would otherwise fill
    /// the top of the ranking, and with copies that never had the gene's role.
    pub fn new(similarity: &Similarity, mut pairs: Vec<(Pair, Shift)>) -> Self {
        pairs.sort_by(|x, y| y.1.score.total_cmp(&x.1.score));
        let (strengths, mut seen_a, mut seen_b) = (similarity.relative_strengths(), BTreeSet::new(), BTreeSet::new());
        let is_best_hit = |&(a, b): &Pair| similarity.position(a, b).is_some_and(|place| strengths[place] >= 1.0);
        let least_first = pairs.iter().rev().map(|(pair, _)| *pair).filter(is_best_hit);
        let leading: BTreeSet<Pair> = least_first.filter(|&(a, b)| seen_a.insert(a) & seen_b.insert(b)).collect();
        let part =
            |(pair, shift): &(Pair, Shift)| if shift.is_shifted() { u8::from(!leading.contains(pair)) } else { 2 };
        pairs.sort_by_cached_key(part);
        let [leading, shifted] = [1, 2].map(|next| pairs.partition_point(|tested| part(tested) < next));
        Self { pairs, shifted, leading }
    }

    pub fn shifted_pairs(&self) -> &[(Pair, Shift)] {
        &self.pairs[..self.shifted]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{ListedPair, NodeA, NodeB};

    #[test]
    fn a_gene_leads_with_the_best_hit_that_differs_least() {
        let hits = [(0, 0, 61.0, 7.0), (1, 2, 80.0, 9.0), (1, 3, 80.0, 8.0), (0, 1, 39.0, 6.0), (2, 4, 50.0, 10.0)];
        let pair = |a, b| (NodeA::new(a), NodeB::new(b));
        let listed = hits.map(|(a, b, strength, _)| ListedPair { a: NodeA::new(a), b: NodeB::new(b), strength });
        let tested = hits.map(|(a, b, _, score)| {
            let log2_fold = if a == 2 { 1.0 } else { 3.0 };
            (pair(a, b), Shift { samples: SamplePair { a: 0, b: 0 }, log2_fold, score, q_value: 0.0 })
        });
        let ranking = Ranking::new(&Similarity::new(3, 5, listed.into()), tested.into());
        let order: Vec<Pair> = ranking.pairs.iter().map(|(pair, _)| *pair).collect();
        assert_eq!(order, [pair(1, 3), pair(0, 0), pair(1, 2), pair(0, 1), pair(2, 4)]);
        assert_eq!((ranking.leading, ranking.shifted), (2, 4));
    }
}
