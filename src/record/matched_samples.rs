//! Which samples correspond, across all data sets. Every view, test and file follows this one matching.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use crate::data::{Correction, Pair, SamplePair};
use crate::kernel::{Arrange, Matrix};
use crate::settings::DataSetId;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MatchedSamples {
    /// For each two tables that have related genes, the earlier first.
    pub maps: BTreeMap<[DataSetId; 2], SampleMap>,
    /// The matches of all maps, joined. Those of two species or more come first, and differences are tested within them.
    pub groups: Vec<SampleGroup>,
}

/// Samples that correspond: of two data sets or more, one each.
#[derive(Clone, Debug, PartialEq)]
pub struct SampleGroup {
    /// That of the earliest data set's sample. No other group has it.
    pub name: String,
    pub samples: BTreeMap<DataSetId, usize>,
}

impl SampleGroup {
    /// How many have a sample in it.
    pub fn species(&self) -> usize {
        self.samples.keys().map(|id| id.species).collect::<BTreeSet<_>>().len()
    }
}

impl MatchedSamples {
    /// Also tells each map which of its pairs share a group.
    pub fn new(mut maps: BTreeMap<[DataSetId; 2], SampleMap>, groups: Vec<SampleGroup>) -> Self {
        for ([a, b], map) in &mut maps {
            let pair = |group: &SampleGroup| Some(SamplePair { a: *group.samples.get(a)?, b: *group.samples.get(b)? });
            map.compared = groups.iter().filter_map(pair).collect();
            map.compared.arrange();
            map.compared.dedup();
        }
        Self { maps, groups }
    }

    pub fn across_species(&self) -> &[SampleGroup] {
        &self.groups[..self.groups.partition_point(|group| group.species() > 1)]
    }

    /// Of a table with so many `samples`, those that are in no group.
    pub fn ungrouped(&self, table: DataSetId, samples: usize) -> Vec<usize> {
        (0..samples)
            .filter(|sample| self.groups.iter().all(|group| group.samples.get(&table) != Some(sample)))
            .collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SampleMap {
    /// Samples of A × samples of B: a correlation over the listed pairs.
    pub similarity: Matrix,
    /// The share of resamples of the genes in which a pair is nearly the best of both its samples.
    pub support: Matrix,
    /// The pairs that the data match, in order.
    pub found: Vec<Match>,
    /// The pairs with equal names, in order, if the user has those take the place of the data's matches.
    pub namesakes: Option<Vec<SamplePair>>,
    /// In order of their pairs.
    pub corrections: Vec<Correction>,
    /// The pairs that share a group, in order.
    pub compared: Vec<SamplePair>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Match {
    pub samples: SamplePair,
    /// The listed pairs that are most clearly raised in both samples, the clearest first.
    pub supporting_genes: Vec<Pair>,
}

/// Who says that two samples correspond, or that they do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Standing {
    Unmatched,
    Found,
    /// The two have one name, and the user has said that names count.
    ByName,
    /// Each matches the same samples of other data sets.
    ThroughOthers,
    /// Found, and by the user too.
    Confirmed,
    Added,
    /// The user says that they do not.
    Removed,
}

impl Standing {
    pub fn name(self) -> &'static str {
        match self {
            Self::Unmatched => "Not matched",
            Self::Found => "Matched",
            Self::ByName => "Matched by name",
            Self::ThroughOthers => "Matched through other data sets",
            Self::Confirmed => "Confirmed by you",
            Self::Added => "Added by you",
            Self::Removed => "Ruled out by you",
        }
    }

    pub fn is_matched(self) -> bool {
        !matches!(self, Self::Unmatched | Self::Removed)
    }
}

impl SampleMap {
    pub fn sizes(&self) -> [usize; 2] {
        [self.similarity.rows(), self.similarity.columns()]
    }

    pub fn similarity_of(&self, SamplePair { a, b }: SamplePair) -> f32 {
        self.similarity[(a, b)]
    }

    pub fn support_of(&self, SamplePair { a, b }: SamplePair) -> f32 {
        self.support[(a, b)]
    }

    /// A sample of A (0) or B (1), with the sample of the other species that is most like it.
    pub fn best_hit(&self, side: usize, sample: usize) -> SamplePair {
        let pairs = (0..self.sizes()[1 - side]).map(|other| match side {
            0 => SamplePair { a: sample, b: other },
            _ => SamplePair { a: other, b: sample },
        });
        pairs.max_by(|x, y| self.similarity_of(*x).total_cmp(&self.similarity_of(*y))).expect("a table has samples")
    }

    pub fn match_of(&self, samples: SamplePair) -> Option<&Match> {
        self.found.binary_search_by_key(&samples, |found| found.samples).ok().map(|place| &self.found[place])
    }

    /// What the user says of the pair.
    pub fn correction_of(&self, samples: SamplePair) -> Option<bool> {
        let place = self.corrections.binary_search_by_key(&samples, |correction| correction.samples).ok()?;
        Some(self.corrections[place].matched)
    }

    pub fn is_compared(&self, samples: SamplePair) -> bool {
        self.compared.binary_search(&samples).is_ok()
    }

    pub fn standing(&self, samples: SamplePair) -> Standing {
        let uncorrected = match &self.namesakes {
            Some(pairs) => pairs.binary_search(&samples).is_ok().then_some(Standing::ByName),
            None => self.match_of(samples).map(|_| Standing::Found),
        };
        match (uncorrected, self.correction_of(samples)) {
            (None, None) if self.is_compared(samples) => Standing::ThroughOthers,
            (standing, None) => standing.unwrap_or(Standing::Unmatched),
            (Some(_), Some(true)) => Standing::Confirmed,
            (None, Some(true)) => Standing::Added,
            (_, Some(false)) => Standing::Removed,
        }
    }

    /// After the user's corrections, in order.
    pub fn matches(&self) -> Vec<SamplePair> {
        let corrected = self.corrections.iter().map(|correction| correction.samples);
        let mut pairs: Vec<_> = self.found.iter().map(|found| found.samples).chain(corrected).collect();
        pairs.extend(self.namesakes.iter().flatten().chain(&self.compared));
        pairs.retain(|&pair| self.standing(pair).is_matched());
        pairs.arrange();
        pairs.dedup();
        pairs
    }

    /// The samples of A, and of B, that are in no match.
    pub fn without_counterpart(&self) -> [Vec<usize>; 2] {
        let matches = self.matches();
        [0, 1].map(|side| {
            let mut is_matched = vec![false; self.sizes()[side]];
            matches.iter().for_each(|pair| is_matched[pair.places()[side]] = true);
            (0..is_matched.len()).filter(|&sample| !is_matched[sample]).collect()
        })
    }
}
