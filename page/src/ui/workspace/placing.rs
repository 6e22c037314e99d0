//! Finds the slots for dropped files. Where a file's kind or its species is in doubt, the user is asked.

use leptos::prelude::*;
use web_sys::File;

use super::Workspace;
use crate::ui::slots::{FileState, Slots, named_in};
use crate::ui::worker::Worker;
use netkin::protocol::{DataSetId, Error, Parcel, Role, SpeciesId, is_project_name, order};

/// A dropped file that has no slot yet.
#[derive(Clone, PartialEq)]
pub struct Doubt {
    pub file: File,
    /// What it could be, the likeliest first. A role of one species stands for that of any.
    kinds: Vec<Role>,
    /// The card that it was dropped on.
    species: Option<SpeciesId>,
}

#[derive(Clone, Copy)]
pub struct Placing {
    workspace: Workspace,
    worker: Worker,
    /// Whether dropped files are being sorted into slots.
    pub is_busy: RwSignal<bool>,
}

impl Placing {
    pub fn provide() {
        let (workspace, worker) = (Workspace::get(), Worker::get());
        provide_context(Self { workspace, worker, is_busy: RwSignal::new(false) });
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// One file goes into the slot that it was given to. Several are sorted by their content.
    pub fn offer_to(self, role: Role, files: Vec<File>) {
        match <[File; 1]>::try_from(files) {
            Ok([file]) => self.workspace.choose(role, file),
            // Several tables in a species' first slot are most often those of several species.
            Err(files) if matches!(role, Role::Network(id) if id.place() == 0) => self.place(files, None),
            Err(files) => self.place(files, role.species()),
        }
    }

    /// The files add to the work, and belong to `species` if they were dropped on its card. No file is replaced unasked,
    /// but an example gives way to networks that are dropped beside its cards.
    pub fn place(self, mut files: Vec<File>, species: Option<SpeciesId>) {
        if let [file] = &files[..]
            && is_project_name(&file.name())
        {
            return self.workspace.open(file.clone());
        }
        self.workspace.troubles.clear();
        self.is_busy.set(true);
        // Browsers give dropped files in no fixed order.
        files.sort_by_key(|file| std::cmp::Reverse(file.name()));
        self.identify(files, species, Vec::new());
    }

    /// Gives the file the role that the user chose, or drops it.
    pub fn settle(self, doubt: &Doubt, role: Option<Role>) {
        self.workspace.doubts.write().retain(|other| other != doubt);
        role.into_iter().for_each(|role| self.workspace.choose(role, doubt.file.clone()));
    }

    fn identify(self, mut rest: Vec<File>, species: Option<SpeciesId>, identified: Vec<Doubt>) {
        let Some(file) = rest.pop() else { return untrack(|| self.fill(identified)) };
        if is_project_name(&file.name()) {
            self.workspace
                .troubles
                .add(Error::new("A project replaces all files.", "Drop it by itself.").in_file(&file.name()));
            return self.identify(rest, species, identified);
        }
        self.worker.client().order(order::Identify { file: Parcel(file.clone()) }, move |roles| {
            let mut identified = identified.clone();
            match roles {
                Ok(roles) => identified.push(Doubt::new(file.clone(), roles, species)),
                Err(error) => self.workspace.troubles.add(error),
            }
            self.identify(rest.clone(), species, identified);
        });
    }

    fn fill(self, mut dropped: Vec<Doubt>) {
        self.is_busy.set(false);
        if dropped.iter().any(|doubt| doubt.species.is_none() && doubt.kinds[0] == Role::A) {
            self.workspace.leave_example();
        }
        // Beside a list of the user's, a FASTA file may be there to join that list's names to genes.
        let slots = self.workspace.slots;
        let has_list = dropped.iter().any(|doubt| doubt.kinds[0] == Role::Similarity)
            || (slots.own_file(Role::Similarity).is_some() && !slots.has_proteins());
        let proteins = Role::Proteins(SpeciesId::A);
        for doubt in dropped.iter_mut().filter(|doubt| !has_list && doubt.kinds.contains(&proteins)) {
            doubt.kinds = vec![proteins];
        }
        // Networks go first, since the other files are named after them; and of those, the first of each species.
        let species: Vec<_> =
            dropped.iter().map(|doubt| named_in(&doubt.file.name()).filter(|_| doubt.kinds == [Role::A])).collect();
        let mut places = 0..;
        dropped.sort_by_cached_key(|doubt| {
            let place = places.next().unwrap_or_default();
            (doubt.kinds != [Role::A], species[place].is_some() && species[..place].contains(&species[place]))
        });
        for doubt in dropped {
            match doubt.sure_role(self.workspace.slots) {
                Some(role) => self.workspace.choose(role, doubt.file),
                None => self.workspace.doubts.write().push(doubt),
            }
        }
    }
}

impl Doubt {
    fn new(file: File, roles: Vec<Role>, species: Option<SpeciesId>) -> Self {
        let mut kinds: Vec<Role> = roles.into_iter().filter(|&role| role.moved_to(DataSetId::A) == role).collect();
        let says_orthologs =
            ["ortho", "homolog", "similar"].iter().any(|word| file.name().to_lowercase().contains(word));
        if says_orthologs && kinds.contains(&Role::Similarity) {
            kinds = vec![Role::Similarity];
        } else if species.is_some() && kinds.iter().any(|role| role.species().is_some()) {
            kinds.retain(|role| role.species().is_some());
        }
        Self { file, kinds, species }
    }

    /// The roles that it could take, those of a species that its name has first. Those that would replace a file come last.
    pub fn choices(&self, slots: Slots) -> Vec<Role> {
        let mut roles: Vec<Role> = self.kinds.iter().flat_map(|&kind| self.roles_as(kind, slots)).collect();
        let named = named_in(&self.file.name());
        let is_named =
            |role: Role| named.zip(role.species()).is_some_and(|(word, id)| slots.name(id).starts_with(word));
        roles.sort_by_key(|&role| (!is_free(slots, role), !is_named(role)));
        roles
    }

    fn roles_as(&self, kind: Role, slots: Slots) -> Vec<Role> {
        let cards = self.species.map_or_else(|| slots.cards(), |id| vec![id]).into_iter();
        let given = |id: SpeciesId| id.data_sets().take(slots.data_sets(id).max(1));
        match kind {
            // A new species, and then a further data set of each. On a card, it may also replace one.
            Role::Network(_) if self.species.is_some() => cards
                .flat_map(|id| {
                    id.data_sets().nth(slots.data_sets(id)).into_iter().chain(id.data_sets().take(slots.data_sets(id)))
                })
                .map(Role::Network)
                .collect(),
            Role::Network(_) => {
                let further = cards
                    .filter(|&id| !is_free(slots, Role::Network(id.data_set(0))))
                    .filter_map(|id| id.data_sets().nth(slots.data_sets(id)));
                first_free_species(slots).into_iter().chain(further.map(Role::Network)).collect()
            }
            _ if kind.data_set().is_some() => cards.flat_map(given).map(|id| kind.moved_to(id)).collect(),
            _ if kind.species().is_some() => cards.map(|id| kind.moved_to(id.data_set(0))).collect(),
            _ => vec![kind],
        }
    }

    /// Its role, if its content leaves one kind, and its card or its name one slot that is free.
    fn sure_role(&self, slots: Slots) -> Option<Role> {
        let &[kind] = &self.kinds[..] else { return None };
        let name = self.file.name();
        let name_of = |role: Role| Some(slots.slot(role).file.read().as_ref()?.name());
        if kind == Role::A && self.species.is_none() {
            // A further file of a species that is there may be a data set of that, unless a card still waits for one.
            let is_known =
                named_in(&name).is_some_and(|word| slots.species().any(|id| slots.name(id).starts_with(word)));
            let has_card = |role: &Role| role.species().is_some_and(|id| slots.cards().contains(&id));
            return first_free_species(slots).filter(|role| !is_known || has_card(role));
        }
        let first_word = |name: &str| name.split(|sign: char| !sign.is_alphanumeric()).next().map(str::to_lowercase);
        let is_named_after = |role: &Role| {
            let network =
                role.data_set().or(role.species().map(|id| id.data_set(0))).and_then(|id| name_of(Role::Network(id)));
            network.is_some_and(|network| {
                first_word(&network) == first_word(&name)
                    || named_in(&network).is_some_and(|word| named_in(&name) == Some(word))
            })
        };
        let mut roles = self.roles_as(kind, slots);
        if roles.len() > 1 && kind != Role::A {
            roles.retain(is_named_after);
        }
        if let [role] = roles[..] { is_free(slots, role).then_some(role) } else { None }
    }
}

/// An example's other files give way to the user's, but its networks do not.
fn is_free(slots: Slots, role: Role) -> bool {
    matches!(*slots.slot(role).state.read(), FileState::Empty | FileState::Failed(_))
        || (slots.own_file(role).is_none() && !matches!(role, Role::Network(_)))
}

fn first_free_species(slots: Slots) -> Option<Role> {
    SpeciesId::all().map(|id| Role::Network(id.data_set(0))).find(|&role| is_free(slots, role))
}
