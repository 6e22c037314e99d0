//! The product of a network's adjacency matrix with a dense matrix.

use std::ops::Range;

use super::{Matrix, STRIP, Strip, widest_lanes};

/// `sums += links · valuesᵀ`, for some rows of `values`. `links` has each row's columns with their values.
///
/// A strip of `values` is first laid out by column, so that it stays in cache while all links pass.
#[inline(never)]
pub fn add_sparse_product(sums: &mut Matrix, links: &[Vec<(usize, f32)>], values: &Matrix, rows: Range<usize>) {
    let mut strip = vec![Strip([0.0; STRIP]); values.columns()];
    for start in rows.clone().step_by(STRIP) {
        let end = rows.end.min(start + STRIP);
        for lane in (0..end - start).step_by(4) {
            let [w, x, y, z] = [0, 1, 2, 3].map(|offset| values.row((start + lane + offset).min(end - 1)));
            for ((((column, &w), &x), &y), &z) in strip.iter_mut().zip(w).zip(x).zip(y).zip(z) {
                column.0[lane..lane + 4].copy_from_slice(&[w, x, y, z]);
            }
        }
        for (node, around) in links.iter().enumerate() {
            add_columns(&mut sums.row_mut(node)[start..end], around, &strip);
        }
    }
}

widest_lanes! {
    fn add_columns(sums: &mut [f32], terms: &[(usize, f32)], strip: &[Strip]) {
        let mut total = [0.0; STRIP];
        for &(column, factor) in terms {
            let values = &strip[column].0;
            for lane in 0..STRIP {
                total[lane] += factor * values[lane];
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
    fn the_product_equals_its_scalar_twin_bit_for_bit() {
        let mut random = Random::new(0, "test");
        let values = Matrix::from_fn(151, 9, |_, _| random.normal() as f32);
        let links: Vec<Vec<(usize, f32)>> =
            (0..7).map(|count| (0..count).map(|_| (random.below(9), random.share())).collect()).collect();
        let mut sums = Matrix::from_fn(7, 151, |_, _| 0.5);
        [0..70, 70..151].into_iter().for_each(|rows| add_sparse_product(&mut sums, &links, &values, rows));
        let twin = |node: usize, row| links[node].iter().fold(0.0, |sum, &(to, link)| sum + link * values[(row, to)]);
        assert_eq!(sums, Matrix::from_fn(7, 151, |node, row| 0.5 + twin(node, row)));
    }
}
