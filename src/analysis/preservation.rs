//! Whether a module is still a module in the other species (Langfelder, Luo, Oldham & Horvath 2011).
//!
//! A set is first asked whether it is a module in its own species. Only then are its genes' [`partners`] asked two
//! things: are they more strongly linked than random ones, and in the same pattern?

mod bands;
mod density;
mod links;
mod partners;
mod shuffling;

use serde::{Deserialize, Serialize};

use crate::analysis::PARAMS;
use crate::data::{Side, Similarity};
use crate::record::Comparison;
use density::Density;
pub use links::Links;
use links::thinned;
use partners::Partners;
use shuffling::{Spread, pattern_z};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Preservation {
    pub verdict: PreservationVerdict,
    /// The set's genes that got a listed partner.
    pub pairs: usize,
    /// How far the set's mean link in its own species lies above that of random sets, in standard deviations.
    pub coherence: Option<f64>,
    /// Only of a module with enough pairs.
    pub scores: Option<PreservationScores>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PreservationScores {
    /// How far the partners' mean link lies above that of random sets, in standard deviations.
    pub density: f64,
    /// How much better the two species' links within the set agree than with the partners shuffled.
    pub pattern: f64,
    /// The mean link among the pairs, in A and in B.
    pub mean_links: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum PreservationVerdict {
    Strong,
    Moderate,
    NoEvidence,
    /// In its own species, so that there is nothing to preserve.
    NoModule,
    TooFewPairs,
}

impl Preservation {
    /// Langfelder's bounds.
    pub const WEAK: f64 = 2.0;
    pub const STRONG: f64 = 10.0;

    pub fn z(self) -> Option<f64> {
        self.scores.map(PreservationScores::z)
    }

    /// Puts the best preserved first, and those without a score last.
    pub fn best_first(self, other: Self) -> std::cmp::Ordering {
        other.z().unwrap_or(f64::MIN).total_cmp(&self.z().unwrap_or(f64::MIN))
    }
}

impl PreservationScores {
    /// Langfelder's summary, the mean of the two, but at most the density. The links of any orthologs agree in pattern,
    /// so that alone must not make a module of partners that are none.
    pub fn z(self) -> f64 {
        self.density.midpoint(self.pattern).min(self.density)
    }
}

impl PreservationVerdict {
    /// As in the result files.
    pub fn word(self) -> &'static str {
        match self {
            Self::Strong => "strong",
            Self::Moderate => "moderate",
            Self::NoEvidence => "no_evidence",
            Self::NoModule => "not_a_module",
            Self::TooFewPairs => "too_few_pairs",
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Strong => "Strong",
            Self::Moderate => "Moderate",
            Self::NoEvidence => "No evidence",
            Self::NoModule => "Not a module in its own species",
            Self::TooFewPairs => "Too few listed pairs",
        }
    }
}

/// Tests sets of one species' genes against one other species. Nothing in it depends on an alignment or on the seed.
pub struct PreservationTest<'a> {
    side: Side,
    /// Of the sets' species, and of the other.
    links: [Links<'a>; 2],
    partners: Partners,
    /// Among all genes of the sets' species, and among their partners.
    densities: [Density<'a>; 2],
}

impl<'a> PreservationTest<'a> {
    /// `similarity` lists the pairs of `a` and `b`, and the sets will be of the genes of `side`.
    pub fn new([a, b]: [Links<'a>; 2], similarity: &Similarity, side: Side) -> Self {
        let links @ [home, other] = if side == Side::A { [a, b] } else { [b, a] };
        let partners = Partners::new(links, similarity, side);
        let all_partners = other.by_name(partners.of(0..home.wiring.size()).into_iter().map(|[_, partner]| partner));
        let all_genes = home.by_name(0..home.wiring.size());
        Self { side, links, partners, densities: [Density::new(home, &all_genes), Density::new(other, &all_partners)] }
    }

    pub fn within(comparison: &'a Comparison, side: Side) -> Self {
        Self::new([Links::of(&comparison.a), Links::of(&comparison.b)], &comparison.similarity, side)
    }

    /// `genes` are nodes of the sets' species, in any order.
    pub fn of(&self, genes: impl IntoIterator<Item = usize>) -> Preservation {
        let genes = self.links[0].by_name(genes);
        let pairs = self.partners.of(genes.iter().copied());
        let coherence = (genes.len() >= PARAMS.preservation.fewest_genes).then(|| self.densities[0].z(&genes));
        let is_module = coherence.map(|_| self.densities[0].is_module(&genes));
        let scores = (is_module == Some(true) && pairs.len() >= PARAMS.preservation.fewest_genes)
            .then(|| self.scores(&thinned(&pairs)));
        let verdict = match scores.map(PreservationScores::z) {
            Some(z) if z >= Preservation::STRONG => PreservationVerdict::Strong,
            Some(z) if z >= Preservation::WEAK => PreservationVerdict::Moderate,
            Some(_) => PreservationVerdict::NoEvidence,
            None if is_module == Some(false) => PreservationVerdict::NoModule,
            None => PreservationVerdict::TooFewPairs,
        };
        Preservation { verdict, pairs: pairs.len(), coherence, scores }
    }

    fn scores(&self, pairs: &[[usize; 2]]) -> PreservationScores {
        let genes = [0, 1].map(|end| pairs.iter().map(|pair| pair[end]).collect::<Vec<_>>());
        let links = [0, 1].map(|end| self.links[end].among(&genes[end], None));
        let [at_home, of_partners] = links.each_ref().map(|links| Spread::of(links).mean);
        PreservationScores {
            density: self.densities[1].z(&genes[1]),
            pattern: pattern_z(&links),
            mean_links: if self.side == Side::A { [at_home, of_partners] } else { [of_partners, at_home] },
        }
    }
}
