//! Annotations as a table with a gene and one or more terms in each row.

use foldhash::HashSet;

use crate::notice::NoticeKind;
use crate::read::Result;
use crate::read::content::{Terms, pieces};
use crate::read::header::has_word;
use crate::read::report::{Report, quoted};
use crate::read::table::{Table, check_width};
use crate::settings::FileOptions;

const MOST_COLUMNS: usize = 20;
const TERM_WORDS: &[&str] = &["term", "go", "pathway", "function", "annotation", "category", "set"];

/// Whether a cell starts with a term of a well-known ontology or pathway database.
pub fn is_term(cell: &str) -> bool {
    ["GO:", "HP:", "MP:", "PO:", "FYPO:", "R-HSA-", "R-MMU-", "KEGG_", "HALLMARK_", "REACTOME_"]
        .iter()
        .any(|start| cell.starts_with(start))
}

pub fn holds_terms(table: &Table, column: usize) -> bool {
    let cells = table.column(column).filter(|cell| !cell.is_empty());
    cells.clone().filter(|cell| is_term(cell)).count() * 2 > cells.count()
}

/// The column that shows itself to hold terms, by its values or else by its title.
pub fn term_column(table: &Table) -> Option<usize> {
    let by_title = || table.titles.iter().position(|title| has_word(title, TERM_WORDS));
    (0..table.width()).find(|&column| holds_terms(table, column)).or_else(by_title)
}

pub fn read(table: &mut Table, options: &FileOptions, report: &mut Report) -> Result<Box<Terms>> {
    let chosen_gene = table.chosen(&options.name_column)?;
    let term = table
        .chosen(&options.group_column)?
        .or_else(|| term_column(table))
        .unwrap_or(usize::from(chosen_gene != Some(1)));
    let is_about_term = |column: usize| column == term || has_word(&table.titles[column], TERM_WORDS);
    let others: Vec<_> = (0..table.width().min(MOST_COLUMNS)).filter(|&column| !is_about_term(column)).collect();
    // Beside the genes there may be a column with few values, such as the branch of the ontology.
    let distinct = |column: usize| table.column(column).collect::<HashSet<_>>().len();
    let is_plain =
        |column: usize| table.column(column).filter(|cell| cell.contains(' ')).count() * 2 < table.sample.len();
    let most = others.iter().filter(|&&column| is_plain(column)).map(|&column| distinct(column)).max().unwrap_or(0);
    let is_category = |column: usize| distinct(column) <= 3 && most > 3 * distinct(column);
    let gene = chosen_gene
        .or_else(|| others.iter().copied().find(|&column| !is_category(column)))
        .unwrap_or(usize::from(term == 0));
    let term_name = (0..table.width())
        .find(|&column| column != term && is_about_term(column) && has_word(&table.titles[column], &["name"]));
    // Another name of the genes changes where they do, and only there.
    let follows_genes = |column: usize| {
        let both = table.column(gene).zip(table.column(column)).collect::<HashSet<_>>().len();
        is_plain(column) && both * 4 <= distinct(gene) * 5 && both <= 2 * distinct(column)
    };
    let is_alias = |&column: &usize| {
        column != gene && (has_word(&table.titles[column], &["name", "symbol", "id"]) || follows_genes(column))
    };
    let aliases: Vec<_> = others.iter().copied().filter(is_alias).take(4).collect();
    report.guess_among("name-column", &table.titles[gene], table.titles.clone());
    report.guess_among("group-column", &table.titles[term], table.titles.clone());
    report.info(
        NoticeKind::ColumnsChosen,
        format!("{} names the genes, and {} their terms.", quoted(&table.titles[gene]), quoted(&table.titles[term])),
    );
    let (mut terms, mut blank, width) = (Terms::default(), 0, table.width());
    let rows = table.read(report, |row| {
        check_width(row, 0, width)?;
        // A term in words may hold commas; only identifiers come in lists.
        let cell = row.cell(term);
        let listed: Vec<_> = if is_term(cell) { pieces(cell).collect() } else { vec![cell] };
        if row.cell(gene).is_empty() || cell.is_empty() {
            blank += 1;
            return Ok(());
        }
        for name in pieces(row.cell(gene)) {
            listed.iter().try_for_each(|term| terms.add(name, term, true))?;
            let aliases = aliases.iter().map(|&column| row.cell(column)).filter(|alias| !alias.is_empty());
            aliases.into_iter().try_for_each(|alias| terms.add_alias(name, alias))?;
        }
        terms.name_term(cell, term_name.map_or("", |column| row.cell(column)));
        Ok(())
    })?;
    report.account_for_filter(
        rows,
        "data row",
        &[(rows - blank, "with a gene and a term"), (blank, "left out for lacking one of them")],
    );
    Ok(terms.finish())
}
