//! Loom: a dense matrix of genes by cells, with a group of columns about each.

use super::frame::{Columns, Frame};
use super::matrix::{Dense, Size};
use super::{Node, malformed};
use crate::cells::experiment::{Axis, Experiment, Layer};
use crate::notice::Error;
use crate::read::Result;
use crate::read::content::{SINGLE_CELLS, Texts};
use crate::read::report::some_of;

/// The format leaves the titles free. These are what loompy, Seurat, scanpy and LoomExperiment write.
const GENE_TITLES: [&str; 7] = ["Gene", "var_names", "gene_names", "gene_name", "Accession", "gene_ids", "rownames"];
const CELL_TITLES: [&str; 6] = ["CellID", "obs_names", "cell_names", "cell_id", "barcode", "colnames"];

pub fn open(root: &Node) -> Result<Experiment> {
    let frame = |path: &str, titles: &[&str]| -> Result<_> {
        let node = root.child(path).ok_or_else(|| malformed(format!("{path} is no group")))?;
        let members = node.members()?;
        let index = titles.iter().find_map(|title| members.iter().find(|own| own.eq_ignore_ascii_case(title)));
        Ok(Columns::new(node, index.map_or("", String::as_str)))
    };
    let (rows, columns) = (frame("row_attrs", &GENE_TITLES)?, frame("col_attrs", &CELL_TITLES)?);
    if rows.index.is_empty() {
        let cause = format!("No attribute of the rows names the genes: they are {}.", some_of(rows.titles()?, 8));
        return Err(Error::new(cause, "Save the genes' names as the attribute \"Gene\"."));
    }
    let genes = rows.gene_columns()?;
    let cells = if columns.index.is_empty() { numbered(root)? } else { columns.names()? };
    let size = Size { cells: cells.len(), genes: genes[0].names.len() };
    let layer = |name: &str, path: &str| -> Result<_> {
        let matrix = Box::new(Dense::new(root.numeric_array(path)?, Axis::Genes, size)?);
        Ok(Layer { name: name.to_owned(), genes: genes.clone(), matrix })
    };
    let mut layers = vec![layer("matrix", "matrix")?];
    for name in root.child("layers").map_or(Ok(Vec::new()), |layers| layers.members())? {
        let path = format!("layers/{name}");
        layers.push(layer(if name == "matrix" { &path } else { &name }, &path)?);
    }
    let cell_columns = columns.labels(cells.len())?;
    Ok(Experiment::new("loom", cells, cell_columns, layers))
}

/// Cells without names go by their numbers, from 1.
fn numbered(root: &Node) -> Result<Texts> {
    let count = root.array("matrix")?.shape.last().copied().unwrap_or(0);
    SINGLE_CELLS.check(usize::try_from(count).unwrap_or(usize::MAX))?;
    let mut names = Texts::default();
    (1..=count).try_for_each(|number| names.push(&number.to_string()))?;
    Ok(names)
}
