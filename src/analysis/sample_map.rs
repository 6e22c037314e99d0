//! Which samples of two species correspond.
//!
//! Two samples are alike if the same orthologs stand out in them. Each gene counts by how far it rises above its own
//! usual level in its own species, so what differs between platforms and genes drops out. The samples' names play no
//! part. The cost is that of one product: genes × samples of A × samples of B.

mod chain;
mod markers;
mod support;
mod whitening;

pub use markers::{GeneSpreads, Marker, Markers, orthologs_correspond};

use super::statistics::quantile;
use crate::analysis::PARAMS;
use crate::data::SamplePair;
use crate::kernel::{Arrange, Matrix, Panels, paced_dots};
use crate::progress::Pace;
use crate::record::{Match, SampleMap};

/// The map as the data have it, without corrections. If the samples `are_ordered` in time, no matches cross.
pub async fn sample_map(markers: &Markers, are_ordered: bool, pace: &Pace) -> SampleMap {
    let a = whitening::whitened(markers.by_sample(0), &pace.part(0.0, 0.2)).await;
    let b = whitening::whitened(markers.by_sample(1), &pace.part(0.2, 0.4)).await;
    let correlation = paced_product(&a, &b, &pace.part(0.4, 0.7)).await;
    let support = support::support(&a, &b, &correlation, &pace.part(0.7, 1.0)).await;
    let chance = spread_by_chance(&a, &b);
    let similarity = without_hubs(&correlation, chance);
    let usual = quantile(best_of_each(&similarity).concat().into_iter(), 0.5);
    let is_beyond_chance = |pair: SamplePair| correlation[(pair.a, pair.b)] > PARAMS.sample_map.above_chance * chance;
    let is_sure = |&SamplePair { a, b }: &SamplePair| {
        support[(a, b)] >= PARAMS.sample_map.least_support && similarity[(a, b)] > PARAMS.sample_map.weak_share * usual
    };
    let all = (0..a.rows()).flat_map(|a| (0..b.rows()).map(move |b| SamplePair { a, b }));
    let matches = match are_ordered {
        true => chain::best_chain(&similarity, is_beyond_chance),
        false => all.filter(is_sure).filter(|&pair| is_beyond_chance(pair)).collect(),
    };
    let mut found = Vec::new();
    for samples in matches {
        let supporting = markers.shared_by(samples, PARAMS.sample_map.supporting_genes);
        found.push(Match { samples, supporting_genes: supporting.iter().map(|marker| marker.pair).collect() });
        pace.checkpoint().await;
    }
    SampleMap { similarity, support, found, namesakes: None, corrections: Vec::new(), compared: Vec::new() }
}

/// `left · rightᵀ`.
async fn paced_product(left: &Matrix, right: &Matrix, pace: &Pace) -> Matrix {
    paced_dots(&Panels::new(right), left, right.values().len(), pace).await
}

/// The highest value of each row, and of each column.
fn best_of_each(values: &Matrix) -> [Vec<f32>; 2] {
    let (mut of_rows, mut of_columns) = (Vec::new(), vec![f32::MIN; values.columns()]);
    for row in values.iter_rows() {
        of_rows.push(row.iter().copied().fold(f32::MIN, f32::max));
        of_columns.iter_mut().zip(row).for_each(|(best, &value)| *best = best.max(value));
    }
    [of_rows, of_columns]
}

/// The standard deviation of a correlation, if orthologs varied as much as they do but in unrelated samples.
fn spread_by_chance(a: &Matrix, b: &Matrix) -> f32 {
    let [in_a, in_b] = [a, b].map(|samples| {
        let mut squares = vec![0.0; samples.columns()];
        for row in samples.iter_rows() {
            squares.iter_mut().zip(row).for_each(|(sum, value)| *sum += value * value / samples.rows() as f32);
        }
        squares
    });
    crate::kernel::dot(&in_a, &in_b).sqrt()
}

/// Some samples are like many others, and would be the best hit of them all. Each correlation is scaled by the fourth
/// root of its samples' hubness, which leaves zero where it is. Hubness below `least` says nothing.
fn without_hubs(correlation: &Matrix, least: f32) -> Matrix {
    let [of_a, of_b] = [correlation, &correlation.transposed()].map(|by_sample| {
        let nearest = (by_sample.columns() / PARAMS.sample_map.samples_per_neighbour).max(2).min(by_sample.columns());
        let hubness = |row: &[f32]| {
            let mut row = row.to_vec();
            row.arrange_by(|x, y| y.total_cmp(x));
            (row[..nearest].iter().sum::<f32>() / nearest as f32).max(least).max(f32::EPSILON)
        };
        let hubness: Vec<f32> = by_sample.iter_rows().map(hubness).collect();
        let usual = hubness.iter().sum::<f32>() / hubness.len() as f32;
        hubness.iter().map(|own| (usual / own).sqrt().sqrt()).collect::<Vec<_>>()
    });
    Matrix::from_fn(of_a.len(), of_b.len(), |a, b| (correlation[(a, b)] * (of_a[a] * of_b[b])).clamp(-1.0, 1.0))
}
