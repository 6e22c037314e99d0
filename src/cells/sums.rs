//! The one pass that adds up the cells of each column.

use std::collections::BTreeMap;

use super::experiment::{Axis, Entry, Layer, Run, each_run};
use super::groups::Groups;
use super::values::{Range, Unit};
use crate::kernel::Matrix;
use crate::notice::{Error, NoticeKind, counted};
use crate::read::content::PooledColumn;
use crate::read::report::Report;
use crate::read::{Result, limits};

pub struct Sums {
    /// Columns × features.
    sums: Matrix<f64>,
    /// How many cells lack a value, by column and then by feature. Few files have any.
    missing: BTreeMap<usize, Vec<u32>>,
    pub range: Range,
    /// Of each cell, over the features that were to be totalled. Empty if there are none.
    pub totals: Vec<f32>,
}

pub fn add_up(
    layer: &mut Layer,
    groups: &Groups,
    unit: Unit,
    totalled: &[usize],
    watch: &mut dyn FnMut(f64),
) -> Result<Sums> {
    let (columns, features) = (groups.columns.len(), layer.gene_count());
    if columns.saturating_mul(features) > limits::POOLED_VALUES {
        let cause = format!("{} by {} are too many sums.", counted(features, "gene"), counted(columns, "column"));
        return Err(Error::new(cause, "Group by a column with fewer labels, or pool without replicates."));
    }
    let totals = vec![0.0; if totalled.is_empty() { 0 } else { groups.column_of_cell.len() }];
    let mut is_totalled = vec![false; features];
    totalled.iter().for_each(|&gene| is_totalled[gene] = true);
    let mut sums =
        Sums { totals, sums: Matrix::zeros(columns, features), missing: BTreeMap::new(), range: Range::default() };
    each_run(&mut *layer.matrix, watch, |run| {
        sums.add(run, &groups.column_of_cell, unit);
        if !totalled.is_empty() {
            run.for_each(|entry| {
                sums.totals[entry.cell] += if is_totalled[entry.gene] { entry.value as f32 } else { 0.0 }
            });
        }
    })?;
    Ok(sums)
}

impl Sums {
    #[inline]
    fn add(&mut self, run: Run, column_of_cell: &[u32], unit: Unit) {
        let (columns, features) = (self.sums.rows(), self.sums.columns());
        let are_plain = self.range.take(run.values) && unit.ln_base == 0.0;
        if are_plain && run.axis == Axis::Cells {
            let column = column_of_cell[run.line] as usize;
            if column < columns {
                let sums = self.sums.row_mut(column);
                run.places.iter().zip(run.values).for_each(|(&gene, value)| sums[gene as usize] += value);
            }
            return;
        }
        run.for_each(|Entry { cell, gene, value }| match column_of_cell[cell] as usize {
            column if column >= columns => {}
            column if value.is_finite() => self.sums[(column, gene)] += unit.linear(value),
            column => self.missing.entry(column).or_insert_with(|| vec![0; features])[gene] += 1,
        });
    }

    /// Genes × columns. A cell without a value counts as the mean of those that have one.
    pub fn into_table(self, genes: &[usize], columns: &[PooledColumn], unit: Unit, report: &mut Report) -> Matrix<f64> {
        let mut missing_values = 0;
        let table = Matrix::from_fn(genes.len(), columns.len(), |gene, column| {
            let missing = self.missing.get(&column).map_or(0, |missing| missing[genes[gene]] as usize);
            missing_values += missing;
            let (sum, cells) = (self.sums[(column, genes[gene])], columns[column].cells);
            match cells.saturating_sub(missing) {
                0 => f64::NAN,
                present if !unit.is_summed() => sum / present as f64,
                present if present < cells => sum * cells as f64 / present as f64,
                _ => sum,
            }
        });
        if missing_values > 0 {
            let values = counted(missing_values, "value");
            let text =
                format!("Missing or infinite, and not taken as zero: {values}. The rest of each group stands in.");
            report.warn(NoticeKind::MissingValues, text);
        }
        table
    }
}
