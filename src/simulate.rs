//! Pairs of networks that evolved from one ancestor under the paper's dynamics, with their true alignment.
//!
//! The ancestor is a set of *roles*: an expression profile, or a place in a network. Node dynamics decide which gene
//! plays which role in each species, and link dynamics then change the roles along each lineage.

mod files;
mod genes;
mod links;
mod profiles;
mod radiation;

use serde::{Deserialize, Serialize};

pub use files::{annotation_files, case_files};
use genes::Lineage;
pub use profiles::mixtures;
pub use radiation::{PlantedShift, RADIATION_CASE_NAMES, Radiated, Radiation, radiate};

use crate::data::{ListedPair, Matching, Network, NetworkPair, NodeA, NodeB, Pair, Similarity};
use crate::notice::Error;
use crate::random::Random;
use crate::settings::choices;

choices! {
    /// What is simulated.
    NetworkKind {
        /// Expression tables.
        Expression = "expression",
        /// Link lists without weights.
        Binary = "binary",
        /// Link lists with weights.
        Weighted = "weighted",
    }
}

/// The ancestor's size and the rates of change. A rate is a share, and applies to each of the two lineages.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Evolution {
    pub kind: NetworkKind,
    pub genes: usize,
    /// For expression tables.
    pub samples: usize,
    /// For link lists: the mean number of links at a node.
    pub degree: f64,
    /// For link lists.
    pub directed: bool,
    /// For link lists: how many sets of nodes are densely linked among themselves in the ancestor.
    pub complexes: usize,
    /// For expression tables: how many modules fall apart in A, where each of their genes goes its own way.
    pub dissolved: usize,
    /// The share of links that are lost and replaced by new ones; in a table, of a gene's values.
    pub turnover: f64,
    /// The share of the variance in weights or expression values that is replaced by drift.
    pub diffusion: f64,
    pub loss: f64,
    pub gain: f64,
    pub duplication: f64,
    /// How many pairs of listed genes trade their roles in B.
    pub swaps: usize,
    /// The share of orthologs that the similarity file lists.
    pub listed: f64,
    /// With any, similarity is graded: each listed gene also has so many unrelated hits, which mostly score lower.
    pub decoys: usize,
    pub seed: u64,
}

impl Default for Evolution {
    fn default() -> Self {
        Self {
            kind: NetworkKind::Expression,
            genes: 500,
            samples: 60,
            degree: 10.0,
            directed: false,
            complexes: 0,
            dissolved: 0,
            turnover: 0.05,
            diffusion: 0.15,
            loss: 0.03,
            gain: 0.03,
            duplication: 0.02,
            swaps: 3,
            listed: 0.8,
            decoys: 0,
            seed: 1,
        }
    }
}

pub struct Simulation {
    pub inputs: NetworkPair,
    /// The genes that play the same role.
    pub truth: Matching,
    /// The pairs of `truth` that a functional swap made.
    pub displacements: Vec<Pair>,
    /// For each gene of A and of B, the ancestor's module or complex to which its role belonged.
    pub modules: [Vec<Option<usize>>; 2],
}

pub fn simulate(evolution: &Evolution) -> Result<Simulation, Error> {
    check(evolution)?;
    let mut random = Random::new(evolution.seed, "simulation");
    let [a, mut b] = [(); 2].map(|()| Lineage::evolve(evolution, &mut random));
    let is_listed: Vec<bool> = (0..evolution.genes).map(|_| random.chance(evolution.listed)).collect();
    let swapped = b.swap_roles(&a, &is_listed, evolution.swaps, &mut random)?;
    let ([network_a, network_b], module_of_role) = match evolution.kind {
        NetworkKind::Expression => {
            let (tables, modules) = profiles::evolve(evolution, [&a, &b], &mut random);
            (tables.map(Network::Expression), modules)
        }
        _ => {
            let (lists, complexes) = links::evolve(evolution, [&a, &b], &mut random);
            (lists.map(Network::Links), complexes)
        }
    };
    let modules = [&a, &b].map(|lineage| lineage.modules(&module_of_role));
    let sizes = (network_a.size(), network_b.size());
    let pair = |(a, b)| (NodeA::new(a), NodeB::new(b));
    let similarity = Similarity::binary(sizes.0, sizes.1, a.orthologs(&b, &is_listed).into_iter().map(pair));
    let similarity = if evolution.decoys > 0 { graded(&similarity, evolution.decoys, &mut random) } else { similarity };
    let truth = Matching::from_indices(sizes, a.same_roles(&b));
    let displacements = truth.pairs().filter(|(_, b)| swapped.contains(&b.index())).collect();
    Ok(Simulation { inputs: NetworkPair::new(network_a, network_b, similarity), truth, displacements, modules })
}

/// Scores like BLAST's: log-normal, and for unrelated hits about 60% of the ortholog's.
fn graded(orthologs: &Similarity, decoys: usize, random: &mut Random) -> Similarity {
    let ((size_a, size_b), mut hits) = (orthologs.sizes(), Vec::new());
    for &ortholog in orthologs.pairs() {
        let level = 5.5 + 0.6 * random.normal();
        for hit in 0..=decoys {
            let (b, level) =
                if hit == 0 { (ortholog.b, level) } else { (NodeB::new(random.below(size_b)), level - 0.5) };
            hits.push(ListedPair { b, strength: libm::exp(level + 0.3 * random.normal()).ceil() as f32, ..ortholog });
        }
    }
    Similarity::new(size_a, size_b, hits)
}

fn check(evolution: &Evolution) -> Result<(), Error> {
    let Evolution { genes, samples, degree, turnover, diffusion, loss, gain, duplication, listed, .. } = *evolution;
    let is_table = evolution.kind == NetworkKind::Expression;
    let size = if is_table {
        ("number of samples", samples as f64, 4.0, (50_000_000 / genes.max(1)).min(5000) as f64)
    } else {
        ("degree", degree, 1.0, (genes as f64 / 2.0).min((20_000_000 / genes.max(1)) as f64))
    };
    let (most_complexes, most_dissolved) =
        if is_table { (0, profiles::module_count(genes)) } else { (genes / links::LARGEST_COMPLEX, 0) };
    let ranges = [
        ("number of genes", genes as f64, 4.0, 100_000.0),
        size,
        ("turnover", turnover, 0.0, 1.0),
        ("diffusion", diffusion, 0.0, 1.0),
        ("loss", loss, 0.0, 0.5),
        ("gain", gain, 0.0, 1.0),
        ("duplication", duplication, 0.0, 1.0),
        ("listed share", listed, 0.0, 1.0),
        ("number of decoys", evolution.decoys as f64, 0.0, 100.0),
        ("number of complexes", evolution.complexes as f64, 0.0, most_complexes as f64),
        ("number of dissolved modules", evolution.dissolved as f64, 0.0, most_dissolved as f64),
    ];
    match ranges.into_iter().find(|&(_, value, least, most)| !(least..=most).contains(&value)) {
        Some((name, value, least, most)) => {
            Err(Error::new(format!("The {name} is {value}."), format!("Give a number from {least} to {most}.")))
        }
        None => Ok(()),
    }
}

/// One step of a diffusion that leaves a standard normal distribution as it is.
fn diffuse(value: f64, share: f64, random: &mut Random) -> f64 {
    (1.0 - share).sqrt() * value + share.sqrt() * random.normal()
}
