//! Finds the column of a sample sheet that has the groups.

use std::collections::{BTreeMap, BTreeSet};

use super::Result;
use super::content::Sheet;
use super::header::{GROUP_WORDS, has_word, words};
use crate::kernel::Arrange;

use super::report::{Report, quoted, some_of};
use super::table::find_column;
use crate::data::Expression;
use crate::notice::{Error, NoticeKind};
use crate::settings::FileOptions;

/// A sample may have several rows, as it has in SDRF for each file of reads.
pub fn group_of_each<'a>(sheet: &'a Sheet, rows: &[usize], columns: [usize; 2]) -> Result<BTreeMap<&'a str, String>> {
    let mut groups = BTreeMap::new();
    for [sample, group] in rows.iter().map(|&row| columns.map(|column| sheet.cell(row, column))) {
        let group = group.replace(char::is_whitespace, " ");
        if let Some(earlier) = groups.insert(sample, group.clone()).filter(|earlier| *earlier != group) {
            let [sample, earlier, group] = [sample, &earlier, &group].map(quoted);
            let cause = format!("The sample {sample} is in both {earlier} and {group}.");
            return Err(Error::new(cause, "Give each sample one group."));
        }
    }
    Ok(groups)
}

/// The one column that sorts the samples into groups. Among several, a title decides, or else the user.
pub fn group_column(
    sheet: &Sheet,
    titles: &[String],
    rows: &[usize],
    name: usize,
    report: &mut Report,
) -> Result<usize> {
    let is_filled = |&column: &usize| column != name && rows.iter().any(|&row| !sheet.cell(row, column).is_empty());
    let mut columns: Vec<_> = (0..titles.len()).filter(is_filled).collect();
    if let [only] = columns[..] {
        return Ok(only);
    }
    // Each row's group goes by its first row, so that two columns which sort the samples alike are equal.
    let sorting = |column: usize| -> Vec<usize> {
        let mut firsts = BTreeMap::new();
        rows.iter().map(|&row| *firsts.entry(sheet.cell(row, column)).or_insert(row)).collect()
    };
    let count = |column: usize| sorting(column).into_iter().collect::<BTreeSet<_>>().len();
    let title_rank = |column: usize| {
        let is_sdrf_factor = words(&titles[column]).concat().starts_with("factorvalue");
        is_sdrf_factor.then_some(0).or_else(|| GROUP_WORDS.iter().position(|word| has_word(&titles[column], &[word])))
    };
    columns.retain(|&column| match title_rank(column) {
        Some(_) => count(column) > 1,
        None => (2..count(name)).contains(&count(column)) && group_of_each(sheet, rows, [name, column]).is_ok(),
    });
    let has_few_groups = |column: usize| count(column) < Expression::FEWEST_SAMPLES_FOR_LINKS;
    columns.arrange_by_key(|&column| (title_rank(column).is_none(), has_few_groups(column), title_rank(column)));
    let Some(&best) = columns.first() else {
        let cause = format!("No column of the sheet sorts the samples into groups. It has {}.", some_of(titles, 8));
        return Err(Error::new(cause, "Add a column titled \"group\", or leave the sheet out."));
    };
    let rivals = || columns.iter().copied().filter(|&column| sorting(column) != sorting(best));
    let shown = |columns: &mut dyn Iterator<Item = usize>| some_of(columns.map(|column| &titles[column]), 8);
    if title_rank(best).is_none() && rivals().next().is_some() {
        let cause = format!("The groups could be in {}.", shown(&mut [best].into_iter().chain(rivals())));
        return Err(Error::new(cause, "Choose the column of the groups.").mended_by("group-column", &titles[best]));
    }
    let titled = shown(&mut rivals().filter(|&column| title_rank(column).is_some()));
    if rivals().any(|column| title_rank(best) != Some(0) || title_rank(column) == Some(0)) && !titled.is_empty() {
        let text = format!("The groups could also be in {titled}. If so, choose the column of the groups.");
        report.warn(NoticeKind::ColumnsInDoubt, text);
    }
    Ok(best)
}

/// How many samples and groups a sheet seems to have, before a table shows which column names the samples.
pub fn counts(sheet: &Sheet, options: &FileOptions) -> (usize, usize) {
    let (titles, rows): (_, Vec<_>) = (sheet.titles(), sheet.body().collect());
    let count = |column| rows.iter().map(|&row| sheet.cell(row, column)).collect::<BTreeSet<_>>().len();
    let chosen = |choice: &Option<String>| find_column(&titles, choice.as_deref()?).ok();
    let name = chosen(&options.name_column).or_else(|| (0..titles.len()).rev().max_by_key(|&column| count(column)));
    let found = || group_column(sheet, &titles, &rows, name?, &mut Report::default()).ok();
    (rows.len(), chosen(&options.group_column).or_else(found).map_or(0, count))
}
