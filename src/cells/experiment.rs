//! A file of cells, whatever its format: the names are in memory, and the values are streamed.

use std::ops::ControlFlow;

use foldhash::HashSet;

use super::groups::{could_group, holds_cell_types};
use crate::notice::NoticeKind;
use crate::read::Result;
use crate::read::content::{CellLabels, Labels, PooledUnit, Texts};
use crate::read::format::cell_labels::has_barcode;
use crate::read::format::pooled::GeneNames;
use crate::read::report::Report;
use crate::settings::{FileOptions, GenesIn};

pub struct Experiment {
    pub format: &'static str,
    pub unit: PooledUnit,
    pub cells: Texts,
    /// A column with too many different labels has its title, and no cells.
    pub cell_columns: Vec<Labels>,
    /// The matrix that each cell came from, if several were joined.
    pub samples: Option<Labels>,
    /// The main matrix comes first.
    pub layers: Vec<Layer>,
    /// The natural logarithm of the base that the file names for its logarithms.
    pub ln_base: Option<f64>,
    /// Of the matrix as it is stored.
    pub genes_in: GenesIn,
}

impl Experiment {
    pub fn new(format: &'static str, cells: Texts, cell_columns: Vec<Labels>, layers: Vec<Layer>) -> Self {
        let (unit, genes_in) = (PooledUnit::Cell, GenesIn::Rows);
        Self { format, unit, cells, cell_columns, samples: None, layers, ln_base: None, genes_in }
    }

    /// Swaps genes and cells if the labels find the genes' names, those are barcodes, or only they have cell types.
    pub fn orient(&mut self, labels: Option<&CellLabels>, options: &FileOptions, report: &mut Report) {
        let Some(genes) = self.layers.first().map(|layer| &layer.genes) else { return };
        let as_labels = || genes[1..].iter().filter_map(|column| Labels::of(&column.title, column.names.iter()));
        let listed: HashSet<_> = labels.iter().flat_map(|labels| labels.cells.iter()).collect();
        let evidence = |names: &Texts, has_types: bool| {
            let is_mostly =
                |is_so: &dyn Fn(&str) -> bool, of: usize| names.iter().filter(|name| is_so(name)).count() * 2 > of;
            (
                is_mostly(&|name| listed.contains(name), listed.len().min(names.len())),
                is_mostly(&has_barcode, names.len()),
                has_types,
            )
        };
        let is_turned = evidence(&genes[0].names, as_labels().any(|column| holds_cell_types(&column)))
            > evidence(&self.cells, self.cell_columns.iter().any(could_group));
        let other = if self.genes_in == GenesIn::Rows { GenesIn::Columns } else { GenesIn::Rows };
        let genes_in = options.genes_in.unwrap_or(if is_turned { other } else { self.genes_in });
        if genes_in == other || self.format == "table" {
            report.guess("genes-in", genes_in);
        }
        if genes_in != other {
            return;
        }
        report.info(NoticeKind::Orientation, format!("The matrix is transposed: its genes are in {genes_in}."));
        let (cell_columns, cells) = (as_labels().collect(), genes[0].names.clone());
        let title = options.name_column.clone().unwrap_or("gene".to_owned());
        let genes = vec![GeneNames { title, names: std::mem::replace(&mut self.cells, cells) }];
        let layers =
            std::mem::take(&mut self.layers).into_iter().filter(|layer| layer.gene_count() == self.cells.len());
        let turned =
            |layer: Layer| Layer { name: layer.name, genes: genes.clone(), matrix: Box::new(Turned(layer.matrix)) };
        (self.layers, self.cell_columns, self.samples) = (layers.map(turned).collect(), cell_columns, None);
    }
}

struct Turned(Box<dyn CellMatrix>);

impl CellMatrix for Turned {
    fn stream(&mut self, visit: Visit) -> Result<()> {
        self.0.stream(&mut |run, done| visit(Run { axis: run.axis.other(), ..run }, done))
    }
}

pub struct Layer {
    pub name: String,
    /// The file's own names come first, and then all other text about the genes.
    pub genes: Vec<GeneNames>,
    pub matrix: Box<dyn CellMatrix>,
}

impl Layer {
    pub fn gene_count(&self) -> usize {
        self.genes[0].names.len()
    }
}

/// Hears each run, and the share of the matrix that is behind it.
pub type Visit<'a> = &'a mut dyn FnMut(Run, f64) -> ControlFlow<()>;

pub trait CellMatrix {
    /// Goes through the stored values in the file's order, until `visit` breaks. All places are within the names.
    fn stream(&mut self, visit: Visit) -> Result<()>;

    fn non_zeros(&mut self) -> Result<u64> {
        let mut count = 0;
        self.stream(&mut |run, _| {
            count += run.values.iter().filter(|&&value| value != 0.0).count() as u64;
            ControlFlow::Continue(())
        })?;
        Ok(count)
    }
}

/// Values that lie together in the file: some of one cell's, or some of one gene's.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub axis: Axis,
    /// The cell or the gene.
    pub line: usize,
    /// The gene or the cell of each value.
    pub places: &'a [u32],
    pub values: &'a [f64],
}

/// What the lines of a stored matrix are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Cells,
    Genes,
}

impl Axis {
    pub fn other(self) -> Self {
        if self == Self::Cells { Self::Genes } else { Self::Cells }
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub cell: usize,
    pub gene: usize,
    pub value: f64,
}

impl Run<'_> {
    /// Hands over each value that is not zero.
    #[inline]
    pub fn for_each(self, mut take: impl FnMut(Entry)) {
        let stored = self.places.iter().zip(self.values).filter(|(_, value)| **value != 0.0);
        match self.axis {
            Axis::Cells => {
                stored.for_each(|(&gene, &value)| take(Entry { cell: self.line, gene: gene as usize, value }))
            }
            Axis::Genes => {
                stored.for_each(|(&cell, &value)| take(Entry { cell: cell as usize, gene: self.line, value }))
            }
        }
    }
}

/// Streams the whole matrix, and tells `watch` of each further half percent.
pub fn each_run(matrix: &mut dyn CellMatrix, watch: &mut dyn FnMut(f64), mut take: impl FnMut(Run)) -> Result<()> {
    let mut told = f64::MIN;
    matrix.stream(&mut |run, done| {
        take(run);
        if done >= told + 0.005 {
            told = done;
            watch(done);
        }
        ControlFlow::Continue(())
    })
}
