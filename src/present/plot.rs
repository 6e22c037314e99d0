//! Figures, drawn as SVG with plotters.

mod axes;
mod bars;
mod chart;
mod crowd;
mod frame;
mod gene_map;
mod heat_map;
pub(super) mod ink;
mod key;
pub mod lab;
pub(crate) mod labels;
mod level_axis;
pub mod likeness;
pub mod links;
pub mod mirror;
pub mod outgroup;
pub mod overview;
pub mod pairs;
pub mod profiles;
pub mod responses;
mod sample_order;
pub mod samples;
pub mod studies;
pub mod tree;
pub mod volcano;

use serde::{Deserialize, Serialize};

use crate::data::SamplePair;

/// A drawn figure, with what makes it interactive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    /// A whole document, in the light theme's colours.
    pub svg: String,
    pub size: [u32; 2],
    pub hints: Vec<Hint>,
    /// The plotted numbers, as TSV. A figure with a point for each gene has them only if its canvas asks.
    pub data: String,
    /// For a chart: two opposite corners of its axes, in pixels and as values.
    pub corners: Option<[([i32; 2], [f64; 2]); 2]>,
}

/// What to say when the pointer is near a point of a figure.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hint {
    /// In the SVG's pixels.
    pub at: [i32; 2],
    pub lines: Vec<String>,
    /// What a click there leads to.
    pub target: Option<Target>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    Samples(SamplePair),
    /// By their names in A and in B.
    Genes([String; 2]),
    /// By its place among the clusters.
    Module(usize),
    /// By its place in the tree of species.
    Branch(usize),
}

/// What a figure is drawn for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Canvas {
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// The names of species A and B.
    pub species: [String; 2],
    /// Whether [`Figure::data`] is wanted, which for a genome takes longer than the drawing.
    pub with_data: bool,
}
