//! The Functions view: the terms that orthologs and links suggest for each species' genes.

use leptos::prelude::*;

use super::Shown;
use super::checks::Checks;
use super::parts::{choice, note, pair_link, table};
use crate::ui::format::{decimal, share};
use crate::ui::query::query;
use netkin::protocol::{GainedTerm, TransferFilter, TransferPage, TransferRow, ask, counted, thousands};

const ROWS: usize = 100;
const TERMS: usize = 3;
const SOURCES: usize = 5;

#[component]
pub fn FunctionsView() -> impl IntoView {
    if !Shown::get().result().overview().has_annotations {
        return note(
            "This view needs annotations, such as a GAF or GMT file, for either species. Add them under Start.",
        );
    }
    let (filter, search) = (RwSignal::new(TransferFilter::All), RwSignal::new(String::new()));
    let (checks, species) = (expect_context::<Checks>(), Shown::get().species);
    let is_checked = Memo::new(move |_| checks.has_self_check());
    // A pair that is not listed passes on terms only after the self-check, so the question is put anew when that ends.
    let transfers = move || {
        is_checked.track();
        let page = query(move || {
            Some(ask::Transfers { filter: filter.get(), search: search.get(), rows: ROWS, species: species.get() })
        });
        move || match page.get() {
            Some(page) => listing(page, &species.read()),
            None => note("Testing the suggestions against hidden annotations…"),
        }
    };
    let filters = [
        (TransferFilter::All, "All"),
        (TransferFilter::BeyondOrthology, "Beyond orthology"),
        (TransferFilter::Unannotated, "Genes with no term"),
    ];
    let find = "Find a gene or a function";
    view! {
        <section class="card finding" data-testid="functions">
            <div class="toolbar">
                <input type="search" aria-label=find placeholder=find bind:value=search />
                <div class="segments">{filters.map(|(value, name)| choice(filter, value, name.to_owned()))}</div>
            </div>
            {transfers}
        </section>
    }
    .into_any()
}

fn listing(page: TransferPage, species: &[String; 2]) -> AnyView {
    let caption = format!(
        "{} of {}, the most precise first; functions.tsv has all. Precision is the share of such suggestions that were \
         right where the answer was hidden.",
        thousands(page.rows.len()),
        counted(page.total, "gene")
    );
    let rows = page.rows.iter().map(|own| row(own, species)).collect();
    (note(page.summary), note(caption), table(&["Gene", "Species", "Suggested by", "Terms"], rows)).into_any()
}

fn row(TransferRow { gene, to, pair, terms }: &TransferRow, species: &[String; 2]) -> Vec<AnyView> {
    let basis = match pair {
        Some(pair) => {
            let probability = pair.probability.map(|value| format!(", probability {}", decimal(value, 2)));
            (pair_link(pair), probability).into_any()
        }
        None => format!("Links to {}", sources(&terms[0].sources)).into_any(),
    };
    let (first, rest) = terms.split_at(TERMS.min(terms.len()));
    let more = (!rest.is_empty()).then(
        || view! { <details class="fold"><summary>"and " {rest.len()} " more"</summary>{listed(rest)}</details> },
    );
    vec![gene.clone().into_any(), species[*to as usize].clone().into_any(), basis, (listed(first), more).into_any()]
}

fn sources(genes: &[String]) -> String {
    let (first, rest) = genes.split_at(SOURCES.min(genes.len()));
    first.join(", ") + &if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) }
}

fn listed(terms: &[GainedTerm]) -> AnyView {
    let line = |term: &GainedTerm| {
        let precision = term.precision.map(|precision| format!(" (precision {})", share(precision)));
        let text = term.name.clone() + &precision.unwrap_or_default();
        view! { <div title=format!("From {}", term.sources.join(", "))>{text}</div> }
    };
    terms.iter().map(line).collect_view().into_any()
}
