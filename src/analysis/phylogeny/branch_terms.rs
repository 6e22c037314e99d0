//! The annotations that are enriched among the genes that shifted on each branch.

use std::collections::BTreeMap;

use crate::analysis::Background;
use crate::data::{Annotations, Side};
use crate::record::{BranchTerm, Orthogroup};
use crate::settings::SpeciesId;

/// The background is the genes that were tested, in the species with the most annotated genes.
pub fn branch_terms(genes: &[Orthogroup], annotations: &Annotations) -> Vec<BranchTerm> {
    let species = (0..annotations.by_species.len()).rev().max_by_key(|&species| annotations.by_species[species].len());
    let species = species.expect("there are species");
    let Some(annotations) = &annotations.between([SpeciesId::at(species); 2]) else { return Vec::new() };
    let tested: Vec<_> =
        genes.iter().filter_map(|gene| Some((gene.members[species].first()?.as_str(), gene.step?))).collect();
    let background = Background::of_genes(annotations, Side::A, tested.iter().map(|(name, _)| *name));
    let mut sets = BTreeMap::<_, Vec<usize>>::new();
    for (place, (_, step)) in tested.iter().enumerate().filter(|(_, (_, step))| step.is_shifted) {
        [None, Some(step.sample)]
            .into_iter()
            .for_each(|group| sets.entry((step.branch, group)).or_default().push(place));
    }
    let of_set = |((branch, group), members): (_, Vec<usize>)| {
        background.significant(&members).into_iter().map(move |term| BranchTerm {
            branch,
            group,
            id: term.id,
            name: term.name,
            genes: term.genes,
            expected: term.expected,
            q_value: term.false_discovery_rate,
        })
    };
    sets.into_iter().flat_map(of_set).collect()
}
