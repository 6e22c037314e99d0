//! Questions that take more than a moment. Those that a view waits for go before those in the background.

use crate::kernel::Arrange;
use crate::notice::Error;
use crate::progress::Stepper;
use crate::protocol::{Answer, Reply, RequestId};

/// The most urgent first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    Awaited,
    Preparation,
    Backup,
    Check,
    WarmUp,
}

pub struct Job {
    pub id: RequestId,
    pub urgency: Urgency,
    pub work: Stepper<'static, Result<Answer, Error>>,
}

#[derive(Default)]
pub struct Jobs(Vec<Job>);

impl Jobs {
    /// Gives the reply at once if the work needs no pause.
    pub fn begin(&mut self, mut job: Job) -> Option<Reply> {
        let ending = job.work.step();
        if ending.is_none() {
            self.queue(job);
        }
        ending.map(Reply::Ended)
    }

    pub fn queue(&mut self, job: Job) {
        self.0.push(job);
        self.0.arrange_by_key(|job| job.urgency);
    }

    pub fn cancel(&mut self, id: RequestId) {
        self.0.retain(|job| job.id != id);
    }

    pub fn end_warm_up(&mut self) {
        self.0.retain(|job| job.urgency != Urgency::WarmUp);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_awaited(&self) -> bool {
        self.0.iter().any(|job| job.urgency == Urgency::Awaited)
    }

    pub fn step(&mut self, go_on: impl FnMut() -> bool) -> Option<(RequestId, Reply)> {
        let job = self.0.first_mut()?;
        Some(match job.work.step_while(go_on) {
            Some(ending) => (self.0.remove(0).id, Reply::Ended(ending)),
            None => (job.id, Reply::Progress(job.work.progress())),
        })
    }
}
