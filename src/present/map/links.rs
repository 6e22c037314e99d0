//! One species' links among the aligned pairs, and how far those of the two species agree.

use crate::data::{Direction, Side, Wiring};
use crate::kernel::{Arrange, Matrix, Panels, add_scaled, dot, paced_dots, subspace_iteration};
use crate::progress::Pace;
use crate::random::Random;
use crate::record::Comparison;

/// Longer profiles are cut down to their leading axes. Budget.
const MOST_AXES: usize = 40;
/// Unless the pairs times the squared samples are so few. Among few pairs, the other axes hold more of the links. Budget.
const MOST_WORK_UNCUT: f64 = 3e7;
const SUBSPACE_ITERATIONS: usize = 2;

pub enum Links {
    /// A row for each pair, no longer than 1. Their dot products are the links.
    Profiles(Matrix),
    /// For each pair, the other ends in rising order, with their weights. A link counts in both directions.
    Listed { rows: Vec<Vec<(u32, f32)>>, is_dense: bool },
}

impl Links {
    pub async fn among_pairs(comparison: &Comparison, side: Side, pace: &Pace) -> Self {
        let (genes, wiring) = (comparison.aligned_genes(side), &comparison.species(side).wiring);
        let adjacency = match wiring {
            Wiring::Correlations(profiles) => {
                return Self::Profiles(
                    on_leading_axes(profiles.select_rows(genes), comparison.settings.seed, pace).await,
                );
            }
            Wiring::Sparse(adjacency) => adjacency,
        };
        let mut places = vec![None; adjacency.size()];
        genes.iter().zip(0..).for_each(|(&gene, place)| places[gene] = Some(place));
        let directions = &[Direction::Outgoing, Direction::Incoming][..1 + usize::from(adjacency.is_directed())];
        let mut rows = Vec::with_capacity(genes.len());
        for chunk in genes.chunks(500) {
            rows.extend(chunk.iter().map(|&gene| {
                let links = directions.iter().flat_map(|&direction| adjacency.neighbours(gene, direction));
                let mut row: Vec<(u32, f32)> =
                    links.filter_map(|link| Some((places[link.node as usize]?, link.weight))).collect();
                row.arrange_by(|x, y| x.0.cmp(&y.0).then(y.1.total_cmp(&x.1)));
                row.dedup_by_key(|link| link.0);
                row
            }));
            pace.pause(rows.len(), genes.len()).await;
        }
        Self::Listed { rows, is_dense: wiring.is_dense() }
    }

    /// Of two tables: the mean of their links.
    pub fn joined(a: &Self, b: &Self) -> Option<Self> {
        let (Self::Profiles(a), Self::Profiles(b)) = (a, b) else { return None };
        let values = (0..a.rows()).flat_map(|pair| a.row(pair).iter().chain(b.row(pair)));
        let values = values.map(|value| value * std::f32::consts::FRAC_1_SQRT_2).collect();
        Some(Self::Profiles(Matrix::from_values(a.rows(), a.columns() + b.columns(), values)))
    }

    pub fn is_dense(&self) -> bool {
        matches!(self, Self::Profiles(_) | Self::Listed { is_dense: true, .. })
    }

    pub fn strength(&self, from: usize, to: usize) -> f32 {
        match self {
            Self::Profiles(profiles) => dot(profiles.row(from), profiles.row(to)),
            Self::Listed { rows, .. } => {
                rows[from].binary_search_by_key(&(to as u32), |link| link.0).map_or(0.0, |at| rows[from][at].1)
            }
        }
    }

    /// For each pair, of its links to the others.
    fn sums(&self) -> Vec<f64> {
        match self {
            Self::Profiles(profiles) => {
                let (rows, mut total) =
                    ((0..profiles.rows()).map(|pair| profiles.row(pair)), vec![0.0; profiles.columns()]);
                rows.clone().for_each(|row| add_scaled(&mut total, 1.0, row));
                rows.map(|row| f64::from(dot(row, &total) - dot(row, row))).collect()
            }
            Self::Listed { rows, .. } => {
                rows.iter().map(|row| row.iter().map(|link| f64::from(link.1)).sum()).collect()
            }
        }
    }

    /// For each pair, the sum over the others of its link here times its link in `other`.
    async fn products(&self, other: &Self, pace: &Pace) -> Vec<f64> {
        match (self, other) {
            (Self::Listed { rows, .. }, other) | (other, Self::Listed { rows, .. }) => {
                let product =
                    |from, &(to, weight): &(u32, f32)| f64::from(weight) * f64::from(other.strength(from, to as usize));
                rows.iter().enumerate().map(|(from, row)| row.iter().map(|link| product(from, link)).sum()).collect()
            }
            // Σⱼ (aᵢ·aⱼ)(bᵢ·bⱼ) = aᵢᵀ (AᵀB) bᵢ, which takes no pass over all pairs of pairs.
            (Self::Profiles(a), Self::Profiles(b)) => {
                let cross = paced_dots(&Panels::new(&a.transposed()), &b.transposed(), a.values().len(), pace).await;
                let carried = paced_dots(&Panels::new(&cross), a, cross.values().len(), pace).await;
                let with_itself = |pair| self.strength(pair, pair) * other.strength(pair, pair);
                (0..a.rows()).map(|pair| f64::from(dot(carried.row(pair), b.row(pair)) - with_itself(pair))).collect()
            }
        }
    }
}

async fn on_leading_axes(profiles: Matrix, seed: u64, pace: &Pace) -> Matrix {
    let work = profiles.values().len() as f64 * profiles.columns() as f64;
    if profiles.columns().min(profiles.rows()) <= MOST_AXES || work <= MOST_WORK_UNCUT {
        return profiles;
    }
    let mut random = Random::new(seed, "axes of the map");
    let start = Matrix::from_fn(MOST_AXES, profiles.columns(), |_, _| random.normal() as f32);
    let axes = subspace_iteration(&profiles, start, SUBSPACE_ITERATIONS, pace).await;
    paced_dots(&Panels::new(&axes), &profiles, axes.values().len(), pace).await
}

/// For each pair, Pearson's correlation between its links in A and in B.
pub async fn link_correlations(a: &Links, b: &Links, pace: &Pace) -> Vec<Option<f32>> {
    let (sums_a, sums_b) = (a.sums(), b.sums());
    let (squares_a, squares_b, products) =
        (a.products(a, pace).await, b.products(b, pace).await, a.products(b, pace).await);
    let others = sums_a.len() as f64 - 1.0;
    let correlation = |pair: usize| {
        let deviation = |square: f64, sum: f64| {
            Some(square - sum * sum / others).filter(|&rest| rest > 1e-5 * square).map(f64::sqrt)
        };
        let scale = deviation(squares_a[pair], sums_a[pair])? * deviation(squares_b[pair], sums_b[pair])?;
        Some(((products[pair] - sums_a[pair] * sums_b[pair] / others) / scale).clamp(-1.0, 1.0) as f32)
    };
    (0..sums_a.len()).map(correlation).collect()
}
