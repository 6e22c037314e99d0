//! Counts over a grid, shaded by their square roots.

use std::fmt::Write;

use plotters::prelude::*;

use super::axes::{self, Axis};
use super::frame::{self, cell, number};
use super::key::Key;
use super::{Figure, Hint, ink};
use crate::kernel::Arrange;
use crate::notice::thousands;

pub struct HeatMap {
    pub labels: [String; 2],
    /// What is counted, in the plural.
    pub unit: &'static str,
    /// The values that the cells stand for along each axis, rising.
    pub centres: [Vec<f64>; 2],
    /// By cell along the horizontal axis, then along the vertical one.
    pub counts: Vec<Vec<f64>>,
}

impl HeatMap {
    pub fn draw(&self, size: [u32; 2]) -> Figure {
        let edges = self.centres.each_ref().map(|centres| edges(centres));
        let [x, y] = [0, 1].map(|axis| Axis::spanning(&self.labels[axis], edges[axis].iter().copied(), 0.0));
        let most = self.fullest_shade();
        let mut key = Key::new(size[0] as i32);
        key.ramp("0", &format!("{}+ {}", thousands(most.round() as usize), self.unit), |share| shade(share.into()));
        key.note("Root scale");
        let mut data = format!("{}\t{}\t{}\n", cell(&self.labels[0]), cell(&self.labels[1]), self.unit);
        let (svg, hints) = frame::render(size, |sheet| {
            key.draw(sheet)?;
            let mut plot = axes::draw(sheet, &x, Some(&y), key.height())?;
            let mut hints = Vec::new();
            for (i, (across, column)) in edges[0].windows(2).zip(&self.counts).enumerate() {
                for (j, (up, &count)) in edges[1].windows(2).zip(column).enumerate() {
                    let centre = (self.centres[0][i], self.centres[1][j]);
                    let shade = shade((count / most).min(1.0).sqrt());
                    plot.draw_series([Rectangle::new([(across[0], up[0]), (across[1], up[1])], shade)])?;
                    hints.push(Hint {
                        at: plot.backend_coord(&centre).into(),
                        lines: self.describe(centre, count),
                        target: None,
                    });
                    let _ = writeln!(data, "{}\t{}\t{count}", centre.0, centre.1);
                }
            }
            Ok(hints)
        });
        Figure { svg, size, hints, data, corners: None }
    }

    /// The second highest count: in sparse networks the cell of absent links would leave all others blank.
    fn fullest_shade(&self) -> f64 {
        let mut counts = self.counts.concat();
        counts.arrange_by(|x, y| y.total_cmp(x));
        counts.get(1).map_or(1.0, |count| count.max(1.0))
    }

    fn describe(&self, (x, y): (f64, f64), count: f64) -> Vec<String> {
        let place = [x, y].into_iter().zip(&self.labels).map(|(value, label)| format!("{label}: {}", number(value, 3)));
        [format!("{} {}", thousands(count.round() as usize), self.unit)].into_iter().chain(place).collect()
    }
}

/// Halfway between the centres, and as far again beyond the outermost.
fn edges(centres: &[f64]) -> Vec<f64> {
    let inner: Vec<f64> = centres.windows(2).map(|two| two[0].midpoint(two[1])).collect();
    let (first, last) = (centres[0], centres[centres.len() - 1]);
    let (low, high) = (
        inner.first().map_or(first - 0.5, |edge| 2.0 * first - edge),
        inner.last().map_or(last + 0.5, |edge| 2.0 * last - edge),
    );
    [low].into_iter().chain(inner).chain([high]).collect()
}

/// One colour at varying opacity, which suits a light and a dark page alike.
fn shade(level: f64) -> ShapeStyle {
    ink::ACCENT.mix((level * 100.0).round() / 100.0).filled()
}
