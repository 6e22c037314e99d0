//! Imports run one way: a module names only those in the rows above it in `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each module with its place in the table. Within a row, too, the earlier come first.
fn order() -> BTreeMap<String, usize> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.split("## Modules").nth(1).unwrap().split("\n## ").next().unwrap();
    let cells = table.lines().filter_map(|line| line.strip_prefix("| ")?.split('|').next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(str::to_owned).zip(0..).collect()
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

/// The modules that a file names, outside its tests.
fn imports(source: &str) -> BTreeSet<&str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let paths = code.split("crate::").skip(1);
    paths.map(|path| path.split(|letter: char| !letter.is_ascii_lowercase() && letter != '_').next().unwrap()).collect()
}

#[test]
fn a_module_imports_only_from_above() {
    let (order, src, mut seen) = (order(), root().join("src"), BTreeSet::new());
    for path in sources(src.clone()) {
        let first = Path::new(path.strip_prefix(&src).unwrap().iter().next().unwrap());
        let module = first.file_stem().unwrap().to_str().unwrap();
        if ["bin", "lib"].contains(&module) || path.ends_with("tests.rs") {
            continue;
        }
        let own = *order.get(module).unwrap_or_else(|| panic!("the table lacks {module}"));
        seen.insert(module.to_owned());
        for import in imports(&fs::read_to_string(&path).unwrap()) {
            assert!(order.get(import).is_some_and(|&other| other <= own), "{} imports `{import}`", path.display());
        }
    }
    assert_eq!(seen, order.into_keys().collect());
}

#[test]
fn the_page_imports_only_the_protocol() {
    for path in sources(root().join("page/src")) {
        let source = fs::read_to_string(&path).unwrap();
        let mut imports = source.split("netkin::").skip(1);
        assert!(imports.all(|import| import.starts_with("protocol")), "{} reaches past the protocol", path.display());
    }
}

/// If any crate turns on its `std`, `nalgebra` multiplies in a way that depends on the processor.
#[test]
fn nalgebra_multiplies_matrices_as_a_plain_loop_does() {
    let matrix = nalgebra::DMatrix::from_fn(300, 300, |row, column| 1.0 / (1 + row + 3 * column) as f64);
    let plain = |row, column| (0..300).map(|inner| matrix[(row, inner)] * matrix[(inner, column)]).sum::<f64>();
    assert!(&matrix * &matrix == nalgebra::DMatrix::from_fn(300, 300, plain));
}
