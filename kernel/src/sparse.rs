//! A matrix that holds a few entries in each row.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct Sparse {
    columns: usize,
    starts: Vec<usize>,
    /// Column and value, by row and then by column.
    entries: Vec<(u32, f32)>,
}

impl Sparse {
    /// A matrix with no rows yet.
    pub fn new(columns: usize) -> Self {
        Self { columns, starts: vec![0], entries: Vec::new() }
    }

    pub fn from_rows<R: IntoIterator<Item = (u32, f32)>>(columns: usize, rows: impl IntoIterator<Item = R>) -> Self {
        let mut matrix = Self::new(columns);
        rows.into_iter().for_each(|row| matrix.push_row(row));
        matrix
    }

    /// The columns must be distinct, and may come in any order.
    pub fn push_row(&mut self, row: impl IntoIterator<Item = (u32, f32)>) {
        let start = self.entries.len();
        self.entries.extend(row);
        self.sort_from(start);
        self.starts.push(self.entries.len());
    }

    #[inline(never)]
    fn sort_from(&mut self, start: usize) {
        self.entries[start..].sort_unstable_by_key(|entry| entry.0);
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn entries(&self) -> &[(u32, f32)] {
        &self.entries
    }

    /// Where a row stands in [`Sparse::entries`].
    pub fn span(&self, row: usize) -> Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    pub fn row(&self, row: usize) -> &[(u32, f32)] {
        &self.entries[self.span(row)]
    }

    /// 0 where there is no entry.
    pub fn get(&self, row: usize, column: usize) -> f32 {
        let entries = self.row(row);
        entries.binary_search_by_key(&(column as u32), |entry| entry.0).map_or(0.0, |place| entries[place].1)
    }

    /// Row, column and value of each entry.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize, f32)> {
        (0..self.rows()).flat_map(|row| self.row(row).iter().map(move |&(column, value)| (row, column as usize, value)))
    }

    /// The same entries with new values, visited in order.
    pub fn map(&self, mut change: impl FnMut(usize, usize, f32) -> f32) -> Self {
        let entries = self.iter().map(|(row, column, value)| (column as u32, change(row, column, value))).collect();
        Self { columns: self.columns, starts: self.starts.clone(), entries }
    }
}
