//! Fits a layout to the map's frame, and parts the points that lie on each other.

use super::neighbours::Neighbours;
use super::{Position, RADIUS};
use crate::kernel::Arrange;
use crate::progress::Pace;

/// This share of the linked pairs lies within the inner part of the frame. The others, and the pairs without a link, are
/// drawn in to its rim, so that a few far points do not shrink the rest.
const INNER_PAIRS: f32 = 0.97;
const INNER_RADIUS: f32 = 0.86;
/// Points are kept this far apart, as a share of the distance that they would have if they filled the frame evenly.
const SPACING: f32 = 0.55;
const SPACING_ROUNDS: usize = 9;
/// Few points are spaced as so many would be.
const FEWEST_POINTS: usize = 400;

pub async fn framed(mut points: Vec<Position>, neighbours: &Neighbours, pace: &Pace) -> Vec<Position> {
    let mut linked: Vec<usize> = (0..points.len()).filter(|&point| !neighbours.0[point].is_empty()).collect();
    if linked.len() < 3 {
        linked = (0..points.len()).collect();
    }
    if linked.is_empty() {
        return points;
    }
    for axis in 0..2 {
        let mean = |value: &dyn Fn(f32) -> f32| {
            linked.iter().map(|&point| value(points[point][axis])).sum::<f32>() / linked.len() as f32
        };
        let centre = mean(&|value| value);
        let spread = mean(&|value| (value - centre) * (value - centre)).sqrt().max(1e-6);
        points.iter_mut().for_each(|point| point[axis] = (point[axis] - centre) / spread);
    }
    let length = |[x, y]: Position| (x * x + y * y).sqrt().max(1e-6);
    let mut radii: Vec<f32> = linked.iter().map(|&point| length(points[point])).collect();
    let inner = *radii.select_nth_unstable_by((INNER_PAIRS * (linked.len() - 1) as f32) as usize, f32::total_cmp).1;
    for point in &mut points {
        let radius = INNER_RADIUS * length(*point) / inner;
        let beyond = (radius - INNER_RADIUS).max(0.0);
        let drawn_in = radius - beyond + beyond / (1.0 + beyond / (1.0 - INNER_RADIUS));
        *point = point.map(|value| value * RADIUS * drawn_in / length(*point));
    }
    let spacing = SPACING * RADIUS * (std::f32::consts::PI / points.len().max(FEWEST_POINTS) as f32).sqrt();
    for round in 0..SPACING_ROUNDS {
        part(&mut points, spacing);
        pace.pause(round, SPACING_ROUNDS).await;
    }
    points
}

/// Moves each two points that are nearer than `spacing` to that distance. They are sorted into rows of that height, so
/// that a point meets only the next few of its own row and of the row below.
fn part(points: &mut [Position], spacing: f32) {
    const ROW: u32 = 1 << 16;
    // The frame is far less than a row wide, so no cell's neighbour lies across an edge.
    let index = |value: f32| (value / spacing + (ROW / 2) as f32) as u32;
    let mut order: Vec<u64> =
        points.iter().zip(0..).map(|(&[x, y], point)| u64::from(index(y) * ROW + index(x)) << 32 | point).collect();
    order.arrange();
    let (cell_of, mut below) = (|key: &u64| (key >> 32) as u32, 0);
    for (place, key) in order.iter().enumerate() {
        let (cell, point) = (cell_of(key), *key as u32 as usize);
        below += order[below..].iter().take_while(|other| cell_of(other) < cell + ROW - 1).count();
        let beside = order[place + 1..].iter().take_while(|other| cell_of(other) <= cell + 1);
        for &other in beside.chain(order[below..].iter().take_while(|other| cell_of(other) <= cell + ROW + 1)) {
            let other = other as u32 as usize;
            let gap = [0, 1].map(|axis| points[point][axis] - points[other][axis]);
            let length = (gap[0] * gap[0] + gap[1] * gap[1]).sqrt();
            if length < spacing {
                let step = if length > 0.0 {
                    gap.map(|gap| gap / length * (spacing - length) / 2.0)
                } else {
                    [spacing / 2.0, 0.0]
                };
                points[point] = [0, 1].map(|axis| points[point][axis] + step[axis]);
                points[other] = [0, 1].map(|axis| points[other][axis] - step[axis]);
            }
        }
    }
}
