//! How much of a result is left when half of each table's samples are taken away.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::data::{Network, NetworkPair, Problem};
use crate::kernel::Arrange;
use crate::model;
use crate::notice::Error;
use crate::progress::Pace;
use crate::random::Random;
use crate::record::{Comparison, Stability};
use crate::score::Relation;
use crate::settings::{GeneSet, Settings};

const FEWEST_SAMPLES: usize = 8;

/// Whether there is a table, and each table has enough samples for a half to give correlations.
pub fn can_halve(problem: &Problem) -> bool {
    let fewest = [&problem.a, &problem.b]
        .into_iter()
        .filter_map(|side| side.network.table()?.spans().map(|span| span.len()).max())
        .min();
    fewest.is_some_and(|samples| samples >= FEWEST_SAMPLES)
}

/// Aligns the same genes anew, with the same settings, on a random half of the samples.
pub async fn stability(comparison: &Comparison, pace: &Pace) -> Result<Stability, Error> {
    let problem = &comparison.problem();
    if !can_halve(problem) {
        let cause = format!("Halving the samples takes expression tables with {FEWEST_SAMPLES} samples or more.");
        return Err(Error::new(cause, "Add samples."));
    }
    let mut random = Random::new(comparison.settings.seed, "half of the samples");
    let [(a, genes_a), (b, genes_b)] =
        [&problem.a.network, &problem.b.network].map(|network| half(network, &mut random));
    let inputs = NetworkPair::new(a, b, problem.similarity.select(&genes_a, &genes_b));
    let settings = Settings { genes: Some(GeneSet::All), ..comparison.settings.clone() };
    let again =
        model::fit(&inputs, &settings, &pace.stage("Aligning half of the samples", 0.0, 1.0).quiet()).await?.comparison;

    let found: BTreeSet<_> = names(&again, |_| true).collect();
    let kept = |counts: fn(Relation) -> bool| {
        [names(comparison, counts).filter(|pair| found.contains(pair)).count(), names(comparison, counts).count()]
    };
    Ok(Stability {
        same_partner: kept(|_| true),
        same_unlisted_partner: kept(|relation| relation != Relation::Listed),
        link_divergence: again.link_divergence,
    })
}

fn names(comparison: &Comparison, counts: fn(Relation) -> bool) -> impl Iterator<Item = (&str, &str)> {
    let (a, b) = (comparison.a.genes(), comparison.b.genes());
    let pairs = comparison.pairs.iter().filter(move |pair| counts(pair.relation));
    pairs.map(|pair| (a.name(pair.a.index()), b.name(pair.b.index())))
}

/// With the genes that are left: one that does not vary in this half has no links.
fn half(network: &Network, random: &mut Random) -> (Network, Vec<usize>) {
    let Network::Expression(table) = network else { return (network.clone(), (0..network.size()).collect()) };
    let of_data_set = |span: Range<usize>| {
        random.permutation(span.len()).into_iter().take(span.len().div_ceil(2)).map(move |place| span.start + place)
    };
    let mut samples: Vec<usize> = table.spans().flat_map(of_data_set).collect();
    samples.arrange();
    let half = table.select_samples(&samples);
    let genes: Vec<usize> = (0..network.size()).filter(|&gene| half.moments(gene).1 > 0.0).collect();
    (Network::Expression(half.select(&genes)), genes)
}
