//! The principal components of a sample of cells, over its most variable genes.

use crate::kernel::{Matrix, add_scaled, subspace_iteration};
use crate::progress::complete;
use crate::random::Random;

// These are the values that Seurat's and scanpy's tutorials use. None was tuned here.
const VARIABLE_GENES: usize = 2000;
const COMPONENTS: usize = 30;
const BINS: usize = 20;
/// In standard deviations above a gene's mean.
const LARGEST_SCORE: f32 = 10.0;
const FEWEST_CELLS: usize = 3;
/// Of the subspace iteration. Distances need only the space that the components span, which settles soon.
const ROUNDS: usize = 12;

pub struct SampledValue {
    pub cell: u32,
    pub gene: u32,
    pub level: f32,
}

/// A cell's scores are the origin, plus each gene's level times its loadings.
pub struct Components {
    pub origin: Vec<f32>,
    /// The place of each feature among the variable genes.
    places: Vec<Option<u32>>,
    ceilings: Vec<f32>,
    /// Variable genes × components.
    loadings: Matrix,
}

pub struct VariableGene<'a> {
    /// No level counts for more.
    pub ceiling: f32,
    pub loadings: &'a [f32],
}

#[derive(Clone, Copy, Default)]
struct Moments {
    cells: usize,
    mean: f64,
    variance: f64,
}

impl Components {
    pub fn new(values: Vec<SampledValue>, cells: usize, features: usize, random: &mut Random) -> Self {
        let moments = moments(&values, cells, features);
        let genes = variable_genes(&moments);
        let places = super::places(&genes, features);
        let means: Vec<_> = genes.iter().map(|&gene| moments[gene].mean as f32).collect();
        let spreads: Vec<_> = genes.iter().map(|&gene| moments[gene].variance.sqrt() as f32).collect();
        let ceilings: Vec<_> = means.iter().zip(&spreads).map(|(mean, spread)| mean + LARGEST_SCORE * spread).collect();

        let mut standard = Matrix::from_fn(cells, genes.len(), |_, gene| -means[gene] / spreads[gene]);
        for SampledValue { cell, gene, level } in values {
            if let Some(gene) = places[gene as usize].map(|gene| gene as usize) {
                standard[(cell as usize, gene)] += level.min(ceilings[gene]) / spreads[gene];
            }
        }
        let start = Matrix::from_fn(COMPONENTS.min(genes.len()).min(cells), genes.len(), |_, _| random.normal() as f32);
        let axes = complete(async |pace| subspace_iteration(&standard, start, ROUNDS, pace).await);
        let loadings = Matrix::from_fn(genes.len(), axes.rows(), |gene, axis| axes[(axis, gene)] / spreads[gene]);
        let mut origin = vec![0.0; axes.rows()];
        means.iter().enumerate().for_each(|(gene, mean)| add_scaled(&mut origin, -mean, loadings.row(gene)));
        Self { origin, places, ceilings, loadings }
    }

    #[inline]
    pub fn gene(&self, feature: usize) -> Option<VariableGene<'_>> {
        let gene = self.places[feature]? as usize;
        Some(VariableGene { ceiling: self.ceilings[gene], loadings: self.loadings.row(gene) })
    }
}

fn moments(values: &[SampledValue], cells: usize, features: usize) -> Vec<Moments> {
    let mut moments = vec![Moments::default(); features];
    for value in values {
        let (own, level) = (&mut moments[value.gene as usize], f64::from(value.level));
        own.cells += 1;
        own.mean += level / cells as f64;
        own.variance += level * level / cells as f64;
    }
    moments.iter_mut().for_each(|own| own.variance -= own.mean * own.mean);
    moments
}

/// The genes whose variance over their mean stands out most among genes of a like mean (Satija et al. 2015).
fn variable_genes(moments: &[Moments]) -> Vec<usize> {
    let varies = |&gene: &usize| moments[gene].cells >= FEWEST_CELLS && moments[gene].variance > 1e-9;
    let mut genes: Vec<_> = (0..moments.len()).filter(varies).collect();
    if genes.len() <= VARIABLE_GENES {
        return genes;
    }
    genes.sort_by(|&x, &y| moments[x].mean.total_cmp(&moments[y].mean));
    let dispersion = |gene: usize| moments[gene].variance / moments[gene].mean.abs().max(1e-6);
    let mut ranked = Vec::new();
    for bin in genes.chunks(genes.len().div_ceil(BINS)) {
        let mean = bin.iter().map(|&gene| dispersion(gene)).sum::<f64>() / bin.len() as f64;
        let squares: f64 = bin.iter().map(|&gene| (dispersion(gene) - mean) * (dispersion(gene) - mean)).sum();
        let spread = (squares / bin.len() as f64).sqrt().max(1e-9);
        ranked.extend(bin.iter().map(|&gene| ((dispersion(gene) - mean) / spread, gene)));
    }
    ranked.sort_by(|x, y| y.0.total_cmp(&x.0));
    ranked.into_iter().take(VARIABLE_GENES).map(|(_, gene)| gene).collect()
}
