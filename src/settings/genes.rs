//! Which genes of an expression table are aligned.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::UnknownChoice;

/// A rule that picks genes, written `all`, `variable:N` or `housekeeping:N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum GeneSet {
    /// Every gene.
    All,
    /// So many genes a side whose expression varies most.
    Variable(usize),
    /// So many genes a side: housekeeping genes, and those most correlated with one of them.
    Housekeeping(usize),
}

impl GeneSet {
    pub(crate) const PAPER: Self = Self::Housekeeping(2065);
}

impl FromStr for GeneSet {
    type Err = UnknownChoice;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let sized = text.split_once(':').and_then(|(rule, size)| Some((rule, size.parse::<usize>().ok()?)));
        match sized {
            None if text == "all" => Ok(Self::All),
            Some(("variable", size @ 2..)) => Ok(Self::Variable(size)),
            Some(("housekeeping", size @ 2..)) => Ok(Self::Housekeeping(size)),
            _ => Err(UnknownChoice {
                given: text.to_owned(),
                expected: "all, variable:N or housekeeping:N, with N at least 2".to_owned(),
            }),
        }
    }
}

impl fmt::Display for GeneSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::All => out.write_str("all"),
            Self::Variable(size) => write!(out, "variable:{size}"),
            Self::Housekeeping(size) => write!(out, "housekeeping:{size}"),
        }
    }
}

impl TryFrom<String> for GeneSet {
    type Error = UnknownChoice;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<GeneSet> for String {
    fn from(set: GeneSet) -> Self {
        set.to_string()
    }
}

/// What counts as a housekeeping gene. The paper gives no thresholds, so they are the user's to move.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub struct HousekeepingRule {
    /// A gene is expressed in all samples if its lowest value is above this quantile of its table's values.
    /// It must be high: on arrays, the steadiest genes of the lower half are probes that measure only background.
    pub expressed_quantile: f64,
    /// The share of the set that is housekeeping genes, taken in order of rising variance. Correlated genes fill the rest.
    pub core_share: f64,
}

impl Default for HousekeepingRule {
    fn default() -> Self {
        Self { expressed_quantile: 0.75, core_share: 0.5 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gene_sets_read_back_as_written() {
        for text in ["all", "variable:500", "housekeeping:2065"] {
            assert_eq!(text.parse::<GeneSet>().unwrap().to_string(), text);
        }
        for text in ["variable", "variable:1", "variable:-3", "all:4", "most:10"] {
            assert!(text.parse::<GeneSet>().unwrap_err().to_string().contains(text));
        }
    }
}
