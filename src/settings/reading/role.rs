//! What a file is given for.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Kind;
use crate::settings::{SpeciesId, UnknownChoice};

/// It is written as in the command's flags: `a`, `similarity`, `name-map-b`. Notices come in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Role {
    /// An expression table, a file of cells or a link list.
    Network(SpeciesId),
    /// Orthologs or similarity scores.
    Similarity,
    /// Sequence scores that are shown beside the result, and do not enter the alignment.
    SequenceScores,
    /// Joins the names of a network to genes.
    NameMap(SpeciesId),
    /// Groups the samples of a table.
    SampleSheet(SpeciesId),
    /// The functions of a network's genes.
    Annotations(SpeciesId),
    /// An ontology that names the annotations' terms, and says what each implies.
    TermNames,
    /// Sets of a network's genes whose preservation is to be tested.
    GeneSets(SpeciesId),
    /// Corrections to the sample map.
    SamplePairs,
    /// How three or more species are related.
    Tree,
    /// The labels of a network's cells.
    Labels(SpeciesId),
}

impl Role {
    pub const A: Self = Self::Network(SpeciesId::A);
    pub const B: Self = Self::Network(SpeciesId::B);

    /// The roles in a run on two species.
    pub const ALL: &[Self] = &[
        Self::A,
        Self::B,
        Self::Similarity,
        Self::SequenceScores,
        Self::NameMap(SpeciesId::A),
        Self::NameMap(SpeciesId::B),
        Self::SampleSheet(SpeciesId::A),
        Self::SampleSheet(SpeciesId::B),
        Self::Annotations(SpeciesId::A),
        Self::Annotations(SpeciesId::B),
        Self::TermNames,
        Self::GeneSets(SpeciesId::A),
        Self::GeneSets(SpeciesId::B),
        Self::SamplePairs,
        Self::Labels(SpeciesId::A),
        Self::Labels(SpeciesId::B),
    ];

    /// What each species beyond the second can have.
    pub const OF_FURTHER_SPECIES: &[fn(SpeciesId) -> Self] =
        &[Self::Network, Self::NameMap, Self::SampleSheet, Self::Labels];

    /// The roles in a run on any number of species.
    pub fn every() -> impl Iterator<Item = Self> + Clone {
        let further = SpeciesId::all().skip(2).flat_map(|id| Self::OF_FURTHER_SPECIES.iter().map(move |role| role(id)));
        Self::ALL.iter().copied().chain(further).chain([Self::Tree])
    }

    /// The same role for another species.
    #[must_use]
    pub fn for_species(self, id: SpeciesId) -> Self {
        match self {
            Self::Network(_) => Self::Network(id),
            Self::NameMap(_) => Self::NameMap(id),
            Self::SampleSheet(_) => Self::SampleSheet(id),
            Self::Annotations(_) => Self::Annotations(id),
            Self::GeneSets(_) => Self::GeneSets(id),
            Self::Labels(_) => Self::Labels(id),
            Self::Similarity | Self::SequenceScores | Self::TermNames | Self::SamplePairs | Self::Tree => self,
        }
    }

    /// The one species that the file is about, if there is one.
    pub fn species(self) -> Option<SpeciesId> {
        match self {
            Self::Network(id)
            | Self::NameMap(id)
            | Self::SampleSheet(id)
            | Self::Annotations(id)
            | Self::Labels(id)
            | Self::GeneSets(id) => Some(id),
            Self::Similarity | Self::SequenceScores | Self::TermNames | Self::SamplePairs | Self::Tree => None,
        }
    }

    /// The roles whose file can label the cells of this one, the likeliest first.
    pub fn labelling_roles(self) -> Vec<Self> {
        match self {
            Self::Network(species) => vec![Self::Labels(species), Self::SampleSheet(species)],
            _ => Vec::new(),
        }
    }

    /// The kinds of file that can fill this role.
    pub fn kinds(self) -> &'static [Kind] {
        match self {
            Self::Network(_) => &[Kind::Expression, Kind::Cells, Kind::Network],
            Self::Similarity | Self::SequenceScores => &[Kind::Similarity],
            Self::NameMap(_) => &[Kind::NameMap],
            Self::SampleSheet(_) => &[Kind::SampleSheet],
            Self::Annotations(_) | Self::GeneSets(_) => &[Kind::Annotation],
            Self::TermNames => &[Kind::Ontology],
            Self::Labels(_) => &[Kind::Labels],
            Self::SamplePairs => &[Kind::SamplePairs],
            Self::Tree => &[Kind::Tree],
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Network(species) => write!(out, "{species}"),
            Self::Similarity => out.write_str("similarity"),
            Self::SequenceScores => out.write_str("sequence-scores"),
            Self::NameMap(species) => write!(out, "name-map-{species}"),
            Self::SampleSheet(species) => write!(out, "sample-sheet-{species}"),
            Self::Annotations(species) => write!(out, "annotations-{species}"),
            Self::GeneSets(species) => write!(out, "gene-sets-{species}"),
            Self::Labels(species) => write!(out, "labels-{species}"),
            Self::TermNames => out.write_str("term-names"),
            Self::SamplePairs => out.write_str("sample-pairs"),
            Self::Tree => out.write_str("tree"),
        }
    }
}

impl FromStr for Role {
    type Err = UnknownChoice;

    fn from_str(word: &str) -> Result<Self, UnknownChoice> {
        Self::every().find(|role| role.to_string() == word).ok_or_else(|| UnknownChoice {
            given: word.to_owned(),
            expected: Self::ALL.iter().map(Self::to_string).collect::<Vec<_>>().join(" or "),
        })
    }
}

impl TryFrom<String> for Role {
    type Error = UnknownChoice;

    fn try_from(word: String) -> Result<Self, UnknownChoice> {
        word.parse()
    }
}

impl From<Role> for String {
    fn from(role: Role) -> Self {
        role.to_string()
    }
}
