//! Turns the pairs of names in a similarity file into pairs of nodes, and accounts for each.

use super::MatchSummary;
use super::columns::{self, Fit};
use super::index::Match;
use super::left_out::fates;
use crate::data::{LeftOutPair, ListedPair, NodeA, NodeB, Omission, Similarity, Subject};
use crate::notice::{Error, NoticeKind, counted, thousands};
use crate::read::Result;
use crate::read::content::{NameColumn, Pairs};
use crate::read::prepare::Prepared;
use crate::read::report::{Report, examples, quoted};
use crate::settings::FileOptions;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The node similarity of the alignment.
    Alignment,
    /// Scores to show beside the result.
    SequenceScores,
}

pub struct Listed {
    pub similarity: Similarity,
    pub summary: MatchSummary,
    pub left_out: Vec<LeftOutPair>,
}

/// `sides` are networks A and B. If few pairs match, the error shows the names on each side.
pub fn match_pairs(
    pairs: &Pairs,
    sides: [&Prepared; 2],
    purpose: Purpose,
    options: &FileOptions,
    report: &mut Report,
) -> Result<Listed> {
    let indexes = sides.map(|side| &side.index);
    let fits = columns::choose(pairs, indexes, options, report)?;
    let columns = [0, 1].map(|side| &pairs.names[fits[side].column]);
    report_columns(pairs, columns, report);
    let score = score_column(pairs, purpose, options, report)?;
    let listed = pairs.between([fits[0].column, fits[1].column], score)?;
    let mut joined = Joined::new(&listed, &fits, columns, sides);
    let matched = joined.pairs.len() + joined.unscored.len();
    let sizes = sides.map(|side| side.network.size());
    let taken = joined.pairs.len();
    let distinct = Similarity::new(sizes[0], sizes[1], std::mem::take(&mut joined.pairs));
    let best_hits = options.best_hits.filter(|&most| most > 0 && purpose == Purpose::Alignment);
    if best_hits.is_some() && score.is_none() {
        return Err(Error::new(
            "Best hits are asked for, but the pairs have no scores.",
            "Choose a column of scores, or keep all hits.",
        ));
    }
    let distinct_count = distinct.pairs().len();
    let similarity = best_hits.map_or(distinct.clone(), |most| keep_best(&distinct, most as usize));
    let fates = [
        (similarity.pairs().len(), "matching both networks"),
        (taken - distinct_count, "naming the same two genes as another"),
        (distinct_count - similarity.pairs().len(), "beyond the best hits"),
        (joined.unscored.len(), "left out for a score that is missing or not above 0"),
        (joined.absent[0], "with no such gene in A"),
        (joined.absent[1], "with no such gene in B"),
        (joined.absent[2], "with neither gene in its network"),
    ];
    report.account(listed.len(), "distinct pair", &fates);
    if joined.reversed > 0 {
        report.info(
            NoticeKind::PairsTurned,
            format!("Turned round, since they name the gene of B first: {}.", counted(joined.reversed, "pair")),
        );
    }
    (0..2).for_each(|side| report_spellings(columns[side], &fits[side], report));
    let summary = summarise(&similarity, listed.len(), matched, columns, &fits);
    check_coverage(&summary, joined.unscored.len(), sides, columns, &fits, report).map_err(|error| match pairs.has_unread_species {
        true => Error::new(
            format!("{} The file has so many species that only model organisms and chosen taxa were read.", error.cause),
            "Set the option taxa to your two species' NCBI taxa, as in 9940,9925. The networks must use the list's names, or have name maps.",
        ),
        false => error,
    })?;
    let of_pair = |pair: &ListedPair, reason| {
        let names = [sides[0].network.names().name(pair.a.index()), sides[1].network.names().name(pair.b.index())];
        LeftOutPair { genes: names.map(Into::into), reason, subject: Subject::Pair }
    };
    let mut left_out = joined.without_nodes;
    // Under another spelling, a pair without a score may stand again with one.
    let unscored = joined.unscored.iter().filter(|pair| distinct.strength(pair.pair()).is_none());
    left_out.extend(unscored.map(|pair| of_pair(pair, Omission::NoScore)));
    let lesser_hits = distinct.pairs().iter().filter(|pair| similarity.strength(pair.pair()).is_none());
    left_out.extend(lesser_hits.map(|pair| of_pair(pair, Omission::BeyondBestHits)));
    Ok(Listed { similarity, summary, left_out })
}

fn report_columns(pairs: &Pairs, columns: [&NameColumn; 2], report: &mut Report) {
    let titles: Vec<_> = pairs.names.iter().map(|column| column.title.clone()).collect();
    report.guess_among("a-column", &columns[0].title, titles.clone());
    report.guess_among("b-column", &columns[1].title, titles);
    report.info(
        NoticeKind::ColumnsChosen,
        format!("{} names the genes of A, and {} those of B.", quoted(&columns[0].title), quoted(&columns[1].title)),
    );
    let paired = (0..pairs.rows()).filter(|&row| columns.iter().all(|column| !column.row(row).is_empty())).count();
    report.account(
        pairs.rows(),
        pairs.unit,
        &[(paired, "with a name on both sides"), (pairs.rows() - paired, "without a partner")],
    );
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

#[derive(Default)]
struct Joined {
    pairs: Vec<ListedPair>,
    reversed: usize,
    unscored: Vec<ListedPair>,
    without_nodes: Vec<LeftOutPair>,
    /// Pairs whose gene is absent from A, from B, and from both.
    absent: [usize; 3],
}

impl Joined {
    fn new(listed: &[(u32, u32, f32)], fits: &[Fit; 2], columns: [&NameColumn; 2], sides: [&Prepared; 2]) -> Self {
        // Searches in both directions, put into one file, name the gene of B first in half of the rows.
        let across = [sides[1].index.match_all(&columns[0].names), sides[0].index.match_all(&columns[1].names)];
        let is_exact = |found: &Match| matches!(found, Match::Exact(_) | Match::WithoutVersion(_));
        let straight = |first: u32, second: u32| [fits[0].matches[first as usize], fits[1].matches[second as usize]];
        let turned = |first: u32, second: u32| {
            let turned = [across[1][second as usize], across[0][first as usize]];
            (!straight(first, second).iter().any(is_exact) && turned.iter().all(is_exact)).then_some(turned)
        };
        let reversed = listed.iter().filter(|pair| turned(pair.0, pair.1).is_some()).count();
        let forward = listed.iter().filter(|pair| straight(pair.0, pair.1).iter().all(is_exact)).count();
        // A stray few are names that two species happen to share.
        let mut joined = Self { reversed: if reversed * 100 > forward { reversed } else { 0 }, ..Self::default() };
        let [fates_a, fates_b] = [0, 1].map(|side| fates(&columns[side].names, &fits[side].matches, sides[side]));
        for &(first, second, strength) in listed {
            let found = turned(first, second).filter(|_| joined.reversed > 0).unwrap_or(straight(first, second));
            match found.map(Match::node) {
                [Some(a), Some(b)] => {
                    let pair = ListedPair { a: NodeA::new(a as usize), b: NodeB::new(b as usize), strength };
                    if strength > 0.0 { &mut joined.pairs } else { &mut joined.unscored }.push(pair);
                    continue;
                }
                [None, Some(_)] => joined.absent[0] += 1,
                [Some(_), None] => joined.absent[1] += 1,
                [None, None] => joined.absent[2] += 1,
            }
            let genes = [&fates_a[first as usize], &fates_b[second as usize]];
            let names = || genes.map(|gene| gene.name.clone());
            joined.without_nodes.extend(LeftOutPair::for_genes(names, genes.map(|gene| gene.omission)));
        }
        joined
    }
}

/// Ties with the last hit stay, so that the order of rows does not matter.
fn keep_best(all: &Similarity, most: usize) -> Similarity {
    let mut kept = Vec::new();
    for hits in all.pairs().chunk_by(|x, y| x.a == y.a) {
        let mut strengths: Vec<_> = hits.iter().map(|hit| hit.strength).collect();
        strengths.sort_unstable_by(|x, y| y.total_cmp(x));
        let least = strengths[most.min(hits.len()) - 1];
        kept.extend(hits.iter().filter(|hit| hit.strength >= least));
    }
    Similarity::new(all.sizes().0, all.sizes().1, kept)
}

/// The column's names whose match is of a sort, in alphabetical order.
fn names_where<'a>(column: &'a NameColumn, fit: &Fit, is_wanted: impl Fn(&Match) -> bool) -> Vec<&'a str> {
    let mut names: Vec<_> =
        column.names.iter().zip(&fit.matches).filter(|(_, found)| is_wanted(found)).map(|(name, _)| name).collect();
    names.sort_unstable();
    names
}

fn report_spellings(column: &NameColumn, fit: &Fit, report: &mut Report) {
    let told = |names: Vec<&str>, what: &str| {
        (!names.is_empty()).then(|| {
            format!("{what}: {} of {} ({}).", counted(names.len(), "name"), quoted(&column.title), examples(names))
        })
    };
    let versions = names_where(column, fit, |found| matches!(found, Match::WithoutVersion(_)));
    let cases = names_where(column, fit, |found| matches!(found, Match::WithoutCase(_)));
    let respelt = names_where(column, fit, |found| matches!(found, Match::Respelt(_)));
    let ambiguous = names_where(column, fit, |found| *found == Match::Ambiguous);
    for text in [
        told(versions, "Matched without version or database prefix"),
        told(cases, "Matched without letter case"),
        told(respelt, "Matched by a part of the name, or as R respells it"),
    ]
    .into_iter()
    .flatten()
    {
        report.info(NoticeKind::LooseMatches, text);
    }
    if let Some(text) = told(ambiguous, "Not matched, since a match could join distinct genes") {
        report.warn(NoticeKind::AmbiguousNames, text);
    }
}

fn summarise(
    similarity: &Similarity,
    listed: usize,
    matched: usize,
    columns: [&NameColumn; 2],
    fits: &[Fit; 2],
) -> MatchSummary {
    let (size_a, size_b) = similarity.sizes();
    let with_partner = [
        (0..size_a).filter(|&a| similarity.partners_of_a(NodeA::new(a)) > 0).count(),
        (0..size_b).filter(|&b| similarity.partners_of_b(NodeB::new(b)) > 0).count(),
    ];
    let unmatched = [0, 1].map(|side| {
        let names = names_where(columns[side], &fits[side], |found| found.node().is_none());
        names.into_iter().take(5).map(str::to_owned).collect()
    });
    MatchSummary {
        columns: columns.map(|column| column.title.clone()),
        listed,
        matched,
        nodes: [size_a, size_b],
        with_partner,
        unmatched,
    }
}

/// A short list is fine if its pairs match, and a long one if it covers the networks.
fn check_coverage(
    summary: &MatchSummary,
    unscored: usize,
    sides: [&Prepared; 2],
    columns: [&NameColumn; 2],
    fits: &[Fit; 2],
    report: &mut Report,
) -> Result<()> {
    if summary.matched > 0 && summary.matched == unscored {
        return Err(Error::new("No matching pair has a score above 0.", "Choose another column of scores, or none."));
    }
    let share = |part: usize, whole: usize| part as f64 / whole.max(1) as f64;
    let covered = [0, 1].map(|side| share(summary.with_partner[side], summary.nodes[side]));
    let fit = share(summary.matched, summary.listed).max(covered[0]).max(covered[1]);
    if fit >= 0.25 {
        return Ok(());
    }
    let shown = [0, 1].map(|side| {
        let names = sides[side].network.names();
        let spread = (0..3).map(|third| (2 * third + 1) * names.len() / 6).map(|node| names.name(node));
        format!(
            "Network {} has names like {}; {} has {}.",
            ["A", "B"][side],
            examples(spread),
            quoted(&columns[side].title),
            some_names(columns[side])
        )
    });
    let amount = if summary.matched == 0 { "None".to_owned() } else { format!("Only {}", thousands(summary.matched)) };
    let is_matched = [0, 1].map(|side| {
        let found = fits[side].matches.iter().filter(|found| found.node().is_some()).count();
        share(found, columns[side].names.len().min(summary.nodes[side])) >= 0.25
    });
    let (fault, remedy) = match is_matched {
        [true, false] => (format!("It is network B that fails to match. {}", shown[1]), map_for("B")),
        [false, true] => (format!("It is network A that fails to match. {}", shown[0]), map_for("A")),
        [false, false] => (format!("Both fail to match. {} {}", shown[0], shown[1]), map_for("each network")),
        [true, true] => (
            "Each network has its share of the names, but few rows join a gene of one to a gene of the other."
                .to_owned(),
            "Check that the list is for these two species, and that its columns were not sorted apart.".to_owned(),
        ),
    };
    let cause = format!("{amount} of the {} match both networks. {fault}", counted(summary.listed, "listed pair"));
    if fit < 0.05 {
        let error = Error::new(cause, remedy).of_mismatch();
        return Err(if is_matched.contains(&false) { error.mended_by_name_map() } else { error });
    }
    report.warn(NoticeKind::Coverage, format!("{cause} {remedy}"));
    Ok(())
}

fn map_for(network: &str) -> String {
    format!("Give a name map for {network} that joins the two sorts of names, or a list that uses the networks' names.")
}

fn some_names(column: &NameColumn) -> String {
    if column.names.len() == 0 { "none".to_owned() } else { examples(column.names.iter().take(3)) }
}
