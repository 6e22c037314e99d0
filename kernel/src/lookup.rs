//! Sums of table look-ups: the N³ step of the paper's search.

use super::{Matrix, STRIP, Strip, widest_lanes};

/// So many terms at a time keep their expanded tables in cache.
pub const LOOKUP_BATCH: usize = 32;

/// The term `sign · table[row_levels[i], column_levels[j]]` for each entry `[i, j]`.
#[derive(Clone, Copy)]
pub struct Lookup<'a> {
    pub row_levels: &'a [u8],
    pub column_levels: &'a [u8],
    pub sign: f32,
}

/// Adds the terms to `sums`. Expanding the table along a strip of columns turns the look-ups into vector additions.
#[inline(never)]
pub fn add_lookups(sums: &mut Matrix, table: &Matrix, terms: &[Lookup<'_>]) {
    let levels = table.rows();
    let mut places = Matrix::zeros(sums.rows(), terms.len());
    for (index, term) in terms.iter().enumerate() {
        let slots = places.values_mut()[index..].iter_mut().step_by(terms.len());
        slots.zip(term.row_levels).for_each(|(slot, &level)| *slot = (index * levels + usize::from(level)) as u32);
    }
    let mut expanded = vec![Strip([0.0; STRIP]); terms.len() * levels];
    for start in (0..sums.columns()).step_by(STRIP) {
        for (term, strips) in terms.iter().zip(expanded.chunks_exact_mut(levels)) {
            for (strip, scores) in strips.iter_mut().zip(table.iter_rows()) {
                for (slot, &level) in strip.0.iter_mut().zip(&term.column_levels[start..]) {
                    *slot = term.sign * scores[usize::from(level)];
                }
            }
        }
        for row in 0..sums.rows() {
            add_strips(&mut sums.row_mut(row)[start..], &expanded, places.row(row));
        }
    }
}

widest_lanes! {
    fn add_strips(sums: &mut [f32], strips: &[Strip], places: &[u32]) {
        let mut total = [0.0f32; STRIP];
        for term in 0..places.len() {
            let strip = &strips[places[term] as usize].0;
            for lane in 0..STRIP {
                total[lane] += strip[lane];
            }
        }
        for lane in 0..STRIP.min(sums.len()) {
            sums[lane] += total[lane];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use netkin::random::Random;

    #[test]
    fn the_sums_equal_their_scalar_twin_bit_for_bit() {
        let mut random = Random::new(0, "test");
        let table = Matrix::from_fn(5, 7, |_, _| random.normal() as f32);
        let rows = Matrix::from_fn(9, 11, |_, _| random.below(5) as u8);
        let columns = Matrix::from_fn(9, 150, |_, _| random.below(7) as u8);
        let sign = |term| if term % 3 == 0 { -1.0 } else { 1.0 };
        let terms: Vec<_> =
            (0..9).map(|k| Lookup { row_levels: rows.row(k), column_levels: columns.row(k), sign: sign(k) }).collect();
        let mut sums = Matrix::from_fn(11, 150, |_, _| 0.5);
        add_lookups(&mut sums, &table, &terms);
        let term = |k, i, j| sign(k) * table[(usize::from(rows[(k, i)]), usize::from(columns[(k, j)]))];
        assert_eq!(sums, Matrix::from_fn(11, 150, |i, j| 0.5 + (0..9).fold(0.0, |sum, k| sum + term(k, i, j))));
    }
}
