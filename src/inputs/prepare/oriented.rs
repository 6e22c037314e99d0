//! An expression table with its genes in rows, whichever way the file had them.

use std::borrow::Cow;

use super::{Genes, choice, missing_code};
use crate::kernel::Matrix;
use crate::notice::{NoticeKind, counted};
use crate::orthology::NameIndex;
use crate::read::Result;
use crate::read::columns::{Verdict, judge};
use crate::read::content::{NameColumn, Pooling, Profiles};
use crate::read::description::keys;
use crate::read::format::expression_table::is_no_gene;
use crate::read::header::fits_pattern;
use crate::read::header::has_word;
use crate::read::interner::Interner;
use crate::read::report::{Report, examples, quoted};
use crate::settings::{FileOptions, GenesIn};

pub struct Oriented<'a> {
    pub names: Cow<'a, Interner>,
    /// The name of each row.
    pub rows: Cow<'a, [u32]>,
    pub samples: Cow<'a, [String]>,
    /// What GEO calls the samples, beside their accessions.
    pub sample_titles: Option<&'a [String]>,
    pub values: Cow<'a, Matrix>,
    /// What the file has for each gene: a row or a column.
    pub noun: &'static str,
    /// The genes as the file has them, with those that have no name.
    pub genes_in_file: usize,
    /// Where each sample stands among the file's columns; empty if the samples are in its rows.
    pub places: &'a [usize],
    /// What an option calls each sample.
    pub keys: Vec<String>,
    /// Whether each behaves like a sample.
    pub verdicts: Vec<Verdict>,
    pub pooling: Option<&'a Pooling>,
    text_columns: &'a [NameColumn],
}

/// How many of `names` the best of the `sought` columns holds.
fn found<'n>(names: impl IntoIterator<Item = &'n str>, sought: &[&Interner]) -> usize {
    if sought.is_empty() {
        return 0;
    }
    let index = NameIndex::new(names);
    sought.iter().map(|column| index.count_found(column.iter())).max().unwrap_or(0)
}

/// Other names take over only if they do far better.
fn is_far_more(found: usize, than: usize) -> bool {
    found >= 3 && found > 5 * than
}

impl<'a> Oriented<'a> {
    /// `sought` holds the names in the files that this one is to be matched with.
    pub fn new(table: &'a Profiles, sought: &[&Interner], options: &FileOptions, report: &mut Report) -> Result<Self> {
        if table.pooling.is_some() {
            let keys = keys(&table.columns, |sample| sample + 1);
            return Ok(Self { keys, verdicts: vec![Verdict::Sample; table.columns.len()], ..Self::as_written(table) });
        }
        let genes_in = options.genes_in.unwrap_or_else(|| guess(table, sought, report));
        report.guess("genes-in", genes_in);
        let mut own = if genes_in == GenesIn::Rows { Self::as_written(table) } else { Self::turned(table)? };
        if genes_in == GenesIn::Columns && own.rows.len() < table.columns.len() {
            let left_out = examples(table.columns.iter().filter(|title| is_no_gene(title)));
            let count = counted(table.columns.len() - own.rows.len(), "column");
            report.info(
                NoticeKind::NotGenes,
                format!("Left out for being a total, a spike-in or the reads of no gene: {count} ({left_out})."),
            );
        }
        own.keys = keys(&own.samples, |sample| own.number(sample));
        let mut judgement = judge(&own.values, &own.names, &own.rows, &own.samples);
        let samples: Vec<_> = (0..own.samples.len()).filter(|&sample| judgement.verdicts[sample].is_sample()).collect();
        if missing_code::blank(&mut own.values, &samples, options.missing_value.as_deref(), report)? {
            judgement = judge(&own.values, &own.names, &own.rows, &own.samples);
        }
        if table.looks_transposed.is_none() {
            judgement = judgement.trusting_the_format();
        }
        own.verdicts = choice::with_one_measure(&own, judgement, options.measure.as_deref(), report)?;
        Ok(own)
    }

    fn as_written(table: &'a Profiles) -> Self {
        Self {
            names: Cow::Borrowed(&table.names),
            rows: Cow::Borrowed(&table.rows),
            samples: Cow::Borrowed(&table.columns),
            sample_titles: table.sample_titles.as_deref(),
            values: Cow::Borrowed(&table.values),
            noun: "named row",
            genes_in_file: table.rows.len() + table.unnamed,
            places: &table.places,
            keys: Vec::new(),
            verdicts: Vec::new(),
            pooling: table.pooling.as_deref(),
            text_columns: &table.text_columns,
        }
    }

    fn turned(table: &'a Profiles) -> Result<Self> {
        let mut names = Interner::default();
        let genes: Vec<_> = (0..table.columns.len()).filter(|&column| !is_no_gene(&table.columns[column])).collect();
        Ok(Self {
            rows: genes.iter().map(|&gene| names.number(&table.columns[gene])).collect::<Result<_>>()?,
            names: Cow::Owned(names),
            samples: table.rows.iter().map(|&name| table.names.name(name).to_owned()).collect(),
            sample_titles: None,
            values: Cow::Owned(Matrix::from_fn(genes.len(), table.rows.len(), |gene, sample| {
                table.values[(sample, genes[gene])]
            })),
            noun: "column",
            genes_in_file: table.columns.len(),
            places: &[],
            text_columns: &[],
            ..Self::as_written(table)
        })
    }

    /// A sample's number from 1: among the file's columns, or else among the samples.
    fn number(&self, sample: usize) -> usize {
        self.places.get(sample).unwrap_or(&sample) + 1
    }

    /// Whether the user's pattern fits a sample's name, or is `#` and its number.
    pub fn is_called(&self, pattern: &str, sample: usize) -> bool {
        fits_pattern(pattern, &self.samples[sample])
            || pattern.strip_prefix('#').is_some_and(|number| number.parse() == Ok(self.number(sample)))
    }

    /// Without a name map, a text column serves as one if the other files know its names and not the rows'.
    pub fn genes(&self, sought: &[&Interner], report: &mut Report) -> Genes<'_> {
        if self.pooling.is_some() && self.text_columns.len() > 1 {
            return Genes::with_second_names(&self.names, self.text_columns);
        }
        let counts = || self.text_columns.iter().map(|column| found(column.names.iter(), sought)).collect::<Vec<_>>();
        let counts = if self.text_columns.len() > 1 { counts() } else { Vec::new() };
        match (1..counts.len())
            .rev()
            .max_by_key(|&column| counts[column])
            .filter(|&best| is_far_more(counts[best], counts[0]))
        {
            Some(best) => {
                let [own, better] = [0, best].map(|column| quoted(&self.text_columns[column].title));
                report.info(NoticeKind::ColumnsChosen, format!(
                    "The other files know the names in {better}, not those in {own}, so {better} serves as a name map."
                ));
                Genes::mapped(&self.names, self.text_columns, [0, best], Some(best), report)
            }
            None => Genes::new(&self.names),
        }
    }
}

fn guess(table: &Profiles, sought: &[&Interner], report: &mut Report) -> GenesIn {
    let Some(looks_transposed) = table.looks_transposed else { return GenesIn::Rows };
    // Samples numbered 1, 2, 3 would pass for NCBI's first genes.
    let titles = table
        .columns
        .iter()
        .map(String::as_str)
        .filter(|title| !title.parse().is_ok_and(|number: usize| number <= table.columns.len()));
    let in_columns = found(titles, sought);
    let in_rows = || table.text_columns.iter().map(|column| found(column.names.iter(), sought)).max().unwrap_or(0);
    let in_rows = if in_columns > 0 || looks_transposed { in_rows() } else { 0 };
    // A list that names the columns of a tall table is a list of its samples.
    let is_tall = table.rows.len() >= 5 * table.columns.len() && !has_word(&table.text_columns[0].title, &["sample"]);
    if is_far_more(in_columns, in_rows) && !is_tall {
        report.info(
            NoticeKind::Orientation,
            "The genes are taken to be the columns, since the other files know the columns' names.",
        );
        GenesIn::Columns
    } else if looks_transposed && !is_far_more(in_rows, in_columns) {
        report.warn(
            NoticeKind::Orientation,
            "The genes are taken to be the columns, going by the table's shape. If they are the rows, say so.",
        );
        GenesIn::Columns
    } else {
        if table.columns.len() > table.rows.len() && !is_far_more(in_rows, in_columns) && sought.is_empty() {
            report.warn(
                NoticeKind::Orientation,
                "The genes are taken to be the rows, though there are more columns. If they are the columns, say so.",
            );
        }
        GenesIn::Rows
    }
}
