//! Trees from the distances between species.

use crate::analysis::PARAMS;
use crate::data::{Clade, Tree, each_two};
use crate::kernel::{Arrange, Matrix};
use crate::record::Distance;

/// A missing distance counts as the largest there is.
fn square(species: usize, distances: &[Distance]) -> Matrix<f64> {
    let largest = distances.iter().filter_map(|own| own.distance).fold(0.0, f64::max);
    let mut square = Matrix::zeros(species, species);
    for &Distance { species: [a, b], distance, .. } in distances {
        (square[(a, b)], square[(b, a)]) = (distance.unwrap_or(largest), distance.unwrap_or(largest));
    }
    square
}

/// Saitou & Nei (1987). The root goes on the branch that holds the middle of the longest path.
pub fn neighbour_joining(species: usize, distances: &[Distance]) -> Tree {
    let mut between = square(species, distances);
    let mut clades: Vec<Clade> = (0..species).map(|tip| Clade::of([tip])).collect();
    let (mut open, mut joined): (Vec<usize>, _) = ((0..species).collect(), Vec::new());
    while open.len() > 3 {
        let total = |a: usize| open.iter().map(|&b| between[(a, b)]).sum::<f64>();
        let cost = |[a, b]: [usize; 2]| (open.len() - 2) as f64 * between[(a, b)] - total(a) - total(b);
        let pairs = each_two(open.iter().copied()).into_iter();
        let [a, b] = pairs.min_by(|&x, &y| cost(x).total_cmp(&cost(y))).expect("four nodes have pairs");
        open.retain(|&node| node != b);
        for &other in open.iter().filter(|&&other| other != a) {
            let distance = (between[(a, other)] + between[(b, other)] - between[(a, b)]) / 2.0;
            (between[(a, other)], between[(other, a)]) = (distance, distance);
        }
        clades[a] = clades[a].with(clades[b]);
        joined.push(clades[a]);
    }
    let unrooted = Tree::new(species, joined);
    // Nothing speaks for a branch of no length.
    let lengths = fitted_lengths(&unrooted, distances);
    let supported = unrooted.clades.iter().zip(lengths).filter(|(_, length)| *length > 0.0);
    let unrooted = Tree::new(species, supported.map(|(&clade, _)| clade));
    rooted_at_midpoint(&unrooted, &fitted_lengths(&unrooted, distances))
}

fn rooted_at_midpoint(tree: &Tree, lengths: &[f64]) -> Tree {
    let path = |ends: [usize; 2]| (0..lengths.len()).filter(move |&branch| tree.clades[branch].separates(ends));
    let span = |ends: [usize; 2]| path(ends).map(|branch| lengths[branch]).sum::<f64>();
    let ends =
        each_two(0..tree.species).into_iter().max_by(|&x, &y| span(x).total_cmp(&span(y))).expect("there are species");
    let rest = |clade: Clade| tree.root().without(clade);
    let near_side = |branch: usize| match tree.clades[branch] {
        own if own.contains(ends[0]) => own,
        own => rest(own),
    };
    let mut steps: Vec<usize> = path(ends).collect();
    steps.arrange_by_key(|&branch| near_side(branch).size());
    let mut walked = 0.0;
    let middle = steps.iter().copied().find(|&branch| {
        walked += lengths[branch];
        2.0 * walked >= span(ends)
    });
    let side = near_side(middle.unwrap_or(steps[0]));
    let turned =
        tree.clades.iter().map(|&own| if own.is_within(side) || own.is_within(rest(side)) { own } else { rest(own) });
    Tree::new(tree.species, turned.chain([side, rest(side)]))
}

/// The lengths, none negative, whose sums along the paths come closest to the distances. The root halves its branch.
pub fn fitted_lengths(tree: &Tree, distances: &[Distance]) -> Vec<f64> {
    let mut residuals: Vec<([usize; 2], f64)> =
        distances.iter().filter_map(|own| Some((own.species, own.distance?))).collect();
    let mut lengths = vec![0.0_f64; tree.clades.len()];
    for branch in std::iter::repeat_n(tree.distinct_branches(), PARAMS.tree.sweeps).flatten() {
        let mut crossing: Vec<&mut f64> = residuals
            .iter_mut()
            .filter(|(ends, _)| tree.clades[branch].separates(*ends))
            .map(|own| &mut own.1)
            .collect();
        let mean = crossing.iter().map(|residual| **residual).sum::<f64>() / crossing.len().max(1) as f64;
        let change = mean.max(-lengths[branch]);
        lengths[branch] += change;
        crossing.iter_mut().for_each(|residual| **residual -= change);
    }
    for (branch, twin) in tree.distinct_branches().filter_map(|branch| Some((branch, tree.twin(branch)?))) {
        lengths[branch] /= 2.0;
        lengths[twin] = lengths[branch];
    }
    lengths
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unequal_rates_do_not_mislead_it() {
        // Species 1 evolves so fast that species 0 is nearer to 2 than to its sister.
        let truth = Tree::new(5, [Clade::of([0, 1]), Clade::of([0, 1, 2]), Clade::of([0, 1, 2, 3])]);
        let lengths = [0.1, 0.6, 0.1, 0.3, 0.7, 0.1, 0.2, 0.7];
        let distance = |species| {
            let path = truth.clades.iter().zip(lengths).filter(|(clade, _)| clade.separates(species));
            Distance { species, distance: Some(path.map(|(_, length)| length).sum()), pairs: 0, samples: None }
        };
        let distances: Vec<Distance> = each_two(0..5).into_iter().map(distance).collect();
        assert_eq!(neighbour_joining(5, &distances), truth);
        for (fitted, length) in fitted_lengths(&truth, &distances).into_iter().zip(lengths) {
            assert!((fitted - length).abs() < 1e-6, "{fitted} for {length}");
        }
    }
}
