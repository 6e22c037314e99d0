//! What can be learned from the species: matched samples, differences, verdicts on an alignment, and modules.

mod clusters;
mod complexes;
pub mod conservation;
pub mod differences;
mod enrichment;
pub mod families;
pub mod findings;
mod gene_set;
pub mod matched_samples;
pub mod mirror;
mod named_sets;
pub mod noise;
mod orthologs;
mod overlap;
mod params;
pub mod phylogeny;
mod preservation;
mod repeats;
pub mod sample_map;
pub mod self_check;

mod stability;
mod statistics;
mod tested_sets;
mod transfer;
mod what_if;

pub use clusters::{
    Cluster, ClusterRule, Clusters, FEWEST_STRONG_LINKS, communities, pairs_for_modules, peak_samples, strong_links,
};
pub use complexes::{Complex, complexes};
pub use enrichment::{Background, Enriched};
pub use gene_set::{Baseline, SetScore};
pub use named_sets::{SetPreservation, preserved_sets};
pub use overlap::{Overlap, overlap};
use params::PARAMS;
pub use preservation::{Links, Preservation, PreservationScores, PreservationTest, PreservationVerdict};
pub use stability::{can_halve, stability};
pub use statistics::{Association, association, sequence_association};
pub use transfer::{Basis, Functions, HiddenTerms, Suggestion, Transfer, functions, is_supported};
pub use what_if::{rivals, what_if};
