//! The Modules view: whether groups of strongly linked genes, and the user's own sets, are preserved.

use leptos::prelude::*;

use super::Shown;
use super::complexes::Complexes;
use super::families::Families;
use super::gene_sets::{GeneSets, Pasted};
use super::map::ShowOnMap;
use super::neighbourhood::DEFAULT_LOOK;
use super::parts::{choice, note};
use crate::ui::address::{Navigation, View};
use crate::ui::format::{decimal, p_value};
use crate::ui::graph::{Graph, Look};
use crate::ui::parts::fold;
use crate::ui::query::current_query;
use crate::ui::ranking::{FIRST_ROWS, Fit, name, ranking, show_more};
use crate::ui::sections::{Section, sections};
use netkin::protocol::{ClusterList, ClusterRow, ClusterRule, Enriched, Preservation, Side, ask, counted, thousands};

#[component]
pub fn ClustersView() -> impl IntoView {
    let has_families = Shown::get().result().overview().duplicates > 0;
    let (open, links) = sections(
        View::Clusters,
        &[
            (Section::Modules, true),
            (Section::Complexes, Shown::get().has_file("complexes.tsv")),
            (Section::GeneSets, true),
            (Section::Families, has_families),
        ],
    );
    let search = RwSignal::new(String::new());
    let controls = move || match open.get() {
        Section::Modules => view! { <RuleChoosers /> }.into_any(),
        Section::Families => crate::ui::parts::search_box(move || search.get(), move |text| search.set(text)),
        _ => ().into_any(),
    };
    view! {
        <div class="toolbar">{links} {controls}</div>
        {move || match open.get() {
            Section::GeneSets => view! { <section class="card finding" data-testid="own-set"><Pasted /> <GeneSets /></section> }.into_any(),
            Section::Complexes => view! { <Complexes /> }.into_any(),
            Section::Families => view! { <Families search=search.into() /> }.into_any(),
            _ => view! { <Modules /> }.into_any(),
        }}
    }
}

/// In which species, and from how many links, the modules are found.
#[component]
fn RuleChoosers() -> impl IntoView {
    let (shown, usual) = (Shown::get(), ClusterRule::default());
    let (rule, is_table) = (shown.cluster_rule, shown.result().overview().is_table);
    let (side, density) = rule.with_untracked(|rule| (RwSignal::new(rule.side), RwSignal::new(rule.links_per_gene)));
    let on_choice = move |&(side, density): &(Side, usize), _: Option<&_>, _| {
        // A link list has no choice of density.
        let links_per_gene = if is_table[side as usize] { density } else { usual.links_per_gene };
        shown.chosen_module.set(0);
        rule.set(ClusterRule { side, links_per_gene });
    };
    Effect::watch(move || (side.get(), density.get()), on_choice, false);
    let sides =
        move || [Side::A, Side::B].map(|own| choice(side, own, format!("In {}", shown.species.read()[own as usize])));
    let densities =
        move || [1, 4, 16].map(|count| choice(density, count, format!("{} a gene", counted(count, "link"))));
    view! {
        <div class="segments apart" role="group" aria-label="Find the modules">{sides}</div>
        {move || is_table[side.get() as usize].then(|| view! { <div class="segments" role="group" aria-label="Strong links">{densities}</div> })}
    }
}

#[component]
fn Modules() -> impl IntoView {
    let (shown, navigation) = (Shown::get(), Navigation::get());
    let (species, rule, chosen) = (shown.species, shown.cluster_rule, shown.chosen_module);
    let asked = move || Some(rule.get()).filter(|&rule| rule != ClusterRule::default() || shown.has_clusters.get());
    let list = current_query(move || Some(ask::Clusters { rule: asked()? }));
    let network = current_query(move || Some(ask::ClusterPicture { rule: asked()?, cluster: chosen.get() }));
    let rows = RwSignal::new(FIRST_ROWS.max(chosen.get_untracked() + 1));
    let look = Signal::derive(move || Look { side: rule.get().side, ..DEFAULT_LOOK });
    let module = Memo::new(move |_| list.read().as_ref()?.clusters.get(chosen.get()).cloned());
    view! {
        <div class="beside wider">
            <section class="card ranked" data-testid="clusters">
                {move || list.get().map_or_else(|| note("Finding and testing the modules…"), |list| listing(&list, chosen, rows.get()))}
                {show_more(rows, move || list.read().as_ref().map_or(0, |list| list.clusters.len()))}
            </section>
            <div class="stack follows" hidden=move || module.read().is_none()>
                <section class="card picture">
                    <h2>{move || module.read().as_ref().map(|module| format!("{}. {}", chosen.get() + 1, module.name))}</h2>
                    <Graph network look species on_select=move |pair| navigation.select_in(View::Pair, pair) />
                </section>
                <section class="card ranked" data-testid="cluster">{move || module.read().as_ref().map(members)}</section>
            </div>
        </div>
    }
}

fn listing(list: &ClusterList, chosen: RwSignal<usize>, rows: usize) -> AnyView {
    let shown = Shown::get();
    let ([a, b], side) = (shown.species.get(), shown.cluster_rule.get_untracked().side as usize);
    let row = |(place, cluster): (usize, &ClusterRow)| {
        let module = view! { <span title=cluster.name.clone()>{choice(chosen, place, format!("{}. {}", place + 1, cluster.name))}</span> };
        [module.into_any(), thousands(cluster.score.pairs).into_any()]
            .into_iter()
            .chain(preservation_cells(cluster.preservation))
            .collect()
    };
    let kept = format!("Preserved in {}", [&b, &a][side]);
    let columns = [("Module", Fit::Name), ("Pairs", Fit::Number), (kept.as_str(), Fit::Word), ("Z", Fit::Number)];
    let preserved = list.clusters.iter().filter(|module| module.preservation.z() >= Some(Preservation::WEAK)).count();
    let annotations = if shown.result().overview().has_annotations {
        ""
    } else {
        " Add annotations under Start to name them by function."
    };
    view! {
        <h2>{format!("{} of {}: {} preserved", counted(list.clusters.len(), "module"), [&a, &b][side], thousands(preserved))}</h2>
        {ranking(&columns, list.clusters.iter().enumerate().take(rows).map(row).collect())}
        {note(format!("Z says how far a module's partners are linked beyond chance, and grows with its size. A preserved module may have lost single links, which are orange.{annotations}"))}
    }
    .into_any()
}

/// The verdict with its bar, and Z.
pub fn preservation_cells(found: Preservation) -> [AnyView; 2] {
    let verdict = found.verdict.in_words();
    let Some(z) = found.z() else { return [verdict.into_any(), ().into_any()] };
    // On a log scale, with the bound of strong evidence in the middle.
    let share = (libm::log1p(z.max(0.0)) / libm::log1p(Preservation::STRONG) / 2.0).min(1.0);
    let bar = view! { <span class="meter" class:strong={z >= Preservation::STRONG}><span style:width=format!("{:.0}%", 100.0 * share) /></span> };
    [(bar, verdict).into_any(), decimal(z, 1).into_any()]
}

pub fn mean_links_in_words(found: Preservation) -> Option<AnyView> {
    let ([a, b], [in_a, in_b]) = (Shown::get().species.get(), found.scores?.mean_links.map(|link| decimal(link, 2)));
    Some(note(format!("The mean link among its genes is {in_a} in {a}, and {in_b} in {b}.")))
}

/// The second question: whether it is more conserved than other genes whose links are as strong.
fn against_others(ClusterRow { score, false_discovery_rate, .. }: &ClusterRow) -> String {
    let against = |[own, matched]: [f64; 2]| format!("{} against {}", decimal(own, 2), decimal(matched, 2));
    let divergence = score.link_divergence.map(|both| format!(", and Δℓ is {}", against(both)));
    format!(
        "Its mean excess link score is {} (p = {}, q = {}){}.",
        against(score.excess_link_score),
        p_value(score.p_value),
        p_value(*false_discovery_rate),
        divergence.unwrap_or_default()
    )
}

fn members(cluster: &ClusterRow) -> AnyView {
    (
        enriched_terms(&cluster.terms),
        mean_links_in_words(cluster.preservation),
        view! { <p><ShowOnMap genes=cluster.genes.clone() /></p> },
        fold("members", format!("Its {}", counted(cluster.genes.len(), "gene")), note(cluster.genes.join(", "))),
        fold("against-others", "Against genes whose links are as strong", note(against_others(cluster))),
    )
        .into_any()
}

pub fn enriched_terms(terms: &[Enriched]) -> Option<AnyView> {
    let row = |term: &Enriched| {
        let numbers = [thousands(term.genes), decimal(term.expected, 1), p_value(term.false_discovery_rate)];
        [name(&term.name)].into_iter().chain(numbers.map(IntoAny::into_any)).collect()
    };
    let columns =
        [("Enriched term", Fit::Name), ("Genes", Fit::Number), ("Expected", Fit::Number), ("FDR", Fit::Number)];
    (!terms.is_empty()).then(|| ranking(&columns, terms.iter().map(row).collect()))
}
