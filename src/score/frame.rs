//! Sets the links of any pair beside each other, within the frame of an alignment.

use super::Levels;
use crate::data::{Adjacency, Direction, Matching, NodeA, NodeB, Pair, Problem};
use crate::kernel::Matrix;
use crate::progress::Pace;

/// Dense networks are compared along at most so many aligned pairs, which keeps the cost linear in their size.
/// Nodes stand in hashed order, so the first ones are a random sample. The number is a budget, set by hand.
pub const MOST_DENSE_REFERENCES: usize = 2500;

/// An alignment, through which a link of A corresponds to a link of B.
pub struct Frame<'a> {
    pub problem: &'a Problem,
    pub alignment: &'a Matching,
    pub levels_a: &'a Levels,
    pub levels_b: &'a Levels,
}

impl Frame<'_> {
    /// Calls `visit(index, (level in A, level in B), count)` for the links between `pairs[index]` and each aligned pair
    /// that shares no node with it, in both directions if the networks are directed.
    pub async fn tally(&self, pairs: &[Pair], pace: &Pace, visit: impl FnMut(usize, (usize, usize), f64)) {
        match (self.problem.a.wiring.adjacency(), self.problem.b.wiring.adjacency()) {
            (Some(a), Some(b)) => self.tally_sparse(a, b, pairs, pace, visit).await,
            _ => self.tally_dense(pairs, pace, visit).await,
        }
    }

    /// The links among the aligned pairs, by their level in A and in B.
    pub async fn count(&self, pace: &Pace) -> Matrix<f64> {
        const STRIP: usize = 256;
        let mut counts = Matrix::zeros(self.levels_a.count(), self.levels_b.count());
        let pairs: Vec<Pair> = self.alignment.pairs().collect();
        let is_sparse = self.problem.a.wiring.adjacency().is_some() && self.problem.b.wiring.adjacency().is_some();
        if is_sparse || self.problem.directions().len() > 1 {
            // Each link is met from both of its ends.
            self.tally(&pairs, pace, |_, cell, count| counts[cell] += count / 2.0).await;
            return counts;
        }
        for (strip, targets) in pairs.chunks(STRIP).enumerate() {
            let add = |row: usize, links_a: &[f32], links_b: &[f32]| {
                let earlier = row.min(targets.len());
                self.cells(&links_a[..earlier], &links_b[..earlier]).for_each(|cell| counts[cell] += 1.0);
            };
            let pace = pace.nth(strip, pairs.len().div_ceil(STRIP));
            self.problem.each_link_row(&pairs[strip * STRIP..], targets, Direction::Outgoing, &pace, add).await;
            pace.pause(1, 1).await;
        }
        counts
    }

    #[inline]
    fn cell(&self, a: f32, b: f32) -> (usize, usize) {
        (self.levels_a.level(a), self.levels_b.level(b))
    }

    fn cells(&self, links_a: &[f32], links_b: &[f32]) -> impl Iterator<Item = (usize, usize)> {
        let levels = self.levels_a.of_row(links_a).into_iter().zip(self.levels_b.of_row(links_b));
        levels.map(|(a, b)| (a as usize, b as usize))
    }

    async fn tally_dense(&self, pairs: &[Pair], pace: &Pace, mut visit: impl FnMut(usize, (usize, usize), f64)) {
        let references: Vec<Pair> = self.alignment.pairs().take(MOST_DENSE_REFERENCES).collect();
        let weight = self.alignment.count() as f64 / references.len().max(1) as f64;
        let directions = self.problem.directions();
        let mut counts = Matrix::<u32>::zeros(self.levels_a.count(), self.levels_b.count());
        for (way, &direction) in directions.iter().enumerate() {
            let visit_row = |index: usize, links_a: &[f32], links_b: &[f32]| {
                let (own_a, own_b) = pairs[index];
                self.cells(links_a, links_b).for_each(|cell| counts[cell] += 1);
                let with_a = references.binary_search_by_key(&own_a, |pair| pair.0).ok();
                let with_b = self.alignment.partner_of_b(own_b).filter(|&other| other != own_a);
                let with_b = with_b.and_then(|other| references.binary_search_by_key(&other, |pair| pair.0).ok());
                with_a
                    .into_iter()
                    .chain(with_b)
                    .for_each(|shared| counts[self.cell(links_a[shared], links_b[shared])] -= 1);
                let columns = counts.columns();
                for (place, count) in counts.values_mut().iter_mut().enumerate().filter(|(_, count)| **count > 0) {
                    visit(index, (place / columns, place % columns), weight * f64::from(std::mem::take(count)));
                }
            };
            let pace = pace.nth(way, directions.len());
            self.problem.each_link_row(pairs, &references, direction, &pace, visit_row).await;
        }
    }

    async fn tally_sparse(
        &self,
        links_a: &Adjacency,
        links_b: &Adjacency,
        pairs: &[Pair],
        pace: &Pace,
        mut visit: impl FnMut(usize, (usize, usize), f64),
    ) {
        const WORK_PER_PAUSE: usize = 500_000;
        let aligned = self.alignment.count();
        let absent = self.cell(0.0, 0.0);
        let mut weights_b = vec![0.0; links_b.size()];
        let mut work = 0;
        for (index, &(a, b)) in pairs.iter().enumerate() {
            let overlapping = usize::from(self.alignment.partner_of_a(a).is_some())
                + usize::from(self.alignment.partner_of_b(b).is_some_and(|other| other != a));
            for &direction in self.problem.directions() {
                let mut linked = 0;
                work += self.linked_pairs((links_a, links_b), (a, b), direction, &mut weights_b, |in_a, in_b| {
                    visit(index, self.cell(in_a, in_b), 1.0);
                    linked += 1;
                });
                visit(index, absent, (aligned - overlapping - linked) as f64);
            }
            if work > WORK_PER_PAUSE {
                work = 0;
                pace.pause(index, pairs.len()).await;
            }
        }
    }

    /// Visits the two weights towards each other aligned pair that is linked in at least one network, and returns the
    /// work done. `weights_b` is scratch space, all zero before and after.
    fn linked_pairs(
        &self,
        (links_a, links_b): (&Adjacency, &Adjacency),
        (a, b): Pair,
        direction: Direction,
        weights_b: &mut [f32],
        mut visit: impl FnMut(f32, f32),
    ) -> usize {
        let (around_a, around_b) = (links_a.neighbours(a.index(), direction), links_b.neighbours(b.index(), direction));
        around_b.iter().for_each(|neighbour| weights_b[neighbour.node as usize] = neighbour.weight);
        for neighbour in around_a {
            let partner = self.alignment.partner_of_a(NodeA::new(neighbour.node as usize));
            if let Some(partner) = partner.filter(|&partner| partner != b) {
                visit(neighbour.weight, std::mem::take(&mut weights_b[partner.index()]));
            }
        }
        for neighbour in around_b {
            let weight = std::mem::take(&mut weights_b[neighbour.node as usize]);
            let partner = self.alignment.partner_of_b(NodeB::new(neighbour.node as usize));
            if weight != 0.0 && partner.is_some_and(|partner| partner != a) {
                visit(0.0, weight);
            }
        }
        1 + around_a.len() + around_b.len()
    }
}
