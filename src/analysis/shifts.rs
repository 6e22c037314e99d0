//! Where each listed pair differs between the species, by how much, and how surely.
//!
//! The cost is listed pairs × matched samples. No gene is compared with any but its listed partners.

mod contrast;

use std::collections::BTreeSet;

pub use contrast::{Difference, FEWEST_GROUPS, LEAST_GAIN};

use super::noise::NoiseModel;
use super::orthologs::usual_orthologs;
use crate::data::{Expression, ListedPair, Pair, SamplePair, Similarity};
use crate::progress::Pace;
use crate::record::{Control, Shift, Shifts};
use crate::settings::Scale;
use contrast::{Contrast, Largest};

/// Gives the difference between any two genes in each compared match.
pub struct ShiftModel {
    pub compared: Vec<SamplePair>,
    contrast: Contrast,
}

impl ShiftModel {
    pub async fn new(
        tables: [&Expression; 2],
        noise: [&NoiseModel; 2],
        similarity: &Similarity,
        compared: Vec<SamplePair>,
        pace: &Pace,
    ) -> Self {
        let levels = async |side: usize| {
            let (table, by_sample) = (tables[side], tables[side].measurements.by_sample());
            let groups: Vec<_> = compared.iter().map(|pair| by_sample[pair.places()[side]].clone()).collect();
            noise[side].levels(table, &(0..table.genes.len()).collect::<Vec<_>>(), &groups, pace).await
        };
        let levels = [levels(0).await, levels(1).await];
        let orthologs: Vec<_> = usual_orthologs(similarity).into_iter().map(rows).collect();
        let are_counts = noise.iter().all(|model| model.scale == Scale::Counts);
        Self { contrast: Contrast::fit(levels, &orthologs, are_counts, pace).await, compared }
    }

    /// B over A.
    pub fn differences(&self, pair: Pair) -> Vec<Difference> {
        self.contrast.differences(rows(pair))
    }

    /// A gene's level in each compared match, in log2.
    pub fn levels(&self, side: usize, gene: usize) -> &[f32] {
        self.contrast.levels[side].means.row(gene)
    }

    /// What the levels of A, and of B, are multiplied by before they are compared.
    pub fn gains(&self) -> [f32; 2] {
        self.contrast.gains
    }

    pub async fn shifts(
        &self,
        tables: [&Expression; 2],
        noise: [&NoiseModel; 2],
        similarity: &Similarity,
        pace: &Pace,
    ) -> Shifts {
        let listed = || similarity.pairs().iter().map(ListedPair::pair).map(rows);
        let largest = self.contrast.largest(listed(), pace).await;
        let control = async |side: usize| {
            let samples: BTreeSet<usize> = self.compared.iter().map(|pair| pair.places()[side]).collect();
            let genes: Vec<usize> = listed().map(|rows| rows[side]).collect::<BTreeSet<_>>().into_iter().collect();
            control(tables[side], noise[side], &samples, &genes, pace).await
        };
        let largest = largest.into_iter().map(|found| found.map(|found| shift(found, self.compared[found.group])));
        Shifts::new(similarity, largest.collect(), [control(0).await, control(1).await])
    }
}

fn rows((a, b): Pair) -> [usize; 2] {
    [a.index(), b.index()]
}

fn shift(Largest { difference, q_value, .. }: Largest, samples: SamplePair) -> Shift {
    Shift { samples, log2_fold: difference.log2_fold.into(), score: difference.score().into(), q_value }
}

/// Sets every second replicate of each sample against the others.
async fn control(
    table: &Expression,
    noise: &NoiseModel,
    samples: &BTreeSet<usize>,
    genes: &[usize],
    pace: &Pace,
) -> Option<Control> {
    let by_sample = table.measurements.by_sample();
    let groups: Vec<_> = samples.iter().map(|&sample| &by_sample[sample]).filter(|group| group.len() > 1).collect();
    if groups.len() < FEWEST_GROUPS {
        return None;
    }
    let [first, second] = [0, 1].map(|half| {
        groups.iter().map(|group| group.iter().copied().skip(half).step_by(2).collect()).collect::<Vec<_>>()
    });
    let levels = [noise.levels(table, genes, &first, pace).await, noise.levels(table, genes, &second, pace).await];
    let rows: Vec<_> = (0..genes.len()).map(|row| [row; 2]).collect();
    let contrast = Contrast::fit(levels, &rows, noise.scale == Scale::Counts, pace).await;
    let tested: Vec<_> = contrast.largest(rows.into_iter(), pace).await.into_iter().flatten().collect();
    let shifted = tested.iter().filter(|found| Shift::counts(found.difference.log2_fold.into(), found.q_value)).count();
    Some(Control { samples: groups.len(), genes: tested.len(), shifted })
}
