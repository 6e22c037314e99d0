//! Turns the names in a similarity file into the genes of each species.

use super::columns::{self, Fit};
use super::{Match, MatchSummary, PreparedSpecies, account};
use crate::data::{ListColumn, ListedName, Omission, Orthology, each_two};
use crate::notice::{Error, NoticeKind, counted};
use crate::read::content::{NameColumn, Pairs};
use crate::read::report::{Report, examples, quoted};
use crate::read::{Result, limits};
use crate::settings::{FileOptions, SpeciesId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The orthology, and the node similarity of the alignment.
    Alignment,
    /// Scores to show beside the result. They need not be about every species.
    SequenceScores,
}

pub struct Listed {
    pub orthology: Orthology,
    pub summary: MatchSummary,
}

/// If few names match, the error shows some of each side.
pub fn match_pairs(
    pairs: &Pairs,
    species: &[PreparedSpecies],
    purpose: Purpose,
    options: &FileOptions,
    report: &mut Report,
) -> Result<Listed> {
    let fits = columns::choose(pairs, species, options, report)?;
    match_columns(pairs, species, &fits, purpose, options, report)
}

/// For a list that Netkin made for these species, with a column for each in their order. Names could not tell the
/// columns apart where every species has genes such as `g1` and `g2`.
pub fn match_in_order(
    pairs: &Pairs,
    species: &[PreparedSpecies],
    purpose: Purpose,
    options: &FileOptions,
    report: &mut Report,
) -> Result<Listed> {
    let columns = pairs.names.iter().zip(species).enumerate();
    let fits: Vec<_> = columns.map(|(column, (names, side))| Some(Fit::new(column, names, side))).collect();
    match_columns(pairs, species, &fits, purpose, options, report)
}

fn match_columns(
    pairs: &Pairs,
    species: &[PreparedSpecies],
    fits: &[Option<Fit>],
    purpose: Purpose,
    options: &FileOptions,
    report: &mut Report,
) -> Result<Listed> {
    let needed = if purpose == Purpose::Alignment { species.len() } else { 2 };
    if let Some(lacking) = fits.iter().position(Option::is_none).filter(|_| fits.iter().flatten().count() < needed) {
        return Err(no_column(pairs, &species[lacking]));
    }
    account::report_columns(pairs, species, fits, report);
    let score = score_column(pairs, purpose, options, report)?;
    let best_hits = options.best_hits.filter(|&most| most > 0 && purpose == Purpose::Alignment);
    if best_hits.is_some() && score.is_none() {
        return Err(Error::new(
            "Best hits are asked for, but the pairs have no scores.",
            "Choose a column of scores, or keep all hits.",
        ));
    }
    let (columns, turned) = match (species, fits) {
        ([a, b], [Some(of_a), Some(of_b)]) => of_two(pairs, [a, b], [of_a, of_b]),
        _ => (species.iter().zip(fits).map(|(side, fit)| resolved(pairs, side, fit.as_ref())).collect(), 0),
    };
    let scores = score.map(|score| pairs.scores[score].values.clone()).unwrap_or_default();
    let orthology = Orthology { columns, scores, best_hits: best_hits.map(|most| most as usize) };
    if each_two(SpeciesId::all().take(species.len()))
        .into_iter()
        .any(|two| orthology.extent(two) > limits::PAIRS as u64)
    {
        return Err(limits::exceeded(
            limits::PAIRS,
            "pairs",
            "Leave out the largest families, or keep only the best hits.",
        ));
    }
    let summary = account::account(pairs, &orthology, species, fits, turned, report)
        .map_err(|error| if pairs.has_unread_species { of_unread_species(&error) } else { error })?;
    Ok(Listed { orthology, summary })
}

fn of_unread_species(error: &Error) -> Error {
    let cause =
        format!("{} The file has so many species that only model organisms and chosen taxa were read.", error.cause);
    let remedy = "Set the option taxa to your two species' NCBI taxa, as in 9940,9925. The networks must use the list's names, or have name maps.";
    Error::new(cause, remedy)
}

fn no_column(pairs: &Pairs, side: &PreparedSpecies) -> Error {
    let cause = format!(
        "No column is left that names the genes of {}, such as {}. The file has {} of names: {}.",
        side.called,
        examples(side.species.genes.iter()),
        counted(pairs.names.len(), "column"),
        examples(pairs.names.iter().map(|column| &column.title)),
    );
    let remedy = "Give a list with a column for each species, and a name map where it uses other names than a network.";
    Error::new(cause, remedy).of_mismatch().mended_by_name_map()
}

/// What became of each of a column's names, given their `matches` in the species.
fn listed_names(column: &NameColumn, matches: &[Match], side: &PreparedSpecies) -> Vec<ListedName> {
    let dropped = side.dropped.index.match_all(&column.names);
    let listed = |((name, found), dropped): ((&str, &Match), Match)| {
        let gene = match (found.node(), dropped.node()) {
            (Some(gene), _) => Ok(gene as usize),
            _ if *found == Match::Ambiguous => Err(Omission::AmbiguousName),
            (None, Some(gene)) => Err(side.dropped.reasons[gene as usize]),
            (None, None) => Err(Omission::Absent),
        };
        ListedName { name: gene.map_or(name, |gene| side.species.genes.name(gene)).into(), gene }
    };
    column.names.iter().zip(matches).zip(dropped).map(listed).collect()
}

fn resolved(pairs: &Pairs, side: &PreparedSpecies, fit: Option<&Fit>) -> ListColumn {
    let names = fit.map(|fit| listed_names(&pairs.names[fit.column], &fit.matches, side));
    let mut column = ListColumn::new(side.species.genes.len(), names.unwrap_or_default());
    for row in 0..pairs.rows() {
        column.push_row(fit.iter().flat_map(|fit| pairs.names[fit.column].row(row)).copied());
    }
    column
}

/// Searches in both directions, put into one file, name the gene of B first in half of the rows. Also gives how many
/// pairs were turned round.
fn of_two(pairs: &Pairs, sides: [&PreparedSpecies; 2], fits: [&Fit; 2]) -> (Vec<ListColumn>, usize) {
    let columns = fits.map(|fit| &pairs.names[fit.column]);
    let across = [0, 1].map(|side| sides[side].index.match_all(&columns[1 - side].names));
    let is_exact = |matches: &[Match], names: &[u32]| {
        names.iter().any(|&name| matches!(matches[name as usize], Match::Exact(_) | Match::WithoutVersion(_)))
    };
    let straight = |row: usize| [0, 1].map(|side| is_exact(&fits[side].matches, columns[side].row(row)));
    let is_turned = |row: usize| {
        straight(row) == [false; 2] && (0..2).all(|side| is_exact(&across[side], columns[1 - side].row(row)))
    };
    let distinct = |is_so: &dyn Fn(usize) -> bool| {
        let mut rows: Vec<_> =
            (0..pairs.rows()).filter(|&row| is_so(row)).map(|row| columns.map(|column| column.row(row))).collect();
        rows.sort_unstable();
        rows.dedup();
        rows.len()
    };
    // A few are only names that two species happen to share.
    let turned = Some(distinct(&is_turned))
        .filter(|&turned| turned > 0 && turned * 100 > distinct(&|row| straight(row) == [true; 2]));
    let Some(turned) = turned else {
        return ([0, 1].map(|side| resolved(pairs, sides[side], Some(fits[side]))).into(), 0);
    };
    let column = |side: usize| {
        let (usual, other) = (columns[side], columns[1 - side]);
        let names =
            [listed_names(usual, &fits[side].matches, sides[side]), listed_names(other, &across[side], sides[side])];
        let mut column = ListColumn::new(sides[side].species.genes.len(), names.concat());
        for row in 0..pairs.rows() {
            let (from, offset) = if is_turned(row) { (other, usual.names.len() as u32) } else { (usual, 0) };
            column.push_row(from.row(row).iter().map(|name| name + offset));
        }
        column
    };
    ([0, 1].map(column).into(), turned)
}

fn score_column(pairs: &Pairs, purpose: Purpose, options: &FileOptions, report: &mut Report) -> Result<Option<usize>> {
    let titles = pairs.scores.iter().map(|column| &column.title);
    let score = match options.score_column.as_deref() {
        Some("none") if purpose == Purpose::Alignment => None,
        Some("none") | None => pairs.sequence_score.filter(|_| pairs.graded || purpose == Purpose::SequenceScores),
        Some(choice) => Some(columns::chosen(pairs, titles.clone(), choice, "scores")?),
    };
    if !pairs.scores.is_empty() {
        let choices = titles.cloned().chain((purpose == Purpose::Alignment).then(|| "none".to_owned())).collect();
        report.guess_among("score-column", score.map_or("none", |score| &pairs.scores[score].title), choices);
    }
    match score.map(|score| &pairs.scores[score]) {
        Some(column) => {
            let how = if column.from_evalues { ", as −log10 of its e-values" } else { "" };
            report.info(
                NoticeKind::PairScores,
                format!("Scores come from {}{how}. A pair that stands twice keeps its best.", quoted(&column.title)),
            );
            if purpose == Purpose::Alignment {
                report.guess("best-hits", options.best_hits.unwrap_or(0));
            }
        }
        None if purpose == Purpose::SequenceScores => {
            return Err(Error::new(
                "The file has no column of sequence scores.",
                "Give BLAST hits or pairs with percent identity.",
            )
            .of_mismatch());
        }
        None if !pairs.scores.is_empty() => {
            report.info(NoticeKind::PairScores, "All pairs count alike. To grade them, choose a column of scores.")
        }
        None => {}
    }
    Ok(score)
}
