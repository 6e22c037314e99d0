//! From a file of single cells to a pooled table: the sums of its counts, by group and replicate.
//!
//! The matrix is streamed, so memory follows genes × groups and not the file. [`crate::read::read`] takes the pooled table as
//! it does any other file, and a project stores it in place of the cells. Nothing else calls [`pool`], so the page's
//! engine is linked without the HDF5 code.

mod barcodes;
mod blocks;
mod clusters;
mod experiment;
mod fingerprints;
mod folder;
mod genes;
mod groups;
mod hdf5;
mod layers;
mod logarithms;
mod matrix_market;
mod need;
mod series;
mod sums;
mod text_table;
mod values;

use serde::{Deserialize, Serialize};

pub use folder::{companions_of, parts_among};
pub use need::{Labelling, needs_pooling};

use crate::notice::{Error, Notice};
use crate::progress::Progress;
use crate::read::container::{Container, container};
use crate::read::content::{CellLabels, Content, PooledUnit, Pooling, Texts};
use crate::read::format::pooled::PooledTable;
use crate::read::report::Report;
use crate::read::{File, Result, Source};
use crate::settings::{CellValues, FileOptions};
use experiment::Experiment;
use folder::Folder;
use genes::Genes;
use groups::Groups;
use values::Unit;

/// One file, or the matrices of a folder, each followed by its lists.
pub struct CellFiles {
    /// What messages call the whole.
    pub name: String,
    pub parts: Vec<Part>,
}

pub struct Part {
    pub name: String,
    pub source: Box<dyn Source + Send>,
}

impl CellFiles {
    pub fn single(name: String, source: Box<dyn Source + Send>) -> Self {
        Self { name: name.clone(), parts: vec![Part { name, source }] }
    }
}

/// What is asked of the pooling, besides the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    pub options: FileOptions,
    pub labelling: Labelling,
    /// Whether replicates are looked for where the options name none, as an alignment needs them.
    pub finds_replicates: bool,
}

pub struct Pooled {
    pub table: PooledTable,
    cells: Texts,
    /// The column of the table that each cell went into.
    columns: Vec<u32>,
}

impl Pooled {
    pub fn notices(&self) -> Vec<Notice> {
        self.table.pooling.notices.iter().map(|notice| notice.clone().in_file(&self.table.pooling.file)).collect()
    }

    /// The name and the group of each cell that was pooled.
    pub fn cells(&self) -> impl Iterator<Item = (&str, &str)> {
        let columns = self.columns.iter().map(|&column| self.table.pooling.columns.get(column as usize));
        self.cells.iter().zip(columns).filter_map(|(cell, column)| Some((cell, column?.group.as_str())))
    }
}

/// `labels` is a file that was read as the labels of cells.
pub fn pool(
    files: CellFiles,
    labels: Option<&File>,
    recipe: &Recipe,
    watch: &mut dyn FnMut(Progress),
) -> Result<Pooled> {
    let name = files.name.clone();
    let labels = labels.and_then(|file| match &file.content {
        Content::CellLabels(labels) => Some((file.description.file.as_str(), labels)),
        _ => None,
    });
    pool_files(files, labels, recipe, watch).map_err(|error| error.in_file(&name))
}

fn pool_files(
    files: CellFiles,
    labels: Option<(&str, &CellLabels)>,
    recipe: &Recipe,
    watch: &mut dyn FnMut(Progress),
) -> Result<Pooled> {
    let (file, options, mut report) = (files.name.clone(), &recipe.options, Report::default());
    let mut opening = |done| watch(progress("Reading the names", done));
    let mut experiment = open(files, recipe, &mut opening, &mut report)?;
    experiment.orient(labels.map(|(_, labels)| labels), options, &mut report);
    if experiment.cells.is_empty() {
        return Err(Error::new("The file holds no cells.", "Check that it was saved in full, and before any filter."));
    }
    let own_columns = experiment.cell_columns.len();
    let is_labelled =
        labels.map(|(name, labels)| barcodes::join(&mut experiment, name, labels, &mut report)).transpose()?;
    let layers = std::mem::take(&mut experiment.layers);
    let (mut layer, source) = layers::choose(layers, experiment.cells.len(), options, &mut report)?;
    let seen = values::sampled_kind(&mut layer)?;
    let mut unit = Unit::of(&mut layer, seen, &experiment, options)?;
    // One option chooses the species, among the genes' genomes or else among the cells' organisms.
    let is_of_organism = match genes::has_several_genomes(&layer.genes) {
        true => None,
        false => groups::of_one_organism(&experiment, options, &mut report)?,
    };
    let genome = options.genome.clone().filter(|_| is_of_organism.is_none());
    let genes = Genes::new(&layer.genes, &FileOptions { genome, ..options.clone() }, &mut report)?;
    let choice = groups::Choice::new(&experiment, own_columns, genes.kept.len(), recipe, &mut report)?;

    let mut finding = |done| watch(progress("Finding similar cells", done));
    let types = match choice.groups {
        Some(labels) => labels,
        None => &clusters::find(&mut layer, &genes, unit, experiment.cells.len(), &mut finding, &mut report)?,
    };
    let mut groups =
        Groups::by_labels(types, choice.replicates.as_ref(), is_of_organism.as_deref(), experiment.unit, &mut report)?;
    let may_be_droplets = unit.kind == CellValues::Counts && experiment.unit == PooledUnit::Cell;
    let is_labelled = is_labelled.filter(|is_labelled| may_be_droplets && is_labelled.contains(&false));
    let totalled = if is_labelled.is_some() { &genes.kept[..] } else { &[] };
    let mut summing = |done| watch(progress("Summing by group", done));
    let mut sums = sums::add_up(&mut layer, &groups, unit, totalled, &mut summing)?;
    if let Some(((name, _), is_labelled)) = labels.zip(is_labelled) {
        barcodes::refuse_empty_droplets(name, &is_labelled, &sums.totals)?;
    }
    // The first values may have misled.
    if sums.range.kind() != seen {
        let ln_base = unit.ln_base;
        unit = Unit::of(&mut layer, sums.range.kind(), &experiment, options)?;
        if unit.ln_base != ln_base {
            sums = sums::add_up(&mut layer, &groups, unit, &[], &mut summing)?;
        }
    }
    let explanation = unit.report(&source, &mut report);
    let values_by_gene = sums.into_table(&genes.kept, &groups.columns, unit, &mut report);
    if choice.groups.is_none() {
        clusters::name_by_markers(&mut groups.columns, &values_by_gene, genes.symbols(), unit);
    }

    let pooling = Pooling {
        file,
        format: experiment.format.to_owned(),
        sources: Vec::new(),
        unit: experiment.unit,
        cells: experiment.cells.len(),
        has_labels_file: labels.is_some(),
        are_sums: unit.is_summed(),
        layer: explanation,
        label_columns: choice.offered,
        columns: groups.columns,
        guesses: report.guesses,
        notices: report.notices,
    };
    let table = PooledTable { pooling, genes: genes.columns, values: values_by_gene };
    Ok(Pooled { table, cells: experiment.cells, columns: groups.column_of_cell })
}

fn open(mut files: CellFiles, recipe: &Recipe, watch: &mut dyn FnMut(f64), report: &mut Report) -> Result<Experiment> {
    let folder = match &mut files.parts[..] {
        [part] => match container(&mut part.source)? {
            Container::Hdf5 => return hdf5::open(files.parts.remove(0).source, &recipe.options, report),
            Container::Other => return text_table::open(files.parts.remove(0).source, recipe, watch, report),
            Container::Pooled => {
                return Err(Error::new("The cells of this file are pooled already.", "Give the file of cells."));
            }
            Container::MatrixMarket => Folder::Files(files.parts),
            Container::ZippedFolder => Folder::zip(files.parts.remove(0).source)?,
            Container::Tar => Folder::tar(files.parts.remove(0).source)?,
        },
        _ => Folder::Files(files.parts),
    };
    series::open(folder, &recipe.options, report)
}

fn progress(stage: &str, fraction: f64) -> Progress {
    Progress { stage: stage.to_owned(), fraction, ..Progress::default() }
}
