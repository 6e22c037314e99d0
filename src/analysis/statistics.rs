//! Textbook statistics.

use serde::{Deserialize, Serialize};

use crate::data::profile::ranks;
use crate::kernel::Arrange;
use crate::record::Comparison;

/// The median absolute deviation of a standard normal distribution.
pub const NORMAL_MAD: f64 = 0.674_489_75;

/// The chance that a standard normal value is under `z`.
pub fn normal_lower_tail(z: f64) -> f64 {
    libm::erfc(-z / std::f64::consts::SQRT_2) / 2.0
}

/// The chance that Student's t with so many degrees of freedom is over `t`.
pub fn student_upper_tail(t: f64, degrees: f64) -> f64 {
    let tail = incomplete_beta(degrees / (degrees + t * t), degrees / 2.0, 0.5) / 2.0;
    if t > 0.0 { tail } else { 1.0 - tail }
}

/// The degrees of freedom of a sum of variances, each of which is given with its own (Satterthwaite 1946).
pub fn degrees_of_sum(parts: [(f64, f64); 2]) -> f64 {
    let sum = parts[0].0 + parts[1].0;
    sum * sum / parts.iter().map(|(variance, degrees)| variance * variance / degrees).sum::<f64>()
}

/// The regularised function, by its continued fraction (DLMF 8.17.22).
fn incomplete_beta(x: f64, a: f64, b: f64) -> f64 {
    if x > (a + 1.0) / (a + b + 2.0) {
        return 1.0 - incomplete_beta(1.0 - x, b, a);
    }
    // Lentz's method: the ratios of successive numerators, and of denominators.
    let (mut fraction, mut numerators, mut denominators) = (1.0, 1.0, 0.0);
    for term in 1..400 {
        let m = f64::from(term / 2);
        let d = match term % 2 {
            0 => m * (b - m) * x / ((a + 2.0 * m - 1.0) * (a + 2.0 * m)),
            _ => -(a + m) * (a + b + m) * x / ((a + 2.0 * m) * (a + 2.0 * m + 1.0)),
        };
        (numerators, denominators) = (1.0 + d / numerators, 1.0 / (1.0 + d * denominators));
        fraction *= numerators * denominators;
        if (numerators * denominators - 1.0).abs() < 1e-10 {
            break;
        }
    }
    let log_beta = libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b);
    libm::exp(a * libm::log(x) + b * libm::log1p(-x) - log_beta) / (a * fraction)
}

/// Pearson's. `None` if the points do not vary.
pub fn correlation(points: &[[f64; 2]]) -> Option<f64> {
    let means = [0, 1].map(|side| points.iter().map(|point| point[side]).sum::<f64>() / points.len() as f64);
    let product =
        |x: usize, y: usize| points.iter().map(|point| (point[x] - means[x]) * (point[y] - means[y])).sum::<f64>();
    Some(product(0, 1) / (product(0, 0) * product(1, 1)).sqrt()).filter(|correlation| correlation.is_finite())
}

/// The chance of `hits` or more when `draws` are taken from `total` things, of which `marked` count as hits.
pub fn hypergeometric_tail(hits: usize, draws: usize, marked: usize, total: usize) -> f64 {
    let log_choose = |n: usize, k: usize| {
        libm::lgamma(n as f64 + 1.0) - libm::lgamma(k as f64 + 1.0) - libm::lgamma((n - k) as f64 + 1.0)
    };
    let chance = |hits| {
        libm::exp(log_choose(marked, hits) + log_choose(total - marked, draws - hits) - log_choose(total, draws))
    };
    (hits.max((draws + marked).saturating_sub(total))..=draws.min(marked)).map(chance).sum::<f64>().min(1.0)
}

/// Interpolates between the values that are present; NaN if there are none.
pub fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.collect();
    values.retain(|value| !value.is_nan());
    let Some(last) = values.len().checked_sub(1) else { return f32::NAN };
    let place = share * last as f32;
    let (_, &mut below, rest) = values.select_nth_unstable_by((place as usize).min(last), f32::total_cmp);
    let above = rest.iter().copied().reduce(f32::min).unwrap_or(below);
    below + (above - below) * place.fract()
}

/// Benjamini and Hochberg's adjustment, for `tests` tests of which those not given have a p-value of 1.
pub fn false_discovery_rates(p_values: &[f64], tests: usize) -> Vec<f64> {
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.arrange_by(|&x, &y| p_values[x].total_cmp(&p_values[y]));
    let (mut rates, mut least) = (vec![1.0; p_values.len()], 1.0_f64);
    for (rank, &test) in order.iter().enumerate().rev() {
        least = least.min(p_values[test] * tests as f64 / (rank + 1) as f64);
        rates[test] = least;
    }
    rates
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Association {
    pub points: usize,
    pub spearman: f64,
    /// A 95% interval, by Fisher's transformation with Fieller's variance.
    pub interval: [f64; 2],
}

/// `None` if the points are too few, or do not vary.
pub fn association(points: &[(f64, f64)]) -> Option<Association> {
    let (x, y): (Vec<f32>, Vec<f32>) = points.iter().map(|&(x, y)| (x as f32, y as f32)).unzip();
    let (x, y, middle) = (ranks(&x), ranks(&y), (points.len() + 1) as f64 / 2.0);
    let product = |x: &[f32], y: &[f32]| -> f64 {
        x.iter().zip(y).map(|(&x, &y)| (f64::from(x) - middle) * (f64::from(y) - middle)).sum()
    };
    let spearman = (product(&x, &y) / (product(&x, &x) * product(&y, &y)).sqrt()).clamp(-1.0, 1.0);
    (points.len() > 4 && spearman.is_finite()).then(|| {
        let reach = 1.96 * (1.06 / (points.len() - 3) as f64).sqrt();
        let interval = [-reach, reach].map(|shift| libm::tanh(libm::atanh(spearman) + shift));
        Association { points: points.len(), spearman, interval }
    })
}

/// Of the sequence scores with the excess link scores.
pub fn sequence_association(comparison: &Comparison) -> Option<Association> {
    let points = comparison.with_sequence_scores().map(|(_, pair, score)| (pair.excess_link_score, score));
    association(&points.collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tail_matches_enumeration() {
        // Of 10 things the first 7 are marked, and 5 are drawn.
        let draws: Vec<u32> = (0..1 << 10).filter(|set: &u32| set.count_ones() == 5).collect();
        for hits in 0..=6 {
            let count = draws.iter().filter(|&set| (set & 0x7f).count_ones() as usize >= hits).count();
            assert!((hypergeometric_tail(hits, 5, 7, 10) - count as f64 / draws.len() as f64).abs() < 1e-12);
        }
    }

    #[test]
    fn students_t_has_its_tabled_tails() {
        let table = [
            (1.0, 1.0, 0.25),
            (2.228_139, 10.0, 0.025),
            (3.645_959, 30.0, 0.0005),
            (-1.657_651, 120.0, 0.95),
            (0.0, 7.0, 0.5),
        ];
        for (t, degrees, tail) in table {
            assert!((student_upper_tail(t, degrees) / tail - 1.0).abs() < 1e-5, "{t} with {degrees}");
        }
    }

    #[test]
    fn rates_match_values_worked_by_hand() {
        assert_eq!(false_discovery_rates(&[0.5, 0.125, 0.031_25, 0.093_75], 6), [0.75, 0.25, 0.1875, 0.25]);
    }

    #[test]
    fn the_correlation_is_of_ranks() {
        // Two neighbouring ranks are swapped: 1 − 6·2 / (5·24).
        let found = association(&[(1.0, 1.0), (2.0, 30.0), (3.0, 20.0), (4.0, 40.0), (50.0, 41.0)]).unwrap();
        assert!((found.spearman - 0.9).abs() < 1e-12 && found.interval[0] < 0.9 && found.interval[1] > 0.9);
        assert_eq!(association(&[(1.0, 2.0); 9]), None);
    }
}
