//! One file at full width: its first rows, its samples, and the controls that overrule how it is read.

use leptos::html::Section;
use leptos::prelude::*;

use super::column_roles::ColumnRoles;
use super::reading_form::ReadingForm;
use super::sample_plot::Samples;
use super::slot::title;
use crate::ui::icon::{self, Icon};
use crate::ui::slots::{FileState, Slots};
use netkin::protocol::{Preview, Role};

/// The role whose file is being looked at.
#[derive(Clone, Copy)]
pub struct Inspected(pub RwSignal<Option<Role>>);

#[component]
pub fn Inspector() -> impl IntoView {
    let (slots, Inspected(inspected)) = (Slots::get(), expect_context());
    let shown = Memo::new(move |_| inspected.get().filter(|role| slots.slot(*role).file.read().is_some()));
    move || shown.get().map(|role| view! { <Inspection role /> })
}

#[component]
fn Inspection(role: Role) -> impl IntoView {
    let (slots, Inspected(inspected)) = (Slots::get(), expect_context());
    let held = slots.slot(role);
    let card = NodeRef::<Section>::new();
    Effect::new(move || _ = card.get().map(|card| card.focus()));
    let preview = move || match held.state.get() {
        FileState::Read(description) => view! { <FirstRows preview=description.preview /> }.into_any(),
        FileState::Failed(_) => {
            view! { <p class="help">"The file could not be read. A choice below may mend that."</p> }.into_any()
        }
        FileState::Reading | FileState::Empty => view! { <p class="help">"Reading…"</p> }.into_any(),
    };
    view! {
        <section class=format!("card inspector side-{}", super::slot::side(role)) aria-label=format!("{}: preview and options", title(role)) data-testid="inspector" tabindex="-1" node_ref=card>
            <header>
                <h2>{title(role)}</h2>
                <span class="help name">{move || held.file.get().map(|file| file.name())}</span>
                <button class="button small quiet" on:click=move |_| inspected.set(None)>
                    <Icon shape=icon::CLOSE />
                    "Close"
                </button>
            </header>
            <div class="looks">
                <div class="first-rows">{preview}</div>
                <Samples role />
            </div>
            <ColumnRoles role />
            <ReadingForm role />
        </section>
    }
}

#[component]
fn FirstRows(preview: Preview) -> impl IntoView {
    let row = |cells: Vec<String>| view! { <tr>{cells.into_iter().map(|cell| view! { <td>{cell}</td> }).collect_view()}</tr> };
    view! {
        <h3>"The start of the file, as it was understood"</h3>
        <div class="preview" tabindex="0" role="group" aria-label="First rows">
            <table>
                <thead>
                    <tr>{preview.header.into_iter().map(|title| view! { <th scope="col" title=title.clone()>{title.clone()}</th> }).collect_view()}</tr>
                </thead>
                <tbody>{preview.rows.into_iter().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
}
