//! The likelihood ratio of the profile model: how much likelier two profiles are for partners than for a random pair.
//!
//! For genes `i` of A and `j` of B whose profiles have the cosine `c` in the shared space, its logarithm is
//!
//! ```text
//! L(i,j) = w.closeness    · −log(c₀ − c)
//!        + w.cosine       · c
//!        + w.near_hubness · (near(i) + near(j))
//!        + w.far_hubness  · (far(i) + far(j))
//!        + w.interaction  · c · (near(i) + near(j) − h₀)
//!        + w.intercept
//! ```
//!
//! `near` and `far` are a gene's [`Hubness`], `c₀` and `h₀` are constants, and the weights `w` are fitted to each data
//! set by [`super::contrastive`]. `L` takes the place of the paper's local link score (equation 5).

use serde::{Deserialize, Serialize};

use super::hubness::{Hubness, closeness};
use super::params::PARAMS;
use super::terms::Terms;
use crate::kernel::{Curve, apply_curves, dot};

/// The terms of `L` for one pair.
#[inline(always)]
pub fn terms(cosine: f32, a: Hubness, b: Hubness) -> Terms<f32> {
    let near_hubness = a.near + b.near;
    Terms {
        closeness: closeness(cosine),
        cosine,
        near_hubness,
        far_hubness: a.far + b.far,
        interaction: cosine * (near_hubness - PARAMS.likelihood_ratio.usual_hubness),
        intercept: 1.0,
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LikelihoodRatio {
    /// All zero where the listed pairs show no signal.
    pub weights: Terms<f32>,
    /// How much better than chance it predicts listed pairs that their map was not fitted to, in log-likelihood.
    pub held_out_gain: f64,
}

impl LikelihoodRatio {
    /// Equation D7: `L` of one pair.
    pub fn log_ratio(&self, cosine: f32, a: Hubness, b: Hubness) -> f32 {
        dot(&terms(cosine, a, b).to_array(), &self.weights.to_array())
    }

    /// Gives a function that replaces one gene's cosines with all of B by its `L`. For speed, the terms are regrouped
    /// into a slope on the cosine and an offset, each with a part from either gene.
    pub fn log_ratios_against(&self, all_b: &[Hubness]) -> impl Fn(Hubness, &mut [f32]) {
        let w = self.weights;
        let slope = move |gene: &Hubness| w.interaction * gene.near;
        let offset = move |gene: &Hubness| w.near_hubness * gene.near + w.far_hubness * gene.far;
        let slopes_b: Vec<f32> = all_b.iter().map(slope).collect();
        let offsets_b: Vec<f32> = all_b.iter().map(offset).collect();
        move |a, cosines| {
            let curve = Curve {
                weight: -w.closeness,
                pole: PARAMS.likelihood_ratio.pole,
                slope: slope(&a) + w.cosine - PARAMS.likelihood_ratio.usual_hubness * w.interaction,
                offset: offset(&a) + w.intercept,
            };
            apply_curves(cosines, curve, &slopes_b, &offsets_b);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_row_scores_as_its_single_pairs_do() {
        let ratio =
            LikelihoodRatio { weights: Terms::from_array([2.0, -1.5, 0.7, -0.3, 0.9, -4.0]), held_out_gain: 0.0 };
        let [a, all_b @ ..] = [(0.4, 0.2), (1.1, 0.6), (0.3, -0.1)].map(|(near, far)| Hubness { near, far });
        let cosines = [0.93, -0.2];
        let mut scores = cosines;
        ratio.log_ratios_against(&all_b)(a, &mut scores);
        assert!((0..2).all(|b| (scores[b] - ratio.log_ratio(cosines[b], a, all_b[b])).abs() < 1e-5));
    }
}
