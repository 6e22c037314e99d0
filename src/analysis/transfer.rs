//! Annotations carried across aligned pairs, to the genes that lack them.

use std::collections::BTreeSet;

use super::self_check::CONFIDENT;
use crate::analysis::PARAMS;
use crate::data::{Ancestry, Annotations, Side};
use crate::record::{Comparison, ScoredPair};
use crate::score::Relation;

/// The Gene Ontology gives these to a gene whose function is unknown.
const ONTOLOGY_ROOTS: [[&str; 2]; 3] =
    [["GO:0008150", "biological_process"], ["GO:0003674", "molecular_function"], ["GO:0005575", "cellular_component"]];

#[derive(Clone, Debug, PartialEq)]
pub struct Transfer {
    /// A place among the aligned pairs.
    pub pair: usize,
    /// The species of the gene that gains the terms.
    pub to: Side,
    /// Whether that gene has no term of its own.
    pub is_first: bool,
    /// Each term, and whether it goes beyond orthology: no listed partner of the gene has it.
    pub terms: Vec<(u32, bool)>,
}

impl Transfer {
    pub fn goes_beyond_orthology(&self) -> bool {
        self.terms.iter().any(|term| term.1)
    }
}

/// Whether a pair is sure enough to carry terms: it is confident, and either it is listed or most of the self-check's
/// calls with about its probability were right.
pub fn is_supported(comparison: &Comparison, pair: &ScoredPair) -> bool {
    if pair.relation == Relation::Listed {
        return pair.probability.is_none_or(|probability| probability >= CONFIDENT);
    }
    let Some(check) = comparison.self_check.get() else { return false };
    // The paper's method has no probabilities, so all its calls are judged together.
    let Some(probability) = pair.probability else { return check.recovered >= CONFIDENT };
    let (own_band, mut calls, mut right) = ((probability * check.bands.len() as f64) as usize, 0, 0);
    // A band with few calls is joined by those below it, which can only understate it.
    for band in check.bands.iter().take(own_band + 1).rev() {
        if calls < PARAMS.terms.fewest_calls {
            (calls, right) = (calls + band.pairs, right + band.right);
        }
    }
    probability >= CONFIDENT && calls >= PARAMS.terms.fewest_calls && right as f64 >= CONFIDENT * calls as f64
}

/// A gene gains no term that its own imply or that its own file refutes. Those that go beyond orthology come first, and then the surest.
pub fn transfers(comparison: &Comparison, annotations: &Annotations) -> Vec<Transfer> {
    let names = [comparison.a.genes(), comparison.b.genes()];
    let says_something = |&&term: &&u32| {
        let term = &annotations.terms[term as usize];
        !ONTOLOGY_ROOTS.iter().flatten().any(|&root| root == term.id || root == term.name)
    };
    let (ancestry, mut transfers) = (Ancestry::new(annotations), Vec::new());
    for (to, from) in [(Side::A, Side::B), (Side::B, Side::A)] {
        let terms =
            |side: Side, genes: [usize; 2]| annotations.of(side, names[side as usize].name(genes[side as usize]));
        let mut listed = vec![Vec::new(); names[to as usize].len()];
        for genes in comparison.listed.iter().map(|pair| [pair.a.index(), pair.b.index()]) {
            listed[genes[to as usize]].push(terms(from, genes));
        }
        for (pair, scored) in comparison.pairs.iter().enumerate().filter(|(_, pair)| is_supported(comparison, pair)) {
            let genes = [scored.a.index(), scored.b.index()];
            let own = terms(to, genes);
            let (implied, refuted) =
                (ancestry.carried_up(own), annotations.refuted_of(to, names[to as usize].name(genes[to as usize])));
            let is_new = |term: &&u32| implied.binary_search(term).is_err();
            let is_possible = |&&term: &&u32| !refuted.iter().any(|&broader| ancestry.implies(term, broader));
            let by_orthology: BTreeSet<u32> =
                listed[genes[to as usize]].iter().flat_map(|terms| ancestry.carried_up(terms)).collect();
            let lacking = terms(from, genes).iter().filter(says_something).filter(is_new).filter(is_possible);
            let terms: Vec<_> = lacking.map(|term| (*term, !by_orthology.contains(term))).collect();
            if !terms.is_empty() {
                transfers.push(Transfer { pair, to, is_first: !own.iter().any(|term| says_something(&term)), terms });
            }
        }
    }
    transfers.sort_by(|x, y| {
        let (one, other) = (&comparison.pairs[x.pair], &comparison.pairs[y.pair]);
        (y.goes_beyond_orthology().cmp(&x.goes_beyond_orthology()))
            .then(other.probability.unwrap_or(0.0).total_cmp(&one.probability.unwrap_or(0.0)))
            .then(other.link_score.total_cmp(&one.link_score))
    });
    transfers
}
