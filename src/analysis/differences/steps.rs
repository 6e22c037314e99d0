//! The test of a step on a branch, in each sample: equations 9 to 13.

use super::forest::{Estimate, Pool, against_other_samples};
use super::levels::typical;
use super::scatter::moderated;
use super::{Fit, Gene, Model};
use crate::analysis::PARAMS;
use crate::analysis::statistics::student_upper_tail;
use crate::data::Clade;
use crate::record::{Evidence, ShiftKind, Step};

/// One gene's species below a branch, against the others.
pub struct Contrast<'a> {
    model: &'a Model,
    fit: &'a Fit,
    pub branch: usize,
    clade: Clade,
    /// For each sample, before the other samples' are taken off.
    steps: &'a [Estimate],
    /// For each sample. The variance includes the drift that is usual on this branch.
    pub folds: Vec<Estimate>,
    /// For each sample, the variance without that drift: what the fold would scatter by if nothing had changed.
    pub errors: Vec<f64>,
    /// For each sample, the mean level of the others and of those below. NaN if there is none.
    pub sides: Vec<[f64; 2]>,
    pub degrees: f64,
}

/// A step that has no rate yet.
#[derive(Clone, Copy)]
pub struct Tested {
    pub step: Step,
    /// Whether its size makes it a shift, if it is sure.
    pub is_large: bool,
    /// Its fold, and the variance of that if nothing had changed. `None` if some of the data speak against it.
    fold: Option<Estimate>,
    degrees: f64,
    /// Among how many steps the gene's was chosen.
    choices: f64,
    /// Tells apart the samples of a gene that differs throughout.
    pub clarity: f64,
}

impl Tested {
    /// Equation 12, by Bonferroni's bound.
    pub fn p_value(&self) -> f64 {
        self.fold.map_or(1.0, |fold| (self.choices * p_value(fold, self.degrees)).min(1.0))
    }
}

/// Equation 10: the chance of so large a fold if the true one is negligible.
pub fn p_value(fold: Estimate, degrees: f64) -> f64 {
    let tail = |margin: f64| student_upper_tail((fold.value.abs() + margin) / fold.variance.sqrt(), degrees);
    tail(-PARAMS.differences.negligible_log2_fold) + tail(PARAMS.differences.negligible_log2_fold)
}

impl<'a> Contrast<'a> {
    pub(super) fn new(model: &'a Model, fit: &'a Fit, branch: usize) -> Self {
        let (tree, samples, on_tree) = (&model.design.tree, model.design.samples(), &fit.on_tree);
        let (clade, steps) = (tree.clades[branch], &on_tree.propagated.steps[branch * samples..][..samples]);
        let twin = tree.twin(branch);
        let own_drift = |sample: usize| {
            [branch].iter().chain(&twin).map(|own| on_tree.variances[own * samples + sample]).sum::<f64>()
        };
        let error = |sample: usize| (steps[sample].variance - own_drift(sample)).max(1e-4);

        // The gene's pace is judged by the other branches, so that its steps on this one do not count against it.
        let present = || (0..samples).filter(|&sample| steps[sample].exists());
        let explained: f64 = present().map(|sample| steps[sample].wald() * steps[sample].wald()).sum();
        let other_degrees = on_tree.tips.degrees - present().count() as f64 + f64::from(samples > 1);
        let other_squares = on_tree.propagated.squares.iter().sum::<f64>() - explained;
        let pace = if other_degrees > 0.0 {
            moderated(other_squares, other_degrees, 1.0, PARAMS.differences.gene_prior_degrees).max(1.0)
        } else {
            1.0
        };

        let weighted_error = |sample: usize| error(sample) / (steps[sample].variance * steps[sample].variance);
        let (all, all_errors) =
            (steps.iter().copied().collect::<Pool>().weight, present().map(weighted_error).sum::<f64>());
        let with_others = |sample: usize| {
            let others = all - 1.0 / steps[sample].variance;
            pace * (error(sample)
                + if samples > 1 { (all_errors - weighted_error(sample)) / (others * others) } else { 0.0 })
        };
        let sides = |sample: usize| {
            let (mut sums, mut counts) = ([0.0; 2], [0.0; 2]);
            for (species, level) in
                fit.species.iter().map(|own| own.levels[sample]).enumerate().filter(|own| own.1.exists())
            {
                sums[usize::from(clade.contains(species))] += level.value;
                counts[usize::from(clade.contains(species))] += 1.0;
            }
            [sums[0] / counts[0], sums[1] / counts[1]]
        };
        Self {
            folds: against_other_samples(steps)
                .map(|fold| Estimate { variance: pace * fold.variance, ..fold })
                .collect(),
            errors: (0..samples).map(with_others).collect(),
            sides: (0..samples).map(sides).collect(),
            degrees: PARAMS.differences.gene_prior_degrees + fit.species.iter().map(|own| own.degrees()).sum::<f64>(),
            model,
            fit,
            branch,
            clade,
            steps,
        }
    }

    /// The difference of the sides' levels, with no regard to the other samples.
    pub fn plain_fold(&self, sample: usize) -> f64 {
        self.sides[sample][1] - self.sides[sample][0]
    }

    fn measured(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).filter(|&sample| self.steps[sample].exists())
    }

    pub fn mean_plain_fold(&self) -> Estimate {
        let fold = |sample: usize| Estimate { value: self.plain_fold(sample), ..self.steps[sample] };
        self.measured().map(fold).collect::<Pool>().mean()
    }

    pub fn evidence(&self, sample: usize) -> Evidence {
        let side = |is_below: bool| {
            self.model.evidence_of(self.fit, sample, |species| self.clade.contains(species) == is_below)
        };
        side(true).min(side(false))
    }

    /// As the tables have them: of the others, and of those below.
    fn plain_levels(&self, sample: usize) -> [f32; 2] {
        let data_sets = || self.model.design.data_sets.iter().zip(&self.fit.plain);
        [false, true].map(|is_below| {
            typical(data_sets().filter(|own| self.clade.contains(own.0.species) == is_below).map(|own| own.1[sample]))
        })
    }

    /// The fold that there would be if this data set alone stood for its side.
    pub fn fold_by(&self, data_set: usize, sample: usize) -> Estimate {
        let (samples, is_below) =
            (self.steps.len(), self.clade.contains(self.model.design.data_sets[data_set].species));
        let step = |(sample, level): (usize, &Estimate)| {
            let (step, below) =
                (self.steps[sample], self.fit.on_tree.propagated.below[self.branch * samples + sample].value);
            let value = if is_below { level.value - (below - step.value) } else { below - level.value };
            if level.exists() { Estimate { value, ..step } } else { Estimate::MISSING }
        };
        let steps: Vec<Estimate> = self.fit.data_sets[data_set].iter().enumerate().map(step).collect();
        // With one sample there are no offsets to take off, and with more, they cancel here.
        against_other_samples(&steps).nth(sample).unwrap_or(Estimate::MISSING)
    }

    /// The data sets below the branch, and below its sisters.
    fn nearest_data_sets(&self) -> impl Iterator<Item = usize> {
        let design = &self.model.design;
        let parent = design.tree.parent(self.branch).map_or(design.tree.root(), |parent| design.tree.clades[parent]);
        (0..design.data_sets.len()).filter(move |&place| parent.contains(design.data_sets[place].species))
    }

    /// Equation 13. `spread` is the variance of all genes' mean folds.
    fn throughout(&self, spread: f64) -> Option<Estimate> {
        let mean = self.mean_plain_fold();
        let (fold, sign) = (Estimate { variance: mean.variance + spread, ..mean }, mean.value.signum());
        let holds_in = |sample: usize| {
            let least = (sign * self.plain_fold(sample)).min(sign * log2_ratio(self.plain_levels(sample)));
            least + self.errors[sample].sqrt() >= PARAMS.differences.throughout_log2_fold_in_each
        };
        let is_large = fold.value.abs() >= PARAMS.differences.throughout_log2_fold
            && fold.wald().abs() >= PARAMS.differences.throughout_deviations;
        (is_large && self.measured().count() > 1 && self.measured().all(holds_in)).then_some(fold)
    }

    /// Equation 11: the part of a fold that the plain levels bear out, discounted if both are faint.
    fn size(&self, sample: usize) -> f64 {
        let (fold, [others, below]) = (self.folds[sample].value, self.sides[sample]);
        let higher = f64::from(crate::kernel::exp((std::f64::consts::LN_2 * others.max(below)) as f32));
        fold.abs().min(fold.signum() * (below - others) + PARAMS.differences.least_plain_log2_fold).max(0.0) * higher
            / (higher + PARAMS.differences.faint_level)
    }

    fn score(&self, sample: usize, throughout: Option<Estimate>) -> f64 {
        let (size, variance) = match throughout {
            Some(fold) => (fold.value.abs() - Step::LEAST_LOG2_FOLD, fold.variance),
            None => (self.size(sample), self.folds[sample].variance),
        };
        size / (variance + PARAMS.differences.ranking_variance).sqrt()
    }

    fn test(&self, sample: usize, throughout: Option<Estimate>, choices: f64) -> Tested {
        let (levels, evidence, error) = (self.plain_levels(sample), self.evidence(sample), self.errors[sample].sqrt());
        // Between two species, all that happened on their one branch is the step. A larger tree can tell it from drift.
        let variance =
            if self.model.design.tree.species == 2 { self.errors[sample] } else { self.folds[sample].variance };
        let fold = throughout.unwrap_or(Estimate { variance, ..self.folds[sample] });
        let sign = fold.value.signum();
        let plain = (sign * self.plain_fold(sample)).min(sign * log2_ratio(levels));
        // A smaller fold must be borne out in proportion.
        let needed = PARAMS.differences.least_plain_log2_fold * (fold.value.abs() / Step::LEAST_LOG2_FOLD).min(1.0);
        let bears_out = |data_set: usize| match throughout {
            Some(_) => {
                let is_below = self.clade.contains(self.model.design.data_sets[data_set].species);
                let (level, [others, below]) = (self.fit.data_sets[data_set][sample], self.sides[sample]);
                !level.exists()
                    || sign * if is_below { level.value - others } else { below - level.value } >= Step::LEAST_LOG2_FOLD
            }
            None => Some(self.fold_by(data_set, sample)).is_some_and(|own| !own.exists() || sign * own.value >= needed),
        };
        // A fold well within its error has no rate worth the cost of asking each data set.
        let is_borne_out = plain >= needed
            && fold.wald().abs() > 2.0
            && (self.model.design.data_sets.len() == 2 || self.nearest_data_sets().all(bears_out));
        let least_fold = match (evidence, throughout) {
            (Evidence::None, Some(_)) => {
                (fold.value.abs() - PARAMS.differences.throughout_deviations * fold.variance.sqrt())
                    / PARAMS.differences.range_error
            }
            (Evidence::None, None) => {
                let shared = self.fit.on_tree.tips.prominences[sample].abs();
                (self.size(sample)
                    - (PARAMS.differences.range_error - 1.0) * shared
                    - PARAMS.differences.candidate_errors * error)
                    / PARAMS.differences.range_error
            }
            _ => fold.value.abs(),
        };
        let step = Step {
            branch: self.branch,
            sample,
            kind: if throughout.is_some() { ShiftKind::Throughout } else { ShiftKind::InSample },
            log2_fold: if throughout.is_some() { log2_ratio(levels) } else { fold.value },
            levels: Some(levels.map(|level| self.model.shown(level))),
            score: self.score(sample, throughout),
            evidence,
            q_value: None,
            is_shifted: false,
            branch_probability: 1.0,
            moves_with: None,
        };
        let is_large = is_borne_out && least_fold.min(step.log2_fold.abs()) >= Step::LEAST_LOG2_FOLD;
        Tested {
            step,
            is_large,
            fold: is_borne_out.then_some(fold),
            degrees: self.degrees,
            choices,
            clarity: plain - error,
        }
    }
}

fn log2_ratio([others, below]: [f32; 2]) -> f64 {
    super::levels::log2((below + PARAMS.differences.floor) / (others + PARAMS.differences.floor)).into()
}

impl Model {
    pub(super) fn contrasts<'a>(&'a self, fit: &'a Fit) -> Vec<Contrast<'a>> {
        self.design.branches().map(|branch| Contrast::new(self, fit, branch)).collect()
    }

    /// A gene's fold on one branch in one sample, in standard errors.
    pub fn wald(&self, gene: &impl Gene, branch: usize, sample: usize) -> f64 {
        Contrast::new(self, &self.gene(gene), branch).folds[sample].wald()
    }

    /// For each sample that the gene can be tested in, the step on the branch with the highest score.
    pub(super) fn tests(&self, contrasts: &[Contrast]) -> Vec<Tested> {
        let throughout: Vec<_> =
            contrasts.iter().zip(&self.offset_variances).map(|(own, &spread)| own.throughout(spread)).collect();
        let choices = contrasts.iter().flat_map(|own| &own.folds).filter(|fold| fold.exists()).count() as f64;
        let in_sample = |sample: usize| {
            let rivals = || contrasts.iter().zip(&throughout).filter(|(own, _)| own.folds[sample].exists());
            let scored = rivals().map(|(own, &throughout)| (own.score(sample, throughout), own, throughout));
            // Where a species lacks the gene, two branches may fit alike. The one with fewer species is given.
            let (_, best, throughout) =
                scored.reduce(|best, next| if next.0 > best.0 * (1.0 + 1e-6) { next } else { best })?;
            let mut tested = best.test(sample, throughout, choices);
            if throughout.is_none() && contrasts.len() > 1 {
                let gain = |own: &Contrast| own.folds[sample].wald() * own.folds[sample].wald() / 2.0;
                let odds = rivals().map(|(own, _)| crate::kernel::exp((gain(own) - gain(best)) as f32));
                tested.step.branch_probability = 1.0 / odds.map(f64::from).sum::<f64>();
            }
            Some(tested)
        };
        (0..self.design.samples()).filter_map(in_sample).collect()
    }
}
