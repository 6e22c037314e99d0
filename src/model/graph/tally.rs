//! Counts sampled alignments into pair probabilities.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::coded::{Code, Graph};
use crate::data::Similarity;
use crate::kernel::Sparse;
use crate::model::marginals::Marginals;
use crate::model::{PARAMS, PerSpecies};

/// Sets of structurally equivalent nodes, which neither a link nor the list tells apart. Swapping two of them changes
/// no score, so they must share their probability, which a finite sample would do only roughly. Averaging over them is
/// a Rao–Blackwellisation.
pub struct Twins {
    set_of: Vec<usize>,
    sets: Vec<Vec<usize>>,
}

impl Twins {
    /// `listed` holds each node's listed partners with their classes.
    fn new(graph: &Graph, listed: &[Vec<(usize, u8)>]) -> Self {
        let mut leaders: Vec<usize> = (0..graph.size()).collect();
        // Twins are either not linked to each other, and have the same neighbours, or linked, and have the same
        // neighbours once each counts as its own.
        let mut seen = BTreeMap::new();
        for node in 0..graph.size() {
            let around: Vec<(u32, Code)> = graph.around(node).iter().map(|edge| (edge.node, edge.code)).collect();
            let mut own_codes: Vec<Code> =
                around.iter().map(|&(_, code)| code).filter(|&code| graph.is_mutual(code)).collect();
            own_codes.sort_unstable();
            own_codes.dedup();
            for own in [None].into_iter().chain(own_codes.into_iter().map(Some)) {
                let mut neighbours: Vec<(u32, Code)> =
                    around.iter().copied().chain(own.map(|code| (node as u32, code))).collect();
                neighbours.sort_unstable();
                let first = *seen.entry((own, graph.has_self_link[node], &listed[node], neighbours)).or_insert(node);
                leaders[node] = leaders[node].min(first);
            }
        }
        let mut sets = vec![Vec::new(); graph.size()];
        leaders.iter().enumerate().for_each(|(node, &leader)| sets[leader].push(node));
        Self { set_of: leaders, sets }
    }
}

/// How the two halves of the samples compare. Chains that have mixed give both halves the same probabilities.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Agreement {
    /// The pairs that either half is sure of.
    pub sure: usize,
    /// Those of them that the other half doubts.
    pub disputed: usize,
}

impl Agreement {
    pub fn is_settled(self) -> bool {
        PARAMS.tally.sure_pairs_per_dispute * self.disputed <= self.sure
    }
}

/// Alignments that follow each other in one chain.
#[derive(Default, Serialize, Deserialize)]
pub struct Samples {
    /// For each node of A, its partners in turn, and for how many samples it kept each.
    stays: Vec<Vec<(u32, u32)>>,
    count: u32,
}

impl Samples {
    /// `partners` holds, for each node of A, a node of B or a number past them.
    pub fn add(&mut self, partners: &[u32]) {
        self.stays.resize(partners.len(), Vec::new());
        for (stays, &b) in self.stays.iter_mut().zip(partners) {
            match stays.last_mut() {
                Some((last, length)) if *last == b => *length += 1,
                _ => stays.push((b, 1)),
            }
        }
        self.count += 1;
    }
}

pub struct Tally {
    twins: PerSpecies<Twins>,
    /// For each set of twins in A, how often one of them was paired with one of each set in B, in each half
    /// of the samples.
    counts: Vec<BTreeMap<u32, [u32; 2]>>,
    samples: [u32; 2],
}

impl Tally {
    pub fn new(a: &Graph, b: &Graph, similarity: &Similarity, classes: &[u8]) -> Self {
        let (mut listed_a, mut listed_b) = (vec![Vec::new(); a.size()], vec![Vec::new(); b.size()]);
        for (pair, &class) in similarity.pairs().iter().zip(classes) {
            listed_a[pair.a.index()].push((pair.b.index(), class));
            listed_b[pair.b.index()].push((pair.a.index(), class));
        }
        Self {
            twins: PerSpecies { a: Twins::new(a, &listed_a), b: Twins::new(b, &listed_b) },
            counts: vec![BTreeMap::new(); a.size()],
            samples: [0; 2],
        }
    }

    pub fn add(&mut self, samples: &Samples, half: usize) {
        for (&set_a, stays) in self.twins.a.set_of.iter().zip(&samples.stays) {
            for &(b, length) in stays {
                if let Some(&set_b) = self.twins.b.set_of.get(b as usize) {
                    self.counts[set_a].entry(set_b as u32).or_default()[half] += length;
                }
            }
        }
        self.samples[half] += samples.count;
    }

    pub fn agreement(&self) -> Agreement {
        let mut agreement = Agreement::default();
        for (twins, counts) in self.twins.a.sets.iter().zip(&self.counts) {
            for counts in counts.values() {
                let [first, second] =
                    [0, 1].map(|half| f64::from(counts[half]) / f64::from(self.samples[half]) / twins.len() as f64);
                if first.max(second) >= PARAMS.tally.sure {
                    agreement.sure += twins.len();
                    agreement.disputed += if first.min(second) < PARAMS.tally.doubted { twins.len() } else { 0 };
                }
            }
        }
        agreement
    }

    /// A pair's probability is the share of the samples that hold it, spread evenly over the twins of both its nodes.
    pub fn marginals(&self) -> Marginals {
        let PerSpecies { a: twins_a, b: twins_b } = &self.twins;
        let (mut open_a, mut open_b) = (vec![1.0; twins_a.sets.len()], vec![1.0; twins_b.sets.len()]);
        let mut rows = vec![Vec::new(); twins_a.sets.len()];
        for (set_a, counts) in self.counts.iter().enumerate() {
            for (&set_b, &[first, second]) in counts {
                let (nodes_a, nodes_b) = (&twins_a.sets[set_a], &twins_b.sets[set_b as usize]);
                let pairs = f64::from(first + second) / f64::from(self.samples.iter().sum::<u32>());
                open_a[set_a] -= pairs / nodes_a.len() as f64;
                open_b[set_b as usize] -= pairs / nodes_b.len() as f64;
                let probability = (pairs / nodes_a.len() as f64 / nodes_b.len() as f64) as f32;
                for (rank, &a) in nodes_a.iter().enumerate() {
                    let shared = nodes_b
                        .iter()
                        .cycle()
                        .skip(rank % nodes_b.len())
                        .take(nodes_b.len().min(PARAMS.tally.most_twins));
                    rows[a].extend(shared.map(|&b| (b as u32, probability)));
                }
            }
        }
        let of_nodes =
            |twins: &Twins, open: Vec<f64>| twins.set_of.iter().map(|&set| open[set].max(0.0) as f32).collect();
        Marginals {
            probabilities: Sparse::from_rows(twins_b.sets.len(), rows),
            unaligned_a: of_nodes(twins_a, open_a),
            unaligned_b: of_nodes(twins_b, open_b),
        }
    }
}
