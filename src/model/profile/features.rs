//! How one table describes its genes, for the map between species.
//!
//! The features are five blocks. Three give the shape of a gene's profile: by its ranks, by its peaks, and by its place
//! among the genes in each sample. The fourth is that place itself, and the fifth its *traits*, which are its mean,
//! variance and skewness. If levels are ignored, the third is the plain profile, and the last two are left out. The
//! blocks are then reduced to their leading principal axes.
//!
//! Scales and axes are fitted to all genes. Only of a very large table are the first taken, which in their hashed order
//! are a random sample. The cost is linear in the size of the table.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::params::PARAMS;
use super::subspace::leading_axes;
use crate::data::profile::{moments, normal_quantile, rising_order, standardise};
use crate::kernel::{Matrix, Panels, exp, exp_in_place, highest, paced_dots};
use crate::progress::{Pace, Task};
use crate::settings::Correlation;

const TRAITS: usize = 3;
/// Each trait's normal score also enters by how near it is to these, so that a linear map can follow a curve.
const KNOTS: [f32; 4] = [-1.5, -0.5, 0.5, 1.5];

/// A part is one table's values.
#[derive(Serialize, Deserialize)]
pub struct Description {
    /// Whether a gene's level counts, which is evidence about the gene and not about its links.
    pub levels: bool,
}

impl Task for Description {
    const NAME: &'static str = "features";
    type Part = Matrix;
    type Output = Matrix;

    async fn run(&self, values: &Matrix, pace: &Pace) -> Matrix {
        features(values, self.levels, pace).await
    }
}

/// Adjacent features, before they are reduced.
#[derive(Clone, Copy)]
struct Block {
    width: usize,
    /// The root mean square length that a gene's part in this block is scaled to.
    weight: f32,
}

/// Equation D4: a row for each gene. Scales and axes are fitted to the first batch of genes, and applied to all.
async fn features(values: &Matrix, levels: bool, pace: &Pace) -> Matrix {
    const VALUES_PER_PAUSE: usize = 100_000;
    let (params, genes, samples) = (PARAMS.features, values.rows(), values.columns());
    let batch = genes.min(params.most_sampled_values / samples);
    let mut scores = levels.then(|| NormalScores::new(batch));
    let mut blocks = vec![Block { width: samples, weight: 1.0 }; 3];
    if levels {
        blocks.push(Block { width: samples, weight: params.level_weight });
        blocks.push(Block { width: TRAITS * (1 + KNOTS.len()), weight: 1.0 });
    }
    let width: usize = blocks.iter().map(|block| block.width).sum();
    let step = (VALUES_PER_PAUSE / width).max(1);
    let mut describe = async |range: Range<usize>| {
        let levels = match &mut scores {
            Some(scores) => Some(scores.of(values, range.clone(), pace).await),
            None => None,
        };
        let mut table = Vec::with_capacity(range.len() * width);
        for (done, gene) in range.clone().enumerate() {
            push_blocks(&mut table, values.row(gene), levels.as_ref().map(|levels| levels.row(done)));
            if done % step == step - 1 {
                pace.checkpoint().await;
            }
        }
        Matrix::from_values(range.len(), width, table)
    };

    let mut table = describe(0..batch).await;
    let scaling = Scaling::new(&table, &blocks);
    scaling.apply(&mut table);
    let axes = leading_axes(&table, params.principal_axes, pace).await;
    let (panels, mut reduced) = (Panels::new(&axes), Vec::with_capacity(genes * axes.rows()));
    for start in (0..genes).step_by(batch) {
        if start > 0 {
            table = describe(start..genes.min(start + batch)).await;
            scaling.apply(&mut table);
        }
        reduced.extend_from_slice(paced_dots(&panels, &table, axes.values().len(), pace).await.values());
        pace.pause(start + batch, genes).await;
    }
    Matrix::from_values(genes, axes.rows(), reduced)
}

/// `scores` are the gene's normal scores in each sample, and then those of its traits.
fn push_blocks(table: &mut Vec<f32>, profile: &[f32], scores: Option<&[f32]>) {
    let (places, traits) = scores.map_or((profile, &[][..]), |scores| scores.split_at(profile.len()));
    let peaks = peaks(profile);
    for (shape, correlation) in
        [(profile, Correlation::Spearman), (&peaks, Correlation::Pearson), (places, Correlation::Pearson)]
    {
        let start = table.len();
        table.extend_from_slice(shape);
        standardise(&mut table[start..], correlation);
    }
    table.extend_from_slice(scores.unwrap_or_default());
    for score in traits {
        table.extend(KNOTS.map(|knot| exp(-(score - knot) * (score - knot))));
    }
}

/// The square root of the plain level, as a share of the highest. Unlike the logarithm, it hardly sees faint samples.
fn peaks(profile: &[f32]) -> Vec<f32> {
    let highest = highest(profile);
    let mut peaks: Vec<f32> = profile.iter().map(|value| (value - highest) * std::f32::consts::LN_2 / 2.0).collect();
    exp_in_place(&mut peaks);
    peaks.iter_mut().zip(profile).filter(|(_, value)| value.is_nan()).for_each(|(peak, _)| *peak = f32::NAN);
    peaks
}

/// The gene's values, with its mean for a missing one, and then its mean, variance and skewness.
fn levels(profile: &[f32]) -> impl Iterator<Item = f32> {
    let (mean, variance) = moments(profile);
    let filled = profile.iter().map(move |&value| if value.is_nan() { mean as f32 } else { value });
    let cubes: f64 = filled.clone().map(|value| f64::from(value) - mean).map(|gap| gap * gap * gap).sum();
    let skew = cubes / (variance * variance.sqrt()).max(f64::MIN_POSITIVE);
    filled.chain([mean, variance, skew].map(|value| value as f32))
}

/// The rank-based inverse normal transform of each of [`levels`] over the genes, which makes two platforms comparable.
struct NormalScores {
    /// Each column of the first batch of genes, which all are ranked against.
    sorted: Vec<Vec<f32>>,
    /// By twice the average rank.
    scores: Vec<f32>,
}

impl NormalScores {
    fn new(batch: usize) -> Self {
        let score = |rank: usize| normal_quantile((rank + 1) as f64 / (2 * batch + 2) as f64) as f32;
        Self { sorted: Vec::new(), scores: (0..=2 * batch).map(score).collect() }
    }

    /// A row for each of `genes`.
    async fn of(&mut self, values: &Matrix, genes: Range<usize>, pace: &Pace) -> Matrix {
        const VALUES_PER_PAUSE: usize = 100_000;
        let table = genes.clone().flat_map(|gene| levels(values.row(gene))).collect();
        let mut columns = Matrix::from_values(genes.len(), values.columns() + TRAITS, table).transposed();
        for index in 0..columns.rows() {
            let (column, mut below, mut up_to) = (columns.row_mut(index), 0, 0);
            let order = rising_order(column);
            if index == self.sorted.len() {
                self.sorted.push(order.iter().map(|&gene| column[gene]).collect());
            }
            let sorted = &self.sorted[index];
            for gene in order {
                below += sorted[below..].iter().take_while(|&&other| other < column[gene]).count();
                up_to += sorted[up_to..].iter().take_while(|&&other| other <= column[gene]).count();
                column[gene] = self.scores[below + up_to];
            }
            if index % VALUES_PER_PAUSE.div_ceil(genes.len()) == 0 {
                pace.checkpoint().await;
            }
        }
        columns.transposed()
    }
}

/// Centres each column, and gives each block its weight.
struct Scaling {
    means: Vec<f32>,
    factors: Vec<f32>,
}

impl Scaling {
    fn new(table: &Matrix, blocks: &[Block]) -> Self {
        let (mut means, mut squares) = (vec![0.0; table.columns()], vec![0.0; table.columns()]);
        for row in table.iter_rows() {
            for ((&value, sum), square) in row.iter().zip(&mut means).zip(&mut squares) {
                (*sum, *square) = (*sum + f64::from(value), *square + f64::from(value * value));
            }
        }
        let count = table.rows() as f64;
        means.iter_mut().for_each(|sum| *sum /= count);
        let variances: Vec<f64> =
            squares.iter().zip(&means).map(|(square, mean)| (square / count - mean * mean).max(0.0)).collect();
        let mut factors = Vec::new();
        for &Block { width, weight } in blocks {
            let variance: f64 = variances[factors.len()..][..width].iter().sum();
            factors.extend(std::iter::repeat_n(weight / variance.sqrt().max(1e-2) as f32, width));
        }
        Self { means: means.iter().map(|&mean| mean as f32).collect(), factors }
    }

    fn apply(&self, table: &mut Matrix) {
        for row in 0..table.rows() {
            for ((value, mean), factor) in table.row_mut(row).iter_mut().zip(&self.means).zip(&self.factors) {
                *value = (*value - mean) * factor;
            }
        }
    }
}
