//! The median.

use std::cmp::Ordering;
use std::ops::{Add, Mul};

/// Of the values that are not NaN, and NaN if there are none.
pub fn median<T>(values: impl IntoIterator<Item = T>) -> T
where
    T: Copy + PartialOrd + From<f32> + Add<Output = T> + Mul<Output = T>,
{
    let values = values.into_iter();
    let mut present = Vec::with_capacity(values.size_hint().1.unwrap_or(0));
    present.extend(values.filter(|value| value.partial_cmp(value).is_some()));
    let (count, half) = (present.len(), T::from(0.5));
    if count == 0 {
        return f32::NAN.into();
    }
    let order = |x: &T, y: &T| x.partial_cmp(y).unwrap_or(Ordering::Equal);
    let (lower, &mut middle, _) = present.select_nth_unstable_by(count / 2, order);
    match count % 2 {
        0 => lower.iter().copied().max_by(order).map_or(middle, |below| half * below + half * middle),
        _ => middle,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn missing_values_do_not_count() {
        assert_eq!(median([9.0, f64::NAN, 1.0, 2.0]), 2.0);
        assert_eq!(median([9.0_f32, 1.0, f32::MAX, 2.0]), 5.5);
        assert!(median([f32::NAN]).is_nan());
    }
}
