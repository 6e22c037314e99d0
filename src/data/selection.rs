//! Chooses the genes of expression tables that are aligned.
//!
//! Orthologs are chosen together: two sets chosen separately would share few of them. Genes without a listed partner
//! compete too, in equal numbers from both sides, since they are where link-only pairs come from.

mod merit;

use merit::{closeness, percentiles, steadiness, variances};

use super::{Expression, Matching, Network, NetworkPair, NodeA, NodeB};
use crate::kernel::Arrange;
use crate::notice::{Notice, NoticeKind, counted, thousands};
use crate::progress::Pace;
use crate::settings::{GeneSet, Settings};

/// For each side, the nodes of `orders` that are in the gene set, in the same order. A link list keeps all its nodes.
pub async fn select_genes(
    inputs: &NetworkPair,
    orders: [Vec<usize>; 2],
    settings: &Settings,
    notices: &mut Vec<Notice>,
    pace: &Pace,
) -> [Vec<usize>; 2] {
    let networks = [&*inputs.a, &*inputs.b];
    let is_table = |side: usize| matches!(networks[side], Network::Expression(_));
    let size = match settings.gene_set() {
        GeneSet::All => usize::MAX,
        GeneSet::Variable(size) | GeneSet::Housekeeping(size) => size,
    };
    if settings.genes.is_some_and(|set| set != GeneSet::All) && !is_table(0) && !is_table(1) {
        notices.push(Notice::info(
            NoticeKind::GeneSet,
            "The gene set applies to expression tables, so both link lists keep all their nodes.",
        ));
    }
    if (0..2).all(|side| !is_table(side) || networks[side].size() <= size) {
        return orders;
    }
    let tables = [0, 1].map(|side| match networks[side] {
        Network::Expression(table) => Some(table.select(&orders[side])),
        Network::Links(_) => None,
    });
    let orthologs = inputs.similarity.select(&orders[0], &orders[1]).one_to_one();
    let mut choice = Choice::new(&tables, &orthologs);
    let rule = if let GeneSet::Housekeeping(_) = settings.gene_set() {
        choose_housekeeping(&mut choice, &tables, size, settings, notices, pace).await
    } else {
        let merits = per_table(&tables, |table| percentiles(&variances(table)));
        choice.fill(size, &merits, f32::midpoint);
        "the genes whose expression varies most".to_owned()
    };
    let kept = [0, 1].map(|side| match tables[side] {
        Some(_) => choice.genes(side).iter().map(|&place| orders[side][place]).collect(),
        None => orders[side].clone(),
    });
    let share = |side: usize| format!("{} of {}", thousands(kept[side].len()), thousands(networks[side].size()));
    let (set, a, b) = (settings.gene_set(), share(0), share(1));
    notices.push(Notice::info(
        NoticeKind::GeneSet,
        format!("The gene set {set} keeps {a} genes in A and {b} in B: {rule}."),
    ));
    kept
}

/// Returns the rule in words.
async fn choose_housekeeping(
    choice: &mut Choice<'_>,
    tables: &[Option<Expression>; 2],
    size: usize,
    settings: &Settings,
    notices: &mut Vec<Notice>,
    pace: &Pace,
) -> String {
    let rule = settings.housekeeping;
    let core_size = ((size as f64 * rule.core_share).round() as usize).clamp(1, size);
    choice.fill(core_size, &per_table(tables, |table| steadiness(table, rule.expressed_quantile)), f32::min);
    if choice.largest_side() == 0 {
        notices.push(Notice::warning(
            NoticeKind::GeneSet,
            "No gene is expressed in all samples, so those whose expression varies least stand in for housekeeping \
             genes. Lower the expressed quantile, or choose the variable genes.",
        ));
        choice.fill(core_size, &per_table(tables, |table| steadiness(table, f64::NEG_INFINITY)), f32::min);
    }
    let core = choice.largest_side();
    let mut merits = [Vec::new(), Vec::new()];
    for (side, table) in tables.iter().enumerate() {
        if let Some(table) = table {
            merits[side] = closeness(table, &choice.genes(side), settings.correlation, &pace.nth(side, 2)).await;
        }
    }
    choice.fill(size, &merits, f32::max);
    format!("{}, and the genes most correlated with one of them", counted(core, "housekeeping gene"))
}

fn per_table(tables: &[Option<Expression>; 2], merit: impl Fn(&Expression) -> Vec<f32>) -> [Vec<f32>; 2] {
    tables.each_ref().map(|table| table.as_ref().map(&merit).unwrap_or_default())
}

/// The genes chosen so far. A side that is not a table has none to choose from.
struct Choice<'a> {
    chosen: [Vec<bool>; 2],
    orthologs: &'a Matching,
}

/// Genes that are chosen together, at most one a side.
struct Unit {
    genes: [Option<usize>; 2],
    /// The share of its kind, pairs or singles, that is better. Both kinds thus give up the same share of their genes.
    place: f32,
}

impl<'a> Choice<'a> {
    fn new(tables: &[Option<Expression>; 2], orthologs: &'a Matching) -> Self {
        let none = |table: &Option<Expression>| vec![false; table.as_ref().map_or(0, |table| table.genes.len())];
        Self { chosen: tables.each_ref().map(none), orthologs }
    }

    fn genes(&self, side: usize) -> Vec<usize> {
        (0..self.chosen[side].len()).filter(|&gene| self.chosen[side][gene]).collect()
    }

    fn largest_side(&self) -> usize {
        self.genes(0).len().max(self.genes(1).len())
    }

    /// Adds genes by falling merit until each side has `size`. Merits lie in `[0, 1]`; a negative one bars its gene.
    fn fill(&mut self, size: usize, merits: &[Vec<f32>; 2], merit_of_pair: fn(f32, f32) -> f32) {
        let mut units = self.units(merits, merit_of_pair);
        units.arrange_by(|x, y| x.place.total_cmp(&y.place));
        for (side, chosen) in self.chosen.iter_mut().enumerate() {
            let room = size - chosen.iter().filter(|&&chosen| chosen).count();
            units.iter().filter_map(|unit| unit.genes[side]).take(room).for_each(|gene| chosen[gene] = true);
        }
    }

    fn units(&self, merits: &[Vec<f32>; 2], merit_of_pair: fn(f32, f32) -> f32) -> Vec<Unit> {
        let is_open = |side: usize, gene: usize| self.chosen[side].get(gene) == Some(&false);
        let partner = |side, gene| match side {
            0 => self.orthologs.partner_of_a(NodeA::new(gene)).map(NodeB::index),
            _ => self.orthologs.partner_of_b(NodeB::new(gene)).map(NodeA::index),
        };
        let pairs = self.orthologs.pairs().map(|(a, b)| (a.index(), b.index()));
        let mut pairs: Vec<(usize, usize)> =
            pairs.filter(|&(a, b)| is_open(0, a) && is_open(1, b) && merits[0][a].min(merits[1][b]) >= 0.0).collect();
        let merit = |&(a, b): &(usize, usize)| merit_of_pair(merits[0][a], merits[1][b]);
        pairs.arrange_by(|x, y| merit(y).total_cmp(&merit(x)));
        let place = |rank: usize, count: usize| (rank as f32 + 0.5) / count.max(1) as f32;
        let unit = |(rank, &(a, b))| Unit { genes: [Some(a), Some(b)], place: place(rank, pairs.len()) };
        let mut units: Vec<Unit> = pairs.iter().enumerate().map(unit).collect();
        let singles = [0, 1].map(|side| {
            let is_single = |&gene: &usize| !partner(side, gene).is_some_and(|other| is_open(1 - side, other));
            let open = (0..merits[side].len()).filter(|&gene| is_open(side, gene) && merits[side][gene] >= 0.0);
            let mut genes: Vec<usize> = open.filter(is_single).collect();
            genes.arrange_by(|&x, &y| merits[side][y].total_cmp(&merits[side][x]));
            genes
        });
        for rank in 0..singles[0].len().max(singles[1].len()) {
            let genes = singles.each_ref().map(|genes| genes.get(rank).copied());
            // Genes that the other side cannot match in number come last.
            units.push(Unit {
                genes,
                place: place(rank, singles[0].len().min(singles[1].len()))
                    + if genes.contains(&None) { 1.0 } else { 0.0 },
            });
        }
        units
    }
}
