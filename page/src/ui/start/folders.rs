//! Folders of matrices among the user's files. A slot holds one file, so each folder becomes a tar archive that
//! refers to its files and copies none.

use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DragEvent, File, FileSystemDirectoryEntry, FileSystemEntry, FileSystemFileEntry};

use super::dropping::dropped_files;
use netkin::protocol::{companions_of, is_matrix_name, parts_among};

const USUAL_NAMES: [&str; 3] = ["matrix.mtx", "features.tsv", "barcodes.tsv"];
const TAR_BLOCK: u64 = 512;
/// Enough for Cell Ranger's whole output. A larger folder was dropped by mistake.
const MOST_ENTRIES: usize = 2000;

/// The same files, with each matrix and its two lists as one.
pub fn bundled(files: Vec<File>) -> Vec<File> {
    let paths: Vec<_> = files.iter().map(File::name).collect();
    let as_one = |parts: [usize; 3]| {
        bundle(&paths[parts[0]], USUAL_NAMES.into_iter().zip(parts.map(|part| files[part].clone())))
    };
    let (bundles, taken): (Vec<_>, Vec<_>) = folders(&paths).map(|parts| (as_one(parts), parts)).unzip();
    let others = files.into_iter().enumerate().filter(|(place, _)| !taken.as_flattened().contains(place));
    bundles.into_iter().chain(others.map(|(_, file)| file)).collect()
}

/// The places of each matrix that has both lists, and of those.
fn folders(paths: &[String]) -> impl Iterator<Item = [usize; 3]> {
    (0..paths.len()).filter(|&place| is_matrix_name(&paths[place])).filter_map(|matrix| {
        let lists = companions_of(&paths[matrix], paths);
        Some([matrix, lists.genes?, lists.cells?])
    })
}

fn bundle<'a>(name: &str, parts: impl IntoIterator<Item = (&'a str, File)>) -> File {
    let pieces = Array::new();
    for (path, part) in parts {
        let (mut header, size) = (tar::Header::new_gnu(), part.size() as u64);
        header.set_size(size);
        // Only the header is taken from the builder, which knows how to write a long path.
        let mut builder = tar::Builder::new(Vec::new());
        builder.append_data(&mut header, path, std::io::empty()).expect("the path is relative");
        pieces.push(&Uint8Array::from(&builder.get_ref()[..]));
        pieces.push(&part);
        pieces.push(&Uint8Array::new_with_length((size.next_multiple_of(TAR_BLOCK) - size) as u32));
    }
    File::new_with_blob_sequence(&pieces, name).expect("any files can be joined")
}

/// What was dropped, with each folder as the matrices in it. The browser gives folders only while the event lasts.
pub fn dropped_with_folders(event: &DragEvent) -> impl Future<Output = Vec<File>> + use<> {
    let items = event.data_transfer().map(|data| data.items());
    let entries = items
        .iter()
        .flat_map(|items| (0..items.length()).filter_map(|place| items.get(place)?.webkit_get_as_entry().ok()?));
    let directories: Vec<_> = entries.filter(FileSystemEntry::is_directory).collect();
    let mut files = dropped_files(event);
    async move {
        let mut folders = Vec::new();
        for directory in directories {
            let name = directory.name();
            // A folder without any stays among the files, and is refused as they are read.
            if let Ok(Some(matrices)) = matrices_in(directory).await {
                files.retain(|file| file.name() != name);
                folders.push(matrices);
            }
        }
        [bundled(files), folders].concat()
    }
}

/// The matrices of a folder with their lists, as one file. Pooling chooses among them, or joins them.
async fn matrices_in(directory: FileSystemEntry) -> Result<Option<File>, JsValue> {
    let name = directory.name();
    let (mut pending, mut entries) = (vec![directory], Vec::new());
    while let Some(entry) = pending.pop().filter(|_| entries.len() < MOST_ENTRIES) {
        if entry.is_file() {
            entries.push(entry);
            continue;
        }
        let reader = entry.unchecked_into::<FileSystemDirectoryEntry>().create_reader();
        loop {
            let batch =
                Promise::new(&mut |done, failed| _ = reader.read_entries_with_callback_and_callback(&done, &failed));
            let batch = Array::from(&JsFuture::from(batch).await?);
            if batch.length() == 0 {
                break;
            }
            pending.extend(batch.iter().map(JsCast::unchecked_into));
        }
    }
    let paths: Vec<_> = entries.iter().map(FileSystemEntry::full_path).collect();
    let mut parts = Vec::new();
    for place in parts_among(&paths) {
        let within = paths[place].trim_start_matches('/').split_once('/').map_or("", |(_, within)| within);
        parts.push((within, file_of(&entries[place]).await?));
    }
    // In the command's order, so that both join the samples alike.
    parts.sort_by(|x, y| x.0.split('/').cmp(y.0.split('/')));
    Ok((!parts.is_empty()).then(|| bundle(&name, parts)))
}

async fn file_of(entry: &FileSystemEntry) -> Result<File, JsValue> {
    let entry = entry.unchecked_ref::<FileSystemFileEntry>();
    let file = Promise::new(&mut |done, failed| entry.file_with_callback_and_callback(&done, &failed));
    Ok(JsFuture::from(file).await?.unchecked_into())
}
