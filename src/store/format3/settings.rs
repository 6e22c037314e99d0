//! A run's settings, to and from their stored words.

use std::collections::BTreeMap;

use crate::notice::Error;
use crate::settings::{FileOptions, HousekeepingRule, LinkModel, OPTIONS, Reading, Role, Settings};
use crate::store::archive::damaged;
use crate::store::format2::{Decided, Settings as Stored};

/// An empty value would give the choice back to Netkin, so a list of no names is stored as a lone comma.
pub fn storable(value: String) -> String {
    if value.is_empty() { ",".to_owned() } else { value }
}

impl Stored {
    /// `link_model` is the one that was run.
    pub(super) fn of(settings: &Settings, link_model: LinkModel) -> Self {
        // Taken apart, so that a new setting cannot be forgotten here.
        let Settings {
            preset,
            link_model: chosen_model,
            correlation,
            genes,
            housekeeping: HousekeepingRule { expressed_quantile, core_share },
            directed,
            global,
            use_levels,
            self_check,
            seed,
            // The manifest has these two.
            reference: _,
            ordered: _,
            ref reading,
        } = *settings;
        let options_of = |(role, options): (Role, &FileOptions)| {
            let set =
                OPTIONS.iter().filter_map(|option| Some((option.name.to_owned(), storable(options.get(option.name)?))));
            (role.to_string(), set.collect::<BTreeMap<_, _>>())
        };
        Self {
            preset: preset.to_string(),
            link_model: Decided { value: link_model.to_string(), by_preset: chosen_model.is_none() },
            asked_link_model: chosen_model.filter(|&chosen| chosen != link_model).map(|chosen| chosen.to_string()),
            correlation: correlation.to_string(),
            genes: Decided { value: settings.gene_set().to_string(), by_preset: genes.is_none() },
            expressed_quantile,
            core_share,
            directed,
            global,
            use_levels,
            self_check,
            seed,
            pair_equal_names: reading.pair_equal_names,
            match_samples_by_name: reading.match_samples_by_name,
            reading: reading.chosen().map(options_of).collect(),
        }
    }

    /// With the link model that was run.
    pub(super) fn thaw(self) -> Result<(Settings, LinkModel), Error> {
        let mut reading = Reading::default();
        reading.pair_equal_names = self.pair_equal_names;
        reading.match_samples_by_name = self.match_samples_by_name;
        for (role, options) in &self.reading {
            for (option, value) in options {
                reading.set(role.parse().map_err(damaged)?, option, value).map_err(|error| damaged(error.cause))?;
            }
        }
        let link_model = self.link_model.value.parse().map_err(damaged)?;
        let asked = self.asked_link_model.map_or(Ok(link_model), |word| word.parse()).map_err(damaged)?;
        let genes = self.genes.value.parse().map_err(damaged)?;
        let mut settings = Settings {
            preset: self.preset.parse().map_err(damaged)?,
            link_model: (!self.link_model.by_preset).then_some(asked),
            correlation: self.correlation.parse().map_err(damaged)?,
            genes: None,
            housekeeping: HousekeepingRule { expressed_quantile: self.expressed_quantile, core_share: self.core_share },
            directed: self.directed,
            global: self.global,
            use_levels: self.use_levels,
            self_check: self.self_check,
            reference: None,
            ordered: false,
            seed: self.seed,
            reading,
        };
        // The choice is left to the preset only as long as the preset still makes it.
        settings.genes = (!self.genes.by_preset || settings.gene_set() != genes).then_some(genes);
        Ok((settings, link_model))
    }
}
