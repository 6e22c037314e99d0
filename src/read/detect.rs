//! Finds a file's format among those of the kinds that it is given as, and so its reader.

use super::Result;
use super::content::Content::{self, *};
use super::dialect::is_comment;
use super::format::*;
use super::kinds::{holds_expression, kinds_of};
use super::report::{Report, quoted};
use super::table::Table;
use super::text::Text;
use crate::notice::Error;
use crate::on_demand::on_demand;
use crate::settings::{Answer, FileOptions, Kind};

const LONG_PREAMBLE: usize = 200;

type TextReader = fn(&mut Text, &FileOptions, &mut Report) -> Result<Content>;
type TableReader = fn(&mut Table, &FileOptions, &mut Report) -> Result<Content>;
type TextFormat = (Kind, &'static str, fn(&[&str]) -> bool, TextReader);
type TableFormat = (Kind, &'static str, fn(&Table) -> bool, TableReader);

/// A format's `read`, as one that takes options and gives any content.
macro_rules! reader {
    ($content:path, $read:path) => {
        |input, options, report| $read(input, options, report).map($content)
    };
    ($content:path, $read:path, no options) => {
        |input, _, report| $read(input, report).map($content)
    };
}

/// The same for a format that few files have, which the page fetches on demand.
macro_rules! rare {
    ($($reader:tt)+) => {
        |text, options, report| {
            on_demand!(formats, |text: &mut Text<'a>, options: &FileOptions, report: &mut Report| -> Result<Content> {
                let read: TextReader = reader!($($reader)+);
                read(text, options, report)
            })?
        }
    };
}

/// Formats with marks of their own, which can be read as no other kind.
#[rustfmt::skip]
const MARKED: &[TextFormat] = &[
    (Kind::Similarity, "built-in", built_in_orthologs::fits, reader!(Pairs, built_in_orthologs::read, no options)),
    (Kind::Similarity, "protein hits", protein_hits::fits, rare!(Pairs, protein_hits::read)),
    (Kind::Network, "GraphML", graphml::fits, rare!(Graph, graphml::read)),
    (Kind::Network, "LEDA graph", leda::fits, rare!(Graph, leda::read)),
    (Kind::Network, "GML", gml::fits, rare!(Graph, gml::read)),
    (Kind::Network, "NetworkX edge list", networkx::fits, rare!(Graph, networkx::read)),
    (Kind::Expression, "GCT", gct::fits, rare!(Profiles, gct::read)),
    (Kind::Expression, "GEO series matrix", geo::is_series_matrix, rare!(Profiles, geo::read_series_matrix)),
    (Kind::Expression, "GEO DataSet", geo::is_dataset, rare!(Profiles, geo::read_dataset)),
    (Kind::NameMap, "GEO platform table", geo_platform::fits, rare!(NameMap, geo_platform::read)),
    (Kind::Similarity, "BLAST table with comments", blast::is_commented, rare!(Pairs, blast::read_commented)),
    (Kind::NameMap, "FASTA", fasta::fits, rare!(NameMap, fasta::read, no options)),
    (Kind::Ontology, "OBO", obo::fits, rare!(Ontology, obo::read, no options)),
    (Kind::Annotation, "GAF", gaf::fits, rare!(Terms, gaf::read, no options)),
    (Kind::NameMap, "GTF", gtf::fits, rare!(NameMap, gtf::read, no options)),
    (Kind::Network, "PSI-MITAB", mitab::fits, rare!(Graph, mitab::read)),
];
const NEWICK: TextFormat = (Kind::Tree, "Newick", newick::fits, rare!(Tree, newick::read, no options));
const PROTEINS: TextFormat = (Kind::Proteins, "FASTA", fasta::fits, rare!(Proteins, fasta::read_titles, no options));
const GMT: TextFormat = (Kind::Annotation, "GMT", gmt::is_evident, reader!(Terms, gmt::read, no options));

/// Formats that show themselves by their columns.
#[rustfmt::skip]
const TABULAR: &[TableFormat] = &[
    (Kind::Network, "STRING", string::fits, reader!(Graph, string::read)),
    (Kind::Network, "BioGRID", biogrid::fits, reader!(Graph, biogrid::read)),
    (Kind::Expression, "featureCounts", feature_counts::fits, reader!(Profiles, feature_counts::read)),
    (Kind::Similarity, "MGI homology report", mgi::has_classes, reader!(Pairs, mgi::read_classes, no options)),
    (Kind::NameMap, "STRING protein information", string_names::is_info,
        reader!(NameMap, string_names::read_info, no options)),
    (Kind::NameMap, "STRING aliases", string_names::is_aliases, reader!(NameMap, string_names::read_aliases, no options)),
    (Kind::Network, "square matrix", matrix::fits, reader!(Graph, matrix::read)),
    (Kind::Similarity, "BLAST table", blast::fits, reader!(Pairs, blast::read)),
    (Kind::Similarity, "MGI human–mouse report", mgi::has_pairs, reader!(Pairs, mgi::read_pairs, no options)),
    (Kind::Similarity, "HomoloGene", homologene::fits, reader!(Pairs, homologene::read, no options)),
    (Kind::Similarity, "table with taxa", |table| by_taxon::Layout::of(table).is_some(), reader!(Pairs, by_taxon::read)),
    (Kind::Similarity, "InParanoid", orthofinder::is_inparanoid, reader!(Pairs, orthofinder::read_inparanoid, no options)),
    (Kind::Similarity, "OrthoFinder", orthofinder::fits, reader!(Pairs, orthofinder::read, no options)),
];

/// A file of which only the head has been seen.
pub struct Detected<'t, 'a> {
    /// It is read as the first. There are others only if no kind was wanted, and the content leaves doubt.
    pub kinds: Vec<Kind>,
    pub format: &'static str,
    rest: Rest<'t, 'a>,
}

enum Rest<'t, 'a> {
    Text(&'t mut Text<'a>, TextReader),
    Table(Box<Table<'t, 'a>>, TableReader),
}

impl Detected<'_, '_> {
    pub fn read(self, options: &FileOptions, report: &mut Report) -> Result<Content> {
        match self.rest {
            Rest::Text(text, read) => read(text, options, report),
            Rest::Table(mut table, read) => read(&mut table, options, report),
        }
    }
}

/// Only a marked format can turn out to be of another kind than is `wanted`. If none is wanted, the content decides.
pub fn detect<'t, 'a>(
    text: &'t mut Text<'a>,
    wanted: &[Kind],
    options: &FileOptions,
    report: &mut Report,
) -> Result<Detected<'t, 'a>> {
    let is_wanted = |kind: Kind| wanted.is_empty() || wanted.contains(&kind);
    loop {
        let head = text.head()?;
        let formats = MARKED.iter().chain([&NEWICK, &GMT].into_iter().filter(|format| is_wanted(format.0)));
        let found = formats.copied().find(|(_, _, fits, _)| fits(&head)).or(match wanted {
            [Kind::Annotation] if gmt::fits(&head) => Some(GMT),
            [Kind::Proteins] => Some(PROTEINS),
            _ => None,
        });
        if fasta::fits(&head) && is_wanted(Kind::Proteins) {
            // Titles that name their genes could also serve as a name map.
            let is_map = is_wanted(Kind::NameMap) && head.iter().any(|line| fasta::names_a_gene(line));
            let (kind, format, _, read) = found.filter(|_| is_map).unwrap_or(PROTEINS);
            let kinds = if is_map { vec![kind, Kind::Proteins] } else { vec![kind] };
            return Ok(Detected { kinds, format, rest: Rest::Text(text, read) });
        }
        if let Some((kind, format, _, read)) = found {
            return Ok(Detected { kinds: vec![kind], format, rest: Rest::Text(text, read) });
        }
        refuse_markup(&head)?;
        orthofinder::refuse_groups_without_species(&head)?;
        // A preamble may be longer than the head. Its last line stays, since it may be the header.
        match head.iter().take_while(|line| line.trim().is_empty() || is_comment(line)).count() {
            preamble @ LONG_PREAMBLE.. => text.skip(preamble - 1)?,
            _ => break,
        }
    }
    let is_titled = wanted == [Kind::Labels]
        && options.header.is_none()
        && cell_labels::has_unseen_header(&Table::open(text, options, &mut Report::default())?);
    let header = is_titled.then_some(Answer::Yes).or(options.header);
    let table = Table::open(text, &FileOptions { header, ..options.clone() }, report)?;
    refuse_scant(&table, wanted)?;
    let has_chosen_ends = options.from_column.is_some() || options.to_column.is_some();
    let applies = |&&(kind, format, fits, _): &&TableFormat| {
        is_wanted(kind) && !(has_chosen_ends && format == "square matrix") && fits(&table)
    };
    if let Some(&(kind, format, _, read)) = TABULAR.iter().find(applies) {
        return Ok(Detected { kinds: vec![kind], format, rest: Rest::Table(Box::new(table), read) });
    }
    let kinds = match wanted {
        [kind] => vec![*kind],
        _ if has_chosen_ends => vec![Kind::Network],
        [] => kinds_of(&table),
        _ => vec![if holds_expression(&table) { Kind::Expression } else { Kind::Network }],
    };
    let (format, read) = plain(&table, kinds[0], has_chosen_ends)?;
    Ok(Detected { kinds, format, rest: Rest::Table(Box::new(table), read) })
}

fn refuse_scant(table: &Table, wanted: &[Kind]) -> Result<()> {
    // What looks like the header of a list of sample pairs may be its only row.
    if table.sample.is_empty() && wanted != [Kind::SamplePairs] {
        let remedy = "Check that it was saved or downloaded in full.";
        return Err(Error::new("The file has a header and no rows of data.", remedy));
    }
    if table.width() < 2 {
        let first = table.column(0).next().unwrap_or(&table.titles[0]);
        let cause = format!("The file has only one column, which starts with {}.", quoted(first));
        return Err(Error::new(cause, "Give a table with tabs, commas, semicolons or spaces between its cells."));
    }
    Ok(())
}

fn refuse_markup(head: &[&str]) -> Result<()> {
    let start: String = head
        .iter()
        .map(|line| line.trim_start())
        .find(|line| !line.is_empty())
        .unwrap_or("")
        .chars()
        .take(20)
        .collect();
    let starts = |marks: &[&str]| marks.iter().any(|mark| start.to_lowercase().starts_with(mark));
    let tags =
        |line: &&str| line.starts_with('<') && line.trim_end().ends_with('>') && !line.contains(['\t', ',', ';', ' ']);
    match () {
        () if starts(&["<!doctype html", "<html"]) => {
            Err(Error::new("The file is a web page.", "The download may have failed: fetch the data file again."))
        }
        () if starts(&["<?xml"]) || (!head.is_empty() && head.iter().all(tags)) => {
            Err(Error::new("The file is XML, but not GraphML.", "Export it as GraphML or as a table."))
        }
        () if starts(&["version https://git"]) => {
            Err(Error::new("The file is a Git LFS pointer.", "Fetch the file that it points to."))
        }
        () if starts(&["%%matrixmarket"]) => Err(Error::new(
            "The file is a Matrix Market matrix, which has no names.",
            "Give it with its lists of genes and cells, under a name that ends in .mtx.",
        )),
        () => Ok(()),
    }
}

/// The format and the reader of a plain table of this kind.
fn plain(table: &Table, kind: Kind, has_chosen_ends: bool) -> Result<(&'static str, TableReader)> {
    let or_biomart = |format| if pair_table::is_biomart(table) { "Ensembl BioMart" } else { format };
    Ok(match kind {
        Kind::Expression => ("table", reader!(Profiles, expression_table::read_plain)),
        Kind::Network if !has_chosen_ends && sif::fits(table) => ("SIF", reader!(Graph, sif::read)),
        Kind::Network => ("link list", reader!(Graph, link_list::read)),
        Kind::Similarity => (or_biomart("table of pairs"), reader!(Pairs, pair_table::read, no options)),
        Kind::Annotation => (or_biomart("table of genes and terms"), reader!(Terms, term_table::read)),
        Kind::NameMap => (or_biomart("table of names"), reader!(NameMap, name_table::read, no options)),
        Kind::SampleSheet => ("table of samples", reader!(SampleSheet, sheet::read)),
        Kind::SamplePairs => ("table of sample pairs", reader!(SamplePairs, sheet::read)),
        Kind::Labels => ("table of labels", reader!(CellLabels, cell_labels::read)),
        Kind::Proteins => unreachable!("proteins are read as FASTA"),
        Kind::Tree => return Err(newick::refusal()),
        Kind::Ontology => return Err(Error::new("The file is no OBO ontology.", "Give a file such as go-basic.obo.")),
        Kind::Cells => {
            return Err(Error::new(
                "A table of cells cannot be read before it is pooled.",
                "Give it as network A or B.",
            ));
        }
    })
}
