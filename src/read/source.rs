//! The bytes of a file: counted for progress, unpacked, and stopped at the limits.

mod archive;
mod meter;
mod workbook;

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::ops::ControlFlow;

pub use archive::refusal as zip_refusal;
use flate2::bufread::MultiGzDecoder;
use meter::{Meter, Metered};

use super::Result;
use super::report::Report;
use crate::notice::Error;
use crate::on_demand::on_demand;
use crate::settings::FileOptions;

/// Hears how much of the file has been read and how much there is, in bytes. `Break` stops the reading.
pub type Progress<'a> = &'a mut dyn FnMut(u64, u64) -> ControlFlow<()>;

/// Takes the unpacked bytes.
type Take<'a, T> = &'a mut dyn FnMut(&mut dyn Read, &mut Report) -> Result<T>;

/// Reads are this large because each costs a call into the browser.
pub const BLOCK: usize = 1 << 18;

pub trait Source: Read + Seek {}
impl<T: Read + Seek> Source for T {}

pub fn unpack<T>(
    source: &mut dyn Source,
    options: &FileOptions,
    progress: Progress,
    report: &mut Report,
    take: Take<T>,
) -> Result<T> {
    let meter = Meter::new(size_of(source)?);
    unpack_metered(source, meter, options, progress, report, take)
}

/// For a reader that keeps nothing of most bytes, and so needs no limit on their number.
pub fn unpack_unbounded<T>(
    source: &mut dyn Source,
    options: &FileOptions,
    progress: Progress,
    report: &mut Report,
    take: Take<T>,
) -> Result<T> {
    let meter = Meter::unbounded(size_of(source)?);
    unpack_metered(source, meter, options, progress, report, take)
}

fn size_of(source: &mut dyn Source) -> Result<u64> {
    source.seek(SeekFrom::End(0)).and_then(|size| source.rewind().map(|()| size)).map_err(failure)
}

fn unpack_metered<T>(
    source: &mut dyn Source,
    meter: Meter,
    options: &FileOptions,
    progress: Progress,
    report: &mut Report,
    take: Take<T>,
) -> Result<T> {
    let mut source = BufReader::with_capacity(BLOCK, Metered::new(source, &meter, progress));
    if source.fill_buf().map_err(failure)?.starts_with(b"PK\x03\x04") {
        let mut taken = None;
        let mut keep = |bytes: &mut dyn Read, report: &mut Report| take(bytes, report).map(|it| taken = Some(it));
        unzip(&mut source, &meter, options, report, &mut keep)?;
        return Ok(taken.expect("a member has been read"));
    }
    if let Some(sheet) = &options.sheet {
        let cause =
            format!("The sheet or member \"{sheet}\" is asked for, but the file is no workbook and no zip archive.");
        return Err(Error::new(cause, "Leave that choice out."));
    }
    inflate(&mut source, 2, &meter, report, take)
}

fn unzip(
    source: &mut dyn Source,
    meter: &Meter,
    options: &FileOptions,
    report: &mut Report,
    take: Take<()>,
) -> Result<()> {
    on_demand!(formats, |source: &mut dyn Source,
                         meter: &Meter,
                         options: &FileOptions,
                         report: &mut Report,
                         take: Take<'a, ()>|
     -> Result<()> { archive::unpack(source, meter, options, report, take) })?
}

/// Takes off up to `layers` of gzip: some servers pack a packed file again.
fn inflate<T>(source: &mut dyn BufRead, layers: u8, meter: &Meter, report: &mut Report, take: Take<T>) -> Result<T> {
    if layers > 0 && source.fill_buf().map_err(failure)?.starts_with(&[0x1f, 0x8b]) {
        let mut inner = BufReader::with_capacity(BLOCK, meter.bound(MultiGzDecoder::new(source)));
        return inflate(&mut inner, layers - 1, meter, report, take);
    }
    take(&mut meter.bound(source), report)
}

/// Words a failed read for the user. Netkin's own refusals travel through `io::Error` unchanged.
pub fn failure(error: io::Error) -> Error {
    use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    match error.downcast::<Error>() {
        Ok(refusal) => refusal,
        Err(error) if matches!(error.kind(), UnexpectedEof | InvalidData | InvalidInput) => damaged(&error),
        Err(error) => Error::new(format!("The file cannot be read ({error})."), "Check that it is still in place."),
    }
}

fn damaged(error: &dyn std::error::Error) -> Error {
    Error::new(format!("The archive is damaged or cut short ({error})."), "Download or pack it again.")
}
