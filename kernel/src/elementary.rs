//! The exponential and the logarithm of many numbers at once, without branches, to about six digits.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::widest_lanes;

/// Arguments are clamped to ±80, so the result is always a normal, finite number.
#[inline(always)]
pub fn exp(x: f32) -> f32 {
    // Adding this leaves the nearest integer in the low bits of the mantissa.
    const ROUNDER: f32 = 12_582_912.0;
    // ln 2 in two parts, the first with so few bits that its product with an integer is exact.
    const LN_2_PARTS: (f32, f32) = (355.0 / 512.0, -2.121_944_4e-4);
    let x = if x > -80.0 { x } else { -80.0 };
    let x = if x < 80.0 { x } else { 80.0 };
    let shifted = x * LOG2_E + ROUNDER;
    let whole = shifted - ROUNDER;
    let r = x - whole * LN_2_PARTS.0 - whole * LN_2_PARTS.1;
    let series =
        1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * (1.0 / 24.0 + r * (1.0 / 120.0 + r * (1.0 / 720.0))))));
    f32::from_bits(series.to_bits().wrapping_add(shifted.to_bits() << 23))
}

/// For positive, normal `x`.
#[inline(always)]
pub fn log(x: f32) -> f32 {
    // x = 2^exponent · mantissa, with the mantissa between √½ and √2.
    let exponent = x.to_bits().wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i32 >> 23;
    let mantissa = f32::from_bits(x.to_bits().wrapping_sub((exponent << 23) as u32));
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let square = t * t;
    exponent as f32 * LN_2 + t * (2.0 + square * (2.0 / 3.0 + square * (2.0 / 5.0 + square * (2.0 / 7.0))))
}

widest_lanes! {
    pub fn exp_in_place(values: &mut [f32]) {
        for place in 0..values.len() {
            values[place] = exp(values[place]);
        }
    }
}

/// `weight · log(pole − x) + slope · x + offset`.
#[derive(Clone, Copy)]
pub struct Curve {
    pub weight: f32,
    pub pole: f32,
    pub slope: f32,
    pub offset: f32,
}

widest_lanes! {
    /// Puts each value through `curve`, with its own addition to the slope and to the offset.
    pub fn apply_curves(values: &mut [f32], curve: Curve, slopes: &[f32], offsets: &[f32]) {
        let (slopes, offsets) = (&slopes[..values.len()], &offsets[..values.len()]);
        for place in 0..values.len() {
            let (x, slope, offset) = (values[place], curve.slope + slopes[place], curve.offset + offsets[place]);
            values[place] = curve.weight * log(curve.pole - x) + slope * x + offset;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_are_close_to_libm_and_the_same_in_every_lane() {
        let arguments: Vec<f32> = (-8000..=8000).map(|step| step as f32 / 100.0).collect();
        let mut results = arguments.clone();
        exp_in_place(&mut results);
        for (&x, &y) in arguments.iter().zip(&results) {
            assert_eq!(y, exp(std::hint::black_box(x)));
            assert!((f64::from(y) / libm::exp(f64::from(x)) - 1.0).abs() < 1e-6, "exp({x})");
            assert!(
                (f64::from(log(y)) - libm::log(f64::from(y))).abs() < 1e-6 * f64::from(x.abs().max(1.0)),
                "log({y})"
            );
        }
        let (mut curved, curve) = (arguments.clone(), Curve { weight: 2.0, pole: 81.0, slope: 0.5, offset: 1.0 });
        apply_curves(&mut curved, curve, &arguments, &results);
        for ((&x, &offset), &y) in arguments.iter().zip(&results).zip(&curved) {
            assert_eq!(y, 2.0 * log(81.0 - std::hint::black_box(x)) + (0.5 + x) * x + (1.0 + offset));
        }
        assert_eq!((exp(f32::NEG_INFINITY), exp(1e9), log(1.0)), (exp(-80.0), exp(80.0), 0.0));
    }
}
