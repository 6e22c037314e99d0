//! Lloyd's k-means, from the starts of Arthur & Vassilvitskii (2007).

use crate::kernel::{Matrix, add_scaled};
use crate::random::Random;

const STARTS: usize = 5;
const MOST_ROUNDS: usize = 50;

#[derive(Clone, Copy)]
pub struct Nearest {
    pub centre: usize,
    squared_distance: f32,
}

pub fn nearest(centres: &Matrix, point: &[f32]) -> Nearest {
    let to = |centre| Nearest { centre, squared_distance: squared_distance(centres.row(centre), point) };
    (0..centres.rows())
        .map(to)
        .min_by(|x, y| x.squared_distance.total_cmp(&y.squared_distance))
        .expect("k is at least 1")
}

fn squared_distance(x: &[f32], y: &[f32]) -> f32 {
    x.iter().zip(y).map(|(x, y)| (x - y) * (x - y)).sum()
}

/// The `count` centres, of several tries, that lie closest to the points.
pub fn centres(points: &Matrix, count: usize, random: &mut Random) -> Matrix {
    let tries = (0..STARTS).map(|_| settle(points, start(points, count, random)));
    tries.min_by(|x, y| x.1.total_cmp(&y.1)).expect("there are starts").0
}

/// Each further centre is a point, drawn by its squared distance from the centres so far.
fn start(points: &Matrix, count: usize, random: &mut Random) -> Matrix {
    let mut chosen = vec![random.below(points.rows())];
    let mut distances = vec![f32::MAX; points.rows()];
    while chosen.len() < count {
        let last = points.row(chosen[chosen.len() - 1]);
        for (point, distance) in distances.iter_mut().enumerate() {
            *distance = distance.min(squared_distance(points.row(point), last));
        }
        let mut left = random.uniform() * distances.iter().map(|&distance| f64::from(distance)).sum::<f64>();
        let drawn = distances.iter().position(|&distance| {
            left -= f64::from(distance);
            left < 0.0
        });
        let Some(drawn) = drawn else { break };
        chosen.push(drawn);
    }
    points.select_rows(chosen)
}

/// With the sum of squared distances.
fn settle(points: &Matrix, mut centres: Matrix) -> (Matrix, f64) {
    let mut cost = f64::INFINITY;
    for _ in 0..MOST_ROUNDS {
        let found: Vec<_> = (0..points.rows()).map(|point| nearest(&centres, points.row(point))).collect();
        let new_cost = found.iter().map(|found| f64::from(found.squared_distance)).sum();
        if new_cost >= cost {
            break;
        }
        cost = new_cost;
        let mut sizes = vec![0_usize; centres.rows()];
        found.iter().for_each(|found| sizes[found.centre] += 1);
        (0..sizes.len()).filter(|&centre| sizes[centre] > 0).for_each(|centre| centres.row_mut(centre).fill(0.0));
        for (point, Nearest { centre, .. }) in found.into_iter().enumerate() {
            add_scaled(centres.row_mut(centre), 1.0 / sizes[centre] as f32, points.row(point));
        }
    }
    (centres, cost)
}
