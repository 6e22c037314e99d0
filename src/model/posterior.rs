//! The default method: the paper's model, solved for the probability of each pair and not for one best alignment.

use super::inference::Posterior;
use super::stages::posterior as stages;
use super::{Fit, Fitted, graph, profile, report};
use crate::assign::Coverage;
use crate::data::{Network, Problem};
use crate::notice::{Notice, NoticeKind};
use crate::on_demand::on_demand;
use crate::progress::Pace;
use crate::settings::{LinkModel, Settings};

/// Equation D1 of `docs/method.md`: the probability of each pair, by the model that suits the networks.
pub async fn align(problem: Problem, settings: &Settings, mut notices: Vec<Notice>, pace: &Pace) -> Fit {
    let coverage = if settings.global { Coverage::Complete } else { Coverage::Partial };
    let wants_profiles = settings.link_model.is_none_or(|model| model == LinkModel::Profile);
    let (fewest_pairs, searching) = (profile::FEWEST_LISTED_PAIRS, pace.during(stages::INFERENCE));
    let (posterior, fitted) = match (&*problem.a.network, &*problem.b.network) {
        (Network::Expression(a), Network::Expression(b))
            if wants_profiles && problem.similarity.one_to_one().count() >= fewest_pairs =>
        {
            let (posterior, score) =
                profile::infer([a, b], &problem.similarity, coverage, settings, &mut notices, &searching).await;
            (posterior, Fitted::Profiles(Box::new(score)))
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
            let (problem, notices, pace) = (&problem, &mut notices, &searching);
            on_demand!(links, async |problem: &'a Problem,
                                     coverage: Coverage,
                                     settings: &'a Settings,
                                     notices: &'a mut Vec<Notice>,
                                     pace: &'a Pace|
                   -> (Posterior, Fitted) {
                graph::infer(problem, coverage, settings, notices, pace).await
            })
            .expect("`prepare` has fetched it")
            .await
        }
    };
    report::report(problem, posterior, fitted, settings, notices, &pace.during(stages::REPORT)).await
}
