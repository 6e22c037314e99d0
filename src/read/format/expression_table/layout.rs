//! Where an expression table has its names and its numbers, going by its first rows.

use foldhash::HashSet;

use crate::read::columns::{sounds_like_annotation, sounds_like_identifier};
use crate::read::header::has_word;
use crate::read::table::Table;
use crate::read::{Result, number};
use crate::settings::FileOptions;

/// With fewer rows, a pattern may be chance.
const FEWEST_ROWS: usize = 20;

pub struct Layout {
    pub name: usize,
    /// The columns of numbers, which may be samples.
    pub numbers: Vec<usize>,
    /// The columns that the first rows show to hold no numbers, or too much text.
    pub passed_over: Vec<usize>,
    /// Whether the format says that its rows are genes.
    pub genes_are_rows: bool,
    /// Data rows at the top that describe the samples.
    pub described_rows: usize,
}

impl Layout {
    pub fn guess(table: &Table, options: &FileOptions) -> Result<Self> {
        let name = table.chosen(&options.name_column)?.unwrap_or_else(|| name_column(table));
        let holds_numbers = |&column: &usize| {
            let is_index = column == 0 && (counts_up(table, 0) || table.is_indexed());
            let is_numeric = table.is_numeric(column).unwrap_or_else(|| !sounds_like_annotation(&table.titles[column]));
            column != name && !is_index && is_numeric
        };
        let numbers: Vec<_> = (0..table.width()).filter(holds_numbers).collect();
        let is_passed_over = |&column: &usize| {
            column != name && table.is_numeric(column) != Some(true) && numbers.binary_search(&column).is_err()
        };
        let passed_over = (0..table.width()).filter(is_passed_over).collect();
        let described =
            || (0..table.sample.len().min(5)).take_while(|&row| describes_samples(table, row, name, &numbers)).count();
        let described_rows = options.described_rows.map_or_else(described, |rows| rows as usize);
        Ok(Self { name, numbers, passed_over, genes_are_rows: false, described_rows })
    }

    /// The layout of a format in which all columns from `first_number` on hold numbers.
    pub fn fixed(table: &Table, first_number: usize, options: &FileOptions) -> Result<Self> {
        let name = table.chosen(&options.name_column)?.unwrap_or(0);
        let numbers = (first_number..table.width()).filter(|&column| column != name).collect();
        Ok(Self {
            name,
            numbers,
            passed_over: Vec::new(),
            genes_are_rows: true,
            described_rows: options.described_rows.unwrap_or(0) as usize,
        })
    }
}

/// Whether a column counts up by one, as the index that R and pandas write.
pub fn counts_up(table: &Table, column: usize) -> bool {
    let first = table.column(column).next().and_then(|cell| cell.parse::<u64>().ok());
    first
        .filter(|&first| first < 2 || (first < 1 << 32 && table.sample.len() >= FEWEST_ROWS))
        .is_some_and(|first| table.column(column).zip(first..).all(|(cell, number)| cell.parse() == Ok(number)))
}

/// The first column, unless it holds values, row numbers or classes such as chromosomes, and another holds names.
fn name_column(table: &Table) -> usize {
    let rows = table.sample.len();
    let distinct = |column: usize| table.column(column).collect::<HashSet<_>>().len();
    let is_text = |column: &usize| table.is_numeric(*column) == Some(false);
    let is_class = |column: usize| match rows {
        ..FEWEST_ROWS => has_word(&table.titles[column], &["chr", "chrom", "chromosome", "strand"]),
        _ => distinct(column) * 10 < rows,
    };
    let Some(other) = (1..table.width()).filter(is_text).find(|&column| !is_class(column)) else { return 0 };
    let holds_values = table.is_numeric(0) == Some(true)
        && !sounds_like_identifier(&table.titles[0])
        && (table.column(0).any(|cell| cell.contains(['.', ',']))
            || if rows < FEWEST_ROWS { is_text(&(table.width() - 1)) } else { distinct(0) < distinct(other) });
    // A table that was filtered or sorted keeps its row numbers. NCBI's gene numbers run far higher.
    let is_old_index = table.is_indexed()
        && table.column(0).all(|cell| cell.len() <= 5)
        && table.column(other).all(|cell| !cell.contains(' '));
    if is_class(0) || counts_up(table, 0) || holds_values || is_old_index { other } else { 0 }
}

/// Whether a row under the header gives the samples' groups, times or batches, by its text or its label.
fn describes_samples(table: &Table, row: usize, name: usize, numbers: &[usize]) -> bool {
    const DESIGN: &[&str] = &["age", "batch", "condition", "day", "dose", "group", "replicate", "time", "timepoint"];
    let cell = |column: usize| table.sample[row].get(column).map_or("", String::as_str);
    let values: Vec<_> = numbers.iter().filter_map(|&column| number::parse(cell(column), table.decimal)).collect();
    let is_text = values.iter().all(|value| value.is_nan()) && values.len() * 2 < numbers.len();
    let is_labelled = has_word(cell(name), DESIGN) && !cell(name).contains(|sign: char| sign.is_ascii_digit());
    table.has_header && numbers.len() >= 3 && (is_text || (is_labelled && table.sample.len() >= FEWEST_ROWS))
}
