//! A message reads the same on the page and in a terminal. Only the command adds flags to it.

use std::path::{Path, PathBuf};

use netkin::notice::NoticeKind;
use netkin::settings::{Preset, Role, SpeciesId};

use crate::flags::netkin;
use crate::support::*;

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

fn names_a_flag(text: &str) -> bool {
    text.split("--").skip(1).any(|rest| rest.starts_with(|sign: char| sign.is_ascii_lowercase()))
}

fn names_a_control(text: &str) -> bool {
    ["Press ", "press ", "Click", "click", "button", "under Start", "Drop it", "Preview and options"]
        .iter()
        .any(|word| text.contains(word))
}

#[test]
fn no_message_of_the_code_that_both_programs_share_names_a_flag_or_a_control() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let shared = [
        "analysis",
        "cells",
        "data",
        "inputs",
        "model",
        "orthology",
        "read",
        "record",
        "score",
        "session",
        "settings",
        "store",
    ];
    let files: Vec<_> = shared
        .iter()
        .flat_map(|module| [src.join(module), src.join(format!("{module}.rs"))])
        .flat_map(sources)
        .collect();
    assert!(files.len() > 100);
    for path in files {
        let code = std::fs::read_to_string(&path).unwrap();
        for line in code.lines().filter(|line| !line.trim_start().starts_with("//") && line.contains('"')) {
            assert!(!names_a_flag(line) && !names_a_control(line), "{}: {line}", path.display());
        }
    }
}

#[test]
fn a_setting_travels_beside_the_words() {
    let value = |gene: usize, sample: usize| (gene % 11 + gene * sample % 3) as f64 + 0.25 * sample as f64;
    let row = |gene| (1..=4).fold(format!("g{gene}"), |row, sample| format!("{row}\t{}", value(gene, sample)));
    let table = "gene\ts1\ts2\ts3\ts4\n".to_owned() + &rows(14_000, row);
    let mut case = Case::new(&table, table.replace('g', "G"));
    (case.settings.preset, case.settings.genes) = (Preset::Paper, Some("all".parse().unwrap()));
    let error = netkin::model::check(&case.run().networks, &case.settings).unwrap_err();
    assert!(!names_a_flag(&error.to_string()));
    assert_eq!(error.in_flags(), ["The flag is --genes variable:5000."]);
}

#[test]
fn an_error_points_to_a_name_map_only_where_one_would_help() {
    let networks = Case::new(chain(&["a1", "a2", "a3", "a4"]), chain(&["b1", "b2", "b3", "b4"]));
    let refusal = |case: Case| case.try_run().err().expect("a refusal");
    assert!(refusal(networks.clone().with(Role::Similarity, "a1\tx1\na2\tx2\na3\tx3\n")).wants_name_map());
    assert!(
        refusal(networks.clone().with(Role::Annotations(SpeciesId::A), "x1\tGO:0000001\nx2\tGO:0000002\n"))
            .wants_name_map()
    );
    assert!(!refusal(networks.clone().with(Role::NameMap(SpeciesId::A), "x1\ty1\nx2\ty2\n")).wants_name_map());
    let mut by_equal_names = networks;
    by_equal_names.settings.reading.pair_equal_names = true;
    assert!(refusal(by_equal_names).wants_name_map());
}

#[test]
fn a_file_that_a_filter_empties_is_refused_with_the_filters_count() {
    let hits =
        "a1\tb1\t90.0\t100\t5\t0\t1\t100\t1\t100\t1e-20\t200\na2\tb2\t80.0\t100\t5\t0\t1\t100\t1\t100\t1e-10\t150\n";
    let case = Case::new(chain(&["a1", "a2", "a3"]), chain(&["b1", "b2", "b3"])).with(Role::Similarity, hits);
    case.clone().set(Role::Similarity, "max-evalue", "1e-15").run().assert_notes(NoticeKind::RowsFiltered, &["1 kept"]);
    case.set(Role::Similarity, "max-evalue", "1e-50").assert_refused(&["2 left out"]);
}

#[test]
fn the_command_offers_the_flag_of_the_right_slot() {
    let [links, other, sheet] =
        ["links.csv", "network.sif", "samples.csv"].map(|name| samples().join(name).display().to_string());
    let out = tempfile::tempdir().unwrap();
    let (status, _, log) =
        netkin(["align", &links, &other, "--similarity", &sheet, "--out", out.path().to_str().unwrap()]);
    assert_eq!(status, 1);
    assert_says(&log, &["a sample sheet", "--sample-sheet-a"]);
    assert!(!names_a_control(&log));
}
