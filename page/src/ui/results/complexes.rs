//! The conserved complexes of two link lists, beside the surroundings of the chosen one.

use leptos::prelude::*;

use super::Shown;
use super::neighbourhood::DEFAULT_LOOK;
use super::parts::{choice, note};
use crate::ui::address::{Navigation, View};
use crate::ui::graph::Graph;
use crate::ui::query::query;
use crate::ui::ranking::{FIRST_ROWS, Fit, ranking, show_more};
use netkin::protocol::{ComplexRow, Picture, ask, counted, thousands};

/// More pairs would leave no room for their names.
const MOST_DRAWN: usize = 20;
const COLUMNS: [(&str, Fit); 4] =
    [("Complex", Fit::Name), ("Pairs", Fit::Number), ("Listed", Fit::Number), ("Shared links", Fit::Number)];

#[component]
pub fn Complexes() -> impl IntoView {
    let (species, navigation) = (Shown::get().species, Navigation::get());
    let (rows, chosen) = (RwSignal::new(FIRST_ROWS), RwSignal::new(0));
    let found = query(move || Some(ask::Complexes { rows: rows.get() }));
    let total = move || found.read().as_ref().map_or(0, |found| found.total);
    let network = query(move || {
        let complex = found.read().as_ref()?.first.get(chosen.get())?.clone();
        let (pair, neighbours) = (Some(complex.core.first()?.name.clone()), complex.pairs.min(MOST_DRAWN) - 1);
        Some(ask::Surroundings { picture: Picture { pair, neighbours, ..Picture::default() } })
    });
    let row = move |(place, complex): (usize, &ComplexRow)| {
        let members: Vec<&str> = complex.core.iter().map(|pair| pair.labels[0].as_str()).collect();
        let counts = [complex.pairs, complex.listed, complex.conserved_links].map(|count| thousands(count).into_any());
        let name = complex.term.clone().unwrap_or_else(|| members.join(", "));
        [choice(chosen, place, format!("{}. {name}", place + 1))].into_iter().chain(counts).collect()
    };
    view! {
        <div class="beside wider">
            <section class="card ranked" data-testid="all-complexes">
                <h2>{move || format!("Held together by links that both species have: {}", counted(total(), "group"))}</h2>
                {move || found.get().map(|found| ranking(&COLUMNS, found.first.iter().enumerate().map(row).collect()))}
                {note("One with few listed pairs may be a coincidence.")}
                {show_more(rows, total)}
            </section>
            <section class="card picture follows">
                <h2>{move || format!("Around the best linked member of group {}", chosen.get() + 1)}</h2>
                <Graph network look=DEFAULT_LOOK species on_select=move |pair| navigation.select_in(View::Pair, pair) />
            </section>
        </div>
    }
}
