//! From the bytes of one of the user's files to its content: [`read`] unpacks, decodes, detects the format and parses.

mod cells;
pub(crate) mod columns;
pub(crate) mod container;
pub(crate) mod content;
mod decoding;
pub(crate) mod description;
mod detect;
mod dialect;
pub(crate) mod file;
pub(crate) mod format;
pub(crate) mod group_column;
pub(crate) mod header;
pub(crate) mod interner;
mod kinds;
pub(crate) mod limits;
pub(crate) mod number;
mod organisms;
mod original;
mod pile;
pub(crate) mod report;
pub(crate) mod slot;
pub(crate) mod source;
pub(crate) mod table;
pub(crate) mod text;
mod xml;

pub use container::is_matrix_name;
pub use content::{LabelColumn, LabelCount, SourceFile};
pub use decoding::in_standard_letters;
pub use description::{CellSummary, ColumnRole, Description, FileColumn, Guess, Preview};
pub use file::{File, Files, read, species_in};
pub use format::fasta::{Protein, Proteome};
pub use format::pooled::plain_cell;
pub use format::protein_hits::FILE_NAME as PROTEIN_HITS_NAME;
pub use original::Original;
pub use slot::likely_roles;
pub use source::{Progress, Source};

pub(crate) type Result<T> = std::result::Result<T, crate::notice::Error>;
