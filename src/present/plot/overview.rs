//! Figures on a run as a whole.

use super::chart::{Chart, Mark, Series};
use super::{Canvas, Figure, ink};
use crate::kernel::Arrange;
use crate::progress::Iteration;

/// The score by iteration.
pub fn convergence(iterations: &[Iteration], canvas: &Canvas) -> Figure {
    let points =
        iterations.iter().enumerate().map(|(index, iteration)| ((index + 1) as f64, iteration.score)).collect();
    let series =
        vec![Series { name: "Score of the alignment".to_owned(), points, colour: ink::ACCENT, mark: Mark::Dotted }];
    Chart { x_label: "Iteration".to_owned(), y_label: "Score".to_owned(), whole_x: true, series }.draw(canvas.size)
}

/// A histogram of the aligned pairs' excess link scores.
pub fn excess_link_scores(scores: &[f64], canvas: &Canvas) -> Figure {
    const BINS: f64 = 36.0;
    let spread = scores.iter().copied().fold(0.0, f64::max) - scores.iter().copied().fold(0.0, f64::min);
    let width = if spread > 0.0 { spread / BINS } else { 1.0 };
    // Zero is a border, so that no bar mixes the two signs.
    let mut bins: Vec<i64> = scores.iter().map(|score| (score / width).floor() as i64).collect();
    bins.arrange();
    let bars = bins.chunk_by(|x, y| x == y).map(|bin| ((bin[0] as f64 + 0.5) * width, bin.len() as f64));
    let (below, above) = bars.partition(|&(centre, _)| centre < 0.0);
    let series = [("Less conserved", below, ink::DIVERGED), ("More conserved", above, ink::CONSERVED)]
        .map(|(name, points, colour)| Series { name: name.to_owned(), points, colour, mark: Mark::Bars(width) });
    let (x_label, y_label) = ("Excess link score ΔS".to_owned(), "Aligned pairs".to_owned());
    Chart { x_label, y_label, whole_x: false, series: series.into() }.draw(canvas.size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_histogram_counts_each_pair_once_on_its_side_of_zero() {
        let canvas = Canvas { size: [400, 300], species: Default::default(), with_data: true };
        let figure = excess_link_scores(&[-3.0, -0.001, 0.001, 0.002, 5.0], &canvas);
        let total = |series| {
            let rows = figure.data.lines().filter(|row| row.starts_with(series));
            rows.map(|row| row.rsplit('\t').next().unwrap().parse::<usize>().unwrap()).sum::<usize>()
        };
        assert_eq!((total("Less"), total("More")), (2, 3));
    }
}
