//! How the files are read, where the user overrules a guess.

mod list;
mod options;
mod role;
mod words;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use list::List;
pub use options::{FileOptions, OPTIONS, OptionSpec};
pub use role::Role;
pub use words::{Answer, CellValues, Decimal, Encoding, GenesIn, Interactions, Kind, Merge, Scale, Separator};

/// The user's overrulings of what Netkin would guess from the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Reading {
    files: BTreeMap<Role, FileOptions>,
    /// Without a similarity file, lists the pairs of genes that have the same name, letter case aside.
    pub pair_equal_names: bool,
    /// Takes samples of the same name as corresponding, in place of matching them.
    pub match_samples_by_name: bool,
}

impl Reading {
    #[doc(hidden)]
    pub fn of(&self, role: Role) -> FileOptions {
        self.files.get(&role).cloned().unwrap_or_default()
    }

    /// Overrules one guess about one file. `option` and `value` are spelled as in the command's flags, so that
    /// `--scale-a counts` is `set(Role::A, "scale", "counts")`. An empty value gives the choice back to Netkin.
    pub fn set(&mut self, role: Role, option: &str, value: &str) -> Result<(), crate::notice::Error> {
        let mut options = self.of(role);
        options.set(option, value)?;
        self.replace(role, options);
        Ok(())
    }

    /// The files for which any guess is overruled.
    #[doc(hidden)]
    pub fn chosen(&self) -> impl Iterator<Item = (Role, &FileOptions)> {
        self.files.iter().map(|(&role, options)| (role, options))
    }

    #[doc(hidden)]
    pub fn replace(&mut self, role: Role, options: FileOptions) {
        if options == FileOptions::default() {
            self.files.remove(&role);
        } else {
            self.files.insert(role, options);
        }
    }
}
