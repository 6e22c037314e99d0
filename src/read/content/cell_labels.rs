//! The names of very many cells, and the labels that they carry.

use crate::read::interner::Interner;
use crate::read::limits::{self, Limit};
use crate::read::{Result, number};

const NAME_BYTES: Limit =
    Limit { most: 1 << 30, things: "bytes of names", remedy: "Keep fewer cells, or give them shorter names." };
pub const SINGLE_CELLS: Limit =
    Limit { most: limits::SINGLE_CELLS, things: "cells", remedy: "Filter out empty droplets, or keep fewer cells." };

/// A list of names in one allocation. They may repeat.
#[derive(Clone, Debug, Default)]
pub struct Texts {
    text: String,
    ends: Vec<u32>,
}

impl Texts {
    pub fn push(&mut self, name: &str) -> Result<()> {
        NAME_BYTES.check(self.text.len() + name.len())?;
        self.text.push_str(name);
        SINGLE_CELLS.push(&mut self.ends, self.text.len() as u32)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn get(&self, place: usize) -> &str {
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[place] as usize]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|place| self.get(place))
    }
}

/// One label, or none, for each cell.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    pub title: String,
    pub names: Interner,
    codes: Vec<u16>,
}

impl Labels {
    const NONE: u16 = u16::MAX;

    pub fn new(title: &str) -> Self {
        Self { title: title.to_owned(), ..Self::default() }
    }

    /// `None` if there are too many different ones.
    pub fn of<'a>(title: &str, mut labels: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut column = Self::new(title);
        labels.all(|label| column.push(label)).then_some(column)
    }

    /// Adds the next cell's label. `false` once the column has shown itself to hold names or measurements.
    #[must_use]
    pub fn push(&mut self, label: &str) -> bool {
        let is_missing = number::is_missing(label) && !label.eq_ignore_ascii_case("none");
        let known = self.names.len();
        let Ok(code) = (if is_missing { Ok(Self::NONE.into()) } else { self.names.number(label) }) else {
            return false;
        };
        self.codes.push(code as u16);
        self.names.len() == known || self.names.len() <= limits::LABELS
    }

    pub fn cells(&self) -> usize {
        self.codes.len()
    }

    /// A number in `names`.
    pub fn code(&self, cell: usize) -> Option<u32> {
        Some(self.codes[cell]).filter(|&code| code != Self::NONE).map(u32::from)
    }

    pub fn label(&self, cell: usize) -> Option<&str> {
        self.code(cell).map(|code| self.names.name(code))
    }

    /// The cells of each of `names`.
    pub fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.names.len()];
        (0..self.cells()).filter_map(|cell| self.code(cell)).for_each(|code| counts[code as usize] += 1);
        counts
    }
}

/// A file of labels.
#[derive(Clone, Debug)]
pub struct CellLabels {
    pub cells: Texts,
    pub columns: Vec<Labels>,
    /// The title of the column that the user chose for the groups.
    pub group_column: Option<String>,
}
