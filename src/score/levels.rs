//! Link strengths, grouped into the few levels that a score table is indexed by.

use serde::{Deserialize, Serialize};

use crate::data::Wiring;
use crate::kernel::{level_of_correlation, levels_of_correlations};

// These five were set by hand, and not tuned separately.
/// Fewer links than this in a level of weights would make its scores noise.
const LINKS_PER_LEVEL: usize = 150;
const MOST_WEIGHT_LEVELS: usize = 12;
/// From so many links on, correlations have the finer levels.
const LINKS_FOR_FINE_LEVELS: usize = 50_000;
const COARSE_LEVELS: usize = 17;
const FINE_LEVELS: usize = 25;

/// The levels of one network, in rising order of strength.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Levels {
    /// The strength that stands for each level.
    pub centres: Vec<f32>,
    /// The highest strength of each level.
    pub tops: Vec<f32>,
    /// Whether these are evenly spaced correlations from −1 to 1. Otherwise they are groups of weights, and one holds
    /// the absent links alone.
    pub correlations: bool,
}

impl Levels {
    /// As many levels as `links` observed links can fill.
    pub fn of(wiring: &Wiring, links: usize) -> Self {
        match wiring.adjacency() {
            None => Self::of_correlations(if links < LINKS_FOR_FINE_LEVELS { COARSE_LEVELS } else { FINE_LEVELS }),
            Some(adjacency) => {
                Self::of_weights(adjacency.weights().collect(), (links / LINKS_PER_LEVEL).clamp(2, MOST_WEIGHT_LEVELS))
            }
        }
    }

    /// With `count` one more than a multiple of 8, −0.75, 0 and 0.75 are centres, as in the paper's figure 3.
    pub fn of_correlations(count: usize) -> Self {
        let at = |place: f32| 2.0 * place / (count - 1) as f32 - 1.0;
        let centres = (0..count).map(|level| at(level as f32)).collect();
        Self { centres, tops: (0..count).map(|level| at(level as f32 + 0.5).min(1.0)).collect(), correlations: true }
    }

    /// "No link", and about `groups` levels of similar size. Equal weights share a level; opposite signs never do.
    pub fn of_weights(mut weights: Vec<f32>, groups: usize) -> Self {
        weights.sort_unstable_by(f32::total_cmp);
        let group_size = weights.len().div_ceil(groups).max(1);
        let (negative, positive) = weights.split_at(weights.partition_point(|&weight| weight < 0.0));
        let mut levels = Self { centres: Vec::new(), tops: Vec::new(), correlations: false };
        for mut rest in [negative, &[0.0], positive] {
            while let Some(&last) = rest.last() {
                let mut top = rest[group_size.min(rest.len()) - 1];
                if top == last && rest.len() > group_size && rest[0] < last {
                    // A run of equal weights at the end would otherwise swallow the group before it.
                    top = rest[rest.partition_point(|&weight| weight < last) - 1];
                }
                let (group, later) = rest.split_at(rest.partition_point(|&weight| weight <= top));
                levels.centres.push((group.iter().map(|&x| f64::from(x)).sum::<f64>() / group.len() as f64) as f32);
                levels.tops.push(top);
                rest = later;
            }
        }
        levels
    }

    pub fn count(&self) -> usize {
        self.centres.len()
    }

    #[inline]
    pub fn level(&self, strength: f32) -> usize {
        let last = self.count() - 1;
        if self.correlations {
            level_of_correlation(strength, last as i32) as usize
        } else {
            self.tops.partition_point(|&top| top < strength).min(last)
        }
    }

    /// The level of each strength. A whole row of correlations is done several at a time.
    pub fn of_row(&self, strengths: &[f32]) -> Vec<u32> {
        let last = self.count() as i32 - 1;
        if self.correlations {
            levels_of_correlations(strengths, last)
        } else {
            strengths.iter().map(|&strength| self.level(strength) as u32).collect()
        }
    }

    /// The centres, scaled into `[−1, 1]` so that formulas can compare two networks' weights.
    pub fn positions(&self) -> Vec<f64> {
        let largest = self.centres.iter().fold(f32::MIN_POSITIVE, |largest, centre| largest.max(centre.abs()));
        self.centres.iter().map(|&centre| f64::from(centre) / f64::from(largest)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_correlation_falls_to_the_nearest_centre() {
        let levels = Levels::of_correlations(17);
        for (strength, centre) in [(-1.0001, -1.0), (-0.8, -0.75), (0.05, 0.0), (0.07, 0.125), (1.0001, 1.0)] {
            assert_eq!(levels.centres[levels.level(strength)], centre);
            assert_eq!(levels.of_row(&[strength; 9]), [levels.level(strength) as u32; 9]);
        }
    }

    #[test]
    fn absent_links_have_a_level_of_their_own() {
        assert_eq!(Levels::of_weights(vec![1.0; 9], 4).centres, [0.0, 1.0]);
        assert_eq!(Levels::of_weights(vec![1.0, 2.0, 2.0, 2.0, 2.0, 2.0], 2).centres, [0.0, 1.0, 2.0]);
        let levels = Levels::of_weights(vec![-2.0, 1.0, 1.0, 1.0, 3.0, 5.0], 3);
        assert_eq!(levels.centres, [-2.0, 0.0, 1.0, 4.0]);
        assert_eq!([-2.0, 0.0, 1.0, 3.0, 5.0].map(|weight| levels.level(weight)), [0, 1, 2, 3, 3]);
        assert_eq!(levels.of_row(&[-2.0, 0.0, 1.0, 3.0, 5.0]), [0, 1, 2, 3, 3]);
    }
}
