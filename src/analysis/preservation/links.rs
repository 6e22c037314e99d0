//! One species' links, as the test of preservation sees them.

use std::collections::BTreeMap;

use super::bands::LevelBands;
use super::shuffling::mean_square;
use crate::analysis::PARAMS;
use crate::data::{Adjacency, Direction, Network, WiredNetwork, Wiring};
use crate::kernel::{Arrange, Matrix, add_scaled, product_transposed, wide_dot};
use crate::settings::Correlation;

/// Evenly spaced, if there are too many.
pub fn thinned<T: Copy>(all: &[T]) -> Vec<T> {
    let count = all.len().min(PARAMS.preservation.most_genes);
    (0..count).map(|place| all[place * all.len() / count]).collect()
}

/// In a table, a link is the mean of the network's own correlation and Pearson's: ranks alone hardly see a module that
/// is high in one tissue and silent in all others.
#[derive(Clone, Copy)]
pub struct Links<'a> {
    pub network: &'a Network,
    pub wiring: &'a Wiring,
}

impl<'a> Links<'a> {
    pub fn of(species: &'a WiredNetwork) -> Self {
        Self { network: &species.network, wiring: &species.wiring }
    }

    pub(super) fn name(self, node: usize) -> &'a str {
        self.network.names().name(node)
    }

    /// Each node once, in the order of their names. Their own order follows the seed.
    pub(super) fn by_name(self, nodes: impl IntoIterator<Item = usize>) -> Vec<usize> {
        let mut nodes: Vec<usize> = nodes.into_iter().collect();
        nodes.arrange_by_key(|&node| self.name(node));
        nodes.dedup();
        nodes
    }

    /// Each gene's mean expression, or 0 in a link list.
    pub(super) fn levels(self) -> Vec<f64> {
        let level = |node| self.network.table().map_or(0.0, |table| table.moments(node).0);
        (0..self.wiring.size()).map(level).collect()
    }

    /// Its products are the links, or with `bands` what levels leave of them. `unit_profiles` are those of the network's
    /// own correlation.
    pub(super) fn profile(self, unit_profiles: &Matrix, node: usize, bands: Option<&LevelBands>) -> Vec<f32> {
        let table = self.network.table().expect("correlations come from a table");
        let values = table.unit_profile(node, Correlation::Pearson);
        let both = unit_profiles.row(node).iter().chain(&values);
        let mut profile: Vec<f32> = both.map(|value| value * std::f32::consts::FRAC_1_SQRT_2).collect();
        if let Some(bands) = bands {
            add_scaled(&mut profile, -1.0, bands.mean_profile(node));
        }
        profile
    }

    /// Symmetric, and 0 on the diagonal.
    pub(super) fn among(self, nodes: &[usize], bands: Option<&LevelBands>) -> Matrix {
        let links = match self.wiring {
            Wiring::Correlations(unit_profiles) => {
                let values = nodes.iter().flat_map(|&node| self.profile(unit_profiles, node, bands)).collect();
                let profiles = Matrix::from_values(nodes.len(), 2 * unit_profiles.columns(), values);
                product_transposed(&profiles, &profiles)
            }
            Wiring::Sparse(_) => self.wiring.towards(nodes).strengths(nodes, Direction::Outgoing),
        };
        let both_ways = |i, j| if i == j { 0.0 } else { links[(i, j)].midpoint(links[(j, i)]) };
        Matrix::from_fn(nodes.len(), nodes.len(), both_ways)
    }

    /// The sums of the rows of [`Links::among`], without making it.
    pub(super) fn sums(self, nodes: &[usize], bands: Option<&LevelBands>) -> Vec<f64> {
        match self.wiring {
            Wiring::Correlations(unit_profiles) => {
                let mut total = vec![0.0; 2 * unit_profiles.columns()];
                nodes.iter().for_each(|&node| add_scaled(&mut total, 1.0, &self.profile(unit_profiles, node, bands)));
                let sum = |&node: &usize| {
                    let profile = self.profile(unit_profiles, node, bands);
                    f64::from(wide_dot(&profile, &total) - wide_dot(&profile, &profile))
                };
                nodes.iter().map(sum).collect()
            }
            Wiring::Sparse(adjacency) => {
                let mut sums = vec![0.0; nodes.len()];
                each_link(adjacency, nodes, |ends, weight| ends.iter().for_each(|&end| sums[end] += weight / 2.0));
                sums
            }
        }
    }

    pub(super) fn mean_square(self, nodes: &[usize], bands: Option<&LevelBands>) -> f64 {
        let Some(adjacency) = self.wiring.adjacency() else { return mean_square(&self.among(&thinned(nodes), bands)) };
        let (mut squares, count) = (0.0, nodes.len() as f64);
        each_link(adjacency, nodes, |[from, to], weight| {
            squares += weight * weight.midpoint(adjacency.weight(nodes[to], nodes[from]).into());
        });
        squares / (count * (count - 1.0)).max(1.0)
    }
}

/// Visits the links among `nodes`, with the places of their ends.
fn each_link(adjacency: &Adjacency, nodes: &[usize], mut visit: impl FnMut([usize; 2], f64)) {
    let places: BTreeMap<usize, usize> = nodes.iter().copied().zip(0..).collect();
    for (from, &node) in nodes.iter().enumerate() {
        for link in adjacency.neighbours(node, Direction::Outgoing) {
            if let Some(&to) = places.get(&(link.node as usize)).filter(|&&to| to != from) {
                visit([from, to], link.weight.into());
            }
        }
    }
}
