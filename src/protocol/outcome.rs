//! A result as the page first hears of it.

use serde::{Deserialize, Serialize};

use super::{DataSetId, Digest, Notice, Overview, PhylogenyOverview, SpeciesId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub phylogeny: Option<PhylogenyOverview>,
    /// If there are more than two tables.
    pub sample_groups: Option<GroupsOverview>,
    /// The sample map and the shifts of `pair_species`, if they have those.
    pub digest: Option<Digest>,
    /// If the two are aligned.
    pub pair: Option<Overview>,
    pub pair_species: [SpeciesId; 2],
    /// Whether the pair's genes go by long accessions, which need more room in a table than symbols do.
    pub has_long_names: bool,
    pub notices: Vec<Notice>,
    /// The names of the result files.
    pub files: Vec<String>,
}

impl Outcome {
    /// Whether `pair_species` are compared, if only by their levels.
    pub fn has_pair(&self) -> bool {
        self.pair.is_some() || self.digest.is_some()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GroupsOverview {
    /// Each with the names of its samples.
    pub tables: Vec<(DataSetId, Vec<String>)>,
    /// Each with its name, and its sample in each of `tables`.
    pub groups: Vec<(String, Vec<Option<usize>>)>,
    pub is_corrected: bool,
}
