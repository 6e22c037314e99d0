//! The tables of the matched samples and of the shifts.

use std::ops::Range;

use super::tables::pair_table;
use super::{Cell, Export, Table, table};
use crate::analysis::differences::{Model, Rates};
use crate::data::{ListedPair, Pair, SamplePair};
use crate::kernel::Arrange;
use crate::progress::Pace;
use crate::record::{Findings, SampleMap, Shifts, Standing, Step};
use crate::settings::DataSetId;

const MAP_COLUMNS: [&str; 8] =
    ["sample_a", "sample_b", "similarity", "support", "matched", "matched_by", "compared", "supporting_genes"];
/// The workbook has a larger map only as far as its pairs have support.
const MOST_PAIRS_IN_A_SHEET: usize = 100_000;

pub fn map_for_a_sheet(findings: &Findings) -> Table<'_> {
    let map = &findings.map;
    let is_whole = map.similarity.values().len() <= MOST_PAIRS_IN_A_SHEET;
    let pairs = all_pairs(map)
        .filter(|&pair| is_whole || map.support_of(pair) > 0.0 || map.standing(pair) != Standing::Unmatched);
    Table {
        name: if is_whole { "sample_map" } else { "sample_pairs_with_support" },
        columns: MAP_COLUMNS.into(),
        rows: pairs.map(|pair| map_row(findings, pair)).collect(),
    }
}

/// Row by row, since two atlases have a million pairs.
pub fn whole_map(findings: &Findings) -> Vec<u8> {
    table::tsv(&MAP_COLUMNS, all_pairs(&findings.map).map(|pair| map_row(findings, pair)))
}

fn all_pairs(map: &SampleMap) -> impl Iterator<Item = SamplePair> + use<> {
    let [in_a, in_b] = map.sizes();
    (0..in_a).flat_map(move |a| (0..in_b).map(move |b| SamplePair { a, b }))
}

fn map_row(findings: &Findings, pair: SamplePair) -> Vec<Cell<'_>> {
    let ([a, b], map) = (findings.sample_names(pair), &findings.map);
    let matched_by = match map.standing(pair) {
        Standing::Unmatched | Standing::Removed => None,
        Standing::Found => Some("data"),
        Standing::ByName => Some("name"),
        Standing::ThroughOthers => Some("others"),
        Standing::Confirmed => Some("both"),
        Standing::Added => Some("user"),
    };
    let genes = map.match_of(pair).map(|found| {
        let pairs: Vec<_> =
            found.supporting_genes.iter().map(|&genes| findings.genes().labels(genes).join("/")).collect();
        Cell::Text(pairs.join("; ").into())
    });
    let [similarity, support] = [map.similarity_of(pair), map.support_of(pair)].map(|value| f64::from(value).into());
    let is_compared = findings.shifts.is_some() && map.is_compared(pair);
    vec![
        a.into(),
        b.into(),
        similarity,
        support,
        matched_by.is_some().into(),
        matched_by.into(),
        is_compared.into(),
        genes.into(),
    ]
}

pub fn sample_groups(Export { record, names }: Export<'_>) -> Table<'_> {
    let (tables, matched) = (record.inputs.tables(), &record.matched_samples);
    let row = |group: Option<&str>, id: DataSetId, sample: usize| {
        let texts = [names[id.species.index()].as_str(), &tables[&id].samples[sample]].map(Cell::from);
        let group = group.map(|name| Cell::Text(name.to_owned().into()));
        [group.into()].into_iter().chain(texts).chain([Cell::Count(id.place() + 1)]).collect()
    };
    let mut rows = Vec::new();
    for group in &matched.groups {
        rows.extend(group.samples.iter().map(|(&id, &sample)| row(Some(&group.name), id, sample)));
    }
    for (&id, table) in &tables {
        rows.extend(matched.ungrouped(id, table.samples.len()).into_iter().map(|sample| row(None, id, sample)));
    }
    Table { name: "sample_groups", columns: vec!["sample", "species", "own_name", "data_set"], rows }
}

const SHIFT_COLUMNS: [&str; 12] = [
    "sample_a",
    "sample_b",
    "log2_fold",
    "score",
    "q_value",
    "shifted",
    "level_a",
    "level_b",
    "kind",
    "evidence",
    "moves_with",
    "rank",
];

/// The cells from `log2_fold` to `evidence`.
pub(super) fn step_cells<'a>(step: &Step) -> [Cell<'a>; 8] {
    let [level_a, level_b] = [0, 1].map(|side| step.levels.map(|levels| f64::from(levels[side])).into());
    let (fold, score, rate) = (step.log2_fold.into(), step.score.into(), step.q_value.into());
    [fold, score, rate, step.is_shifted.into(), level_a, level_b, step.kind.name().into(), step.evidence.name().into()]
}

fn shift_cells<'a>(findings: &'a Findings, step: &Step, rank: usize) -> Vec<Cell<'a>> {
    let moves_with = step.moves_with.map(|marked| findings.compared_names(marked)[0]);
    let samples = findings.compared_names(step.sample).map(Cell::from);
    samples.into_iter().chain(step_cells(step)).chain([moves_with.into(), Cell::Count(rank)]).collect()
}

/// Some pairs, ranked as they stand.
pub fn shifts_table<'a>(findings: &'a Findings, ranked: &[(Pair, Step)]) -> Table<'a> {
    let rows = ranked.iter().zip(1..).map(|((pair, step), rank)| (*pair, shift_cells(findings, step, rank)));
    pair_table(findings.genes(), "shifts", &SHIFT_COLUMNS, rows)
}

/// In the order of their ranking, and then those that could not be tested.
pub fn shifts<'a>(findings: &'a Findings, shifts: &Shifts) -> Table<'a> {
    let listed = findings.similarity.pairs().iter().zip(&shifts.largest);
    let mut untested: Vec<Pair> =
        listed.filter(|(_, shift)| shift.is_none()).map(|(pair, _)| ListedPair::pair(pair)).collect();
    untested.arrange_by_key(|&pair| findings.genes().names(pair));
    let cells = || SHIFT_COLUMNS.map(|column| if column == "shifted" { false.into() } else { Cell::Empty }).into();
    let mut table = shifts_table(findings, &shifts.ranking.pairs);
    table.rows.extend(
        pair_table(findings.genes(), "shifts", &SHIFT_COLUMNS, untested.into_iter().map(|pair| (pair, cells()))).rows,
    );
    table
}

/// Each tested pair in each compared sample, with the pair's rank.
pub async fn differences(
    findings: &Findings,
    shifts: &Shifts,
    (model, rates): (&Model, &Rates),
    pace: &Pace,
) -> Vec<u8> {
    let rows_of = |place: usize| {
        let pair @ (a, b) = shifts.ranking.pairs[place].0;
        let steps = model.steps(&[a.index(), b.index()], rates).into_iter();
        steps.map(move |step| (pair, shift_cells(findings, &step, place + 1)))
    };
    let part =
        |places: Range<usize>| pair_table(findings.genes(), "differences", &SHIFT_COLUMNS, places.flat_map(rows_of));
    table::long_tsv([shifts.ranking.pairs.len(), findings.compared.len()], part, pace).await
}
