//! The accuracy that README.md and docs/figures.md state, on real data with a known answer.

use std::collections::BTreeSet;
use std::fs;

use netkin::record::{bands, calibration_error};
use tempfile::TempDir;

use crate::real_data::real_data;
use crate::{netkin, rows};

/// Aligns a case of `NETKIN_DATA` globally. Of the genes that its `truth.tsv` asks for, `least_accuracy` must get their
/// right partner, and their probabilities must be honest.
fn assert_recovers(case: &str, flags: &str, least_accuracy: f64) {
    let source = real_data(&format!("cases/{case}"));
    // The command is given copies, so that the answer is out of its sight.
    let folder = TempDir::new().unwrap();
    for name in ["a.tsv.gz", "b.tsv.gz", "similarity.tsv"].into_iter().filter(|name| source.join(name).exists()) {
        fs::copy(source.join(name), folder.path().join(name)).unwrap();
    }
    let (status, log) = netkin(folder.path(), format!("align a.tsv.gz b.tsv.gz --out out --global {flags}").trim_end());
    assert_eq!(status, 0, "{log}");

    let truth: BTreeSet<Vec<String>> = rows(&source.join("truth.tsv")).into_iter().collect();
    let asked: BTreeSet<&String> = truth.iter().map(|pair| &pair[0]).collect();
    let mut aligned = rows(&folder.path().join("out/alignment.tsv"));
    let header = aligned.remove(0);
    let [a, b, probability] =
        ["gene_a", "gene_b", "probability"].map(|title| header.iter().position(|own| own == title).unwrap());
    for side in [a, b] {
        let genes: BTreeSet<_> = aligned.iter().map(|row| &row[side]).collect();
        assert_eq!(genes.len(), aligned.len(), "{case}: a name stands twice in {}", header[side]);
    }
    let calls: Vec<(f64, bool)> = aligned
        .iter()
        .filter(|row| asked.contains(&row[a]))
        .map(|row| (row[probability].parse().unwrap(), truth.contains(&vec![row[a].clone(), row[b].clone()])))
        .collect();

    let accuracy = calls.iter().filter(|(_, is_right)| *is_right).count() as f64 / asked.len() as f64;
    let error = calibration_error(&bands(calls.iter().copied())).unwrap();
    eprintln!("{case}: accuracy {accuracy:.3}, calibration error {error:.3}");
    assert!(accuracy >= least_accuracy, "{case}: the accuracy is {accuracy}");
    // Honest probabilities, too, show an error, which shrinks with the root of the number of calls.
    let by_chance = 0.6 / (calls.len() as f64).sqrt();
    assert!(error <= 0.04 + by_chance, "{case}: the calibration error is {error}");
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn hidden_orthologs_of_human_and_mouse_are_found_from_expression_alone() {
    assert_recovers("gnf-hidden", "--similarity similarity.tsv --genes all", 0.38);
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn yeast_proteins_are_matched_to_a_copy_with_a_quarter_more_links_with_nothing_listed() {
    assert_recovers("yeast-25", "", 0.73);
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn the_worms_left_neurons_are_matched_to_its_right_ones_by_directed_links() {
    assert_recovers("worm", "--similarity similarity.tsv --directed", 0.82);
}
