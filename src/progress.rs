//! Long work that can be watched and stopped.
//!
//! The work is written as an `async fn` that awaits [`Pace::pause`] every few milliseconds of arithmetic. The compiler
//! turns it into a state machine, and a [`Stepper`] advances that by one pause at a time, with no runtime. Dropping
//! the stepper stops the work. Pauses never touch the result, so it does not depend on who steps, or how fast.

#[cfg(target_arch = "wasm32")]
pub mod helpers;
mod sharing;
mod side_by_side;
#[cfg(not(target_arch = "wasm32"))]
mod threads;

use std::cell::{OnceCell, RefCell};
use std::future::{Future, poll_fn};
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use serde::{Deserialize, Serialize};

pub use sharing::{Crew, Parts, Task, Unpacked, copy_of};
#[cfg(not(target_arch = "wasm32"))]
pub use threads::Threads;

/// How far a run has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in words for the user.
    pub stage: String,
    /// An estimate of the share of the work that is done. It never falls.
    pub fraction: f64,
    /// The iterations of the search so far.
    #[doc(hidden)]
    pub iterations: Vec<Iteration>,
}

/// The state of a search after one of its rounds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Iteration {
    /// The score of the alignment, in natural log units.
    pub score: f64,
    /// The number of aligned pairs.
    pub aligned_pairs: usize,
}

/// A part of some work, by the shares of that work's time at which it is expected to begin and to end.
#[derive(Clone, Copy, Debug)]
pub struct Stage {
    /// What the user is told. Without a name, the last one stays.
    name: Option<&'static str>,
    from: f64,
    to: f64,
}

impl Stage {
    pub const fn named(name: &'static str, from: f64, to: f64) -> Self {
        Self { name: Some(name), from, to }
    }

    pub const fn unnamed(from: f64, to: f64) -> Self {
        Self { name: None, from, to }
    }
}

/// The work's handle on its stepper. It covers a span of the whole progress bar.
#[derive(Clone)]
pub struct Pace {
    progress: Rc<RefCell<Progress>>,
    crew: Rc<OnceCell<Rc<dyn Crew>>>,
    start: f64,
    width: f64,
    /// Set for work inside other work, whose stages and iterations are not the user's concern.
    quiet: bool,
}

impl Pace {
    /// A pace for the part of this one's work between the shares `from` and `to`.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.width * from, width: self.width * (to - from), ..self.clone() }
    }

    /// A pace for the `index`th of `count` equal parts.
    pub fn nth(&self, index: usize, count: usize) -> Self {
        self.part(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }

    /// As [`Pace::part`], and names the stage that begins.
    pub fn stage(&self, name: &str, from: f64, to: f64) -> Self {
        if !self.quiet {
            name.clone_into(&mut self.progress.borrow_mut().stage);
        }
        self.part(from, to)
    }

    /// A pace for one stage of this one's work.
    pub fn during(&self, Stage { name, from, to }: Stage) -> Self {
        name.map_or_else(|| self.part(from, to), |name| self.stage(name, from, to))
    }

    /// A pace for one round of a loop whose length is unknown. The first `usual` rounds take half of the bar.
    pub fn round(&self, round: usize, usual: usize) -> Self {
        let reached = |round: usize| round as f64 / (round + usual) as f64;
        self.part(reached(round), reached(round + 1))
    }

    /// A pace for minor work, which pauses and leaves the bar where it is.
    pub fn still(&self) -> Self {
        self.part(0.0, 0.0)
    }

    /// A pace that moves the bar and reports nothing else.
    pub fn quiet(&self) -> Self {
        Self { quiet: true, ..self.clone() }
    }

    pub fn record(&self, iteration: Iteration) {
        if !self.quiet {
            self.progress.borrow_mut().iterations.push(iteration);
        }
    }

    /// Hands control back to the stepper. It serves inner loops, and leaves moving the bar to the loop around them.
    pub async fn checkpoint(&self) {
        self.pause(0, 1).await;
    }

    /// Hands control back to the stepper, with `done` of this pace's `total` units behind it.
    pub async fn pause(&self, done: usize, total: usize) {
        {
            let mut progress = self.progress.borrow_mut();
            let reached = self.start + self.width * (done as f64 / total.max(1) as f64).min(1.0);
            progress.fraction = progress.fraction.max(reached);
        }
        let mut paused = false;
        poll_fn(|_| if std::mem::replace(&mut paused, true) { Poll::Ready(()) } else { Poll::Pending }).await;
    }
}

/// Work in progress. Call [`Stepper::step`] until it gives the result, or drop it to stop.
pub struct Stepper<'a, T> {
    work: Option<Pin<Box<dyn Future<Output = T> + 'a>>>,
    progress: Rc<RefCell<Progress>>,
    crew: Rc<OnceCell<Rc<dyn Crew>>>,
}

impl<'a, T> Stepper<'a, T> {
    #[doc(hidden)]
    pub fn new(work: impl AsyncFnOnce(Pace) -> T + 'a) -> Self {
        let (progress, crew) = Default::default();
        let pace =
            Pace { progress: Rc::clone(&progress), crew: Rc::clone(&crew), start: 0.0, width: 1.0, quiet: false };
        Self { work: Some(Box::pin(async move { work(pace).await })), progress, crew }
    }

    /// Without a crew, the work does all its parts itself. It keeps the first that it is given.
    pub fn enlist(&self, crew: Rc<dyn Crew>) {
        _ = self.crew.set(crew);
    }

    /// Works for some milliseconds. Gives the result once, when the work ends.
    pub fn step(&mut self) -> Option<T> {
        let Poll::Ready(result) = self.work.as_mut()?.as_mut().poll(&mut Context::from_waker(Waker::noop())) else {
            return None;
        };
        self.work = None;
        self.progress.borrow_mut().fraction = 1.0;
        Some(result)
    }

    /// Steps once, and then on for as long as `go_on` allows.
    pub fn step_while(&mut self, mut go_on: impl FnMut() -> bool) -> Option<T> {
        loop {
            let result = self.step();
            if result.is_some() || !go_on() {
                return result;
            }
        }
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        self.progress.borrow().clone()
    }

    /// Steps to the end.
    ///
    /// # Panics
    /// If [`Stepper::step`] has already given the result.
    pub fn finish(mut self) -> T {
        assert!(self.work.is_some(), "the result has already been taken");
        loop {
            if let Some(result) = self.step() {
                return result;
            }
        }
    }
}

/// Runs paced work to its end, unwatched.
pub fn complete<T>(work: impl AsyncFnOnce(&Pace) -> T) -> T {
    Stepper::new(async |pace| work(&pace).await).finish()
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    #[test]
    fn work_advances_one_pause_at_a_time_and_stops_when_dropped() {
        let rounds = Cell::new(0);
        let mut stepper = Stepper::new(async |pace| {
            let pace = pace.stage("Counting", 0.5, 1.0);
            for round in 0..4 {
                rounds.set(round + 1);
                pace.pause(round, 4).await;
            }
        });
        assert!(stepper.step().is_none() && stepper.step().is_none());
        assert_eq!((stepper.progress().stage.as_str(), stepper.progress().fraction), ("Counting", 0.625));
        drop(stepper);
        assert_eq!(rounds.get(), 2);
    }

    #[test]
    fn checkpoints_and_still_work_pause_and_leave_the_bar() {
        let mut stepper = Stepper::new(async |pace| {
            let pace = pace.during(Stage::named("Counting", 0.5, 1.0)).during(Stage::unnamed(0.0, 0.5));
            pace.checkpoint().await;
            pace.still().pause(1, 1).await;
            pace.round(3, 3).checkpoint().await;
            pace.checkpoint().await;
        });
        for fraction in [0.5, 0.5, 0.625, 0.625] {
            assert!(stepper.step().is_none());
            assert_eq!(stepper.progress(), Progress { stage: "Counting".into(), fraction, iterations: vec![] });
        }
    }

    #[test]
    fn quiet_work_moves_only_the_bar() {
        let mut stepper = Stepper::new(async |pace| {
            let inner = pace.stage("Outer", 0.0, 1.0).quiet().stage("Inner", 0.0, 0.5);
            inner.record(Iteration { score: 1.0, aligned_pairs: 1 });
            inner.pause(1, 1).await;
        });
        stepper.step();
        assert_eq!(stepper.progress(), Progress { stage: "Outer".into(), fraction: 0.5, iterations: vec![] });
    }
}
