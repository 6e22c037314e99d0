//! The preservation of the gene sets that the user pastes, or gives in files.

use leptos::prelude::*;

use super::Shown;
use super::clusters::{enriched_terms, mean_links_in_words, preservation_cells};
use super::parts::note;
use crate::ui::query::{current_query, query};
use crate::ui::ranking::{FIRST_ROWS, Fit, name, ranking, show_more};
use netkin::protocol::{GeneSetRow, PastedSet, Preservation, Side, ask, thousands};

const COLUMNS: [(&str, Fit); 6] = [
    ("Set", Fit::Name),
    ("Genes of", Fit::ShortName),
    ("Genes", Fit::Number),
    ("Pairs", Fit::Number),
    ("Preserved", Fit::Word),
    ("Z", Fit::Number),
];

fn set_cells(shown: Shown, side: Side, genes: usize, found: Preservation) -> impl Iterator<Item = AnyView> {
    let first =
        [shown.species_name(side as usize).into_any(), thousands(genes).into_any(), thousands(found.pairs).into_any()];
    first.into_iter().chain(preservation_cells(found))
}

#[component]
pub fn Pasted() -> impl IntoView {
    let (shown, genes, chosen) = (Shown::get(), RwSignal::new(String::new()), RwSignal::new(None));
    let found = current_query(move || {
        let genes = genes.get();
        (!genes.trim().is_empty()).then(|| ask::GeneSet { side: chosen.get(), genes })
    });
    let species_button = move |side: Side| {
        let is_pressed = move || (chosen.get().or(found.read().as_ref().map(|set| set.side)) == Some(side)).to_string();
        view! { <button aria-pressed=is_pressed on:click=move |_| chosen.set(Some(side))>"Genes of " {shown.species_name(side as usize)}</button> }
    };
    let answer = move |set: PastedSet| {
        let cells = set_cells(shown, set.side, set.genes, set.preservation).collect();
        let missing = (!set.not_found.is_empty()).then(|| {
            note(format!("Not among this species' genes, or too faint to have links: {}", set.not_found.join(", ")))
        });
        (
            ranking(&COLUMNS[1..], vec![cells]),
            mean_links_in_words(set.preservation),
            enriched_terms(&set.terms),
            missing,
        )
    };
    view! {
        <div class="toolbar">
            <label class="toolbar" style:flex="1">
                "Test your own gene set"
                <input type="search" placeholder="Paste gene names" spellcheck="false" bind:value=genes />
            </label>
            <div class="segments">{[Side::A, Side::B].map(species_button)}</div>
        </div>
        {move || found.get().filter(|_| !genes.read().trim().is_empty()).map(answer)}
    }
}

#[component]
pub fn GeneSets() -> impl IntoView {
    let (shown, search) = (Shown::get(), RwSignal::new(String::new()));
    if !shown.result().overview().has_gene_sets {
        return note("To test many sets at once, add a GMT file under Start, as gene sets.");
    }
    let sets = query(|| Some(ask::GeneSets {}));
    let cells = move |set: &GeneSetRow| {
        [name(&set.name)].into_iter().chain(set_cells(shown, set.side, set.genes, set.preservation)).collect()
    };
    let rows = RwSignal::new(FIRST_ROWS);
    let found = Memo::new(move |_| {
        let sought = search.read().trim().to_lowercase();
        sets.read()
            .iter()
            .flatten()
            .filter(|set| set.name.to_lowercase().contains(&sought))
            .cloned()
            .collect::<Vec<_>>()
    });
    let listing = move || ranking(&COLUMNS, found.read().iter().take(rows.get()).map(cells).collect());
    view! {
        <div class="stack" data-testid="gene-sets">
            <input type="search" aria-label="Find a gene set" placeholder="Find one of your sets" spellcheck="false" bind:value=search />
            {listing}
            {show_more(rows, move || found.read().len())}
        </div>
    }
    .into_any()
}
