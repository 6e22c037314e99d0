//! Keeps a copy of each result in the browser. Only the user removes one.

mod offer;
mod status;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{BroadcastChannel, File};

pub use offer::{ExampleBanner, SavedWorkOffer};
pub use status::{StorageStatus, StorageWarning};

use super::address::{Navigation, View};
use super::runs::{Finished, Runs};
use super::save::{copy_of, renamed};
use super::storage::{self, Refusal};
use super::workspace::{SetAside, Workspace};
use netkin::protocol::{RequestId, ask};

/// What a saved project depends on.
#[derive(Clone, PartialEq)]
struct Edition {
    run: RequestId,
    species: Vec<String>,
    checks: u32,
}

/// An entry that the user has erased, held until the tab is closed in case that was a slip.
#[derive(Clone)]
struct Erased {
    title: String,
    /// With its key.
    project: Option<(String, File)>,
    aside: Option<Arc<SetAside>>,
}

#[derive(Clone, Copy)]
pub struct SavedWork {
    workspace: Workspace,
    runs: Runs,
    /// Each project under its key, the newest first.
    stored: RwSignal<Vec<(String, File)>>,
    /// Tells the other tabs that the storage has changed.
    tabs: StoredValue<Option<BroadcastChannel>>,
    /// A result that the user has erased is not stored again.
    erased: RwSignal<Option<RequestId>>,
    /// The last one comes back first.
    erased_entries: RwSignal<Vec<Erased>>,
    /// By key, the request for the project that is on its way there.
    saving: RwSignal<BTreeMap<String, RequestId>>,
    /// Rises when a background check has added to the result.
    checks: RwSignal<u32>,
    warning: RwSignal<Option<String>>,
    /// The view in the address when the page was loaded.
    first_view: View,
}

impl SavedWork {
    pub fn provide() {
        let saved = Self {
            workspace: Workspace::get(),
            runs: Runs::get(),
            stored: RwSignal::default(),
            tabs: StoredValue::new(BroadcastChannel::new("netkin-storage").ok()),
            erased: RwSignal::default(),
            erased_entries: RwSignal::default(),
            saving: RwSignal::default(),
            checks: RwSignal::default(),
            warning: RwSignal::default(),
            first_view: untrack(|| Navigation::get().view()),
        };
        provide_context(saved);
        let refresh = move || spawn_local(saved.refresh());
        refresh();
        // The browser may have cleared the storage meanwhile.
        window_event_listener(leptos::ev::focus, move |_| refresh());
        let on_change = Closure::<dyn Fn()>::new(refresh).into_js_value();
        saved.tabs.read_value().iter().for_each(|tabs| tabs.set_onmessage(Some(on_change.unchecked_ref())));
        saved.watch();
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn note_a_new_check(self) {
        self.checks.update(|count| *count += 1);
    }

    async fn refresh(self) {
        self.stored.set(storage::list().await.unwrap_or_default());
    }

    async fn announce_a_change(self) {
        self.tabs.read_value().iter().for_each(|tabs| _ = tabs.post_message(&JsValue::NULL));
        self.refresh().await;
    }

    /// Whether the project in the result's place is the result's own. Another tab may have erased or replaced it.
    fn is_kept(self, result: &Finished) -> bool {
        let Some(copy) = result.copy.get() else { return false };
        self.stored.read().iter().any(|(key, file)| *key == result.key && file.last_modified() == copy.last_modified())
    }

    fn watch(self) {
        let edition = Memo::new(move |_| {
            let result = self.runs.result.get()?;
            Some(Edition { run: result.run, species: result.names.get(), checks: self.checks.get() })
        });
        let on_change = move |now: &Option<Edition>, before: Option<&Option<Edition>>, _| {
            let (Some(now), Some(result)) = (now, self.runs.result.get_untracked()) else { return };
            let has_just_appeared = before.and_then(Option::as_ref).is_none_or(|before| before.run != now.run);
            if !(has_just_appeared && untrack(|| self.is_kept(&result))) {
                self.save(result);
            }
        };
        Effect::watch(move || edition.get(), on_change, false);
    }

    /// Has the worker write the project of the result on show. The page needs that copy even where nothing is stored.
    fn save(self, result: Arc<Finished>) {
        let (key, species) = (result.key.clone(), result.names.get_untracked());
        let title = untrack(|| title(&result));
        let request = Rc::new(Cell::new(None));
        let own = Rc::clone(&request);
        request.set(self.runs.try_asking(ask::Backup { names: species }, move |answer| {
            let (result, title, own) = (Arc::clone(&result), title.clone(), own.get());
            spawn_local(async move {
                self.warning.set(match answer {
                    Ok(project) => self.store(&result, renamed(&project.0, &title)).await.err(),
                    Err(error) => Some(format!("This result cannot be kept in the browser. {error}")),
                });
                self.saving.write().retain(|_, request| Some(*request) != own);
            });
        }));
        let outdated = request.get().and_then(|request| self.saving.write().insert(key, request));
        outdated.into_iter().for_each(|request| self.runs.abandon(request));
    }

    /// The error is a warning for the user.
    async fn store(self, result: &Finished, project: File) -> Result<(), String> {
        result.copy.set(Some(project.clone()));
        if self.erased.get_untracked() == Some(result.run) {
            return Ok(());
        }
        let stored = storage::put(&result.key, &project).await;
        self.announce_a_change().await;
        if stored.is_ok() && result.work.is_own() {
            storage::ask_to_persist();
        }
        stored.map_err(|refusal| {
            let (cause, or_else) = match refusal {
                Refusal::Full => ("This browser's storage is full", ", or remove earlier work under Start"),
                Refusal::Blocked => ("This browser lets Netkin store nothing", ""),
            };
            format!("{cause}, so a reload will lose this result. To keep it, download the project file{or_else}.")
        })
    }

    fn restore(self, key: String, project: File) {
        let view = Some(self.first_view).filter(|view| view.is_of_result());
        self.workspace.open_in(view, project, Some(key));
    }

    /// Takes an entry off the list: the project under `key`, the work that was set aside, or both.
    fn erase_entry(self, title: String, key: Option<String>, aside: Option<Arc<SetAside>>) {
        aside.iter().for_each(|aside| self.workspace.discard(aside));
        let stored = self.stored.read_untracked().iter().find(|(known, _)| Some(known) == key.as_ref()).cloned();
        spawn_local(async move {
            // A browser may take the bytes away with the entry.
            let project = match stored {
                Some((key, file)) => Some((key, copy_of(&file).await.unwrap_or(file))),
                None => None,
            };
            self.erased_entries.write().push(Erased { title, project, aside });
            key.into_iter().for_each(|key| self.erase(Some(key)));
        });
    }

    fn undo_erasing(self) {
        let Some(Erased { project, aside, .. }) = self.erased_entries.write().pop() else { return };
        self.workspace.set_aside.write().extend(aside);
        let Some((key, project)) = project else { return };
        spawn_local(async move {
            let failed = "The browser would not store the work again.";
            self.warning.set(storage::put(&key, &project).await.err().map(|_| failed.to_owned()));
            self.announce_a_change().await;
        });
    }

    /// Removes the project under `key`, or all earlier work, stored or not.
    fn erase(self, key: Option<String>) {
        if key.is_none() {
            self.erased.set(self.runs.result.get_untracked().map(|result| result.run));
            self.workspace.set_aside.write().clear();
            self.erased_entries.write().clear();
            // Their projects would be stored after all.
            let shown = self.runs.result.get_untracked().map(|result| result.key.clone());
            let earlier = self.saving.write().extract_if(.., |key, _| Some(key) != shown.as_ref()).collect::<Vec<_>>();
            earlier.into_iter().for_each(|(_, request)| self.runs.abandon(request));
        }
        spawn_local(async move {
            let erased = match key {
                Some(key) => storage::remove(&key).await,
                None => storage::clear().await,
            };
            let failed = "The saved work could not be erased. Clear this site's data in the browser's settings.";
            self.warning.set(erased.err().map(|_| failed.to_owned()));
            self.announce_a_change().await;
        });
    }
}

fn title(result: &Finished) -> String {
    let (species, lead) = (result.names.get(), if result.work.is_own() { "" } else { "Example: " });
    if result.outcome.phylogeny.is_some() {
        return format!("{lead}{}", species.join(", "));
    }
    format!("{lead}{}, {}", species.join(" and "), result.extent_in_words())
}
