//! A small table about samples, kept whole: only the samples' names tell what its rows and columns are.

use std::ops::Range;

use super::NameColumn;

#[derive(Clone, Debug)]
pub struct Sheet {
    /// Each has at most one name in a row.
    pub columns: Vec<NameColumn>,
    /// How many of the first rows looked like titles or a header.
    pub above: usize,
    pub has_header: bool,
}

impl Sheet {
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.columns[column].names_in(row).next().unwrap_or("")
    }

    pub fn titles(&self) -> Vec<String> {
        self.columns.iter().map(|column| column.title.clone()).collect()
    }

    /// The rows that look like data.
    pub fn body(&self) -> Range<usize> {
        self.above..self.columns[0].rows()
    }

    pub fn filled_columns(&self) -> usize {
        (0..self.columns.len()).filter(|&column| self.body().any(|row| !self.cell(row, column).is_empty())).count()
    }

    /// The titles and the rows of data. A row that `names_a_sample` is data, whatever it looks like, and a first row
    /// that names none is the header.
    pub fn divided(&self, names_a_sample: impl Fn(usize) -> bool) -> (Vec<String>, Vec<usize>) {
        let mut rows: Vec<_> = (0..self.above).filter(|&row| names_a_sample(row)).chain(self.body()).collect();
        let header = match self.has_header {
            true => (0..self.above).rfind(|&row| !names_a_sample(row)),
            false => (rows.len() > 1 && !names_a_sample(rows[0])).then(|| rows.remove(0)),
        };
        let cells = |row| (0..self.columns.len()).map(|column| self.cell(row, column).to_owned()).collect();
        (header.map_or_else(|| self.titles(), cells), rows)
    }
}
