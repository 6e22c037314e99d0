//! Troubles that users of other tools have reported. Each folder has a `command`, and a clean `twin`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use crate::cells::Bench;
use crate::support::{assert_says, cells, real_data};

/// Its two symbols and its sample, and its fold change.
type Shift = ([String; 3], f64);

/// Gives the log, and the shifts unless the command was refused.
fn run(folder: &Path, name: &str) -> (String, Option<Vec<Shift>>) {
    let (command, out) = (fs::read_to_string(folder.join(name)).unwrap(), tempfile::tempdir().unwrap());
    let arguments = command.split_whitespace().skip(1).take_while(|&word| word != "--out");
    let mut netkin = Command::new(env!("CARGO_BIN_EXE_netkin"));
    let ending = netkin.current_dir(folder).args(arguments).arg("--out").arg(out.path()).output().unwrap();
    let table = ["lineages.tsv", "shifts.tsv"].iter().find_map(|name| fs::read_to_string(out.path().join(name)).ok());
    let shifts = table.map(|table| {
        let rows = cells(&table);
        let column =
            |titles: &[&str]| titles.iter().find_map(|title| rows[0].iter().position(|own| own == title)).unwrap();
        let keys = [&["gene_a", "gene"][..], &["symbol_b", "gene_b", "branch"], &["sample_a", "sample"]].map(column);
        let fold = column(&["log2_fold"]);
        let shift = |row: &Vec<String>| (keys.map(|key| row[key].replace('_', "-")), row[fold].parse().unwrap_or(0.0));
        let mut shifts: Vec<_> = rows[1..].iter().map(shift).collect();
        shifts.sort_by(|x, y| x.0.cmp(&y.0));
        shifts
    });
    (String::from_utf8(ending.stderr).unwrap(), shifts)
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn each_reported_trouble_gives_its_twins_result_or_its_message() {
    let folders = fs::read_dir(real_data("data/reported")).unwrap().map(|entry| entry.unwrap().path());
    let folders: BTreeSet<_> = folders.filter(|folder| folder.join("command").exists()).collect();
    assert!(folders.len() >= 13);
    let is_wrong = |folder: &&std::path::PathBuf| {
        let ((log, found), (twin_log, expected)) = (run(folder, "command"), run(folder, "twin"));
        let expected = expected.filter(|shifts| shifts.len() > 100).expect(&twin_log);
        let is_as_twin = found.as_ref().is_some_and(|found| {
            found.len() == expected.len()
                && found.iter().zip(&expected).all(|(x, y)| x.0 == y.0 && (x.1 - y.1).abs() < 1e-3)
        });
        match folder.file_name().unwrap().to_str().unwrap() {
            "labels_of_another_sample" => found.is_some() || !log.contains("endings"),
            "two_species_in_one_file" => !is_as_twin || !log.contains("warning: both.h5ad: Of 2 organisms"),
            "atlas_empty_below_cutoff" => {
                !is_as_twin && !log.lines().any(|line| line.starts_with("warning") && line.contains("cut-off"))
            }
            _ => !is_as_twin,
        }
    };
    let wrong: Vec<_> = folders.iter().filter(is_wrong).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn every_reported_layout_pools_to_the_same_sums() {
    let (folder, bench) = (real_data("data/reported/layouts"), Bench::new());
    let expected = fs::read_to_string(folder.join("sums.tsv")).unwrap().replace(".0", "");
    let files =
        fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).filter(|path| !path.ends_with("sums.tsv"));
    for file in files {
        let log = bench.succeed(&format!("pool {} --out pooled.tsv", file.display()));
        assert_says(&log, &["300 pooled"]);
        assert!(bench.text("pooled.tsv") == format!("gene{expected}"), "{}", file.display());
    }
}
