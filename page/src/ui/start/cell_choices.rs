//! On the card of a file of cells: by what they are pooled, and into which groups.

use leptos::prelude::*;

use crate::ui::form::Form;
use crate::ui::slots::{FileState, Slots};
use netkin::protocol::{Description, LabelCount, Role, counted, thousands};

/// More would push the rest of the card out of sight.
const SHOWN_GROUPS: usize = 12;

#[component]
pub fn CellChoices(role: Role) -> impl IntoView {
    let held = Slots::get().slot(role);
    // The controls stay, and keep the focus, while the cells are pooled again or fail under a choice.
    let read = Memo::new(move |earlier: Option<&Option<Description>>| match &*held.state.read() {
        FileState::Read(description) => description.cells.is_some().then(|| (**description).clone()),
        _ => earlier.cloned().flatten(),
    });
    let is_current = move || matches!(*held.state.read(), FileState::Read(_));
    let cells = move || read.get().and_then(|description| description.cells).filter(|_| is_current());
    view! {
        <Show when=move || read.read().is_some()>
            <div class="cell-choices" data-testid=format!("cells-{role}")>
                <div class="columns">
                    <LabelColumn role read option="group-by" label="Pool by" without="Likeness of the cells" />
                    <LabelColumn role read option="replicate-by" label="Replicates" without="None" />
                </div>
                {move || cells().map(|cells| view! { <Groups groups=cells.groups /> <p class="help">{cells.layer}</p> })}
            </div>
        </Show>
    }
}

/// `without` is what it means to choose no column.
#[component]
fn LabelColumn(
    role: Role,
    read: Memo<Option<Description>>,
    option: &'static str,
    label: &'static str,
    without: &'static str,
) -> impl IntoView {
    let form = Form::get();
    let used = Memo::new(move |_| {
        let guessed = || Some(read.read().as_ref()?.guesses.iter().find(|guess| guess.option == option)?.value.clone());
        form.settings.read().reading.of(role).get(option).or_else(guessed).unwrap_or_default()
    });
    let choices = Memo::new(move |_| {
        let read = read.read();
        let columns = read.iter().flat_map(|description| &description.cells).flat_map(|cells| &cells.label_columns);
        let mut choices: Vec<_> = columns
            .map(|column| (column.title.clone(), format!("{} ({})", column.title, thousands(column.labels))))
            .collect();
        choices.push(("none".to_owned(), without.to_owned()));
        if choices.iter().all(|(value, _)| *value != *used.read()) {
            choices.push((used.get(), used.get()));
        }
        choices
    });
    let entry = move |(value, text): (String, String)| {
        view! { <option value=value.clone() prop:selected=move || *used.read() == value>{text}</option> }
    };
    let choose = move |event| _ = form.settings.write().reading.set(role, option, &event_target_value(&event));
    view! {
        <div class="field">
            <label>
                {label}
                <select data-testid=format!("{option}-{role}") on:change=choose>
                    {move || choices.get().into_iter().map(entry).collect_view()}
                </select>
            </label>
        </div>
    }
}

#[component]
fn Groups(mut groups: Vec<LabelCount>) -> impl IntoView {
    let smaller = groups.split_off(groups.len().min(SHOWN_GROUPS));
    let list = |groups: Vec<LabelCount>| {
        let item = |group: LabelCount| view! { <li>{group.label} " " <span>{thousands(group.cells)}</span></li> };
        view! { <ul class="cell-groups" aria-label="Groups and their sizes">{groups.into_iter().map(item).collect_view()}</ul> }
    };
    view! {
        {list(groups)}
        {(!smaller.is_empty()).then(|| {
            let summary = counted(smaller.len(), "more group");
            view! { <details class="fold"><summary>{summary}</summary>{list(smaller)}</details> }
        })}
    }
}
