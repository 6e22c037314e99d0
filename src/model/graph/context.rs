//! The weight of a link's score, given the link's surroundings.
//!
//! Two nodes with many common neighbours are likely to be linked in the other species whether or not they are in this
//! one, so their link says little about which node is which. A lone link says much. Links are therefore stratified into
//! *contexts* by the neighbourhood overlap of their ends, and each context counts in proportion to the log-odds ratio
//! of conservation that it shows in an alignment. Counting costs a pass over the aligned nodes for each of a sample of
//! them.

use super::coded::{CONTEXTS, ContextWeights, Graph, context};
use crate::data::Matching;
use crate::kernel::Arrange;
use crate::model::PARAMS;
use crate::progress::Pace;

/// Equation L4: the power τ to which the links' likelihood ratio is raised. The paper's score takes a node's links as
/// independent, but those in a cluster are kept or lost together, and counted in full they make the posterior too sure.
pub fn exponent(a: &Graph, b: &Graph) -> f64 {
    let params = PARAMS.tempering;
    let [in_a, in_b] = [a, b].map(|graph| graph.share_from_context(params.first_clustered_context));
    1.0 - (1.0 - params.clustered_exponent) * in_a.midpoint(in_b)
}

impl ContextWeights {
    pub const EVEN: Self = Self { a: [1.0; CONTEXTS], b: [1.0; CONTEXTS] };

    /// The weights average 1 over the links, as far as their bounds allow. `exponent` is that of the tempering.
    pub async fn fit(graph_a: &Graph, graph_b: &Graph, alignment: &Matching, exponent: f64, pace: &Pace) -> Self {
        let mut from_a: Vec<(usize, usize)> = alignment.pairs().map(|(a, b)| (a.index(), b.index())).collect();
        let a = weights(&count(graph_a, graph_b, &from_a, pace).await, exponent);
        from_a.arrange_by_key(|&(_, b)| b);
        let from_b: Vec<(usize, usize)> = from_a.into_iter().map(|(a, b)| (b, a)).collect();
        Self { a, b: weights(&count(graph_b, graph_a, &from_b, pace).await, exponent) }
    }
}

/// The 2 × 2 contingency table of one context: every two aligned nodes, by whether their own network links them.
#[derive(Clone, Copy)]
struct Contingency {
    unlinked: InOther,
    linked: InOther,
}

/// Those nodes, by whether the other network has a link between their partners.
#[derive(Clone, Copy)]
struct InOther {
    absent: f64,
    present: f64,
}

impl InOther {
    /// The odds of a link over all contexts, with a pseudocount of 1.
    fn pooled_odds(contexts: [Self; CONTEXTS]) -> f64 {
        let sum = |count: fn(&Self) -> f64| contexts.iter().map(count).sum::<f64>() + 1.0;
        sum(|context| context.present) / sum(|context| context.absent)
    }

    /// The odds of a link, with pseudocounts that lean towards the pooled odds.
    fn odds(self, pooled: f64) -> f64 {
        (self.present + pooled.max(1.0)) / (self.absent + (1.0 / pooled).clamp(1.0, PARAMS.context.most_pseudocount))
    }
}

/// `aligned` has each aligned node of `own` with its partner, in rising order. That order is hashed, so the nodes that
/// are counted within the budget are a random sample.
async fn count(own: &Graph, other: &Graph, aligned: &[(usize, usize)], pace: &Pace) -> [Contingency; CONTEXTS] {
    let mut counts = [[[0.0; 2]; 2]; CONTEXTS];
    let (mut common, mut work) = (vec![0; own.size()], 0);
    // For each node, the last `node` that it, or in the other network whose partner it, was found to be linked to.
    let (mut own_link_to, mut other_link_to) = (vec![usize::MAX; own.size()], vec![usize::MAX; other.size()]);
    for (done, &(node, partner)) in aligned.iter().enumerate() {
        common.fill(0);
        for edge in own.around(node) {
            own_link_to[edge.node as usize] = node;
            own.around(edge.node as usize).iter().for_each(|next| common[next.node as usize] += 1);
            work += own.around(edge.node as usize).len();
        }
        other.around(partner).iter().for_each(|edge| other_link_to[edge.node as usize] = node);
        for &(to, to_partner) in aligned.iter().filter(|&&(to, _)| to != node) {
            let degrees = [node, to].map(|end| own.around(end).len());
            let context = if common[to] == 0 { 0 } else { context(common[to], degrees) };
            let (in_own, in_other) = (own_link_to[to] == node, other_link_to[to_partner] == node);
            // Each two nodes are met from both ends.
            counts[context][usize::from(in_own)][usize::from(in_other)] += 0.5;
        }
        work += PARAMS.context.work_of_two_nodes * aligned.len();
        if work > PARAMS.context.most_work {
            break;
        }
        if done % 64 == 63 {
            pace.checkpoint().await;
        }
    }
    let in_other = |[absent, present]: [f64; 2]| InOther { absent, present };
    counts.map(|[unlinked, linked]| Contingency { unlinked: in_other(unlinked), linked: in_other(linked) })
}

/// Equation L5.
fn weights(tables: &[Contingency; CONTEXTS], exponent: f64) -> [f64; CONTEXTS] {
    let params = PARAMS.context;
    let odds_unlinked = InOther::pooled_odds(tables.map(|table| table.unlinked));
    let odds_linked = InOther::pooled_odds(tables.map(|table| table.linked));
    let pooled_log_odds_ratio = libm::log(odds_linked / odds_unlinked);
    if pooled_log_odds_ratio < params.least_log_odds_ratio {
        return [1.0; CONTEXTS];
    }
    // Each context's log-odds ratio as a share of the pooled one. More overlap never earns more, which steadies the
    // rare contexts.
    let mut lowest = f64::INFINITY;
    let shares = tables.map(|table| {
        let log_odds_ratio = libm::log(table.linked.odds(odds_linked) / table.unlinked.odds(odds_unlinked));
        lowest = lowest.min(log_odds_ratio / pooled_log_odds_ratio);
        lowest.max(params.least_share)
    });
    let links = tables.map(|table| table.linked.absent + table.linked.present + 1.0);
    let mean = shares.iter().zip(links).map(|(share, links)| share * links).sum::<f64>() / links.iter().sum::<f64>();
    let normalisation = (1.0 / mean).min((params.most_exponent / exponent).max(1.0));
    let most = (params.most_link_reward / pooled_log_odds_ratio / exponent).clamp(1.0, params.most_weight);
    // With few conserved links to learn from, the weights shrink towards 1.
    let conserved: f64 = tables.iter().map(|table| table.linked.present).sum();
    let half = params.half_credible_links;
    let credibility = conserved * conserved / (conserved * conserved + half * half);
    shares.map(|share| 1.0 + credibility * ((share * normalisation).min(most) - 1.0))
}
