//! Reads a browser's file a window at a time, so that a large one never lies in memory whole.

use std::io::{self, Read, Seek, SeekFrom};

use js_sys::Uint8Array;
use web_sys::{Blob, File, FileReaderSync};

/// Each call into the browser costs as much as copying megabytes. So a file up to this size is fetched at once. A larger
/// one is fetched just as it is asked for, since files of cells are read here and there.
const SMALL_FILE: f64 = (16 << 20) as f64;

pub struct FileReader {
    file: File,
    position: u64,
    /// A small file's bytes. A window of a large one is not kept, since it would then outlive the quick collections.
    whole: Option<Uint8Array>,
}

impl FileReader {
    pub fn new(file: File) -> Self {
        Self { file, position: 0, whole: None }
    }

    /// The window is left to the collector. Chromium keeps the bytes of a detached one, and no longer counts them towards
    /// its next collection, so a long read would hold the whole file.
    fn fetch(&self, wanted: usize) -> io::Result<(u64, Uint8Array)> {
        let (start, blob) = if self.file.size() <= SMALL_FILE {
            (0, Ok(Blob::clone(&self.file)))
        } else {
            let start = self.position as f64;
            (self.position, self.file.slice_with_f64_and_f64(start, start + wanted as f64))
        };
        let bytes = blob.and_then(|blob| FileReaderSync::new()?.read_as_array_buffer(&blob)).map_err(|_| {
            io::Error::other("it is a folder with no matrix of cells, or has moved or changed since it was chosen")
        })?;
        Ok((start, Uint8Array::new(&bytes)))
    }
}

impl Read for FileReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (start, bytes) = match &self.whole {
            Some(bytes) => (0, bytes.clone()),
            None => self.fetch(buffer.len())?,
        };
        let from = (self.position - start).min(bytes.length().into()) as u32;
        let count = buffer.len().min((bytes.length() - from) as usize);
        bytes.subarray(from, from + count as u32).copy_to(&mut buffer[..count]);
        self.position += count as u64;
        self.whole = (self.file.size() <= SMALL_FILE).then_some(bytes);
        Ok(count)
    }
}

impl Seek for FileReader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => (self.file.size() as u64).checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
