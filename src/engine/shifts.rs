//! Lists and searches the shifts, in the order of their ranking.

use std::borrow::Cow;

use super::pairs::row;
use super::search::Search;
use crate::data::Pair;
use crate::notice::Error;
use crate::present::export::{Digest, NamedShift};
use crate::present::plot::profiles::Expressed;
use crate::progress::Pace;
use crate::protocol::{EarlyFindings, MOST_SHIFTED_GENES, ShiftListing, ShiftPage, ShiftRow};
use crate::record::{Findings, Ranking, ScoredPair, Shift, Shifts};
use crate::session::Study;

fn no_shifts() -> Error {
    Error::new("This result has no shifts there.", "Match more samples under Samples.")
}

fn tested(study: &Study) -> Result<(&Findings, &Shifts), Error> {
    study.record.findings.as_deref().zip(study.record.shifts()).ok_or_else(no_shifts)
}

pub async fn expressed<'a>(study: &'a Study, pace: &Pace) -> Result<Expressed<'a>, Error> {
    let ((findings, _), cache) = (tested(study)?, &study.findings_cache);
    let (noise, model) = (cache.noise(findings, pace).await, cache.shift_model(findings, pace).await);
    Ok(Expressed { findings, tables: findings.tables(), noise, model })
}

/// Takes a pair of the alignment.
pub fn shift_of(study: &Study, pair: Pair) -> Option<NamedShift> {
    let findings = study.record.findings.as_ref()?;
    Some(NamedShift::of(findings.tables(), findings.shift_of(study.comparison().names(pair))?))
}

pub fn shift_row(study: &Study, pair: &ScoredPair) -> ShiftRow {
    ShiftRow { pair: row(study.comparison(), pair), shift: shift_of(study, pair.pair()) }
}

/// Every tested pair: in one of the compared matches, or where it differs most surely.
pub async fn ranking<'a>(study: &'a Study, compared: Option<usize>, pace: &Pace) -> Result<Cow<'a, Ranking>, Error> {
    let (findings, Shifts { ranking, .. }) = tested(study)?;
    let Some(place) = compared else { return Ok(Cow::Borrowed(ranking)) };
    let (samples, model) =
        (*findings.map.compared.get(place).ok_or_else(no_shifts)?, expressed(study, pace).await?.model);
    let mut largest: Vec<Shift> = ranking.pairs.iter().map(|(_, shift)| *shift).collect();
    largest.sort_by(|x, y| y.score.total_cmp(&x.score));
    // A score has the false discovery rate of the least of the pairs' largest scores that reaches it.
    let q_value = |score: f64| largest[largest.partition_point(|shift| shift.score >= score).max(1) - 1].q_value;
    let mut here = Vec::new();
    for pairs in ranking.pairs.chunks(1000) {
        here.extend(pairs.iter().filter_map(|&(pair, surest)| {
            let found = model.differences(pair)[place];
            let (log2_fold, score) = (found.log2_fold.into(), f64::from(found.score()));
            let shift = if surest.samples == samples {
                surest
            } else {
                Shift { samples, log2_fold, score, q_value: q_value(score) }
            };
            score.is_finite().then_some((pair, shift))
        }));
        pace.checkpoint().await;
    }
    Ok(Cow::Owned(Ranking::new(&findings.similarity, here)))
}

/// With how many of the first stand for their genes.
pub async fn listed(study: &Study, listing: &ShiftListing, pace: &Pace) -> Result<(Vec<(Pair, Shift)>, usize), Error> {
    let (ranking, genes) = (ranking(study, listing.compared, pace).await?, tested(study)?.0.genes());
    if listing.search.trim().is_empty() {
        return Ok((ranking.shifted_pairs().to_vec(), ranking.leading));
    }
    let search = Search::new(&listing.search);
    Ok((ranking.pairs.iter().copied().filter(|&(pair, _)| search.finds_pair(genes, pair)).collect(), 0))
}

pub async fn page(study: &Study, listing: &ShiftListing, rows: usize, pace: &Pace) -> Result<ShiftPage, Error> {
    let ((findings, _), comparison) = (tested(study)?, study.comparison());
    let (pairs, leading) = listed(study, listing, pace).await?;
    let shown = pairs.iter().take(rows).filter_map(|&(pair, shift)| {
        let scored = comparison.scored(comparison.both_genes().pair_named(findings.genes().names(pair))?)?;
        Some(ShiftRow { pair: row(comparison, &scored), shift: Some(NamedShift::of(findings.tables(), shift)) })
    });
    Ok(ShiftPage { total: pairs.len(), leading, rows: shown.collect() })
}

pub fn preview(findings: &Findings) -> EarlyFindings {
    let leading = findings.shifts.iter().flat_map(|shifts| &shifts.ranking.pairs[..shifts.ranking.leading]);
    let named = |&(pair, shift): &(Pair, Shift)| {
        (findings.genes().labels(pair).map(str::to_owned), NamedShift::of(findings.tables(), shift))
    };
    EarlyFindings {
        digest: Digest::of(findings),
        most_shifted: leading.take(MOST_SHIFTED_GENES).map(named).collect(),
        notices: findings.notices.clone(),
    }
}
