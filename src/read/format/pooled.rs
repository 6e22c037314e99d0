//! The pooled table that stands in for a file of cells: a mark, a line of JSON that says how it was made, and the
//! genes by columns.

use std::io::{self, Write};

use super::expression_table::{ROWS, VALUES};
use crate::kernel::Matrix;
use crate::notice::Error;
use crate::read::content::{NameColumn, Pooling, Profiles, Texts};
use crate::read::interner::Interner;
use crate::read::report::{Report, quoted};
use crate::read::text::Text;
use crate::read::{Result, number};
use crate::settings::FileOptions;
use crate::spreadsheet::{as_text, is_formula};

pub const MARK: &str = "#netkin pooled cells 1";
/// The options that were spent on pooling, and cannot be changed without the cells.
const SPENT: [&str; 6] = ["group-by", "replicate-by", "layer", "genome", "cell-values", "name-column"];

pub struct PooledTable {
    pub pooling: Pooling,
    /// The genes' own names, and then their other symbols or identifiers.
    pub genes: Vec<GeneNames>,
    /// Genes × columns; NaN where no cell had a value.
    pub values: Matrix<f64>,
}

#[derive(Clone)]
pub struct GeneNames {
    pub title: String,
    pub names: Texts,
}

impl PooledTable {
    pub fn file_name(&self) -> String {
        format!("{}.pooled.tsv", self.pooling.file)
    }

    /// As [`read`] takes it.
    pub fn to_bytes(&self) -> Vec<u8> {
        let pooling = serde_json::to_string(&self.pooling).expect("it is plain data");
        let mut bytes = format!("{MARK}\n#{pooling}\n").into_bytes();
        let titles: Vec<_> = self.genes.iter().map(|column| column.title.as_str()).collect();
        self.write_rows(&mut bytes, &titles, escaped).expect("writing to memory cannot fail");
        bytes
    }

    /// Genes by columns and nothing else, for other programs.
    pub fn write_plain(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_rows(out, &["gene"], plain_cell)
    }

    /// Has a column of names for each of `titles`.
    fn write_rows(&self, out: &mut impl Write, titles: &[&str], cell: fn(&str) -> String) -> io::Result<()> {
        let columns = self.pooling.columns.iter().map(|column| cell(&column.title()));
        writeln!(out, "{}", titles.iter().map(|title| cell(title)).chain(columns).collect::<Vec<_>>().join("\t"))?;
        for (gene, values) in self.values.iter_rows().enumerate() {
            let names: Vec<_> = self.genes[..titles.len()].iter().map(|column| cell(column.names.get(gene))).collect();
            out.write_all(names.join("\t").as_bytes())?;
            for &value in values {
                match value {
                    _ if value.is_nan() => write!(out, "\t")?,
                    _ if value == value as u64 as f64 => write!(out, "\t{}", value as u64)?,
                    _ => write!(out, "\t{}", value as f32)?,
                }
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// A name as a cell of a table that a spreadsheet may open.
pub fn plain_cell(name: &str) -> String {
    let name = as_text(name);
    if name.contains(['\t', '\n', '\r', '"']) { format!("\"{}\"", name.replace('"', "\"\"")) } else { name.into() }
}

/// A name that could break the line or be run stands as an apostrophe and a JSON string.
fn escaped(name: &str) -> String {
    let is_plain = !is_formula(name) && !name.starts_with(['\'', '"']) && !name.contains(char::is_control);
    if is_plain { name.to_owned() } else { format!("'{}", serde_json::json!(name)) }
}

fn unescaped(cell: &str) -> Result<String> {
    cell.strip_prefix('\'').map_or(Ok(cell.to_owned()), |json| serde_json::from_str(json).map_err(damaged))
}

fn damaged(detail: impl std::fmt::Display) -> Error {
    Error::new(format!("The pooled table is damaged ({detail})."), "Give the file of cells again.")
}

pub fn read(text: &mut Text, options: &FileOptions, report: &mut Report) -> Result<Profiles> {
    text.skip(1)?;
    let json = text.next_line()?.unwrap_or("").trim_start_matches('#');
    let pooling: Pooling = serde_json::from_str(json).map_err(damaged)?;
    refuse_other_recipe(&pooling, options)?;
    report.guesses.clone_from(&pooling.guesses);
    report.notices.clone_from(&pooling.notices);

    let titles: Vec<_> = text.next_line()?.unwrap_or("").split('\t').map(unescaped).collect::<Result<_>>()?;
    let width = pooling.columns.len();
    let named = titles.len().checked_sub(width).filter(|&named| named > 0).ok_or_else(|| damaged("no names"))?;
    let mut text_columns: Vec<_> = titles[..named].iter().map(|title| NameColumn::new(title, None)).collect();
    let (mut names, mut rows, mut values) = (Interner::default(), Vec::new(), Vec::new());
    text.for_each_line(|line| {
        let cells: Vec<_> = line.split('\t').collect();
        if cells.len() != titles.len() {
            return Err(damaged("a row is not as wide as the header"));
        }
        ROWS.push(&mut rows, names.number(&unescaped(cells[0])?)?)?;
        for (column, cell) in text_columns.iter_mut().zip(&cells) {
            column.push_row([unescaped(cell)?.as_str()])?;
        }
        for (cell, title) in cells.iter().zip(&titles).skip(named) {
            let value = number::require(cell, None, title)? as f32;
            VALUES.push(&mut values, if value.is_finite() { value } else { f32::NAN })?;
        }
        Ok(())
    })?;
    Ok(Profiles {
        values: Matrix::from_values(rows.len(), width, values),
        names,
        rows,
        columns: pooling.columns.iter().map(|column| column.title()).collect(),
        places: Vec::new(),
        sample_titles: None,
        text_columns,
        unnamed: 0,
        looks_transposed: None,
        pooling: Some(Box::new(pooling)),
    })
}

fn refuse_other_recipe(pooling: &Pooling, options: &FileOptions) -> Result<()> {
    for option in SPENT {
        let Some(asked) = options.get(option) else { continue };
        let used = pooling.guesses.iter().find(|guess| guess.option == option).map(|guess| guess.value.as_str());
        if let Some(used) = used.filter(|used| !used.eq_ignore_ascii_case(&asked)) {
            let cause = format!("The cells were pooled with {option} {}, and only their sums are kept.", quoted(used));
            let remedy = format!("To pool them in another way, give {} again.", quoted(&pooling.file));
            return Err(Error::new(cause, remedy).mended_by(option, used));
        }
    }
    Ok(())
}
