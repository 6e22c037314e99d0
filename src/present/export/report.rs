//! The files that go beyond the plain result: the report, its figures, the workbook and the network.

use std::sync::Arc;

use super::{
    Export, Listed, NamedShift, Scope, findings, functions, graphml, phylogeny_tables, result_names,
    samples_and_shifts, workbook,
};
use crate::analysis::differences::{Model, Rates};
use crate::analysis::{Clusters, Functions, sequence_association};
use crate::present::map::{AlignmentMap, MapScene};
use crate::present::plot::profiles::Expressed;
use crate::present::plot::tree::TreeFigure;
use crate::present::plot::{self, Canvas, Figure};
use crate::progress::Pace;
use crate::record::{Comparison, Findings, Lineages, Record, Shifts};

const WIDTH_OF_A_TREE: u32 = 760;
const SIZE_OF_THE_MAP: [f64; 2] = [900.0, 600.0];

/// Every file that a report may have.
pub const REPORT_NAMES: [&str; 20] = [
    "clusters.tsv",
    "functions.tsv",
    "differences.tsv",
    "results.xlsx",
    "network.graphml",
    "report.html",
    "figures/tree.svg",
    "figures/top_gene.svg",
    "figures/sample_map.svg",
    "figures/shifts.svg",
    "figures/top_pair.svg",
    "figures/responses.svg",
    "figures/map.svg",
    "figures/excess_link_scores.svg",
    "figures/convergence.svg",
    "figures/link_strengths.svg",
    "figures/conditional_link_strengths.svg",
    "figures/link_scores.svg",
    "figures/joint_link_strengths.svg",
    "figures/sequence_and_links.svg",
];

/// Those that this result has, without the figures.
pub fn report_names(record: &Record) -> impl Iterator<Item = &'static str> {
    REPORT_NAMES.into_iter().filter(|&name| match name {
        "clusters.tsv" | "network.graphml" => record.comparison.is_some(),
        "functions.tsv" => record.comparison.as_ref().is_some_and(|comparison| comparison.annotations.is_some()),
        "differences.tsv" => {
            record.lineages().map_or_else(|| record.shifts().is_some_and(Shifts::are_current), Lineages::are_current)
        }
        _ => !name.starts_with("figures/"),
    })
}

/// A record with the analyses that its report shows of its aligned pair, if it has one.
pub struct Report<'a> {
    pub export: Export<'a>,
    /// What found the shifts, unless an earlier release did.
    pub model: Option<(&'a Model, &'a Rates)>,
    /// Likewise for the lineages.
    pub model_of_tree: Option<(&'a Model, &'a Rates)>,
    pub map: Option<Arc<AlignmentMap>>,
    pub clusters: Option<Arc<Clusters>>,
    pub functions: Option<&'a Functions>,
}

/// With its file's stem and its caption.
pub(super) type Captioned = (&'static str, String, Figure);

impl Report<'_> {
    pub(super) fn aligned(&self) -> Option<(&Comparison, &Clusters)> {
        self.export.record.comparison.as_deref().zip(self.clusters.as_deref())
    }

    /// One of [`report_names`].
    pub async fn file(&self, name: &str, pace: &Pace) -> Option<Vec<u8>> {
        let pace = pace.stage("Writing the report", 0.0, 1.0);
        let clusters = || self.aligned().map(|(comparison, clusters)| findings::clusters(comparison, clusters));
        let functions = || functions::table(self.aligned()?.0, &self.functions?.transfers);
        Some(match name {
            "clusters.tsv" => clusters()?.to_tsv(),
            "functions.tsv" => functions()?.to_tsv(),
            "differences.tsv" if self.model_of_tree.is_some() => {
                phylogeny_tables::differences(self.export, self.model_of_tree?, &pace).await?
            }
            "differences.tsv" => {
                let record = self.export.record;
                samples_and_shifts::differences(record.findings.as_ref()?, record.shifts()?, self.model?, &pace).await
            }
            "results.xlsx" => {
                let plain = result_names(self.export.record).filter_map(|name| self.export.table(name));
                workbook::workbook(&plain.chain(clusters()).chain(functions()).collect::<Vec<_>>(), &pace).await
            }
            "network.graphml" => graphml::graphml(self.aligned()?.0, self.aligned()?.1, &pace).await,
            "report.html" => self.page(&self.figures()).into_bytes(),
            _ => return None,
        })
    }

    /// All of them, and the figures.
    pub async fn files(&self, pace: &Pace) -> Vec<(String, Vec<u8>)> {
        let write = async |names: Vec<&str>, pace: &Pace| {
            let mut files = Vec::new();
            for name in names {
                files.extend(self.file(name, pace).await.map(|bytes| (name.to_owned(), bytes)));
            }
            files
        };
        // These two take about as long as all the rest.
        let (long, rest): (Vec<_>, Vec<_>) = (report_names(self.export.record).filter(|&name| name != "report.html"))
            .partition(|name| ["differences.tsv", "results.xlsx"].contains(name));
        let with_figures = async |pace: &Pace| (write(rest, pace).await, self.figures());
        let (long, (mut files, figures)) = pace.both(async |pace| write(long, pace).await, with_figures).await;
        files.extend(long);
        files.push(("report.html".to_owned(), self.page(&figures).into_bytes()));
        let figures = figures.into_iter().flatten();
        files.extend(figures.map(|(stem, _, figure)| (format!("figures/{stem}.svg"), figure.svg.into_bytes())));
        files
    }

    /// Those of all species, and those of the pair.
    fn figures(&self) -> [Vec<Captioned>; 2] {
        let Export { record, names } = self.export;
        let canvas = &Canvas { size: [520, 340], species: record.pair_names(names), with_data: false };
        let mut of_pair = record.findings.as_ref().map(|findings| of_findings(findings, canvas)).unwrap_or_default();
        if let Some((comparison, clusters)) = self.aligned() {
            of_pair.extend(of_alignment(comparison, clusters, canvas));
        }
        of_pair.extend(self.map.iter().filter(|map| !map.names.is_empty()).map(|map| {
            let figure = MapScene::new(Arc::clone(map), SIZE_OF_THE_MAP).figure(&canvas.species);
            ("map", "Each aligned pair is a point, near those that it is most strongly linked to.", figure)
        }));
        let captioned = |(stem, caption, figure): (_, &str, _)| (stem, caption.to_owned(), figure);
        let of_pair = self.of_differences(canvas).into_iter().chain(of_pair.into_iter().map(captioned));
        [of_phylogeny(self.export, self.model_of_tree.map(|(model, _)| model)).unwrap_or_default(), of_pair.collect()]
    }

    /// The first pair of the ranking, and the first response.
    fn of_differences(&self, canvas: &Canvas) -> Vec<Captioned> {
        let record = self.export.record;
        let top_pair = record.findings.as_deref().zip(self.model).and_then(|(findings, (model, _))| {
            let &(pair, step) = record.shifts()?.ranking.shifted_pairs().first()?;
            let (shift, genes) = (NamedShift::of(findings, step), findings.genes().labels(pair).map(str::to_owned));
            let caption = format!("{} {}", shift.finding(true, &genes, &canvas.species), shift.context());
            Some((
                "top_pair",
                caption,
                Expressed { findings, model }.profiles(pair, Some(step.sample), |_| true, canvas),
            ))
        });
        let responses = Scope::of_pair(self.export).and_then(|scope| {
            Some((
                "responses",
                scope.listing(Listed::Responding(0), 0)?.title + ".",
                plot::responses::responses(scope, 0, canvas)?,
            ))
        });
        top_pair.into_iter().chain(responses).collect()
    }
}

fn of_phylogeny(export: Export<'_>, model: Option<&Model>) -> Option<Vec<Captioned>> {
    let drawing = TreeFigure::new(export.record, export.names, WIDTH_OF_A_TREE)?;
    let top_gene = export.record.lineages().and_then(|lineages| {
        let (gene, _) = lineages.ranked().into_iter().find(|(_, step)| step.is_shifted)?;
        let caption = export.step_in_words(drawing.phylogeny, lineages, &lineages.genes[gene]).join(" ");
        Some(("top_gene", caption, drawing.along_the_tree(lineages, gene, model)))
    });
    let caption = "How the species are related. The branches are not to scale.".to_owned();
    Some([("tree", caption, drawing.with_counts(None, None))].into_iter().chain(top_gene).collect())
}

fn of_findings(findings: &Findings, canvas: &Canvas) -> Vec<(&'static str, &'static str, Figure)> {
    let map = plot::samples::MapFigure::new(findings, |_| true, canvas).heat_map();
    let volcano = findings.shifts.as_ref().map(|shifts| plot::volcano::volcano(findings, &shifts.ranking, canvas));
    let volcano =
        volcano.map(|figure| ("shifts", "Each listed pair, in the sample where it differs most surely.", figure));
    [("sample_map", "Samples are alike if the same orthologs stand out in them.", map)]
        .into_iter()
        .chain(volcano)
        .collect()
}

fn of_alignment(
    comparison: &Comparison,
    clusters: &Clusters,
    canvas: &Canvas,
) -> Vec<(&'static str, &'static str, Figure)> {
    use plot::{links, overview};
    let table = &comparison.link_score.table;
    let scores: Vec<f64> = comparison.pairs.iter().map(|pair| pair.excess_link_score).collect();
    let levels = links::starting_levels(&table.levels_b);
    let mut figures = vec![
        (
            "excess_link_scores",
            "Above zero, a pair's links are unusually conserved.",
            overview::excess_link_scores(&scores, canvas),
        ),
        ("convergence", "The score by iteration.", overview::convergence(&comparison.iterations, canvas)),
        ("link_strengths", "How common each link strength is.", links::strengths(table, canvas)),
        (
            "conditional_link_strengths",
            "What links of strength b are in the other species.",
            links::conditional_strengths(table, Some(&clusters.clustered_links), levels, canvas),
        ),
        ("link_scores", "Above zero, two links speak for aligning their genes.", links::scores(table, levels, canvas)),
        (
            "joint_link_strengths",
            "Conserved links lie along the rising diagonal.",
            links::joint_strengths(table, canvas),
        ),
    ];
    if sequence_association(comparison).is_some() {
        figures.push((
            "sequence_and_links",
            "Conservation of sequence against that of links.",
            plot::pairs::sequence_and_links(comparison, &clusters.clustered, canvas),
        ));
    }
    figures
}
