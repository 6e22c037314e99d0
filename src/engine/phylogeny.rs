//! Answers about three or more species.

use super::search::{Search, names_in};
use crate::analysis::phylogeny::agreed_sets;
use crate::kernel::Arrange;
use crate::notice::Error;
use crate::present::export::{Export, Highlight};
use crate::present::plot::Figure;
use crate::present::plot::tree::TreeFigure;
use crate::progress::Pace;
use crate::protocol::{
    LineagesOverview, ModuleRow, Parcel, PhylogenyOverview, StepListing, StepPage, StepRow, TreeFigureKind,
};
use crate::record::{Lineages, Module, Orthogroup, Phylogeny, Record, SampleGroup, Step};
use crate::session::Study;

const MOST_MODULES: usize = 200;
const MOST_AGREED: usize = 200;
const GENES_OF_A_MODULE: usize = 12;

fn of_two_species() -> Error {
    Error::new("This result is of two species.", "Add a species, and compare them.")
}

fn lineages(record: &Record) -> Result<&Lineages, Error> {
    record.lineages().ok_or_else(|| Error::new("This result has no lineages.", "Compare the tables of three species."))
}

pub fn overview(found: &Phylogeny, groups: &[SampleGroup]) -> PhylogenyOverview {
    let lineages = found.lineages.as_ref().map(|lineages| {
        let mut shifted = vec![vec![0; groups.len()]; found.tree.clades.len()];
        lineages.shifted().for_each(|step| shifted[step.branch][step.sample] += 1);
        LineagesOverview {
            groups: groups.iter().map(|group| group.name.clone()).collect(),
            shifted,
            responses: lineages.differences.responses.len(),
            are_ratios: lineages.differences.are_ratios,
        }
    });
    let module_row = |module: &Module| {
        let genes = module.genes.iter().take(GENES_OF_A_MODULE).cloned().collect();
        ModuleRow { module: Module { genes, ..module.clone() }, size: module.genes.len() }
    };
    let agreed = agreed_sets(found.tree.species, &found.alignments).into_iter().take(MOST_AGREED);
    PhylogenyOverview {
        tree: found.tree.clone(),
        distances: found.distances.clone(),
        lineages,
        modules: found.modules.iter().take(MOST_MODULES).map(module_row).collect(),
        further_modules: found.modules.len().saturating_sub(MOST_MODULES),
        agreed: agreed.map(|set| (set.genes, set.probability)).collect(),
    }
}

fn names(gene: &Orthogroup) -> impl Iterator<Item = &String> {
    gene.members.iter().flatten().chain([&gene.label])
}

pub fn steps(record: &Record, listing: &StepListing, rows: usize) -> Result<StepPage, Error> {
    let (lineages, search, is_search) =
        (lineages(record)?, Search::new(&listing.search), !listing.search.trim().is_empty());
    let is_chosen = |step: Step| {
        step.is_shifted
            && listing.branch.is_none_or(|branch| branch == step.branch)
            && listing.group.is_none_or(|group| group == step.sample)
    };
    let is_listed = |gene: &Orthogroup| match is_search {
        true => names(gene).any(|name| search.finds(name)),
        false => gene.step.is_some_and(is_chosen),
    };
    let untested = (0..lineages.genes.len()).filter(|&gene| lineages.genes[gene].step.is_none());
    let in_order = lineages.ranked().into_iter().map(|(gene, _)| gene).chain(untested);
    let mut listed: Vec<_> =
        in_order.map(|gene| (gene, &lineages.genes[gene])).filter(|(_, gene)| is_listed(gene)).collect();
    listed.arrange_by_cached_key(|(_, gene)| is_search && !names(gene).any(|name| search.names(name)));
    let found: std::collections::BTreeSet<String> =
        listed.iter().filter(|_| is_search).flat_map(|(_, gene)| names(gene)).map(|name| name.to_lowercase()).collect();
    // A single word also finds the names that hold it.
    let is_unknown =
        |name: &&str| !found.contains(&name.to_lowercase()) && (search.words.len() > 1 || listed.is_empty());
    let terms = lineages
        .terms
        .iter()
        .filter(|term| !is_search && Some(term.branch) == listing.branch && term.group == listing.group);
    Ok(StepPage {
        rows: listed
            .iter()
            .take(rows)
            .map(|&(gene, own)| StepRow { gene, label: own.label.clone(), step: own.step })
            .collect(),
        total: listed.len(),
        unknown: names_in(&listing.search).into_iter().filter(is_unknown).map(str::to_owned).collect(),
        terms: terms.cloned().collect(),
    })
}

pub fn file(export: Export<'_>, listing: &StepListing) -> Result<Parcel, Error> {
    let genes = steps(export.record, listing, usize::MAX)?.rows.into_iter().map(|row| row.gene).collect();
    Ok(Parcel::new("lineages_on_show.tsv", &export.lineages_of(&genes).ok_or_else(of_two_species)?.to_tsv()))
}

pub fn in_words(export: Export<'_>) -> Result<(Option<Highlight>, String), Error> {
    let found = export.record.phylogeny.as_ref().ok_or_else(of_two_species)?;
    Ok((export.highlight_of_lineages(), export.phylogeny_in_words(found)))
}

pub fn step_in_words(export: Export<'_>, gene: usize) -> Result<[String; 2], Error> {
    let (found, lineages) = (export.record.phylogeny.as_ref().ok_or_else(of_two_species)?, lineages(export.record)?);
    Ok(export.step_in_words(found, lineages, &lineages.genes[gene]))
}

pub async fn figure(
    study: &Study,
    names: &[String],
    width: u32,
    kind: TreeFigureKind,
    pace: &Pace,
) -> Result<Figure, Error> {
    let record = &study.record;
    let drawing = TreeFigure::new(record, names, width).ok_or_else(of_two_species)?;
    Ok(match kind {
        TreeFigureKind::Tree { branch, group } => drawing.with_counts(branch, group),
        TreeFigureKind::Gene(gene) => {
            let has_further_data_sets = record.inputs.tables().len() > record.inputs.species.len();
            let model =
                if has_further_data_sets { study.findings_cache.model_of_tree(record, pace).await } else { None };
            drawing.along_the_tree(lineages(record)?, gene, model)
        }
    })
}
