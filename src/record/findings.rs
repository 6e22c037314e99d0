//! Where each listed pair of two species differs.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Differences, SampleGroup, SampleMap, Step};
use crate::data::{Expression, GenesOfTwo, Inputs, Pair, SamplePair, Similarity};
use crate::kernel::Arrange;
use crate::notice::Notice;
use crate::settings::SpeciesId;

/// They follow from the tables and the list, and owe nothing to the alignment. Their genes go by their places in the
/// species, which need not be those in an alignment.
#[derive(Clone, Debug, PartialEq)]
pub struct Findings {
    pub inputs: Arc<Inputs>,
    /// Both have tables.
    pub species: [SpeciesId; 2],
    pub similarity: Similarity,
    /// Of their first tables.
    pub map: SampleMap,
    /// Whether the user says that the samples stand in order of time.
    pub is_ordered: bool,
    /// The groups that have a sample of each of the two.
    pub compared: Vec<SampleGroup>,
    /// `None` if no samples are matched.
    pub shifts: Option<Shifts>,
    pub notices: Vec<Notice>,
}

impl Findings {
    /// The first of each species.
    pub fn tables(&self) -> [&Expression; 2] {
        self.species.map(|id| self.inputs.species[id.index()].network().table().expect("findings are about tables"))
    }

    pub fn can_be_aligned(&self) -> bool {
        self.species.iter().all(|id| self.inputs.species[id.index()].has_links())
    }

    /// Those of the first table of A (0) or B (1).
    pub fn samples(&self, side: usize) -> &[String] {
        &self.tables()[side].samples
    }

    pub fn sample_names(&self, pair: SamplePair) -> [&str; 2] {
        [0, 1].map(|side| self.samples(side)[pair.places()[side]].as_str())
    }

    /// What a compared sample is called in each species, by the earliest data set that has it.
    pub fn compared_names(&self, sample: usize) -> [&str; 2] {
        [0, 1].map(|side| self.names_in_data_sets(sample, side).next().expect("both species have a compared sample"))
    }

    /// The same by each data set of A (0) or B (1) that has it.
    pub fn names_in_data_sets(&self, sample: usize, side: usize) -> impl Iterator<Item = &str> {
        let of_species = self.compared[sample].samples.iter().filter(move |(id, _)| id.species == self.species[side]);
        of_species.map(|(&id, &sample)| {
            self.inputs.data_set(id).network.table().expect("samples are a table's").samples[sample].as_str()
        })
    }

    /// The samples of each first table that match none of the other species, in any of its data sets.
    pub fn without_counterpart(&self) -> [Vec<usize>; 2] {
        let mut lone = self.map.without_counterpart();
        for (samples, id) in lone.iter_mut().zip(self.species) {
            samples
                .retain(|sample| self.compared.iter().all(|group| group.samples.get(&id.data_set(0)) != Some(sample)));
        }
        lone
    }

    pub fn genes(&self) -> GenesOfTwo<'_> {
        self.inputs.genes_of(self.species)
    }

    pub fn shift_of(&self, (a, b): Pair) -> Option<Step> {
        self.shifts.as_ref()?.largest[self.similarity.position(a, b)?]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Shifts {
    /// For each listed pair, where it differs most surely. `None` if too few compared samples have both its genes.
    pub largest: Vec<Option<Step>>,
    pub ranking: Ranking,
    /// Within A, and within B, where replicates allow.
    pub controls: [Option<Control>; 2],
    pub differences: Differences,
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
    pub fn new(
        similarity: &Similarity,
        largest: Vec<Option<Step>>,
        controls: [Option<Control>; 2],
        differences: Differences,
    ) -> Self {
        let tested =
            similarity.pairs().iter().zip(&largest).filter_map(|(listed, shift)| Some((listed.pair(), (*shift)?)));
        Self { ranking: Ranking::new(similarity, tested.collect()), largest, controls, differences }
    }

    /// See [`Step::is_current`].
    pub fn are_current(&self) -> bool {
        self.ranking.pairs.first().is_none_or(|(_, step)| step.is_current())
    }
}

/// The one order of tested pairs: the shifted ones that stand for their genes, the other shifted ones, and the rest.
/// The shifted ones have the strongest evidence first. Within that, the highest score leads.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    pub pairs: Vec<(Pair, Step)>,
    /// So many of the first are shifted.
    pub shifted: usize,
    /// And so many stand for their genes.
    pub leading: usize,
}

impl Ranking {
    /// A gene's pair is, of the best hits of both genes, the one with the lowest score. A family would otherwise fill
    /// the top of the ranking, and with copies that never had the gene's role.
    pub fn new(similarity: &Similarity, mut pairs: Vec<(Pair, Step)>) -> Self {
        pairs.arrange_by(|x, y| y.1.score.total_cmp(&x.1.score));
        let (strengths, mut seen_a, mut seen_b) = (similarity.relative_strengths(), BTreeSet::new(), BTreeSet::new());
        let is_best_hit = |&(a, b): &Pair| similarity.position(a, b).is_some_and(|place| strengths[place] >= 1.0);
        let least_first = pairs.iter().rev().map(|(pair, _)| *pair).filter(is_best_hit);
        let leading: BTreeSet<Pair> = least_first.filter(|&(a, b)| seen_a.insert(a) & seen_b.insert(b)).collect();
        let part = |(pair, shift): &(Pair, Step)| if shift.is_shifted { u8::from(!leading.contains(pair)) } else { 2 };
        pairs.arrange_by_cached_key(|tested @ &(_, shift)| {
            (part(tested), Reverse(shift.is_shifted.then_some(shift.evidence)))
        });
        let [leading, shifted] = [1, 2].map(|next| pairs.partition_point(|tested| part(tested) < next));
        Self { pairs, shifted, leading }
    }

    pub fn shifted_pairs(&self) -> &[(Pair, Step)] {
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
            (pair(a, b), Step { is_shifted: a != 2, ..Step::of_earlier_release(1, 0, 3.0, score, 0.0) })
        });
        let ranking = Ranking::new(&Similarity::new(3, 5, listed.into()), tested.into());
        let order: Vec<Pair> = ranking.pairs.iter().map(|(pair, _)| *pair).collect();
        assert_eq!(order, [pair(1, 3), pair(0, 0), pair(1, 2), pair(0, 1), pair(2, 4)]);
        assert_eq!((ranking.leading, ranking.shifted), (2, 4));
    }
}
