//! Names for groups that have none.

use crate::cells::values::Unit;
use crate::kernel::Matrix;
use crate::read::content::{PooledColumn, Texts};

const MARKERS: usize = 3;

/// Renames each group by the genes that set it apart most. `values` is genes × columns.
pub fn name_by_markers(columns: &mut [PooledColumn], values: &Matrix<f64>, symbols: &Texts, unit: Unit) {
    let (mut profiles, mut start) = (Vec::new(), 0);
    for group in columns.chunk_by(|x, y| x.group == y.group) {
        let own = start..start + group.len();
        start = own.end;
        let sum = |row: &[f64]| row[own.clone()].iter().filter(|value| !value.is_nan()).sum::<f64>();
        let sums: Vec<_> = values.iter_rows().map(sum).collect();
        let total = if unit.is_summed() { sums.iter().sum::<f64>().max(f64::MIN_POSITIVE) } else { group.len() as f64 };
        profiles.push((own, sums.into_iter().map(|sum| sum / total).collect::<Vec<_>>()));
    }
    let usual = |gene: usize| profiles.iter().map(|(_, profile)| profile[gene]).sum::<f64>() / profiles.len() as f64;
    let usual: Vec<_> = (0..values.rows()).map(usual).collect();

    let mut taken = Vec::new();
    for (own, profile) in &profiles {
        // A gene's part in the group's divergence from the usual profile favours genes that are both high and specific.
        let merit = |gene: usize| match profile[gene] {
            level if !unit.is_summed() => level - usual[gene],
            share if share > 0.0 => share * libm::log(share / usual[gene]),
            _ => f64::MIN,
        };
        let mut genes: Vec<_> = (0..values.rows()).map(|gene| (merit(gene), symbols.get(gene))).collect();
        genes.sort_by(|x, y| y.0.total_cmp(&x.0).then(x.1.cmp(y.1)));
        let markers = genes.iter().take(MARKERS).map(|(_, symbol)| *symbol).collect::<Vec<_>>().join(" ");
        let namesakes = taken.iter().filter(|&other| *other == markers).count();
        let name = if namesakes == 0 { markers.clone() } else { format!("{markers} ({})", namesakes + 1) };
        columns[own.clone()].iter_mut().for_each(|column| column.group.clone_from(&name));
        taken.push(markers);
    }
}
