//! The probability of each pair.

use crate::assign::Beliefs;
use crate::kernel::Sparse;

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
