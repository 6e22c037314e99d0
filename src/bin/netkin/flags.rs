//! The flags that fill in the settings of the method.

use std::num::NonZero;
use std::str::FromStr;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use netkin::settings::{Choice, Correlation, GeneSet, LinkModel, Preset, Settings, UnknownChoice};

#[derive(Args)]
#[command(next_help_heading = "Method")]
pub struct MethodFlags {
    /// Netkin's best model, or the method of Berg & Lässig 2006 as published
    #[arg(long, value_parser = choice::<Preset>(), default_value_t = Settings::default().preset)]
    preset: Preset,
    /// How a pair of links is scored [default: chosen by the preset]
    #[arg(long, value_parser = choice::<LinkModel>())]
    link_model: Option<LinkModel>,
    /// The link between two genes of an expression table
    #[arg(long, value_parser = choice::<Correlation>(), default_value_t = Settings::default().correlation)]
    correlation: Correlation,
    /// Which genes of an expression table: all, variable:N or housekeeping:N [default: all; housekeeping:2065 under
    /// --preset paper]
    #[arg(long, value_name = "SET")]
    genes: Option<GeneSet>,
    /// A housekeeping gene is above this quantile of its table in every sample
    #[arg(long, value_name = "SHARE", value_parser = share,
        default_value_t = Settings::default().housekeeping.expressed_quantile)]
    expressed_quantile: f64,
    /// The share of a housekeeping set that is housekeeping genes; genes correlated with them fill the rest
    #[arg(long, value_name = "SHARE", value_parser = share,
        default_value_t = Settings::default().housekeeping.core_share)]
    core_share: f64,
    /// Read each row of a link list as a link from its first node to its second
    #[arg(long)]
    directed: bool,
    /// Align every node of the smaller network, where otherwise nodes may stay unaligned
    #[arg(long)]
    global: bool,
    /// Keep each gene's level of expression out of the profile link score, so that it rests on links alone
    #[arg(long)]
    ignore_levels: bool,
    /// Measure the accuracy on these data, by hiding listed pairs and aligning again
    #[arg(long)]
    self_check: bool,
    /// The sample, such as a control, that each species' responses are measured from
    #[arg(long, value_name = "SAMPLE")]
    reference: Option<String>,
    /// Each table's samples stand in order of time, so their matches never cross
    #[arg(long)]
    ordered: bool,
    /// The source of every random choice
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
    /// The most threads to work on. The result is the same with any number [default: one for each core]
    #[arg(long, value_name = "N", value_parser = threads)]
    pub threads: Option<NonZero<usize>>,
}

impl MethodFlags {
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.preset = self.preset;
        settings.link_model = self.link_model;
        settings.correlation = self.correlation;
        settings.genes = self.genes;
        settings.housekeeping.expressed_quantile = self.expressed_quantile;
        settings.housekeeping.core_share = self.core_share;
        settings.directed = self.directed;
        settings.global = self.global;
        settings.use_levels = !self.ignore_levels;
        settings.self_check = self.self_check;
        settings.reference = self.reference.clone();
        settings.ordered = self.ordered;
        settings.seed = self.seed;
        settings
    }
}

/// Parses one of a setting's words, and lists them in the help.
pub fn choice<T: Choice + FromStr<Err = UnknownChoice> + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|choice| choice.word())).try_map(|word| word.parse::<T>())
}

pub fn share(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("give a number from 0 to 1")
}

pub fn threads(text: &str) -> Result<NonZero<usize>, &'static str> {
    text.parse().map_err(|_| "give a whole number, 1 or more")
}
