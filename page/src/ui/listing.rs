//! A short list that the worker words: pathways that moved, quirks of one study, or genes that respond differently.

use leptos::prelude::*;

use super::address::Navigation;
use super::parts::note;
use super::query::query;
use super::ranking::{FIRST_ROWS, Fit, name, ranking, show_more};
use netkin::protocol::{Listed, ListingRow, PairName, ask};

/// It is not there if the result has nothing of that kind. `names` has one for each species.
#[component]
pub fn ListingCard(
    #[prop(into)] listed: Signal<Listed>,
    #[prop(into)] names: Signal<Vec<String>>,
    #[prop(optional)] of_tree: bool,
    /// So many rows are shown at first.
    #[prop(default = FIRST_ROWS)]
    first: usize,
) -> impl IntoView {
    let rows = RwSignal::new(first);
    let answer = query(move || Some(ask::List { listed: listed.get(), of_tree, rows: rows.get(), names: names.get() }));
    let row = |ListingRow { pair, cells }: ListingRow| {
        let cell = |(place, text): (usize, String)| match pair.clone().filter(|_| place == 0) {
            Some([a, b]) => view! { <a href=Navigation::href_of_pair(&PairName { a, b })>{name(&text)}</a> }.into_any(),
            None => name(&text),
        };
        cells.into_iter().enumerate().map(cell).collect()
    };
    let id = move || match listed.get() {
        Listed::Sets(_) => "pathways",
        Listed::Quirks => "quirks",
        Listed::Responding(_) => "responses",
    };
    let listing = Memo::new(move |_| answer.get().flatten());
    let body = move || {
        let (listing, mut fits) = (listing.get()?, fits(listed.get()).iter().copied());
        let columns: Vec<_> =
            listing.headings.iter().map(|text| (text.as_str(), fits.next().unwrap_or(Fit::Word))).collect();
        let body = (listing.total > 0).then(|| ranking(&columns, listing.rows.into_iter().map(row).collect()));
        Some((view! { <h2>{listing.title}</h2> }, note(listing.lead), body))
    };
    view! {
        <Show when=move || listing.read().is_some()>
            <section class="card ranked" data-testid=id>
                {body}
                {show_more(rows, move || listing.read().as_ref().map_or(0, |own| own.total))}
            </section>
        </Show>
    }
}

fn fits(listed: Listed) -> &'static [Fit] {
    use Fit::{Name, Number, ShortName};
    match listed {
        Listed::Sets(_) => &[Name, ShortName, ShortName, Number, Number, Number],
        Listed::Quirks => &[ShortName, Name, ShortName, Number, Number],
        Listed::Responding(_) => &[Name, Number, Number, Name, Number],
    }
}
