//! Matches of stages that never cross in time.
//!
//! It is the chain with the highest sum of similarities, each less a price, found as in Needleman & Wunsch (1970) with
//! gaps that cost nothing. The cost is samples of A × samples of B.

use super::best_of_each;
use crate::analysis::PARAMS;
use crate::analysis::noise::mean;
use crate::data::SamplePair;
use crate::kernel::Matrix;

/// In order of time. Only pairs that `may_match` are in it.
pub fn best_chain(similarity: &Matrix, may_match: impl Fn(SamplePair) -> bool) -> Vec<SamplePair> {
    let (in_a, in_b) = (similarity.rows(), similarity.columns());
    let [of_a, of_b] = best_of_each(similarity).map(|best| mean(best.into_iter()));
    let price = PARAMS.sample_map.stage_price * of_a.max(of_b);
    // The best sum among the stages before these two.
    let mut sums = Matrix::<f32>::zeros(in_a + 1, in_b + 1);
    for (a, b) in (0..in_a).flat_map(|a| (0..in_b).map(move |b| (a, b))) {
        let gain = if may_match(SamplePair { a, b }) { similarity[(a, b)] - price } else { 0.0 };
        sums[(a + 1, b + 1)] = (sums[(a, b)] + gain).max(sums[(a, b + 1)]).max(sums[(a + 1, b)]);
    }
    let (mut a, mut b, mut chain) = (in_a, in_b, Vec::new());
    while a > 0 && b > 0 {
        if sums[(a, b)] == sums[(a - 1, b)] {
            a -= 1;
        } else if sums[(a, b)] == sums[(a, b - 1)] {
            b -= 1;
        } else {
            (a, b) = (a - 1, b - 1);
            chain.push(SamplePair { a, b });
        }
    }
    chain.reverse();
    chain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_likeness_out_of_order_is_passed_over() {
        let similarity = [0.6, 0.0, 0.9, 0.0, 0.7, 0.0, 0.0, 0.0, 0.1, 0.0, 0.2, 0.8];
        let chain = best_chain(&Matrix::from_values(4, 3, similarity.into()), |_| true);
        assert_eq!(chain.iter().map(|pair| pair.places()).collect::<Vec<_>>(), [[0, 0], [1, 1], [3, 2]]);
        assert_eq!(best_chain(&Matrix::from_values(4, 3, similarity.into()), |_| false), []);
    }
}
