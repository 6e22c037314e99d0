//! Damaged and unknown HDF5 files.

use std::io::Cursor;

use hdf5_pure::{CharacterSet, Datatype, FileBuilder, StringPadding, make_f64_type};
use netkin::cells::{CellFiles, Recipe, pool};
use netkin::notice::Error;
use netkin::random::Random;

use super::files::{Cells, Storage, Version};
use crate::support::assert_says;

fn try_pooling(bytes: Vec<u8>) -> Result<(), Error> {
    let files = CellFiles::single("cells.h5".to_owned(), Box::new(Cursor::new(bytes)));
    pool(files, None, &Recipe::default(), &mut |_| ()).map(drop)
}

#[test]
fn a_damaged_file_is_read_or_refused_and_never_panics() {
    let cells = Cells::new(12);
    let files = [
        cells.h5ad(Storage::ByCell, Version::Current),
        cells.h5ad(Storage::ByGene, Version::Records),
        cells.h5ad(Storage::Dense, Version::SharedCategories),
        cells.cell_ranger(),
        cells.loom(),
    ];
    let mut random = Random::new(1, "damage");
    for file in files {
        assert_says(
            &try_pooling(file[..file.len() / 2].to_vec()).unwrap_err().to_string(),
            &["cells.h5", "damaged or cut short"],
        );
        let refusals = (0..300).filter_map(|_| {
            let mut damaged = file.clone();
            (0..=random.below(6))
                .for_each(|_| damaged[8 + random.below(file.len() - 8)] = [0, 1, 0x7f, 0xff][random.below(4)]);
            try_pooling(damaged).err()
        });
        let refusals: Vec<_> = refusals.collect();
        assert!(refusals.len() > 30, "the damage must reach the reader");
        assert!(refusals.iter().all(|error| error.cause.ends_with('.') && error.remedy.ends_with('.')));
    }
}

#[test]
fn another_kind_of_hdf5_is_refused_by_what_it_holds() {
    let mut file = FileBuilder::new();
    file.create_dataset("weights").with_f64_data(&[1.0]);
    assert_says(&try_pooling(file.finish().unwrap()).unwrap_err().cause, &["HDF5, but not AnnData", "\"weights\""]);
}

#[test]
fn a_small_file_that_declares_vast_arrays_is_refused_before_the_memory_is_taken() {
    let loom = |cells: u64, matrix: [u64; 2], element: Datatype| {
        let mut file = FileBuilder::new();
        file.create_dataset("matrix").with_unallocated_storage(element, &matrix);
        let mut genes = file.create_group("row_attrs");
        genes.create_dataset("Gene").with_vlen_strings(&["Ins1"]);
        file.add_group(genes.finish());
        let mut columns = file.create_group("col_attrs");
        columns.create_dataset("CellID").with_unallocated_storage(make_f64_type(), &[cells]);
        file.add_group(columns.finish());
        try_pooling(file.finish().unwrap()).unwrap_err().cause
    };
    assert_says(&loom(1 << 40, [1, 1 << 40], make_f64_type()), &["more than 20,000,000 cells"]);
    assert_says(&loom(5, [1 << 28, 1 << 28], make_f64_type()), &["not a matrix of the 5 cells and 1 gene"]);
    let long_text = Datatype::String { size: 1 << 16, padding: StringPadding::NullPad, charset: CharacterSet::Ascii };
    assert_says(&loom(1 << 20, [1, 1 << 20], long_text), &["holds no numbers"]);
}
