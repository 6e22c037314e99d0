//! How conserved a set of pairs is. Strong links are conserved by construction, so a set is held against
//! links, and genes, of the same strength.

use serde::{Deserialize, Serialize};

use crate::analysis::PARAMS;
use crate::data::{Direction, Pair, Side};
use crate::kernel::Arrange;
use crate::progress::Pace;
use crate::random::Random;
use crate::record::{Comparison, ScoredPair};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SetScore {
    pub pairs: usize,
    /// Δℓ of the links within the set, and of all links of the same strengths.
    pub link_divergence: Option<[f64; 2]>,
    /// The mean ΔS of the set's pairs, and of pairs whose links are as strong.
    pub excess_link_score: [f64; 2],
    /// The share of matched random sets with so high a mean ΔS.
    pub p_value: f64,
}

/// What is usual for a link or a gene of a given strength in one species.
pub struct Baseline<'a> {
    pairs: &'a [ScoredPair],
    side: Side,
    /// For each level of link strength, the mean of `(a − b)²`.
    squares: Vec<f64>,
    /// The ΔS of the pairs, in groups of like link strength.
    strata: Vec<Vec<f64>>,
    stratum_of: Vec<usize>,
}

impl<'a> Baseline<'a> {
    /// `pairs` begin with the aligned ones.
    pub async fn new(comparison: &Comparison, pairs: &'a [ScoredPair], side: Side, pace: &Pace) -> Self {
        let (strengths, squares) = survey(comparison, pairs, side, pace).await;
        let mut order: Vec<usize> = (0..strengths.len()).collect();
        order.arrange_by(|&x, &y| strengths[x].total_cmp(&strengths[y]));
        let count = (order.len() / PARAMS.set_score.smallest_stratum).clamp(1, PARAMS.set_score.most_strata);
        let (mut strata, mut stratum_of) = (vec![Vec::new(); count], vec![0; order.len()]);
        for (rank, &pair) in order.iter().enumerate() {
            stratum_of[pair] = rank * count / order.len();
            strata[stratum_of[pair]].push(pairs[pair].excess_link_score);
        }
        Self { pairs, side, squares, strata, stratum_of }
    }

    /// How many of the `members` each stratum has, their summed ΔS, and the mean and variance of that in matched sets.
    fn matched(&self, members: &[usize]) -> (Vec<usize>, [f64; 3]) {
        let mut wanted = vec![0; self.strata.len()];
        members.iter().for_each(|&member| wanted[self.stratum_of[member]] += 1);
        let total: f64 = members.iter().map(|&member| self.pairs[member].excess_link_score).sum();
        let (mut expected, mut variance) = (0.0, 0.0);
        for (stratum, &count) in self.strata.iter().zip(&wanted) {
            let (size, count) = (stratum.len() as f64, count as f64);
            let mean = stratum.iter().sum::<f64>() / size;
            let squares: f64 = stratum.iter().map(|score| (score - mean) * (score - mean)).sum();
            expected += count * mean;
            variance += count * (1.0 - count / size) * squares / (size - 1.0).max(1.0);
        }
        (wanted, [total, expected, variance])
    }

    /// The genes of a cluster share their links, and so their luck: clusters scatter more than random sets do. This is
    /// the factor, from their median deviation as in genomic control (Devlin & Roeder 1999).
    pub fn scatter(&self, clusters: &[Vec<usize>]) -> f64 {
        const MEDIAN_NORMAL_DEVIATION: f64 = 0.6745;
        let deviations = clusters.iter().map(|members| self.matched(members).1);
        let mut deviations: Vec<f64> =
            deviations.map(|[total, mean, variance]| (total - mean).abs() / variance.sqrt().max(1e-9)).collect();
        deviations.sort_unstable_by(f64::total_cmp);
        deviations.get(deviations.len() / 2).map_or(1.0, |median| (median / MEDIAN_NORMAL_DEVIATION).max(1.0))
    }

    /// `members` are distinct places among the pairs, rising; at least one. The matched sets' deviations are
    /// widened by `scatter`, which is 1 for a set that was chosen without regard to the links.
    pub fn score(&self, comparison: &Comparison, members: &[usize], scatter: f64) -> SetScore {
        let (wanted, [total, expected, _]) = self.matched(members);
        let bar = expected + (total - expected) / scatter;
        let (mut strata, mut random) = (self.strata.clone(), Random::new(comparison.settings.seed, "matched sets"));
        let mut draw =
            || -> f64 { strata.iter_mut().zip(&wanted).map(|(all, &count)| draw_sum(all, count, &mut random)).sum() };
        // The same pairs summed in another order must count as a tie.
        let as_high = (0..PARAMS.set_score.permutations).filter(|_| draw() >= bar - 1e-9 * bar.abs()).count();
        SetScore {
            pairs: members.len(),
            link_divergence: comparison.link_divergence.and_then(|_| self.divergence(comparison, members)),
            excess_link_score: [total, expected].map(|sum| sum / members.len() as f64),
            p_value: (as_high + 1) as f64 / (PARAMS.set_score.permutations + 1) as f64,
        }
    }

    fn divergence(&self, comparison: &Comparison, members: &[usize]) -> Option<[f64; 2]> {
        let members = &members[..members.len().min(PARAMS.set_score.most_members)];
        let (levels, mut sums) = (levels(comparison, self.side), [0.0; 2]);
        for &from in members {
            for &to in members.iter().filter(|&&to| to != from) {
                let (a, b, _) = comparison.link(self.pairs[from].pair(), self.pairs[to].pair());
                sums[0] += f64::from((a - b) * (a - b));
                sums[1] += self.squares[levels.level([a, b][self.side as usize])];
            }
        }
        (members.len() > 1).then(|| sums.map(|sum| (sum / (members.len() * (members.len() - 1)) as f64).sqrt()))
    }
}

fn levels(comparison: &Comparison, side: Side) -> &crate::score::Levels {
    [&comparison.link_score.table.levels_a, &comparison.link_score.table.levels_b][side as usize]
}

/// Draws `count` of `values` without replacement.
fn draw_sum(values: &mut [f64], count: usize, random: &mut Random) -> f64 {
    (0..count).for_each(|place| values.swap(place, place + random.below(values.len() - place)));
    values[..count].iter().sum()
}

/// The sum of the squared links of each pair to the aligned ones in `side`, and the mean of `(a − b)²` at each level.
async fn survey(comparison: &Comparison, pairs: &[ScoredPair], side: Side, pace: &Pace) -> (Vec<f64>, Vec<f64>) {
    let (pairs, levels): (Vec<Pair>, _) = (pairs.iter().map(ScoredPair::pair).collect(), levels(comparison, side));
    let (mut strengths, mut by_level) = (vec![0.0; pairs.len()], vec![(0.0, 0.0); levels.count()]);
    let add = |pair: usize, in_a: &[f32], in_b: &[f32]| {
        for (_, (&a, &b)) in in_a.iter().zip(in_b).enumerate().filter(|(other, _)| *other != pair) {
            let own = [a, b][side as usize];
            strengths[pair] += f64::from(own * own);
            let (squares, count) = &mut by_level[levels.level(own)];
            (*squares, *count) = (*squares + f64::from((a - b) * (a - b)), *count + 1.0);
        }
    };
    let references = &pairs[..comparison.pairs.len().min(PARAMS.set_score.most_references)];
    comparison.problem().each_link_row(&pairs, references, Direction::Outgoing, pace, add).await;
    (strengths, by_level.into_iter().map(|(squares, count): (f64, f64)| squares / count.max(1.0)).collect())
}
