//! The two proteomes as they are searched: coded, masked, and each in one run of memory.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::profile::Profile;
use super::repeats;
use super::scoring::{AMINO_ACIDS, SPACER, UNKNOWN};
use crate::progress::Pace;

/// At least so many spacers lie on either side of a protein, and it begins at a multiple of this. What is found of two
/// proteins thus does not depend on their places in the files.
pub const SPACING: usize = 32;
const PROTEINS_BETWEEN_PAUSES: usize = 256;

#[derive(Serialize, Deserialize)]
pub struct Sequences {
    pub codes: Vec<u8>,
    spans: Vec<Range<u32>>,
    /// Without the spacers.
    pub residues: usize,
}

impl Sequences {
    async fn masked(proteins: &[&[u8]], pace: &Pace) -> Self {
        let mut code_of = [UNKNOWN; 256];
        AMINO_ACIDS.iter().zip(0..).for_each(|(&letter, code)| code_of[usize::from(letter)] = code);
        let (mut codes, mut spans, mut profile) = (vec![SPACER; SPACING], Vec::new(), Profile::default());
        for (index, protein) in proteins.iter().enumerate() {
            let start = codes.len();
            codes.extend(protein.iter().map(|&letter| code_of[usize::from(letter)]));
            repeats::mask(&mut codes[start..], &mut profile);
            spans.push(start as u32..codes.len() as u32);
            codes.resize(codes.len().next_multiple_of(SPACING) + SPACING, SPACER);
            if index % PROTEINS_BETWEEN_PAUSES == 0 {
                pace.pause(index, proteins.len()).await;
            }
        }
        Self { codes, spans, residues: proteins.iter().map(|protein| protein.len()).sum() }
    }

    pub fn count(&self) -> usize {
        self.spans.len()
    }

    pub fn span(&self, protein: u32) -> Range<usize> {
        let Range { start, end } = self.spans[protein as usize];
        start as usize..end as usize
    }

    pub fn protein(&self, protein: u32) -> &[u8] {
        &self.codes[self.span(protein)]
    }

    /// The protein that has the residue at `place`, and the residue's place within it.
    pub fn locate(&self, place: usize) -> (u32, i32) {
        let protein = self.spans.partition_point(|span| span.end as usize <= place);
        (protein as u32, (place - self.spans[protein].start as usize) as i32)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Proteomes {
    pub a: Sequences,
    pub b: Sequences,
    /// For each place of A, what its surroundings add to its scores.
    pub corrections: Vec<i8>,
}

impl Proteomes {
    pub async fn prepare(a: &[&[u8]], b: &[&[u8]], pace: &Pace) -> Self {
        let (a, b) = (Sequences::masked(a, &pace.nth(0, 3)).await, Sequences::masked(b, &pace.nth(1, 3)).await);
        let mut corrections = Vec::with_capacity(a.codes.len());
        for protein in 0..a.count() {
            corrections.resize(a.span(protein as u32).start, 0);
            corrections.extend(repeats::composition_corrections(a.protein(protein as u32)));
            if protein % PROTEINS_BETWEEN_PAUSES == 0 {
                pace.nth(2, 3).pause(protein, a.count()).await;
            }
        }
        corrections.resize(a.codes.len(), 0);
        Self { a, b, corrections }
    }
}
