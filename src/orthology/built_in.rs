//! The built-in orthologs: a library of many species, from which the list for the user's species is cut.

mod library;
mod recognition;

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

pub use library::{ORTHOLOG_LIBRARY_NAME, OrthologLibrary};

use super::matching::NameIndex;
use crate::data::each_two;
use crate::notice::{Error, joined_by_and};
use crate::read::content::Content;
use crate::read::format::built_in_orthologs;
use crate::read::{Files, Result, species_in};
use crate::settings::{Role, Settings, SpeciesId};
use library::{Gene, Naming};
use recognition::Recognised;

/// What the library has for the networks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OrthologOffer {
    /// Of each network.
    pub species: Vec<String>,
    /// All that the library has.
    pub known_species: Vec<String>,
    /// Whether it has orthologs that join the networks. It has none for one species given twice.
    pub is_usable: bool,
    /// With their years, within a sentence.
    pub sources: String,
}

/// The offer, and the file of orthologs that taking it gives.
pub struct BuiltInList {
    pub offer: OrthologOffer,
    pub file_name: String,
    pub bytes: Vec<u8>,
}

/// The groups of homologs among some species.
struct Groups<'a> {
    /// For each group and each of the species, its genes.
    groups: Vec<Vec<Vec<Gene<'a>>>>,
    sources: String,
}

impl OrthologLibrary {
    /// Recognises each species by its first data set, unless that one's options name it.
    pub fn list_for(&self, files: &Files, settings: &Settings) -> Result<BuiltInList> {
        let recognised = species_in(files).into_iter().map(|id| self.recognise_network(files, settings, id));
        let (found, names): (Vec<Recognised>, Vec<Vec<&str>>) = recognised.collect::<Result<_>>()?;
        let species: Vec<String> = found.iter().map(|own| self.species[own.species].name.clone()).collect();
        let Groups { groups, sources } = self.groups(&found.iter().map(|own| own.species).collect::<Vec<_>>());
        let namers: Vec<_> = found.iter().map(|&own| self.namer(own)).collect();
        let named = |(genes, namer): (&Vec<_>, _)| genes.iter().filter_map(namer).collect();
        let mut rows: Vec<Vec<Vec<&str>>> =
            groups.iter().map(|group| group.iter().zip(&namers).map(named).collect()).collect();
        rows.retain(|row| row.iter().filter(|genes| !genes.is_empty()).count() > 1);

        let indices: Vec<_> = names.into_iter().map(NameIndex::new).collect();
        let is_present = |(genes, index): &(&Vec<&str>, &NameIndex)| index.count_found(genes.iter().copied()) > 0;
        let joins_networks = rows.iter().any(|row| row.iter().zip(&indices).filter(is_present).count() > 1);
        let titles: Vec<_> =
            species.iter().zip(&found).map(|(name, own)| format!("{name} {}", self.sort_of_name(own.naming))).collect();
        Ok(BuiltInList {
            file_name: format!("built-in orthologs of {}", joined_by_and(&species)),
            bytes: built_in_orthologs::write(&species, &sources, &titles, &rows),
            offer: OrthologOffer {
                known_species: self.species.iter().map(|species| species.name.clone()).collect(),
                is_usable: joins_networks && repeated(&species).is_none(),
                species,
                sources,
            },
        })
    }

    /// With the names that it was recognised by.
    fn recognise_network<'a>(
        &self,
        files: &'a Files,
        settings: &Settings,
        species: SpeciesId,
    ) -> Result<(Recognised, Vec<&'a str>)> {
        let role = Role::Network(species.data_set(0));
        let file =
            files.get(&role).ok_or_else(|| Error::new("A network is missing.", "Give a network for each species."))?;
        let mut name_sets = names_in(&file.content);
        name_sets.extend(files.get(&Role::NameMap(species)).into_iter().flat_map(|map| names_in(&map.content)));
        let found = self.recognise(&name_sets, settings.reading.of(role).organism.as_deref());
        let found = found.map_err(|error| error.refused_in(role).in_file(&file.description.file))?;
        Ok((found, name_sets.swap_remove(found.name_set)))
    }

    /// From the sources that have all of `species`. A later source speaks only of genes that the earlier ones leave
    /// without a partner.
    fn groups(&self, species: &[usize]) -> Groups<'_> {
        let (mut groups, mut placed, mut titles) = (Vec::<Vec<Vec<Gene>>>::new(), HashSet::default(), Vec::new());
        let has_all = |&source: &usize| species.iter().all(|own| self.sources[source].species.contains(own));
        for source in (0..self.sources.len()).filter(has_all) {
            let earlier = groups.len();
            for family in self.families_of(source) {
                let is_new = |gene: &Gene| !placed.contains(&(gene.species, gene.key()));
                let of_species =
                    |&own: &usize| family.clone().filter(|gene| gene.species == own).filter(is_new).collect();
                let group: Vec<Vec<_>> = species.iter().map(of_species).collect();
                if group.iter().filter(|genes| !genes.is_empty()).count() > 1 {
                    groups.push(group);
                }
            }
            placed.extend(groups[earlier..].iter().flatten().flatten().map(|gene| (gene.species, gene.key())));
            titles.push(self.sources[source].title.as_str());
        }
        Groups { groups, sources: titles.join(" and ") }
    }

    /// Names a gene of any source in the recognised way. Its symbol leads to another source's identifier.
    fn namer<'a>(&'a self, found: Recognised) -> impl Fn(&Gene<'a>) -> Option<&'a str> {
        let mut identifiers = HashMap::default();
        if let Naming::Identifier(source) = found.naming {
            let genes = self.genes_of(source).filter(|gene| gene.species == found.species);
            identifiers.extend(genes.map(|gene| (gene.key(), gene.identifier)));
        }
        move |gene| match found.naming {
            Naming::Symbol => Some(gene.symbol).filter(|symbol| !symbol.is_empty()),
            Naming::Identifier(source) if source == gene.source => Some(gene.identifier),
            Naming::Identifier(_) => identifiers.get(gene.key()).copied(),
        }
    }
}

impl BuiltInList {
    /// Fails if the list would join no genes.
    pub fn check(&self) -> Result<()> {
        let species = &self.offer.species;
        if let Some(id) = repeated(species) {
            let cause = format!(
                "The genes of two networks look like {}, and orthologs join different species.",
                species[id.index()]
            );
            let remedy = "Set the species if that is wrong, or pair the genes that have the same name.";
            return Err(Error::new(cause, remedy)
                .refused_in(Role::Network(id.data_set(0)))
                .mended_by("organism", "NAME"));
        }
        let cause = format!("No built-in orthologs of {} join the networks.", joined_by_and(species));
        if self.offer.is_usable { Ok(()) } else { Err(Error::new(cause, "Give a list of orthologs.")) }
    }
}

/// The first species that has the name of an earlier one.
fn repeated(species: &[String]) -> Option<SpeciesId> {
    each_two(0..species.len())
        .into_iter()
        .find(|&[x, y]| species[x] == species[y])
        .map(|[_, later]| SpeciesId::at(later))
}

/// Each column of names that could be a network's genes.
fn names_in(content: &Content) -> Vec<Vec<&str>> {
    match content {
        Content::Profiles(table) => {
            let titles = table.looks_transposed.map(|_| table.columns.iter().map(String::as_str).collect());
            table.text_columns.iter().map(|column| column.names.iter().collect()).chain(titles).collect()
        }
        Content::Graph(graph) => vec![graph.nodes.iter().collect()],
        Content::NameMap(columns) => columns.iter().map(|column| column.names.iter().collect()).collect(),
        _ => Vec::new(),
    }
}
