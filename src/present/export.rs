//! Result files. The page and the command both write these bytes.

mod differences;
mod digest;
mod findings;
mod functions;
mod graphml;
mod groups;
mod headline;
mod highlights;
mod listings;
mod markup;
mod methods;
mod mirror;
mod page;
mod phylogeny_tables;
mod phylogeny_words;
mod report;
mod samples_and_shifts;
mod shift_words;
mod summary;
mod table;
pub mod tables;
mod words;
mod workbook;

pub use differences::Scope;
pub use digest::{Digest, ShiftCounts, match_title};
pub use functions::functions_in_words;
pub use groups::family_genes;
pub use headline::Headline;
pub use highlights::{Highlight, Instance, Topic};
pub use listings::{Listed, Listing, ListingRow};
pub use markup::{escaped, printable_lines};
pub use mirror::mirror_files;
pub use phylogeny_words::branch_title;
pub use report::{REPORT_NAMES, Report, report_names};
pub use samples_and_shifts::shifts_table;
pub use shift_words::{NamedShift, evidence_in_a_word, evidence_in_words, in_signs, level_in_words, ratio_in_words};
pub use table::{Cell, Table};
pub use words::{convergence_in_words, self_check_in_words};

use crate::notice::{Notice, NoticeKind};
use crate::record::{Comparison, Phylogeny, Record};
use crate::settings::Preset;

/// Every file that [`Export::files`] may give. The command writes no file that is not listed.
pub const FILE_NAMES: [&str; 22] = [
    "lineages.tsv",
    "species.tsv",
    "tree.nwk",
    "sample_groups.tsv",
    "copies.tsv",
    "branch_terms.tsv",
    "species_modules.tsv",
    "pairwise.tsv",
    "agreed.tsv",
    "alignment.tsv",
    "listed_pairs.tsv",
    "left_out.tsv",
    "candidates.tsv",
    "sample_map.tsv",
    "shifts.tsv",
    "set_shifts.tsv",
    "responses.tsv",
    "quirks.tsv",
    "families.tsv",
    "gene_sets.tsv",
    "complexes.tsv",
    "summary.json",
];

/// The files that it takes three species to get, those of the report included.
pub const OF_PHYLOGENY: [&str; 10] = [
    "lineages.tsv",
    "species.tsv",
    "tree.nwk",
    "copies.tsv",
    "branch_terms.tsv",
    "species_modules.tsv",
    "pairwise.tsv",
    "agreed.tsv",
    "figures/tree.svg",
    "figures/top_gene.svg",
];

/// Those of [`FILE_NAMES`] that this result has.
pub fn result_names(record: &Record) -> impl Iterator<Item = &'static str> {
    let across = |has: fn(&Phylogeny) -> bool| record.phylogeny.as_deref().is_some_and(has);
    let aligned = |has: fn(&Comparison) -> bool| record.comparison.as_deref().is_some_and(has);
    FILE_NAMES.into_iter().filter(move |&name| match name {
        "lineages.tsv" => record.lineages().is_some(),
        "species.tsv" | "tree.nwk" => record.phylogeny.is_some(),
        // Of two tables, the sample map says as much.
        "sample_groups.tsv" => record.inputs.tables().len() > 2,
        "copies.tsv" => record.lineages().is_some_and(|found| found.genes.iter().any(|gene| gene.has_copies())),
        "branch_terms.tsv" => record.lineages().is_some_and(|found| !found.terms.is_empty()),
        "species_modules.tsv" => across(|found| !found.modules.is_empty()),
        "pairwise.tsv" | "agreed.tsv" => across(|found| !found.alignments.is_empty()),
        "alignment.tsv" | "listed_pairs.tsv" => record.comparison.is_some(),
        "left_out.tsv" => aligned(|comparison| comparison.left_out.is_some()),
        "candidates.tsv" => aligned(|comparison| comparison.settings.preset != Preset::Paper),
        "sample_map.tsv" => record.findings.is_some(),
        "shifts.tsv" => record.shifts().is_some(),
        "set_shifts.tsv" => record.differences().is_some_and(|found| !found.sets.is_empty()),
        "responses.tsv" => record.differences().is_some_and(|found| !found.responses.is_empty()),
        "quirks.tsv" => record.differences().is_some() && record.inputs.tables().len() > record.inputs.species.len(),
        "families.tsv" => aligned(|comparison| !comparison.listed.is_empty()),
        "gene_sets.tsv" => aligned(|comparison| comparison.gene_sets.iter().any(|sets| !sets.is_empty())),
        "complexes.tsv" => {
            aligned(|comparison| [&comparison.a, &comparison.b].iter().all(|side| side.network.table().is_none()))
        }
        _ => record.comparison.is_some() || record.phylogeny.is_some() || record.is_without_alignment(),
    })
}

/// A record, with what the user calls each of its species.
#[derive(Clone, Copy)]
pub struct Export<'a> {
    pub record: &'a Record,
    pub names: &'a [String],
}

impl<'a> Export<'a> {
    /// The name and bytes of each result file.
    pub fn files(self) -> Vec<(String, Vec<u8>)> {
        result_names(self.record).filter_map(|name| Some((name.to_owned(), self.file(name)?))).collect()
    }

    /// One of [`result_names`].
    pub fn file(self, name: &str) -> Option<Vec<u8>> {
        let phylogeny = self.record.phylogeny.as_deref();
        Some(match name {
            "summary.json" => format!("{:#}\n", self.summary()).into_bytes(),
            "tree.nwk" => phylogeny?.tree.newick(self.names, &phylogeny?.lengths).into_bytes(),
            "sample_map.tsv" => samples_and_shifts::whole_map(self.record.findings.as_ref()?),
            _ => self.table(name)?.to_tsv(),
        })
    }

    /// The rows of `lineages.tsv` for these orthogroups.
    pub fn lineages_of(self, genes: &std::collections::BTreeSet<usize>) -> Option<Table<'a>> {
        let (mut table, ranked) = (self.table("lineages.tsv")?, self.record.lineages()?.ranked());
        let mut are_wanted = ranked.iter().map(|(gene, _)| genes.contains(gene));
        table.rows.retain(|_| are_wanted.next() == Some(true));
        Some(table)
    }

    /// `None` if the result has no such file, or it is no table.
    fn table(self, name: &str) -> Option<Table<'a>> {
        result_names(self.record).find(|known| *known == name)?;
        let (comparison, findings) = (self.record.comparison.as_deref(), self.record.findings.as_deref());
        Some(match name {
            "sample_map.tsv" => samples_and_shifts::map_for_a_sheet(findings?),
            "sample_groups.tsv" => samples_and_shifts::sample_groups(self),
            "shifts.tsv" => samples_and_shifts::shifts(findings?, self.record.shifts()?),
            "set_shifts.tsv" => Scope::of(self)?.set_shifts(),
            "responses.tsv" => Scope::of(self)?.responses(),
            "quirks.tsv" => Scope::of(self)?.quirks(),
            "families.tsv" => groups::families(comparison?, findings),
            "gene_sets.tsv" => groups::gene_sets(comparison?),
            "complexes.tsv" => groups::complexes(comparison?),
            "alignment.tsv" => tables::alignment(comparison?),
            "listed_pairs.tsv" => tables::listed_pairs(comparison?),
            "candidates.tsv" => tables::candidates(comparison?),
            "left_out.tsv" => tables::left_out(comparison?.left_out.as_ref()?),
            _ => phylogeny_tables::table(self, name)?,
        })
    }
}

/// Everything that the user is told about a result and its files.
pub fn notices(record: &Record) -> Vec<Notice> {
    let of_parts = (record.phylogeny.iter().flat_map(|found| &found.notices))
        .chain(record.comparison.iter().flat_map(|comparison| &comparison.notices))
        .chain(record.findings.iter().flat_map(|findings| &findings.notices));
    let other_release = record.provenance.other_release().map(|version| {
        let text = format!("An earlier release, Netkin {version}, found this result. Run it again to get today's.");
        Notice::info(NoticeKind::OtherRelease, text)
    });
    record
        .notices
        .iter()
        .chain(of_parts)
        .cloned()
        .chain(table::formula_notice(users_text(record)))
        .chain(other_release)
        .collect()
}

fn users_text(record: &Record) -> impl Iterator<Item = &str> {
    let genes = record.inputs.species.iter().flat_map(|species| {
        let genes = &species.genes;
        genes.iter().chain((0..genes.len()).map(|gene| genes.label(gene)).filter(|_| genes.has_labels()))
    });
    let samples = record.inputs.tables().into_values().flat_map(|table| table.samples.iter().map(String::as_str));
    let left_out = record.comparison.iter().flat_map(|comparison| comparison.left_out.iter().flatten());
    genes.chain(samples).chain(left_out.flat_map(|pair| &pair.genes).map(AsRef::as_ref))
}
