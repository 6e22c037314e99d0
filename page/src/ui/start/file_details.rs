//! What was read from one file.

use leptos::prelude::*;

use crate::ui::form::Form;
use crate::ui::message::Notices;
use crate::ui::slots::Slots;
use netkin::protocol::{Description, MatchSummary, NoticeKind, Role};

#[component]
pub fn FileDetails(role: Role, description: Description) -> impl IntoView {
    let slots = Slots::get();
    let read_as = format!("Read as {}", description.phrase());
    let present = Memo::new(move |_| {
        let mut description = description.clone();
        slots.findings(role, |findings| description.follow(findings));
        description
    });
    let origins = [NoticeKind::BuiltInOrthologs, NoticeKind::OrthologsFromProteins];
    let origin = present.read_untracked().notices.iter().find(|notice| origins.contains(&notice.kind)).cloned();
    // Which of a list's columns count is known only once it is matched.
    let matched = move || {
        slots.survey.read().matching.as_ref().filter(|_| role == Role::Similarity).map(MatchSummary::listed_in_words)
    };
    let notices = Memo::new(move |_| present.read().notices.clone());
    let form = Form::get();
    let offer = move || {
        let text = notices.read().iter().find(|notice| notice.kind == NoticeKind::GroupsSuggested)?.text.clone();
        Some(view! {
            <div class="offer">
                <p class="help">{text}</p>
                <button class="button small" on:click=move |_| form.group_by_name(role)>"Group by name"</button>
            </div>
        })
    };
    view! {
        <div class="file-details">
            <div>
                <p class="counts">{move || matched().unwrap_or_else(|| present.read().counts())}</p>
                <p class="help">{read_as}</p>
            </div>
            {origin.map(|notice| view! { <p class="help">{notice.text}</p> })}
            {offer}
            {move || view! { <Notices notices=notices.get() of_one_file=true /> }}
        </div>
    }
}
