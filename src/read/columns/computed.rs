//! Columns that are the mean, the spread or another summary of a run of other columns.

use std::ops::Range;

use super::Verdict;
use super::probe::Probe;
use crate::data::profile::moments;
use crate::kernel::{Arrange, median};

/// A summary must come out right for so many genes, and take half as many different values for them.
const GENES: usize = 16;
/// It is then checked on so many, since a sample with few counts is the least of its neighbours for most genes.
const CHECKED: usize = 300;
/// Up to so many columns, every run is tried, which finds the means of groups. Beyond, only runs of nearly all columns.
const NARROW: usize = 64;
const MARGIN: usize = 8;

/// The probe has at least [`GENES`] rows.
pub fn mark(probe: &Probe, columns: &[usize], verdicts: &mut [Verdict]) {
    let rows = telling_rows(probe, columns);
    let rounding: Vec<_> = columns.iter().map(|&column| rounding(&probe.columns[column].values)).collect();
    let varies = |place: usize| {
        let mut values: Vec<_> = rows[..GENES].iter().map(|row| row[place].to_bits()).collect();
        values.arrange();
        values.chunk_by(|x, y| x == y).count() * 2 >= GENES
    };
    let candidates: Vec<_> = (0..columns.len()).filter(|&place| varies(place)).collect();
    for run in runs(columns.len()) {
        // Whole numbers are exact, but fractions may have been rounded after the summary was taken.
        let blur = rounding[run.clone()].iter().copied().filter(|&step| step < 0.5).fold(0.0, f64::max);
        let first = summaries(&rows[0][run.clone()], blur);
        for &place in candidates.iter().filter(|place| !run.contains(place)) {
            let fits = |row: &[f32], summary: &Summary| {
                let error = (f64::from(row[place]) - summary.value).abs();
                error <= rounding[place] + summary.blur + 1e-5 * summary.value.abs()
            };
            let holds = |sort: usize| {
                let misses =
                    |row: &&Vec<f32>| !row[place].is_nan() && !fits(row, &summaries(&row[run.clone()], blur)[sort]);
                let is_complete = |row: &&Vec<f32>| row[run.clone()].iter().all(|value| !value.is_nan());
                // Among columns that hardly differ, each is near the mean of the rest.
                let is_telling = |row: &&Vec<f32>| moments(&row[run.clone()]).1.sqrt() > 4.0 * (rounding[place] + blur);
                !rows[..GENES].iter().any(|row| misses(&row))
                    && rows[..GENES].iter().filter(is_telling).count() * 2 > GENES
                    && rows.iter().filter(is_complete).filter(misses).nth(rows.len() / 100).is_none()
            };
            if (0..first.len()).any(|sort| fits(&rows[0], &first[sort]) && holds(sort)) {
                verdicts[columns[place]] = Verdict::NoSample("is computed from other columns");
            }
        }
    }
}

/// The values of some genes. First come the highest without a gap, where rounding matters least.
fn telling_rows(probe: &Probe, columns: &[usize]) -> Vec<Vec<f32>> {
    let traces = || columns.iter().map(|&column| &probe.columns[column]);
    let gaps = |row: usize| traces().filter(|trace| trace.values[row].is_nan()).count();
    let height = |row: usize| traces().map(|trace| trace.ranks[row]).sum::<f32>();
    let mut ranked: Vec<_> = (0..probe.rows).map(|row| (gaps(row), height(row), row)).collect();
    ranked.arrange_by(|x, y| x.0.cmp(&y.0).then(y.1.total_cmp(&x.1)));
    ranked.iter().take(CHECKED).map(|&(.., row)| traces().map(|trace| trace.values[row]).collect()).collect()
}

/// The most by which writing a column's values has changed them: half of their last decimal place.
pub fn rounding(values: &[f32]) -> f64 {
    let is_written_in = |parts: &f64| {
        let scaled = values.iter().filter(|value| !value.is_nan()).map(|&value| f64::from(value) * parts);
        scaled.into_iter().all(|value| (value - value.round()).abs() <= 2e-7 * value.abs())
    };
    0.5 / [1.0, 10.0, 100.0, 1000.0].into_iter().find(is_written_in).unwrap_or(10_000.0)
}

fn runs(columns: usize) -> impl Iterator<Item = Range<usize>> {
    let reach = if columns <= NARROW { columns } else { MARGIN };
    let all = (0..reach).flat_map(move |start| (columns + 1 - reach..=columns).map(move |end| start..end));
    all.filter(|run| run.len() >= 2)
}

struct Summary {
    value: f64,
    /// How far the rounding of the run's values may have moved it.
    blur: f64,
}

fn summaries(values: &[f32], blur: f64) -> [Summary; 11] {
    let present = || values.iter().copied().filter(|value| !value.is_nan());
    let (count, (mean, variance)) = (present().count() as f64, moments(values));
    let unbiased = variance * count / (count - 1.0);
    let [least, most] = [f32::min, f32::max].map(|pick| f64::from(present().fold(f32::NAN, pick)));
    let plain = |value| Summary { value, blur };
    let squared = |value: f64| Summary { value, blur: 3.0 * blur * value.sqrt() };
    [
        plain(mean),
        Summary { value: mean * count, blur: 2.0 * blur * count.sqrt() },
        plain(f64::from(median(present()))),
        Summary { value: least, blur: 0.0 },
        Summary { value: most, blur: 0.0 },
        Summary { value: most - least, blur: 2.0 * blur },
        plain(variance.sqrt()),
        plain(unbiased.sqrt()),
        plain((unbiased / count).sqrt()),
        squared(variance),
        squared(unbiased),
    ]
}
