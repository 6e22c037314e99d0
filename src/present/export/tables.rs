//! The tables of a result.

use std::collections::BTreeMap;

use super::{Cell, Table};
use crate::analysis::conservation::peak_sample;
use crate::data::{GenesOfTwo, LeftOutPair, Pair};
use crate::kernel::Arrange;
use crate::record::{Comparison, CopyRole, ScoredPair};
use crate::settings::Choice;
use crate::settings::Preset;

pub fn alignment(comparison: &Comparison) -> Table<'_> {
    scored_pairs(comparison, by_name(comparison, &comparison.pairs))
}

/// Any pairs, with the columns of `alignment.tsv`.
pub fn scored_pairs<'a>(comparison: &'a Comparison, pairs: impl Iterator<Item = &'a ScoredPair>) -> Table<'a> {
    let has_verdicts = comparison.settings.preset != Preset::Paper;
    let mut columns = vec!["probability", "score", "link_score", "node_score", "excess_link_score", "relation"];
    if has_verdicts {
        columns.extend(["status", "copy_role"]);
    }
    let row = |pair: &ScoredPair| {
        let mut cells = vec![pair.probability.into()];
        cells.extend([pair.score(), pair.link_score, pair.node_score, pair.excess_link_score].map(Cell::from));
        cells.push(pair.relation.word().into());
        if has_verdicts {
            let found = comparison.conservation_of(pair.pair());
            cells.push(found.map(|found| found.status.word()).into());
            cells.push(found.and_then(|found| found.copy_role).map(CopyRole::word).into());
        }
        (pair.pair(), cells)
    };
    pair_table(comparison.both_genes(), "alignment", &columns, pairs.map(row))
}

pub fn listed_pairs(comparison: &Comparison) -> Table<'_> {
    let mut columns = vec!["aligned", "probability", "link_score", "excess_link_score"];
    if comparison.settings.preset != Preset::Paper {
        columns.extend(["status", "p_value", "q_value", "copy_role"]);
        columns.extend(["reproducibility_a", "reproducibility_b", "peak_sample_a", "peak_sample_b"]);
        columns.extend(["diverged_p_value", "diverged_q_value", "diverged_rank"]);
    }
    let ranks: BTreeMap<Pair, usize> = comparison.diverged().iter().map(|pair| pair.pair()).zip(1..).collect();
    let row = |pair: &ScoredPair| {
        let mut cells =
            vec![pair.aligned.into(), pair.probability.into(), pair.link_score.into(), pair.excess_link_score.into()];
        if let Some(found) = comparison.conservation_of(pair.pair()) {
            cells.extend([found.status.word().into(), found.p_value.into(), found.q_value.into()]);
            cells.push(found.copy_role.map(CopyRole::word).into());
            cells.extend(found.reproducibility.map(Cell::from));
            cells.push(peak_sample(&comparison.a.network, pair.a.index()).into());
            cells.push(peak_sample(&comparison.b.network, pair.b.index()).into());
            let test = found.divergence;
            cells.extend([test.map(|test| test.p_value), test.map(|test| test.q_value)].map(Cell::from));
            cells.push(ranks.get(&pair.pair()).copied().map(Cell::Count).into());
        }
        (pair.pair(), cells)
    };
    pair_table(comparison.both_genes(), "listed_pairs", &columns, by_name(comparison, &comparison.listed).map(row))
}

pub fn left_out(pairs: &[LeftOutPair]) -> Table<'_> {
    let rows = pairs.iter().map(|LeftOutPair { genes: [a, b], reason, subject }| {
        [a, b, reason.word(), subject.word()].map(Cell::from).into()
    });
    Table { name: "left_out", columns: vec!["gene_a", "gene_b", "reason", "applies_to"], rows: rows.collect() }
}

pub fn candidates(comparison: &Comparison) -> Table<'_> {
    let mut genes: Vec<_> = comparison.candidates.chunk_by(|x, y| x.a == y.a).collect();
    genes.arrange_by_key(|candidates| comparison.a.genes().name(candidates[0].a.index()));
    let ranked = genes.into_iter().flat_map(|candidates| candidates.iter().zip(1..));
    let rows = ranked.map(|(found, rank)| ((found.a, found.b), vec![Cell::Count(rank), found.probability.into()]));
    pair_table(comparison.both_genes(), "candidates", &["rank", "probability"], rows)
}

pub(super) fn by_name<'a>(comparison: &Comparison, pairs: &'a [ScoredPair]) -> impl Iterator<Item = &'a ScoredPair> {
    let (names_a, names_b) = (comparison.a.genes(), comparison.b.genes());
    let mut sorted: Vec<&ScoredPair> = pairs.iter().collect();
    sorted.arrange_by_key(|pair| (names_a.name(pair.a.index()), names_b.name(pair.b.index())));
    sorted.into_iter()
}

/// Puts the two names before each row, and the symbols from a name map, if there is one, after it.
pub(super) fn pair_table<'a>(
    GenesOfTwo([names_a, names_b]): GenesOfTwo<'a>,
    name: &'static str,
    columns: &[&'static str],
    rows: impl Iterator<Item = (Pair, Vec<Cell<'a>>)>,
) -> Table<'a> {
    let labels: &[&str] = if names_a.has_labels() || names_b.has_labels() { &["symbol_a", "symbol_b"] } else { &[] };
    let named = |((a, b), cells): (Pair, Vec<Cell<'a>>)| {
        let names = [names_a.name(a.index()), names_b.name(b.index())].map(Cell::from);
        let symbols = [names_a.label(a.index()), names_b.label(b.index())].map(Cell::from);
        names.into_iter().chain(cells).chain(symbols.into_iter().take(labels.len())).collect()
    };
    Table { name, columns: [&["gene_a", "gene_b"], columns, labels].concat(), rows: rows.map(named).collect() }
}
