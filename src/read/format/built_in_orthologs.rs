//! The list of orthologs that is cut from the built-in library: a mark, a sentence on its origin, and a column for each
//! species.

use crate::notice::{Error, NoticeKind, joined_by_and};
use crate::read::Result;
use crate::read::content::{NameColumn, Pairs};
use crate::read::report::Report;
use crate::read::text::Text;

const MARK: &str = "#netkin built-in orthologs 1";
/// Between the genes of one cell.
const AND: &str = " /// ";

pub fn fits(head: &[&str]) -> bool {
    head.first() == Some(&MARK)
}

/// A row has some genes of each species.
pub fn write(species: &[String], sources: &str, titles: &[String], rows: &[Vec<Vec<&str>>]) -> Vec<u8> {
    let rows = rows.iter().map(|row| row.iter().map(|genes| genes.join(AND)).collect::<Vec<_>>().join("\t"));
    let origin = format!("#The orthologs of {} are Netkin's built-in ones, from {sources}.", joined_by_and(species));
    let lines = [MARK.to_owned(), origin, titles.join("\t")].into_iter().chain(rows);
    lines.flat_map(|line| (line + "\n").into_bytes()).collect()
}

pub fn read(text: &mut Text, report: &mut Report) -> Result<Pairs> {
    let damaged = || Error::new("The list of built-in orthologs is damaged.", "Remove it, and choose them again.");
    text.skip(1)?;
    report.info(
        NoticeKind::BuiltInOrthologs,
        text.next_line()?.and_then(|line| line.strip_prefix('#')).ok_or_else(damaged)?,
    );
    report.info(
        NoticeKind::Coverage,
        "Genes that were found or renamed since then are missed. A current list may match more.",
    );
    let titles = text.next_line()?.filter(|line| line.contains('\t')).ok_or_else(damaged)?;
    let mut columns: Vec<_> = titles.split('\t').map(|title| NameColumn::new(title, None)).collect();
    text.for_each_line(|line| {
        if line.split('\t').count() != columns.len() {
            return Err(damaged());
        }
        columns.iter_mut().zip(line.split('\t')).try_for_each(|(column, cell)| column.push_row(cell.split(AND)))
    })?;
    Ok(Pairs::plain(columns))
}
