//! Tables with a cell in each row, and its labels beside it.

use foldhash::HashSet;

use crate::notice::{Error, NoticeKind, thousands};
use crate::read::content::{CellLabels, Labels, Texts};
use crate::read::report::{Report, quoted, some_of};
use crate::read::table::{Table, check_width};
use crate::read::{Result, limits, number};
use crate::settings::FileOptions;

/// Whether the rows start with barcodes, and are too short to hold a cell's genes.
pub fn fits(head: &[&str]) -> bool {
    const MOST_COLUMNS: usize = 200;
    let could_be = |line: &&&str| {
        let mut cells = line.split(['\t', ',', ';']);
        cells.next().is_some_and(has_barcode) && (1..MOST_COLUMNS).contains(&cells.count())
    };
    head.iter().filter(could_be).count() * 2 > head.len()
}

pub fn has_barcode(name: &str) -> bool {
    barcode_in(name).is_some()
}

/// From the first run of eight bases or more to the last.
pub fn barcode_in(name: &str) -> Option<std::ops::Range<usize>> {
    let mut runs = name.split(|base| !"ACGT".contains(base)).filter(|bases| bases.len() >= 8);
    let first = runs.next()?;
    let last = runs.next_back().unwrap_or(first);
    Some(name.find(first)?..name.rfind(last)? + last.len())
}

/// Text over text shows no header by its looks. But a title is no label of a later row, and no cell's name.
pub fn has_unseen_header(table: &Table) -> bool {
    let Some((first, below)) = table.sample.split_first().filter(|_| !table.has_header) else { return false };
    let recurs = |column: usize| below.iter().any(|row| row.get(column) == first.get(column));
    let could_name_a_cell = first[0].contains(|sign: char| sign.is_ascii_digit()) || has_barcode(&first[0]);
    !could_name_a_cell && !(1..table.width()).any(recurs)
}

pub fn read(table: &mut Table, options: &FileOptions, report: &mut Report) -> Result<CellLabels> {
    let name = table.chosen(&options.name_column)?.unwrap_or_else(|| name_column(table));
    let group_column = table.chosen(&options.group_column)?.map(|column| table.titles[column].clone());
    report.guess_among("name-column", &table.titles[name], table.titles.clone());
    report.info(NoticeKind::ColumnsChosen, format!("{} names the cells.", quoted(&table.titles[name])));
    let is_measured = |column: usize| {
        table.is_numeric(column) == Some(true)
            && table.column(column).any(|cell| number::parse(cell, table.decimal).is_some_and(|x| x.fract() > 0.0))
    };
    let could_label = |&column: &usize| {
        column != name && (!is_measured(column) || group_column.as_ref() == Some(&table.titles[column]))
    };
    let mut columns: Vec<_> =
        (0..table.width()).filter(could_label).map(|column| (column, Labels::new(&table.titles[column]))).collect();
    let (mut cells, width) = (Texts::default(), table.width());
    table.read(report, |row| {
        check_width(row, 0, width)?;
        columns.retain_mut(|(column, labels)| labels.push(row.cell(*column)));
        cells.push(row.cell(name))
    })?;
    let is_unused = |&column: &usize| column != name && columns.iter().all(|(own, _)| *own != column);
    let unused: Vec<_> = (0..width).filter(is_unused).map(|column| &table.titles[column]).collect();
    if columns.is_empty() {
        let cause = format!("No column holds labels. Each has {}: {}.", no_labels(), some_of(unused, 5));
        return Err(Error::new(cause, "Give a table with each cell's name and its type."));
    }
    if !unused.is_empty() {
        report.info(
            NoticeKind::ColumnsUnused,
            format!("Not taken as labels, for holding {}: {}.", no_labels(), some_of(unused, 8)),
        );
    }
    let columns: Vec<_> = columns.into_iter().map(|(_, labels)| labels).collect();
    if let Some(chosen) = &group_column {
        report.guess_among("group-column", chosen, columns.iter().map(|labels| labels.title.clone()).collect());
    }
    Ok(CellLabels { cells, columns, group_column })
}

/// What a column holds that is not taken as labels.
pub fn no_labels() -> String {
    format!("measurements or more than {} different labels", thousands(limits::LABELS))
}

/// The first column of text without repeats.
fn name_column(table: &Table) -> usize {
    let is_distinct = |column| table.column(column).collect::<HashSet<_>>().len() == table.sample.len();
    let names = (0..table.width()).find(|&column| table.is_numeric(column) == Some(false) && is_distinct(column));
    names.filter(|_| table.width() > 2).unwrap_or(0)
}
