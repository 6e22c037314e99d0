//! Offers earlier work back: what this tab has set aside, and what the browser has stored.

use std::sync::Arc;

use js_sys::Date;
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::File;

use super::{SavedWork, title};
use crate::ui::focus::single_click;
use crate::ui::format::file_size;
use crate::ui::runs::Runs;
use crate::ui::workspace::{SetAside, Workspace};

/// Older work is folded away.
const MOST_IN_VIEW: usize = 4;

#[component]
pub fn SavedWorkOffer() -> impl IntoView {
    let saved = SavedWork::get();
    let undo = move || {
        let title = saved.erased_entries.read().last()?.title.clone();
        Some(view! {
            <p class="message note actions" role="status" data-testid="erased">
                {format!("Erased: {title}.")}
                <button class="button small" on:click=move |_| saved.undo_erasing()>"Undo"</button>
            </p>
        })
    };
    let list = move || {
        let set_aside = saved.workspace.set_aside.get();
        let at_hand = set_aside.iter().filter_map(|aside| aside.result.clone()).chain(saved.runs.result.get());
        let is_saving = |key: &String| saved.saving.read().contains_key(key);
        let keys: Vec<String> = at_hand
            .filter(|result| saved.is_kept(result) || is_saving(&result.key))
            .map(|result| result.key.clone())
            .collect();
        let stored = saved.stored.get().into_iter().filter(|(key, _)| !keys.contains(key));
        let mut entries: Vec<AnyView> = (set_aside.into_iter().rev().map(|aside| aside_entry(saved, aside)))
            .chain(stored.map(|(key, project)| stored_entry(saved, key, project)))
            .collect();
        let older = entries.split_off(MOST_IN_VIEW.min(entries.len()));
        (!entries.is_empty()).then(|| {
            view! {
                <section class="card saved-work" data-testid="saved-work">
                    <h2>"Your earlier work"</h2>
                    <ul>{entries}</ul>
                    {(!older.is_empty()).then(|| view! {
                        <details class="fold">
                            <summary>{older.len()} " more"</summary>
                            <ul>{older}</ul>
                        </details>
                    })}
                </section>
            }
        })
    };
    (undo, list)
}

fn aside_entry(saved: SavedWork, aside: Arc<SetAside>) -> AnyView {
    let files = aside.work.file_names().join(", ");
    let held = "held only until this tab is closed or reloaded";
    let (title, facts) = match &aside.result {
        None => (files, format!("Not aligned yet, and {held}")),
        Some(result) if !saved.is_kept(result) => (title(result), format!("{files} · Not stored, and {held}")),
        Some(result) if !result.work.aligns_like(&aside.work) => {
            (title(result), format!("{files} · Changes since the result are {held}"))
        }
        Some(result) => (title(result), files),
    };
    let (erased, name) = (Arc::clone(&aside), title.clone());
    let remove = move || {
        let key = erased.result.as_ref().filter(|result| saved.is_kept(result)).map(|result| result.key.clone());
        saved.erase_entry(name.clone(), key, Some(Arc::clone(&erased)));
    };
    entry(title, facts, move || saved.workspace.bring_back(&aside), remove)
}

fn stored_entry(saved: SavedWork, key: String, project: File) -> AnyView {
    let date = Date::new(&project.last_modified().into()).to_locale_string("default", &JsValue::UNDEFINED);
    let (title, facts) = (project.name(), format!("{} · {}", String::from(date), file_size(project.size())));
    let (erased, name) = (key.clone(), title.clone());
    let remove = move || saved.erase_entry(name.clone(), Some(erased.clone()), None);
    entry(title, facts, move || saved.restore(key.clone(), project.clone()), remove)
}

fn entry(title: String, facts: String, restore: impl Fn() + 'static, remove: impl Fn() + 'static) -> AnyView {
    let runs = Runs::get();
    view! {
        <li>
            <button class="button small" aria-label=format!("Restore {title}") disabled=move || runs.is_running() on:click=single_click(restore)>
                "Restore"
            </button>
            <span>{title.clone()}</span>
            <span class="help">{facts}</span>
            <button class="button small quiet" aria-label=format!("Erase {title}") on:click=single_click(remove)>"Erase"</button>
        </li>
    }
    .into_any()
}

/// While an example is on show, leads back to the work that it took the place of.
#[component]
pub fn ExampleBanner() -> impl IntoView {
    let workspace = Workspace::get();
    move || {
        let aside = workspace.set_aside.read().last().cloned().filter(|_| workspace.example.read().is_some())?;
        Some(view! {
            <p class="message note actions" data-testid="example-banner">
                "This is an example. Your own files, settings and result are set aside."
                <button class="button small" on:click=move |_| workspace.bring_back(&aside)>"Back to your work"</button>
            </p>
        })
    }
}
