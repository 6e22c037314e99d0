//! The group that a sample sheet gives each sample of a table.

use std::collections::{BTreeMap, BTreeSet};

use unicode_normalization::UnicodeNormalization;

use super::Result;
use super::content::{Profiles, Sheet};
use super::file::warn_of_twin_groups;
use super::header::{has_word, words};
use super::number::is_missing;
use super::prepare::{FEWEST_SAMPLES, Oriented, file_stem};
use super::report::{Report, examples, quoted, some_of};
use super::table::find_column;
use crate::notice::{Error, NoticeKind, counted};
use crate::settings::{DataSetId, FileOptions, Role};

/// Words in the title of a column of groups, the surest first. SDRF has "organism part".
pub const GROUP_WORDS: &[&str] = &["group", "tissue", "organ", "part", "condition", "treatment", "type"];

/// What is left of a sample's name after R, a path or letter case have changed it.
fn plain(name: &str) -> String {
    let stem = file_stem(name);
    let stem =
        stem.strip_prefix('X').filter(|rest| rest.starts_with(|sign: char| sign.is_ascii_digit())).unwrap_or(stem);
    stem.to_lowercase().replace(|sign: char| !sign.is_alphanumeric() && sign != '+', ".")
}

/// `SRR1039508` of `SRR1039508_Aligned.out.bam`.
fn accession(name: &str) -> Option<&str> {
    let start = file_stem(name).split(['_', '.', '-', ' ']).next();
    start.filter(|start| start.bytes().filter(u8::is_ascii_digit).count() >= 5)
}

/// For each sample, its name in a column of the sheet. `aliases` are what GEO calls the samples.
fn names_in<'a>(
    sheet: &'a Sheet,
    column: usize,
    samples: &[String],
    aliases: Option<&[String]>,
) -> Vec<Option<&'a str>> {
    let names = &sheet.columns[column].names;
    let mut loose = BTreeMap::new();
    for name in names.iter() {
        loose.entry(plain(name)).and_modify(|only| *only = None).or_insert(Some(name));
    }
    let find = |name: &str| names.find(name).map(|number| names.name(number)).or_else(|| *loose.get(&plain(name))?);
    let of_sample = |(sample, name): (usize, &String)| {
        find(name).or_else(|| find(&aliases?[sample])).or_else(|| find(accession(name)?))
    };
    samples.iter().enumerate().map(of_sample).collect()
}

fn count_found(names: &[Option<&str>]) -> usize {
    names.iter().flatten().count()
}

/// `None` for a sample that the sheet leaves out. `others` are the other tables.
pub fn groups(
    sheet: &Sheet,
    table: &Oriented,
    others: &[(DataSetId, &Profiles)],
    options: &FileOptions,
    report: &mut Report,
) -> Result<Vec<Option<String>>> {
    let names_in = |column| names_in(sheet, column, &table.samples, table.sample_titles);
    let fittest = (0..sheet.columns.len()).rev().max_by_key(|&column| count_found(&names_in(column))).unwrap_or(0);
    let known: BTreeSet<_> = names_in(fittest).into_iter().flatten().collect();
    let (titles, rows) = sheet.divided(|row| known.contains(sheet.cell(row, fittest)));
    let chosen = |choice: &Option<String>| choice.as_deref().map(|choice| find_column(&titles, choice)).transpose();
    let name = chosen(&options.name_column)?.unwrap_or(fittest);
    report.guess_among("name-column", &titles[name], titles.clone());
    report.guess_among("group-column", "", titles.clone());
    let names = names_in(name);
    let used: BTreeSet<_> = names.iter().flatten().copied().collect();
    let (rows, idle): (Vec<_>, Vec<_>) = rows.into_iter().partition(|&row| used.contains(sheet.cell(row, name)));
    let idle: Vec<_> = idle.into_iter().map(|row| sheet.cell(row, name)).collect();
    let lacking: Vec<_> = (0..names.len()).filter(|&sample| names[sample].is_none()).collect();
    if lacking.iter().any(|&sample| table.verdicts[sample].is_sample()) {
        refuse_sheet_of_other(sheet, &names, others)?;
    }
    if rows.is_empty() {
        let (own, tables) = (examples(&idle), examples(table.samples.iter()));
        let cause = format!("The sheet names none of the table's samples. It has {own}, and the table has {tables}.");
        return Err(Error::new(cause, "Use the table's names in one column of the sheet."));
    }
    let group = chosen(&options.group_column)?.map_or_else(|| group_column(sheet, &titles, &rows, name, report), Ok)?;
    report.guess_among("group-column", &titles[group], titles.clone());
    let [of_names, of_groups] = [name, group].map(|column| quoted(&titles[column]));
    report.info(NoticeKind::ColumnsChosen, format!("{of_names} names the samples, and {of_groups} their groups."));
    let not_there = format!("naming no sample of the table ({})", examples(&idle));
    report.account(rows.len() + idle.len(), "data row", &[(rows.len(), "matched"), (idle.len(), &not_there)]);
    if !lacking.is_empty() {
        let (count, shown) = (lacking.len(), examples(lacking.iter().map(|&sample| &table.samples[sample])));
        let text = format!("The sheet lacks {count} of the table's samples ({shown}), and these are left out.");
        report.warn(NoticeKind::SamplesLeftOut, text);
    }
    let mut group_of = group_of_each(sheet, &rows, [name, group])?;
    unify_spellings(&mut group_of)?;
    warn_of_twin_groups(group_of.values().map(String::as_str), report);
    let is_kept = |group: &&String| {
        (!is_missing(group) || group.eq_ignore_ascii_case("none")) && !group.eq_ignore_ascii_case("exclude")
    };
    Ok(names.into_iter().map(|name| group_of.get(name?).filter(is_kept).cloned()).collect())
}

/// Two species often share some names of samples, so that the one's sheet would pass for the other's.
fn refuse_sheet_of_other(sheet: &Sheet, own: &[Option<&str>], others: &[(DataSetId, &Profiles)]) -> Result<()> {
    let (found, all) = (count_found(own), own.len());
    for &(id, other) in others {
        let fits = |column: usize| {
            let names = names_in(sheet, column, &other.columns, other.sample_titles.as_deref());
            let known: BTreeSet<_> = names.iter().flatten().collect();
            let is_fuller = count_found(&names) > found || count_found(&names) == names.len();
            is_fuller && known.len() * 2 > sheet.body().len() && own.iter().flatten().all(|name| known.contains(name))
        };
        if (0..sheet.columns.len()).any(fits) {
            let (letter, samples) = (id.to_string().to_uppercase(), counted(all, "sample"));
            return Err(Error::new(
                format!("The sheet fits table {letter}, and names only {found} of this table's {samples}."),
                "Give this species' sheet. To leave samples out, list them with the group \"exclude\".",
            )
            .fitting(&[Role::SampleSheet(id)]));
        }
    }
    Ok(())
}

/// A sample may have several rows, as it has in SDRF for each file of reads.
fn group_of_each<'a>(sheet: &'a Sheet, rows: &[usize], columns: [usize; 2]) -> Result<BTreeMap<&'a str, String>> {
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

/// Unicode has several ways to write one letter, and those are one group. Letter case may tell genotypes apart, but
/// a spelling that only one sample has is as likely a slip.
fn unify_spellings(group_of: &mut BTreeMap<&str, String>) -> Result<()> {
    let mut spellings = BTreeMap::<String, Vec<&mut String>>::new();
    group_of.values_mut().for_each(|group| spellings.entry(group.nfkc().collect()).or_default().push(group));
    let mut alike = BTreeMap::new();
    for (letters, groups) in spellings {
        let plainest = groups.iter().min_by_key(|group| group.len()).map_or_else(String::new, |group| (*group).clone());
        let (folded, is_lone) = (letters.trim_end_matches('.').to_lowercase(), groups.len() == 1);
        groups.into_iter().for_each(|group| group.clone_from(&plainest));
        if let Some((other, is_other_lone)) = alike.insert(folded, (plainest.clone(), is_lone))
            && (is_lone || is_other_lone)
            && !is_missing(&other)
            && !other.eq_ignore_ascii_case("exclude")
        {
            let cause = format!("The groups {} and {} may be one.", quoted(&other), quoted(&plainest));
            return Err(Error::new(
                cause,
                "Spell them alike, or let them differ in more than letter case or a full stop.",
            ));
        }
    }
    Ok(())
}

/// The one column that sorts the samples into groups. Among several, a title decides, or else the user.
fn group_column(sheet: &Sheet, titles: &[String], rows: &[usize], name: usize, report: &mut Report) -> Result<usize> {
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
    columns.sort_by_key(|&column| (count(column) < FEWEST_SAMPLES, title_rank(column).unwrap_or(usize::MAX)));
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
