//! The views of one species' profiles that the map between species is fitted to.
//!
//! The *linear view* joins four blocks: a gene's standardised profile (as for Pearson's correlation), its standardised
//! ranks (as for Spearman's), the normal score of its level among the genes in each sample, and the normal scores of
//! its *traits*, which are its mean, variance and skewness. The last two blocks are left out if levels are ignored. The
//! view is then reduced to its leading principal axes.
//!
//! A linear map cannot follow a curved relation between the species. So the *kernel view* describes a gene by its
//! Gaussian similarity to some [`landmarks`] in the linear view, and the *trait kernel view* does so for the traits.
//!
//! Scales and axes are fitted to all genes. Only of a very large table are the first taken, which in their hashed order
//! are a random sample. The cost is linear in the size of the table.

use std::ops::Range;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::landmarks::landmarks;
use super::params::PARAMS;
use super::subspace::leading_axes;
use crate::data::Expression;
use crate::data::profile::{moments, normal_quantile, rising_order, standardise};
use crate::kernel::{Matrix, Panels, dot, exp_in_place, paced_dots};
use crate::model::PerSpecies;
use crate::progress::{Pace, Task};
use crate::settings::Correlation;

const TRAITS: usize = 3;
/// As a number of views to use: the first alone, or all that there are.
pub const LINEAR_VIEW: usize = 1;
pub const ALL_VIEWS: usize = usize::MAX;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Features {
    /// The linear, the kernel and the trait kernel view, as far as they exist. Each has a row for each gene.
    pub(super) views: Vec<Matrix>,
}

impl Features {
    /// `levels` is whether a gene's level counts, which is evidence about the gene and not about its links.
    async fn new(values: &Matrix, levels: bool, pace: &Pace) -> Self {
        let (linear, traits) = linear_view(values, levels, pace).await;
        let mut kernels = vec![kernel_view(&linear, PARAMS.features.landmarks, pace).await];
        if levels {
            kernels.push(kernel_view(&traits, PARAMS.features.trait_landmarks, pace).await);
        }
        Self { views: [linear].into_iter().chain(kernels.into_iter().map_while(|view| view)).collect() }
    }

    /// Every view of two tables.
    pub async fn of_both([a, b]: [&Expression; 2], levels: bool, pace: &Pace) -> PerSpecies<Self> {
        let both = pace.share(Description { levels }, vec![a.values.clone(), b.values.clone()]).await;
        let [a, b] = both.try_into().expect("each table is described");
        PerSpecies { a, b }
    }

    pub(super) fn genes(&self) -> usize {
        self.views[0].rows()
    }
}

/// A part is one table's values.
#[derive(Serialize, Deserialize)]
pub struct Description {
    levels: bool,
}

impl Task for Description {
    const NAME: &'static str = "features";
    type Part = Matrix;
    type Output = Features;

    async fn run(&self, values: &Matrix, pace: &Pace) -> Features {
        Features::new(values, self.levels, pace).await
    }
}

/// Adjacent columns of the linear view, before it is reduced.
struct Block {
    width: usize,
    /// The root mean square length that a gene's part in this block is scaled to.
    weight: f32,
}

/// The view, and its traits alone. Scales and axes are fitted to the first batch of genes, and applied to all.
async fn linear_view(values: &Matrix, levels: bool, pace: &Pace) -> (Matrix, Matrix) {
    const VALUES_PER_PAUSE: usize = 100_000;
    let (params, genes, samples) = (PARAMS.features, values.rows(), values.columns());
    let batch = genes.min(params.most_sampled_values / samples);
    let mut scores = levels.then(|| NormalScores::new(batch));
    let mut blocks = vec![
        Block { width: samples, weight: params.profile_weight },
        Block { width: samples, weight: params.rank_weight },
    ];
    if levels {
        blocks.push(Block { width: samples, weight: params.level_weight });
        blocks.push(Block { width: TRAITS, weight: params.trait_weight });
    }
    let width: usize = blocks.iter().map(|block| block.width).sum();
    let step = (VALUES_PER_PAUSE / width).max(1);
    let mut describe = async |range: Range<usize>| {
        let levels = match &mut scores {
            Some(scores) => scores.of(values, range.clone(), pace).await,
            None => Matrix::zeros(range.len(), 0),
        };
        let mut table = Vec::with_capacity(range.len() * width);
        for (done, gene) in range.clone().enumerate() {
            for correlation in [Correlation::Pearson, Correlation::Spearman] {
                let start = table.len();
                table.extend_from_slice(values.row(gene));
                standardise(&mut table[start..], correlation);
            }
            table.extend_from_slice(levels.row(done));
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
    let (panels, mut view) = (Panels::new(&axes), Vec::with_capacity(genes * axes.rows()));
    let mut traits = Vec::with_capacity(genes * TRAITS);
    for start in (0..genes).step_by(batch) {
        if start > 0 {
            table = describe(start..genes.min(start + batch)).await;
            scaling.apply(&mut table);
        }
        traits.extend(table.iter_rows().flat_map(|row| &row[width - TRAITS..]));
        view.extend_from_slice(paced_dots(&panels, &table, axes.values().len(), pace).await.values());
        pace.pause(start + batch, genes).await;
    }
    (Matrix::from_values(genes, axes.rows(), view), Matrix::from_values(genes, TRAITS, traits))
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
        let (means, variances): (Vec<f64>, Vec<f64>) = table.transposed().iter_rows().map(moments).unzip();
        let mut factors = Vec::new();
        for &Block { width, weight } in blocks {
            let variance: f64 = variances[factors.len()..][..width].iter().sum();
            factors.extend(std::iter::repeat_n(weight / variance.sqrt().max(1e-6) as f32, width));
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

/// Equation D4: Nyström features (Williams & Seeger 2001): their dot products approximate the Gaussian kernel.
async fn kernel_view(linear: &Matrix, count: usize, pace: &Pace) -> Option<Matrix> {
    let landmarks = landmarks(linear, count, pace).await;
    let mean_distance = 2.0 * linear.iter_rows().map(|row| dot(row, row)).sum::<f32>() / linear.rows() as f32;
    let decay = PARAMS.features.kernel_decay / mean_distance.max(1e-12);
    let landmark_squares: Vec<f32> = landmarks.iter_rows().map(|row| dot(row, row)).collect();
    let kernel_of = async |points: &Matrix| {
        let mut kernel = paced_dots(&Panels::new(&landmarks), points, landmarks.values().len(), pace).await;
        for (point, values) in points.iter_rows().enumerate() {
            let (own, row) = (dot(values, values), kernel.row_mut(point));
            row.iter_mut().zip(&landmark_squares).for_each(|(x, other)| *x = decay * (2.0 * *x - own - other));
        }
        exp_in_place(kernel.values_mut());
        kernel
    };
    let (kernel, among) = (kernel_of(linear).await, kernel_of(&landmarks).await);
    let (count, ridge) = (landmarks.rows(), PARAMS.features.kernel_ridge);
    let among = DMatrix::from_fn(count, count, |i, j| f64::from(among[(i, j)]) + if i == j { ridge } else { 0.0 });
    let whitening = among.cholesky()?.l().solve_lower_triangular(&DMatrix::identity(count, count))?;
    let whitening = Matrix::from_fn(count, count, |i, j| whitening[(i, j)] as f32);
    Some(paced_dots(&Panels::new(&whitening), &kernel, count * count, pace).await)
}
