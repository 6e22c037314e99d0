//! Whether the findings come back in a second run with another seed.

use std::collections::BTreeMap;

use super::conservation::conservation;
use super::self_check::CONFIDENT;
use crate::data::NetworkPair;
use crate::model::{self, Fit};
use crate::progress::Pace;
use crate::record::{Comparison, Repeats, ScoredPair, Status};
use crate::score::Relation;
use crate::settings::{GeneSet, Settings};

/// `None` if `first` has no verdicts. The second run has the same genes, in the order that its own seed gives them.
pub async fn repeats(first: &Comparison, pace: &Pace) -> Option<Repeats> {
    first.conservation.first()?;
    let settings =
        Settings { seed: first.settings.seed.wrapping_add(1), genes: Some(GeneSet::All), ..first.settings.clone() };
    let inputs = NetworkPair::new(first.a.network.clone(), first.b.network.clone(), (*first.similarity).clone());
    let pace = pace.quiet();
    let Fit { comparison: second, fitted } = model::fit(&inputs, &settings, &pace.part(0.0, 0.9)).await.ok()?;
    let verdicts = conservation(&second, &fitted, &pace.part(0.9, 1.0)).await;

    let statuses: BTreeMap<[&str; 2], Status> =
        second.listed.iter().zip(verdicts).map(|(pair, verdict)| (second.names(pair.pair()), verdict.status)).collect();
    let partners: BTreeMap<&str, &str> = second.alignment.pairs().map(|pair| second.names(pair).into()).collect();
    let has_same_status = |pair: &ScoredPair| {
        statuses.get(&first.names(pair.pair())) == first.conservation_of(pair.pair()).map(|verdict| &verdict.status)
    };
    let is_aligned_again = |pair: &ScoredPair| {
        let [a, b] = first.names(pair.pair());
        partners.get(a) == Some(&b)
    };
    let new_pairs =
        first.pairs.iter().filter(|pair| pair.relation != Relation::Listed && pair.probability >= Some(CONFIDENT));
    Some(Repeats {
        verdicts: tally(first.listed.iter().map(has_same_status)),
        diverged: tally(first.with_status(Status::Diverged).map(has_same_status)),
        new_pairs: tally(new_pairs.map(is_aligned_again)),
    })
}

fn tally(came_back: impl Iterator<Item = bool>) -> [usize; 2] {
    came_back.fold([0, 0], |[again, all], came_back| [again + usize::from(came_back), all + 1])
}
