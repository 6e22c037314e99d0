//! The ways in which the engine comes by a result.

use std::cell::Cell;
use std::rc::Rc;

use super::result::outcome;
use super::samples::rematch;
use super::shifts;
use crate::notice::Error;
use crate::on_demand::on_demand;
use crate::progress::{Pace, Stepper};
use crate::protocol::{Answer, EarlyFindings, Exchange, Parcel, ProjectContents, Remains, Rematched, RequestId, order};
use crate::session::{OpenedStudy, Plan, Run, Session, Study};
use crate::settings::{Role, SpeciesId};

pub struct Making {
    pub request: RequestId,
    /// The id that the result will go by.
    pub result: RequestId,
    /// It gives the result, and the answer to the request.
    pub work: Stepper<'static, Result<(Study, Answer), Error>>,
    /// Holds the first findings until the page is told of them.
    pub preview: Rc<Cell<Option<EarlyFindings>>>,
}

impl Making {
    fn new(request: RequestId, work: impl AsyncFnOnce(Pace) -> Result<(Study, Answer), Error> + 'static) -> Self {
        Self { request, result: request, work: Stepper::new(work), preview: Rc::default() }
    }

    pub fn by_running(request: RequestId, run: Run) -> Self {
        let preview = Rc::<Cell<_>>::default();
        let told = Rc::clone(&preview);
        let work = async move |pace| {
            let study =
                run.complete_telling(|record| told.set(record.findings.as_deref().map(shifts::preview)), &pace).await?;
            let answer = order::Align::answered(outcome(&study));
            Ok((study, answer))
        };
        Self { preview, ..Self::new(request, work) }
    }

    pub fn by_aligning_two(request: RequestId, before: Result<Rc<Study>, Error>, species: [SpeciesId; 2]) -> Self {
        Self::new(request, async move |pace| {
            let study = before?.with_pair(species, &pace).await?;
            let answer = order::AlignTwo::answered(outcome(&study));
            Ok((study, answer))
        })
    }

    pub fn by_opening(request: RequestId, file: Parcel) -> Self {
        Self::new(request, async move |pace| {
            let OpenedStudy { study, names, files } = open(file, &pace).await?;
            let files = files.iter().map(|file| (file.role, Parcel::new(&file.name, &file.bytes))).collect();
            let contents = ProjectContents { outcome: outcome(&study), plan: study.plan(names), files };
            Ok((study, order::Open::answered(contents)))
        })
    }

    pub fn by_rematching(request: RequestId, before: Result<Rc<Study>, Error>, order: order::Rematch) -> Self {
        Self::new(request, async move |pace| {
            let before = before?;
            let rematching = on_demand!(views, async |before: Rc<Study>,
                                                      order: order::Rematch,
                                                      pace: Pace|
                   -> Result<(Study, Option<Parcel>), Error> {
                rematch(&before, &order.changes, &order.names, &pace).await
            })?;
            let (study, file) = rematching.await?;
            let answer = order::Rematch::answered(Rematched { outcome: outcome(&study), file });
            Ok((study, answer))
        })
    }

    /// For a result that the page still shows, after the worker that held it has gone.
    pub fn by_reviving(request: RequestId, order::Revive { run, remains }: order::Revive) -> Self {
        let work = async move |pace| {
            let study = match remains {
                Remains::Project(file) => open(file, &pace).await?.study,
                // The same files and settings give the same result.
                Remains::Inputs { files, plan, pair: None } => run_anew(files, *plan, &pace).await?,
                Remains::Inputs { files, plan, pair: Some(pair) } => {
                    run_anew(files, *plan, &pace).await?.with_pair(pair, &pace).await?
                }
            };
            Ok((study, order::Revive::answered(())))
        };
        Self { result: run, ..Self::new(request, work) }
    }
}

async fn open(file: Parcel, pace: &Pace) -> Result<OpenedStudy, Error> {
    let name = file.name();
    Study::open(file.into_source(), pace).await.map_err(|error| error.in_file(&name))
}

/// Reads and compares `files` in a session of their own.
pub async fn run_anew(files: Vec<(Role, Parcel)>, plan: Plan, pace: &Pace) -> Result<Study, Error> {
    let mut session = Session::default();
    for (role, file) in files {
        pace.pause(0, 1).await;
        session.load(role, file.name(), file.into_source(), &plan.settings.reading.of(role), &mut |_| ())?;
    }
    // As the page does before a run.
    session.survey(&plan.settings, &plan.names);
    let run = session.run(plan)?;
    drop(session);
    run.complete(pace).await
}
