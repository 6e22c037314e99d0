//! The sample map and the shifts in sentences, for the page and the report alike.

use serde::{Deserialize, Serialize};

use crate::analysis::shifts::FEWEST_GROUPS;
use crate::data::{Expression, SamplePair};
use crate::notice::{counted, significant, thousands};
use crate::record::{Control, Findings, Shift, Status};

/// So many samples without a counterpart are named.
const NAMED: usize = 8;

/// The figures that the sentences are made of. The page can then rename a species without asking again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Digest {
    /// In A and in B.
    pub samples: [usize; 2],
    pub without_counterpart: [usize; 2],
    first_without_counterpart: [Vec<String>; 2],
    pub shifts: Option<ShiftCounts>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShiftCounts {
    /// The names of the matches that are compared.
    pub compared: Vec<[String; 2]>,
    pub tested: usize,
    pub shifted: usize,
    controls: [Option<Control>; 2],
}

impl Digest {
    pub fn of(findings @ Findings { map, shifts, .. }: &Findings) -> Self {
        let (tables, lone) = (findings.tables(), map.without_counterpart());
        let names =
            |side: usize| lone[side].iter().take(NAMED).map(|&sample| tables[side].samples[sample].clone()).collect();
        Self {
            samples: map.sizes(),
            without_counterpart: lone.each_ref().map(Vec::len),
            first_without_counterpart: [0, 1].map(names),
            shifts: shifts.as_ref().map(|shifts| ShiftCounts {
                compared: map.compared.iter().map(|&pair| sample_names(tables, pair)).collect(),
                tested: shifts.ranking.pairs.len(),
                shifted: shifts.ranking.shifted,
                controls: shifts.controls,
            }),
        }
    }

    pub fn has_matches(&self) -> bool {
        self.without_counterpart != self.samples
    }

    pub fn samples_in_words(&self, species @ [a, b]: &[String; 2]) -> String {
        if !self.has_matches() {
            return format!("No sample of {a} matches one of {b}.");
        }
        let [of_a, of_b] = [0, 1].map(|side| {
            let matched = self.samples[side] - self.without_counterpart[side];
            format!("{} of {}", thousands(matched), thousands(self.samples[side]))
        });
        let lone = |side: usize| {
            let named = &self.first_without_counterpart[side];
            let rest = self.without_counterpart[side] - named.len();
            let more = if rest > 0 { format!(" and {} more", thousands(rest)) } else { String::new() };
            (!named.is_empty())
                .then(|| format!(" No counterpart was found for {} {}{more}.", species[side], named.join(", ")))
        };
        format!("{of_a} samples of {a} match {of_b} of {b}.") + &(0..2).filter_map(lone).collect::<String>()
    }

    pub fn shifts_in_words(&self, species: &[String; 2]) -> String {
        let Some(ShiftCounts { compared, tested, shifted, controls }) = &self.shifts else {
            return format!("Shifts are not tested, since that takes {FEWEST_GROUPS} matches of different samples.");
        };
        let control = |(control, species): (&Option<Control>, &String)| {
            let Control { samples, genes, shifted } = (*control)?;
            Some(format!(
                "{} of {} within {species} ({})",
                thousands(shifted),
                counted(genes, "gene"),
                counted(samples, "sample")
            ))
        };
        let controls: Vec<_> = controls.iter().zip(species).filter_map(control).collect();
        let control = match controls.is_empty() {
            true => String::new(),
            false => format!(" Between two halves of the replicates, the same test finds {}.", controls.join(", and ")),
        };
        format!(
            "{} of {} {} shifted: at least fourfold different in one of {}, at a false discovery rate of 5%.{control}",
            thousands(*shifted),
            counted(*tested, "listed pair"),
            if *shifted == 1 { "is" } else { "are" },
            counted(compared.len(), "matched sample"),
        )
    }
}

/// A shift, with its samples' names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedShift {
    pub samples: [String; 2],
    pub log2_fold: f64,
    pub score: f64,
    pub q_value: f64,
    pub is_shifted: bool,
    /// In A and in B: whether the sample has no second replicate, though others of its table do.
    pub is_lone: [bool; 2],
}

impl NamedShift {
    pub fn of(tables: [&Expression; 2], shift: Shift) -> Self {
        let (Shift { samples, log2_fold, score, q_value }, is_shifted) = (shift, shift.is_shifted());
        let is_lone = [0, 1].map(|side| {
            let table = tables[side];
            table.has_replicates() && table.measurements.by_sample()[samples.places()[side]].len() == 1
        });
        let samples = sample_names(tables, samples);
        Self { samples, log2_fold, score, q_value, is_shifted, is_lone }
    }

    /// "59 times lower", which is said of A.
    pub fn size_in_words(&self) -> String {
        let direction = if self.log2_fold > 0.0 { "lower" } else { "higher" };
        format!("{} times {direction}", significant(libm::exp2(self.log2_fold.abs())))
    }

    /// What the shift and the links together say of a listed pair.
    pub fn verdict(&self, status: Option<Status>, [a, b]: &[String; 2], species: &[String; 2]) -> String {
        let shift = match self.is_shifted {
            true => {
                let [in_a, in_b] = [0, 1].map(|side| format!("{} {}", species[side], self.samples[side]));
                format!(
                    "{a} is {} in {in_a} than {b} in {in_b}, relative to the other matched samples",
                    self.size_in_words()
                )
            }
            false => format!("{a} and {b} show no clear shift in any matched sample"),
        };
        let [if_conserved, if_diverged] = if self.is_shifted { ["though", "and"] } else { ["and", "but"] };
        let links = match status {
            None => String::new(),
            Some(Status::Conserved) => format!(", {if_conserved} their co-expression is conserved"),
            Some(Status::Diverged) => format!(", {if_diverged} their co-expression has diverged"),
            Some(Status::Unconfirmed) => "; their co-expression neither confirms nor refutes the pair".to_owned(),
            Some(Status::OtherCopy) => "; one of them has a better partner in another copy".to_owned(),
            Some(Status::Noisy) => "; one of them is too poorly measured to judge their co-expression".to_owned(),
        };
        let lone = (0..2).filter(|&side| self.is_shifted && self.is_lone[side]);
        let cautions = lone.map(|side| format!(" {} {} has only one replicate.", species[side], self.samples[side]));
        format!("{shift}{links}.{}", cautions.collect::<String>())
    }
}

fn sample_names(tables: [&Expression; 2], pair: SamplePair) -> [String; 2] {
    [0, 1].map(|side| tables[side].samples[pair.places()[side]].clone())
}

/// A match by one name if its samples share it, and by both otherwise.
pub fn match_title([a, b]: [&str; 2]) -> String {
    if a.to_lowercase() == b.to_lowercase() { a.to_owned() } else { format!("{a} / {b}") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_says_which_species_is_lower_and_what_the_links_say() {
        let shift = NamedShift {
            samples: ["alpha".into(), "A cell".into()],
            log2_fold: 5.0,
            score: 9.0,
            q_value: 0.0,
            is_shifted: true,
            is_lone: [false, true],
        };
        let (genes, species) = (["RBP4".into(), "Rbp4".into()], ["human".into(), "mouse".into()]);
        assert_eq!(
            shift.verdict(Some(Status::Conserved), &genes, &species),
            "RBP4 is 32 times lower in human alpha than Rbp4 in mouse A cell, relative to the other matched samples, \
             though their co-expression is conserved. mouse A cell has only one replicate."
        );
        assert_eq!(
            NamedShift { is_shifted: false, ..shift }.verdict(Some(Status::Diverged), &genes, &species),
            "RBP4 and Rbp4 show no clear shift in any matched sample, but their co-expression has diverged."
        );
    }
}
