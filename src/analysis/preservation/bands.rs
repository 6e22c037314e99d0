//! What the genes of one level of expression have in common.
//!
//! Faint genes follow the depths of the libraries, and abundant ones their composition. Any set of either is therefore
//! correlated, and what its genes share with all others of their level is no sign of a module.

use super::Links;
use crate::analysis::PARAMS;
use crate::data::Wiring;
use crate::kernel::{Matrix, add_scaled};

pub struct LevelBands {
    mean_profiles: Matrix,
    band_of: Vec<usize>,
}

impl LevelBands {
    /// Divides `genes` into bands of equal size. Every other gene of the table falls into one too. A link list has none.
    pub fn new(links: Links, genes: &[usize]) -> Option<Self> {
        let Wiring::Correlations(unit_profiles) = links.wiring else { return None };
        let (levels, bands) = (
            links.levels(),
            (genes.len() / PARAMS.preservation.smallest_band).clamp(1, PARAMS.preservation.most_bands),
        );
        let mut sorted: Vec<f64> = genes.iter().map(|&gene| levels[gene]).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let edges: Vec<f64> = (1..bands).map(|band| sorted[band * sorted.len() / bands]).collect();
        let band_of: Vec<usize> = levels.iter().map(|level| edges.partition_point(|edge| edge <= level)).collect();
        let (mut mean_profiles, mut sizes) = (Matrix::zeros(bands, 2 * unit_profiles.columns()), vec![0.0; bands]);
        genes.iter().for_each(|&gene| sizes[band_of[gene]] += 1.0);
        for &gene in genes {
            let band = band_of[gene];
            add_scaled(mean_profiles.row_mut(band), 1.0 / sizes[band], &links.profile(unit_profiles, gene, None));
        }
        Some(Self { mean_profiles, band_of })
    }

    pub fn mean_profile(&self, gene: usize) -> &[f32] {
        self.mean_profiles.row(self.band_of[gene])
    }
}
