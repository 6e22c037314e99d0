//! Which columns of a table are taken as samples: by their behaviour, unless the user says otherwise.

use std::collections::BTreeMap;

use super::Oriented;
use crate::notice::{Error, NoticeKind, counted};
use crate::read::Result;
use crate::read::columns::{Judgement, Verdict};
use crate::read::report::{Report, quoted, some_of};

/// A notice names up to so many columns.
const NAMED: usize = 12;

/// The verdict on each column, with all measures but one left out. That is the one with the column `chosen`, or else
/// the likeliest.
pub fn with_one_measure(
    table: &Oriented,
    Judgement { mut verdicts, measures }: Judgement,
    chosen: Option<&str>,
    report: &mut Report,
) -> Result<Vec<Verdict>> {
    let firsts: Vec<_> = measures.iter().map(|measure| table.keys[measure[0]].clone()).collect();
    let used = match chosen {
        None if measures.is_empty() => return Ok(verdicts),
        None => 0,
        Some(chosen) => {
            let has_it = |measure: &Vec<usize>| measure.iter().any(|&column| table.is_called(chosen, column));
            measures.iter().position(has_it).ok_or_else(|| {
                let remedy = match firsts.is_empty() {
                    true => "The table seems to have one measure. Name the samples to keep or to leave out instead."
                        .to_owned(),
                    false => format!("Choose among {}.", some_of(&firsts, NAMED)),
                };
                Error::new(format!("No measure has the column {}.", quoted(chosen)), remedy)
            })?
        }
    };
    report.guess_among("measure", &firsts[used], firsts.clone());
    for (_, measure) in measures.iter().enumerate().filter(|(place, _)| *place != used) {
        measure.iter().for_each(|&column| verdicts[column] = Verdict::NoSample("is another measure of a sample"));
    }
    Ok(verdicts)
}

/// Warns of the `columns` that Netkin left out or doubts, with one notice for each reason.
pub fn warn(table: &Oriented, verdicts: &[Verdict], columns: impl Iterator<Item = usize>, report: &mut Report) {
    let mut by_verdict = BTreeMap::<_, Vec<_>>::new();
    columns.for_each(|column| by_verdict.entry(verdicts[column]).or_default().push(&table.samples[column]));
    for (verdict, mut titles) in by_verdict {
        let (subject, them) = if titles.len() == 1 { ("It", "it") } else { ("Each", "them") };
        let count = titles.len();
        titles.dedup();
        let mut named = some_of(&titles, NAMED);
        if count > titles.len().min(NAMED) {
            named += &format!(" ({})", counted(count, "column"));
        }
        match verdict {
            Verdict::Sample => {}
            Verdict::Doubtful(why) => report.warn(NoticeKind::SamplesInDoubt, format!(
                "Kept as a sample, but in doubt: {named}. {subject} {why}. Leave {them} out unless that is expected."
            )),
            Verdict::NoSample(why) => report.warn(NoticeKind::SamplesLeftOut, format!(
                "Not taken as a sample: {named}. {subject} {why}. If that is wrong, keep {them} among the samples."
            )),
        }
    }
}
