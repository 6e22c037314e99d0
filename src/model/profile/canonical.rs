//! The space that two species' profiles share, by canonical correlation analysis (Hotelling 1936) with a ridge.
//!
//! It finds the directions in A's features and in B's along which the training pairs agree best, so the two species
//! need share no samples. Each view has a map of its own. For `n` pairs and `p` features, a fit costs `n·p² + p³`.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::Features;
use super::moments::Moments;
use super::params::PARAMS;
use crate::data::{Pair, Side, indices};
use crate::kernel::{Matrix, Panels, add_scaled, dot, paced_dots, wide_dot};
use crate::model::PerSpecies;
use crate::progress::Pace;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SharedSpace {
    views: Vec<PerSpecies<Projection>>,
}

/// Takes one view of one species' genes to its canonical variates.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Projection {
    mean: Vec<f32>,
    /// A row for each shared dimension.
    axes: Matrix,
}

impl Projection {
    /// `rows` hold the features of some genes.
    pub async fn variates(&self, mut rows: Matrix, pace: &Pace) -> Matrix {
        (0..rows.rows()).for_each(|row| add_scaled(rows.row_mut(row), -1.0, &self.mean));
        paced_dots(&Panels::new(&self.axes), &rows, self.axes.values().len(), pace).await
    }
}

/// Joins the variates of each view into rows of length 1, so that the dot product of two rows is the weighted mean of
/// the views' cosines (equation D6). Only directions are compared, since a gene's distance from the centre says more
/// about its noise than about its role.
pub fn joined(views: &[Matrix]) -> Matrix {
    let params = PARAMS.canonical;
    let shares = [params.linear_share, params.kernel_share, params.trait_kernel_share];
    let mut embedded = Matrix::zeros(views[0].rows(), views.iter().map(Matrix::columns).sum());
    let (mut offset, all_shares) = (0, shares[..views.len()].iter().sum::<f32>());
    for (view, share) in views.iter().zip(shares) {
        for (row, variates) in view.iter_rows().enumerate() {
            let factor = (share / all_shares / dot(variates, variates).max(1e-30)).sqrt();
            add_scaled(&mut embedded.row_mut(row)[offset..], factor, variates);
        }
        offset += view.columns();
    }
    embedded
}

impl SharedSpace {
    /// Fits the first `views` views to `pairs`.
    pub async fn fit(features: &PerSpecies<Features>, pairs: &[Pair], views: usize, pace: &Pace) -> Self {
        let pairs = &pairs[..pairs.len().min(PARAMS.canonical.most_pairs)];
        Self::from_moments(Moments::of_views(features, pairs, views, pace).await, pace).await
    }

    pub async fn from_moments(of_each_view: Vec<Moments>, pace: &Pace) -> Self {
        let mut views = Vec::new();
        for moments in of_each_view {
            views.push(CanonicalAxes::new(moments).projections);
            pace.checkpoint().await;
        }
        Self { views }
    }

    /// A row of length 1 for each of `genes`.
    pub async fn embed(&self, side: Side, features: &PerSpecies<Features>, genes: &[usize], pace: &Pace) -> Matrix {
        let mut views = Vec::new();
        for (projections, view) in self.views.iter().zip(&features.of(side).views) {
            views.push(projections.of(side).variates(view.select_rows(genes.iter().copied()), pace).await);
        }
        joined(&views)
    }

    /// The cosine of each pair.
    pub async fn cosines(&self, features: &PerSpecies<Features>, pairs: &[Pair], pace: &Pace) -> Vec<f32> {
        let distinct = |mut genes: Vec<usize>| {
            genes.sort_unstable();
            genes.dedup();
            genes
        };
        let (genes_a, genes_b) = indices(pairs.iter().copied());
        let (genes_a, genes_b) = (distinct(genes_a), distinct(genes_b));
        let embedded_a = self.embed(Side::A, features, &genes_a, pace).await;
        let embedded_b = self.embed(Side::B, features, &genes_b, pace).await;
        fn row<'a>(embedded: &'a Matrix, genes: &[usize], gene: usize) -> &'a [f32] {
            embedded.row(genes.partition_point(|&other| other < gene))
        }
        pairs
            .iter()
            .map(|(a, b)| wide_dot(row(&embedded_a, &genes_a, a.index()), row(&embedded_b, &genes_b, b.index())))
            .collect()
    }
}

/// The map of one view.
pub struct CanonicalAxes {
    pub projections: PerSpecies<Projection>,
    pub dimensions: Vec<Dimension>,
    /// The number that it was fitted to.
    pub pairs: usize,
    /// The Cholesky factor of each species' covariance with its ridge. `None` if a side does not vary.
    factors: Option<PerSpecies<DMatrix<f64>>>,
}

pub struct Dimension {
    pub singular_value: f32,
    /// What the variates of both species are multiplied by.
    pub stretch: f32,
}

impl CanonicalAxes {
    pub fn new(moments: Moments) -> Self {
        let mean = moments.mean.as_ref().map(|mean| mean.iter().map(|&x| x as f32).collect::<Vec<f32>>());
        let pairs = moments.pairs.max(1);
        Self::fitted(moments, mean.clone()).unwrap_or_else(|| Self {
            projections: mean.map(|mean| Projection { axes: Matrix::zeros(0, mean.len()), mean }),
            dimensions: Vec::new(),
            pairs,
            factors: None,
        })
    }

    /// Equation D5: whitens both sides and takes the singular vectors of their cross-covariance.
    ///
    /// With `n` pairs and `p` features in both species together, the ridge is the mean variance times `p/n`, and a
    /// singular value σ is shrunk to the correlation `r = σ·n/(n + p)`. Its dimension is stretched by `√(r/(1 − r²))`
    /// on both sides, which gives the product of two variates its weight in the Gaussian log-likelihood ratio.
    fn fitted(Moments { pairs, within, between, .. }: Moments, mean: PerSpecies<Vec<f32>>) -> Option<Self> {
        let (features, count) = ((within.a.nrows() + within.b.nrows()) as f64, pairs.max(1) as f64);
        let cholesky_factor = |mut covariance: DMatrix<f64>| {
            let size = covariance.nrows();
            let ridge = covariance.trace() / size as f64 * features / count;
            (0..size).for_each(|k| covariance[(k, k)] += ridge);
            (ridge > 1e-15).then_some(covariance)?.cholesky().map(|factor| factor.unpack())
        };
        let (lower_a, lower_b) = (cholesky_factor(within.a)?, cholesky_factor(within.b)?);
        let cross = lower_b.solve_lower_triangular(&lower_a.solve_lower_triangular(&between)?.transpose())?;
        let eigen = cross.tr_mul(&cross).try_symmetric_eigen(1e-12, 100_000)?;
        let mut order: Vec<usize> = (0..eigen.eigenvalues.len()).filter(|&k| eigen.eigenvalues[k] > 1e-8).collect();
        order.sort_by(|&x, &y| eigen.eigenvalues[y].total_cmp(&eigen.eigenvalues[x]));
        order.truncate(PARAMS.canonical.dimensions);
        let mut vectors_a = eigen.eigenvectors.select_columns(&order);
        let (mut vectors_b, mut dimensions) = (&cross * &vectors_a, Vec::new());
        for (column, &k) in order.iter().enumerate() {
            let singular_value = eigen.eigenvalues[k].sqrt();
            let r = (singular_value * count / (count + features)).min(PARAMS.canonical.most_correlation);
            let stretch = (r / (1.0 - r * r)).sqrt();
            vectors_a.column_mut(column).scale_mut(stretch);
            vectors_b.column_mut(column).scale_mut(stretch / singular_value);
            dimensions.push(Dimension { singular_value: singular_value as f32, stretch: stretch as f32 });
        }
        let projections = PerSpecies {
            a: Projection { mean: mean.a, axes: single(&lower_a.tr_solve_lower_triangular(&vectors_a)?.transpose()) },
            b: Projection { mean: mean.b, axes: single(&lower_b.tr_solve_lower_triangular(&vectors_b)?.transpose()) },
        };
        Some(Self { projections, dimensions, pairs, factors: Some(PerSpecies { a: lower_a, b: lower_b }) })
    }

    /// How far each training gene, whose features are `rows`, decides its own place: the diagonal of the hat matrix.
    pub async fn leverages(&self, side: Side, rows: Matrix, pace: &Pace) -> Vec<f32> {
        let identity = DMatrix::identity(rows.columns(), rows.columns());
        let inverse = self.factors.as_ref().and_then(|factors| factors.of(side).solve_lower_triangular(&identity));
        let Some(inverse) = inverse else { return vec![0.0; rows.rows()] };
        let whitening = Projection { mean: self.projections.of(side).mean.clone(), axes: single(&inverse) };
        // The 1 is the gene's share in the mean.
        whitening.variates(rows, pace).await.iter_rows().map(|row| (1.0 + dot(row, row)) / self.pairs as f32).collect()
    }
}

fn single(matrix: &DMatrix<f64>) -> Matrix {
    Matrix::from_fn(matrix.nrows(), matrix.ncols(), |i, j| matrix[(i, j)] as f32)
}
