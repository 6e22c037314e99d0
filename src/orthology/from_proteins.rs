//! Orthologs from each species' proteins. They become two files, which are then read and stored as any others.

mod families;
mod genes;

use std::cmp::Reverse;

use super::PreparedSpecies;
use super::search::{Hit, SCORE_TITLES, scores, search};
use crate::data::each_two;
use crate::notice::{Error, Notice, NoticeKind, counted};
use crate::progress::Pace;
use crate::read::report::Report;
use crate::read::{Proteome, Result, plain_cell};
use crate::settings::SpeciesId;
use families::{Gene, families, orthologs};
use genes::Genes;

pub struct FoundOrthologs {
    /// A row for each family, and a column for each species.
    pub families: Vec<u8>,
    /// A row for each two genes with a hit. Among three or more species, only for those of one family.
    pub hits: Vec<u8>,
    pub notices: Vec<Notice>,
}

/// Each of the `species` has a proteome.
pub async fn from_proteins(species: &[PreparedSpecies], proteomes: &[Proteome], pace: &Pace) -> Result<FoundOrthologs> {
    let (mut genes, mut notices) = (Vec::new(), Vec::new());
    for (side, proteome) in species.iter().zip(proteomes) {
        let (file, mut report) = (&proteome.file, Report::default());
        genes.push(Genes::of(&proteome.proteins, side, &mut report).map_err(|error| error.in_file(file))?);
        notices.extend(proteome.notices.iter().cloned().chain(report.in_file(file).notices));
    }
    let (count, pairs) = (species.len(), each_two(0..species.len()));
    let pace = pace.stage("Comparing the proteins", 0.0, 1.0).quiet();
    let gene_hits = async |two: [usize; 2], turn: usize| {
        let [a, b] = two.map(|side| proteomes[side].sequences());
        of_genes(search(&a, &b, &pace.nth(turn, count + pairs.len())).await, two.map(|side| &genes[side]))
    };
    let (mut within, mut between, mut links) = (Vec::new(), Vec::new(), Vec::new());
    for side in 0..count {
        within.push(gene_hits([side; 2], side).await);
    }
    for (turn, &two) in pairs.iter().enumerate() {
        let hits = gene_hits(two, count + turn).await;
        links.extend(orthologs(&hits, two.map(|side| &within[side][..])).into_iter().map(|pair| ends(two, pair)));
        between.push(hits);
    }
    let families = families(&links);
    if families.is_empty() {
        let remedy = "Check that each file has all the proteins of its species.";
        return Err(Error::new("No protein of one species is like one of another.", remedy));
    }
    let text = format!(
        "The proteins give {}: reciprocal best hits, each with the copies that are nearer to it than its partner is.",
        counted(families.len(), "ortholog group")
    );
    notices.push(Notice::info(NoticeKind::Orthogroups, text));

    let titles = titles(species);
    let mut hits = format!("{titles}\t{SCORE_TITLES}\n");
    let family_of: foldhash::HashMap<Gene, usize> =
        families.iter().zip(0..).flat_map(|(family, place)| family.iter().map(move |&gene| (gene, place))).collect();
    for (&two, hit) in pairs.iter().zip(&between).flat_map(|(two, hits)| hits.iter().map(move |hit| (two, hit))) {
        let ends = ends(two, hit.proteins);
        let [first, second] = ends.map(|gene| family_of.get(&gene));
        if count == 2 || (first.is_some() && first == second) {
            hits += &format!("{}\t{}\n", row(&ends, &genes), scores(hit));
        }
    }
    let lines = [titles].into_iter().chain(families.iter().map(|family| row(family, &genes)));
    let families = lines.flat_map(|line| (line + "\n").into_bytes()).collect();
    Ok(FoundOrthologs { families, hits: hits.into_bytes(), notices })
}

fn ends(species: [usize; 2], genes: [u32; 2]) -> [Gene; 2] {
    [0, 1].map(|side| Gene { species: species[side], number: genes[side] })
}

/// The best hit of each two genes, with the genes' numbers in place of the proteins'.
fn of_genes(mut hits: Vec<Hit>, genes: [&Genes; 2]) -> Vec<Hit> {
    for hit in &mut hits {
        hit.proteins = [0, 1].map(|side| genes[side].of_protein[hit.proteins[side] as usize]);
    }
    hits.sort_by_key(|hit| (hit.proteins, Reverse(hit.bit_score.to_bits())));
    hits.dedup_by_key(|hit| hit.proteins);
    hits
}

/// The result files of two species do not depend on their names.
fn titles(species: &[PreparedSpecies]) -> String {
    let title = |(side, id): (&PreparedSpecies, SpeciesId)| match species.len() {
        2 => format!("gene_{}", id.letter().to_ascii_lowercase()),
        _ => plain_cell(&format!("{} gene", side.name)),
    };
    species.iter().zip(SpeciesId::all()).map(title).collect::<Vec<_>>().join("\t")
}

/// With a cell for each species.
fn row(members: &[Gene], genes: &[Genes]) -> String {
    let cell = |(species, genes): (usize, &Genes)| {
        let own = members.iter().filter(|gene| gene.species == species);
        plain_cell(&own.map(|gene| &*genes.names[gene.number as usize]).collect::<Vec<_>>().join(" /// "))
    };
    genes.iter().enumerate().map(cell).collect::<Vec<_>>().join("\t")
}
