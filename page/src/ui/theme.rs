//! Light or dark: the system's choice, until the user overrules it.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

const STORAGE_KEY: &str = "netkin-theme";

#[derive(Clone, Copy)]
pub struct Theme {
    system_is_dark: RwSignal<bool>,
    chosen_is_dark: RwSignal<Option<bool>>,
}

impl Theme {
    pub fn provide() {
        let system_is_dark = RwSignal::new(false);
        if let Ok(Some(query)) = window().match_media("(prefers-color-scheme: dark)") {
            system_is_dark.set(query.matches());
            let watched = query.clone();
            let listener = Closure::<dyn Fn()>::new(move || system_is_dark.set(watched.matches()));
            query.set_onchange(Some(listener.into_js_value().unchecked_ref()));
        }
        let theme = Self { system_is_dark, chosen_is_dark: RwSignal::new(None) };
        if let Some(word) = storage().and_then(|storage| storage.get_item(STORAGE_KEY).ok()?) {
            theme.apply(word == "dark");
        }
        provide_context(theme);
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn is_dark(self) -> bool {
        self.chosen_is_dark.get().unwrap_or_else(|| self.system_is_dark.get())
    }

    pub fn toggle(self) {
        let dark = !self.is_dark();
        self.apply(dark);
        // Where storage is blocked, the choice lasts for this visit.
        let _ = storage().map(|storage| storage.set_item(STORAGE_KEY, word(dark)));
    }

    fn apply(self, dark: bool) {
        let _ = document().document_element().map(|root| root.set_attribute("data-theme", word(dark)));
        self.chosen_is_dark.set(Some(dark));
    }
}

fn word(dark: bool) -> &'static str {
    if dark { "dark" } else { "light" }
}

fn storage() -> Option<web_sys::Storage> {
    window().local_storage().ok()?
}
