//! What became of single genes.

use std::collections::BTreeMap;

use super::pairs::best_hit;
use super::search::names_in;
use super::{pairs, shifts};
use crate::data::{GenesOfTwo, LeftOutPair, Pair, Side};
use crate::kernel::Arrange;
use crate::progress::Pace;
use crate::protocol::{GeneFate, GeneLookup, ListSummary, NamedGene, Relation, ShiftRow};
use crate::record::{Record, ScoredPair};
use crate::session::Study;

/// The page draws a line for each.
const MOST_NAMES: usize = 1000;
const MOST_REASONS: usize = 3;

/// By its place in its species.
type Gene = (Side, usize);

/// What the result has on one gene.
#[derive(Default)]
struct Mentions<'a> {
    /// In the alignment or in its list.
    scored: Vec<&'a ScoredPair>,
    /// The listed pair that stands for it in the ranking of shifts.
    tested: Option<Pair>,
}

pub async fn look_up(study: &Study, text: &str, compared: Option<usize>, pace: &Pace) -> GeneLookup {
    let (record, mut names) = (&study.record, names_in(text));
    let names_left_out = names.split_off(MOST_NAMES.min(names.len())).len();
    if names.is_empty() {
        return GeneLookup::default();
    }
    let all = record.inputs.genes_of(record.pair);
    let genes = genes_named(all, &names);
    let mentions = mentions(record, genes.values().flatten().copied());
    let without_alignment = record.comparison.is_none().then(|| record.inputs.orthology.between(record.pair).left_out);
    let mut left_out = BTreeMap::<String, Vec<&LeftOutPair>>::new();
    let spelling = |&(side, gene): &Gene| all.0[side as usize].name(gene);
    left_out.extend(
        genes
            .values()
            .flatten()
            .map(spelling)
            .chain(names.iter().copied())
            .map(|name| (name.to_lowercase(), Vec::new())),
    );
    for pair in record.comparison.iter().flat_map(|comparison| &comparison.left_out).chain(&without_alignment).flatten()
    {
        for gene in &pair.genes {
            left_out.entry(gene.to_lowercase()).and_modify(|own| own.push(pair));
        }
    }
    let (mut lines, mut summary) = (Vec::new(), ListSummary::default());
    for name in names {
        let (mut fates, own) = (Vec::new(), &genes[&name.to_lowercase()]);
        for gene in own {
            for fate in fates_of(study, gene.0, &mentions[gene], compared, pace).await {
                if !fates.contains(&fate) {
                    fates.push(fate);
                }
            }
        }
        let is_in_a_pair = fates.iter().any(|fate| !matches!(fate, GeneFate::Alone(_)));
        let pairs =
            own.iter().map(spelling).chain([name]).filter_map(|name| left_out.get(&name.to_lowercase())).flatten();
        // A pair is found under each spelling of its gene.
        let reasons: BTreeMap<_, _> = pairs.filter(|_| !is_in_a_pair).map(|&pair| (&pair.genes, pair)).collect();
        let left_out = reasons.into_values().take(MOST_REASONS).cloned().collect();
        let line = NamedGene { name: name.to_owned(), fates, left_out };
        let is_listed = !line.left_out.is_empty()
            || own.iter().any(|gene| {
                mentions[gene].tested.is_some()
                    || mentions[gene].scored.iter().any(|pair| pair.relation == Relation::Listed)
            });
        *match rows_of(&line).filter_map(|row| row.shift.as_ref()).map(|shift| shift.step.is_shifted).max() {
            Some(true) => &mut summary.shifted,
            Some(false) => &mut summary.not_shifted,
            None if is_listed || own.is_empty() => &mut summary.not_measured,
            None => &mut summary.without_ortholog,
        } += 1;
        lines.push(line);
    }
    GeneLookup {
        summary: (lines.len() > 1 && record.shifts().is_some()).then_some(summary),
        names: lines,
        names_left_out,
    }
}

pub fn describe(record: &Record, labels: &[String]) -> Vec<String> {
    let line = |label: &String| Some(format!("{label}: {}", record.inputs.descriptions.get(label)?));
    let mut lines: Vec<_> = labels.iter().filter_map(line).collect();
    lines.dedup();
    lines
}

fn rows_of(gene: &NamedGene) -> impl Iterator<Item = &ShiftRow> {
    gene.fates.iter().filter_map(|fate| match fate {
        GeneFate::Paired(both) => Some(&both.1),
        GeneFate::Compared(row) => Some(&**row),
        GeneFate::Alone(_) => None,
    })
}

/// By each name in lower case, the genes that have it as their name or their symbol.
fn genes_named(all: GenesOfTwo<'_>, names: &[&str]) -> BTreeMap<String, Vec<Gene>> {
    let mut genes: BTreeMap<String, Vec<Gene>> = names.iter().map(|name| (name.to_lowercase(), Vec::new())).collect();
    for (side, all) in [Side::A, Side::B].into_iter().zip(all.0) {
        for gene in 0..all.len() {
            for spelling in [all.name(gene), all.label(gene)] {
                genes.entry(spelling.to_lowercase()).and_modify(|own| own.push((side, gene)));
            }
        }
    }
    genes
}

fn mentions(record: &Record, genes: impl Iterator<Item = Gene>) -> BTreeMap<Gene, Mentions<'_>> {
    let mut mentions: BTreeMap<Gene, Mentions<'_>> = genes.map(|gene| (gene, Mentions::default())).collect();
    let (all, ends) =
        (record.inputs.genes_of(record.pair), |(a, b): Pair| [(Side::A, a.index()), (Side::B, b.index())]);
    if let Some(comparison) = &record.comparison {
        for pair in comparison.pairs.iter().chain(comparison.listed.iter().filter(|pair| !pair.aligned)) {
            for gene in all.pair_named(comparison.names(pair.pair())).into_iter().flat_map(ends) {
                mentions.entry(gene).and_modify(|own| own.scored.push(pair));
            }
        }
    }
    let mut tested: Vec<_> = record.shifts().iter().flat_map(|shifts| &shifts.ranking.pairs).collect();
    // Of a gene's pairs, the one that differs least stands for it.
    tested.arrange_by(|x, y| y.1.score.total_cmp(&x.1.score));
    for &(pair, _) in tested {
        ends(pair).into_iter().for_each(|gene| _ = mentions.entry(gene).and_modify(|own| own.tested = Some(pair)));
    }
    mentions
}

/// A displaced gene has two: its new partner, and what became of its listed one.
async fn fates_of(
    study: &Study,
    side: Side,
    mentions: &Mentions<'_>,
    compared: Option<usize>,
    pace: &Pace,
) -> Vec<GeneFate> {
    let (all, mut fates) = (study.record.inputs.genes_of(study.record.pair), Vec::new());
    let row = async |pair: Pair| {
        shifts::row(study, pair, shifts::step_of(study, pair, compared, pace).await, compared.is_none())
    };
    let mut has_listed = false;
    if let Some(comparison) = &study.record.comparison {
        let aligned = mentions.scored.iter().copied().find(|pair| pair.aligned);
        let is_with_a_listed_partner = aligned.is_some_and(|pair| pair.relation == Relation::Listed);
        let listed = best_hit(comparison, mentions.scored.iter().copied()).filter(|_| !is_with_a_listed_partner);
        has_listed = is_with_a_listed_partner || listed.is_some();
        for scored in aligned.into_iter().chain(listed) {
            let pair =
                all.pair_named(comparison.names(scored.pair())).expect("the aligned genes are among their species'");
            fates.push(GeneFate::Paired(Box::new((pairs::row(comparison, scored), row(pair).await))));
        }
    }
    if let Some(pair) = mentions.tested.filter(|_| !has_listed) {
        fates.push(GeneFate::Compared(Box::new(row(pair).await)));
    }
    if fates.is_empty() { vec![GeneFate::Alone(side)] } else { fates }
}
