//! From the matched samples of two species to their shifts.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::noise::NoiseModel;
use super::shifts::{FEWEST_GROUPS, ShiftModel};
use crate::data::{Expression, Inputs, SamplePair, Similarity};
use crate::notice::{Notice, NoticeKind, decimal, thousands};
use crate::progress::Pace;
use crate::record::{Findings, MatchedSamples, SampleMap};
use crate::settings::{DataSetId, SpeciesId};

/// For each table.
pub type NoiseModels = BTreeMap<DataSetId, NoiseModel>;

pub async fn noise_models(inputs: &Inputs, pace: &Pace) -> NoiseModels {
    let (tables, mut models) = (inputs.tables(), NoiseModels::new());
    for (&id, table) in &tables {
        models.insert(id, NoiseModel::new(table, pace).await);
        pace.pause(models.len(), tables.len()).await;
    }
    models
}

/// Tests the pairs of `similarity`. `None` unless the two species have a sample map.
pub async fn findings(
    inputs: &Inputs,
    noise: &NoiseModels,
    matched: &MatchedSamples,
    (species, similarity): ([SpeciesId; 2], Similarity),
    pace: &Pace,
) -> Option<Findings> {
    let ids = species.map(|id| id.data_set(0));
    let map = matched.maps.get(&ids)?.clone();
    let (networks, notices) =
        (ids.map(|id| Arc::clone(&inputs.data_set(id).network)), Vec::from_iter(few_matches(&map)));
    let mut found = Findings { networks, similarity, map, shifts: None, notices };
    if found.map.compared.len() >= FEWEST_GROUPS {
        let (tables, noise) = (found.tables(), ids.map(|id| &noise[&id]));
        let model = ShiftModel::new(tables, noise, &found.similarity, found.map.compared.clone(), pace).await;
        let caveats = no_replicates(tables, &model.compared).into_iter().chain(rescaled(model.gains()));
        found.shifts = Some(model.shifts(tables, noise, &found.similarity, pace).await);
        found.notices.extend(caveats);
    }
    Some(found)
}

fn few_matches(map: &SampleMap) -> Option<Notice> {
    let (sizes, lone) = (map.sizes(), map.without_counterpart());
    let [of_a, of_b] = [0, 1].map(|side| sizes[side] - lone[side].len());
    let text = format!(
        "Few samples match: {} of {} in A, and {} of {} in B. A gene counts by how far it rises above its usual level \
         in its own table, so the map depends on what else each table holds. If the tables cover different organs, \
         keep only the samples of those that both have. You can also set matches yourself.",
        thousands(of_a),
        thousands(sizes[0]),
        thousands(of_b),
        thousands(sizes[1]),
    );
    (2 * of_a < sizes[0] && 2 * of_b < sizes[1]).then(|| Notice::info(NoticeKind::FewMatchedSamples, text))
}

fn no_replicates(tables: [&Expression; 2], compared: &[SamplePair]) -> Option<Notice> {
    let lacks = [0, 1].map(|side| {
        let by_sample = tables[side].measurements.by_sample();
        compared.iter().all(|pair| by_sample[pair.places()[side]].len() < 2)
    });
    let which = match lacks {
        [true, true] => "either table",
        [true, false] => "table A",
        [false, true] => "table B",
        [false, false] => return None,
    };
    let text = format!(
        "The matched samples have no replicates in {which}, so a shift may be a difference between individuals and \
         not between species. If some samples are replicates, group them by their names or with a sample sheet."
    );
    Some(Notice::info(NoticeKind::NoReplicates, text))
}

fn rescaled([a, b]: [f32; 2]) -> Option<Notice> {
    let text = format!(
        "On the log scale, orthologs vary {} times as much in table {} as in the other, as happens between platforms. \
         For the shifts, both were scaled to meet halfway, so the folds are approximate.",
        decimal((a / b).max(b / a).into(), 1),
        if a < b { "A" } else { "B" },
    );
    (a != b).then(|| Notice::info(NoticeKind::RangesMadeEqual, text))
}
