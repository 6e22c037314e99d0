//! The classes of pair that the default model gives a prior weight each.
//!
//! They are the three cases of the paper's equation 11, with the listed pairs divided further: into bands by θ relative
//! to each gene's best hit, and by whether other hits close a family around the pair.

use super::{PARAMS, PerSpecies};
use crate::data::{ListedPair, Matching, NodeA, NodeB, Pair, Similarity};
use crate::kernel::Arrange;

/// Neither gene is listed with anything.
pub const FREE: usize = 0;
/// Not listed, though one of the genes is listed with another.
pub const CONFLICT: usize = 1;
/// The first class of listed pairs. There are two for each band: without and with the support of a family.
pub const LISTED: usize = 2;
pub const CLASSES: usize = LISTED + 2 * (RECIPROCAL + 1);

/// The highest band of θ, in which each gene is the other's single best hit, and well above its chance hits.
const RECIPROCAL: usize = PARAMS.classes.band_edges.len() + 1;

/// Genes fall into two groups: those that are listed with nothing, and the others.
pub const UNLISTED_GROUP: usize = 0;
const LISTED_GROUP: usize = 1;

#[derive(Clone, Debug)]
pub struct NodeClasses<'a> {
    pub similarity: &'a Similarity,
    /// For each listed pair.
    listed: Vec<u8>,
}

impl<'a> NodeClasses<'a> {
    pub fn new(similarity: &'a Similarity) -> Self {
        let mut hits_of_b = vec![Vec::new(); similarity.sizes().1];
        for pair in similarity.pairs() {
            if hits_of_b[pair.b.index()].len() < PARAMS.classes.most_relatives {
                hits_of_b[pair.b.index()].push(pair.a);
            }
        }
        let reciprocal = similarity.reciprocal_best();
        let classes = similarity.pairs().iter().zip(relative_strengths(similarity)).map(|(pair, relative)| {
            let band = if relative == 1.0 && reciprocal.contains(pair.pair()) {
                RECIPROCAL
            } else {
                PARAMS.classes.band_edges.partition_point(|&edge| edge <= relative)
            };
            // Two genes of A that both hit two genes of B are a family. A chance hit is seldom part of one.
            let mut relatives = hits_of_b[pair.b.index()].iter().filter(|&&a| a != pair.a);
            let others = similarity.of(pair.a).iter().filter(|other| other.b != pair.b);
            let others = others.take(PARAMS.classes.most_relatives);
            let has_family = relatives.any(|&a| others.clone().any(|other| similarity.position(a, other.b).is_some()));
            (LISTED + 2 * band + usize::from(has_family)) as u8
        });
        Self { similarity, listed: classes.collect() }
    }

    #[inline]
    pub fn of(&self, (a, b): Pair) -> usize {
        self.similarity.position(a, b).map_or_else(|| self.of_unlisted((a, b)), |place| usize::from(self.listed[place]))
    }

    #[inline]
    fn of_unlisted(&self, (a, b): Pair) -> usize {
        if self.similarity.partners_of_a(a) + self.similarity.partners_of_b(b) == 0 { FREE } else { CONFLICT }
    }

    /// How many pairs of each class an alignment holds.
    pub fn count(&self, alignment: &Matching) -> [f64; CLASSES] {
        let mut counts = [0.0; CLASSES];
        alignment.pairs().for_each(|pair| counts[self.of(pair)] += 1.0);
        counts
    }

    /// The pairs that the list does not speak against.
    pub fn without_conflicts(&self, alignment: &Matching) -> Matching {
        Matching::first_come(alignment.sizes(), alignment.pairs().filter(|&pair| self.of(pair) != CONFLICT))
    }

    /// The class of each listed pair.
    pub fn listed(&self) -> &[u8] {
        &self.listed
    }

    /// The group of each gene.
    pub fn groups(&self) -> PerSpecies<Vec<usize>> {
        let (size_a, size_b) = self.similarity.sizes();
        let group = |partners: usize| if partners == 0 { UNLISTED_GROUP } else { LISTED_GROUP };
        PerSpecies {
            a: (0..size_a).map(|a| group(self.similarity.partners_of_a(NodeA::new(a)))).collect(),
            b: (0..size_b).map(|b| group(self.similarity.partners_of_b(NodeB::new(b)))).collect(),
        }
    }
}

/// For each pair, θ over what a sure ortholog of its gene in A would have, times the same for B.
///
/// That is the gene's best hit, unless it has a crowd of hits that are nearly as strong. A search that reports chance
/// hits gives every gene a best one, so that being best says little until it stands well above the crowd.
fn relative_strengths(similarity: &Similarity) -> Vec<f32> {
    let (size_a, size_b) = similarity.sizes();
    let mut hits = PerSpecies { a: vec![Vec::new(); size_a], b: vec![Vec::new(); size_b] };
    for pair in similarity.pairs() {
        hits.a[pair.a.index()].push(pair.strength);
        hits.b[pair.b.index()].push(pair.strength);
    }
    let sure_strength = |mut strengths: Vec<f32>| {
        strengths.arrange_by(|x, y| y.total_cmp(x));
        let at = |rank: usize| strengths.get(rank).copied().unwrap_or(0.0);
        at(0).max(PARAMS.classes.crowd_factor * at(PARAMS.classes.crowd_rank - 1))
    };
    let sure = hits.map(|genes| genes.into_iter().map(sure_strength).collect::<Vec<f32>>());
    let relative =
        |pair: &ListedPair| pair.strength / sure.a[pair.a.index()] * (pair.strength / sure.b[pair.b.index()]);
    similarity.pairs().iter().map(relative).collect()
}
