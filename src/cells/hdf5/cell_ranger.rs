//! The matrices of 10x Genomics' Cell Ranger: a group for each genome until version 2, and one `matrix` since.

use super::Node;
use super::frame::{Columns, Frame};
use super::matrix::{Size, Sparse};
use crate::cells::experiment::{Axis, Experiment, Layer};
use crate::cells::genes::choose_genome;
use crate::read::Result;
use crate::read::format::pooled::GeneNames;
use crate::read::report::Report;
use crate::settings::FileOptions;

/// `None` if the file is of another format.
pub fn open(root: &Node, options: &FileOptions, report: &mut Report) -> Result<Option<Experiment>> {
    let (node, genes) = match root.child("matrix").zip(root.child("matrix/features")) {
        Some((node, features)) => (node, Columns::new(features, "id").gene_columns()?),
        None => {
            let mut genomes = Vec::new();
            for name in root.members()? {
                if let Some(genome) = root.child(&name).filter(|genome| genome.has("barcodes") && genome.has("genes")) {
                    genomes.push((name, genome.array("data")?.len()? as usize));
                }
            }
            if genomes.is_empty() {
                return Ok(None);
            }
            let Some(node) = choose_genome("genome", &genomes, options, report)?.and_then(|name| root.child(name))
            else {
                return Ok(None);
            };
            let column = |title: &str| -> Result<_> {
                let names = Columns::new(node.clone(), title).names()?;
                Ok(GeneNames { title: title.to_owned(), names })
            };
            let mut genes = vec![column("genes")?, column("gene_names")?];
            let count = genes[0].names.len();
            genes.retain(|column| column.names.len() == count);
            (node, genes)
        }
    };
    let cells = Columns::new(node.clone(), "barcodes").names()?;
    let size = Size { cells: cells.len(), genes: genes[0].names.len() };
    let matrix = Box::new(Sparse::new(node, "matrix", Axis::Cells, size)?);
    let layers = vec![Layer { name: "matrix".to_owned(), genes, matrix }];
    Ok(Some(Experiment::new("Cell Ranger", cells, Vec::new(), layers)))
}
