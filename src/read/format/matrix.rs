//! Square matrices of link weights, with the same names on rows and columns.

use std::collections::BTreeSet;

use crate::notice::{Error, NoticeKind, counted};
use crate::read::content::{Direction, Graph, GraphBuilder};
use crate::read::header::as_r_writes;
use crate::read::interner::Interner;
use crate::read::report::{Report, quoted};
use crate::read::table::{Table, check_width};
use crate::read::{Result, number};
use crate::settings::FileOptions;

pub fn fits(table: &Table) -> bool {
    let titles: BTreeSet<_> = table.titles[1..].iter().map(|title| as_r_writes(title)).collect();
    let known = table.column(0).filter(|name| titles.contains(&as_r_writes(name))).count();
    table.has_header && known >= 2 && known * 10 >= table.sample.len() * 9 && table.is_numeric(1) != Some(false)
}

pub fn read(table: &mut Table, options: &FileOptions, report: &mut Report) -> Result<Graph> {
    let (titles, decimal) = (table.titles[1..].to_vec(), table.decimal);
    let mut graph = GraphBuilder::new(Direction::Unstated, options);
    for (title, node) in titles.iter().zip(0..) {
        if graph.nodes.number(title)? != node {
            return Err(Error::new(
                format!("Two columns of the matrix are named {}.", quoted(title)),
                "Give each node its own name.",
            ));
        }
    }
    let mut row_names: Vec<Option<String>> = vec![None; titles.len()];
    let mut diagonal = Vec::new();
    table.read(report, |row| {
        check_width(row, 0, titles.len() + 1)?;
        let name = row.cell(0);
        let from = graph.nodes.find(name).or_else(|| graph.nodes.find(&as_r_writes(name)));
        let Some(from) = from.filter(|&from| row_names[from as usize].replace(name.to_owned()).is_none()) else {
            let cause = format!("The row {} has no column of its own in the matrix.", quoted(name));
            return Err(Error::new(
                cause,
                "Name rows and columns alike. If this is an expression table, set its kind.",
            ));
        };
        for (title, to) in titles.iter().zip(0..) {
            match number::require(row.cell(to as usize + 1), decimal, title)? {
                weight if from == to => diagonal.push((from, weight)),
                weight => graph.link_numbers(from, to, Some(weight))?,
            }
        }
        Ok(())
    })?;
    // A correlation matrix has 1 all along its diagonal, which says nothing of the nodes.
    let is_uniform = diagonal.iter().all(|entry| entry.1 == diagonal[0].1);
    for &(node, weight) in &diagonal {
        if is_uniform {
            graph.set_aside("left out for lying on a diagonal of equal values");
        } else {
            graph.link_numbers(node, node, Some(weight))?;
        }
    }
    if diagonal.len() < titles.len() {
        report.warn(
            NoticeKind::Incomplete,
            format!("The matrix has {} but {}.", counted(titles.len(), "column"), counted(diagonal.len(), "row")),
        );
    }
    graph.nodes = Interner::default();
    for (name, title) in row_names.iter().zip(&titles) {
        graph.nodes.number(name.as_ref().unwrap_or(title))?;
    }
    graph.finish("cell", report)
}
