//! The files in their slots. The page keeps their handles, so that a new worker can read them again.

mod pooling;
mod searching;
mod species;

use std::collections::{BTreeMap, BTreeSet};

use leptos::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::File;

use pooling::{Pooled, PoolingState};
pub use searching::SearchState;
use searching::Searching;
pub use species::named_in;

use super::form::Form;
use super::runs::Runs;
use super::save::copy_of;
use super::work::GivenFile;
use super::worker::Worker;
use netkin::protocol::{
    Description, Error, FileOptions, Findings, Labelling, MOST_PROJECT_BYTES, NoticeKind, OPTIONS, Parcel, Progress,
    RequestId, Role, SpeciesId, Survey, order,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum FileState {
    #[default]
    Empty,
    Reading,
    Read(Box<Description>),
    Failed(Error),
}

#[derive(Clone, Copy)]
pub struct SlotState {
    pub file: RwSignal<Option<File>, LocalStorage>,
    pub state: RwSignal<FileState>,
    /// The share of the file that has been read.
    pub progress: RwSignal<f64>,
    /// What is being done to a file of cells.
    pub stage: RwSignal<Option<String>>,
    /// The name of the file that this one replaced, until the user has said whether the choices made for it hold.
    pub forerunner: RwSignal<Option<String>>,
    /// The species that the built-in orthologs take its genes for.
    pub organism: RwSignal<Option<String>>,
    /// Whether the file came with an example.
    is_example: StoredValue<bool>,
    /// Counts the readings.
    revision: RwSignal<u32>,
    request: StoredValue<Option<RequestId>>,
    /// The options under which the file was last sent to be read.
    read_with: StoredValue<FileOptions>,
    /// Those under which it was last read with success.
    last_good: StoredValue<Option<FileOptions>>,
    pooling: PoolingState,
}

impl SlotState {
    fn new() -> Self {
        Self {
            file: RwSignal::new_local(None),
            state: RwSignal::default(),
            progress: RwSignal::default(),
            forerunner: RwSignal::default(),
            organism: RwSignal::default(),
            is_example: StoredValue::default(),
            revision: RwSignal::default(),
            request: StoredValue::default(),
            read_with: StoredValue::default(),
            last_good: StoredValue::default(),
            stage: RwSignal::default(),
            pooling: PoolingState::new(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Slots {
    worker: Worker,
    form: Form,
    runs: Runs,
    /// Each is made when it is first needed, and lives as long as the `owner`.
    states: StoredValue<BTreeMap<Role, SlotState>>,
    owner: StoredValue<Owner>,
    /// The roles that have a file.
    filled: RwSignal<BTreeSet<Role>>,
    /// The names that the user gave the species.
    pub typed_names: RwSignal<BTreeMap<SpeciesId, String>>,
    /// So many species have a card even while they have no file.
    pub least_cards: RwSignal<usize>,
    /// Pooling takes long, and is not done again for a species that has moved or a choice that was taken back.
    pooled: StoredValue<Vec<Pooled>, LocalStorage>,
    pub searching: Searching,
    /// What the files come to under the settings. While `surveying`, it is out of date.
    pub survey: RwSignal<Survey>,
    pub surveying: RwSignal<bool>,
    match_request: StoredValue<Option<RequestId>>,
}

impl Slots {
    pub fn provide() {
        let slots = Self {
            worker: Worker::get(),
            form: Form::get(),
            runs: Runs::get(),
            states: StoredValue::default(),
            owner: StoredValue::new(Owner::current().expect("the page is being mounted")),
            filled: RwSignal::default(),
            typed_names: RwSignal::default(),
            least_cards: RwSignal::default(),
            pooled: StoredValue::new_local(Vec::new()),
            searching: Searching::new(),
            survey: RwSignal::default(),
            surveying: RwSignal::default(),
            match_request: StoredValue::default(),
        };
        slots.watch_files();
        slots.watch_proteins();
        provide_context(slots);
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn slot(self, role: Role) -> SlotState {
        let known = self.states.read_value().get(&role).copied();
        known.unwrap_or_else(|| {
            let state = self.owner.get_value().with(SlotState::new);
            self.states.write_value().insert(role, state);
            state
        })
    }

    /// The roles that have a file.
    pub fn filled(self) -> BTreeSet<Role> {
        self.filled.get()
    }

    pub fn has(self, role: Role) -> bool {
        self.filled.read().contains(&role)
    }

    pub fn given(self, role: Role) -> Option<GivenFile> {
        let held = self.slot(role);
        Some(GivenFile { file: held.file.get()?, is_example: held.is_example.get_value() })
    }

    /// What the engine reads in place of the slot's file, if that was pooled.
    pub fn pooled_table(self, role: Role) -> Option<File> {
        self.slot(role).pooling.table.get_value()
    }

    /// The slot's file, unless it came with an example.
    pub fn own_file(self, role: Role) -> Option<File> {
        untrack(|| self.given(role)).filter(|given| !given.is_example).map(|given| given.file)
    }

    /// Puts the user's own file in the slot. Choices that were made for the file before it stay, and are questioned.
    pub fn take(self, role: Role, file: File) {
        let held = self.slot(role);
        match self.own_file(role).map(|forerunner| forerunner.name()) {
            Some(name) if !species::are_other_species(&name, &file.name()) => {
                held.forerunner.set(untrack(|| !self.choices(role).is_empty()).then_some(name))
            }
            // A name that was typed before any file came is meant for this one.
            None if held.file.read_untracked().is_none() => {}
            _ => self.forget_choices(role),
        }
        if matches!(role, Role::Similarity | Role::Proteins(_)) {
            self.form.settings.write().reading.pair_equal_names = false;
        }
        self.hold(role, Some(GivenFile { file: file.clone(), is_example: false }));
        self.begin_reading(role);
        // The browser refuses to read a file once it has changed on disk, so a project could no longer take it.
        spawn_local(async move {
            let is_storable = file.size() <= MOST_PROJECT_BYTES as f64 && !is_hdf5(&file).await;
            let copy = if is_storable { copy_of(&file).await } else { None };
            if held.file.read_untracked().as_ref() == Some(&file) {
                held.file.update_untracked(|slot| *slot = copy.or(Some(file)));
                self.send_file(role);
            }
        });
    }

    /// Empties the slot. The choices that were made for its file go with it.
    pub fn empty(self, role: Role) {
        self.forget_choices(role);
        self.fill(role, None);
    }

    /// Goes back to the options under which the slot's file was last read. `false` if it has yet to be read.
    pub fn take_back_last_choice(self, role: Role) -> bool {
        let now = self.form.settings.read_untracked().reading.of(role);
        let before = self.slot(role).last_good.get_value().filter(|before| before.needs_rereading(&now));
        before.map(|before| self.form.settings.write().reading.replace(role, before)).is_some()
    }

    /// Whether Netkin made the list of orthologs in the way that this kind of notice tells of.
    pub fn list_has(self, origin: NoticeKind) -> bool {
        let state = self.slot(Role::Similarity).state.read();
        matches!(&*state, FileState::Read(list) if list.notices.iter().any(|notice| notice.kind == origin))
    }

    /// The data sets that have a file.
    pub fn networks(self) -> Vec<Role> {
        self.filled().into_iter().filter(|role| matches!(role, Role::Network(_))).collect()
    }

    /// What the user has chosen for the slot's file, in words.
    pub fn choices(self, role: Role) -> Vec<String> {
        let options = self.form.settings.read().reading.of(role);
        let chosen = OPTIONS.iter().filter_map(|option| Some((option.label, options.get(option.name)?)));
        let named = species::named_by(role).and_then(|id| self.typed_name(id)).map(|name| ("Species", name));
        named.into_iter().chain(chosen).map(|(label, value)| format!("{label}: {value}")).collect()
    }

    pub fn forget_choices(self, role: Role) {
        self.form.settings.write().reading.replace(role, FileOptions::default());
        species::named_by(role).into_iter().for_each(|id| _ = self.typed_names.write().remove(&id));
        self.slot(role).forerunner.set(None);
    }

    /// For a file that the browser already holds.
    pub fn fill(self, role: Role, given: Option<GivenFile>) {
        if given.is_some() || self.slot(role).file.read_untracked().is_some() {
            self.hold(role, given);
            self.read(role);
        }
    }

    fn hold(self, role: Role, given: Option<GivenFile>) {
        self.survey.write().findings.remove(&role);
        _ = if given.is_some() { self.filled.write().insert(role) } else { self.filled.write().remove(&role) };
        self.slot(role).last_good.set_value(None);
        self.slot(role).organism.set(None);
        self.slot(role).is_example.set_value(given.as_ref().is_some_and(|given| given.is_example));
        self.slot(role).file.set(given.map(|given| given.file));
    }

    fn read(self, role: Role) {
        self.begin_reading(role);
        self.send_file(role);
    }

    fn begin_reading(self, role: Role) {
        self.runs.stop("The run was stopped because its files changed.");
        let held = self.slot(role);
        self.worker.withdraw(held.request);
        held.read_with.set_value(self.form.settings.read_untracked().reading.of(role));
        held.revision.update(|revision| *revision += 1);
        held.state.set(if held.file.read_untracked().is_some() { FileState::Reading } else { FileState::Empty });
        held.progress.set(0.0);
        held.stage.set(None);
        held.pooling.start_over(untrack(|| self.label_source(role)));
        self.surveying.set(true);
    }

    /// A part of what the last survey found in the file.
    pub fn findings<T: Default>(self, role: Role, part: impl FnOnce(&Findings) -> T) -> T {
        self.survey.read().findings.get(&role).map(part).unwrap_or_default()
    }

    /// Why the files, though read, do not fit together.
    pub fn fault(self) -> Option<Error> {
        self.survey.read().fault.clone().filter(|_| !self.surveying.get())
    }

    /// Whether every species has its data, and no slot is busy or at fault.
    pub fn files_are_ready(self) -> bool {
        self.species().all(|id| self.has(Role::Network(id.data_set(0))))
            && !self.any(|state| !matches!(state, FileState::Read(_)))
    }

    /// Whether any file is in such a state.
    pub fn any(self, is_so: fn(&FileState) -> bool) -> bool {
        self.filled().into_iter().any(|role| self.slot(role).state.with(is_so))
    }

    fn watch_files(self) {
        Effect::new(move || {
            let reading = self.form.settings.read().reading.clone();
            for role in self.filled() {
                let held = self.slot(role);
                let has_changed = reading.of(role).needs_rereading(&held.read_with.read_value());
                if (self.is_pooling_stale(role) || has_changed) && held.file.read_untracked().is_some() {
                    untrack(|| self.read(role));
                }
            }
        });
        let settled = Memo::new(move |_| {
            let reading = self.form.settings.read().for_reading();
            (!self.is_reading()).then(|| {
                let revisions: Vec<_> =
                    self.filled().into_iter().map(|role| (role, self.slot(role).revision.get())).collect();
                // The names find each species' column and its tip of the tree.
                (revisions, reading, self.names())
            })
        });
        Effect::watch(move || settled.get(), move |_, _, _| self.match_names(), false);
    }

    pub fn is_reading(self) -> bool {
        self.any(|state| *state == FileState::Reading)
    }

    /// Gives a new worker the files, apart from any that may have brought the old one down.
    pub fn restore_files(self) {
        for role in self.filled.get_untracked() {
            let held = self.slot(role);
            if matches!(*held.state.read_untracked(), FileState::Reading | FileState::Read(_))
                && !held.pooling.is_under_way()
            {
                self.send_file(role);
            }
        }
        if self.surveying.get_untracked() {
            self.match_names();
        }
    }

    fn send_file(self, role: Role) {
        let held = self.slot(role);
        self.worker.withdraw(held.request);
        let client = self.worker.client();
        let request = match self.pooled_table(role).or(held.file.get_untracked()) {
            None => client.order(order::Unload { role }, drop),
            Some(file) => {
                let options = self.form.settings.read_untracked().reading.of(role);
                let on_progress = move |progress: Progress| {
                    // Repainting for less than a percent would only take time from the worker.
                    if progress.fraction >= held.progress.get_untracked() + 0.01 {
                        held.progress.set(progress.fraction);
                    }
                };
                let labelling = Labelling::by(untrack(|| self.label_source(role)).map(|source| source.role));
                let order = order::Load { role, file: Parcel(file.clone()), options, labelling };
                client.order_watched(order, on_progress, move |read| match read {
                    Ok(Some(found)) => {
                        held.last_good.set_value(Some(held.read_with.get_value()));
                        held.state.set(FileState::Read(Box::new(found)));
                    }
                    Ok(None) => self.pool(role, file.clone()),
                    Err(error) => held.state.set(FileState::Failed(error)),
                })
            }
        };
        held.request.set_value(Some(request));
    }

    fn match_names(self) {
        self.match_request.get_value().inspect(|&request| self.worker.client().forget(request));
        self.surveying.set(true);
        if untrack(|| self.is_reading()) {
            return;
        }
        let settings = self.form.settings.get_untracked();
        let request =
            self.worker.client().order(order::Match { settings, names: untrack(|| self.names()) }, move |ending| {
                match ending {
                    Ok(survey) => self.survey.set(survey),
                    Err(error) => self.survey.update(|survey| (survey.fault, survey.search) = (Some(error), None)),
                }
                self.surveying.set(false);
            });
        self.match_request.set_value(Some(request));
    }
}

/// A project stores only the pooled table of such a file.
async fn is_hdf5(file: &File) -> bool {
    let Ok(mark) = file.slice_with_i32_and_i32(1, 4) else { return false };
    JsFuture::from(mark.text()).await.is_ok_and(|text| text == "HDF")
}
