//! Reading the files that people bring.

mod built_in;
mod cells;
mod columns;
mod companions;
mod dialects;
mod encodings;
mod flags;
mod formats;
mod fuzz;
mod limits;
mod names;
mod orthologs;
#[path = "../support/real_data.rs"]
mod real_data;
mod real_files;
mod remedies;
mod reported;
mod scales;
mod sheets;
mod slots;
mod support;
mod trees;
mod values;
