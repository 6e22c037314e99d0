//! What a search works on.

use std::sync::Arc;

use super::{Direction, Expression, Network, Pair, Similarity, WiredNetwork, indices, select_genes};
use crate::kernel::Arrange;
use crate::notice::Notice;
use crate::progress::Pace;
use crate::random::seeded_hash;
use crate::settings::{Correlation, Settings};

/// Two networks, and the pairs that are listed between them.
#[derive(Clone, Debug, PartialEq)]
pub struct NetworkPair {
    pub a: Arc<Network>,
    pub b: Arc<Network>,
    pub similarity: Similarity,
}

impl NetworkPair {
    pub fn new(a: impl Into<Arc<Network>>, b: impl Into<Arc<Network>>, similarity: Similarity) -> Self {
        let (a, b) = (a.into(), b.into());
        assert_eq!(similarity.sizes(), (a.size(), b.size()), "the similarity must be between these networks");
        Self { a, b, similarity }
    }

    pub fn parts(&self) -> (&Network, &Network, &Similarity) {
        (&self.a, &self.b, &self.similarity)
    }
}

/// The two networks as they are aligned: the chosen genes only, in an order that the files had no say in.
#[derive(Clone, Debug)]
pub struct Problem {
    pub a: Arc<WiredNetwork>,
    pub b: Arc<WiredNetwork>,
    pub similarity: Arc<Similarity>,
}

impl Problem {
    /// Takes the networks as they are.
    pub async fn new(NetworkPair { a, b, similarity }: NetworkPair, correlation: Correlation, pace: &Pace) -> Self {
        Self {
            a: WiredNetwork::new(a, correlation, &pace.nth(0, 2)).await,
            b: WiredNetwork::new(b, correlation, &pace.nth(1, 2)).await,
            similarity: Arc::new(similarity),
        }
    }

    /// The same networks under another list.
    pub fn with_similarity(&self, similarity: Similarity) -> Self {
        Self { similarity: Arc::new(similarity), ..self.clone() }
    }

    /// Chooses the genes, and orders each side by a seeded hash of its names. Ties in any later step therefore never
    /// fall to equal names or to equal positions in the two files.
    pub async fn prepare(inputs: &NetworkPair, settings: &Settings, notices: &mut Vec<Notice>, pace: &Pace) -> Self {
        let order = |network: &Network, side| {
            let mut nodes: Vec<usize> = (0..network.size()).collect();
            let names = network.names();
            nodes.arrange_by_cached_key(|&node| (seeded_hash(settings.seed, side, names.name(node)), names.name(node)));
            nodes
        };
        let orders = [order(&inputs.a, "A"), order(&inputs.b, "B")];
        let [nodes_a, nodes_b] = select_genes(inputs, orders, settings, notices, &pace.part(0.0, 0.8)).await;
        let similarity = inputs.similarity.select(&nodes_a, &nodes_b);
        let (a, b) = (Network::shared_part(&inputs.a, &nodes_a), Network::shared_part(&inputs.b, &nodes_b));
        Self::new(NetworkPair { a, b, similarity }, settings.correlation, &pace.part(0.8, 1.0)).await
    }

    pub fn sizes(&self) -> (usize, usize) {
        (self.a.size(), self.b.size())
    }

    /// If both networks are expression tables.
    pub fn tables(&self) -> Option<[&Expression; 2]> {
        Some([self.a.network.table()?, self.b.network.table()?])
    }

    /// The ways in which one pair of nodes is linked to another.
    pub fn directions(&self) -> &'static [Direction] {
        if self.a.wiring.is_directed() || self.b.wiring.is_directed() {
            &[Direction::Outgoing, Direction::Incoming]
        } else {
            &[Direction::Outgoing]
        }
    }

    /// Calls `visit` with the place of each of `pairs`, and its links to each of `targets` in A and in B. No node may
    /// stand in two targets, and a node's link with itself is not meaningful. Small work is done without a pause.
    pub async fn each_link_row(
        &self,
        pairs: &[Pair],
        targets: &[Pair],
        direction: Direction,
        pace: &Pace,
        mut visit: impl FnMut(usize, &[f32], &[f32]),
    ) {
        let (nodes_a, nodes_b) = indices(targets.iter().copied());
        let (targets_a, targets_b) = (self.a.wiring.towards(&nodes_a), self.b.wiring.towards(&nodes_b));
        let step = targets_a.nodes_per_step().min(targets_b.nodes_per_step());
        for (done, block) in (0..).step_by(step).zip(pairs.chunks(step)) {
            if done > 0 {
                pace.pause(done, pairs.len()).await;
            }
            let (nodes_a, nodes_b) = indices(block.iter().copied());
            let (in_a, in_b) = (targets_a.strengths(&nodes_a, direction), targets_b.strengths(&nodes_b, direction));
            (0..block.len()).for_each(|row| visit(done + row, in_a.row(row), in_b.row(row)));
        }
    }
}
