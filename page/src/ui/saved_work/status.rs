//! Says what the browser's storage holds, and no more than that.

use leptos::prelude::*;

use super::SavedWork;
use crate::ui::message::Banner;
use crate::ui::storage::EXAMPLE_KEY;
use netkin::protocol::counted;

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Saving,
    Kept,
    ExampleKept,
    /// The result on show was erased or replaced from elsewhere.
    Gone,
    /// There is stored work, but it is not the result on show.
    EarlierKept,
}

impl SavedWork {
    fn standing(self) -> Option<Standing> {
        let earlier = match &self.stored.read()[..] {
            [] => None,
            [(key, _)] if key == EXAMPLE_KEY => Some(Standing::ExampleKept),
            _ => Some(Standing::EarlierKept),
        };
        let Some(result) = self.runs.result.get() else { return earlier };
        if self.erased.get() == Some(result.run) {
            earlier
        } else if self.saving.read().contains_key(&result.key) {
            Some(Standing::Saving)
        } else if self.is_kept(&result) {
            Some(if result.work.is_own() { Standing::Kept } else { Standing::ExampleKept })
        } else if self.warning.read().is_none() && result.copy.read().is_some() {
            Some(Standing::Gone)
        } else {
            earlier
        }
    }
}

#[component]
pub fn StorageWarning() -> impl IntoView {
    let warning = SavedWork::get().warning;
    move || {
        let text = warning.get()?;
        Some(view! {
            <Banner on_close=move || warning.set(None)>
                <p class="message warning" role="status" data-testid="not-kept">{text}</p>
            </Banner>
        })
    }
}

#[component]
pub fn StorageStatus() -> impl IntoView {
    let saved = SavedWork::get();
    let standing = Memo::new(move |_| saved.standing());
    let words = move || {
        standing.get().map(|standing| match standing {
            Standing::Saving => "Saving your work in this browser…",
            Standing::Kept => "Your last work is kept in this browser.",
            Standing::ExampleKept => "The last example is kept in this browser.",
            Standing::Gone => "This result is not kept in this browser.",
            Standing::EarlierKept => "Earlier work is kept in this browser.",
        })
    };
    let keep = move |_| saved.runs.result.get_untracked().into_iter().for_each(|result| saved.save(result));
    let erase = move |_| {
        let shown = saved.runs.result.get_untracked().map(|result| result.key.clone());
        let is_out_of_sight = |key: &String| key != EXAMPLE_KEY && Some(key) != shown.as_ref();
        let others = saved.stored.read_untracked().iter().filter(|(key, _)| is_out_of_sight(key)).count();
        let others = others.max(saved.workspace.set_aside.read_untracked().len());
        let question =
            format!("This erases everything that Netkin has stored, with {}.", counted(others, "earlier result"));
        if others == 0 || window().confirm_with_message(&question).unwrap_or(false) {
            saved.erase(None);
        }
    };
    view! {
        <Show when=move || standing.get().is_some()>
            <div data-testid="storage">
                <p class="actions">
                    <span>{words}</span>
                    <Show when=move || standing.get() == Some(Standing::Gone)>
                        <button class="button small" on:click=keep>"Keep it"</button>
                    </Show>
                    <button class="button small" on:click=erase>"Erase saved work"</button>
                </p>
                <p>
                    "A browser may clear its storage, and Safari does after seven days without a visit. "
                    "Download the project file of a result that matters."
                </p>
            </div>
        </Show>
    }
}
