//! A ranked table that always fits its card: numbers take the room that they need, and names share the rest.

use leptos::prelude::*;

use netkin::protocol::thousands;

/// So many rows fill a laptop's screen.
pub const FIRST_ROWS: usize = 20;
const FURTHER_ROWS: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    /// Shortened if it is too long.
    Name,
    /// The same, with half the room.
    ShortName,
    Word,
    Number,
}

impl Fit {
    fn class(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::ShortName => "name short",
            Self::Word => "word",
            Self::Number => "number",
        }
    }
}

pub fn ranking(columns: &[(&str, Fit)], rows: Vec<Vec<AnyView>>) -> AnyView {
    let heading = |&(text, fit): &(&str, Fit)| view! { <th scope="col" class=fit.class()>{name(text)}</th> };
    let cell = |(content, (_, fit)): (AnyView, &(&str, Fit))| view! { <td class=fit.class()>{content}</td> };
    let row = |cells: Vec<AnyView>| view! { <tr>{cells.into_iter().zip(columns).map(cell).collect_view()}</tr> };
    view! {
        <div class="scrolls" tabindex="0">
            <table class="plain listing ranking">
                <thead><tr>{columns.iter().map(heading).collect_view()}</tr></thead>
                <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
    .into_any()
}

/// Where it is shortened, the pointer shows it whole.
pub fn name(text: &str) -> AnyView {
    view! { <span title=text.to_owned()>{text.to_owned()}</span> }.into_any()
}

/// Lengthens a table that shows `rows` of `total`.
pub fn show_more(rows: RwSignal<usize>, total: impl Fn() -> usize + Send + Sync + 'static) -> AnyView {
    let left = Memo::new(move |_| total().saturating_sub(rows.get()));
    view! {
        <Show when=move || { left.get() > 0 }>
            <button class="button small more" on:click=move |_| *rows.write() += FURTHER_ROWS>
                {move || format!("Show more ({} left)", thousands(left.get()))}
            </button>
        </Show>
    }
    .into_any()
}
