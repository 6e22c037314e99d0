//! The group that a sample sheet gives each sample of a table.

use std::collections::{BTreeMap, BTreeSet};

use super::prepare::{Oriented, file_stem};
use crate::notice::{Error, NoticeKind, counted};
use crate::read::Result;
use crate::read::content::{Profiles, Sheet};
use crate::read::file::warn_of_twin_groups;
use crate::read::group_column::{group_column, group_of_each};
use crate::read::in_standard_letters;
use crate::read::number::is_missing;
use crate::read::report::{Report, examples, quoted};
use crate::read::table::find_column;
use crate::settings::{DataSetId, FileOptions, Role};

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

/// Unicode has several ways to write one letter, and those are one group. Letter case may tell genotypes apart, but
/// a spelling that only one sample has is as likely a slip.
fn unify_spellings(group_of: &mut BTreeMap<&str, String>) -> Result<()> {
    let mut spellings = BTreeMap::<String, Vec<&mut String>>::new();
    group_of.values_mut().for_each(|group| spellings.entry(in_standard_letters(group)).or_default().push(group));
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
