//! Gene families, each with its verdict.

use leptos::prelude::*;

use super::parts::{note, pair_link};
use crate::ui::format::decimal;
use crate::ui::query::query;
use crate::ui::ranking::{FIRST_ROWS, Fit, name, ranking, show_more};
use netkin::protocol::{FamilyRow, FamilyVerdict, ask, thousands};

const NAMED_COPIES: usize = 6;

#[component]
pub fn Families(search: Signal<String>) -> impl IntoView {
    let rows = RwSignal::new(FIRST_ROWS);
    let page = query(move || Some(ask::Families { search: search.get(), rows: rows.get() }));
    let columns =
        [("Genes", Fit::Name), ("Verdict", Fit::Word), ("Best pair", Fit::ShortName), ("Probability", Fit::Number)];
    view! {
        <section class="card ranked" data-testid="families">
            <h2>"Which copy has the role, the clearest first"</h2>
            {move || page.get().map(|page| ranking(&columns, page.first.iter().map(cells).collect()))}
            {note("A family is a connected set of listed pairs. The probability is that a gene's partner is in it.")}
            {show_more(rows, move || page.read().as_ref().map_or(0, |page| page.total))}
        </section>
    }
}

fn cells(family: &FamilyRow) -> Vec<AnyView> {
    vec![
        name(&members(family)),
        family.verdict.map(FamilyVerdict::in_words).into_any(),
        pair_link(&family.best),
        family.probability.map(|probability| decimal(probability, 2)).into_any(),
    ]
}

pub fn members(family: &FamilyRow) -> String {
    let some = |genes: &Vec<String>| match genes.len().saturating_sub(NAMED_COPIES) {
        0 => genes.join(", "),
        rest => format!("{} and {} more", genes[..NAMED_COPIES].join(", "), thousands(rest)),
    };
    family.genes.each_ref().map(some).join(" ↔ ")
}
