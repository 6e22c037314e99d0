//! From pair probabilities to the alignment that is reported.

use std::sync::OnceLock;

use super::graph::beats_rewiring;
use super::inference::Posterior;
use super::marginals::Marginals;
use super::stages::report as stages;
use super::{NodeClasses, PARAMS};
use crate::assign::best_sparse_assignment;
use crate::data::{Matching, NodeA, NodeB, Pair, Problem};
use crate::kernel::{Arrange, Best};
use crate::model::{Fit, Fitted};
use crate::notice::{Notice, NoticeKind};
use crate::progress::Pace;
use crate::record::{Candidate, Comparison, ScoredPair, Signal, SignalTest};
use crate::score::{LinkScore, Relation, link_divergence};
use crate::settings::{LinkModel, Settings};

pub async fn report(
    problem: Problem,
    posterior: Posterior,
    fitted: Fitted,
    settings: &Settings,
    mut notices: Vec<Notice>,
    pace: &Pace,
) -> Fit {
    let alignment = reported_alignment(&posterior.marginals, settings.global, &pace.still()).await;
    notices.extend(posterior.signal.filter(|signal| !signal.is_present).map(no_signal));
    let known = Some(problem.similarity.reciprocal_best()).filter(|known| LinkScore::can_learn_from(&problem, known));
    let (link_model, table_model) = match (&fitted, settings.link_model) {
        (Fitted::Profiles(_), _) => (LinkModel::Profile, LinkModel::Binned),
        (_, None | Some(LinkModel::Profile)) => (LinkModel::Binned, LinkModel::Binned),
        (_, Some(model)) => (model, model),
    };
    let link_score =
        LinkScore::fit(&problem, known.as_ref().unwrap_or(&alignment), table_model, &pace.during(stages::LINK_TABLE))
            .await;

    let listed = problem.similarity.pairs().iter().map(|listed| listed.pair());
    let unlisted = alignment.pairs().filter(|&(a, b)| problem.similarity.position(a, b).is_none());
    let wanted: Vec<Pair> = listed.chain(unlisted).collect();
    let link_scores = fitted.link_scores(&problem, &alignment, &wanted, &pace.during(stages::LINK_SCORES)).await;
    let local_scores = link_score.local(&problem, &alignment, &wanted, &pace.during(stages::EXCESS_SCORES)).await;
    let classes = NodeClasses::new(&problem.similarity);
    let node_scores = posterior.prior.scores();
    let scored = wanted.iter().zip(link_scores).zip(local_scores).map(|((&(a, b), link_score), local)| ScoredPair {
        a,
        b,
        relation: Relation::of(&problem.similarity, (a, b)),
        aligned: alignment.contains((a, b)),
        probability: Some(f64::from(posterior.marginals.probabilities.get(a.index(), b.index()).min(1.0))),
        link_score,
        node_score: node_scores[classes.of((a, b))],
        excess_link_score: local.excess,
    });
    let mut listed: Vec<ScoredPair> = scored.collect();
    let mut pairs: Vec<ScoredPair> = listed.iter().copied().filter(|pair| pair.aligned).collect();
    pairs.arrange_by_key(|pair| pair.a);
    listed.truncate(problem.similarity.pairs().len());
    let local_scores = pairs.iter().map(|pair| (pair.pair(), pair.link_score));
    let comparison = Comparison {
        total_link_score: match &fitted {
            Fitted::Profiles(_) => local_scores.map(|(_, score)| score).sum(),
            Fitted::Paper(score) | Fitted::Links { score, .. } => score.total(&problem, local_scores),
        },
        link_divergence: link_divergence(&problem, &alignment, &pace.during(stages::DIVERGENCE)).await,
        candidates: candidates(&posterior.marginals),
        node_parameters: posterior.prior.parameters(),
        signal: posterior.signal,
        iterations: posterior.iterations,
        converged: posterior.converged,
        settings: settings.clone(),
        a: problem.a,
        b: problem.b,
        similarity: problem.similarity,
        alignment,
        pairs,
        listed,
        link_model,
        link_score,
        notices,
        left_out: None,
        annotations: None,
        gene_sets: Default::default(),
        list_worths: Default::default(),
        conservation: Vec::new(),
        sequence_scores: Vec::new(),
        self_check: OnceLock::new(),
        stability: OnceLock::new(),
    };
    Fit { comparison, fitted }
}

fn no_signal(signal: Signal) -> Notice {
    let cause = match signal.test {
        SignalTest::Rewiring { conserved, by_chance, .. } if beats_rewiring(conserved, by_chance) => {
            "the networks are alike in their clusters, but independent searches pair their genes differently. If the \
             networks are related, list some known pairs."
        }
        _ => {
            "they match no better than by chance. A listed pair that is kept only repeats the list. Check that the \
             files belong together and that their names are in order."
        }
    };
    Notice::warning(NoticeKind::NoSignal, format!("The links carry no evidence about which gene is which: {cause}"))
}

/// The alignment that is right about the most genes, in expectation: about a gene's partner, or about its having none.
/// This is maximum expected accuracy, or posterior decoding (equation D3), and takes one sparse assignment.
async fn reported_alignment(marginals: &Marginals, global: bool, pace: &Pace) -> Matching {
    let Marginals { probabilities, unaligned_a, unaligned_b } = marginals;
    let sizes = (unaligned_a.len(), unaligned_b.len());
    let gains = probabilities.map(|a, b, p| if global { p + 1e-6 } else { 2.0 * p - unaligned_a[a] - unaligned_b[b] });
    let likely = Matching::from_indices(sizes, best_sparse_assignment(&gains, pace).await);
    // Genes whose candidates are all taken get what is left, and their probability says as much.
    if global { likely.completed() } else { likely }
}

fn candidates(marginals: &Marginals) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for a in 0..marginals.probabilities.rows() {
        let mut best = Best::<{ PARAMS.report.candidates }>::default();
        marginals.probabilities.row(a).iter().for_each(|&(b, probability)| best.offer(probability, b as usize));
        let ranked = best.entries().iter().enumerate();
        let likely = ranked.filter(|&(rank, &(p, _))| rank == 0 || p >= PARAMS.report.least_probability);
        candidates.extend(likely.map(|(_, &(probability, b))| Candidate {
            a: NodeA::new(a),
            b: NodeB::new(b),
            probability: f64::from(probability.min(1.0)),
        }));
    }
    candidates
}
