//! Lists of orthologs with many species, and with numbers that are no scores.

use netkin::notice::NoticeKind;
use netkin::settings::Role;

use crate::support::*;

const GENES: usize = 30;

fn case(list: impl AsRef<[u8]>) -> Case {
    let network = |side: &str| rows(GENES, |gene| format!("{side}{gene}\t{side}{}", (gene + 1) % GENES));
    Case::new(network("a"), network("b")).with(Role::Similarity, list)
}

/// Holds that each gene is paired with its own partner alone, at this score.
#[track_caller]
fn assert_pairs(case: &Case, score: impl Fn(usize) -> f32) {
    let mut expected: Vec<_> = (0..GENES).map(|gene| format!("a{gene} b{gene} {}", score(gene))).collect();
    let mut found = case.run().pairs();
    expected.sort();
    found.sort();
    assert_eq!(found, expected);
}

#[test]
fn chromosomes_and_places_are_no_scores_whatever_their_title() {
    let chromosome = |gene: usize| if gene == 27 { "X".to_owned() } else { (gene % 19 + 1).to_string() };
    for header in ["human\tmouse\tLG\n", "Gene name\tMouse gene name\tMouse chromosome/scaffold name\n", ""] {
        assert_pairs(
            &case(header.to_owned() + &rows(GENES, |gene| format!("a{gene}\tb{gene}\t{}", chromosome(gene)))),
            |_| 1.0,
        );
    }
    let places = rows(GENES, |gene| format!("a{gene}\tb{gene}\t{}", 3_000_000 + 977 * gene));
    assert_pairs(&case("human\tmouse\tbp\n".to_owned() + &places), |_| 1.0);
    let numbered = rows(GENES, |gene| format!("a{gene}\tb{gene}\t{}", gene % 19 + 1));
    case("human\tmouse\tLG\n".to_owned() + &numbered).run().assert_warns(NoticeKind::PairScores, &["\"LG\""]);
    let between = rows(GENES, |gene| format!("a{gene}\tchr{}\tb{gene}", gene % 4));
    assert_eq!(
        read("human\tLG\tmouse\n".to_owned() + &between, &[]).unwrap().description.preview.rows[0],
        ["a0", "b0"]
    );
    case("a0\tb0\t0.5\na1\tb1\t0.7\na2\tb2\tO.9\n").assert_refused(&["line 3", "not a number"]);
}

#[test]
fn the_bit_score_is_found_among_untitled_fields() {
    let bits = |gene: usize| (40 + 9 * gene) as f32;
    let hit = |gene: usize| {
        let (length, exponent) = (100 + 11 * gene + 90 * (gene % 3), 5 + 3 * gene);
        format!("a{gene}\tb{gene}\t{length}\t{}.5\t1e-{exponent}\t{}", 30 + gene * 7 % 50, bits(gene))
    };
    assert_pairs(&case(rows(GENES, hit)), bits);
    assert_eq!(read(rows(GENES, hit), &[]).unwrap().description.format, "table of pairs");
    let without_evalues = case(rows(GENES, |gene| format!("a{gene}\tb{gene}\t{}\t{gene}.5", 300 + gene)));
    assert_pairs(&without_evalues, |gene| gene as f32 + 0.5);
    without_evalues.run().assert_warns(NoticeKind::PairScores, &[]);
}

#[test]
fn diamonds_long_titles_are_known() {
    let header = "# DIAMOND v2.1.9\n# Fields: Query Seq - id, Subject Seq - id, Expect value, Bit score\n";
    let hits =
        case(header.to_owned() + &rows(GENES, |gene| format!("a{gene}\tb{gene}\t1e-30\t99")) + "a0\tb1\t0.1\t20\n");
    assert_pairs(&hits.set(Role::Similarity, "max-evalue", "1e-5"), |_| 99.0);
}

#[test]
fn taxon_columns_keep_the_species_apart() {
    let header = "Gene1ID\tGene1Symbol\tGene1SpeciesTaxonID\tGene1SpeciesName\tGene2ID\tGene2Symbol\tGene2SpeciesTaxonID\tGene2SpeciesName\tAlgorithmsMatch\n";
    let row = |gene: usize, taxon: u32, partner: usize| {
        format!(
            "H:{gene}\ta{gene}\tNCBITaxon:9606\tHomo sapiens\tT{taxon}:{partner}\tb{partner}\tNCBITaxon:{taxon}\tA rodent\t9"
        )
    };
    // The rat has some of the mouse's symbols, for other genes.
    let list =
        header.to_owned() + &rows(GENES, |gene| row(gene, 10090, gene)) + &rows(9, |gene| row(gene, 10116, gene + 1));
    assert_pairs(&case(&list), |_| 1.0);
    assert_eq!(case(&list).set(Role::Similarity, "taxon", "10116").run().pairs()[0], "a0 b1 1");

    let numbers = |species: usize| {
        "#tax_id\tGeneID\trelationship\tOther_tax_id\tOther_GeneID\n".to_owned()
            + &rows(2 * species, |row| format!("9606\t{}\tOrtholog\t{}\t{}", 1 + row % 2, 10090 + row / 2, 500 + row))
    };
    let networks = Case::new("1 2\n2 9606\n", "500 501\n501 10090\n");
    assert_eq!(networks.clone().with(Role::Similarity, numbers(3)).run().pairs(), ["1 500 1", "2 501 1"]);
    let all = networks.with(Role::Similarity, numbers(80));
    assert_eq!(all.run().pairs(), ["1 500 1", "2 501 1"]);
    assert_eq!(all.set(Role::Similarity, "taxon", "10090").run().pairs(), ["1 500 1", "2 501 1"]);
}

#[test]
fn ncbis_species_are_joined_through_their_anchors() {
    let (human, mouse, rat, zebrafish, medaka) = (9606, 10090, 10116, 7955, 8090);
    let pairs = |[first, second]: [u32; 2]| {
        rows(3, |gene| format!("{first}\t{first}{gene}\tOrtholog\t{second}\t{second}{gene}"))
    };
    let network = |taxon: u32| format!("{taxon}0 {taxon}1\n{taxon}1 {taxon}2\n");
    for anchors in [[human, zebrafish], [zebrafish, human]] {
        let mammals = [mouse, rat].into_iter().chain(20_000..20_060).map(|other| [human, other]);
        let list: String = [[zebrafish, medaka], anchors].into_iter().chain(mammals).map(pairs).collect();
        let list = format!("#tax_id\tGeneID\trelationship\tOther_tax_id\tOther_GeneID\n{list}");
        let case = |a, b| Case::new(network(a), network(b)).with(Role::Similarity, &list);
        let expected = |a, b| (0..3).map(|gene| format!("{a}{gene} {b}{gene} 1")).collect::<Vec<_>>();
        for (a, b) in [(mouse, rat), (human, zebrafish), (zebrafish, mouse)] {
            assert_eq!(case(a, b).run().pairs(), expected(a, b));
        }
        case(medaka, 20_059).assert_refused(&["only model organisms", "NCBI taxa"]);
        assert_eq!(
            case(medaka, 20_059).set(Role::Similarity, "taxa", "8090,20059").run().pairs(),
            expected(medaka, 20_059)
        );
    }
}

#[test]
fn groups_of_inparanoid_and_eggnog_are_read() {
    let lists = [
        rows(GENES, |gene| format!("{gene}\t900\tA.fa\t1.000\ta{gene}\t100%\n{gene}\t900\tB.fa\t1.000\tb{gene}\t99%")),
        "OrtoID\tScore\tOrtoA\tOrtoB\n".to_owned()
            + &rows(GENES, |gene| format!("{gene}\t900\ta{gene} 1.000 z{gene} 0.2\tb{gene} 1.000")),
        rows(GENES, |gene| format!("2759\tKOG{gene}\t3\t3\t7227.f{gene},9606.a{gene},10090.b{gene}\t7227,9606,10090")),
        "group\tsymbol\ttaxon\n".to_owned()
            + &rows(GENES, |gene| format!("{gene}\ta{gene}\t9606\n{gene}\tb{gene}\t10090")),
    ];
    lists.iter().for_each(|list| assert_pairs(&case(list), |_| 1.0));
}

#[test]
fn orthogroups_without_species_are_refused_for_that() {
    let list = rows(GENES, |gene| format!("OG{gene:07}: a{gene} b{gene}{}", " c".repeat(gene % 3)));
    case(list).assert_refused(&["which species each gene is of", "Orthogroups.tsv"]);
}

#[test]
fn orthogroups_are_read_though_the_last_species_comes_late() {
    let names = |prefix: &str| (0..1600).map(|gene| format!("{prefix}{gene}")).collect::<Vec<_>>();
    let [a, b] = ["a", "c"].map(|prefix| chain(&names(prefix).iter().map(String::as_str).collect::<Vec<_>>()));
    for (header, gap, late) in [("Hsap\tMmus\tCfam\n", "", 1500), ("", "\t", 1500), ("", "", 950)] {
        let last = |row: usize| if row < late { gap.to_owned() } else { format!("\tc{row}") };
        let groups = header.to_owned() + &rows(late + 50, |row| format!("a{row}\tb{row}, x{row}{}", last(row)));
        assert_eq!(Case::new(&a, &b).with(Role::Similarity, groups).run().pairs().len(), 50, "{header}");
    }
}
