//! Gives the genes of a set one listed partner each, without regard to their links: a partner that was chosen for its
//! links would prove nothing about them.

use std::collections::BTreeSet;

use super::Links;
use crate::data::{ListedPair, Side, Similarity};
use crate::kernel::Arrange;

/// A gene of the set's species, and one of the other.
pub type Partnership = [usize; 2];

pub struct Partners {
    /// The listed pairs in the order of preference: the strongest hit, then the most highly expressed copy, then names.
    ranked: Vec<Partnership>,
    /// For each gene, the places of its pairs there.
    places: Vec<Vec<usize>>,
}

impl Partners {
    /// `links` are those of the set's species, which is `side` of `similarity`, and of the other.
    pub fn new(links: [Links; 2], similarity: &Similarity, side: Side) -> Self {
        let levels = links.map(Links::levels);
        let turned = |pair: &ListedPair| {
            let (a, b) = (pair.a.index(), pair.b.index());
            (pair.strength, if side == Side::A { [a, b] } else { [b, a] })
        };
        let mut pairs: Vec<(f32, Partnership)> = similarity.pairs().iter().map(turned).collect();
        let level = |[gene, partner]: Partnership| levels[0][gene] + levels[1][partner];
        let names = |[gene, partner]: Partnership| [links[0].name(gene), links[1].name(partner)];
        pairs.arrange_by(|x, y| {
            y.0.total_cmp(&x.0).then(level(y.1).total_cmp(&level(x.1))).then_with(|| names(x.1).cmp(&names(y.1)))
        });
        let mut places = vec![Vec::new(); levels[0].len()];
        pairs.iter().enumerate().for_each(|(place, (_, [gene, _]))| places[*gene].push(place));
        Self { ranked: pairs.into_iter().map(|(_, pair)| pair).collect(), places }
    }

    /// One to one. Only `genes` compete, so none loses its partner to a paralog outside the set.
    pub fn of(&self, genes: impl IntoIterator<Item = usize>) -> Vec<Partnership> {
        let mut places: Vec<usize> = genes.into_iter().flat_map(|gene| &self.places[gene]).copied().collect();
        places.arrange();
        let (mut paired, mut taken) = (BTreeSet::new(), BTreeSet::new());
        let is_free =
            |&[gene, partner]: &Partnership| !paired.contains(&gene) && taken.insert(partner) && paired.insert(gene);
        places.into_iter().map(|place| self.ranked[place]).filter(is_free).collect()
    }
}
