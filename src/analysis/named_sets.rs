//! The preservation of each of the user's gene sets.

use super::{Preservation, PreservationTest};
use crate::data::{NamedSet, Side};
use crate::kernel::Arrange;
use crate::record::Comparison;

pub struct SetPreservation<'a> {
    /// The species whose genes the set names.
    pub side: Side,
    pub set: &'a NamedSet,
    pub preservation: Preservation,
}

/// The best preserved first.
pub fn preserved_sets(comparison: &Comparison) -> Vec<SetPreservation<'_>> {
    let mut tested = Vec::new();
    for (side, sets) in [Side::A, Side::B].into_iter().zip(&comparison.gene_sets).filter(|(_, sets)| !sets.is_empty()) {
        let test = PreservationTest::within(comparison, side);
        for set in sets {
            let genes = set.genes.iter().filter_map(|gene| comparison.genes(side).position(gene));
            tested.push(SetPreservation { side, set, preservation: test.of(genes) });
        }
    }
    tested.arrange_by(|x, y| x.preservation.best_first(y.preservation));
    tested
}
