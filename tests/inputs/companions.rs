//! Name maps, sample sheets and annotations.

use netkin::data::Side;
use netkin::notice::NoticeKind;
use netkin::settings::{DataSetId, Role, SpeciesId};

use crate::support::*;

const PROBES: &str = "probe\tsymbol\ts1\ts2\ts3\ts4\np1\tTP53\t1\t2\t3\t4.5\np2\tTP53\t5\t6\t8\t7\np3\tMYC\t4\t3\t2\t1\n\
    p4\tMYC /// EGFR\t1\t3\t2\t4\np5\t\t2\t1\t4\t3\n";
const ORTHOLOGS: &str = "TP53\tx\nMYC\ty\nEGFR\tz\n";

#[test]
fn a_map_joins_probes_to_genes_and_labels_them() {
    let map: String = cells(PROBES).iter().skip(1).map(|row| format!("{}\t{}\n", row[0], row[1])).collect();
    let bare: String = cells(PROBES).iter().map(|row| format!("{}\t{}\n", row[0], row[2..].join("\t"))).collect();
    Case::of(&bare).with(Role::Similarity, ORTHOLOGS).assert_refused(&["name map"]);
    // The table's own column of symbols does the same as the map.
    for case in [Case::of(&bare).with(Role::NameMap(SpeciesId::A), map), Case::of(PROBES)] {
        let outcome = case.with(Role::Similarity, ORTHOLOGS).run();
        assert_eq!(outcome.pairs(), ["p2 x 1", "p3 y 1", "p4 z 1"]);
        assert_eq!(
            (0..4).map(|node| outcome.a().names().label(node)).collect::<Vec<_>>(),
            ["TP53", "MYC", "EGFR/MYC", "p5"]
        );
        outcome.assert_notes(
            NoticeKind::Account,
            &["5 network names: 2 mapped to a gene; 1 mapped to the same gene as another; 1 mapped to several"],
        );
    }
    Case::of(bare).with(Role::NameMap(SpeciesId::A), sample("names.tsv")).assert_refused(&[
        "name-map-a:",
        "\"p1\"",
        "\"ENST00000269305\"",
    ]);
}

#[test]
fn maps_join_proteins_of_a_network_or_of_blast_hits_to_genes() {
    for map in ["string_info.txt", "string_aliases.txt"] {
        let outcome = Case::of(sample("string_links.txt"))
            .with(Role::NameMap(SpeciesId::A), sample(map))
            .with(Role::Similarity, ORTHOLOGS)
            .run();
        assert_eq!(outcome.pairs(), ["9606.ENSP00000000001 x 1", "9606.ENSP00000000002 y 1"]);
        assert_eq!(outcome.a().names().label(0), "TP53");
    }
    let hits = "ENSP00000269305\tx\t50\nP01106\ty\t60\nENSP00000275493.2\tz\t70\n";
    let outcome = Case::of(chain(&["TP53", "MYC", "EGFR"]))
        .with(Role::NameMap(SpeciesId::A), sample("proteins.fa"))
        .with(Role::Similarity, hits)
        .run();
    assert_eq!(outcome.pairs(), ["EGFR z 70", "MYC y 60", "TP53 x 50"]);
}

#[test]
fn annotations_give_their_symbols_to_proteins_that_go_by_accessions() {
    let outcome = Case::of(chain(&["P04637", "P01106", "Q99999"]))
        .with(Role::Annotations(SpeciesId::A), sample("annotations.gaf"))
        .run();
    let names = outcome.a().names();
    let labels = ["P04637", "P01106", "Q99999"].map(|name| names.label(names.position(name).unwrap()));
    assert_eq!(labels, ["TP53", "MYC", "Q99999"]);
}

#[test]
fn the_links_of_one_genes_transcripts_are_merged() {
    let links = "ENST00000269305 B 1\nENST00000445888 B 3\nENST00000269305 ENST00000445888 9\n";
    assert_eq!(
        Case::of(links).with(Role::NameMap(SpeciesId::A), sample("names.tsv")).run().links(),
        ["B ENST00000269305 3"]
    );
}

const REPLICATES: &str = "gene a_1 a_2 b_1 b_2 c-1 d_1 e_1\ng 1 3 5 NA 7 8 9.5\nh 9 8 7 6 5 4 3\n";

#[test]
fn samples_are_left_out_and_averaged_by_their_names() {
    let case = Case::of(REPLICATES).set(Role::A, "average-replicates", "yes");
    assert_eq!(case.run().profile("g"), [2.0, 5.0, 7.0, 8.0, 9.5]);
    assert_eq!(case.clone().set(Role::A, "drop-samples", "*_2,e").run().profile("g"), [1.0, 5.0, 7.0, 8.0]);
    case.clone().set(Role::A, "drop-samples", "f_1").assert_refused(&["no sample \"f_1\""]);
    case.set(Role::A, "drop-samples", "*").assert_refused(&["is left with no sample"]);
    let by_titles = Case::of(sample("series_matrix.txt")).set(Role::A, "average-replicates", "yes");
    by_titles
        .with(Role::A, sample("series_matrix.txt").replace("null", "3"))
        .run()
        .assert_notes(NoticeKind::Replicates, &["4 groups (\"liver\""]);
}

#[test]
fn a_sample_sheet_groups_and_leaves_out_samples() {
    let sheet = "sample,group\na_1,one\nb_1,one\nA_2,two\nc.1,three\nd_1,\ne_1,four\nz,five\n";
    let case = Case::of(REPLICATES).with(Role::SampleSheet(DataSetId::A), sheet);
    let outcome = case.run();
    assert_eq!(outcome.table().samples, ["one", "two", "three", "four"]);
    assert_eq!(outcome.profile("g"), [3.0, 3.0, 7.0, 9.5]);
    outcome.assert_warns(NoticeKind::SamplesLeftOut, &["(\"b_2\")"]);
    outcome.assert_notes(NoticeKind::Account, &["(\"z\")"]);
    assert_eq!(case.clone().set(Role::A, "average-replicates", "no").run().table().samples.len(), 5);
    case.with(Role::SampleSheet(DataSetId::A), format!("{sheet}a_1,two\n")).assert_refused(&["\"a_1\" is in both"]);
}

#[test]
fn annotations_share_their_terms_between_the_species() {
    let case = Case::new(chain(&["P04637", "MYC", "EGFR"]), chain(&["Myc", "Egfr", "Kit"]))
        .with(Role::Annotations(SpeciesId::A), sample("annotations.gaf"))
        .with(Role::Annotations(SpeciesId::B), sample("sets.gmt"))
        .with(Role::TermNames, sample("ontology.obo"));
    let annotations = case.run().combined.inputs.annotations.unwrap();
    let terms: Vec<_> = annotations.terms.iter().map(|term| term.name.as_str()).collect();
    assert_eq!(terms, ["apoptotic process, proper", "cell growth, in general"]);
    // MYC has only a NOT row, and EGFR only an ND row.
    assert_eq!(["P04637", "MYC", "EGFR"].map(|gene| annotations.of(Side::A, gene)), [&[0][..], &[], &[]]);
    assert_eq!(["Myc", "Kit"].map(|gene| annotations.of(Side::B, gene)), [&[1][..], &[]]);
    case.with(Role::B, "x y\n").assert_refused(&["annotations-b:", "No annotated gene"]);
}

#[test]
fn annotations_find_their_header_and_the_column_that_the_network_knows() {
    let row = |gene: usize| format!("GO:{:07}\t{}\tS{gene}\tP{gene}", gene % 5, ["process", "function"][gene % 2]);
    let file = "GO\tbranch\tsgd\tswissprot\n".to_owned() + &rows(20, row);
    for gene in ["S3", "P3"] {
        let annotations = Case::of(chain(&[gene, "other"]))
            .with(Role::Annotations(SpeciesId::A), &file)
            .run()
            .combined
            .inputs
            .annotations
            .unwrap();
        assert_eq!(annotations.terms[annotations.of(Side::A, gene)[0] as usize].id, "GO:0000003");
    }
    assert_eq!(read(file, &[]).unwrap().description.entries, 5);
}

#[test]
fn an_empty_column_is_named_as_the_cause() {
    let lists = [
        (Role::Similarity, "human\tmouse\n", "a gene and its partner"),
        (Role::NameMap(SpeciesId::A), "gene_id\tsymbol\n", "two names of a gene"),
        (Role::SampleSheet(DataSetId::A), "sample\tgroup\n", "a sample and its group"),
        (Role::Annotations(SpeciesId::A), "gene\tterm\n", "a gene and its term"),
    ];
    for (role, header, lacking) in lists {
        Case::of(REPLICATES).with(role, format!("{header}g\t\nh\t\n")).assert_refused(&["No row is left", lacking]);
    }
    let hits = Case::new("a1 a2\n", "b1 b2\n").with(Role::Similarity, sample("blast6.tsv"));
    hits.set(Role::Similarity, "min-identity", "99").assert_refused(&["4 left out for their identity"]);
}
