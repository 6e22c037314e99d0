//! One pair's evidence, the clusters, and the annotations that are carried across.

use serde::{Deserialize, Serialize};

use super::PairRow;
use crate::analysis::{Enriched, Preservation, SetScore};
use crate::data::Side;
use crate::record::Conservation;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PairDetail {
    pub pair: PairRow,
    pub conservation: Option<Conservation>,

    /// Whether scores that the result does not hold come from another fit than its own.
    pub is_refitted: bool,
    /// The sample in which each gene is highest, for tables.
    pub peaks: [Option<String>; 2],
    /// The other pairs that either gene might stand in, the likeliest first.
    pub rivals: Vec<PairRow>,
    /// The aligned pairs whose links weigh most for it, and most against it, each with its link in A, its link in B, and their score.
    pub neighbours: Vec<(PairRow, [f64; 3])>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClusterList {
    pub clusters: Vec<ClusterRow>,
    pub threshold: Option<f64>,
    pub clustered_genes: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClusterRow {
    pub name: String,
    pub preservation: Preservation,
    /// The labels of its genes in the chosen species, the best linked first.
    pub genes: Vec<String>,
    pub score: SetScore,
    pub false_discovery_rate: f64,
    /// The most significant.
    pub terms: Vec<Enriched>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PastedSet {
    /// The species whose genes they were taken for.
    pub side: Side,
    pub genes: usize,
    pub preservation: Preservation,
    /// The most significant.
    pub terms: Vec<Enriched>,
    pub not_found: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TransferFilter {
    All,
    BeyondOrthology,
    /// To genes that have no term.
    Unannotated,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TransferPage {
    /// What links suggest, and how that was tested.
    pub summary: String,
    pub total: usize,
    pub rows: Vec<TransferRow>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TransferRow {
    pub gene: String,
    pub to: Side,
    /// The aligned pair that carries the terms. There is none if the gene's counterparts suggest them.
    pub pair: Option<PairRow>,
    pub terms: Vec<GainedTerm>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GainedTerm {
    pub name: String,
    pub precision: Option<f64>,
    /// The genes of the other species that have it, the nearest first.
    pub sources: Vec<String>,
}
