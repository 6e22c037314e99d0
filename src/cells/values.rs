//! What a matrix's values are.

use std::f64::consts::{LN_2, LN_10};
use std::ops::ControlFlow;

use super::experiment::{Experiment, Layer};
use super::logarithms::{Sample, is_whole, undo};
use crate::notice::{Error, NoticeKind};
use crate::read::Result;
use crate::read::content::PooledUnit;
use crate::read::report::Report;
use crate::settings::{CellValues, FileOptions};

/// So many values that are not zero tell what a matrix holds.
const SAMPLED: usize = 100_000;
/// No logarithm of a count or of a share of a million, to base 2 or above, reaches this.
const LARGEST_LOG: f64 = 25.0;

/// What the values are, and so how they are pooled.
#[derive(Clone, Copy, PartialEq)]
pub struct Unit {
    pub kind: CellValues,
    /// The natural logarithm of the logarithms' base, or 0 for other values.
    pub ln_base: f64,
    are_logs_of_counts: bool,
}

impl Unit {
    /// `seen` is what the values look like.
    pub fn of(layer: &mut Layer, seen: CellValues, experiment: &Experiment, options: &FileOptions) -> Result<Self> {
        let kind = options.cell_values.unwrap_or(seen);
        if matches!(kind, CellValues::Counts | CellValues::Linear | CellValues::Scaled) {
            return Ok(Self { kind, ln_base: 0.0, are_logs_of_counts: false });
        }
        let sample = Sample::of(layer)?;
        let declared = if layer.name == "logcounts" { Some(LN_2) } else { experiment.ln_base };
        // Small values may be no logarithms at all. But the logarithms of bulk samples have nearly equal totals too.
        let may_be_linear = options.cell_values.is_none() && experiment.unit == PooledUnit::Cell;
        let others: Vec<_> = declared.into_iter().chain(may_be_linear.then_some(0.0)).collect();
        let ln_base = match kind {
            CellValues::Log2 => LN_2,
            CellValues::Log10 => LN_10,
            _ => sample.ln_base(&others).or(declared).or(options.cell_values.map(|_| 1.0)).ok_or_else(unknown_base)?,
        };
        let found = [(0.0, CellValues::Linear), (LN_2, CellValues::Log2), (LN_10, CellValues::Log10)];
        let found = found.into_iter().find(|(own, _)| (own - ln_base).abs() < 1e-6).map_or(kind, |(_, kind)| kind);
        Ok(Self {
            kind: options.cell_values.unwrap_or(found),
            ln_base,
            are_logs_of_counts: sample.gives_counts(ln_base),
        })
    }

    pub fn is_summed(self) -> bool {
        self.kind != CellValues::Scaled
    }

    /// With any logarithm undone.
    #[inline]
    pub fn linear(self, value: f64) -> f64 {
        let linear = undo(value, self.ln_base);
        if self.are_logs_of_counts && is_whole(linear) { linear.round() } else { linear }
    }

    /// `source` starts the sentence, which is also given back.
    pub fn report(self, source: &str, report: &mut Report) -> String {
        let treatment = match self.kind {
            CellValues::Counts => "which are summed".to_owned(),
            CellValues::Linear => "which are summed and then treated as counts".to_owned(),
            CellValues::Scaled => "which are averaged".to_owned(),
            _ if self.ln_base == 1.0 => "so log(1 + x) is undone before they are summed".to_owned(),
            _ => format!("so log{:.0}(1 + x) is undone before they are summed", libm::exp(self.ln_base)),
        };
        let explanation = format!("{source} holds {}, {treatment}.", phrase(self.kind));
        report.guess("cell-values", self.kind);
        report.info(NoticeKind::Layer, &explanation);
        if !self.is_summed() {
            report.warn(
                NoticeKind::ScaledValues,
                "Some values are negative, so they were scaled or centred. They no longer say how much a gene is \
                 expressed, and fold changes from them mean little. Give counts if you can.",
            );
        }
        explanation
    }
}

fn unknown_base() -> Error {
    Error::new(
        "The values look like logarithms, but no usual base gives equal totals or whole counts when it is undone.",
        "Give counts, or say what the cells' values are: log1p for natural logarithms, log2, log10 or linear.",
    )
    .mended_by("cell-values", CellValues::Log1p)
}

/// What has been seen of a matrix's values.
#[derive(Clone, Copy, Default)]
pub struct Range {
    has_negative: bool,
    has_large: bool,
    has_fraction: bool,
}

impl Range {
    /// Gives whether all of `values` are finite.
    #[inline]
    pub fn take(&mut self, values: &[f64]) -> bool {
        // Adding this rounds a number to a whole one.
        const WHOLE: f64 = (1_u64 << 52) as f64;
        const SIGN: u64 = 1 << 63;
        // Every value of the file passes here, and plain counts are told by bits alone, which vectorises.
        let (mut unlike_counts, mut margins) = (0, 0);
        for &value in values {
            unlike_counts |= (((value + WHOLE) - WHOLE) - value).to_bits() | (value.to_bits() & SIGN);
            margins |= (LARGEST_LOG - value).to_bits();
        }
        if unlike_counts == 0 {
            self.has_large |= margins & SIGN != 0;
            return true;
        }
        let (mut seen, mut are_finite) = (*self, true);
        for &value in values {
            let is_finite = value.abs() < f64::INFINITY;
            are_finite &= is_finite;
            seen.has_negative |= is_finite & (value < 0.0);
            seen.has_large |= is_finite & (value > LARGEST_LOG);
            seen.has_fraction |= is_finite & ((value + WHOLE) - WHOLE != value);
        }
        *self = seen;
        are_finite
    }

    pub fn kind(self) -> CellValues {
        match self {
            Self { has_negative: true, .. } => CellValues::Scaled,
            Self { has_fraction: false, .. } => CellValues::Counts,
            Self { has_large: true, .. } => CellValues::Linear,
            _ => CellValues::Log1p,
        }
    }
}

pub fn sampled_kind(layer: &mut Layer) -> Result<CellValues> {
    let (mut range, mut seen) = (Range::default(), 0);
    layer.matrix.stream(&mut |run, _| {
        range.take(run.values);
        seen += run.values.iter().filter(|&&value| value != 0.0).count();
        if seen < SAMPLED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(range.kind())
}

pub fn phrase(kind: CellValues) -> &'static str {
    match kind {
        CellValues::Counts => "counts",
        CellValues::Linear => "normalised values",
        CellValues::Log1p | CellValues::Log2 | CellValues::Log10 => "logarithms",
        CellValues::Scaled => "scaled values",
    }
}
