//! The few highest of many numbers.

/// Most values are turned away, so many at a time and without a branch.
const CHUNK: usize = 16;

/// A bit for each value that exceeds its bar.
#[inline(always)]
#[allow(unreachable_code)]
pub(crate) fn above(values: &[f32; CHUNK], bars: &[f32; CHUNK]) -> u16 {
    // The compiler finds no vector form of this in WebAssembly.
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    {
        use std::arch::wasm32::{f32x4, f32x4_gt, i8x16_bitmask, i8x16_narrow_i16x8, i16x8_narrow_i32x4};
        let four = |all: &[f32; CHUNK], at: usize| f32x4(all[at], all[at + 1], all[at + 2], all[at + 3]);
        let compared = |at: usize| f32x4_gt(four(values, at), four(bars, at));
        let eight = |at: usize| i16x8_narrow_i32x4(compared(at), compared(at + 4));
        return i8x16_bitmask(i8x16_narrow_i16x8(eight(0), eight(8)));
    }
    let mut places = 0;
    for place in 0..CHUNK {
        places |= u16::from(values[place] > bars[place]) << place;
    }
    places
}

#[inline(always)]
pub(crate) fn take_first(places: &mut u64) -> Option<usize> {
    let first = (*places != 0).then(|| places.trailing_zeros() as usize);
    *places &= places.wrapping_sub(1);
    first
}

/// The `N` highest values offered so far, with their places, highest first. Of equal values the earlier stays ahead.
#[derive(Clone, Copy, Debug)]
pub struct Best<const N: usize> {
    entries: [(f32, usize); N],
}

impl<const N: usize> Default for Best<N> {
    fn default() -> Self {
        Self { entries: [(f32::NEG_INFINITY, 0); N] }
    }
}

impl<const N: usize> Best<N> {
    pub fn of(values: &[f32]) -> Self {
        let mut best = Self::default();
        let (chunks, tail) = values.as_chunks::<CHUNK>();
        for (index, chunk) in chunks.iter().enumerate() {
            let mut places = above(chunk, &[best.lowest(); CHUNK]).into();
            while let Some(offset) = take_first(&mut places) {
                best.offer(chunk[offset], CHUNK * index + offset);
            }
        }
        tail.iter().zip(CHUNK * chunks.len()..).for_each(|(&value, place)| best.offer(value, place));
        best
    }

    /// What a value must exceed to be kept.
    #[inline]
    pub fn lowest(&self) -> f32 {
        self.entries[N - 1].0
    }

    #[inline]
    pub fn offer(&mut self, value: f32, place: usize) {
        if value > self.lowest() {
            let mut slot = N - 1;
            while slot > 0 && self.entries[slot - 1].0 < value {
                self.entries[slot] = self.entries[slot - 1];
                slot -= 1;
            }
            self.entries[slot] = (value, place);
        }
    }

    pub fn entries(&self) -> &[(f32, usize)] {
        &self.entries[..self.entries.partition_point(|entry| entry.0 > f32::NEG_INFINITY)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use netkin::random::Random;

    #[test]
    fn the_best_are_the_head_of_a_stable_sort() {
        let mut random = Random::new(0, "test");
        for count in [0, 3, 100] {
            let values: Vec<f32> = (0..count).map(|_| random.below(30) as f32).collect();
            let mut sorted: Vec<(f32, usize)> = values.iter().copied().zip(0..).collect();
            sorted.sort_by(|x, y| y.0.total_cmp(&x.0));
            assert_eq!(Best::<5>::of(&values).entries(), &sorted[..count.min(5)]);
        }
    }
}
