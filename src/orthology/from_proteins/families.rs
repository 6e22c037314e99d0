//! From the hits of genes to orthologs and their families.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashMap;

use crate::kernel::Arrange;
use crate::orthology::search::Hit;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gene {
    pub species: usize,
    pub number: u32,
}

/// The orthologs of two species are the reciprocal best hits, and the copies that arose after the species parted (after
/// Remm, Storm and Sonnhammer 2001). Such a copy has the same best hit as a gene of a reciprocal pair, and is nearer to
/// that gene than the two are to each other.
pub struct BestHits<'a> {
    hits: &'a [Hit],
    /// Of each gene of each species.
    best_scores: [HashMap<u32, f64>; 2],
}

impl<'a> BestHits<'a> {
    pub fn among(hits: &'a [Hit]) -> Self {
        let mut best_scores = [HashMap::<u32, f64>::default(), HashMap::default()];
        for (hit, side) in hits.iter().flat_map(|hit| [(hit, 0), (hit, 1)]) {
            let score = best_scores[side].entry(hit.proteins[side]).or_default();
            *score = score.max(hit.bit_score);
        }
        Self { hits, best_scores }
    }

    fn is_best(&self, hit: &Hit, side: usize) -> bool {
        self.best_scores[side][&hit.proteins[side]] == hit.bit_score
    }

    pub fn is_best_of_either(&self, hit: &Hit) -> bool {
        self.is_best(hit, 0) || self.is_best(hit, 1)
    }

    fn reciprocal_hits(&self) -> impl Iterator<Item = &'a Hit> {
        self.hits.iter().filter(|hit| self.is_best(hit, 0) && self.is_best(hit, 1))
    }

    pub fn reciprocal(&self) -> Vec<[u32; 2]> {
        self.reciprocal_hits().map(|hit| hit.proteins).collect()
    }

    /// Each best hit of a gene of `side` whose partner has a better one, after the reciprocal pair of that partner.
    fn contested(&self, side: usize) -> impl Iterator<Item = [&'a Hit; 2]> {
        let pair_of: HashMap<_, _> = self.reciprocal_hits().map(|pair| (pair.proteins[1 - side], pair)).collect();
        let one_sided = self.hits.iter().filter(move |hit| self.is_best(hit, side) && !self.is_best(hit, 1 - side));
        one_sided.filter_map(move |hit| Some([*pair_of.get(&hit.proteins[1 - side])?, hit]))
    }

    /// The genes of `side` that may have copies, and those that may be copies. Only these need be compared.
    pub fn possible_copies(&self, side: usize) -> [Vec<u32>; 2] {
        let genes = |which: usize| BTreeSet::from_iter(self.contested(side).map(|hits| hits[which].proteins[side]));
        [0, 1].map(|which| genes(which).into_iter().collect())
    }

    /// `within` has the hits among the [`BestHits::possible_copies`], sorted by their genes.
    pub fn copies(&self, side: usize, within: &[Hit]) -> Vec<[u32; 2]> {
        let is_copy = |[pair, hit]: &[&Hit; 2]| {
            let place = within.binary_search_by_key(&[pair.proteins[side], hit.proteins[side]], |hit| hit.proteins);
            place.is_ok_and(|place| within[place].bit_score > pair.bit_score)
        };
        self.contested(side).filter(is_copy).map(|[_, hit]| hit.proteins).collect()
    }
}

/// The genes that the links join, directly or through others.
pub fn families(links: &[[Gene; 2]]) -> Vec<Vec<Gene>> {
    let mut partners = BTreeMap::<Gene, Vec<Gene>>::new();
    for &[x, y] in links {
        partners.entry(x).or_default().push(y);
        partners.entry(y).or_default().push(x);
    }
    let mut families = Vec::new();
    while let Some((first, mut waiting)) = partners.pop_first() {
        let mut family = vec![first];
        while let Some(gene) = waiting.pop() {
            if let Some(more) = partners.remove(&gene) {
                family.push(gene);
                waiting.extend(more);
            }
        }
        family.arrange();
        families.push(family);
    }
    families
}
