//! `netkin pool`.

use std::path::{Path, PathBuf};

use clap::Args;
use netkin::cells;
use netkin::cells::{Labelling, Pooled, Recipe};
use netkin::inputs;
use netkin::notice::{Error, counted};
use netkin::read::plain_cell;
use netkin::settings::{DataSetId, FileOptions, Role};

use crate::folder::OutputFile;
use crate::reading::PoolingFlags;
use crate::terminal::{Bar, tell};

#[derive(Args)]
pub struct Arguments {
    /// An .h5ad, 10x .h5 or loom file, a Matrix Market folder, or a table of genes by cells
    #[arg(value_name = "CELLS")]
    matrix: PathBuf,
    /// A table with each cell's name and its labels, or a sample sheet
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    /// The file for the table of genes by groups; it is packed if its name ends in .gz
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Also writes the group of each cell
    #[arg(long, value_name = "FILE")]
    cells: Option<PathBuf>,
    #[command(flatten)]
    options: PoolingFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let Arguments { matrix, labels, out, cells, options } = arguments;
    if cells.as_ref() == Some(out) {
        return Err(Error::new("The table and the list of cells would be one file.", "Give each a name of its own."));
    }
    let claim = |path: &Path| OutputFile::claim("pool", path, [matrix].into_iter().chain(labels));
    let (table_file, cells_file) = (claim(out)?, cells.as_deref().map(claim).transpose()?);
    let read_labels = |path| inputs::read_path(path, Some(Role::Labels(DataSetId::A)), &FileOptions::default());
    let labels = labels.as_deref().map(read_labels).transpose()?;
    labels.iter().for_each(|labels| tell(&labels.description.notices));

    let recipe = Recipe { options: options.0.clone(), labelling: Labelling::CellLabels, finds_replicates: false };
    let bar = Bar::new();
    let pooled =
        cells::pool(inputs::open_cells(matrix)?, labels.as_ref(), &recipe, &mut |progress| bar.show(progress))?;
    drop(bar);
    tell(&pooled.notices());

    let mut table = Vec::new();
    pooled.table.write_plain(&mut table).expect("writing to memory cannot fail");
    table_file.write(table)?;
    cells_file.map_or(Ok(()), |file| file.write(groups_of_cells(&pooled)))?;
    let [genes, columns] = [pooled.table.values.rows(), pooled.table.values.columns()];
    eprintln!("Wrote {} by {} to {}.", counted(genes, "gene"), counted(columns, "column"), out.display());
    Ok(())
}

fn groups_of_cells(pooled: &Pooled) -> Vec<u8> {
    let mut text = "cell\tgroup\n".to_owned();
    text.extend(pooled.cells().map(|(cell, group)| format!("{}\t{}\n", plain_cell(cell), plain_cell(group))));
    text.into_bytes()
}
