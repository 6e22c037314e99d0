//! Work in independent parts, shared among the cores.
//!
//! A page's workers share no memory, so a [`Task`] and its parts are plain data that can be copied to another. The
//! parts are fixed by the problem and their outputs come back in order, so a result does not depend on who did what.

use std::pin::pin;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, Weak};
use std::task::Poll;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Pace, Stepper, complete};

/// What all parts of some work have in common.
pub trait Task: Serialize + DeserializeOwned + Send + Sync + 'static {
    /// By this a helper knows how to unpack it.
    const NAME: &'static str;
    type Part: Serialize + DeserializeOwned + Send + Sync;
    type Output: Serialize + DeserializeOwned + Send;

    fn run(&self, part: &Self::Part, pace: &Pace) -> impl Future<Output = Self::Output>;
}

/// Helpers that take parts off the hands of the work that they serve.
pub trait Crew {
    /// They may take as many parts as they like, or none. The work has ended when `parts` is gone.
    fn join(&self, parts: Weak<dyn Parts>);

    /// How many threads of this process may work at once.
    fn threads(&self) -> usize {
        1
    }
}

/// The parts of any task, as a crew sees them.
pub trait Parts: Send + Sync {
    fn count(&self) -> usize;
    /// A part that nobody has begun.
    fn claim(&self) -> Option<usize>;
    /// For a helper that shares this memory. It stops early if its output is no longer wanted.
    fn run(&self, index: usize);

    /// These four are for one that does not, and works on a [`copy_of`] the task.
    fn name(&self) -> &'static str;
    fn packed_task(&self) -> &[u8];
    fn packed_part(&self, index: usize) -> Vec<u8>;
    fn accept(&self, index: usize, packed_output: &[u8]);
}

/// A copy of a task, which gives the packed output of a packed part.
pub type Unpacked = Box<dyn Fn(&[u8]) -> Vec<u8>>;

pub fn copy_of<T: Task>(packed: &[u8]) -> Unpacked {
    let task: T = unpack(packed);
    Box::new(move |part| pack(&complete(async |pace| task.run(&unpack(part), pace).await)))
}

fn pack(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("a task is plain data")
}

fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> T {
    postcard::from_bytes(bytes).expect("helpers are of this build")
}

struct Batch<T: Task> {
    task: T,
    parts: Vec<T::Part>,
    packed_task: OnceLock<Vec<u8>>,
    claimed: AtomicUsize,
    is_closed: AtomicBool,
    outputs: Mutex<Vec<Option<T::Output>>>,
}

impl<T: Task> Batch<T> {
    fn outputs(&self) -> MutexGuard<'_, Vec<Option<T::Output>>> {
        self.outputs.lock().expect("nothing that can fail is done under the lock")
    }

    /// An output that comes after the batch has ended is dropped.
    fn deliver(&self, index: usize, output: T::Output) {
        if let Some(slot) = self.outputs().get_mut(index) {
            *slot = Some(output);
        }
    }

    fn is_wanted(&self, index: usize) -> bool {
        !self.is_closed.load(Ordering::Relaxed) && self.outputs().get(index).is_some_and(Option::is_none)
    }
}

impl<T: Task> Parts for Batch<T> {
    fn count(&self) -> usize {
        self.parts.len()
    }

    fn claim(&self) -> Option<usize> {
        Some(self.claimed.fetch_add(1, Ordering::Relaxed)).filter(|&index| self.is_wanted(index))
    }

    fn run(&self, index: usize) {
        let mut work = Stepper::new(async |pace| self.task.run(&self.parts[index], &pace).await);
        if let Some(output) = work.step_while(|| self.is_wanted(index)) {
            self.deliver(index, output);
        }
    }

    fn name(&self) -> &'static str {
        T::NAME
    }

    fn packed_task(&self) -> &[u8] {
        self.packed_task.get_or_init(|| pack(&self.task))
    }

    fn packed_part(&self, index: usize) -> Vec<u8> {
        pack(&self.parts[index])
    }

    fn accept(&self, index: usize, packed_output: &[u8]) {
        self.deliver(index, unpack(packed_output));
    }
}

/// Calls the helpers off work that has been dropped.
struct Closing<'a, T: Task>(&'a Batch<T>);

impl<T: Task> Drop for Closing<'_, T> {
    fn drop(&mut self) {
        self.0.is_closed.store(true, Ordering::Relaxed);
    }
}

impl Pace {
    /// The output of each part.
    ///
    /// The caller works too. When no part is left, it does not wait for a helper but races it, so one that is slow to
    /// start, busy or dead costs nothing.
    pub async fn share<T: Task>(&self, task: T, parts: Vec<T::Part>) -> Vec<T::Output> {
        let count = parts.len();
        let outputs = Mutex::new(std::iter::repeat_with(|| None).take(count).collect());
        let (packed_task, claimed, is_closed) = Default::default();
        let batch = Arc::new(Batch { task, parts, packed_task, claimed, is_closed, outputs });
        let (_closing, mut next) = (Closing(&batch), batch.claim());
        if let Some(crew) = self.crew.get().filter(|_| count > 1) {
            crew.join(Arc::downgrade(&batch) as Weak<dyn Parts>);
        }
        while let Some(index) = next {
            let pace = self.nth(batch.outputs().iter().flatten().count(), count);
            let mut work = pin!(batch.task.run(&batch.parts[index], &pace));
            let unless_beaten = std::future::poll_fn(|context| {
                if batch.is_wanted(index) { work.as_mut().poll(context).map(Some) } else { Poll::Ready(None) }
            });
            if let Some(output) = unless_beaten.await {
                batch.deliver(index, output);
            }
            pace.pause(1, 1).await;
            next = batch.claim().or_else(|| batch.outputs().iter().rposition(Option::is_none));
        }
        std::mem::take(&mut *batch.outputs()).into_iter().flatten().collect()
    }
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use serde::Deserialize;

    use super::*;
    use crate::progress::{Stepper, Threads};

    #[derive(Serialize, Deserialize)]
    struct Multiply(u64);

    impl Task for Multiply {
        const NAME: &'static str = "multiply";
        type Part = u64;
        type Output = u64;

        async fn run(&self, part: &u64, pace: &Pace) -> u64 {
            pace.checkpoint().await;
            self.0 * part
        }
    }

    /// Takes parts and never answers.
    struct Dead;

    impl Crew for Dead {
        fn join(&self, parts: Weak<dyn Parts>) {
            while parts.upgrade().unwrap().claim().is_some() {}
        }
    }

    /// Works on a copy, whose factor it doubles to show who did the work.
    struct Distant;

    impl Crew for Distant {
        fn join(&self, parts: Weak<dyn Parts>) {
            let parts = parts.upgrade().unwrap();
            let copy = copy_of::<Multiply>(&pack(&(2 * unpack::<u64>(parts.packed_task()))));
            while let Some(index) = parts.claim() {
                parts.accept(index, &copy(&parts.packed_part(index)));
            }
        }
    }

    fn products(crew: Rc<dyn Crew>) -> Vec<u64> {
        let stepper = Stepper::new(async |pace| pace.share(Multiply(3), vec![1, 2, 3, 4]).await);
        stepper.enlist(crew);
        stepper.finish()
    }

    #[test]
    fn the_outputs_come_in_order_whoever_helps() {
        for threads in [1, 2, 5] {
            assert_eq!(products(Rc::new(Threads::new(threads.try_into().ok()))), [3, 6, 9, 12]);
        }
        assert_eq!(products(Rc::new(Dead)), [3, 6, 9, 12]);
        assert_eq!(products(Rc::new(Distant)), [3, 12, 18, 24]);
    }
}
