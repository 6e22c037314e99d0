//! From the bytes of the user's files to the species, their data sets and their orthology.
//!
//! [`read`] takes one file as it is: it unpacks, decodes, detects the format and keeps the content. [`combine`]
//! applies the settings to the files that were read and matches their names. It is cheap enough to redo.

mod annotations;
mod cells;
mod columns;
mod combine;
mod content;
mod corrections;
mod decoding;
mod description;
mod detect;
mod dialect;
mod file;
mod format;
mod header;
mod interner;
mod kinds;
mod limits;
mod matching;
mod number;
mod organisms;
mod original;
mod orthologs;
#[cfg(not(target_arch = "wasm32"))]
mod paths;
mod pile;
mod pool;
mod prepare;
mod report;
mod sample_plot;
mod sample_sheet;
mod slot;
mod source;
mod survey;
mod table;
mod text;
mod xml;

pub use combine::{Combined, Files, combine, network_a, species_in};
pub use content::{LabelColumn, LabelCount, SourceFile};
pub use description::{CellSummary, ColumnRole, Description, FileColumn, Guess, Preview};
pub use file::{File, read};
pub use format::pooled::plain_cell;
pub use matching::{Coverage, Match, MatchSummary, NameIndex};
pub use original::Original;
pub use orthologs::{BuiltInList, ORTHOLOG_LIBRARY_NAME, OrthologLibrary, OrthologOffer};
#[cfg(not(target_arch = "wasm32"))]
pub use paths::{LabelsPath, Paths, open_cells, ortholog_library, read_path, read_paths, read_with_labels};
pub use pool::{CellFiles, Labelling, Pooled, Recipe, companions_of, is_matrix_name, needs_pooling, parts_among, pool};
pub use sample_plot::SamplePlot;
pub use slot::likely_roles;
pub use source::{Progress, Source};
pub use survey::{Findings, Survey, describe_alone, survey};

type Result<T> = std::result::Result<T, crate::notice::Error>;
