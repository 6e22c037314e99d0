//! Cross-validation: each gene of A is scored in a shared space that was fitted without it. It serves the lists
//! that [`super::leave_one_out`] cannot.
//!
//! Every choice that looks at the profiles, such as between two listed partners, is made inside the fold. Made before
//! the folds, it would leak: a wrong pair that helped to pick the others would then be confirmed by them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Features;
use super::canonical::SharedSpace;
use super::moments::Moments;
use super::params::PARAMS;
use crate::data::{Matching, NodeA, Pair, Side, Similarity};
use crate::kernel::{Arrange, Matrix};
use crate::model::PerSpecies;
use crate::progress::Pace;
use crate::random::Random;

const FOLDS: usize = PARAMS.folds.count;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Folds {
    /// Larger than the tables, and soon made again from them, so a project leaves them out.
    #[serde(skip)]
    pub features: Arc<Features>,
    /// For each gene of A, the space that it took no part in.
    fold_of: Vec<u8>,
    pub spaces: Vec<SharedSpace>,
    pub is_self_trained: bool,
}

/// The training pairs that come from one fold, with their moments.
struct Part {
    pairs: Vec<Pair>,
    moments: Moments,
}

impl Folds {
    /// Deals the listed genes of A round the folds at random, and then the others. No space is fitted yet.
    pub fn dealt(features: Arc<Features>, similarity: &Similarity, seed: u64) -> Self {
        let mut genes = Random::new(seed, "folds").permutation(features.a.rows());
        genes.arrange_by_key(|&a| similarity.partners_of_a(NodeA::new(a)) == 0);
        let mut fold_of = vec![0; genes.len()];
        genes.iter().enumerate().for_each(|(place, &a)| fold_of[a] = (place % FOLDS) as u8);
        Self { features, fold_of, spaces: Vec::new(), is_self_trained: false }
    }

    /// Fits each fold's space to the listed pairs of the other folds.
    pub async fn from_listed(features: Arc<Features>, similarity: &Similarity, seed: u64, pace: &Pace) -> Self {
        let mut folds = Self::dealt(features, similarity, seed);
        // An unlisted gene takes part in no fit, so it can have a last space that is fitted to all listed pairs.
        for (a, fold) in folds.fold_of.iter_mut().enumerate() {
            if similarity.partners_of_a(NodeA::new(a)) == 0 {
                *fold = FOLDS as u8;
            }
        }
        let count = folds.fold_of.iter().max().map_or(0, |&last| usize::from(last) + 1);
        // A fold mostly gives the same pairs to each of the others, so its moments are computed once and pooled.
        let mut parts: [Option<Part>; FOLDS] = Default::default();
        for fold in 0..count {
            let training = folds.training_pairs(fold, similarity, pace).await;
            let mut used: Vec<&Moments> = Vec::new();
            for (other, part) in parts.iter_mut().enumerate().filter(|&(other, _)| other != fold) {
                let own = training.iter().copied().filter(|&(a, _)| folds.fold_of(a.index()) == other);
                let pairs: Vec<Pair> = own.take(PARAMS.canonical.most_pairs / (FOLDS - 1)).collect();
                if part.as_ref().is_none_or(|part| part.pairs != pairs) {
                    let moments = Moments::of_pairs(&folds.features, &pairs, pace).await;
                    *part = Some(Part { pairs, moments });
                }
                used.extend(part.as_ref().map(|part| &part.moments));
            }
            folds.spaces.push(SharedSpace::new(Moments::pooled(&used)));
            pace.pause(fold + 1, count).await;
        }
        folds
    }

    pub fn fold_of(&self, a: usize) -> usize {
        usize::from(self.fold_of[a])
    }

    /// One listed partner for each gene outside `fold`. Where many genes have several, a first map picks among them.
    pub async fn training_pairs(&self, fold: usize, similarity: &Similarity, pace: &Pace) -> Vec<Pair> {
        let is_outside = |&(a, _): &Pair| self.fold_of(a.index()) != fold;
        let best = similarity.reciprocal_best();
        let mut pairs: Vec<Pair> = similarity.one_to_one().pairs().filter(is_outside).collect();
        if best.pairs().filter(is_outside).count() as f64 >= PARAMS.folds.unambiguous_share * pairs.len() as f64 {
            return pairs;
        }
        let is_open = |&(a, b): &Pair| best.partner_of_a(a).is_none() && best.partner_of_b(b).is_none();
        let options: Vec<Pair> =
            similarity.pairs().iter().map(|pair| pair.pair()).filter(is_outside).filter(is_open).collect();
        for _ in 0..PARAMS.folds.disambiguation_rounds {
            let space = SharedSpace::fit(&self.features, &pairs, pace).await;
            let cosines = space.cosines(&self.features, &options, pace).await;
            let mut order: Vec<usize> = (0..options.len()).collect();
            order.arrange_by(|&x, &y| cosines[y].total_cmp(&cosines[x]));
            let picks = best.pairs().filter(is_outside).chain(order.iter().map(|&option| options[option]));
            pairs = Matching::first_come(similarity.sizes(), picks).pairs().collect();
        }
        pairs
    }

    /// Splits listed pairs by fold. A map draws the genes that it was fitted to towards their partners, so only genes
    /// of one fold compete on equal terms, as unlisted genes do.
    pub fn held_out_together(&self, pairs: &[Pair]) -> Vec<Vec<Pair>> {
        let mut groups = vec![Vec::new(); self.spaces.len()];
        pairs.iter().for_each(|&(a, b)| groups[self.fold_of(a.index())].push((a, b)));
        groups.retain(|group| !group.is_empty());
        groups
    }

    /// The places of `genes` in the space of one fold.
    pub async fn embed(&self, fold: usize, genes: PerSpecies<&[usize]>, pace: &Pace) -> PerSpecies<Matrix> {
        PerSpecies {
            a: self.spaces[fold].embed(Side::A, &self.features, genes.a, pace).await,
            b: self.spaces[fold].embed(Side::B, &self.features, genes.b, pace).await,
        }
    }

    /// The held-out cosine of each pair.
    pub async fn cosines(&self, pairs: &[Pair], pace: &Pace) -> Vec<f32> {
        let mut cosines = vec![0.0; pairs.len()];
        for (fold, space) in self.spaces.iter().enumerate() {
            let (places, chosen): (Vec<usize>, Vec<Pair>) =
                pairs.iter().copied().enumerate().filter(|&(_, (a, _))| self.fold_of(a.index()) == fold).unzip();
            for (place, cosine) in places.into_iter().zip(space.cosines(&self.features, &chosen, pace).await) {
                cosines[place] = cosine;
            }
        }
        cosines
    }
}
