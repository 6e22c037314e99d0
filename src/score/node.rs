//! The node score: how an alignment agrees with the listed pairs.

use serde::{Deserialize, Serialize};

use crate::data::{Matching, Pair, Similarity};

/// How a pair of genes stands to the list of orthologs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]
pub enum Relation {
    /// The pair is on the list.
    Listed,
    /// Neither gene has a listed partner.
    LinkOnly,
    /// At least one of the genes has a listed partner, elsewhere.
    Displacement,
}

impl Relation {
    #[doc(hidden)]
    pub fn of(similarity: &Similarity, (a, b): Pair) -> Self {
        if similarity.partners_of_a(a) + similarity.partners_of_b(b) == 0 {
            Self::LinkOnly
        } else if similarity.position(a, b).is_some() {
            Self::Listed
        } else {
            Self::Displacement
        }
    }

    /// The word for it in result files.
    pub fn word(self) -> &'static str {
        match self {
            Self::Listed => "listed",
            Self::LinkOnly => "link_only",
            Self::Displacement => "displacement",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct NodeParameters {
    /// λn, the score of a listed pair.
    pub listed_reward: f64,
    /// λn′, the score of a displacement. A link-only pair scores 0.
    pub conflict_score: f64,
    /// ζ0, the log-odds that two unaligned genes are listed together.
    pub background_log_odds: f64,
    /// μ, added for each aligned pair.
    pub chemical_potential: f64,
}

impl NodeParameters {
    /// Fits the distributions of equation 8 by maximising equation 9, with a pseudocount of 1.
    ///
    /// An entry of θ is 1 with log-odds ζ0 if both its genes are unaligned, ζ0 + λn if they are aligned to each other,
    /// and ζ0 + λn′ otherwise. μ follows from the three normalisations: with `n` pairs and `f(x) = log(1 + eˣ)`,
    /// `μ = f(ζ0) − f(ζ0 + λn) + (NA + NB − 2n − 2)·(f(ζ0) − f(ζ0 + λn′))`.
    pub fn infer(similarity: &Similarity, alignment: &Matching) -> Self {
        let (mut listed_aligned, mut listed_open, mut listed_rest) = (0.0, 0.0, 0.0);
        for pair in similarity.pairs() {
            match (alignment.partner_of_a(pair.a), alignment.partner_of_b(pair.b)) {
                (Some(partner), _) if partner == pair.b => listed_aligned += 1.0,
                (None, None) => listed_open += 1.0,
                _ => listed_rest += 1.0,
            }
        }
        let (size_a, size_b) = alignment.sizes();
        let (size_a, size_b) = (size_a as f64, size_b as f64);
        let aligned = alignment.count() as f64;
        let open = (size_a - aligned) * (size_b - aligned);
        let log_odds = |listed: f64, entries: f64| libm::log((listed + 1.0) / (entries - listed + 1.0));
        let among_open = log_odds(listed_open, open);
        let among_aligned = log_odds(listed_aligned, aligned);
        let among_rest = log_odds(listed_rest, size_a * size_b - aligned - open);
        let f = |log_odds| libm::log1p(libm::exp(log_odds));
        Self {
            listed_reward: among_aligned - among_open,
            conflict_score: among_rest - among_open,
            background_log_odds: among_open,
            chemical_potential: f(among_open) - f(among_aligned)
                + (size_a + size_b - 2.0 * aligned - 2.0) * (f(among_open) - f(among_rest)),
        }
    }

    /// Equation 11: the node score of a pair, without the chemical potential.
    pub fn score(&self, relation: Relation) -> f64 {
        match relation {
            Relation::Listed => self.listed_reward,
            Relation::LinkOnly => 0.0,
            Relation::Displacement => self.conflict_score,
        }
    }

    /// Equation 10: the node score of an alignment, with the chemical potential.
    pub fn total(&self, similarity: &Similarity, alignment: &Matching) -> f64 {
        alignment.pairs().map(|pair| self.score(Relation::of(similarity, pair)) + self.chemical_potential).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{NodeA, NodeB};

    fn pair(a: usize, b: usize) -> Pair {
        (NodeA::new(a), NodeB::new(b))
    }

    #[test]
    fn each_of_several_orthologs_is_listed() {
        let similarity = Similarity::binary(3, 4, [pair(0, 0), pair(0, 1)]);
        let relations =
            [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2)].map(|(a, b)| Relation::of(&similarity, pair(a, b)).word());
        assert_eq!(relations, ["listed", "listed", "displacement", "displacement", "link_only"]);
    }

    #[test]
    fn parameters_match_counts_made_by_hand() {
        // Of 5 × 6 entries, 3 are aligned (2 listed), 6 are open (1 listed), and 21 remain (1 listed).
        let similarity = Similarity::binary(5, 6, [pair(0, 0), pair(1, 1), pair(2, 3), pair(4, 4)]);
        let found = NodeParameters::infer(&similarity, &Matching::from_indices((5, 6), [(0, 0), (1, 1), (2, 2)]));
        let chemical_potential = libm::log((8.0 / 6.0) / (5.0 / 2.0)) + 3.0 * libm::log((8.0 / 6.0) / (23.0 / 21.0));
        assert!((found.background_log_odds - libm::log(2.0 / 6.0)).abs() < 1e-12);
        assert!((found.listed_reward - libm::log(3.0 / 2.0 * 3.0)).abs() < 1e-12);
        assert!((found.conflict_score - libm::log(2.0 / 21.0 * 3.0)).abs() < 1e-12);
        assert!((found.chemical_potential - chemical_potential).abs() < 1e-12);
    }
}
