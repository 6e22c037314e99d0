//! A few dozen closely linked pairs, which swap partners among themselves while all others stand still.
//!
//! The score of each of its nodes with each of its partners is kept at hand. Judging a swap then takes a few look-ups,
//! and making one touches only the nodes that tell the two swapped ones apart, which in a dense complex are few.

use super::chain::Model;
use super::coded::{Code, NO_LINK};
use crate::kernel::{Matrix, add_scaled, exp};
use crate::model::{PARAMS, PerSpecies};
use crate::random::Random;

pub struct Region<'a> {
    /// [`super::coded::CodeScores::in_a`].
    table: &'a Matrix,
    /// The code of the link from the column's member to the row's.
    codes: PerSpecies<Matrix<Code>>,
    /// Each member of A with each member of B, given the other pairs.
    scores: Matrix,
    /// For each member of A, its member of B.
    permutation: Vec<usize>,
    /// Room for one row of changes to `scores`.
    change: Vec<f32>,
    /// The time taken so far, in about the units of a chain's. The factors in its sums are rough costs, set by hand.
    pub work: usize,
}

impl<'a> Region<'a> {
    /// `members` are aligned nodes of A. `partners` has the size of B for a node with none.
    pub fn new(model: &'a Model<'_>, partners: &[u32], members: &[usize]) -> Self {
        let (size, links) = (members.len(), &model.links);
        let in_b: Vec<usize> = members.iter().map(|&a| partners[a] as usize).collect();
        let mut scores = Matrix::zeros(size, size);
        let mut marks = vec![NO_LINK; model.b.size() + 1];
        marks[model.b.size()] = links.unaligned_code();
        for (column, &b) in in_b.iter().enumerate() {
            model.b.around(b).iter().for_each(|edge| marks[edge.node as usize] = edge.code);
            for (row, &a) in members.iter().enumerate() {
                let mut score = model.node_score(model.hits.standing(a, b)) + model.self_link(a, b);
                for edge in model.a.around(a) {
                    let mark = marks[partners[edge.node as usize] as usize];
                    score += links.in_a[(usize::from(edge.code), usize::from(mark))];
                }
                scores[(row, column)] = score;
            }
            model.b.around(b).iter().for_each(|edge| marks[edge.node as usize] = NO_LINK);
        }
        let codes = PerSpecies { a: (model.a, members), b: (model.b, &in_b[..]) }.map(|(graph, nodes)| {
            Matrix::from_fn(size, size, |to, from| graph.edge(nodes[from], nodes[to]).map_or(NO_LINK, |edge| edge.code))
        });
        let work = size * members.iter().map(|&a| 4 + model.a.around(a).len() / 4).sum::<usize>();
        Self { table: &links.in_a, codes, scores, permutation: (0..size).collect(), change: vec![0.0; size], work }
    }

    /// For each member, the member whose first partner it now has.
    pub fn permutation(&self) -> &[usize] {
        &self.permutation
    }

    /// What a conserved link among the members earns, on average.
    pub fn link_reward(&self) -> Option<f32> {
        let codes =
            self.codes.a.values().iter().zip(self.codes.b.values()).filter(|&(&a, &b)| a != NO_LINK && b != NO_LINK);
        let reward =
            |(&a, &b): (&Code, &Code)| self.table[(a.into(), b.into())] - self.table[(a.into(), NO_LINK.into())];
        Some(codes.clone().map(reward).sum::<f32>() / codes.count() as f32).filter(|&reward| reward > 0.0)
    }

    /// Offers a swap to every two members, and gives the change in the whole score. A swap is made with probability
    /// `1 / (1 + exp(−β·ΔS))`, the heat-bath rule.
    pub fn sweep(&mut self, inverse_temperature: f32, random: &mut Random) -> f32 {
        let mut total = 0.0;
        self.work += self.permutation.len() * self.permutation.len() / 2;
        for one in 0..self.permutation.len() {
            let mut first = 0;
            while let Some((other, gain)) = self.next_swap(one, first, inverse_temperature, random) {
                self.swap(one, other);
                (first, total) = (other + 1, total + gain);
            }
        }
        total
    }

    /// The first member from `first` on, and before `one`, whose swap with it is accepted, and the gain of that.
    fn next_swap(
        &self,
        one: usize,
        first: usize,
        inverse_temperature: f32,
        random: &mut Random,
    ) -> Option<(usize, f32)> {
        let own = self.permutation[one];
        let (of_one, to_own) = (self.scores.row(one), self.codes.b.row(own));
        for (other, &others) in self.permutation[..one].iter().enumerate().skip(first) {
            let of_other = self.scores.row(other);
            let gain = of_one[others] + of_other[own] - (of_one[own] + of_other[others]);
            // `scores` has the link between the two twice as it is, and twice as if B lacked it.
            let between = self.table.row(usize::from(self.codes.a[(other, one)]));
            let (before, after) =
                (between[usize::from(self.codes.b[(others, own)])], between[usize::from(to_own[others])]);
            let gain = gain + before + after - 2.0 * between[usize::from(NO_LINK)];
            let log_odds = inverse_temperature * gain;
            // Under the Metropolis rule, twins would always swap, and go round in step with the sweeps.
            if log_odds > PARAMS.reannealing.least_log_odds && random.share() * (1.0 + exp(-log_odds)) < 1.0 {
                return Some((other, gain));
            }
        }
        None
    }

    fn swap(&mut self, one: usize, other: usize) {
        let (own, others) = (self.permutation[one], self.permutation[other]);
        let (to_own, to_others) = (self.codes.b.row(own), self.codes.b.row(others));
        // The two codes that `change` was last computed for.
        let mut known = [NO_LINK; 2];
        for (row, (&to_one, &to_other)) in self.codes.a.row(one).iter().zip(self.codes.a.row(other)).enumerate() {
            if to_one == to_other {
                continue;
            }
            let codes = [to_one.min(to_other), to_one.max(to_other)];
            if std::mem::replace(&mut known, codes) != codes {
                self.work += self.change.len() / 2;
                let [low, high] = codes.map(|code| self.table.row(usize::from(code)));
                let lead = |code: Code| low[usize::from(code)] - high[usize::from(code)];
                for ((change, &to_own), &to_others) in self.change.iter_mut().zip(to_own).zip(to_others) {
                    *change = lead(to_others) - lead(to_own);
                }
            }
            self.work += 3;
            add_scaled(self.scores.row_mut(row), if to_one < to_other { 1.0 } else { -1.0 }, &self.change);
        }
        self.work += self.change.len() / 4;
        self.permutation.swap(one, other);
    }
}
