use netkin::data::Network;
use netkin::progress::complete;
use netkin::score::{Relation, link_divergence};
use netkin::simulate::{Evolution, NetworkKind, Simulation, case_files, simulate};

use crate::cases::{KINDS, evolved, problem};

#[test]
fn links_are_equal_without_change_and_drift_apart_with_it() {
    for (kind, directed) in KINDS {
        let divergence = |rate: f64| {
            let simulation = evolved(|e| {
                (e.kind, e.directed, e.turnover, e.diffusion) = (kind, directed, rate, rate);
                (e.loss, e.gain, e.duplication) = (0.0, 0.0, 0.0);
            });
            complete(async |pace| link_divergence(&problem(&simulation.inputs), &simulation.truth, pace).await).unwrap()
        };
        let [none, little, much] = [0.0, 0.05, 0.3].map(divergence);
        assert!(none == 0.0 && little > 0.0 && much > 1.5 * little, "{kind}: {none}, {little}, {much}");
    }
}

#[test]
fn node_dynamics_happen_at_the_given_rates() {
    let simulation =
        evolved(|e| (e.genes, e.loss, e.gain, e.duplication, e.swaps, e.listed) = (1000, 0.2, 0.1, 0.05, 7, 1.0));
    let (a, b, similarity) = simulation.inputs.parts();
    assert_eq!((a.size(), b.size()), (950, 950));
    assert!(simulation.truth.count().abs_diff(640) < 25, "a role survives two lineages with chance 0.8²");
    let displaced: Vec<_> =
        simulation.truth.pairs().filter(|&pair| Relation::of(similarity, pair) != Relation::Listed).collect();
    assert_eq!((displaced.len(), &displaced), (14, &simulation.displacements));
    assert!((similarity.pairs().len() - simulation.truth.count()).abs_diff(85) < 20, "copies are listed too");
}

#[test]
fn a_complex_is_densely_linked_and_a_dissolved_module_is_one_in_b_alone() {
    // The mean size of the links among the genes of a module.
    let cohesion = |simulation: &Simulation, side: usize, module: Option<usize>| {
        let genes: Vec<usize> =
            (0..simulation.modules[side].len()).filter(|&gene| simulation.modules[side][gene] == module).collect();
        let (a, b, _) = simulation.inputs.parts();
        let link = |one: usize, other: usize| match [a, b][side] {
            Network::Links(list) => {
                f64::from(list.links().iter().any(|link| (link.from, link.to) == (other as u32, one as u32)))
            }
            Network::Expression(table) => {
                let profile = |gene| table.values.row(gene).iter().map(move |&value| f64::from(value));
                let [x, y] = [one, other].map(|gene| {
                    let mean = profile(gene).sum::<f64>() / table.samples.len() as f64;
                    profile(gene).map(|value| value - mean).collect::<Vec<_>>()
                });
                let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
                (dot(&x, &y) / (dot(&x, &x) * dot(&y, &y)).sqrt()).abs()
            }
        };
        let pairs = genes.iter().enumerate().flat_map(|(at, &one)| genes[..at].iter().map(move |&other| (one, other)));
        pairs.clone().map(|(one, other)| link(one, other)).sum::<f64>() / pairs.count() as f64
    };
    let proteins = evolved(|e| (e.kind, e.complexes, e.turnover) = (NetworkKind::Binary, 3, 0.6));
    let tables = evolved(|e| e.dissolved = 1);
    for side in [0, 1] {
        assert!((0..3).all(|complex| cohesion(&proteins, side, Some(complex)) > 0.5));
        assert!(cohesion(&proteins, side, None) < 0.1 && cohesion(&tables, side, Some(1)) > 0.25);
    }
    assert!(cohesion(&tables, 1, Some(0)) > 0.25 && cohesion(&tables, 0, Some(0)) < 0.15);
}

#[test]
fn a_seed_fixes_the_files() {
    let files = |seed| case_files(&evolved(|e| (e.genes, e.seed) = (30, seed)));
    assert!(files(1) == files(1) && files(1) != files(2));
}

#[test]
fn impossible_rates_are_refused() {
    let refusal = |evolution| simulate(&evolution).err().unwrap().to_string();
    assert_eq!(
        refusal(Evolution { turnover: 1.5, ..Evolution::default() }),
        "The turnover is 1.5. Give a number from 0 to 1."
    );
    assert!(refusal(Evolution { swaps: 400, ..Evolution::default() }).contains("Ask for at most"));
}
