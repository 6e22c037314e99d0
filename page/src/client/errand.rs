//! A worker for one errand, beside the engine's. Ending it frees its memory, and costs the engine nothing.

use std::cell::RefCell;
use std::rc::Rc;

use super::thread::{Event, Thread};
use netkin::protocol::errand::Errand;
use netkin::protocol::{Error, Exchange, Progress, Reply, RequestId};

/// Dropping it stops the work.
pub struct ErrandWorker {
    _thread: Rc<RefCell<Option<Thread>>>,
}

impl ErrandWorker {
    /// `on_end` is called once, unless the worker is dropped, and never before this returns.
    pub fn start<E: Exchange + Into<Errand>>(
        errand: E,
        on_progress: impl Fn(Progress) + Clone + 'static,
        on_end: impl Fn(Result<E::Answer, Error>) + Clone + 'static,
    ) -> Result<Self, Error> {
        let (errand, holder) = (errand.into(), Rc::<RefCell<Option<Thread>>>::default());
        let (held, Program { name, crashed, unavailable }) = (Rc::downgrade(&holder), Program::of(&errand));
        let mut thread = Thread::start(name, move |event| {
            let Some(holder) = held.upgrade() else { return };
            let ending = match event {
                Event::Ready => return holder.borrow_mut().iter_mut().for_each(Thread::begin),
                Event::Reply(_, reply) => match *reply {
                    Reply::Progress(progress) => return on_progress(progress),
                    Reply::Ended(ending) => ending.map(E::answer_in),
                    Reply::Preview(_) => unreachable!("an errand has no findings"),
                    Reply::Panicked(_) => unreachable!("the thread reports that as a crash"),
                },
                Event::Crashed(_) => Err(crashed.clone()),
                Event::Unusable(_) => Err(unavailable.clone()),
            };
            if holder.take().is_some() {
                on_end(ending);
            }
        })?;
        thread.post(RequestId(1), &errand);
        holder.replace(Some(thread));
        Ok(Self { _thread: holder })
    }
}

/// The worker that takes an errand, and what to say if it fails.
struct Program {
    name: &'static str,
    crashed: Error,
    unavailable: Error,
}

impl Program {
    fn of(errand: &Errand) -> Self {
        match errand {
            Errand::Pool(pool) => Self {
                name: "pooler",
                crashed: Error::new(
                    "Pooling stopped: the file is damaged, or needs more memory than the browser gives.",
                    "Save it again, choose fewer groups, or use the netkin command.",
                )
                .in_file(&pool.file.name()),
                unavailable: Error::unfetched("reads single cells", "choose the file again").in_file(&pool.file.name()),
            },
            Errand::Search(_) => Self {
                name: "searcher",
                crashed: Error::new(
                    "The search stopped: the proteins need more memory than the browser gives.",
                    "Give only the longest isoform of each gene, or use the netkin command.",
                ),
                unavailable: Error::unfetched("compares proteins", "search again"),
            },
        }
    }
}
