//! How far genes stray without a step. Medians are used throughout, so that the steps themselves have little say.

use super::fit::Measured;
use crate::analysis::noise::mean;
use crate::analysis::phylogeny::fitted_lengths;
use crate::analysis::shifts::FEWEST_GROUPS;
use crate::analysis::statistics::{median, quantile};
use crate::data::{Tree, each_two};
use crate::kernel::Matrix;
use crate::record::Distance;

// Set on organs of eight species (Brawand et al. 2011) with planted steps, and on simulated trees without any.
const LEVEL_BANDS: usize = 8;
/// Silent genes agree perfectly, which must not make them sure.
const LEAST_SCALE: f64 = 0.5;
const LEAST_DRIFT: f64 = 0.005;
/// A sample that is better than the others may lose this much of its variance, and keeps at least so much.
const MOST_DISCOUNT: f64 = 0.04;
const LEAST_VARIANCE: f64 = 0.01;
/// The samples of a group are judged against each other, so a full step would overshoot.
const DAMPING: f64 = 0.7;
/// The usual scatter weighs as much as so many of a gene's own degrees of freedom. Few, since genes differ widely.
pub const PRIOR_DEGREES: f64 = 5.0;

/// The median of chi-square over its degrees of freedom (Wilson & Hilferty 1931).
fn median_of_mean_square(degrees: f64) -> f64 {
    libm::pow(1.0 - 2.0 / (9.0 * degrees.max(1.0)), 3.0)
}

/// The variance that each branch adds, from how much each two species differ beyond their errors of measurement.
pub fn drift(levels: &[Measured], tree: &Tree, genes: &[usize]) -> Vec<f64> {
    let between = |species: [usize; 2]| {
        let [a, b] = species.map(|own| &levels[own]);
        let (mut scatters, mut errors) = (Vec::new(), Vec::new());
        for &gene in genes {
            let gaps = a.means.row(gene).iter().zip(b.means.row(gene)).map(|(x, y)| x - y).filter(|gap| !gap.is_nan());
            let (count, centre) = (gaps.clone().count(), mean(gaps.clone()));
            if count >= FEWEST_GROUPS {
                let (squares, degrees) =
                    (gaps.map(|gap| (gap - centre) * (gap - centre)).sum::<f32>(), (count - 1) as f64);
                scatters.push(f64::from(squares) / degrees / median_of_mean_square(degrees));
                errors.push(mean(a.variances.row(gene).iter().zip(b.variances.row(gene)).map(|(x, y)| x + y)).into());
            }
        }
        let pairs = scatters.len();
        Distance { species, distance: (pairs > 0).then(|| median(scatters) - median(errors)), pairs, samples: None }
    };
    let distances: Vec<Distance> = each_two(0..tree.species).into_iter().map(between).collect();
    fitted_lengths(tree, &distances).into_iter().map(|variance| variance.max(LEAST_DRIFT)).collect()
}

pub struct GroupMisfit {
    pub group: usize,
    /// The mean of the species' levels.
    pub level: f32,
    /// The weighted sum of squared residuals, and what the model expects of it.
    pub squares: f64,
    pub degrees: f64,
    pub strays: Vec<Stray>,
}

/// How far one species' level lies from what the others predict, and the variance of that prediction's error.
pub struct Stray {
    pub species: usize,
    pub squared_score: f64,
    pub variance: f64,
}

/// Of one gene.
pub struct Misfits(pub Vec<GroupMisfit>);

impl Misfits {
    pub fn squares(&self) -> f64 {
        self.0.iter().map(|own| own.squares).sum()
    }

    pub fn degrees(&self) -> f64 {
        self.0.iter().map(|own| own.degrees).sum()
    }
}

/// What the covariance is multiplied by: the testis changes faster than the brain, and the floor steadies faint genes.
pub struct Scales {
    by_group: Vec<f64>,
    /// Between the bands of levels, rising.
    edges: Vec<f32>,
    by_band: Vec<f64>,
    /// Groups × species: the variance that a poor sample has in addition.
    by_sample: Matrix<f64>,
}

impl Scales {
    pub fn even(groups: usize, species: usize) -> Self {
        let by_sample = Matrix::zeros(groups, species);
        Self { by_group: vec![1.0; groups], edges: Vec::new(), by_band: vec![1.0; LEVEL_BANDS], by_sample }
    }

    /// What lies between a species' true level and the measured one.
    pub fn at_tip(&self, group: usize, species: usize, measured: f32) -> f64 {
        (f64::from(measured) + self.by_sample[(group, species)]).max(LEAST_VARIANCE)
    }

    fn band(&self, level: f32) -> usize {
        self.edges.partition_point(|&edge| edge < level)
    }

    pub fn of(&self, group: usize, level: f32) -> f64 {
        (self.by_group[group] * self.by_band[self.band(level)]).max(LEAST_SCALE)
    }
}

/// Moves the scales to where the median misfit of each band, and then of each group, is as expected.
pub fn rescale(scales: &mut Scales, genes: &[Misfits]) {
    let all = || genes.iter().flat_map(|gene| &gene.0).filter(|own| own.degrees > 0.5);
    if scales.edges.is_empty() {
        let edge = |band: usize| quantile(all().map(|own| own.level), band as f32 / LEVEL_BANDS as f32);
        scales.edges = (1..LEVEL_BANDS).map(edge).collect();
    }
    weigh_samples(scales, genes);
    let excess = |own: &GroupMisfit| own.squares / own.degrees / median_of_mean_square(own.degrees);
    let usual = |excesses: Vec<f64>| Some(median(excesses)).filter(|usual| *usual > 0.0).unwrap_or(1.0);
    let (mut in_bands, mut in_groups) = (vec![Vec::new(); LEVEL_BANDS], vec![Vec::new(); scales.by_group.len()]);
    all().for_each(|own| in_bands[scales.band(own.level)].push(excess(own)));
    let of_bands: Vec<f64> = in_bands.into_iter().map(usual).collect();
    all().for_each(|own| in_groups[own.group].push(excess(own) / of_bands[scales.band(own.level)]));
    scales.by_band.iter_mut().zip(of_bands).for_each(|(scale, excess)| *scale *= excess);
    scales.by_group.iter_mut().zip(in_groups).for_each(|(scale, excesses)| *scale *= usual(excesses));
}

/// Gives more variance to a sample whose genes stray more than those of the others in its group.
fn weigh_samples(scales: &mut Scales, genes: &[Misfits]) {
    let mut strays = vec![vec![Vec::new(); scales.by_sample.columns()]; scales.by_sample.rows()];
    for own in genes.iter().flat_map(|gene| &gene.0) {
        let scale = scales.of(own.group, own.level);
        own.strays
            .iter()
            .for_each(|stray| strays[own.group][stray.species].push([stray.squared_score, stray.variance / scale]));
    }
    for (group, by_species) in strays.iter().enumerate() {
        let medians =
            |strays: &Vec<[f64; 2]>| [0, 1].map(|part| median(strays.iter().map(|stray| stray[part]).collect()));
        let by_species: Vec<[f64; 2]> = by_species.iter().map(medians).collect();
        let usual = median(by_species.iter().map(|[score, _]| *score).filter(|score| score.is_finite()).collect());
        for (extra, [score, variance]) in scales.by_sample.row_mut(group).iter_mut().zip(by_species) {
            let change = DAMPING * (score / usual - 1.0) * variance;
            *extra = if change.is_finite() { (*extra + change).max(-MOST_DISCOUNT) } else { *extra };
        }
    }
}

/// The scale of an inverse chi-square prior on each gene's own variance (Smyth 2004).
pub fn prior_scale(genes: &[Misfits]) -> f64 {
    let own_scale = |gene: &Misfits| gene.squares() / gene.degrees() / median_of_mean_square(gene.degrees());
    let usual = median(genes.iter().filter(|gene| gene.degrees() > 1.5).map(own_scale).collect());
    if usual > 0.0 { usual * median_of_mean_square(PRIOR_DEGREES) } else { 1.0 }
}
