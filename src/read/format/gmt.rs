//! GMT: in each row a term, its description, and its genes.

use std::collections::BTreeSet;

use super::term_table::is_term;
use crate::read::content::Terms;
use crate::read::header::{self, Line};
use crate::read::report::Report;
use crate::read::table::Table;
use crate::read::text::Text;
use crate::read::{Result, cells::Splitter, dialect, number};
use crate::settings::Separator;

/// GMT is tab-separated, but a spreadsheet may have saved it otherwise.
fn separator(head: &[&str]) -> Separator {
    Some(dialect::separator(head)).filter(|&separator| separator != Separator::Space).unwrap_or(Separator::Tab)
}

fn first_rows(head: &[&str]) -> Vec<Line> {
    let mut lines = header::content_lines(&head[..head.len().min(100)], &mut Splitter::new(separator(head), true));
    lines.retain(|line| line.cells.len() > 1);
    lines
}

fn most(lines: &[Line], is_so: impl Fn(&[String]) -> bool) -> bool {
    lines.iter().filter(|line| is_so(&line.cells[..line.extent()])).count() * 2 > lines.len()
}

/// Whether a file of annotations has a set in each row, and not a gene.
pub fn fits(head: &[&str]) -> bool {
    let lines = first_rows(head);
    let terms_differ = lines.iter().map(|line| &line.cells[0]).collect::<BTreeSet<_>>().len() * 10 > lines.len() * 9;
    let lengths = lines.iter().map(Line::extent).collect::<BTreeSet<_>>().len();
    let is_value = |cell: &String| number::is_number(cell) && (lengths == 1 || cell.contains(['.', ',']));
    let is_set = |cells: &[String]| match cells {
        [term, about, genes @ ..] if !genes.is_empty() && !genes.contains(&String::new()) => {
            about.starts_with("http")
                || !(genes.iter().any(is_value) || number::is_number(about) || (is_term(about) && !is_term(term)))
        }
        _ => false,
    };
    let is_titled = || lengths < 4 && header::is_header(&lines[0].cells, &lines[1..]) && !is_term(&lines[0].cells[0]);
    terms_differ && most(&lines, is_set) && (has_addresses(&lines) || !is_titled())
}

fn has_addresses(lines: &[Line]) -> bool {
    most(lines, |cells| cells.get(1).is_some_and(|about| about.starts_with("http")))
}

/// Whether a file of unknown kind has a description, and no gene or list of genes, in its second column.
pub fn is_evident(head: &[&str]) -> bool {
    let lines = first_rows(head);
    let is_described = |cells: &[String]| match cells {
        [term, about, _, ..] => {
            let is_prose = about.contains(' ') && about.matches(' ').count() > about.matches(", ").count();
            is_term(term) || is_prose || number::is_missing(about) || about == term
        }
        _ => false,
    };
    let are_sets = lines.iter().any(|line| line.extent() != lines[0].extent() || line.extent() > 6);
    fits(head) && (has_addresses(&lines) || (are_sets && most(&lines, is_described)))
}

pub fn read(text: &mut Text, report: &mut Report) -> Result<Box<Terms>> {
    let separator = separator(&text.head()?);
    let (mut terms, mut empty) = (Terms::default(), 0);
    let rows = Table::headless(text, separator, true).read(report, |row| {
        let (term, description) = (row.cell(0), row.cell(1));
        if term.is_empty() || row.extent() < 3 {
            empty += 1;
            return Ok(());
        }
        // Enrichr may write a weight after each gene.
        let genes = row.cells().skip(2).map(|cell| cell.strip_suffix(",1.0").unwrap_or(cell));
        genes.filter(|gene| !gene.is_empty()).try_for_each(|gene| terms.add(gene, term, true))?;
        if !description.starts_with("http") && !number::is_missing(description) {
            terms.name_term(term, description);
        }
        Ok(())
    })?;
    report.account_for_filter(
        rows,
        "data row",
        &[(rows - empty, "with a term and its genes"), (empty, "left out for having no term or no gene")],
    );
    Ok(terms.finish())
}
