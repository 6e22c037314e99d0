//! A result as the page first hears of it.

use serde::{Deserialize, Serialize};

use super::{DataSetId, Notice, Overview, PhylogenyOverview, SpeciesId};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    pub phylogeny: Option<PhylogenyOverview>,
    /// If there are more than two tables.
    pub sample_groups: Option<GroupsOverview>,
    /// If the two species of `pair_species` are aligned.
    pub pair: Option<Overview>,
    pub pair_species: [SpeciesId; 2],
    pub notices: Vec<Notice>,
    /// The names of the result files.
    pub files: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GroupsOverview {
    /// Each with the names of its samples.
    pub tables: Vec<(DataSetId, Vec<String>)>,
    /// Each with its name, and its sample in each of `tables`.
    pub groups: Vec<(String, Vec<Option<usize>>)>,
    pub is_corrected: bool,
}
