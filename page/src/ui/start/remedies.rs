//! Buttons that carry out an error's remedy.

use leptos::prelude::*;

use super::slot::title;
use crate::ui::form::Form;
use crate::ui::slots::Slots;
use crate::ui::workspace::Workspace;
use netkin::protocol::{Error, OPTIONS, Role, Setting};

#[component]
pub fn Remedies(error: Error) -> impl IntoView {
    let (workspace, refused) = (Workspace::get(), error.refused_role()?);
    let (form, slots) = (Form::get(), Slots::get());
    let move_to = move |role: Role| {
        let verb = move || if slots.slot(role).file.read().is_some() { "Swap with" } else { "Move to" };
        view! {
            <button class="button small" on:click=move |_| workspace.swap(refused, role)>
                {verb} " “" {title(role)} "”"
            </button>
        }
    };
    let overrule = error.mending_setting().cloned().and_then(|Setting { name, value }| {
        let option = OPTIONS.iter().find(|option| option.name == name)?;
        // A value that only stands for one, such as a column's title, is for the user to give.
        form.settings.read_untracked().reading.of(refused).set(option.name, &value).ok()?;
        let label = format!("Set “{}” to {value}", option.label);
        let set = move |_| _ = form.settings.write().reading.set(refused, option.name, &value);
        Some(view! { <button class="button small quiet" on:click=set>{label}</button> })
    });
    let moves = error.fitting_roles().into_iter().map(move_to).collect_view();
    Some(view! { <div class="actions" data-testid="remedies">{moves} {overrule}</div> })
}
