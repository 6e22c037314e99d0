//! The few findings that a result opens with, on the page and in the report alike.

mod alignment;
mod levels;

use serde::{Deserialize, Serialize};

use super::{Export, notices};
use crate::analysis::Clusters;
use crate::notice::{Level, decimal, thousands};
use crate::present::plot::Target;
use crate::settings::Preset;

/// So many fit on one screen, and one fewer beside a warning.
const MOST_HIGHLIGHTS: usize = 4;
/// The first names more of what it counts than the others, unless these take two lines each.
const INSTANCES_OF_THE_FIRST: usize = 4;
const INSTANCES: usize = 2;
const LETTERS_IN_A_LINE: usize = 54;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Topic {
    /// An example's result against its true pairs.
    Truth,
    Responses,
    Shifts,
    Complexes,
    /// Aligned pairs that are not listed.
    NewPairs,
    Samples,
    Modules,
    Pathways,
    /// What the links say of the listed pairs.
    Verdicts,
    /// How far the links differ between the species.
    Links,
    /// The conservation of sequence against that of links.
    Sequence,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Highlight {
    pub topic: Topic,
    /// Without a full stop.
    pub claim: String,
    /// How far to trust it, as in "High trust for 12 of them".
    pub trust: String,
    /// Why, in a sentence.
    pub evidence: String,
    pub instances: Vec<Instance>,
    pub remark: Option<String>,
}

/// One of the things that a claim counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub name: String,
    pub detail: String,
    pub target: Option<Target>,
}

#[derive(Clone, Copy, PartialEq)]
enum Trust {
    /// Something that was not fitted bears it out.
    High,
    /// It passes a test, but has another explanation that these data cannot rule out.
    Medium,
    Low,
}

impl Highlight {
    fn new(topic: Topic, claim: String, (trust, evidence): (Trust, impl Into<String>)) -> Self {
        let trust = ["High trust", "Medium trust", "Low trust"][trust as usize].to_owned();
        Self { topic, claim, trust, evidence: evidence.into(), instances: Vec::new(), remark: None }
    }

    /// The evidence is that of only `some` of `all` that the claim counts.
    fn holding_for(self, some: usize, all: usize) -> Self {
        let trust =
            if 0 < some && some < all { format!("{} for {} of them", self.trust, thousands(some)) } else { self.trust };
        Self { trust, ..self }
    }

    fn naming(self, instances: impl Iterator<Item = Instance>) -> Self {
        Self { instances: instances.take(INSTANCES_OF_THE_FIRST).collect(), ..self }
    }

    fn remarking(self, remark: impl Into<Option<String>>) -> Self {
        Self { remark: remark.into(), ..self }
    }
}

/// "agree only weakly (correlation 0.19)". Below 0.3, one explains under a tenth of the other's variance.
fn correlation_in_words(correlation: f64) -> String {
    let verb = match correlation {
        ..-0.1 => "go opposite ways",
        ..0.1 => "hardly agree",
        ..0.3 => "agree only weakly",
        ..0.7 => "agree in part",
        _ => "agree well",
    };
    format!("{verb} (correlation {})", decimal(correlation, 2))
}

impl Export<'_> {
    /// Of the pair of species. Without the `clusters` of an alignment, they end where its modules would stand.
    pub fn highlights(self, clusters: Option<&Clusters>) -> Vec<Highlight> {
        use Topic::*;
        let order: &[Topic] = match self.record.settings.preset {
            Preset::Paper if self.record.comparison.is_some() => {
                &[Truth, Links, NewPairs, Sequence, Modules, Complexes]
            }
            // An example with true pairs was made to show the alignment, and not differences.
            _ if self.record.provenance.example.as_ref().is_some_and(|example| example.truth.is_some()) => {
                &[Truth, Complexes, Modules, NewPairs, Shifts, Samples, Verdicts, Links]
            }
            _ => &[Responses, Shifts, Complexes, NewPairs, Samples, Modules, Pathways, Verdicts, Links],
        };
        let is_known = |topic: &&Topic| **topic != Modules || clusters.is_some() || self.record.comparison.is_none();
        let found = order.iter().take_while(is_known).filter_map(|&topic| self.highlight(topic, clusters));
        let gives_way = self.record.settings.preset != Preset::Paper
            && notices(self.record).iter().any(|notice| notice.level == Level::Warning);
        let mut found: Vec<Highlight> = found.take(MOST_HIGHLIGHTS - usize::from(gives_way)).collect();
        for (place, own) in found.iter_mut().filter(|highlight| !highlight.instances.is_empty()).enumerate() {
            let is_long =
                |instance: &Instance| instance.name.chars().chain(instance.detail.chars()).count() > LETTERS_IN_A_LINE;
            if place > 0 || own.instances.iter().filter(|instance| is_long(instance)).count() > 1 {
                own.instances.truncate(INSTANCES);
            }
        }
        found
    }

    /// What three or more species open with.
    pub fn highlight_of_lineages(self) -> Option<Highlight> {
        levels::lineages(self.record.lineages()?)
    }

    fn highlight(self, topic: Topic, clusters: Option<&Clusters>) -> Option<Highlight> {
        let (record, species) = (self.record, &self.record.pair_names(self.names));
        let (findings, comparison) = (record.findings.as_deref(), record.comparison.as_deref());
        match topic {
            Topic::Truth => alignment::truth(comparison?, record.provenance.example.as_ref()?.truth.as_ref()?),
            Topic::Responses => levels::responses(self),
            Topic::Shifts => levels::shifts(findings?, &species[0]),
            Topic::Complexes => alignment::complexes(comparison?),
            Topic::NewPairs => alignment::new_pairs(comparison?),
            Topic::Samples => Some(levels::samples(findings?, species)),
            Topic::Modules => alignment::modules(comparison?, clusters?, species),
            Topic::Pathways => levels::pathways(self),
            Topic::Verdicts => alignment::verdicts(comparison?),
            Topic::Links => alignment::links(comparison?),
            Topic::Sequence => alignment::sequence(comparison?),
        }
    }
}
