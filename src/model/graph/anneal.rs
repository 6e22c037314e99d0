//! Finds the region of good alignments by mean-field annealing, or graduated assignment (Gold & Rangarajan 1996).
//!
//! The alignment is replaced by pair probabilities `P`. With `A` and `B` the adjacency matrices, each step is
//!
//! ```text
//! M = A·P·Bᵀ  (+ Aᵀ·P·B if directed)              the links that each pair would conserve
//! P ← ½·P + ½·Sinkhorn(exp(β·M + node score + noise))
//! ```
//!
//! while the inverse temperature β rises and the noise fades. A step costs links × nodes, and `P` is dense. So only the
//! best connected nodes of a large network take part, and the sampler spreads the alignment from there.

use serde::{Deserialize, Serialize};

use crate::assign::{Coverage, best_assignment};
use crate::data::{Adjacency, Direction, ListedPair, Matching, NodeA, NodeB, Pair};
use crate::kernel::{
    Arrange, Matrix, add_scaled, add_sparse_product, blend, exp, exp_in_place, highest, log, lower_by, move_halfway,
    multiply_scaled, wide_dot,
};
use crate::model::node_classes::{CONFLICT, FREE};
use crate::model::{NodeClasses, PARAMS, PerClass, PerSpecies};
use crate::progress::{Pace, Task};
use crate::random::Random;

/// These keep the numbers within the normal range of `f32`.
const LEAST_PROBABILITY: f32 = 1e-20;
const LEAST_EXPONENT: f32 = -40.0;

/// A network among its best connected nodes.
#[derive(Serialize, Deserialize)]
struct Subgraph {
    nodes: Vec<usize>,
    /// For each direction and node, its neighbours with their weights.
    links: Vec<Vec<Vec<(usize, f32)>>>,
}

impl Subgraph {
    fn new(links: &Adjacency, directions: &[Direction], count: usize) -> Self {
        let mut nodes: Vec<usize> = (0..links.size()).collect();
        let degree = |node| directions.iter().map(|&way| links.neighbours(node, way).len()).sum::<usize>();
        nodes.arrange_by_key(|&node| std::cmp::Reverse(degree(node)));
        nodes.truncate(count);
        let mut places = vec![None; links.size()];
        nodes.iter().enumerate().for_each(|(place, &node)| places[node] = Some(place));
        // The square root keeps a few heavy links from deciding everything.
        let softened = |weight: f32| weight.abs().sqrt().copysign(weight);
        let unit =
            links.weights().map(|weight| f64::from(softened(weight).abs())).sum::<f64>() / links.weights().len() as f64;
        let around = |node, way| {
            let neighbours = links.neighbours(node, way).iter();
            neighbours.filter_map(|to| Some((places[to.node as usize]?, softened(to.weight) / unit as f32))).collect()
        };
        let links = directions.iter().map(|&way| nodes.iter().map(|&node| around(node, way)).collect()).collect();
        Self { nodes, links }
    }

    /// `sums += adjacency matrix · valuesᵀ`, for the direction with the index `way`.
    async fn multiply(&self, way: usize, values: &Matrix, sums: &mut Matrix, pace: &Pace) {
        const ROWS_PER_PAUSE: usize = 256;
        for start in (0..values.rows()).step_by(ROWS_PER_PAUSE) {
            add_sparse_product(sums, &self.links[way], values, start..values.rows().min(start + ROWS_PER_PAUSE));
            pace.checkpoint().await;
        }
    }
}

/// What all runs on two networks have in common.
#[derive(Serialize, Deserialize)]
pub struct Annealing {
    /// The score of each listed pair's class, by node of A.
    listed: Vec<Vec<(NodeB, f32)>>,
    /// For each node of B, whether it is listed with nothing.
    is_unlisted: Vec<bool>,
    node_scores: PerClass,
}

#[derive(Serialize, Deserialize)]
pub struct Run {
    subgraphs: PerSpecies<Subgraph>,
    /// Pairs that are given.
    held: Vec<Pair>,
    /// That of a uniform random term in each pair's score at the first step.
    noise_width: f64,
    random: Random,
}

impl Run {
    pub fn new(links: PerSpecies<&Adjacency>, directions: &[Direction], random: Random) -> Self {
        let params = PARAMS.annealing;
        // Equal shares of both networks, so that most of the chosen nodes have their partner among the chosen.
        let larger = links.a.size().max(links.b.size()).max(params.most_nodes);
        let chosen = |size: usize| (size * params.most_nodes).div_ceil(larger).max(size.min(params.fewest_nodes));
        let subgraphs = links.map(|links| Subgraph::new(links, directions, chosen(links.size())));
        Self { subgraphs, held: Vec::new(), noise_width: params.noise, random }
    }

    pub fn perturbed(self, held: &[Pair]) -> Self {
        Self { held: held.to_vec(), noise_width: PARAMS.signal.perturbing_noise, ..self }
    }
}

impl Annealing {
    /// The alignment that each of `runs` ends in.
    pub async fn run_all(
        classes: &NodeClasses<'_>,
        node_scores: PerClass,
        runs: Vec<Run>,
        pace: &Pace,
    ) -> Vec<Matching> {
        let (similarity, sizes) = (classes.similarity, classes.similarity.sizes());
        let scored = |pair: &ListedPair| (pair.b, node_scores[classes.of(pair.pair())] as f32);
        let listed = (0..sizes.0).map(|a| similarity.of(NodeA::new(a)).iter().map(scored).collect()).collect();
        let is_unlisted = (0..sizes.1).map(|b| similarity.partners_of_b(NodeB::new(b)) == 0).collect();
        let found = pace.share(Self { listed, is_unlisted, node_scores }, runs).await;
        found.into_iter().map(|pairs| Matching::from_indices(sizes, pairs)).collect()
    }

    fn node_score(&self, a: usize, b: usize) -> f32 {
        let listed = &self.listed[a];
        match listed.binary_search_by_key(&b, |(partner, _)| partner.index()) {
            Ok(place) => listed[place].1,
            Err(_) => self.node_scores[if listed.is_empty() && self.is_unlisted[b] { FREE } else { CONFLICT }] as f32,
        }
    }
}

impl Task for Annealing {
    const NAME: &'static str = "annealing";
    type Part = Run;
    type Output = Vec<(usize, usize)>;

    /// Equation L7.
    async fn run(&self, run: &Run, pace: &Pace) -> Self::Output {
        let (params, PerSpecies { a, b }, mut random) = (PARAMS.annealing, &run.subgraphs, run.random.clone());
        let (rows, columns) = (a.nodes.len(), b.nodes.len());
        let mut node_scores = Matrix::from_fn(rows, columns, |i, j| self.node_score(a.nodes[i], b.nodes[j]));
        for &(held_a, held_b) in &run.held {
            let place = |nodes: &[usize], node: usize| nodes.iter().position(|&own| own == node);
            if let Some(cell) = place(&a.nodes, held_a.index()).zip(place(&b.nodes, held_b.index())) {
                node_scores[cell] += params.held_score;
            }
        }
        let noise = Matrix::from_fn(rows, columns, |_, _| run.noise_width as f32 * random.share());
        let mut sinkhorn = Sinkhorn { column_scores: vec![0.0; columns] };
        let mut probabilities = node_scores.clone();
        sinkhorn.apply(&mut probabilities, params.first_sweeps, pace).await;

        let (mut scores, mut through_b) = (Matrix::zeros(rows, columns), Matrix::zeros(columns, rows));
        for step in 0..params.steps {
            scores.values_mut().fill(0.0);
            for way in 0..a.links.len() {
                through_b.values_mut().fill(0.0);
                b.multiply(way, &probabilities, &mut through_b, pace).await;
                a.multiply(way, &through_b, &mut scores, pace).await;
            }
            let rise = libm::pow(params.last_beta / params.first_beta, step as f64 / (params.steps - 1) as f64);
            let beta = (params.first_beta * rise) as f32;
            let fading = 1.0 - step as f32 / params.steps as f32;
            blend(scores.values_mut(), beta, node_scores.values(), fading, noise.values());
            sinkhorn.apply(&mut scores, params.sweeps, pace).await;
            move_halfway(probabilities.values_mut(), scores.values(), LEAST_PROBABILITY);
            pace.pause(step + 1, params.steps).await;
        }
        let pairs = best_assignment(probabilities, Coverage::Complete, pace).await;
        pairs.into_iter().map(|(i, j)| (a.nodes[i], b.nodes[j])).collect()
    }
}

/// Scales rows and columns in turn until each sums to 1 (Sinkhorn 1964). It starts from where the last step's ended.
struct Sinkhorn {
    /// The logarithm of each column's factor.
    column_scores: Vec<f32>,
}

impl Sinkhorn {
    /// Turns scores into probabilities that sum to 1 for each node of the smaller side, and to at most 1 on the other.
    async fn apply(&mut self, scores: &mut Matrix, sweeps: usize, pace: &Pace) {
        let (rows, columns) = (scores.rows(), scores.columns());
        let mut tops = vec![0.0; rows];
        for (row, top) in tops.iter_mut().enumerate() {
            let row = scores.row_mut(row);
            add_scaled(row, 1.0, &self.column_scores);
            let own_top = highest(row);
            lower_by(row, own_top, LEAST_EXPONENT);
            *top = own_top;
            exp_in_place(row);
        }
        let (mut row_factors, mut column_factors) = (vec![1.0; rows], vec![1.0f32; columns]);
        // The nodes that are left over on the larger side go to a slack row or column, which scores alike with all.
        let slack_row: Vec<f32> = self.column_scores.iter().map(|&score| exp(score.max(LEAST_EXPONENT))).collect();
        let lowest_top = tops.iter().copied().fold(f32::MAX, f32::min);
        let slack_column: Vec<f32> = tops.iter().map(|top| exp((lowest_top - top).max(LEAST_EXPONENT))).collect();
        let (extra_rows, extra_columns) = (columns.saturating_sub(rows) as f32, rows.saturating_sub(columns) as f32);
        let mut slack_factor = 0.0;
        for _ in 0..sweeps {
            let mut sums = vec![0.0; columns];
            for (row, factor) in row_factors.iter_mut().enumerate() {
                *factor = 1.0 / (wide_dot(scores.row(row), &column_factors) + slack_factor * slack_column[row]);
                add_scaled(&mut sums, *factor, scores.row(row));
            }
            add_scaled(&mut sums, extra_rows / wide_dot(&slack_row, &column_factors), &slack_row);
            slack_factor = extra_columns / wide_dot(&slack_column, &row_factors);
            column_factors.iter_mut().zip(sums).for_each(|(factor, sum)| *factor = (1.0 / sum).clamp(1e-12, 1e12));
            pace.checkpoint().await;
        }
        for (row, &factor) in row_factors.iter().enumerate() {
            multiply_scaled(scores.row_mut(row), factor, &column_factors);
        }
        self.column_scores.iter_mut().zip(column_factors).for_each(|(score, factor)| *score += log(factor));
        let top = self.column_scores.iter().copied().fold(f32::MIN, f32::max);
        self.column_scores.iter_mut().for_each(|score| *score -= top);
    }
}
