//! Which samples of a table are used, and which of them are averaged.

use std::collections::BTreeMap;

use super::choice::warn;
use super::replicates::{is_series, without_individual, without_replicate};
use super::{Oriented, pools};
use crate::data::Expression;
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind, counted};
use crate::read::columns::Verdict;
use crate::read::description::TableUse;
use crate::read::header::fits_pattern;
use crate::read::report::{Report, examples, quoted, some_of};
use crate::read::{ColumnRole, FileColumn, Result};
use crate::settings::{Answer, FileOptions, List};

/// With fewer samples, unrelated genes often correlate by more than 0.5.
const FEW: usize = 15;
const MOST_LIKELY_REPLICATES: usize = 6;

pub struct Samples {
    /// The columns that are used.
    pub columns: Vec<usize>,
    /// The final samples: each one's name, and the places in `columns` that it averages.
    pub groups: Vec<(String, Vec<usize>)>,
}

impl Samples {
    /// `sheet` has the group of each sample, if there is a sample sheet.
    pub fn new(
        table: &Oriented,
        sheet: Option<&[Option<String>]>,
        options: &FileOptions,
        report: &mut Report,
    ) -> Result<Self> {
        let titles = &*table.samples;
        let by_name = options.group_by_name == Some(Answer::Yes);
        let averaged = options.average_replicates.map_or(sheet.is_some() || by_name, |answer| answer == Answer::Yes);
        if by_name && (sheet.is_some() || !averaged) {
            let but = if averaged { "a sample sheet groups them too" } else { "are not to be averaged" };
            let cause = format!("The samples are to be grouped by name, but {but}.");
            return Err(Error::new(cause, "Choose one of the two.").mended_by("group-by-name", Answer::No));
        }
        report.guess("group-by-name", Answer::from(by_name));
        report.guess("average-replicates", Answer::from(averaged));
        let described = |column: usize| table.sample_titles.unwrap_or(titles)[column].as_str();
        let group = |column: usize| match sheet {
            _ if !averaged => titles[column].as_str(),
            Some(groups) => groups[column].as_deref().unwrap_or(""),
            None if by_name => without_individual(described(column)),
            None => without_replicate(described(column)),
        };
        let is_called = |pattern: &str, column: usize| {
            table.is_called(pattern, column)
                || [described(column), group(column)].iter().any(|name| fits_pattern(pattern, name))
        };
        let dropped = named(table, &options.drop_samples, is_called, "leave out")?;
        let kept = named(table, &options.keep_samples, is_called, "keep")?;
        report.guess("drop-samples", options.drop_samples.clone().unwrap_or_default());
        report.guess("keep-samples", options.keep_samples.clone().unwrap_or_default());
        // What the user says of one sample counts for more than what they say of many.
        let is_dropped = |column: usize| dropped[column] > Naming::Not && dropped[column] >= kept[column];
        let is_ungrouped = |column: usize| sheet.is_some_and(|groups| groups[column].is_none());
        let is_empty = |column: usize| table.values.iter_rows().all(|row| row[column].is_nan());
        let verdict = |column: usize| match table.verdicts[column] {
            _ if kept[column] > Naming::Not => Verdict::Sample,
            Verdict::NoSample(why) if sheet.is_some() && !is_ungrouped(column) => Verdict::Doubtful(why),
            verdict => verdict,
        };
        let verdicts: Vec<_> = (0..titles.len()).map(verdict).collect();

        let mut choice = Choice { titles, columns: (0..titles.len()).collect(), reasons: vec![None; titles.len()] };
        choice.leave_out(is_dropped, "Left out as asked", "is left out as asked", report);
        choice.leave_out(is_ungrouped, "Left out by the sample sheet", "has no group in the sample sheet", report);
        if let Some(pooling) = table.pooling {
            let are_small = pools::are_too_small(pooling, options, report);
            choice.take_out(|column| are_small[column] && kept[column] == Naming::Not, "has too few cells");
        }
        choice.leave_out(is_empty, "Left out for having no values", "has no values", report);
        warn(table, &verdicts, choice.columns.iter().copied(), report);
        choice.follow(&verdicts);
        report.table = Some(choice.describe(table));
        let columns = choice.columns;
        let groups = group_by(columns.iter().map(|&column| group(column)).collect(), averaged, report);
        if !averaged && options.average_replicates.or(options.group_by_name).is_none() {
            suggest_groups(columns.iter().map(|&column| described(column)), report);
        }
        if table.pooling.is_some() && groups.is_empty() {
            return Err(Error::new(
                "Pooling leaves no usable group.",
                "Group by another column, or lower the least number of cells.",
            ));
        }
        check_count(groups.len(), titles.len(), report)?;
        Ok(Self { columns, groups })
    }
}

/// How an option names a sample.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Naming {
    Not,
    AmongOthers,
    Alone,
}

/// How `patterns` name each sample. One that names none is refused.
fn named(
    table: &Oriented,
    patterns: &Option<List>,
    is_called: impl Fn(&str, usize) -> bool,
    verb: &str,
) -> Result<Vec<Naming>> {
    let mut namings = vec![Naming::Not; table.samples.len()];
    for pattern in patterns.iter().flat_map(|list| &list.0) {
        let columns: Vec<_> = (0..namings.len()).filter(|&column| is_called(pattern, column)).collect();
        match columns[..] {
            [] => {
                let remedy = format!("The samples are named {}.", some_of(&*table.samples, 5));
                return Err(Error::new(format!("There is no sample {} to {verb}.", quoted(pattern)), remedy));
            }
            [column] => namings[column] = Naming::Alone,
            _ => columns.iter().for_each(|&column| namings[column] = namings[column].max(Naming::AmongOthers)),
        }
    }
    Ok(namings)
}

/// The columns that are still in use, and what there is to say of each of the table's.
struct Choice<'a> {
    titles: &'a [String],
    columns: Vec<usize>,
    reasons: Vec<Option<&'static str>>,
}

impl Choice<'_> {
    fn take_out(&mut self, is_out: impl Fn(usize) -> bool, reason: &'static str) -> Vec<usize> {
        let out: Vec<_> = self.columns.extract_if(.., |column| is_out(*column)).collect();
        out.iter().for_each(|&column| self.reasons[column] = Some(reason));
        out
    }

    fn leave_out(&mut self, is_out: impl Fn(usize) -> bool, notice: &str, reason: &'static str, report: &mut Report) {
        let out = self.take_out(is_out, reason);
        if !out.is_empty() {
            let titles = some_of(out.iter().map(|&column| &self.titles[column]), 6);
            report.info(NoticeKind::SamplesLeftOut, format!("{notice}: {} ({titles}).", counted(out.len(), "sample")));
        }
    }

    fn follow(&mut self, verdicts: &[Verdict]) {
        for &column in &self.columns {
            if let Verdict::Doubtful(why) | Verdict::NoSample(why) = verdicts[column] {
                self.reasons[column] = Some(why);
            }
        }
        self.columns.retain(|&column| verdicts[column].is_sample());
    }

    fn describe(&self, table: &Oriented) -> TableUse {
        let describe = |column: usize| FileColumn {
            title: self.titles[column].clone(),
            number: table.places.get(column).map(|place| place + 1),
            key: table.keys[column].clone(),
            role: if self.columns.binary_search(&column).is_ok() { ColumnRole::Sample } else { ColumnRole::Unused },
            choices: vec![ColumnRole::Sample, ColumnRole::Unused],
            reason: self.reasons[column].map(str::to_owned),
        };
        TableUse { genes: table.genes_in_file, samples: (0..self.titles.len()).map(describe).collect() }
    }
}

/// `names` has the name or the group of each sample that is used.
fn group_by(names: Vec<&str>, averaged: bool, report: &mut Report) -> Vec<(String, Vec<usize>)> {
    let groups = gather(names.iter().copied());
    if averaged {
        let (samples, count, shown) = (
            counted(names.len(), "sample"),
            counted(groups.len(), "group"),
            examples(groups.iter().map(|group| &group.0)),
        );
        report.info(NoticeKind::Replicates, format!("Averaged on the log scale: {samples} into {count} ({shown})."));
        return groups;
    }
    if groups.len() < names.len() {
        let repeated = groups.iter().filter(|group| group.1.len() > 1).map(|group| &group.0);
        report.info(NoticeKind::Replicates, format!("Samples with the same name stay apart: {}.", examples(repeated)));
    }
    names.into_iter().enumerate().map(|(place, name)| (name.to_owned(), vec![place])).collect()
}

/// Names are only a hint, so the grouping is offered and not made.
fn suggest_groups<'a>(names: impl Iterator<Item = &'a str>, report: &mut Report) {
    let names: Vec<&str> = names.collect();
    let (samples, groups) = (names.len(), gather(names.iter().copied().map(without_individual)));
    let are_replicates = |places: &[usize]| places.len() > 1 && !is_series(places.iter().map(|&place| names[place]));
    // A long run of one stem, such as GSM1 to GSM40, is more likely a numbering.
    let is_likely =
        groups.len() >= Expression::FEWEST_SAMPLES_FOR_LINKS || samples <= MOST_LIKELY_REPLICATES * groups.len();
    if is_likely && 2 * groups.iter().filter(|group| are_replicates(&group.1)).count() >= groups.len() {
        let (samples, count) = (counted(samples, "sample"), counted(groups.len(), "group"));
        let shown = examples(groups.iter().map(|group| &group.0));
        let text =
            format!("By their names, the {samples} are replicates of {count} ({shown}). If so, group them by name.");
        report.info(NoticeKind::GroupsSuggested, text);
    }
}

/// The places of each name, in the order of first appearance.
fn gather<'a>(names: impl Iterator<Item = &'a str>) -> Vec<(String, Vec<usize>)> {
    let mut places = BTreeMap::<_, Vec<_>>::new();
    names
        .enumerate()
        .for_each(|(place, name)| places.entry(name.replace(char::is_whitespace, " ")).or_default().push(place));
    let mut groups: Vec<_> = places.into_iter().collect();
    groups.arrange_by_key(|group| group.1[0]);
    groups
}

fn check_count(count: usize, in_file: usize, report: &mut Report) -> Result<()> {
    if count == 0 {
        let remedy = match in_file {
            0 => "Give a table with samples. If this is a list of links, set its kind to network.",
            _ => "Leave out fewer samples, or keep columns that were not taken as samples.",
        };
        return Err(Error::new("The table is left with no sample.", remedy));
    }
    if (Expression::FEWEST_SAMPLES_FOR_LINKS..FEW).contains(&count) {
        report.warn(
            NoticeKind::FewSamples,
            format!(
                "With only {count} samples, unrelated genes often correlate by chance. Use {FEW} or more if you can."
            ),
        );
    }
    Ok(())
}
