//! The method's accuracy on the user's own data: it aligns them again with known answers hidden.

use super::repeats::repeats;
use crate::analysis::PARAMS;
use crate::data::{ListedPair, Matching, NetworkPair, NodeA, NodeB, Pair, Problem, Similarity};
use crate::model;
use crate::progress::Pace;
use crate::random::Random;
use crate::record::{Comparison, ScoredPair, SelfCheck, bands};

/// With fewer listed pairs than this, hiding some would measure nothing.
pub const FEWEST_PAIRS: usize = 20;
/// From this probability on, a pair is a confident call.
pub const CONFIDENT: f64 = 0.5;

/// Takes three more runs with the comparison's settings. `None` if fewer than [`FEWEST_PAIRS`] are listed.
pub async fn self_check(comparison: &Comparison, pace: &Pace) -> Option<SelfCheck> {
    let similarity = &comparison.similarity;
    let mut known: Vec<Pair> = similarity.reciprocal_best().pairs().collect();
    if known.len() < FEWEST_PAIRS {
        known = similarity.one_to_one().pairs().collect();
    }
    if known.len() < FEWEST_PAIRS {
        return None;
    }
    Random::new(comparison.settings.seed, "self-check").shuffle(&mut known);
    let share = |share: f64| ((share * known.len() as f64).round() as usize).max(2);

    let hidden = &known[..share(PARAMS.self_check.hidden_share)];
    let problem = comparison.problem().with_similarity(without(similarity, hidden, &[]));
    let unlisted = (0..problem.b.size()).filter(|&b| problem.similarity.partners_of_b(NodeB::new(b)) == 0).count();
    let again = rerun(problem, comparison, &pace.stage("Self-check: finding hidden pairs", 0.0, 0.33)).await;
    let is_right = |(a, b): Pair, found: NodeB| {
        let strength = |b| similarity.strength((a, b)).unwrap_or(0.0);
        strength(found) >= PARAMS.self_check.equal_hit * strength(b)
    };
    let call = |&pair: &Pair| pair_of(&again, pair.0).map(|found| (found.probability, is_right(pair, found.b)));
    let calls: Vec<(Option<f64>, bool)> = hidden.iter().filter_map(call).collect();
    let is_first = |&&pair: &&Pair| {
        let first = again.candidates.get(again.candidates.partition_point(|other| other.a < pair.0));
        first.is_some_and(|first| first.a == pair.0 && is_right(pair, first.b))
    };
    let ranked_first = hidden.iter().filter(is_first).count() as f64 / hidden.len() as f64;

    let (orphaned, rest) = known.split_at(share(PARAMS.self_check.orphaned_share));
    let planted = &rest[..share(PARAMS.self_check.planted_share)];
    let (false_calls, caught) =
        mislead(comparison, orphaned, planted, &pace.stage("Self-check: catching planted errors", 0.33, 0.66)).await;
    Some(SelfCheck {
        hidden: hidden.len(),
        recovered: calls.iter().filter(|call| call.1).count() as f64 / hidden.len() as f64,
        ranked_first: (!again.candidates.is_empty()).then_some(ranked_first),
        by_chance: 1.0 / unlisted as f64,
        bands: bands(calls.iter().filter_map(|&(probability, is_right)| Some((probability?, is_right)))),
        orphans: orphaned.len(),
        false_call_rate: false_calls as f64 / orphaned.len() as f64,
        planted: planted.len(),
        caught: caught as f64 / planted.len() as f64,
        repeats: repeats(comparison, &pace.stage("Self-check: aligning with another seed", 0.66, 1.0)).await,
    })
}

/// Takes one gene of each `orphaned` pair away, from A and B in turn, and passes the partners of the `planted` pairs
/// round. Gives the number of orphans that are aligned all the same, and of wrong pairs that are not.
async fn mislead(comparison: &Comparison, orphaned: &[Pair], planted: &[Pair], pace: &Pace) -> (usize, usize) {
    let problem = &comparison.problem();
    let wrong: Vec<ListedPair> = planted
        .iter()
        .zip(planted.iter().cycle().skip(1))
        .map(|(&(a, own), &(_, b))| ListedPair { a, b, strength: problem.similarity.strength((a, own)).unwrap_or(1.0) })
        .collect();
    let similarity = without(&problem.similarity, &[orphaned, planted].concat(), &wrong);
    let (lose_b, lose_a) = orphaned.split_at(orphaned.len() / 2);
    let staying = |size: usize, gone: Vec<usize>| {
        let mut stays = vec![true; size];
        gone.iter().for_each(|&node| stays[node] = false);
        (0..size).filter(|&node| stays[node]).collect::<Vec<usize>>()
    };
    let nodes_a = staying(problem.a.size(), lose_a.iter().map(|pair| pair.0.index()).collect());
    let nodes_b = staying(problem.b.size(), lose_b.iter().map(|pair| pair.1.index()).collect());
    let (a, b, similarity) =
        (problem.a.network.select(&nodes_a), problem.b.network.select(&nodes_b), similarity.select(&nodes_a, &nodes_b));
    let smaller =
        Problem::new(NetworkPair::new(a, b, similarity), comparison.settings.correlation, &pace.part(0.0, 0.05)).await;
    let again = rerun(smaller, comparison, &pace.part(0.05, 1.0)).await;

    let in_a = |a: NodeA| NodeA::new(nodes_a.partition_point(|&node| node < a.index()));
    let in_b = |b: NodeB| NodeB::new(nodes_b.partition_point(|&node| node < b.index()));
    let holders = lose_b
        .iter()
        .map(|pair| in_a(pair.0))
        .chain(lose_a.iter().filter_map(|pair| again.alignment.partner_of_b(in_b(pair.1))));
    let false_calls =
        holders.filter_map(|a| pair_of(&again, a)).filter(|pair| pair.probability.is_none_or(|p| p >= CONFIDENT));
    (false_calls.count(), wrong.iter().filter(|pair| !again.alignment.contains((in_a(pair.a), in_b(pair.b)))).count())
}

/// The list without any pair that shares a gene with one of `hidden`, and with `added`.
fn without(similarity: &Similarity, hidden: &[Pair], added: &[ListedPair]) -> Similarity {
    let hidden = Matching::first_come(similarity.sizes(), hidden.iter().copied());
    let stays = |pair: &&ListedPair| hidden.partner_of_a(pair.a).is_none() && hidden.partner_of_b(pair.b).is_none();
    let (size_a, size_b) = similarity.sizes();
    Similarity::new(size_a, size_b, similarity.pairs().iter().filter(stays).chain(added).copied().collect())
}

async fn rerun(problem: Problem, comparison: &Comparison, pace: &Pace) -> Comparison {
    model::solve(problem, &comparison.settings, Vec::new(), &pace.quiet()).await.comparison
}

fn pair_of(comparison: &Comparison, a: NodeA) -> Option<&ScoredPair> {
    comparison.pairs.binary_search_by_key(&a, |pair| pair.a).ok().map(|place| &comparison.pairs[place])
}
