//! Takes out what sets a whole sample apart from its counterparts.
//!
//! One species' piece of heart holds more blood, or was sequenced with a narrower range. That moves thousands of genes,
//! each by how it is expressed elsewhere, and is no step of any one of them. So each sample's departures from the other
//! species are regressed on the genes' mean profiles, and only the residuals are kept.

use nalgebra::{DMatrix, DVector};

use crate::analysis::noise::{Levels, mean};
use crate::kernel::Matrix;
use crate::progress::Pace;

/// With fewer genes for each coefficient, the fit would take up the genes' own steps.
const GENES_PER_COEFFICIENT: usize = 40;
/// The cost grows with the square of the groups.
const MOST_GROUPS: usize = 200;
/// A centred profile sums to zero, so one of its coefficients is free.
const RIDGE: f64 = 1.0;
const GENES_PER_PAUSE: usize = 100;

pub fn corrects_composition(genes: usize, groups: usize) -> bool {
    groups <= MOST_GROUPS && genes >= GENES_PER_COEFFICIENT * (groups + 2)
}

/// For each species, genes × groups.
pub async fn corrected_means(levels: &[Levels], pace: &Pace) -> Vec<Matrix> {
    let mut means: Vec<Matrix> = levels.iter().map(|own| own.means.clone()).collect();
    let (genes, groups) = (means[0].rows(), means[0].columns());
    if !corrects_composition(genes, groups) {
        return means;
    }
    let consensus =
        Matrix::from_fn(genes, groups, |gene, group| mean(levels.iter().map(|own| own.means[(gene, group)])));
    let mut products = DMatrix::from_diagonal_element(groups + 2, groups + 2, RIDGE);
    let mut evidence = vec![DMatrix::zeros(groups + 2, groups); levels.len()];
    for gene in 0..genes {
        let profile = predictors(consensus.row(gene));
        products.ger(1.0, &profile, &profile, 1.0);
        for (own, evidence) in means.iter().zip(&mut evidence) {
            let gaps: Vec<f32> =
                own.row(gene).iter().zip(consensus.row(gene)).map(|(level, usual)| level - usual).collect();
            evidence.ger(1.0, &profile, &DVector::from_iterator(groups, centred(&gaps)), 1.0);
        }
        if gene % GENES_PER_PAUSE == 0 {
            pace.checkpoint().await;
        }
    }
    let Some(products) = products.cholesky() else { return means };
    for (own, evidence) in means.iter_mut().zip(&evidence) {
        let coefficients = products.solve(evidence);
        for gene in 0..genes {
            let expected = coefficients.tr_mul(&predictors(consensus.row(gene)));
            own.row_mut(gene).iter_mut().zip(&expected).for_each(|(level, &expected)| *level -= expected as f32);
        }
        pace.checkpoint().await;
    }
    means
}

/// A missing value becomes zero.
fn centred(values: &[f32]) -> impl Iterator<Item = f64> {
    let centre = mean(values.iter().copied());
    values.iter().map(move |value| if value.is_nan() { 0.0 } else { f64::from(value - centre) })
}

/// A gene's centred profile, its mean level, and a constant.
fn predictors(profile: &[f32]) -> DVector<f64> {
    let level = Some(mean(profile.iter().copied())).filter(|level| !level.is_nan());
    DVector::from_iterator(
        profile.len() + 2,
        centred(profile).chain(level.map_or([0.0; 2], |level| [level.into(), 1.0])),
    )
}
