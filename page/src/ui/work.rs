//! A piece of work as a whole: what a result was made from, and what is set aside.

use std::collections::BTreeMap;
use std::sync::Arc;

use js_sys::{Date, Math};
use web_sys::File;

use super::storage::EXAMPLE_KEY;
use netkin::protocol::{ExampleFacts, FileOptions, Parcel, Plan, Role, Settings, SpeciesId};

/// All that stands on the Start screen.
#[derive(Clone, Default)]
pub struct Work {
    pub files: BTreeMap<Role, GivenFile>,
    /// The pooled tables of the files of cells.
    pub pooled: BTreeMap<Role, File>,
    pub settings: Settings,
    pub typed_names: BTreeMap<SpeciesId, String>,
    pub example: Option<Arc<ExampleFacts>>,
    /// The id of the site's example that it was loaded as, unless its species have moved since.
    pub hosted_as: Option<String>,
}

/// Two are equal only if they are the very same file.
#[derive(Clone, PartialEq)]
pub struct GivenFile {
    pub file: File,
    pub is_example: bool,
}

impl Work {
    pub fn of(
        files: Vec<(Role, Parcel)>,
        settings: Settings,
        example: Option<Arc<ExampleFacts>>,
        is_example: bool,
    ) -> Self {
        let given = |(role, Parcel(file))| (role, GivenFile { file, is_example });
        Self { files: files.into_iter().map(given).collect(), settings, example, ..Self::default() }
    }

    /// Whether any file is the user's own.
    pub fn is_own(&self) -> bool {
        self.files.values().any(|given| !given.is_example)
    }

    pub fn file_names(&self) -> Vec<String> {
        self.files.values().map(|given| given.file.name()).collect()
    }

    pub fn has_the_networks_of(&self, other: &Self) -> bool {
        let is_network = |(role, _): &(&Role, _)| matches!(role, Role::Network(_));
        self.files.iter().filter(is_network).eq(other.files.iter().filter(is_network))
    }

    /// Each file goes to the role that `moved` gives it, with all that was chosen for it, or else goes.
    pub fn rearranged(&self, moved: impl Fn(Role) -> Option<Role>) -> Self {
        let mut settings = self.settings.clone();
        self.settings.reading.chosen().for_each(|(role, _)| settings.reading.replace(role, FileOptions::default()));
        for (role, options) in
            self.settings.reading.chosen().filter_map(|(role, options)| Some((moved(role)?, options)))
        {
            settings.reading.replace(role, options.clone());
        }
        let named = |(&id, name): (&SpeciesId, &String)| Some((moved(Role::NameMap(id))?.species()?, name.clone()));
        Self {
            files: self.files.iter().filter_map(|(&role, given)| Some((moved(role)?, given.clone()))).collect(),
            pooled: BTreeMap::new(),
            settings,
            typed_names: self.typed_names.iter().filter_map(named).collect(),
            example: self.example.clone(),
            hosted_as: None,
        }
    }

    pub fn aligns_like(&self, other: &Self) -> bool {
        self.files == other.files && self.settings == other.settings
    }

    pub fn plan(&self, names: Vec<String>) -> Plan {
        Plan {
            settings: self.settings.clone(),
            names,
            aligns_all_pairs: false,
            example: self.example.as_deref().cloned(),
        }
    }

    /// The files as the engine reads them.
    pub fn parcels(&self) -> Vec<(Role, Parcel)> {
        self.files
            .iter()
            .map(|(&role, given)| (role, Parcel(self.pooled.get(&role).unwrap_or(&given.file).clone())))
            .collect()
    }

    /// A place in the browser's storage. All examples share one, so that they never crowd the user's work.
    pub fn new_key(&self) -> String {
        if self.is_own() { format!("{}-{}", Date::now(), Math::random()) } else { EXAMPLE_KEY.to_owned() }
    }
}
