//! A lesson's state, as its address holds it, and what the engine makes of that.

use leptos::prelude::*;

use crate::ui::address::{Navigation, View};
use crate::ui::form::Form;
use crate::ui::slots::{FileState, Slots};
use crate::ui::worker::Worker;
use netkin::protocol::{Choice, Dial, Error, Lesson, Observation, Progress, Role, Settings, Setup, order};

/// Figures are drawn small and shown enlarged, so that their type can be read from afar.
const FIGURE_SIZE: [u32; 2] = [380, 240];
const LARGE_TYPE_FIGURE_SIZE: [u32; 2] = [280, 225];

#[derive(Clone, Copy)]
pub struct LessonState {
    pub lesson: Lesson,
    pub setup: Memo<Setup>,
    pub is_large: Memo<bool>,
    /// While an experiment runs, the share that is done.
    pub progress: RwSignal<Option<f64>>,
    pub fault: RwSignal<Option<Error>>,
    /// Tells of each Reset, for what the address does not hold: a gene in the hand, or a search that plays.
    pub resets: Trigger,
    seen: RwSignal<Option<Box<Observation>>>,
    navigation: Navigation,
}

impl LessonState {
    pub fn new(lesson: Lesson, navigation: Navigation) -> Self {
        let setup = Memo::new(move |_| {
            let mut setup = Setup::new(lesson, |dial| navigation.parameter(dial.word())?.parse().ok());
            let pair = |text: &str| text.split_once('-').and_then(|(a, b)| Some([a.parse().ok()?, b.parse().ok()?]));
            setup.pairs = navigation.parameter("pairs").unwrap_or_default().split('.').filter_map(pair).collect();
            setup
        });
        let state = Self {
            lesson,
            setup,
            is_large: Memo::new(move |_| navigation.is_large_type()),
            progress: RwSignal::new(Some(0.0)),
            fault: RwSignal::default(),
            resets: Trigger::new(),
            seen: RwSignal::default(),
            navigation,
        };
        state.keep_observing();
        state
    }

    /// Each change stops the experiment that is under way, and starts another.
    fn keep_observing(self) {
        let (worker, form, slots) = (Worker::get(), Form::get(), Slots::get());
        let request = StoredValue::new(None);
        let abandon = move || request.try_get_value().flatten().into_iter().for_each(|id| worker.client().abandon(id));
        on_cleanup(abandon);
        Effect::new(move || {
            let (setup, mut settings) = (self.setup.get(), Settings::default());
            if setup.count(Dial::OwnTable) == 1 {
                settings = form.settings.get();
                if *slots.slot(Role::A).state.read() == FileState::Reading {
                    return self.progress.set(Some(0.0));
                }
            }
            let size = if self.is_large.get() { LARGE_TYPE_FIGURE_SIZE } else { FIGURE_SIZE };
            abandon();
            self.progress.set(Some(0.0));
            let on_progress = move |progress: Progress| self.progress.set(Some(progress.fraction));
            let id = worker.client().order_watched(
                order::Experiment { setup, settings, size },
                on_progress,
                move |ending| {
                    self.fault.set(ending.as_ref().err().cloned());
                    self.seen.set(ending.ok().map(Box::new));
                    self.progress.set(None);
                },
            );
            request.set_value(Some(id));
        });
    }

    /// Of the last observation.
    pub fn part<T>(self, part: impl FnOnce(&Observation) -> T) -> Option<T> {
        self.seen.read().as_deref().map(part)
    }

    pub fn value(self, dial: Dial) -> f64 {
        self.setup.read().get(dial)
    }

    /// Another problem starts from its first step, and another puzzle with no pairs.
    pub fn turn(self, dial: Dial, value: f64) {
        let mut setup = self.setup.read_untracked().with(Dial::Step, 0.0).with(dial, value);
        if dial == Dial::Seed {
            setup.pairs.clear();
        }
        self.go(&setup);
    }

    pub fn set_pairs(self, pairs: Vec<[usize; 2]>) {
        let mut setup = self.setup.get_untracked();
        setup.pairs = pairs;
        self.go(&setup);
    }

    pub fn reset(self) {
        self.resets.notify();
        self.go(&Setup::new(self.lesson, |_| None));
    }

    pub fn toggle_large_type(self) {
        self.navigation.replace(address(&self.setup.get_untracked(), !self.is_large.get_untracked()));
    }

    /// The address of a lesson as it begins, in the type size of this one.
    pub fn start_of(self, lesson: Lesson) -> String {
        View::Lab(lesson).address(type_size(self.is_large.get()))
    }

    fn go(self, setup: &Setup) {
        self.navigation.replace(address(setup, self.is_large.get_untracked()));
    }
}

/// Every dial is written out, so that an address outlasts a change of defaults.
fn address(setup: &Setup, is_large: bool) -> String {
    let dials = setup.lesson.dials().into_iter().map(|spec| (spec.dial.word(), setup.get(spec.dial).to_string()));
    let pairs: Vec<String> = setup.pairs.iter().map(|[a, b]| format!("{a}-{b}")).collect();
    let pairs = (!pairs.is_empty()).then(|| ("pairs", pairs.join(".")));
    View::Lab(setup.lesson).address(dials.chain(pairs).chain(type_size(is_large)))
}

fn type_size(is_large: bool) -> Option<(&'static str, String)> {
    is_large.then(|| ("large", "1".to_owned()))
}
