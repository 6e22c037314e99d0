//! The matched samples and the shifts, to and from their tables.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::differences::{DifferenceTables, Extent};
use super::thawing::notice;
use super::{FindingsEntry, GroupEntry, MapEntry};
use crate::data::{Correction, GenesOfTwo, Inputs, SamplePair};
use crate::kernel::{Arrange, Matrix};
use crate::notice::Error;
use crate::progress::Pace;
use crate::record::{Control, Differences, Findings, Match, MatchedSamples, SampleGroup, SampleMap, Shifts, Step};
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
        let compared = findings.compared.iter().map(GroupEntry::of).collect();
        Self {
            has_shifts: findings.shifts.is_some(),
            compared,
            controls: controls.map(|control| control.map(entry)),
            notices,
        }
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
    let maps: BTreeMap<_, _> = maps.map(map).collect::<Result<_, Error>>()?;
    Ok(MatchedSamples { maps, groups: sample_groups(groups, inputs)? })
}

fn sample_groups(groups: Vec<GroupEntry>, inputs: &Inputs) -> Result<Vec<SampleGroup>, Error> {
    let tables = inputs.tables();
    let member = |(word, sample): (String, usize)| {
        word.parse()
            .ok()
            .filter(|id| tables.get(id).is_some_and(|table| sample < table.samples.len()))
            .map(|id| (id, sample))
    };
    let group = |GroupEntry { name, samples }| {
        Some(SampleGroup { name, samples: samples.into_iter().map(member).collect::<Option<_>>()? })
    };
    groups.into_iter().map(group).collect::<Option<_>>().ok_or_else(unsound)
}

fn sample_map(
    mut stored: MapTables,
    namesakes: Option<Vec<[usize; 2]>>,
    [in_a, in_b]: [usize; 2],
    genes: GenesOfTwo<'_>,
) -> Option<SampleMap> {
    let samples = |row: &SamplePairRow| SamplePair { a: row.sample_a, b: row.sample_b };
    stored.sample_pairs.arrange_by_key(samples);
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

/// The shifts are stored as the rows of format 2, or as this format's tables.
pub fn findings(
    entry: FindingsEntry,
    (rows, tables): (&[ShiftRow], Option<DifferenceTables>),
    inputs: &Arc<Inputs>,
    matched: &MatchedSamples,
    (species, is_ordered): ([SpeciesId; 2], bool),
) -> Result<Findings, Error> {
    let (ids, similarity) = (species.map(|id| id.data_set(0)), inputs.orthology.similarity(species));
    let (map, mut compared) =
        (matched.maps.get(&ids).ok_or_else(unsound)?.clone(), sample_groups(entry.compared, inputs)?);
    if compared.is_empty() {
        let group = |pair: &SamplePair| SampleGroup {
            name: inputs.tables()[&ids[0]].samples[pair.a].clone(),
            samples: ids.into_iter().zip(pair.places()).collect(),
        };
        compared = map.compared.iter().map(group).collect();
    }
    let has_both = |group: &SampleGroup| species.iter().all(|&own| group.samples.keys().any(|id| id.species == own));
    if !compared.iter().all(has_both) || (entry.has_shifts && compared.is_empty()) {
        return Err(unsound());
    }
    let data_sets = &species.map(|id| inputs.species[id.index()].data_sets.len());
    let extent = Extent { genes: similarity.pairs().len(), samples: compared.len(), branches: 2, data_sets };
    let (mut largest, differences) =
        tables.map_or_else(|| Ok((vec![None; extent.genes], Differences::default())), |own| own.thaw(&extent))?;
    for &ShiftRow { ref gene_a, ref gene_b, sample_a, sample_b, log2_fold, score, q_value } in rows {
        let place =
            genes_of(inputs, ids).pair_named([&gene_a.0, &gene_b.0]).and_then(|(a, b)| similarity.position(a, b));
        let sample = map.compared.binary_search(&SamplePair { a: sample_a, b: sample_b }).ok();
        let (place, sample) =
            place.zip(sample).filter(|_| (log2_fold + score + q_value).is_finite()).ok_or_else(unsound)?;
        largest[place] = Some(Step::of_earlier_release(1, sample, log2_fold, score, q_value));
    }
    let controls = entry
        .controls
        .map(|entry| entry.map(|ControlEntry { samples, genes, shifted }| Control { samples, genes, shifted }));
    Ok(Findings {
        inputs: Arc::clone(inputs),
        species,
        shifts: entry.has_shifts.then(|| Shifts::new(&similarity, largest, controls, differences)),
        similarity,
        map,
        is_ordered,
        compared,
        notices: entry.notices.into_iter().map(notice).collect(),
    })
}
