//! The sample map for its view, and the user's changes to it.

use super::search::Search;
use crate::data::{Correction, SamplePair};
use crate::kernel::Arrange;
use crate::notice::Error;
use crate::present::export::{Cell, Table};
use crate::progress::Pace;
use crate::protocol::{
    GroupsOverview, MatchChange, PairName, Parcel, SAMPLE_PAIRS_NAME, SampleDetail, SampleRow, SupportingGene,
};
use crate::record::{Findings, Record, SampleGroup};
use crate::session::Study;
use crate::settings::DataSetId;

const SUPPORTING_GENES: usize = 10;

pub fn findings(study: &Study) -> Result<&Findings, Error> {
    let remedy = "Align two expression tables with a list of orthologs.";
    study.record.findings.as_deref().ok_or_else(|| Error::new("This result has no sample map.", remedy))
}

fn in_map(study: &Study, pair: SamplePair) -> Result<&Findings, Error> {
    let found = findings(study)?;
    let is_there = pair.a < found.map.sizes()[0] && pair.b < found.map.sizes()[1];
    is_there.then_some(found).ok_or_else(|| Error::new("These samples are not in this result.", "Choose another pair."))
}

fn row(findings @ Findings { map, shifts, .. }: &Findings, pair: SamplePair) -> SampleRow {
    SampleRow {
        pair,
        names: findings.sample_names(pair).map(str::to_owned),
        similarity: map.similarity_of(pair).into(),
        support: map.support_of(pair).into(),
        standing: map.standing(pair),
        is_compared: shifts.is_some() && map.is_compared(pair),
    }
}

/// The pairs that are matched or corrected, the most similar first.
pub fn matches(study: &Study, search: &str) -> Result<Vec<SampleRow>, Error> {
    let (found, search) = (findings(study)?, Search::new(search));
    let ruled_out = found.map.corrections.iter().filter(|correction| !correction.matched);
    let pairs = found.map.matches().into_iter().chain(ruled_out.map(|correction| correction.samples));
    let mut rows: Vec<_> = pairs.map(|pair| row(found, pair)).collect();
    rows.retain(|row| row.names.iter().any(|name| search.finds(name)));
    rows.arrange_by(|x, y| y.similarity.total_cmp(&x.similarity));
    Ok(rows)
}

pub fn alone(study: &Study, search: &str) -> Result<[Vec<SampleRow>; 2], Error> {
    let (found, search) = (findings(study)?, Search::new(search));
    let samples = found.without_counterpart();
    Ok([0, 1].map(|side| {
        let sought = samples[side].iter().filter(|&&sample| search.finds(&found.samples(side)[sample]));
        sought.map(|&sample| row(found, found.map.best_hit(side, sample))).collect()
    }))
}

/// Without a pair, the most similar match; and without a match, the first sample of A with its best hit.
pub async fn detail(study: &Study, pair: Option<SamplePair>, pace: &Pace) -> Result<SampleDetail, Error> {
    let found @ Findings { map, .. } = findings(study)?;
    let most_similar =
        || map.matches().into_iter().max_by(|x, y| map.similarity_of(*x).total_cmp(&map.similarity_of(*y)));
    let pair = pair.or_else(most_similar).unwrap_or_else(|| map.best_hit(0, 0));
    in_map(study, pair)?;
    let rivals = map.matches().into_iter().filter(|other| (other.a == pair.a) != (other.b == pair.b));
    let (row, rivals) = (row(found, pair), rivals.map(|other| row(found, other)).collect());
    let markers = study.findings_cache.markers(found, pace).await.shared_by(pair, SUPPORTING_GENES).into_iter();
    let genes = markers.map(|marker| {
        let [a, b] = found.genes().names(marker.pair).map(str::to_owned);
        SupportingGene {
            name: PairName { a, b },
            labels: found.genes().labels(marker.pair).map(str::to_owned),
            rises: marker.rises.map(|rise| libm::exp2(rise.into())),
        }
    });
    Ok(SampleDetail { row, rivals, supporting_genes: genes.collect() })
}

/// `None` for two tables, whose sample map says as much.
pub fn groups(record: &Record) -> Option<GroupsOverview> {
    let tables = record.inputs.tables();
    let row =
        |group: &SampleGroup| (group.name.clone(), tables.keys().map(|id| group.samples.get(id).copied()).collect());
    (tables.len() > 2).then(|| GroupsOverview {
        tables: tables.iter().map(|(&id, table)| (id, table.samples.clone())).collect(),
        groups: record.matched_samples.groups.iter().map(row).collect(),
        is_corrected: record.inputs.corrections.values().any(|corrections| !corrections.is_empty()),
    })
}

/// The study with the `changes` made, and the file that has all its corrections.
pub async fn rematch(
    study: &Study,
    changes: &[MatchChange],
    names: &[String],
    pace: &Pace,
) -> Result<(Study, Option<Parcel>), Error> {
    let (inputs, tables) = (&study.record.inputs, study.record.inputs.tables());
    let mut all = inputs.corrections.clone();
    for change in changes {
        let &MatchChange::Pair { samples: [one, other], matched } = change else {
            all.clear();
            continue;
        };
        let [(first, a), (second, b)] = [one.min(other), one.max(other)];
        let is_there =
            |(id, sample): (DataSetId, usize)| tables.get(&id).is_some_and(|table| sample < table.samples.len());
        if first == second || !is_there(one) || !is_there(other) {
            return Err(Error::new("These samples are not in this result.", "Choose another pair."));
        }
        let (samples, corrections) = (SamplePair { a, b }, all.entry([first, second]).or_default());
        corrections.retain(|correction| correction.samples != samples);
        corrections.extend(matched.map(|matched| Correction { samples, matched }));
    }
    // A file's name outlasts the renaming and the moving of its species.
    let called = |id: DataSetId| {
        let file = &inputs.data_set(id).file;
        let is_unique = inputs.data_set_ids().filter(|&other| inputs.data_set(other).file == *file).count() == 1;
        Cell::Text(if is_unique { file.clone() } else { id.called(names) }.into())
    };
    let mut rows = Vec::new();
    for (ids, corrections) in &all {
        rows.extend(corrections.iter().map(|correction| {
            let [a, b] =
                [0, 1].map(|side| tables[&ids[side]].samples[correction.samples.places()[side]].as_str().into());
            vec![a, b, correction.matched.into(), called(ids[0]), called(ids[1])]
        }));
    }
    let columns = vec!["sample_a", "sample_b", "matched", "species_a", "species_b"];
    let bytes = (!rows.is_empty()).then(|| Table { name: "sample_pairs", columns, rows }.to_tsv());
    let file = bytes.as_ref().map(|bytes| Parcel::new(SAMPLE_PAIRS_NAME, bytes));
    let pace = pace.stage("Finding the shifts again", 0.0, 1.0);
    Ok((study.rematched(bytes.map(|bytes| (SAMPLE_PAIRS_NAME, bytes)), names, &pace).await?, file))
}
