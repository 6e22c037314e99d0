//! A table's samples on their first two principal axes, where an outlier shows.

use serde::{Deserialize, Serialize};

use crate::data::Expression;
use crate::kernel::{Arrange, Matrix, dot, subspace_iteration, wide_dot};
use crate::progress::complete;
use crate::random::Random;

/// The axes rest on the genes that vary most.
const GENES: usize = 500;
/// Enough to settle to under a pixel, unless two axes are nearly as long.
const ROUNDS: usize = 100;
const NEIGHBOURS: usize = 2000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SamplePlot {
    /// Each sample's name and place.
    pub points: Vec<(String, [f32; 2])>,
    /// Each axis's share of the variance.
    pub shares: [f32; 2],
    pub genes: usize,
    /// The few samples whose nearest neighbour in the plot is farthest away.
    pub most_isolated: Vec<String>,
}

impl SamplePlot {
    pub(super) fn new(table: &Expression) -> Self {
        let profiles = most_variable(&table.values);
        let total = dot(profiles.values(), profiles.values()).max(f32::MIN_POSITIVE);
        let [first, second] = places(&profiles);
        let place = |(sample, name): (usize, &String)| (name.clone(), [first[sample], second[sample]]);
        let points: Vec<_> = table.samples.iter().enumerate().map(place).collect();
        let shares = [&first, &second].map(|axis| dot(axis, axis) / total);
        Self { most_isolated: most_isolated(&points), points, shares, genes: profiles.rows() }
    }
}

fn most_isolated(points: &[(String, [f32; 2])]) -> Vec<String> {
    // Among very many samples, an even spread of them serves as the neighbours.
    let neighbours = || points.iter().enumerate().step_by(points.len().div_ceil(NEIGHBOURS));
    let isolation = |own: usize| {
        let [x, y] = points[own].1;
        let others = neighbours().filter(|&(other, _)| other != own);
        others.map(|(_, (_, at))| (at[0] - x) * (at[0] - x) + (at[1] - y) * (at[1] - y)).fold(f32::MAX, f32::min)
    };
    let mut ranked: Vec<_> = (0..points.len()).map(|sample| (isolation(sample), sample)).collect();
    ranked.arrange_by(|x, y| y.0.total_cmp(&x.0));
    ranked.into_iter().take(3).map(|(_, sample)| points[sample].0.clone()).collect()
}

/// Centres a profile, and puts missing values at the centre.
fn centre(profile: &mut [f32]) {
    let present = || profile.iter().filter(|value| !value.is_nan());
    let mean = (present().map(|&value| f64::from(value)).sum::<f64>() / present().count() as f64) as f32;
    // No log value comes near the bound, which only keeps the squares finite.
    profile.iter_mut().for_each(|value| *value = if value.is_nan() { 0.0 } else { (*value - mean).clamp(-1e6, 1e6) });
}

fn most_variable(values: &Matrix) -> Matrix {
    let variance = |row: &[f32]| {
        let mut row = row.to_vec();
        centre(&mut row);
        dot(&row, &row)
    };
    let mut ranked: Vec<_> = values.iter_rows().map(variance).zip(0..).collect();
    ranked.arrange_by(|x, y| y.0.total_cmp(&x.0));
    let mut chosen = values.select_rows(ranked.into_iter().take(GENES).map(|(_, row)| row));
    (0..chosen.rows()).for_each(|row| centre(chosen.row_mut(row)));
    chosen
}

/// The samples' places on the two leading axes.
fn places(profiles: &Matrix) -> [Vec<f32>; 2] {
    let mut random = Random::new(0, "sample plot");
    let start = Matrix::from_fn(2, profiles.columns(), |_, _| random.normal() as f32);
    let axes = complete(async |pace| subspace_iteration(profiles, start, ROUNDS, pace).await);
    [0, 1].map(|axis| {
        let Some(axis) = axes.iter_rows().nth(axis) else { return vec![0.0; profiles.columns()] };
        let loadings: Vec<f32> = profiles.iter_rows().map(|profile| wide_dot(profile, axis)).collect();
        let length = dot(&loadings, &loadings).sqrt();
        axis.iter().map(|along| along * length).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Names;

    #[test]
    fn the_axes_agree_with_a_singular_value_decomposition() {
        let value = |gene: usize, sample: usize| {
            libm::sinf((gene * gene + 3 * sample * (gene % 5 + 1)) as f32) * (1 + gene % 5) as f32
        };
        let values = Matrix::from_fn(40, 9, value);
        let centred = most_variable(&values);
        let exact = nalgebra::DMatrix::from_row_slice(40, 9, centred.values()).svd(false, true);
        let names = |count: usize| (0..count).map(|number| number.to_string()).collect();
        let plot = SamplePlot::new(&Expression::new(Names::new(names(40)), names(9), values));
        for axis in 0..2 {
            let size = exact.singular_values[axis];
            assert!((plot.shares[axis] - size * size / exact.singular_values.norm_squared()).abs() < 1e-3);
            for (sample, (_, place)) in plot.points.iter().enumerate() {
                assert!((place[axis].abs() - size * exact.v_t.as_ref().unwrap()[(axis, sample)].abs()).abs() < 0.05);
            }
        }
    }
}
