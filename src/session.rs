//! The one door, under the worker, the command and the library alike: files go in, and a [`Study`] comes out.

mod findings_cache;
mod model_cache;
#[cfg(not(target_arch = "wasm32"))]
mod request;
mod run;
mod study;

use std::ops::ControlFlow;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

#[cfg(not(target_arch = "wasm32"))]
pub use request::{Companion, Request, ResolvedRequest};
pub use run::{Run, compare};
pub use study::{OpenedStudy, Study};

use crate::data::Network;
use crate::inputs;
use crate::inputs::{Combined, Survey};
use crate::notice::Error;
use crate::orthology::{BuiltInList, OrthologLibrary};
use crate::progress::Progress;
use crate::read::{self, Description, Files, Original, Source};
use crate::record::ExampleFacts;
use crate::settings::{FileOptions, ReadingSettings, Role, Settings};

/// What a run takes besides its files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub settings: Settings,
    /// The name of each species. It finds the species' column of orthologs, and its tip of the tree.
    pub names: Vec<String>,
    /// Among three or more species, aligns each two even if the comparison can do without.
    pub aligns_all_pairs: bool,
    pub example: Option<ExampleFacts>,
}

/// The files that have been read.
#[derive(Default)]
pub struct Session {
    files: Files,
    /// Names are matched before the run, and the run need not match them again.
    combined: Option<(Basis, Rc<Combined>)>,
}

/// All that combining the files depends on: the settings for reading, and the species' names.
type Basis = (ReadingSettings, Vec<String>);

impl Session {
    /// The library's orthologs for the species of the networks.
    pub fn built_in_list(&self, library: &OrthologLibrary, settings: &Settings) -> Result<BuiltInList, Error> {
        library.list_for(&self.files, settings)
    }

    /// Reads a file, and keeps it in place of the role's last. `watch` hears how the reading goes.
    pub fn load(
        &mut self,
        role: Role,
        name: String,
        mut source: Box<dyn Source>,
        options: &FileOptions,
        watch: &mut dyn FnMut(Progress),
    ) -> Result<Description, Error> {
        // First, so that a failure leaves no earlier file in the role, and the two never fill the memory together.
        self.unload(role);
        let mut file = read::read(&name, &mut source, Some(role), options, &mut |done, size| {
            watch(Progress { fraction: done as f64 / size.max(1) as f64, ..Progress::default() });
            ControlFlow::Continue(())
        })?;
        file.original = Some(Original::new(role, name, source));
        Ok(self.files.entry(role).or_insert(file).description.clone())
    }

    pub fn unload(&mut self, role: Role) {
        self.files.remove(&role);
        self.combined = None;
    }

    /// What the files come to under the settings, also while some are missing or at fault.
    pub fn survey(&mut self, settings: &Settings, names: &[String]) -> Survey {
        // First, so that the old networks and the new never fill the memory together.
        self.combined = None;
        let (survey, combined) = inputs::survey(&self.files, settings, names);
        self.combined = combined.map(|combined| ((settings.for_reading(), names.to_vec()), Rc::new(combined)));
        survey
    }

    pub fn network_a(&self, settings: &Settings) -> Result<Network, Error> {
        Ok(inputs::network_a(&self.files, settings)?.0)
    }

    /// Fails if the files do not fit together.
    pub fn run(&mut self, plan: Plan) -> Result<Run, Error> {
        let basis = (plan.settings.for_reading(), plan.names.clone());
        let files = match self.combined.take().filter(|(made_under, _)| *made_under == basis) {
            Some((_, combined)) => combined,
            None => Rc::new(inputs::combine(&self.files, &plan.settings, &plan.names)?),
        };
        self.combined = Some((basis, Rc::clone(&files)));
        Ok(Run { files, plan })
    }
}
