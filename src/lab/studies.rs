//! Two species, each measured by studies that have quirks of their own, and how a second study tells the two apart.

use super::{Dial, Setup, model_of};
use crate::analysis::differences::Membership;
use crate::data::Tree;
use crate::kernel::Matrix;
use crate::progress::Pace;
use crate::random::Random;

pub const MOST_STUDIES: usize = 3;
/// They stand first.
pub const TRUE_SHIFTS: usize = 50;
const GENES: usize = 1000;
const ORGANS: usize = 4;

// On the log₂ scale. Set by hand.
const FOLD: f64 = 3.5;
const STUDY_NOISE: f64 = 0.2;
const INDIVIDUAL_NOISE: f64 = 0.4;

pub struct Called {
    /// With one study a species, with two, and so on: the true shifts that are called, and the other calls.
    pub calls: Vec<[usize; 2]>,
    /// Of a gene that the first study of B alone gets wrong: for each species, its level in that organ in each study.
    pub quirk: [Vec<f32>; 2],
}

pub async fn run(setup: &Setup, pace: &Pace) -> Called {
    let (tables, replicates) = (simulated(setup), setup.count(Dial::Replicates));
    let (genes, mut calls) = ((0..GENES).map(|gene| [gene; 2]).collect::<Vec<_>>(), Vec::new());
    for studies in 1..=MOST_STUDIES {
        let (chosen, pace) = (
            (0..2).flat_map(|species| tables[species][..studies].iter().map(move |table| (species, table.clone()))),
            pace.nth(studies - 1, MOST_STUDIES),
        );
        let model = model_of(chosen, replicates, Tree::new(2, []), &pace.still()).await;
        let steps = model.find(&genes, &Membership::default(), &pace).await.steps;
        let (real, others) = steps.split_at(TRUE_SHIFTS);
        calls.push([real, others].map(|steps| steps.iter().flatten().filter(|step| step.is_shifted).count()));
    }
    let level = |table: &Matrix| table.row(TRUE_SHIFTS)[..replicates].iter().sum::<f32>() / replicates as f32;
    Called { calls, quirk: tables.map(|studies| studies[..setup.count(Dial::Studies)].iter().map(level).collect()) }
}

/// For each species and study, genes × replicates. A moved dial shows the same species and studies.
fn simulated(setup: &Setup) -> [Vec<Matrix>; 2] {
    let (seed, replicates) = (setup.count(Dial::Seed) as u64, setup.count(Dial::Replicates));
    let (mut random, mut individuals) = (Random::new(seed, "studies"), Random::new(seed, "individuals"));
    let usual: Vec<f64> = (0..GENES).map(|_| 9.0 + 1.5 * random.normal()).collect();
    let ancestor = Matrix::from_fn(GENES, ORGANS, |gene, _| usual[gene] + 0.7 * random.normal());
    let either_way = |gene: usize| if gene.is_multiple_of(2) { FOLD } else { -FOLD };
    [0, 1].map(|species| {
        let mut study = |study: usize| {
            let measured = Matrix::from_fn(GENES, ORGANS, |gene, organ| {
                let is_shifted = species == 1 && gene < TRUE_SHIFTS && organ == gene % ORGANS;
                let by_chance = random.chance(setup.get(Dial::Quirks) / ORGANS as f64);
                let is_quirk = if gene == TRUE_SHIFTS {
                    (species, study, organ) == (1, 0, 0)
                } else {
                    by_chance && gene > TRUE_SHIFTS
                };
                ancestor[(gene, organ)]
                    + STUDY_NOISE * random.normal()
                    + if is_shifted || is_quirk { either_way(gene + usize::from(is_quirk) * study) } else { 0.0 }
            });
            Matrix::from_fn(GENES, ORGANS * replicates, |gene, column| {
                (measured[(gene, column / replicates)] + INDIVIDUAL_NOISE * individuals.normal()) as f32
            })
        };
        (0..MOST_STUDIES).map(&mut study).collect()
    })
}
