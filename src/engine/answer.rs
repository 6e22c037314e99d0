//! Passes each question to the part that answers it.

use super::{findings, genes, groups, neighbourhood, pairs, panel, result, samples, shifts};
use crate::analysis::ClusterRule;
use crate::notice::Error;
use crate::present::export::{self, PanelExport};
use crate::present::plot::tree::TreeFigure;
use crate::progress::Pace;
use crate::protocol::{Answer, Exchange, PanelWords, Parcel, Question};
use crate::session::{Project, Study};
use crate::store;

/// Has `work` answer `request`. The compiler holds its result to the type that the request names.
pub async fn answered<R: Exchange>(
    request: Box<R>,
    work: impl AsyncFnOnce(R) -> Result<R::Answer, Error>,
) -> Result<Answer, Error> {
    work(*request).await.map(R::answered)
}

pub fn pair_of(project: &Project) -> Result<&Study, Error> {
    project.pair.as_ref().ok_or_else(|| Error::new("No two species are aligned yet.", "Choose two under Species."))
}

pub async fn answer(project: &Project, question: Question, pace: &Pace) -> Result<Answer, Error> {
    let record = || panel::record(project);
    match question {
        Question::Backup(asked) => {
            answered(asked, async |it| Ok(Parcel::new(store::FILE_NAME, &project.save(&it.species, pace).await?))).await
        }
        Question::Steps(asked) => answered(asked, async |it| panel::steps(record()?, &it.listing, it.rows)).await,
        Question::StepInWords(asked) => {
            answered(asked, async |it| panel::verdict(PanelExport { record: record()?, species: &it.species }, it.gene))
                .await
        }
        Question::PanelInWords(asked) => {
            answered(asked, async |it| {
                let export = PanelExport { record: record()?, species: &it.species };
                Ok(PanelWords { headline: export.headline(), methods: export.methods() })
            })
            .await
        }
        Question::PanelPlot(asked) => {
            answered(asked, async |it| {
                panel::figure(TreeFigure { record: record()?, species: &it.species, width: it.width }, it.figure)
            })
            .await
        }
        Question::PanelFile(asked) => {
            answered(asked, async |it| {
                Ok(Parcel::new(&it.name, &panel::file(project, &it.name, &it.species, pace).await?))
            })
            .await
        }
        question => about_pair(pair_of(project)?, question, pace).await,
    }
}

async fn about_pair(study: &Study, question: Question, pace: &Pace) -> Result<Answer, Error> {
    let comparison = study.comparison();
    match question {
        Question::Pairs(asked) => answered(asked, async |it| Ok(pairs::page(comparison, &it.listing, it.rows))).await,
        Question::Genes(asked) => answered(asked, async |it| Ok(genes::look_up(&study.record, &it.text))).await,
        Question::SampleNames(asked) => {
            answered(asked, async |_| Ok([0, 1].map(|side| comparison.samples(side).to_vec()))).await
        }
        Question::SampleMatches(asked) => answered(asked, async |it| samples::matches(study, &it.search)).await,
        Question::Samples(asked) => answered(asked, async |it| samples::detail(study, it.pair, pace).await).await,
        Question::Shifts(asked) => {
            answered(asked, async |it| shifts::page(study, &it.listing, it.rows, it.each_gene_once, pace).await).await
        }
        Question::Pair(asked) => {
            answered(asked, async |it| Ok(findings::pair(study, it.name.as_ref(), pace).await)).await
        }
        Question::Surroundings(asked) => {
            answered(asked, async |it| Ok(neighbourhood::around(study, it.picture, pace).await)).await
        }
        Question::ClusterPicture(asked) => {
            answered(asked, async |it| {
                let clusters = study.clusters(it.rule, pace).await;
                let members = clusters.groups.get(it.cluster).map_or(&[][..], |cluster| &cluster.members);
                Ok(neighbourhood::of_cluster(comparison, members, pace).await)
            })
            .await
        }
        Question::PrepareClusters(asked) => {
            study.clusters(ClusterRule::default(), pace).await;
            answered(asked, async |_| Ok(())).await
        }
        Question::Clusters(asked) => {
            answered(asked, async |it| Ok(findings::clusters(study, it.rule, pace).await)).await
        }
        Question::GeneSet(asked) => answered(asked, async |it| Ok(groups::pasted_set(study, it.side, &it.genes))).await,
        Question::GeneSets(asked) => answered(asked, async |_| Ok(groups::gene_sets(study))).await,
        Question::Families(asked) => answered(asked, async |it| Ok(groups::families(study, &it.search, it.rows))).await,
        Question::Complexes(asked) => answered(asked, async |it| Ok(groups::complexes(study, it.rows))).await,
        Question::Transfers(asked) => {
            answered(asked, async |it| Ok(findings::transfers(study, it.filter, &it.search, it.rows))).await
        }
        Question::HiddenPairs(asked) => answered(asked, async |_| Ok(study.self_check(pace).await.cloned())).await,
        Question::HalfSamples(asked) => answered(asked, async |_| study.stability(pace).await).await,
        Question::Methods(asked) => answered(asked, async |it| Ok(export::methods(&study.record, &it.species))).await,
        Question::Plot(asked) => {
            answered(asked, async |it| result::figure(study, it.kind, &it.canvas, pace).await).await
        }
        Question::File(asked) => {
            answered(asked, async |it| {
                Ok(Parcel::new(&it.name, &study.file(&it.name, &it.species, it.rule, pace).await?))
            })
            .await
        }
        Question::Backup(_)
        | Question::Steps(_)
        | Question::StepInWords(_)
        | Question::PanelInWords(_)
        | Question::PanelPlot(_)
        | Question::PanelFile(_) => unreachable!("these are about the project as a whole"),
    }
}
