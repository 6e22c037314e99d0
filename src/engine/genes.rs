//! What became of single genes.

use std::collections::{BTreeMap, BTreeSet};

use super::pairs::best_hit;
use super::search::names_in;
use super::shifts::shift_row;
use crate::data::{LeftOutPair, Side};
use crate::protocol::{GeneFate, GeneLookup, NamedGene};
use crate::record::{Comparison, ScoredPair};
use crate::session::Study;

/// The page draws a line for each.
const MOST_NAMES: usize = 1000;
const MOST_REASONS: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Gene {
    side: Side,
    index: usize,
}

pub fn look_up(study: &Study, text: &str) -> GeneLookup {
    let (comparison, mut names) = (study.comparison(), names_in(text));
    let names_left_out = names.split_off(MOST_NAMES.min(names.len())).len();
    let genes = genes_named(comparison, &names);
    let mut pairs: BTreeMap<Gene, Vec<&ScoredPair>> =
        genes.values().flatten().map(|&gene| (gene, Vec::new())).collect();
    for pair in comparison.pairs.iter().chain(comparison.listed.iter().filter(|pair| !pair.aligned)) {
        for (side, index) in [(Side::A, pair.a.index()), (Side::B, pair.b.index())] {
            pairs.entry(Gene { side, index }).and_modify(|own| own.push(pair));
        }
    }
    let mut left_out = BTreeMap::<String, Vec<&LeftOutPair>>::new();
    let spellings = genes.values().flatten().map(|gene| comparison.genes(gene.side).name(gene.index));
    left_out.extend(spellings.chain(names.iter().copied()).map(|name| (name.to_lowercase(), Vec::new())));
    for pair in comparison.left_out.iter().flatten().take_while(|_| !names.is_empty()) {
        for gene in &pair.genes {
            left_out.entry(gene.to_lowercase()).and_modify(|own| own.push(pair));
        }
    }
    let line = |name: &str| {
        let mut fates = Vec::new();
        for fate in genes[&name.to_lowercase()].iter().flat_map(|gene| fates_of(study, gene.side, &pairs[gene])) {
            if !fates.contains(&fate) {
                fates.push(fate);
            }
        }
        let is_in_a_pair = fates.iter().any(|fate| matches!(fate, GeneFate::Paired(_)));
        let own = genes[&name.to_lowercase()].iter().map(|gene| comparison.genes(gene.side).name(gene.index));
        let pairs = own.chain([name]).filter_map(|name| left_out.get(&name.to_lowercase())).flatten();
        let reasons: BTreeSet<_> = pairs.filter(|_| !is_in_a_pair).map(|pair| pair.in_words()).collect();
        NamedGene { name: name.to_owned(), fates, left_out: reasons.into_iter().take(MOST_REASONS).collect() }
    };
    GeneLookup { names: names.into_iter().map(line).collect(), names_left_out }
}

/// By each name in lower case, the genes that have it as their name or their symbol.
fn genes_named(comparison: &Comparison, names: &[&str]) -> BTreeMap<String, Vec<Gene>> {
    let mut genes: BTreeMap<String, Vec<Gene>> = names.iter().map(|name| (name.to_lowercase(), Vec::new())).collect();
    for side in [Side::A, Side::B] {
        let all = comparison.genes(side);
        for index in 0..all.len() {
            for spelling in [all.name(index), all.label(index)] {
                genes.entry(spelling.to_lowercase()).and_modify(|own| own.push(Gene { side, index }));
            }
        }
    }
    genes
}

/// A displaced gene has two: its new partner, and what became of its listed one.
fn fates_of(study: &Study, side: Side, pairs: &[&ScoredPair]) -> Vec<GeneFate> {
    let comparison = study.comparison();
    let aligned = pairs.iter().copied().find(|pair| pair.aligned);
    let is_with_a_listed_partner = aligned.is_some_and(|pair| comparison.similarity.strength(pair.pair()).is_some());
    let listed = best_hit(comparison, pairs.iter().copied()).filter(|_| !is_with_a_listed_partner);
    let fates: Vec<_> =
        aligned.into_iter().chain(listed).map(|pair| GeneFate::Paired(Box::new(shift_row(study, pair)))).collect();
    if fates.is_empty() { vec![GeneFate::Alone(side)] } else { fates }
}
