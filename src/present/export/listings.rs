//! Short lists in the reader's words, which the page and the report both show.

use serde::{Deserialize, Serialize};

use super::{Scope, evidence_in_a_word, level_in_words, match_title};
use crate::kernel::Arrange;
use crate::notice::{counted, decimal, significant, thousands};
use crate::record::{Evidence, Pattern, Quirk, Response, SetShift};

/// So many sets are listed where none has moved.
const NEAREST_SETS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Listed {
    /// In one compared sample, or in any.
    Sets(Option<usize>),
    Quirks,
    /// By its place among the responses.
    Responding(usize),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listing {
    pub title: String,
    pub lead: String,
    pub headings: Vec<String>,
    /// The first of `total`.
    pub rows: Vec<ListingRow>,
    pub total: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ListingRow {
    /// The names of the listed pair that the first cell stands for.
    pub pair: Option<[String; 2]>,
    pub cells: Vec<String>,
}

/// A rate as a table shows it. There is none without evidence.
pub(super) fn rate_in_words(rate: Option<f64>) -> String {
    rate.map_or(String::new(), |rate| if rate < 0.001 { "< 0.001".to_owned() } else { significant(rate) })
}

impl Scope<'_> {
    /// `None` if the result has nothing of that kind.
    pub fn listing(self, listed: Listed, most: usize) -> Option<Listing> {
        match listed {
            Listed::Sets(sample) => (!self.found.sets.is_empty()).then(|| self.moved_sets(sample, most)),
            Listed::Quirks => (!self.found.quirks.is_empty()).then(|| self.quirks_of_studies(most)),
            Listed::Responding(place) => self.responding(place, most),
        }
    }

    fn pair(self, gene: usize) -> Option<[String; 2]> {
        self.is_of_pair().then(|| self.gene_names(gene, 1).map(str::to_owned))
    }

    fn moved_sets(self, sample: Option<usize>, most: usize) -> Listing {
        let tested = || self.found.set_shifts.iter().filter(|shift| sample.is_none_or(|sample| sample == shift.sample));
        let has_rates = tested().any(|shift| shift.evidence != Evidence::None);
        let has_moved = tested().any(SetShift::has_moved);
        let is_listed =
            |shift: &&SetShift| if has_moved { shift.has_moved() } else { shift.q_value.is_some() == has_rates };
        let moved = || tested().filter(is_listed).take(if has_rates && !has_moved { NEAREST_SETS } else { usize::MAX });
        let row = |shift: &SetShift| {
            let way = format!(
                "{} in {}",
                if shift.log2_fold > 0.0 { "Higher" } else { "Lower" },
                self.branch(shift.branch).replace('+', " + ")
            );
            let (name, place) = (self.found.sets[shift.set].name.clone(), match_title(self.sample_names(shift.sample)));
            let figures = [decimal(shift.log2_fold, 2), thousands(shift.genes), rate_in_words(shift.q_value)];
            let cells =
                [name, place, way].into_iter().chain(figures).chain([evidence_in_a_word(shift.evidence).to_owned()]);
            ListingRow { pair: None, cells: cells.collect() }
        };
        let sets = counted(self.found.sets.len(), "set");
        let lead = match has_rates {
            _ if tested().next().is_none() => format!("None of {sets} has enough expressed genes to be tested."),
            true if !has_moved => {
                format!("None of {sets} moved beyond chance. These came nearest, and are only leads to follow up.")
            }
            true => format!(
                "Of {sets}, these moved together in a sample, against all genes, at a false discovery rate of 5%."
            ),
            false => {
                format!("The {sets} by how far they moved together in a sample. Without replicates they have no rate.")
            }
        };
        Listing {
            title: "Pathways that moved".to_owned(),
            lead,
            headings: ["Set", "In", "Which way", "Mean log2 fold", "Genes", "FDR", "Evidence"]
                .map(str::to_owned)
                .into(),
            rows: moved().take(most).map(row).collect(),
            total: moved().count(),
        }
    }

    fn quirks_of_studies(self, most: usize) -> Listing {
        let row = |(gene, quirk): &(usize, Quirk)| {
            let (study, [others, own]) =
                (format!("{}, {}", self.species(quirk.species), self.file_of(quirk)), quirk.levels.map(level_in_words));
            let cells = vec![self.gene_label(*gene), study, match_title(self.sample_names(quirk.sample)), own, others];
            ListingRow { pair: self.pair(*gene), cells }
        };
        Listing {
            title: "Quirks of one study".to_owned(),
            lead: "By one data set alone these would pass for shifts, but the others of its species do not show them."
                .to_owned(),
            headings: ["Gene", "Data set", "In", "Level there", "In the others"].map(str::to_owned).into(),
            rows: self.found.quirks.iter().take(most).map(row).collect(),
            total: self.found.quirks.len(),
        }
    }

    /// The genes that respond differently, the widest gap first.
    pub fn responding_differently(self, place: usize) -> Vec<(usize, Response)> {
        let measured =
            self.found.responses[place].genes.iter().enumerate().filter_map(|(gene, own)| Some((gene, (*own)?)));
        let mut differing: Vec<_> =
            measured.filter(|(_, own)| !matches!(own.pattern, Pattern::Shared | Pattern::Unclear)).collect();
        let gap = |Response { log2_folds: [a, b], .. }: Response| (a - b).abs();
        differing.arrange_by(|x, y| gap(y.1).total_cmp(&gap(x.1)));
        differing
    }

    pub fn pattern_in_words(self, pattern: Pattern, other: usize) -> String {
        match pattern {
            Pattern::Shared => "In both".to_owned(),
            Pattern::OnlyA => format!("Only in {}", self.species(0)),
            Pattern::OnlyB => format!("Only in {}", self.species(other)),
            Pattern::Opposite => "In opposite ways".to_owned(),
            Pattern::Unclear => "Neither, or unclear".to_owned(),
        }
    }

    fn responding(self, place: usize, most: usize) -> Option<Listing> {
        let (found, reference) =
            (self.found.responses.get(place)?, match_title(self.sample_names(self.found.reference?)));
        let ([a, b], differing) = ([0, found.other].map(|own| self.species(own)), self.responding_differently(place));
        let count =
            |pattern: Pattern| thousands(found.genes.iter().flatten().filter(|own| own.pattern == pattern).count());
        let [shared, only_a, only_b, opposite] =
            [Pattern::Shared, Pattern::OnlyA, Pattern::OnlyB, Pattern::Opposite].map(count);
        let correlation =
            found.correlation.map(|own| format!("The responses of {a} and {b} correlate at {}. ", decimal(own, 2)));
        let row = |&(gene, response): &(usize, Response)| {
            let ([in_a, in_b], rate) =
                (response.log2_folds.map(|fold| decimal(fold.into(), 1)), response.q_value.map(f64::from));
            let cells = vec![
                self.gene_label(gene),
                in_a,
                in_b,
                self.pattern_in_words(response.pattern, found.other),
                rate_in_words(rate),
            ];
            ListingRow { pair: self.pair(gene), cells }
        };
        Some(Listing {
            title: format!("The response in {}, over {reference}", match_title(self.sample_names(found.sample))),
            lead: format!(
                "{}Genes that respond twofold or more: {shared} in both, {only_a} only in {a}, {only_b} only in {b}, and {opposite} in opposite ways.",
                correlation.unwrap_or_default()
            ),
            headings: ["Gene", &format!("log2 in {a}"), &format!("log2 in {b}"), "Responds", "FDR"]
                .map(str::to_owned)
                .into(),
            rows: differing.iter().take(most).map(row).collect(),
            total: differing.len(),
        })
    }
}
