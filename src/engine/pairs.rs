//! Searches, sorts and pages the aligned pairs.

use std::cmp::Ordering;
use std::ops::Range;

use super::search::{Search, find_gene};
use crate::data::{NodeA, NodeB, Pair, Side};
use crate::kernel::Arrange;
use crate::present::export::tables::scored_pairs;
use crate::present::export::{Cell, Table};
use crate::protocol::{Column, PairFilter, PairListing, PairName, PairPage, PairRow, Parcel, Relation};
use crate::record::{Comparison, ScoredPair};

/// In no order. `None` for the unaligned genes, which are no pairs.
fn listed<'a>(comparison: &'a Comparison, listing: &PairListing) -> Option<Vec<&'a ScoredPair>> {
    let search = Search::new(&listing.search);
    let mut pairs: Vec<&ScoredPair> = match listing.filter {
        PairFilter::Aligned => comparison.pairs.iter().collect(),
        PairFilter::Relation(relation) => comparison.pairs.iter().filter(|pair| pair.relation == relation).collect(),
        PairFilter::Unlisted => comparison.pairs.iter().filter(|pair| pair.relation != Relation::Listed).collect(),
        PairFilter::Status(status) => comparison.with_status(status).collect(),
        PairFilter::Duplicates => comparison.duplicates().collect(),
        PairFilter::Unaligned => return None,
    };
    pairs.retain(|pair| {
        search.finds_pair(comparison.both_genes(), pair.pair())
            && listing.window.is_none_or(|window| lies_in(comparison, pair, window))
    });
    Some(pairs)
}

fn order(comparison: &Comparison, listing: &PairListing, x: &ScoredPair, y: &ScoredPair) -> Ordering {
    let order = compare(comparison, listing.column, x, y);
    let order = if listing.ascending { order } else { order.reverse() };
    order.then_with(|| y.score().total_cmp(&x.score())).then_with(|| x.pair().cmp(&y.pair()))
}

pub fn file(comparison: &Comparison, listing: &PairListing) -> Parcel {
    let table = match listed(comparison, listing) {
        Some(mut pairs) => {
            pairs.arrange_by(|x, y| order(comparison, listing, x, y));
            scored_pairs(comparison, pairs.into_iter())
        }
        None => {
            let genes = unaligned(comparison, listing, 0..usize::MAX).rows.into_iter();
            let rows = genes.map(|PairRow { name, .. }| vec![Cell::Text(name.a.into()), Cell::Text(name.b.into())]);
            Table { name: "unaligned", columns: vec!["gene_a", "gene_b"], rows: rows.collect() }
        }
    };
    Parcel::new("pairs_on_show.tsv", &table.to_tsv())
}

pub fn page(comparison: &Comparison, listing: &PairListing, rows: Range<usize>) -> PairPage {
    let Some(mut pairs) = listed(comparison, listing) else { return unaligned(comparison, listing, rows) };
    let order = |x: &&ScoredPair, y: &&ScoredPair| order(comparison, listing, x, y);
    // Only the rows that are asked for need their exact places.
    let total = pairs.len();
    if rows.end < total {
        pairs.select_nth_unstable_by(rows.end, order);
        pairs.truncate(rows.end);
    }
    if rows.start < pairs.len() {
        pairs.select_nth_unstable_by(rows.start, order);
        pairs[rows.start..].arrange_by(order);
    }
    let shown = pairs.iter().skip(rows.start).map(|pair| row(comparison, pair)).collect();
    PairPage { total, start: rows.start, rows: shown }
}

fn lies_in(comparison: &Comparison, pair: &ScoredPair, [excess, sequence]: [[f64; 2]; 2]) -> bool {
    let score = comparison.sequence_score(pair.pair());
    (excess[0]..=excess[1]).contains(&pair.excess_link_score)
        && score.is_some_and(|score| (sequence[0]..=sequence[1]).contains(&score))
}

/// They have no scores, so they go by name: one species' genes, and then the other's.
fn unaligned(comparison: &Comparison, listing: &PairListing, rows: Range<usize>) -> PairPage {
    let (alignment, search) = (&comparison.alignment, Search::new(&listing.search));
    let mut genes = Vec::new();
    for side in [Side::A, Side::B] {
        let is_open = |&gene: &usize| match side {
            Side::A => alignment.partner_of_a(NodeA::new(gene)).is_none(),
            Side::B => alignment.partner_of_b(NodeB::new(gene)).is_none(),
        };
        let names = comparison.genes(side);
        genes.extend((0..names.len()).filter(is_open).map(|gene| (side, names.label(gene), names.name(gene))));
    }
    genes.retain(|(_, label, name)| search.finds(label) || search.finds(name));
    let first = if listing.column == Column::GeneB { Side::B } else { Side::A };
    let is_reversed = matches!(listing.column, Column::GeneA | Column::GeneB) && !listing.ascending;
    genes.arrange_by(|x, y| {
        let by_name = by_letters(x.1, y.1);
        (x.0 != first).cmp(&(y.0 != first)).then(if is_reversed { by_name.reverse() } else { by_name })
    });
    let lone = |&(side, label, name): &(Side, &str, &str)| {
        let placed =
            |text: &str| [Side::A, Side::B].map(|own| if own == side { text.to_owned() } else { String::new() });
        let [a, b] = placed(name);
        PairRow {
            name: PairName { a, b },
            labels: placed(label),
            relation: Relation::LinkOnly,
            aligned: false,
            status: None,
            copy_role: None,
            probability: None,
            score: 0.0,
            link_score: 0.0,
            node_score: 0.0,
            excess_link_score: 0.0,
        }
    };
    PairPage {
        total: genes.len(),
        start: rows.start,
        rows: genes.iter().skip(rows.start).take(rows.len()).map(lone).collect(),
    }
}

pub fn row(comparison: &Comparison, pair: &ScoredPair) -> PairRow {
    let [a, b] = comparison.names(pair.pair()).map(str::to_owned);
    let conservation = comparison.conservation_of(pair.pair());
    PairRow {
        name: PairName { a, b },
        labels: comparison.labels(pair.pair()).map(str::to_owned),
        relation: pair.relation,
        aligned: pair.aligned,
        status: conservation.map(|found| found.status),
        copy_role: conservation.and_then(|found| found.copy_role),
        probability: pair.probability,
        score: pair.score(),
        link_score: pair.link_score,
        node_score: pair.node_score,
        excess_link_score: pair.excess_link_score,
    }
}

pub fn best(comparison: &Comparison) -> Option<Pair> {
    comparison.pairs.iter().min_by(|x, y| y.score().total_cmp(&x.score())).map(ScoredPair::pair)
}

/// Finds genes by name or symbol. A lone gene is given its [best partner](best_pair).
pub fn resolve(comparison: &Comparison, name: &PairName) -> Option<Pair> {
    let (a, b) = (
        find_gene(comparison.genes(Side::A), &name.a).map(NodeA::new),
        find_gene(comparison.genes(Side::B), &name.b).map(NodeB::new),
    );
    if !name.a.is_empty() && !name.b.is_empty() {
        return a.zip(b);
    }
    best_pair(comparison, |pair| Some(pair.0) == a || Some(pair.1) == b)
}

fn by_letters(x: &str, y: &str) -> Ordering {
    let lower = |letter: u8| letter.to_ascii_lowercase();
    x.bytes().map(lower).cmp(y.bytes().map(lower))
}

fn compare(comparison: &Comparison, column: Column, x: &ScoredPair, y: &ScoredPair) -> Ordering {
    let by_label = |side: usize| by_letters(comparison.labels(x.pair())[side], comparison.labels(y.pair())[side]);
    let by_number = |value: fn(&ScoredPair) -> f64| value(x).total_cmp(&value(y));
    match column {
        Column::GeneA => by_label(0),
        Column::GeneB => by_label(1),
        Column::Relation => (x.relation.word(), x.aligned).cmp(&(y.relation.word(), y.aligned)),
        Column::Probability => by_number(|pair| pair.probability.unwrap_or(0.0)),
        Column::Score => by_number(ScoredPair::score),
        Column::LinkScore => by_number(|pair| pair.link_score),
        Column::NodeScore => by_number(|pair| pair.node_score),
        Column::ExcessLinkScore => by_number(|pair| pair.excess_link_score),
    }
}

/// Of the pairs that have a gene: the aligned one, or else its best hit in the list, or else its likeliest candidate.
fn best_pair(comparison: &Comparison, has_the_gene: impl Fn(Pair) -> bool) -> Option<Pair> {
    let aligned = comparison.alignment.pairs().find(|&pair| has_the_gene(pair));
    let listed = || {
        best_hit(comparison, comparison.listed.iter().filter(|pair| has_the_gene(pair.pair()))).map(ScoredPair::pair)
    };
    let likeliest = || {
        let candidates = comparison.candidates.iter().filter(|candidate| has_the_gene((candidate.a, candidate.b)));
        candidates.max_by(|x, y| x.probability.total_cmp(&y.probability)).map(|candidate| (candidate.a, candidate.b))
    };
    aligned.or_else(listed).or_else(likeliest)
}

/// The listed pair of the highest similarity. Among equals, as in a plain list, the best scoring.
pub fn best_hit<'a>(comparison: &Comparison, pairs: impl Iterator<Item = &'a ScoredPair>) -> Option<&'a ScoredPair> {
    let listed = pairs.filter_map(|pair| Some((comparison.similarity.strength(pair.pair())?, pair)));
    listed.max_by(|x, y| x.0.total_cmp(&y.0).then(x.1.score().total_cmp(&y.1.score()))).map(|(_, pair)| pair)
}
