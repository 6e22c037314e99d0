//! An expression table: the profiles from which a co-expression network's links follow.

use super::profile::standardise;
use super::{Measurements, Names, Omission};
use crate::kernel::Matrix;
use crate::progress::Pace;
use crate::settings::Correlation;

#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub genes: Names,
    pub samples: Vec<String>,
    /// Genes × samples, on a log scale. A missing value is NaN, and all others are finite.
    pub values: Matrix,
    /// The replicates of which each sample is the mean.
    pub measurements: Measurements,
    /// For each gene, why it can have no links. Its levels are compared all the same.
    pub omissions: Vec<Option<Omission>>,
}

impl Expression {
    /// A correlation needs so many.
    pub const FEWEST_SAMPLES_FOR_LINKS: usize = 4;

    /// A table of logarithms, without replicates.
    pub fn new(genes: Names, samples: Vec<String>, values: Matrix) -> Self {
        Self {
            measurements: Measurements::of_logarithms(&samples),
            omissions: vec![None; genes.len()],
            genes,
            samples,
            values,
        }
    }

    /// Genes × replicates, on the log scale.
    pub fn replicate_values(&self) -> &Matrix {
        self.measurements.values.as_ref().unwrap_or(&self.values)
    }

    /// Whether any sample is the mean of several replicates.
    pub fn has_replicates(&self) -> bool {
        self.measurements.values.is_some()
    }

    /// `X`, such that `X·Xᵀ` holds the links.
    pub async fn unit_profiles(&self, correlation: Correlation, pace: &Pace) -> Matrix {
        let mut profiles = self.values.clone();
        let genes_per_step = (200_000 / profiles.columns().max(1)).max(1);
        for gene in 0..profiles.rows() {
            standardise(profiles.row_mut(gene), correlation);
            if gene % genes_per_step == 0 {
                pace.pause(gene, profiles.rows()).await;
            }
        }
        profiles
    }

    pub fn select_samples(&self, samples: &[usize]) -> Self {
        Self {
            genes: self.genes.clone(),
            samples: samples.iter().map(|&sample| self.samples[sample].clone()).collect(),
            values: self.values.select_columns(samples),
            measurements: self.measurements.select_samples(samples),
            omissions: self.omissions.clone(),
        }
    }

    pub fn select(&self, genes: &[usize]) -> Self {
        Self {
            genes: self.genes.select(genes),
            samples: self.samples.clone(),
            values: self.values.select_rows(genes.iter().copied()),
            measurements: self.measurements.select(genes),
            omissions: genes.iter().map(|&gene| self.omissions[gene]).collect(),
        }
    }
}
