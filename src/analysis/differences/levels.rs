//! From the tables' values to log2 levels on one scale, each with its counting noise: equations 1 to 3.
//!
//! Every replicate is scaled by its median ratio to the same sample in all tables (Anders & Huber 2010), and then
//! given that sample's mean distribution, which undoes an array's floor and ceiling (Bolstad et al. 2003).

use std::f32::consts::{LN_2, LOG2_E};

use super::amounts::{UNIT_RATIO, Unit, are_ratios};
use super::forest::Estimate;
use super::{Design, Gene, Study};
use crate::analysis::PARAMS;
use crate::analysis::statistics::quantile;
use crate::kernel::{Arrange, exp, log};
use crate::progress::Pace;

/// One replicate of one compared sample.
pub struct Column {
    pub sample: usize,
    /// Its place in its table.
    pub replicate: usize,
    pub unit: Unit,
    /// What brings its amounts to the common scale.
    pub scale: f32,
    /// Levels, rising, each with what is added to it.
    corrections: Vec<[f32; 2]>,
}

/// For each data set, its columns.
pub struct Normalisation {
    pub columns: Vec<Vec<Column>>,
    /// Whether any table holds ratios.
    pub are_ratios: bool,
    /// If another holds levels, all become ratios to the gene's mean in its table, which is all that they can share.
    are_centred: bool,
    samples: usize,
}

/// For each data set, one gene's amount in each column. NaN where it has none.
pub type Amounts = Vec<Vec<f32>>;

/// What a gene's pseudocounts go by.
struct Prior {
    /// For each sample, the mean amount over all data sets.
    consensus: Vec<f32>,
    /// For each data set, what one count of the gene amounts to, over one of a usual gene.
    shortness: Vec<f32>,
}

impl Column {
    #[inline]
    fn count(&self) -> f32 {
        self.unit.count * self.scale
    }

    /// 1 for a deep replicate, and in proportion to its counts for a shallow one.
    #[inline]
    pub fn weight(&self) -> f32 {
        PARAMS.differences.deep_count / (PARAMS.differences.deep_count + self.count())
    }

    /// The pseudocount comes with as much depth as it takes to have that level, so no counts are never a high level.
    #[inline]
    fn level(&self, amount: f32, consensus: f32, shortness: f32) -> f32 {
        let pseudocount = PARAMS.levels.pseudocount * self.count() * shortness;
        log2((amount * self.scale + pseudocount) * consensus / (consensus + pseudocount) + PARAMS.differences.floor)
    }

    #[inline]
    fn corrected(&self, level: f32) -> f32 {
        let next = self.corrections.iter().filter(|knot| knot[0] < level).count();
        level
            + match (self.corrections.get(next.wrapping_sub(1)), self.corrections.get(next)) {
                (Some(&[from, low]), Some(&[to, high])) => low + (high - low) * (level - from) / (to - from),
                (one, other) => one.or(other).map_or(0.0, |knot| knot[1]),
            }
    }
}

impl Normalisation {
    /// `genes` show what is usual.
    pub async fn fit(design: &Design, genes: &[&impl Gene], pace: &Pace) -> Self {
        let hold_ratios: Vec<bool> = design.data_sets.iter().map(|data_set| are_ratios(data_set.table())).collect();
        let are_ratios = hold_ratios.contains(&true);
        let are_centred = are_ratios && hold_ratios.contains(&false);
        let mut fitted = Self { columns: Vec::new(), are_ratios, are_centred, samples: design.samples() };
        for (data_set, holds_ratios) in design.data_sets.iter().zip(hold_ratios) {
            let mut columns = Vec::new();
            for (sample, replicates) in data_set.replicates.iter().enumerate() {
                columns.extend(replicates.iter().map(|&replicate| {
                    let mut unit = Unit::of(data_set.table(), replicate, holds_ratios);
                    if are_centred {
                        (unit.count, unit.is_per_length) = (0.0, false);
                    }
                    Column { sample, replicate, unit, scale: 1.0, corrections: Vec::new() }
                }));
                pace.checkpoint().await;
            }
            fitted.columns.push(columns);
        }
        let amounts: Vec<Amounts> = genes.iter().map(|&gene| fitted.amounts(design, gene)).collect();
        let typical: Vec<Vec<f32>> =
            amounts.iter().map(|gene| fitted.consensus(gene, |mean| log2(mean + PARAMS.differences.floor))).collect();
        for sample in 0..fitted.samples {
            fitted.fit_scales(sample, &amounts, &typical);
            pace.checkpoint().await;
        }
        let priors: Vec<Prior> = amounts.iter().map(|gene| fitted.prior(gene)).collect();
        for sample in (0..fitted.samples).filter(|_| genes.len() >= PARAMS.levels.fewest_genes_for_quantiles) {
            fitted.fit_corrections(sample, &amounts, &priors);
            pace.checkpoint().await;
        }
        fitted
    }

    /// A gene's copies are summed.
    pub fn amounts(&self, design: &Design, gene: &impl Gene) -> Amounts {
        let in_data_set = |(data_set, columns): (&Study, &Vec<Column>)| {
            let mut sums = vec![f32::NAN; columns.len()];
            for row in data_set.rows_of(gene) {
                let values = data_set.table().replicate_values().row(row);
                for (sum, column) in sums.iter_mut().zip(columns) {
                    let amount = column.unit.amount(values[column.replicate]);
                    *sum = if sum.is_nan() { amount } else { *sum + amount.max(0.0) };
                }
            }
            if self.are_centred {
                let floor = PARAMS.differences.floor;
                let mean = typical(sums.iter().copied());
                sums.iter_mut().for_each(|sum| *sum = UNIT_RATIO * (*sum + floor) / (mean + floor));
            }
            sums
        };
        design.data_sets.iter().zip(&self.columns).map(in_data_set).collect()
    }

    /// For each sample of a data set, the mean of `value` over its columns and their weight. The mean is NaN if none
    /// has an amount.
    fn by_sample(&self, data_set: usize, amounts: &[f32], value: impl Fn(&Column, f32) -> f32) -> Vec<[f32; 2]> {
        let mut sums = vec![[0.0_f32; 2]; self.samples];
        for (column, &amount) in self.columns[data_set].iter().zip(amounts).filter(|(_, amount)| !amount.is_nan()) {
            let ([sum, total], weight) = (&mut sums[column.sample], column.weight());
            *sum += weight * value(column, amount);
            *total += weight;
        }
        sums.iter_mut().for_each(|[sum, total]| *sum /= *total);
        sums
    }

    /// For each data set and sample, the mean amount, before any scaling.
    pub fn plain(&self, amounts: &Amounts) -> Vec<Vec<f32>> {
        let means = |data_set: usize| {
            self.by_sample(data_set, &amounts[data_set], |_, amount| amount).into_iter().map(|[mean, _]| mean).collect()
        };
        (0..amounts.len()).map(means).collect()
    }

    /// Puts the levels of a data set without replicates in the places of their samples.
    pub fn in_samples(&self, data_set: usize, levels: Vec<Estimate>) -> Vec<Estimate> {
        let mut placed = vec![Estimate::MISSING; self.samples];
        self.columns[data_set].iter().zip(levels).for_each(|(column, level)| placed[column.sample] = level);
        placed
    }

    /// For each sample, the mean over the data sets of `value` of their mean amounts. Deep data sets weigh alike.
    fn consensus(&self, amounts: &Amounts, value: impl Fn(f32) -> f32) -> Vec<f32> {
        let mut sums = vec![[0.0_f64; 2]; self.samples];
        for (data_set, amounts) in amounts.iter().enumerate() {
            let means = self.by_sample(data_set, amounts, |column, amount| amount * column.scale);
            for ([sum, total], [mean, weight]) in sums.iter_mut().zip(means).filter(|(_, [_, weight])| *weight > 0.0) {
                *sum += f64::from(weight.min(1.0) * value(mean));
                *total += f64::from(weight.min(1.0));
            }
        }
        sums.into_iter().map(|[sum, total]| (sum / total) as f32).collect()
    }

    fn prior(&self, amounts: &Amounts) -> Prior {
        let shortness = self.columns.iter().zip(amounts).map(|(columns, amounts)| shortness(columns, amounts));
        Prior { consensus: self.consensus(amounts, |mean| mean + 1e-3), shortness: shortness.collect() }
    }

    fn fit_scales(&mut self, sample: usize, amounts: &[Amounts], typical: &[Vec<f32>]) {
        let mut ranked: Vec<(f32, &Amounts)> = (typical.iter().zip(amounts))
            .filter(|(typical, _)| !typical[sample].is_nan())
            .map(|(typical, amounts)| (exp(LN_2 * typical[sample]), amounts))
            .collect();
        ranked.arrange_by(|x, y| y.0.total_cmp(&x.0));
        for (data_set, columns) in self.columns.iter_mut().enumerate() {
            for (place, column) in columns.iter_mut().enumerate().filter(|(_, column)| column.sample == sample) {
                let telling = ranked.partition_point(|gene| gene.0 > PARAMS.levels.telling_count * column.unit.count);
                let genes = ranked.iter().take(telling.min(ranked.len() / 4).max(PARAMS.levels.fewest_telling_genes));
                // A third of a count takes the bias out of the median of few counts.
                let ratios = genes.map(|(typical, gene)| (gene[data_set][place] + column.unit.count / 3.0) / typical);
                column.scale = Some(1.0 / quantile(ratios, 0.5)).filter(|scale| scale.is_finite()).unwrap_or(1.0);
            }
        }
    }

    fn fit_corrections(&mut self, sample: usize, amounts: &[Amounts], priors: &[Prior]) {
        let genes: Vec<_> = amounts.iter().zip(priors).filter(|(_, prior)| !prior.consensus[sample].is_nan()).collect();
        let is_known = |share: &f32| share.min(1.0 - share) * genes.len() as f32 >= PARAMS.levels.fewest_genes_beyond;
        let places: Vec<usize> = PARAMS
            .levels
            .quantiles
            .into_iter()
            .filter(is_known)
            .map(|share| (share * genes.len() as f32) as usize)
            .collect();
        let (mut sums, mut total, mut found) = (vec![0.0_f64; places.len()], 0.0, Vec::new());
        for (data_set, columns) in self.columns.iter_mut().enumerate() {
            let depth = columns.iter().filter(|column| column.sample == sample).map(Column::weight).sum::<f32>();
            for (place, column) in columns.iter_mut().enumerate().filter(|(_, column)| column.sample == sample) {
                // A gene that this table lacks stands where the others have it, so that all quantiles are of the same genes.
                let level =
                    |&(amounts, Prior { consensus, shortness }): &(&Amounts, &Prior)| match amounts[data_set][place] {
                        amount if amount.is_nan() => log2(consensus[sample] + PARAMS.differences.floor),
                        amount => column.level(amount, consensus[sample], shortness[data_set]),
                    };
                let mut levels: Vec<f32> = genes.iter().map(level).collect();
                levels.sort_unstable_by(f32::total_cmp);
                let quantiles: Vec<f32> = places.iter().map(|&place| levels[place]).collect();
                let weight = f64::from(column.weight() / depth.max(1.0));
                sums.iter_mut().zip(&quantiles).for_each(|(sum, &level)| *sum += weight * f64::from(level));
                total += weight;
                found.push((column, quantiles));
            }
        }
        for (column, quantiles) in found {
            let knots: Vec<[f32; 2]> =
                quantiles.iter().zip(&sums).map(|(&level, sum)| [level, (sum / total) as f32 - level]).collect();
            let mean =
                |tied: &[[f32; 2]]| [tied[0][0], tied.iter().map(|knot| knot[1]).sum::<f32>() / tied.len() as f32];
            column.corrections = knots.chunk_by(|x, y| x[0] == y[0]).map(mean).collect();
        }
    }

    /// For each data set, the gene's level in each column. Counting noise goes by the mean of the sample's replicates,
    /// since a replicate's own counts would give the higher ones more weight.
    pub fn levels(&self, amounts: &Amounts) -> Vec<Vec<Estimate>> {
        let Prior { consensus, shortness } = self.prior(amounts);
        let in_data_set = |(data_set, columns): (usize, &Vec<Column>)| {
            let shortness = shortness[data_set];
            let level = |(column, &amount): (&Column, &f32)| {
                if amount.is_nan() { amount } else { column.level(amount, consensus[column.sample], shortness) }
            };
            let levels: Vec<f32> = columns.iter().zip(&amounts[data_set]).map(level).collect();
            let means = self.by_sample(data_set, &levels, |_, level| level);
            let estimate = |(column, level): (&Column, f32)| match level.is_nan() {
                true => Estimate::MISSING,
                false => Estimate {
                    value: column.corrected(level).into(),
                    variance: (LOG2_E * LOG2_E * column.count() * shortness * exp(-LN_2 * means[column.sample][0])
                        + 1e-4)
                        .into(),
                },
            };
            columns.iter().zip(levels).map(estimate).collect()
        };
        self.columns.iter().enumerate().map(in_data_set).collect()
    }
}

/// Divided by its length, a short gene's count amounts to more. It is no more than the gene's least amount, and is taken
/// to be that if the gene has no count in some replicate.
fn shortness(columns: &[Column], amounts: &[f32]) -> f32 {
    let per_length = columns.iter().zip(amounts).filter(|(column, amount)| column.unit.is_per_length && **amount > 0.0);
    let Some(least) = per_length.map(|(column, amount)| amount / column.unit.count).reduce(f32::min) else {
        return 1.0;
    };
    let most = if amounts.contains(&0.0) { PARAMS.levels.most_length_ratio } else { 1.0 };
    least.clamp(1.0 / PARAMS.levels.most_length_ratio, most)
}

/// The geometric mean of the amounts that are present, above the floor. NaN if there are none.
pub fn typical(amounts: impl Iterator<Item = f32>) -> f32 {
    let mut present = amounts.filter(|amount| !amount.is_nan()).peekable();
    let Some(first) = present.next() else { return f32::NAN };
    if present.peek().is_none() {
        return first;
    }
    let add =
        |(sum, count): (f64, f64), amount: f32| (sum + f64::from(log(amount + PARAMS.differences.floor)), count + 1.0);
    let (sum, count) = present.fold(add((0.0, 0.0), first), add);
    (exp((sum / count) as f32) - PARAMS.differences.floor).max(0.0)
}

#[inline]
pub fn log2(value: f32) -> f32 {
    LOG2_E * log(value)
}
