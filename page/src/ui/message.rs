//! Errors and notices, as the user sees them.

use leptos::prelude::*;

use super::icon::{self, Icon};
use netkin::protocol::{Error, Level, Notice, counted, thousands};

#[component]
pub fn Fault(error: Error) -> impl IntoView {
    let line = error.line.map(|line| format!("line {}", thousands(line as usize)));
    let place = [error.file, line].into_iter().flatten().collect::<Vec<_>>().join(", ");
    view! {
        <div class="message error" role="alert">
            {(!place.is_empty()).then(|| view! { <strong>{place}</strong> })}
            <p>{error.cause} " " {error.remedy}</p>
        </div>
    }
}

/// A message across the page, which the user can close.
#[component]
pub fn Banner(on_close: impl Fn() + 'static, children: Children) -> impl IntoView {
    view! {
        <div class="banner">
            {children()}
            <button class="button small quiet" aria-label="Close this message" on:click=move |_| on_close()>
                <Icon shape=icon::CLOSE />
            </button>
        </div>
    }
}

/// Warnings in the open, and the other notices folded away.
#[component]
pub fn Notices(
    notices: Vec<Notice>,
    /// Leaves out the file's name, where the place on the page already tells it.
    #[prop(optional)]
    of_one_file: bool,
) -> impl IntoView {
    let (warnings, notes): (Vec<_>, Vec<_>) = notices.into_iter().partition(|notice| notice.level == Level::Warning);
    let list = move |notices: Vec<Notice>, class: &'static str| {
        let text = |notice: Notice| if of_one_file { notice.text } else { notice.to_string() };
        let item = |notice| view! { <li class=class>{text(notice)}</li> };
        view! { <ul class="notices">{notices.into_iter().map(item).collect_view()}</ul> }
    };
    let count = notes.len();
    view! {
        {(!warnings.is_empty()).then(|| list(warnings, "message warning"))}
        {(count > 0)
            .then(|| {
                view! {
                    <details class="fold">
                        <summary>{counted(count, "note")} " on what was chosen or left out"</summary>
                        {list(notes, "")}
                    </details>
                }
            })}
    }
}
