//! Evolves two weighted networks, aligns them, and reads the rates of change back from the alignment.

use super::Setup;
use crate::data::profile::standardise;
use crate::data::{Matching, Pair};
use crate::model;
use crate::notice::Error;
use crate::progress::Pace;
use crate::record::Comparison;
use crate::score::Relation;
use crate::settings::{Correlation, Preset, Settings};
use crate::simulate::{Evolution, NetworkKind, Simulation, simulate};

pub struct Evolved {
    pub comparison: Comparison,
    pub evolution: Evolution,
    pub truth: Matching,
    /// The true pairs that swaps made.
    pub displacements: Vec<Pair>,
}

pub async fn run(setup: &Setup, pace: &Pace) -> Result<Evolved, Error> {
    let evolution = Evolution { kind: NetworkKind::Weighted, genes: 300, degree: 36.0, ..setup.evolution() };
    let Simulation { inputs, truth, displacements, .. } = simulate(&evolution)?;
    let settings = Settings { preset: Preset::Paper, ..Settings::default() };
    let comparison = model::solve(super::problem(inputs, pace).await, &settings, Vec::new(), pace).await.comparison;
    Ok(Evolved { comparison, evolution, truth, displacements })
}

impl Evolved {
    /// Turnover and diffusion in each lineage, if enough links are aligned to tell.
    ///
    /// A link outlasts both lineages with the chance `(1 − turnover)²`, and its logarithmic weights then correlate by
    /// `1 − diffusion`. Links that meet by chance are taken out of both figures.
    pub fn inferred_rates(&self) -> Option<[f64; 2]> {
        let pairs: Vec<Pair> = self.comparison.alignment.pairs().collect();
        let (mut counts, mut weights) = ([0.0; 2], [Vec::new(), Vec::new()]);
        for (from, to) in (0..pairs.len()).flat_map(|from| (0..from).map(move |to| (from, to))) {
            let (a, b, _) = self.comparison.link(pairs[from], pairs[to]);
            for (side, weight) in [a, b].into_iter().enumerate().filter(|link| link.1 != 0.0) {
                counts[side] += 1.0;
                weights[side].extend((a * b != 0.0).then(|| libm::logf(weight)));
            }
        }
        let (shared, in_a) = (weights[0].len() as f64, counts[0]);
        // New links fall at random, so they hit one of the other species' as often as its density says.
        let density = 2.0 * counts[1] / (pairs.len() * pairs.len()) as f64;
        let kept = (shared / in_a - density) / (1.0 - density);
        weights.iter_mut().for_each(|side| standardise(side, Correlation::Pearson));
        let correlation = f64::from(crate::kernel::dot(&weights[0], &weights[1])) * shared / (kept * in_a);
        (shared >= 30.0 && kept > 0.0).then(|| [1.0 - kept.sqrt(), 1.0 - correlation].map(|rate| rate.clamp(0.0, 1.0)))
    }

    pub fn found_displacements(&self) -> usize {
        let found = self.comparison.pairs.iter().filter(|pair| pair.relation == Relation::Displacement);
        found.filter(|pair| self.displacements.contains(&pair.pair())).count()
    }
}
