//! Tables of genes × samples, with any text columns beside the numbers.

mod layout;
mod passed_over;

use super::long_table;
use crate::kernel::Matrix;
use crate::notice::{Error, NoticeKind, counted};
use crate::read::cells::Row;
use crate::read::columns::{judge, sounds_like_identifier};
use crate::read::content::{NameColumn, Profiles, pieces};
use crate::read::header::words;
use crate::read::interner::Interner;
use crate::read::limits::{self, Limit};
use crate::read::pile::Pile;
use crate::read::report::{Report, examples, quoted, some_of};
use crate::read::table::{Table, check_width};
use crate::read::{ColumnRole, Result, number};
use crate::settings::{Decimal, FileOptions};
pub use layout::Layout;
use passed_over::PassedOver;

pub const VALUES: Limit = Limit {
    most: limits::VALUES,
    things: "values",
    remedy: "Give a sample sheet or the cells' labels, by which the table is then pooled as it is read.",
};
pub const ROWS: Limit = Limit { most: limits::NAMES, things: "rows", remedy: "Keep one row for each gene." };

/// So many text columns are kept as other names of the rows, and cells up to so many bytes.
const TEXT_COLUMNS: usize = 6;
const TEXT_BYTES: usize = 200;

/// Whether a row is a spreadsheet's total, a spike-in, or one of HTSeq's and STAR's counts of the reads of no gene.
pub fn is_no_gene(name: &str) -> bool {
    let is_spike_in =
        |rest: &str| rest.len() == 6 && rest.starts_with(['-', '.', '_']) && rest[1..].parse::<u32>().is_ok();
    // R puts an X before a name that starts with an underscore.
    name.strip_prefix('X').unwrap_or(name).starts_with("__")
        || name.strip_prefix("ERCC").is_some_and(is_spike_in)
        || ["Sum", "N_unmapped", "N_multimapping", "N_noFeature", "N_ambiguous"].contains(&name)
        || ["total", "grand total", "totals", "average"].iter().any(|total| total.eq_ignore_ascii_case(name))
}

/// For a table of no particular format, which may be long.
pub fn read_plain(table: &mut Table, options: &FileOptions, report: &mut Report) -> Result<Profiles> {
    if long_table::is_long(table, options) {
        return long_table::read(table, options, report);
    }
    let layout = Layout::guess(table, options)?;
    read(table, &layout, report)
}

pub fn read(table: &mut Table, layout: &Layout, report: &mut Report) -> Result<Profiles> {
    check_names(table, layout)?;
    describe(table, layout, report);
    let mut rows = Rows::new(table, layout);
    let mut values = Pile::new(&VALUES);
    let head = std::mem::take(&mut table.sample);
    let count = table.read(report, |row| rows.take(row, &head, layout, &mut values));
    table.sample = head;
    let count = count?;
    rows.report(count, report);
    if rows.rows.is_empty() {
        let cause = format!("No row names a gene in column {}.", quoted(&table.titles[layout.name]));
        return Err(Error::new(cause, "Choose the column that holds the names."));
    }

    let looks_transposed = (!layout.genes_are_rows).then(|| looks_transposed(table, layout, rows.rows.len()));
    Ok(Profiles {
        values: Matrix::from_values(rows.rows.len(), layout.numbers.len(), values.into_vec()?),
        text_columns: rows.text.into_iter().map(|(_, column)| column).collect(),
        unnamed: rows.unnamed + rows.no_genes,
        names: rows.names,
        rows: rows.rows,
        columns: layout.numbers.iter().map(|&column| table.titles[column].clone()).collect(),
        places: layout.numbers.clone(),
        sample_titles: None,
        looks_transposed,
        pooling: None,
    })
}

fn describe(table: &Table, layout: &Layout, report: &mut Report) {
    let is_number = |column: usize| layout.numbers.binary_search(&column).is_ok();
    let could_name = |column: usize| !is_number(column) || holds_identifiers(table, column);
    let titles = |holds: &dyn Fn(usize) -> bool| -> Vec<_> {
        (0..table.width()).filter(|&column| holds(column)).map(|column| table.titles[column].clone()).collect()
    };
    let unused = titles(&|column| column != layout.name && !is_number(column));
    if !unused.is_empty() {
        report.info(NoticeKind::ColumnsUnused, format!("Not taken as samples: {}.", some_of(unused, 8)));
    }
    if !table.has_header {
        report.warn(
            NoticeKind::Header,
            "The first row holds numbers, so it was read as a gene and the samples have no names.",
        );
    }
    report.guess_among("name-column", &table.titles[layout.name], titles(&could_name));
    report.describe_columns(&table.titles, |column| {
        use ColumnRole::{Names, Sample, Unused};
        match () {
            () if column == layout.name => (Names, vec![Names]),
            () if !is_number(column) => (Unused, vec![Names, Unused]),
            () if could_name(column) => (Sample, vec![Names, Sample, Unused]),
            () => (Sample, vec![Sample, Unused]),
        }
    });
    if layout.described_rows > 0 {
        report.guess("described-rows", layout.described_rows);
    }
    if layout.described_rows > 0 && !layout.genes_are_rows {
        report.warn(NoticeKind::Header, format!(
            "Taken to describe the samples, and not to be a gene: the row of {}. If that is wrong, set the rows about samples to 0.",
            examples(table.column(layout.name).take(layout.described_rows))
        ));
    }
}

/// Whether a column of numbers is whole and without repeats, as far as the first rows show.
fn holds_identifiers(table: &Table, column: usize) -> bool {
    let mut seen = foldhash::HashSet::default();
    let mut present = table.column(column).filter(|cell| !number::is_missing(cell));
    sounds_like_identifier(&table.titles[column])
        || present.all(|cell| cell.parse().is_ok_and(|number: u64| seen.insert(number)))
}

fn check_names(table: &Table, layout: &Layout) -> Result<()> {
    if layout.numbers.is_empty() {
        return Err(Error::new("No column holds numbers.", "Check the separator and the decimal mark."));
    }
    let fractions = table.column(layout.name).filter(|cell| number::is_number(cell) && cell.contains(['.', ',']));
    match fractions.clone().next() {
        Some(example) if fractions.count() * 2 > table.sample.len() => Err(Error::new(
            format!("The table has no column of names: its rows start with values such as {}.", quoted(example)),
            "Save it with the genes' names in the first column.",
        )),
        _ => Ok(()),
    }
}

fn looks_transposed(table: &Table, layout: &Layout, rows: usize) -> bool {
    let corner = words(&table.titles[layout.name]);
    let says = |wanted: &[&str]| corner.iter().any(|word| wanted.contains(&word.as_str()));
    let columns = layout.numbers.len();
    match (says(&["sample", "samples", "tissue", "condition"]), says(&["gene", "genes", "probe", "symbol"])) {
        (true, false) => columns > rows,
        // Transposing a sheet leaves its corner as it was.
        (_, true) => columns >= 1000 && columns > 10 * rows,
        _ => columns >= 100 && columns > 3 * rows,
    }
}

#[derive(Default)]
struct Rows {
    titles: Vec<String>,
    decimal: Option<Decimal>,
    /// For each of the layout's numbers, whether text may stand among them, as X does among chromosomes.
    may_hold_text: Option<Vec<bool>>,
    names: Interner,
    rows: Vec<u32>,
    text: Vec<(usize, NameColumn)>,
    passed_over: Vec<PassedOver>,
    described: usize,
    unnamed: usize,
    no_genes: usize,
    no_gene_names: Interner,
    infinite: usize,
    text_cells: usize,
}

impl Rows {
    fn new(table: &Table, layout: &Layout) -> Self {
        let names_genes = |&column: &usize| {
            let is_text = table.is_numeric(column) == Some(false);
            let is_index = column == 0 && table.is_indexed() && !layout::counts_up(table, 0);
            column != layout.name && (is_text || is_index || sounds_like_identifier(&table.titles[column]))
        };
        let text = [layout.name].into_iter().chain((0..table.width()).filter(names_genes).take(TEXT_COLUMNS));
        Self {
            text: text.map(|column| (column, NameColumn::new(&table.titles[column], None))).collect(),
            passed_over: layout.passed_over.iter().copied().map(PassedOver::new).collect(),
            titles: table.titles.clone(),
            decimal: table.decimal,
            ..Self::default()
        }
    }

    /// Whether the first rows, `head`, show one of the layout's numbers to be no sample. Few tables raise the question.
    fn may_hold_text(&mut self, place: usize, head: &[Vec<String>], layout: &Layout) -> Result<bool> {
        if let Some(known) = &self.may_hold_text {
            return Ok(known[place]);
        }
        let head = head.get(layout.described_rows..).unwrap_or_default();
        let values = Matrix::from_fn(head.len(), layout.numbers.len(), |row, place| {
            let value = number::parse(head[row].get(layout.numbers[place]).map_or("", String::as_str), self.decimal);
            value.map(|value| value as f32).filter(|value| value.is_finite()).unwrap_or(f32::NAN)
        });
        let mut names = Interner::default();
        let rows: Vec<_> = (0..head.len()).map(|row| names.number(&row.to_string())).collect::<Result<_>>()?;
        let titles: Vec<_> = layout.numbers.iter().map(|&column| self.titles[column].clone()).collect();
        let verdicts = judge(&values, &names, &rows, &titles).verdicts;
        Ok(self.may_hold_text.insert(verdicts.into_iter().map(|verdict| !verdict.is_sample()).collect())[place])
    }

    fn take(&mut self, row: Row, head: &[Vec<String>], layout: &Layout, values: &mut Pile<f32>) -> Result<()> {
        let name = row.cell(layout.name);
        if self.described < layout.described_rows {
            self.described += 1;
            return Ok(());
        }
        check_width(row, layout.numbers.last().map_or(0, |last| last + 1), self.titles.len())?;
        if name.is_empty() {
            self.unnamed += 1;
            return Ok(());
        }
        if is_no_gene(name) {
            self.no_genes += 1;
            return self.no_gene_names.number(name).map(drop);
        }
        ROWS.push(&mut self.rows, self.names.number(name)?)?;

        for (place, &column) in layout.numbers.iter().enumerate() {
            let value = match number::parse(row.cell(column), self.decimal) {
                Some(value) => value as f32,
                None if self.may_hold_text(place, head, layout)? => {
                    self.text_cells += 1;
                    f32::NAN
                }
                None => return Err(number::refusal(row.cell(column), &self.titles[column])),
            };
            self.infinite += usize::from(value.is_infinite());
            // Adding zero turns −0 into 0.
            values.push(if value.is_finite() { value + 0.0 } else { f32::NAN })?;
        }
        self.passed_over.iter_mut().for_each(|column| column.take(row));
        let [(_, own), others @ ..] = &mut self.text[..] else { unreachable!("the names come first") };
        own.push_row([name])?;
        for (column, names) in others {
            let cell = Some(row.cell(*column)).filter(|cell| cell.len() <= TEXT_BYTES && !number::is_missing(cell));
            names.push_row(cell.into_iter().flat_map(pieces))?;
        }
        Ok(())
    }

    fn report(&self, count: usize, report: &mut Report) {
        if self.rows.len() < count {
            let no_gene = format!(
                "left out for being a total, a spike-in or the reads of no gene ({})",
                examples(self.no_gene_names.iter())
            );
            let fates = [
                (self.rows.len(), "named"),
                (self.unnamed, "left out for having no name"),
                (self.no_genes, no_gene.as_str()),
                (self.described, "describing the samples"),
            ];
            report.account(count, "data row", &fates);
        }
        passed_over::warn(&self.passed_over, &self.titles, report);
        if self.text_cells > 0 {
            let cells = counted(self.text_cells, "cell");
            report.info(
                NoticeKind::MissingValues,
                format!("Taken as missing: {cells} of text in columns whose first rows are no sample's."),
            );
        }
        if self.infinite > 0 {
            report.warn(
                NoticeKind::MissingValues,
                format!("Taken as missing: {}.", counted(self.infinite, "infinite value")),
            );
        }
    }
}
