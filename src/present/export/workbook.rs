//! Tables as the sheets of one `.xlsx` file. Text is stored as text, so that no name becomes a date or a formula.

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::markup::printable;
use super::table::rounded;
use super::{Cell, Table};
use crate::kernel::Arrange;
use crate::progress::Pace;

/// Excel's limits. A longer table goes on in a further sheet; a longer text is cut, and ends by saying so.
const MOST_ROWS: usize = 1_048_575;
const MOST_LETTERS: usize = 32_000;
/// A workbook is in memory whole, at about 170 bytes a cell, so this is near 650 MiB. It holds 130,000 listed pairs.
const MOST_CELLS: usize = 4_000_000;
const ROWS_BETWEEN_PAUSES: u32 = 500;

struct Limits {
    rows_per_sheet: usize,
    cells: usize,
}

pub async fn workbook(tables: &[Table<'_>], pace: &Pace) -> Vec<u8> {
    let limits = Limits { rows_per_sheet: MOST_ROWS, cells: MOST_CELLS };
    write(tables, limits, pace).await.expect("the sheets keep to Excel's limits, and writing to memory cannot fail")
}

async fn write(tables: &[Table<'_>], limits: Limits, pace: &Pace) -> Result<Vec<u8>, XlsxError> {
    let Limits { rows_per_sheet, cells: mut room } = limits;
    // The largest tables are the first to be left out.
    let size = |place: usize| tables[place].rows.len() * tables[place].columns.len();
    let mut included: Vec<usize> = (0..tables.len()).collect();
    included.arrange_by_key(|&place| size(place));
    included.retain(|&place| room.checked_sub(size(place)).map(|left| room = left).is_some());
    let mut workbook = Workbook::new();
    // A fixed date, so that the same result gives the same bytes.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(1980, 1, 1)?));
    let bold = Format::new().set_bold();
    for (done, table) in tables.iter().enumerate() {
        if !included.contains(&done) {
            let remark = format!("This table is too large for the workbook. It is whole in {}.tsv.", table.name);
            workbook.add_worksheet().set_name(table.name)?.write_string(0, 0, remark)?;
            continue;
        }
        // A table without rows still gets its sheet.
        for (part, start) in (0..table.rows.len().max(1)).step_by(rows_per_sheet).enumerate() {
            let name = if part == 0 { table.name.to_owned() } else { format!("{} {}", table.name, part + 1) };
            let sheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
            for (&title, column) in table.columns.iter().zip(0..) {
                sheet.write_string_with_format(0, column, title, &bold)?;
            }
            for (cells, row) in table.rows[start..].iter().take(rows_per_sheet).zip(1..) {
                write_row(sheet, row, cells)?;
                if row % ROWS_BETWEEN_PAUSES == 0 {
                    pace.pause(done, tables.len()).await;
                }
            }
        }
    }
    workbook.save_to_buffer()
}

fn write_row(sheet: &mut Worksheet, row: u32, cells: &[Cell<'_>]) -> Result<(), XlsxError> {
    for (cell, column) in cells.iter().zip(0..) {
        match cell {
            Cell::Text(text) => sheet.write_string(row, column, fitted(text))?,
            Cell::Number(number) => sheet.write_number(row, column, rounded(*number))?,
            Cell::Count(count) => sheet.write_number(row, column, *count as f64)?,
            Cell::Empty => continue,
        };
    }
    Ok(())
}

fn fitted(text: &str) -> String {
    // Excel counts in UTF-16.
    let mut length = 0;
    let beyond = text.find(|letter: char| {
        length += letter.len_utf16();
        length > MOST_LETTERS
    });
    match beyond {
        Some(end) => printable(&text[..end]) + "… (whole in the TSV)",
        None => printable(text),
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use calamine::{Data, Reader, Xlsx};

    use super::*;
    use crate::progress::Stepper;

    fn written(tables: &[Table<'_>], rows_per_sheet: usize) -> Xlsx<Cursor<Vec<u8>>> {
        let mut stepper = Stepper::new(async |pace| write(tables, Limits { rows_per_sheet, cells: 10 }, &pace).await);
        let bytes = std::iter::repeat_with(|| stepper.step()).flatten().next().unwrap().unwrap();
        Xlsx::new(Cursor::new(bytes)).unwrap()
    }

    #[test]
    fn names_stay_text_and_a_long_table_goes_on_in_a_further_sheet() {
        let names = ["SEPT2", "=1+1", "2310009E13", "007", "<r>A&B</r>"];
        let rows = names.map(|name| vec![name.into(), 0.123_456_789.into()]).to_vec();
        let pairs = Table { name: "pairs", columns: vec!["gene", "value"], rows };
        let mut workbook = written(&[pairs, Table { name: "none", columns: vec!["gene"], rows: Vec::new() }], 3);
        assert_eq!(workbook.sheet_names(), ["pairs", "pairs 2", "none"]);
        let sheets = ["pairs", "pairs 2"].map(|name| workbook.worksheet_range(name).unwrap());
        let rows: Vec<_> = sheets.iter().flat_map(|sheet| sheet.rows().skip(1)).collect();
        assert_eq!(rows, names.map(|name| [Data::String(name.to_owned()), Data::Float(0.123_457)]));
    }

    #[test]
    fn the_largest_of_too_many_cells_are_left_out_and_their_sheet_names_its_file() {
        let table = |name, rows| Table { name, columns: vec!["rank"], rows: vec![vec![Cell::Count(1)]; rows] };
        let mut workbook = written(&[table("large", 8), table("small", 3)], MOST_ROWS);
        let [large, small] = ["large", "small"].map(|name| workbook.worksheet_range(name).unwrap());
        assert!(large.height() == 1 && large[(0, 0)].to_string().ends_with("whole in large.tsv."));
        assert_eq!(small.height(), 4);
    }

    #[test]
    fn a_text_beyond_excels_limit_is_cut_and_says_so() {
        let long = "𝛼".repeat(20_000);
        let table = Table { name: "long", columns: vec!["genes"], rows: vec![vec![long.as_str().into()]] };
        let cell = written(&[table], MOST_ROWS).worksheet_range("long").unwrap()[(1, 0)].to_string();
        assert!(cell.ends_with("𝛼… (whole in the TSV)") && cell.encode_utf16().count() <= 32_767);
    }
}
