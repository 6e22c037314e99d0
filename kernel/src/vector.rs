//! Sums over whole rows.

use super::widest_lanes;

/// Fixed, whatever the processor's width, because it decides the order of summation.
const PARTIAL_SUMS: usize = 16;

widest_lanes! {
    /// A dot product in sixteen interleaved partial sums: faster than [`super::dot`], and not equal to it in the last bit.
    pub fn wide_dot(x: &[f32], y: &[f32]) -> f32 {
        let ((x, x_tail), (y, y_tail)) = (x.as_chunks::<PARTIAL_SUMS>(), y.as_chunks::<PARTIAL_SUMS>());
        let mut sums = [0.0f32; PARTIAL_SUMS];
        for chunk in 0..x.len().min(y.len()) {
            for lane in 0..PARTIAL_SUMS {
                sums[lane] += x[chunk][lane] * y[chunk][lane];
            }
        }
        sums.iter().fold(super::dot(x_tail, y_tail), |total, sum| total + sum)
    }
}

widest_lanes! {
    /// `sums += factor · values`.
    pub fn add_scaled(sums: &mut [f32], factor: f32, values: &[f32]) {
        for place in 0..sums.len().min(values.len()) {
            sums[place] += factor * values[place];
        }
    }
}

widest_lanes! {
    /// `values = factor · values + first + weight · second`.
    pub fn blend(values: &mut [f32], factor: f32, first: &[f32], weight: f32, second: &[f32]) {
        for place in 0..values.len().min(first.len()).min(second.len()) {
            values[place] = factor * values[place] + first[place] + weight * second[place];
        }
    }
}

widest_lanes! {
    /// `values = (values + others) / 2 + floor`.
    pub fn move_halfway(values: &mut [f32], others: &[f32], floor: f32) {
        for place in 0..values.len().min(others.len()) {
            values[place] = (values[place] + others[place]) / 2.0 + floor;
        }
    }
}

widest_lanes! {
    /// `values *= factor · factors`.
    pub fn multiply_scaled(values: &mut [f32], factor: f32, factors: &[f32]) {
        for place in 0..values.len().min(factors.len()) {
            values[place] *= factor * factors[place];
        }
    }
}

widest_lanes! {
    /// Takes `top` off each value, down to `least`.
    pub fn lower_by(values: &mut [f32], top: f32, least: f32) {
        for place in 0..values.len() {
            values[place] = at_least(values[place] - top, least);
        }
    }
}

/// The nearest of the levels 0 to `last`, which are evenly spaced from −1 to 1.
#[inline(always)]
pub fn level_of_correlation(correlation: f32, last: i32) -> u32 {
    // Adding this leaves the nearest integer in the low bits, and unlike a cast it is vectorised.
    const ROUNDER: f32 = 8_388_608.0;
    let place = at_least(0.0, (correlation + 1.0) * (last as f32 / 2.0));
    let place = if place < last as f32 { place } else { last as f32 };
    let nearest = (place + ROUNDER).to_bits() - ROUNDER.to_bits();
    // A tie goes up.
    nearest + u32::from(place - nearest as i32 as f32 == 0.5)
}

widest_lanes! {
    pub fn levels_of_correlations(correlations: &[f32], last: i32) -> Vec<u32> {
        let mut levels = vec![0; correlations.len()];
        for place in 0..correlations.len() {
            levels[place] = level_of_correlation(correlations[place], last);
        }
        levels
    }
}

/// `f32::max` and `f64::max` are calls in WebAssembly, since they must pass over a NaN.
#[inline(always)]
pub fn at_least<T: PartialOrd>(value: T, least: T) -> T {
    if value < least { least } else { value }
}

widest_lanes! {
    pub fn highest(values: &[f32]) -> f32 {
        let (chunks, tail) = values.as_chunks::<PARTIAL_SUMS>();
        let mut tops = [f32::MIN; PARTIAL_SUMS];
        for chunk in 0..chunks.len() {
            for lane in 0..PARTIAL_SUMS {
                tops[lane] = at_least(tops[lane], chunks[chunk][lane]);
            }
        }
        tops.iter().chain(tail).fold(f32::MIN, |top, &value| at_least(top, value))
    }
}

widest_lanes! {
    /// The first place from `start` on where `gain − price` reaches `least`.
    pub fn next_profit(gains: &[f32], prices: &[f64], start: usize, least: f64) -> Option<usize> {
        let (chunks, price_chunks) = (gains[start..].as_chunks::<16>().0, prices[start..].as_chunks::<16>().0);
        let mut passed = 0;
        while passed < chunks.len() {
            let (gains, prices, mut reaches) = (&chunks[passed], &price_chunks[passed], false);
            for lane in 0..16 {
                reaches |= f64::from(gains[lane]) - prices[lane] >= least;
            }
            if reaches {
                break;
            }
            passed += 1;
        }
        (start + 16 * passed..gains.len()).find(|&place| f64::from(gains[place]) - prices[place] >= least)
    }
}

widest_lanes! {
    /// One step of Dijkstra's search: lowers each distance to `offset + price − gain`, and notes `via` where it fell.
    /// Gives the lowest distance.
    pub fn relax(distances: &mut [f64], came_from: &mut [u64], via: u64, offset: f64, prices: &[f64], gains: &[f32]) -> f64 {
        let count = distances.len();
        let (came_from, prices, gains) = (&mut came_from[..count], &prices[..count], &gains[..count]);
        for place in 0..count {
            let (old, new, from) = (distances[place], offset + prices[place] - f64::from(gains[place]), came_from[place]);
            distances[place] = if new < old { new } else { old };
            came_from[place] = from ^ ((from ^ via) & u64::from(new < old).wrapping_neg());
        }
        let ((chunks, tail), mut lows) = (distances.as_chunks::<8>(), [f64::INFINITY; 8]);
        for chunk in 0..chunks.len() {
            for lane in 0..8 {
                lows[lane] = if chunks[chunk][lane] < lows[lane] { chunks[chunk][lane] } else { lows[lane] };
            }
        }
        lows.iter().chain(tail).fold(f64::INFINITY, |low, &value| if value < low { value } else { low })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use netkin::random::Random;

    #[test]
    fn all_equal_their_scalar_twins_bit_for_bit() {
        let mut random = Random::new(0, "test");
        let [x, y] = [(); 2].map(|()| (0..101).map(|_| random.normal() as f32).collect::<Vec<f32>>());
        let sum_of = |places: &mut dyn Iterator<Item = usize>| places.fold(0.0, |sum, place| sum + x[place] * y[place]);
        let twin = (0..16).fold(sum_of(&mut (96..101)), |total, lane| total + sum_of(&mut (lane..96).step_by(16)));
        assert_eq!(wide_dot(&x, &y), twin);
        let mut sums = x.clone();
        add_scaled(&mut sums, 0.3, &y);
        assert!((0..101).all(|place| sums[place] == x[place] + 0.3 * std::hint::black_box(y[place])));
        assert_eq!(highest(&x), x.iter().copied().fold(f32::MIN, f32::max));
    }

    #[test]
    fn those_that_go_value_by_value_equal_their_formulas() {
        let mut random = Random::new(0, "test");
        let [x, y, z] = [(); 3].map(|()| (0..101).map(|_| random.normal() as f32).collect::<Vec<f32>>());
        let check = |kernel: &dyn Fn(&mut [f32]), formula: &dyn Fn(usize) -> f32| {
            let mut values = x.clone();
            kernel(&mut values);
            assert!((0..101).all(|place| values[place] == formula(place)));
        };
        check(&|values| blend(values, 0.3, &y, 0.7, &z), &|k| 0.3 * x[k] + y[k] + 0.7 * z[k]);
        check(&|values| move_halfway(values, &y, 0.1), &|k| (x[k] + y[k]) / 2.0 + 0.1);
        check(&|values| multiply_scaled(values, 0.3, &y), &|k| x[k] * (0.3 * y[k]));
        check(&|values| lower_by(values, 0.5, -1.0), &|k| (x[k] - 0.5).max(-1.0));
        assert_eq!(levels_of_correlations(&[-1.5, -1.0, -0.51, -0.5, 0.5, 1.5, f32::NAN], 2), [0, 0, 0, 1, 2, 2, 0]);
    }

    #[test]
    fn a_relaxed_distance_is_the_shorter_of_the_two() {
        let mut random = Random::new(0, "test");
        let [before, prices] = [(); 2].map(|()| (0..21).map(|_| random.normal()).collect::<Vec<f64>>());
        let gains: Vec<f32> = (0..21).map(|_| random.share()).collect();
        let (mut distances, mut came_from) = (before.clone(), vec![3; 21]);
        let lowest = relax(&mut distances, &mut came_from, 7, 0.5, &prices, &gains);
        for place in 0..21 {
            let new = 0.5 + prices[place] - f64::from(gains[place]);
            assert_eq!(
                (distances[place], came_from[place]),
                if new < before[place] { (new, 7) } else { (before[place], 3) }
            );
        }
        assert_eq!(lowest, distances.into_iter().fold(f64::INFINITY, f64::min));
    }
}
