//! The test for divergence between tables: two genes that both have a strong pattern, and not the same one.
//!
//! Two studies of one species disagree about many genes, but nearly always about faint or flat ones. Of the genes that
//! vary strongly in both, they hardly ever give one under half the usual agreement. So only such a pair has diverged,
//! and it must be so between each data set of A and each of B that has it.

use super::divergence::{self, Tested};
use super::reliability::JudgedDataSet;
use crate::analysis::PARAMS;
use crate::data::profile::{moments, normal_quantile, ranks};
use crate::data::{NodeA, NodeB, Pair};
use crate::kernel::{Arrange, Matrix, Panels, median, paced_dots};
use crate::model::PerSpecies;
use crate::model::profile::{LeftOut, leading_axes};
use crate::progress::Pace;
use crate::record::DivergenceTest;

/// A listed pair of two genes' best hits.
#[derive(Clone, Copy)]
pub struct BestHit {
    pub pair: Pair,
    /// Whether neither gene has another as good.
    pub is_reciprocal: bool,
}

/// The test of one pair.
#[derive(Clone, Copy)]
pub struct Divergence {
    /// The weakest, if there are several data sets.
    pub test: DivergenceTest,
    /// Whether the genes differ by more than two studies of one species do.
    pub is_beyond_studies: bool,
}

/// One data set's patterns of the hits' genes.
struct Patterns {
    /// A row for each gene that it has.
    features: Matrix,
    is_strong: Vec<bool>,
    /// For each hit.
    rows: Vec<Option<usize>>,
}

/// Equation D20, for each of `hits` that can be tested.
pub async fn tests(tables: [&[JudgedDataSet<'_>]; 2], hits: &[BestHit], pace: &Pace) -> Vec<Option<Divergence>> {
    let genes =
        [hits.iter().map(|hit| hit.pair.0.index()).collect(), hits.iter().map(|hit| hit.pair.1.index()).collect()];
    let mut patterns = [Vec::new(), Vec::new()];
    for ((table, genes), patterns) in tables.iter().zip::<&[Vec<usize>; 2]>(&genes).zip(&mut patterns) {
        for data_set in *table {
            let rows: Vec<Option<usize>> = genes.iter().map(|gene| data_set.genes.binary_search(gene).ok()).collect();
            patterns.extend(Patterns::new(data_set, &rows, pace).await);
        }
    }
    let (mut found, mut is_doubted) = (vec![None::<Divergence>; hits.len()], vec![false; hits.len()]);
    for (a, b) in patterns[0].iter().flat_map(|a| patterns[1].iter().map(move |b| (a, b))) {
        let Some(tests) = between(a, b, hits, pace).await else { continue };
        for (hit, test) in tests.into_iter().enumerate() {
            let is_in_both = a.rows[hit].is_some() && b.rows[hit].is_some();
            is_doubted[hit] |= is_in_both && !test.is_some_and(|test| test.is_beyond_studies);
            found[hit] = found[hit].into_iter().chain(test).max_by(|x, y| x.test.q_value.total_cmp(&y.test.q_value));
        }
    }
    let in_all =
        |(test, is_doubted): (Option<Divergence>, bool)| Some(Divergence { is_beyond_studies: !is_doubted, ..test? });
    found.into_iter().zip(is_doubted).map(in_all).collect()
}

/// `None` if the two data sets share too few orthologs, or agree too little about them, to tell.
async fn between(a: &Patterns, b: &Patterns, hits: &[BestHit], pace: &Pace) -> Option<Vec<Option<Divergence>>> {
    let params = PARAMS.verdicts;
    let rows = |hit: usize| Some((NodeA::new(a.rows[hit]?), NodeB::new(b.rows[hit]?)));
    let reciprocal: Vec<Pair> = (0..hits.len()).filter(|&hit| hits[hit].is_reciprocal).filter_map(rows).collect();
    if reciprocal.len() < LeftOut::FEWEST_PAIRS {
        return None;
    }
    let space = LeftOut::new(&PerSpecies { a: a.features.clone(), b: b.features.clone() }, &reciprocal, pace).await;
    let to_test = |(place, hit): (usize, &BestHit)| {
        let (in_a, in_b) = rows(place).filter(|(x, y)| a.is_strong[x.index()] && b.is_strong[y.index()])?;
        Some(Tested { agreement: f64::from(space.cosine(in_a, in_b)), quality: 0.0, is_reference: hit.is_reciprocal })
    };
    let tested: Vec<Option<Tested>> = hits.iter().enumerate().map(to_test).collect();
    let orthologs: Vec<f64> = tested.iter().flatten().filter(|hit| hit.is_reference).map(|hit| hit.agreement).collect();
    let usual = (orthologs.len() >= params.fewest_orthologs).then(|| median(orthologs))?;
    let judge = |(hit, test): (&Option<Tested>, Option<DivergenceTest>)| {
        Some(Divergence { test: test?, is_beyond_studies: (*hit)?.agreement < params.diverged_share * usual })
    };
    (usual >= params.least_usual_agreement).then(|| tested.iter().zip(divergence::tests(&tested)).map(judge).collect())
}

impl Patterns {
    /// `rows` has the data set's row for each hit. Every sample gets one distribution over those genes, which undoes
    /// an array's floor and ceiling, and makes the unit of no account.
    async fn new(data_set: &JudgedDataSet<'_>, rows: &[Option<usize>], pace: &Pace) -> Option<Self> {
        let params = PARAMS.verdicts;
        let mut genes: Vec<usize> = rows.iter().flatten().copied().collect();
        genes.arrange();
        genes.dedup();
        if genes.len() < params.fewest_orthologs {
            return None;
        }
        let level = |twice_rank: usize| usual_level(twice_rank as f64 / (2 * genes.len() + 2) as f64);
        let levels: Vec<f32> = (0..=2 * genes.len()).map(level).collect();
        let mut samples = data_set.table.values.select_rows(genes.iter().copied()).transposed();
        for sample in 0..samples.rows() {
            let ranks = ranks(samples.row(sample));
            let scale = 2.0 * genes.len() as f32 / ranks.iter().filter(|rank| !rank.is_nan()).count() as f32;
            for (value, rank) in samples.row_mut(sample).iter_mut().zip(ranks).filter(|(_, rank)| !rank.is_nan()) {
                *value = levels[((rank * scale) as usize).min(2 * genes.len())];
            }
            pace.checkpoint().await;
        }
        let (mut patterns, mut is_strong) = (samples.transposed(), Vec::new());
        for (gene, &row) in genes.iter().enumerate() {
            let (mean, variance) = moments(patterns.row(gene));
            let centred = |value: f32| if value.is_nan() { 0.0 } else { value - mean as f32 };
            patterns.row_mut(gene).iter_mut().for_each(|value| *value = centred(*value));
            let reliability = data_set.reliabilities[row];
            is_strong
                .push(reliability >= params.reliable_share && (variance * reliability).sqrt() >= params.strong_pattern);
        }
        let axes = leading_axes(&patterns, params.most_pattern_axes, pace).await;
        let features = paced_dots(&Panels::new(&axes), &patterns, axes.values().len(), pace).await;
        let rows = rows.iter().map(|row| genes.binary_search(&(*row)?).ok()).collect();
        Some(Self { features, is_strong, rows })
    }
}

/// The log2 level of the gene that a share of all lie below, in a usual tissue: log-normal, above a floor.
fn usual_level(share: f64) -> f32 {
    libm::log2(
        1.0 + libm::exp2(PARAMS.verdicts.level_median + PARAMS.verdicts.level_deviation * normal_quantile(share)),
    ) as f32
}
