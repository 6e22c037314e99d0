//! Says what became of the rows and the names of a list, and refuses one that does not fit its species.

use super::columns::Fit;
use super::{Coverage, FAIR_COVERAGE, LEAST_COVERAGE, Match, MatchSummary, PreparedSpecies};
use crate::data::{NodeA, NodeB, Orthology, PairList};
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind, counted, thousands};
use crate::read::Result;
use crate::read::content::{NameColumn, Pairs};
use crate::read::report::{Report, examples, quoted};
use crate::settings::SpeciesId;

const BOTH: [SpeciesId; 2] = [SpeciesId::A, SpeciesId::B];

pub fn report_columns(pairs: &Pairs, species: &[PreparedSpecies], fits: &[Option<Fit>], report: &mut Report) {
    let titles: Vec<_> = pairs.names.iter().map(|column| column.title.clone()).collect();
    for (option, fit) in ["a-column", "b-column"].into_iter().zip(fits) {
        fit.iter().for_each(|fit| report.guess_among(option, &titles[fit.column], titles.clone()));
    }
    let chosen: Vec<_> =
        species.iter().zip(fits).filter_map(|(side, fit)| Some((&side.called, fit.as_ref()?.column))).collect();
    let clause = |(place, (called, column)): (usize, &(&String, usize))| {
        let [joint, what] = match place {
            0 => ["", "names the genes"],
            _ if place + 1 == chosen.len() => [", and ", "those"],
            _ => [", ", "those"],
        };
        format!("{joint}{} {what} of {called}", quoted(&titles[*column]))
    };
    report.info(NoticeKind::ColumnsChosen, chosen.iter().enumerate().map(clause).collect::<String>() + ".");
    let is_paired =
        |&row: &usize| chosen.iter().filter(|(_, column)| !pairs.names[*column].row(row).is_empty()).count() >= 2;
    let paired = (0..pairs.rows()).filter(is_paired).count();
    let how = if chosen.len() == 2 { "with a name on both sides" } else { "with names of two species or more" };
    report.account(pairs.rows(), pairs.unit, &[(paired, how), (pairs.rows() - paired, "without a partner")]);
}

/// Without the columns and their names.
pub fn summary(orthology: &Orthology, species: &[PreparedSpecies]) -> MatchSummary {
    if species.len() == 2 {
        return of_pairs(&orthology.between(BOTH));
    }
    let families = orthology.families();
    let coverage = |(place, side): (usize, &PreparedSpecies)| Coverage {
        genes: side.species.genes.len(),
        with_partner: families.iter().map(|members| members[place].len()).sum(),
        ..Coverage::default()
    };
    let matched = families.iter().filter(|members| members.iter().all(|genes| !genes.is_empty())).count();
    MatchSummary { listed: families.len(), matched, species: species.iter().enumerate().map(coverage).collect() }
}

fn of_pairs(PairList { similarity, listed, absent, .. }: &PairList) -> MatchSummary {
    let (size_a, size_b) = similarity.sizes();
    let with_partner = [
        (size_a, (0..size_a).filter(|&a| similarity.partners_of_a(NodeA::new(a)) > 0).count()),
        (size_b, (0..size_b).filter(|&b| similarity.partners_of_b(NodeB::new(b)) > 0).count()),
    ];
    let species = with_partner.map(|(genes, with_partner)| Coverage { genes, with_partner, ..Coverage::default() });
    MatchSummary { listed: *listed, matched: listed - absent.iter().sum::<usize>(), species: species.into() }
}

/// `turned` pairs named the gene of B first.
pub fn account(
    pairs: &Pairs,
    orthology: &Orthology,
    species: &[PreparedSpecies],
    fits: &[Option<Fit>],
    turned: usize,
    report: &mut Report,
) -> Result<MatchSummary> {
    let list = (species.len() == 2).then(|| orthology.between(BOTH));
    let mut summary = list.as_ref().map_or_else(|| summary(orthology, species), of_pairs);
    list.iter().for_each(|list| account_for_pairs(list, turned, report));
    let mut sides = Vec::new();
    for ((side, fit), coverage) in species.iter().zip(fits).zip(&mut summary.species) {
        let Some((column, fit)) = fit.as_ref().map(|fit| (&pairs.names[fit.column], fit)) else { continue };
        report_spellings(column, fit, report);
        let unmatched = names_where(column, fit, |found| found.node().is_none());
        (coverage.column, coverage.unmatched) =
            (column.title.clone(), unmatched.into_iter().take(5).map(str::to_owned).collect());
        sides.push((side, column, fit));
    }
    match list {
        Some(list) if summary.matched > 0 && summary.matched == list.unscored => {
            return Err(Error::new(
                "No matching pair has a score above 0.",
                "Choose another column of scores, or none.",
            ));
        }
        Some(_) => check_pairs(&summary, &sides, report)?,
        None if summary.listed == 0 => {
            return Err(Error::new(
                "No row joins genes of two networks.",
                "Check that the columns were not sorted apart.",
            ));
        }
        None => {
            for side in sides.iter().filter(|(.., fit)| fit.coverage < FAIR_COVERAGE) {
                report.warn(NoticeKind::Coverage, format!("Few names match. {}", names_of_both(side)));
            }
        }
    }
    Ok(summary)
}

fn account_for_pairs(list: &PairList, turned: usize, report: &mut Report) {
    let (kept, [in_a, in_b, in_neither]) = (list.similarity.pairs().len(), list.absent);
    let fates = [
        (kept, "matching both networks"),
        (list.repeated, "naming the same two genes as another"),
        (list.listed - kept - list.repeated - list.unscored - in_a - in_b - in_neither, "beyond the best hits"),
        (list.unscored, "left out for a score that is missing or not above 0"),
        (in_a, "with no such gene in A"),
        (in_b, "with no such gene in B"),
        (in_neither, "with neither gene in its network"),
    ];
    report.account(list.listed, "distinct pair", &fates);
    if turned > 0 {
        report.info(
            NoticeKind::PairsTurned,
            format!("Turned round, since they name the gene of B first: {}.", counted(turned, "pair")),
        );
    }
}

/// The column's names whose match is of a sort, in alphabetical order.
fn names_where<'a>(column: &'a NameColumn, fit: &Fit, is_wanted: impl Fn(&Match) -> bool) -> Vec<&'a str> {
    let mut names: Vec<_> =
        column.names.iter().zip(&fit.matches).filter(|(_, found)| is_wanted(found)).map(|(name, _)| name).collect();
    names.arrange();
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

type Side<'a> = (&'a PreparedSpecies, &'a NameColumn, &'a Fit);

fn names_of_both((side, column, _): &Side<'_>) -> String {
    let genes = &side.species.genes;
    let spread = (0..3).map(|third| genes.name((2 * third + 1) * genes.len() / 6));
    let listed = if column.names.len() == 0 { "none".to_owned() } else { examples(column.names.iter().take(3)) };
    format!("Network {} has names like {}; {} has {listed}.", side.called, examples(spread), quoted(&column.title))
}

/// A short list is fine if its pairs match, and a long one if it covers the networks.
fn check_pairs(summary: &MatchSummary, sides: &[Side<'_>], report: &mut Report) -> Result<()> {
    let share = |part: usize, whole: usize| part as f64 / whole.max(1) as f64;
    let covered = summary.species.iter().map(|side| share(side.with_partner, side.genes));
    let fit = covered.fold(share(summary.matched, summary.listed), f64::max);
    if fit >= FAIR_COVERAGE {
        return Ok(());
    }
    let (shown, is_matched) =
        ([0, 1].map(|side| names_of_both(&sides[side])), [0, 1].map(|side| sides[side].2.coverage >= FAIR_COVERAGE));
    let map_for = |network: &str| {
        format!(
            "Give a name map for {network} that joins the two sorts of names, or a list that uses the networks' names."
        )
    };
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
    let amount = if summary.matched == 0 { "None".to_owned() } else { format!("Only {}", thousands(summary.matched)) };
    let cause = format!("{amount} of the {} match both networks. {fault}", counted(summary.listed, "listed pair"));
    if fit < LEAST_COVERAGE {
        let error = Error::new(cause, remedy).of_mismatch();
        return Err(if is_matched.contains(&false) { error.mended_by_name_map() } else { error });
    }
    report.warn(NoticeKind::Coverage, format!("{cause} {remedy}"));
    Ok(())
}
