//! STRING's link files, its website's export and its API's table.

use super::link_list;
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind};
use crate::read::cells::Row;
use crate::read::content::{Direction, Graph, GraphBuilder};
use crate::read::report::{Report, quoted, some_of};
use crate::read::table::{Table, check_width};
use crate::read::{Result, number};
use crate::settings::{FileOptions, List};

/// The chance that two random proteins are linked, which STRING has added to each channel's score.
const PRIOR: f64 = 0.041;

/// The titles of the two nodes and of the combined score, and the score of certainty.
const EDITIONS: [([&str; 3], f64); 3] = [
    (["protein1", "protein2", "combined_score"], 1000.0),
    (["node1", "node2", "combined_score"], 1.0),
    (["preferredName_A", "preferredName_B", "score"], 1.0),
];

fn edition(table: &Table) -> Option<([usize; 3], f64)> {
    EDITIONS
        .iter()
        .find_map(|([from, to, score], top)| Some(([table.find(from)?, table.find(to)?, table.find(score)?], *top)))
}

pub fn fits(table: &Table) -> bool {
    edition(table).is_some()
}

pub fn read(table: &mut Table, options: &FileOptions, report: &mut Report) -> Result<Graph> {
    let ([from, to, combined], top) = edition(table).expect("the format was detected");
    // Some users have divided the scores by 1,000 already.
    let is_share = |cell| number::parse(cell, table.decimal).is_some_and(|score| score <= 1.0);
    let top = if table.column(combined).all(is_share) { 1.0 } else { top };
    let [from, to] = link_list::ends(table, [from, to], options, report)?;
    let channels = channels(table, combined, options, report)?;
    let weight =
        if channels.is_empty() { link_list::weight_column(table, Some(combined), options, report)? } else { None };
    warn_of_transfer(table, &channels, report);
    let mut graph = GraphBuilder::new(Direction::Undirected, &with_scaled_cut_off(options, top, report));
    let (titles, decimal) = (table.titles.clone(), table.decimal);
    let score = |row: Row, column: usize| number::require(row.cell(column), decimal, &titles[column]);
    table.read(report, |row| {
        check_width(row, titles.len(), titles.len())?;
        let weight = match weight {
            Some(column) => Some(score(row, column)?),
            None if channels.is_empty() => None,
            None => Some(combine(channels.iter().map(|&column| score(row, column)), top)?),
        };
        graph.link(row.cell(from), row.cell(to), weight)
    })?;
    graph.finish("data row", report)
}

/// STRING's rule: take the prior out of each score, combine them as independent evidence, and put the prior back.
fn combine(scores: impl Iterator<Item = Result<f64>>, top: f64) -> Result<f64> {
    let mut doubt = 1.0;
    for score in scores {
        doubt *= 1.0 - ((score? / top - PRIOR) / (1.0 - PRIOR)).max(0.0);
    }
    let combined = if doubt == 1.0 { 0.0 } else { (1.0 - doubt) * (1.0 - PRIOR) + PRIOR };
    Ok((combined * 1000.0).round() * top / 1000.0)
}

/// The columns of the channels that the user chose.
fn channels(table: &Table, combined: usize, options: &FileOptions, report: &mut Report) -> Result<Vec<usize>> {
    let is_channel = |&column: &usize| {
        let title = table.titles[column].to_lowercase();
        column > 1
            && column != combined
            && title != "homology"
            && !title.ends_with("id")
            && table.is_numeric(column) == Some(true)
    };
    let offered: Vec<_> = (0..table.width()).filter(is_channel).map(|column| table.titles[column].clone()).collect();
    let chosen = options.channels.clone().unwrap_or_default();
    let mut columns = Vec::new();
    for name in &chosen.0 {
        columns.push(table.find(name).filter(is_channel).ok_or_else(|| {
            let remedy = match offered.len() {
                0 => "Download protein.links.detailed or protein.links.full, which have the channels.".to_owned(),
                _ => format!("Choose among {}.", some_of(&offered, 20)),
            };
            Error::new(format!("The file has no evidence channel {}.", quoted(name)), remedy)
        })?);
    }
    columns.arrange();
    columns.dedup();
    let names = List(columns.iter().map(|&column| table.titles[column].clone()).collect());
    if !columns.is_empty() {
        report.info(
            NoticeKind::Weights,
            format!("Weights combine the channels {} by STRING's rule.", some_of(&names.0, 20)),
        );
    }
    if !offered.is_empty() {
        report.guess_among("channels", names, offered);
    }
    Ok(columns)
}

fn warn_of_transfer(table: &Table, channels: &[usize], report: &mut Report) {
    let is_transferred = |title: &String| title.ends_with("_transferred");
    let can_tell = table.titles.iter().any(is_transferred);
    if can_tell && !channels.is_empty() && !channels.iter().any(|&column| is_transferred(&table.titles[column])) {
        return;
    }
    report.warn(NoticeKind::TransferredEvidence, format!(
        "These scores include evidence that STRING transferred between species by orthology, which makes links look conserved. {}",
        if can_tell { "To avoid that, choose channels that do not end in _transferred." } else { "To avoid that, download protein.links.full and choose its direct channels." }
    ));
}

/// STRING's website speaks of 0.7 where its files have 700.
fn with_scaled_cut_off(options: &FileOptions, top: f64, report: &mut Report) -> FileOptions {
    let mut options = options.clone();
    if let Some(least) = options.min_weight.filter(|&least| top > 1.0 && least > 0.0 && least < 1.0) {
        let scaled = (least * top).round();
        report.info(NoticeKind::Weights, format!("The cut-off {least} is {scaled} on this file's scale."));
        options.min_weight = Some(scaled);
    }
    options
}
