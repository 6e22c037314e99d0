//! The search of the species' proteins. It runs whenever the engine says that the list of orthologs is not their hits.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::prelude::*;
use web_sys::File;

use super::Slots;
use crate::client::ErrandWorker;
use crate::ui::work::GivenFile;
use netkin::protocol::errand::Search;
use netkin::protocol::{Error, Parcel, Progress, Role, SearchPlan};

#[derive(Clone, Default, PartialEq)]
pub enum SearchState {
    #[default]
    Idle,
    Running(Progress),
    Stopped,
    Failed(Error),
}

#[derive(Clone, Copy)]
pub struct Searching {
    pub state: RwSignal<SearchState>,
    searcher: StoredValue<Option<ErrandWorker>, LocalStorage>,
    /// That of the search which `state` is about.
    fingerprint: StoredValue<Option<u64>>,
    /// The hits of each search so far, so that none is made again for a change that was taken back. They go with the
    /// last of the proteins.
    found: RwSignal<BTreeMap<u64, File>, LocalStorage>,
}

impl Searching {
    pub fn new() -> Self {
        Self {
            state: RwSignal::default(),
            searcher: StoredValue::new_local(None),
            fingerprint: StoredValue::default(),
            found: RwSignal::new_local(BTreeMap::new()),
        }
    }

    pub fn end(self, state: SearchState) {
        self.searcher.set_value(None);
        self.state.set(state);
    }
}

impl Slots {
    pub fn has_proteins(self) -> bool {
        self.filled.read().iter().any(|role| matches!(role, Role::Proteins(_)))
    }

    /// Whether a run may have to wait for a search.
    pub fn awaits_search(self) -> bool {
        self.has_proteins() && (self.surveying.get() || self.survey.read().search.is_some())
    }

    pub(super) fn watch_proteins(self) {
        Effect::new(move || _ = (!self.has_proteins()).then(|| self.searching.found.write().clear()));
        Effect::new(move || {
            if !self.surveying.get() {
                let plan = self.survey.read().search.clone();
                let found = plan.as_ref().and_then(|plan| self.searching.found.read().get(&plan.fingerprint).cloned());
                untrack(|| self.follow(plan, found));
            }
        });
    }

    fn follow(self, plan: Option<Arc<SearchPlan>>, found: Option<File>) {
        // Any list that stands beside a plan is the hits of another search.
        if plan.is_some() && self.slot(Role::Similarity).file.get() != found {
            self.fill(Role::Similarity, found.clone().map(|file| GivenFile { file, is_example: false }));
        }
        let plan = plan.filter(|_| found.is_none());
        let fingerprint = plan.as_ref().map(|plan| plan.fingerprint);
        if std::mem::replace(&mut *self.searching.fingerprint.write_value(), fingerprint) != fingerprint {
            plan.map_or_else(|| self.searching.end(SearchState::Idle), |plan| self.search(plan));
        }
    }

    /// After a search was stopped, or has failed.
    pub fn search_again(self) {
        let plan = self.survey.read_untracked().search.clone();
        plan.into_iter().for_each(|plan| untrack(|| self.search(plan)));
    }

    fn search(self, plan: Arc<SearchPlan>) {
        let (searching, fingerprint) = (self.searching, plan.fingerprint);
        let proteome = |role| Some((Parcel(self.slot(role).file.get()?), self.form.settings.read().reading.of(role)));
        let proteomes = self.species().map(Role::Proteins).filter_map(proteome).collect();
        let on_progress = move |progress| searching.state.set(SearchState::Running(progress));
        let on_end = move |ending| match ending {
            Ok(Parcel(hits)) => _ = searching.found.write().insert(fingerprint, hits),
            Err(error) => searching.end(SearchState::Failed(error)),
        };
        searching.end(SearchState::Running(Progress::default()));
        match ErrandWorker::start(Search { plan, proteomes }, on_progress, on_end) {
            Ok(searcher) => searching.searcher.set_value(Some(searcher)),
            Err(error) => on_end(Err(error)),
        }
    }
}
