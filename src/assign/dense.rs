//! Exact assignment on a full matrix, after Jonker & Volgenant (1987), Computing 38:325.
//!
//! Each column has a price, and each matched row holds a column that is best for it at those prices. Rows first bid
//! for columns, which places most of them cheaply. Each remaining row then takes the cheapest chain of displacements
//! that ends at an open column. That costs N³ at worst, and close to N² when most rows have a clear favourite.
//! Where the chains grow long, an auction with falling steps (Bertsekas 1988) first brings the prices near their end.

use std::collections::VecDeque;

use super::Coverage;
use crate::kernel::{Arrange, Matrix, median, next_profit, relax};
use crate::progress::Pace;

/// Matrix entries read between two pauses.
const ENTRIES_PER_STEP: u64 = 2_000_000;
/// The auction is held once the matrix has been read so many times, which is about half of what it costs.
const PASSES_BEFORE_AUCTION: u64 = 16;
/// Its least bids in turn, as shares of how far a usual gain lies below its column's best. Tuned on the mirror test of
/// the human atlas (Su et al. 2004), for time alone: the result is exact from any prices.
const LEAST_BIDS: [f64; 4] = [1.0 / 30.0, 1.0 / 180.0, 1.0 / 1000.0, 1.0 / 6000.0];
/// Bids that small can go on for long, so a round of the auction ends after so many for each row.
const MOST_BIDS_PER_ROW: usize = 30;

/// The `(row, column)` pairs of a best matching, by row. All gains must be finite.
pub async fn best_assignment(mut gains: Matrix, coverage: Coverage, pace: &Pace) -> Vec<(usize, usize)> {
    if coverage == Coverage::Partial {
        // A pair that gains nothing stands for "unmatched".
        gains.values_mut().iter_mut().for_each(|gain| *gain = gain.max(0.0));
    }
    let flipped = gains.rows() > gains.columns();
    if flipped {
        gains = gains.transposed();
    }
    let mut pairs = Market::new(&gains).solve(pace).await;
    pairs.retain(|&pair| coverage == Coverage::Complete || gains[pair] > 0.0);
    if flipped {
        pairs.iter_mut().for_each(|pair| *pair = (pair.1, pair.0));
    }
    pairs.arrange();
    pairs
}

fn best_of_columns(gains: &Matrix) -> Vec<f64> {
    let mut bests = vec![f64::NEG_INFINITY; gains.columns()];
    for row in gains.iter_rows() {
        bests.iter_mut().zip(row).for_each(|(best, &gain)| *best = best.max(f64::from(gain)));
    }
    bests
}

/// A problem with no more rows than columns. Open columns keep the lowest price, as a rectangular problem requires.
struct Market<'a> {
    gains: &'a Matrix,
    prices: Vec<f64>,
    holders: Vec<Option<usize>>,
    entries_read: u64,
    /// Their number at the last pause.
    entries_at_pause: u64,
}

impl<'a> Market<'a> {
    fn new(gains: &'a Matrix) -> Self {
        // Column reduction. Every column of a square problem ends up matched, so its price may start anywhere.
        let prices = if gains.rows() == gains.columns() { best_of_columns(gains) } else { vec![0.0; gains.columns()] };
        Self { gains, prices, holders: vec![None; gains.columns()], entries_read: 0, entries_at_pause: 0 }
    }

    async fn solve(mut self, pace: &Pace) -> Vec<(usize, usize)> {
        // An auction raises the prices of open columns too, which only a square problem allows.
        let is_square = self.gains.rows() == self.gains.columns();
        let patience = if is_square { PASSES_BEFORE_AUCTION * self.gains.values().len() as u64 } else { u64::MAX };
        if !self.place_all(patience, pace).await {
            self.auction(pace).await;
            self.place_all(u64::MAX, pace).await;
        }
        self.holders.iter().enumerate().filter_map(|(column, &row)| Some((row?, column))).collect()
    }

    /// Gives whether it has placed every row before it had read `most_entries`.
    async fn place_all(&mut self, most_entries: u64, pace: &Pace) -> bool {
        self.holders.fill(None);
        let mut waiting: Vec<usize> = (0..self.gains.rows()).collect();
        for _ in 0..4 {
            for row in std::mem::take(&mut waiting) {
                waiting.extend(self.bid(row, 0.0));
                self.rest(0, 1, pace).await;
            }
        }
        for (done, &row) in waiting.iter().enumerate() {
            if self.entries_read > most_entries {
                return false;
            }
            self.augment(row);
            self.rest(done, waiting.len(), pace).await;
        }
        true
    }

    /// Only its prices are kept.
    async fn auction(&mut self, pace: &Pace) {
        let size = self.gains.rows();
        let gap = |(column, best): (usize, f64)| best - f64::from(self.gains[((column + 1) % size, column)]);
        let usual_gap = median(best_of_columns(self.gains).into_iter().enumerate().map(gap));
        for share in LEAST_BIDS {
            self.holders.fill(None);
            let mut waiting: VecDeque<usize> = (0..size).collect();
            for _ in 0..MOST_BIDS_PER_ROW * size {
                let Some(row) = waiting.pop_front() else { break };
                waiting.extend(self.bid(row, share * usual_gap));
                self.rest(0, 1, pace).await;
            }
        }
    }

    async fn rest(&mut self, done: usize, total: usize, pace: &Pace) {
        if self.entries_read - self.entries_at_pause >= ENTRIES_PER_STEP {
            self.entries_at_pause = self.entries_read;
            pace.pause(done, total).await;
        }
    }

    /// Augmenting row reduction: `row` takes its best column at the highest price that it would pay, plus
    /// `least_bid`, and the row that held it is returned.
    fn bid(&mut self, row: usize, least_bid: f64) -> Option<usize> {
        let (mut best, mut best_profit, mut second_profit) = (0, f64::NEG_INFINITY, f64::NEG_INFINITY);
        let (gains, mut column) = (self.gains.row(row), 0);
        while column < gains.len() {
            let profit = f64::from(gains[column]) - self.prices[column];
            if profit < second_profit {
                column = next_profit(gains, &self.prices, column, second_profit).unwrap_or(gains.len());
                continue;
            }
            if profit > best_profit || (profit == best_profit && self.holders[column].is_none()) {
                (best, best_profit, second_profit) = (column, profit, best_profit);
            } else {
                second_profit = profit;
            }
            column += 1;
        }
        self.entries_read += self.prices.len() as u64;
        if second_profit.is_finite() {
            self.prices[best] += best_profit - second_profit + least_bid;
        }
        self.holders[best].replace(row)
    }

    /// Dijkstra's search from `start` to an open column, then the displacements along that path.
    fn augment(&mut self, start: usize) {
        let columns = self.prices.len();
        let mut distances = vec![f64::INFINITY; columns];
        // The row that would move to each column, and the column that each row holds on the way.
        let (mut came_from, mut held) = (vec![0; columns], vec![None; self.gains.rows()]);
        // A settled column is priced out of the search.
        let (mut prices, mut settled) = (self.prices.clone(), Vec::new());
        let open_columns: Vec<usize> = (0..columns).filter(|&column| self.holders[column].is_none()).collect();
        let (mut row, mut offset) = (start, 0.0);
        let (end, reach) = loop {
            let reach = relax(&mut distances, &mut came_from, row as u64, offset, &prices, self.gains.row(row));
            self.entries_read += columns as u64;
            let column = match open_columns.iter().rfind(|&&column| distances[column] == reach) {
                Some(&open) => open,
                None => distances.iter().position(|&own| own == reach).expect("the lowest is among them"),
            };
            let Some(holder) = self.holders[column] else { break (column, reach) };
            settled.push((column, reach));
            (prices[column], distances[column], held[holder]) = (f64::INFINITY, f64::INFINITY, Some(column));
            (row, offset) = (holder, reach - self.prices[column] + f64::from(self.gains[(holder, column)]));
        };
        for (column, distance) in settled {
            self.prices[column] += reach - distance;
        }
        let mut column = end;
        while let Some(before) = held[came_from[column] as usize] {
            self.holders[column] = self.holders[before];
            column = before;
        }
        self.holders[column] = Some(start);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assign::enumeration::all_matchings;
    use crate::progress::complete;
    use crate::random::Random;

    #[test]
    fn the_assignment_is_as_good_as_the_best_of_all_matchings() {
        let mut random = Random::new(0, "test");
        for case in 0..600 {
            let (rows, columns) = (random.below(7), random.below(7));
            // Small integers make ties, and products make every row want the same column.
            let gains = Matrix::from_fn(rows, columns, |i, j| match case % 3 {
                0 => random.normal() as f32,
                1 => random.below(4) as f32 - 1.0,
                _ => (i * j) as f32 - 4.0 + 0.1 * random.normal() as f32,
            });
            let total = |pairs: &[(usize, usize)]| pairs.iter().map(|&pair| f64::from(gains[pair])).sum::<f64>();
            for coverage in [Coverage::Partial, Coverage::Complete] {
                let found = complete(async |pace| best_assignment(gains.clone(), coverage, pace).await);
                let all = all_matchings(rows, columns, coverage);
                assert!(all.contains(&found), "{found:?} is not a matching of {gains:?}");
                let best = all.iter().map(|pairs| total(pairs)).fold(f64::NEG_INFINITY, f64::max);
                assert!((total(&found) - best).abs() < 1e-9, "{coverage:?} {gains:?}");
            }
        }
    }

    #[test]
    fn a_large_product_matrix_is_matched_in_order() {
        // By the rearrangement inequality, and the hardest case for bidding.
        for spare in [0, 20] {
            let gains = Matrix::from_fn(150, 150 + spare, |i, j| ((i + 1) * (j + 1)) as f32);
            let found = complete(async |pace| best_assignment(gains, Coverage::Complete, pace).await);
            assert_eq!(found, (0..150).map(|i| (i, i + spare)).collect::<Vec<_>>());
        }
    }
}
