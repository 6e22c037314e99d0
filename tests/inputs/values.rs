//! What becomes of a table's values and a network's links.

use netkin::notice::NoticeKind;
use netkin::random::Random;
use netkin::settings::Role;

use crate::support::*;

const HEADER: &str = "gene s1 s2 s3 s4 s5\n";

fn table(rows: &str) -> Case {
    Case::of(format!("{HEADER}{rows}"))
}

#[track_caller]
fn assert_close(found: &[f32], expected: &[f32]) {
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(|(x, y)| (x - y).abs() < 1e-5),
        "{found:?} is not {expected:?}"
    );
}

#[test]
fn missing_values_are_not_zero_and_unusable_genes_are_accounted_for() {
    let outcome = Case::of("gene,s1,s2,s3,s4,s5\nNA,1.5,NA,3,4,5\nnan,,2,3,4,1\n7157,null,2,3,4,0\nfew,1,2,NaN,,3\nflat,2,2,2,NA,2\n,1,2,3,4,5\n").run();
    assert_eq!(outcome.names(), ["7157", "NA", "nan"]);
    assert!(
        outcome.profile("NA")[1].is_nan() && outcome.profile("nan")[0].is_nan() && outcome.profile("7157")[0].is_nan()
    );
    outcome.assert_notes(NoticeKind::Account, &["6 data rows: 5 named; 1 left out for having no name.",
        "5 named rows: 3 kept as genes; 1 kept out of the alignment for having fewer than 4 values (\"few\"); 1 kept out of the alignment for not varying (\"flat\").",
    ]);
}

#[test]
fn counts_are_scaled_for_library_size_and_logged() {
    // The library sizes are 100, 200, 100, 50 and 100.
    let case = table("a 63 62 15 0 7\nb 37 138 85 49 92\nrare 0 0 0 1 1\n__no_feature 900 0 0 0 0\n");
    let outcome = case.run();
    assert_close(outcome.profile("a"), &[6.0, 5.0, 4.0, 0.0, 3.0]);
    outcome.assert_notes(NoticeKind::Scale, &["counts"]);
    outcome.assert_notes(
        NoticeKind::Account,
        &["fewer than 10 counts in all (\"rare\")", "1 left out for being a total, a spike-in or the reads of no gene"],
    );
    assert_eq!(case.clone().set(Role::A, "min-count", "2").run().names(), ["a", "b", "rare"]);
    assert_close(&case.clone().set(Role::A, "scale", "linear").run().profile("a")[1..2], &[libm::log2f(63.0)]);
    assert_close(case.set(Role::A, "scale", "log").run().profile("a"), &[63.0, 62.0, 15.0, 0.0, 7.0]);
}

#[test]
fn intensities_are_logged_with_their_sign_and_logarithms_stay() {
    assert_close(table("a 1023 -3 0 1 255\nb 0.5 1 2 3 4\n").run().profile("a"), &[10.0, -2.0, 0.0, 1.0, 8.0]);
    assert_close(table("a 14.5 -3 0 1 2\nb 0.5 1 2 3 4\n").run().profile("a"), &[14.5, -3.0, 0.0, 1.0, 2.0]);
}

#[test]
fn few_samples_get_a_warning_and_under_four_have_no_links() {
    table("a 1 2 3 4 5.5\nb 2 1 4 3 5\n").run().assert_warns(NoticeKind::FewSamples, &["5 samples"]);
    let three = Case::of("gene s1 s2 s3\na 1 2 3\nb 3 1 2\n").run();
    three.assert_notes(NoticeKind::Account, &["2 kept as genes"]);
    assert!(three.names().is_empty());
}

#[test]
fn a_bad_cell_or_row_is_refused_with_file_line_and_value() {
    let rows = "a 1 2 3 4 5\nb 1 2 3 4 5\nc 1 2 3 4 5\n";
    table(&format!("{rows}d 1 2 x3 4 5\n")).assert_refused(&["a, line 5", "\"x3\"", "\"s3\"", "write NA"]);
    table(&format!("{rows}d 1 2\n")).assert_refused(&["line 5", "3 cells", "6 columns"]);
    table(&format!("{rows}d 1 2 3 4 5 6\n")).assert_refused(&["line 5", "7 cells"]);
    table(&format!("{rows}d 1.5 2.5 3,5 4 5\n")).assert_refused(&["\"3,5\"", "mixes decimal points and commas"]);
}

#[test]
fn commas_that_could_group_thousands_get_a_warning_and_can_be_overruled() {
    let case = table("a 1,234 20 30 40 50\nb 5 2,000 3 4 5\n").set(Role::A, "scale", "log");
    case.run().assert_warns(NoticeKind::DecimalMark, &["\"1,234\""]);
    assert_eq!(case.run().profile("a")[0], 1234.0);
    assert_eq!(case.set(Role::A, "decimal", "comma").run().profile("a")[0], 1.234);
}

#[test]
fn rows_of_one_gene_are_merged_by_the_stated_rule() {
    let case = table("a 1 2 3 4 1\nb 1 2 3 4 0.5\na 3 2 5 4 1\n");
    assert_close(case.run().profile("a"), &[3.0, 2.0, 5.0, 4.0, 1.0]);
    case.run().assert_notes(NoticeKind::Account, &["1 left out for another of the same gene with a higher mean"]);
    assert_close(case.clone().set(Role::A, "merge", "mean").run().profile("a"), &[2.0, 2.0, 4.0, 4.0, 1.0]);
    assert_close(&case.set(Role::A, "merge", "sum").run().profile("a")[3..], &[5.0, 2.0]);
}

#[test]
fn the_order_of_rows_changes_no_bit() {
    let mut random = Random::new(1, "rows");
    let mut rows: Vec<_> = (0..300)
        .map(|row| {
            format!("g{}{}\n", row % 70, (0..5).map(|_| format!(" {:.3}", 1e4 * random.uniform())).collect::<String>())
        })
        .collect();
    for (scale, merge) in [("counts", "sum"), ("linear", "mean"), ("log", "highest")] {
        let run =
            |rows: &[String]| table(&rows.concat()).set(Role::A, "scale", scale).set(Role::A, "merge", merge).run();
        let before = run(&rows);
        random.shuffle(&mut rows);
        assert_eq!(run(&rows).table(), before.table());
    }
}

#[test]
fn repeated_and_reversed_links_are_merged_and_direction_is_noticed() {
    let mut case = Case::of("A B 1\nA B -3\nB A 2\nB C 0\nC C 1\nC D NA\n");
    let outcome = case.run();
    assert_eq!(outcome.links(), ["A B -3", "C C 1"]);
    outcome.assert_notes(
        NoticeKind::Account,
        &[
            "6 data rows: 3 kept as links; 1 merged with the same link",
            "1 with weight 0",
            "1 left out for a missing weight",
        ],
    );
    outcome.assert_warns(NoticeKind::Direction, &[]);
    case.settings.directed = true;
    assert_eq!(case.run().links(), ["A B -3", "B A 2", "C C 1"]);
    assert_eq!(case.run().warnings(), []);
    assert_eq!(Case::of("A B\nB A\nB C\nC B\n").run().warnings(), []);
}

#[test]
fn a_header_in_unknown_words_is_doubted() {
    let case = Case::of("eins zwei\nA B\nB C\nC D\nD E\nE F\nF A\n");
    case.run().assert_warns(NoticeKind::Header, &["\"eins\""]);
    assert_eq!(case.set(Role::A, "header", "yes").run().names(), ["A", "B", "C", "D", "E", "F"]);
}

#[test]
fn genes_that_sound_like_titles_are_no_header() {
    for first in ["ID2 TCF3", "Id1 Id2", "IDS HOG1", "gene1 gene2"] {
        let rest = if first.starts_with("gene") { "gene3 gene4\ngene4 gene5\n" } else { "MYC MAX\nMAX MXI1\n" };
        assert_eq!(Case::of(format!("{first}\n{rest}")).run().links().len(), 3, "{first}");
    }
}

#[test]
fn a_plain_title_is_a_header_above_names_that_are_made_of_titles() {
    let sheet = rows(12, |sample| format!("sample_{sample}\ttissue {}", sample % 3));
    for header in ["", "sample\tgroup\n", "Sample name\tgenotype\n"] {
        let file = read(format!("{header}{sheet}"), &[("kind", "sample-sheet")]).unwrap();
        assert_eq!([file.description.names, file.description.entries], [12, 3], "{header}");
    }
    assert_eq!(Case::of("source target\nnode1 node2\nnode2 node3\n").run().names(), ["node1", "node2", "node3"]);
}

#[test]
fn a_title_may_have_a_line_break() {
    let outcome = Case::of("gene,\"liver\nleft\",s2,s3,s4\na,1,2,3,4.5\nb,4,3,2,1\n").run();
    assert_eq!(outcome.table().samples, ["liver left", "s2", "s3", "s4"]);
}

#[test]
fn a_long_preamble_is_skipped_and_counted() {
    let outcome = Case::of("# a note\n".repeat(2500) + "A B\nB C\n").run();
    outcome.assert_notes(NoticeKind::Account, &["2,502 lines: 2 of data; 2,500 above the table."]);
}

#[test]
fn totals_and_test_statistics_are_neither_genes_nor_samples() {
    let outcome = Case::of("gene baseMean log2FoldChange s1 s2 s3 s4 Total\na 2 0.1 1 2 3 4.5 10.5\nb 2 -1 4 3 2 1 10\nTotal 4 0 5 5 5 5.5 20.5\n").run();
    assert_eq!(outcome.names(), ["a", "b"]);
    assert_eq!(outcome.table().samples, ["s1", "s2", "s3", "s4"]);
}

#[test]
fn doubtful_nodes_get_a_warning() {
    let outcome = Case::of("A,B\nB,C\nC,a\nA,C\nSource: our lab\n").run();
    outcome.assert_warns(NoticeKind::LoneNodes, &["\"Source: our lab\""]);
    outcome.assert_warns(NoticeKind::SuspectNames, &["\"A\", \"a\""]);
    Case::of("A 0.5\nA 0.7\nB 2\n").assert_refused(&["\"0.5\", not the names of nodes"]);
}

#[test]
fn the_counts_of_each_replicate_outlast_averaging_and_selection() {
    let counts = "gene a_1 b_1 a_2 c_1 d_1 e_1\ng 0 70 3 900 12 5\nh 200 31 400 7 60 1\nk 9 0 55 2 81 300\n";
    let plain = Case::of(counts).run();
    assert!(!plain.table().has_replicates());
    let averaged = Case::of(counts).set(Role::A, "average-replicates", "yes").run();
    let table = averaged.table().select(&[1]).select_samples(&[2, 0]);
    let found: Vec<_> = (table.measurements.replicates.iter().zip(table.replicate_values().row(0)))
        .map(|(replicate, &value)| {
            (replicate.name.as_str(), replicate.sample, replicate.unlogged(value).round(), replicate.library_size)
        })
        .collect();
    assert_eq!(found, [("c_1", 0, 7.0, Some(909.0)), ("a_1", 1, 200.0, Some(209.0)), ("a_2", 1, 400.0, Some(458.0))]);
    assert!(!averaged.table().select_samples(&[1, 2]).has_replicates());
}
