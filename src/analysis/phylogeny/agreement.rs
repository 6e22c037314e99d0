//! The genes on which the alignments of all species agree.

use std::collections::BTreeMap;

use crate::kernel::Arrange;
use crate::record::{AlignedGenes, PairAlignment};

/// Sets of one gene from each species, of which every two are aligned. The surest come first.
pub fn agreed_sets(species: usize, alignments: &[PairAlignment]) -> Vec<AlignedGenes> {
    let partners: Vec<BTreeMap<&str, &AlignedGenes>> = alignments
        .iter()
        .map(|alignment| alignment.pairs.iter().map(|pair| (pair.genes[0].as_str(), pair)).collect())
        .collect();
    let starting_at = |first: &AlignedGenes| {
        let (mut genes, mut probability) = (vec![None; species], first.probability);
        genes[0] = Some(first.genes[0].as_str());
        for (&PairAlignment { species: [a, b], .. }, partners) in alignments.iter().zip(&partners) {
            let pair = partners.get(genes[a]?)?;
            if *genes[b].get_or_insert(pair.genes[1].as_str()) != pair.genes[1] {
                return None;
            }
            probability = probability.zip(pair.probability).map(|(lowest, own)| lowest.min(own));
        }
        Some(AlignedGenes { genes: genes.into_iter().flatten().map(str::to_owned).collect(), probability })
    };
    let mut sets: Vec<_> = alignments.iter().take(1).flat_map(|first| &first.pairs).filter_map(starting_at).collect();
    sets.arrange_by(|x, y| {
        y.probability.unwrap_or(0.0).total_cmp(&x.probability.unwrap_or(0.0)).then(x.genes.cmp(&y.genes))
    });
    sets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_needs_every_one_of_its_pairs() {
        let aligned = |species, pairs: &[(&str, &str, f64)]| {
            let pair = |&(a, b, probability): &(&str, &str, f64)| AlignedGenes {
                genes: vec![a.to_owned(), b.to_owned()],
                probability: Some(probability),
            };
            PairAlignment { species, pairs: pairs.iter().map(pair).collect() }
        };
        let alignments = [
            aligned([0, 1], &[("a1", "b1", 0.9), ("a2", "b2", 1.0), ("a3", "b3", 1.0)]),
            aligned([0, 2], &[("a1", "c1", 1.0), ("a2", "c2", 1.0), ("a3", "c3", 1.0)]),
            aligned([1, 2], &[("b1", "c1", 0.7), ("b2", "c3", 1.0)]),
        ];
        let expected = AlignedGenes { genes: ["a1", "b1", "c1"].map(str::to_owned).into(), probability: Some(0.7) };
        assert_eq!(agreed_sets(3, &alignments), [expected]);
    }
}
