//! The Lab's experiments. Each sets up a small simulated problem, and runs the same code as a real alignment does.

pub mod by_hand;
mod dials;
pub mod evolve;
pub mod matching;
pub mod outgroup;
pub mod steps;
pub mod studies;
pub mod weights;

pub use dials::{Dial, DialSpec, Lesson, Setup, Unit};

use std::sync::Arc;

use crate::analysis::differences::{Design, Model, Study};
use crate::data::{Expression, Members, Names, Network, NetworkPair, Problem, Tree};
use crate::kernel::Matrix;
use crate::progress::Pace;
use crate::settings::Settings;
use crate::simulate::mixtures;

/// The table that the mirror test halves, unless the user gives one.
pub fn mirror_table(setup: &Setup) -> Network {
    Network::Expression(mixtures(setup.count(Dial::Genes), setup.count(Dial::Samples), setup.count(Dial::Seed) as u64))
}

/// Simulated genes already stand in random order, and keeping it keeps the truth's numbering.
async fn problem(inputs: NetworkPair, pace: &Pace) -> Problem {
    Problem::new(inputs, Settings::default().correlation, &pace.part(0.0, 0.0)).await
}

/// The model of differences for tables of logarithms, each with its species. They all have the same genes and samples,
/// with a sample's `replicates` side by side.
async fn model_of(tables: impl Iterator<Item = (usize, Matrix)>, replicates: usize, tree: Tree, pace: &Pace) -> Model {
    let numbered = |count: usize| (0..count).map(|place| place.to_string()).collect();
    let study = |(species, values): (usize, Matrix)| {
        let (rows, columns) = ((0..values.rows()).map(Some).collect(), Vec::from_iter(0..values.columns()));
        let table = Expression::new(Names::new(numbered(values.rows())), numbered(values.columns()), values);
        Study {
            species,
            network: Arc::new(Network::Expression(table)),
            rows,
            replicates: columns.chunks(replicates).map(Vec::from).collect(),
        }
    };
    let design = Design { data_sets: tables.map(study).collect(), tree };
    let genes: Vec<Members> =
        (0..design.data_sets[0].rows.len()).map(|gene| vec![vec![gene]; design.tree.species]).collect();
    Model::fit(design, &genes, pace).await
}
