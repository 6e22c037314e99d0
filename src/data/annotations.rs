//! The functions of the species' genes.

use std::collections::BTreeMap;

use std::sync::Arc;

use super::Side;
use crate::settings::SpeciesId;

/// The sorted terms of each annotated gene, by the gene's name.
pub type TermsByGene = Arc<BTreeMap<String, Vec<u32>>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub id: String,
    /// From the ontology or the annotation file; the identifier where neither has a name.
    pub name: String,
    /// The places of the terms that it is a kind or a part of, if an ontology was given.
    pub parents: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Annotations {
    /// The terms of all species and all that they imply, sorted by identifier.
    pub terms: Arc<[Term]>,
    /// For each species.
    pub by_species: Vec<TermsByGene>,
    /// Likewise, the terms that a gene is known not to have.
    pub refuted: Vec<TermsByGene>,
}

/// One of the user's own sets of genes.
#[derive(Clone, Debug, PartialEq)]
pub struct NamedSet {
    pub name: String,
    pub description: String,
    /// The names of those that are in the network, sorted.
    pub genes: Vec<String>,
}

impl Annotations {
    /// Those of two species, as sides A and B. `None` if neither has any.
    pub fn between(&self, species: [SpeciesId; 2]) -> Option<Self> {
        let chosen = |all: &[TermsByGene]| species.map(|id| Arc::clone(&all[id.index()])).to_vec();
        let pair = Self {
            terms: Arc::clone(&self.terms),
            by_species: chosen(&self.by_species),
            refuted: chosen(&self.refuted),
        };
        pair.by_species.iter().chain(&pair.refuted).any(|genes| !genes.is_empty()).then_some(pair)
    }

    /// Places in [`Annotations::terms`]. Nodes go by name, which stays the same when genes are selected.
    pub fn of(&self, side: Side, node: &str) -> &[u32] {
        self.by_species[side as usize].get(node).map_or(&[], Vec::as_slice)
    }

    pub fn refuted_of(&self, side: Side, node: &str) -> &[u32] {
        self.refuted[side as usize].get(node).map_or(&[], Vec::as_slice)
    }

    /// Whether any node of that network has a term.
    pub fn covers(&self, side: Side) -> bool {
        !self.by_species[side as usize].is_empty()
    }
}
