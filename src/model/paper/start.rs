//! Where the paper's search begins.

use super::ScoreMatrix;
use crate::data::{Direction, Matching, Pair, Problem, Wiring};
use crate::kernel::Arrange;
use crate::model::PARAMS;
use crate::progress::Pace;

/// The listed pairs whose links agree. Where a gene has several, the reciprocal best comes first, then the best linked.
///
/// Node parameters fitted to all listed pairs would forbid every other pair for ever, which is why some are left out.
pub async fn from_listed(problem: &Problem, matrix: &mut ScoreMatrix, pace: &Pace) -> Matching {
    matrix.move_to(&problem.similarity.one_to_one(), pace).await;
    let best = problem.similarity.reciprocal_best();
    let listed = problem.similarity.pairs().iter().map(|listed| listed.pair());
    let mut pairs: Vec<Pair> = listed.filter(|&pair| matrix.of(pair) > PARAMS.search.lowest_starting_score).collect();
    pairs.arrange_by(|&x, &y| best.contains(y).cmp(&best.contains(x)).then(matrix.of(y).total_cmp(&matrix.of(x))));
    Matching::first_come(problem.sizes(), pairs)
}

/// The best connected node with the best connected, and so on down.
pub async fn by_degree(problem: &Problem, pace: &Pace) -> Matching {
    let order_a = falling_degree(&problem.a.wiring, &pace.nth(0, 2)).await;
    let order_b = falling_degree(&problem.b.wiring, &pace.nth(1, 2)).await;
    Matching::from_indices(problem.sizes(), order_a.into_iter().zip(order_b))
}

async fn falling_degree(wiring: &Wiring, pace: &Pace) -> Vec<usize> {
    let mut nodes: Vec<usize> = (0..wiring.size()).collect();
    let mut degrees: Vec<f32> = Vec::with_capacity(nodes.len());
    if let Some(links) = wiring.adjacency() {
        let around = |node| [Direction::Outgoing, Direction::Incoming].map(|way| links.neighbours(node, way).len());
        degrees.extend(nodes.iter().map(|&node| around(node).iter().sum::<usize>() as f32));
    } else {
        let targets = wiring.towards(&nodes);
        for chunk in nodes.chunks(targets.nodes_per_step()) {
            let links = targets.strengths(chunk, Direction::Outgoing);
            degrees.extend(links.iter_rows().map(|row| row.iter().map(|link| link.abs()).sum::<f32>()));
            pace.pause(chunk[0], nodes.len()).await;
        }
    }
    nodes.arrange_by(|&x, &y| degrees[y].total_cmp(&degrees[x]));
    nodes
}
