//! From likelihood ratios to pair probabilities, by expectation–maximisation.
//!
//! The profile score of a pair does not depend on the rest of the alignment. The posterior (equation 14 of the paper)
//! is therefore a weighted matching: an alignment is as likely as the product, over its pairs, of likelihood ratio
//! times prior weight. The E-step gives each pair's probability by belief propagation ([`Beliefs`], equation D11), and
//! the M-step refits the weights ([`NodePrior`]). A sweep costs one pass over the candidates.

use super::candidates::Candidates;
use super::families;
use super::params::PARAMS;
use crate::assign::{Beliefs, Coverage};
use crate::data::{NodeA, NodeB, Pair};
use crate::kernel::{log, wide_dot};
use crate::model::inference::Posterior;
use crate::model::marginals::Marginals;
use crate::model::node_classes::CONFLICT;
use crate::model::node_prior::Assumptions;
use crate::model::{NodeClasses, NodePrior, PerClass};
use crate::progress::{Iteration, Pace};
use crate::record::Signal;

/// `free_pairs` is how many pairs of two unlisted genes a local alignment should expect.
pub async fn posterior(
    candidates: &Candidates,
    classes: &NodeClasses<'_>,
    coverage: Coverage,
    signal: Signal,
    free_pairs: f64,
    pace: &Pace,
) -> Posterior {
    const USUAL_ROUNDS: usize = 10;
    let (params, Candidates { ratios, remainder }) = (PARAMS.propagation, candidates);
    let entry_classes: Vec<u8> =
        ratios.iter().map(|(a, b, _)| classes.of((NodeA::new(a), NodeB::new(b))) as u8).collect();
    let assumptions = Assumptions { free_pairs: Some(free_pairs), ..Assumptions::OF_TABLES };
    let mut prior = NodePrior::new(assumptions, classes, coverage, pace).await;
    let mut beliefs = Beliefs::new(ratios, coverage);
    let sweep = |beliefs: &mut Beliefs, prior: &NodePrior| {
        beliefs.sweep(ratios, |place| prior.weights[usize::from(entry_classes[place])], remainder, &prior.blocks())
    };

    let (mut iterations, mut before, mut converged) = (Vec::new(), None, false);
    let log_ratios: Vec<f32> = ratios.entries().iter().map(|&(_, ratio)| log(ratio)).collect();
    for round in 0..params.most_rounds {
        let sweeps = if round == 0 { params.first_sweeps } else { params.sweeps_per_round };
        for done in 0..sweeps {
            sweep(&mut beliefs, &prior);
            pace.round(round, USUAL_ROUNDS).pause(done, sweeps).await;
        }
        let mut counts = NodePrior::expected_counts(&beliefs, &entry_classes);
        let link_total = wide_dot(&log_ratios, &beliefs.probabilities);
        let iteration =
            Iteration { score: f64::from(link_total), aligned_pairs: counts.iter().sum::<f64>().round() as usize };
        pace.record(iteration);
        iterations.push(iteration);
        let last = before.replace(counts);
        converged = !signal.is_present || last.is_some_and(|last| have_settled(&last, &counts));
        if converged {
            break;
        }
        // In a genome the conflicts creep up for dozens of rounds, so the refit aims ahead of them (Nesterov 1983). The
        // listed classes may be near their capacity, where aiming ahead would throw their weights far off.
        counts[CONFLICT] += last.map_or(0.0, |last| params.momentum * (counts[CONFLICT] - last[CONFLICT]).max(0.0));
        prior.refit(&counts, params.prior_steps, pace).await;
    }
    for _ in 0..params.most_final_sweeps {
        if sweep(&mut beliefs, &prior) < params.final_tolerance {
            break;
        }
        pace.checkpoint().await;
    }
    let mut marginals = Marginals::of_beliefs(&beliefs, ratios);
    if coverage == Coverage::Partial {
        let weight = |(a, b): Pair| f64::from(ratios.get(a.index(), b.index())) * prior.weights[classes.of((a, b))];
        families::sum_exactly(&mut marginals, classes.similarity, weight, pace).await;
    }
    Posterior { marginals, prior, signal: Some(signal), iterations, converged }
}

/// Whether the expected number of pairs has ceased to change in every class.
fn have_settled(before: &PerClass, after: &PerClass) -> bool {
    let params = PARAMS.propagation;
    before.iter().zip(after).all(|(&before, &after)| {
        let count = before.min(after).min(params.most_tolerated_count);
        (before - after).abs() < params.absolute_tolerance + params.relative_tolerance * count
    })
}
