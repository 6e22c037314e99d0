//! Work that is no [`super::Task`], and so can be shared only among threads. In the page it is done in turn.

use super::Pace;
#[cfg(not(target_arch = "wasm32"))]
use super::complete;

#[cfg(not(target_arch = "wasm32"))]
fn joined<T>(thread: std::thread::ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

impl Pace {
    pub fn threads(&self) -> usize {
        self.crew.get().map_or(1, |crew| crew.threads())
    }

    /// Does two pieces of work, side by side if there is a thread to spare. They then take no pause.
    pub async fn both<A: Send, B>(
        &self,
        one: impl AsyncFnOnce(&Pace) -> A + Send,
        other: impl AsyncFnOnce(&Pace) -> B,
    ) -> (A, B) {
        #[cfg(not(target_arch = "wasm32"))]
        if self.threads() > 1 {
            let both = std::thread::scope(|scope| {
                let (one, other) = (scope.spawn(|| complete(one)), complete(other));
                (joined(one), other)
            });
            self.pause(1, 1).await;
            return both;
        }
        (one(&self.nth(0, 2)).await, other(&self.nth(1, 2)).await)
    }

    /// The output of `work` for each item, on a thread for each. With several, it takes no pause until all have ended.
    pub async fn all<I: Sync, O: Send>(&self, items: &[I], work: &(impl AsyncFn(&I, &Pace) -> O + Sync)) -> Vec<O> {
        let mut outputs = Vec::new();
        #[cfg(not(target_arch = "wasm32"))]
        if items.len() > 1 {
            std::thread::scope(|scope| {
                let threads = items.iter().map(|item| scope.spawn(|| complete(async |pace| work(item, pace).await)));
                outputs.extend(threads.collect::<Vec<_>>().into_iter().map(joined));
            });
        }
        for item in &items[outputs.len()..] {
            outputs.push(work(item, &self.nth(outputs.len(), items.len())).await);
        }
        self.pause(1, 1).await;
        outputs
    }
}
