//! Bytes as lines of text, whatever the line ends.

use std::io::{self, BufRead, Cursor, Read};

use memchr::{memchr, memchr_iter, memrchr2};

use super::decoding::{Block, Decoding};
use super::report::Report;
use super::source::failure;
use super::{Result, limits};
use crate::notice::{Error, NoticeKind};
use crate::settings::Encoding;

/// Detection sees this many lines, or as many as fit in so many bytes.
const HEAD_LINES: usize = 1000;
const HEAD_BYTES: usize = 4 << 20;

pub struct Text<'a> {
    source: Box<dyn Read + 'a>,
    decoding: Decoding,
    /// Decoded, but not yet a whole line.
    pending: Vec<u8>,
    /// Whole lines, each ending in `\n`. Those from `position` on are still to come.
    lines: String,
    position: usize,
    line: u64,
    ended: bool,
    ends_within_line: bool,
}

impl<'a> Text<'a> {
    pub fn new(source: &'a mut dyn Read, chosen: Option<Encoding>) -> Result<Self> {
        let mut start = Vec::new();
        source.take(512).read_to_end(&mut start).map_err(failure)?;
        refuse_binary(&start)?;
        Ok(Self {
            source: Box::new(Cursor::new(start).chain(source)),
            decoding: Decoding::new(chosen),
            pending: Vec::new(),
            lines: String::new(),
            position: 0,
            line: 0,
            ended: false,
            ends_within_line: false,
        })
    }

    /// The number of the line that was given last.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The next lines, which stay to be read.
    pub fn head(&mut self) -> Result<Vec<&str>> {
        while !self.ended
            && self.rest().len() < HEAD_BYTES
            && memchr_iter(b'\n', self.rest().as_bytes()).nth(HEAD_LINES).is_none()
        {
            self.fill()?;
        }
        Ok(self.rest().split_terminator('\n').take(HEAD_LINES).collect())
    }

    #[inline]
    pub fn next_line(&mut self) -> Result<Option<&str>> {
        while self.position == self.lines.len() {
            if self.ended {
                return Ok(None);
            }
            self.fill()?;
        }
        let start = self.position;
        let end = start + memchr(b'\n', self.rest().as_bytes()).expect("each line has its end");
        self.position = end + 1;
        self.line += 1;
        Ok(Some(&self.lines[start..end]))
    }

    /// Hands over each line that is left. An error gets the line's number.
    pub fn for_each_line(&mut self, mut take: impl FnMut(&str) -> Result<()>) -> Result<()> {
        while let Some(line) = self.next_line()? {
            take(line).map_err(|error| error.at_line(self.line))?;
        }
        Ok(())
    }

    /// The next line, which stays to be read.
    pub fn peek_line(&mut self) -> Result<Option<&str>> {
        while self.position == self.lines.len() && !self.ended {
            self.fill()?;
        }
        Ok(self.rest().split_terminator('\n').next())
    }

    pub fn skip(&mut self, lines: usize) -> Result<()> {
        let last = self.line + lines as u64;
        while self.line < last && self.next_line()?.is_some() {}
        Ok(())
    }

    pub fn skip_xml_declaration(&mut self) -> Result<()> {
        self.head()?;
        if self.rest().trim_start().starts_with("<?xml") {
            self.consume(self.rest().find("?>").map_or(0, |end| end + 2));
        }
        Ok(())
    }

    pub fn report(&self, report: &mut Report) {
        self.decoding.report(report);
        if self.ends_within_line {
            report.info(
                NoticeKind::Incomplete,
                "The last line has no line end. If the file was cut short, so was its last value.",
            );
        }
    }

    fn rest(&self) -> &str {
        &self.lines[self.position..]
    }

    fn lines_ahead(&self) -> usize {
        memchr_iter(b'\n', self.rest().as_bytes()).count()
    }

    fn next_number(&self) -> u64 {
        self.line + self.lines_ahead() as u64 + 1
    }

    /// Reads a block, and moves the lines that it completes to `lines`.
    fn fill(&mut self) -> Result<()> {
        self.lines.drain(..std::mem::take(&mut self.position));
        if self.line > limits::LINES as u64 {
            return Err(limits::exceeded(limits::LINES, "lines", "Keep only the rows that you need."));
        }
        let old = self.pending.len();
        let outcome = self.decoding.read_block(&mut self.source, &mut self.pending);
        if memchr(0, &self.pending[old..]).is_some() {
            return Err(Error::new(
                "The file is not text: it has NUL bytes.",
                "Export it as tab- or comma-separated text, or as .xlsx. If it is UTF-16 without a byte-order mark, set its encoding.",
            ));
        }
        self.ended = match outcome? {
            Block::Last => true,
            Block::More => false,
            Block::Faulty(error) => {
                unify_line_ends(&mut self.pending);
                return Err(error.at_line(self.next_number() + memchr_iter(b'\n', &self.pending).count() as u64));
            }
        };
        if self.ended && !self.pending.is_empty() {
            self.ends_within_line = !self.pending.ends_with(b"\r");
            self.pending.push(b'\n');
        }
        // A carriage return at the block's end may be half of a CRLF, so it waits for the next block.
        let searched = self.pending.strip_suffix(b"\r").unwrap_or(&self.pending);
        let from = old.saturating_sub(1).min(searched.len());
        match memrchr2(b'\n', b'\r', &searched[from..]) {
            Some(last) => {
                self.take_lines(from + last + 1);
                Ok(())
            }
            None if self.pending.len() > limits::LINE_BYTES => {
                let remedy = "Check that this is the right file, and that its rows end with line breaks.";
                Err(limits::exceeded(limits::LINE_BYTES >> 20, "MiB on one line", remedy).at_line(self.next_number()))
            }
            None => Ok(()),
        }
    }

    fn take_lines(&mut self, length: usize) {
        let mut bytes = std::mem::take(&mut self.pending);
        self.pending = bytes.split_off(length);
        unify_line_ends(&mut bytes);
        self.lines.push_str(std::str::from_utf8(&bytes).expect("the decoder writes UTF-8"));
    }
}

/// The decoded text as bytes, for the XML parser.
impl BufRead for Text<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.position == self.lines.len() && !self.ended {
            self.fill().map_err(io::Error::other)?;
        }
        Ok(&self.lines.as_bytes()[self.position..])
    }

    fn consume(&mut self, count: usize) {
        self.line += memchr_iter(b'\n', &self.lines.as_bytes()[self.position..][..count]).count() as u64;
        self.position += count;
    }
}

impl Read for Text<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

pub const FROM_SEURAT: &str = r#"For a Seurat object x, run these lines, and give the folder with the labels:
m <- SeuratObject::JoinLayers(as(x[["RNA"]], "Assay5"))$counts
dir.create("cells"); Matrix::writeMM(m, "cells/matrix.mtx")
writeLines(rownames(m), "cells/genes.tsv"); writeLines(colnames(m), "cells/barcodes.tsv")
write.csv(x[[]], "labels.csv")"#;

/// Names the kind of a file that is not text, where its first bytes tell.
fn refuse_binary(start: &[u8]) -> Result<()> {
    const EXPORT: &str = "Export its table as tab- or comma-separated text.";
    const UNPACK: &str = "Unpack it, or pack the one file with gzip or zip.";
    let from_r = format!("Write a table with write.csv. {FROM_SEURAT}");
    let (what, remedy) = match start {
        [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            ("an old .xls workbook, or one with a password", "Save it as .xlsx without a password.")
        }
        [b'B', b'Z', b'h', _, b'1', b'A', ..] => ("packed with bzip2", UNPACK),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("packed with xz", UNPACK),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => ("packed with Zstandard", UNPACK),
        [0x1f, 0x8b, ..] | [b'P', b'K', 3, 4, ..] => ("an archive or a workbook within an archive", UNPACK),
        _ if start.get(257..262) == Some(b"ustar") => ("a tar archive", UNPACK),
        [0x89, b'H', b'D', b'F', ..] => {
            ("HDF5 within an archive", "Unpack it: such a file is read in place, by range.")
        }
        [b'X', b'\n', 0, ..] | [b'R', b'D', b'X', _, b'\n', ..] => ("saved in R's own format", from_r.as_str()),
        [b'%', b'P', b'D', b'F', ..] => ("a PDF", EXPORT),
        _ => return Ok(()),
    };
    Err(Error::new(format!("The file is {what}."), remedy))
}

/// Turns CRLF and CR into LF.
fn unify_line_ends(bytes: &mut Vec<u8>) {
    let Some(mut kept) = memchr(b'\r', bytes) else { return };
    let mut next = kept;
    while next < bytes.len() {
        bytes[kept] = b'\n';
        kept += 1;
        next += if bytes.get(next + 1) == Some(&b'\n') { 2 } else { 1 };
        let run = memchr(b'\r', &bytes[next..]).unwrap_or(bytes.len() - next);
        bytes.copy_within(next..next + run, kept);
        kept += run;
        next += run;
    }
    bytes.truncate(kept);
}
