//! The way of a file of cells: through a pooler, and then to the engine as a pooled table.

use leptos::prelude::*;
use web_sys::File;

use super::{FileState, Slots};
use crate::client::ErrandWorker;
use netkin::protocol::errand::{LabelsFile, Pool, PooledFile};
use netkin::protocol::{Error, FileOptions, Parcel, Progress, Role};

/// A slot that labels a network's cells, at one reading of its file.
#[derive(Clone, Copy, PartialEq)]
pub struct LabelSource {
    pub role: Role,
    revision: u32,
}

/// What a file of cells came to, with the options and the labels that it was pooled by.
pub struct Pooled {
    cells: File,
    recipe: (FileOptions, Option<(File, FileOptions)>),
    outcome: PooledFile,
}

#[derive(Clone, Copy)]
pub struct PoolingState {
    /// Whether the engine has said that the file must be pooled.
    is_needed: RwSignal<bool>,
    pooler: StoredValue<Option<ErrandWorker>, LocalStorage>,
    pub table: StoredValue<Option<File>, LocalStorage>,
    labelled_by: StoredValue<Option<LabelSource>>,
}

impl PoolingState {
    pub fn new() -> Self {
        Self {
            is_needed: RwSignal::default(),
            pooler: StoredValue::new_local(None),
            table: StoredValue::new_local(None),
            labelled_by: StoredValue::default(),
        }
    }

    /// Stops any pooling, and drops its table.
    pub fn start_over(self, labelled_by: Option<LabelSource>) {
        self.is_needed.set(false);
        self.pooler.set_value(None);
        self.table.set_value(None);
        self.labelled_by.set_value(labelled_by);
    }

    pub fn is_under_way(self) -> bool {
        self.pooler.read_value().is_some()
    }
}

impl Slots {
    pub(super) fn label_source(self, network: Role) -> Option<LabelSource> {
        let role = network.labelling_roles().into_iter().find(|&role| self.slot(role).file.read().is_some())?;
        Some(LabelSource { role, revision: self.slot(role).revision.get() })
    }

    /// Whether something has changed that bears on the pooling of the slot's file. A sample sheet bears on it only if
    /// the file is pooled, or could not be read without.
    pub(super) fn is_pooling_stale(self, role: Role) -> bool {
        let held = self.slot(role);
        let (before, now) = (held.pooling.labelled_by.get_value(), self.label_source(role));
        let is_pooled = held.pooling.is_needed.get();
        let are_labels = [before, now].iter().flatten().any(|source| matches!(source.role, Role::Labels(_)));
        let is_turned = self.form.settings.read().reading.of(role).genes_in != held.read_with.read_value().genes_in;
        (is_pooled && is_turned)
            || (before != now && (is_pooled || are_labels || matches!(*held.state.read(), FileState::Failed(_))))
    }

    pub(super) fn pool(self, role: Role, file: File) {
        let (held, reading) = (self.slot(role), self.form.settings.read_untracked().reading.clone());
        let source = untrack(|| self.label_source(role));
        let labels = source.and_then(|LabelSource { role, .. }| {
            Some(LabelsFile { role, file: Parcel(self.slot(role).file.get_untracked()?), options: reading.of(role) })
        });
        held.pooling.labelled_by.set_value(source);
        held.pooling.is_needed.set(true);
        let recipe = (reading.of(role), labels.as_ref().map(|labels| (labels.file.0.clone(), labels.options.clone())));
        let earlier = |is_wanted: &dyn Fn(&Pooled) -> bool| {
            self.pooled
                .read_value()
                .iter()
                .find(|pooled| pooled.cells == file && is_wanted(pooled))
                .map(|pooled| pooled.outcome.clone())
        };
        if let Some(PooledFile { table: Parcel(table), .. }) = earlier(&|pooled| pooled.recipe == recipe) {
            held.pooling.table.set_value(Some(table));
            return self.send_file(role);
        }
        // The file's hash outlasts a change of options.
        let sources = earlier(&|_| true).map(|outcome| outcome.sources);
        let order = Pool { role, file: Parcel(file.clone()), options: reading.of(role), labels, sources };
        let on_progress = move |progress: Progress| {
            held.progress.set(progress.fraction);
            held.stage.set(Some(progress.stage));
        };
        let on_end = move |ending: Result<PooledFile, Error>| {
            held.pooling.pooler.set_value(None);
            match ending {
                Ok(outcome) => {
                    let in_use: Vec<_> =
                        untrack(|| self.networks().into_iter().filter_map(|role| self.slot(role).file.get()).collect());
                    held.pooling.table.set_value(Some(outcome.table.0.clone()));
                    self.pooled.write_value().retain(|pooled| in_use.contains(&pooled.cells));
                    self.pooled.write_value().push(Pooled { cells: file.clone(), recipe: recipe.clone(), outcome });
                    self.send_file(role);
                }
                Err(error) => held.state.set(FileState::Failed(error)),
            }
        };
        match ErrandWorker::start(order, on_progress, on_end.clone()) {
            Ok(pooler) => held.pooling.pooler.set_value(Some(pooler)),
            Err(error) => on_end(Err(error)),
        }
    }
}
