//! Netkin's hot loops, and the matrix that they work on. They are a crate of their own so that the site can compile them
//! for speed, and the rest for size. Nothing here is public interface.
//!
//! Each loop keeps independent sums in fixed-size arrays, which the compiler maps to SIMD lanes. Every sum adds its
//! terms in one order and without fused multiply-add, so the result is the same at any lane width. The tests hold
//! each kernel against a plain scalar twin, bit for bit. A loop is never inlined, since inside a caller that is compiled
//! for size it would not be vectorised.

// Iterator adaptors are not always inlined into code compiled for another instruction set, and then nothing vectorises.
#![allow(clippy::needless_range_loop)]
#![doc(hidden)]

mod arrange;
mod best;
mod cosines;
mod elementary;
mod lookup;
mod matrix;
mod median;
mod nearest;
mod product;
mod sparse;
mod sparse_product;
mod vector;

pub use arrange::{Arrange, sort_integers};
pub use best::Best;
pub use cosines::Directions;
pub use elementary::{Curve, apply_curves, exp, exp_in_place, log};
pub use lookup::{LOOKUP_BATCH, Lookup, add_lookups};
pub use matrix::Matrix;
pub use median::median;
pub use nearest::Nearest;
pub use product::{Panels, dot, product_transposed};
pub use sparse::Sparse;
pub use sparse_product::add_sparse_product;
pub use vector::{
    add_scaled, at_least, blend, highest, level_of_correlation, levels_of_correlations, lower_by, move_halfway,
    multiply_scaled, next_profit, relax, wide_dot,
};

/// Defines a function whose body is also compiled for AVX2, and runs that version where the processor has it.
macro_rules! widest_lanes {
    ($(#[$about:meta])* $visibility:vis fn $name:ident($($argument:ident: $type:ty),* $(,)?) $(-> $result:ty)? $body:block) => {
        $(#[$about])*
        #[allow(unsafe_code)]
        #[inline(never)]
        $visibility fn $name($($argument: $type),*) $(-> $result)? {
            #[inline(always)]
            fn portable($($argument: $type),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            if std::arch::is_x86_feature_detected!("avx2") {
                #[target_feature(enable = "avx2")]
                fn wide($($argument: $type),*) $(-> $result)? {
                    portable($($argument),*)
                }
                // SAFETY: the processor has AVX2, which is all that `wide` requires.
                return unsafe { wide($($argument),*) };
            }
            portable($($argument),*)
        }
    };
}
use widest_lanes;

/// So many sums stay in registers.
const STRIP: usize = 8 * LANES;

/// It begins a cache line, so that no load takes two.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Strip([f32; STRIP]);

/// The numbers in one SIMD register, at the widest that the target may have.
const LANES: usize = if cfg!(target_arch = "x86_64") { 8 } else { 4 };
