//! The result of a comparison of any number of species.

use super::Alignment;
use super::findings::levels;
use crate::data::Tree;
use crate::notice::Notice;
use crate::present::export::{self, Export};
use crate::record::Record;

/// The result of a [`Comparer`](super::Comparer).
#[derive(Clone, Debug)]
pub struct SpeciesComparison {
    pub(super) record: Record,
    pub(super) names: Vec<String>,
}

/// How far apart two species are: a row of `species.tsv`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpeciesDistance<'a> {
    /// The one that was given first.
    pub species_a: &'a str,
    /// The other.
    pub species_b: &'a str,
    /// One minus a correlation. There is none if too little matches between the two.
    pub distance: Option<f64>,
}

/// Where a gene's expression changed most surely: a row of `lineages.tsv`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BranchStep<'a> {
    /// Its name in the first species that has it.
    pub gene: &'a str,
    /// The species below the branch, sorted.
    pub branch: Vec<&'a str>,
    /// The sample in which it changed, by its name in the first species that has it.
    pub sample: &'a str,
    /// The species below the branch over the others, less the same ratio in the other samples.
    pub log2_fold: f64,
    /// How surely it is larger than the drift that is usual on the branch.
    pub score: f64,
    /// The lowest false discovery rate at which the gene has a step. There is none without evidence.
    pub q_value: Option<f64>,
    /// Whether it is at least fourfold at a false discovery rate of 5% or, without evidence, a leading candidate.
    pub shifted: bool,
    /// The plain level below the branch, per million unless the tables hold ratios.
    pub level: f64,
    /// That in the other species.
    pub level_in_others: f64,
    /// `in_sample`, or `throughout`, for which the fold is the plain ratio.
    pub kind: &'static str,
    /// `studies`, `individuals` or `none`.
    pub evidence: &'static str,
    /// That the step lies on this branch and no other.
    pub branch_probability: f64,
    /// Whether it may as well be the opposite step in all other species.
    pub at_root: bool,
}

impl SpeciesComparison {
    /// The aligned pairs, the matched samples and the shifts, if the species are two.
    pub fn alignment(&self) -> Option<Alignment> {
        self.record.phylogeny.is_none().then(|| Alignment(self.clone()))
    }

    /// The tree that was given or built, in Newick's notation, with lengths that are fitted to the distances. The one branch
    /// between two species has none.
    pub fn tree(&self) -> String {
        match &self.record.phylogeny {
            Some(found) => found.tree.newick(&self.names, &found.lengths),
            None => Tree::new(2, []).newick(&self.names, &[0.0; 2]),
        }
    }

    /// One for each two species, if there are three or more.
    pub fn distances(&self) -> impl Iterator<Item = SpeciesDistance<'_>> {
        self.record.phylogeny.iter().flat_map(|found| &found.distances).map(|between| {
            let [species_a, species_b] = between.species.map(|place| self.names[place].as_str());
            SpeciesDistance { species_a, species_b, distance: between.distance }
        })
    }

    /// One for each gene that could be tested, the surest first. That takes the tables of three species.
    pub fn steps(&self) -> impl Iterator<Item = BranchStep<'_>> {
        self.record.phylogeny.iter().zip(self.record.lineages()).flat_map(move |(found, lineages)| {
            lineages.ranked().into_iter().map(move |(gene, step)| {
                let members = found.tree.clades[step.branch].members();
                let mut branch: Vec<&str> = members.map(|place| self.names[place].as_str()).collect();
                branch.sort_unstable();
                BranchStep {
                    gene: lineages.genes[gene].named_in().1,
                    branch,
                    sample: &self.record.matched_samples.groups[step.sample].name,
                    log2_fold: step.log2_fold,
                    score: step.score,
                    q_value: step.q_value,
                    shifted: step.is_shifted,
                    level: levels(&step)[1],
                    level_in_others: levels(&step)[0],
                    kind: step.kind.name(),
                    evidence: step.evidence.name(),
                    branch_probability: step.branch_probability,
                    at_root: found.tree.is_at_root(step.branch),
                }
            })
        })
    }

    /// What was chosen, merged or left out, and why the result may mislead.
    pub fn notices(&self) -> Vec<Notice> {
        export::notices(&self.record)
    }

    /// The name and content of each file that `netkin compare` would write, such as `lineages.tsv`.
    pub fn files(&self) -> Vec<(String, Vec<u8>)> {
        Export { record: &self.record, names: &self.names }.files()
    }
}
