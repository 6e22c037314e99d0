//! The frames of AnnData before 0.7: one array of records, whose categories are kept under `uns`.

use std::cell::RefCell;
use std::collections::BTreeMap;

use hdf5_pure::{CompoundMember, Datatype, DatatypeByteOrder, Source};

use super::frame::{Frame, TakeText, categories, category};
use super::{Array, Blocks, Node, damaged, malformed};
use crate::read::Result;
use crate::read::content::SINGLE_CELLS;

pub struct Records {
    root: Node,
    array: Array,
    fields: Vec<CompoundMember>,
    heap: RefCell<Heap>,
}

impl Records {
    pub fn new(root: &Node, path: &str) -> Result<Self> {
        let array = root.array(path)?;
        SINGLE_CELLS.check(usize::try_from(array.len()?).unwrap_or(usize::MAX))?;
        let fits = |field: &CompoundMember| {
            field.byte_offset.saturating_add(field.datatype.type_size().into()) <= array.element_bytes
        };
        match array.dataset.datatype().map_err(damaged)? {
            Datatype::Compound { members, .. } if !members.is_empty() && members.iter().all(fits) => {
                Ok(Self { root: root.clone(), array, fields: members, heap: RefCell::default() })
            }
            _ => Err(malformed(format!("{path} is no table"))),
        }
    }
}

impl Frame for Records {
    fn index(&self) -> &str {
        &self.fields[0].name
    }

    fn titles(&self) -> Result<Vec<String>> {
        Ok(self.fields.iter().map(|field| field.name.clone()).collect())
    }

    fn read(&self, title: &str, take: TakeText) -> Result<bool> {
        let field = self.fields.iter().find(|field| field.name == title).expect("the title is one of the frame's");
        let path = format!("uns/{title}_categories");
        let categories = if self.root.has(&path) { categories(&self.root, &path)? } else { None };
        for (start, length) in self.array.blocks()? {
            let records = self.array.dataset.read_raw_rows(start, length).map_err(damaged)?;
            for record in records.chunks_exact(self.array.element_bytes as usize) {
                let bytes = &record[field.byte_offset as usize..][..field.datatype.type_size() as usize];
                let text = match &field.datatype {
                    Datatype::String { .. } => String::from_utf8_lossy(bytes).trim_end_matches('\0').to_owned(),
                    Datatype::VariableLength(_) => self.heap.borrow_mut().text(bytes, &self.root.bytes)?,
                    Datatype::FixedPoint(kind)
                        if kind.byte_order() == DatatypeByteOrder::LittleEndian && bytes.len() <= 8 =>
                    {
                        let number = integer(bytes, kind.layout().signed());
                        categories
                            .as_ref()
                            .map_or(Ok(number.to_string()), |names| category(names, number).map(str::to_owned))?
                    }
                    _ => return Ok(false),
                };
                if !take(&text)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// Of up to eight bytes, the lowest first.
fn integer(bytes: &[u8], is_signed: bool) -> i64 {
    let is_negative = is_signed && bytes.last().is_some_and(|&highest| highest >= 0x80);
    let mut wide = [if is_negative { 0xff } else { 0 }; 8];
    wide[..bytes.len()].copy_from_slice(bytes);
    i64::from_le_bytes(wide)
}

/// The last collection that was read of HDF5's global heap, which holds texts of variable length. The HDF5 crate
/// follows references into it for whole arrays, but not for a field of a record.
#[derive(Default)]
struct Heap {
    address: u64,
    objects: BTreeMap<i64, Vec<u8>>,
}

impl Heap {
    /// A collection and each of its objects start with eight bytes about them, and eight for their size.
    const HEADER: usize = 16;
    const LARGEST_COLLECTION: i64 = 64 << 20;

    /// A reference is the text's length, its collection's address, and its number there.
    fn text(&mut self, reference: &[u8], file: &Blocks) -> Result<String> {
        let broken = || malformed("a text is not where its record says");
        if reference.len() != 16 {
            return Err(broken());
        }
        let [length, address, number] = [0..4, 4..12, 12..16].map(|field| integer(&reference[field], false));
        if length == 0 {
            return Ok(String::new());
        }
        if address as u64 != self.address {
            *self = Self::read(address as u64, file).ok_or_else(broken)?;
        }
        let text = self.objects.get(&number).and_then(|object| object.get(..length as usize)).ok_or_else(broken)?;
        Ok(String::from_utf8_lossy(text).into_owned())
    }

    fn read(address: u64, file: &Blocks) -> Option<Self> {
        let size = |header: &[u8]| {
            Some(integer(&header[8..Self::HEADER], false)).filter(|size| (0..Self::LARGEST_COLLECTION).contains(size))
        };
        let header = file.read_exact_at(address, Self::HEADER).ok().filter(|header| header.starts_with(b"GCOL"))?;
        let collection = file.read_exact_at(address, size(&header)? as usize).ok()?;
        let (mut objects, mut rest) = (BTreeMap::new(), collection.get(Self::HEADER..)?);
        // Object 0 is the free space at the end.
        while let Some((header, body)) = rest.split_at_checked(Self::HEADER).filter(|(header, _)| header[..2] != [0, 0])
        {
            let length = size(header)? as usize;
            objects.insert(integer(&header[..2], false), body.get(..length)?.to_vec());
            rest = body.get(length.next_multiple_of(8)..).unwrap_or_default();
        }
        Some(Self { address, objects })
    }
}
