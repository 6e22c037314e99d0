//! The default model for link lists and matrices: the paper's score (equation 13), sampled and not maximised.
//!
//! 1. [`start`] finds good alignments to begin from: the listed pairs, or the results of [`anneal`].
//! 2. [`signal`] tests whether the links carry any evidence. If not, the probabilities only repeat the list.
//! 3. The link score is fitted to the start, and each link's is tempered by its [`context`].
//! 4. [`sampling`] runs Markov [`chain`]s on the posterior (equation 14), helped by local [`reannealing`].
//! 5. [`tally`] counts the samples into pair probabilities.

mod anneal;
mod chain;
mod coded;
mod context;
mod hits;
mod reannealing;
mod region;
mod sampling;
mod signal;
mod start;
mod stretch;
mod tally;
#[cfg(test)]
mod tests;

pub use signal::beats_rewiring;

use std::sync::Arc;

use coded::Graph;
use sampling::Sampling;
use start::Start;
use tally::Agreement;

use super::inference::Posterior;
use super::node_prior::Assumptions;
use super::stages::graph as stages;
use super::{NodeClasses, NodePrior, PARAMS, PerSpecies};
use crate::assign::Coverage;
use crate::data::{Adjacency, Problem};
use crate::model::Fitted;
use crate::notice::{Notice, NoticeKind, counted, thousands};
use crate::on_demand::on_demand;
use crate::progress::{Pace, Task, Unpacked, copy_of};
use crate::score::LinkScore;
use crate::settings::{LinkModel, Settings};

pub fn copy_of_task(name: &str, packed: &[u8]) -> Option<Unpacked> {
    Some(match name {
        anneal::Annealing::NAME => {
            on_demand!(links, |packed: &[u8]| -> Unpacked { copy_of::<anneal::Annealing>(packed) }).ok()?
        }
        stretch::Stretch::NAME => {
            on_demand!(links, |packed: &[u8]| -> Unpacked { copy_of::<stretch::Stretch>(packed) }).ok()?
        }
        _ => return None,
    })
}

fn adjacencies(problem: &Problem) -> PerSpecies<&Adjacency> {
    let [a, b] = problem.adjacencies();
    PerSpecies { a, b }
}

pub async fn infer(
    problem: &Problem,
    coverage: Coverage,
    settings: &Settings,
    notices: &mut Vec<Notice>,
    pace: &Pace,
) -> (Posterior, Fitted) {
    let is_dense = problem.a.wiring.is_dense() || problem.b.wiring.is_dense();
    let (count, thinning) = (PARAMS.start.strongest_links, pace.during(stages::THINNING));
    let problem = &problem.strongest_links(count, &thinning).await;
    if is_dense {
        notices.push(Notice::info(
            NoticeKind::StrongestLinks,
            format!(
                "A network that links nearly everything is aligned by each node's {count} strongest links. Δℓ and the \
             excess link scores use all links."
            ),
        ));
    }
    let classes = NodeClasses::new(&problem.similarity);
    let starting = pace.during(stages::START);
    let mut prior = NodePrior::new(Assumptions::OF_LINK_LISTS, &classes, coverage, &starting).await;
    let Start { alignments: starts, is_seeded, signal } =
        Start::find(problem, &classes, &prior, settings.seed, &starting).await;
    let best_start = &starts[0];

    let model = settings.link_model.filter(|&model| model != LinkModel::Profile).unwrap_or(LinkModel::Binned);
    let pace = pace.during(if is_seeded { stages::SEEDED_SAMPLING } else { stages::SAMPLING });
    let mut score = if signal.is_some() {
        LinkScore::fit(problem, best_start, model, &pace.still()).await
    } else {
        notices.push(Notice::warning(
            NoticeKind::FewLinks,
            "There are too few links to learn the link score from, or to test them for signal. The score assumes that \
             half of them are conserved.",
        ));
        LinkScore::assume(problem, best_start, model, &pace.still()).await
    };
    // Without a signal nothing is sampled, and nothing can be in dispute.
    let (mut iterations, mut agreement) = (Vec::new(), Agreement::default());
    let marginals = if signal.is_some_and(|signal| !signal.is_present) {
        (score.scale, score.self_table) = (0.0, None);
        prior.marginals()
    } else {
        let links = adjacencies(problem);
        let a = Arc::new(Graph::new(links.a, &score.table.levels_a, &pace).await);
        let b = Arc::new(Graph::new(links.b, &score.table.levels_b, &pace).await);
        score.scale = context::exponent(&a, &b);
        if !is_seeded {
            prior.refit(&classes.count(best_start), PARAMS.start.prior_steps, &pace).await;
        }
        let chains =
            if is_seeded { PARAMS.sampling.seeded_chains } else { starts.len().max(PARAMS.sampling.fewest_chains) };
        let refit = (!is_seeded && signal.is_some()).then_some(model);
        let mut sampling = Sampling {
            problem,
            a: &a,
            b: &b,
            classes: &classes,
            coverage,
            score: &mut score,
            refit,
            chains,
            seed: settings.seed,
        };
        let tally = sampling.run(&starts, &mut prior, &mut iterations, &pace).await;
        agreement = tally.agreement();
        tally.marginals()
    };
    let converged = agreement.is_settled();
    if !converged {
        notices.push(Notice::warning(NoticeKind::NotConverged, format!(
            "The sampling had not settled: of {} that one half of the samples is sure of, the other half doubts {}. \
             Probabilities may depend on the seed, so align again with another, and trust the pairs that both runs give.",
            counted(agreement.sure, "pair"),
            thousands(agreement.disputed)
        )));
    }
    let posterior = Posterior { marginals, prior, signal, iterations, converged };
    (posterior, Fitted::Links { score: Box::new(score), strongest: is_dense.then_some(count) })
}
