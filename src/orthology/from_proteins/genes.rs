//! The gene of each protein, by that part of the titles which matches the species' genes.

use std::cmp::Reverse;

use foldhash::HashSet;
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind, part_of};
use crate::orthology::{FAIR_COVERAGE, LEAST_COVERAGE, Match, PreparedSpecies};
use crate::read::Result;
use crate::read::content::{NameColumn, ProteinTitles};
use crate::read::report::{Report, examples};

/// The descriptions count only if they name this share of the genes. Most name just those of unknown function, which
/// would be a poor sample of a species.
const LEAST_DESCRIBED: f64 = 0.5;

const OTHER_FILE: &str = "Give the proteins of the annotation that the data were made with, or a name map that joins \
    the two sorts of names.";
const OTHER_NCBI_FILE: &str = "NCBI's protein.faa has no field for the gene. Give translated_cds.faa or \
    cds_from_genomic.fna of the same assembly in its place, or add that assembly's genomic.gtf as a name map.";

/// The genes that the data lack are among them, since their partners must not go to another gene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Genes {
    pub names: Vec<String>,
    pub of_protein: Vec<u32>,
}

/// One part of the titles, held against a species' genes.
struct Part<'a> {
    column: &'a NameColumn,
    matches: Vec<Match>,
    genes_found: usize,
}

impl<'a> Part<'a> {
    fn new(column: &'a NameColumn, side: &PreparedSpecies) -> Self {
        let matches = side.index.match_all(&column.names);
        let genes_found = matches.iter().filter_map(|found| found.node()).collect::<HashSet<_>>().len();
        Self { column, matches, genes_found }
    }

    fn gene(&self, protein: usize) -> Option<u32> {
        self.column.row(protein).iter().find_map(|&name| self.matches[name as usize].node())
    }
}

/// The parts that name the species' genes, the one that names most first.
fn naming_parts<'a>(titles: &'a ProteinTitles, side: &PreparedSpecies) -> Vec<Part<'a>> {
    let most = side.species.genes.len().min(titles.count()) as f64;
    // A part that matches here and there does so by chance: `SPAC212.11` without its ending is another name.
    let columns = titles.names.iter().map(|column| (column, LEAST_COVERAGE));
    let parts = columns.chain([(&titles.last_words, LEAST_DESCRIBED)]).filter_map(|(column, least)| {
        Some(Part::new(column, side)).filter(|part| part.genes_found as f64 >= least * most)
    });
    let mut parts: Vec<_> = parts.collect();
    parts.arrange_by_key(|part| Reverse(part.genes_found));
    parts
}

impl Genes {
    /// Of the proteins of `species[own]`.
    pub fn of(titles: &ProteinTitles, species: &[PreparedSpecies], own: usize, report: &mut Report) -> Result<Self> {
        let (side, count) = (&species[own], titles.count());
        let (parts, known) = (naming_parts(titles, side), &side.species.genes);
        let Some(best) = parts.first() else {
            let cause = format!("The proteins' titles do not name the genes of {}.", side.called);
            return Err(match species.iter().find(|other| !naming_parts(titles, other).is_empty()) {
                Some(other) => Error::new(
                    format!("{cause} They name those of {}.", other.called),
                    "Give the file to that species.",
                ),
                None => Error::new(format!("{cause} {}", contrast(titles, side)), remedy(titles)).mended_by_name_map(),
            });
        };
        if (best.genes_found as f64) < FAIR_COVERAGE * known.len().min(count) as f64 {
            let (share, contrast) = (part_of(best.genes_found, known.len()), contrast(titles, side));
            let text =
                format!("Only {share} of the genes of {} have a protein. {contrast} {}", side.called, remedy(titles));
            report.warn(NoticeKind::Coverage, text);
        }

        let (mut names, mut of_protein, mut joined, mut covered) = (IndexSet::new(), Vec::new(), 0, HashSet::default());
        for protein in 0..count {
            let gene = parts.iter().find_map(|part| part.gene(protein));
            joined += usize::from(gene.is_some());
            covered.extend(gene);
            // A description that is no gene's name, such as "kinase", is shared by many.
            let naming = Some(best.column).filter(|&column| !std::ptr::eq(column, &titles.last_words));
            let unmatched = naming.into_iter().chain(&titles.names).find_map(|column| column.names_in(protein).next());
            let name = gene.map(|gene| known.name(gene as usize)).or(unmatched).expect("a title has a first word");
            of_protein.push(names.insert_full(name).0 as u32);
        }
        let text = format!(
            "Joined by each title's {}, {} of the genes have a protein.",
            best.column.title,
            part_of(covered.len(), known.len())
        );
        report.info(NoticeKind::ColumnsChosen, text);
        report.account(count, "protein", &[(joined, "of genes in the data"), (count - joined, "of other genes")]);
        Ok(Self { names: names.into_iter().map(str::to_owned).collect(), of_protein })
    }
}

fn contrast(titles: &ProteinTitles, side: &PreparedSpecies) -> String {
    let shown = examples(titles.preview.rows.iter().map(|row| &row[0]));
    format!("The titles are like {shown}, and the genes like {}.", examples(side.species.genes.iter()))
}

fn remedy(titles: &ProteinTitles) -> &'static str {
    let is_refseq = |row: &Vec<String>| ["NP_", "XP_", "YP_", "WP_"].iter().any(|start| row[0].starts_with(start));
    if titles.preview.rows.iter().all(is_refseq) { OTHER_NCBI_FILE } else { OTHER_FILE }
}
