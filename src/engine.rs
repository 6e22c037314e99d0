//! The worker's side of the protocol. It passes requests to a [`Session`], holds the results, and decides which work
//! goes first. It has no browser code, and is tested natively.

mod answer;
mod errands;
mod example;
mod findings;
mod genes;
mod groups;
mod jobs;
mod lab;
mod making;
mod map;
mod neighbourhood;
mod pairs;
mod phylogeny;
mod result;
mod samples;
mod search;
mod shifts;
#[cfg(test)]
mod tests;
mod warm_up;

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::cells;
use crate::data::Network;
use crate::lab::Dial;
use crate::notice::Error;
use crate::on_demand::on_demand;
use crate::orthology::OrthologLibrary;
use crate::progress::Pace;
use crate::progress::{Crew, Progress, Stepper};
use crate::protocol::{Answer, Exchange, OfferedOrthologs, Order, Parcel, Question, Reply, Request, RequestId, order};
use crate::read::{self, Description};
use crate::session::{Session, Study};
use crate::settings::Role;
pub use errands::{pool, search_proteins};
use jobs::{Job, Jobs, Urgency};
use making::Making;

#[derive(Default)]
pub struct Engine {
    session: Session,
    /// A run, or a project that is being opened.
    run: Option<Making>,
    /// The result on show while it is made again, and what has been asked of it in the meantime.
    revival: Option<Making>,
    held_questions: Vec<(RequestId, Question)>,
    jobs: Jobs,
    /// The page shows one result until it hears of the next, so for a moment there may be two.
    results: BTreeMap<RequestId, Rc<Study>>,
    crew: Option<Rc<dyn Crew>>,
}

/// The reply to an order that is carried out at once.
fn at_once<O: Exchange>(order: O, work: impl FnOnce(O) -> Result<O::Answer, Error>) -> Option<Reply> {
    Some(Reply::Ended(work(order).map(O::answered)))
}

impl Engine {
    pub fn helped_by(crew: Rc<dyn Crew>) -> Self {
        Self { crew: Some(crew), ..Self::default() }
    }

    /// Gives the last reply to `request`, or `None` if it started work, which [`Engine::step`] then advances.
    ///
    /// `watch` hears how the reading of a file goes.
    pub fn handle(&mut self, id: RequestId, request: Request, watch: &mut dyn FnMut(Progress)) -> Option<Reply> {
        if !matches!(request, Request::Order(Order::ListExamples(_))) {
            self.jobs.end_warm_up();
        }
        match request {
            Request::Order(order) => self.carry_out(id, order, watch),
            Request::Ask { run, question } => self.ask(id, run, question),
        }
    }

    fn carry_out(&mut self, id: RequestId, order: Order, watch: &mut dyn FnMut(Progress)) -> Option<Reply> {
        match order {
            Order::WarmUp(order) => {
                let work = async |pace| answer::answered(order, async |_| warm_up::warm_up(&pace).await).await;
                self.jobs.begin(Job { id, urgency: Urgency::WarmUp, work: Stepper::new(work) })
            }
            Order::Load(order) => at_once(*order, |it| self.load(it, watch)),
            Order::Unload(order) => {
                self.session.unload(order.role);
                at_once(*order, |_| Ok(()))
            }
            Order::Identify(order) => at_once(*order, |it| read::likely_roles(&it.file.name(), it.file.into_source())),
            Order::Match(order) => at_once(*order, |it| Ok(self.session.survey(&it.settings, &it.names))),
            Order::OfferOrthologs(order) => at_once(*order, |it| self.offer_orthologs(it)),
            Order::Simulate(order) => at_once(*order, |it| example::simulated(it.kind)),
            Order::ListExamples(order) => at_once(*order, |it| example::hosted(&it.manifest)),
            Order::Experiment(order) => self.experiment(id, order),
            Order::Align(order) => {
                self.make_room_for_a_run();
                match self.session.run(order.plan) {
                    Ok(run) => self.run = Some(Making::by_running(id, run)),
                    Err(error) => return Some(Reply::Ended(Err(error))),
                }
                None
            }
            Order::AlignTwo(order) => {
                self.make_room_for_a_run();
                self.run = Some(Making::by_aligning_two(id, self.result(order.run), order.species));
                None
            }
            Order::Open(order) => {
                self.make_room_for_a_run();
                self.run = Some(Making::by_opening(id, order.project));
                None
            }
            Order::Rematch(order) => {
                self.make_room_for_a_run();
                self.run = Some(Making::by_rematching(id, self.result(order.run), *order));
                None
            }
            Order::Revive(order) => {
                self.end_revival();
                self.results.retain(|&held, _| held == order.run);
                if !self.results.is_empty() {
                    return at_once(*order, |_| Ok(()));
                }
                self.revival = Some(Making::by_reviving(id, *order));
                None
            }
            Order::Cancel(order) => {
                self.run.take_if(|run| run.request == order.request);
                self.results.remove(&order.request);
                self.jobs.cancel(order.request);
                self.held_questions.retain(|(asked, _)| *asked != order.request);
                at_once(*order, |_| Ok(()))
            }
        }
    }

    fn load(&mut self, order: order::Load, watch: &mut dyn FnMut(Progress)) -> Result<Option<Description>, Error> {
        let order::Load { role, file, options, labelling } = order;
        let (name, mut source) = (file.name(), file.into_source());
        self.session.unload(role);
        let is_network = matches!(role, Role::Network(_));
        if is_network && cells::needs_pooling(&mut source, &options, labelling).map_err(|error| error.in_file(&name))? {
            return Ok(None);
        }
        self.session.load(role, name, source, &options, watch).map(Some)
    }

    fn offer_orthologs(&self, order: order::OfferOrthologs) -> Result<Option<OfferedOrthologs>, Error> {
        let name = order.library.name();
        let library = OrthologLibrary::read(order.library.into_source()).map_err(|error| error.in_file(&name))?;
        let is_named = order.settings.reading.chosen().any(|(_, options)| options.organism.is_some());
        match self.session.built_in_list(&library, &order.settings) {
            Ok(list) => {
                Ok(Some(OfferedOrthologs { offer: list.offer, list: Parcel::new(&list.file_name, &list.bytes) }))
            }
            Err(error) if is_named => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// Advances the most urgent work for as long as `go_on` allows, and gives its progress or its end.
    pub fn step(&mut self, go_on: impl FnMut() -> bool) -> Option<(RequestId, Reply)> {
        let is_reviving = self.revival.is_some();
        if !is_reviving && (self.run.is_none() || self.jobs.is_awaited()) {
            return self.jobs.step(go_on);
        }
        let Making { request, result, work, preview } = self.revival.as_mut().or(self.run.as_mut())?;
        let (request, result) = (*request, *result);
        if let Some(preview) = preview.take() {
            return Some((request, Reply::Preview(Box::new(preview))));
        }
        self.crew.iter().for_each(|crew| work.enlist(crew.clone()));
        let Some(ending) = work.step_while(go_on) else { return Some((request, Reply::Progress(work.progress()))) };
        let ending: Result<Answer, Error> = ending.map(|(study, answer)| {
            self.results.insert(result, Rc::new(study));
            answer
        });
        if is_reviving {
            self.end_revival();
        } else {
            self.run = None;
        }
        Some((request, Reply::Ended(ending)))
    }

    pub fn is_running(&self) -> bool {
        self.run.is_some() || self.revival.is_some() || !self.jobs.is_empty()
    }

    fn make_room_for_a_run(&mut self) {
        self.run = None;
        // By now the page has heard of the last result, or cancelled it.
        while self.results.len() > 1 {
            self.results.pop_first();
        }
    }

    /// Takes up the questions that waited for it, which fail if it did not succeed.
    fn end_revival(&mut self) {
        let Some(revival) = self.revival.take() else { return };
        for (id, question) in std::mem::take(&mut self.held_questions) {
            self.jobs.queue(self.job(id, revival.result, question));
        }
    }

    fn experiment(&mut self, id: RequestId, order: Box<order::Experiment>) -> Option<Reply> {
        let wants_table = order.setup.count(Dial::OwnTable) == 1;
        let own_table = wants_table.then(|| self.session.network_a(&order.settings)).transpose();
        let work = Stepper::new(async move |pace| {
            let own_table = own_table?;
            on_demand!(views, async |order: Box<order::Experiment>,
                                     own_table: Option<Network>,
                                     pace: Pace|
                   -> Result<Answer, Error> {
                answer::answered(order, async |it| lab::observe(&it.setup, own_table, it.size, &pace).await).await
            })?
            .await
        });
        self.jobs.begin(Job { id, urgency: Urgency::Awaited, work })
    }

    fn ask(&mut self, id: RequestId, run: RequestId, question: Question) -> Option<Reply> {
        self.results.retain(|&id, _| id >= run);
        if self.revival.as_ref().is_some_and(|revival| revival.result == run) {
            self.held_questions.push((id, question));
            return None;
        }
        self.jobs.begin(self.job(id, run, question))
    }

    fn result(&self, run: RequestId) -> Result<Rc<Study>, Error> {
        let gone = || Error::new("This result is no longer held.", "Align the files again.");
        self.results.get(&run).cloned().ok_or_else(gone)
    }

    fn job(&self, id: RequestId, run: RequestId, question: Question) -> Job {
        let study = self.result(run);
        let urgency = match question {
            Question::HiddenPairs(_) | Question::HalfSamples(_) => Urgency::Check,
            Question::PrepareClusters(_) => Urgency::Preparation,
            Question::Backup(_) => Urgency::Backup,
            _ => Urgency::Awaited,
        };
        let work = Stepper::new(async move |pace| answer::answer(&*study?, question, &pace).await);
        self.crew.iter().for_each(|crew| work.enlist(crew.clone()));
        Job { id, urgency, work }
    }
}
