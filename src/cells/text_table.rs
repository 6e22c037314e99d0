//! A table of text with thousands of cells or samples, which is gone through a row at a time.

use std::cell::Cell;
use std::f64::consts::LN_2;
use std::ops::ControlFlow;

use super::experiment::{Axis, CellMatrix, Experiment, Layer, Run, Visit};
use super::{Recipe, need};
use crate::notice::{Error, NoticeKind};
use crate::read::content::{PooledUnit, Texts};
use crate::read::format::expression_table::Layout;
use crate::read::format::gct;
use crate::read::format::pooled::GeneNames;
use crate::read::report::{Report, some_of};
use crate::read::source::unpack_unbounded;
use crate::read::table::{Table, check_width};
use crate::read::text::Text;
use crate::read::{Result, Source, number};
use crate::settings::FileOptions;

/// So many text columns are kept beside the names.
const TEXT_COLUMNS: usize = 16;

struct TextTable {
    source: Box<dyn Source + Send>,
    options: FileOptions,
}

pub fn open(
    source: Box<dyn Source + Send>,
    recipe: &Recipe,
    watch: &mut dyn FnMut(f64),
    report: &mut Report,
) -> Result<Experiment> {
    let mut matrix = TextTable { source, options: recipe.options.clone() };
    let (mut beside, mut titles) = (Vec::new(), Texts::default());
    matrix.with_table(report, &mut |table, layout, done, report| {
        if layout.numbers.is_empty() || !table.has_header {
            let cause = "The file is no table of numbers with a name for each row and each column.";
            return Err(Error::new(cause, "Give genes by cells, with the cells' names in the first row."));
        }
        layout.numbers.iter().try_for_each(|&column| titles.push(&table.titles[column]))?;
        let others =
            (0..table.width()).filter(|column| *column != layout.name && layout.numbers.binary_search(column).is_err());
        let others: Vec<_> = others.collect();
        if !others.is_empty() {
            let unused = some_of(others.iter().map(|&column| &table.titles[column]), 8);
            report.info(NoticeKind::ColumnsUnused, format!("Not taken as values: {unused}."));
        }
        let columns: Vec<_> = [layout.name].into_iter().chain(others).take(TEXT_COLUMNS).collect();
        beside = columns
            .iter()
            .map(|&column| GeneNames { title: table.titles[column].clone(), names: Texts::default() })
            .collect();
        let mut described = 0..layout.described_rows;
        table.read(report, |row| {
            watch(done.get());
            match described.next() {
                Some(_) => Ok(()),
                None => {
                    beside.iter_mut().zip(&columns).try_for_each(|(kept, &column)| kept.names.push(row.cell(column)))
                }
            }
        })?;
        Ok(())
    })?;

    let are_cells = need::are_said_to_be_cells(&recipe.options, recipe.labelling);
    let layers = vec![Layer { name: "table".to_owned(), genes: beside, matrix: Box::new(matrix) }];
    let table = Experiment::new("table", titles, Vec::new(), layers);
    // Bulk tables are logged to base 2 by custom.
    Ok(if are_cells { table } else { Experiment { unit: PooledUnit::Sample, ln_base: Some(LN_2), ..table } })
}

/// Takes the open table, its layout, and the share of the file that has been read.
type TakeTable<'a> = &'a mut dyn FnMut(&mut Table, &Layout, &Cell<f64>, &mut Report) -> Result<()>;

impl TextTable {
    fn with_table(&mut self, report: &mut Report, take: TakeTable) -> Result<()> {
        let (options, done) = (&self.options, Cell::new(0.0));
        let mut progress = |bytes: u64, size: u64| {
            done.set(bytes as f64 / size.max(1) as f64);
            ControlFlow::Continue(())
        };
        unpack_unbounded(&mut self.source, options, &mut progress, report, &mut |bytes, report| {
            let mut text = Text::new(bytes, options.encoding)?;
            text.skip(options.skip_lines.unwrap_or(0) as usize)?;
            let sizes = gct::fits(&text.head()?).then(|| gct::Sizes::read(&mut text)).transpose()?;
            let mut table = match sizes {
                Some(_) => Table::open_at_header(&mut text, options, report)?,
                None => Table::open(&mut text, options, report)?,
            };
            let layout = sizes.map_or_else(|| Layout::guess(&table, options), |sizes| sizes.layout(&table, options))?;
            take(&mut table, &layout, &done, report)?;
            text.report(report);
            Ok(())
        })
    }
}

impl CellMatrix for TextTable {
    fn stream(&mut self, visit: Visit) -> Result<()> {
        let (axis, mut is_stopped) = (Axis::Genes, false);
        let outcome = self.with_table(&mut Report::default(), &mut |table, layout, done, report| {
            let (titles, decimal) = (table.titles.clone(), table.decimal);
            let (mut places, mut values, mut rows) = (Vec::new(), Vec::new(), 0_usize..);
            let least = layout.numbers.last().map_or(0, |last| last + 1);
            table.read(report, |row| {
                let Some(line) = rows.next().and_then(|row| row.checked_sub(layout.described_rows)) else {
                    return Ok(());
                };
                check_width(row, least, titles.len())?;
                places.clear();
                values.clear();
                for (&column, place) in layout.numbers.iter().zip(0..) {
                    let cell = row.cell(column);
                    if cell != "0" {
                        places.push(place);
                        values.push(number::require(cell, decimal, &titles[column])?);
                    }
                }
                is_stopped = visit(Run { axis, line, places: &places, values: &values }, done.get()).is_break();
                // Only an error stops a table's rows.
                if is_stopped { Err(Error::new("", "")) } else { Ok(()) }
            })?;
            Ok(())
        });
        if is_stopped { Ok(()) } else { outcome }
    }
}
