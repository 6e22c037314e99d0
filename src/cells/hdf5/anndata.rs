//! AnnData's `.h5ad`, in its layouts since version 0.5.

use super::frame::{Columns, Frame};
use super::matrix::{Dense, Size, Sparse};
use super::records::Records;
use super::{Node, malformed};
use crate::cells::experiment::{Axis, CellMatrix, Experiment, Layer};
use crate::read::Result;
use crate::read::format::pooled::GeneNames;
use crate::read::report::quoted;
use crate::settings::GenesIn;

pub fn open(root: &Node, format: &'static str) -> Result<Experiment> {
    let obs = frame(root, "obs")?;
    let cells = obs.names()?;
    let layer = |name: &str, path: &str, genes: &[GeneNames]| -> Result<_> {
        let size = Size { cells: cells.len(), genes: genes[0].names.len() };
        Ok(Layer { name: name.to_owned(), genes: genes.to_vec(), matrix: matrix(root, path, size)? })
    };
    let (genes, mut layers) = (frame(root, "var")?.gene_columns()?, Vec::new());
    // A matrix that was left out may stand as an empty array.
    let has_matrix = |path: &str| root.has(path) && !root.array(path).is_ok_and(|array| array.shape.is_empty());
    if has_matrix("X") {
        layers.push(layer("X", "X", &genes)?);
    }
    for raw in ["raw/", "raw."].into_iter().filter(|raw| has_matrix(&format!("{raw}X"))) {
        layers.push(layer("raw", &format!("{raw}X"), &frame(root, &format!("{raw}var"))?.gene_columns()?)?);
    }
    for (name, path) in entries(root, "layers")? {
        let is_taken = layers.iter().any(|layer| layer.name == name);
        layers.push(layer(&if is_taken { format!("layers/{name}") } else { name }, &path, &genes)?);
    }
    let cell_columns = obs.labels(cells.len())?;
    let experiment = Experiment::new(format, cells, cell_columns, layers);
    Ok(Experiment { ln_base: ln_base(root), genes_in: GenesIn::Columns, ..experiment })
}

/// scanpy notes that it took logarithms, with their base unless they are natural. Bioconductor's are to base 2.
fn ln_base(root: &Node) -> Option<f64> {
    let base = root.numeric_array("uns/log1p/base").ok().filter(|base| base.shape.iter().all(|&side| side == 1));
    let base = base.and_then(|base| base.dataset.read_f64().ok()?.first().copied()).filter(|&base| base > 1.0);
    let usual =
        [("uns/log1p", 1.0), ("uns/X_name", std::f64::consts::LN_2)].into_iter().find(|(mark, _)| root.has(mark));
    base.map(libm::log).or(usual.map(|(_, ln_base)| ln_base))
}

/// The name and the path of each entry of a mapping. Since version 0.14 they are numbered, and their names listed.
fn entries(root: &Node, path: &str) -> Result<Vec<(String, String)>> {
    let Some(node) = root.child(path) else { return Ok(Vec::new()) };
    Ok(match node.text_attribute("encoding-version")?.as_deref() {
        Some("0.2.0") => {
            let keys = Columns::new(node, "keys").names()?;
            keys.iter().zip(0..).map(|(key, number)| (key.to_owned(), format!("{path}/item_{number}"))).collect()
        }
        _ => node.members()?.into_iter().map(|name| (name.clone(), format!("{path}/{name}"))).collect(),
    })
}

fn frame(root: &Node, path: &str) -> Result<Box<dyn Frame>> {
    let Some(node) = root.child(path) else { return Ok(Box::new(Records::new(root, path)?)) };
    let Some(index) = node.attribute("df:index")? else {
        let index = node.text_attribute("_index")?;
        return Ok(Box::new(Columns::new(node, index.as_deref().unwrap_or("_index"))));
    };
    let titles = Columns::new(node.clone(), "columns").names()?;
    let numbered: Vec<_> =
        titles.iter().map(|title| if title.is_empty() { "_index" } else { title }.to_owned()).collect();
    let index = index.to_u64s().and_then(|places| numbered.get(*places.first()? as usize).cloned());
    let index = index.ok_or_else(|| malformed(format!("{path} has no index")))?;
    Ok(Box::new(Columns { node, index, numbered }))
}

fn matrix(root: &Node, path: &str, size: Size) -> Result<Box<dyn CellMatrix>> {
    let Some(node) = root.child(path) else {
        return Ok(Box::new(Dense::new(root.numeric_array(path)?, Axis::Cells, size)?));
    };
    let encoding = node.text_attribute("encoding-type")?.or(node.text_attribute("h5sparse_format")?);
    let lines_are = match encoding.as_deref() {
        Some("csr_matrix" | "csr") => Axis::Cells,
        Some("csc_matrix" | "csc") => Axis::Genes,
        _ => return Err(malformed(format!("{} is no matrix of a known layout", quoted(path)))),
    };
    let shape = node.attribute("shape")?.or(node.attribute("h5sparse_shape")?).and_then(|shape| shape.to_u64s());
    if shape.is_some_and(|shape| shape != [size.cells as u64, size.genes as u64]) {
        return Err(size.mismatch(path));
    }
    Ok(Box::new(Sparse::new(node, path, lines_are, size)?))
}
