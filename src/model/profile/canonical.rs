//! The space that two species' profiles share, by canonical correlation analysis (Hotelling 1936) with a ridge.
//!
//! It finds the directions in A's features and in B's along which the training pairs agree best, so the two species
//! need share no samples. For `n` pairs and `p` features, a fit costs `n·p² + p³`.

use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};

use super::Features;
use super::moments::Moments;
use super::params::PARAMS;
use crate::data::{Pair, Side, indices};
use crate::kernel::{Arrange, Matrix, Panels, add_scaled, dot, paced_dots, wide_dot};
use crate::model::PerSpecies;
use crate::progress::Pace;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SharedSpace(PerSpecies<Projection>);

/// Takes one species' features to its canonical variates.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Projection {
    mean: Vec<f32>,
    /// A row for each shared dimension.
    axes: Matrix,
}

impl Projection {
    /// `axes` has a column for each dimension.
    pub fn new(mean: &DVector<f64>, axes: &DMatrix<f64>) -> Self {
        let axes = Matrix::from_fn(axes.ncols(), axes.nrows(), |dimension, feature| axes[(feature, dimension)] as f32);
        Self { mean: mean.iter().map(|&mean| mean as f32).collect(), axes }
    }

    /// `rows` hold the features of some genes.
    pub async fn variates(&self, mut rows: Matrix, pace: &Pace) -> Matrix {
        (0..rows.rows()).for_each(|row| add_scaled(rows.row_mut(row), -1.0, &self.mean));
        paced_dots(&Panels::new(&self.axes), &rows, self.axes.values().len(), pace).await
    }
}

/// Scales each row to length 1, so that the dot product of two is their cosine (equation D6). Only directions are
/// compared, since a gene's distance from the centre says more about its noise than about its role.
pub fn directions(mut variates: Matrix) -> Matrix {
    for row in 0..variates.rows() {
        let row = variates.row_mut(row);
        let factor = 1.0 / wide_dot(row, row).max(1e-30).sqrt();
        row.iter_mut().for_each(|value| *value *= factor);
    }
    variates
}

impl SharedSpace {
    pub async fn fit(features: &Features, pairs: &[Pair], pace: &Pace) -> Self {
        Self::new(Moments::of_pairs(features, &pairs[..pairs.len().min(PARAMS.canonical.most_pairs)], pace).await)
    }

    pub fn new(moments: Moments) -> Self {
        Self(CanonicalAxes::new(moments).projections)
    }

    /// A row of length 1 for each of `genes`.
    pub async fn embed(&self, side: Side, features: &Features, genes: &[usize], pace: &Pace) -> Matrix {
        directions(self.0.of(side).variates(features.of(side).select_rows(genes.iter().copied()), pace).await)
    }

    /// The cosine of each pair.
    pub async fn cosines(&self, features: &Features, pairs: &[Pair], pace: &Pace) -> Vec<f32> {
        let distinct = |mut genes: Vec<usize>| {
            genes.arrange();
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

/// The map, with all that leaving a pair out needs.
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
        let (mean, pairs) = (moments.mean.clone(), moments.pairs.max(1));
        Self::fitted(moments).unwrap_or_else(|| Self {
            projections: mean.map(|mean| Projection::new(&mean, &DMatrix::zeros(mean.len(), 0))),
            dimensions: Vec::new(),
            pairs,
            factors: None,
        })
    }

    /// Equation D5: whitens both sides and takes the singular vectors of their cross-covariance.
    ///
    /// With `n` pairs and `p` features in both species together, the ridge grows with `p/n`, and a
    /// singular value σ is shrunk to the correlation `r = σ·n/(n + p)`. Its dimension is stretched by `√(r/(1 − r²))`
    /// on both sides, which gives the product of two variates its weight in the Gaussian log-likelihood ratio.
    fn fitted(Moments { pairs, mean, within, between }: Moments) -> Option<Self> {
        let (features, count) = ((within.a.nrows() + within.b.nrows()) as f64, pairs.max(1) as f64);
        let cholesky_factor = |mut covariance: DMatrix<f64>| {
            let size = covariance.nrows();
            let ridge = PARAMS.canonical.ridge * covariance.trace() / size as f64 * features / count;
            (0..size).for_each(|k| covariance[(k, k)] += ridge);
            (ridge > 1e-15).then_some(covariance)?.cholesky().map(|factor| factor.unpack())
        };
        let (lower_a, lower_b) = (cholesky_factor(within.a)?, cholesky_factor(within.b)?);
        let cross = lower_b.solve_lower_triangular(&lower_a.solve_lower_triangular(&between)?.transpose())?;
        let eigen = cross.tr_mul(&cross).try_symmetric_eigen(1e-12, 100_000)?;
        let is_strong = |&k: &usize| eigen.eigenvalues[k].sqrt() > PARAMS.canonical.least_correlation;
        let mut order: Vec<usize> = (0..eigen.eigenvalues.len()).filter(is_strong).collect();
        order.arrange_by(|&x, &y| eigen.eigenvalues[y].total_cmp(&eigen.eigenvalues[x]));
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
            a: Projection::new(&mean.a, &lower_a.tr_solve_lower_triangular(&vectors_a)?),
            b: Projection::new(&mean.b, &lower_b.tr_solve_lower_triangular(&vectors_b)?),
        };
        Some(Self { projections, dimensions, pairs, factors: Some(PerSpecies { a: lower_a, b: lower_b }) })
    }

    /// How far each training gene, whose features are `rows`, decides its own place: the diagonal of the hat matrix.
    pub async fn leverages(&self, side: Side, rows: Matrix, pace: &Pace) -> Vec<f32> {
        let identity = DMatrix::identity(rows.columns(), rows.columns());
        let inverse = self.factors.as_ref().and_then(|factors| factors.of(side).solve_lower_triangular(&identity));
        let Some(inverse) = inverse else { return vec![0.0; rows.rows()] };
        let axes = Matrix::from_fn(rows.columns(), rows.columns(), |i, j| inverse[(i, j)] as f32);
        let whitening = Projection { mean: self.projections.of(side).mean.clone(), axes };
        // The 1 is the gene's share in the mean.
        whitening.variates(rows, pace).await.iter_rows().map(|row| (1.0 + dot(row, row)) / self.pairs as f32).collect()
    }
}
