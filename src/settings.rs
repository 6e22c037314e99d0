//! The one description of a run: it feeds the form, the flags and the summary.

pub(crate) mod choice;
mod genes;
mod reading;
mod remedy;
mod species;

use serde::{Deserialize, Serialize};

pub(crate) use choice::choices;
pub use choice::{Choice, UnknownChoice};
pub use genes::{GeneSet, HousekeepingRule};
pub use reading::*;
pub use species::{DataSetId, SpeciesId, is_same_name};

choices! {
    /// A method with its defaults.
    Preset {
        /// Netkin's best model.
        Default = "default",
        /// The method of Berg & Lässig 2006, as published.
        Paper = "paper",
    }
}

choices! {
    /// How a pair of links is scored.
    LinkModel {
        /// Scores whole expression profiles, which fix all of a gene's links.
        Profile = "profile",
        /// The counted table of link pairs.
        Binned = "binned",
        /// `λab + σA·a + σB·b + c`, exact for binary links.
        Bilinear = "bilinear",
        /// Links that diffuse, at a rate that depends on their strength.
        Gaussian = "gaussian",
    }
}

choices! {
    /// What turns two expression profiles into a link.
    Correlation {
        /// The correlation of ranks, with average ranks for ties.
        Spearman = "spearman",
        /// The correlation of values.
        Pearson = "pearson",
    }
}

/// Everything that decides a result, besides the files. Start from [`Settings::default`] and change fields.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub struct Settings {
    /// The method.
    pub preset: Preset,
    /// The form of the link score; `None` leaves it to the preset and the data.
    pub link_model: Option<LinkModel>,
    /// The link between two genes of an expression table.
    pub correlation: Correlation,
    /// Which genes of an expression table are aligned; `None` leaves it to the preset.
    pub genes: Option<GeneSet>,
    /// The thresholds of [`GeneSet::Housekeeping`].
    pub housekeeping: HousekeepingRule,
    /// Reads each row of a link list as a link from its first node to its second.
    pub directed: bool,
    /// Aligns every node of the smaller network. Otherwise a node may stay unaligned.
    pub global: bool,
    /// Lets the profile link score use each gene's level of expression. That finds more partners, but is evidence about
    /// the gene and not about its links.
    pub use_levels: bool,
    /// Also measures the accuracy on these data, by hiding listed pairs and aligning again. It takes two more runs.
    pub self_check: bool,
    /// The sample, such as a control, that each species' responses are measured from.
    pub reference: Option<String>,
    /// Says that each table's samples stand in order of time, so that their matches never cross.
    pub ordered: bool,
    /// The source of every random choice.
    pub seed: u64,
    /// How the files are read, where the user overrules a guess.
    #[doc(hidden)]
    pub reading: Reading,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            preset: Preset::Default,
            link_model: None,
            correlation: Correlation::Spearman,
            genes: None,
            housekeeping: HousekeepingRule::default(),
            directed: false,
            global: false,
            use_levels: true,
            self_check: false,
            reference: None,
            ordered: false,
            seed: 1,
            reading: Reading::default(),
        }
    }
}

/// The settings that decide what the files come to. While they stay the same, names need not be matched again.
#[derive(Clone, Debug, PartialEq)]
pub struct ReadingSettings {
    reading: Reading,
    directed: bool,
}

impl Settings {
    #[doc(hidden)]
    pub fn for_reading(&self) -> ReadingSettings {
        ReadingSettings { reading: self.reading.clone(), directed: self.directed }
    }

    /// The chosen gene set, or the preset's.
    #[doc(hidden)]
    pub fn gene_set(&self) -> GeneSet {
        self.genes.unwrap_or(if self.preset == Preset::Paper { GeneSet::PAPER } else { GeneSet::All })
    }
}
