//! The files of a folder, as they are or in a zip or tar archive, and which of them belong together.

use std::io::{BufRead, BufReader, Read, Seek, SeekFrom};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use super::Part;
use super::blocks::Blocks;
use crate::notice::Error;
use crate::read::container::{is_matrix_name, plain_name, zip_names};
use crate::read::source::{BLOCK, failure, zip_refusal};
use crate::read::{Result, Source};

type Bytes = Box<dyn Source + Send>;

pub enum Folder {
    Files(Vec<Part>),
    Zip(ZipArchive<BufReader<Bytes>>),
    /// Packed with gzip.
    Tar(Bytes),
}

impl Folder {
    pub fn zip(source: Bytes) -> Result<Self> {
        ZipArchive::new(BufReader::with_capacity(BLOCK, source)).map(Self::Zip).map_err(zip_refusal)
    }

    /// The members of a plain archive can be read by range, as files can.
    pub fn tar(mut source: Bytes) -> Result<Self> {
        if is_packed(&mut BufReader::new(&mut source))? {
            return Ok(Self::Tar(source));
        }
        let whole = Blocks::new(source)?;
        let mut archive = tar::Archive::new(whole.range(0, u64::MAX));
        let part = |member: std::io::Result<tar::Entry<_>>| {
            let member = member.map_err(failure)?;
            let source = Box::new(whole.range(member.raw_file_position(), member.size()));
            Ok(Part { name: String::from_utf8_lossy(&member.path_bytes()).into_owned(), source })
        };
        archive.entries_with_seek().map_err(failure)?.map(part).collect::<Result<_>>().map(Self::Files)
    }

    /// A file that is to be read by range.
    pub fn take(&mut self, place: usize) -> Result<Bytes> {
        match self {
            Self::Files(parts) => Ok(std::mem::replace(&mut parts[place].source, Box::new(std::io::empty()))),
            _ => Err(Error::new("The file is HDF5 within a compressed archive.", "Unpack it, and give the folder.")),
        }
    }

    pub fn names(&mut self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        match self {
            Self::Files(parts) => names.extend(parts.iter().map(|part| part.name.clone())),
            Self::Zip(archive) => names = zip_names(archive),
            Self::Tar(source) => each_tar_member(source, &mut |name, _| {
                names.push(name);
                Ok(true)
            })?,
        }
        Ok(names)
    }

    /// Hands over the unpacked bytes of the file at this place among the names.
    pub fn read<T>(&mut self, place: usize, take: impl FnOnce(&mut dyn BufRead) -> Result<T>) -> Result<T> {
        let take = |bytes: &mut dyn Read| {
            let mut bytes = BufReader::with_capacity(BLOCK, bytes);
            if is_packed(&mut bytes)? {
                return take(&mut BufReader::with_capacity(BLOCK, MultiGzDecoder::new(bytes)));
            }
            take(&mut bytes)
        };
        match self {
            Self::Files(parts) => {
                parts[place].source.rewind().map_err(failure)?;
                take(&mut parts[place].source)
            }
            Self::Zip(archive) => take(&mut archive.by_index(place).map_err(zip_refusal)?),
            Self::Tar(source) => {
                let (mut take, mut taken, mut places) = (Some(take), None, 0..);
                each_tar_member(source, &mut |_, bytes| {
                    taken = take.take_if(|_| places.next() == Some(place)).map(|take| take(bytes)).transpose()?;
                    Ok(taken.is_none())
                })?;
                taken.ok_or_else(|| Error::new("The archive changed while it was read.", "Give it again."))
            }
        }
    }
}

fn is_packed(bytes: &mut dyn BufRead) -> Result<bool> {
    Ok(bytes.fill_buf().map_err(failure)?.starts_with(&[0x1f, 0x8b]))
}

/// Hears a member's name and bytes, and says whether to go on.
type TakeMember<'a> = &'a mut dyn FnMut(String, &mut dyn Read) -> Result<bool>;

pub fn each_tar_member(source: &mut Bytes, take: TakeMember) -> Result<()> {
    fn each<R: Read>(members: std::io::Result<tar::Entries<'_, R>>, take: TakeMember) -> Result<()> {
        for member in members.map_err(failure)? {
            let mut member = member.map_err(failure)?;
            if !take(String::from_utf8_lossy(&member.path_bytes()).into_owned(), &mut member)? {
                break;
            }
        }
        Ok(())
    }
    source.seek(SeekFrom::Start(0)).map_err(failure)?;
    let mut bytes = BufReader::with_capacity(BLOCK, source);
    if is_packed(&mut bytes)? {
        return each(tar::Archive::new(MultiGzDecoder::new(bytes)).entries(), take);
    }
    each(tar::Archive::new(bytes).entries_with_seek(), take)
}

pub fn is_hdf5_name(path: &str) -> bool {
    !path.ends_with(".gz") && [".h5", ".h5ad", ".h5mu", ".loom"].iter().any(|ending| plain_name(path).ends_with(ending))
}

/// The places of all matrices, and of those that are read unasked. Cell Ranger writes each in two formats, with and
/// without the empty droplets.
pub fn matrices_among(paths: &[String]) -> (Vec<usize>, Vec<usize>) {
    let all: Vec<_> =
        (0..paths.len()).filter(|&place| is_matrix_name(&paths[place]) || is_hdf5_name(&paths[place])).collect();
    let rank =
        |&place: &usize| (!words_of(&paths[place]).contains(&"filtered".to_owned()), is_hdf5_name(&paths[place]));
    let best = all.iter().map(rank).min();
    let usual = all.iter().copied().filter(|place| Some(rank(place)) == best).collect();
    (all, usual)
}

/// What the lists of genes and of cells are called, the likeliest first.
const GENE_WORDS: [&str; 4] = ["features", "genes", "feature", "gene"];
const CELL_WORDS: [&str; 4] = ["barcodes", "barcode", "cells", "cell"];

/// The words of a path that tell its sample, and not what the file is.
pub fn words_of(path: &str) -> Vec<String> {
    let roles = [&GENE_WORDS[..], &CELL_WORDS, &["matrix"]].concat();
    let path = path.to_lowercase();
    let stem = path.trim_end_matches(".gz").rsplit_once('.').map_or(&*path, |(stem, _)| stem);
    let rest = roles.iter().fold(stem.to_owned(), |rest, role| rest.replace(role, " "));
    rest.split(|sign: char| !sign.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// The places among `paths` of the lists that name a matrix's genes and its cells.
#[derive(Clone, Copy)]
pub struct Companions {
    pub genes: Option<usize>,
    pub cells: Option<usize>,
}

/// Only the files' names say which belong together, wherever in them the sample stands. The list counts that shares
/// most words with the matrix, and never one with a word of another sample.
pub fn companions_of(matrix: &str, paths: &[String]) -> Companions {
    let own = words_of(matrix);
    let of_matrices: Vec<_> =
        paths.iter().filter(|path| is_matrix_name(path)).flat_map(|path| words_of(path)).collect();
    let is_numbered = |word: &String| word.contains(|sign: char| sign.is_ascii_digit());
    let find = |roles: [&str; 4], taken: Option<usize>| {
        let rank = |place: usize| {
            let name = plain_name(&paths[place]);
            let is_list = [".tsv", ".csv", ".txt"].iter().any(|ending| name.ends_with(ending));
            let role = roles.iter().position(|role| name.contains(role)).filter(|_| is_list && taken != Some(place))?;
            let words = words_of(&paths[place]);
            let (shared, extra): (Vec<_>, Vec<_>) = words.iter().partition(|word| own.contains(word));
            // One list of genes may serve a whole series, under the series' number.
            let has_other_number = roles == CELL_WORDS
                && extra.iter().any(|word| is_numbered(word))
                && own.iter().any(|word| is_numbered(word) && !words.contains(word));
            let is_foreign = has_other_number || extra.iter().any(|word| of_matrices.contains(word));
            (!is_foreign).then_some((std::cmp::Reverse(shared.len()), role, words != own, name.len(), place))
        };
        (0..paths.len()).filter_map(rank).min().map(|(.., place)| place)
    };
    let genes = find(GENE_WORDS, None);
    Companions { genes, cells: find(CELL_WORDS, genes) }
}

/// The places of the files that pooling may need: each matrix, and then its lists.
pub fn parts_among(paths: &[String]) -> Vec<usize> {
    let with_lists = |matrix: usize| {
        let lists = Some(&paths[matrix]).filter(|path| is_matrix_name(path)).map(|path| companions_of(path, paths));
        [matrix].into_iter().chain(lists.into_iter().flat_map(|lists| [lists.genes, lists.cells]).flatten())
    };
    matrices_among(paths).0.into_iter().flat_map(with_lists).collect::<indexmap::IndexSet<_>>().into_iter().collect()
}
