//! Whether the files fit together, before the run.

use leptos::prelude::*;

use super::cards::Unfolded;
use super::proteins::species_without_proteins;
use super::remedies::Remedies;
use crate::ui::form::Form;
use crate::ui::format::percent;
use crate::ui::icon::{self, Icon};
use crate::ui::message::{Fault, Notices};
use crate::ui::slots::{FileState, Slots};
use crate::ui::workspace::{Placing, Workspace};
use netkin::protocol::{Coverage, Error, NoticeKind, Role, SpeciesId, Survey, counted, thousands};

#[component]
pub fn Matching() -> impl IntoView {
    let (form, slots, placing, workspace) = (Form::get(), Slots::get(), Placing::get(), Workspace::get());
    let waiting_for = Memo::new(move |_| match () {
        () if placing.is_busy.get() => Some("Looking at the dropped files…"),
        () if slots.any(|state| matches!(state, FileState::Failed(_))) => {
            Some("Replace or remove the file that could not be read.")
        }
        () if slots.any(|state| *state == FileState::Reading) => Some("Reading the files…"),
        () if !slots.files_are_ready() && slots.fault().is_none() => Some(match slots.species().count() {
            2 => "Add two networks to begin. Orthologs or proteins are optional, but help a great deal.",
            _ => "Give each species its data, or remove it.",
        }),
        () if species_without_proteins(slots).is_some() && !slots.has(Role::Similarity) => {
            Some("Give every species its proteins.")
        }
        () if slots.survey.read().search.is_some() => Some("The proteins have yet to be compared."),
        () if workspace.awaits_built_in_list.get() => Some("Cutting the built-in orthologs for these species…"),
        () if !form.invalid_fields.read().is_empty() => Some("Mend the setting that is marked as not valid."),
        () => slots.surveying.get().then_some("Matching names…"),
    });
    view! {
        <div class="matching" data-testid="matching" aria-live="polite">
            {move || match (waiting_for.get(), slots.fault()) {
                (Some(step), _) => view! { <p class="help">{step}</p> }.into_any(),
                (None, Some(error)) => view! { <Obstacle error /> }.into_any(),
                (None, None) => view! { <MatchLine survey=slots.survey.get() /> }.into_any(),
            }}
            <EqualNames />
            <GroupAll />
            <EqualSamples />
        </div>
    }
}

#[component]
fn Obstacle(error: Error) -> impl IntoView {
    let (wants_map, slots, Unfolded(unfolded)) = (error.wants_name_map(), Slots::get(), expect_context());
    let unfold = move |_| unfolded.write().extend(untrack(|| slots.species()).map(Some));
    view! {
        <Fault error=error.clone() />
        <Remedies error />
        <Show when=move || wants_map && slots.species().any(|id| !unfolded.read().contains(&Some(id)))>
            <div class="actions"><button class="button small" on:click=unfold>"Add a name map"</button></div>
        </Show>
    }
}

#[component]
fn MatchLine(survey: Survey) -> impl IntoView {
    let line = survey.matching.as_ref().map(|summary| format!("{}.", summary.sentence()));
    let coverage = survey.matching.map(|summary| {
        let is_pair = summary.species.len() == 2;
        let lines = view! { <ul class="coverage help">{SpeciesId::all().zip(summary.species).map(coverage).collect_view()}</ul> };
        if is_pair { lines.into_any() } else { view! { <details class="fold"><summary>"By species"</summary>{lines}</details> }.into_any() }
    });
    view! {
        <p>
            <Icon shape=icon::CHECK />
            {line.unwrap_or("No orthologs are given, so the links alone will decide.".to_owned())}
        </p>
        {coverage}
        <Notices notices=survey.notices />
    }
}

fn coverage((id, Coverage { genes, with_partner, unmatched, .. }): (SpeciesId, Coverage)) -> impl IntoView {
    let slots = Slots::get();
    let absent = (!unmatched.is_empty())
        .then(|| format!(" Listed names that it lacks include {}.", unmatched[..unmatched.len().min(3)].join(", ")));
    view! {
        <li class=format!("side-{id}")>
            <span class="species">{move || slots.name(id)}</span>
            {format!(": {} of {} ({}) have a partner.", thousands(with_partner), counted(genes, "gene"), percent(with_partner, genes))}
            {absent}
        </li>
    }
}

#[component]
fn GroupAll() -> impl IntoView {
    let (form, slots) = (Form::get(), Slots::get());
    let has_offer = move |&role: &Role| {
        slots.findings(role, |found| found.notices.iter().any(|notice| notice.kind == NoticeKind::GroupsSuggested))
    };
    let ungrouped = Memo::new(move |_| slots.networks().into_iter().filter(has_offer).collect::<Vec<_>>());
    let group = move |_| ungrouped.get_untracked().into_iter().for_each(|role| form.group_by_name(role));
    view! {
        <Show when=move || { ungrouped.read().len() > 1 }>
            <div class="actions"><button class="button small" on:click=group>"Group all tables by name"</button></div>
        </Show>
    }
}

#[component]
fn EqualSamples() -> impl IntoView {
    let (form, slots) = (Form::get(), Slots::get());
    let tables = move || slots.survey.read().findings.values().filter(|found| found.samples.is_some()).count();
    view! {
        <Show when=move || { tables() > 1 || form.settings.read().reading.match_samples_by_name }>
            <div class="field" data-flag="match-samples-by-name">
                <label class="tick">
                    <input
                        type="checkbox"
                        prop:checked=move || form.settings.read().reading.match_samples_by_name
                        on:change=move |event| form.settings.write().reading.match_samples_by_name = event_target_checked(&event)
                    />
                    "Match samples across the species by their names, and not by their expression"
                </label>
            </div>
        </Show>
    }
}

/// Equal names are offered where there is no ortholog file, and never paired unasked.
#[component]
fn EqualNames() -> impl IntoView {
    let (form, slots) = (Form::get(), Slots::get());
    let count = move || slots.survey.read().equal_names;
    let is_on = move || form.settings.read().reading.pair_equal_names;
    view! {
        <Show when=move || is_on() || (count() > 0 && slots.files_are_ready() && !slots.has(Role::Similarity) && !slots.has_proteins())>
            <div class="field" data-flag="pair-equal-names">
                <label class="tick">
                    <input
                        type="checkbox"
                        prop:checked=is_on
                        on:change=move |event| form.settings.write().reading.pair_equal_names = event_target_checked(&event)
                    />
                    {move || format!("Take genes with the same name as orthologs ({})", counted(count(), if slots.species().count() == 2 { "pair" } else { "orthogroup" }))}
                </label>
            </div>
        </Show>
    }
}
