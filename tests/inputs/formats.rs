//! Each format, with the features that its documentation describes.

use netkin::notice::NoticeKind;
use netkin::settings::{FileOptions, Role};

use crate::support::*;

/// File, format, names, entries, and one look-up with its value.
type Expected = (&'static str, &'static str, usize, usize, [&'static str; 2], f32);

#[rustfmt::skip]
const EXPECTED: [Expected; 32] = [
    ("table.tsv", "table", 3, 5, ["G1", "heart_1"], 5.25),
    ("sizes.gct", "GCT", 2, 4, ["p2", "s2"], 3.5),
    ("series_matrix.txt", "GEO series matrix", 2, 5, ["1053_at", "GSM5"], 1.5),
    ("dataset.soft", "GEO DataSet", 2, 4, ["1007_s_at", "GSM1"], 1.5),
    ("feature_counts.txt", "featureCounts", 2, 4, ["G1", "a/s2.bam"], 200.0),
    ("links.csv", "link list", 3, 2, ["B", "C"], -2.0),
    ("matrix.txt", "square matrix", 3, 2, ["HLA-A", "7157"], 0.5),
    ("network.sif", "SIF", 5, 4, ["A", "D"], 1.0),
    ("network.graphml", "GraphML", 3, 2, ["<b>A&B", "Müller"], 0.5),
    ("network.gml", "GML", 2, 1, ["A & [B]", "C"], 0.5),
    ("network.gw", "LEDA graph", 3, 2, ["B 2", "1"], 4.0),
    ("string_links.txt", "STRING", 3, 2, ["9606.ENSP00000000001", "9606.ENSP00000000003"], 300.0),
    ("biogrid.txt", "BioGRID", 5, 3, ["TFC3", "YAL002W"], 1.0),
    ("mitab.txt", "PSI-MITAB", 4, 2, ["P04637", "CHEBI:15422"], 1.0),
    ("biomart.tsv", "Ensembl BioMart", 2, 2, ["TP53", "Trp53"], 77.5),
    ("mgi_classes.rpt", "MGI homology report", 2, 3, ["INS", "Ins2"], 1.0),
    ("mgi_pairs.rpt", "MGI human–mouse report", 2, 2, ["TP53", "Trp53"], 1.0),
    ("homologene.data", "HomoloGene", 1, 1, ["TP53", "Trp53"], 1.0),
    ("orthogroups.tsv", "OrthoFinder", 2, 2, ["f3", "y3"], 1.0),
    ("blast6.tsv", "BLAST table", 2, 3, ["a1", "b1"], 400.0),
    ("blast7.txt", "BLAST table with comments", 1, 1, ["a1", "b1"], 210.0),
    ("sets.gmt", "GMT", 3, 2, ["EGFR", "GO:0008283"], 1.0),
    ("annotations.gaf", "GAF", 3, 2, ["TP53", "GO:0006915"], 1.0),
    ("terms.tsv", "table of genes and terms", 2, 2, ["MYC", "GO:0008283"], 1.0),
    ("ontology.obo", "OBO", 1, 1, ["GO:0006915", "apoptotic process, proper"], 1.0),
    ("names.tsv", "Ensembl BioMart", 2, 2, ["ENST00000445888", "TP53"], 1.0),
    ("genes.gtf", "GTF", 1, 2, ["PIP1;2", "AT2G45960.1"], 1.0),
    ("proteins.fa", "FASTA", 3, 3, ["ENSG00000146648.21", "EGFR"], 1.0),
    ("string_info.txt", "STRING protein information", 2, 2, ["9606.ENSP00000000002", "MYC"], 1.0),
    ("string_aliases.txt", "STRING aliases", 2, 3, ["9606.ENSP00000000001", "P04637"], 1.0),
    ("platform.soft", "GEO platform table", 2, 2, ["1007_s_at", "DDR1"], 1.0),
    ("samples.csv", "table of samples", 3, 2, ["brain_1", "brain"], 1.0),
];

#[test]
fn each_format_is_detected_and_read_in_any_packing_and_with_any_line_end() {
    for (name, format, names, entries, [first, second], value) in EXPECTED {
        let text = sample(name);
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let spellings = [
            gzip(text.as_bytes()),
            zip(&[("__MACOSX/._x", b"\0"), ("x", text.as_bytes())]),
            format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
            text.replace('\n', "\r").into(),
            utf16,
            text.into(),
        ];
        for bytes in spellings {
            let file = read(&bytes, &[]).unwrap_or_else(|error| panic!("{name}: {error}"));
            let found = netkin::inputs::describe_alone(file.clone(), &FileOptions::default());
            assert_eq!((found.format.as_str(), found.names, found.entries), (format, names, entries), "{name}");
            assert_eq!(file.look_up(first, second), Some(value), "{name}");
            assert_eq!(file.look_up(first, "no such name"), None, "{name}");
        }
    }
}

#[test]
fn a_file_in_the_wrong_place_is_named_for_what_it_is() {
    Case::of(sample("blast7.txt")).assert_refused(&[
        "a:",
        "BLAST",
        "an expression table, a file of cells or a network",
    ]);
    let biomart = read_as(sample("biomart.tsv"), Some(Role::A), &Default::default()).unwrap();
    assert_told(
        &biomart.description.notices,
        netkin::notice::Level::Warning,
        NoticeKind::ColumnsInDoubt,
        &["orthologs"],
    );
    Case::of("A B\nB C\n").with(Role::Similarity, sample("network.gml")).assert_refused(&["is a network (GML)"]);
}

#[test]
fn files_that_hold_no_table_are_refused_with_their_cause() {
    let packed = gzip(sample("table.tsv").as_bytes());
    let cases: [(&[u8], &str); 9] = [
        (b"", "no rows of data"),
        (b"gene\ts1\ts2\ts3\ts4\n", "a header and no rows"),
        (b"TP53\nMYC\n", "only one column"),
        (b"<!DOCTYPE html>\n<p>Not found</p>", "web page"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls"),
        (b"\x89HDF\r\n", "HDF5"),
        (&packed[..packed.len() - 9], "cut short"),
        (b"a,b\n\"c,d\ne,f\n", "line 2: A double quote"),
        (b"<graphml><graph><node id='a'/>", "cut short"),
    ];
    for (bytes, cause) in cases {
        assert_says(&read(bytes, &[]).unwrap_err().to_string(), &[cause]);
    }
}

#[test]
fn string_channels_are_combined_by_strings_rule_and_cut_off() {
    let case = Case::of(sample("string_links.txt"));
    case.run().assert_warns(NoticeKind::TransferredEvidence, &[]);
    let direct = case.clone().set(Role::A, "channels", "coexpression,experiments").run();
    assert_eq!(direct.links(), ["9606.ENSP00000000001 9606.ENSP00000000002 739"]);
    assert_eq!(direct.warnings(), []);
    assert_eq!(case.clone().set(Role::A, "min-weight", "0.7").run().links(), direct.links());
    case.set(Role::A, "channels", "homology").assert_refused(&["no evidence channel", "experiments_transferred"]);
}

#[test]
fn interaction_files_are_filtered_by_organism_and_type() {
    let case = Case::of(sample("biogrid.txt"));
    case.run().assert_warns(NoticeKind::MixedNetworks, &["2 organisms", "559292", "(1 row)"]);
    assert_eq!(
        case.set(Role::A, "taxon", "559292").set(Role::A, "interactions", "physical").run().links(),
        ["TFC3 YAL002W 1"]
    );
    let mitab = Case::of(sample("mitab.txt"))
        .set(Role::A, "taxon", "9606")
        .set(Role::A, "weight-column", "intact-miscore")
        .run();
    assert_eq!(mitab.links(), ["P04637 Q00987 0.9"]);
    mitab.assert_notes(NoticeKind::Account, &["1 left out for saying that the two do not interact"]);
}

#[test]
fn blast_hits_are_filtered() {
    let case = Case::new("a1 a2\n", "b1 b2\n").with(Role::Similarity, sample("blast6.tsv"));
    let with = |option, value| case.clone().set(Role::Similarity, option, value).run().pairs();
    assert_eq!(case.run().pairs(), ["a1 b1 400", "a1 b2 90", "a2 b2 30.5"]);
    assert_eq!(with("max-evalue", "1e-20"), ["a1 b1 400", "a1 b2 90"]);
    assert_eq!(with("min-identity", "45"), ["a1 b1 400"]);
    assert_eq!(with("best-hits", "1"), ["a1 b1 400", "a2 b2 30.5"]);
    assert_eq!(with("score-column", "evalue")[..2], ["a1 b1 180", "a1 b2 20"]);
}

#[test]
fn an_option_that_the_format_cannot_follow_is_refused() {
    Case::of("A B\nB C\n").set(Role::A, "channels", "experiments").assert_refused(&["channels", "does not apply"]);
    Case::of("A B\nB C\n").set(Role::A, "min-weight", "3").assert_refused(&["no weights"]);
    Case::of("A B\nB C\n").set(Role::A, "scale", "log").assert_refused(&["scale", "not an expression table"]);
}

#[test]
fn orthogroups_get_a_warning_and_the_species_follow_the_networks() {
    let outcome = Case::new(chain(&["y1", "y2", "y3"]), chain(&["f1", "f3"]))
        .with(Role::Similarity, sample("orthogroups.tsv"))
        .run();
    assert_eq!(outcome.pairs(), ["y1 f1 1", "y2 f3 1", "y3 f3 1"]);
    outcome.assert_warns(NoticeKind::Orthogroups, &[]);
}

#[test]
fn an_ortholog_list_is_plain_and_its_identities_are_sequence_scores() {
    let case = Case::new("TP53 MYC\n", "Trp53 Myc\n").with(Role::Similarity, sample("biomart.tsv"));
    let outcome = case.run();
    assert_eq!(outcome.pairs(), ["MYC Myc 1", "TP53 Trp53 1"]);
    assert_eq!(
        outcome
            .combined
            .inputs
            .sequence_scores
            .unwrap()
            .similarity(BOTH)
            .pairs()
            .iter()
            .map(|pair| pair.strength)
            .collect::<Vec<_>>(),
        [90.0, 77.5]
    );
    assert_eq!(case.set(Role::Similarity, "score-column", "6").run().pairs(), ["MYC Myc 90", "TP53 Trp53 77.5"]);
}

#[test]
fn graphml_defaults_fill_in_weights_and_repeated_labels_stay_apart() {
    assert_eq!(Case::of(sample("network.graphml")).run().links(), ["<b>A&B Müller 0.5", "C Müller 2"]);
    let outcome = Case::of(sample("network.graphml").replace("<![CDATA[Müller]]>", "C")).run();
    assert_eq!(outcome.names(), ["<b>A&B", "C (n1)", "C (n2)"]);
    assert_eq!(Case::of(sample("network.graphml")).set(Role::A, "name-column", "id").run().names(), ["n0", "n1", "n2"]);
}

#[test]
fn a_sheet_or_a_member_can_be_chosen() {
    let (first, second) = ("A\tB\nB\tC\n", "X\tY\nY\tZ\n");
    let book = workbook(&[("one", &sheet(&cells(first))), ("two", &sheet(&cells(second)))]);
    for bytes in [book, zip(&[("one", first.as_bytes()), ("two", second.as_bytes())])] {
        Case::of(&bytes).run().assert_warns(NoticeKind::SheetChosen, &["\"one\""]);
        assert_eq!(Case::of(&bytes).set(Role::A, "sheet", "two").run().names(), ["X", "Y", "Z"]);
        Case::of(&bytes).set(Role::A, "sheet", "three").assert_refused(&["\"three\"", "\"two\""]);
    }
}

#[test]
fn each_guess_can_be_given_back_as_an_option_and_changes_nothing() {
    for (name, ..) in EXPECTED {
        let guessed = read(sample(name), &[]).unwrap().description;
        for guess in &guessed.guesses {
            let mut options = FileOptions::default();
            options.set(&guess.option, &guess.value).unwrap();
            let told = read_as(sample(name), None, &options)
                .unwrap_or_else(|error| panic!("{name} {guess:?}: {error}"))
                .description;
            assert_eq!(
                (told.names, told.entries, &told.preview),
                (guessed.names, guessed.entries, &guessed.preview),
                "{name} {guess:?}"
            );
        }
    }
}

#[test]
fn the_row_numbers_and_default_titles_of_r_are_no_data() {
    for text in [
        "\"V1\" \"V2\"\n\"4\" \"A\" \"B\"\n\"9\" \"B\" \"C\"\n",
        "\"\",\"V1\",\"V2\"\n\"4\",\"A\",\"B\"\n\"9\",\"B\",\"C\"\n",
    ] {
        assert_eq!(Case::of(text).run().links(), ["A B 1", "B C 1"]);
        assert_eq!(
            Case::new("A B\nB X\n", "Y B\nB C\n").with(Role::Similarity, text).run().pairs(),
            ["A B 1", "B C 1"]
        );
    }
}

#[test]
fn samples_may_be_named_by_their_time() {
    assert_eq!(
        Case::of("ORF 0 2 4 8 16 32\na 1 5 3 4 2 6.5\nb 6 5 4 3 2 1\n").run().table().samples,
        ["0", "2", "4", "8", "16", "32"]
    );
}

#[test]
fn links_are_told_from_orthologs_by_the_whole_list() {
    let hub: String = (0..3000).map(|other| format!("n0 n{other}\n")).collect();
    let ring: String = (1..3000).map(|node| format!("n{node} n{}\n", node + 1)).collect();
    assert_eq!(read(hub + &ring, &[]).unwrap().description.format, "link list");
    let pairs: String = (0..3000).map(|gene| format!("a{gene} b{gene}\n")).collect();
    assert_eq!(read(format!("x y\ny z\n{pairs}"), &[]).unwrap().description.format, "table of pairs");
}

#[test]
fn biogrid_tab_2_has_its_taxa_under_a_shorter_title() {
    let case = Case::of(sample("biogrid.txt").replace("Organism ID Interactor", "Organism Interactor"));
    assert_eq!(case.set(Role::A, "taxon", "9606").run().links(), ["MDM2 TP53 1"]);
}

#[test]
fn a_weight_is_preferred_to_a_score_in_either_order() {
    for [first, second] in [[("score", 9), ("weight", 2)], [("weight", 2), ("score", 9)]] {
        let gml = format!("graph [\nedge [ source a target b {} {} {} {} ]\n]\n", first.0, first.1, second.0, second.1);
        let data: String = [first, second].map(|(key, value)| format!("<data key='{key}'>{value}</data>")).concat();
        let graphml = format!("<graphml><graph><edge source='a' target='b'>{data}</edge></graph></graphml>\n");
        for text in [gml, graphml] {
            assert_eq!(Case::of(&text).run().links(), ["a b 2"]);
            assert_eq!(Case::of(text).set(Role::A, "weight-column", "score").run().links(), ["a b 9"]);
        }
    }
    let late = "graph [\nedge [ source a target b score 9 ]\nedge [ source b target c score 8 weight 2 ]\n]\n";
    Case::of(late).run().assert_warns(NoticeKind::WeightsInDoubt, &["\"weight\""]);
}

#[test]
fn a_hidden_sheet_is_read_only_by_name() {
    let [hidden, shown] = ["A\tB\nB\tC\n", "X\tY\nY\tZ\n"].map(|text| sheet(&cells(text)));
    let case = Case::of(workbook(&[("hidden", &hidden), ("shown", &shown)]));
    assert_eq!(case.run().names(), ["X", "Y", "Z"]);
    assert_eq!(case.set(Role::A, "sheet", "hidden").run().names(), ["A", "B", "C"]);
}

#[test]
fn a_list_of_experiments_is_not_taken_for_a_directed_network() {
    let one_way = rows(20, |node| format!("n{node}\tn{}", node + 1));
    let reversed = rows(4, |node| format!("n{}\tn{node}", node + 1));
    Case::of(one_way.clone() + &reversed).run().assert_warns(NoticeKind::Direction, &[]);
    assert_eq!(Case::of(one_way.repeat(2) + &reversed).run().warnings(), []);
}

#[test]
fn unrelated_repeats_do_not_hide_that_a_list_is_directed() {
    let list = |weight: &str, back: &str| {
        let papers = rows(8, |node| format!("n{}\tn{}{weight}", node + 10, node + 11)).repeat(3);
        rows(20, |node| format!("n{node}\tn{}{weight}", node + 1))
            + &rows(4, |node| format!("n{}\tn{node}{back}", node + 1))
            + &papers
    };
    Case::of(list("", "")).run().assert_warns(NoticeKind::Direction, &["4 stand both ways"]);
    for times in [1, 2] {
        Case::of(list("\t0.5", "\t-0.8").repeat(times))
            .run()
            .assert_warns(NoticeKind::Direction, &["differs by direction in 4 pairs"]);
    }
}

#[test]
fn experiments_in_either_order_with_one_score_for_each_pair_are_not_directed() {
    let mut random = netkin::random::Random::new(1, "experiments");
    let mut text = String::new();
    for node in 0..600 {
        for _ in 0..[1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 4, 6][node % 12] {
            let [bait, prey] = if random.below(2) == 0 { [node, node + 1] } else { [node + 1, node] };
            text += &format!("n{bait}\tn{prey}\t0.{}\n", 30 + node % 61);
        }
    }
    assert_eq!(Case::of(text).run().warnings(), []);
}
