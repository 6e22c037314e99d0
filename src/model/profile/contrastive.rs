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

use nalgebra::{SMatrix, SVector};

use super::held_out::{HeldOut, each_row};
use super::hubness::Hubness;
use super::likelihood_ratio::{LikelihoodRatio, terms};
use super::params::PARAMS;
use super::terms::{Coefficients, TERMS, Terms};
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
    let full = maximise(&examples, PARAMS.contrastive.start, Terms::default(), pace).await;
    // The gain is that of the cosine alone. Hubness can tell listed genes from others, which is not a signal.
    let with_cosine = Terms { closeness: true, cosine: true, interaction: true, ..Terms::default() };
    let null = maximise(&examples, PARAMS.contrastive.prior_mean, with_cosine, pace).await;
    let held_out_gain = (full.value - null.value).max(0.0);
    let fitted = Coefficients::from_vector(full.point).weights.to_array().map(|weight| weight as f32);
    let weights = if held_out_gain < crate::model::PARAMS.signal.least_gain {
        Terms::default()
    } else {
        Terms::from_array(fitted)
    };
    LikelihoodRatio { weights, held_out_gain }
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
        information += slope * slope.transpose() * (example.weight * p_listed * (1.0 - p_listed));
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
        let mut draw_random_pairs = |a: usize, cosines: &mut [f32]| {
            let all = cosines.iter().zip(&columns).map(|(&cosine, &b)| Rival { cosine, b });
            let mut rivals: Vec<Rival> = all.collect();
            rivals.retain(|rival| similarity.position(NodeA::new(a), NodeB::new(rival.b)).is_none());
            stratified_sample(&mut rivals, per_stratum, &mut random, |Rival { cosine, b }, stands_for| {
                examples.push(example(a, b, cosine, false, weight * stands_for));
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

/// A gene of B that is not listed with the gene of A at hand.
#[derive(Clone, Copy)]
struct Rival {
    cosine: f32,
    b: usize,
}

/// Calls `keep` with `per_stratum` rivals from each stratum of falling cosine, and the number that each stands for.
/// Near pairs decide the fit, so the first stratum is kept whole, and each further one is several times as large.
fn stratified_sample(
    mut rest: &mut [Rival],
    per_stratum: usize,
    random: &mut Random,
    mut keep: impl FnMut(Rival, f64),
) {
    let mut size = per_stratum;
    while !rest.is_empty() {
        size = size.min(rest.len());
        rest.select_nth_unstable_by(size - 1, |x, y| y.cosine.total_cmp(&x.cosine).then(x.b.cmp(&y.b)));
        let stratum;
        (stratum, rest) = rest.split_at_mut(size);
        stratum.sort_unstable_by_key(|rival| rival.b);
        let (taken, offset) = (per_stratum.min(size), random.below(size));
        for k in 0..taken {
            keep(stratum[(offset + k * size / taken) % size], size as f64 / taken as f64);
        }
        size *= PARAMS.contrastive.stratum_growth;
    }
}
