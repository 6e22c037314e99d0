//! The preservation of each of the user's gene sets.

use std::collections::BTreeMap;

use super::{Preservation, PreservationTest};
use crate::data::{NamedSet, Side};
use crate::record::Comparison;

pub struct SetPreservation<'a> {
    pub set: &'a NamedSet,
    pub preservation: Preservation,
}

/// The best preserved first.
pub fn preserved_sets<'a>(comparison: &Comparison, sets: &'a [NamedSet]) -> Vec<SetPreservation<'a>> {
    let mut tested = Vec::new();
    for side in [Side::A, Side::B].into_iter().filter(|&side| sets.iter().any(|set| set.side == side)) {
        let test = PreservationTest::within(comparison, side);
        let nodes: BTreeMap<&str, usize> = comparison.genes(side).iter().zip(0..).collect();
        for set in sets.iter().filter(|set| set.side == side) {
            let genes = set.genes.iter().filter_map(|gene| nodes.get(gene.as_str()).copied());
            tested.push(SetPreservation { set, preservation: test.of(genes) });
        }
    }
    tested.sort_by(|x, y| x.preservation.best_first(y.preservation));
    tested
}
