//! The genes of B that stand in for a listed partner, to show what a pair scores by chance.
//!
//! The profile score also reads levels, which orthologs share even if their profiles are noise. So in a table, a
//! partner gives way only to genes of about its level, and a pair is conserved only for what it shares beyond that.

use crate::data::NodeB;
use crate::data::profile::moments;
use crate::random::Random;
use crate::record::Comparison;

/// A shorter list has too few genes of its own to draw from.
const FEWEST_LISTED: usize = 100;
/// Of the genes in the order of their levels, so many around the partner count as alike. By hand.
const ALIKE_SHARE: f64 = 0.01;
const FEWEST_ALIKE: usize = 20;

pub struct Rivals {
    /// By rising level.
    genes: Vec<NodeB>,
    /// For each gene of B, or all 0 in a link list.
    levels: Vec<f64>,
    alike: usize,
}

impl Rivals {
    pub fn new(comparison: &Comparison) -> Self {
        let (size, listed) = (comparison.b.size(), &comparison.listed);
        let mut genes: Vec<NodeB> = if listed.len() < FEWEST_LISTED {
            (0..size).map(NodeB::new).collect()
        } else {
            listed.iter().map(|pair| pair.b).collect()
        };
        let Some([_, table]) = comparison.tables() else {
            return Self { alike: genes.len(), genes, levels: vec![0.0; size] };
        };
        let levels: Vec<f64> = table.values.iter_rows().map(|profile| moments(profile).0).collect();
        genes.sort_unstable_by(|x, y| levels[x.index()].total_cmp(&levels[y.index()]).then(x.cmp(y)));
        genes.dedup();
        let alike = FEWEST_ALIKE.max((ALIKE_SHARE * genes.len() as f64) as usize).min(genes.len());
        Self { genes, levels, alike }
    }

    pub fn draw(&self, partner: NodeB, random: &mut Random) -> NodeB {
        let place = self.genes.partition_point(|gene| self.levels[gene.index()] < self.levels[partner.index()]);
        let first = place.saturating_sub(self.alike / 2).min(self.genes.len() - self.alike);
        self.genes[first + random.below(self.alike)]
    }
}
