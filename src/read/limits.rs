//! The largest input that is read, and the refusals past it.

use super::Result;
use crate::notice::{Error, thousands};

const MIB: usize = 1 << 20;

pub const UNPACKED_BYTES: u64 = 4 << 30;
pub const LINE_BYTES: usize = 64 * MIB;
pub const LINES: usize = 100_000_000;
pub const COLUMNS: usize = 500_000;
pub const NAMES: usize = 2_000_000;
pub const NAMES_IN_ALL_COLUMNS: usize = 6_000_000;
pub const CELLS: usize = 100_000_000;
pub const NAME_BYTES: usize = 10_000;
pub const ALL_NAMES_BYTES: usize = 128 * MIB;
pub const VALUES: usize = 150_000_000;
pub const LINKS: usize = 40_000_000;
pub const PAIRS: usize = 20_000_000;
pub const PROTEINS: usize = 500_000;
pub const PROTEIN_LENGTH: usize = 100_000;
/// Of all proteins of a file.
pub const RESIDUES: usize = 100_000_000;
pub const SINGLE_CELLS: usize = 20_000_000;
/// Different labels in one column.
pub const LABELS: usize = 10_000;
/// Genes × groups × replicates.
pub const POOLED_VALUES: usize = 60_000_000;
pub const HDF5_CHUNK_BYTES: u64 = 256 << 20;
pub const DEPTH: usize = 64;
pub const XML_EVENT_BYTES: usize = 16 * MIB;
/// All of a workbook but its sheets.
pub const WORKBOOK_TEXT_BYTES: u64 = 64 << 20;

/// Only a matrix of nearly all zeros packs more tightly than this.
pub const PACKING_RATIO: u64 = 150;
/// Up to this size, such a matrix may.
pub const SPARSE_BYTES: u64 = 1 << 30;
/// Up to this size, an archive may be packed as tightly as it likes.
pub const HARMLESS_BYTES: u64 = 32 << 20;

pub fn exceeded(limit: usize, things: &str, remedy: &str) -> Error {
    Error::new(format!("The file has more than {} {things}, which is Netkin's limit.", thousands(limit)), remedy)
}

/// A bound on how many things of one sort are kept.
pub struct Limit {
    pub most: usize,
    pub things: &'static str,
    pub remedy: &'static str,
}

impl Limit {
    pub fn check(&self, count: usize) -> Result<()> {
        if count > self.most { Err(exceeded(self.most, self.things, self.remedy)) } else { Ok(()) }
    }

    pub fn out_of_memory(&self, count: usize) -> Error {
        Error::new(format!("The memory ran out after {} {}.", thousands(count), self.things), self.remedy)
    }

    #[inline]
    pub fn push<T>(&self, items: &mut Vec<T>, item: T) -> Result<()> {
        self.check(items.len() + 1)?;
        items.try_reserve(1).map_err(|_| self.out_of_memory(items.len()))?;
        items.push(item);
        Ok(())
    }
}
