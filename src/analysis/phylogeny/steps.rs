//! On which branch, and in which group of samples, each gene's expression took its surest step.
//!
//! Each step is fitted against Brownian motion on the tree, with the variances of the levels added at the tips. How far
//! genes stray is learned from the genes themselves: by branch, group, sample and level, and gene by gene.

mod composition;
mod fit;
mod scatter;

use crate::analysis::noise::Levels;
use crate::analysis::statistics::{false_discovery_rates, normal_lower_tail};
use crate::data::Tree;
use crate::progress::Pace;
use crate::record::Step;
pub use composition::corrects_composition;
use fit::{GeneFit, Measured, Model};
use scatter::{PRIOR_DEGREES, drift, prior_scale, rescale};

/// The scatter is learned from about so many genes.
const LEARNING_GENES: usize = 2000;
const LEARNING_ROUNDS: usize = 3;
const LEVELS_PER_PAUSE: usize = 20_000;

/// `levels` has genes × groups for each species. A gene gets `None` if too few of them have a value.
pub async fn steps(levels: &[Levels], tree: &Tree, pace: &Pace) -> Vec<Option<Step>> {
    let means = composition::corrected_means(levels, pace).await;
    let levels: Vec<Measured> =
        means.iter().zip(levels).map(|(means, own)| Measured { means, variances: &own.variances }).collect();
    let genes = levels[0].means.rows();
    let learning: Vec<usize> = (0..genes).step_by(genes.div_ceil(LEARNING_GENES).max(1)).collect();
    let mut model = Model::new(&levels, tree, &drift(&levels, tree, &learning));
    let genes_per_pause = (LEVELS_PER_PAUSE / (levels.len() * levels[0].means.columns()).max(1)).max(1);
    let mut usual_scale = 1.0;
    for round in 0..=LEARNING_ROUNDS {
        let mut misfits = Vec::new();
        for some in learning.chunks(genes_per_pause) {
            misfits.extend(some.iter().filter_map(|&gene| Some(model.fit(gene)?.misfits_with_strays())));
            pace.pause(0, 1).await;
        }
        if round < LEARNING_ROUNDS { rescale(&mut model.scales, &misfits) } else { usual_scale = prior_scale(&misfits) }
    }
    let (mut steps, mut p_values) = (Vec::new(), Vec::new());
    for gene in 0..genes {
        let (step, p_value) = model.fit(gene).and_then(|fit| surest_step(&fit, tree, usual_scale)).unzip();
        steps.push(step);
        p_values.extend(p_value);
        if gene % genes_per_pause == 0 {
            pace.pause(gene, genes).await;
        }
    }
    let rates = false_discovery_rates(&p_values, p_values.len());
    steps.iter_mut().flatten().zip(rates).for_each(|(step, rate)| step.q_value = rate);
    steps
}

/// With its p-value, multiplied by the number of steps that it was chosen from.
fn surest_step(fit: &GeneFit, tree: &Tree, usual_scale: f64) -> Option<(Step, f64)> {
    let candidates = fit.candidates(tree);
    // Where a species lacks the gene, two branches may fit alike. The one with fewer species is given.
    let best = candidates.iter().reduce(|best, own| if own.gain > best.gain * (1.0 + 1e-6) { own } else { best })?;
    let misfits = fit.misfits();
    let degrees = PRIOR_DEGREES + misfits.degrees() - 1.0;
    let scale = (PRIOR_DEGREES * usual_scale + (misfits.squares() - best.gain).max(0.0)) / degrees;
    let rivals = candidates.iter().filter(|own| own.group == best.group);
    let branch_probability = 1.0 / rivals.map(|own| libm::exp((own.gain - best.gain) / scale / 2.0)).sum::<f64>();
    let score = as_normal(best.gain / scale, degrees);
    let step = Step {
        branch: best.branch,
        group: best.group,
        log2_fold: best.log2_fold,
        score,
        q_value: 1.0,
        branch_probability,
    };
    Some((step, (2.0 * normal_lower_tail(-score) * candidates.len() as f64).min(1.0)))
}

/// The standard normal value that is as rare as Student's t, by Wallace's (1959) approximation.
fn as_normal(t_squared: f64, degrees: f64) -> f64 {
    (degrees * libm::log1p(t_squared / degrees)).sqrt() * (8.0 * degrees + 1.0) / (8.0 * degrees + 3.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn students_t_has_its_tabled_tails() {
        // The two-sided 0.1% points of t and of the normal distribution.
        for (degrees, t) in [(10.0, 4.587), (30.0, 3.646), (120.0, 3.373)] {
            assert!((as_normal(t * t, degrees) - 3.291).abs() < 0.01);
        }
    }
}
