//! The models that align two networks. `docs/method.md` derives them.
//! Comments cite the paper's equations as 1 to 14, that page's by a D, and those for link lists by an L.
//!
//! - [`paper`] is the method of Berg & Lässig 2006, which searches for the one best alignment.
//! - [`posterior`] is the default, which gives the probability of each pair. It scores two expression tables by
//!   [`profile`] and other networks by [`graph`], and weighs the list of orthologs by [`node_prior`].
//! - [`params`] holds their constants, each with its origin, and [`stages`] their shares of the progress bar.
//!
//! The paper's scores, which both presets and the analyses use, are in [`crate::score`].

mod fitted;
mod graph;
mod inference;
mod limits;
mod list_worth;
mod marginals;
mod node_classes;
mod node_prior;
pub mod paper;
mod params;
mod per_species;
pub mod posterior;
pub mod profile;
mod report;
mod stages;

pub use fitted::{Fit, Fitted};
pub use limits::{MEMORY_LIMIT, check};
pub use list_worth::{ListWorths, list_worths, worth_notices};
use node_classes::NodeClasses;
use node_prior::{NodePrior, PerClass};
use params::PARAMS;
pub(crate) use params::params;
pub use per_species::PerSpecies;

use crate::data::{NetworkPair, Problem};
use crate::notice::{Error, Notice, NoticeKind};
use crate::on_demand::on_demand;
use crate::progress::{Pace, Task, Unpacked, copy_of};
use crate::settings::{Preset, Settings};

/// A helper's copy of any task that the models share.
pub fn copy_of_task(name: &str, packed: &[u8]) -> Option<Unpacked> {
    if name == paper::LookupSums::NAME {
        return on_demand!(paper, |packed: &[u8]| -> Unpacked { copy_of::<paper::LookupSums>(packed) }).ok();
    }
    profile::copy_of_task(name, packed).or_else(|| graph::copy_of_task(name, packed))
}

/// Aligns two networks by the method that `settings` names.
pub async fn fit(inputs: &NetworkPair, settings: &Settings, pace: &Pace) -> Result<Fit, Error> {
    let (problem, notices) = prepare(inputs, settings, &pace.part(0.0, 0.03)).await?;
    Ok(solve(problem, settings, notices, &pace.part(0.03, 1.0)).await)
}

/// Chooses the genes, if a run on them fits in memory.
pub async fn prepare(inputs: &NetworkPair, settings: &Settings, pace: &Pace) -> Result<(Problem, Vec<Notice>), Error> {
    check(inputs, settings)?;
    // Solving cannot fail, so the page fetches its code now.
    match (settings.preset, inputs.a.table().and(inputs.b.table())) {
        (Preset::Paper, _) => on_demand!(paper, || -> () {})?,
        (Preset::Default, None) => on_demand!(links, || -> () {})?,
        (Preset::Default, Some(_)) => {}
    }
    let (mut notices, pace) = (Vec::new(), pace.stage("Building the networks", 0.0, 1.0));
    Ok((Problem::prepare(inputs, settings, &mut notices, &pace).await, notices))
}

/// As [`fit`], for networks that are already prepared and known to fit.
pub async fn solve(problem: Problem, settings: &Settings, notices: Vec<Notice>, pace: &Pace) -> Fit {
    let remedy = match settings.preset {
        Preset::Default if problem.similarity.pairs().is_empty() => "List some orthologs",
        Preset::Default => "Check that the list belongs to these networks",
        Preset::Paper => "Use the default preset",
    };
    let mut fit = match settings.preset {
        Preset::Default => posterior::align(problem, settings, notices, pace).await,
        Preset::Paper => {
            on_demand!(paper, async |problem: Problem,
                                     settings: &'a Settings,
                                     notices: Vec<Notice>,
                                     pace: &'a Pace|
                   -> Fit { paper::align(problem, settings, notices, pace).await })
            .expect("`prepare` has fetched it")
            .await
        }
    };
    if fit.comparison.pairs.is_empty() {
        fit.comparison.notices.push(Notice::warning(
            NoticeKind::NothingAligned,
            format!("No pair scores better than leaving its genes unaligned. {remedy}, or ask for a global alignment."),
        ));
    }
    fit
}
