//! The formats that are kept in HDF5: AnnData, Cell Ranger's and loom.

mod anndata;
mod cell_ranger;
mod frame;
mod loom;
mod matrix;
mod records;

use hdf5_pure::{AttrValue, Dataset, Datatype, DatatypeByteOrder, File, FormatError, Group, Source as _};

use super::blocks::Blocks;
use super::experiment::Experiment;
use crate::notice::Error;
use crate::read::report::{Report, quoted, some_of};
use crate::read::text::FROM_SEURAT;
use crate::read::{Result, Source, limits};
use crate::settings::FileOptions;

pub fn open(source: Box<dyn Source + Send>, options: &FileOptions, report: &mut Report) -> Result<Experiment> {
    let bytes = Blocks::new(source)?;
    let file = File::from_source(bytes.clone()).map_err(damaged)?;
    let root = Node { group: file.root(), bytes };
    // A MuData file holds an AnnData for each kind of measurement.
    let rna = ["mod/rna", "mod/RNA"].into_iter().find_map(|path| root.child(path));
    match rna {
        Some(rna) => anndata::open(&rna, "MuData"),
        None if root.has("obs") && root.has("var") => anndata::open(&root, "AnnData"),
        None if root.has("row_attrs") && root.has("col_attrs") => loom::open(&root),
        None => cell_ranger::open(&root, options, report)?.ok_or_else(|| unknown(&root)),
    }
}

fn unknown(root: &Node) -> Error {
    let held = match root.members() {
        Ok(members) if members.is_empty() => "nothing".to_owned(),
        Ok(members) => some_of(members, 6),
        Err(error) => return error,
    };
    Error::new(
        format!("The file is HDF5, but not AnnData, loom or Cell Ranger's matrix: it holds {held}."),
        "Save the counts as .h5ad, or as a Matrix Market folder.",
    )
}

fn damaged(error: hdf5_pure::Error) -> Error {
    match error {
        hdf5_pure::Error::Format(FormatError::UnsupportedFilter(filter)) => Error::new(
            format!("The file is packed with HDF5 filter {filter}, such as Zstandard or Blosc, which Netkin lacks."),
            "Save it again with gzip or LZF compression, or with none.",
        ),
        hdf5_pure::Error::Format(FormatError::InvalidLayoutVersion(5)) => Error::new(
            "The file is compressed in the layout of HDF5 2.0, which Netkin cannot read.",
            "Save it again without libver=\"latest\", or without compression.",
        ),
        error => malformed(error),
    }
}

fn malformed(detail: impl std::fmt::Display) -> Error {
    Error::new(format!("The HDF5 file is damaged or cut short ({detail})."), "Download or save it again.")
}

/// A group of the file.
#[derive(Clone)]
struct Node {
    group: Group,
    bytes: Blocks,
}

impl Node {
    fn has(&self, name: &str) -> bool {
        self.group.group(name).is_ok() || self.group.dataset(name).is_ok()
    }

    fn child(&self, path: &str) -> Option<Self> {
        Some(Self { group: self.group.group(path).ok()?, bytes: self.bytes.clone() })
    }

    /// In alphabetical order.
    fn members(&self) -> Result<Vec<String>> {
        let mut names = [self.group.groups().map_err(damaged)?, self.group.datasets().map_err(damaged)?].concat();
        names.sort_unstable();
        Ok(names)
    }

    fn attribute(&self, name: &str) -> Result<Option<AttrValue>> {
        Ok(self.group.attrs().map_err(damaged)?.remove(name))
    }

    fn text_attribute(&self, name: &str) -> Result<Option<String>> {
        Ok(self.attribute(name)?.and_then(|value| value.as_strings()?.first().cloned()))
    }

    /// Refuses an array whose single elements or chunks would not fit in memory.
    fn array(&self, path: &str) -> Result<Array> {
        let dataset = self.group.dataset(path).map_err(|error| malformed(format!("{}: {error}", quoted(path))))?;
        let shape = dataset.shape().map_err(damaged)?;
        let chunk = dataset.chunk_shape().map_err(damaged)?.unwrap_or_else(|| vec![1; shape.len()]);
        let element_bytes = dataset.element_size().map_err(damaged)?;
        let chunk_bytes = chunk.iter().fold(element_bytes, |bytes, &side| bytes.saturating_mul(side));
        if chunk_bytes == 0 || chunk.len() != shape.len() || element_bytes > Array::LARGEST_ELEMENT {
            return Err(malformed(format!("{} has impossible sizes", quoted(path))));
        }
        if chunk_bytes > limits::HDF5_CHUNK_BYTES {
            let (most, path) = (limits::HDF5_CHUNK_BYTES >> 20, quoted(path));
            let cause =
                format!("The array {path} is stored in pieces of more than {most} MiB, which is Netkin's limit.");
            return Err(Error::new(cause, format!("Save it as .h5ad, or as a Matrix Market folder. {FROM_SEURAT}")));
        }
        // The HDF5 crate takes the memory for a stored chunk before it looks whether the file has so many bytes.
        let stored = if dataset.is_chunked() { dataset.chunks().map_err(damaged)? } else { Vec::new() };
        if stored.iter().any(|chunk| chunk.address.saturating_add(chunk.storage_size) > self.bytes.len()) {
            return Err(malformed(format!("a piece of {} lies past the file's end", quoted(path))));
        }
        Ok(Array { name: path.to_owned(), dataset, shape, chunk, element_bytes })
    }

    /// Its reads are sized by the number of elements, so those must be small.
    fn numeric_array(&self, path: &str) -> Result<Array> {
        let array = self.array(path)?;
        if array.element_bytes > 8 {
            return Err(malformed(format!("{} holds no numbers", quoted(path))));
        }
        Ok(array)
    }
}

struct Array {
    name: String,
    dataset: Dataset,
    shape: Vec<u64>,
    /// All ones unless it is stored in chunks.
    chunk: Vec<u64>,
    element_bytes: u64,
}

impl Array {
    /// In bytes. A record with every column about a cell is far smaller.
    const LARGEST_ELEMENT: u64 = 1 << 18;
    /// So many bytes are read at a time: few enough to stay in the processor's cache.
    const BLOCK_BYTES: u64 = 1 << 20;

    /// A block of the array, row by row. The HDF5 crate does not convert NumPy's `float16`.
    fn numbers(&self, start: &[u64], size: &[u64]) -> Result<Vec<f64>> {
        let is_half = |kind: Datatype| matches!(kind, Datatype::FloatingPoint(kind) if kind.byte_order() == DatatypeByteOrder::LittleEndian);
        if self.element_bytes != 2 || !self.dataset.datatype().is_ok_and(is_half) {
            return self.dataset.read_f64_region(start, size).map_err(damaged);
        }
        let bytes = self.dataset.read_raw_region(start, size).map_err(damaged)?;
        Ok(bytes.as_chunks().0.iter().map(|&bytes| half::f16::from_le_bytes(bytes).to_f64()).collect())
    }

    /// Of a list.
    fn len(&self) -> Result<u64> {
        match self.shape[..] {
            [length] => Ok(length),
            _ => Err(malformed(format!("{} is no list", quoted(&self.name)))),
        }
    }

    /// How many elements of a list to read at a time. It is whole chunks, so that none is unpacked twice.
    fn block_length(&self) -> u64 {
        (Self::BLOCK_BYTES / self.element_bytes.max(8) / self.chunk[0]).max(1) * self.chunk[0]
    }

    /// The start and the length of each block of a list.
    fn blocks(&self) -> Result<impl Iterator<Item = (u64, u64)> + use<>> {
        let (length, step) = (self.len()?, self.block_length());
        Ok((0..length.div_ceil(step)).map(move |block| (block * step, step.min(length - block * step))))
    }
}
