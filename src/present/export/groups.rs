//! The tables of families, gene sets and conserved complexes.

use super::{Cell, Table};
use crate::analysis::families::{FamilyVerdict, JudgedFamily};
use crate::analysis::{self, Complex, Preservation, SetPreservation, preserved_sets};
use crate::kernel::Arrange;
use crate::record::{Comparison, Findings};
use crate::settings::Choice;

pub const PRESERVATION_COLUMNS: [&str; 7] =
    ["preservation", "density", "pattern", "coherence", "mean_link_a", "mean_link_b", "verdict"];

pub fn preservation_cells<'a>(found: Preservation) -> impl Iterator<Item = Cell<'a>> {
    let [density, pattern] = [found.scores.map(|scores| scores.density), found.scores.map(|scores| scores.pattern)];
    let [in_a, in_b] = [0, 1].map(|side| found.scores.map(|scores| scores.mean_links[side]));
    let numbers = [found.z(), density, pattern, found.coherence, in_a, in_b].map(Cell::from);
    numbers.into_iter().chain([found.verdict.word().into()])
}

/// The names of a family's genes in A and in B, each in alphabetical order.
pub fn family_genes<'a>(judged: &JudgedFamily, spell: impl Fn(usize, usize) -> &'a str) -> [Vec<&'a str>; 2] {
    let mut genes: [Vec<&str>; 2] = [
        judged.family.genes_a.iter().map(|gene| spell(0, gene.index())).collect(),
        judged.family.genes_b.iter().map(|gene| spell(1, gene.index())).collect(),
    ];
    genes.iter_mut().for_each(|names| names.arrange());
    genes
}

pub fn families<'a>(comparison: &'a Comparison, findings: Option<&Findings>) -> Table<'a> {
    let row = |judged: &JudgedFamily| {
        let genes = family_genes(judged, |side, gene| [&comparison.a, &comparison.b][side].genes().name(gene));
        let mut cells = vec![genes[0][0].into()];
        cells.extend(genes.map(|names| Cell::Text(names.join("; ").into())));
        cells.push(judged.verdict.map(FamilyVerdict::word).into());
        cells.extend(comparison.names(judged.best.pair()).map(Cell::from));
        cells.extend([judged.best.link_score.into(), judged.lead.into(), judged.probability.into()]);
        cells.extend(
            [judged.together.map(|own| own.of_sums), judged.together.map(|own| own.of_best_pair)].map(Cell::from),
        );
        cells
    };
    let columns = "family genes_a genes_b verdict best_gene_a best_gene_b link_score lead probability \
                   correlation_of_sums best_correlation";
    Table {
        name: "families",
        columns: columns.split(' ').collect(),
        rows: analysis::families::families(comparison, findings).iter().map(row).collect(),
    }
}

pub fn gene_sets(comparison: &Comparison) -> Table<'_> {
    fn row<'a>(SetPreservation { side, set, preservation }: SetPreservation<'a>) -> Vec<Cell<'a>> {
        let texts = [set.name.as_str(), side.letter(), &set.description].map(Cell::from);
        texts
            .into_iter()
            .chain([set.genes.len(), preservation.pairs].map(Cell::Count))
            .chain(preservation_cells(preservation))
            .collect()
    }
    Table {
        name: "gene_sets",
        columns: [&["set", "species", "description", "genes", "pairs"][..], &PRESERVATION_COLUMNS].concat(),
        rows: preserved_sets(comparison).into_iter().map(row).collect(),
    }
}

pub fn complexes(comparison: &Comparison) -> Table<'_> {
    let row = |(Complex { members, listed, conserved_links }, number): (Complex, usize)| {
        let genes = [0, 1].map(|side| {
            let names: Vec<_> =
                members.iter().map(|&place| comparison.names(comparison.pairs[place].pair())[side]).collect();
            Cell::Text(names.join("; ").into())
        });
        [number, members.len(), listed, conserved_links].map(Cell::Count).into_iter().chain(genes).collect()
    };
    Table {
        name: "complexes",
        columns: vec!["complex", "pairs", "listed_pairs", "conserved_links", "genes_a", "genes_b"],
        rows: analysis::complexes(comparison).into_iter().zip(1..).map(row).collect(),
    }
}
