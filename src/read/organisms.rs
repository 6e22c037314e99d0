//! Counts and filters the organisms of an interaction file.

use std::collections::BTreeMap;

use super::report::Report;
use crate::kernel::Arrange;
use crate::notice::{NoticeKind, thousands};
use crate::settings::FileOptions;

const MOST_COUNTED: usize = 10_000;

pub struct Organisms {
    wanted: Option<u32>,
    /// The interactors of each taxon.
    counts: BTreeMap<u32, usize>,
}

impl Organisms {
    pub const ELSEWHERE: &str = "left out for lying outside the chosen organism";

    pub fn new(options: &FileOptions) -> Self {
        Self { wanted: options.taxon, counts: BTreeMap::new() }
    }

    /// Whether a link between these two taxa is kept.
    pub fn admit(&mut self, taxa: [&str; 2]) -> bool {
        let taxa = taxa.map(|taxon| taxon.parse().ok());
        for taxon in taxa.into_iter().flatten() {
            if self.counts.len() < MOST_COUNTED || self.counts.contains_key(&taxon) {
                *self.counts.entry(taxon).or_default() += 1;
            }
        }
        self.wanted.is_none() || taxa == [self.wanted; 2]
    }

    pub fn report(self, report: &mut Report) {
        let mut counts: Vec<_> = self.counts.into_iter().collect();
        counts.arrange_by_key(|&(_, count)| std::cmp::Reverse(count));
        if counts.len() > 1 || self.wanted.is_some() {
            let choices = counts.iter().take(30).map(|(taxon, _)| taxon.to_string()).collect();
            report.guess_among("taxon", self.wanted.map_or(String::new(), |taxon| taxon.to_string()), choices);
        }
        if counts.len() > 1 && self.wanted.is_none() {
            report.warn(NoticeKind::MixedNetworks, format!(
                "The file mixes {} organisms, and equal names in two of them become one node. Choose one: taxon {} is the commonest.",
                thousands(counts.len()),
                counts[0].0
            ));
        }
    }
}
