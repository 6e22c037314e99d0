//! The likelihood ratios that the posterior is computed from.
//!
//! A gene keeps only its listed partners, its [`Neighbours`] and the sum of the rest, so memory grows with the number
//! of genes and not with its square.

use super::ProfileScore;
use super::neighbours::Neighbours;
use super::params::PARAMS;
use super::remainder::{block_totals, remainder};
use crate::assign::{GROUPS, Remainder};
use crate::data::{ListedPair, NodeA, Pair};
use crate::kernel::log;
use crate::kernel::{Sparse, exp};
use crate::model::node_classes::UNLISTED_GROUP;
use crate::model::{NodeClasses, PerSpecies};
use crate::progress::Pace;

/// Rows are genes of A and columns are genes of B. The groups are the unlisted and the listed genes.
pub struct Candidates {
    pub ratios: Sparse,
    pub remainder: Remainder,
}

impl Candidates {
    /// A pair is a candidate if either gene is among the other's neighbours.
    pub async fn new(score: &ProfileScore, neighbours: Neighbours, classes: &NodeClasses<'_>, pace: &Pace) -> Self {
        let (Neighbours(PerSpecies { a: mut rows, b: columns }), similarity) = (neighbours, classes.similarity);
        let mut ratios = Sparse::new(columns.len());
        for (b, nearest) in columns.into_iter().enumerate() {
            nearest.into_iter().for_each(|(cosine, a)| rows[a as usize].push((cosine, b as u32)));
        }
        let listed: Vec<Pair> = similarity.pairs().iter().map(ListedPair::pair).collect();
        let mut listed_cosines = score.held_out.cosines(&listed, &pace.still()).await.into_iter();
        let mut last_row_with = vec![usize::MAX; ratios.columns()];
        for (a, nearest) in rows.into_iter().enumerate() {
            let partners = similarity.of(NodeA::new(a)).iter().zip(&mut listed_cosines);
            let partners = partners.map(|(pair, cosine)| (pair.b.index(), cosine, 0.0));
            let others = nearest.into_iter().map(|(cosine, b)| (b as usize, cosine, PARAMS.candidates.least_ratio));
            let distinct = partners.chain(others).filter(|&(b, ..)| std::mem::replace(&mut last_row_with[b], a) != a);
            ratios.push_row(distinct.map(|(b, cosine, floor)| {
                (b as u32, exp(score.ratio.log_ratio(cosine, score.hubness.a[a], score.hubness.b[b])) + floor)
            }));
            if a % 2048 == 0 {
                pace.checkpoint().await;
            }
        }
        Self { remainder: remainder(score, &ratios, classes.groups(), pace).await, ratios }
    }

    /// The mean ratio of two unlisted genes, without each gene's best. It is under 1 if they are like the listed genes.
    pub fn unlisted_background(&self) -> f64 {
        let Remainder { rows, row_groups, column_groups, .. } = &self.remainder;
        let [in_a, in_b] = [row_groups, column_groups]
            .map(|groups| groups.iter().filter(|&&group| group == UNLISTED_GROUP).count().max(1) as f64);
        block_totals(rows, row_groups, 0.0)[UNLISTED_GROUP][UNLISTED_GROUP] / (in_a * in_b)
    }

    /// Equation D9: half a step of Sinkhorn's scaling on each side. Gives the factor that it applied to each gene.
    ///
    /// A listed gene should have its partner somewhere in the other table, so its ratios should average 1. If they
    /// average `m`, its factor is `1/√(κ + (1 − κ)·m)`. An unlisted gene may have no partner, and keeps its ratios:
    /// scaling them up would make the best of a poor lot look like a match.
    pub fn normalise(&mut self) -> PerSpecies<Vec<f32>> {
        let Self { ratios, remainder } = self;
        let totals = block_totals(&remainder.rows, &remainder.row_groups, 0.0);
        let of_column = |(shares, &group): (&[f64; GROUPS], &usize)| {
            (0..GROUPS).map(|other| shares[other] * totals[other][group]).sum()
        };
        let mut sums_a: Vec<f64> = remainder.rows.iter().map(|sums| sums.iter().sum()).collect();
        let mut sums_b: Vec<f64> = remainder.columns.iter().zip(&remainder.column_groups).map(of_column).collect();
        for (a, b, ratio) in ratios.iter() {
            sums_a[a] += f64::from(ratio);
            sums_b[b] += f64::from(ratio);
        }
        let scale = |remainders: &mut [[f64; GROUPS]], groups: &[usize], sums: &[f64], partners: usize| {
            let shrinkage = PARAMS.candidates.normalising_shrinkage;
            let mut factors = Vec::new();
            for ((remainder, &group), sum) in remainders.iter_mut().zip(groups).zip(sums) {
                let mean = shrinkage + (1.0 - shrinkage) * sum / partners as f64;
                let factor = if group == UNLISTED_GROUP { 1.0 } else { 1.0 / mean.sqrt() };
                remainder.iter_mut().for_each(|share| *share *= factor);
                factors.push(factor as f32);
            }
            factors
        };
        let factors = PerSpecies {
            a: scale(&mut remainder.rows, &remainder.row_groups, &sums_a, ratios.columns()),
            b: scale(&mut remainder.columns, &remainder.column_groups, &sums_b, ratios.rows()),
        };
        *ratios = ratios.map(|a, b, ratio| ratio * factors.a[a] * factors.b[b]);
        factors
    }
}

/// Equation D10 for genes that compete for one another: `R^γ`.
///
/// The ratio is fitted pair by pair, where each gene's own bias blurs it. In an assignment that bias cancels.
pub fn sharpened(ratio: f32, exponent: f32) -> f32 {
    exp(exponent * log(ratio))
}

/// Equation D10 for a listed pair in a local alignment: `R²/(R + R₀)`.
///
/// The ratio describes orthologs, a few of which have diverged
/// until they look like random pairs. A local alignment asks whether a pair has kept its role, and so releases those.
pub fn of_kept_role(ratio: f32) -> f32 {
    let least = PARAMS.candidates.least_ratio;
    (ratio * (ratio / (ratio + PARAMS.candidates.diverged_ratio))).max(least * least)
}
