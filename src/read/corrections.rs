//! The user's corrections to the sample map: a sample of A, a sample of B, and perhaps whether they match.

use std::collections::BTreeMap;

use super::content::{Content, Sheet};
use super::header::{has_word, words};
use super::number::is_number;
use super::report::{Report, quoted, some_of};
use super::{File, Result};
use crate::data::{Correction, Expression, SamplePair};
use crate::notice::{Error, NoticeKind};

impl File {
    /// What a file of sample pairs says of these tables, in order. Empty for a file of any other kind.
    pub fn corrections(&self, tables: [&Expression; 2]) -> Result<Vec<Correction>> {
        self.reported_corrections(tables, &mut Report::default())
    }

    pub(super) fn reported_corrections(
        &self,
        tables: [&Expression; 2],
        report: &mut Report,
    ) -> Result<Vec<Correction>> {
        let Content::SamplePairs(sheet) = &self.content else { return Ok(Vec::new()) };
        let sides = [Samples::new(tables[0], "A"), Samples::new(tables[1], "B")];
        let names_a_sample =
            |row| (0..sheet.columns.len()).any(|column| sides.iter().any(|side| side.has(sheet.cell(row, column))));
        let (titles, rows) = sheet.divided(names_a_sample);
        if !sheet.has_header && titles != sheet.titles() {
            let text = format!("The first row names no sample, so it is the header: {}.", some_of(&titles, 3));
            report.warn(NoticeKind::Header, text);
        }
        let [of_a, of_b] = name_columns(sheet, &titles, &rows, &sides);
        let answers = answer_column(sheet, &titles, &rows, [of_a, of_b])?;
        let mut said = BTreeMap::new();
        for row in rows {
            let (a, b) = (sheet.cell(row, of_a), sheet.cell(row, of_b));
            let samples = SamplePair { a: sides[0].find(a)?, b: sides[1].find(b)? };
            let cell = answers.map_or("", |column| sheet.cell(row, column));
            let unclear = || format!("{} does not say whether the samples match.", quoted(cell));
            let matched = answer(cell).ok_or_else(|| Error::new(unclear(), "Write true or false."))?;
            if said.insert(samples, matched).is_some_and(|before| before != matched) {
                let cause = format!("{} and {} are said both to match and not to match.", quoted(a), quoted(b));
                return Err(Error::new(cause, "Keep one of the two rows."));
            }
        }
        Ok(said.into_iter().map(|(samples, matched)| Correction { samples, matched }).collect())
    }
}

/// The two columns that name most samples of A and of B. Where both species name theirs alike, a title that ends in
/// the species' letter decides, or else the order.
fn name_columns(sheet: &Sheet, titles: &[String], rows: &[usize], sides: &[Samples; 2]) -> [usize; 2] {
    let [fit_a, fit_b] = sides.each_ref().map(|side| {
        let fit = |column: usize| {
            let is_titled = words(&titles[column]).last().is_some_and(|word| word.eq_ignore_ascii_case(side.letter));
            2 * rows.iter().filter(|&&row| side.has(sheet.cell(row, column))).count() + usize::from(is_titled)
        };
        (0..titles.len()).map(fit).collect::<Vec<_>>()
    });
    let pairs = (0..titles.len()).flat_map(|a| (0..titles.len()).map(move |b| [a, b])).filter(|[a, b]| a != b);
    pairs.rev().max_by_key(|&[a, b]| fit_a[a] + fit_b[b]).expect("a sheet has two columns")
}

/// The column that says whether two samples match. Only notes and row numbers are passed over unasked.
fn answer_column(sheet: &Sheet, titles: &[String], rows: &[usize], names: [usize; 2]) -> Result<Option<usize>> {
    let others = || (0..titles.len()).filter(|column| !names.contains(column));
    let could_answer = |&column: &usize| {
        let cells = || rows.iter().map(|&row| sheet.cell(row, column)).filter(|cell| !cell.is_empty());
        let is_index = column == 0 && sheet.has_header && titles[0] == "column 1" && cells().all(is_number);
        !is_index
            && (cells().any(|cell| answer(cell).is_some())
                || (cells().count() > 0 && !cells().any(|cell| cell.contains(' '))))
    };
    let titled = others().find(|&column| has_word(&titles[column], &["matched", "match"]));
    match others().filter(could_answer).collect::<Vec<_>>()[..] {
        [_, _, ..] if titled.is_none() => Err(Error::new(
            "The table has several further columns, and none is titled \"matched\".",
            "Give the columns sample_a, sample_b and matched.",
        )),
        ref columns => Ok(titled.or(columns.first().copied())),
    }
}

fn answer(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "" | "true" | "yes" | "1" => Some(true),
        "false" | "no" | "0" => Some(false),
        _ => None,
    }
}

/// A table's samples by name.
struct Samples<'a> {
    table: &'a Expression,
    letter: &'static str,
    places: BTreeMap<&'a str, Vec<usize>>,
}

impl<'a> Samples<'a> {
    fn new(table: &'a Expression, letter: &'static str) -> Self {
        let mut places = BTreeMap::<&str, Vec<usize>>::new();
        table.samples.iter().enumerate().for_each(|(place, name)| places.entry(name).or_default().push(place));
        Self { table, letter, places }
    }

    /// Netkin's own tables have an apostrophe before a name that a spreadsheet would run.
    fn places(&self, name: &str) -> &[usize] {
        self.places.get(name).or_else(|| self.places.get(name.strip_prefix('\'')?)).map_or(&[], Vec::as_slice)
    }

    fn has(&self, name: &str) -> bool {
        !self.places(name).is_empty()
    }

    fn find(&self, name: &str) -> Result<usize> {
        let (letter, shown) = (self.letter, || some_of(&self.table.samples, 5));
        match *self.places(name) {
            [place] => Ok(place),
            [] => Err(Error::new(
                format!("Table {letter} has no sample or group {}. It has {}.", quoted(name), shown()),
                "Name the samples as sample_map.tsv does. Where samples are grouped, name the group.",
            )),
            _ => Err(Error::new(
                format!("Table {letter} has several samples named {}.", quoted(name)),
                "Average them, or give them different names.",
            )),
        }
    }
}
