//! Passes each question to the part that answers it.

use super::{findings, genes, groups, map, neighbourhood, pairs, phylogeny, result, samples, shifts};
use crate::analysis::ClusterRule;
use crate::notice::Error;
use crate::on_demand::on_demand;
use crate::present::export::{Export, Scope};
use crate::progress::Pace;
use crate::protocol::{Answer, Exchange, Parcel, Question};
use crate::session::Study;
use crate::store;

/// Has `work` answer `request`. The compiler holds its result to the type that the request names.
pub async fn answered<R: Exchange>(
    request: Box<R>,
    work: impl AsyncFnOnce(R) -> Result<R::Answer, Error>,
) -> Result<Answer, Error> {
    work(*request).await.map(R::answered)
}

/// What the Overview asks is answered here, and needs no further download.
pub async fn answer(study: &Study, question: Question, pace: &Pace) -> Result<Answer, Error> {
    let record = &study.record;
    match question {
        Question::Backup(asked) => {
            answered(asked, async |it| Ok(Parcel::new(store::FILE_NAME, &study.save(&it.names, pace).await?))).await
        }
        Question::File(asked) => {
            answered(asked, async |it| {
                Ok(Parcel::new(&it.name, &study.file(&it.name, &it.names, it.rule, pace).await?))
            })
            .await
        }
        Question::Describe(asked) => answered(asked, async |it| Ok(genes::describe(record, &it.labels))).await,
        Question::Methods(asked) => answered(asked, async |it| Ok(Export { record, names: &it.names }.methods())).await,
        Question::Highlights(asked) => {
            answered(asked, async |it| {
                let clusters =
                    if it.with_modules { Some(study.clusters(ClusterRule::default(), pace).await) } else { None };
                Ok(Export { record, names: &it.names }.highlights(clusters.as_deref()))
            })
            .await
        }
        Question::Map(asked) if record.comparison.is_some() => {
            answered(asked, async |_| Ok(study.map(pace).await)).await
        }
        Question::PrepareClusters(asked) if record.comparison.is_some() => {
            study.clusters(ClusterRule::default(), pace).await;
            answered(asked, async |_| Ok(())).await
        }
        Question::HiddenPairs(asked) if record.comparison.is_some() => {
            answered(asked, async |_| Ok(study.self_check(pace).await.cloned())).await
        }
        Question::HalfSamples(asked) if record.comparison.is_some() => {
            answered(asked, async |_| study.stability(pace).await).await
        }
        _ => {
            on_demand!(views, async |study: &'a Study, question: Question, pace: &'a Pace| -> Result<Answer, Error> {
                for_other_views(study, question, pace).await
            })?
            .await
        }
    }
}

async fn for_other_views(study: &Study, question: Question, pace: &Pace) -> Result<Answer, Error> {
    let record = &study.record;
    match question {
        Question::Steps(asked) => answered(asked, async |it| phylogeny::steps(record, &it.listing, it.rows)).await,
        Question::StepsFile(asked) => {
            answered(asked, async |it| phylogeny::file(Export { record, names: &it.names }, &it.listing)).await
        }
        Question::StepInWords(asked) => {
            answered(asked, async |it| phylogeny::step_in_words(Export { record, names: &it.names }, it.gene)).await
        }
        Question::PhylogenyInWords(asked) => {
            answered(asked, async |it| phylogeny::in_words(Export { record, names: &it.names })).await
        }
        Question::TreePlot(asked) => {
            answered(asked, async |it| phylogeny::figure(study, &it.names, it.width, it.kind, pace).await).await
        }
        Question::List(asked) => {
            answered(asked, async |it| {
                let export = Export { record, names: &it.names };
                let scope = if it.of_tree { Scope::of_tree(export) } else { Scope::of_pair(export) };
                Ok(scope.and_then(|scope| scope.listing(it.listed, it.rows)))
            })
            .await
        }
        Question::Genes(asked) => {
            answered(asked, async |it| Ok(genes::look_up(study, &it.text, it.compared, pace).await)).await
        }
        Question::SampleNames(asked) => {
            answered(asked, async |_| Ok(samples::findings(study)?.tables().map(|table| table.samples.clone()))).await
        }
        Question::SampleMatches(asked) => answered(asked, async |it| samples::matches(study, &it.search)).await,
        Question::SamplesAlone(asked) => answered(asked, async |it| samples::alone(study, &it.search)).await,
        Question::Samples(asked) => answered(asked, async |it| samples::detail(study, it.pair, pace).await).await,
        Question::Shifts(asked) => {
            answered(asked, async |it| shifts::page(study, &it.listing, it.rows, pace).await).await
        }
        Question::ShiftsFile(asked) => answered(asked, async |it| shifts::file(study, &it.listing, pace).await).await,
        Question::Shift(asked) => {
            answered(asked, async |it| shifts::one(study, it.name.as_ref(), it.compared, pace).await).await
        }
        Question::Plot(asked) => {
            answered(asked, async |it| result::figure(study, it.kind, &it.canvas, pace).await).await
        }
        question if record.comparison.is_some() => about_pair(study, question, pace).await,
        _ => Err(result::no_alignment()),
    }
}

async fn about_pair(study: &Study, question: Question, pace: &Pace) -> Result<Answer, Error> {
    let comparison = study.comparison();
    match question {
        Question::Pairs(asked) => answered(asked, async |it| Ok(pairs::page(comparison, &it.listing, it.rows))).await,
        Question::PairsFile(asked) => answered(asked, async |it| Ok(pairs::file(comparison, &it.listing))).await,
        Question::Pair(asked) => {
            answered(asked, async |it| Ok(findings::pair(study, it.name.as_ref(), pace).await)).await
        }
        Question::MapShifts(asked) => answered(asked, async |it| map::log2_folds(study, it.compared, pace).await).await,
        Question::MapMarks(asked) => answered(asked, async |it| Ok(map::marks(comparison, &it.genes))).await,
        Question::Surroundings(asked) => {
            answered(asked, async |it| Ok(neighbourhood::around(study, it.picture, pace).await)).await
        }
        Question::ClusterPicture(asked) => {
            answered(asked, async |it| {
                let clusters = study.clusters(it.rule, pace).await;
                let members = clusters.groups.get(it.cluster).map_or(&[][..], |cluster| &cluster.members);
                Ok(neighbourhood::of_cluster(comparison, &clusters.pairs, members, pace).await)
            })
            .await
        }
        Question::Clusters(asked) => {
            answered(asked, async |it| Ok(findings::clusters(study, it.rule, pace).await)).await
        }
        Question::GeneSet(asked) => answered(asked, async |it| Ok(groups::pasted_set(study, it.side, &it.genes))).await,
        Question::GeneSets(asked) => answered(asked, async |_| Ok(groups::gene_sets(study))).await,
        Question::Families(asked) => answered(asked, async |it| Ok(groups::families(study, &it.search, it.rows))).await,
        Question::Complexes(asked) => answered(asked, async |it| Ok(groups::complexes(study, it.rows))).await,
        Question::Transfers(asked) => answered(asked, async |it| Ok(findings::transfers(study, it, pace).await)).await,
        _ => unreachable!("these need no aligned pair"),
    }
}
