//! The roles that a file could fill, and what to say of one that is given for another.

use std::io::{Read, Seek};

use super::description::phrase;
use super::file::identify;
use crate::notice::Error;
use crate::settings::{FileOptions, Kind, Role};

/// The roles that take any of `kinds`, in their order. The first two species stand for all.
fn roles_for(kinds: &[Kind]) -> Vec<Role> {
    let roles = || Role::ALL.iter().copied().chain([Role::Tree]);
    kinds.iter().flat_map(|kind| roles().filter(move |role| role.kinds().contains(kind))).collect()
}

/// Every role that a file's content leaves possible, the likeliest first. Content cannot tell the species, so a role
/// of one species is given for A and for B.
pub fn likely_roles(name: &str, mut source: impl Read + Seek) -> Result<Vec<Role>, Error> {
    let (kinds, format) = identify(&mut source, &FileOptions::default()).map_err(|error| error.in_file(name))?;
    // Other lists that have sequence scores bring them along as orthologs, and only GMT is written for gene sets.
    let is_usual = |role: &Role| match role {
        Role::SequenceScores => format.starts_with("BLAST") || kinds == [Kind::Similarity, Kind::Network],
        Role::GeneSets(_) => format == "GMT",
        _ => true,
    };
    Ok(roles_for(&kinds).into_iter().filter(is_usual).collect())
}

/// "a network, a name map or a sample sheet"
fn any_of(kinds: &[Kind]) -> String {
    let phrases: Vec<_> = kinds.iter().map(|kind| kind.phrase()).collect();
    match &phrases[..] {
        [most @ .., last] if !most.is_empty() => format!("{} or {last}", most.join(", ")),
        _ => phrases.concat(),
    }
}

/// For a file whose format leaves no doubt of its kind.
pub fn misplaced(kind: Kind, format: &str, wanted: &[Kind]) -> Error {
    Error::new(format!("The file is {}.", phrase(kind, format)), format!("Give {} here.", any_of(wanted)))
        .fitting(&roles_for(&[kind]))
}

/// Adds to the refusal of a file the kind that it `resembles`, if that is not the one which it was given as.
pub fn with_likelier_kind(error: Error, resembles: Option<Kind>) -> Error {
    let Some(kind) = resembles.filter(|_| error.fitting_roles().is_empty()) else { return error };
    let remedy = format!("{} The file looks like {}: if it is one, give it as that.", error.remedy, kind.phrase());
    Error { remedy, ..error }.fitting(&roles_for(&[kind]))
}
