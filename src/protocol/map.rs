//! What the page asks about the map of the alignment.

use serde::{Deserialize, Serialize};

/// Where the genes of a pasted list are on the map.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MarkedPairs {
    /// Places among the aligned pairs, rising.
    pub pairs: Vec<u32>,
    /// The names that are in no aligned pair.
    pub not_found: Vec<String>,
}
