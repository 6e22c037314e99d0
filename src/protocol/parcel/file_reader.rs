//! Reads a browser's file a block at a time, so that it never lies in memory whole.

use std::io::{self, Read, Seek, SeekFrom};

use js_sys::Uint8Array;
use web_sys::{File, FileReaderSync};

pub struct FileReader {
    file: File,
    position: u64,
}

impl FileReader {
    pub fn new(file: File) -> Self {
        Self { file, position: 0 }
    }
}

impl Read for FileReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = self.position as f64;
        let block = self.file.slice_with_f64_and_f64(start, start + buffer.len() as f64);
        let read = block.and_then(|block| FileReaderSync::new()?.read_as_array_buffer(&block));
        let bytes = Uint8Array::new(
            &read
                .map_err(|_| {
                    io::Error::other(
                        "it is a folder with no matrix of cells, or has moved or changed since it was chosen",
                    )
                })?
                .into(),
        );
        let count = bytes.length() as usize;
        // The block is left to the collector. Chromium keeps the bytes of a detached one, and no longer counts them
        // towards its next collection, so a long read would hold the whole file.
        bytes.copy_to(&mut buffer[..count]);
        self.position += count as u64;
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
