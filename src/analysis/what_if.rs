//! The scores of pairs that were not chosen.

use crate::data::Pair;
use crate::kernel::Arrange;
use crate::model::Fitted;
use crate::progress::Pace;
use crate::record::{Comparison, ScoredPair};
use crate::score::Relation;

/// Scores each of `pairs` as if it were aligned, and the rest of the alignment stayed as it is.
pub async fn what_if(comparison: &Comparison, fitted: &Fitted, pairs: &[Pair], pace: &Pace) -> Vec<ScoredPair> {
    let (problem, alignment, node_parameters) =
        (&comparison.problem(), &comparison.alignment, &comparison.node_parameters);
    let unscored: Vec<Pair> = pairs.iter().copied().filter(|&pair| comparison.scored(pair).is_none()).collect();
    let local = comparison.link_score.local(problem, alignment, &unscored, &pace.nth(0, 2)).await;
    let link_scores = fitted.link_scores(problem, alignment, &unscored, &pace.nth(1, 2)).await;
    let mut fresh = unscored.iter().zip(link_scores).zip(local).map(|((&(a, b), link_score), local)| {
        let relation = Relation::of(&problem.similarity, (a, b));
        let candidate = comparison.candidates.iter().find(|candidate| (candidate.a, candidate.b) == (a, b));
        ScoredPair {
            a,
            b,
            relation,
            aligned: false,
            probability: candidate.map(|candidate| candidate.probability),
            link_score,
            node_score: node_parameters.score(relation) + node_parameters.chemical_potential,
            excess_link_score: local.excess,
        }
    });
    pairs.iter().filter_map(|&pair| comparison.scored(pair).or_else(|| fresh.next())).collect()
}

/// The other pairs that either gene might stand in: with its aligned partner, its runners-up, or its listed partners.
pub fn rivals(comparison: &Comparison, (a, b): Pair) -> Vec<Pair> {
    let aligned = comparison.alignment.pairs();
    let listed = comparison.listed.iter().map(ScoredPair::pair);
    let runners_up = comparison.candidates.iter().filter(|other| other.a == a).map(|other| (other.a, other.b));
    let mut rivals: Vec<Pair> =
        aligned.chain(listed).chain(runners_up).filter(|pair| (pair.0 == a) != (pair.1 == b)).collect();
    rivals.arrange();
    rivals.dedup();
    rivals
}
