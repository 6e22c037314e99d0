//! Tables with a column for each species: modules, agreed genes, and the pairs that can be opened.

use leptos::prelude::*;

use super::Compared;
use crate::ui::format::decimal;
use crate::ui::parts::note;
use crate::ui::ranking::{Fit, ranking};
use crate::ui::runs::Runs;
use crate::ui::workspace::Workspace;
use netkin::protocol::{Distance, ModuleRow, Preservation, SpeciesId, thousands};

const NONE: &str = "–";

fn by_species(before: &[(&str, Fit)], fit: Fit, after: &[(&str, Fit)], rows: Vec<Vec<AnyView>>) -> AnyView {
    let species = Compared::get().species.get();
    let headings =
        before.iter().copied().chain(species.iter().map(|name| (name.as_str(), fit))).chain(after.iter().copied());
    ranking(&headings.collect::<Vec<_>>(), rows)
}

#[component]
pub fn Modules() -> impl IntoView {
    let overview = Compared::get().overview;
    let row = |ModuleRow { module, size }: &ModuleRow| {
        let cell = |(species, z): (usize, &Option<f64>)| match *z {
            Some(z) => {
                let class = if z >= Preservation::STRONG {
                    "z strong"
                } else if z >= Preservation::WEAK {
                    "z moderate"
                } else {
                    "z"
                };
                view! { <span class=class>{decimal(z, 1)}</span> }.into_any()
            }
            None => (if species == module.species { "its own" } else { NONE }).into_any(),
        };
        let name = if module.is_given { format!("{} (your set)", module.name) } else { module.name.clone() };
        let name = view! { <span title=module.genes.join(", ")>{name}</span> }.into_any();
        [name, thousands(*size).into_any()]
            .into_iter()
            .chain(module.preservation.iter().enumerate().map(cell))
            .collect()
    };
    let (has_any, further) = overview.with_value(|own| (!own.modules.is_empty(), own.further_modules));
    has_any.then(|| {
        view! {
            <section class="card ranked capped" data-testid="species-modules">
                <h2>"How well each species preserves a module"</h2>
                {move || by_species(&[("Module", Fit::Name), ("Genes", Fit::Number)], Fit::Number, &[], overview.read_value().modules.iter().map(row).collect())}
                {note("A Z score: from 2 the evidence is moderate, and from 10 strong. It grows with a module's size, so compare along a row. A set has none if it is no module in its own species, or has too few orthologs.")}
                {(further > 0).then(|| note(format!("species_modules.tsv has {} more.", thousands(further))))}
            </section>
        }
    })
}

#[component]
pub fn Agreed() -> impl IntoView {
    let overview = Compared::get().overview;
    let row = |(genes, probability): &(Vec<String>, Option<f64>)| {
        let probability = probability.map_or(NONE.to_owned(), |probability| decimal(probability, 2));
        genes.iter().cloned().chain([probability]).map(IntoAny::into_any).collect()
    };
    view! {
        <section class="card ranked capped" data-testid="agreed">
            <h2>"Genes on which all alignments agree"</h2>
            {move || by_species(&[], Fit::Word, &[("Probability", Fit::Number)], overview.read_value().agreed.iter().map(row).collect())}
            {note("Each two genes of a row are aligned, and the probability is the lowest of those pairs'. agreed.tsv has all rows.")}
        </section>
    }
}

#[component]
pub fn Pairs() -> impl IntoView {
    let (compared, workspace, runs) = (Compared::get(), Workspace::get(), Runs::get());
    let count = compared.overview.read_value().tree.species;
    let cell = move |own: usize, other: usize| {
        let (overview, species) = (compared.overview.read_value(), [own.min(other), own.max(other)]);
        let Some(&Distance { distance, .. }) = overview.distances.iter().find(|it| it.species == species) else {
            return ().into_any();
        };
        let (text, label) = (
            distance.map_or(NONE.to_owned(), |distance| decimal(distance, 2)),
            species.map(|it| compared.name(it)).join(" and "),
        );
        let open = move |_| {
            window().scroll_to_with_x_and_y(0.0, 0.0);
            workspace.open_pair(species.map(SpeciesId::at));
        };
        let farthest = overview.distances.iter().filter_map(|it| it.distance).fold(f64::MIN_POSITIVE, f64::max);
        let nearness = format!("{:.0}%", 100.0 * (1.0 - distance.unwrap_or(farthest) / farthest));
        view! {
            <button class="pick distance" style=("--nearness", nearness) aria-label=format!("{text}: align {label}") title=format!("Align {label}") disabled=move || runs.is_running() on:click=open>
                {text.clone()}
            </button>
        }
        .into_any()
    };
    let row = move |own: usize| {
        [compared.name(own).into_any()].into_iter().chain((0..count).map(|other| cell(own, other))).collect()
    };
    let meaning = match compared.overview.read_value().lineages {
        Some(_) => {
            "A distance is one minus the correlation of the orthologs' centred profiles, over the samples that match."
        }
        None => "A distance is one minus the correlation of the links among the aligned genes.",
    };
    view! {
        <section class="card ranked" data-testid="species-pairs">
            <h2>"Any two species in full"</h2>
            {move || by_species(&[("Distance", Fit::Word)], Fit::Number, &[], (0..count).map(row).collect())}
            {note(format!("Click a distance to align the two, with their sample map, genes, modules and network. {meaning}"))}
        </section>
    }
}
