//! The Overview's findings about groups of genes: complexes, modules and families.

use leptos::prelude::*;

use super::Shown;
use super::families::members;
use super::parts::{note, pair_link};
use crate::protocol::{ClusterRow, ClusterRule, ComplexRow, FamilyRow, FamilyVerdict, ask, counted, thousands};
use crate::ui::address::{Navigation, View};
use crate::ui::format::decimal;
use crate::ui::query::query;

const COMPLEXES: usize = 5;
const FAMILIES: usize = 5;
/// At each end of the ranking.
const MODULES: usize = 3;
/// A smaller module has a low Z score even if it is preserved.
const TELLING_MODULE: usize = 10;

#[component]
pub fn Complexes() -> impl IntoView {
    let found = query(|| Some(ask::Complexes { rows: COMPLEXES }));
    let line = |complex: &ComplexRow| {
        let core = complex.core.iter().enumerate().map(|(place, pair)| ((place > 0).then_some(", "), pair_link(pair)));
        let size = format!(
            "{} with {}, {} of the pairs listed: ",
            counted(complex.pairs, "pair"),
            counted(complex.conserved_links, "conserved link"),
            thousands(complex.listed)
        );
        view! { <li>{size} {core.collect_view()} {(complex.pairs > complex.core.len()).then_some(" and more")}</li> }
    };
    move || {
        let found = found.get().filter(|found| found.total > 0)?;
        Some(view! {
            <section class="card finding" data-testid="complexes">
                <h2>"Conserved complexes"</h2>
                <ol>{found.first.iter().map(line).collect_view()}</ol>
                {note(format!(
                    "Each is a set of aligned pairs that is held together by links which both networks have. These are \
                     the {} of {} with the most listed pairs, and complexes.tsv has all. One with few listed pairs may \
                     be a coincidence.",
                    found.first.len(),
                    thousands(found.total)
                ))}
            </section>
        })
    }
}

#[component]
pub fn ModulesAndFamilies() -> impl IntoView {
    let (shown, navigation) = (Shown::get(), Navigation::get());
    let list = query(move || shown.has_clusters.get().then(|| ask::Clusters { rule: ClusterRule::default() }));
    let families = query(|| Some(ask::Families { search: String::new(), rows: FAMILIES }));
    let module_line = move |&(place, module): &(usize, &ClusterRow)| {
        let open = move |_| {
            shown.cluster_rule.set(ClusterRule::default());
            shown.chosen_module.set(place);
        };
        let figures = module.preservation.z().map(|z| {
            format!(
                " {}, Z = {} ({})",
                counted(module.score.pairs, "pair"),
                decimal(z, 1),
                module.preservation.verdict.in_words().to_lowercase()
            )
        });
        view! { <li><a href=move || navigation.href(View::Clusters) on:click=open>{module.name.clone()}</a> {figures}</li> }
    };
    let modules = move || {
        let list = list.read();
        let is_telling = |(_, module): &(usize, &ClusterRow)| {
            module.preservation.scores.is_some() && module.score.pairs >= TELLING_MODULE
        };
        let ranked: Vec<_> = list.as_ref()?.clusters.iter().enumerate().filter(is_telling).collect();
        ranked.first()?;
        let (best, rest) = ranked.split_at(MODULES.min(ranked.len().div_ceil(2)));
        let least = (!rest.is_empty()).then(
            || view! { <h3>"Least"</h3> <ul>{rest.iter().rev().take(MODULES).map(module_line).collect_view()}</ul> },
        );
        let [a, b] = shown.species.get();
        Some(view! {
            <section class="card finding" data-testid="preserved-modules">
                <h2>"Which modules are preserved"</h2>
                <h3>"Best"</h3>
                <ul>{best.iter().map(module_line).collect_view()}</ul>
                {least}
                {note(format!(
                    "Modules of {b} with {TELLING_MODULE} aligned pairs or more. Z says how far their partners in {a} \
                     are linked beyond chance, and grows with a module's size."
                ))}
            </section>
        })
    };
    let family_line = |family: &FamilyRow| view! { <li>{pair_link(&family.best)} <span class="help">" of " {members(family)}</span></li> };
    let copies = move || {
        let families = families.read();
        let clear = families.as_ref()?.first.iter().filter(|family| family.verdict == Some(FamilyVerdict::Kept));
        let lines: Vec<_> = clear.map(family_line).collect();
        (!lines.is_empty()).then(|| {
            view! {
                <section class="card finding" data-testid="clearest-copies">
                    <h2>"Which copy kept the role"</h2>
                    <ol>{lines}</ol>
                    <p class="help">
                        "In each of these families, the links confirm one pair and no other. "
                        <a href=move || navigation.href(View::Genes)>"See all families"</a>
                    </p>
                </section>
            }
        })
    };
    view! { <div class="columns two groups">{modules} {copies}</div> }
}
