//! The settings, as the forms on the Start screen hold them.

use leptos::prelude::*;

use netkin::protocol::{Role, Settings};

#[derive(Clone, Copy, Default)]
pub struct Form {
    pub settings: RwSignal<Settings>,
    /// The fields whose text is not a valid value. No run starts until they are mended.
    pub invalid_fields: RwSignal<Vec<&'static str>>,
    /// Counts the times that all settings were replaced at once, and with them whatever the fields hold.
    pub replacements: RwSignal<u32>,
}

impl Form {
    pub fn provide() {
        provide_context(Self::default());
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn group_by_name(self, role: Role) {
        self.settings.write().reading.set(role, "group-by-name", "yes").expect("it is an option of every table");
    }

    pub fn replace(self, settings: Settings) {
        self.settings.set(settings);
        self.replacements.update(|count| *count += 1);
    }
}
