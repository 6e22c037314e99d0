//! Small pieces that several views share.

use leptos::prelude::*;

use super::neighbourhood::pair_title;
use crate::ui::address::{Navigation, View};
use crate::ui::glossary::term;
use crate::ui::parts::genes_title;
pub use crate::ui::parts::{note, table};
use netkin::protocol::{PairName, PairRow, ShiftRow, Target};

pub fn tile(name: &'static str, value: String, meaning: impl Into<String>) -> AnyView {
    let meaning: String = meaning.into();
    view! { <div><dt>{term(name)}</dt><dd class="value">{value}</dd><dd class="help">{meaning}</dd></div> }.into_any()
}

pub fn tiles(tiles: Vec<AnyView>) -> AnyView {
    view! { <dl class="tiles">{tiles}</dl> }.into_any()
}

pub fn pair_link(pair: &PairRow) -> AnyView {
    view! { <a href=Navigation::href_of_pair(&pair.name)>{pair_title(pair)}</a> }.into_any()
}

pub fn shift_link(row: &ShiftRow) -> AnyView {
    view! { <a href=Navigation::href_of_pair(&row.name) title=row.labels.join(" ↔ ")>{genes_title(row.labels.clone())}</a> }.into_any()
}

/// For a figure whose points are pairs.
pub fn open_pair() -> Callback<Target> {
    let navigation = Navigation::get();
    Callback::new(move |target| {
        if let Target::Genes([a, b]) = target {
            navigation.select_in(View::Pair, &PairName { a, b });
        }
    })
}

/// A button of a group, of which one is pressed.
pub fn choice<T: Copy + PartialEq + Send + Sync + 'static>(now: RwSignal<T>, value: T, name: String) -> AnyView {
    let is_pressed = move || (now.get() == value).to_string();
    view! { <button aria-pressed=is_pressed on:click=move |_| now.set(value)>{name}</button> }.into_any()
}
