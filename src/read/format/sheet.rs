//! Sample sheets and lists of sample pairs. Their columns are chosen later, by the samples that they name.

use crate::read::content::{NameColumn, Sheet, check_room};
use crate::read::report::{Report, shortened};
use crate::read::table::{Table, check_width};
use crate::read::{Result, limits};
use crate::settings::FileOptions;

const MOST_COLUMNS: usize = 1000;
/// A longer cell is a protocol or the like, and is kept only in part.
const LONGEST: usize = 500;

pub fn read(table: &mut Table, options: &FileOptions, report: &mut Report) -> Result<Sheet> {
    if table.width() > MOST_COLUMNS {
        return Err(limits::exceeded(MOST_COLUMNS, "columns", "Keep the columns of the samples and their groups."));
    }
    table.add_sparse_columns(MOST_COLUMNS);
    for (option, choice) in [("name-column", &options.name_column), ("group-column", &options.group_column)] {
        choice.iter().for_each(|choice| report.guess_among(option, choice, table.titles.clone()));
    }
    let mut columns: Vec<_> = table.titles.iter().map(|title| NameColumn::new(title, None)).collect();
    let width = columns.len();
    let mut push = |cells: &mut dyn Iterator<Item = &str>| {
        check_room(&columns)?;
        columns.iter_mut().try_for_each(|column| column.push_row([&*shortened(cells.next().unwrap_or(""), LONGEST)]))
    };
    table.rows_above().try_for_each(|cells| push(&mut cells.iter().map(String::as_str)))?;
    table.read(report, |row| check_width(row, 0, width).and_then(|()| push(&mut row.cells())))?;
    Ok(Sheet { columns, above: table.rows_above().count(), has_header: table.has_header })
}
