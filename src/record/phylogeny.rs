//! What three or more species show together. A species goes by its place, and a branch by its place in the tree.

use serde::{Deserialize, Serialize};

use super::{Differences, Step};
use crate::data::{Clade, Inputs, Members, Tree, each_two};
use crate::kernel::{Arrange, Matrix};
use crate::notice::Notice;

#[derive(Clone, Debug)]
pub struct Phylogeny {
    /// How many genes each species has.
    pub genes: Vec<usize>,
    pub tree: Tree,
    pub is_tree_given: bool,
    /// For each branch, fitted to the distances.
    pub lengths: Vec<f64>,
    pub distances: Vec<Distance>,
    /// It takes an expression table for each species.
    pub lineages: Option<Lineages>,
    /// The best preserved first.
    pub modules: Vec<Module>,
    /// Of each two species, or of none.
    pub alignments: Vec<PairAlignment>,
    pub notices: Vec<Notice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Distance {
    pub species: [usize; 2],
    /// One minus a correlation. `None` if the two have too little in common.
    pub distance: Option<f64>,
    /// The pairs of genes that it rests on.
    pub pairs: usize,
    /// And the matched samples, in tables.
    pub samples: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Lineages {
    /// Whether a family's level is the sum of its copies. An earlier release could take the most expressed one.
    pub are_copies_summed: bool,
    /// What was added to the levels before the logarithm, if they are per million.
    pub floor: Option<f32>,
    pub genes: Vec<Orthogroup>,
    /// For each species, a row for each of `genes` and a column for each group of samples, in log2. NaN where it has none.
    pub levels: Vec<Matrix>,
    /// Likewise, the variances of the levels.
    pub variances: Vec<Matrix>,
    pub terms: Vec<BranchTerm>,
    pub differences: Differences,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Orthogroup {
    /// For each species, the names of its copies, the most expressed first.
    pub members: Vec<Vec<String>>,
    /// What a person should read: the symbol of the first of those, or else its name.
    pub label: String,
    /// `None` if too few species or samples have a value.
    pub step: Option<Step>,
}

/// An annotation that is enriched among the genes that shifted on a branch.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct BranchTerm {
    pub branch: usize,
    /// `None` for the shifts in all groups together.
    pub group: Option<usize>,
    pub id: String,
    pub name: String,
    pub genes: usize,
    pub expected: f64,
    pub q_value: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Module {
    pub name: String,
    /// Whether it is one of the user's gene sets.
    pub is_given: bool,
    /// The species in which it is defined.
    pub species: usize,
    pub genes: Vec<String>,
    /// A Z score for each species. There is none for its own, or where too few of its genes have a partner.
    pub preservation: Vec<Option<f64>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PairAlignment {
    pub species: [usize; 2],
    pub pairs: Vec<AlignedGenes>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct AlignedGenes {
    pub genes: Vec<String>,
    /// For more than two genes, the lowest of their pairs'.
    pub probability: Option<f64>,
}

impl Phylogeny {
    /// Whether every place in it points at something, as it must in a project that is opened.
    pub fn is_consistent(&self, species: usize, groups: usize) -> bool {
        let clades = &self.tree.clades;
        let are_compatible = |x: &Clade, y: &Clade| x.is_within(*y) || y.is_within(*x) || x.without(*y) == *x;
        let pairs = || each_two(0..species);
        self.genes.len() == species
            && self.tree == Tree::new(species, clades.iter().copied())
            && clades.iter().all(|x| clades.iter().all(|y| are_compatible(x, y)))
            && self.lengths.len() == clades.len()
            && self.distances.iter().map(|own| own.species).eq(pairs())
            && (self.alignments.is_empty() || self.alignments.iter().map(|own| own.species).eq(pairs()))
            && self.alignments.iter().flat_map(|own| &own.pairs).all(|pair| pair.genes.len() == 2)
            && self.modules.iter().all(|module| module.species < species && module.preservation.len() == species)
            && self.lineages.as_ref().is_none_or(|lineages| lineages.is_consistent(species, groups, clades.len()))
    }
}

impl Orthogroup {
    /// The earliest species that has it, and its name there.
    pub fn named_in(&self) -> (usize, &str) {
        let first = self.members.iter().enumerate().find_map(|(species, copies)| Some((species, copies.first()?)));
        first.map(|(species, name)| (species, name.as_str())).expect("an orthogroup has a gene")
    }

    /// Its members by their places among their species' genes.
    pub fn places(&self, inputs: &Inputs) -> Members {
        let by_species = self.members.iter().zip(&inputs.species);
        by_species
            .map(|(names, species)| names.iter().filter_map(|name| species.genes.position(name)).collect())
            .collect()
    }

    pub fn has_copies(&self) -> bool {
        self.members.iter().any(|copies| copies.len() > 1)
    }
}

impl Lineages {
    fn is_consistent(&self, species: usize, groups: usize, branches: usize) -> bool {
        let is_whole =
            |gene: &Orthogroup| gene.members.len() == species && gene.members.iter().any(|own| !own.is_empty());
        let steps = self.genes.iter().filter_map(|gene| gene.step).map(|step| (step.branch, Some(step.sample)));
        let mut places = steps.chain(self.terms.iter().map(|term| (term.branch, term.group)));
        self.genes.iter().all(is_whole)
            && places.all(|(branch, group)| branch < branches && group.is_none_or(|group| group < groups))
    }

    /// Whether some gene was tested, and by this release's model, which can then say more of it.
    pub fn are_current(&self) -> bool {
        self.genes.iter().find_map(|gene| gene.step).is_some_and(|step| step.is_current())
    }

    /// The tested genes by their places: the shifted ones and then the others, each with the highest score first.
    pub fn ranked(&self) -> Vec<(usize, Step)> {
        let mut steps: Vec<_> =
            self.genes.iter().enumerate().filter_map(|(place, gene)| Some((place, gene.step?))).collect();
        steps.arrange_by(|x, y| y.1.is_shifted.cmp(&x.1.is_shifted).then(y.1.score.total_cmp(&x.1.score)));
        steps
    }

    pub fn shifted(&self) -> impl Iterator<Item = Step> {
        self.genes.iter().filter_map(|gene| gene.step).filter(|step| step.is_shifted)
    }
}
