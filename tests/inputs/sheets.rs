//! Sample sheets and sample pairs: a column of names is the one that matches the table.

use netkin::notice::NoticeKind;
use netkin::settings::{DataSetId, Role};

use crate::support::*;

const ORGANS: [&str; 4] = ["brain", "heart", "adipose tissue", "liver"];
const SHEET: Role = Role::SampleSheet(DataSetId::A);

fn table(gene: &str, samples: &[String]) -> String {
    let value =
        |row: usize, sample: usize| format!("\t{:.1}", (row % 9) as f32 + ((row + 3) * (sample + 2) % 29) as f32 / 9.0);
    let line =
        |row: usize| format!("{gene}{row}{}", (0..samples.len()).map(|sample| value(row, sample)).collect::<String>());
    format!("gene\t{}\n{}", samples.join("\t"), rows(60, line))
}

fn run(sample: usize) -> String {
    format!("SRR100000{sample}")
}

/// Two runs of each organ. `row` gets a run's number and its organ.
fn with_sheet(header: &str, row: impl Fn(usize, &str) -> String) -> Case {
    let sheet = header.to_owned() + &rows(8, |sample| row(sample, ORGANS[sample / 2]));
    Case::of(table("g", &(0..8).map(run).collect::<Vec<_>>())).with(SHEET, sheet)
}

#[test]
fn the_sheets_of_archives_and_pipelines_give_the_plain_sheets_groups() {
    let expected = with_sheet("sample,group\n", |i, organ| format!("{},{organ}", run(i))).run();
    assert_eq!(expected.table().samples, ORGANS);
    let sdrf = "Source Name\tMaterial Type\tComment[ENA_RUN]\tComment[FASTQ_URI]\tFactor Value[organism part]\n";
    let cases = [
        with_sheet("Run,Assay Type,AvgSpotLen,Sample Name,source_name,Tissue\n", |i, organ| {
            format!("{},RNA-Seq,{},GSM200000{i},{organ},{organ}", run(i), if i == 0 { "76 bp" } else { "76" })
        }),
        with_sheet(sdrf, |i, organ| {
            [1, 2].map(|end| format!("s{i}\tRNA\t{}\t{i}_{end}.fq\t{organ}", run(i))).join("\n")
        }),
        with_sheet("sample,fastq_1,strandedness,condition,replicate\n", |i, organ| {
            format!("{},{i}.fq,auto,{organ},{}", run(i), i % 2 + 1)
        }),
        with_sheet("\"\",\"Organ\",\"sizeFactor\"\n", |i, organ| format!("\"{}\",\"{organ}\",1.0{i}", run(i))),
        with_sheet("Gewebe;Lauf;Art\n", |i, organ| format!("{organ};{};Maus", run(i))),
        with_sheet("", |i, organ| format!("{organ}\t{}", run(i))),
    ];
    for (number, case) in cases.iter().enumerate() {
        assert_eq!(case.run().table(), expected.table(), "sheet {number}");
    }
    let files: Vec<_> = (0..8).map(|sample| format!("star/{}_Aligned.out.bam", run(sample))).collect();
    assert_eq!(cases[0].clone().with(Role::A, table("g", &files)).run().table().values, expected.table().values);
}

#[test]
fn the_column_of_groups_is_asked_for_where_nothing_decides() {
    let case = with_sheet("Run,donor,site\n", |i, organ| format!("{},d{},{organ}", run(i), i % 4));
    let question = case.try_run().err().expect("a question");
    assert_says(&question.cause, &["\"donor\", \"site\""]);
    assert_eq!(question.in_flags(), ["The flag is --group-column-sample-sheet-a donor."]);
    assert_eq!(case.set(SHEET, "group-column", "site").run().table().samples, ORGANS);
    with_sheet("sample,fastq_1,strandedness\n", |i, _| format!("{},{i}.fq,auto", run(i)))
        .assert_refused(&["No column"]);
}

#[test]
fn a_group_is_not_split_by_a_slip_of_the_pen() {
    let spelt = |first: &'static str, second: &'static str| {
        with_sheet("sample,group\n", move |i, organ| format!("{},{}", run(i), [first, second].get(i).unwrap_or(&organ)))
    };
    for twin in ["re\u{301}nal", "\u{ff52}énal"] {
        assert_eq!(spelt(twin, "rénal").run().table().samples[..2], ["rénal", "heart"]);
    }
    for twin in ["Rénal", "rénal."] {
        spelt(twin, "rénal").assert_refused(&[twin, "may be one"]);
    }
    assert_eq!(spelt("CD4+", "CD4-").run().table().samples.len(), 5);
    let genotypes = with_sheet("sample,group\n", |i, _| format!("{},{}", run(i), ["AA", "Aa", "aa", "wt"][i / 2]));
    genotypes.run().assert_warns(NoticeKind::SuspectNames, &["\"Aa\""]);
}

#[test]
fn the_other_species_sheet_drops_no_samples() {
    let names = |samples: std::ops::Range<usize>| samples.map(run).collect::<Vec<_>>();
    let sheet =
        |samples: std::ops::Range<usize>| samples.map(|i| format!("{}\torgan {}\n", run(i), i % 4)).collect::<String>();
    let case = Case::new(table("g", &names(0..12)), table("h", &names(6..14)));
    let error = case.clone().with(SHEET, sheet(6..14)).try_run().err().expect("a refusal");
    assert_says(&error.cause, &["fits table B", "only 6 of this table's 12"]);
    assert_eq!(error.fitting_roles(), [Role::SampleSheet(DataSetId::B)]);
    // One sheet may serve both, and may leave samples out.
    assert_eq!(case.with(SHEET, sheet(1..14)).run().table().measurements.replicates.len(), 11);
}

#[test]
fn sample_pairs_are_read_in_any_layout() {
    let of_b = ["cortex", "ventricle", "fat tissue", "liver"];
    let case = Case::new(table("g", &ORGANS.map(String::from)), table("h", &of_b.map(String::from)))
        .with(Role::Similarity, rows(60, |gene| format!("g{gene}\th{gene}")));
    let said = |text: &str| {
        let corrections =
            case.clone().with(Role::SamplePairs, text).run().combined.inputs.corrections.into_values().next().unwrap();
        corrections.iter().map(|own| (own.samples.a, own.samples.b, own.matched)).collect::<Vec<_>>()
    };
    for text in [
        "SAMPLE_A,SAMPLE_B,MATCHED\nbrain,cortex,TRUE\nadipose tissue,fat tissue,TRUE\nliver,liver,FALSE\n",
        "Corrections of May\n\nsample_a\tsample_b\tmatched\nbrain\tcortex\t\nadipose tissue\tfat tissue\tyes\nliver\tliver\tno\n",
        "matched,sample_b,sample_a,note\n1,cortex,brain,by markers\n1,fat tissue,adipose tissue,\n0,liver,liver,\n",
        "cortex\tbrain\ttrue\nfat tissue\tadipose tissue\ttrue\nliver\tliver\tfalse\n",
        "Maus;Mensch;gleich\ncortex;brain;true\nfat tissue;adipose tissue;true\nliver;liver;false\n",
    ] {
        assert_eq!(said(text), [(0, 0, true), (2, 2, true), (3, 3, false)], "{text}");
    }
    assert_eq!(said("adipose tissue\tfat tissue\nbrain\tcortex\n"), [(0, 0, true), (2, 2, true)]);
    let alike = case.clone().with(Role::B, table("h", &ORGANS.map(String::from)));
    let corrections = alike
        .with(Role::SamplePairs, "sample_b\tsample_a\nbrain\theart\n")
        .run()
        .combined
        .inputs
        .corrections
        .into_values()
        .next()
        .unwrap();
    assert_eq!((corrections[0].samples.a, corrections[0].samples.b), (1, 0));
    case.with(Role::SamplePairs, "brain\tcortx\nliver\tliver\n").assert_refused(&["no sample or group \"cortx\""]);
}
