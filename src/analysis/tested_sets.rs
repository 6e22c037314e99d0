//! The sets that are tested for shifts: the user's own, and the terms of the annotations.

use std::collections::BTreeMap;

use super::differences::{Gene, Membership};
use crate::analysis::PARAMS;
use crate::data::{Ancestry, Inputs};
use crate::kernel::Arrange;
use crate::record::TestedSet;
use crate::settings::SpeciesId;

/// A gene is in a set if any of its copies in any of `species` is. `typical` are places among `genes`.
pub fn tested_sets(
    inputs: &Inputs,
    species: &[SpeciesId],
    genes: &[impl Gene],
    typical: &[usize],
) -> (Vec<TestedSet>, Membership) {
    let ancestry = inputs.annotations.as_ref().map(Ancestry::new);
    let (mut given, mut terms) = (BTreeMap::<&str, Vec<usize>>::new(), BTreeMap::<u32, Vec<usize>>::new());
    for (tip, id) in species.iter().enumerate() {
        let mut sets_of = BTreeMap::<&str, Vec<&str>>::new();
        for set in &inputs.gene_sets[id.index()] {
            set.genes.iter().for_each(|gene| sets_of.entry(gene).or_default().push(&set.name));
        }
        let annotated = inputs.annotations.as_ref().map(|all| &all.by_species[id.index()]).zip(ancestry.as_ref());
        for &place in typical {
            for name in genes[place].copies(tip).iter().map(|&copy| inputs.species[id.index()].genes.name(copy)) {
                sets_of.get(name).into_iter().flatten().for_each(|set| given.entry(set).or_default().push(place));
                let implied = annotated.and_then(|(by_gene, ancestry)| Some(ancestry.carried_up(by_gene.get(name)?)));
                implied.into_iter().flatten().for_each(|term| terms.entry(term).or_default().push(place));
            }
        }
    }
    for members in given.values_mut().chain(terms.values_mut()) {
        members.arrange();
        members.dedup();
    }
    let given =
        given.into_iter().map(|(name, members)| (TestedSet { id: name.to_owned(), name: name.to_owned() }, members));
    let terms = terms
        .into_iter()
        .filter(|(_, members)| (PARAMS.pathways.smallest_term..=PARAMS.pathways.largest_term).contains(&members.len()))
        .filter_map(|(term, members)| {
            let term = &inputs.annotations.as_ref()?.terms[term as usize];
            Some((TestedSet { id: term.id.clone(), name: term.name.clone() }, members))
        });
    let (mut sets, mut of_typical) =
        (Vec::new(), BTreeMap::from_iter(typical.iter().map(|&place| (place, Vec::new()))));
    for (set, members) in given.chain(terms) {
        members.iter().for_each(|member| of_typical.entry(*member).or_default().push(sets.len() as u32));
        sets.push(set);
    }
    let membership = Membership { sets: sets.len(), of_typical };
    (sets, membership)
}
