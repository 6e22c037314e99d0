//! The user's corrections to the matched samples: two samples, perhaps whether they match, and perhaps their species.

use std::collections::{BTreeMap, BTreeSet};

use crate::data::{Correction, Corrections, Expression, Inputs, SamplePair};
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind};
use crate::read::content::{Content, Sheet};
use crate::read::header::{has_word, words};
use crate::read::number::is_number;
use crate::read::report::{Report, quoted, some_of};
use crate::read::{File, Result};
use crate::settings::{DataSetId, is_same_name};

impl File {
    /// What a file of sample pairs says of the tables, in order. `names` has one for each species.
    pub fn corrections(&self, inputs: &Inputs, names: &[String]) -> Result<Corrections> {
        self.reported_corrections(inputs, names, &mut Report::default())
    }

    pub(super) fn reported_corrections(
        &self,
        inputs: &Inputs,
        names: &[String],
        report: &mut Report,
    ) -> Result<Corrections> {
        let Content::SamplePairs(sheet) = &self.content else { return Ok(Corrections::new()) };
        let letters: Vec<String> = inputs.species_ids().map(|id| id.letter()).collect();
        let called = if names.len() == 2 { &letters } else { names };
        let tables: BTreeMap<DataSetId, Samples> =
            inputs.tables().into_iter().map(|(id, table)| (id, Samples::new(table, id.called(called)))).collect();
        if tables.len() < 2 || inputs.orthology.rows() == 0 {
            return Err(no_sample_map());
        }
        let names_a_sample = |row| {
            (0..sheet.columns.len()).any(|column| tables.values().any(|table| table.has(sheet.cell(row, column))))
        };
        let (titles, rows) = sheet.divided(names_a_sample);
        if !sheet.has_header && titles != sheet.titles() {
            let text = format!("The first row names no sample, so it is the header: {}.", some_of(&titles, 3));
            report.warn(NoticeKind::Header, text);
        }
        let of_species = titled(&titles, "species");
        let first_two = || tables.get(&DataSetId::A).zip(tables.get(&DataSetId::B)).ok_or_else(no_sample_map);
        let of_samples = match of_species.and(titled(&titles, "sample")) {
            Some(columns) => columns,
            None => name_columns(sheet, &titles, &rows, first_two()?.into()),
        };
        let answers = answer_column(sheet, &titles, &rows, &[of_samples, of_species.unwrap_or(of_samples)].concat())?;
        // A species may be called as another's letter, so letters count last.
        let data_set = |name: &str| {
            let spellings: [&dyn Fn(DataSetId) -> String; 4] = [
                &|id| inputs.data_set(id).file.clone(),
                &|id| id.called(names),
                &|id| format!("{}#{}", names[id.species.index()], id.place() + 1),
                &|id| id.called(&letters),
            ];
            spellings.iter().find_map(|spell| tables.keys().copied().find(|&id| is_same_name(&spell(id), name)))
        };
        let (mut said, mut unknown) = (BTreeMap::new(), BTreeSet::new());
        for row in rows {
            let species = of_species.map_or(["A", "B"], |columns| columns.map(|column| sheet.cell(row, column)));
            let [Some(first), Some(second)] =
                of_species.map_or([DataSetId::A, DataSetId::B].map(Some), |_| species.map(data_set))
            else {
                unknown.extend(species.into_iter().filter(|name| data_set(name).is_none()));
                continue;
            };
            let [a, b] = of_samples.map(|column| sheet.cell(row, column));
            if first == second {
                let cause = format!("{} and {} are of one table.", quoted(a), quoted(b));
                return Err(Error::new(
                    cause,
                    "To take two samples of a table as one, group them with a sample sheet.",
                ));
            }
            let mut ends = [(first, tables[&first].find(a)?), (second, tables[&second].find(b)?)];
            ends.arrange();
            let cell = answers.map_or("", |column| sheet.cell(row, column));
            let unclear = || format!("{} does not say whether the samples match.", quoted(cell));
            let matched = answer(cell).ok_or_else(|| Error::new(unclear(), "Write true or false."))?;
            if said.insert(ends, matched).is_some_and(|before| before != matched) {
                let cause = format!("{} and {} are said both to match and not to match.", quoted(a), quoted(b));
                return Err(Error::new(cause, "Keep one of the two rows."));
            }
        }
        if !unknown.is_empty() {
            let text =
                format!("Left out, as no species or table is called so: the rows about {}.", some_of(unknown, 5));
            report.warn(NoticeKind::PartlyUnused, text);
        }
        let mut corrections = Corrections::new();
        for ([(first, a), (second, b)], matched) in said {
            corrections.entry([first, second]).or_default().push(Correction { samples: SamplePair { a, b }, matched });
        }
        Ok(corrections)
    }
}

fn no_sample_map() -> Error {
    Error::new(
        "Sample pairs are given, but a sample map takes two expression tables and a list of orthologs.",
        "Give those, or leave the sample pairs out.",
    )
}

/// The columns `what_a` and `what_b`.
fn titled(titles: &[String], what: &str) -> Option<[usize; 2]> {
    let column = |letter: &str| titles.iter().position(|title| is_same_name(title, &format!("{what}_{letter}")));
    Some([column("a")?, column("b")?])
}

/// The two columns that name most samples of A and of B. Where both species name theirs alike, a title that ends in
/// the species' letter decides, or else the order.
fn name_columns(sheet: &Sheet, titles: &[String], rows: &[usize], sides: [&Samples; 2]) -> [usize; 2] {
    let [fit_a, fit_b] = [(sides[0], "a"), (sides[1], "b")].map(|(side, letter)| {
        let fit = |column: usize| {
            let is_titled = words(&titles[column]).last().is_some_and(|word| word.eq_ignore_ascii_case(letter));
            2 * rows.iter().filter(|&&row| side.has(sheet.cell(row, column))).count() + usize::from(is_titled)
        };
        (0..titles.len()).map(fit).collect::<Vec<_>>()
    });
    let pairs = (0..titles.len()).flat_map(|a| (0..titles.len()).map(move |b| [a, b])).filter(|[a, b]| a != b);
    pairs.rev().max_by_key(|&[a, b]| fit_a[a] + fit_b[b]).expect("a sheet has two columns")
}

/// The column that says whether two samples match. Only notes and row numbers are passed over unasked.
fn answer_column(sheet: &Sheet, titles: &[String], rows: &[usize], names: &[usize]) -> Result<Option<usize>> {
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
    called: String,
    places: BTreeMap<&'a str, Vec<usize>>,
}

impl<'a> Samples<'a> {
    fn new(table: &'a Expression, called: String) -> Self {
        let mut places = BTreeMap::<&str, Vec<usize>>::new();
        table.samples.iter().enumerate().for_each(|(place, name)| places.entry(name).or_default().push(place));
        Self { table, called, places }
    }

    /// Netkin's own tables have an apostrophe before a name that a spreadsheet would run.
    fn places(&self, name: &str) -> &[usize] {
        self.places.get(name).or_else(|| self.places.get(name.strip_prefix('\'')?)).map_or(&[], Vec::as_slice)
    }

    fn has(&self, name: &str) -> bool {
        !self.places(name).is_empty()
    }

    fn find(&self, name: &str) -> Result<usize> {
        let (called, shown) = (&self.called, || some_of(&self.table.samples, 5));
        match *self.places(name) {
            [place] => Ok(place),
            [] => Err(Error::new(
                format!("Table {called} has no sample or group {}. It has {}.", quoted(name), shown()),
                "Name the samples as sample_map.tsv does. Where samples are grouped, name the group.",
            )),
            _ => Err(Error::new(
                format!("Table {called} has several samples named {}.", quoted(name)),
                "Average them, or give them different names.",
            )),
        }
    }
}
