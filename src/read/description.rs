//! What was read from a file, for `netkin inspect` and the page.

use serde::{Deserialize, Serialize};

use super::content::{PooledColumn, Pooling};
use super::{LabelColumn, LabelCount, SourceFile};
use crate::kernel::Arrange;
use crate::notice::Notice;
use crate::settings::Kind;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    /// The file's name, without its folder.
    pub file: String,
    pub kind: Kind,
    pub format: String,
    /// Data rows of a table, genes of a file of cells, nodes of a network, first-side names with a partner, or annotated genes.
    pub names: usize,
    /// Samples, cells, distinct unordered links, distinct pairs, or terms.
    pub entries: usize,
    pub preview: Preview,
    /// The role of each column of a table or a link list.
    pub columns: Vec<FileColumn>,
    pub guesses: Vec<Guess>,
    pub notices: Vec<Notice>,
    pub cells: Option<CellSummary>,
}

/// What there is to choose from in a file that was pooled.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CellSummary {
    /// What was pooled: "cell", or "sample" for a bulk table.
    pub noun: String,
    /// Which matrix was taken and why, in whole sentences.
    pub layer: String,
    pub label_columns: Vec<LabelColumn>,
    /// The groups that were made, the largest first.
    pub groups: Vec<LabelCount>,
    pub sources: Vec<SourceFile>,
}

impl CellSummary {
    pub(crate) fn of(pooling: &Pooling) -> Self {
        let group = |columns: &[PooledColumn]| LabelCount {
            label: columns[0].group.clone(),
            cells: columns.iter().map(|column| column.cells).sum(),
        };
        let mut groups: Vec<_> = pooling.columns.chunk_by(|x, y| x.group == y.group).map(group).collect();
        groups.arrange_by_key(|group| std::cmp::Reverse(group.cells));
        Self {
            noun: pooling.unit.noun().to_owned(),
            layer: pooling.layer.clone(),
            label_columns: pooling.label_columns.clone(),
            groups,
            sources: pooling.sources.clone(),
        }
    }
}

impl Description {
    /// Kind and format within a sentence, such as "a network (SIF)".
    pub fn phrase(&self) -> String {
        match &self.cells {
            Some(cells) if self.format == "table" => format!("a table of {}s, pooled", cells.noun),
            _ => phrase(self.kind, &self.format),
        }
    }

    /// The two counts in words, such as "13,755 rows, 84 samples".
    pub fn counts(&self) -> String {
        let (names, entries) = match self.kind {
            Kind::Expression
                if self.guesses.iter().any(|guess| guess.value == "columns" && guess.option == "genes-in") =>
            {
                ("column", "sample")
            }
            Kind::Expression => ("row", "sample"),
            Kind::Cells => ("gene", self.cells.as_ref().map_or("cell", |cells| &cells.noun)),
            Kind::Labels => ("cell", "column"),
            Kind::Network => ("node", "link"),
            Kind::Similarity => ("gene", "pair"),
            Kind::Annotation => ("gene", "term"),
            Kind::Ontology => ("name", "term"),
            Kind::NameMap => ("name", "row"),
            Kind::SampleSheet => ("sample", "group"),
            Kind::SamplePairs => ("sample", "pair"),
            Kind::Proteins => return crate::notice::counted(self.names, "protein"),
            Kind::Tree => ("tip", "clade"),
        };
        format!("{}, {}", crate::notice::counted(self.names, names), crate::notice::counted(self.entries, entries))
    }
}

pub(crate) fn phrase(kind: Kind, format: &str) -> String {
    if format.starts_with("table") { kind.phrase().to_owned() } else { format!("{} ({format})", kind.phrase()) }
}

/// What a column is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ColumnRole {
    Names,
    /// This and `Values` belong to a long table.
    SampleNames,
    Values,
    Sample,
    From,
    To,
    Weight,
    Unused,
}

impl ColumnRole {
    pub fn label(self) -> &'static str {
        match self {
            Self::Names => "Names",
            Self::SampleNames => "Sample names",
            Self::Values => "Values",
            Self::Sample => "Sample",
            Self::From => "From",
            Self::To => "To",
            Self::Weight => "Weight",
            Self::Unused => "Not used",
        }
    }
}

/// A column of a file, or a sample that is written in its rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileColumn {
    pub title: String,
    /// Counted from 1; `None` for a sample in rows.
    pub number: Option<usize>,
    /// What an option calls it: its title, or `#` and its number where the title would fit others too.
    pub key: String,
    pub role: ColumnRole,
    /// The roles that it can be given, its own among them.
    pub choices: Vec<ColumnRole>,
    /// Why it is left out or in doubt, as the rest of a sentence that starts with its title.
    pub reason: Option<String>,
}

/// The key of each of `titles`, given the number from 1 of each place.
pub(crate) fn keys(titles: &[String], number: impl Fn(usize) -> usize) -> Vec<String> {
    let mut counts = foldhash::HashMap::<_, usize>::default();
    titles.iter().for_each(|title| *counts.entry(title).or_default() += 1);
    let is_clear = |title: &String| counts[title] == 1 && !title.contains(['*', '#']) && title != "none";
    let key =
        |(place, title): (usize, &String)| if is_clear(title) { title.clone() } else { format!("#{}", number(place)) };
    titles.iter().enumerate().map(key).collect()
}

/// An expression table under the settings.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TableUse {
    /// The rows, or the columns, that are taken for genes.
    pub genes: usize,
    /// All that could be samples.
    pub samples: Vec<FileColumn>,
}

/// The first rows and columns, as they were understood.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Preview {
    const ROWS: usize = 8;
    const COLUMNS: usize = 8;
    const LONGEST: usize = 60;

    pub(crate) fn new<S: AsRef<str>>(
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = S>>,
    ) -> Self {
        Self { header: Self::cut(header), rows: rows.into_iter().take(Self::ROWS).map(Self::cut).collect() }
    }

    fn cut(cells: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
        cells
            .into_iter()
            .take(Self::COLUMNS)
            .map(|cell| super::report::shortened(cell.as_ref(), Self::LONGEST))
            .collect()
    }
}

/// A choice that a reading option can overrule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Guess {
    /// The name of one of [`crate::settings::OPTIONS`].
    pub option: String,
    /// What holds now, spelled as the option takes it. It is empty where nothing is set.
    pub value: String,
    /// What else this file offers, such as its columns.
    pub choices: Vec<String>,
}
