//! Bayesian alignment of biological networks across species, after Berg & Lässig (2006).
//!
//! An [`Aligner`] takes two expression tables or link lists, and perhaps a list of orthologs. It pairs the genes by
//! their links as well as by their sequence. A [`Comparer`] takes three or more species, and finds on which lineage each
//! gene changed.
//!
//! ```
//! use netkin::{Aligner, Relation, Settings};
//!
//! # fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let scratch = tempfile::tempdir()?;
//! # let folder = scratch.path();
//! # for (name, bytes) in netkin::simulate::case_files(&netkin::simulate::simulate(&Default::default())?) {
//! #     std::fs::write(folder.join(name), bytes)?;
//! # }
//! // `netkin simulate --out FOLDER` writes such files.
//! let mut settings = Settings::default();
//! settings.seed = 7;
//! let alignment = Aligner::new(folder.join("a.tsv.gz"), folder.join("b.tsv.gz"))
//!     .similarity(folder.join("similarity.tsv"))
//!     .settings(settings)
//!     .run()?;
//!
//! for notice in alignment.notices() {
//!     eprintln!("{notice}");
//! }
//! let new: Vec<_> =
//!     alignment.pairs().filter(|pair| pair.relation != Relation::Listed && pair.probability > Some(0.9)).collect();
//! for pair in &new {
//!     println!("{} has the role of {}", pair.gene_a, pair.gene_b);
//! }
//! assert!(new.len() > 50);
//! # Ok(())
//! # }
//! ```
//!
//! A program that follows this documentation keeps working in later releases. It is broken only where users gain by it,
//! and `CHANGELOG.md` then gives the upgrade step. Project files open whole in every later release. Items that are
//! hidden from this documentation may change at any time.

// The modules serve the binaries, tests and benchmarks. The library's public surface is what is re-exported below.
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod assign;
#[doc(hidden)]
pub mod cells;
#[doc(hidden)]
pub mod data;
#[doc(hidden)]
pub mod engine;
#[cfg(not(target_arch = "wasm32"))]
mod facade;
#[doc(hidden)]
pub mod inputs;
#[doc(hidden)]
pub mod kernel;
#[doc(hidden)]
pub mod lab;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod notice;
#[doc(hidden)]
pub mod on_demand;
#[doc(hidden)]
pub mod orthology;
#[doc(hidden)]
pub mod present;
#[doc(hidden)]
pub mod progress;
#[doc(hidden)]
pub mod protocol;
#[doc(hidden)]
pub mod random;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod record;
#[doc(hidden)]
pub mod score;
#[doc(hidden)]
pub mod session;
#[doc(hidden)]
pub mod settings;
#[doc(hidden)]
pub mod simulate;
mod spreadsheet;
#[doc(hidden)]
pub mod store;

#[cfg(not(target_arch = "wasm32"))]
pub use facade::{
    Aligner, Alignment, BranchStep, Comparer, Family, Pair, PreservedSet, Response, SampleMatch, SetShift, Shift,
    SpeciesComparison, SpeciesDistance, SuggestedFunction,
};
#[doc(inline)]
pub use {
    notice::{Error, Level, Notice},
    progress::Progress,
    score::Relation,
    settings::{Correlation, GeneSet, HousekeepingRule, LinkModel, Preset, Settings, UnknownChoice},
};
