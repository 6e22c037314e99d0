//! Adds, moves and removes species and data sets. Their files and choices go with them.

use std::collections::BTreeSet;
use std::sync::Arc;

use leptos::prelude::*;

use super::{SetAside, Workspace};
use netkin::protocol::{DataSetId, Error, ExampleFacts, NoticeKind, Role, SAMPLE_PAIRS_NAME, SpeciesId};

/// The role in another species, or the same if it belongs to none.
fn in_species(role: Role, moved: impl Fn(usize) -> Option<usize>) -> Option<Role> {
    let Some(species) = role.species() else { return Some(role) };
    Some(role.moved_to(SpeciesId::at(moved(species.index())?).data_set(role.data_set().map_or(0, DataSetId::place))))
}

/// The new place of what stood at `place`, once that at `gone` has left the list.
fn closing_up(place: usize, gone: usize) -> Option<usize> {
    (place != gone).then(|| place - usize::from(place > gone))
}

impl Workspace {
    pub fn add_species(self) {
        self.slots.least_cards.set((untrack(|| self.slots.cards()).len() + 1).min(SpeciesId::MOST));
    }

    pub fn remove_species(self, id: SpeciesId) {
        let cards = untrack(|| self.slots.cards()).len();
        if Role::of_species(id).any(|role| untrack(|| self.slots.own_file(role)).is_some()) {
            self.set_aside.write().push(Arc::new(SetAside { work: untrack(|| self.work()), result: None }));
        }
        if cards == 2 {
            self.leave_example();
        }
        self.rearrange(|role| in_species(role, |place| closing_up(place, id.index())));
        self.slots.least_cards.set(cards - 1);
    }

    pub fn exchange_species(self, [one, other]: [usize; 2]) {
        self.slots.least_cards.set(untrack(|| self.slots.cards()).len());
        let exchanged = |place| {
            Some(if place == one {
                other
            } else if place == other {
                one
            } else {
                place
            })
        };
        self.rearrange(|role| in_species(role, exchanged));
    }

    pub(super) fn remove_data_set(self, gone: DataSetId) {
        self.rearrange(|role| match role.data_set().filter(|id| id.species == gone.species) {
            Some(id) => Some(role.moved_to(id.species.data_set(closing_up(id.place(), gone.place())?))),
            None => Some(role),
        });
    }

    fn rearrange(self, moved: impl Fn(Role) -> Option<Role>) {
        let networks = untrack(|| self.slots.networks());
        let is_named_anew =
            |role: &Role| role.data_set().is_some_and(|id| id.place() == 0) && moved(*role) != Some(*role);
        if networks.iter().any(is_named_anew) {
            self.cut_built_in_list_again();
        }
        self.drop_sample_pairs_that_go_by_place(&moved);
        let mut work = untrack(|| self.work()).rearranged(&moved);
        if [Role::A, Role::B].iter().any(is_named_anew) {
            // An example's true pairs, and the columns that the user chose, are those of A and B as they were.
            work.example = work.example.map(|facts| Arc::new(ExampleFacts { about: facts.about.clone(), truth: None }));
            let mut options = work.settings.reading.of(Role::Similarity);
            let chosen = [(Role::A, options.a_column.take()), (Role::B, options.b_column.take())];
            for (role, column) in chosen {
                match moved(role) {
                    Some(Role::A) => options.a_column = column,
                    Some(Role::B) => options.b_column = column,
                    _ => {}
                }
            }
            work.settings.reading.replace(Role::Similarity, options);
        }
        self.put_in_slots(work);
    }

    /// The page's own corrections name their tables by their files. Any others would pass to the tables that take their places.
    fn drop_sample_pairs_that_go_by_place(self, moved: impl Fn(Role) -> Option<Role>) {
        let name_of = |role| Some(self.slots.slot(role).file.get_untracked()?.name());
        let Some(name) = name_of(Role::SamplePairs) else { return };
        let networks = untrack(|| self.slots.networks());
        let files: BTreeSet<String> = networks.iter().copied().filter_map(name_of).collect();
        let is_moved = |role: &Role| moved(*role) != Some(*role);
        let goes_by_place = if name == SAMPLE_PAIRS_NAME {
            files.len() < networks.len() && networks.iter().any(is_moved)
        } else {
            [Role::A, Role::B].iter().any(is_moved)
        };
        if goes_by_place {
            self.slots.empty(Role::SamplePairs);
            let cause = "These sample pairs were taken out, since the tables that they are about have changed places.";
            self.troubles.add(Error::new(cause, "Give them again if they still hold.").in_file(&name));
        }
    }

    /// The built-in list is for the species that it was cut for. When they change, so does the list.
    pub(super) fn cut_built_in_list_again(self) {
        if untrack(|| self.slots.list_has(NoticeKind::BuiltInOrthologs)) {
            self.slots.empty(Role::Similarity);
            self.awaits_built_in_list.set(true);
        }
    }
}
