//! What became of each listed pair: conserved, diverged, or too poorly measured to tell.

mod copies;
mod divergence;
mod reliability;
mod rivals;

use copies::{Evidence, copy_roles};
use divergence::Tested;
use reliability::reliabilities;
use rivals::Rivals;

use super::statistics::false_discovery_rates;
use crate::analysis::PARAMS;
use crate::data::{Direction, Network, Pair, WiredNetwork, Wiring};
use crate::model::Fitted;
use crate::progress::Pace;
use crate::random::Random;
use crate::record::{Comparison, Conservation, ScoredPair, Status};

pub const FALSE_DISCOVERY_RATE: f64 = 0.05;

/// How well a gene is known.
#[derive(Clone, Copy)]
struct Quality {
    reliability: Option<f64>,
    /// From 1 on, it is well measured.
    grade: f64,
}

/// One entry for each of the comparison's listed pairs.
pub async fn conservation(comparison: &Comparison, fitted: &Fitted, pace: &Pace) -> Vec<Conservation> {
    let (listed, similarity) = (&comparison.listed, &comparison.similarity);
    if listed.is_empty() {
        return Vec::new();
    }
    let p_values = p_values(comparison, fitted, &pace.part(0.0, 0.4)).await;
    let is_best: Vec<bool> = similarity.relative_strengths().iter().map(|&relative| relative == 1.0).collect();
    let q_values = q_values_by_kind(&p_values, &is_best);
    let of_a = qualities(&comparison.a, &pace.part(0.4, 0.7)).await;
    let of_b = qualities(&comparison.b, &pace.part(0.7, 1.0)).await;
    let grade = |pair: &ScoredPair| of_a[pair.a.index()].grade.min(of_b[pair.b.index()].grade);

    let weigh = |(pair, &q_value): (&ScoredPair, &f64)| Evidence {
        is_conserved: q_value <= FALSE_DISCOVERY_RATE && pair.link_score >= PARAMS.verdicts.strong_evidence,
        is_well_measured: grade(pair) >= 1.0,
    };
    let evidence: Vec<Evidence> = listed.iter().zip(&q_values).map(weigh).collect();
    let copy_roles = copy_roles(comparison, &evidence);
    let reciprocal = similarity.reciprocal_best();
    let to_test = |(place, pair): (usize, &ScoredPair)| {
        (evidence[place].is_well_measured && is_best[place]).then(|| Tested {
            link_score: pair.link_score,
            quality: grade(pair),
            is_reference: reciprocal.contains(pair.pair()),
        })
    };
    let tests = divergence::tests(&listed.iter().enumerate().map(to_test).collect::<Vec<_>>());

    let judge = |(place, pair): (usize, &ScoredPair)| {
        let (Evidence { is_conserved, is_well_measured }, divergence) = (evidence[place], tests[place]);
        let status = if is_conserved {
            Status::Conserved
        } else if !pair.aligned && (!is_best[place] || is_aligned_with_another_copy(comparison, pair)) {
            Status::OtherCopy
        } else if !is_well_measured {
            Status::Noisy
        } else if pair.link_score < 0.0
            && divergence.is_some_and(|test| test.q_value <= PARAMS.verdicts.diverged_discovery_rate)
        {
            Status::Diverged
        } else {
            Status::Unconfirmed
        };
        Conservation {
            status,
            p_value: p_values[place],
            q_value: q_values[place],
            divergence,
            reproducibility: [of_a[pair.a.index()].reliability, of_b[pair.b.index()].reliability],
            copy_role: copy_roles[place],
        }
    };
    listed.iter().enumerate().map(judge).collect()
}

async fn qualities(species: &WiredNetwork, pace: &Pace) -> Vec<Quality> {
    match &*species.network {
        Network::Expression(table) => {
            let quality = |reliability| Quality {
                reliability: Some(reliability),
                grade: reliability / PARAMS.verdicts.reliable_share,
            };
            reliabilities(table, pace).await.into_iter().map(quality).collect()
        }
        Network::Links(_) => (0..species.size())
            .map(|node| Quality {
                reliability: None,
                grade: degree(&species.wiring, node) as f64 / PARAMS.verdicts.fewest_links as f64,
            })
            .collect(),
    }
}

fn is_aligned_with_another_copy(comparison: &Comparison, pair: &ScoredPair) -> bool {
    let alignment = &comparison.alignment;
    let others =
        [alignment.partner_of_a(pair.a).map(|b| (pair.a, b)), alignment.partner_of_b(pair.b).map(|a| (a, pair.b))];
    others.into_iter().flatten().any(|other| comparison.similarity.strength(other).is_some())
}

/// The sample in which a gene is highest. A gene of a tissue that only one species sampled looks diverged too.
pub fn peak_sample(network: &Network, gene: usize) -> Option<&str> {
    let Network::Expression(table) = network else { return None };
    let measured = table.values.row(gene).iter().zip(&table.samples).filter(|(value, _)| !value.is_nan());
    measured.max_by(|x, y| x.0.total_cmp(y.0).then(y.1.cmp(x.1))).map(|(_, sample)| sample.as_str())
}

fn degree(wiring: &Wiring, node: usize) -> usize {
    let Some(links) = wiring.adjacency() else { return 0 };
    let incoming = if links.is_directed() { links.neighbours(node, Direction::Incoming).len() } else { 0 };
    links.neighbours(node, Direction::Outgoing).len() + incoming
}

async fn p_values(comparison: &Comparison, fitted: &Fitted, pace: &Pace) -> Vec<f64> {
    let (listed, similarity) = (&comparison.listed, &comparison.similarity);
    let (mut random, rivals) = (Random::new(comparison.settings.seed, "random pairs"), Rivals::new(comparison));
    let mut draw = || {
        let pair = listed[random.below(listed.len())];
        (pair.a, rivals.draw(pair.b, &mut random))
    };
    let draws = (20 * listed.len()).clamp(10_000, 100_000);
    let pairs: Vec<Pair> = (0..draws).map(|_| draw()).filter(|&(a, b)| similarity.position(a, b).is_none()).collect();
    let mut by_chance = fitted.link_scores(&comparison.problem(), &comparison.alignment, &pairs, pace).await;
    by_chance.sort_unstable_by(f64::total_cmp);
    let as_high = |score: f64| by_chance.len() - by_chance.partition_point(|&other| other < score - 1e-9);
    listed.iter().map(|pair| (as_high(pair.link_score) + 1) as f64 / (by_chance.len() + 1) as f64).collect()
}

/// Best hits and lesser hits are tested apart, or a long tail of distant hits would leave no pair significant.
fn q_values_by_kind(p_values: &[f64], is_best: &[bool]) -> Vec<f64> {
    let mut kinds = [false, true].map(|kind| {
        let of_kind: Vec<f64> =
            p_values.iter().zip(is_best).filter(|pair| *pair.1 == kind).map(|pair| *pair.0).collect();
        false_discovery_rates(&of_kind, of_kind.len()).into_iter()
    });
    is_best.iter().filter_map(|&kind| kinds[usize::from(kind)].next()).collect()
}
