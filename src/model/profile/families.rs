//! Exact probabilities within small families.
//!
//! Belief propagation is exact on a tree of pairs, but two genes that can only swap their partners form a short loop,
//! and it then bets everything on the better order. So how a family's pairs share their probability is summed exactly.

use super::params::PARAMS;
use crate::assign::exact_probabilities;
use crate::data::{Family, NodeA, NodeB, Pair, Similarity};
use crate::kernel::Matrix;
use crate::model::marginals::Marginals;
use crate::progress::Pace;

/// For a local alignment. `weight` is a listed pair's likelihood ratio times its prior weight.
pub async fn sum_exactly(
    marginals: &mut Marginals,
    similarity: &Similarity,
    weight: impl Fn(Pair) -> f64,
    pace: &Pace,
) {
    let Marginals { probabilities, unaligned_a, unaligned_b } = marginals;
    // What is left of each gene by its unlisted pairs, which keep their probabilities.
    let (mut room_a, mut room_b) = (unaligned_a.clone(), unaligned_b.clone());
    let mut listed: Vec<f32> =
        similarity.pairs().iter().map(|pair| probabilities.get(pair.a.index(), pair.b.index())).collect();
    for (pair, probability) in similarity.pairs().iter().zip(&listed) {
        room_a[pair.a.index()] += probability;
        room_b[pair.b.index()] += probability;
    }
    for family in similarity.families().iter().filter(|family| is_small_with_a_loop(family)) {
        let Family { genes_a, genes_b, pairs } = family;
        let place_of = |place: usize| {
            let pair = similarity.pairs()[place];
            (genes_a.partition_point(|&a| a < pair.a), genes_b.partition_point(|&b| b < pair.b))
        };
        let mut weights = Matrix::zeros(genes_a.len(), genes_b.len());
        pairs.iter().for_each(|&place| weights[place_of(place)] = weight(similarity.pairs()[place].pair()));
        let exact = exact_probabilities(&weights);
        for &place in pairs {
            let (a, b) = (similarity.pairs()[place].a.index(), similarity.pairs()[place].b.index());
            let probability = exact[place_of(place)] as f32 * room_a[a].min(room_b[b]).min(1.0);
            let gain = probability - std::mem::replace(&mut listed[place], probability);
            unaligned_a[a] -= gain;
            unaligned_b[b] -= gain;
        }
        pace.checkpoint().await;
    }
    let listed_place = |a, b| similarity.position(NodeA::new(a), NodeB::new(b));
    *probabilities = probabilities.map(|a, b, own| listed_place(a, b).map_or(own, |place| listed[place]));
}

fn is_small_with_a_loop(Family { genes_a, genes_b, pairs }: &Family) -> bool {
    let (fewer, more) = (genes_a.len().min(genes_b.len()), genes_a.len().max(genes_b.len()));
    pairs.len() >= fewer + more && fewer <= PARAMS.families.most_genes[0] && more <= PARAMS.families.most_genes[1]
}
