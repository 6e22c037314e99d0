//! What an error's remedy points to.
//!
//! A message reads the same on the page and in a terminal, so its words name no flag and no control. The roles and
//! the setting that it speaks of travel beside them, and each program offers those in its own way.

use super::{OPTIONS, Role};
use crate::notice::{Error, Pointers, Setting};

impl Error {
    /// The role of the file that is refused.
    #[doc(hidden)]
    pub fn refused_role(&self) -> Option<Role> {
        self.pointers.as_ref()?.refused_role.as_ref()?.parse().ok()
    }

    /// The roles that the refused file would fit, the likeliest first.
    #[doc(hidden)]
    pub fn fitting_roles(&self) -> Vec<Role> {
        self.pointers.iter().flat_map(|pointers| &pointers.fitting_roles).filter_map(|word| word.parse().ok()).collect()
    }

    /// The reading option or setting that the remedy speaks of, with a value for it.
    #[doc(hidden)]
    pub fn mending_setting(&self) -> Option<&Setting> {
        self.pointers.as_ref()?.setting.as_ref()
    }

    /// Whether the remedy is to add a name map.
    #[doc(hidden)]
    pub fn wants_name_map(&self) -> bool {
        self.pointers.as_ref().is_some_and(|pointers| pointers.wants_name_map)
    }

    /// The remedy in the command's flags, as whole sentences.
    #[doc(hidden)]
    pub fn in_flags(&self) -> Vec<String> {
        let place = |role: Role| match role {
            Role::Network(id) => id.to_string().to_uppercase(),
            _ => format!("--{role}"),
        };
        let places: Vec<_> = self.fitting_roles().into_iter().map(place).collect();
        let setting = self.mending_setting().map(|Setting { name, value }| {
            let option = OPTIONS.iter().find(|option| option.name == name).zip(self.refused_role());
            let plain = || format!("{name} {value}");
            format!("The flag is --{}.", option.map_or_else(plain, |(option, role)| option.argument(role, value)))
        });
        let slots = (!places.is_empty()).then(|| format!("The file would fit as {}.", places.join(" or ")));
        slots.into_iter().chain(setting).collect()
    }

    pub(crate) fn refused_in(self, role: Role) -> Self {
        self.pointing(|pointers| pointers.refused_role = Some(role.to_string()))
    }

    pub(crate) fn fitting(self, roles: &[Role]) -> Self {
        self.pointing(|pointers| pointers.fitting_roles = roles.iter().map(Role::to_string).collect())
    }

    /// `name` and `value` are spelled as in the command's flags, without the ending for the file.
    pub(crate) fn mended_by(self, name: &str, value: impl ToString) -> Self {
        self.pointing(|pointers| pointers.setting = Some(Setting { name: name.to_owned(), value: value.to_string() }))
    }

    pub(crate) fn mended_by_name_map(self) -> Self {
        self.pointing(|pointers| pointers.wants_name_map = true)
    }

    /// Marks that a file's names are not those of its network, as happens when it is given for the wrong purpose.
    pub(crate) fn of_mismatch(self) -> Self {
        self.pointing(|pointers| pointers.is_mismatch = true)
    }

    pub(crate) fn is_mismatch(&self) -> bool {
        self.pointers.as_ref().is_some_and(|pointers| pointers.is_mismatch)
    }

    fn pointing(mut self, point: impl FnOnce(&mut Pointers)) -> Self {
        point(self.pointers.get_or_insert_default());
        self
    }
}
