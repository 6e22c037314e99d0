//! Which columns of a pooled table have too few cells to be used.

use std::collections::BTreeMap;

use crate::notice::{NoticeKind, counted};
use crate::read::content::{PooledUnit, Pooling};
use crate::read::report::{Report, quoted};
use crate::settings::FileOptions;

/// The usual least size of a pseudobulk sample (Crowell et al. 2020).
const LEAST_CELLS: u32 = 10;
/// A sum of fewer cells is mostly zeros, and would drag down the mean of its group's logarithms.
const LEAST_IN_A_REPLICATE: usize = 3;
const NAMED: usize = 12;

/// For each column.
pub fn are_too_small(pooling: &Pooling, options: &FileOptions, report: &mut Report) -> Vec<bool> {
    let least = options.min_cells.unwrap_or(if pooling.unit == PooledUnit::Cell { LEAST_CELLS } else { 1 }) as usize;
    let least_in_a_replicate = LEAST_IN_A_REPLICATE.min(least);
    report.guess("min-cells", least);
    let (mut all, mut usable) = (BTreeMap::<_, usize>::new(), BTreeMap::<_, usize>::new());
    for column in &pooling.columns {
        *all.entry(column.group.as_str()).or_default() += column.cells;
        *usable.entry(column.group.as_str()).or_default() +=
            if column.cells < least_in_a_replicate { 0 } else { column.cells };
    }
    let is_small_group = |group: &str| all[group] < least || usable[group] == 0;

    let noun = pooling.unit.noun();
    let list = |entries: &[(String, usize)]| {
        let named = entries.iter().take(NAMED).map(|(name, cells)| format!("{} ({cells})", quoted(name)));
        named.collect::<Vec<_>>().join(", ") + if entries.len() > NAMED { ", …" } else { "" }
    };
    let groups = all.iter().filter(|(group, _)| is_small_group(group));
    let groups: Vec<_> = groups.map(|(&group, &cells)| (group.to_owned(), cells)).collect();
    if !groups.is_empty() {
        let text =
            format!("Left out for having too few {noun}s: {}, {}.", counted(groups.len(), "group"), list(&groups));
        report.warn(NoticeKind::GroupsTooSmall, format!("{text} A group needs {least}."));
    }
    let replicates =
        pooling.columns.iter().filter(|own| own.cells < least_in_a_replicate && !is_small_group(&own.group));
    let replicates: Vec<_> = replicates.map(|column| (column.title(), column.cells)).collect();
    if !replicates.is_empty() {
        let (count, named) = (counted(replicates.len(), "replicate"), list(&replicates));
        let text = format!("Left out for having under {least_in_a_replicate} {noun}s: {count}, {named}.");
        report.info(NoticeKind::SamplesLeftOut, text);
    }
    pooling.columns.iter().map(|column| column.cells < least_in_a_replicate || is_small_group(&column.group)).collect()
}
