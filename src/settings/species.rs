//! Species are a list, each has a list of data sets, and both go by their places.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::UnknownChoice;

/// Flags and files write it as a letter: `a`, `b`, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SpeciesId(u8);

impl SpeciesId {
    pub const A: Self = Self(0);
    pub const B: Self = Self(1);

    /// So many can be compared at once.
    pub const MOST: usize = 12;

    pub const fn at(index: usize) -> Self {
        Self(index as u8)
    }

    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::MOST).map(Self::at)
    }

    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// As sentences write it: `A`, `B`, and so on.
    pub fn letter(self) -> String {
        self.to_string().to_uppercase()
    }

    pub const fn data_set(self, place: usize) -> DataSetId {
        DataSetId { species: self, place: place as u8 }
    }

    /// All that it may have.
    pub fn data_sets(self) -> impl Iterator<Item = DataSetId> + Clone {
        (0..DataSetId::MOST_OF_A_SPECIES).map(move |place| self.data_set(place))
    }
}

/// One study of a species. Flags and files write the first as `a`, and the further ones as `a2`, `a3`, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct DataSetId {
    pub species: SpeciesId,
    place: u8,
}

impl DataSetId {
    pub const A: Self = SpeciesId::A.data_set(0);
    pub const B: Self = SpeciesId::B.data_set(0);

    pub const MOST_OF_A_SPECIES: usize = 8;
    /// Of all species together. Each two get a sample map.
    pub const MOST: usize = 32;

    /// Among those of its species.
    pub fn place(self) -> usize {
        usize::from(self.place)
    }

    /// `Human` for a species' first data set, and `Human#2` for its second. `names` has one for each species.
    pub fn called(self, names: &[String]) -> String {
        let name = &names[self.species.index()];
        if self.place == 0 { name.clone() } else { format!("{name}#{}", self.place + 1) }
    }
}

impl fmt::Display for SpeciesId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", char::from(b'a' + self.0))
    }
}

impl fmt::Display for DataSetId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.place {
            0 => write!(out, "{}", self.species),
            place => write!(out, "{}{}", self.species, place + 1),
        }
    }
}

impl FromStr for SpeciesId {
    type Err = UnknownChoice;

    fn from_str(word: &str) -> Result<Self, UnknownChoice> {
        let unknown = || UnknownChoice { given: word.to_owned(), expected: "a letter from a to l".to_owned() };
        Self::all().find(|id| id.to_string() == word).ok_or_else(unknown)
    }
}

impl FromStr for DataSetId {
    type Err = UnknownChoice;

    fn from_str(word: &str) -> Result<Self, UnknownChoice> {
        let unknown = || UnknownChoice { given: word.to_owned(), expected: "a, a2, b, and so on".to_owned() };
        SpeciesId::all().flat_map(SpeciesId::data_sets).find(|id| id.to_string() == word).ok_or_else(unknown)
    }
}

/// Whether two names stand for one species: they may differ in case, and in spaces for underscores.
pub fn is_same_name(first: &str, second: &str) -> bool {
    let plain = |name: &str| name.trim().to_lowercase().replace('_', " ");
    plain(first) == plain(second)
}
