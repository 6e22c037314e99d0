//! The level of each orthogroup in each species and group, on one scale.

use crate::analysis::findings::NoiseModels;
use crate::analysis::noise::{Levels, NoiseModel, mean};
use crate::analysis::shifts::LEAST_GAIN;
use crate::analysis::statistics::quantile;
use crate::data::{Inputs, Members};
use crate::kernel::Matrix;
use crate::progress::Pace;
use crate::record::SampleGroup;
use crate::settings::SpeciesId;

/// For each species, the genes × samples of its first table.
pub async fn by_sample(inputs: &Inputs, noise: &NoiseModels, pace: &Pace) -> Vec<Levels> {
    let mut levels = Vec::new();
    for (id, table) in inputs.tables().into_iter().filter(|(id, _)| id.place() == 0) {
        let genes = Vec::from_iter(0..table.genes.len());
        levels.push(noise[&id].levels(table, &genes, &table.measurements.by_sample(), pace).await);
    }
    levels
}

/// Puts each species' copies in order, the most expressed first. `by_sample` has each species' genes × samples.
pub fn rank_copies(families: &mut [Members], by_sample: &[Levels]) {
    for (copies, levels) in families.iter_mut().flat_map(|members| members.iter_mut().zip(by_sample)) {
        let height = |gene: usize| mean(levels.means.row(gene).iter().copied());
        copies.sort_by(|&x, &y| height(y).total_cmp(&height(x)));
    }
}

/// Orthogroups × groups, for one species. Unless copies `are_summed`, the first stands for them all.
pub fn of_families(
    families: &[Members],
    groups: &[SampleGroup],
    species: usize,
    (by_sample, noise): (&Levels, &NoiseModel),
    are_summed: bool,
) -> Levels {
    let [mut means, mut variances] = [(); 2].map(|()| Matrix::from_fn(families.len(), groups.len(), |_, _| f32::NAN));
    let table = SpeciesId::at(species).data_set(0);
    for (family, copies) in families.iter().map(|members| &members[species]).enumerate() {
        for (group, &sample) in
            groups.iter().enumerate().filter_map(|(place, group)| Some((place, group.samples.get(&table)?)))
        {
            let of_copy = |&gene: &usize| (by_sample.means[(gene, sample)], by_sample.variances[(gene, sample)]);
            (means[(family, group)], variances[(family, group)]) = match &copies[..] {
                [] => continue,
                [_, _, ..] if are_summed => summed(copies.iter().map(of_copy), noise.floor),
                [first, ..] => of_copy(first),
            };
        }
    }
    Levels { means, variances }
}

/// Takes and gives a level and its variance. Copies tend to err together, so their standard errors add up.
fn summed(copies: impl Iterator<Item = (f32, f32)>, floor: f32) -> (f32, f32) {
    let (mut total, mut weights, mut error) = (floor, 0.0, 0.0);
    for (level, variance) in copies {
        let amount = libm::exp2f(level);
        total += amount - floor;
        weights += amount;
        error += amount * variance.sqrt();
    }
    (libm::log2f(total), (error / weights) * (error / weights))
}

/// For tables in different units. Gives whether the species' ranges were made equal; each group's median always is.
pub fn equalise(levels: &mut [Levels]) -> bool {
    let spreads: Vec<f32> = levels.iter().map(spread).collect();
    let usual = quantile(spreads.iter().copied(), 0.5);
    let are_unequal = spreads.iter().any(|&own| (own / usual).max(usual / own) > LEAST_GAIN);
    for (own, spread) in levels.iter_mut().zip(spreads).filter(|&(_, spread)| are_unequal && spread > 0.0) {
        let gain = usual / spread;
        own.means.values_mut().iter_mut().for_each(|level| *level *= gain);
        own.variances.values_mut().iter_mut().for_each(|variance| *variance *= gain * gain);
    }
    let (genes, groups) = (levels[0].means.rows(), levels[0].means.columns());
    let consensus =
        Matrix::from_fn(genes, groups, |gene, group| mean(levels.iter().map(|own| own.means[(gene, group)])));
    for Levels { means, .. } in levels {
        let gap = |means: &Matrix, gene: usize, group: usize| means[(gene, group)] - consensus[(gene, group)];
        let offsets: Vec<f32> = (0..genes).map(|gene| mean((0..groups).map(|group| gap(means, gene, group)))).collect();
        for group in 0..groups {
            let excess = quantile((0..genes).map(|gene| gap(means, gene, group) - offsets[gene]), 0.5);
            (0..genes).for_each(|gene| means[(gene, group)] -= excess);
        }
    }
    are_unequal
}

/// The standard deviation of a gene that varies more than most.
fn spread(levels: &Levels) -> f32 {
    let of_gene = |row: &[f32]| {
        let centre = mean(row.iter().copied());
        mean(row.iter().map(|level| (level - centre) * (level - centre))).sqrt()
    };
    quantile(levels.means.iter_rows().map(of_gene), 0.875)
}
