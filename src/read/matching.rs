//! Joins the names of a similarity file to the nodes of the two networks.

mod columns;
mod index;
mod left_out;
mod listed;
mod spelling;

use serde::{Deserialize, Serialize};

pub use index::{Match, NameIndex};
pub use left_out::DroppedGenes;
pub use listed::{Listed, Purpose, match_pairs};
pub use spelling::{as_r_writes, bare, symbol_column, symbols_among};

use crate::notice::thousands;

/// How well the similarity file fits the networks. Each array holds A's figure, then B's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MatchSummary {
    /// The titles of the columns that were used.
    pub columns: [String; 2],
    /// The distinct pairs in those columns.
    pub listed: usize,
    /// Those of them that match both networks.
    pub matched: usize,
    /// The nodes of each network, and how many of them have a partner.
    pub nodes: [usize; 2],
    pub with_partner: [usize; 2],
    /// A few listed names that match no node.
    pub unmatched: [Vec<String>; 2],
}

impl MatchSummary {
    pub fn sentence(&self) -> String {
        format!("{} of {} pairs match both networks", thousands(self.matched), thousands(self.listed))
    }
}
