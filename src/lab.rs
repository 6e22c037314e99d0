//! The Lab's experiments. Each sets up a small simulated problem, and runs the same code as a real alignment does.

pub mod by_hand;
mod dials;
pub mod evolve;
pub mod matching;
pub mod outgroup;
pub mod steps;
pub mod weights;

pub use dials::{Dial, DialSpec, Lesson, Setup, Unit};

use crate::data::{Network, NetworkPair, Problem};
use crate::progress::Pace;
use crate::settings::Settings;
use crate::simulate::mixtures;

/// The table that the mirror test halves, unless the user gives one.
pub fn mirror_table(setup: &Setup) -> Network {
    Network::Expression(mixtures(setup.count(Dial::Genes), setup.count(Dial::Samples), setup.count(Dial::Seed) as u64))
}

/// Simulated genes already stand in random order, and keeping it keeps the truth's numbering.
async fn problem(inputs: NetworkPair, pace: &Pace) -> Problem {
    Problem::new(inputs, Settings::default().correlation, &pace.part(0.0, 0.0)).await
}
