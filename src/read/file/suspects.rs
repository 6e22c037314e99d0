//! Names that are kept as written, but may not be what the user meant.

use std::collections::BTreeSet;

use crate::kernel::Arrange;
use crate::notice::{NoticeKind, counted};
use crate::read::content::{Content, NameColumn};
use crate::read::in_standard_letters;
use crate::read::report::{Report, examples, some_of};

/// The months that gene names become, in the spreadsheet's commonest languages.
const MONTHS: [&str; 19] = [
    "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec", "sept", "mrz", "mär", "okt",
    "dez", "mars", "set",
];

pub fn warn(content: &Content, report: &mut Report) {
    warn_of_dates(content, report);
    if let Content::Graph(graph) = content {
        warn_of_twins(graph.nodes.iter(), str::to_lowercase, "in letter case stay separate nodes", report);
    }
}

/// Groups are typed by hand.
pub fn warn_of_twin_groups<'a>(groups: impl Iterator<Item = &'a str>, report: &mut Report) {
    let fold = |group: &str| in_standard_letters(group).trim_end_matches('.').to_lowercase();
    let how = "in letter case, a final full stop or the coding of a letter stay separate groups";
    warn_of_twins(groups, fold, how, report);
}

fn warn_of_twins<'a>(names: impl Iterator<Item = &'a str>, fold: fn(&str) -> String, how: &str, report: &mut Report) {
    let mut folded: Vec<_> = names.map(|name| (fold(name), name)).collect();
    folded.arrange();
    folded.dedup();
    let mut twins =
        folded.chunk_by(|x, y| x.0 == y.0).filter(|run| run.len() > 1).flatten().map(|name| name.1).peekable();
    if twins.peek().is_some() {
        report.warn(NoticeKind::SuspectNames, format!("Names that differ only {how}: {}.", some_of(twins, 4)));
    }
}

fn warn_of_dates(content: &Content, report: &mut Report) {
    fn each(columns: &[NameColumn]) -> Vec<Vec<&str>> {
        columns.iter().map(|column| column.names.iter().collect()).collect()
    }
    let columns = match content {
        Content::Profiles(table) if table.looks_transposed == Some(true) => {
            vec![table.columns.iter().map(String::as_str).collect()]
        }
        Content::Profiles(table) => each(&table.text_columns),
        Content::Graph(graph) => vec![graph.nodes.iter().collect()],
        Content::Pairs(list) => each(&list.names),
        Content::Terms(list) => vec![list.genes.iter().collect()],
        Content::NameMap(columns) => each(columns),
        Content::Ontology(_)
        | Content::SampleSheet(_)
        | Content::SamplePairs(_)
        | Content::Tree(_)
        | Content::Proteins(_)
        | Content::CellLabels(_) => return,
    };
    let dates = columns.iter().flatten().copied().filter(|name| is_spoilt(name));
    let spoilt: BTreeSet<_> = dates.chain(columns.iter().flat_map(|names| day_numbers(names))).collect();
    if !spoilt.is_empty() {
        report.warn(NoticeKind::SuspectNames, format!(
            "A spreadsheet seems to have turned {} into dates or numbers ({}), as it does with MARCH1 and SEPT2. \
            They are kept as written, so they may match nothing or join two genes. Restore them from the original file.",
            counted(spoilt.len(), "name"),
            examples(spoilt)
        ));
    }
}

/// A date that loses its format shows as its days since 1900. Among numeric identifiers that cannot be seen.
fn day_numbers<'a>(names: &[&'a str]) -> Vec<&'a str> {
    const YEARS_2000_TO_2040: std::ops::Range<u32> = 36_526..51_502;
    let numbers = names.iter().copied().filter(|name| name.parse::<u32>().is_ok());
    let (days, others): (Vec<_>, Vec<_>) =
        numbers.partition(|name| name.parse().is_ok_and(|day| YEARS_2000_TO_2040.contains(&day)));
    if days.len() > others.len() && days.len() * 4 < names.len() { days } else { Vec::new() }
}

fn is_spoilt(name: &str) -> bool {
    if name.len() > 19 {
        return false;
    }
    let is_digits =
        |part: &str, lengths: &[usize]| lengths.contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit());
    let is_month = |part: &str| MONTHS.iter().any(|month| month.eq_ignore_ascii_case(part));
    let date = name.strip_suffix(" 00:00:00").unwrap_or(name);
    let mut parts = date.split(['-', '/', '.', ' ']).filter(|part| !part.is_empty());
    match [parts.next(), parts.next(), parts.next(), parts.next()] {
        // RIKEN's 2310009E13 becomes 2.31E+19.
        _ if name.contains("E+") && name.parse::<f64>().is_ok() => true,
        [Some(day), Some(month), year, None] if is_month(month) => {
            is_digits(day, &[1, 2]) && year.is_none_or(|year| is_digits(year, &[2, 4]))
        }
        // With one digit it would be a real name, such as the worm's sep-1.
        [Some(month), Some(year), None, None] => {
            is_month(month) && is_digits(year, &[2]) && month.starts_with(char::is_uppercase)
        }
        [Some(first), Some(month), Some(last), None] if is_digits(month, &[1, 2]) => {
            (is_digits(first, &[4]) && is_digits(last, &[2]))
                || (is_digits(first, &[1, 2]) && is_digits(last, &[4]))
                || (date.contains('/') && is_digits(first, &[1, 2]) && is_digits(last, &[2]))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_are_told_from_genes() {
        for date in ["1-Mar", "02-Sep", "Sep-02", "1-Mar-20", "01. Mrz", "2021-03-01", "3/1/2021", "2.31E+19"] {
            assert!(is_spoilt(date), "{date}");
        }
        for gene in ["MARCH1", "SEPT2", "sep-1", "Oct-4", "7157", "14-3-3", "2310009E13", "1.1.1.1"] {
            assert!(!is_spoilt(gene), "{gene}");
        }
    }
}
