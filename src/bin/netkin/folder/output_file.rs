//! A file that is a product by itself, so that many can share a folder.

use std::path::{Path, PathBuf};

use netkin::notice::Error;

use super::{Folder, Product};

pub struct OutputFile {
    folder: Folder,
    name: &'static str,
}

impl OutputFile {
    /// It replaces only what the same `command` wrote.
    pub fn claim<'a>(command: &str, path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<Self, Error> {
        let name = path.file_name().and_then(|name| name.to_str()).filter(|_| !path.is_dir()).ok_or_else(|| {
            Error::new("This is no name for a file.", "Give one such as table.tsv.").in_file(&path.to_string_lossy())
        })?;
        let (name, key) = (&*name.to_owned().leak(), format!("{command} {name}").leak());
        let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        Ok(Self { folder: Folder::claim(parent, Product { key, names: vec![name] }, |_| true, inputs)?, name })
    }

    /// Packs it if its name ends in `.gz`.
    pub fn write(self, mut bytes: Vec<u8>) -> Result<(), Error> {
        if self.name.ends_with(".gz") {
            let mut packed = Vec::new();
            let mut packer = flate2::read::GzEncoder::new(&bytes[..], flate2::Compression::default());
            std::io::copy(&mut packer, &mut packed).expect("writing to memory cannot fail");
            bytes = packed;
        }
        self.folder.write(&[(self.name.to_owned(), bytes)])
    }
}
