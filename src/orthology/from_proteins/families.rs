//! From the hits of genes to orthologs and their families.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashMap;

use crate::orthology::search::Hit;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gene {
    pub species: usize,
    pub number: u32,
}

/// The reciprocal best hits, and the copies that arose after the species parted (after Remm, Storm and Sonnhammer 2001).
///
/// A copy has the same best hit as a gene of such a pair, and is nearer to that gene than the two are to each other.
/// `within` has each species' hits with itself, sorted by their genes.
pub fn orthologs(between: &[Hit], within: [&[Hit]; 2]) -> Vec<[u32; 2]> {
    let mut best = [HashMap::<u32, f64>::default(), HashMap::default()];
    for (hit, side) in between.iter().flat_map(|hit| [(hit, 0), (hit, 1)]) {
        let score = best[side].entry(hit.proteins[side]).or_default();
        *score = score.max(hit.bit_score);
    }
    let is_best = |hit: &Hit, side: usize| best[side][&hit.proteins[side]] == hit.bit_score;
    let reciprocal: Vec<_> = between.iter().filter(|hit| is_best(hit, 0) && is_best(hit, 1)).collect();
    let mut pairs: Vec<_> = reciprocal.iter().map(|hit| hit.proteins).collect();
    for (side, other) in [(0, 1), (1, 0)] {
        let pair_of: HashMap<_, _> = reciprocal.iter().map(|&pair| (pair.proteins[other], pair)).collect();
        let is_copy = |hit: &&Hit| {
            pair_of.get(&hit.proteins[other]).is_some_and(|pair| {
                let copies = [pair.proteins[side], hit.proteins[side]];
                let place = within[side].binary_search_by_key(&copies, |hit| hit.proteins);
                place.is_ok_and(|place| within[side][place].bit_score > pair.bit_score)
            })
        };
        let one_sided = between.iter().filter(|hit| is_best(hit, side) && !is_best(hit, other));
        pairs.extend(one_sided.filter(is_copy).map(|hit| hit.proteins));
    }
    pairs
}

/// The genes that the links join, directly or through others. The families with the most species come first.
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
        family.sort_unstable();
        families.push(family);
    }
    families.sort_by_key(|family| Reverse(family.chunk_by(|x, y| x.species == y.species).count()));
    families
}
