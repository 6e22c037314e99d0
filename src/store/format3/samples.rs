//! The matched samples and the shifts, to and from their tables.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::thawing::notice;
use super::{FindingsEntry, GroupEntry, MapEntry};
use crate::data::{Correction, GenesOfTwo, Inputs, SamplePair, Similarity};
use crate::kernel::Matrix;
use crate::notice::Error;
use crate::progress::Pace;
use crate::record::{Control, Findings, Match, MatchedSamples, SampleGroup, SampleMap, Shift, Shifts};
use crate::settings::{DataSetId, SpeciesId};
use crate::store::archive::{Writer, damaged};
use crate::store::format2::{ControlEntry, MapTables, Notice, SamplePairRow, ShiftRow, SupportingRow, entry_between};
use crate::store::tables::{self, Text};

fn unsound() -> Error {
    damaged("its sample map or its shifts are not those of its tables")
}

fn genes_of(inputs: &Inputs, ids: [DataSetId; 2]) -> GenesOfTwo<'_> {
    GenesOfTwo(ids.map(|id| inputs.data_set(id).network.names()))
}

impl MapEntry {
    pub fn of((ids, map): (&[DataSetId; 2], &SampleMap)) -> Self {
        let namesakes = map.namesakes.as_ref().map(|pairs| pairs.iter().map(|pair| pair.places()).collect());
        Self { data_sets: ids.map(|id| id.to_string()), namesakes }
    }
}

impl GroupEntry {
    pub fn of(SampleGroup { name, samples }: &SampleGroup) -> Self {
        Self { name: name.clone(), samples: samples.iter().map(|(id, &sample)| (id.to_string(), sample)).collect() }
    }
}

impl FindingsEntry {
    pub fn of(findings: &Findings) -> Self {
        let controls = findings.shifts.as_ref().map_or([None; 2], |shifts| shifts.controls);
        let entry = |Control { samples, genes, shifted }| ControlEntry { samples, genes, shifted };
        let notices = findings.notices.iter().map(Notice::of).collect();
        Self { has_shifts: findings.shifts.is_some(), controls: controls.map(|control| control.map(entry)), notices }
    }
}

pub async fn write_map(
    archive: &mut Writer,
    inputs: &Inputs,
    ids: [DataSetId; 2],
    map: &SampleMap,
    pace: &Pace,
) -> Result<(), Error> {
    let ([in_a, in_b], named) = (map.sizes(), |table| entry_between(&ids.map(|id| id.to_string()), table));
    let header = (0..in_b).map(|sample| Text(sample.to_string())).collect();
    archive
        .add(&named("sample_similarity"), &tables::write(header, map.similarity.iter_rows(), pace).await, pace)
        .await?;
    let row = |samples: SamplePair| SamplePairRow {
        sample_a: samples.a,
        sample_b: samples.b,
        support: map.support_of(samples),
        found: map.match_of(samples).is_some(),
        correction: map.correction_of(samples),
        compared: map.is_compared(samples),
    };
    let rows = (0..in_a).flat_map(|a| (0..in_b).map(move |b| row(SamplePair { a, b })));
    archive
        .add_rows(
            &named("sample_pairs"),
            rows.filter(|row| row.support > 0.0 || row.correction.is_some() || row.compared),
            pace,
        )
        .await?;
    let supporting = map.found.iter().flat_map(|Match { samples, supporting_genes }| {
        supporting_genes.iter().map(|&pair| {
            let [gene_a, gene_b] = genes_of(inputs, ids).names(pair).map(Text::from);
            SupportingRow { sample_a: samples.a, sample_b: samples.b, gene_a, gene_b }
        })
    });
    archive.add_rows(&named("supporting_genes"), supporting, pace).await
}

/// In the order of their ranking.
pub fn shift_rows<'a>(findings: &'a Findings, shifts: &'a Shifts) -> impl Iterator<Item = ShiftRow> {
    shifts.ranking.pairs.iter().map(|&(pair, Shift { samples, log2_fold, score, q_value })| {
        let [gene_a, gene_b] = findings.genes().names(pair).map(Text::from);
        ShiftRow { gene_a, gene_b, sample_a: samples.a, sample_b: samples.b, log2_fold, score, q_value }
    })
}

pub fn matched_samples(
    maps: impl Iterator<Item = (MapEntry, MapTables)>,
    groups: Vec<GroupEntry>,
    inputs: &Inputs,
) -> Result<MatchedSamples, Error> {
    let tables = inputs.tables();
    let table =
        |word: &String| word.parse().ok().and_then(|id| Some((id, tables.get(&id)?.samples.len()))).ok_or_else(unsound);
    let map = |(entry, stored): (MapEntry, MapTables)| {
        let [(a, in_a), (b, in_b)] = [table(&entry.data_sets[0])?, table(&entry.data_sets[1])?];
        let map = sample_map(stored, entry.namesakes, [in_a, in_b], genes_of(inputs, [a, b])).filter(|_| a < b);
        Ok(([a, b], map.ok_or_else(unsound)?))
    };
    let group = |GroupEntry { name, samples }| {
        let member = |(word, sample): (String, usize)| {
            table(&word).ok().filter(|(_, count)| sample < *count).map(|(id, _)| (id, sample))
        };
        Ok(SampleGroup { name, samples: samples.into_iter().map(member).collect::<Option<_>>().ok_or_else(unsound)? })
    };
    let maps: BTreeMap<_, _> = maps.map(map).collect::<Result<_, Error>>()?;
    Ok(MatchedSamples { maps, groups: groups.into_iter().map(group).collect::<Result<_, Error>>()? })
}

fn sample_map(
    mut stored: MapTables,
    namesakes: Option<Vec<[usize; 2]>>,
    [in_a, in_b]: [usize; 2],
    genes: GenesOfTwo<'_>,
) -> Option<SampleMap> {
    let samples = |row: &SamplePairRow| SamplePair { a: row.sample_a, b: row.sample_b };
    stored.sample_pairs.sort_by_key(samples);
    let (rows, is_in_map) = (&stored.sample_pairs, |[a, b]: [usize; 2]| a < in_a && b < in_b);
    if stored.similarity.len() != in_a * in_b
        || stored.similarity.is_empty()
        || !stored.similarity.iter().all(|value| value.is_finite())
        || !rows.iter().all(|row| is_in_map(samples(row).places()) && (0.0..=1.0).contains(&row.support))
        || !rows.is_sorted_by(|x, y| samples(x) < samples(y))
        || !namesakes.iter().all(|pairs| pairs.is_sorted() && pairs.iter().copied().all(is_in_map))
    {
        return None;
    }
    let found = rows.iter().filter(|row| row.found);
    let mut map = SampleMap {
        similarity: Matrix::from_values(in_a, in_b, stored.similarity),
        support: Matrix::zeros(in_a, in_b),
        found: found.map(|row| Match { samples: samples(row), supporting_genes: Vec::new() }).collect(),
        namesakes: namesakes.map(|pairs| pairs.into_iter().map(|[a, b]| SamplePair { a, b }).collect()),
        corrections: rows
            .iter()
            .filter_map(|row| Some(Correction { samples: samples(row), matched: row.correction? }))
            .collect(),
        compared: rows.iter().filter(|row| row.compared).map(samples).collect(),
    };
    rows.iter().for_each(|row| map.support.row_mut(row.sample_a)[row.sample_b] = row.support);
    for SupportingRow { sample_a, sample_b, gene_a, gene_b } in &stored.supporting_genes {
        let place = map.found.binary_search_by_key(&[*sample_a, *sample_b], |found| found.samples.places()).ok()?;
        map.found[place].supporting_genes.push(genes.pair_named([&gene_a.0, &gene_b.0])?);
    }
    Some(map)
}

/// `similarity` has the pairs that were tested.
pub fn findings(
    entry: FindingsEntry,
    rows: &[ShiftRow],
    inputs: &Inputs,
    matched: &MatchedSamples,
    (species, similarity): ([SpeciesId; 2], Similarity),
) -> Result<Findings, Error> {
    let ids = species.map(|id| id.data_set(0));
    let (map, mut largest) =
        (matched.maps.get(&ids).ok_or_else(unsound)?.clone(), vec![None; similarity.pairs().len()]);
    for &ShiftRow { ref gene_a, ref gene_b, sample_a, sample_b, log2_fold, score, q_value } in rows {
        let place =
            genes_of(inputs, ids).pair_named([&gene_a.0, &gene_b.0]).and_then(|(a, b)| similarity.position(a, b));
        let samples = SamplePair { a: sample_a, b: sample_b };
        let is_sound = map.is_compared(samples) && (log2_fold + score + q_value).is_finite();
        largest[place.filter(|_| is_sound).ok_or_else(unsound)?] = Some(Shift { samples, log2_fold, score, q_value });
    }
    if entry.has_shifts && map.compared.is_empty() {
        return Err(unsound());
    }
    let control = |ControlEntry { samples, genes, shifted }| Control { samples, genes, shifted };
    Ok(Findings {
        networks: ids.map(|id| Arc::clone(&inputs.data_set(id).network)),
        shifts: entry
            .has_shifts
            .then(|| Shifts::new(&similarity, largest, entry.controls.map(|entry| entry.map(control)))),
        similarity,
        map,
        notices: entry.notices.into_iter().map(notice).collect(),
    })
}
