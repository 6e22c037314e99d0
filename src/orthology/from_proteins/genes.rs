//! The gene of each protein, by that part of the titles which matches the species' genes.

use std::cmp::Reverse;

use indexmap::IndexSet;

use crate::notice::{Error, NoticeKind, part_of};
use crate::orthology::{FAIR_COVERAGE, LEAST_COVERAGE, PreparedSpecies};
use crate::read::report::{Report, examples};
use crate::read::{Protein, Result};

/// The genes that the data lack are among them, since their partners must not go to another gene.
pub struct Genes {
    pub names: IndexSet<String>,
    pub of_protein: Vec<u32>,
}

/// The sorts of name in a title. Of those that match equally well, the first is taken.
const SORTS: usize = 6;

fn names_of(protein: &Protein) -> [Vec<&str>; SORTS] {
    let [sequence, gene, symbol, others] = protein.names();
    let once = without_ending(protein.name());
    let twice = once.and_then(without_ending);
    [gene, symbol, sequence, others, once.into_iter().collect(), twice.into_iter().collect()]
}

/// Without what may number a transcript or its protein: `.1`, `-t26_1`, `_P001`, `-PA`, `_i2`, `:pep`, or the `a` of `F55A3.2a`.
fn without_ending(name: &str) -> Option<&str> {
    let lettered = name.strip_suffix(|last: char| last.is_ascii_lowercase());
    let lettered = lettered.filter(|stem| stem.ends_with(|last: char| last.is_ascii_digit()));
    let stem = name.rsplit_once(['.', '-', '_', ':', '|']).map(|(stem, _)| stem);
    lettered.or(stem).filter(|stem| !stem.is_empty())
}

impl Genes {
    pub fn of(proteins: &[Protein], side: &PreparedSpecies, report: &mut Report) -> Result<Self> {
        let (titles, known) = (Vec::from_iter(proteins.iter().map(names_of)), &side.species.genes);
        let found: [usize; SORTS] =
            std::array::from_fn(|sort| side.index.count_found(titles.iter().flat_map(|names| &names[sort]).copied()));
        let coverage = |genes: usize| genes as f64 / known.len().min(proteins.len()) as f64;
        // A sort that matches here and there does so by chance: `SPAC212.11` without its ending is another name.
        let mut sorts: Vec<_> = (0..SORTS).filter(|&sort| coverage(found[sort]) >= LEAST_COVERAGE).collect();
        sorts.sort_by_key(|&sort| Reverse(found[sort]));
        let remedy = "Give the proteins of the annotation that the data were made with, or a name map that joins the two sorts of names.";
        let contrast = || {
            let (titles, genes) = (examples(proteins.iter().map(|protein| &protein.title)), examples(known.iter()));
            format!("The titles are like {titles}, and the genes like {genes}.")
        };
        let Some(&best) = sorts.first() else {
            let cause = format!("The proteins' titles do not name the genes of {}. {}", side.called, contrast());
            return Err(Error::new(cause, remedy));
        };
        if coverage(found[best]) < FAIR_COVERAGE {
            let share = part_of(found[best], known.len());
            let text = format!("Only {share} of the genes of {} have a protein. {} {remedy}", side.called, contrast());
            report.warn(NoticeKind::Coverage, text);
        }

        let (mut genes, mut joined) = (Self { names: IndexSet::new(), of_protein: Vec::new() }, 0);
        for (protein, names) in proteins.iter().zip(&titles) {
            let gene = sorts.iter().flat_map(|&sort| &names[sort]).find_map(|name| side.index.find(name).node());
            joined += usize::from(gene.is_some());
            let unmatched = names[best].first().copied().unwrap_or(protein.name());
            let name = gene.map_or(unmatched, |gene| known.name(gene as usize));
            genes.of_protein.push(genes.names.insert_full(name.to_owned()).0 as u32);
        }
        let fates = [(joined, "of genes in the data"), (proteins.len() - joined, "of other genes")];
        report.account(proteins.len(), "protein", &fates);
        Ok(genes)
    }
}
