//! Each gene's response in one species against that in another.

use super::chart::{Chart, Mark, Series};
use super::volcano::write_names;
use super::{Canvas, Figure, Target, ink};
use crate::present::export::Scope;
use crate::record::Pattern;

/// `place` is among the scope's responses.
pub fn responses(scope: Scope<'_>, place: usize, canvas: &Canvas) -> Option<Figure> {
    let found = scope.found.responses.get(place)?;
    let looks = [
        (Pattern::Unclear, ink::NEUTRAL),
        (Pattern::Shared, ink::CONSERVED),
        (Pattern::OnlyA, ink::SPECIES[0]),
        (Pattern::OnlyB, ink::SPECIES[1]),
        (Pattern::Opposite, ink::DIVERGED),
    ];
    let position = |[a, b]: [f32; 2]| (f64::from(a), f64::from(b));
    let (mut genes, mut series) = (Vec::new(), Vec::new());
    for (pattern, colour) in looks {
        let measured = found.genes.iter().enumerate().filter_map(|(gene, own)| Some((gene, (*own)?)));
        let (own, points): (Vec<_>, Vec<_>) =
            measured.filter(|own| own.1.pattern == pattern).map(|(gene, own)| (gene, position(own.log2_folds))).unzip();
        series.extend((!own.is_empty()).then(|| Series {
            name: scope.pattern_in_words(pattern, found.other),
            colour,
            mark: Mark::Points(2),
            points,
        }));
        genes.extend(own);
    }
    let [x_label, y_label] = [0, found.other].map(|own| format!("log2 response in {}", scope.species(own)));
    let target = |point: usize| Target::Genes(scope.gene_names(genes[point], found.other).map(str::to_owned));
    let mut figure = Chart { x_label, y_label, whole_x: false, series }.draw_linked(
        canvas,
        &|point| scope.gene_label(genes[point]),
        &target,
    );
    let widest = scope.responding_differently(place).into_iter().take(40);
    write_names(
        &mut figure,
        &widest.map(|(gene, own)| (scope.gene_label(gene), position(own.log2_folds))).collect::<Vec<_>>(),
    );
    Some(figure)
}
