//! The sample map and the shifts in sentences, for the page and the report alike.

use serde::{Deserialize, Serialize};

use crate::notice::{counted, thousands};
use crate::record::{Control, Evidence, Findings, Step};

/// So many samples without a counterpart are named.
const NAMED: usize = 3;

/// The figures that the sentences are made of. The page can then rename a species without asking again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Digest {
    /// In A and in B.
    pub samples: [usize; 2],
    pub without_counterpart: [usize; 2],
    first_without_counterpart: [Vec<String>; 2],
    /// The samples whose only counterpart is in a further data set, and so not in the sample map.
    pub matched_elsewhere: usize,
    pub shifts: Option<ShiftCounts>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShiftCounts {
    /// The names of the matches that are compared.
    pub compared: Vec<[String; 2]>,
    pub tested: usize,
    shifted: Tally,
    controls: [Option<Control>; 2],
    /// Of A and of B.
    pub data_sets: [usize; 2],
    /// The samples that have responses, in their order.
    pub responses: Vec<String>,
    pub are_ratios: bool,
}

/// How many genes are shifted with each kind of evidence, from the strongest that any tested gene has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Tally {
    by_evidence: Vec<(Evidence, usize)>,
}

impl Tally {
    pub(super) fn of<'a>(steps: impl Iterator<Item = &'a Step> + Clone) -> Self {
        let strongest = steps.clone().map(|step| step.evidence).max();
        let count =
            |evidence| (evidence, steps.clone().filter(|step| step.is_shifted && step.evidence == evidence).count());
        let all = [Evidence::Studies, Evidence::Individuals, Evidence::None, Evidence::Unrecorded].map(count);
        Self {
            by_evidence: all
                .into_iter()
                .filter(|&(evidence, count)| count > 0 || Some(evidence) == strongest)
                .collect(),
        }
    }

    /// `tested` says of how many, and `place` where, as in "in one of 9 matched samples".
    pub(super) fn in_words(&self, tested: &str, place: &str) -> String {
        if self.by_evidence.is_empty() {
            return "No gene has values in enough matched samples to be tested.".to_owned();
        }
        let all: usize = self.by_evidence.iter().map(|own| own.1).sum();
        let lead = format!(
            "{} of {tested} {} shifted: at least fourfold different {place}.",
            thousands(all),
            if all == 1 { "is" } else { "are" }
        );
        let part = |&(evidence, count): &(Evidence, usize)| {
            let grounds = match evidence {
                Evidence::Studies => "seen in several data sets on each side (false discovery rate 5%)",
                Evidence::Individuals => "seen in replicates, but in one data set on a side (false discovery rate 5%)",
                Evidence::None => "only a candidate, measured just once on a side and with no rate",
                Evidence::Unrecorded => "called at a false discovery rate of 5%",
            };
            match count {
                0 => String::new(),
                _ if count == all => format!(" Each is {grounds}."),
                _ => format!(" In {}, the shift is {grounds}.", thousands(count)),
            }
        };
        lead + &self.by_evidence.iter().map(part).collect::<String>()
    }
}

impl Digest {
    pub fn of(findings @ Findings { map, shifts, .. }: &Findings) -> Self {
        let (tables, lone) = (findings.tables(), findings.without_counterpart());
        let names =
            |side: usize| lone[side].iter().take(NAMED).map(|&sample| tables[side].samples[sample].clone()).collect();
        Self {
            samples: map.sizes(),
            without_counterpart: lone.each_ref().map(Vec::len),
            first_without_counterpart: [0, 1].map(names),
            matched_elsewhere: map.without_counterpart().concat().len() - lone.concat().len(),
            shifts: shifts.as_ref().map(|shifts| ShiftCounts {
                compared: (0..findings.compared.len())
                    .map(|sample| findings.compared_names(sample).map(str::to_owned))
                    .collect(),
                tested: shifts.ranking.pairs.len(),
                shifted: Tally::of(shifts.ranking.pairs.iter().map(|(_, step)| step)),
                data_sets: findings.species.map(|id| findings.inputs.species[id.index()].data_sets.len()),
                responses: shifts
                    .differences
                    .responses
                    .iter()
                    .map(|own| match_title(findings.compared_names(own.sample)))
                    .collect(),
                are_ratios: shifts.differences.are_ratios,
                controls: shifts.controls,
            }),
        }
    }

    pub fn has_matches(&self) -> bool {
        self.without_counterpart != self.samples
    }

    pub fn samples_in_words(&self, species: &[String; 2]) -> String {
        let lone = self.lone_in_words(species).map(|words| format!(" {words}"));
        format!("{}.{}", self.matches_in_words(species), lone.unwrap_or_default())
    }

    /// Without a full stop.
    pub fn matches_in_words(&self, [a, b]: &[String; 2]) -> String {
        if !self.has_matches() {
            return format!("No sample of {a} matches one of {b}");
        }
        let [of_a, of_b] = [0, 1].map(|side| {
            let matched = self.samples[side] - self.without_counterpart[side];
            format!("{} of {}", thousands(matched), thousands(self.samples[side]))
        });
        format!("{of_a} samples of {a} match {of_b} of {b}")
    }

    /// The samples that have no counterpart, if only some have none.
    pub(super) fn lone_in_words(&self, species: &[String; 2]) -> Option<String> {
        let lone = |side: usize| {
            let named = &self.first_without_counterpart[side];
            let rest = self.without_counterpart[side] - named.len();
            let more = if rest > 0 { format!(" and {} more", thousands(rest)) } else { String::new() };
            (!named.is_empty()).then(|| format!("{} {}{more}", species[side], named.join(", ")))
        };
        let lone: Vec<String> = (0..2).filter_map(lone).collect();
        (self.has_matches() && !lone.is_empty())
            .then(|| format!("No counterpart was found for {}.", lone.join("; nor for ")))
    }

    pub fn shifts_in_words(&self, species: &[String; 2]) -> String {
        let Some(ShiftCounts { compared, tested, shifted, controls, .. }) = &self.shifts else {
            return "Shifts are not tested, since no samples are matched.".to_owned();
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
        let place = match &compared[..] {
            [[a, b]] => format!("in {}", match_title([a, b])),
            _ => format!("in at least one of {}", counted(compared.len(), "matched sample")),
        };
        shifted.in_words(&counted(*tested, "listed pair"), &place) + &control
    }
}

/// A match by one name if its samples share it, and by both otherwise.
pub fn match_title([a, b]: [&str; 2]) -> String {
    if a.to_lowercase() == b.to_lowercase() { a.to_owned() } else { format!("{a} / {b}") }
}
