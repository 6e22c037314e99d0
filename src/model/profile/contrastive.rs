//! Fits the weights of the likelihood ratio by noise-contrastive estimation (Gutmann & Hyvärinen 2010).
//!
//! A logistic classifier learns to tell held-out listed pairs from ν times as many random ones. With `R` the ratio of a
//! pair ([`Coefficients`]), it maximises
//!
//! ```text
//! Σ over listed pairs of log(R / (R + ν))  +  Σ over random pairs of log(ν / (R + ν))  +  a Gaussian log-prior.
//! ```
//!
//! The fitted ratio then averages 1 over random pairs, whether or not a gene's partner is among them, which is what a
//! local alignment needs. Drawing the examples costs a cosine for each two listed pairs of one group, and each step of
//! the fit costs one pass over the examples.

use foldhash::HashMap;
use nalgebra::{SMatrix, SVector};

use super::held_out::{HeldOut, each_row};
use super::hubness::Hubness;
use super::likelihood_ratio::{LikelihoodRatio, terms};
use super::params::PARAMS;
use super::terms::{Coefficients, TERMS, Terms};
use crate::data::profile::keys_of;
use crate::data::{NodeA, NodeB, Pair, Similarity, indices};
use crate::kernel::Directions;
use crate::model::PerSpecies;
use crate::progress::Pace;
use crate::random::Random;

/// [`Coefficients`] as the optimiser sees them.
type Vector = SVector<f64, { TERMS + 1 }>;

impl Coefficients {
    fn to_vector(self) -> Vector {
        Vector::from_iterator(self.weights.to_array().into_iter().chain([self.unrelated_log_odds]))
    }

    fn from_vector(vector: Vector) -> Self {
        let [weights @ .., unrelated_log_odds]: [f64; TERMS + 1] = vector.into();
        Self { weights: Terms::from_array(weights), unrelated_log_odds }
    }
}

/// A listed or a random pair.
struct Example {
    terms: [f64; TERMS],
    is_listed: bool,
    /// The number of pairs that it stands for.
    weight: f64,
}

pub async fn fit(
    held_out: &HeldOut,
    hubness: &PerSpecies<Vec<Hubness>>,
    similarity: &Similarity,
    seed: u64,
    pace: &Pace,
) -> LikelihoodRatio {
    let examples = examples(held_out, hubness, similarity, seed, pace).await;
    let sample = sample_of(&examples);
    let maximum = async |mut start, is_fixed| {
        if let Some(sample) = &sample {
            start = Coefficients::from_vector(maximise(sample, start, is_fixed, pace).await.point);
        }
        maximise(&examples, start, is_fixed, pace).await
    };
    let full = maximum(PARAMS.contrastive.start, Terms::default()).await;
    // The gain is that of the cosine alone. Hubness can tell listed genes from others, which is not a signal.
    let with_cosine = Terms { closeness: true, cosine: true, interaction: true, ..Terms::default() };
    let null = maximum(PARAMS.contrastive.prior_mean, with_cosine).await;
    let held_out_gain = (full.value - null.value).max(0.0);
    let fitted = Coefficients::from_vector(full.point).weights.to_array().map(|weight| weight as f32);
    let weights = if held_out_gain < crate::model::PARAMS.signal.least_gain {
        Terms::default()
    } else {
        Terms::from_array(fitted)
    };
    LikelihoodRatio { weights, held_out_gain }
}

/// Of many examples, a few that stand for all. The first steps of a fit need no more.
fn sample_of(examples: &[Example]) -> Option<Vec<Example>> {
    // A prime, so that it falls out of step with the strata.
    const STRIDE: usize = 13;
    let standing_for_more = |example: &Example| Example { weight: example.weight * STRIDE as f64, ..*example };
    (examples.len() > 1000 * STRIDE).then(|| examples.iter().step_by(STRIDE).map(standing_for_more).collect())
}

/// The objective at one point, with its derivatives.
struct Objective {
    point: Vector,
    value: f64,
    gradient: Vector,
    /// The Fisher information.
    information: SMatrix<f64, { TERMS + 1 }, { TERMS + 1 }>,
}

/// Equation D8.
fn objective(examples: &[Example], point: Vector) -> Objective {
    /// Keeps `exp(L)` finite.
    const MOST_LOG_RATIO: f64 = 200.0;
    let noise_ratio = PARAMS.contrastive.noise_ratio;
    let precision = PARAMS.contrastive.prior_precision.to_vector();
    let from_prior = point - PARAMS.contrastive.prior_mean.to_vector();
    let mut gradient = -precision.component_mul(&from_prior);
    let (mut value, mut information) = (gradient.dot(&from_prior) / 2.0, SMatrix::from_diagonal(&precision));

    let Coefficients { weights, unrelated_log_odds } = Coefficients::from_vector(point);
    let (weights, unrelated) = (weights.to_array(), 1.0 / (1.0 + libm::exp(-unrelated_log_odds)));
    for example in examples {
        let log_ratio: f64 = example.terms.iter().zip(&weights).map(|(term, weight)| term * weight).sum();
        let related = (1.0 - unrelated) * libm::exp(log_ratio.min(MOST_LOG_RATIO));
        let ratio = unrelated + related;
        // The gradient of log R: by each weight, and last by the log-odds of ε.
        let by_log_odds = unrelated * (1.0 - unrelated - related);
        let slope = Vector::from_fn(|k, _| example.terms.get(k).map_or(by_log_odds, |term| term * related)) / ratio;
        let p_listed = ratio / (ratio + noise_ratio);
        let p_observed = if example.is_listed { p_listed } else { noise_ratio / (ratio + noise_ratio) };
        value += example.weight * libm::log(p_observed);
        gradient += slope * (example.weight * (f64::from(example.is_listed) - p_listed));
        // The lower half is all that the Cholesky factor reads.
        information.syger(example.weight * p_listed * (1.0 - p_listed), &slope, &slope, 1.0);
    }
    Objective { point, value, gradient, information }
}

/// Fisher scoring with step halving. The weights marked in `is_fixed` keep their starting values.
async fn maximise(examples: &[Example], start: Coefficients, is_fixed: Terms<bool>, pace: &Pace) -> Objective {
    let is_fixed = is_fixed.to_array();
    let mut here = objective(examples, start.to_vector());
    for _ in 0..PARAMS.contrastive.most_steps {
        for term in (0..TERMS).filter(|&term| is_fixed[term]) {
            here.information.row_mut(term).fill(0.0);
            here.information.column_mut(term).fill(0.0);
            (here.information[(term, term)], here.gradient[term]) = (1.0, 0.0);
        }
        let Some(mut step) = here.information.cholesky().map(|factor| factor.solve(&here.gradient)) else { break };
        if step.dot(&here.gradient) < PARAMS.contrastive.tolerance {
            break;
        }
        step /= (step.amax() / PARAMS.contrastive.longest_step).max(1.0);
        let points = (0..PARAMS.contrastive.most_halvings).map(|halvings| here.point + step / f64::from(1 << halvings));
        let better = points.map(|point| objective(examples, point)).find(|there| there.value > here.value);
        let Some(better) = better else { break };
        here = better;
        pace.checkpoint().await;
    }
    here
}

/// The listed pairs, and random pairs of the same genes, so that a gene's being listed is not mistaken for a match.
async fn examples(
    held_out: &HeldOut,
    hubness: &PerSpecies<Vec<Hubness>>,
    similarity: &Similarity,
    seed: u64,
    pace: &Pace,
) -> Vec<Example> {
    let params = PARAMS.contrastive;
    let groups = held_out.exemplary_pairs(similarity);
    let listed: Vec<Pair> = groups.concat();
    let example = |a: usize, b: usize, cosine, is_listed, weight| Example {
        terms: terms(cosine, hubness.a[a], hubness.b[b]).to_array().map(f64::from),
        is_listed,
        weight,
    };
    let cosines = held_out.cosines(&listed, pace).await;
    let mut examples: Vec<Example> =
        listed.iter().zip(cosines).map(|((a, b), cosine)| example(a.index(), b.index(), cosine, true, 1.0)).collect();

    let mut random = Random::new(seed, "contrast");
    let per_stratum =
        (params.draws_per_stratum / listed.len()).clamp(params.fewest_draws_per_gene, params.most_draws_per_gene);
    // A short list has too few genes of its own to contrast with.
    let padding = params.padding_genes.saturating_sub(params.padding_per_listed_pair * listed.len());
    for (index, group) in groups.iter().enumerate() {
        let (rows, mut columns) = indices(group.iter().copied());
        let unlisted = (0..held_out.genes().b).filter(|&b| similarity.partners_of_b(NodeB::new(b)) == 0);
        columns.extend(unlisted.take(padding));
        let weight = params.noise_ratio / columns.len().saturating_sub(1).max(1) as f64;
        let places: HashMap<usize, usize> = columns.iter().copied().zip(0..).collect();
        let mut draw_random_pairs = |a: usize, cosines: &mut [f32]| {
            for partner in similarity.of(NodeA::new(a)) {
                places.get(&partner.b.index()).inspect(|&&place| cosines[place] = f32::NAN);
            }
            stratified_sample(cosines, per_stratum, &mut random, |place, stands_for| {
                examples.push(example(a, columns[place], cosines[place], false, weight * stands_for));
            });
        };
        let pace = pace.nth(index, groups.len());
        for space in 0..held_out.spaces() {
            let (rows, embedded) = held_out.in_space(space, &rows, &columns, &pace).await;
            let visit = |row: usize, cosines: &mut [f32]| draw_random_pairs(rows[row], cosines);
            each_row(&embedded.a, &Directions::new(&embedded.b), &pace, visit).await;
        }
    }
    examples
}

/// Calls `keep` with the places of `per_stratum` cosines from each stratum of falling cosine, and the number that each
/// stands for. Near pairs decide the fit, so the first stratum is kept whole, and each further one is several times as
/// large. A cosine that is NaN takes no part.
fn stratified_sample(cosines: &[f32], per_stratum: usize, random: &mut Random, mut keep: impl FnMut(usize, f64)) {
    let (mut keys, mut draws) = (keys_of(cosines), Vec::new());
    let (mut end, mut size) = (keys.len(), per_stratum);
    while end > 0 {
        size = size.min(end);
        let (taken, offset) = (per_stratum.min(size), random.below(size));
        draws.extend((0..taken).map(|k| (end - 1 - (offset + k * size) / taken, size as f64 / taken as f64)));
        (end, size) = (end - size, size * PARAMS.contrastive.stratum_growth);
    }
    // From the lowest rank up, so that each selection has less to sift.
    let mut settled = 0;
    for &(rank, stands_for) in draws.iter().rev() {
        keep(*keys[settled..].select_nth_unstable(rank - settled).1 as u32 as usize, stands_for);
        settled = rank + 1;
    }
}
