//! Faults that belong to no slot or run. They stand at the top of the page.

use leptos::prelude::*;

use super::message::{Banner, Fault};
use netkin::protocol::Error;

#[derive(Clone, Copy)]
pub struct Troubles(RwSignal<Vec<Error>>);

impl Troubles {
    pub fn provide() {
        provide_context(Self(RwSignal::default()));
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn add(self, error: Error) {
        if !self.0.read_untracked().contains(&error) {
            self.0.write().push(error);
        }
        // On a phone, the button that caused it may be screens below.
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }

    pub fn clear(self) {
        self.0.write().clear();
    }
}

#[component]
pub fn TroubleBanners() -> impl IntoView {
    let Troubles(troubles) = Troubles::get();
    let banner = move |error: Error| {
        let closed = error.clone();
        view! {
            <Banner on_close=move || troubles.write().retain(|other| *other != closed)>
                <Fault error />
            </Banner>
        }
    };
    move || troubles.get().into_iter().map(banner).collect_view()
}
