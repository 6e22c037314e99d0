//! Applies the settings to one species' file, and gives its network.

mod choice;
mod expression;
mod genes;
mod links;
mod missing_code;
mod oriented;
mod pools;
mod replicates;
mod samples;
mod scale;

pub use expression::prepare as expression;
pub use genes::Genes;
pub use links::prepare as links;
pub use oriented::Oriented;
pub use replicates::file_stem;
pub use samples::Samples;

use crate::data::Network;
use crate::orthology::{DroppedGenes, NameIndex};

pub struct Prepared {
    pub network: Network,
    /// Finds the network's nodes by any of their names.
    pub index: NameIndex,
    pub dropped: DroppedGenes,
}
