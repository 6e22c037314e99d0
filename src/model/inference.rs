//! The outcome of either default model.

use super::NodePrior;
use super::marginals::Marginals;
use crate::progress::Iteration;
use crate::record::Signal;

/// What either model makes of the data: the paper's posterior (equation 14), summed over all alignments.
pub(super) struct Posterior {
    pub marginals: Marginals,
    pub prior: NodePrior,
    pub signal: Option<Signal>,
    pub iterations: Vec<Iteration>,
    pub converged: bool,
}
