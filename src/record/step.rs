//! What the model of differences says of a gene or a set of genes. A sample goes by its place among the compared ones.

use serde::{Deserialize, Serialize};

/// What a finding rests on, the weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Evidence {
    /// An earlier release found it, and did not say.
    Unrecorded,
    /// One side has a single measurement. It is a candidate, with a rank and no rate.
    None,
    /// It differs between these data sets, beyond their individuals.
    Individuals,
    /// Each side has two data sets or more.
    Studies,
}

impl Evidence {
    /// As in the result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unrecorded => "",
            Self::None => "none",
            Self::Individuals => "individuals",
            Self::Studies => "studies",
        }
    }
}

/// Where a gene differs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ShiftKind {
    /// More in this sample than in the others.
    InSample,
    /// In all samples alike.
    Throughout,
}

impl ShiftKind {
    /// As in the result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::InSample => "in_sample",
            Self::Throughout => "throughout",
        }
    }
}

/// A change of one gene on one branch, in one sample. Between two species the branch is B's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub branch: usize,
    pub sample: usize,
    pub kind: ShiftKind,
    /// The species below the branch over the others. In a sample, it is less the same ratio in the other samples.
    pub log2_fold: f64,
    /// The plain levels of the other species, and of those below the branch. An earlier release recorded none.
    pub levels: Option<[f32; 2]>,
    /// How surely it is larger than what genes usually differ by.
    pub score: f64,
    pub evidence: Evidence,
    /// The lowest false discovery rate at which it is called. There is none without evidence.
    pub q_value: Option<f64>,
    /// Whether it is a finding, or without evidence a leading candidate.
    pub is_shifted: bool,
    /// That it lies on this branch, given that the sample has one step.
    pub branch_probability: f64,
    /// The gene is a marker of this sample, whose other markers move with it: the make-up of the tissue may differ.
    pub moves_with: Option<usize>,
}

impl Step {
    pub const FALSE_DISCOVERY_RATE: f64 = 0.05;
    pub const LEAST_LOG2_FOLD: f64 = 2.0;

    /// As projects of format 2 have it.
    pub fn of_earlier_release(branch: usize, sample: usize, log2_fold: f64, score: f64, q_value: f64) -> Self {
        Self {
            branch,
            sample,
            kind: ShiftKind::InSample,
            log2_fold,
            levels: None,
            score,
            evidence: Evidence::Unrecorded,
            q_value: Some(q_value),
            is_shifted: q_value <= Self::FALSE_DISCOVERY_RATE && log2_fold.abs() >= Self::LEAST_LOG2_FOLD,
            branch_probability: 1.0,
            moves_with: None,
        }
    }

    /// Whether this release's model found it, so that the same model can say more of the gene.
    pub fn is_current(&self) -> bool {
        self.evidence != Evidence::Unrecorded
    }
}

/// A step on one data set's own twig: it would be a shift, but the species' other data sets do not show it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quirk {
    pub species: usize,
    /// Among that species' data sets.
    pub data_set: usize,
    pub sample: usize,
    /// The data set over the other species, less the same ratio in the other samples.
    pub log2_fold: f64,
    /// The plain levels in the species' other data sets, and in this one.
    pub levels: [f32; 2],
}

/// How the genes of a set or a term moved together in one sample.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SetShift {
    /// Its place among the tested sets.
    pub set: usize,
    pub branch: usize,
    pub sample: usize,
    /// Those that are expressed there.
    pub genes: usize,
    /// Their mean fold, less that of all genes.
    pub log2_fold: f64,
    /// The fold in standard errors.
    pub score: f64,
    pub evidence: Evidence,
    pub q_value: Option<f64>,
}

impl SetShift {
    pub fn has_moved(&self) -> bool {
        self.q_value.is_some_and(|rate| rate <= Step::FALSE_DISCOVERY_RATE)
    }
}

/// One of the user's sets, or a term of the annotations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TestedSet {
    pub id: String,
    pub name: String,
}

/// What the model finds besides each gene's step. A gene goes by its place among the listed pairs or the orthogroups.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Differences {
    /// Whether the tables hold ratios, which are then the levels. Otherwise levels are per million.
    pub are_ratios: bool,
    /// Of genes that are not shifted, the largest first.
    pub quirks: Vec<(usize, Quirk)>,
    pub sets: Vec<TestedSet>,
    /// The highest score first.
    pub set_shifts: Vec<SetShift>,
    /// The sample that responses are measured from.
    pub reference: Option<usize>,
    pub responses: Vec<Responses>,
}

/// How the responses of a gene in two species compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Pattern {
    Shared,
    OnlyA,
    OnlyB,
    Opposite,
    /// Neither responds, or the data cannot tell.
    Unclear,
}

impl Pattern {
    /// As in the result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shared => "shared",
            Self::OnlyA => "only_a",
            Self::OnlyB => "only_b",
            Self::Opposite => "opposite",
            Self::Unclear => "unclear",
        }
    }
}

/// One gene in one sample, over the reference sample.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Response {
    /// In A and in B.
    pub log2_folds: [f32; 2],
    /// That the two differ. There is none without evidence.
    pub q_value: Option<f32>,
    pub pattern: Pattern,
}

/// How two species respond in one sample.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Responses {
    /// The first species is A, and this one is B.
    pub other: usize,
    pub sample: usize,
    /// Pearson's, over the genes that show what is usual.
    pub correlation: Option<f64>,
    /// For each gene.
    pub genes: Vec<Option<Response>>,
}
