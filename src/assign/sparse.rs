//! Exact assignment among a few candidates for each row: shortest augmenting paths, as in the dense solver, on a heap.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::kernel::{Arrange, Sparse};
use crate::progress::Pace;

/// Gains are rounded to this many steps a unit. Whole numbers keep the many ties between equal probabilities exact.
const RESOLUTION: f64 = 1e9;

/// The `(row, column)` pairs of a best matching, by row. A row may stay unmatched, which gains 0.
pub async fn best_sparse_assignment(gains: &Sparse, pace: &Pace) -> Vec<(usize, usize)> {
    // Each row has a column of its own after the real ones, which stands for "unmatched".
    let columns = gains.columns() + gains.rows();
    let options = |row: usize| {
        let real =
            gains.row(row).iter().map(|&(column, gain)| (column as usize, (f64::from(gain) * RESOLUTION) as i64));
        real.filter(|option| option.1 > 0).chain([(gains.columns() + row, 0)])
    };
    let mut prices = vec![0i64; columns];
    // For each column, the row that holds it and that row's gain.
    let mut holders: Vec<Option<(usize, i64)>> = vec![None; columns];
    let mut distances = vec![i64::MAX; columns];
    // For each column reached, the column whose holder would move here, and its gain for doing so.
    let mut came_from: Vec<(Option<usize>, i64)> = vec![(None, 0); columns];
    let (mut reached, mut queue, mut work) = (Vec::new(), BinaryHeap::new(), 0);
    for start in 0..gains.rows() {
        let (mut row, mut via, mut offset) = (start, None, 0);
        let (end, reach) = loop {
            for (column, gain) in options(row) {
                let distance = offset + prices[column] - gain;
                if distance < distances[column] {
                    if distances[column] == i64::MAX {
                        reached.push(column);
                    }
                    (distances[column], came_from[column]) = (distance, (via, gain));
                    queue.push(Reverse((distance, holders[column].is_some(), column)));
                }
            }
            let mut nearest = std::iter::from_fn(|| queue.pop()).map(|Reverse(entry)| entry);
            let (reach, _, column) =
                nearest.find(|entry| entry.0 == distances[entry.2]).expect("the row's own column is always open");
            let Some((holder, gain)) = holders[column] else { break (column, reach) };
            (row, via, offset) = (holder, Some(column), reach - prices[column] + gain);
        };
        let mut column = end;
        while let (Some(before), gain) = came_from[column] {
            holders[column] = holders[before].map(|(holder, _)| (holder, gain));
            column = before;
        }
        holders[column] = Some((start, came_from[column].1));
        work += reached.len();
        for column in reached.drain(..) {
            prices[column] += (reach - std::mem::replace(&mut distances[column], i64::MAX)).max(0);
        }
        queue.clear();
        if work > 50_000 {
            work = 0;
            pace.pause(start, gains.rows()).await;
        }
    }
    let real = holders[..gains.columns()].iter().enumerate();
    let mut pairs: Vec<(usize, usize)> =
        real.filter_map(|(column, holder)| Some((holder.as_ref()?.0, column))).collect();
    pairs.arrange();
    pairs
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::assign::{Coverage, all_matchings};
    use crate::progress::complete;
    use crate::random::Random;

    #[test]
    fn the_assignment_is_as_good_as_the_best_of_all_matchings() {
        let mut random = Random::new(0, "test");
        for case in 0..400 {
            let (rows, columns) = (random.below(7), random.below(7));
            let mut gains = Sparse::new(columns);
            for _ in 0..rows {
                let chosen: Vec<u32> = (0..columns as u32).filter(|_| random.chance(0.6)).collect();
                let mut gain = || if case % 2 == 0 { random.normal() as f32 + 0.5 } else { random.below(3) as f32 };
                gains.push_row(chosen.into_iter().map(|column| (column, gain())));
            }
            let total = |pairs: &[(usize, usize)]| pairs.iter().map(|&(i, j)| f64::from(gains.get(i, j))).sum::<f64>();
            let found = complete(async |pace| best_sparse_assignment(&gains, pace).await);
            let all = all_matchings(rows, columns, Coverage::Partial);
            assert!(all.contains(&found) && found.iter().all(|&(i, j)| gains.get(i, j) > 0.0));
            assert!(
                (total(&found) - all.iter().map(|pairs| total(pairs)).fold(0.0, f64::max)).abs() < 1e-6,
                "{gains:?}"
            );
        }
    }
}
