//! The alignment of two species, with its verdicts and an account of every listed pair.

use std::sync::Arc;

use crate::analysis::conservation::conservation;
use crate::analysis::self_check::{FEWEST_PAIRS, self_check};
use crate::data::{Expression, Inputs, LeftOutPair, ListedPair, NetworkPair, Omission, Problem};
use crate::kernel::Arrange;
use crate::model::{self, Fit, Fitted, ListWorths};
use crate::notice::{Error, Notice, NoticeKind};
use crate::progress::Pace;
use crate::record::{Comparison, ScoredPair};
use crate::settings::{Preset, Settings, SpeciesId};

/// Two species whose genes are chosen, and which are known to fit in memory.
pub struct ReadyPair {
    species: [SpeciesId; 2],
    worths: ListWorths,
    problem: Problem,
    notices: Vec<Notice>,
}

impl ReadyPair {
    /// `None` if a table has too few samples for links, and yet the two species' levels can be compared.
    pub async fn new(
        inputs: &Inputs,
        species: [SpeciesId; 2],
        settings: &Settings,
        pace: &Pace,
    ) -> Result<Option<Self>, Error> {
        let tables = species.map(|id| inputs.species[id.index()].network().table());
        if !species.iter().all(|id| inputs.species[id.index()].has_links()) {
            return match tables {
                [Some(_), Some(_)] if !inputs.related_rows(species.map(|id| id.data_set(0))).pairs().is_empty() => {
                    Ok(None)
                }
                [Some(_), Some(_)] => {
                    Err(too_few_samples("Give orthologs, so that the genes' levels can be compared."))
                }
                _ => Err(too_few_samples("Give a table with more samples, or a table for the other species too.")),
            };
        }
        let worths = model::list_worths(inputs, species, settings, &pace.still()).await?;
        let (problem, mut notices) = model::prepare(&inputs.weighed_pair(species, &worths), settings, pace).await?;
        notices.extend(model::worth_notices(inputs, species, &worths));
        Ok(Some(Self { species, worths, problem, notices }))
    }

    /// The model's answer alone.
    pub async fn solve(self, settings: &Settings, pace: &Pace) -> Fit {
        model::solve(self.problem, settings, self.notices, pace).await
    }

    pub async fn align(self, inputs: &Inputs, settings: &Settings, pace: &Pace) -> (Comparison, Fitted) {
        let Self { species, worths, problem, notices } = self;
        let Fit { mut comparison, fitted } = judged(problem, settings, notices, pace).await;
        comparison.list_worths = worths;
        comparison.sequence_scores = sequence_scores(&comparison, inputs, species);
        comparison.left_out = Some(left_out(&comparison, inputs, species));
        comparison.take_functions_from(inputs, species);
        (comparison, fitted)
    }
}

pub fn too_few_samples(remedy: &str) -> Error {
    let cause = format!(
        "A table has fewer than the {} samples that a correlation needs, so its genes cannot be aligned.",
        Expression::FEWEST_SAMPLES_FOR_LINKS
    );
    Error::new(cause, remedy)
}

/// Aligns two networks, judges the listed pairs, and runs the self-check if `settings` ask for it.
pub async fn compare(networks: &NetworkPair, settings: &Settings, pace: &Pace) -> Result<Fit, Error> {
    let (problem, notices) = model::prepare(networks, settings, &pace.part(0.0, 0.02)).await?;
    Ok(judged(problem, settings, notices, &pace.part(0.02, 1.0)).await)
}

async fn judged(problem: Problem, settings: &Settings, notices: Vec<Notice>, pace: &Pace) -> Fit {
    let judged = if settings.self_check { 0.25 } else { 1.0 };
    let Fit { mut comparison, fitted } = model::solve(problem, settings, notices, &pace.part(0.0, 0.93 * judged)).await;
    if settings.preset != Preset::Paper {
        let pace = pace.stage("Judging the listed pairs", 0.93 * judged, judged);
        comparison.conservation = conservation(&comparison, &fitted, &pace).await;
    }
    if settings.self_check {
        match self_check(&comparison, &pace.part(judged, 1.0)).await {
            Some(check) => comparison.self_check = check.into(),
            None => comparison.notices.push(Notice::warning(
                NoticeKind::SelfCheckNotRun,
                format!(
                    "The self-check hides listed pairs and looks for them again, which takes at least {FEWEST_PAIRS}. \
                     It was not run."
                ),
            )),
        }
    }
    Fit { comparison, fitted }
}

fn sequence_scores(comparison: &Comparison, inputs: &Inputs, species: [SpeciesId; 2]) -> Vec<Option<f64>> {
    let Some(scores) = inputs.sequence_scores.as_ref().map(|scores| scores.similarity(species)) else {
        return Vec::new();
    };
    let score = |pair: &ScoredPair| {
        scores.strength(inputs.genes_of(species).pair_named(comparison.names(pair.pair()))?).map(f64::from)
    };
    comparison.pairs.iter().map(score).collect()
}

/// Every pair of the list that the comparison does not hold, by name.
fn left_out(comparison: &Comparison, inputs: &Inputs, species: [SpeciesId; 2]) -> Vec<LeftOutPair> {
    let list = inputs.node_similarity().between(species);
    let mut pairs = list.left_out;
    if list.similarity.pairs().len() > comparison.listed.len() {
        let [in_a, in_b] = [0, 1].map(|side| {
            let (species, chosen) = (&inputs.species[species[side].index()], comparison.both_genes().0[side]);
            let network = species.aligned_network(&comparison.list_worths[side]);
            let fate = |(gene, name): (usize, &str)| {
                let reason = if gene < network.size() {
                    network.omission(gene).unwrap_or(Omission::OutsideGeneSet)
                } else {
                    Omission::Absent
                };
                (Arc::<str>::from(name), chosen.position(name).is_none().then_some(reason))
            };
            species.genes.iter().enumerate().map(fate).collect::<Vec<_>>()
        });
        pairs.extend(list.similarity.pairs().iter().filter_map(|pair: &ListedPair| {
            let ((a, reason_a), (b, reason_b)) = (&in_a[pair.a.index()], &in_b[pair.b.index()]);
            LeftOutPair::for_genes(|| [a, b].map(Arc::clone), [*reason_a, *reason_b])
        }));
    }
    pairs.arrange_by(|x, y| x.genes.cmp(&y.genes));
    pairs.dedup();
    pairs
}
