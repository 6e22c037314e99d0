//! The role of each column of a table or a link list. A click changes it, by setting the options that the flags set.

use leptos::prelude::*;

use crate::ui::form::Form;
use crate::ui::slots::{FileState, Slots};
use netkin::protocol::{ColumnRole, FileColumn, FileOptions, List, Role, thousands};

/// So many columns are on show at a time, which keeps the way through them by keyboard short.
const PAGE: usize = 24;

#[component]
pub fn ColumnRoles(role: Role) -> impl IntoView {
    let slots = Slots::get();
    // The buttons stay, and keep the focus, while the file is read again or fails under a choice.
    let columns = Memo::new(move |earlier: Option<&Vec<FileColumn>>| match &*slots.slot(role).state.read() {
        FileState::Read(description) if earlier.is_none() || !slots.surveying.get() => {
            let mut description = description.clone();
            slots.findings(role, |findings| description.follow(findings));
            description.columns
        }
        _ => earlier.cloned().unwrap_or_default(),
    });
    let (sought, only, page) = (RwSignal::new(String::new()), RwSignal::new(None::<ColumnRole>), RwSignal::new(0));
    // A column whose role was just changed stays under the pointer until the filter changes.
    let changed = RwSignal::new(Vec::<usize>::new());
    let start_over = move || {
        page.set(0);
        changed.write().clear();
    };
    let found = Memo::new(move |_| {
        let (sought, only, columns) = (sought.read().trim().to_lowercase(), only.get(), columns.read());
        let fits = |&place: &usize| {
            (only.is_none_or(|only| only == columns[place].role) || changed.read().contains(&place))
                && columns[place].title.to_lowercase().contains(&sought)
        };
        (0..columns.len()).filter(fits).collect::<Vec<_>>()
    });
    let last_page = move || found.read().len().saturating_sub(1) / PAGE;
    let current = move || page.get().min(last_page());
    let shown = move || found.read().iter().copied().skip(current() * PAGE).take(PAGE).collect::<Vec<_>>();
    let position = move || match found.read().len() {
        0 => "No column fits.".to_owned(),
        count => {
            let [first, last] = [current() * PAGE + 1, count.min((current() + 1) * PAGE)].map(thousands);
            format!("{first} to {last} of {}", thousands(count))
        }
    };
    let present = move || {
        let mut roles: Vec<_> = columns.read().iter().map(|column| column.role).chain(only.get()).collect();
        roles.sort_unstable();
        roles.dedup();
        [None].into_iter().chain(roles.into_iter().map(Some)).collect::<Vec<_>>()
    };
    let filter = move |wanted: Option<ColumnRole>| {
        let count = move || columns.read().iter().filter(|column| wanted.is_none_or(|own| own == column.role)).count();
        let pick = move |_| {
            only.set(wanted);
            start_over();
        };
        view! {
            <button aria-pressed=move || (only.get() == wanted).to_string() on:click=pick>
                {wanted.map_or("All", ColumnRole::label)} " (" {move || thousands(count())} ")"
            </button>
        }
    };
    let seek = move |event| {
        sought.set(event_target_value(&event));
        start_over();
    };
    view! {
        <Show when=move || !columns.read().is_empty()>
            <section class="roles" aria-label="Columns" data-testid="columns">
                <div class="form-head">
                    <h3>"What each column is"</h3>
                </div>
                <Show when=move || columns.read().iter().any(|column| column.number.is_none())>
                    <p class="help">"This file has its samples in rows. They are listed after the columns, and genes are not listed."</p>
                </Show>
                <Show when=move || { columns.read().len() > PAGE }>
                    <div class="actions">
                        <input type="search" aria-label="Find a column" placeholder="Find a column" prop:value=sought on:input=seek />
                        <div class="segments" role="group" aria-label="Show the columns of one role">
                            <For each=present key=|wanted| *wanted children=filter />
                        </div>
                        <button class="button small" aria-disabled=move || (current() == 0).to_string() on:click=move |_| page.set(current().saturating_sub(1))>
                            "Previous"
                        </button>
                        <button class="button small" aria-disabled=move || (current() == last_page()).to_string() on:click=move |_| page.set(current() + 1)>
                            "Next"
                        </button>
                        <span class="help" role="status">{position}</span>
                    </div>
                </Show>
                <ul>
                    <For each=shown key=|place| *place let:place>
                        <Entry role columns place changed />
                    </For>
                </ul>
            </section>
        </Show>
    }
}

#[component]
fn Entry(role: Role, columns: Memo<Vec<FileColumn>>, place: usize, changed: RwSignal<Vec<usize>>) -> impl IntoView {
    let form = Form::get();
    let column = Memo::new(move |_| columns.read().get(place).cloned());
    let title = move || column.get().map(|column| column.title);
    let has = move |wanted: ColumnRole| column.read().as_ref().is_some_and(|column| column.role == wanted);
    let button = move |wanted: ColumnRole| {
        let give = move |_| {
            let mut options = form.settings.read_untracked().reading.of(role);
            assign(&mut options, &columns.read_untracked(), place, wanted);
            changed.write().push(place);
            form.settings.write().reading.replace(role, options);
        };
        view! { <button aria-pressed=move || has(wanted).to_string() on:click=give>{wanted.label()}</button> }
    };
    view! {
        <li class:unused=move || has(ColumnRole::Unused)>
            <span class="title" title=title>{title}</span>
            <div class="segments" role="group" aria-label=move || title().map(|title| format!("Role of {title}"))>
                <For each=move || column.get().map(|column| column.choices).unwrap_or_default() key=|wanted| *wanted children=button />
            </div>
            {move || column.get().and_then(|column| column.reason).map(|reason| view! { <p class="help">"It " {reason} "."</p> })}
        </li>
    }
}

/// The option that names the one column with this role.
fn option_of(options: &mut FileOptions, role: ColumnRole) -> Option<&mut Option<String>> {
    match role {
        ColumnRole::Names => Some(&mut options.name_column),
        ColumnRole::SampleNames => Some(&mut options.sample_column),
        ColumnRole::Values => Some(&mut options.value_column),
        ColumnRole::From => Some(&mut options.from_column),
        ColumnRole::To => Some(&mut options.to_column),
        ColumnRole::Weight => Some(&mut options.weight_column),
        ColumnRole::Sample | ColumnRole::Unused => None,
    }
}

fn assign(options: &mut FileOptions, columns: &[FileColumn], place: usize, wanted: ColumnRole) {
    let Some(column) = columns.get(place) else { return };
    if column.choices.contains(&ColumnRole::Sample) {
        set_listed(&mut options.keep_samples, &column.key, wanted == ColumnRole::Sample);
        set_listed(&mut options.drop_samples, &column.key, wanted == ColumnRole::Unused);
    }
    // The column that had the wanted role takes this one's in exchange, if it can.
    let successor = columns.iter().find(|other| other.role == wanted && other.choices.contains(&column.role));
    if let Some(vacated) = option_of(options, column.role) {
        *vacated = match column.role {
            ColumnRole::Weight => Some("none".to_owned()),
            _ => successor.map(|other| other.key.clone()),
        };
    }
    if let Some(option) = option_of(options, wanted) {
        *option = Some(column.key.clone());
    }
}

fn set_listed(list: &mut Option<List>, key: &str, is_listed: bool) {
    let mut keys = list.take().unwrap_or_default().0;
    keys.retain(|own| own != key);
    keys.extend(is_listed.then(|| key.to_owned()));
    *list = (!keys.is_empty()).then_some(List(keys));
}
