//! The sample map, the shifts and the lineages on real data. With its orthologs shuffled, each case must miss its bounds.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use netkin::random::Random;
use tempfile::TempDir;

use crate::real_data::real_data;
use crate::{netkin, rows, unpacked};

type Rows = Vec<Vec<String>>;
type Record = BTreeMap<String, String>;

fn real_table(name: &str) -> Rows {
    let text = unpacked(&real_data(&format!("data/{name}.tsv.gz")));
    text.lines().map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

fn save(path: &Path, table: &Rows) {
    fs::write(path, table.iter().map(|row| row.join("\t") + "\n").collect::<String>()).unwrap();
}

/// `alpha|human1` and `Liver_Male2` give `alpha` and `Liver`.
fn group_of(sample: &str) -> &str {
    ["|", "_Male", "_Female"].iter().find_map(|end| sample.split_once(end)).map_or(sample, |(group, _)| group)
}

/// Writes `NAME.tsv`, and its sample sheet `NAME.samples.tsv`.
fn save_species(folder: &Path, name: &str, table: &Rows) {
    save(&folder.join(format!("{name}.tsv")), table);
    let sheet: String = table[0][1..].iter().map(|sample| format!("{sample}\t{}\n", group_of(sample))).collect();
    fs::write(folder.join(format!("{name}.samples.tsv")), format!("sample\tgroup\n{sheet}")).unwrap();
}

/// Writes `right.tsv`, and `shuffled.tsv` with each column but the first in an order of its own.
fn save_orthologs(folder: &Path, mut orthologs: Rows) {
    save(&folder.join("right.tsv"), &orthologs);
    let (right, mut random) = (orthologs.clone(), Random::new(0, "test"));
    for column in 1..right[0].len() {
        for (row, from) in random.permutation(right.len() - 1).into_iter().enumerate() {
            orthologs[row + 1][column].clone_from(&right[from + 1][column]);
        }
    }
    save(&folder.join("shuffled.tsv"), &orthologs);
}

/// The rows of a result file. One that was not written has none.
fn records(path: &Path) -> Vec<Record> {
    let table = if path.exists() { rows(path) } else { Vec::new() };
    table.iter().skip(1).map(|row| table[0].iter().cloned().zip(row.iter().cloned()).collect()).collect()
}

/// Runs `command` into the folders `right` and `shuffled`. Only shuffled orthologs may be refused.
fn run_both(folder: &Path, command: &str) {
    for (list, worst_status) in [("right", 0), ("shuffled", 1)] {
        let (status, log) = netkin(folder, &format!("{command} {list}.tsv --out {list}"));
        assert!(status <= worst_status, "{log}");
    }
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn the_pancreas_has_its_cell_types_matched_and_its_known_differences_found() {
    let folder = TempDir::new().unwrap();
    let path = folder.path();
    save_species(path, "a", &real_table("cells/pancreas_human_pooled"));
    save_species(path, "b", &real_table("cells/pancreas_mouse_pooled"));
    save_orthologs(path, real_table("cells/pancreas_orthologs").iter().map(|row| row[..2].to_vec()).collect());
    run_both(path, "align a.tsv b.tsv --sample-sheet-a a.samples.tsv --sample-sheet-b b.samples.tsv --similarity");

    let matches = |list: &str| {
        let map = records(&path.join(list).join("sample_map.tsv"));
        let matched = map.iter().filter(|row| row["matched"] == "true");
        let (right, wrong): (Vec<_>, Vec<_>) = matched.partition(|row| row["sample_a"] == row["sample_b"]);
        [right.len(), wrong.len()]
    };
    let ([right, wrong], [by_chance, _]) = (matches("right"), matches("shuffled"));
    assert!(right >= 9 && wrong <= 4 && by_chance <= 1, "{right} right, {wrong} others, {by_chance} by chance");

    let known = [
        ("RBP4", "alpha beta"),
        ("DLK1", "beta"),
        ("GC", "alpha delta"),
        ("IAPP", "beta delta"),
        ("MAFB", "beta"),
        ("UCN3", "alpha"),
    ];
    let found = |list: &str| {
        let mut shifts = records(&path.join(list).join("shifts.tsv"));
        let score = |row: &Record| row["score"].parse().unwrap_or(0.0_f64);
        shifts.sort_by(|x, y| score(y).total_cmp(&score(x)));
        shifts.truncate(500);
        let is_found = |(gene, types): &&(&str, &str)| {
            shifts.iter().any(|row| row["gene_a"] == *gene && types.split(' ').any(|name| row["sample_a"] == name))
        };
        known.iter().filter(is_found).count()
    };
    assert!(found("right") >= 4 && found("shuffled") <= 1, "{} and {}", found("right"), found("shuffled"));
}

/// Raises 60 well expressed genes eightfold in the liver of the first two species, and gives their names in the first.
fn plant_steps(tables: &mut [Rows], orthologs: &Rows) -> BTreeSet<String> {
    let places: Vec<BTreeMap<String, usize>> =
        tables.iter().map(|table| table.iter().map(|row| row[0].clone()).zip(0..).collect()).collect();
    let livers: Vec<Vec<usize>> = (tables.iter().map(|table| &table[0]))
        .map(|header| (1..header.len()).filter(|&column| group_of(&header[column]) == "Liver").collect())
        .collect();
    let count = |cell: &String| cell.parse::<f64>().unwrap();
    let is_expressed = |genes: &&Vec<String>| {
        genes.iter().enumerate().all(|(species, gene)| {
            livers[species].iter().all(|&column| count(&tables[species][places[species][gene]][column]) > 2000.0)
        })
    };
    let planted: Vec<&Vec<String>> = orthologs[1..].iter().filter(is_expressed).take(60).collect();
    for (genes, species) in planted.iter().flat_map(|genes| [(genes, 0), (genes, 1)]) {
        let row = &mut tables[species][places[species][&genes[species]]];
        livers[species].iter().for_each(|&column| row[column] = (8.0 * count(&row[column])).to_string());
    }
    planted.iter().map(|genes| genes[0].clone()).collect()
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn steps_that_are_planted_in_the_livers_of_apes_are_put_on_their_branch() {
    let species = ["human", "chimpanzee", "macaque", "mouse", "opossum"];
    let folder = TempDir::new().unwrap();
    let (path, all) = (folder.path(), real_table("organs/orthologs"));
    let columns = species.map(|name| all[0].iter().position(|title| title == name).unwrap());
    let orthologs: Rows = all.iter().map(|row| columns.map(|column| row[column].clone()).into()).collect();
    let mut tables = species.map(|name| real_table(&format!("organs/{name}")));
    let planted = plant_steps(&mut tables, &orthologs);
    species.iter().zip(&tables).for_each(|(name, table)| save_species(path, name, table));
    save_orthologs(path, orthologs);
    let files = species.map(|name| format!("{name}={name}.tsv --sample-sheet {name}={name}.samples.tsv"));
    run_both(path, &format!("compare {} --orthologs", files.join(" ")));

    // The tree is Netkin's own, so it must also have found the apes to be a clade.
    let placed = |list: &str| {
        let steps = records(&path.join(list).join("lineages.tsv"));
        let is_right = |row: &&Record| row["branch"] == "chimpanzee+human" && row["sample"] == "Liver";
        steps.iter().filter(|row| planted.contains(&row["gene"])).filter(is_right).count()
    };
    assert_eq!(planted.len(), 60);
    assert!(placed("right") >= 42 && placed("shuffled") <= 6, "{} and {}", placed("right"), placed("shuffled"));
}
