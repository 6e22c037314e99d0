//! Format 2: a manifest in JSON, and tab-separated tables. It is only read, and stepped to format 3, which has kept its
//! tables and most of its entries.
//!
//! The types here are the format, and none may change. Choices are stored as the words of the command's flags and of
//! the result files, which every release keeps.

mod reading;
mod several_species;
mod step;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use reading::read;

use super::frozen::{Example, Iteration, LinkScore, NodeParameters, Real, SelfCheck, Signal, Stability};
pub use super::tables::Text;

/// A whole project but for the user's files. Each list is in the order of the manifest's.
pub struct Project {
    pub manifest: Manifest,
    pub species: Vec<SpeciesTables>,
    pub terms: Vec<TermRow>,
    pub gene_sets: Vec<GeneSetRow>,
    pub comparisons: Vec<ComparisonTables>,
}

#[derive(Deserialize)]
pub struct Manifest {
    pub written_by: String,
    /// The version that found the result.
    pub netkin_version: String,
    pub species: Vec<SpeciesEntry>,
    pub has_annotations: bool,
    #[serde(default)]
    pub has_gene_sets: bool,
    pub inputs: Vec<InputEntry>,
    pub example: Option<Example>,
    pub comparisons: Vec<ComparisonEntry>,
    pub model_cache: Option<CacheEntry>,
}

#[derive(Serialize, Deserialize)]
pub struct SpeciesEntry {
    /// `a`, `b`, and so on.
    pub id: String,
    pub name: String,
    pub network: NetworkKind,
    pub has_symbols: bool,
    /// What the values in an expression table's file were. With it comes the table of replicates.
    #[serde(default)]
    pub scale: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NetworkKind {
    Expression,
    UndirectedLinks,
    DirectedLinks,
}

#[derive(Serialize, Deserialize)]
pub struct InputEntry {
    pub role: String,
    pub name: String,
    /// Its place in the archive.
    pub entry: String,
}

#[derive(Serialize, Deserialize)]
pub struct CacheEntry {
    pub version: u32,
    pub entry: String,
}

#[derive(Serialize, Deserialize)]
pub struct ComparisonEntry {
    /// The ids of the species that are A and B here.
    pub species: [String; 2],
    pub settings: Settings,
    pub converged: bool,
    pub total_link_score: Real,
    pub link_divergence: Option<Real>,
    pub has_sequence_scores: bool,
    #[serde(default)]
    pub has_left_out: bool,
    /// With it come the tables of the sample map.
    #[serde(default, skip_serializing)]
    pub findings: Option<FindingsEntry>,
    pub node_parameters: NodeParameters,
    pub signal: Option<Signal>,
    pub self_check: Option<SelfCheck>,
    pub stability: Option<Stability>,
    pub notices: Vec<Notice>,
    pub iterations: Vec<Iteration>,
    pub link_score: LinkScore,
}

/// Every setting has its value here, so that a project does not depend on a later release's defaults.
#[derive(Clone, Serialize, Deserialize)]
pub struct Settings {
    pub preset: String,
    /// The one that was run.
    pub link_model: Decided,
    /// The one that the user asked for, if the data did not allow it.
    pub asked_link_model: Option<String>,
    pub correlation: String,
    pub genes: Decided,
    pub expressed_quantile: f64,
    pub core_share: f64,
    pub directed: bool,
    pub global: bool,
    pub use_levels: bool,
    pub self_check: bool,
    pub seed: u64,
    pub pair_equal_names: bool,
    #[serde(default)]
    pub match_samples_by_name: bool,
    /// By role, the reading options that the user set.
    pub reading: BTreeMap<String, BTreeMap<String, String>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Decided {
    pub value: String,
    /// Whether the user left the choice to the preset.
    pub by_preset: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Notice {
    pub level: String,
    /// Format 1 has none.
    #[serde(default)]
    pub kind: Option<String>,
    pub file: Option<String>,
    pub text: String,
}

pub struct SpeciesTables {
    pub genes: Vec<GeneRow>,
    pub network: NetworkTable,
    pub annotations: Vec<AnnotationRow>,
}

pub enum NetworkTable {
    /// The values are row by row, in the order of the genes.
    Expression {
        samples: Vec<String>,
        values: Vec<f32>,
        measurements: Option<MeasurementTables>,
    },
    Links(Vec<LinkRow>),
}

pub struct MeasurementTables {
    pub replicates: Vec<ReplicateRow>,
    /// Row by row. Only where there are more replicates than samples.
    pub values: Option<Vec<f32>>,
}

pub struct ComparisonTables {
    pub pairs: Vec<PairRow>,
    pub candidates: Vec<CandidateRow>,
    pub left_out: Option<Vec<LeftOutRow>>,
    pub findings: Option<(MapTables, Vec<ShiftRow>)>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct GeneRow {
    pub gene: Text,
    pub symbol: Text,
}

#[derive(Default, Serialize, Deserialize)]
pub struct ReplicateRow {
    pub replicate: Text,
    /// The place of its sample in the expression table, from 0. Samples may share a name.
    pub sample: usize,
    pub size_factor: f64,
    pub library_size: Option<f64>,
    #[serde(default)]
    pub cells: Option<usize>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct LinkRow {
    pub from: Text,
    pub to: Text,
    pub weight: f32,
}

#[derive(Default, Serialize, Deserialize)]
pub struct TermRow {
    pub term: Text,
    pub name: Text,
    /// What it is a kind or a part of, with spaces between.
    #[serde(default)]
    pub parents: Text,
}

#[derive(Default, Serialize, Deserialize)]
pub struct AnnotationRow {
    pub gene: Text,
    pub term: Text,
    /// Whether the gene is known not to have the term.
    #[serde(default)]
    pub refuted: bool,
}

/// A pair that is aligned, or listed, or both.
#[derive(Default, Serialize, Deserialize)]
pub struct PairRow {
    pub gene_a: Text,
    pub gene_b: Text,
    pub aligned: bool,
    /// The strength in the list. It is empty if the pair is not listed.
    pub similarity: Option<f32>,
    pub probability: Option<f64>,
    pub link_score: f64,
    pub node_score: f64,
    pub excess_link_score: f64,
    pub sequence_score: Option<f64>,
    pub status: Option<String>,
    pub p_value: Option<f64>,
    pub q_value: Option<f64>,
    pub copy_role: Option<String>,
    pub reproducibility_a: Option<f64>,
    pub reproducibility_b: Option<f64>,
    pub diverged_p_value: Option<f64>,
    pub diverged_q_value: Option<f64>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct LeftOutRow {
    pub gene_a: Text,
    pub gene_b: Text,
    pub reason: String,
    pub applies_to: String,
}

/// Each gene's likeliest partner comes first.
#[derive(Default, Serialize, Deserialize)]
pub struct CandidateRow {
    pub gene_a: Text,
    pub gene_b: Text,
    pub probability: f64,
}

#[derive(Serialize, Deserialize)]
pub struct FindingsEntry {
    pub has_shifts: bool,
    /// Within A, and within B.
    pub controls: [Option<ControlEntry>; 2],
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct ControlEntry {
    pub samples: usize,
    pub genes: usize,
    pub shifted: usize,
}

/// Samples go by their places in the expression tables, since two may share a name.
pub struct MapTables {
    /// Row by row.
    pub similarity: Vec<f32>,
    pub sample_pairs: Vec<SamplePairRow>,
    pub supporting_genes: Vec<SupportingRow>,
}

/// A pair that has any support, or that the user corrected.
#[derive(Default, Serialize, Deserialize)]
pub struct SamplePairRow {
    pub sample_a: usize,
    pub sample_b: usize,
    pub support: f32,
    pub found: bool,
    pub correction: Option<bool>,
    pub compared: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub struct SupportingRow {
    pub sample_a: usize,
    pub sample_b: usize,
    pub gene_a: Text,
    pub gene_b: Text,
}

#[derive(Default, Serialize, Deserialize)]
pub struct ShiftRow {
    pub gene_a: Text,
    pub gene_b: Text,
    pub sample_a: usize,
    pub sample_b: usize,
    pub log2_fold: f64,
    pub score: f64,
    pub q_value: f64,
}

/// The rows of one set follow one another. A set of which no gene is in the network has one row, without a gene.
#[derive(Default, Serialize, Deserialize)]
pub struct GeneSetRow {
    pub species: String,
    pub set: Text,
    pub description: Text,
    pub gene: Text,
}

pub const TERMS_ENTRY: &str = "terms.tsv";
pub const GENE_SETS_ENTRY: &str = "gene_sets.tsv";

impl SpeciesEntry {
    pub fn entry(&self, table: &str) -> String {
        format!("species/{}/{table}.tsv", self.id)
    }
}

/// Of a table that is about two species, or about two data sets.
pub fn entry_between(ids: &[String; 2], table: &str) -> String {
    format!("comparisons/{}/{table}.tsv", ids.join("-"))
}
