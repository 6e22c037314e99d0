//! Functions that one species' annotations suggest for the other's genes.
//!
//! A gene gains the terms of the gene that it is aligned with. One without an annotated ortholog also gains those that
//! its nearest [`counterparts`] share, as far as their measured [`precision`] allows. No gene gains a term that is not
//! [`possible`] in its species.

mod counterparts;
mod possible;
mod precision;
mod recipients;

use std::collections::BTreeMap;

use counterparts::{Counterpart, nearest_counterparts};
use precision::{Call, Precision};
use recipients::Recipients;

use super::self_check::CONFIDENT;
use crate::analysis::PARAMS;
use crate::data::{Ancestry, Pair, Side};
use crate::kernel::Arrange;
use crate::progress::Pace;
use crate::record::{Comparison, ScoredPair};
use crate::score::Relation;

/// What a suggestion rests on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    /// The aligned and listed pair at this place.
    Ortholog(usize),
    /// The aligned pair at this place, which is not listed.
    Partner(usize),
    /// The gene's nearest counterparts.
    Links,
}

impl Basis {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ortholog(_) => "ortholog",
            Self::Partner(_) => "partner",
            Self::Links => "links",
        }
    }

    pub fn pair(self, comparison: &Comparison) -> Option<&ScoredPair> {
        let (Self::Ortholog(place) | Self::Partner(place)) = self else { return None };
        Some(&comparison.pairs[place])
    }
}

/// The terms that one gene gains on one basis.
#[derive(Clone, Debug, PartialEq)]
pub struct Transfer {
    /// The species of the gene.
    pub to: Side,
    pub gene: usize,
    pub basis: Basis,
    /// Whether the gene has no term of its own.
    pub is_first: bool,
    /// The most precise first.
    pub terms: Vec<Suggestion>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    pub term: u32,
    /// The genes of the other species that it comes from, the nearest first.
    pub sources: Vec<usize>,
    /// The share of such suggestions that were right where the answer was hidden. An ortholog's terms have none.
    pub precision: Option<f64>,
    /// Whether no ortholog of the gene has it.
    pub is_beyond_orthology: bool,
}

impl Transfer {
    pub fn goes_beyond_orthology(&self) -> bool {
        self.terms.iter().any(|term| term.is_beyond_orthology)
    }

    /// The gene with one of the other species.
    pub fn pair_with(&self, source: usize) -> Pair {
        recipients::pair(self.to, self.gene, source)
    }
}

/// How the suggestions by links were tested for one species.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HiddenTerms {
    pub to: Side,
    pub genes: usize,
    /// Whether the hidden terms were the genes' own. If the species has too few, they were those of their orthologs.
    pub are_own: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Functions {
    /// Those that have a precision come first, by that, and then the others by their pair's probability.
    pub transfers: Vec<Transfer>,
    /// For each species that can gain terms.
    pub tests: Vec<HiddenTerms>,
}

pub async fn functions(comparison: &Comparison, pace: &Pace) -> Functions {
    let mut found = Functions::default();
    let Some(annotations) = &comparison.annotations else { return found };
    let ancestry = Ancestry::new(annotations);
    for to in [Side::A, Side::B].into_iter().filter(|to| annotations.covers(to.other())) {
        let pace = pace.nth(to as usize, 2);
        let recipients = Recipients::new(comparison, annotations, &ancestry, to, &pace.still()).await;
        let (precision, genes) = hide_terms(&recipients, &pace.nth(0, 2)).await;
        found.tests.push(HiddenTerms { to, genes, are_own: recipients.is_annotated });
        found.transfers.extend(by_pairs(&recipients, genes < PARAMS.terms.fewest_tested || precision.is_ever_enough()));
        found.transfers.extend(by_links(&recipients, &precision, &pace.nth(1, 2)).await);
    }
    let rank = |transfer: &Transfer| {
        let (first, pair) = (&transfer.terms[0], transfer.basis.pair(comparison));
        let of_pair = pair.map_or([0.0; 2], |pair| [pair.probability.unwrap_or(0.0), pair.link_score]);
        [first.precision.unwrap_or(0.0), of_pair[0], of_pair[1], first.sources.len() as f64]
    };
    found.transfers.arrange_by(|x, y| rank(y).partial_cmp(&rank(x)).expect("scores are numbers"));
    found
}

/// If a pair is not listed, the share that was right of the self-check's calls with about its probability.
fn share_right(comparison: &Comparison, pair: &ScoredPair) -> Option<f64> {
    let check = comparison.self_check.get()?;
    // The paper's method has no probabilities, so all its calls are judged together.
    let Some(probability) = pair.probability else { return Some(check.recovered) };
    let (own_band, mut calls, mut right) = ((probability * check.bands.len() as f64) as usize, 0, 0);
    // A band with few calls is joined by those below it, which can only understate it.
    for band in check.bands.iter().take(own_band + 1).rev() {
        if calls < PARAMS.terms.fewest_calls {
            (calls, right) = (calls + band.pairs, right + band.right);
        }
    }
    (calls >= PARAMS.terms.fewest_calls).then(|| right as f64 / calls as f64)
}

fn is_confident(pair: &ScoredPair) -> bool {
    pair.probability.is_none_or(|probability| probability >= CONFIDENT)
}

/// Whether a pair is sure enough to carry terms: it is confident, and either it is listed or most of the self-check's
/// calls with about its probability were right.
pub fn is_supported(comparison: &Comparison, pair: &ScoredPair) -> bool {
    is_confident(pair)
        && (pair.relation == Relation::Listed || share_right(comparison, pair).is_some_and(|share| share >= CONFIDENT))
}

/// A pair that is not listed rests on its links. So its terms are as precise as the pair is likely to be right, times
/// the share of terms that partners have in common. Where that is not known, `links_tell_functions` must hold.
fn by_pairs(recipients: &Recipients<'_>, links_tell_functions: bool) -> Vec<Transfer> {
    let comparison = recipients.comparison;
    let agreement = recipients.agreement_of_partners().unwrap_or(f64::from(links_tell_functions));
    let transfer = |(place, pair): (usize, &ScoredPair)| {
        let (gene, source) = recipients.gene_and_source(pair.pair());
        let (basis, precision) = match pair.relation {
            Relation::Listed => (Basis::Ortholog(place), None),
            _ => (Basis::Partner(place), Some(share_right(comparison, pair)? * agreement)),
        };
        let terms = recipients.stated_of_source(source).filter(|_| precision.is_none_or(|share| share >= CONFIDENT));
        recipients.transfer(gene, basis, terms.map(|term| (term, vec![source], precision)))
    };
    comparison
        .pairs
        .iter()
        .enumerate()
        .filter(|(_, pair)| is_supported(comparison, pair))
        .filter_map(transfer)
        .collect()
}

/// Suggests terms for genes whose terms are known, as if they and their orthologs' were not. Also gives their number.
async fn hide_terms(recipients: &Recipients<'_>, pace: &Pace) -> (Precision, usize) {
    // The genes stand in hashed order, so the first are a random sample.
    let known = (0..recipients.count()).filter(|&gene| !recipients.known_terms(gene).is_empty());
    let genes: Vec<usize> = known.take(PARAMS.terms.most_tested).collect();
    let mut calls = Vec::new();
    nearest_counterparts(recipients, &genes, pace, |gene, counterparts| {
        let known = recipients.known_terms(gene);
        let can_judge = recipients.shares_a_branch_with(&known);
        let judged = shared_terms(recipients, counterparts).into_iter().filter(|shared| can_judge(shared.term));
        calls.extend(judged.map(|Shared { term, band, .. }| Call { gene, band, is_right: known.contains(&term) }));
    })
    .await;
    (Precision::of(&calls), genes.len())
}

/// Only in a branch of the ontology where a gene has no term. Elsewhere, the right suggestions are the ones that it
/// mostly has already, and the measured precision would not hold for the rest.
async fn by_links(recipients: &Recipients<'_>, precision: &Precision, pace: &Pace) -> Vec<Transfer> {
    let is_wanted = |&gene: &usize| precision.is_ever_enough() && !recipients.has_annotated_ortholog(gene);
    let (genes, mut transfers): (Vec<usize>, _) = ((0..recipients.count()).filter(is_wanted).collect(), Vec::new());
    nearest_counterparts(recipients, &genes, pace, |gene, counterparts| {
        let is_known = recipients.shares_a_branch_with(&recipients.terms[gene]);
        let terms = shared_terms(recipients, counterparts).into_iter().filter(|shared| !is_known(shared.term));
        let precise =
            terms.filter_map(|Shared { term, band, sources }| Some((term, sources, Some(precision.at(band)?))));
        transfers.extend(recipients.transfer(gene, Basis::Links, precise));
    })
    .await;
    transfers
}

/// A term that two or more counterparts have.
struct Shared {
    term: u32,
    /// That of its support, which is equation F1.
    band: usize,
    sources: Vec<usize>,
}

/// The best supported first, and then the rarest. A term gives way to a narrower one with the same band of support.
fn shared_terms(recipients: &Recipients<'_>, counterparts: &[Counterpart]) -> Vec<Shared> {
    let mut holders = BTreeMap::<u32, Vec<Counterpart>>::new();
    for counterpart in counterparts {
        let terms = recipients.terms_of_sources[counterpart.gene].iter().filter(|&&term| recipients.is_telling(term));
        terms.for_each(|&term| holders.entry(term).or_default().push(*counterpart));
    }
    holders.retain(|_, holders| holders.len() >= 2);
    let closeness = |genes: &[Counterpart]| genes.iter().map(|gene| gene.closeness).sum::<f32>();
    let total = closeness(counterparts) + PARAMS.terms.prior_closeness;
    let band_of = |holders: &[Counterpart]| precision::band(closeness(holders) / total);
    let mut bands: BTreeMap<u32, usize> = holders.iter().map(|(&term, holders)| (term, band_of(holders))).collect();
    for (&term, holders) in &holders {
        let band = band_of(holders);
        for broader in recipients.ancestry.of(term).iter().filter(|&&broader| broader != term) {
            if bands.get(broader) == Some(&band) {
                bands.remove(broader);
            }
        }
    }
    let shared = |(term, band)| Shared { term, band, sources: holders[&term].iter().map(|own| own.gene).collect() };
    let mut shared: Vec<Shared> = bands.into_iter().map(shared).collect();
    shared.arrange_by_key(|own| (std::cmp::Reverse(own.band), recipients.sources_with[own.term as usize]));
    shared
}
