//! A result's overview, figures and files.

use super::pairs::resolve;
use super::search::Search;
use super::{phylogeny, samples, shifts};
use crate::analysis::self_check::FEWEST_PAIRS;
use crate::analysis::{ClusterRule, can_halve, overlap, sequence_association};
use crate::notice::Error;
use crate::present::export;
use crate::present::plot::samples::MapFigure;
use crate::present::plot::{self, Canvas, Figure};
use crate::progress::Pace;
use crate::protocol::{FigureKind, Outcome, Overview, Relation};
use crate::record::Status;
use crate::session::Study;

const MOST_GENES_IN_A_MAP: usize = 40;

pub fn outcome(study: &Study) -> Outcome {
    let record = &study.record;
    Outcome {
        phylogeny: record.phylogeny.as_ref().map(|found| phylogeny::overview(found, &record.matched_samples.groups)),
        sample_groups: samples::groups(record),
        pair: record.comparison.as_ref().map(|_| overview(study)),
        pair_species: record.pair,
        notices: export::notices(record),
        files: study.file_names().into_iter().map(str::to_owned).collect(),
    }
}

fn overview(study: &Study) -> Overview {
    let comparison = study.comparison();
    let (pairs, problem, judged) = (&comparison.pairs, &comparison.problem(), &comparison.conservation);
    let link_scores: f64 = pairs.iter().map(|pair| pair.link_score).sum();
    let statuses = [Status::Conserved, Status::Unconfirmed, Status::OtherCopy, Status::Noisy, Status::Diverged];
    let by_status = statuses.map(|status| (status, comparison.with_status(status).count()));
    Overview {
        headline: export::Headline::of(comparison),
        digest: study.record.findings.as_deref().map(export::Digest::of),
        genes: comparison.sizes().into(),
        by_relation: [Relation::Listed, Relation::LinkOnly, Relation::Displacement]
            .map(|relation| comparison.count(relation)),
        listed_pairs: comparison.listed.len(),
        has_probabilities: pairs.iter().any(|pair| pair.probability.is_some()),
        mean_link_score: (!pairs.is_empty()).then(|| link_scores / pairs.len() as f64),
        link_divergence: comparison.link_divergence,
        node_parameters: comparison.node_parameters,
        link_model: comparison.link_model,
        link_table: comparison.link_score.table.clone(),
        link_scale: comparison.link_score.scale,
        convergence: export::convergence_in_words(comparison),
        signal: comparison.signal,
        by_status: if judged.is_empty() { Vec::new() } else { by_status.into() },
        duplicates: comparison.duplicates().count(),
        agreement: (comparison.signal.is_some() && !comparison.listed.is_empty())
            .then(|| export::agreement_in_words(comparison)),
        overlap: overlap(problem, &comparison.alignment),
        recovery: study
            .record
            .provenance
            .example
            .as_ref()
            .and_then(|example| Some(example.truth.as_ref()?.recovery(comparison))),
        sequence_association: sequence_association(comparison),
        is_table: [&problem.a.wiring, &problem.b.wiring].map(|wiring| wiring.samples().is_some()),
        has_annotations: comparison.annotations.is_some(),
        has_gene_sets: comparison.gene_sets.iter().any(|sets| !sets.is_empty()),
        can_check_itself: problem.similarity.one_to_one().count() >= FEWEST_PAIRS,
        can_halve: can_halve(problem),
        is_refitted: study.is_refitted(),
        is_checked: comparison.self_check.get().is_some(),
        is_halved: comparison.stability.get().is_some(),
    }
}

pub async fn figure(study: &Study, kind: FigureKind, canvas: &Canvas, pace: &Pace) -> Result<Figure, Error> {
    let comparison = study.comparison();
    let table = &comparison.link_score.table;
    let pair = |name| {
        resolve(comparison, &name)
            .ok_or_else(|| Error::new("These genes are not in this result.", "Choose another pair."))
    };
    let clusters =
        async |are_wanted| if are_wanted { Some(study.clusters(ClusterRule::default(), pace).await) } else { None };
    let map = |search: &str| {
        let search = Search::new(search);
        Ok::<_, Error>(MapFigure::new(samples::findings(study)?, |name| search.finds(name), canvas))
    };
    Ok(match kind {
        FigureKind::SampleMap { search } => map(&search)?.heat_map(),
        FigureKind::Ribbons { search } => map(&search)?.ribbons(),
        FigureKind::Profiles { name, search } => {
            let search = Search::new(&search);
            let listed = samples::findings(study)?.genes().pair_named(comparison.names(pair(name)?));
            let listed = listed.expect("the aligned genes are among their species'");
            shifts::expressed(study, pace).await?.profiles(listed, |name| search.finds(name), canvas)
        }
        FigureKind::Volcano { compared } => {
            plot::volcano::volcano(samples::findings(study)?, &*shifts::ranking(study, compared, pace).await?, canvas)
        }
        FigureKind::GeneMap(listing) => {
            let listed = shifts::listed(study, &listing, pace).await?.0.into_iter().take(MOST_GENES_IN_A_MAP);
            let pairs: Vec<_> = listed.map(|(pair, _)| pair).collect();
            shifts::expressed(study, pace).await?.gene_map(&pairs, canvas)
        }
        FigureKind::Modules(rule) => {
            plot::modules::modules(comparison, &*study.clusters(rule, pace).await, canvas, pace).await
        }
        FigureKind::Convergence => plot::overview::convergence(&comparison.iterations, canvas),
        FigureKind::ExcessLinkScores => {
            let scores: Vec<f64> = comparison.pairs.iter().map(|pair| pair.excess_link_score).collect();
            plot::overview::excess_link_scores(&scores, canvas)
        }
        FigureKind::LinkStrengths => plot::links::strengths(table, canvas),
        FigureKind::ConditionalStrengths { levels, with_clusters } => {
            let clusters = clusters(with_clusters).await;
            plot::links::conditional_strengths(
                table,
                clusters.as_ref().map(|found| &found.clustered_links),
                levels,
                canvas,
            )
        }
        FigureKind::LinkScores(levels) => plot::links::scores(table, levels, canvas),
        FigureKind::JointStrengths => plot::links::joint_strengths(table, canvas),
        FigureKind::Profile(name, side) => plot::pairs::profile(comparison, pair(name)?, side, canvas),
        FigureKind::PairLinks(name) => plot::pairs::links(comparison, pair(name)?, canvas),
        FigureKind::SequenceAndLinks { with_clusters } => {
            let clusters = clusters(with_clusters).await;
            plot::pairs::sequence_and_links(comparison, clusters.as_ref().map_or(&[], |found| &found.clustered), canvas)
        }
    })
}
