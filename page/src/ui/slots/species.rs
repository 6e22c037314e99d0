//! Which species there are, and what they are called.

use leptos::prelude::*;

use super::Slots;
use netkin::protocol::{Role, SpeciesId};

/// Words that name a file's species when its name holds them.
const KNOWN: [&str; 22] = [
    "Human",
    "Mouse",
    "Rat",
    "Macaque",
    "Chimpanzee",
    "Bonobo",
    "Gorilla",
    "Orangutan",
    "Marmoset",
    "Pig",
    "Opossum",
    "Platypus",
    "Chicken",
    "Frog",
    "Zebrafish",
    "Fly",
    "Worm",
    "Yeast",
    "Arabidopsis",
    "Rice",
    "Maize",
    "Simulated",
];

impl Slots {
    /// Up to the last that has any file, and at least two.
    pub fn species(self) -> impl Iterator<Item = SpeciesId> + Clone {
        let last = self.filled.read().iter().filter_map(|role| role.species()).max().max(Some(SpeciesId::B));
        SpeciesId::all().filter(move |&id| Some(id) <= last)
    }

    /// Those, and the empty ones that the user has asked for.
    pub fn cards(self) -> Vec<SpeciesId> {
        SpeciesId::all().take(self.species().count().max(self.least_cards.get())).collect()
    }

    /// How many data sets of the species have any file.
    pub fn data_sets(self, id: SpeciesId) -> usize {
        let last =
            self.filled.read().iter().filter_map(|role| role.data_set()).filter(|given| given.species == id).max();
        last.map_or(0, |last| last.place() + 1)
    }

    /// For each of [`Slots::species`].
    pub fn names(self) -> Vec<String> {
        self.species().map(|id| self.name(id)).collect()
    }

    pub fn name(self, id: SpeciesId) -> String {
        self.typed_name(id).unwrap_or_else(|| self.suggested_name(id))
    }

    pub(super) fn typed_name(self, id: SpeciesId) -> Option<String> {
        self.typed_names.read().get(&id).map(|name| name.trim().to_owned()).filter(|name| !name.is_empty())
    }

    /// From the name of its first file, or else from its genes. A name that would stand twice gets the species' letter.
    pub fn suggested_name(self, id: SpeciesId) -> String {
        let known = |id: SpeciesId| {
            let held = self.slot(Role::Network(id.data_set(0)));
            named_in(&held.file.read().as_ref()?.name()).map(str::to_owned).or_else(|| held.organism.get())
        };
        match known(id) {
            Some(name) if self.species().all(|other| other == id || known(other).as_ref() != Some(&name)) => name,
            name => format!("{} {}", name.as_deref().unwrap_or("Species"), id.letter()),
        }
    }

    /// Hears which species each network's genes look like.
    pub fn recognise(self, organisms: &[String]) {
        for (id, organism) in SpeciesId::all().zip(organisms) {
            let mut letters = organism.chars();
            let name = letters.next().map(|first| first.to_uppercase().chain(letters).collect());
            let held = self.slot(Role::Network(id.data_set(0))).organism;
            if *held.read_untracked() != name {
                held.set(name);
            }
        }
    }
}

/// The species whose name goes with the file in this role.
pub fn named_by(role: Role) -> Option<SpeciesId> {
    if let Role::Network(id) = role { (id.place() == 0).then_some(id.species) } else { None }
}

/// Whether the two files' names say that they are of different species.
pub fn are_other_species(first: &str, second: &str) -> bool {
    named_in(first).zip(named_in(second)).is_some_and(|(first, second)| first != second)
}

pub fn named_in(file_name: &str) -> Option<&'static str> {
    let mut words = file_name.split(|letter: char| !letter.is_alphabetic());
    words.find_map(|word| KNOWN.into_iter().find(|known| known.eq_ignore_ascii_case(word)))
}
