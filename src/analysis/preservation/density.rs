//! How strongly a set of genes is linked, against random sets, and whether that makes it a module.

use super::Links;
use super::bands::LevelBands;
use super::shuffling::Spread;
use crate::analysis::PARAMS;

pub struct Density<'a> {
    links: Links<'a>,
    bands: Option<LevelBands>,
    spread: Spread,
    /// Each node's summed links, and the sum of those. Only a link list needs them.
    degrees: Vec<f64>,
    all_degrees: f64,
}

impl<'a> Density<'a> {
    /// Random sets are drawn from `genes`.
    pub fn new(links: Links<'a>, genes: &[usize]) -> Self {
        let bands = LevelBands::new(links, genes);
        let (sums, mut degrees) = (links.sums(genes, bands.as_ref()), vec![0.0; links.wiring.size()]);
        genes.iter().zip(&sums).for_each(|(&gene, sum)| degrees[gene] = sum.max(0.0));
        let spread = Spread::new(&sums, links.mean_square(genes, bands.as_ref()));
        Self { links, bands, spread, all_degrees: genes.iter().map(|&gene| degrees[gene]).sum(), degrees }
    }

    /// The Z score of the mean link among `genes`.
    pub fn z(&self, genes: &[usize]) -> f64 {
        self.spread.density_z(self.links.sums(genes, self.bands.as_ref()).iter().sum(), genes.len())
    }

    /// Significance is not enough: a large set is linked beyond chance if a few of its genes are, or if they are hubs.
    /// So at least half of its genes must also be clearly linked to the rest.
    pub fn is_module(&self, genes: &[usize]) -> bool {
        let in_set: f64 = genes.iter().map(|&gene| self.degrees[gene]).sum();
        let least_sum = |gene: usize| {
            if self.bands.is_some() {
                return PARAMS.preservation.least_correlation * (genes.len() - 1) as f64;
            }
            let degree = self.degrees[gene];
            PARAMS.preservation.least_link_ratio * degree * (in_set - degree) / self.all_degrees.max(f64::MIN_POSITIVE)
        };
        let sums = self.links.sums(genes, self.bands.as_ref());
        let linked = genes.iter().zip(&sums).filter(|&(&gene, &sum)| sum > least_sum(gene)).count();
        2 * linked >= genes.len()
            && self.spread.density_z(sums.iter().sum(), genes.len()) >= PARAMS.preservation.least_coherence
    }
}
