//! The work in hand as a whole. The user's own never goes unasked: when other work takes its place, it is set aside.

pub mod examples;
mod placing;
mod species;

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::File;

pub use placing::{Doubt, Placing};

use super::address::{Navigation, View};
use super::form::Form;
use super::runs::{Finished, Runs};
use super::slots::{FileState, Slots};
use super::storage::EXAMPLE_KEY;
use super::troubles::Troubles;
use super::work::{GivenFile, Work};
use super::worker::Worker;
use netkin::protocol::{
    ExampleFacts, FileOptions, MatchChange, NoticeKind, Parcel, ProjectContents, Rematched, Role, Settings, SpeciesId,
    is_project_name, order,
};

#[derive(Clone, Copy)]
pub struct Workspace {
    navigation: Navigation,
    troubles: Troubles,
    form: Form,
    slots: Slots,
    runs: Runs,
    /// The newest last.
    pub set_aside: RwSignal<Vec<Arc<SetAside>>>,
    /// Set while the networks are an example's.
    pub example: RwSignal<Option<Arc<ExampleFacts>>>,
    /// See [`Work::hosted_as`].
    pub hosted_as: RwSignal<Option<String>>,
    /// The user's settings from before the example, which come back when it goes.
    own_settings: StoredValue<Settings>,
    /// Set while the built-in orthologs that the user took are being cut again, for other species.
    pub awaits_built_in_list: RwSignal<bool>,
    /// The dropped files that the user is yet to place.
    pub doubts: RwSignal<Vec<Doubt>, LocalStorage>,
}

pub struct SetAside {
    pub work: Work,
    pub result: Option<Arc<Finished>>,
}

impl Workspace {
    pub fn provide() {
        let (troubles, slots, runs) = (Troubles::get(), Slots::get(), Runs::get());
        Worker::get().client().on_restart(move |fault| {
            fault.into_iter().for_each(|fault| troubles.add(fault));
            slots.restore_files();
            runs.revive_result();
        });
        let workspace = Self {
            navigation: Navigation::get(),
            troubles,
            form: Form::get(),
            slots,
            runs,
            set_aside: RwSignal::default(),
            example: RwSignal::default(),
            hosted_as: RwSignal::default(),
            own_settings: StoredValue::default(),
            awaits_built_in_list: RwSignal::default(),
            doubts: RwSignal::new_local(Vec::new()),
        };
        provide_context(workspace);
        // A result follows the user's names for as long as the networks are its own.
        Effect::new(move |_| {
            let result = runs.result.get().filter(|result| workspace.work().has_the_networks_of(&result.work))?;
            let names = slots.names();
            (names.len() == result.names_in_run.len() && names != *result.names.read_untracked())
                .then(|| result.names.set(names))
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    fn work(self) -> Work {
        Work {
            files: self.slots.filled().into_iter().filter_map(|role| Some((role, self.slots.given(role)?))).collect(),
            pooled: self
                .slots
                .networks()
                .into_iter()
                .filter_map(|role| Some((role, self.slots.pooled_table(role)?)))
                .collect(),
            settings: self.form.settings.get(),
            typed_names: self.slots.typed_names.get(),
            example: self.example.get(),
            hosted_as: self.hosted_as.get(),
        }
    }

    /// Whether the files or settings have changed since `result` was made.
    pub fn is_stale(self, result: &Finished) -> bool {
        !self.work().aligns_like(&result.work)
    }

    /// Whether any of the files is the user's, and not an example's.
    pub fn has_own_files(self) -> bool {
        self.work().is_own()
    }

    /// Whether there is anything for [`Workspace::clear`] to clear.
    pub fn is_in_use(self) -> bool {
        !self.work().aligns_like(&Work::default()) || self.runs.result.read().is_some()
    }

    /// Why no run can start.
    pub fn obstacle(self) -> Option<String> {
        Some(if let Some(field) = self.form.invalid_fields.read().first() {
            format!("“{field}” is not valid.")
        } else if self.slots.any(|state| matches!(state, FileState::Failed(_))) {
            "A file could not be read.".to_owned()
        } else if self.slots.is_reading() {
            "The files are still being read.".to_owned()
        } else if self.awaits_built_in_list.get() {
            "The built-in orthologs are being cut for these species.".to_owned()
        } else if !self.slots.files_are_ready() {
            "A network is missing.".to_owned()
        } else if self.slots.awaits_search() {
            "The proteins have yet to be compared.".to_owned()
        } else {
            self.slots.fault().map(|_| "The files do not fit together.".to_owned())?
        })
    }

    pub fn align(self) {
        let (work, names) = untrack(|| (self.work(), self.slots.names()));
        self.runs.begin(order::Align { plan: work.plan(names.clone()) }, move |run, outcome| {
            let view = View::first_of(&outcome);
            self.show(Finished::new(run, outcome, work.clone(), names.clone(), self.key_for(&work)));
            if untrack(|| self.navigation.view()) == View::Start {
                self.navigation.go_afresh(view);
            }
        });
    }

    fn show(self, result: Finished) {
        self.runs.result.set(Some(Arc::new(result)));
    }

    /// Aligns two species of the result on show in full, and goes to their Overview.
    pub fn open_pair(self, species: [SpeciesId; 2]) {
        let Some(last) = self.runs.result.get_untracked() else { return };
        if last.outcome.has_pair() && last.outcome.pair_species == species {
            return self.navigation.go(View::Overview);
        }
        self.runs.begin(order::AlignTwo { run: last.run, species }, move |run, outcome| {
            self.show(last.continued(run, outcome));
            self.navigation.go_afresh(View::Overview);
        });
    }

    /// Another run on the same networks takes the place of the last. One that was restored gives way only to the very
    /// same result. Any other work has a place of its own.
    fn key_for(self, work: &Work) -> String {
        let last = self.runs.result.get_untracked().filter(|last| {
            let is_repeated = work.aligns_like(&last.work) && last.notice(NoticeKind::OtherRelease).is_none();
            (is_repeated || !last.was_opened)
                && last.work.is_own()
                && work.is_own()
                && work.has_the_networks_of(&last.work)
        });
        last.map_or_else(|| work.new_key(), |last| last.key.clone())
    }

    /// Corrects the matched samples of the result on show. The corrections go into their slot, so a later run keeps them.
    pub fn rematch(self, changes: Vec<MatchChange>) {
        let Some(last) = self.runs.result.get_untracked() else { return };
        let order = order::Rematch { run: last.run, changes, names: last.names.get_untracked() };
        self.runs.begin(order, move |run, Rematched { outcome, file }| {
            let (role, mut work) = (Role::SamplePairs, last.work.clone());
            let given = file.map(|Parcel(file)| GivenFile { file, is_example: false });
            work.files.remove(&role);
            work.files.extend(given.clone().map(|given| (role, given)));
            work.settings.reading.replace(role, FileOptions::default());
            self.slots.forget_choices(role);
            self.slots.fill(role, given);
            let (key, continued) = (self.key_for(&work), last.continued(run, outcome));
            self.show(Finished { key, work, was_opened: false, is_corrected: true, ..continued });
        });
    }

    /// Until the project has been read whole, the work in hand stays as it is.
    pub fn open(self, project: File) {
        self.open_in(None, project, None);
    }

    /// `key` is the project's place in the browser's storage, if it comes from there.
    pub fn open_in(self, view: Option<View>, project: File, key: Option<String>) {
        self.runs.begin(order::Open { project: Parcel(project.clone()) }, move |run, contents| {
            let ProjectContents { outcome, plan, files } = contents;
            // Any other project is the user's own, even if it began as an example.
            let is_example = key.as_deref() == Some(EXAMPLE_KEY);
            self.replace_work(Work::of(files, plan.settings, plan.example.map(Arc::new), is_example));
            let names = SpeciesId::all().zip(plan.names.clone());
            self.slots
                .typed_names
                .set(names.filter(|(id, name)| *name != untrack(|| self.slots.suggested_name(*id))).collect());
            let (work, view) = (untrack(|| self.work()), view.unwrap_or(View::first_of(&outcome)));
            let key = key.clone().unwrap_or_else(|| work.new_key());
            let result = Finished::new(run, outcome, work, plan.names, key);
            self.show(Finished { copy: ArcRwSignal::new(Some(project.clone())), was_opened: true, ..result });
            self.navigation.go_afresh(view);
        });
    }

    /// Puts the user's own file in the slot, or opens it if it is a project.
    pub fn choose(self, role: Role, file: File) {
        if is_project_name(&file.name()) {
            return self.open(file);
        }
        self.make_way(role);
        self.slots.take(role, file);
    }

    pub fn remove(self, role: Role) {
        match role {
            Role::Network(id) if untrack(|| self.slots.data_sets(id.species)) > 1 => self.remove_data_set(id),
            _ => {
                self.make_way(role);
                self.slots.empty(role);
            }
        }
    }

    /// Exchanges the files of two slots, of which one may be empty. Their choices were made for other roles, and go.
    pub fn swap(self, first: Role, second: Role) {
        for (role, file) in [(first, self.slots.own_file(second)), (second, self.slots.own_file(first))] {
            self.make_way(role);
            self.slots.empty(role);
            self.slots.fill(role, file.map(|file| GivenFile { file, is_example: false }));
        }
    }

    /// An example of two species goes whole when one of its networks does.
    fn make_way(self, role: Role) {
        if [Role::A, Role::B].contains(&role) && untrack(|| self.slots.species().count()) == 2 {
            self.leave_example();
        }
        match role {
            Role::Network(id) if id.place() == 0 => self.cut_built_in_list_again(),
            Role::Similarity => self.awaits_built_in_list.set(false),
            // Proteins take the place of a list that is not the user's own.
            Role::Proteins(_) => {
                let is_built_in = untrack(|| self.slots.list_has(NoticeKind::BuiltInOrthologs));
                if is_built_in || self.slots.own_file(Role::Similarity).is_none() {
                    self.slots.empty(Role::Similarity);
                }
                self.awaits_built_in_list.set(false);
            }
            _ => {}
        }
    }

    /// Takes away the example's files, settings and result. Files that the user has added to it stay.
    fn leave_example(self) {
        if self.example.try_update(Option::take).flatten().is_none() {
            return;
        }
        self.hosted_as.set(None);
        let is_example = |role| untrack(|| self.slots.given(role)).is_some_and(|given| given.is_example);
        if [Role::A, Role::B].into_iter().any(is_example) {
            let reading = self.form.settings.read_untracked().reading.clone();
            self.form.replace(Settings { reading, ..self.own_settings.get_value() });
        }
        untrack(|| self.slots.filled())
            .into_iter()
            .filter(|&role| is_example(role))
            .for_each(|role| self.slots.empty(role));
        if self.runs.result.read_untracked().as_ref().is_some_and(|result| !result.work.is_own()) {
            self.runs.result.set(None);
        }
    }

    /// Empties every slot, and puts every setting back.
    pub fn clear(self) {
        self.replace_work(Work::default());
    }

    pub fn bring_back(self, aside: &Arc<SetAside>) {
        self.discard(aside);
        self.replace_work(aside.work.clone());
        self.runs.result.set(aside.result.clone());
        self.runs.revive_result();
        let current = aside.result.as_ref().filter(|result| result.work.aligns_like(&aside.work));
        self.navigation.go_afresh(current.map_or(View::Start, |result| View::first_of(&result.outcome)));
    }

    pub fn discard(self, aside: &Arc<SetAside>) {
        self.set_aside.write().retain(|other| !Arc::ptr_eq(other, aside));
    }

    pub fn replace_work(self, new: Work) {
        let (old, result) = untrack(|| (self.work(), self.runs.result.get()));
        if old.example.is_none() || [Role::A, Role::B].iter().all(|&role| self.slots.own_file(role).is_some()) {
            self.own_settings.set_value(old.settings.clone());
        }
        if old.is_own() || result.as_ref().is_some_and(|result| result.work.is_own()) {
            self.set_aside.write().push(Arc::new(SetAside { work: old, result }));
        }
        self.troubles.clear();
        self.runs.result.set(None);
        self.doubts.write().clear();
        self.slots.least_cards.set(0);
        self.awaits_built_in_list.set(false);
        self.put_in_slots(new);
    }

    /// A file that is in its slot already is not read again, unless its options call for that.
    fn put_in_slots(self, work: Work) {
        self.example.set(work.example);
        self.hosted_as.set(work.hosted_as);
        self.form.replace(work.settings);
        self.slots.typed_names.set(work.typed_names);
        for role in untrack(|| self.slots.filled()).into_iter().chain(work.files.keys().copied()) {
            self.slots.slot(role).forerunner.set(None);
            if untrack(|| self.slots.given(role)).as_ref() != work.files.get(&role) {
                self.slots.fill(role, work.files.get(&role).cloned());
            }
        }
    }
}
