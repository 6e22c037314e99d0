//! What tells one module from another: where its genes are highest.

use std::collections::BTreeSet;

use crate::analysis::PARAMS;
use crate::data::{Expression, Side};
use crate::kernel::{Arrange, add_scaled};
use crate::record::Comparison;
use crate::settings::Correlation;

fn gene(comparison: &Comparison, side: Side, member: usize) -> usize {
    let pair = comparison.pairs[member];
    [pair.a.index(), pair.b.index()][side as usize]
}

/// A link list has none.
pub fn peak_samples(comparison: &Comparison, side: Side, members: &[usize]) -> Vec<String> {
    let genes = members.iter().map(|&member| gene(comparison, side, member));
    comparison.species(side).network.table().map(|table| highest_samples(table, genes)).unwrap_or_default()
}

/// The samples in which the mean of the genes' standardised profiles is highest.
pub fn highest_samples(table: &Expression, genes: impl Iterator<Item = usize>) -> Vec<String> {
    let mut heights = vec![0.0; table.samples.len()];
    for gene in genes {
        add_scaled(&mut heights, 1.0, &table.unit_profile(gene, Correlation::Pearson));
    }
    let mut ranked: Vec<(f32, &String)> = heights.into_iter().zip(&table.samples).collect();
    ranked.arrange_by(|x, y| y.0.total_cmp(&x.0).then(x.1.cmp(y.1)));
    // Two data sets may have the same tissue.
    let mut named = BTreeSet::new();
    ranked.retain(|(_, sample)| named.insert(sample.to_lowercase()));
    let peaks = ranked
        .iter()
        .take(PARAMS.modules.most_peaks)
        .filter(|(height, _)| *height >= PARAMS.modules.nearly_as_high * ranked[0].0);
    peaks.map(|&(_, sample)| sample.clone()).collect()
}
