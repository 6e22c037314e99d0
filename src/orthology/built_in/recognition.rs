//! Which species a set of gene names is of, and what sort of names they are.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashSet;

use super::library::{Naming, OrthologLibrary};
use crate::notice::Error;
use crate::orthology::matching::bare;
use crate::read::Result;
use crate::read::content::pieces;
use crate::read::report::{examples, quoted, some_of};

/// A species is recognised by so many names, if they are a fifth of the set; or by very many, since an annotation
/// with all non-coding genes has more names without orthologs than with.
const FEWEST_NAMES: usize = 10;
const MANY_NAMES: usize = 2000;

#[derive(Clone, Copy)]
pub struct Recognised {
    pub species: usize,
    pub naming: Naming,
    /// The place of the set whose names these are.
    pub name_set: usize,
}

impl OrthologLibrary {
    /// The species and the sort of name under which most names of one of the sets are known. Letter case counts, since
    /// it is what tells human from mouse; but not once the species is `chosen`, by its name or its taxon.
    pub(super) fn recognise(&self, name_sets: &[Vec<&str>], chosen: Option<&str>) -> Result<Recognised> {
        let chosen = chosen.map(|chosen| self.species_named(chosen)).transpose()?;
        let counts = name_sets.iter().enumerate().flat_map(|(name_set, names)| {
            let is_enough = move |count: usize| {
                (chosen.is_some() || count * 5 >= names.len() || count >= MANY_NAMES) && count >= FEWEST_NAMES
            };
            let known = self.count_known(names, chosen).into_iter().filter(move |&(_, count)| is_enough(count));
            known.map(move |((species, naming), count)| (count, Recognised { species, naming, name_set }))
        });
        counts.min_by_key(|&(count, _)| Reverse(count)).map(|(_, found)| found).ok_or_else(|| {
            let of = chosen.map_or("any of their species", |species| &self.species[species].name);
            let names = name_sets.first().map_or(&[][..], Vec::as_slice);
            let shown = examples(names.iter().skip(names.len() / 2));
            Error::new(
                format!("The built-in orthologs know too few of the genes, such as {shown}, as names of {of}."),
                "Give a list of orthologs, or a name map to the genes' symbols.",
            )
        })
    }

    fn species_named(&self, wanted: &str) -> Result<usize> {
        let place = self.species.iter().position(|own| own.name.eq_ignore_ascii_case(wanted) || own.taxon == wanted);
        place.ok_or_else(|| {
            let known = some_of(self.species.iter().map(|species| &species.name), 40);
            Error::new(
                format!("The built-in orthologs have no species {}.", quoted(wanted)),
                format!("Choose among {known}."),
            )
        })
    }

    fn count_known(&self, names: &[&str], chosen: Option<usize>) -> BTreeMap<(usize, Naming), usize> {
        let spelling = |name: &str| if chosen.is_some() { name.to_lowercase() } else { name.to_owned() };
        let own: HashSet<_> = names.iter().flat_map(|name| pieces(name)).map(|name| spelling(bare(name))).collect();
        let has =
            |name: &str| if chosen.is_some() { own.contains(&spelling(bare(name))) } else { own.contains(bare(name)) };
        // Nodes numbered 1, 2, 3 would pass for NCBI's first genes.
        let are_counted = names.iter().all(|name| name.parse().is_ok_and(|number: usize| number <= 2 * names.len()));
        // Related species share most symbols, so one with a second source must not gain by it.
        let widest = (0..self.sources.len()).max_by_key(|&source| self.sources[source].species.len());
        let mut known = BTreeMap::<_, HashSet<_>>::new();
        for gene in (0..self.sources.len()).filter(|_| !are_counted).flat_map(|source| self.genes_of(source)) {
            if chosen.is_some_and(|species| species != gene.species) {
                continue;
            }
            let is_in_widest = widest.is_some_and(|widest| self.sources[widest].species.contains(&gene.species));
            if (Some(gene.source) == widest || !is_in_widest) && has(gene.symbol) {
                known.entry((gene.species, Naming::Symbol)).or_default().insert(gene.symbol);
            }
            if has(gene.identifier) {
                known.entry((gene.species, Naming::Identifier(gene.source))).or_default().insert(gene.identifier);
            }
        }
        known.into_iter().map(|(key, names)| (key, names.len())).collect()
    }
}
