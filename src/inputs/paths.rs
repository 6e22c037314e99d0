//! Reading from the file system.

use std::collections::{BTreeMap, VecDeque};
use std::io::{Cursor, Seek, copy};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use crate::cells::{CellFiles, Labelling, Part, Recipe, companions_of, needs_pooling, parts_among, pool};
use crate::kernel::Arrange;
use crate::notice::Error;
use crate::orthology::OrthologLibrary;
use crate::read::container::{Container, container};
use crate::read::content::Content;
use crate::read::{Description, File, Files, Original, Proteome, Result, Source, limits, read};
use crate::settings::{DataSetId, FileOptions, Kind, Role, Settings};

/// The path of each role that is filled.
pub type Paths = BTreeMap<Role, PathBuf>;

/// A [`File`] with its bytes, which can still go from one thread to another.
struct Loaded {
    description: Description,
    content: Content,
    resembles: Option<Kind>,
    name: String,
    source: Box<dyn Source + Send>,
}

impl Loaded {
    fn new(
        name: String,
        mut source: Box<dyn Source + Send>,
        role: Option<Role>,
        options: &FileOptions,
    ) -> Result<Self> {
        let File { description, content, resembles, .. } =
            read(&name, &mut source, role, options, &mut |_, _| ControlFlow::Continue(()))?;
        Ok(Self { description, content, resembles, name, source })
    }

    fn kept_as(self, role: Option<Role>) -> File {
        let Self { description, content, resembles, name, source } = self;
        File { description, content, resembles, original: role.map(|role| Original::new(role, name, source)) }
    }
}

/// Reads up to so many files side by side. Of several errors it gives the first role's, without waiting for later ones.
pub fn read_paths(paths: &Paths, settings: &Settings, threads: usize) -> Result<Files> {
    /// As much as a main thread has.
    const STACK_BYTES: usize = 8 << 20;
    let shared = Arc::new((paths.clone(), settings.clone()));
    let start = |&role: &Role| -> Option<JoinHandle<Result<Loaded>>> {
        let shared = Arc::clone(&shared);
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || load_role(role, &shared.0, &shared.1)).ok()
    };
    // The first is read here, as is any for which the system refuses a thread.
    let (mut files, mut ahead, mut later) = (Files::new(), VecDeque::from([None]), paths.keys().skip(1));
    for &role in paths.keys() {
        ahead.extend(later.by_ref().take(threads.saturating_sub(ahead.len())).filter(|_| threads > 1).map(start));
        let loaded = match ahead.pop_front().flatten() {
            Some(reader) => reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => load_role(role, paths, settings),
        };
        files.insert(role, loaded?.kept_as(Some(role)));
    }
    Ok(files)
}

fn load_role(role: Role, paths: &Paths, settings: &Settings) -> Result<Loaded> {
    let labels = role.labelling_roles().into_iter().find_map(|role| Some((role, paths.get(&role)?.as_path())));
    let labels = labels.map(|(role, path)| LabelsPath { path, role, options: settings.reading.of(role) });
    load(&paths[&role], Some(role), &settings.reading.of(role), labels)
}

pub fn read_path(path: &Path, role: Option<Role>, options: &FileOptions) -> Result<File> {
    read_with_labels(path, role, options, None)
}

/// The file that says which columns of a matrix belong together.
pub struct LabelsPath<'a> {
    pub path: &'a Path,
    /// The labels of cells, or a sample sheet.
    pub role: Role,
    pub options: FileOptions,
}

pub fn read_with_labels(
    path: &Path,
    role: Option<Role>,
    options: &FileOptions,
    labels: Option<LabelsPath>,
) -> Result<File> {
    Ok(load(path, role, options, labels)?.kept_as(role))
}

/// A file of cells is pooled first, and its pooled table is what a project will store.
fn load(path: &Path, role: Option<Role>, options: &FileOptions, labels: Option<LabelsPath>) -> Result<Loaded> {
    let refused = |error: Error| role.into_iter().fold(error, Error::refused_in);
    let takes_cells = role.is_none_or(|role| matches!(role, Role::Network(_)));
    let labelling = Labelling::by(labels.as_ref().map(|labels| labels.role));
    let mut cells = if takes_cells && path.is_dir() {
        open_cells(path)?
    } else {
        let mut source = open(path)?;
        if !takes_cells
            || !needs_pooling(&mut source, options, labelling).map_err(|error| error.in_file(&base_name(path)))?
        {
            return Loaded::new(base_name(path), Box::new(source), role, options);
        }
        with_companions(path, source)?
    };
    let labels = labels.map(|labels| {
        read_path(labels.path, Some(Role::Labels(DataSetId::A)), &labels.options)
            .map_err(|error| error.refused_in(labels.role))
    });
    let sources = cells.fingerprints(&mut |_| ())?;
    let recipe = Recipe { options: options.clone(), labelling, finds_replicates: true };
    let mut table = pool(cells, labels.transpose()?.as_ref(), &recipe, &mut |_| ()).map_err(refused)?.table;
    table.pooling.sources = sources;
    Loaded::new(table.file_name(), Box::new(Cursor::new(table.to_bytes())), role, options)
}

pub fn read_proteome(path: &Path) -> Result<Proteome> {
    Proteome::read(&base_name(path), open(path)?, &FileOptions::default())
}

/// The one at `path`, or else the one that comes with Netkin.
pub fn ortholog_library(path: Option<&Path>) -> Result<OrthologLibrary> {
    let Some(path) = path else { return Ok(OrthologLibrary::built_in()) };
    OrthologLibrary::read(open(path)?).map_err(|error| error.in_file(&base_name(path)))
}

/// A file of cells, a folder of matrices, or a Matrix Market matrix in one.
pub fn open_cells(path: &Path) -> Result<CellFiles> {
    if !path.is_dir() {
        return with_companions(path, open(path)?);
    }
    let names = files_below(path, 4)?;
    let part =
        |place: usize| Ok(Part { name: names[place].clone(), source: Box::new(open(&path.join(&names[place]))?) });
    let parts: Vec<_> = parts_among(&names).into_iter().map(part).collect::<Result<_>>()?;
    if parts.is_empty() {
        let remedy = "Give a file, or a folder with matrix.mtx, features.tsv and barcodes.tsv.";
        let cause = "This is a folder, and holds no Matrix Market or HDF5 matrix.";
        return Err(Error::new(cause, remedy).in_file(&path.to_string_lossy()));
    }
    Ok(CellFiles { name: base_name(&path.canonicalize().map_err(|error| unopened(path, &error))?), parts })
}

/// The files down to so many `levels`, by their paths within the folder.
fn files_below(folder: &Path, levels: usize) -> Result<Vec<String>> {
    let mut paths = Vec::new();
    for name in file_names(folder)?.into_iter().filter(|name| levels > 0 && !name.starts_with('.')) {
        match folder.join(&name) {
            inner if inner.is_dir() => {
                paths.extend(files_below(&inner, levels - 1)?.iter().map(|path| format!("{name}/{path}")))
            }
            _ => paths.push(name),
        }
    }
    Ok(paths)
}

/// A Matrix Market matrix gets the lists of genes and cells that lie beside it.
fn with_companions(path: &Path, mut source: std::fs::File) -> Result<CellFiles> {
    let is_matrix = container(&mut source)? == Container::MatrixMarket;
    let mut files = CellFiles::single(base_name(path), Box::new(source));
    if is_matrix {
        let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let names = file_names(folder)?;
        let lists = companions_of(&files.name, &names);
        for name in [lists.genes, lists.cells].into_iter().flatten().map(|place| &names[place]) {
            files.parts.push(Part { name: name.clone(), source: Box::new(open(&folder.join(name))?) });
        }
    }
    Ok(files)
}

/// In alphabetical order.
fn file_names(folder: &Path) -> Result<Vec<String>> {
    let entries = std::fs::read_dir(folder).map_err(|error| unopened(folder, &error))?;
    let mut names: Vec<_> = entries.flatten().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect();
    names.arrange();
    Ok(names)
}

fn base_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn unopened(path: &Path, error: &std::io::Error) -> Error {
    Error::new(format!("The file cannot be opened ({error})."), "Check its path and its permissions.")
        .in_file(&path.to_string_lossy())
}

/// A pipe cannot be read twice or from its end, so it goes through a temporary file.
fn open(path: &Path) -> Result<std::fs::File> {
    let seekable = || {
        let file = std::fs::File::open(path)?;
        if file.metadata()?.is_file() {
            return Ok(file);
        }
        let mut kept = tempfile::tempfile()?;
        copy(&mut std::io::Read::take(file, limits::UNPACKED_BYTES + 1), &mut kept)?;
        kept.rewind()?;
        Ok(kept)
    };
    seekable().map_err(|error| unopened(path, &error))
}
