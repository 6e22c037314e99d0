//! A protein as its scores against each amino acid, so that a run of them is one load.

use super::scoring::{SPACER_SCORE, UNKNOWN, score};

/// It can be read this far beyond either end of the protein.
pub const MARGIN: usize = 512;

#[derive(Default)]
pub struct Profile {
    /// A row for each amino acid, and one for the unknown, with a margin before each row and after the last.
    scores: Vec<i16>,
    length: usize,
}

impl Profile {
    pub fn set(&mut self, protein: &[u8]) {
        self.length = protein.len();
        self.scores.clear();
        self.scores.resize((self.length + MARGIN) * (usize::from(UNKNOWN) + 1) + MARGIN, SPACER_SCORE.into());
        for (row, residue) in self.scores.chunks_exact_mut(self.length + MARGIN).zip(0..=UNKNOWN) {
            row[MARGIN..].iter_mut().zip(protein).for_each(|(cell, &other)| *cell = score(residue, other));
        }
    }

    /// Adds to all scores of each place.
    pub fn correct(&mut self, corrections: &[i8]) {
        for row in self.scores.chunks_exact_mut(self.length + MARGIN).take(UNKNOWN.into()) {
            row[MARGIN..].iter_mut().zip(corrections).for_each(|(cell, &correction)| *cell += i16::from(correction));
        }
    }

    pub fn length(&self) -> usize {
        self.length
    }

    /// The scores of `residue` against `count` places from `first` on.
    #[inline(always)]
    pub fn against(&self, residue: u8, first: isize, count: usize) -> &[i16] {
        let row = usize::from(residue.min(UNKNOWN)) * (self.length + MARGIN) + MARGIN;
        &self.scores[row.wrapping_add_signed(first)..][..count]
    }
}
