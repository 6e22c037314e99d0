//! The preservation of the gene sets that the user pastes, or gives in files.

use leptos::prelude::*;

use super::Shown;
use super::clusters::{enriched_terms, preservation_cells};
use super::parts::{note, table};
use crate::protocol::{GeneSetRow, PastedSet, Preservation, Side, ask, counted, thousands};
use crate::ui::query::{current_query, query};

const ROWS: usize = 100;
const HEADINGS: [&str; 6] = ["Set", "Genes of", "Genes", "Pairs", "Preservation", "Mean link"];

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
        (table(&HEADINGS[1..], vec![cells]), enriched_terms(&set.terms), missing)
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
        [set.name.clone().into_any()]
            .into_iter()
            .chain(set_cells(shown, set.side, set.genes, set.preservation))
            .collect()
    };
    let listing = move || {
        let (sets, sought) = (sets.read(), search.read().trim().to_lowercase());
        let found: Vec<_> = sets.as_ref()?.iter().filter(|set| set.name.to_lowercase().contains(&sought)).collect();
        let extent = format!(
            "{} of {}, the best preserved first. gene_sets.tsv has all.",
            thousands(found.len().min(ROWS)),
            counted(found.len(), "set")
        );
        Some((table(&HEADINGS, found.into_iter().take(ROWS).map(cells).collect()), note(extent)))
    };
    view! {
        <div class="stack" data-testid="gene-sets">
            <input type="search" aria-label="Find a gene set" placeholder="Find one of your sets" spellcheck="false" bind:value=search />
            {listing}
        </div>
    }
    .into_any()
}
