//! Matrix products.

use super::{LANES, Matrix, widest_lanes};

const TILE_ROWS: usize = 4;
const TILE_COLUMNS: usize = 2 * LANES;

/// The scalar twin of every product here: they all add their terms in this order.
pub fn dot(x: &[f32], y: &[f32]) -> f32 {
    x.iter().zip(y).fold(0.0, |sum, (x, y)| sum + x * y)
}

/// `left · rightᵀ`: the dot product of each row of `left` with each row of `right`.
pub fn product_transposed(left: &Matrix, right: &Matrix) -> Matrix {
    Panels::new(right).dots(left)
}

/// The rows of a matrix, interleaved so that one load reads the same place in several of them.
pub struct Panels {
    rows: usize,
    depth: usize,
    values: Vec<[f32; TILE_COLUMNS]>,
}

impl Panels {
    #[inline(never)]
    pub fn new(matrix: &Matrix) -> Self {
        let (rows, depth) = (matrix.rows(), matrix.columns());
        let mut values = vec![[0.0; TILE_COLUMNS]; rows.div_ceil(TILE_COLUMNS) * depth];
        for (index, row) in matrix.iter_rows().enumerate() {
            for (slot, &value) in values[index / TILE_COLUMNS * depth..].iter_mut().zip(row) {
                slot[index % TILE_COLUMNS] = value;
            }
        }
        Self { rows, depth, values }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The dot product of each row of `left` with each of these rows.
    #[inline(never)]
    pub fn dots(&self, left: &Matrix) -> Matrix {
        assert_eq!(left.columns(), self.depth, "the rows must be of one length");
        let mut product = Matrix::zeros(left.rows(), self.rows);
        if self.depth > 0 {
            fill(&mut product, left, self);
        }
        product
    }
}

fn fill(product: &mut Matrix, left: &Matrix, right: &Panels) {
    // A band of `left` stays in cache while the panels pass.
    const BAND: usize = 16 * TILE_ROWS;
    let mut sums = [[0.0; TILE_COLUMNS]; TILE_ROWS];
    for band in (0..left.rows()).step_by(BAND) {
        for (index, panel) in right.values.chunks_exact(right.depth).enumerate() {
            let column = index * TILE_COLUMNS;
            for top in (band..left.rows().min(band + BAND)).step_by(TILE_ROWS) {
                let row = |offset: usize| left.row((top + offset).min(left.rows() - 1));
                tile(&[row(0), row(1), row(2), row(3)], panel, &mut sums);
                for offset in 0..TILE_ROWS.min(left.rows() - top) {
                    let target = &mut product.row_mut(top + offset)[column..];
                    match target.first_chunk_mut() {
                        Some(whole) => *whole = sums[offset],
                        None => target.copy_from_slice(&sums[offset][..right.rows - column]),
                    }
                }
            }
        }
    }
}

widest_lanes! {
    fn tile(rows: &[&[f32]; TILE_ROWS], panel: &[[f32; TILE_COLUMNS]], result: &mut [[f32; TILE_COLUMNS]; TILE_ROWS]) {
        let depth = panel.len();
        let (first, second, third, fourth) = (&rows[0][..depth], &rows[1][..depth], &rows[2][..depth], &rows[3][..depth]);
        let mut sums = [[0.0; TILE_COLUMNS]; TILE_ROWS];
        for k in 0..depth {
            let (left, right) = ([first[k], second[k], third[k], fourth[k]], &panel[k]);
            for row in 0..TILE_ROWS {
                for lane in 0..TILE_COLUMNS {
                    sums[row][lane] += left[row] * right[lane];
                }
            }
        }
        *result = sums;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use netkin::random::Random;

    #[test]
    fn the_product_equals_its_scalar_twin_bit_for_bit() {
        let mut random = Random::new(0, "test");
        for (rows, columns, depth) in [(1, 1, 1), (4, 16, 8), (70, 37, 13), (3, 5, 0), (0, 3, 2)] {
            let left = Matrix::from_fn(rows, depth, |_, _| random.normal() as f32);
            let right = Matrix::from_fn(columns, depth, |_, _| random.normal() as f32);
            let twin = Matrix::from_fn(rows, columns, |i, j| dot(left.row(i), right.row(j)));
            assert_eq!(product_transposed(&left, &right), twin);
        }
    }
}
