//! A sparse matrix in Matrix Market's text, with a list of its genes and one of its cells.

use std::cell::RefCell;
use std::io::{BufRead, Read};
use std::ops::ControlFlow;
use std::rc::Rc;

use super::experiment::{Axis, CellMatrix, Experiment, Layer, Run, Visit};
use super::folder::{Folder, companions_of};
use super::series::in_member;
use crate::notice::{Error, counted, thousands};
use crate::read::Result;
use crate::read::content::{Labels, SINGLE_CELLS, Texts};
use crate::read::format::pooled::GeneNames;
use crate::read::report::{Report, quoted};
use crate::read::source::failure;
use crate::read::table::Table;
use crate::read::text::Text;
use crate::settings::{Answer, FileOptions, Separator};

const LONGEST_LINE: u64 = 1 << 16;
const LONGEST_RUN: usize = 1 << 16;
const MOST_LIST_COLUMNS: usize = 64;

/// `matrix` is a place among the folder's `paths`.
pub fn open(shared: &Rc<RefCell<Folder>>, paths: &[String], matrix: usize) -> Result<Experiment> {
    let (mut folder, companions) = (shared.borrow_mut(), companions_of(&paths[matrix], paths));
    let (Some(genes), Some(cells)) = (companions.genes, companions.cells) else {
        let lacking = if companions.genes.is_none() { "genes" } else { "cells' barcodes" };
        return Err(Error::new(
            format!("The file is a Matrix Market matrix, and the list of its {lacking} is missing."),
            "Give it together with its features.tsv (or genes.tsv) and barcodes.tsv: the three files, or their folder.",
        ));
    };

    let shape = folder.read(matrix, |bytes| Lines::new(bytes).shape())?;
    let mut list = |place: usize| folder.read(place, read_list).map_err(|error| in_member(error, &paths[place]));
    let (mut genes, mut cells) = (list(genes)?, list(cells)?);
    let [listed_genes, listed_cells] = [&genes, &cells].map(|list| list[0].len());
    // A list with one more line than the matrix needs has a header.
    let fits = |genes: usize, cells: usize, slack: usize| {
        (genes..=genes + slack).contains(&listed_genes) && (cells..=cells + slack).contains(&listed_cells)
    };
    let turns = [(Axis::Genes, shape.rows, shape.columns), (Axis::Cells, shape.columns, shape.rows)];
    let fitting = |slack| turns.into_iter().find(|&(_, genes, cells)| fits(genes, cells, slack));
    let Some((rows_are, gene_count, cell_count)) = fitting(0).or_else(|| fitting(1)) else {
        let cause = format!(
            "The matrix has {} and {}, but its lists name {} and {}.",
            counted(shape.rows, "row"),
            counted(shape.columns, "column"),
            counted(listed_genes, "gene"),
            counted(listed_cells, "cell")
        );
        return Err(Error::new(cause, "Give the three files of one sample, each in full."));
    };
    let gene_titles = take_titles(&mut genes, gene_count, &["gene_id", "gene_symbol", "feature_type"])?;
    let cell_titles = take_titles(&mut cells, cell_count, &["barcode"])?;
    let labels = |(title, texts): (&String, &Texts)| Labels::of(title, texts.iter());
    let cell_columns = cell_titles.iter().zip(&cells).skip(1).filter_map(labels).collect();
    let genes = gene_titles.into_iter().zip(genes).map(|(title, names)| GeneNames { title, names }).collect();
    let matrix = Box::new(Triplets { folder: shared.clone(), place: matrix, path: paths[matrix].clone(), rows_are });
    let layers = vec![Layer { name: "matrix".to_owned(), genes, matrix }];
    Ok(Experiment::new("Matrix Market", cells.swap_remove(0), cell_columns, layers))
}

/// The columns of a list, with any header as their first entries.
fn read_list(mut bytes: &mut dyn BufRead) -> Result<Vec<Texts>> {
    let mut text = Text::new(&mut bytes, None)?;
    let mut options = FileOptions { header: Some(Answer::No), skip_lines: Some(0), ..FileOptions::default() };
    if !text.head()?.iter().all(|line| line.contains([',', ';', ' ']) && !line.contains('\t')) {
        options.separator = Some(Separator::Tab);
    }
    let mut table = Table::open(&mut text, &options, &mut Report::default())?;
    let mut columns = vec![Texts::default(); table.width().clamp(1, MOST_LIST_COLUMNS)];
    table.read(&mut Report::default(), |row| {
        columns.iter_mut().enumerate().try_for_each(|(place, column)| column.push(row.cell(place)))
    })?;
    Ok(columns)
}

/// The columns' titles: their first entries, which are removed, if they have more than `count`; or else the `usual`.
fn take_titles(columns: &mut [Texts], count: usize, usual: &[&str]) -> Result<Vec<String>> {
    let title = |(place, column): (usize, &mut Texts)| {
        let mut title = usual.get(place).map_or(format!("column {}", place + 1), |&title| title.to_owned());
        if column.len() > count {
            let with_title = std::mem::take(column);
            with_title.iter().skip(1).try_for_each(|name| column.push(name))?;
            title = Some(with_title.get(0).to_owned()).filter(|own| !own.is_empty()).unwrap_or(title);
        }
        Ok(title)
    };
    columns.iter_mut().enumerate().map(title).collect()
}

struct Shape {
    rows: usize,
    columns: usize,
    entries: u64,
    /// Such a matrix lists only where its ones are.
    is_pattern: bool,
}

/// These files have too many lines for [`Text`], and only ASCII in them.
struct Lines<'a> {
    bytes: &'a mut dyn BufRead,
    line: Vec<u8>,
    number: u64,
}

impl<'a> Lines<'a> {
    fn new(bytes: &'a mut dyn BufRead) -> Self {
        Self { bytes, line: Vec::new(), number: 0 }
    }

    /// `false` at the file's end.
    #[inline]
    fn advance(&mut self) -> Result<bool> {
        self.line.clear();
        self.number += 1;
        Ok((&mut self.bytes).take(LONGEST_LINE).read_until(b'\n', &mut self.line).map_err(failure)? > 0)
    }

    /// Skips comments and empty lines.
    #[inline]
    fn advance_to_data(&mut self) -> Result<bool> {
        while self.advance()? {
            if self.line.trim_ascii_start().first().is_some_and(|&first| first != b'%') {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn fields(&self) -> impl Iterator<Item = &[u8]> {
        self.line.split(u8::is_ascii_whitespace).filter(|field| !field.is_empty())
    }

    #[cold]
    fn refusal(&self, expected: &str) -> Error {
        let cause = format!("{} is not {expected}.", quoted(String::from_utf8_lossy(&self.line).trim()));
        Error::new(cause, "Download or write the matrix again.").at_line(self.number)
    }

    fn shape(&mut self) -> Result<Shape> {
        self.advance()?;
        let banner = String::from_utf8_lossy(&self.line).to_lowercase();
        let is_pattern = match banner.split_whitespace().collect::<Vec<_>>()[..] {
            [_, "matrix", "coordinate", field, "general"] if field != "complex" => field == "pattern",
            _ => return Err(self.refusal("the first line of a general sparse matrix in Matrix Market's format")),
        };
        self.advance_to_data()?;
        match self.fields().map(whole).collect::<Vec<_>>()[..] {
            [Some(rows), Some(columns), Some(entries)] => {
                SINGLE_CELLS.check(usize::try_from(rows.max(columns)).unwrap_or(usize::MAX))?;
                Ok(Shape { rows: rows as usize, columns: columns as usize, entries, is_pattern })
            }
            _ => Err(self.refusal("the numbers of rows, columns and entries")),
        }
    }

    /// Row and column, from 0, and value.
    #[inline]
    fn entry(&self, shape: &Shape) -> Option<(u32, u32, f64)> {
        let mut fields = self.fields();
        let mut place = |count: usize| whole(fields.next()?)?.checked_sub(1).filter(|&place| place < count as u64);
        let (row, column) = (place(shape.rows)?, place(shape.columns)?);
        let value = match fields.next() {
            None if shape.is_pattern => 1.0,
            field => field.and_then(|field| {
                whole(field).map(|value| value as f64).or_else(|| str::from_utf8(field).ok()?.parse().ok())
            })?,
        };
        fields.next().is_none().then_some((row as u32, column as u32, value))
    }
}

#[inline]
fn whole(digits: &[u8]) -> Option<u64> {
    let add = |number: u64, digit: &u8| digit.is_ascii_digit().then(|| number * 10 + u64::from(digit - b'0'));
    if digits.len() > 18 { None } else { digits.iter().try_fold(0, add) }
}

struct Triplets {
    folder: Rc<RefCell<Folder>>,
    place: usize,
    path: String,
    rows_are: Axis,
}

impl CellMatrix for Triplets {
    fn stream(&mut self, visit: Visit) -> Result<()> {
        let axis = self.rows_are.other();
        self.folder
            .borrow_mut()
            .read(self.place, |bytes| stream_columns(bytes, axis, visit))
            .map_err(|error| in_member(error, &self.path))
    }
}

/// Entries that follow each other in one column make a run. The order of the entries is free.
fn stream_columns(bytes: &mut dyn BufRead, axis: Axis, visit: Visit) -> Result<()> {
    let mut lines = Lines::new(bytes);
    let shape = lines.shape()?;
    let (mut line, mut places, mut values, mut entries) = (0, Vec::new(), Vec::new(), 0);
    loop {
        let entry = match lines.advance_to_data()? {
            true => Some(
                lines.entry(&shape).ok_or_else(|| lines.refusal("a row, a column and a value within the matrix"))?,
            ),
            false => None,
        };
        if !places.is_empty() && entry.is_none_or(|(_, column, _)| column != line || places.len() == LONGEST_RUN) {
            let run = Run { axis, line: line as usize, places: &places, values: &values };
            if visit(run, entries as f64 / shape.entries as f64) == ControlFlow::Break(()) {
                return Ok(());
            }
            places.clear();
            values.clear();
        }
        let Some((row, column, value)) = entry else { break };
        line = column;
        places.push(row);
        values.push(value);
        entries += 1;
    }
    if entries != shape.entries {
        let [declared, found] = [shape.entries, entries].map(|count| thousands(count as usize));
        let cause = format!("The matrix declares {declared} entries but holds {found}.");
        return Err(Error::new(cause, "Download or write it again: it may have been cut short."));
    }
    Ok(())
}
