//! Lists and searches the shifts, in the order of their ranking.

use std::borrow::Cow;

use super::search::{Search, find_gene};
use crate::data::{GenesOfTwo, NodeA, NodeB, Pair};
use crate::kernel::Arrange;
use crate::notice::Error;
use crate::present::export::{Digest, NamedShift, shifts_table};
use crate::present::plot::profiles::Expressed;
use crate::progress::Pace;
use crate::protocol::{EarlyFindings, MOST_SHIFTED_GENES, PairName, Parcel, ShiftListing, ShiftPage, ShiftRow};
use crate::record::{Findings, Ranking, Shifts, Step};
use crate::session::Study;

fn no_shifts() -> Error {
    Error::new("This result has no shifts there.", "Match more samples under Samples.")
}

fn tested(study: &Study) -> Result<(&Findings, &Shifts), Error> {
    study.record.findings.as_deref().zip(study.record.shifts()).ok_or_else(no_shifts)
}

pub async fn expressed<'a>(study: &'a Study, pace: &Pace) -> Result<Expressed<'a>, Error> {
    let (findings, _) = tested(study)?;
    Ok(Expressed { findings, model: study.findings_cache.model(findings, pace).await })
}

/// Any two genes of the species, by their names or symbols in any case.
pub fn resolve(genes: GenesOfTwo<'_>, name: &PairName) -> Option<Pair> {
    Some((NodeA::new(find_gene(genes.0[0], &name.a)?), NodeB::new(find_gene(genes.0[1], &name.b)?)))
}

/// A listed pair's step in a chosen sample, or where it differs most surely. An earlier release kept only the latter.
pub async fn step_of(study: &Study, pair @ (a, b): Pair, compared: Option<usize>, pace: &Pace) -> Option<Step> {
    let findings = study.record.findings.as_ref()?;
    let surest = findings.shift_of(pair)?;
    let Some(sample) = compared.filter(|&sample| sample != surest.sample) else { return Some(surest) };
    surest.is_current().then_some(())?;
    let (model, rates) = study.findings_cache.model_and_rates(findings, pace).await;
    model.steps(&[a.index(), b.index()], rates).into_iter().find(|step| step.sample == sample)
}

/// `pair` is of the species' genes.
pub fn row(study: &Study, pair: Pair, step: Option<Step>, is_surest: bool) -> ShiftRow {
    let record = &study.record;
    let genes = record.inputs.genes_of(record.pair);
    let [a, b] = genes.names(pair).map(str::to_owned);
    ShiftRow {
        name: PairName { a, b },
        labels: genes.labels(pair).map(str::to_owned),
        shift: record.findings.as_ref().zip(step).map(|(findings, step)| NamedShift::of(findings, step)),
        is_surest,
    }
}

pub async fn one(
    study: &Study,
    name: Option<&PairName>,
    compared: Option<usize>,
    pace: &Pace,
) -> Result<Option<ShiftRow>, Error> {
    let (findings, shifts) = tested(study)?;
    let first = || shifts.ranking.pairs.first().map(|(pair, _)| *pair);
    let Some(pair) = name.map_or_else(first, |name| resolve(findings.genes(), name)) else { return Ok(None) };
    Ok(Some(row(study, pair, step_of(study, pair, compared, pace).await, compared.is_none())))
}

/// Every tested pair: in one of the compared matches, or where it differs most surely.
pub async fn ranking<'a>(study: &'a Study, compared: Option<usize>, pace: &Pace) -> Result<Cow<'a, Ranking>, Error> {
    let (findings, Shifts { ranking, .. }) = tested(study)?;
    let Some(sample) = compared else { return Ok(Cow::Borrowed(ranking)) };
    if let Some(known) = study.findings_cache.ranking_in(sample) {
        return Ok(Cow::Owned(known));
    }
    let mut here = Vec::new();
    for pairs in ranking.pairs.chunks(200) {
        for &(pair, _) in pairs {
            here.extend(step_of(study, pair, compared, pace).await.map(|step| (pair, step)));
        }
        pace.checkpoint().await;
    }
    Ok(Cow::Owned(study.findings_cache.keep_ranking(sample, Ranking::new(&findings.similarity, here))))
}

/// With how many of the first stand for their genes. A gene that the search names comes before those that it is part of.
pub async fn listed(study: &Study, listing: &ShiftListing, pace: &Pace) -> Result<(Vec<(Pair, Step)>, usize), Error> {
    let (ranking, genes) = (ranking(study, listing.compared, pace).await?, tested(study)?.0.genes());
    if listing.search.trim().is_empty() {
        return Ok((ranking.shifted_pairs().to_vec(), ranking.leading));
    }
    let search = Search::new(&listing.search);
    let mut found: Vec<_> = ranking.pairs.iter().copied().filter(|&(pair, _)| search.finds_pair(genes, pair)).collect();
    found.arrange_by_cached_key(|&(pair, _)| {
        !genes.names(pair).into_iter().chain(genes.labels(pair)).any(|name| search.names(name))
    });
    Ok((found, 0))
}

pub async fn page(study: &Study, listing: &ShiftListing, rows: usize, pace: &Pace) -> Result<ShiftPage, Error> {
    let (pairs, leading) = listed(study, listing, pace).await?;
    let shown = pairs.iter().take(rows).map(|&(pair, step)| row(study, pair, Some(step), listing.compared.is_none()));
    Ok(ShiftPage { total: pairs.len(), leading, rows: shown.collect() })
}

pub async fn file(study: &Study, listing: &ShiftListing, pace: &Pace) -> Result<Parcel, Error> {
    let (pairs, _) = listed(study, listing, pace).await?;
    Ok(Parcel::new("shifts_on_show.tsv", &shifts_table(tested(study)?.0, &pairs).to_tsv()))
}

pub fn preview(findings: &Findings) -> EarlyFindings {
    let leading = findings.shifts.iter().flat_map(|shifts| &shifts.ranking.pairs[..shifts.ranking.leading]);
    let named = |&(pair, shift): &(Pair, Step)| {
        (findings.genes().labels(pair).map(str::to_owned), NamedShift::of(findings, shift))
    };
    EarlyFindings {
        digest: Digest::of(findings),
        most_shifted: leading.take(MOST_SHIFTED_GENES).map(named).collect(),
        notices: findings.notices.clone(),
    }
}
