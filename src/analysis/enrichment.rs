//! The annotations that a set of aligned pairs has more often than the others.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::statistics::{false_discovery_rates, hypergeometric_tail};
use crate::analysis::PARAMS;
use crate::data::{Ancestry, Annotations, Side};
use crate::kernel::Arrange;
use crate::record::{Comparison, ScoredPair};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Enriched {
    pub id: String,
    pub name: String,
    /// The set's genes that have the term.
    pub genes: usize,
    pub expected: f64,
    pub p_value: f64,
    pub false_discovery_rate: f64,
}

/// The aligned genes of one species that have any annotation.
pub struct Background<'a> {
    annotations: &'a Annotations,
    ancestry: Ancestry,
    /// For each aligned pair, with all that they imply.
    terms: Vec<Vec<u32>>,
    annotated: usize,
    /// For each term.
    counts: Vec<usize>,
}

impl<'a> Background<'a> {
    /// Takes the genes of `side`, or their partners if only those are annotated.
    pub fn new(comparison: &Comparison, annotations: &'a Annotations, side: Side) -> Self {
        Self::among(comparison, &comparison.pairs, annotations, side)
    }

    /// The same of other `pairs` than the aligned ones.
    pub fn among(comparison: &Comparison, pairs: &[ScoredPair], annotations: &'a Annotations, side: Side) -> Self {
        let side = [side, Side::A, Side::B].into_iter().find(|&side| annotations.covers(side)).unwrap_or(side);
        let names = [&comparison.a.network, &comparison.b.network][side as usize].names();
        let genes = pairs.iter().map(|pair| [pair.a.index(), pair.b.index()][side as usize]);
        Self::of_genes(annotations, side, genes.map(|gene| names.name(gene)))
    }

    /// A set is then given by places among `genes`.
    pub fn of_genes<'n>(annotations: &'a Annotations, side: Side, genes: impl Iterator<Item = &'n str>) -> Self {
        let ancestry = Ancestry::new(annotations);
        let terms: Vec<_> = genes.map(|gene| ancestry.carried_up(annotations.of(side, gene))).collect();
        let mut counts = vec![0; annotations.terms.len()];
        terms.iter().flatten().for_each(|&term| counts[term as usize] += 1);
        Self { annotations, ancestry, annotated: terms.iter().filter(|terms| !terms.is_empty()).count(), terms, counts }
    }

    /// Fisher's one-sided test of each term that the `members` have, the smallest p-value first.
    pub fn enrichment(&self, members: &[usize]) -> Vec<Enriched> {
        let draws = members.iter().filter(|&&member| !self.terms[member].is_empty()).count();
        let mut hits = BTreeMap::<usize, usize>::new();
        let terms = members.iter().flat_map(|&member| &self.terms[member]).map(|&term| term as usize);
        terms
            .filter(|&term| self.counts[term] >= PARAMS.terms.fewest_genes)
            .for_each(|term| *hits.entry(term).or_default() += 1);
        let p_values: Vec<f64> = hits
            .iter()
            .map(|(&term, &hits)| hypergeometric_tail(hits, draws, self.counts[term], self.annotated))
            .collect();
        let rates = false_discovery_rates(
            &p_values,
            self.counts.iter().filter(|&&count| count >= PARAMS.terms.fewest_genes).count(),
        );
        let enriched = hits.into_iter().enumerate().map(|(test, (term, genes))| Enriched {
            id: self.annotations.terms[term].id.clone(),
            name: self.annotations.terms[term].name.clone(),
            genes,
            expected: draws as f64 * self.counts[term] as f64 / self.annotated as f64,
            p_value: p_values[test],
            false_discovery_rate: rates[test],
        });
        let mut enriched: Vec<Enriched> = enriched.collect();
        // Of terms with the same genes, the narrowest says most.
        let depth = |term: &Enriched| self.ancestry.of(self.place(term)).len();
        enriched.arrange_by(|x, y| x.p_value.total_cmp(&y.p_value).then_with(|| depth(y).cmp(&depth(x))));
        enriched
    }

    /// The terms that pass a false discovery rate of 5%, without those that only repeat a more significant one.
    pub fn significant(&self, members: &[usize]) -> Vec<Enriched> {
        let repeats = |narrower: &Enriched, broader: &Enriched| {
            narrower.genes as f64 >= PARAMS.terms.redundant_share * broader.genes as f64
                && self.ancestry.implies(self.place(narrower), self.place(broader))
        };
        let mut kept: Vec<Enriched> = Vec::new();
        for term in self.enrichment(members).into_iter().filter(|term| term.false_discovery_rate <= 0.05) {
            if !kept.iter().any(|earlier| repeats(earlier, &term) || repeats(&term, earlier)) {
                kept.push(term);
            }
        }
        kept
    }

    fn place(&self, term: &Enriched) -> u32 {
        self.annotations.terms.partition_point(|other| other.id < term.id) as u32
    }
}
