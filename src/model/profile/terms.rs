//! The shape of the [likelihood ratio](super::likelihood_ratio): its terms, and all that is fitted.

use serde::{Deserialize, Serialize};

/// One value for each term of `L`: the term itself, its weight, or something said of that weight.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Terms<T> {
    pub closeness: T,
    pub cosine: T,
    pub near_hubness: T,
    pub far_hubness: T,
    pub interaction: T,
    pub intercept: T,
}

pub const TERMS: usize = 6;

/// All that is fitted. A share ε of the listed pairs is no more alike than random pairs are, so a listed pair has the
/// ratio `ε + (1 − ε)·exp(L)`. That keeps errors in the list from flattening the weights.
#[derive(Clone, Copy, Debug, Default)]
pub struct Coefficients {
    pub weights: Terms<f64>,
    /// `log(ε / (1 − ε))`.
    pub unrelated_log_odds: f64,
}

impl<T: Copy> Terms<T> {
    #[inline(always)]
    pub fn to_array(self) -> [T; TERMS] {
        [self.closeness, self.cosine, self.near_hubness, self.far_hubness, self.interaction, self.intercept]
    }

    #[inline(always)]
    pub fn from_array([closeness, cosine, near_hubness, far_hubness, interaction, intercept]: [T; TERMS]) -> Self {
        Self { closeness, cosine, near_hubness, far_hubness, interaction, intercept }
    }
}
