//! A box for pasted text, which then stands in for a file.

use leptos::html::Textarea;
use leptos::prelude::*;
use web_sys::File;

use netkin::protocol::Parcel;

/// `on_done` gets the text as a file called `name`, or `None` if the user goes back.
#[component]
pub fn Paste(title: String, name: String, on_done: impl Fn(Option<File>) + Copy + 'static) -> impl IntoView {
    let text = RwSignal::new(String::new());
    let area = NodeRef::<Textarea>::new();
    Effect::new(move || _ = area.get().map(|area| area.focus()));
    view! {
        <div class="pasting">
            <textarea
                rows="4"
                spellcheck="false"
                aria-label=format!("{title}: pasted text")
                placeholder="Paste rows from a spreadsheet or a text file"
                node_ref=area
                bind:value=text
            />
            <div class="actions">
                <button
                    class="button small primary"
                    disabled=move || text.read().trim().is_empty()
                    on:click=move |_| on_done(Some(Parcel::new(&name, text.get().as_bytes()).0))
                >
                    "Use this text"
                </button>
                <button class="button small quiet" on:click=move |_| on_done(None)>"Back"</button>
            </div>
        </div>
    }
}
