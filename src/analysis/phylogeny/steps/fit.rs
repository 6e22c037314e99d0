//! One gene's levels, fitted by generalised least squares.
//!
//! A level is the ancestor's in that group, plus the gene's offset in that species, plus drift along the tree and the
//! error of measurement. The offset is mostly gene length and annotation, so a change in all groups alike is no step.

use nalgebra::{DMatrix, DVector};

use super::scatter::{GroupMisfit, Misfits, Scales, Stray};
use crate::analysis::noise::mean;
use crate::analysis::shifts::FEWEST_GROUPS;
use crate::data::{Clade, FEWEST_SPECIES_FOR_LINEAGES, Tree};
use crate::kernel::Matrix;

/// Stands for a level that is missing.
const ENDLESS_VARIANCE: f64 = 1e9;
/// Keeps the offset of a species without any level from being undetermined.
const RIDGE: f64 = 1e-6;
/// A step whose standard error is larger than 30 in log2 rests on rounding errors.
const LEAST_INFORMATION: f64 = 1e-3;

/// Of one species, genes × groups.
pub struct Measured<'a> {
    pub means: &'a Matrix,
    pub variances: &'a Matrix,
}

pub struct Model<'a> {
    levels: &'a [Measured<'a>],
    /// The covariance of the species under Brownian motion.
    drift: DMatrix<f64>,
    pub scales: Scales,
}

struct GroupFit {
    group: usize,
    level: f32,
    species: usize,
    /// The inverse covariance of the species' levels, with the ancestor's level projected out.
    precision: DMatrix<f64>,
    /// The species' levels, less their offsets once those are fitted.
    levels: DVector<f64>,
}

pub struct GeneFit {
    groups: Vec<GroupFit>,
    /// Of the fitted offsets.
    covariance: DMatrix<f64>,
}

pub struct Candidate {
    pub group: usize,
    pub branch: usize,
    pub log2_fold: f64,
    /// By how much it lowers the weighted sum of squares.
    pub gain: f64,
}

impl<'a> Model<'a> {
    /// `variances` has that of the drift along each branch.
    pub fn new(levels: &'a [Measured<'a>], tree: &Tree, variances: &[f64]) -> Self {
        let shared = |a: usize, b: usize| {
            let above_both = |(clade, _): &(&Clade, &f64)| clade.contains(a) && clade.contains(b);
            tree.clades.iter().zip(variances).filter(above_both).map(|(_, variance)| variance).sum()
        };
        let drift = DMatrix::from_fn(tree.species, tree.species, shared);
        Self { levels, drift, scales: Scales::even(levels[0].means.columns(), levels.len()) }
    }

    pub fn fit(&self, gene: usize) -> Option<GeneFit> {
        // In a species with only two levels, a rise in one is a fall in the other.
        let is_usable =
            |own: &Measured| own.means.row(gene).iter().filter(|level| !level.is_nan()).count() >= FEWEST_GROUPS;
        let usable = Clade::of((0..self.levels.len()).filter(|&species| is_usable(&self.levels[species])));
        let mut groups: Vec<_> =
            (0..self.levels[0].means.columns()).filter_map(|group| self.in_group(gene, group, usable)).collect();
        if groups.len() < FEWEST_GROUPS {
            return None;
        }
        // Only differences between offsets matter, and the matrix of ones fixes their sum.
        let species = self.levels.len();
        let mut information = DMatrix::from_fn(species, species, |a, b| if a == b { 1.0 + RIDGE } else { 1.0 });
        let mut evidence = DVector::zeros(species);
        for own in &groups {
            information += &own.precision;
            evidence += &own.precision * &own.levels;
        }
        let covariance = information.cholesky()?.inverse();
        let offsets = &covariance * evidence;
        groups.iter_mut().for_each(|own| own.levels -= &offsets);
        Some(GeneFit { groups, covariance })
    }

    fn in_group(&self, gene: usize, group: usize, usable: Clade) -> Option<GroupFit> {
        let level_of = |species: usize| {
            if usable.contains(species) { self.levels[species].means[(gene, group)] } else { f32::NAN }
        };
        let measured = || (0..self.levels.len()).map(level_of);
        let species = measured().filter(|level| !level.is_nan()).count();
        if species < FEWEST_SPECIES_FOR_LINEAGES {
            return None;
        }
        let (level, mut covariance) = (mean(measured()), self.drift.clone());
        for (place, own) in self.levels.iter().enumerate() {
            let is_missing = level_of(place).is_nan();
            covariance[(place, place)] += if is_missing {
                ENDLESS_VARIANCE
            } else {
                self.scales.at_tip(group, place, own.variances[(gene, group)])
            };
        }
        let mut precision = (covariance * self.scales.of(group, level)).cholesky()?.inverse();
        let weights = precision.column_sum();
        precision.ger(-1.0 / weights.sum(), &weights, &weights, 1.0);
        let centred = measured().map(|own| if own.is_nan() { 0.0 } else { f64::from(own - level) });
        Some(GroupFit { group, level, species, precision, levels: DVector::from_iterator(self.levels.len(), centred) })
    }
}

impl GeneFit {
    pub fn misfits(&self) -> Misfits {
        let of_group = |own: &GroupFit| GroupMisfit {
            group: own.group,
            level: own.level,
            squares: (&own.precision * &own.levels).dot(&own.levels),
            degrees: (own.species - 1) as f64 - own.precision.dot(&self.covariance),
            strays: Vec::new(),
        };
        Misfits(self.groups.iter().map(of_group).collect())
    }

    pub fn misfits_with_strays(&self) -> Misfits {
        let mut misfits = self.misfits();
        for (misfit, own) in misfits.0.iter_mut().zip(&self.groups) {
            let stray = |species: usize| {
                let weights = own.precision.column(species);
                let information = weights[species] - weights.dot(&(&self.covariance * weights));
                let evidence = weights.dot(&own.levels);
                let squared_score = evidence * evidence / information;
                (information > LEAST_INFORMATION).then(|| Stray { species, squared_score, variance: 1.0 / information })
            };
            misfit.strays = (0..own.levels.len()).filter_map(stray).collect();
        }
        misfits
    }

    /// Each step that the levels say anything about.
    pub fn candidates(&self, tree: &Tree) -> Vec<Candidate> {
        let (mut candidates, branches): (_, Vec<usize>) = (Vec::new(), tree.distinct_branches().collect());
        let below = DMatrix::from_fn(tree.species, branches.len(), |species, place| {
            f64::from(tree.clades[branches[place]].contains(species))
        });
        for own in &self.groups {
            let weights = &own.precision * &below;
            let taken_by_offsets = &self.covariance * &weights;
            for (place, &branch) in branches.iter().enumerate() {
                let weights = weights.column(place);
                let information = weights.dot(&below.column(place)) - weights.dot(&taken_by_offsets.column(place));
                if information > LEAST_INFORMATION {
                    let log2_fold = weights.dot(&own.levels) / information;
                    candidates.push(Candidate {
                        group: own.group,
                        branch,
                        log2_fold,
                        gain: log2_fold * log2_fold * information,
                    });
                }
            }
        }
        candidates
    }
}
