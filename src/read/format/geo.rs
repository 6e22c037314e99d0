//! GEO's series matrices and DataSets (GDS SOFT): lines of attributes, and a table between two markers.

use std::collections::BTreeMap;

use super::expression_table::{self, Layout};
use crate::notice::{Error, NoticeKind, thousands};
use crate::read::cells::Splitter;
use crate::read::content::Profiles;
use crate::read::report::Report;
use crate::read::table::Table;
use crate::read::text::Text;
use crate::read::{Result, dialect, limits};
use crate::settings::FileOptions;

/// Whether one of the first lines starts with one of `starts`, quotes and letter case aside.
pub fn has_line(head: &[&str], starts: &[&str]) -> bool {
    let begins = |line: &str, start: &str| {
        line.trim_start_matches('"').get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
    };
    head.iter().any(|line| starts.iter().any(|start| begins(line, start)))
}

pub fn is_series_matrix(head: &[&str]) -> bool {
    has_line(head, &["!series_matrix_table_begin", "!Series_title\t"])
}

pub fn is_dataset(head: &[&str]) -> bool {
    has_line(head, &["^DATASET", "!dataset_table_begin"])
}

/// Hands over the lines above the table, up to its opening marker.
pub fn skip_attributes(text: &mut Text, marker: &str, mut take: impl FnMut(&str)) -> Result<()> {
    while let Some(line) = text.next_line()? {
        if has_line(&[line], &[marker]) {
            return Ok(());
        }
        take(line);
    }
    Err(Error::new(
        format!("The file has GEO's attributes but no table: the line {marker} is missing."),
        "Download the series matrix, DataSet or platform table again, in full.",
    ))
}

#[derive(Default)]
struct Attributes {
    declared_rows: Option<usize>,
    /// A series gives its samples' titles in their order; a DataSet gives them by accession.
    titles: Vec<String>,
    title_of: BTreeMap<String, String>,
}

impl Attributes {
    fn take(&mut self, line: &str) {
        if has_line(&[line], &["!Sample_title", "!Sample_data_row_count"]) {
            let mut splitter = Splitter::new(dialect::separator(&[line.trim_start_matches(['"', '!'])]), true);
            match splitter.split(line) {
                Some(row) if row.cell(0).ends_with("title") => {
                    self.titles = row.cells().skip(1).map(str::to_owned).collect()
                }
                Some(row) => self.declared_rows = row.cell(1).parse().ok(),
                None => {}
            }
        } else if let Some(count) = line.strip_prefix("!dataset_feature_count = ") {
            self.declared_rows = count.trim().parse().ok();
        } else if let Some((_, about)) = line.strip_prefix("#GSM").and_then(|line| line.split_once(" = Value for "))
            && let Some((accession, title)) = about.split_once(": ")
            && self.title_of.len() < limits::COLUMNS
        {
            let title = title.split("; src:").next().unwrap_or(title).chars().take(200).collect();
            self.title_of.insert(accession.chars().take(20).collect(), title);
        }
    }
}

pub fn read_series_matrix(text: &mut Text, options: &FileOptions, report: &mut Report) -> Result<Profiles> {
    read(text, "series_matrix", options, report)
}

pub fn read_dataset(text: &mut Text, options: &FileOptions, report: &mut Report) -> Result<Profiles> {
    read(text, "dataset", options, report)
}

fn read(text: &mut Text, section: &str, options: &FileOptions, report: &mut Report) -> Result<Profiles> {
    let mut attributes = Attributes::default();
    skip_attributes(text, &format!("!{section}_table_begin"), |line| attributes.take(line))?;
    let mut table = Table::open_at_header(text, options, report)?;
    table.end_marker = Some(format!("!{section}_table_end"));
    if table.sample.is_empty() {
        return Err(Error::new(
            format!("The table has a header of {} samples and no rows of data.", table.width().saturating_sub(1)),
            "GEO keeps the values of sequencing series in supplementary files: give the count table from the series' page.",
        ));
    }
    let mut layout = Layout::fixed(&table, 1, options)?;
    if section == "dataset" {
        // IDENTIFIER, and the annotations of a full DataSet, are no samples.
        layout.numbers.retain(|&column| table.titles[column].starts_with("GSM"));
    }
    let mut profiles = expression_table::read(&mut table, &layout, report)?;
    let rows = profiles.rows.len() + profiles.unnamed;
    if let Some(declared) = attributes.declared_rows.filter(|&declared| declared != rows) {
        report.warn(
            NoticeKind::Incomplete,
            format!("The file declares {} rows but holds {}.", thousands(declared), thousands(rows)),
        );
    }
    let by_accession =
        || profiles.columns.iter().map(|accession| attributes.title_of.get(accession).cloned()).collect();
    profiles.sample_titles = attributes.titles.get(..profiles.columns.len()).map(<[_]>::to_vec).or_else(by_accession);
    Ok(profiles)
}
