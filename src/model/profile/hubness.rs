//! Hubness: how close a gene lies to the other species' genes in general.
//!
//! In many dimensions a few points are near to a great many others (Radovanović, Nanopoulos & Ivanović 2010), and a
//! small angle to such a hub means little. As in cross-domain similarity local scaling (Conneau et al. 2018), it is
//! measured by a gene's mean similarity to its nearest neighbours on the other side.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::params::PARAMS;
use crate::kernel::log;

/// The mean [`closeness`] of a gene's neighbours in the other species.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Hubness {
    /// Of the nearest few.
    pub near: f32,
    /// Of the next dozen.
    pub far: f32,
}

impl Hubness {
    /// The nearest of `neighbours` comes first.
    pub fn new(neighbours: &[Neighbour]) -> Self {
        let at = |rank: usize| neighbours.get(rank).map_or(0.0, |&(cosine, _)| closeness(cosine));
        let mean = |ranks: Range<usize>| ranks.clone().map(at).sum::<f32>() / ranks.len() as f32;
        Self { near: mean(PARAMS.hubness.near_ranks), far: mean(PARAMS.hubness.far_ranks) }
    }
}

/// `−log(c₀ − c)`, which grows ever faster as the angle closes. Errors in profiles have heavy tails, so each halving of
/// the angle counts about alike.
#[inline(always)]
pub fn closeness(cosine: f32) -> f32 {
    -log(PARAMS.likelihood_ratio.pole - cosine)
}

/// A cosine, and the gene of the other species that it is with.
pub type Neighbour = (f32, u32);
