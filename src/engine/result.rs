//! A result's overview, figures and files.

use super::pairs::resolve;
use super::search::Search;
use super::{phylogeny, samples, shifts};
use crate::analysis::self_check::FEWEST_PAIRS;
use crate::analysis::{ClusterRule, can_halve, overlap, sequence_association};
use crate::data::Names;
use crate::notice::Error;
use crate::present::export;
use crate::present::plot::samples::MapFigure;
use crate::present::plot::{self, Canvas, Figure};
use crate::progress::Pace;
use crate::protocol::{FigureKind, Outcome, Overview, Relation};
use crate::record::Status;
use crate::session::Study;

const MOST_GENES_IN_A_MAP: usize = 40;
const LETTERS_OF_TWO_NAMES: usize = 22;

pub fn outcome(study: &Study) -> Outcome {
    let record = &study.record;
    Outcome {
        phylogeny: record.phylogeny.as_ref().map(|found| phylogeny::overview(found, &record.matched_samples.groups)),
        sample_groups: samples::groups(record),
        digest: record.findings.as_deref().map(export::Digest::of),
        pair: record.comparison.as_ref().map(|_| overview(study)),
        pair_species: record.pair,
        has_long_names: record.inputs.genes_of(record.pair).0.map(mean_length).iter().sum::<usize>()
            > LETTERS_OF_TWO_NAMES,
        notices: export::notices(record),
        files: study.file_names().into_iter().map(str::to_owned).collect(),
    }
}

fn mean_length(genes: &Names) -> usize {
    (0..genes.len()).map(|gene| genes.label(gene).chars().count()).sum::<usize>() / genes.len().max(1)
}

fn overview(study: &Study) -> Overview {
    let comparison = study.comparison();
    let (pairs, problem, judged) = (&comparison.pairs, &comparison.problem(), &comparison.conservation);
    let link_scores: f64 = pairs.iter().map(|pair| pair.link_score).sum();
    let statuses = [Status::Conserved, Status::Unconfirmed, Status::OtherCopy, Status::Noisy, Status::Diverged];
    let by_status = statuses.map(|status| (status, comparison.with_status(status).count()));
    Overview {
        headline: export::Headline::of(comparison),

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
        overlap: overlap(problem, &comparison.alignment),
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

pub fn no_alignment() -> Error {
    Error::new("This result has no alignment.", "Choose two species under Species, or give tables with more samples.")
}

fn no_such_pair() -> Error {
    Error::new("These genes are not in this result.", "Choose another pair.")
}

pub async fn figure(study: &Study, kind: FigureKind, canvas: &Canvas, pace: &Pace) -> Result<Figure, Error> {
    let map = |search: &str| {
        let search = Search::new(search);
        Ok::<_, Error>(MapFigure::new(samples::findings(study)?, |name| search.finds(name), canvas))
    };
    Ok(match kind {
        FigureKind::SampleMap { search } => map(&search)?.heat_map(),
        FigureKind::Ribbons { search } => map(&search)?.ribbons(),
        FigureKind::Profiles { name, compared, search } => {
            let (expressed, search) = (shifts::expressed(study, pace).await?, Search::new(&search));
            let pair = shifts::resolve(expressed.findings.genes(), &name).ok_or_else(no_such_pair)?;
            let first = compared.or_else(|| Some(expressed.findings.shift_of(pair)?.sample));
            expressed.profiles(pair, first, |name| search.finds(name), canvas)
        }
        FigureKind::Responses(place) => {
            let mut names = vec![String::new(); study.record.inputs.species.len()];
            study.record.pair.iter().zip(&canvas.species).for_each(|(id, name)| names[id.index()].clone_from(name));
            let scope = export::Scope::of_pair(export::Export { record: &study.record, names: &names });
            let figure = scope.and_then(|scope| plot::responses::responses(scope, place, canvas));
            figure.ok_or_else(|| {
                Error::new("This result has no such response.", "Name a reference sample under More settings.")
            })?
        }
        FigureKind::Volcano { compared } => {
            plot::volcano::volcano(samples::findings(study)?, &*shifts::ranking(study, compared, pace).await?, canvas)
        }
        FigureKind::GeneMap(listing) => {
            let listed = shifts::listed(study, &listing, pace).await?.0.into_iter().take(MOST_GENES_IN_A_MAP);
            let pairs: Vec<_> = listed.map(|(pair, _)| pair).collect();
            shifts::expressed(study, pace).await?.gene_map(&pairs, canvas)
        }
        kind => of_alignment(study, kind, canvas, pace).await?,
    })
}

async fn of_alignment(study: &Study, kind: FigureKind, canvas: &Canvas, pace: &Pace) -> Result<Figure, Error> {
    let comparison = study.record.comparison.as_ref().ok_or_else(no_alignment)?;
    let (table, pair) = (&comparison.link_score.table, |name| resolve(comparison, &name).ok_or_else(no_such_pair));
    let clusters =
        async |are_wanted| if are_wanted { Some(study.clusters(ClusterRule::default(), pace).await) } else { None };
    Ok(match kind {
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
        _ => unreachable!("the others need no alignment"),
    })
}
