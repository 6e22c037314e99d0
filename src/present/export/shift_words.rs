//! One shift in sentences. They speak of the plain levels, which are what its figure shows.

use serde::{Deserialize, Serialize};

use super::listings::rate_in_words;
use super::match_title;
use crate::notice::{decimal, significant};
use crate::record::{Evidence, Findings, ShiftKind, Step};

/// Per million. A gene is off below the first, and on from the second.
const OFF: f32 = 1.0;
const ON: f32 = 20.0;

/// A shift, with its samples' names.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NamedShift {
    pub step: Step,
    pub samples: [String; 2],
    /// What each species' data sets call it, where that differs: their levels are averaged.
    pooled_samples: [String; 2],
    /// The sample whose markers it moves with.
    pub moves_with: Option<String>,
    pub are_ratios: bool,
    pub is_only_sample: bool,
}

pub fn evidence_in_a_word(evidence: Evidence) -> &'static str {
    match evidence {
        Evidence::Unrecorded => "",
        Evidence::None => "Seen once",
        Evidence::Individuals => "Replicates",
        Evidence::Studies => "2+ data sets",
    }
}

pub fn evidence_in_words(evidence: Evidence) -> &'static str {
    match evidence {
        Evidence::Unrecorded => "",
        Evidence::None => "At least one side was measured just once, so it has a rank and no false discovery rate.",
        Evidence::Individuals => "It differs between these data sets, beyond their individuals.",
        Evidence::Studies => {
            "Each side has two data sets or more, and all show it. Those of several species may be of one study."
        }
    }
}

pub fn level_in_words(level: f32) -> String {
    if level >= 10.0 { decimal(level.into(), 0) } else { significant(level.into()) }
}

/// "9.9 against 1,043 per million"
pub(super) fn levels_in_words(levels: [f32; 2], are_ratios: bool) -> String {
    format!(
        "{}{}",
        levels.map(level_in_words).join(" against "),
        if are_ratios { ", as ratios" } else { " per million" }
    )
}

/// "59 times lower", which is said of the first.
pub fn ratio_in_words([a, b]: [f32; 2], are_ratios: bool) -> String {
    let least = if are_ratios { OFF / 100.0 } else { OFF };
    if a.max(b) < least {
        return "off in both".to_owned();
    }
    let (lead, fold) = (if a.min(b) < least { "over " } else { "" }, a.max(b) / a.min(b).max(least));
    // A lower bound must not be rounded up.
    let fold = if lead.is_empty() || fold < 10.0 { significant(fold.into()) } else { decimal(fold.floor().into(), 0) };
    format!("{lead}{fold} times {}", if a < b { "lower" } else { "higher" })
}

/// ">59× lower" for "over 59 times lower", where room is short.
pub fn in_signs(size: &str) -> String {
    size.replace(" times", "×").replace("over ", ">")
}

/// What a shifted gene rests on, and whether it only moves with the markers of a sample.
pub(super) fn cautions(step: &Step, moves_with: Option<&str>) -> String {
    let evidence = match step.evidence {
        Evidence::Unrecorded => "",
        Evidence::None => " It is only a candidate, since at least one side was measured just once.",
        Evidence::Individuals => " It is beyond what individuals differ by, but a second study has yet to show it.",
        Evidence::Studies => " It holds in several data sets on each side.",
    };
    let make_up = moves_with
        .map(|marked| format!(" Other markers of {marked} move with it, so the sample's make-up may differ."));
    let annotation = match step.kind {
        ShiftKind::Throughout if step.evidence != Evidence::Studies => {
            " A faulty annotation or probe would look the same."
        }
        _ => "",
    };
    format!("{evidence}{annotation}{}", make_up.unwrap_or_default())
}

/// "B cells + Spleen". A name that holds another, or is held in it, says no more.
fn all_names(findings: &Findings, sample: usize, side: usize) -> String {
    let letters = |name: &str| name.to_lowercase().replace(|sign: char| !sign.is_alphanumeric(), "");
    let mut names: Vec<&str> = Vec::new();
    for name in findings.names_in_data_sets(sample, side) {
        let is_alike =
            |known: &&str| letters(known).contains(&letters(name)) || letters(name).contains(&letters(known));
        if !names.iter().any(is_alike) {
            names.push(name);
        }
    }
    names.join(" + ")
}

impl NamedShift {
    pub fn of(findings: &Findings, step: Step) -> Self {
        Self {
            step,
            samples: findings.compared_names(step.sample).map(str::to_owned),
            pooled_samples: [0, 1].map(|side| all_names(findings, step.sample, side)),
            moves_with: step.moves_with.map(|marked| match_title(findings.compared_names(marked))),
            are_ratios: findings.shifts.as_ref().is_some_and(|shifts| shifts.differences.are_ratios),
            is_only_sample: findings.compared.len() == 1,
        }
    }

    /// "alpha", or "alpha, and throughout".
    pub fn place(&self) -> String {
        match self.step.kind {
            ShiftKind::InSample => match_title([&self.samples[0], &self.samples[1]]),
            ShiftKind::Throughout => format!("{}, and throughout", match_title([&self.samples[0], &self.samples[1]])),
        }
    }

    pub fn rate_in_words(&self) -> String {
        rate_in_words(self.step.q_value)
    }

    pub fn levels_in_words(&self) -> Option<String> {
        self.step.levels.map(|levels| levels_in_words(levels, self.are_ratios))
    }

    /// "59 times lower", which is said of A.
    pub fn size_in_words(&self) -> String {
        match self.step.levels {
            Some(levels) => ratio_in_words(levels, self.are_ratios),
            None => {
                let direction = if self.step.log2_fold > 0.0 { "lower" } else { "higher" };
                format!("{} times {direction}", significant(libm::exp2(self.step.log2_fold.abs())))
            }
        }
    }

    fn difference_in_words(&self, [a, b]: &[String; 2], species: &[String; 2]) -> String {
        let [in_a, in_b] = [0, 1].map(|side| format!("{} {}", species[side], self.pooled_samples[side]));
        let Some(levels @ [of_a, of_b]) = self.step.levels else {
            return format!(
                "{a} is {} in {in_a} than {b} in {in_b}, relative to the other matched samples",
                self.size_in_words()
            );
        };
        let words = match !self.are_ratios && of_a.min(of_b) < OFF && of_a.max(of_b) >= ON {
            true if of_a > of_b => format!("{a} is on in {in_a}, and {b} is off in {in_b}"),
            true => format!("{a} is off in {in_a}, and {b} is on in {in_b}"),
            false => format!("{a} is {} in {in_a} than {b} in {in_b}", self.size_in_words()),
        };
        format!("{words} ({})", levels_in_words(levels, self.are_ratios))
    }

    /// One sentence on the plain levels. The shift `is_surest` unless its sample was chosen.
    pub fn finding(&self, is_surest: bool, genes @ [a, b]: &[String; 2], species: &[String; 2]) -> String {
        let place = match self.samples[0].to_lowercase() == self.samples[1].to_lowercase() {
            true => self.samples[0].clone(),
            false => [0, 1].map(|side| format!("{} {}", species[side], self.samples[side])).join(" and "),
        };
        match self.levels_in_words().filter(|_| !is_surest || self.is_only_sample) {
            _ if self.step.is_shifted => self.difference_in_words(genes, species) + ".",
            Some(levels) => format!("{a} and {b} show no clear shift in {place} ({levels})."),
            None => format!("{a} and {b} show no clear shift in any matched sample."),
        }
    }

    /// How a shift stands to the other samples, and how far to trust it. Empty if the pair is not shifted.
    pub fn context(&self) -> String {
        let step = &self.step;
        let elsewhere = match step.kind {
            _ if !step.is_shifted => return String::new(),
            _ if !step.is_current() || self.is_only_sample => String::new(),
            ShiftKind::Throughout => "They differ that way in all matched samples.".to_owned(),
            ShiftKind::InSample => format!(
                "Allowing for the other samples, the shift is {}-fold.",
                significant(libm::exp2(step.log2_fold.abs()))
            ),
        };
        (elsewhere + &cautions(step, self.moves_with.as_deref())).trim_start().to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finding_speaks_of_the_plain_levels_and_its_context_of_what_it_rests_on() {
        let step = Step {
            levels: Some([10.0, 1040.0]),
            evidence: Evidence::Studies,
            ..Step::of_earlier_release(1, 0, 5.0, 9.0, 0.0)
        };
        let (genes, species) = (["RBP4".into(), "Rbp4".into()], ["human".into(), "mouse".into()]);
        let words = |step: Step, is_surest| {
            let shift = NamedShift {
                step,
                samples: ["alpha".into(), "A cell".into()],
                pooled_samples: ["alpha".into(), "A cell".into()],
                moves_with: None,
                are_ratios: false,
                is_only_sample: false,
            };
            [shift.finding(is_surest, &genes, &species), shift.context()]
        };
        assert_eq!(
            words(step, true),
            [
                "RBP4 is 100 times lower in human alpha than Rbp4 in mouse A cell (10 against 1,040 per million).",
                "Allowing for the other samples, the shift is 32-fold. It holds in several data sets on each side."
            ]
        );
        let off = Step { levels: Some([0.0, 300.0]), kind: ShiftKind::Throughout, evidence: Evidence::None, ..step };
        assert_eq!(
            words(off, true),
            [
                "RBP4 is off in human alpha, and Rbp4 is on in mouse A cell (0 against 300 per million).",
                "They differ that way in all matched samples. It is only a candidate, since at least one side was measured just once. \
                 A faulty annotation or probe would look the same."
            ]
        );
        let unshifted = Step { is_shifted: false, levels: Some([10.0, 14.0]), ..step };
        assert_eq!(words(unshifted, true), ["RBP4 and Rbp4 show no clear shift in any matched sample.", ""]);
        assert_eq!(
            words(unshifted, false)[0],
            "RBP4 and Rbp4 show no clear shift in human alpha and mouse A cell (10 against 14 per million)."
        );
    }
}
