//! A way to add a second study of a species.

use leptos::html::Input;
use leptos::prelude::*;

use super::Shown;
use crate::ui::address::{Navigation, View};
use crate::ui::slots::Slots;
use crate::ui::workspace::Workspace;
use netkin::protocol::Role;

#[component]
pub fn SecondStudy() -> impl IntoView {
    let (shown, workspace, navigation, slots) = (Shown::get(), Workspace::get(), Navigation::get(), Slots::get());
    let counts = shown.shift_counts().filter(|counts| counts.data_sets.contains(&1))?;
    let button = |side: usize| {
        let (input, id) = (NodeRef::<Input>::new(), shown.result().outcome.pair_species[side]);
        let add = move |_| {
            let file = input.get_untracked().and_then(|input| input.files()?.get(0));
            if let Some((file, next)) = file.zip(id.data_sets().nth(untrack(|| slots.data_sets(id)))) {
                workspace.choose(Role::Network(next), file);
                navigation.go(View::Start);
            }
        };
        view! {
            <button
                class="pick"
                disabled=move || workspace.is_stale(&shown.result())
                on:click=move |_| _ = input.get_untracked().map(|input| input.click())
            >
                {move || format!("Add a study of {}", shown.species.read()[side])}
            </button>
            <input type="file" hidden data-testid=format!("second-study-{id}") node_ref=input on:change=add />
        }
    };
    let buttons = (0..2).filter(|&side| counts.data_sets[side] == 1).map(button).collect_view();
    Some(view! { <span class="second-study" data-testid="second-study">{buttons}</span> })
}
