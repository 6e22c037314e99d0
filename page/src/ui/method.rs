//! The Method page: the model in plain words, and the glossary.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::address::Navigation;
use super::glossary::{TERMS, key};

#[component]
pub fn Method() -> impl IntoView {
    let navigation = Navigation::get();
    let wanted = Memo::new(move |_| navigation.parameter("term"));
    Effect::new(move || {
        let id = wanted.get().map(|term| format!("term-{term}"));
        request_animation_frame(move || match id.and_then(|id| document().get_element_by_id(&id)) {
            Some(entry) => _ = entry.unchecked_into::<HtmlElement>().focus(),
            None => window().scroll_to_with_x_and_y(0.0, 0.0),
        });
    });
    let entry = move |(name, meaning): (&'static str, &'static str)| {
        view! {
            <div id=format!("term-{}", key(name)) tabindex="-1" class:wanted=move || wanted.get() == Some(key(name))>
                <dt>{name}</dt>
                <dd>{meaning}</dd>
            </div>
        }
    };
    view! {
        <article class="card prose" data-testid="method">
            <div inner_html=include_str!("method.html") />
            <h2>"Glossary"</h2>
            <dl class="glossary">{TERMS.map(entry)}</dl>
        </article>
    }
}
