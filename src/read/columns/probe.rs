//! A table's columns over some of its genes, with the figures by which they are compared.

use std::hash::Hasher;

use siphasher::sip::SipHasher13;

use crate::data::profile::standardise;
use crate::kernel::{Arrange, Matrix, median, wide_dot};
use crate::read::interner::Interner;
use crate::settings::Correlation;

/// So many genes give a correlation to about 0.03. A table of very many columns gets fewer, to bound the work.
const ROWS: usize = 1000;
const FEWEST_ROWS: usize = 200;
const VALUES: usize = 1_000_000;

pub struct Probe {
    pub columns: Vec<Trace>,
    pub rows: usize,
}

pub struct Trace {
    pub values: Vec<f32>,
    /// Centred, and of length 1.
    pub ranks: Vec<f32>,
    pub spread: Spread,
}

/// How the values of a column are distributed.
#[derive(Clone, Copy, Default)]
pub struct Spread {
    pub least: f32,
    /// The first decile, the median and the last decile.
    pub low: f32,
    pub middle: f32,
    pub high: f32,
    pub most: f32,
    pub distinct: f32,
    /// The share of values that equal the least, as the zeros of a cell type with few counts do.
    pub at_floor: f32,
    pub negative: f32,
    /// The share of fractions among the values other than zero.
    pub fractional: f32,
}

impl Probe {
    /// Genes are drawn by a hash of their names, so that the order of rows does not matter.
    pub fn new(values: &Matrix, names: &Interner, rows: &[u32]) -> Self {
        let hash = |&name: &u32| {
            let mut hasher = SipHasher13::new();
            hasher.write(names.name(name).as_bytes());
            hasher.finish()
        };
        let mut drawn: Vec<(u64, usize)> = rows.iter().map(hash).zip(0..).collect();
        let bits = |row: usize| values.row(row).iter().map(|value| value.to_bits());
        let count = (VALUES / values.columns().max(1)).clamp(FEWEST_ROWS, ROWS);
        let mut hashes: Vec<u64> = drawn.iter().map(|row| row.0).collect();
        let highest = if hashes.len() > count { *hashes.select_nth_unstable(count).1 } else { u64::MAX };
        drawn.retain(|row| row.0 <= highest);
        drawn.arrange_by(|x, y| x.0.cmp(&y.0).then_with(|| bits(x.1).cmp(bits(y.1))));
        drawn.truncate(count);
        let trace = |column| Trace::new(drawn.iter().map(|&(_, row)| values[(row, column)]).collect());
        Self { columns: (0..values.columns()).map(trace).collect(), rows: drawn.len() }
    }
}

impl Trace {
    pub fn new(values: Vec<f32>) -> Self {
        let mut ranks = values.clone();
        standardise(&mut ranks, Correlation::Spearman);
        Self { spread: Spread::of(&values), values, ranks }
    }

    pub fn correlation(&self, other: &Self) -> f32 {
        wide_dot(&self.ranks, &other.ranks)
    }
}

impl Spread {
    fn of(values: &[f32]) -> Self {
        let mut sorted: Vec<_> = values.iter().copied().filter(|value| !value.is_nan()).collect();
        sorted.sort_unstable_by(f32::total_cmp);
        let Some(last) = sorted.len().checked_sub(1) else { return Self::default() };
        let count = |holds: &dyn Fn(f32) -> bool| sorted.iter().filter(|&&value| holds(value)).count() as f32;
        Self {
            least: sorted[0],
            low: sorted[last / 10],
            middle: sorted[last / 2],
            high: sorted[last - last / 10],
            most: sorted[last],
            distinct: sorted.chunk_by(|x, y| x == y).count() as f32,
            at_floor: count(&|value| value == sorted[0]) / sorted.len() as f32,
            negative: count(&|value| value < 0.0) / sorted.len() as f32,
            fractional: count(&|value| value.fract() != 0.0) / count(&|value| value != 0.0).max(1.0),
        }
    }

    /// The median of each figure over the columns.
    pub fn typical(probe: &Probe, columns: &[usize]) -> Self {
        let of = |figure: fn(&Self) -> f32| median(columns.iter().map(|&column| figure(&probe.columns[column].spread)));
        Self {
            least: of(|spread| spread.least),
            low: of(|spread| spread.low),
            middle: of(|spread| spread.middle),
            high: of(|spread| spread.high),
            most: of(|spread| spread.most),
            distinct: of(|spread| spread.distinct),
            at_floor: of(|spread| spread.at_floor),
            negative: of(|spread| spread.negative),
            fractional: of(|spread| spread.fractional),
        }
    }

    pub fn is_whole(&self) -> bool {
        self.fractional == 0.0
    }

    /// Whether the values could be probabilities.
    pub fn is_within_one(&self) -> bool {
        self.least >= 0.0 && self.most <= 1.0
    }
}
