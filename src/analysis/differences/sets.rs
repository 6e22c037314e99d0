//! Whether the genes of a set moved together, against all genes: equation 14.
//!
//! The genes of a set are correlated, and so count for fewer than they are. How many fewer is seen from how their
//! residuals add up in each replicate or data set, as in camera (Wu & Smyth 2012). The cost is the sets' members ×
//! (branches × samples + replicates).

use std::collections::BTreeMap;

use super::scatter::{Scatter, moderated};
use super::steps::Contrast;
use super::{Fit, Model, Profile};
use crate::analysis::PARAMS;
use crate::analysis::statistics::{degrees_of_sum, false_discovery_rates, student_upper_tail};
use crate::kernel::{Arrange, Matrix, add_scaled};
use crate::progress::Pace;
use crate::record::{Evidence, SetShift};

/// A set has the mean evidence of its genes.
const STRENGTHS: [Evidence; 3] = [Evidence::None, Evidence::Individuals, Evidence::Studies];

/// What is summed for each branch and sample, by its place.
const GENES: usize = 0;
const WALD: usize = 1;
const WALD_SQUARED: usize = 2;
const PLAIN_FOLD: usize = 3;
const FOLD: usize = 4;
const ERROR_SHARE: usize = 5;
const EVIDENCE: usize = 6;
const PER_CONTRAST: usize = 7;
/// And for each replicate or data set: the genes, their residuals, and the squares of those.
const PER_TIP: usize = 3;

/// Which sets the genes are in.
#[derive(Default)]
pub struct Membership {
    pub sets: usize,
    /// By the places of the genes that show what is usual, their sets. A family counts through one of its pairs at most.
    pub of_typical: BTreeMap<usize, Vec<u32>>,
}

impl Membership {
    pub fn without_sets(typical: impl IntoIterator<Item = usize>) -> Self {
        Self { sets: 0, of_typical: typical.into_iter().map(|place| (place, Vec::new())).collect() }
    }
}

pub struct SetSums<'a> {
    model: &'a Model,
    /// For each species that has one, the term that its levels were last pooled by.
    terms: Vec<(usize, &'a Scatter)>,
    /// A row for each set, and a last one for all genes.
    sums: Matrix,
    degrees: f64,
}

impl<'a> SetSums<'a> {
    pub(super) fn new(model: &'a Model, sets: usize) -> Self {
        let last_term = |species: usize| {
            model.studies[species].as_ref().or(model.individuals[model.design.data_sets_of(species).start].as_ref())
        };
        let terms: Vec<_> =
            (0..model.design.tree.species).filter_map(|species| Some((species, last_term(species)?))).collect();
        let tips: usize = terms.iter().map(|term| term.1.forest.tips).sum();
        let width = PER_CONTRAST * model.design.branches().count() * model.design.samples() + PER_TIP * tips;
        Self { model, terms, sums: Matrix::zeros(sets + 1, width), degrees: 0.0 }
    }

    pub(super) fn add(&mut self, fit: &Fit, contrasts: &[Contrast], sets: &[u32]) {
        let all = self.sums.rows() - 1;
        if all == 0 {
            return;
        }
        let (mut row, least) = (
            Vec::with_capacity(self.sums.columns()),
            f64::from(super::levels::log2(PARAMS.pathways.least_level * PARAMS.differences.floor)),
        );
        for contrast in contrasts {
            for (sample, fold) in contrast.folds.iter().enumerate() {
                let mut sums = [0.0; PER_CONTRAST];
                if fold.exists() && contrast.sides[sample].iter().any(|&level| level >= least) {
                    sums[GENES] = 1.0;
                    sums[WALD] = fold.wald().clamp(-PARAMS.pathways.most_errors, PARAMS.pathways.most_errors);
                    sums[WALD_SQUARED] = sums[WALD] * sums[WALD];
                    sums[PLAIN_FOLD] = contrast.plain_fold(sample);
                    sums[FOLD] = fold.value;
                    sums[ERROR_SHARE] = contrast.errors[sample] / fold.variance;
                    sums[EVIDENCE] =
                        STRENGTHS.iter().filter(|&&weaker| weaker < contrast.evidence(sample)).count() as f64;
                }
                row.extend(sums.map(|sum| sum as f32));
            }
        }
        for &(species, term) in &self.terms {
            let scattered = fit.species[species].scattered.as_ref().expect("a term has pooled them");
            for (residual, &sample) in term.residuals(&scattered.propagated).into_iter().zip(&term.forest.sample_of) {
                let wald = (residual.wald() / scattered.factor.sqrt()) as f32;
                let counts = residual.exists() && scattered.tips.means[sample] >= least;
                row.extend(if counts { [1.0, wald, wald * wald] } else { [0.0; PER_TIP] });
            }
        }
        self.degrees = self.degrees.max(fit.species.iter().map(Profile::degrees).sum());
        for set in sets.iter().map(|&set| set as usize).chain([all]) {
            add_scaled(self.sums.row_mut(set), 1.0, &row);
        }
    }

    /// For each sample, by what factor the set's summed residuals vary more than those of independent genes.
    fn inflation(&self, set: usize) -> Vec<f64> {
        let samples = self.terms.iter().flat_map(|term| &term.1.forest.sample_of);
        let start = self.sums.columns() - PER_TIP * samples.clone().count();
        let tips = |set: usize| self.sums.row(set)[start..].as_chunks::<PER_TIP>().0.iter().copied();
        let mut by_sample = vec![[0.0_f64; 3]; self.model.design.samples()];
        let all = tips(self.sums.rows() - 1);
        for (([genes, residuals, squares], [all_genes, all_residuals, _]), &sample) in
            tips(set).zip(all).zip(samples.clone()).filter(|(([genes, ..], _), _)| *genes > 0.0)
        {
            let sum = f64::from(residuals - genes * all_residuals / all_genes);
            let [observed, expected, tips] = &mut by_sample[sample];
            *observed += sum * sum;
            *expected += f64::from(squares);
            *tips += 1.0;
        }
        let [observed, expected, tips] = [0, 1, 2].map(|part| by_sample.iter().map(|sums| sums[part]).sum::<f64>());
        let overall = (observed / expected).max(1.0);
        let in_sample = |&[observed, expected, tips_here]: &[f64; 3]| {
            let degrees = self.degrees * tips_here / tips;
            moderated(degrees * observed / expected, degrees, overall, PARAMS.differences.gene_prior_degrees)
                .max(overall)
        };
        by_sample.iter().map(in_sample).collect()
    }

    /// With the degrees of freedom of its score.
    fn test(
        &self,
        set: usize,
        (place, branch): (usize, usize),
        sample: usize,
        inflation: f64,
    ) -> Option<(SetShift, f64)> {
        let start = PER_CONTRAST * (place * self.model.design.samples() + sample);
        let [in_set, all] = [set, self.sums.rows() - 1].map(|row| &self.sums.row(row)[start..][..PER_CONTRAST]);
        let mean = |sums: &[f32], part: usize| f64::from(sums[part] / sums[GENES]);
        let (genes, excess) = (f64::from(in_set[GENES]), |part: usize| mean(in_set, part) - mean(all, part));
        if genes < PARAMS.pathways.fewest_genes || 2.0 * in_set[GENES] > all[GENES] {
            return None;
        }
        let (error, drift) = (mean(in_set, ERROR_SHARE) * inflation, 1.0 - mean(in_set, ERROR_SHARE));
        let spread = (mean(all, WALD_SQUARED) - mean(all, WALD) * mean(all, WALD)).max(0.5);
        // As for a gene, the plain levels must bear out half of the fold.
        let borne_out = (2.0 * excess(PLAIN_FOLD) / excess(FOLD)).min(1.0);
        let size =
            if borne_out > 0.0 && excess(WALD) * excess(FOLD) > 0.0 { borne_out * excess(WALD).abs() } else { 0.0 };
        let score = size * (genes / (spread * (error + drift))).sqrt();
        // Only the error's part of the variance is uncertain.
        let degrees = degrees_of_sum([(error, self.degrees), (drift, f64::INFINITY)]).min(1000.0);
        let evidence = STRENGTHS[if self.degrees > 0.0 { mean(in_set, EVIDENCE).round() as usize } else { 0 }];
        let shift = SetShift {
            set,
            branch,
            sample,
            genes: genes as usize,
            log2_fold: excess(FOLD),
            score,
            evidence,
            q_value: None,
        };
        Some((shift, degrees))
    }

    /// Each set in each sample, on the branch with the highest score.
    pub(super) async fn tested(self, pace: &Pace) -> Vec<SetShift> {
        let branches: Vec<_> = self.model.design.branches().enumerate().collect();
        let (mut shifts, mut p_values) = (Vec::new(), Vec::new());
        for set in 0..self.sums.rows() - 1 {
            for (sample, inflation) in self.inflation(set).into_iter().enumerate() {
                let tests = branches.iter().filter_map(|&branch| self.test(set, branch, sample, inflation));
                let Some((shift, degrees)) = tests.max_by(|x, y| x.0.score.total_cmp(&y.0.score)) else { continue };
                let p_value = || (2.0 * branches.len() as f64 * student_upper_tail(shift.score, degrees)).min(1.0);
                p_values.extend((shift.evidence != Evidence::None).then(p_value));
                shifts.push(shift);
            }
            if set % 100 == 0 {
                pace.checkpoint().await;
            }
        }
        let rated = shifts.iter_mut().filter(|shift| shift.evidence != Evidence::None);
        rated
            .zip(false_discovery_rates(&p_values, p_values.len()))
            .for_each(|(shift, rate)| shift.q_value = Some(rate));
        shifts.arrange_by(|x, y| y.score.total_cmp(&x.score));
        shifts
    }
}
