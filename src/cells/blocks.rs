//! Reads by range, with the last few blocks kept. HDF5 asks for many small pieces, and in a browser each read is slow.

use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex};

use hdf5_pure::FormatError;

use crate::read::source::failure;
use crate::read::{Result, Source};

/// A browser frees larger reads sooner, and takes less time for each byte of them.
const BLOCK: usize = if cfg!(target_arch = "wasm32") { 1 << 21 } else { 1 << 18 };
const KEPT: usize = 8;

#[derive(Clone)]
pub struct Blocks {
    size: u64,
    cache: Arc<Mutex<Cache>>,
}

struct Cache {
    source: Box<dyn Source + Send>,
    /// The one that was used last comes last.
    blocks: Vec<Block>,
}

struct Block {
    start: u64,
    bytes: Vec<u8>,
}

impl Blocks {
    pub fn new(mut source: Box<dyn Source + Send>) -> Result<Self> {
        let size = source.seek(SeekFrom::End(0)).map_err(failure)?;
        Ok(Self { size, cache: Arc::new(Mutex::new(Cache { source, blocks: Vec::new() })) })
    }

    /// As much of the range as the file has.
    pub fn range(&self, start: u64, length: u64) -> Range {
        Range { whole: self.clone(), start, length: length.min(self.size.saturating_sub(start)), place: 0 }
    }

    fn fill(&self, mut offset: u64, mut buffer: &mut [u8]) -> io::Result<()> {
        if offset.saturating_add(buffer.len() as u64) > self.size {
            return Err(io::Error::other("it points past its own end"));
        }
        let mut cache = self.cache.lock().expect("no reader panics");
        if buffer.len() >= BLOCK {
            cache.source.seek(SeekFrom::Start(offset))?;
            return cache.source.read_exact(buffer);
        }
        while !buffer.is_empty() {
            let within = offset % BLOCK as u64;
            let count = (&cache.block(offset - within, self.size)?[within as usize..]).read(buffer)?;
            offset += count as u64;
            buffer = &mut buffer[count..];
        }
        Ok(())
    }
}

impl Cache {
    fn block(&mut self, start: u64, file_size: u64) -> io::Result<&[u8]> {
        let block = match self.blocks.iter().rposition(|block| block.start == start) {
            Some(place) => self.blocks.remove(place),
            None => {
                let mut bytes = if self.blocks.len() == KEPT { self.blocks.remove(0).bytes } else { Vec::new() };
                bytes.resize((file_size - start).min(BLOCK as u64) as usize, 0);
                self.source.seek(SeekFrom::Start(start))?;
                self.source.read_exact(&mut bytes)?;
                Block { start, bytes }
            }
        };
        self.blocks.push(block);
        Ok(&self.blocks[self.blocks.len() - 1].bytes)
    }
}

impl hdf5_pure::Source for Blocks {
    fn len(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::result::Result<(), FormatError> {
        self.fill(offset, buffer).map_err(|error| FormatError::Source(error.to_string()))
    }
}

/// A part of the file, as a file of its own.
pub struct Range {
    whole: Blocks,
    start: u64,
    length: u64,
    place: u64,
}

impl Read for Range {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.length.saturating_sub(self.place).min(buffer.len() as u64) as usize;
        self.whole.fill(self.start + self.place.min(self.length), &mut buffer[..count])?;
        self.place += count as u64;
        Ok(count)
    }
}

impl Seek for Range {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.place = match to {
            SeekFrom::Start(place) => place,
            SeekFrom::End(step) => self.length.saturating_add_signed(step),
            SeekFrom::Current(step) => self.place.saturating_add_signed(step),
        };
        Ok(self.place)
    }
}
