//! Tables of homologs in which each gene comes with its species, so that one column holds the genes of several.

mod listed_pairs;

use std::collections::BTreeSet;

use super::pair_table::{has_titled_scores, sort};
use crate::notice::{Error, NoticeKind};
use crate::read::content::{Families, Pairs};
use crate::read::header::has_word;
use crate::read::report::Report;
use crate::read::table::{Table, check_width};
use crate::read::{Result, number};
use crate::settings::FileOptions;
use listed_pairs::ListedPairs;

const MOST_COLUMNS: usize = 30;
const TAXON: &[&str] = &["taxon", "tax", "taxid", "taxonomy"];
const GROUP: &[&str] = &["group", "cluster", "family"];

pub enum Layout {
    /// A pair in each row, as the Alliance of Genome Resources and NCBI write it. The second gene's columns repeat
    /// the first's, `shift` places further on.
    Pairs { taxon: usize, names: Vec<usize>, shift: usize },
    /// A gene in each row, after the key of its group, as in InParanoid's `sqltable`.
    Members { taxon: usize, names: Vec<usize> },
    /// A group in each row, as eggNOG writes it: one cell lists all members, each as `taxon.name`.
    Groups { members: usize },
}

impl Layout {
    pub fn of(table: &Table) -> Option<Self> {
        (table.width() <= MOST_COLUMNS).then(|| pairs(table).or_else(|| members(table)).or_else(|| groups(table)))?
    }
}

fn titled(table: &Table, words: &[&str]) -> Vec<usize> {
    (0..table.width()).filter(|&column| has_word(&table.titles[column], words)).collect()
}

fn holds_names(table: &Table, column: usize) -> bool {
    let title = &table.titles[column];
    !sort(title).is_empty() && !has_word(title, TAXON) && !has_word(title, &["species", "organism"])
}

fn pairs(table: &Table) -> Option<Layout> {
    let [taxon, other] = titled(table, TAXON)[..] else { return None };
    let (taxa, shift) = (table.column(taxon).zip(table.column(other)), other - taxon);
    // Links lie within a species, and a list for two species keeps its scores as a plain table.
    let is_across = taxa.clone().filter(|(first, second)| first != second).count() * 2 > table.sample.len();
    let is_plain = taxa.collect::<BTreeSet<_>>().len() == 1 && table.width() < 8 && has_titled_scores(table);
    let has_twin = |&column: &usize| {
        holds_names(table, column)
            && holds_names(table, column + shift)
            && sort(&table.titles[column]) == sort(&table.titles[column + shift])
    };
    let names: Vec<_> = (0..table.width() - shift).filter(has_twin).collect();
    (is_across && !is_plain && !names.is_empty()).then_some(Layout::Pairs { taxon, names, shift })
}

fn members(table: &Table) -> Option<Layout> {
    let is_share = |cell| number::parse(cell, table.decimal).is_some_and(|share| (0.0..=1.0).contains(&share));
    let (taxon, names) = if table.has_header {
        let [taxon] = titled(table, &[TAXON, &["species"]].concat())[..] else { return None };
        let is_grouped = has_word(&table.titles[0], GROUP) && titled(table, &["sample"]).is_empty();
        (taxon, (1..table.width()).filter(|&column| is_grouped && holds_names(table, column)).collect())
    } else {
        let is_numeric = [0, 1, 2].map(|column| table.is_numeric(column)) == [true, true, false].map(Some);
        (
            2,
            if is_numeric && (5..=6).contains(&table.width()) && table.column(3).all(is_share) {
                vec![4]
            } else {
                Vec::new()
            },
        )
    };
    let groups = table.column(0).collect::<BTreeSet<_>>().len();
    let spans_species = table.column(0).zip(table.column(taxon)).collect::<BTreeSet<_>>().len() * 2 > groups * 3;
    (spans_species && !names.is_empty()).then_some(Layout::Members { taxon, names })
}

fn taxon_of_member(member: &str) -> Option<&str> {
    let (taxon, _) = member.split_once('.').filter(|_| !number::is_number(member))?;
    taxon.parse::<u32>().is_ok().then_some(taxon)
}

fn groups(table: &Table) -> Option<Layout> {
    let is_mixed = |cell: &&str| {
        let taxa: Option<BTreeSet<_>> = cell.split(',').map(|member| taxon_of_member(member.trim())).collect();
        taxa.is_some_and(|taxa| taxa.len() > 1)
    };
    let is_list = |&column: &usize| table.column(column).filter(is_mixed).count() * 2 > table.sample.len();
    (1..table.width()).find(is_list).map(|members| Layout::Groups { members })
}

/// `9606` of `NCBITaxon:9606`.
fn taxon_in(cell: &str) -> &str {
    cell.rsplit(':').next().unwrap_or(cell)
}

pub fn read(table: &mut Table, options: &FileOptions, report: &mut Report) -> Result<Pairs> {
    let (layout, width) = (Layout::of(table).expect("the format was detected"), table.width());
    let mut families = Families::new(match &layout {
        Layout::Pairs { names, .. } | Layout::Members { names, .. } if table.has_header => {
            names.iter().map(|&column| sort(&table.titles[column]).join(" ")).collect()
        }
        _ => vec!["gene".to_owned()],
    });
    let (wanted, mut elsewhere, mut number) = (options.taxon.map(|taxon| taxon.to_string()), 0, 0_usize);
    let mut listed = ListedPairs::new(options);
    let rows = table.read(report, |row| {
        check_width(row, 0, width)?;
        let cells =
            |columns: &[usize], shift: usize| columns.iter().map(|column| row.cell(column + shift)).collect::<Vec<_>>();
        match &layout {
            Layout::Pairs { taxon, names, shift } => {
                let taxa = [*taxon, taxon + shift].map(|column| taxon_in(row.cell(column)));
                if wanted.as_ref().is_some_and(|wanted| !taxa.contains(&wanted.as_str())) {
                    elsewhere += 1;
                    return Ok(());
                }
                listed.add(taxa, |side| cells(names, side * shift))
            }
            Layout::Members { taxon, names } => {
                families.add(row.cell(0), taxon_in(row.cell(*taxon)), cells(names, 0).into_iter().enumerate())
            }
            Layout::Groups { members } => {
                number += 1;
                let key = number.to_string();
                row.cell(*members).split(',').map(str::trim).filter(|member| !member.is_empty()).try_for_each(
                    |member| families.add(&key, taxon_of_member(member).unwrap_or(""), [(0, member)].into_iter()),
                )
            }
        }
    })?;
    if !matches!(layout, Layout::Pairs { .. }) {
        let text = "All genes within a group are paired. The members of a group are not always orthologs.";
        report.warn(NoticeKind::Orthogroups, text);
        return families.finish(rows, report);
    }
    let (kept, has_unread_species) = listed.group(&mut families, report)?;
    if kept == 0 {
        return Err(Error::new("No pair has the chosen organism on either side.", "Choose it by its NCBI taxon."));
    }
    report.guess("taxon", wanted.unwrap_or_default());
    report.guess("taxa", options.taxa.as_ref().map_or(String::new(), ToString::to_string));
    let others =
        (rows - elsewhere - kept, "left out for being of species that are neither model organisms nor chosen as taxa");
    report.account_for_filter(
        rows,
        "data row",
        &[(kept, "kept"), (elsewhere, "left out for lacking the chosen organism"), others],
    );
    Ok(Pairs { has_unread_species, ..families.finish(kept, report)? })
}
