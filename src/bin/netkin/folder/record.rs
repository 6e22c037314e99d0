//! A folder's record of the files that Netkin wrote there. It is also the lock that lets one run write at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use netkin::notice::Error;
use same_file::Handle;
use serde::{Deserialize, Serialize};
use siphasher::sip128::SipHasher;

use super::cannot_write;

const NAME: &str = ".netkin-record.json";
const PAUSE_BETWEEN_TRIES: Duration = Duration::from_millis(20);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Fingerprint {
    pub name: String,
    siphash: String,
}

pub type Fingerprints = BTreeSet<Fingerprint>;

impl Fingerprint {
    pub fn of_bytes(name: &str, bytes: &[u8]) -> Self {
        Self { name: name.to_owned(), siphash: format!("{:032x}", SipHasher::new().hash(bytes).as_u128()) }
    }

    pub fn of_file(folder: &Path, name: &str) -> io::Result<Self> {
        Ok(Self::of_bytes(name, &fs::read(folder.join(name))?))
    }
}

/// While it lives, other runs wait, and so does Ctrl-C.
pub struct Record {
    path: PathBuf,
    file: File,
    as_found: Vec<u8>,
    /// By the product's key.
    products: BTreeMap<String, Fingerprints>,
    #[cfg(unix)]
    _signals: signals::Deferred,
}

impl Record {
    pub fn lock(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(NAME);
        let damaged = || {
            Error::new("This record of Netkin's files cannot be read.", "Delete it, or give another folder with --out.")
                .in_file(&path.display().to_string())
        };
        if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
            return Err(damaged());
        }
        let mut record = loop {
            match Self::try_lock(&path).map_err(|failure| cannot_write(folder, &failure))? {
                Some(record) => break record,
                None => std::thread::sleep(PAUSE_BETWEEN_TRIES),
            }
        };
        if !record.as_found.is_empty() {
            record.products = serde_json::from_slice(&record.as_found).map_err(|_| damaged())?;
        }
        Ok(record)
    }

    /// `None` while another run has it.
    fn try_lock(path: &Path) -> io::Result<Option<Self>> {
        #[cfg(unix)]
        let signals = signals::Deferred::from_now()?;
        let mut file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        // Any other failure is that of a file system without locks, as on some clusters. Netkin must still write there.
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Ok(None);
        }
        // The run before may have removed the file between its opening and its locking.
        if Handle::from_path(path).ok() != Some(Handle::from_file(file.try_clone()?)?) {
            return Ok(None);
        }
        let mut as_found = Vec::new();
        file.read_to_end(&mut as_found)?;
        Ok(Some(Self {
            path: path.to_owned(),
            file,
            as_found,
            products: BTreeMap::new(),
            #[cfg(unix)]
            _signals: signals,
        }))
    }

    pub fn files_of(&self, product: &str) -> Fingerprints {
        self.products.get(product).cloned().unwrap_or_default()
    }

    /// If that fails, as on a full disk, the record is as it was found.
    pub fn save(&mut self, product: &str, files: Fingerprints) -> io::Result<()> {
        self.products.insert(product.to_owned(), files);
        let text = serde_json::to_string_pretty(&self.products)? + "\n";
        self.overwrite(text.as_bytes()).inspect_err(|_| _ = self.revert())
    }

    pub fn revert(&self) -> io::Result<()> {
        self.overwrite(&self.as_found)
    }

    /// In place, since a new file would not be the locked one.
    fn overwrite(&self, bytes: &[u8]) -> io::Result<()> {
        let mut file = &self.file;
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)
    }
}

impl Drop for Record {
    /// A file that served only as the lock does not stay.
    fn drop(&mut self) {
        if self.file.metadata().is_ok_and(|file| file.len() == 0) {
            _ = fs::remove_file(&self.path);
        }
    }
}

#[cfg(unix)]
mod signals {
    use nix::sys::signal::{SigSet, SigmaskHow, Signal};

    /// The signals that end a program take effect once this is dropped. That holds only while no other thread runs.
    pub struct Deferred {
        mask_before: SigSet,
    }

    impl Deferred {
        pub fn from_now() -> nix::Result<Self> {
            let ending = SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP, Signal::SIGQUIT]);
            Ok(Self { mask_before: ending.thread_swap_mask(SigmaskHow::SIG_BLOCK)? })
        }
    }

    impl Drop for Deferred {
        fn drop(&mut self) {
            _ = self.mask_before.thread_set_mask();
        }
    }
}
