//! The page's handle on the worker: it matches replies to requests, and replaces a worker that hangs or crashes.

mod errand;
mod thread;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};
use std::time::Duration;

use leptos::prelude::set_timeout;

pub use errand::ErrandWorker;
use netkin::protocol::{EarlyFindings, Error, Exchange, Order, Progress, Question, Reply, Request, RequestId, order};
use thread::{Event, Thread};

/// How long a worker may take to hear a cancel.
const PATIENCE: Duration = Duration::from_millis(500);

type Handler = Rc<dyn Fn(Reply)>;

struct Waiting {
    request: Request,
    handler: Handler,
    /// Whether a worker has crashed while this was under way.
    has_seen_a_crash: bool,
}

#[derive(Clone)]
pub struct Client(Rc<RefCell<State>>);

struct State {
    /// An error here is final: no worker can be started.
    thread: Result<Thread, Error>,
    last_id: u32,
    waiting: BTreeMap<RequestId, Waiting>,
    on_restart: Rc<dyn Fn(Option<Error>)>,
}

impl Client {
    pub fn start() -> Self {
        let client = Self(Rc::new_cyclic(|state| {
            let (thread, waiting) = (start_thread(state.clone()), BTreeMap::new());
            RefCell::new(State { thread, last_id: 0, waiting, on_restart: Rc::new(drop) })
        }));
        // Only the first worker: if the warm-up crashed it, it would crash every next one too.
        client.forget(client.order(order::WarmUp {}, drop));
        client
    }

    /// Sets what to do once a new, empty worker has taken over. It gets any fault that no request was blamed
    /// for. Requests that it does not cancel are sent again after its own.
    pub fn on_restart(&self, handler: impl Fn(Option<Error>) + 'static) {
        self.0.borrow_mut().on_restart = Rc::new(handler);
    }

    /// `on_end` is called once, unless the order is cancelled or forgotten, and never before this returns.
    pub fn order<O: Exchange + Into<Order>>(
        &self,
        order: O,
        on_end: impl Fn(Result<O::Answer, Error>) + 'static,
    ) -> RequestId {
        self.order_watched(order, drop, on_end)
    }

    pub fn order_watched<O: Exchange + Into<Order>>(
        &self,
        order: O,
        on_progress: impl Fn(Progress) + 'static,
        on_end: impl Fn(Result<O::Answer, Error>) + 'static,
    ) -> RequestId {
        self.order_previewed(order, on_progress, drop, on_end)
    }

    pub fn order_previewed<O: Exchange + Into<Order>>(
        &self,
        order: O,
        on_progress: impl Fn(Progress) + 'static,
        on_preview: impl Fn(EarlyFindings) + 'static,
        on_end: impl Fn(Result<O::Answer, Error>) + 'static,
    ) -> RequestId {
        self.send(Request::Order(order.into()), handler::<O>(on_progress, on_preview, on_end))
    }

    pub fn ask<Q: Exchange + Into<Question>>(
        &self,
        run: RequestId,
        question: Q,
        on_end: impl Fn(Result<Q::Answer, Error>) + 'static,
    ) -> RequestId {
        self.send(Request::Ask { run, question: question.into() }, handler::<Q>(drop, drop, on_end))
    }

    fn send(&self, request: Request, handler: Handler) -> RequestId {
        let id = {
            let mut state = self.0.borrow_mut();
            state.last_id += 1;
            let id = RequestId(state.last_id);
            state.waiting.insert(id, Waiting { request, handler, has_seen_a_crash: false });
            id
        };
        self.post(id);
        id
    }

    fn post(&self, id: RequestId) {
        let State { thread, waiting, .. } = &mut *self.0.borrow_mut();
        let Some(Waiting { request, .. }) = waiting.get(&id) else { return };
        match thread {
            Ok(thread) => thread.post(id, request),
            Err(error) => {
                let (client, reply) = (self.clone(), Reply::Ended(Err(error.clone())));
                set_timeout(move || client.deliver(id, reply), Duration::ZERO);
            }
        }
    }

    /// Lets a request go on, and drops its replies.
    pub fn forget(&self, request: RequestId) {
        self.0.borrow_mut().waiting.remove(&request);
    }

    /// Stops a request whenever the worker gets to it, which never costs the result.
    pub fn abandon(&self, request: RequestId) {
        self.forget(request);
        self.order(order::Cancel { request }, drop);
    }

    /// Stops a request, whose handler then hears no more.
    pub fn cancel(&self, request: RequestId) {
        if self.0.borrow_mut().waiting.remove(&request).is_none() {
            return;
        }
        let cancel = self.order(order::Cancel { request }, drop);
        if self.0.borrow().thread.as_ref().is_ok_and(Thread::is_ready) {
            let client = self.clone();
            let watchdog = move || {
                if client.0.borrow().waiting.contains_key(&cancel) {
                    client.restart(None);
                }
            };
            set_timeout(watchdog, PATIENCE);
        }
    }

    fn deliver(&self, id: RequestId, reply: Reply) {
        let handler = match reply {
            Reply::Progress(_) | Reply::Preview(_) => {
                self.0.borrow().waiting.get(&id).map(|waiting| Rc::clone(&waiting.handler))
            }
            _ => self.0.borrow_mut().waiting.remove(&id).map(|waiting| waiting.handler),
        };
        if let Some(handler) = handler {
            handler(reply);
        }
    }

    fn restart(&self, fault: Option<Error>) {
        let (interrupted, on_restart) = {
            let mut state = self.0.borrow_mut();
            state.thread = start_thread(Rc::downgrade(&self.0));
            state.waiting.retain(|_, waiting| !matches!(waiting.request, Request::Order(Order::Cancel(_))));
            (state.waiting.keys().copied().collect::<Vec<_>>(), Rc::clone(&state.on_restart))
        };
        let mut unblamed = fault.clone();
        if let Some(error) = fault {
            for suspect in self.suspects() {
                unblamed = None;
                self.deliver(suspect, Reply::Ended(Err(error.clone())));
            }
        }
        on_restart(unblamed);
        interrupted.into_iter().for_each(|id| self.post(id));
    }

    /// The requests that a crash is laid to. Work is taken up in order, so that is the oldest. Questions run side by
    /// side, so each gets a second try.
    fn suspects(&self) -> Vec<RequestId> {
        let waiting = &mut self.0.borrow_mut().waiting;
        if let Some((&oldest, _)) = waiting.iter().find(|(_, work)| !matches!(work.request, Request::Ask { .. })) {
            return vec![oldest];
        }
        let is_repeated = |question: &mut Waiting| std::mem::replace(&mut question.has_seen_a_crash, true);
        waiting.iter_mut().filter_map(|(&id, question)| is_repeated(question).then_some(id)).collect()
    }

    fn hear(&self, event: Event) {
        match event {
            Event::Ready => self.0.borrow_mut().thread.iter_mut().for_each(Thread::begin),
            Event::Reply(id, reply) => self.deliver(id, *reply),
            Event::Crashed(error) => self.restart(Some(error)),
            Event::Unusable(error) => {
                self.0.borrow_mut().thread = Err(error.clone());
                let waiting = std::mem::take(&mut self.0.borrow_mut().waiting);
                waiting.into_values().for_each(|waiting| (waiting.handler)(Reply::Ended(Err(error.clone()))));
            }
        }
    }
}

fn handler<R: Exchange>(
    on_progress: impl Fn(Progress) + 'static,
    on_preview: impl Fn(EarlyFindings) + 'static,
    on_end: impl Fn(Result<R::Answer, Error>) + 'static,
) -> Handler {
    Rc::new(move |reply| match reply {
        Reply::Progress(progress) => on_progress(progress),
        Reply::Preview(preview) => on_preview(*preview),
        Reply::Ended(ending) => on_end(ending.map(R::answer_in)),
        Reply::Panicked(_) => unreachable!("the thread reports that as a crash"),
    })
}

fn start_thread(state: Weak<RefCell<State>>) -> Result<Thread, Error> {
    Thread::start("engine", move |event| {
        if let Some(state) = state.upgrade() {
            Client(state).hear(event);
        }
    })
}
