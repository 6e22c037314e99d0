//! Result files. The page and the command both write these bytes.

mod digest;
mod findings;
mod graphml;
mod groups;
mod headline;
mod markup;
mod methods;
mod mirror;
mod page;
mod panel;
mod report;
mod samples_and_shifts;
mod summary;
mod table;
mod tables;
mod words;
mod workbook;

pub use digest::{Digest, NamedShift, ShiftCounts, match_title};
pub use groups::family_genes;
pub use headline::Headline;
pub use markup::{escaped, printable_lines};
pub use methods::methods;
pub use mirror::mirror_files;
pub use panel::{PANEL_FILE_NAMES, PANEL_REPORT_NAMES, PanelExport, branch_title, panel_file_names, panel_notices};
pub use report::{REPORT_NAMES, Report, report_names};
pub use summary::summary;
pub use table::{Cell, Table};
pub use tables::tables;
pub use words::{agreement_in_words, convergence_in_words, self_check_in_words};

use crate::data::Network;
use crate::record::{Comparison, Record};
use crate::settings::Preset;

/// Every file that [`result_files`] may give. The command writes no file that is not listed.
pub const FILE_NAMES: [&str; 10] = [
    "alignment.tsv",
    "listed_pairs.tsv",
    "left_out.tsv",
    "candidates.tsv",
    "sample_map.tsv",
    "shifts.tsv",
    "families.tsv",
    "gene_sets.tsv",
    "complexes.tsv",
    "summary.json",
];

/// Those of [`FILE_NAMES`] that this result has.
pub fn result_names(record: &Record) -> impl Iterator<Item = &'static str> {
    let comparison = record.comparison();
    FILE_NAMES.into_iter().filter(|&name| match name {
        "candidates.tsv" => comparison.settings.preset != Preset::Paper,
        "left_out.tsv" => comparison.left_out.is_some(),
        "sample_map.tsv" => record.findings().is_some(),
        "shifts.tsv" => record.shifts().is_some(),
        "families.tsv" | "gene_sets.tsv" | "complexes.tsv" => groups::applies(record, name.trim_end_matches(".tsv")),
        _ => true,
    })
}

pub fn result_file(record: &Record, name: &str) -> Option<Vec<u8>> {
    let comparison = record.comparison();
    Some(match name {
        "summary.json" => format!("{:#}\n", summary(record)).into_bytes(),
        "sample_map.tsv" => samples_and_shifts::sample_map(comparison, record.findings()?),
        "shifts.tsv" => samples_and_shifts::shifts(comparison, record.shifts()?).to_tsv(),
        "families.tsv" | "gene_sets.tsv" | "complexes.tsv" => {
            groups::table(record, name.trim_end_matches(".tsv"))?.to_tsv()
        }
        _ => tables::table(comparison, name.strip_suffix(".tsv")?)?.to_tsv(),
    })
}

/// The name and bytes of each result file.
pub fn result_files(record: &Record) -> Vec<(String, Vec<u8>)> {
    result_names(record).filter_map(|name| Some((name.to_owned(), result_file(record, name)?))).collect()
}

/// Everything that the user is told about a result and its files.
pub fn notices(comparison: &Comparison) -> Vec<crate::notice::Notice> {
    let names = [comparison.a.genes(), comparison.b.genes()];
    let texts = names.into_iter().flat_map(|names| {
        names.iter().chain((0..names.len()).map(|node| names.label(node)).filter(|_| names.has_labels()))
    });
    let samples = [&comparison.a.network, &comparison.b.network].into_iter().flat_map(|network| match network {
        Network::Expression(table) => table.samples.as_slice(),
        Network::Links(_) => &[],
    });
    let left_out = comparison.left_out.iter().flatten().flat_map(|pair| &pair.genes).map(AsRef::as_ref);
    let formulas = table::formula_notice(texts.chain(samples.map(String::as_str)).chain(left_out));
    comparison.notices.iter().cloned().chain(formulas).collect()
}
