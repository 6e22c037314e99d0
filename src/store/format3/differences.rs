//! What the model of differences found, to and from its tables. The pair and the tree each have a folder of them.
//!
//! A gene goes by its place among the listed pairs, sorted by their genes' places, or among the orthogroups.

use std::io::{Read, Seek};

use serde::{Deserialize, Serialize};

use crate::notice::Error;
use crate::progress::Pace;
use crate::record::{Differences, Evidence, Pattern, Quirk, Response, Responses, SetShift, ShiftKind, Step, TestedSet};
use crate::store::archive::{IN_MEMORY, Reader, Writer, damaged};

pub const OF_PAIR: &str = "differences";
pub const OF_TREE: &str = "phylogeny/differences";

pub struct DifferenceTables {
    entry: Entry,
    steps: Vec<StepRow>,
    quirks: Vec<QuirkRow>,
    set_shifts: Vec<SetShiftRow>,
    responses: Vec<ResponseRow>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    are_ratios: bool,
    /// Each with its identifier and its name.
    sets: Vec<[String; 2]>,
    reference: Option<usize>,
    responses: Vec<ResponsesEntry>,
}

#[derive(Serialize, Deserialize)]
struct ResponsesEntry {
    species: usize,
    sample: usize,
    correlation: Option<f64>,
}

#[derive(Default, Serialize, Deserialize)]
struct StepRow {
    gene: usize,
    branch: usize,
    sample: usize,
    kind: String,
    log2_fold: f64,
    level_in_others: Option<f32>,
    level: Option<f32>,
    score: f64,
    evidence: String,
    q_value: Option<f64>,
    shifted: bool,
    branch_probability: f64,
    moves_with: Option<usize>,
}

#[derive(Default, Serialize, Deserialize)]
struct QuirkRow {
    gene: usize,
    species: usize,
    data_set: usize,
    sample: usize,
    log2_fold: f64,
    level_in_others: f32,
    level: f32,
}

#[derive(Default, Serialize, Deserialize)]
struct SetShiftRow {
    set: usize,
    branch: usize,
    sample: usize,
    genes: usize,
    log2_fold: f64,
    score: f64,
    evidence: String,
    q_value: Option<f64>,
}

#[derive(Default, Serialize, Deserialize)]
struct ResponseRow {
    /// Its place in the entry's list.
    responses: usize,
    gene: usize,
    log2_a: f32,
    log2_b: f32,
    q_value: Option<f32>,
    pattern: String,
}

/// How many there are of each thing that the tables name by its place.
pub struct Extent<'a> {
    pub genes: usize,
    pub samples: usize,
    pub branches: usize,
    /// For each species.
    pub data_sets: &'a [usize],
}

/// `steps` has one for each gene.
pub async fn write(
    archive: &mut Writer,
    folder: &str,
    steps: impl Iterator<Item = Option<Step>>,
    found: &Differences,
    pace: &Pace,
) -> Result<(), Error> {
    let responses = found.responses.iter().map(|own| ResponsesEntry {
        species: own.other,
        sample: own.sample,
        correlation: own.correlation,
    });
    let sets = found.sets.iter().map(|set| [set.id.clone(), set.name.clone()]).collect();
    let entry =
        Entry { are_ratios: found.are_ratios, sets, reference: found.reference, responses: responses.collect() };
    archive.add(&format!("{folder}/result.json"), &serde_json::to_vec(&entry).expect(IN_MEMORY), pace).await?;
    let steps = steps.enumerate().filter_map(|(gene, step)| {
        let Step {
            branch,
            sample,
            kind,
            log2_fold,
            levels,
            score,
            evidence,
            q_value,
            is_shifted,
            branch_probability,
            moves_with,
        } = step?;
        let (kind, evidence, [level_in_others, level]) =
            (kind.name().to_owned(), evidence.name().to_owned(), [0, 1].map(|side| Some(levels?[side])));
        Some(StepRow {
            gene,
            branch,
            sample,
            kind,
            log2_fold,
            level_in_others,
            level,
            score,
            evidence,
            q_value,
            shifted: is_shifted,
            branch_probability,
            moves_with,
        })
    });
    archive.add_rows(&format!("{folder}/steps.tsv"), steps, pace).await?;
    let quirks = found.quirks.iter().map(
        |&(gene, Quirk { species, data_set, sample, log2_fold, levels: [level_in_others, level] })| QuirkRow {
            gene,
            species,
            data_set,
            sample,
            log2_fold,
            level_in_others,
            level,
        },
    );
    archive.add_rows(&format!("{folder}/quirks.tsv"), quirks, pace).await?;
    let set_shifts =
        found.set_shifts.iter().map(|&SetShift { set, branch, sample, genes, log2_fold, score, evidence, q_value }| {
            SetShiftRow { set, branch, sample, genes, log2_fold, score, evidence: evidence.name().to_owned(), q_value }
        });
    archive.add_rows(&format!("{folder}/set_shifts.tsv"), set_shifts, pace).await?;
    let responses = found.responses.iter().enumerate().flat_map(|(responses, own)| {
        own.genes.iter().enumerate().filter_map(move |(gene, response)| {
            let Response { log2_folds: [log2_a, log2_b], q_value, pattern } = (*response)?;
            Some(ResponseRow { responses, gene, log2_a, log2_b, q_value, pattern: pattern.name().to_owned() })
        })
    });
    archive.add_rows(&format!("{folder}/responses.tsv"), responses, pace).await
}

fn evidence(word: &str) -> Option<Evidence> {
    [Evidence::Unrecorded, Evidence::None, Evidence::Individuals, Evidence::Studies]
        .into_iter()
        .find(|own| own.name() == word)
}

impl DifferenceTables {
    pub async fn read(archive: &mut Reader<impl Read + Seek>, folder: &str, pace: &Pace) -> Result<Self, Error> {
        Ok(Self {
            entry: serde_json::from_slice(&archive.unpack(&format!("{folder}/result.json"), pace).await?)
                .map_err(damaged)?,
            steps: archive.rows(&format!("{folder}/steps.tsv"), pace).await?,
            quirks: archive.rows(&format!("{folder}/quirks.tsv"), pace).await?,
            set_shifts: archive.rows(&format!("{folder}/set_shifts.tsv"), pace).await?,
            responses: archive.rows(&format!("{folder}/responses.tsv"), pace).await?,
        })
    }

    /// With a step for each gene.
    pub fn thaw(self, extent: &Extent<'_>) -> Result<(Vec<Option<Step>>, Differences), Error> {
        self.checked(extent).ok_or_else(|| damaged("its differences are not those of its genes and samples"))
    }

    fn checked(
        self,
        &Extent { genes, samples, branches, data_sets }: &Extent<'_>,
    ) -> Option<(Vec<Option<Step>>, Differences)> {
        let (Entry { are_ratios, sets, reference, responses }, mut steps) = (self.entry, vec![None; genes]);
        for row in self.steps {
            let StepRow {
                branch,
                sample,
                log2_fold,
                score,
                q_value,
                shifted: is_shifted,
                branch_probability,
                moves_with,
                ..
            } = row;
            (branch < branches && sample.max(moves_with.unwrap_or(0)) < samples && (log2_fold + score).is_finite())
                .then_some(())?;
            let kind = [ShiftKind::InSample, ShiftKind::Throughout].into_iter().find(|own| own.name() == row.kind)?;
            let (levels, evidence) = (row.level_in_others.zip(row.level).map(Into::into), evidence(&row.evidence)?);
            *steps.get_mut(row.gene)? = Some(Step {
                branch,
                sample,
                kind,
                log2_fold,
                levels,
                score,
                evidence,
                q_value,
                is_shifted,
                branch_probability,
                moves_with,
            });
        }
        let quirk = |QuirkRow { gene, species, data_set, sample, log2_fold, level_in_others, level }| {
            let is_sound = gene < genes && sample < samples && data_set < *data_sets.get(species)?;
            is_sound.then_some((gene, Quirk { species, data_set, sample, log2_fold, levels: [level_in_others, level] }))
        };
        let set_shift = |SetShiftRow { set, branch, sample, genes, log2_fold, score, evidence: word, q_value }| {
            let is_sound = set < sets.len() && branch < branches && sample < samples;
            is_sound.then_some(SetShift {
                set,
                branch,
                sample,
                genes,
                log2_fold,
                score,
                evidence: evidence(&word)?,
                q_value,
            })
        };
        let empty = |ResponsesEntry { species, sample, correlation }| {
            (species < data_sets.len() && sample < samples).then(|| Responses {
                other: species,
                sample,
                correlation,
                genes: vec![None; genes],
            })
        };
        (responses.len() <= samples * data_sets.len() && reference.is_none_or(|sample| sample < samples))
            .then_some(())?;
        let mut responses: Vec<Responses> = responses.into_iter().map(empty).collect::<Option<_>>()?;
        for row in self.responses {
            let patterns = [Pattern::Shared, Pattern::OnlyA, Pattern::OnlyB, Pattern::Opposite, Pattern::Unclear];
            let pattern = patterns
                .into_iter()
                .find(|own| own.name() == row.pattern)
                .filter(|_| (row.log2_a + row.log2_b).is_finite())?;
            *responses.get_mut(row.responses)?.genes.get_mut(row.gene)? =
                Some(Response { log2_folds: [row.log2_a, row.log2_b], q_value: row.q_value, pattern });
        }
        let quirks = self.quirks.into_iter().map(quirk).collect::<Option<_>>()?;
        let set_shifts = self.set_shifts.into_iter().map(set_shift).collect::<Option<_>>()?;
        let sets = sets.into_iter().map(|[id, name]| TestedSet { id, name }).collect();
        Some((steps, Differences { are_ratios, quirks, sets, set_shifts, reference, responses }))
    }
}
