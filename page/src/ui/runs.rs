//! The run under way, and the result on show.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::File;

use super::troubles::Troubles;
use super::work::Work;
use super::worker::Worker;
use netkin::protocol::{
    EarlyFindings, Error, Exchange, Notice, NoticeKind, Order, Outcome, Overview, PairName, Parcel, Progress, Question,
    Remains, RequestId, counted, order,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub enum RunState {
    #[default]
    Idle,
    Running(Progress),
    /// With the reason.
    Stopped(&'static str),
    Failed(Error),
}

/// A result. The worker holds its tables, and the page what it takes to make them again.
#[derive(Clone)]
pub struct Finished {
    pub run: RequestId,
    pub outcome: Outcome,
    /// What it was made from.
    pub work: Work,
    /// What the species were called in the run.
    pub names_in_run: Vec<String>,
    /// And what the user last called them.
    pub names: ArcRwSignal<Vec<String>>,
    /// Its place in the browser's storage.
    pub key: String,
    /// Its project file, once that has been written.
    pub copy: ArcRwSignal<Option<File>>,
    /// Whether it came from a project and not from a run.
    pub was_opened: bool,
    /// Whether it is the result before it, with a match of samples changed.
    pub is_corrected: bool,
}

impl Finished {
    /// `work` has the files that it was made from.
    pub fn new(run: RequestId, outcome: Outcome, work: Work, names: Vec<String>, key: String) -> Self {
        let (names_in_run, names, copy) = (names.clone(), ArcRwSignal::new(names), ArcRwSignal::default());
        Self { run, outcome, work, names_in_run, names, key, copy, was_opened: false, is_corrected: false }
    }

    /// Another result of the same run.
    pub fn continued(&self, run: RequestId, outcome: Outcome) -> Self {
        Self { run, outcome, copy: ArcRwSignal::default(), is_corrected: false, ..self.clone() }
    }

    pub fn notice(&self, kind: NoticeKind) -> Option<&Notice> {
        self.outcome.notices.iter().find(|notice| notice.kind == kind)
    }

    /// # Panics
    /// If no two species are aligned. The views of an alignment are shown only if they are.
    pub fn overview(&self) -> &Overview {
        self.outcome.pair.as_ref().expect("two species are aligned")
    }

    /// "2,065 aligned pairs", or what there is without an alignment.
    pub fn extent_in_words(&self) -> String {
        let compared =
            || self.outcome.digest.as_ref().and_then(|digest| digest.shifts.as_ref()).map_or(0, |shifts| shifts.tested);
        self.outcome
            .pair
            .as_ref()
            .map_or_else(|| counted(compared(), "compared pair"), |own| counted(own.aligned_pairs(), "aligned pair"))
    }

    /// Whether the pair is a true one, if this is an example whose truth covers it.
    pub fn is_true(&self, pair: &PairName) -> Option<bool> {
        self.work.example.as_ref()?.truth.as_ref()?.judge()([&pair.a, &pair.b])
    }
}

#[derive(Clone, Copy)]
pub struct Runs {
    worker: Worker,
    troubles: Troubles,
    pub state: RwSignal<RunState>,
    request: StoredValue<Option<RequestId>>,
    /// Of the last run that began.
    pub preview: RwSignal<Option<EarlyFindings>>,
    pub result: RwSignal<Option<Arc<Finished>>>,
    revival: StoredValue<Option<RequestId>>,
}

impl Runs {
    pub fn provide() {
        provide_context(Self {
            worker: Worker::get(),
            troubles: Troubles::get(),
            state: RwSignal::default(),
            request: StoredValue::default(),
            preview: RwSignal::default(),
            result: RwSignal::default(),
            revival: StoredValue::default(),
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn is_running(self) -> bool {
        matches!(*self.state.read(), RunState::Running(_))
    }

    /// Shows `order` as the run under way. `on_success` also gets its id.
    pub fn begin<O: Exchange + Into<Order>>(self, order: O, on_success: impl Fn(RequestId, O::Answer) + 'static) {
        self.worker.withdraw(self.request);
        self.troubles.clear();
        self.preview.set(None);
        self.state.set(RunState::Running(Progress::default()));
        let on_progress = move |progress| self.state.set(RunState::Running(progress));
        let on_preview = move |preview| self.preview.set(Some(preview));
        let request =
            self.worker.client().order_previewed(order, on_progress, on_preview, move |ending| match ending {
                Ok(answer) => {
                    self.state.set(RunState::Idle);
                    on_success(self.request.get_value().expect("only the run under way gets replies"), answer);
                }
                Err(error) => self.state.set(RunState::Failed(error)),
            });
        self.request.set_value(Some(request));
    }

    pub fn stop(self, reason: &'static str) {
        self.worker.withdraw(self.request);
        self.state.update(|state| {
            *state = if let RunState::Running(_) = state { RunState::Stopped(reason) } else { RunState::Idle }
        });
    }

    /// Asks about the result on show. If that fails, the user is told and `on_end` gets `None`.
    pub fn ask<Q: Exchange + Into<Question>>(
        self,
        question: Q,
        on_end: impl Fn(Option<Q::Answer>) + 'static,
    ) -> Option<RequestId> {
        self.try_asking(question, move |answer| on_end(answer.map_err(|error| self.troubles.add(error)).ok()))
    }

    pub fn try_asking<Q: Exchange + Into<Question>>(
        self,
        question: Q,
        on_end: impl Fn(Result<Q::Answer, Error>) + 'static,
    ) -> Option<RequestId> {
        let run = self.result.read_untracked().as_ref()?.run;
        Some(self.worker.client().ask(run, question, on_end))
    }

    pub fn abandon(self, question: RequestId) {
        self.worker.client().abandon(question);
    }

    /// Has the worker make the result on show again, if it does not hold it. The views stay, and their questions wait.
    pub fn revive_result(self) {
        self.revival.get_value().inspect(|&request| self.worker.client().forget(request));
        let Some(result) = self.result.get_untracked() else { return };
        let remains = match result.copy.get_untracked() {
            Some(project) => Remains::Project(Parcel(project)),
            None => Remains::Inputs {
                files: result.work.parcels(),
                plan: Box::new(result.work.plan(result.names_in_run.clone())),
                pair: (result.outcome.phylogeny.is_some() && result.outcome.has_pair())
                    .then_some(result.outcome.pair_species),
            },
        };
        let run = result.run;
        let request = self.worker.client().order(order::Revive { run, remains }, move |ending| {
            let Err(error) = ending else { return };
            if self.result.read_untracked().as_ref().is_some_and(|shown| shown.run == run) {
                self.result.set(None);
                let cause = format!("The last result could not be brought back. {}", error.cause);
                self.troubles.add(Error::new(cause, "Restore it under Start if it is offered there, or press Align."));
            }
        });
        self.revival.set_value(Some(request));
    }
}
