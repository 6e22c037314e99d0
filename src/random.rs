//! The seeded generator behind every random choice.

use std::hash::Hasher;

use rand::seq::SliceRandom;
use rand::{Rng, RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};
use siphasher::sip::SipHasher13;

/// A stream of random numbers that is the same on every platform.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Random(ChaCha8Rng);

impl Random {
    /// Each `purpose` has a stream of its own, so that a draw added in one place changes no other.
    pub fn new(seed: u64, purpose: &str) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seeded_hash(seed, purpose, "")))
    }

    /// Uniform in `[0, 1)`.
    pub fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform() < probability
    }

    /// Uniform in `0..count`.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    /// Uniform in `0..count`, but for a bias of `count / 2³²`. For hot loops.
    #[inline]
    pub fn roughly_below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    /// Uniform in `[0, 1)`, in single precision.
    #[inline(always)]
    pub fn share(&mut self) -> f32 {
        (self.0.next_u32() >> 8) as f32 / (1 << 24) as f32
    }

    /// Standard normal, by Box–Muller on `libm`: `rand_distr` may call the platform's logarithm.
    pub fn normal(&mut self) -> f64 {
        let radius = (-2.0 * libm::log(1.0 - self.uniform())).sqrt();
        radius * libm::cos(std::f64::consts::TAU * self.uniform())
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    pub fn permutation(&mut self, count: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..count).collect();
        self.shuffle(&mut order);
        order
    }
}

/// Orders names without regard to their spelling or their place in a file.
pub fn seeded_hash(seed: u64, purpose: &str, name: &str) -> u64 {
    let mut hasher = SipHasher13::new_with_keys(seed, 0);
    hasher.write(purpose.as_bytes());
    hasher.write(&[0]);
    hasher.write(name.as_bytes());
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_depends_on_its_seed_and_purpose_alone() {
        let draw = |seed, purpose| Random::new(seed, purpose).permutation(20);
        assert_eq!(draw(1, "folds"), draw(1, "folds"));
        assert_ne!(draw(1, "folds"), draw(2, "folds"));
        assert_ne!(draw(1, "folds"), draw(1, "noise"));
    }

    #[test]
    fn normal_draws_have_unit_variance() {
        let mut random = Random::new(0, "test");
        let draws: Vec<f64> = (0..40_000).map(|_| random.normal()).collect();
        assert!((draws.iter().sum::<f64>() / 40_000.0).abs() < 0.02);
        assert!((draws.iter().map(|x| x * x).sum::<f64>() / 40_000.0 - 1.0).abs() < 0.03);
    }
}
