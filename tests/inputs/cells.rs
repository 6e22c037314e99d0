//! Files of single cells: `netkin pool`, and their way into an alignment.

mod checks;
mod damage;
mod files;
mod real;

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::support::*;
use files::{Cells, Storage, TYPES, Version};

const BY_TYPE_AND_DONOR: &str = "--group-by cell_type --replicate-by donor";

/// A folder in which the command is run.
pub struct Bench(TempDir);

pub struct Ending {
    pub status: i32,
    pub output: String,
    pub log: String,
}

impl Bench {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn put(&self, name: &str, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
        self
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The arguments have spaces between them.
    pub fn run(&self, arguments: &str) -> Ending {
        let mut command = Command::new(env!("CARGO_BIN_EXE_netkin"));
        let ending = command.current_dir(self.0.path()).args(arguments.split_whitespace()).output().unwrap();
        let [output, log] = [ending.stdout, ending.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ending { status: ending.status.code().unwrap(), output, log }
    }

    /// Gives the log.
    #[track_caller]
    pub fn succeed(&self, arguments: &str) -> String {
        let ending = self.run(arguments);
        assert_eq!(ending.status, 0, "{arguments}: {}", ending.log);
        ending.log
    }

    #[track_caller]
    pub fn assert_refused(&self, arguments: &str, words: &[&str]) {
        let ending = self.run(arguments);
        assert_eq!(ending.status, 1, "{arguments}: {}", ending.log);
        assert_says(&ending.log, words);
    }

    #[track_caller]
    fn pool(&self, arguments: &str) -> String {
        self.succeed(&format!("pool {arguments} --out pooled.tsv"));
        self.text("pooled.tsv")
    }

    #[track_caller]
    fn inspect(&self, arguments: &str) -> Value {
        let ending = self.run(&format!("inspect {arguments} --json"));
        serde_json::from_str(&ending.output).unwrap_or_else(|_| panic!("{}", ending.log))
    }

    /// The entries of a result's project, by name.
    pub fn project(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let file = fs::File::open(self.0.path().join(folder).join("project.netkin")).unwrap();
        let mut archive = zip::ZipArchive::new(file).unwrap();
        let places = 0..archive.len();
        let entry = |place| {
            let (mut entry, mut bytes) = (archive.by_index(place).unwrap(), Vec::new());
            entry.read_to_end(&mut bytes).unwrap();
            (String::from_utf8_lossy(entry.name_raw()).into_owned(), bytes)
        };
        places.map(entry).collect()
    }
}

fn numbers(table: &str) -> Vec<f64> {
    table.lines().skip(1).flat_map(|row| row.split('\t').skip(1)).map(|cell| cell.parse().unwrap()).collect()
}

fn with_an_unlabelled_cell() -> Cells {
    let mut cells = Cells::new(120);
    cells.types[17] = -1;
    cells
}

#[test]
fn every_layout_of_anndata_and_loom_gives_the_same_sums() {
    let (bench, cells) = (Bench::new(), with_an_unlabelled_cell());
    for storage in [Storage::Dense, Storage::ByCell, Storage::ByGene] {
        for version in [Version::Records, Version::SharedCategories, Version::Current] {
            let pooled = bench.put("cells", cells.h5ad(storage, version)).pool(&format!("cells {BY_TYPE_AND_DONOR}"));
            assert_eq!(pooled, cells.pooled(), "{storage:?}, {version:?}");
        }
    }
    let log = bench.put("cells", cells.loom()).succeed(&format!("pool cells {BY_TYPE_AND_DONOR} --out loom.tsv"));
    assert_eq!(bench.text("loom.tsv"), cells.pooled());
    assert_says(&log, &["120 cells: 119 pooled", "1 left out for having no group"]);
}

#[test]
fn formats_without_labels_take_them_from_a_file() {
    let (bench, cells) = (Bench::new(), with_an_unlabelled_cell());
    let parts = cells.matrix_market();
    let mut tar = tar::Builder::new(Vec::new());
    for (name, text) in &parts {
        bench.put(&format!("folder/{name}.gz"), gzip(text.as_bytes())).put(&format!("GSM1_{name}"), text);
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        tar.append_data(&mut header, format!("outs/{name}"), text.as_bytes()).unwrap();
    }
    let tar = tar.into_inner().unwrap();
    bench.put("folder.zip", zip(&parts.each_ref().map(|(name, text)| (*name, text.as_bytes()))));
    bench.put("folder.tar.gz", gzip(&tar)).put("folder.tar", tar).put("labels.csv", cells.labels());
    bench.put("v3.h5", cells.cell_ranger()).put("v2.h5", cells.cell_ranger_2());
    bench.put("wide.csv.gz", gzip(cells.genes_by_cells().as_bytes())).put("tall.csv", cells.cells_by_genes());

    let folders = ["folder", "GSM1_matrix.mtx", "folder.zip", "folder.tar", "folder.tar.gz"];
    let by_symbol = folders.map(|folder| format!("{folder} --name-column gene_symbol"));
    let others = ["v3.h5 --name-column name", "v2.h5 --name-column gene_names", "wide.csv.gz", "tall.csv"];
    for file in by_symbol.iter().map(String::as_str).chain(others) {
        assert_eq!(bench.pool(&format!("{file} --labels labels.csv {BY_TYPE_AND_DONOR}")), cells.pooled(), "{file}");
    }
    assert_says(&bench.succeed("pool v3.h5 --out v3.tsv"), &["1 left out for being no genes (\"Antibody Capture\")"]);
    assert_says(&bench.succeed("pool v2.h5 --out v2.tsv"), &["warning", "2 genomes", "only \"mm10\""]);
    let other_genome: f64 = numbers(&bench.pool("v2.h5 --genome hg19")).iter().sum();
    assert_eq!(other_genome, cells.counts.concat().iter().filter(|&&count| count > 40.0).count() as f64);
}

#[test]
fn labels_find_their_cells_as_r_respells_them_and_without_a_header() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    bench
        .put("cells.csv", cells.genes_by_cells().replace("-1", ".1").replace("AAA", "aaa"))
        .put("labels.csv", cells.labels());
    assert_eq!(bench.pool(&format!("cells.csv --labels labels.csv {BY_TYPE_AND_DONOR}")), cells.pooled());
    let bare = rows(60, |cell| format!("{}\t{}", cells.barcodes[cell], TYPES[cell % TYPES.len()]));
    let pooled = bench.put("bare.tsv", bare).pool("cells.csv --labels bare.tsv");
    assert_eq!(pooled.lines().next().unwrap(), format!("gene\t{}", TYPES.join("\t")));
    assert_eq!(numbers(&pooled).iter().sum::<f64>(), cells.counts.concat().iter().sum::<f64>());

    bench.put("typed.csv", cells.labels().replacen("beta", "Beta.", 1));
    assert_says(
        &bench.succeed("pool cells.csv --labels typed.csv --out typed.tsv"),
        &["stay separate groups", "\"Beta.\", \"beta\""],
    );
    bench.put("other.csv", cells.labels().replace("A-1", "N-1"));
    bench.assert_refused(
        "pool cells.csv --labels other.csv --out x",
        &["other.csv names few or none of the cells", "AAAAAAAAAN-1"],
    );
    bench.put("twice.csv", cells.labels() + "AAAAAAAAAA-1,beta,d1\n");
    bench.assert_refused("pool cells.csv --labels twice.csv --out x", &["\"AAAAAAAAAA-1\" twice"]);
    bench.assert_refused(
        "pool cells.csv --labels labels.csv --group-by type --out x",
        &["\"type\"", "\"cell_type\", \"donor\""],
    );
}

#[test]
fn counts_are_preferred_and_logarithms_are_undone() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    let (counts, logs, scaled) =
        (cells.counts.clone(), cells.mapped(libm::log1p), cells.mapped(|count| count / 7.0 - 1.0));
    let unspliced = cells.mapped(|count| count + 1.0);
    let cases = [
        (vec![("X", scaled.clone()), ("raw", logs.clone()), ("counts", counts.clone())], "\"counts\" is taken"),
        (
            vec![("X", logs.clone()), ("raw", counts.clone())],
            "\"raw\" is taken, in preference to \"X\", which holds logarithms",
        ),
        (vec![("X", counts.clone()), ("raw", logs.clone())], "\"X\" is taken. It holds counts"),
        (vec![("X", scaled.clone()), ("raw", logs.clone())], "log(1 + x) is undone"),
        (vec![("X", logs), ("unspliced", unspliced)], "\"X\" is taken, since \"unspliced\""),
    ];
    for (matrices, explanation) in cases {
        bench.put("cells", cells.h5ad_with(&matrices, Storage::ByCell, Version::Current));
        assert_says(&bench.succeed(&format!("pool cells {BY_TYPE_AND_DONOR} --out pooled.tsv")), &[explanation]);
        let [found, expected] = [bench.text("pooled.tsv"), cells.pooled()].map(|table| numbers(&table));
        assert!(
            found.len() == expected.len() && found.iter().zip(expected).all(|(x, y)| (x - y).abs() < 1e-3),
            "{explanation}"
        );
    }
    let total = |table: String| numbers(&table).iter().sum::<f64>();
    assert_eq!(total(bench.pool("cells --layer unspliced")), total(cells.pooled()) + (60 * cells.genes.len()) as f64);
    bench.assert_refused("pool cells --layer spliced --out x", &["no layer \"spliced\"", "\"X\", \"unspliced\""]);
    bench.put("cells", cells.h5ad_with(&[("X", scaled)], Storage::Dense, Version::Current));
    assert_says(&bench.succeed("pool cells --out pooled.tsv"), &["warning: cells: Some values are negative"]);
}

#[test]
fn a_missing_value_is_not_taken_for_zero() {
    let (bench, mut cells) = (Bench::new(), Cells::new(20));
    [f64::NAN, 3.0, 5.0, 7.0]
        .into_iter()
        .enumerate()
        .for_each(|(place, count)| cells.counts[place * TYPES.len()][0] = count);
    let log = bench.put("cells", cells.h5ad(Storage::Dense, Version::Current)).succeed("pool cells --out pooled.tsv");
    assert_says(&log, &["not taken as zero: 1 value"]);
    assert_eq!(numbers(&bench.text("pooled.tsv"))[0], 20.0);
}

#[test]
fn cells_without_labels_are_pooled_by_likeness_and_named_by_their_markers() {
    let (bench, cells) = (Bench::new(), Cells::new(400));
    let log = bench.put("cells.h5", cells.cell_ranger()).succeed("pool cells.h5 --out pooled.tsv --cells groups.tsv");
    assert_says(&log, &["warning", "similar cells were pooled into 16 groups"]);
    let groups = bench.text("groups.tsv");
    assert_eq!(groups.lines().count(), 401);
    for (cell, row) in groups.lines().skip(1).enumerate() {
        let (barcode, group) = row.split_once('\t').unwrap();
        assert_eq!(barcode, cells.barcodes[cell]);
        assert!(
            group.split(' ').take(3).all(|gene| Cells::is_marker(gene, TYPES[cells.types[cell] as usize])),
            "{row}"
        );
    }
    assert_eq!(numbers(&bench.text("pooled.tsv")).iter().sum::<f64>(), cells.counts.concat().iter().sum::<f64>());
}

#[test]
fn inspect_offers_the_columns_of_labels_and_names_the_small_groups() {
    let (bench, mut cells) = (Bench::new(), Cells::new(100));
    cells.types.iter_mut().skip(20).filter(|own| **own == 0).for_each(|own| *own = 1);
    let found = bench.put("cells", cells.h5ad(Storage::ByCell, Version::Current)).inspect("cells");
    assert_eq!(
        (found["kind"].as_str(), found["names"].as_u64(), found["entries"].as_u64()),
        (Some("cells"), Some(56), Some(100))
    );
    let offered: Vec<_> =
        found["cells"]["label_columns"].as_array().unwrap().iter().map(|column| &column["title"]).collect();
    assert_eq!(offered, ["cell_type", "donor"]);
    assert_eq!(
        found["cells"]["label_columns"][0]["commonest"][0],
        serde_json::json!({ "label": "alpha", "cells": 36 })
    );
    assert_says(&found["notices"].to_string(), &["as replicates", "too few cells: 1 group", "B cell\\\" (4)"]);
    assert!(!bench.inspect("cells --min-cells 2")["notices"].to_string().contains("too few cells"));
}

#[test]
fn names_stay_text_on_their_way_through_the_pooled_table() {
    let (bench, mut cells) = (Bench::new(), Cells::new(60));
    let odd = ["=SUM(A1)", "'quoted", "two\tcells", "#comment", "NA"];
    cells.genes.splice(..odd.len(), odd.map(String::from));
    bench.put("cells", cells.h5ad(Storage::ByCell, Version::Current));
    assert_says(
        &bench.pool("cells"),
        &["\n'=SUM(A1)\t", "\n'quoted\t", "\n\"two\tcells\"\t", "\n#comment\t", "\nNA\t"],
    );
    let preview = bench.inspect("cells")["preview"]["rows"].clone();
    let shown: Vec<_> = (0..odd.len()).map(|row| preview[row][0].as_str().unwrap()).collect();
    assert_eq!(shown, odd.map(|name| name.replace('\t', " ")));
}

#[test]
fn pool_replaces_only_its_own_files() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    bench.put("cells", cells.h5ad(Storage::ByCell, Version::Current)).put("mine.tsv", "my work");
    for out in ["first.tsv", "second.tsv", "first.tsv"] {
        bench.succeed(&format!("pool cells --out {out}"));
    }
    assert_eq!(bench.text("first.tsv"), bench.text("second.tsv"));
    bench.assert_refused("pool cells --out mine.tsv", &["Nothing was written"]);
    bench.assert_refused("pool cells --out cells", &["one of its inputs"]);
    assert_eq!(bench.text("mine.tsv"), "my work");
}

#[test]
fn a_project_holds_the_pooled_table_and_the_hash_and_aligns_again_to_the_same_result() {
    let (bench, cells) = (Bench::new(), Cells::new(200));
    let file = cells.h5ad(Storage::ByCell, Version::Current);
    bench.put("a.h5ad", &file).put("b.h5", Cells::new(150).cell_ranger()).put("labels.csv", cells.labels());
    bench.put(
        "list.tsv",
        "human\tmouse\n".to_owned() + &rows(cells.genes.len(), |gene| format!("Gene{gene}\tGene{gene}")),
    );
    let flags = "--similarity list.tsv --kind-similarity similarity --group-by-a cell_type";
    bench.succeed(&format!("align a.h5ad b.h5 --labels-b labels.csv {flags} --report --out first"));
    let map = bench.text("first/sample_map.tsv");
    let matched: Vec<_> = self::cells(&map)
        .into_iter()
        .filter(|row| row[4] == "true")
        .map(|row| (row[0].clone(), row[1].clone()))
        .collect();
    assert_eq!(matched, TYPES.map(|name| (name.to_owned(), name.to_owned())));
    assert_says(&bench.text("first/report.html"), &["In a.h5ad, the cells were pooled by"]);

    let project = bench.project("first");
    let [a, b] = ["inputs/a_a.h5ad.pooled.tsv", "inputs/b_b.h5.pooled.tsv"]
        .map(|name| String::from_utf8(project[name].clone()).unwrap());
    let hash: String = <sha2::Sha256 as sha2::Digest>::digest(&file).iter().map(|byte| format!("{byte:02x}")).collect();
    assert!(a.contains(&hash) && a.ends_with(cells.pooled().split_once('\n').unwrap().1));
    let replicates = project.iter().find(|(name, _)| name.contains("replicates")).unwrap().1;
    assert!(String::from_utf8_lossy(replicates).lines().skip(1).all(|row| row.ends_with("\t20")), "each has its cells");

    bench.put("a.tsv", a).put("b.tsv", b).succeed(&format!("align a.tsv b.tsv {flags} --out again"));
    for name in ["alignment.tsv", "sample_map.tsv", "shifts.tsv"] {
        assert_eq!(bench.text(&format!("again/{name}")), bench.text(&format!("first/{name}")), "{name}");
    }
    bench.assert_refused("inspect a.tsv --group-by donor", &["only their sums are kept", "give \"a.h5ad\" again"]);
}

#[test]
fn a_table_too_large_to_hold_is_pooled_by_its_sample_sheet() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    // It is the declared size that has a GCT file refused, so a few rows stand for all.
    let table = cells
        .genes_by_cells()
        .lines()
        .map(|row| row.replacen(',', ",na,", 1).replace(',', "\t") + "\n")
        .collect::<String>();
    bench.put("large.gct", format!("#1.2\n56000\t17000\n{table}"));
    bench.put(
        "sheet.tsv",
        "sample\tgroup\n".to_owned() + &rows(60, |cell| format!("{}\t{}", cells.barcodes[cell], TYPES[cell % 5])),
    );
    bench.put("b.h5ad", cells.h5ad(Storage::ByCell, Version::Current));
    bench.assert_refused("align large.gct b.h5ad --pair-equal-names", &["150,000,000 values", "Give a sample sheet"]);
    let log = bench.succeed("align large.gct b.h5ad --pair-equal-names --sample-sheet-a sheet.tsv");
    assert_says(&log, &["large.gct: The samples were pooled by \"group\"", "60 samples: 60 pooled into 20 replicates"]);
}

#[test]
fn what_cannot_be_pooled_is_refused_with_a_way_forward() {
    let (bench, cells) = (Bench::new(), Cells::new(20));
    let [(_, matrix), (_, genes), (_, barcodes)] = cells.matrix_market();
    let h5ad = cells.h5ad(Storage::ByCell, Version::Current);
    bench
        .put("alone/matrix.mtx", &matrix)
        .assert_refused("inspect alone", &["list of its genes is missing", "barcodes.tsv"]);
    bench.put("cut/features.tsv", genes).put("cut/barcodes.tsv", &barcodes);
    bench.put("cut/matrix.mtx", &matrix[..=matrix[..matrix.len() / 2].rfind('\n').unwrap()]);
    bench.assert_refused("inspect cut", &["declares", "cut short"]);
    bench
        .put("cut/matrix.mtx", matrix.clone() + "57 1 3\n")
        .assert_refused("inspect cut", &["\"57 1 3\"", "within the matrix"]);
    bench.put("cut/matrix.mtx", matrix).put("cut/barcodes.tsv", &barcodes[26..]);
    bench.assert_refused("inspect cut", &["20 columns", "18 cells"]);
    bench.put("empty.h5ad", cells.h5ad_with(&[], Storage::Dense, Version::Current));
    bench.assert_refused("inspect empty.h5ad", &["holds no matrix"]);
    bench
        .put("packed.h5ad.gz", gzip(&h5ad))
        .assert_refused("inspect packed.h5ad.gz", &["HDF5 within an archive", "Unpack it"]);
    bench
        .put("seurat.rds", gzip(b"X\n\0\0\0\x03"))
        .assert_refused("inspect seurat.rds", &["Matrix::writeMM(", "\nwrite.csv(x[[]]"]);
    bench.put("cells.h5ad", h5ad).put("table.tsv", sample("table.tsv"));
    bench.assert_refused(
        "align table.tsv table.tsv --similarity cells.h5ad",
        &["a file of cells", "would fit as A or B"],
    );
    bench.assert_refused("inspect table.tsv --layer counts", &["layer is set, but does not apply"]);
}
