//! A short list that the worker words: pathways that moved, quirks of one study, or genes that respond differently.

use leptos::prelude::*;

use super::address::Navigation;
use super::parts::{note, table};
use super::query::query;
use crate::protocol::{Listed, ListingRow, PairName, ask, thousands};

/// It is not there if the result has nothing of that kind. `names` has one for each species.
#[component]
pub fn ListingCard(
    #[prop(into)] listed: Signal<Listed>,
    #[prop(into)] names: Signal<Vec<String>>,
    #[prop(optional)] of_tree: bool,
    /// So many rows are shown at first.
    #[prop(default = 20)]
    first: usize,
) -> impl IntoView {
    let rows = RwSignal::new(first);
    let answer = query(move || Some(ask::List { listed: listed.get(), of_tree, rows: rows.get(), names: names.get() }));
    let row = |ListingRow { pair, cells }: ListingRow| {
        let cell = |(place, text): (usize, String)| match pair.clone().filter(|_| place == 0) {
            Some([a, b]) => view! { <a href=Navigation::href_of_pair(&PairName { a, b })>{text}</a> }.into_any(),
            None => text.into_any(),
        };
        cells.into_iter().enumerate().map(cell).collect()
    };
    let id = move || match listed.get() {
        Listed::Sets(_) => "pathways",
        Listed::Quirks => "quirks",
        Listed::Responding(_) => "responses",
    };
    let listing = Memo::new(move |_| answer.get().flatten());
    let left = Memo::new(move |_| listing.read().as_ref().map_or(0, |own| own.total - own.rows.len()));
    let body = move || {
        let listing = listing.get()?;
        let headings: Vec<&str> = listing.headings.iter().map(String::as_str).collect();
        let body = (listing.total > 0).then(|| table(&headings, listing.rows.into_iter().map(row).collect()));
        Some((view! { <h2>{listing.title}</h2> }, note(listing.lead), body))
    };
    view! {
        <Show when=move || listing.read().is_some()>
            <section class="card long" data-testid=id>
                {body}
                <Show when=move || { left.get() > 0 }>
                    <button class="button small" on:click=move |_| *rows.write() += 100>
                        {move || format!("Show more ({} left)", thousands(left.get()))}
                    </button>
                </Show>
            </section>
        </Show>
    }
}
