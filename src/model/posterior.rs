//! The default method: the paper's model, solved for the probability of each pair and not for one best alignment.

use super::stages::posterior as stages;
use super::{NodePrior, graph, profile, report};
use crate::assign::{Beliefs, Coverage};
use crate::data::{Network, Problem};
use crate::kernel::Sparse;
use crate::model::Fit;
use crate::notice::{Notice, NoticeKind};
use crate::progress::{Iteration, Pace};
use crate::record::Signal;
use crate::settings::{LinkModel, Settings};

/// What either model makes of the data: the paper's posterior (equation 14), summed over all alignments.
pub(super) struct Posterior {
    pub marginals: Marginals,
    pub prior: NodePrior,
    pub signal: Option<Signal>,
    pub iterations: Vec<Iteration>,
    pub converged: bool,
}

pub(super) struct Marginals {
    /// The probability of each gene of A with each of its likelier partners.
    pub probabilities: Sparse,
    /// For each gene, the probability that it has no partner.
    pub unaligned_a: Vec<f32>,
    pub unaligned_b: Vec<f32>,
}

impl Marginals {
    /// `entries` are the pairs that `beliefs` were propagated on.
    pub fn of_beliefs(beliefs: &Beliefs, entries: &Sparse) -> Self {
        Self {
            probabilities: beliefs.of_entries(entries),
            unaligned_a: beliefs.unmatched_rows.clone(),
            unaligned_b: beliefs.unmatched_columns(),
        }
    }
}

/// Equation D1 of `docs/method.md`: the probability of each pair, by the model that suits the networks.
pub async fn align(problem: Problem, settings: &Settings, mut notices: Vec<Notice>, pace: &Pace) -> Fit {
    let coverage = if settings.global { Coverage::Complete } else { Coverage::Partial };
    let wants_profiles = settings.link_model.is_none_or(|model| model == LinkModel::Profile);
    let (fewest_pairs, searching) = (profile::FEWEST_LISTED_PAIRS, pace.during(stages::INFERENCE));
    let (posterior, fitted) = match (&*problem.a.network, &*problem.b.network) {
        (Network::Expression(a), Network::Expression(b))
            if wants_profiles && problem.similarity.one_to_one().count() >= fewest_pairs =>
        {
            profile::infer([a, b], &problem.similarity, coverage, settings, &mut notices, &searching).await
        }
        (a, b) => {
            if wants_profiles && matches!((a, b), (Network::Expression(_), Network::Expression(_))) {
                notices.push(Notice::warning(
                    NoticeKind::FewListedPairs,
                    format!(
                        "Comparing whole profiles takes at least {fewest_pairs} listed pairs to learn from. With \
                     fewer, the tables are aligned by their strongest links alone, which finds far fewer partners."
                    ),
                ));
            }
            graph::infer(&problem, coverage, settings, &mut notices, &searching).await
        }
    };
    report::report(problem, posterior, fitted, settings, notices, &pace.during(stages::REPORT)).await
}
