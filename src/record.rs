//! The answer, apart from the model that found it. A [`Record`] is all that is stored, exported and drawn.

mod checks;
mod comparison;
mod example;
mod findings;
mod matched_samples;
mod phylogeny;
mod step;
mod verdict;

use std::sync::Arc;

pub use checks::{Band, Repeats, SelfCheck, Signal, SignalTest, Stability, bands, calibration_error};
pub use comparison::{Candidate, Comparison, ScoredPair};
pub use example::{ExampleFacts, Found, Recovery, Truth};
pub use findings::{Control, Findings, Ranking, Shifts};
pub use matched_samples::{Match, MatchedSamples, SampleGroup, SampleMap, Standing};
pub use phylogeny::*;
pub use step::*;
pub use verdict::{Conservation, CopyRole, DivergenceTest, Status};

use crate::data::Inputs;
use crate::notice::Notice;
use crate::settings::{Settings, SpeciesId};

#[derive(Clone, Debug)]
pub struct Record {
    pub provenance: Provenance,
    pub settings: Settings,
    /// The species with their data sets, and the orthology.
    pub inputs: Arc<Inputs>,
    /// What reading the files and matching their names had to say.
    pub notices: Vec<Notice>,
    pub matched_samples: Arc<MatchedSamples>,
    /// What only three or more species can show.
    pub phylogeny: Option<Arc<Phylogeny>>,
    /// The two species that the next two are about, the earlier first. Among more, the user chooses them.
    pub pair: [SpeciesId; 2],
    /// It takes two tables and a list, and the projects of format 1 have none.
    pub findings: Option<Arc<Findings>>,
    /// `None` until the pair is aligned, and if a table has too few samples for that.
    pub comparison: Option<Arc<Comparison>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Provenance {
    /// The release that found the answer, which need not be the one that shows it.
    pub netkin_version: String,
    pub example: Option<ExampleFacts>,
}

impl Provenance {
    /// Of an answer that this release has just found.
    pub fn now(example: Option<ExampleFacts>) -> Self {
        Self { netkin_version: env!("CARGO_PKG_VERSION").to_owned(), example }
    }

    /// The release that found the answer, unless it is this one.
    pub fn other_release(&self) -> Option<&str> {
        Some(self.netkin_version.as_str()).filter(|version| *version != env!("CARGO_PKG_VERSION"))
    }
}

impl Record {
    pub fn shifts(&self) -> Option<&Shifts> {
        self.findings.as_ref()?.shifts.as_ref()
    }

    pub fn lineages(&self) -> Option<&Lineages> {
        self.phylogeny.as_ref()?.lineages.as_ref()
    }

    /// Whether the pair's levels are compared, but a table has too few samples to align its genes.
    pub fn is_without_alignment(&self) -> bool {
        self.findings.as_ref().is_some_and(|findings| !findings.can_be_aligned())
    }

    /// Of the tree if there is one, and otherwise of the pair.
    pub fn differences(&self) -> Option<&Differences> {
        match &self.phylogeny {
            Some(found) => found.lineages.as_ref().map(|lineages| &lineages.differences),
            None => self.shifts().map(|shifts| &shifts.differences),
        }
    }

    /// What the user calls the two species of the pair, out of the `names` of all.
    pub fn pair_names(&self, names: &[String]) -> [String; 2] {
        self.pair.map(|id| names[id.index()].clone())
    }
}
