//! The folder that a command writes to. Every command goes through [`Folder`], and so keeps one rule: it replaces or
//! removes only files that an earlier run wrote there and that nobody has changed since, and never an input.

mod exchange;
mod output_file;
mod record;

use std::path::{Path, PathBuf};
use std::{fs, io};

use netkin::notice::Error;

pub use output_file::OutputFile;
use record::{Fingerprint, Fingerprints, Record};

/// The files that belong together. Those of different products can share a folder.
pub struct Product {
    /// Its name in a folder's record, which can never change.
    pub key: &'static str,
    /// Every file that it may have, relative to the folder.
    pub names: Vec<&'static str>,
}

impl Product {
    /// A name may stand in several of the lists.
    pub fn of(key: &'static str, lists: &[&[&'static str]]) -> Self {
        Self { key, names: lists.concat().into_iter().collect::<indexmap::IndexSet<_>>().into_iter().collect() }
    }
}

pub struct Folder {
    path: PathBuf,
    product: Product,
    /// With all links resolved, so that no other spelling hides one.
    inputs: Vec<PathBuf>,
}

/// What stands under one of a product's names.
#[derive(Clone, Copy, PartialEq)]
enum Occupant {
    Nothing,
    /// An earlier run's file, as it was written.
    Earlier,
    Changed,
    Foreign,
    Input,
}

impl Folder {
    /// Fails now, not after a long run, if the files for which `will_write` holds cannot be written.
    pub fn claim<'a>(
        path: &Path,
        product: Product,
        will_write: impl Fn(&str) -> bool,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Self, Error> {
        let inputs = inputs.into_iter().filter_map(|input| input.canonicalize().ok()).collect();
        let folder = Self { path: path.to_owned(), product, inputs };
        if path.is_dir() {
            let written = Record::lock(path)?.files_of(folder.product.key);
            folder.refuse_clashes(folder.product.names.iter().copied().filter(|name| will_write(name)), &written)?;
        }
        let nearest = path.ancestors().find(|path| path.symlink_metadata().is_ok()).unwrap_or(Path::new("."));
        tempfile::tempfile_in(nearest).map_err(|failure| cannot_write(path, &failure))?;
        Ok(folder)
    }

    /// Puts all of `files` in place, or none. An earlier run's other files go, since they would pass for a part of
    /// this result.
    pub fn write(&self, files: &[(impl AsRef<str>, Vec<u8>)]) -> Result<(), Error> {
        let files: Vec<_> =
            files.iter().map(|(name, bytes)| exchange::NewFile { name: name.as_ref(), bytes }).collect();
        assert!(files.iter().all(|file| self.product.names.contains(&file.name)), "a product lists all its files");
        let failed = |failure| cannot_write(&self.path, &failure);
        fs::create_dir_all(&self.path).map_err(failed)?;
        let mut record = Record::lock(&self.path)?;

        // The user, or another run, may have written here since the folder was claimed.
        let earlier = record.files_of(self.product.key);
        self.refuse_clashes(files.iter().map(|file| file.name), &earlier)?;
        let is_new = |name: &str| files.iter().any(|file| file.name == name);
        let occupants: Vec<_> = self.product.names.iter().map(|&name| (name, self.occupant(name, &earlier))).collect();
        let outgoing: Vec<_> =
            occupants.iter().filter(|(_, occupant)| *occupant == Occupant::Earlier).map(|&(name, _)| name).collect();

        // Both results are on record while the files move, so that even a killed run leaves only files that are known.
        let new: Fingerprints = files.iter().map(|file| Fingerprint::of_bytes(file.name, file.bytes)).collect();
        record.save(self.product.key, &earlier | &new).map_err(failed)?;
        if let Err(failure) = exchange::exchange(&self.path, &outgoing, &files) {
            record.revert().map_err(failed)?;
            return Err(failed(failure));
        }
        let stays = |name: &str| !is_new(name) && !outgoing.contains(&name) && self.path.join(name).exists();
        let staying = earlier.into_iter().filter(|file| stays(&file.name));
        record.save(self.product.key, staying.chain(new).collect()).map_err(failed)?;

        for (name, occupant) in occupants.into_iter().filter(|(name, _)| !is_new(name)) {
            match occupant {
                Occupant::Earlier => eprintln!("note: {name} belonged to an earlier result, and was removed."),
                Occupant::Changed | Occupant::Foreign => {
                    eprintln!("note: {name} is no part of this result, and was left as it is.");
                }
                Occupant::Nothing | Occupant::Input => {}
            }
        }
        Ok(())
    }

    /// Writes what is known before a run ends, but only where there is no earlier result, which a failed run must leave as it was.
    /// If that fails, so will the last writing, which reports it.
    pub fn write_ahead(&self, files: &[(String, Vec<u8>)]) {
        if self.product.names.iter().all(|name| self.path.join(name).symlink_metadata().is_err()) {
            _ = self.write(files);
        }
    }

    fn occupant(&self, name: &str, written: &Fingerprints) -> Occupant {
        let path = self.path.join(name);
        let Ok(metadata) = path.symlink_metadata() else { return Occupant::Nothing };
        if path.canonicalize().is_ok_and(|path| self.inputs.contains(&path)) {
            Occupant::Input
        } else if !metadata.is_file() || written.iter().all(|file| file.name != name) {
            Occupant::Foreign
        } else if Fingerprint::of_file(&self.path, name).is_ok_and(|found| written.contains(&found)) {
            Occupant::Earlier
        } else {
            Occupant::Changed
        }
    }

    fn refuse_clashes<'a>(&self, names: impl Iterator<Item = &'a str>, written: &Fingerprints) -> Result<(), Error> {
        let mut clashes: Vec<String> = names.filter_map(|name| self.clash(name, written)).collect();
        clashes.dedup();
        if clashes.is_empty() {
            return Ok(());
        }
        let cause = format!("Nothing was written, since this run would replace {}.", clashes.join("; "));
        let remedy = "Give another folder with --out, or move what is in the way.";
        Err(Error::new(cause, remedy).in_file(&self.path.display().to_string()))
    }

    /// What keeps a file from being written under `name`.
    fn clash(&self, name: &str, written: &Fingerprints) -> Option<String> {
        if let Some((subfolder, _)) = name.split_once('/')
            && self.path.join(subfolder).symlink_metadata().is_ok()
            && !self.path.join(subfolder).is_dir()
        {
            return Some(format!("{subfolder}, which is not a folder"));
        }
        match self.occupant(name, written) {
            Occupant::Nothing | Occupant::Earlier => None,
            Occupant::Changed => Some(format!("{name}, which has been changed since Netkin wrote it")),
            Occupant::Foreign => Some(format!("{name}, which is not known to come from an earlier run")),
            Occupant::Input => Some(format!("{name}, which is one of its inputs")),
        }
    }
}

fn cannot_write(folder: &Path, failure: &io::Error) -> Error {
    Error::new(format!("The files cannot be written here: {}.", failure.kind()), "Give another folder with --out.")
        .in_file(&folder.display().to_string())
}
