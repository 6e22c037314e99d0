//! What a term implies, by the ontology's `is_a` and `part_of`.

use std::collections::BTreeSet;

use super::{Annotations, Term};
use crate::kernel::Arrange;

/// For each term, itself and all that it implies, sorted.
pub struct Ancestry(Vec<Vec<u32>>);

impl Ancestry {
    pub fn new(Annotations { terms, .. }: &Annotations) -> Self {
        Self((0..terms.len() as u32).map(|term| ancestors(terms, term)).collect())
    }

    pub fn of(&self, term: u32) -> &[u32] {
        &self.0[term as usize]
    }

    pub fn implies(&self, term: u32, broader: u32) -> bool {
        self.of(term).binary_search(&broader).is_ok()
    }

    /// All that a gene with `terms` has, sorted.
    pub fn carried_up(&self, terms: &[u32]) -> Vec<u32> {
        let mut all: Vec<u32> = terms.iter().flat_map(|&term| self.of(term)).copied().collect();
        all.arrange();
        all.dedup();
        all
    }
}

/// A faulty ontology may run in circles.
fn ancestors(terms: &[Term], term: u32) -> Vec<u32> {
    let (mut found, mut waiting) = (BTreeSet::new(), vec![term]);
    while let Some(term) = waiting.pop() {
        if found.insert(term) {
            waiting.extend(&terms[term as usize].parents);
        }
    }
    found.into_iter().collect()
}
