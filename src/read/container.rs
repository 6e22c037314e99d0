//! Tells the files that hold cells, or their pooled table, by their first bytes.

use std::io::{Read, Seek};

use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::format::pooled;
use super::source::failure;
use super::{Result, Source};
use crate::on_demand::on_demand;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Container {
    Hdf5,
    MatrixMarket,
    ZippedFolder,
    Tar,
    Pooled,
    Other,
}

impl Container {
    /// The format of one that can hold nothing but cells.
    pub fn format_of_cells(self) -> Option<&'static str> {
        match self {
            Self::Hdf5 => Some("HDF5"),
            Self::MatrixMarket | Self::ZippedFolder => Some("Matrix Market"),
            Self::Pooled => Some("pooled"),
            Self::Tar | Self::Other => None,
        }
    }
}

/// Leaves the source at its start.
pub fn container(source: &mut dyn Source) -> Result<Container> {
    let mut start = Vec::new();
    source.rewind().and_then(|()| source.take(520).read_to_end(&mut start)).map_err(failure)?;
    source.rewind().map_err(failure)?;
    // MuData puts a block of its own before the signature. In a tar archive, that is where the first member starts.
    let is_signed_at = |place: usize| start.get(place..place + 8) == Some(b"\x89HDF\r\n\x1a\n");
    let is_hdf5 = is_signed_at(0) || (is_signed_at(512) && start.get(257..262) != Some(b"ustar"));
    if start.starts_with(&[0x1f, 0x8b]) {
        start.clear();
        // The reader of a damaged archive words its refusal.
        _ = MultiGzDecoder::new(&mut *source).take(512).read_to_end(&mut start);
    }
    let text = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&start);
    let container = match () {
        () if is_hdf5 => Container::Hdf5,
        () if text.to_ascii_lowercase().starts_with(b"%%matrixmarket") => Container::MatrixMarket,
        () if text.starts_with(pooled::MARK.as_bytes()) => Container::Pooled,
        () if start.get(257..262) == Some(b"ustar") => Container::Tar,
        () if start.starts_with(b"PK\x03\x04") && holds_matrix(source) => Container::ZippedFolder,
        () => Container::Other,
    };
    source.rewind().map_err(failure)?;
    Ok(container)
}

/// The reader of an archive words any failure.
fn holds_matrix(source: &mut dyn Source) -> bool {
    on_demand!(formats, |source: &mut dyn Source| -> bool {
        ZipArchive::new(source).is_ok_and(|mut archive| zip_names(&mut archive).iter().any(|name| is_matrix_name(name)))
    })
    .unwrap_or(false)
}

pub fn zip_names(archive: &mut ZipArchive<impl Read + Seek>) -> Vec<String> {
    let members = 0..archive.len();
    let name =
        |index| archive.by_index_raw(index).map(|member| String::from_utf8_lossy(member.name_raw()).into_owned());
    members.map(name).map(std::result::Result::unwrap_or_default).collect()
}

/// In small letters, without its folder and without `.gz`. Empty for the shadow that macOS packs of each file.
pub fn plain_name(path: &str) -> String {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path).to_lowercase();
    if name.starts_with("._") { String::new() } else { name.trim_end_matches(".gz").to_owned() }
}

pub fn is_matrix_name(path: &str) -> bool {
    plain_name(path).ends_with(".mtx")
}
