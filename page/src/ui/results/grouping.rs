//! Offers to take samples as replicates, where their names suggest it.

use leptos::prelude::*;

use super::Shown;
use crate::ui::form::Form;
use crate::ui::runs::Runs;
use crate::ui::workspace::Workspace;
use netkin::protocol::NoticeKind;

#[component]
pub fn GroupingOffer() -> impl IntoView {
    let (shown, form, workspace, runs) = (Shown::get(), Form::get(), Workspace::get(), Runs::get());
    let result = shown.result();
    let offers: Vec<_> =
        result.outcome.notices.iter().filter(|notice| notice.kind == NoticeKind::GroupsSuggested).collect();
    let is_offered = |role: &_| {
        offers.iter().any(|notice| notice.file == result.work.files.get(role).map(|given| given.file.name()))
    };
    let roles: Vec<_> = result.work.files.keys().copied().filter(is_offered).collect();
    roles.first()?;
    let group = move |_| {
        roles.iter().for_each(|&role| form.group_by_name(role));
        workspace.align();
    };
    Some(view! {
        <div class="offer" data-testid="grouping-offer">
            <div>{offers.iter().map(|notice| view! { <p class="help">{notice.to_string()}</p> }).collect_view()}</div>
            <button class="button small" disabled=move || runs.is_running() || workspace.is_stale(&shown.result()) on:click=group>
                "Group by name, and align again"
            </button>
        </div>
    })
}
