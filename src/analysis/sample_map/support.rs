//! Whether a pair of samples stays nearly the best of both when the genes are resampled.
//!
//! The genes are dealt into blocks, and the blocks are drawn with replacement. A correlation is a sum over blocks, so a
//! resample needs no new product.

use super::best_of_each;
use crate::analysis::PARAMS;
use crate::kernel::{Matrix, add_scaled};
use crate::progress::Pace;
use crate::random::Random;

/// `a` and `b` are samples × genes, and `correlation` is their product.
pub async fn support(a: &Matrix, b: &Matrix, correlation: &Matrix, pace: &Pace) -> Matrix {
    let samples = (a.rows() as f32 * b.rows() as f32).sqrt();
    let near = PARAMS.sample_map.near_share
        - PARAMS.sample_map.fall_per_doubling * libm::log2f(samples / PARAMS.sample_map.many_samples).max(0.0);
    let [best_a, best_b] = best_of_each(correlation);
    let all = (0..a.rows()).flat_map(|a| (0..b.rows()).map(move |b| (a, b)));
    let contenders: Vec<(usize, usize)> = all
        .filter(|&(a, b)| {
            correlation[(a, b)] > ((near - PARAMS.sample_map.out_of_reach) * best_a[a].min(best_b[b])).max(0.0)
        })
        .collect();
    let mut by_block = Matrix::zeros(PARAMS.sample_map.blocks, contenders.len());
    for (place, &(in_a, in_b)) in contenders.iter().enumerate() {
        for (block, sum) in block_sums(a.row(in_a), b.row(in_b)).into_iter().enumerate() {
            by_block.row_mut(block)[place] = sum;
        }
        if place % 2000 == 0 {
            pace.pause(place, contenders.len()).await;
        }
    }
    let (mut random, mut counts) = (Random::new(0, "sample map"), vec![0; contenders.len()]);
    for _ in 0..PARAMS.sample_map.resamples {
        let mut drawn = vec![0.0; contenders.len()];
        (0..PARAMS.sample_map.blocks)
            .for_each(|_| add_scaled(&mut drawn, 1.0, by_block.row(random.below(PARAMS.sample_map.blocks))));
        let (mut best_a, mut best_b) = (vec![0.0_f32; a.rows()], vec![0.0_f32; b.rows()]);
        for (&(a, b), &value) in contenders.iter().zip(&drawn) {
            (best_a[a], best_b[b]) = (best_a[a].max(value), best_b[b].max(value));
        }
        for ((&(a, b), &value), count) in contenders.iter().zip(&drawn).zip(&mut counts) {
            *count += usize::from(value > near * best_a[a].max(best_b[b]));
        }
        pace.checkpoint().await;
    }
    let mut support = Matrix::zeros(a.rows(), b.rows());
    for ((a, b), count) in contenders.into_iter().zip(counts) {
        support.row_mut(a)[b] = count as f32 / PARAMS.sample_map.resamples as f32;
    }
    support
}

fn block_sums(x: &[f32], y: &[f32]) -> [f32; PARAMS.sample_map.blocks] {
    let mut sums = [0.0; PARAMS.sample_map.blocks];
    for (x, y) in x.chunks(PARAMS.sample_map.blocks).zip(y.chunks(PARAMS.sample_map.blocks)) {
        sums.iter_mut().zip(x.iter().zip(y)).for_each(|(sum, (x, y))| *sum += x * y);
    }
    sums
}
