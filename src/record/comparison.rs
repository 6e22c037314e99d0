//! Two species, aligned.

use std::sync::{Arc, OnceLock};

use super::{Conservation, SelfCheck, Signal, Stability, Status};
use crate::data::{
    Annotations, Expression, GenesOfTwo, Inputs, LeftOutPair, Matching, NamedSet, Names, NodeA, NodeB, Pair, Problem,
    Side, Similarity, WiredNetwork,
};
use crate::kernel::Arrange;
use crate::notice::Notice;
use crate::progress::Iteration;
use crate::score::{LinkScore, LocalScore, NodeParameters, Relation};
use crate::settings::{LinkModel, Settings, SpeciesId};

#[derive(Clone, Debug)]
pub struct Comparison {
    /// Every position below points into these two.
    pub a: Arc<WiredNetwork>,
    pub b: Arc<WiredNetwork>,
    pub similarity: Arc<Similarity>,
    pub settings: Settings,
    pub alignment: Matching,
    /// The aligned pairs, in the order of A.
    pub pairs: Vec<ScoredPair>,
    /// Every listed pair, aligned or not, in the order of `similarity`.
    pub listed: Vec<ScoredPair>,
    /// The rest of the list, by name. `None` in a project that was saved without them.
    pub left_out: Option<Vec<LeftOutPair>>,
    /// Each gene of A with its likeliest partners, best first. Empty for a method without probabilities.
    pub candidates: Vec<Candidate>,
    /// For each listed pair. Empty under the paper's method.
    pub conservation: Vec<Conservation>,
    /// For each aligned pair. Empty if no file has such scores.
    pub sequence_scores: Vec<Option<f64>>,
    /// Those of the two species, if either has any.
    pub annotations: Option<Annotations>,
    /// The user's sets of A's genes, and of B's.
    pub gene_sets: [Vec<NamedSet>; 2],
    /// For A and for B, how much each of several link lists counts in its network.
    pub list_worths: [Vec<f32>; 2],
    pub link_model: LinkModel,
    /// How links evolved between the two networks: the paper's figure 3, and the source of excess link scores.
    pub link_score: LinkScore,
    /// Not tested by the paper's method, nor where there are only a few links.
    pub signal: Option<Signal>,
    pub node_parameters: NodeParameters,
    pub total_link_score: f64,
    /// Δℓ, where the two networks' links are on one scale.
    pub link_divergence: Option<f64>,
    pub iterations: Vec<Iteration>,
    /// Whether the search settled.
    pub converged: bool,
    pub notices: Vec<Notice>,
    /// These two take further runs, and may be added at any time.
    pub self_check: OnceLock<SelfCheck>,
    pub stability: OnceLock<Stability>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ScoredPair {
    pub a: NodeA,
    pub b: NodeB,
    pub relation: Relation,
    pub aligned: bool,
    pub probability: Option<f64>,
    pub link_score: f64,
    /// With the chemical potential.
    pub node_score: f64,
    pub excess_link_score: f64,
}

impl ScoredPair {
    pub fn pair(&self) -> Pair {
        (self.a, self.b)
    }

    pub fn score(&self) -> f64 {
        self.link_score + self.node_score
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub a: NodeA,
    pub b: NodeB,
    pub probability: f64,
}

impl Comparison {
    /// Takes the annotations and gene sets of the two species that it is about.
    pub fn take_functions_from(&mut self, inputs: &Inputs, species: [SpeciesId; 2]) {
        self.annotations = inputs.annotations.as_ref().and_then(|all| all.between(species));
        self.gene_sets = species.map(|id| inputs.gene_sets[id.index()].clone());
    }

    /// What was aligned. It shares the data, and costs nothing.
    pub fn problem(&self) -> Problem {
        Problem { a: Arc::clone(&self.a), b: Arc::clone(&self.b), similarity: Arc::clone(&self.similarity) }
    }

    pub fn species(&self, side: Side) -> &WiredNetwork {
        match side {
            Side::A => &self.a,
            Side::B => &self.b,
        }
    }

    pub fn genes(&self, side: Side) -> &Names {
        self.species(side).genes()
    }

    /// If both networks are expression tables.
    pub fn tables(&self) -> Option<[&Expression; 2]> {
        Some([self.a.network.table()?, self.b.network.table()?])
    }

    pub fn sizes(&self) -> (usize, usize) {
        self.similarity.sizes()
    }

    /// One gene of each of `pairs`.
    pub fn aligned_genes(&self, side: Side) -> Vec<usize> {
        self.pairs.iter().map(|pair| [pair.a.index(), pair.b.index()][side as usize]).collect()
    }

    pub fn both_genes(&self) -> GenesOfTwo<'_> {
        GenesOfTwo([self.a.genes(), self.b.genes()])
    }

    pub fn names(&self, pair: Pair) -> [&str; 2] {
        self.both_genes().names(pair)
    }

    pub fn labels(&self, pair: Pair) -> [&str; 2] {
        self.both_genes().labels(pair)
    }

    /// Where the pair stands among the aligned ones.
    pub fn place(&self, (a, b): Pair) -> Option<usize> {
        self.pairs.binary_search_by_key(&a, |pair| pair.a).ok().filter(|&place| self.pairs[place].b == b)
    }

    /// The scores of a pair that is listed or aligned.
    pub fn scored(&self, (a, b): Pair) -> Option<ScoredPair> {
        let listed = self.similarity.position(a, b).map(|place| self.listed[place]);
        listed.or_else(|| self.place((a, b)).map(|place| self.pairs[place]))
    }

    /// What became of a listed pair, if the method judges that.
    pub fn conservation_of(&self, (a, b): Pair) -> Option<&Conservation> {
        self.conservation.get(self.similarity.position(a, b)?)
    }

    pub fn sequence_score(&self, pair: Pair) -> Option<f64> {
        *self.sequence_scores.get(self.place(pair)?)?
    }

    /// The link from one pair of nodes to another: its strength in A, its strength in B, and their score.
    pub fn link(&self, from: Pair, to: Pair) -> (f32, f32, LocalScore) {
        let a = self.a.wiring.strength(from.0.index(), to.0.index());
        let b = self.b.wiring.strength(from.1.index(), to.1.index());
        (a, b, self.link_score.of_link(a, b))
    }

    pub fn count(&self, relation: Relation) -> usize {
        self.pairs.iter().filter(|pair| pair.relation == relation).count()
    }

    pub fn total_node_score(&self) -> f64 {
        self.pairs.iter().map(|pair| pair.node_score).sum()
    }

    /// The listed pairs in which a gene has several partners.
    pub fn duplicates(&self) -> impl Iterator<Item = &ScoredPair> {
        let has_copies =
            |pair: &&ScoredPair| self.similarity.partners_of_a(pair.a) > 1 || self.similarity.partners_of_b(pair.b) > 1;
        self.listed.iter().filter(has_copies)
    }

    pub fn with_status(&self, status: Status) -> impl Iterator<Item = &ScoredPair> {
        self.listed
            .iter()
            .zip(&self.conservation)
            .filter(move |(_, found)| found.status == status)
            .map(|(pair, _)| pair)
    }

    /// The diverged pairs, the most surely diverged first.
    pub fn diverged(&self) -> Vec<&ScoredPair> {
        let p_value = |pair: &ScoredPair| Some(self.conservation_of(pair.pair())?.divergence?.p_value);
        let mut pairs: Vec<&ScoredPair> = self.with_status(Status::Diverged).collect();
        pairs.arrange_by(|x, y| {
            let [of_x, of_y] = [x, y].map(|pair| p_value(pair).unwrap_or(1.0));
            of_x.total_cmp(&of_y).then(x.link_score.total_cmp(&y.link_score))
        });
        pairs
    }

    /// The aligned pairs that have a sequence score, each with its place and that score.
    pub fn with_sequence_scores(&self) -> impl Iterator<Item = (usize, &ScoredPair, f64)> {
        let scored = self.pairs.iter().zip(&self.sequence_scores).enumerate();
        scored.filter_map(|(place, (pair, score))| Some((place, pair, (*score)?)))
    }
}
