//! The hashes by which a project says which cells it was made from.

use std::io::{self, Read, Seek, SeekFrom};

use sha2::{Digest, Sha256};

use super::folder::each_tar_member;
use super::{CellFiles, Container, Part, container, progress};
use crate::progress::Progress;
use crate::read::Result;
use crate::read::content::SourceFile;
use crate::read::source::failure;

impl CellFiles {
    /// The name, size and hash of each part. The page hands a folder over as a tar archive, so of such an archive it is
    /// the members that count.
    pub fn fingerprints(&mut self, watch: &mut dyn FnMut(Progress)) -> Result<Vec<SourceFile>> {
        let mut files = Vec::new();
        let mut take = |Part { name, source }: &mut Part| {
            let (size, mut done) = (source.seek(SeekFrom::End(0)).map_err(failure)?, 0);
            let mut add = |name: String, bytes: &mut dyn Read| {
                let mut count = |read: u64| {
                    done += read;
                    watch(progress("Taking the file's hash", (done as f64 / size as f64).min(1.0)));
                };
                files.push(fingerprint(name, bytes, &mut count).map_err(failure)?);
                Ok(true)
            };
            match container(source)? {
                Container::Tar => each_tar_member(source, &mut add),
                _ => add(name.clone(), source).map(drop),
            }
        };
        self.parts.iter_mut().try_for_each(&mut take).map_err(|error| error.in_file(&self.name))?;
        files.retain(|file| file.bytes > 0);
        Ok(files)
    }
}

fn fingerprint(name: String, source: &mut dyn Read, count: &mut dyn FnMut(u64)) -> io::Result<SourceFile> {
    let (mut hash, mut bytes, mut block) = (Sha256::new(), 0, vec![0; 4 << 20]);
    while let read @ 1.. = source.read(&mut block)? {
        hash.update(&block[..read]);
        bytes += read as u64;
        count(read as u64);
    }
    Ok(SourceFile { name, bytes, sha256: hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect() })
}
