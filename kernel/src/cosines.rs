//! The cosines of many unit vectors, in 16-bit integers: twice as fast as in floats, and right to about four decimals.
//!
//! Integer sums are exact, so every version of the tile gives the same result in any order.

use serde::{Deserialize, Serialize};

use super::{Matrix, widest_lanes};

/// Stands for 1. The dot product of two unit vectors then fills half of an `i32`.
const UNIT: f32 = 32_000.0;
pub(crate) const TILE_ROWS: usize = 4;
pub(crate) const TILE_COLUMNS: usize = 16;

/// Two neighbouring coordinates, which one instruction multiplies and adds.
pub(crate) type Couple = [i16; 2];
pub(crate) type Tile = [[f32; TILE_COLUMNS]; TILE_ROWS];
type Sums = [[i32; TILE_COLUMNS]; TILE_ROWS];

/// Vectors no longer than 1.02, interleaved so that one load reads the same place in several of them.
#[derive(Serialize, Deserialize)]
pub struct Directions {
    count: usize,
    depth: usize,
    panels: Vec<[Couple; TILE_COLUMNS]>,
}

fn couples(vector: &[f32]) -> impl Iterator<Item = Couple> {
    let whole = |value: Option<&f32>| value.map_or(0, |value| (value * UNIT + 0.5f32.copysign(*value)) as i16);
    vector.chunks(2).map(move |two| [whole(two.first()), whole(two.get(1))])
}

/// The vectors in groups of `WIDTH`: for each group and couple of coordinates, that couple of each of its vectors.
pub(crate) fn interleaved<const WIDTH: usize>(vectors: &Matrix) -> Vec<[Couple; WIDTH]> {
    let depth = vectors.columns().div_ceil(2);
    let mut groups = vec![[Couple::default(); WIDTH]; vectors.rows().div_ceil(WIDTH) * depth];
    for (index, vector) in vectors.iter_rows().enumerate() {
        for (slot, couple) in groups[index / WIDTH * depth..].iter_mut().zip(couples(vector)) {
            slot[index % WIDTH] = couple;
        }
    }
    groups
}

impl Directions {
    #[inline(never)]
    pub fn new(vectors: &Matrix) -> Self {
        Self { count: vectors.rows(), depth: vectors.columns().div_ceil(2), panels: interleaved(vectors) }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// A row for each of `vectors`, and a column for each of these directions.
    pub fn cosines(&self, vectors: &Matrix) -> Matrix {
        let mut cosines = Matrix::zeros(vectors.rows(), self.count);
        self.fill(&mut cosines, vectors);
        cosines
    }

    /// Writes the first rows of a matrix that is used again and again.
    #[inline(never)]
    pub fn fill(&self, cosines: &mut Matrix, vectors: &Matrix) {
        assert_eq!(vectors.columns().div_ceil(2), self.depth, "the vectors must be of one length");
        if self.depth == 0 {
            return cosines.values_mut().fill(0.0);
        }
        let (bands, mut tile) = (interleaved::<TILE_ROWS>(vectors), Tile::default());
        for (across, panel) in self.panels().enumerate() {
            let whole = (across + 1) * TILE_COLUMNS <= self.count;
            for (down, band) in bands.chunks_exact(self.depth).enumerate() {
                fill_tile(&mut tile, band, panel);
                for (row, values) in (down * TILE_ROWS..vectors.rows()).zip(&tile) {
                    let target = &mut cosines.row_mut(row)[across * TILE_COLUMNS..];
                    if whole {
                        target.as_chunks_mut().0[0] = *values;
                    } else {
                        target.iter_mut().zip(values).for_each(|(slot, value)| *slot = *value);
                    }
                }
            }
        }
    }

    pub(crate) fn panels(&self) -> impl Iterator<Item = &[[Couple; TILE_COLUMNS]]> {
        (0..self.count.div_ceil(TILE_COLUMNS)).map(|across| &self.panels[across * self.depth..][..self.depth])
    }
}

widest_lanes! {
    pub(crate) fn fill_tile(cosines: &mut Tile, band: &[[Couple; TILE_ROWS]], panel: &[[Couple; TILE_COLUMNS]]) {
        let sums = tile(band, panel);
        for row in 0..TILE_ROWS {
            for lane in 0..TILE_COLUMNS {
                cosines[row][lane] = sums[row][lane] as f32 * (1.0 / (UNIT * UNIT));
            }
        }
    }
}

#[inline(always)]
#[allow(unsafe_code, unreachable_code)]
fn tile(band: &[[Couple; TILE_ROWS]], panel: &[[Couple; TILE_COLUMNS]]) -> Sums {
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    {
        use std::arch::wasm32::{i32x4_add, i32x4_dot_i16x8, i32x4_splat, v128};
        return simd_tile!(band, panel, v128, i32x4_splat, i32x4_dot_i16x8, i32x4_add);
    }
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        use std::arch::x86_64::{__m256i, _mm256_add_epi32, _mm256_madd_epi16, _mm256_set1_epi32};
        #[target_feature(enable = "avx2")]
        fn wide(band: &[[Couple; TILE_ROWS]], panel: &[[Couple; TILE_COLUMNS]]) -> Sums {
            simd_tile!(band, panel, __m256i, _mm256_set1_epi32, _mm256_madd_epi16, _mm256_add_epi32)
        }
        // SAFETY: the processor has AVX2, which is all that `wide` requires.
        return unsafe { wide(band, panel) };
    }
    portable_tile(band, panel)
}

/// The tile in one instruction set: its vector type, and how it repeats a number, multiplies couples, and adds.
#[allow(unused_macros)]
macro_rules! simd_tile {
    ($band:ident, $panel:ident, $vector:ty, $splat:ident, $dot:ident, $add:ident) => {{
        use std::mem::transmute;
        const VECTORS: usize = TILE_COLUMNS / super::LANES;
        let mut sums = [[$splat(0); VECTORS]; TILE_ROWS];
        // Eight sums at a time stay in registers.
        for first in (0..VECTORS).step_by(2) {
            let mut two = [[$splat(0); 2]; TILE_ROWS];
            for k in 0..$band.len().min($panel.len()) {
                // SAFETY: both sides are plain integers of the same size, for which any bits are valid.
                let (left, right) = unsafe {
                    (
                        transmute::<[Couple; TILE_ROWS], [i32; TILE_ROWS]>($band[k]),
                        transmute::<[Couple; TILE_COLUMNS], [$vector; VECTORS]>($panel[k]),
                    )
                };
                for row in 0..TILE_ROWS {
                    let (left, [one, other]) = ($splat(left[row]), two[row]);
                    two[row] = [$add(one, $dot(left, right[first])), $add(other, $dot(left, right[first + 1]))];
                }
            }
            for row in 0..TILE_ROWS {
                [sums[row][first], sums[row][first + 1]] = two[row];
            }
        }
        // SAFETY: as above.
        unsafe { transmute::<[[$vector; VECTORS]; TILE_ROWS], Sums>(sums) }
    }};
}
#[allow(unused_imports)]
use simd_tile;

fn portable_tile(band: &[[Couple; TILE_ROWS]], panel: &[[Couple; TILE_COLUMNS]]) -> Sums {
    let mut sums = Sums::default();
    for (left, right) in band.iter().zip(panel) {
        for row in 0..TILE_ROWS {
            for lane in 0..TILE_COLUMNS {
                let product = |half: usize| i32::from(left[row][half]) * i32::from(right[lane][half]);
                sums[row][lane] += product(0) + product(1);
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{dot, product_transposed};
    use netkin::random::Random;

    #[test]
    fn the_tile_equals_its_portable_twin() {
        let mut random = Random::new(0, "test");
        let mut couple = || [(); 2].map(|()| random.below(6000) as i16 - 3000);
        let band: Vec<_> = (0..37).map(|_| std::array::from_fn(|_| couple())).collect();
        let panel: Vec<_> = (0..37).map(|_| std::array::from_fn(|_| couple())).collect();
        assert_eq!(tile(&band, &panel), portable_tile(&band, &panel));
    }

    #[test]
    fn cosines_are_close_to_those_in_floats() {
        let mut random = Random::new(0, "test");
        for (rows, columns, depth) in [(1, 1, 1), (4, 16, 8), (70, 37, 143), (3, 5, 0), (0, 3, 2)] {
            let [left, right] = [rows, columns].map(|count| {
                let raw = Matrix::from_fn(count, depth, |_, _| random.normal() as f32);
                Matrix::from_fn(count, depth, |i, k| raw[(i, k)] / dot(raw.row(i), raw.row(i)).sqrt())
            });
            let (found, exact) = (Directions::new(&right).cosines(&left), product_transposed(&left, &right));
            assert_eq!((found.rows(), found.columns()), (rows, columns));
            assert!(found.values().iter().zip(exact.values()).all(|(x, y)| (x - y).abs() < 1e-4));
        }
    }
}
