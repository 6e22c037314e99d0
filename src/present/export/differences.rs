//! The tables of the sets that moved, the responses and the quirks of studies, for two species and for a tree alike.

use serde_json::{Value, json};

use super::table::rounded;
use super::{Cell, Export, Table};
use crate::kernel::Arrange;
use crate::record::{Differences, Findings, Lineages, Quirk, Responses, SetShift};
use crate::settings::SpeciesId;

/// Some differences, with what gives names to their places.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    export: Export<'a>,
    genes: Genes<'a>,
    pub found: &'a Differences,
}

#[derive(Clone, Copy)]
enum Genes<'a> {
    Pairs(&'a Findings),
    Orthogroups(&'a Lineages),
}

impl<'a> Scope<'a> {
    /// That of the result files: the tree if there is one, and otherwise the pair.
    pub fn of(export: Export<'a>) -> Option<Self> {
        if export.record.phylogeny.is_some() { Self::of_tree(export) } else { Self::of_pair(export) }
    }

    pub fn of_tree(export: Export<'a>) -> Option<Self> {
        export.record.lineages().map(|lineages| Self {
            export,
            genes: Genes::Orthogroups(lineages),
            found: &lineages.differences,
        })
    }

    pub fn of_pair(export: Export<'a>) -> Option<Self> {
        Some(Self {
            export,
            genes: Genes::Pairs(export.record.findings.as_deref()?),
            found: &export.record.shifts()?.differences,
        })
    }

    pub fn is_of_pair(self) -> bool {
        matches!(self.genes, Genes::Pairs(_))
    }

    fn id(self, species: usize) -> SpeciesId {
        if let Genes::Pairs(findings) = self.genes { findings.species[species] } else { SpeciesId::at(species) }
    }

    pub fn species(self, species: usize) -> &'a str {
        &self.export.names[self.id(species).index()]
    }

    /// In the first species and in `other`. An orthogroup goes by its most expressed copies.
    pub fn gene_names(self, gene: usize, other: usize) -> [&'a str; 2] {
        match self.genes {
            Genes::Pairs(findings) => findings.genes().names(findings.similarity.pairs()[gene].pair()),
            Genes::Orthogroups(lineages) => {
                [0, other].map(|species| lineages.genes[gene].members[species].first().map_or("", String::as_str))
            }
        }
    }

    pub fn gene_label(self, gene: usize) -> String {
        match self.genes {
            Genes::Pairs(findings) => {
                super::match_title(findings.genes().labels(findings.similarity.pairs()[gene].pair()))
            }
            Genes::Orthogroups(lineages) => lineages.genes[gene].label.clone(),
        }
    }

    /// In A and in B. On a tree, both are the group's name.
    pub fn sample_names(self, sample: usize) -> [&'a str; 2] {
        match self.genes {
            Genes::Pairs(findings) => findings.compared_names(sample),
            Genes::Orthogroups(_) => [&self.export.record.matched_samples.groups[sample].name; 2],
        }
    }

    /// The species below it.
    pub fn branch(self, branch: usize) -> String {
        match self.export.record.phylogeny.as_ref().filter(|_| !self.is_of_pair()) {
            Some(found) => found.tree.clades[branch].name(self.export.names),
            None => self.species(branch).to_owned(),
        }
    }

    pub fn file_of(self, quirk: &Quirk) -> &'a str {
        &self.export.record.inputs.species[self.id(quirk.species).index()].data_sets[quirk.data_set].file
    }

    pub(super) fn set_shifts(self) -> Table<'a> {
        let row = |shift: &SetShift| {
            let (set, [a, b]) = (&self.found.sets[shift.set], self.sample_names(shift.sample));
            let names = [set.id.as_str(), a, b].map(Cell::from);
            let figures =
                [shift.log2_fold.into(), shift.score.into(), shift.q_value.into(), shift.evidence.name().into()];
            let rest =
                [Cell::Count(shift.genes), Cell::Text(self.branch(shift.branch).into()), set.name.as_str().into()];
            names.into_iter().chain(figures).chain(rest).collect()
        };
        let columns = "set sample_a sample_b log2_fold score q_value evidence genes branch name";
        Table {
            name: "set_shifts",
            columns: columns.split(' ').collect(),
            rows: self.found.set_shifts.iter().map(row).collect(),
        }
    }

    pub(super) fn responses(self) -> Table<'a> {
        let mut rows = Vec::new();
        for &Responses { other, sample, ref genes, .. } in &self.found.responses {
            let mut measured: Vec<_> = genes
                .iter()
                .enumerate()
                .filter_map(|(gene, response)| Some((self.gene_names(gene, other), (*response)?)))
                .collect();
            measured.arrange_by_key(|(names, _)| *names);
            rows.extend(measured.into_iter().map(|(names, response)| {
                let (names, folds) =
                    (names.into_iter().chain(self.sample_names(sample)), response.log2_folds.map(f64::from));
                let rest = [
                    response.q_value.map(f64::from).into(),
                    response.pattern.name().into(),
                    self.species(other).into(),
                ];
                names.map(Cell::from).chain(folds.map(Cell::from)).chain(rest).collect()
            }));
        }
        let columns = "gene_a gene_b sample_a sample_b log2_response_a log2_response_b q_value pattern species_b";
        Table { name: "responses", columns: columns.split(' ').collect(), rows }
    }

    pub(super) fn responses_summary(self) -> Value {
        let entry = |found: &Responses| {
            let ([a, b], reference) =
                (self.sample_names(found.sample), self.found.reference.map(|sample| self.sample_names(sample)[0]));
            json!({
                "sample_a": a,
                "sample_b": b,
                "reference": reference,
                "species_b": self.species(found.other),
                "correlation": found.correlation.map(rounded),
            })
        };
        self.found.responses.iter().map(entry).collect()
    }

    pub(super) fn quirks(self) -> Table<'a> {
        let row = |(gene, quirk): &(usize, Quirk)| {
            let (side, [others, level]) = (quirk.species.min(1), quirk.levels.map(f64::from));
            let (gene, sample) = (self.gene_names(*gene, quirk.species)[side], self.sample_names(quirk.sample)[side]);
            let names = [gene, self.species(quirk.species), self.file_of(quirk), sample].map(Cell::from);
            names.into_iter().chain([quirk.log2_fold, level, others].map(Cell::from)).collect()
        };
        let columns = "gene species data_set sample log2_fold level level_in_others";
        Table {
            name: "quirks",
            columns: columns.split(' ').collect(),
            rows: self.found.quirks.iter().map(row).collect(),
        }
    }
}
