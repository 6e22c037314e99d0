//! Statistics of one gene's expression profile. Missing values (NaN) take no part.

use crate::kernel::sort_integers;
use crate::settings::Correlation;

/// Tukey's lambda approximation of the normal quantile function.
pub fn normal_quantile(p: f64) -> f64 {
    4.91 * (libm::pow(p, 0.14) - libm::pow(1.0 - p, 0.14))
}

/// Mean and variance.
pub fn moments(profile: &[f32]) -> (f64, f64) {
    let present = || profile.iter().filter(|value| !value.is_nan()).map(|&value| f64::from(value));
    let count = present().count().max(1) as f64;
    let mean = present().sum::<f64>() / count;
    (mean, present().map(|value| (value - mean) * (value - mean)).sum::<f64>() / count)
}

/// Each value's bits above its place. Plain integers sort faster than places do by their values.
pub fn keys_of(values: &[f32]) -> Vec<u64> {
    let key = |(place, value): (usize, &f32)| {
        let bits = (value + 0.0).to_bits();
        u64::from(if bits >> 31 == 1 { !bits } else { bits | 1 << 31 }) << 32 | place as u64
    };
    let mut keys = Vec::with_capacity(values.len());
    keys.extend(values.iter().enumerate().filter(|(_, value)| !value.is_nan()).map(key));
    keys
}

fn sorted_keys(values: &[f32]) -> Vec<u64> {
    let mut order = keys_of(values);
    sort_integers(&mut order);
    order
}

/// The places of the values, from the lowest up.
pub fn rising_order(values: &[f32]) -> Vec<usize> {
    sorted_keys(values).into_iter().map(|key| key as u32 as usize).collect()
}

/// Ranks from 1, with the average rank for ties.
pub fn ranks(values: &[f32]) -> Vec<f32> {
    let order = sorted_keys(values);
    let mut ranks = vec![f32::NAN; values.len()];
    let mut below = 0;
    for tied in order.chunk_by(|x, y| x >> 32 == y >> 32) {
        for &key in tied {
            ranks[key as u32 as usize] = below as f32 + (tied.len() + 1) as f32 / 2.0;
        }
        below += tied.len();
    }
    ranks
}

/// Centres the profile and scales it to length 1, so that the dot product of two is their correlation. A missing
/// value becomes 0, the gene's mean, and so adds nothing to any correlation.
pub fn standardise(profile: &mut [f32], correlation: Correlation) {
    if correlation == Correlation::Spearman {
        profile.copy_from_slice(&ranks(profile));
    }
    let (mean, variance) = moments(profile);
    let length = (variance * profile.iter().filter(|value| !value.is_nan()).count() as f64).sqrt();
    for value in profile {
        *value = if value.is_nan() || length == 0.0 { 0.0 } else { ((f64::from(*value) - mean) / length) as f32 };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::dot;

    fn correlation(mut x: Vec<f32>, mut y: Vec<f32>, kind: Correlation) -> f32 {
        standardise(&mut x, kind);
        standardise(&mut y, kind);
        dot(&x, &y)
    }

    #[test]
    fn ties_share_their_average_rank() {
        assert_eq!(ranks(&[5.0, 1.0, 5.0, 0.0, -0.0, 9.0]), [4.5, 3.0, 4.5, 1.5, 1.5, 6.0]);
        assert_eq!(ranks(&[-1.0, f32::INFINITY, -2.5, 1e-40, f32::NEG_INFINITY]), [3.0, 5.0, 2.0, 4.0, 1.0]);
    }

    #[test]
    fn correlations_match_values_worked_by_hand() {
        let (x, y) = (vec![1.0, 2.0, 3.0, 4.0], vec![1.0, 3.0, 2.0, 10.0]);
        assert!((correlation(x.clone(), y.clone(), Correlation::Spearman) - 0.8).abs() < 1e-6);
        assert!((correlation(x, y, Correlation::Pearson) - 13.0 / 250f32.sqrt()).abs() < 1e-6);
    }

    #[test]
    fn a_missing_value_is_not_a_zero() {
        let (x, y) = (vec![11.0, f32::NAN, 12.0, 13.0], vec![1.0, f32::NAN, 2.0, 3.0]);
        assert!((correlation(x, y, Correlation::Pearson) - 1.0).abs() < 1e-6);
    }
}
