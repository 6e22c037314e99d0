//! A dense matrix, stored row by row.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Matrix<T = f32> {
    rows: usize,
    columns: usize,
    values: Vec<T>,
}

impl<T: Copy + Default> Matrix<T> {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, values: vec![T::default(); rows * columns] }
    }

    pub fn from_values(rows: usize, columns: usize, values: Vec<T>) -> Self {
        assert_eq!(values.len(), rows * columns, "the values must fill the matrix");
        Self { rows, columns, values }
    }

    pub fn from_fn(rows: usize, columns: usize, mut value: impl FnMut(usize, usize) -> T) -> Self {
        let mut values = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            values.extend((0..columns).map(|column| value(row, column)));
        }
        Self { rows, columns, values }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn values_mut(&mut self) -> &mut [T] {
        &mut self.values
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T] {
        &self.values[row * self.columns..][..self.columns]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [T] {
        &mut self.values[row * self.columns..][..self.columns]
    }

    pub fn iter_rows(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.rows).map(|row| self.row(row))
    }

    pub fn select_rows(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let (mut values, mut count) = (Vec::new(), 0);
        for row in rows {
            values.extend_from_slice(self.row(row));
            count += 1;
        }
        Self { rows: count, columns: self.columns, values }
    }

    pub fn select_columns(&self, columns: &[usize]) -> Self {
        Self::from_fn(self.rows, columns.len(), |row, column| self[(row, columns[column])])
    }

    /// Each row, followed by the same row of `other`.
    pub fn beside(&self, other: &Self) -> Self {
        let values = (0..self.rows()).flat_map(|row| [self.row(row), other.row(row)]).collect::<Vec<_>>().concat();
        Self::from_values(self.rows(), self.columns() + other.columns(), values)
    }

    pub fn transposed(&self) -> Self {
        // A square of this size is read and written in whole stretches of memory.
        const TILE: usize = 8;
        let mut result = Self::zeros(self.columns, self.rows);
        let (whole_rows, whole_columns) = (self.rows / TILE * TILE, self.columns / TILE * TILE);
        for top in (0..whole_rows).step_by(TILE) {
            let band: [&[[T; TILE]]; TILE] = std::array::from_fn(|row| self.row(top + row).as_chunks().0);
            for across in 0..whole_columns / TILE {
                let tile = band.map(|row| row[across]);
                for column in 0..TILE {
                    let target = &mut result.values[(across * TILE + column) * self.rows + top..][..TILE];
                    (0..TILE).for_each(|row| target[row] = tile[row][column]);
                }
            }
        }
        for row in 0..self.rows {
            for column in if row < whole_rows { whole_columns } else { 0 }..self.columns {
                result[(column, row)] = self[(row, column)];
            }
        }
        result
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        debug_assert!(column < self.columns);
        &self.values[row * self.columns + column]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        debug_assert!(column < self.columns);
        &mut self.values[row * self.columns + column]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transposing_moves_every_value_whatever_the_shape() {
        for (rows, columns) in [(0, 3), (3, 0), (5, 7), (16, 8), (19, 27)] {
            let matrix = Matrix::from_fn(rows, columns, |row, column| 1 + 100 * row + column);
            assert_eq!(matrix.transposed(), Matrix::from_fn(columns, rows, |row, column| matrix[(column, row)]));
        }
    }
}
