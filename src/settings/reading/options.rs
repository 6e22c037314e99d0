//! The one table of reading options. The command's flags and the page's controls are both made from it.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Kind::{Annotation, Cells, Expression, Labels, NameMap, Network, SamplePairs, SampleSheet, Similarity};
use super::{Answer, CellValues, Decimal, Encoding, GenesIn, Interactions, Kind, List, Merge, Role, Scale, Separator};
use crate::notice::Error;
use crate::settings::Choice;

/// What a flag or a control needs to know of an option.
pub struct OptionSpec {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// The kinds of file that it applies to.
    pub kinds: &'static [Kind],
    /// Whether a change takes effect only when the file is read again.
    pub rereads: bool,
    /// The words that it takes; none if it takes a number or a name.
    pub words: fn() -> Vec<&'static str>,
    /// Stands for the value in the command's help.
    pub placeholder: &'static str,
}

impl OptionSpec {
    /// The flag that sets this option for a file of a run on two species, without its dashes.
    pub fn flag(&self, role: Role) -> String {
        match role {
            Role::Similarity if self.kinds == [Similarity] => self.name.to_owned(),
            _ => format!("{}-{role}", self.name),
        }
    }

    /// What sets this option to `value` on the command line, for any file. Like a flag, it has no dashes before it.
    pub fn argument(&self, role: Role, value: &str) -> String {
        match Role::ALL.contains(&role) {
            true => format!("{} {value}", self.flag(role)),
            false => format!("read {role}:{}={value}", self.name),
        }
    }
}

trait Value: Sized + ToString {
    const PLACEHOLDER: &'static str;

    /// The error says what was expected.
    fn parse(text: &str) -> Result<Self, String>;

    fn words() -> Vec<&'static str> {
        Vec::new()
    }
}

macro_rules! word_values {
    ($($choice:ty),+) => {$(
        impl Value for $choice {
            const PLACEHOLDER: &'static str = "WORD";

            fn parse(text: &str) -> Result<Self, String> {
                Self::from_str(text).map_err(|_| Self::words().join(" or "))
            }

            fn words() -> Vec<&'static str> {
                Self::ALL.iter().map(|choice| choice.word()).collect()
            }
        }
    )+};
}
word_values!(Answer, CellValues, Decimal, Encoding, GenesIn, Interactions, Kind, Merge, Scale, Separator);

impl Value for String {
    const PLACEHOLDER: &'static str = "NAME";

    fn parse(text: &str) -> Result<Self, String> {
        Ok(text.to_owned())
    }
}

impl Value for List {
    const PLACEHOLDER: &'static str = "NAME,...";

    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "names with commas between them".to_owned())
    }
}

impl Value for f64 {
    const PLACEHOLDER: &'static str = "NUMBER";

    fn parse(text: &str) -> Result<Self, String> {
        let usable = |number: &f64| number.is_finite() && *number >= 0.0;
        text.parse().ok().filter(usable).ok_or_else(|| "a number of 0 or more, such as 0.5 or 1e-10".to_owned())
    }
}

impl Value for u32 {
    const PLACEHOLDER: &'static str = "N";

    fn parse(text: &str) -> Result<Self, String> {
        text.parse().map_err(|_| "a whole number of 0 or more".to_owned())
    }
}

const TABLES: &[Kind] = &[Expression, Network, Similarity, Annotation, NameMap, SampleSheet, SamplePairs, Labels];
const TEXTS: &[Kind] =
    &[Expression, Network, Similarity, Annotation, NameMap, SampleSheet, SamplePairs, Labels, Kind::Proteins];

macro_rules! options {
    ($($field:ident: $value:ty = $name:literal, $label:literal, $kinds:expr, rereads: $rereads:literal, $help:literal;)+) => {
        /// The overrulings for one file. `None` leaves the choice to Netkin.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default)]
        pub struct FileOptions {
            $(#[doc = $help] pub $field: Option<$value>,)+
        }

        pub const OPTIONS: &[OptionSpec] = &[$(OptionSpec {
            name: $name,
            label: $label,
            help: $help,
            kinds: $kinds,
            rereads: $rereads,
            words: <$value>::words,
            placeholder: <$value>::PLACEHOLDER,
        }),+];

        impl FileOptions {
            pub fn get(&self, option: &str) -> Option<String> {
                match option {
                    $($name => self.$field.as_ref().map(ToString::to_string),)+
                    _ => None,
                }
            }

            /// An empty value gives the choice back to Netkin.
            pub fn set(&mut self, option: &str, value: &str) -> Result<(), Error> {
                match option {
                    $($name => self.$field = parse(option, value.trim())?,)+
                    _ => {
                        let remedy = format!("Use one of {}.", [$($name),+].join(", "));
                        return Err(Error::new(format!("There is no reading option \"{option}\"."), remedy));
                    }
                }
                Ok(())
            }
        }
    };
}

options! {
    kind: Kind = "kind", "Kind", TABLES, rereads: true, "What the file holds";
    sheet: String = "sheet", "Sheet or member", TEXTS, rereads: true,
        "The sheet of a workbook, the member of an archive, or the matrices of a folder, where * stands for any text";
    encoding: Encoding = "encoding", "Encoding", TEXTS, rereads: true, "How the text is encoded";
    separator: Separator = "separator", "Separator", TABLES, rereads: true, "What stands between cells";
    decimal: Decimal = "decimal", "Decimal mark", &[Expression, Network, Similarity], rereads: true,
        "The decimal mark of numbers";
    skip_lines: u32 = "skip-lines", "Lines above the table", TABLES, rereads: true,
        "How many lines stand above the table or its header";
    header: Answer = "header", "Header row", TABLES, rereads: true, "Whether the first row names the columns";
    name_column: String = "name-column", "Names", &[Expression, Network, Annotation, SampleSheet, Labels], rereads: true,
        "The column that names each row, by title or number, or the attribute that names each node";
    sample_column: String = "sample-column", "Sample names", &[Expression], rereads: true,
        "In a table with a row for each gene in each sample, the column that names the sample";
    value_column: String = "value-column", "Values", &[Expression], rereads: true,
        "In a table with a row for each gene in each sample, the column of the values";
    described_rows: u32 = "described-rows", "Rows about samples", &[Expression], rereads: true,
        "How many rows under the header describe the samples, and are no genes";
    measure: String = "measure", "Measure", &[Expression], rereads: false,
        "Where each sample has several measures, such as counts and TPM, a column of the one to use";
    missing_value: String = "missing-value", "Code for missing values", &[Expression], rereads: false,
        "A number that stands for a missing value, or none; NA also keeps empty cells from being taken as zero";
    genes_in: GenesIn = "genes-in", "Genes are in", &[Expression], rereads: false,
        "Whether the genes are the table's rows or its columns";
    scale: Scale = "scale", "Values are", &[Expression], rereads: false,
        "Counts, linear values, or logarithms to base 2 (log), e (ln) or 10 (log10)";
    merge: Merge = "merge", "Rows of one gene", &[Expression], rereads: false,
        "Keep the row with the highest mean, or take the rows' mean or sum";
    min_count: f64 = "min-count", "Least total count", &[Expression], rereads: false,
        "Leave out genes with fewer counts over all samples";
    drop_samples: List = "drop-samples", "Samples left out", &[Expression], rereads: false,
        "Samples to leave out, by name or as #7 by number; * stands for any text";
    keep_samples: List = "keep-samples", "Samples kept", &[Expression], rereads: false,
        "Columns to take as samples however they behave, named in the same way";
    average_replicates: Answer = "average-replicates", "Average replicates", &[Expression], rereads: false,
        "Average the samples of a group: the sample sheet's, or names that differ only in a final number";
    group_by_name: Answer = "group-by-name", "Group by name", &[Expression], rereads: false,
        "Take the samples as replicates of what their names begin with, as in alpha|donor1 or Liver_Male2";
    group_by: String = "group-by", "Cell types", &[Cells], rereads: true,
        "The column of labels by which cells are pooled, or none to pool similar cells";
    replicate_by: String = "replicate-by", "Replicates", &[Cells], rereads: true,
        "The column of labels, such as the donor, that divides each group into replicates, or none";
    layer: String = "layer", "Layer", &[Cells], rereads: true, "The matrix that is pooled: X, raw or a layer's name";
    cell_values: CellValues = "cell-values", "The cells' values", &[Cells], rereads: true,
        "Counts and linear values are summed, log1p, log2 and log10 of 1 + x are undone first, scaled values are averaged";
    genome: String = "genome", "Genome", &[Cells], rereads: true, "The genome or organism to read, of a file that has several";
    min_cells: u32 = "min-cells", "Least cells in a group", &[Cells], rereads: false,
        "Leave out groups with fewer cells";
    organism: String = "organism", "Species of the built-in orthologs", &[Expression, Network, Cells], rereads: false,
        "The network's species among the built-in orthologs, by name or NCBI taxon";
    from_column: String = "from-column", "Links from", &[Network], rereads: true,
        "The column of a link's first node, by title or number";
    to_column: String = "to-column", "Links to", &[Network], rereads: true,
        "The column of a link's second node, by title or number";
    weight_column: String = "weight-column", "Weights", &[Network], rereads: true,
        "The column or attribute of a link's weight, or none";
    min_weight: f64 = "min-weight", "Cut-off", &[Network], rereads: true,
        "Leave out links whose weight is smaller in size, on the file's own scale";
    channels: List = "channels", "Evidence channels", &[Network], rereads: true,
        "The STRING evidence channels to combine, by their column titles";
    taxon: u32 = "taxon", "Organism", &[Network, Similarity], rereads: true,
        "Keep the BioGRID or PSI-MITAB links within this NCBI taxon, or the pairs of orthologs that have it on one side";
    taxa: List = "taxa", "Species", &[Similarity], rereads: true,
        "The NCBI taxa to read, of a list of orthologs with very many";
    interactions: Interactions = "interactions", "Interactions", &[Network], rereads: true,
        "The BioGRID interactions to keep";
    a_column: String = "a-column", "Names of A", &[Similarity], rereads: false,
        "The column that names the genes of network A, by title or number";
    b_column: String = "b-column", "Names of B", &[Similarity], rereads: false,
        "The column that names the genes of network B, by title or number";
    score_column: String = "score-column", "Scores", &[Similarity], rereads: false,
        "The column of a pair's score, or none for a plain list";
    max_evalue: f64 = "max-evalue", "Largest e-value", &[Similarity], rereads: true,
        "Leave out BLAST hits with a larger e-value";
    min_identity: f64 = "min-identity", "Least identity (%)", &[Similarity], rereads: true,
        "Leave out BLAST hits with a lower percent identity";
    best_hits: u32 = "best-hits", "Best hits per gene", &[Similarity], rereads: false,
        "Keep so many best-scoring partners of each gene of A, and those that tie; 0 keeps all";
    gene_column: String = "gene-column", "Genes", &[NameMap], rereads: false,
        "The column that says which names belong to one gene, by title or number";
    group_column: String = "group-column", "Groups", &[SampleSheet, Annotation, Labels], rereads: true,
        "The column of a sample's group or a gene's term, by title or number";
}

fn parse<T: Value>(option: &str, text: &str) -> Result<Option<T>, Error> {
    let refusal = |expected| Error::new(format!("\"{text}\" is no value for {option}."), format!("Use {expected}."));
    (!text.is_empty()).then(|| T::parse(text).map_err(refusal)).transpose()
}

impl FileOptions {
    /// Whether a file read with `earlier` must be read again for these options to hold.
    pub fn needs_rereading(&self, earlier: &Self) -> bool {
        OPTIONS.iter().any(|option| option.rereads && self.get(option.name) != earlier.get(option.name))
    }
}
