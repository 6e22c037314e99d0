//! Recognises counts, linear values and logarithms, and puts them all on a log2 scale.

mod logarithms;

use std::borrow::Cow;

use super::missing_code;
use crate::kernel::{Arrange, Matrix};
use crate::notice::{Error, NoticeKind};
use crate::read::Result;
use crate::read::report::Report;
use crate::settings::{FileOptions, Scale};
use logarithms::{Evidence, Sorted, doublings};

/// No logarithm of an expression level, to base 2 or above, comes near this.
const LARGEST_LOG: f32 = 50.0;
/// Sums in fixed point are exact, and so the same in any order of rows.
const FIXED_POINT: f64 = 1024.0;

pub struct Scaling {
    /// Counts, linear values or logarithms to base 2.
    pub scale: Scale,
    /// What each sample is multiplied by.
    pub factors: Vec<f64>,
    /// The sum of each sample's counts. Empty unless the values are counts.
    pub library_sizes: Vec<f64>,
}

impl Scaling {
    /// `samples` are the columns of `values` that are used. Logarithms are undone in place, or brought to base 2.
    pub fn new(
        values: &mut Cow<Matrix>,
        samples: &[usize],
        options: &FileOptions,
        report: &mut Report,
    ) -> Result<Self> {
        let sorted = Sorted::new(values, samples);
        let is_chosen = options.scale.is_some();
        let how = if is_chosen { "are taken as" } else { "look like" };
        let (scale, told) = match options.scale.map_or_else(|| guess(values, samples, &sorted), Ok)? {
            scale @ (Scale::Counts | Scale::Linear) => {
                report.guess("scale", scale);
                (
                    scale,
                    format!("The values {how} {}.", if scale == Scale::Counts { "counts" } else { "linear levels" }),
                )
            }
            _ => {
                // The control is there even if the base has to be asked.
                report.guess("scale", "");
                let (base, evidence) = sorted.base(options.scale)?;
                report.guess("scale", base);
                let doubt = match evidence {
                    Evidence::Spread => Some("Only their spread shows that the logarithms are to base 10."),
                    Evidence::DoubtfulSpread => {
                        Some("The logarithms are taken to base 2, but spread like natural ones.")
                    }
                    _ => None,
                };
                if let Some(doubt) = doubt {
                    report.warn(NoticeKind::Scale, format!("{doubt} If the base is another, say what the values are."));
                }
                let (scale, outcome) = convert(values, &sorted, base, evidence);
                let base =
                    [(Scale::Ln, "e"), (Scale::Log10, "10")].iter().find(|own| own.0 == base).map_or("2", |own| own.1);
                (scale, format!("The values {how} logarithms to base {base}{outcome}."))
            }
        };
        let treatment = match scale {
            Scale::Counts => " Each sample is scaled to the median library size, and x becomes log2(1 + x).",
            Scale::Linear => " x becomes log2(1 + x), with its sign kept.",
            _ => "",
        };
        report.info(NoticeKind::Scale, told + treatment);
        if scale != Scale::Log && options.missing_value.is_none() {
            missing_code::fill_below_cut_off(values, samples, report);
        }
        if scale != Scale::Counts {
            return Ok(Self { scale, factors: vec![1.0; samples.len()], library_sizes: Vec::new() });
        }
        let sizes = library_sizes(values, samples);
        let library_sizes = sizes.iter().map(|&size| size as f64 / FIXED_POINT).collect();
        Ok(Self { scale, factors: library_factors(sizes), library_sizes })
    }

    /// `sample` is a place among the used samples.
    #[inline]
    pub fn logged(&self, value: f32, sample: usize) -> f32 {
        if self.scale == Scale::Log || value == 0.0 {
            return value;
        }
        (libm::log2(1.0 + f64::from(value.abs()) * self.factors[sample]) as f32).copysign(value)
    }

    /// The value of two rows together, on the file's scale.
    pub fn sum(&self, x: f32, y: f32) -> f32 {
        match self.scale {
            _ if x.is_nan() || y.is_nan() => x.max(y),
            Scale::Log => x.max(y) + libm::log2f(1.0 + libm::exp2f(-(x - y).abs())),
            _ => (x + y).clamp(f32::MIN, f32::MAX),
        }
    }
}

/// Logarithms that prove to be of counts or of normalised levels are undone, since those have a better model of noise.
/// Gives what the values then are, and the end of a sentence that says so.
fn convert(values: &mut Cow<Matrix>, sorted: &Sorted, base: Scale, evidence: Evidence) -> (Scale, &'static str) {
    let (scale, outcome) = match evidence {
        Evidence::WholeCounts => (Scale::Counts, ", and undoing them gives whole counts"),
        Evidence::ScaledCounts => (Scale::Linear, ", and undoing them gives scaled counts"),
        Evidence::EqualTotals => (Scale::Linear, ", and undoing them gives the samples equal totals"),
        _ if base == Scale::Log => return (Scale::Log, ", and stay as they are"),
        _ => (Scale::Log, ", and are brought to base 2"),
    };
    for value in values.to_mut().values_mut().iter_mut().filter(|value| !value.is_nan()) {
        let converted = match scale {
            Scale::Log => f64::from(*value) * doublings(base),
            Scale::Counts => sorted.undone(*value, doublings(base)).round().max(0.0),
            _ => sorted.undone(*value, doublings(base)).max(0.0),
        };
        *value = (converted as f32).clamp(f32::MIN, f32::MAX);
    }
    (scale, outcome)
}

/// [`Scale::Log`] stands for any base.
fn guess(values: &Matrix, samples: &[usize], sorted: &Sorted) -> Result<Scale> {
    let (mut present, mut large, mut zeros, mut other_than_counts, mut largest) = (0_usize, 0, 0, 0, f32::MIN);
    for value in missing_code::present(values, samples) {
        present += 1;
        large += usize::from(value > LARGEST_LOG);
        zeros += usize::from(value == 0.0);
        other_than_counts += usize::from(value < 0.0 || value != value as u64 as f32);
        largest = largest.max(value);
    }
    // Averages per cell have few large values. But theirs end a long tail, while a slip among logarithms stands alone.
    let has_long_tail = sorted.negative == 0.0 && sorted.percentile(99) > 2.0 * sorted.percentile(90);
    let has_equal_totals = || sorted.scatter_of_totals(f64::from) < 0.001;
    Ok(match () {
        () if other_than_counts == 0 && (large > 0 || zeros * 4 > present) => Scale::Counts,
        () if large > 0 && are_estimated_counts(values, samples) => Scale::Counts,
        () if large * 2000 > present || (has_long_tail && (large > 0 || has_equal_totals())) => Scale::Linear,
        () if largest > 1000.0 => {
            let cause = format!("The values look like logarithms, but {largest} cannot be one.");
            return Err(Error::new(cause, "Correct it, or say what the values are.").mended_by("scale", Scale::Linear));
        }
        () => Scale::Log,
    })
}

/// RSEM and salmon share out the reads that fit several genes, and leave the other counts whole.
fn are_estimated_counts(values: &Matrix, samples: &[usize]) -> bool {
    let (mut small, mut whole, mut has_large_fraction) = (0_usize, 0, false);
    let mut hundredths = [false; 101];
    for value in values.iter_rows().flat_map(|row| samples.iter().map(|&sample| row[sample])) {
        if value < 0.0 {
            return false;
        }
        let fraction = value - value as u64 as f32;
        // Larger values are whole wherever a table keeps three digits.
        if value > 0.0 && value < 100.0 {
            small += 1;
            whole += usize::from(fraction == 0.0);
        }
        has_large_fraction |= value > LARGEST_LOG && fraction > 0.0;
        hundredths[((fraction * 100.0 + 0.5) as usize).min(100)] = true;
    }
    // Means of a few counts are often whole too, but have few different fractions.
    whole * 10 > small * 3 && has_large_fraction && hundredths.iter().filter(|&&is_seen| is_seen).count() > 20
}

fn library_sizes(values: &Matrix, samples: &[usize]) -> Vec<u64> {
    let mut sizes = vec![0_u64; samples.len()];
    for row in values.iter_rows() {
        for (size, &sample) in sizes.iter_mut().zip(samples) {
            *size = size.saturating_add((f64::from(row[sample]) * FIXED_POINT) as u64);
        }
    }
    sizes
}

fn library_factors(sizes: Vec<u64>) -> Vec<f64> {
    let mut sorted: Vec<_> = sizes.iter().copied().filter(|&size| size > 0).collect();
    sorted.arrange();
    let median = sorted.get(sorted.len() / 2).map_or(1.0, |&size| size as f64);
    sizes.into_iter().map(|size| median / size.max(1) as f64).collect()
}
