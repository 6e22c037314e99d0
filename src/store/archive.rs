//! The zip archive of a project, read and written with pauses.

use std::fmt::Display;
use std::io::{self, BufReader, Cursor, Read, Seek, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::format2::{CacheEntry, InputEntry};
use super::{InputFile, MOST_BYTES, PackedModel};
use crate::notice::Error;
use crate::progress::Pace;
use crate::read::Original;

/// So much is packed or unpacked between two pauses.
const BLOCK: usize = 256 << 10;
const ZIP_START: &[u8] = b"PK\x03\x04";
pub const IN_MEMORY: &str = "writing to memory cannot fail";

pub fn damaged(detail: impl Display) -> Error {
    Error::new(
        format!("This is not a whole Netkin project ({detail})."),
        "Copy or download it again, or align its files anew.",
    )
}

pub struct Reader<R>(ZipArchive<BufReader<R>>);

impl<R: Read + Seek> Reader<R> {
    pub fn new(mut stream: R) -> Result<Self, Error> {
        let mut start = Vec::new();
        stream.by_ref().take(ZIP_START.len() as u64).read_to_end(&mut start).map_err(damaged)?;
        if !ZIP_START.starts_with(&start) {
            return Err(Error::new(
                "This file is not a Netkin project.",
                "Give a project that Netkin saved, such as project.netkin. A table or a network must be aligned first.",
            ));
        }
        let archive = ZipArchive::new(BufReader::with_capacity(BLOCK, stream));
        archive.map(Self).map_err(|_| damaged("it is cut short, or its list of contents is damaged"))
    }

    /// Reading an entry to its end also tests its checksum.
    pub async fn unpack(&mut self, entry: &str, pace: &Pace) -> Result<Vec<u8>, Error> {
        let mut packed = self.0.by_name(entry).map_err(|_| damaged(format!("{entry} is missing or unreadable")))?;
        let (size, mut bytes) = (packed.size(), Vec::new());
        while packed.by_ref().take(BLOCK as u64).read_to_end(&mut bytes).map_err(damaged)? > 0 {
            if size > MOST_BYTES || bytes.len() as u64 > size {
                return Err(damaged(format!("{entry} is larger than any that Netkin writes")));
            }
            pace.pause(bytes.len(), size as usize).await;
        }
        Ok(bytes)
    }

    pub async fn inputs(&mut self, entries: &[InputEntry], pace: &Pace) -> Result<Vec<InputFile>, Error> {
        let (mut files, mut total) = (Vec::<InputFile>::new(), 0);
        for (index, InputEntry { role, name, entry }) in entries.iter().enumerate() {
            let (role, bytes) =
                (role.parse().map_err(damaged)?, self.unpack(entry, &pace.nth(index, entries.len())).await?);
            total += bytes.len() as u64;
            if total > MOST_BYTES || files.iter().any(|file| file.role == role) {
                return Err(damaged("its input files are not those of one run"));
            }
            files.push(InputFile { role, name: name.clone(), bytes: bytes.into() });
        }
        Ok(files)
    }

    /// A cache that cannot be read is only missing.
    pub async fn model(&mut self, cache: Option<&CacheEntry>, pace: &Pace) -> Option<PackedModel> {
        let CacheEntry { version, entry } = cache?;
        Some(PackedModel { version: *version, bytes: self.unpack(entry, pace).await.ok()?.into() })
    }
}

pub struct Writer(ZipWriter<Cursor<Vec<u8>>>);

impl Writer {
    pub fn new() -> Self {
        Self(ZipWriter::new(Cursor::new(Vec::new())))
    }

    pub async fn add(&mut self, entry: &str, bytes: &[u8], pace: &Pace) -> Result<(), Error> {
        check_size(bytes.len() as u64, "Download the result tables instead, or align fewer genes.")?;
        self.begin(entry, bytes);
        for (done, block) in bytes.chunks(BLOCK).enumerate() {
            self.0.write_all(block).expect(IN_MEMORY);
            pace.pause(done * BLOCK, bytes.len()).await;
        }
        Ok(())
    }

    pub async fn add_inputs(&mut self, files: &[Original], entries: &[InputEntry], pace: &Pace) -> Result<(), Error> {
        let sizes = files.iter().map(|file| file.size().map_err(|failure| unreadable(file, &failure)));
        check_size(sizes.sum::<Result<u64, Error>>()?, "Pack the large files with gzip, and align again.")?;
        for (index, (file, stored)) in files.iter().zip(entries).enumerate() {
            let copied = self.copy(file, &stored.entry, &pace.nth(index, files.len())).await;
            copied.map_err(|failure| unreadable(file, &failure))?;
        }
        Ok(())
    }

    pub fn finish(self) -> Vec<u8> {
        self.0.finish().expect(IN_MEMORY).into_inner()
    }

    /// `start` is the beginning of the entry's bytes. What is packed already is not packed again.
    fn begin(&mut self, entry: &str, start: &[u8]) {
        let options = if start.starts_with(b"\x1f\x8b") || start.starts_with(ZIP_START) {
            SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Stored)
        } else {
            SimpleFileOptions::DEFAULT.compression_method(CompressionMethod::Deflated).compression_level(Some(1))
        };
        self.0.start_file(entry, options).expect("no entry is written twice");
    }

    async fn copy(&mut self, file: &Original, entry: &str, pace: &Pace) -> io::Result<()> {
        let (size, mut block, mut done) = (file.size()?, vec![0; BLOCK], 0);
        while done < size {
            let count = file.read_at(done, &mut block)?;
            if count == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            if done == 0 {
                self.begin(entry, &block[..count]);
            }
            self.0.write_all(&block[..count]).expect(IN_MEMORY);
            done += count as u64;
            pace.pause(done as usize, size as usize).await;
        }
        Ok(())
    }
}

fn check_size(bytes: u64, remedy: &str) -> Result<(), Error> {
    if bytes <= MOST_BYTES {
        return Ok(());
    }
    let cause = format!("A project holds up to {} MiB, and this one would need {}.", MOST_BYTES >> 20, bytes >> 20);
    Err(Error::new(cause, remedy))
}

fn unreadable(file: &Original, failure: &io::Error) -> Error {
    Error::new(format!("The file cannot be copied into the project ({failure})."), "Choose it again, and align again.")
        .in_file(&file.name)
}
