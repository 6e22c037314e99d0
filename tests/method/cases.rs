//! Simulated problems, and the measures that the tests share.

use netkin::data::{Matching, Network, NetworkPair, Pair, Problem, Similarity};
use netkin::present::export::{Export, tables};
use netkin::progress::complete;
use netkin::record::{Comparison, Record};
use netkin::session::compare;
use netkin::settings::{GeneSet, Preset, Settings};
use netkin::simulate::{Evolution, NetworkKind, Simulation, simulate};

pub fn evolved(change: impl FnOnce(&mut Evolution)) -> Simulation {
    let mut evolution = Evolution { genes: 300, swaps: 0, ..Evolution::default() };
    change(&mut evolution);
    simulate(&evolution).unwrap()
}

/// Every kind of network, with whether it is directed.
pub const KINDS: [(NetworkKind, bool); 5] = [
    (NetworkKind::Expression, false),
    (NetworkKind::Binary, false),
    (NetworkKind::Binary, true),
    (NetworkKind::Weighted, false),
    (NetworkKind::Weighted, true),
];

pub fn settings(preset: Preset, global: bool) -> Settings {
    let mut settings = Settings::default();
    (settings.preset, settings.global, settings.genes) = (preset, global, Some(GeneSet::All));
    settings
}

pub fn run(inputs: &NetworkPair, settings: &Settings) -> Comparison {
    complete(async |pace| compare(inputs, settings, pace).await).unwrap().comparison
}

pub fn files_of(record: &Record) -> Vec<(String, Vec<u8>)> {
    Export { record, names: &["a", "b", "c", "d"].map(str::to_owned)[..record.inputs.species.len()] }.files()
}

pub fn result_file(record: &Record, name: &str) -> Option<Vec<u8>> {
    files_of(record).into_iter().find(|(own, _)| own == name).map(|(_, bytes)| bytes)
}

/// The tables of an alignment.
pub fn result_files(comparison: &Comparison) -> [Vec<u8>; 3] {
    [tables::alignment, tables::listed_pairs, tables::candidates].map(|table| table(comparison).to_tsv())
}

/// The networks in the order that they have, so that the simulator's truth applies.
pub fn problem(inputs: &NetworkPair) -> Problem {
    let correlation = Settings::default().correlation;
    complete(async |pace| Problem::new(inputs.clone(), correlation, pace).await)
}

/// The simulator's truth, in the outcome's numbering.
pub fn truth_in(outcome: &Comparison, simulation: &Simulation, truth: impl Iterator<Item = Pair>) -> Matching {
    let (a, b, _) = simulation.inputs.parts();
    let find = |network: &Network, name: &str| network.names().iter().position(|other| other == name);
    let pairs = truth.filter_map(|(i, j)| {
        find(&outcome.a.network, a.names().name(i.index())).zip(find(&outcome.b.network, b.names().name(j.index())))
    });
    Matching::from_indices(outcome.sizes(), pairs)
}

/// The share of the true pairs that were found.
pub fn recovered(outcome: &Comparison, simulation: &Simulation) -> f64 {
    let truth = truth_in(outcome, simulation, simulation.truth.pairs());
    truth.pairs().filter(|&pair| outcome.alignment.contains(pair)).count() as f64 / truth.count() as f64
}

/// The same inputs with the rows of both networks in reverse order.
pub fn reversed(inputs: &NetworkPair) -> NetworkPair {
    let (a, b, similarity) = inputs.parts();
    let (order_a, order_b): (Vec<usize>, Vec<usize>) = ((0..a.size()).rev().collect(), (0..b.size()).rev().collect());
    NetworkPair::new(a.select(&order_a), b.select(&order_b), similarity.select(&order_a, &order_b))
}

/// The simulated networks with another list.
pub fn relisted(simulation: &Simulation, pairs: impl Iterator<Item = Pair>) -> NetworkPair {
    let (a, b, _) = simulation.inputs.parts();
    NetworkPair::new(a.clone(), b.clone(), Similarity::binary(a.size(), b.size(), pairs))
}
