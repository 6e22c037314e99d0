//! Tables that give each sample in several measures, such as counts and TPM, in blocks or side by side.

use super::probe::{Probe, Trace};
use crate::kernel::{Arrange, median};

const MOST: usize = 4;
const FEWEST_SAMPLES: usize = 3;
/// So many samples are compared between two measures.
const TRIED: usize = 8;
/// Two measures of the same samples agree so well on how the genes change from one sample to the next.
const PAIRED: f32 = 0.97;

/// The columns of each measure, with counts first. Empty if there is only one.
pub fn find(probe: &Probe, columns: &[usize]) -> Vec<Vec<usize>> {
    let traces = |set: &[usize]| set.iter().take(TRIED).map(|&column| &probe.columns[column]).collect::<Vec<_>>();
    let is_whole = |column: &usize| probe.columns[*column].spread.is_whole();
    let mut layouts = Vec::<Vec<Vec<usize>>>::new();
    for count in (2..=MOST).rev().filter(|count| columns.len().is_multiple_of(*count)) {
        layouts.push(columns.chunks((columns.len() / count).max(1)).map(<[_]>::to_vec).collect());
        layouts.push((0..count).map(|first| columns.iter().copied().skip(first).step_by(count).collect()).collect());
    }
    let (whole, fractional) = columns.iter().copied().partition(is_whole);
    layouts.push(vec![whole, fractional]);
    let holds = |sets: &Vec<Vec<usize>>| {
        sets.iter().all(|set| set.len() == sets[0].len() && set.len() >= FEWEST_SAMPLES)
            && (1..sets.len()).all(|later| sets[..later].iter().all(|set| differ(&traces(set), &traces(&sets[later]))))
    };
    let mut measures = layouts.into_iter().find(holds).unwrap_or_default();
    // Estimated counts are whole more often than anything derived from them.
    measures.arrange_by_key(|set| median(set.iter().map(|&column| probe.columns[column].spread.fractional)) > 0.7);
    measures
}

/// Whether two sets of columns are two measures, and not further samples such as replicates.
fn differ(first: &[&Trace], second: &[&Trace]) -> bool {
    let are_counts_beside = |counts: &[&Trace], others: &[&Trace]| {
        counts.iter().all(|trace| trace.spread.is_whole())
            && others.iter().all(|trace| trace.spread.fractional > 0.8)
            && change_alike(counts, others)
    };
    are_counts_beside(first, second)
        || are_counts_beside(second, first)
        || (first.iter().zip(second).all(|(x, y)| is_rescaled(x, y)) && !is_rescaled(first[0], first[1]))
        || first.windows(3).zip(second.windows(3)).all(|(first, second)| is_scaled_by_gene(first, second))
}

/// Whether the genes change from each sample to the next in `others`, which may be logarithms, as they do in `counts`.
fn change_alike(counts: &[&Trace], others: &[&Trace]) -> bool {
    let agreement = |counts: &[&Trace], others: &[&Trace], level: fn(f32) -> f32| {
        // Low counts are blurred by rounding and by pseudocounts.
        let is_high =
            |row: &usize| counts.iter().chain(others).all(|trace| trace.values[*row] > trace.spread.middle.max(0.0));
        let rows: Vec<_> = (0..counts[0].values.len()).filter(is_high).collect();
        let change = |two: &[&Trace], level: fn(f32) -> f32| {
            Trace::new(rows.iter().map(|&row| level(two[1].values[row]) - level(two[0].values[row])).collect())
        };
        if rows.len() < 5 { f32::NAN } else { change(counts, libm::logf).correlation(&change(others, level)) }
    };
    [libm::logf, std::convert::identity].into_iter().any(|level: fn(f32) -> f32| {
        median(counts.windows(2).zip(others.windows(2)).map(|(counts, others)| agreement(counts, others, level)))
            > PAIRED
    })
}

/// Whether the two put the genes in the very same order, with other values. Replicates never do.
fn is_rescaled(first: &Trace, second: &Trace) -> bool {
    let both = first.values.iter().copied().zip(second.values.iter().copied());
    let mut both: Vec<_> = both.filter(|(x, y)| !x.is_nan() && !y.is_nan()).collect();
    both.arrange_by(|x, y| x.0.total_cmp(&y.0).then(x.1.total_cmp(&y.1)));
    first.spread.distinct.min(second.spread.distinct) >= 15.0
        && both.is_sorted_by(|x, y| x.1 <= y.1)
        && both.iter().any(|(x, y)| x != y)
}

/// Whether three samples differ from their counterparts by a factor for each gene, such as its length, and by no noise.
fn is_scaled_by_gene(first: &[&Trace], second: &[&Trace]) -> bool {
    let is_high =
        |row: &usize| first.iter().chain(second).all(|trace| trace.values[*row] > trace.spread.middle.max(0.0));
    let rows: Vec<_> = (0..first[0].values.len()).filter(is_high).collect();
    let ratio = |x: &Trace, y: &Trace, row: usize| libm::logf(x.values[row] / y.values[row]);
    let scatter = |figure: &dyn Fn(usize) -> f32| {
        let centre = median(rows.iter().map(|&row| figure(row)));
        median(rows.iter().map(|&row| (figure(row) - centre).abs()))
    };
    let by_gene = scatter(&|row| ratio(first[0], second[0], row));
    // A steady trend along the samples would pass for such a factor, so only what departs from one counts.
    let by_sample = scatter(&|row| ratio(first[0], first[1], row) - ratio(first[1], first[2], row));
    let noise = scatter(&|row| ratio(first[0], second[0], row) - ratio(first[1], second[1], row));
    rows.len() >= 10 && 5.0 * noise < by_gene && 5.0 * noise < by_sample
}
