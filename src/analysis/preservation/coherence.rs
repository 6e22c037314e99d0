//! Whether a set of genes is a module in its own species.
//!
//! Significance is not enough. A large set is linked beyond chance if a few of its genes are, or if they are merely
//! highly expressed, or hubs. So most of its genes must also be linked within it clearly more than such genes are.

use super::Links;
use super::shuffling::Spread;
use crate::data::Wiring;
use crate::kernel::{Matrix, add_scaled, wide_dot};

/// The mean link of random sets has a long upper tail, so that Z passes 3 in about one of a hundred. By hand.
const LEAST_COHERENCE: f64 = 5.0;
/// What a gene's mean correlation within a module must lie above that of genes of the same levels. By hand.
const LEAST_EXCESS_CORRELATION: f64 = 0.1;
/// A node's links within a module must be so many times what the degrees predict. By hand: a network that falls into
/// two equal modules cannot pass 2.
const LEAST_LINK_RATIO: f64 = 1.5;
const MOST_BANDS: usize = 20;
/// A smaller band of levels might be a module itself.
const SMALLEST_BAND: usize = 200;

pub struct Coherence<'a> {
    links: Links<'a>,
    all_genes: Spread,
    expectation: Expectation,
}

/// What predicts the links of genes that have nothing to do with one another.
enum Expectation {
    /// The mean profile of each band of expression levels, and each gene's band.
    Levels { profiles: Matrix, band_of: Vec<usize> },
    /// Each node's summed links, and the sum of those.
    Degrees { degrees: Vec<f64>, total: f64 },
}

impl<'a> Coherence<'a> {
    pub fn new(links: Links<'a>) -> Self {
        let genes = links.by_name(0..links.wiring.size());
        Self { links, all_genes: Spread::among(links, &genes), expectation: Expectation::new(links, genes) }
    }

    /// The Z score of the mean link among `genes` against random sets, and whether they are a module.
    pub fn of(&self, genes: &[usize]) -> (f64, bool) {
        let (sums, count) = (self.links.sums(genes), genes.len() as f64);
        let z = self.all_genes.density_z(sums.iter().sum::<f64>() / (count * (count - 1.0)), genes.len());
        let bound = sums.iter().zip(self.expectation.least_sums(genes)).filter(|&(&sum, least)| sum > least).count();
        (z, z >= LEAST_COHERENCE && 2 * bound >= genes.len())
    }
}

impl Expectation {
    fn new(links: Links, mut genes: Vec<usize>) -> Self {
        let Wiring::Correlations(unit_profiles) = links.wiring else {
            let mut degrees = vec![0.0; genes.len()];
            genes.iter().zip(links.sums(&genes)).for_each(|(&node, sum)| degrees[node] = sum.max(0.0));
            return Self::Degrees { total: genes.iter().map(|&node| degrees[node]).sum(), degrees };
        };
        let (levels, bands) = (links.levels(), (genes.len() / SMALLEST_BAND).clamp(1, MOST_BANDS));
        genes.sort_by(|&x, &y| levels[x].total_cmp(&levels[y]));
        let (mut profiles, mut band_of) = (Matrix::zeros(bands, 2 * unit_profiles.columns()), vec![0; genes.len()]);
        for (band, members) in genes.chunks(genes.len().div_ceil(bands).max(1)).enumerate() {
            for &gene in members {
                band_of[gene] = band;
                add_scaled(profiles.row_mut(band), 1.0 / members.len() as f32, &links.profile(unit_profiles, gene));
            }
        }
        Self::Levels { profiles, band_of }
    }

    /// For each of `genes`, what its links to the others must add up to if it belongs with them.
    fn least_sums(&self, genes: &[usize]) -> Vec<f64> {
        match self {
            Self::Levels { profiles, band_of } => {
                let mut total = vec![0.0; profiles.columns()];
                genes.iter().for_each(|&gene| add_scaled(&mut total, 1.0, profiles.row(band_of[gene])));
                let least = |profile: &[f32]| {
                    f64::from(wide_dot(profile, &total) - wide_dot(profile, profile))
                        + LEAST_EXCESS_CORRELATION * (genes.len() - 1) as f64
                };
                genes.iter().map(|&gene| least(profiles.row(band_of[gene]))).collect()
            }
            Self::Degrees { degrees, total } => {
                let in_set: f64 = genes.iter().map(|&node| degrees[node]).sum();
                let least = |degree: f64| LEAST_LINK_RATIO * degree * (in_set - degree) / total.max(f64::MIN_POSITIVE);
                genes.iter().map(|&node| least(degrees[node])).collect()
            }
        }
    }
}
