//! The button that opens a project file.

use leptos::html::Input;
use leptos::prelude::*;
use web_sys::HtmlInputElement;

use super::dropping::files_in;
use crate::ui::runs::Runs;
use crate::ui::workspace::Workspace;

#[component]
pub fn OpenProject() -> impl IntoView {
    let (workspace, picker) = (Workspace::get(), NodeRef::<Input>::new());
    let runs = Runs::get();
    let on_pick = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        files_in(input.files()).pop().into_iter().for_each(|file| workspace.open(file));
        input.set_value("");
    };
    view! {
        <div class="example">
            <button
                class="button"
                disabled=move || runs.is_running()
                on:click=move |_| picker.get_untracked().into_iter().for_each(|input| input.click())
            >
                "Open a project"
            </button>
            <p class="help">"A saved .netkin file"</p>
            // It takes any file: an iPhone greys out those of a type that it does not know.
            <input
                type="file"
                class="unseen"
                tabindex="-1"
                aria-label="Project file"
                data-testid="file-project"
                node_ref=picker
                on:change=on_pick
            />
        </div>
    }
}
