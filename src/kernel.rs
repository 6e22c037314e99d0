//! The hot loops of the `netkin-kernel` crate, and the work on them that is long enough to pause.

mod axes;

pub use axes::{paced_dots, subspace_iteration};
pub use netkin_kernel::*;
