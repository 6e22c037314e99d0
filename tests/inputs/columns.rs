//! Columns are judged by how they behave. The tables here are drawn at random, and their titles say nothing.

use netkin::inputs::describe_alone;
use netkin::notice::{Level, NoticeKind};
use netkin::random::Random;
use netkin::read::{ColumnRole, Description};
use netkin::settings::{DataSetId, FileOptions, Role};

use crate::support::*;

const GENES: usize = 200;

#[derive(Clone)]
struct Column {
    title: String,
    values: Vec<f64>,
}

fn column(title: &str, value: impl FnMut(usize) -> f64) -> Column {
    Column { title: title.to_owned(), values: (0..GENES).map(value).collect() }
}

/// Counts, with a level for each gene, a depth for each sample, and noise.
fn counts(random: &mut Random, samples: usize) -> Vec<Column> {
    let levels: Vec<_> = (0..GENES).map(|_| 5.0 + 2.0 * random.normal()).collect();
    let sample = |sample| {
        let depth = 0.5 * random.normal();
        column(&format!("s{sample}"), |gene| libm::exp(levels[gene] + depth + 0.7 * random.normal()).round())
    };
    (0..samples).map(sample).collect()
}

fn mapped(columns: &[Column], prefix: &str, change: impl Fn(usize, f64) -> f64) -> Vec<Column> {
    columns.iter().map(|own| column(&format!("{prefix}{}", own.title), |gene| change(gene, own.values[gene]))).collect()
}

fn logged(columns: &[Column]) -> Vec<Column> {
    mapped(columns, "", |_, count| libm::log2(count + 1.0))
}

fn written(columns: &[Column]) -> String {
    let header: String = columns.iter().map(|column| format!("\t{}", column.title)).collect();
    let cells =
        |gene: usize| columns.iter().map(move |column| format!("\t{}", (column.values[gene] * 1e3).round() / 1e3));
    (0..GENES)
        .fold(format!("Gen{header}\n"), |text, gene| text + &format!("G{gene}{}\n", cells(gene).collect::<String>()))
}

fn inspect(text: &str, options: &[(&str, &str)]) -> Description {
    let mut chosen = FileOptions::default();
    options.iter().for_each(|(option, value)| chosen.set(option, value).unwrap());
    describe_alone(read(text, options).unwrap(), &chosen)
}

fn having(found: &Description, role: ColumnRole) -> Vec<&str> {
    found.columns.iter().filter(|column| column.role == role).map(|column| column.title.as_str()).collect()
}

fn titles(columns: &[Column]) -> Vec<&str> {
    columns.iter().map(|column| column.title.as_str()).collect()
}

fn guess<'a>(found: &'a Description, option: &str) -> &'a str {
    found.guesses.iter().find(|guess| guess.option == option).map_or("", |guess| &guess.value)
}

fn warnings(found: &Description) -> Vec<NoticeKind> {
    warnings_among(&found.notices).into_iter().filter(|&kind| kind != NoticeKind::FewSamples).collect()
}

#[track_caller]
fn assert_warns(found: &Description, kind: NoticeKind, words: &[&str]) {
    assert_told(&found.notices, Level::Warning, kind, words);
}

/// What tools and people put beside their samples.
fn annotations(random: &mut Random, samples: &[Column]) -> Vec<Column> {
    let row = |gene: usize| samples.iter().map(move |sample| sample.values[gene]);
    let mean = |gene: usize| row(gene).sum::<f64>() / samples.len() as f64;
    let squares = |gene: usize| row(gene).map(|value| (value - mean(gene)) * (value - mean(gene))).sum::<f64>();
    vec![
        column("Wahrscheinlichkeit", |_| random.uniform()),
        column("Kontrast", |_| 2.0 * random.normal()),
        column("Länge", |_| libm::exp(7.8 + 0.6 * random.normal()).round()),
        column("Nummer", |_| random.below(100_000) as f64),
        column("Marke", |_| random.below(2) as f64),
        column("Ausfall", |_| 0.0),
        column("Mittel", mean),
        column("Summe", |gene| row(gene).sum()),
        column("Streuung", |gene| (squares(gene) / (samples.len() - 1) as f64).sqrt()),
        column("Spitze", |gene| row(gene).fold(0.0, f64::max)),
        column("Gruppe", |gene| row(gene).take(3).sum::<f64>() / 3.0),
    ]
}

#[test]
fn annotations_are_left_out_wherever_they_stand_and_do_not_sway_the_scale() {
    for (seed, count) in (0..).zip([6, 9, 16, 40, 100]) {
        let mut random = Random::new(seed, "annotations");
        let counts = counts(&mut random, count);
        for (samples, scale) in [(logged(&counts), "log"), (counts, "counts")] {
            let mut extra = annotations(&mut random, &samples);
            extra.retain(|column| count < 50 || column.title != "Gruppe");
            for (turn, stranger) in extra.iter().enumerate() {
                let mut columns = samples.clone();
                columns.insert(if (turn + count) % 2 == 0 { 0 } else { count }, stranger.clone());
                let found = inspect(&written(&columns), &[]);
                assert_eq!(having(&found, ColumnRole::Sample), titles(&samples), "{scale}");
                assert_eq!((found.entries, guess(&found, "scale")), (count, scale));
                assert_warns(&found, NoticeKind::SamplesLeftOut, &[&stranger.title]);
            }
            let found = inspect(&written(&[&extra[..4], &samples, &extra[4..]].concat()), &[]);
            assert_eq!(having(&found, ColumnRole::Sample), titles(&samples), "{scale}, all at once");
        }
    }
}

#[test]
fn what_behaves_like_a_sample_is_one_whatever_its_title_or_depth() {
    let mut random = Random::new(1, "samples");
    let mut columns = counts(&mut random, 12);
    ["GC", "Length", "Total", "ID"]
        .iter()
        .zip(&mut columns)
        .for_each(|(title, column)| column.title = (*title).to_owned());
    columns[5].values.iter_mut().for_each(|count| *count = (*count / 1000.0).round());
    columns[6].values.iter_mut().for_each(|count| *count *= 30.0);
    let found = inspect(&written(&columns), &[]);
    assert_eq!((found.entries, warnings(&found)), (12, vec![]));

    // Values centred on each gene do not rise and fall together, and are samples all the same.
    let logs = logged(&columns[7..]);
    let centred = mapped(&logs, "", |gene, value| value - logs.iter().map(|own| own.values[gene]).sum::<f64>() / 5.0);
    let found = inspect(&written(&centred), &[]);
    assert_eq!((found.entries, warnings(&found)), (5, vec![]));
}

#[test]
fn a_scrambled_sample_is_kept_with_a_warning_and_the_user_has_the_last_word() {
    let mut random = Random::new(2, "scrambled");
    let mut columns = counts(&mut random, 10);
    random.shuffle(&mut columns[3].values);
    columns.extend([column("p", |_| random.uniform()), column("p", |_| random.uniform())]);
    let text = written(&columns);
    let found = inspect(&text, &[]);
    assert_eq!(found.entries, 10);
    assert_warns(&found, NoticeKind::SamplesInDoubt, &["\"s3\""]);
    assert_eq!(found.columns[12].key, "#13");
    let found = inspect(&text, &[("keep-samples", "#13,s1"), ("drop-samples", "s*")]);
    assert_eq!(having(&found, ColumnRole::Sample), ["s1", "p"]);
    assert_eq!(found.columns[11].role, ColumnRole::Unused);
    Case::of(text).set(Role::A, "keep-samples", "absent").assert_refused(&["no sample \"absent\" to keep"]);
}

#[test]
fn one_of_several_measures_is_used_and_the_user_can_choose_another() {
    let mut random = Random::new(3, "measures");
    let lengths = column("", |_| libm::exp(0.7 * random.normal())).values;
    let whole = counts(&mut random, 8);
    let estimated = mapped(&whole, "", |gene, count| count + if gene % 3 == 0 { gene as f64 / 211.0 } else { 0.0 });
    for samples in [whole, estimated] {
        let rates = mapped(&samples, "x.", |gene, count| count / lengths[gene] / 7.0);
        let sizes = mapped(&samples, "y.", |gene, count| 2000.0 * lengths[gene] + count % 13.0);
        let detection = mapped(&samples, "z.", |_, count| 1.0 / (1.0 + count / 50.0));
        let beside = |other: &[Column]| other.iter().zip(&samples).flat_map(|(x, y)| [x.clone(), y.clone()]).collect();
        let blocks = [&rates[..], &samples, &sizes].concat();
        for columns in [blocks.clone(), beside(&rates), beside(&detection), [&sizes[..], &samples].concat()] {
            let found = inspect(&written(&columns), &[]);
            assert_eq!((having(&found, ColumnRole::Sample), guess(&found, "scale")), (titles(&samples), "counts"));
        }
        let found = inspect(&written(&blocks), &[("measure", "x.*")]);
        assert_eq!((having(&found, ColumnRole::Sample), guess(&found, "scale")), (titles(&rates), "linear"));
    }
}

#[test]
fn a_summary_is_found_though_a_value_has_since_gone_missing() {
    let mut random = Random::new(14, "gap");
    let mut columns = logged(&counts(&mut random, 8));
    columns.extend(annotations(&mut random, &columns).into_iter().filter(|column| column.title == "Mittel"));
    (0..5).for_each(|gene| columns[gene].values[gene] = f64::NAN);
    assert_eq!(having(&inspect(&written(&columns), &[]), ColumnRole::Unused), ["Mittel"]);
}

#[test]
fn close_replicates_are_no_second_measure() {
    let mut random = Random::new(4, "replicates");
    let first = logged(&counts(&mut random, 8));
    let again =
        first.iter().map(|own| column(&format!("{}b", own.title), |gene| own.values[gene] + 0.05 * random.normal()));
    let columns: Vec<_> = first.iter().cloned().chain(again).collect();
    assert_eq!(inspect(&written(&columns), &[]).entries, 16);
}

#[test]
fn means_of_counts_are_not_taken_for_estimated_counts() {
    let means = mapped(&counts(&mut Random::new(5, "means"), 8), "", |_, count| count / 3.0);
    assert_eq!(guess(&inspect(&written(&means), &[]), "scale"), "linear");
}

#[test]
fn a_code_for_missing_values_is_named_and_can_be_overruled() {
    let counts = counts(&mut Random::new(6, "codes"), 8);
    for (clean, code, scale) in
        [(logged(&counts), -999.0, "log"), (logged(&counts), 9999.0, "log"), (counts, -1.0, "counts")]
    {
        let mut columns = clean.clone();
        (0..30).for_each(|gene| columns[gene % 8].values[gene] = code);
        let (text, word) = (written(&columns), code.to_string());
        let outcome = Case::of(&text).run();
        outcome.assert_warns(NoticeKind::MissingValues, &[&word.to_string(), "30 values"]);
        assert!(outcome.profile("G0")[0].is_nan());
        assert_eq!(guess(&inspect(&text, &[]), "scale"), scale);
        assert!(!Case::of(&text).set(Role::A, "missing-value", "none").run().profile("G0")[0].is_nan());
        assert_eq!(guess(&inspect(&written(&clean), &[]), "missing-value"), "");
    }
}

#[test]
fn points_group_thousands_only_beside_smaller_whole_numbers() {
    let grouped =
        Case::of("Gen;a;b;c;d\nx;5.791;20;1.200.300;40\ny;5;2.000;3;400\n").set(Role::A, "scale", "log").run();
    assert_eq!(grouped.profile("x"), [5791.0, 20.0, 1_200_300.0, 40.0]);
    grouped.assert_warns(NoticeKind::DecimalMark, &["\"5.791\""]);
    assert_eq!(Case::of("Gen;a;b;c;d\nx;5.791;0;1.200;4.100\ny;5.002;2.000;0;4.000\n").run().profile("x")[0], 5.791);
    assert_eq!(
        Case::of("a b n w\nA B 20 1.250\nB C 31 2.500\n").set(Role::A, "weight-column", "w").run().links()[0],
        "A B 1.25"
    );
}

#[test]
fn row_numbers_and_chromosomes_are_no_names() {
    let text = written(&counts(&mut Random::new(7, "names"), 6));
    let with_first = |title: &str, cell: &dyn Fn(usize) -> String| -> String {
        text.lines()
            .enumerate()
            .map(|(row, line)| format!("{}\t{line}\n", if row == 0 { title.to_owned() } else { cell(row) }))
            .collect()
    };
    let chromosome = |row: usize| if row > 190 { "X".to_owned() } else { (1 + row / 20).to_string() };
    for text in [
        with_first("Nr", &|row| (500 + row).to_string()),
        with_first("", &|row| (row * 37 % 1009).to_string()),
        with_first("Ort", &chromosome),
    ] {
        let found = inspect(&text, &[]);
        assert_eq!((having(&found, ColumnRole::Names), found.entries), (vec!["Gen"], 6));
    }
}

#[test]
fn rows_that_are_no_genes_are_left_out() {
    let counts = counts(&mut Random::new(8, "rows"), 8);
    let ones = "\t1\t2\t3\t4\t5\t6\t7\t90\n";
    let text = ["ERCC-00002", "X__no_feature", "ERCC1"].iter().fold(written(&counts), |text, name| text + name + ones);
    let outcome = Case::of(text).run();
    outcome.assert_notes(NoticeKind::Account, &["2 left out", "\"ERCC-00002\", \"X__no_feature\""]);
    assert!(outcome.names().contains(&"ERCC1"));

    for (label, row) in [("batch", "1 1 2 2 3 3 4 4"), ("Alter", "m f f m m m f m")] {
        let text = written(&counts).replacen("Gen", "gene", 1).replacen(
            '\n',
            &format!("\n{label}\t{}\n", row.replace(' ', "\t")),
            1,
        );
        let outcome = Case::of(&text).run();
        outcome.assert_warns(NoticeKind::Header, &[label]);
        assert!(!outcome.names().contains(&label));
    }
    let text = written(&counts).replacen('\n', &format!("\nrising{ones}"), 1);
    assert!(Case::of(text).run().names().contains(&"rising"));
}

#[test]
fn a_long_table_reads_as_the_wide_one_in_any_order() {
    let mut random = Random::new(9, "long");
    let cell = |gene: usize, sample: usize| (gene * gene + 7 * sample * (gene % 5 + 1)) % 1013;
    for (genes, samples) in [(30, 5), (400, 6), (1500, 4)] {
        let mut wide = (0..samples).fold("Gen".to_owned(), |line, sample| line + &format!("\tT{sample}"));
        (0..genes).for_each(|gene| {
            wide += &(0..samples).fold(format!("\nG{gene}"), |line, sample| line + &format!("\t{}", cell(gene, sample)))
        });
        let expected = Case::of(wide).run();
        let mut rows: Vec<_> = (0..genes * samples).map(|row| (row / samples, row % samples)).collect();
        for _ in 0..2 {
            let line = |&(gene, sample): &(usize, usize)| format!("T{sample},G{gene},{}\n", cell(gene, sample));
            let text = "Gewebe,Gen,Wert\n".to_owned() + &rows.iter().map(line).collect::<String>();
            assert_eq!(Case::of(&text).run().table(), expected.table());
            Case::of(text + &line(&rows[random.below(9)]))
                .set(Role::A, "kind", "expression")
                .set(Role::A, "sample-column", "1")
                .assert_refused(&["two values"]);
            rows.sort_by_key(|row| row.1);
        }
    }
}

#[test]
fn a_sample_with_much_text_is_named_with_a_remedy_that_works() {
    for share in [40, 95] {
        let mut columns = counts(&mut Random::new(15, "text"), 8);
        (0..GENES).filter(|gene| gene % 100 < share).for_each(|gene| columns[4].values[gene] = f64::NAN);
        let text = written(&columns).replace("NaN", "<LOD");
        let found = inspect(&text, &[]);
        assert_eq!(found.entries, 7);
        assert_warns(&found, NoticeKind::SamplesLeftOut, &["\"s4\"", "\"<LOD\"", "with NA"]);
        assert_eq!(inspect(&text.replace("<LOD", "NA"), &[]).entries, 8);
    }
    let line = |gene: usize| {
        let (late, note) = if gene < 1200 { ("<LOD".to_owned(), "kinase") } else { (gene.to_string(), "unknown") };
        format!("G{gene}\t{}\t{}\t{}\t{}\t{late}\t{note}", gene % 7, gene % 11, gene % 13, gene % 17)
    };
    let found = inspect(&("gene\ta\tb\tc\td\tlate\tnote\n".to_owned() + &rows(1500, line)), &[]);
    assert_warns(&found, NoticeKind::SamplesLeftOut, &["\"late\""]);
    assert!(found.notices.iter().all(|notice| notice.level == Level::Info || !notice.text.contains("\"note\"")));
}

#[test]
fn samples_are_not_left_out_for_their_number_format() {
    for (seed, whole) in (0..).zip([8, 12, 4]) {
        let mut random = Random::new(seed, "formats");
        let mut columns = counts(&mut random, 16);
        columns[whole..]
            .iter_mut()
            .flat_map(|own| &mut own.values)
            .for_each(|count| *count *= 0.9 + 0.2 * random.uniform());
        let found = inspect(&written(&columns), &[]);
        assert_eq!(having(&found, ColumnRole::Sample), titles(&columns));
        assert_warns(&found, NoticeKind::SamplesInDoubt, &["fractions"]);
    }
}

#[test]
fn logarithms_of_the_same_samples_are_still_another_measure() {
    let mut random = Random::new(16, "paired");
    let lengths = column("", |_| libm::exp(0.7 * random.normal())).values;
    let samples = counts(&mut random, 8);
    let logs = mapped(&samples, "x.", |gene, count| libm::log2(1.0 + count / lengths[gene]));
    assert_eq!(having(&inspect(&written(&[&samples[..], &logs].concat()), &[]), ColumnRole::Sample), titles(&samples));
}

#[test]
fn a_title_alone_leaves_out_no_sample_of_ratios() {
    let mut random = Random::new(17, "ratios");
    let trend = column("", |_| random.normal()).values;
    let named = ["log phase", "GC B cell", "total RNA"];
    // Without a common trend, and with one that the first sample runs against.
    for pull in [0.0, 3.0] {
        let sample = |sample: usize| {
            let title = named.get(sample).map_or(format!("s{sample}"), |title| (*title).to_owned());
            column(&title, |gene| random.normal() + trend[gene] * if sample == 0 { -pull } else { pull })
        };
        let samples: Vec<_> = (0..12).map(sample).collect();
        let text = written(&[&samples[..], &[column("GC content", |_| 40.0 + 5.0 * random.uniform())]].concat());
        let found = inspect(&text, &[]);
        assert_eq!(having(&found, ColumnRole::Sample), titles(&samples));
        assert_warns(&found, NoticeKind::SamplesInDoubt, &["\"log phase\""]);
        let few_genes = text.lines().take(16).collect::<Vec<_>>().join("\n");
        assert_eq!(having(&inspect(&few_genes, &[]), ColumnRole::Sample), titles(&samples));
    }
}

#[test]
fn a_sample_of_ratios_that_hardly_responds_is_kept() {
    let mut random = Random::new(19, "responses");
    let response = column("", |_| 2.0 * random.normal()).values;
    let strength = |sample: usize| if sample < 2 { 0.0 } else { 1.0 };
    let samples: Vec<_> = (0..16)
        .map(|sample| column(&format!("s{sample}"), |gene| strength(sample) * response[gene] + 0.3 * random.normal()))
        .collect();
    let found = inspect(&written(&samples), &[]);
    assert_eq!((found.entries, warnings(&found)), (16, vec![]));
}

#[test]
fn the_values_of_a_long_table_vary_with_gene_and_sample() {
    let value = |gene: usize, sample: usize| (gene * gene + 7 * sample * (gene % 5 + 1)) % 1013;
    // With 1,500 genes, the first rows are all of one sample.
    for genes in [40, 1500] {
        let table = |header: &str, before: &dyn Fn(usize, usize) -> usize| {
            let line = |gene, sample| format!("G{gene},T{sample},{},{}.5", before(gene, sample), value(gene, sample));
            format!("gene_id,sample,{header}\n") + &rows(genes * 6, |row| line(row % genes, row / genes))
        };
        let lengths = table("x,y", &|gene, _| 500 + gene * 37 % 4001);
        let depths = table("x,y", &|_, sample| 1_000_000 + 999 * sample);
        for text in [&lengths, &depths, &table("x,y", &|gene, sample| sample * genes + gene)] {
            let found = inspect(text, &[]);
            assert_eq!(having(&found, ColumnRole::Values), ["y"]);
            assert!(!warnings(&found).contains(&NoticeKind::ColumnsInDoubt));
        }
        Case::of(lengths + "G0,T6,500,high\n").assert_refused(&[&format!("line {}", genes * 6 + 2), "\"high\""]);

        let text = table("effective_length,TPM", &|gene, sample| 500 + gene * 37 % 4001 + sample);
        assert_warns(
            &inspect(&text, &[]),
            NoticeKind::ColumnsInDoubt,
            &["\"TPM\" is taken", "also be in \"effective_length\""],
        );
        let found = inspect(&text, &[("value-column", "3")]);
        assert_eq!(having(&found, ColumnRole::Values), ["effective_length"]);
        assert!(!warnings(&found).contains(&NoticeKind::ColumnsInDoubt));
    }
}

#[test]
fn links_of_all_against_all_are_not_turned_into_a_table_in_silence() {
    let list = |header: &str, size: f64| {
        let mut random = Random::new(18, "all");
        (0..240).fold(format!("{header}\n"), |text, row| {
            text + &format!("m{},G{},{:.4}\n", row / 30, row % 30, size * (2.0 * random.uniform() - 1.0))
        })
    };
    for header in ["miRNA,gene,correlation", "u,v,rho", "miRNA,gene,Pearson r"] {
        assert_eq!(Case::of(list(header, 1.0)).run().links().len(), 240, "{header}");
    }
    for text in [list("u,v,PCC", 1.0), list("miRNA,gene,energy", 20.0)] {
        Case::of(&text).run().assert_warns(NoticeKind::Orientation, &["kind to network"]);
        assert_eq!(Case::of(&text).set(Role::A, "kind", "network").run().links().len(), 240);
        assert!(!warnings(&inspect(&text, &[("kind", "expression")])).contains(&NoticeKind::Orientation));
    }
    for text in [list("tissue,gene,z score", 1.0), list("u,v,w", 5.0)] {
        let found = inspect(&text, &[]);
        assert_eq!((found.entries, warnings(&found)), (8, vec![]));
    }
}

#[test]
fn counts_follow_the_orientation_and_the_samples_left_out() {
    let text = written(&counts(&mut Random::new(10, "counts"), 30));
    assert_eq!(inspect(&text, &[("drop-samples", "s1,s2")]).counts(), "200 rows, 28 samples");
    let turned = [("genes-in", "columns"), ("keep-samples", "*"), ("drop-samples", "G7")];
    assert_eq!(inspect(&text, &turned).counts(), "30 columns, 199 samples");
}

/// A ring of 40 nodes, each linked to the next three. `cells` writes a row from its number and its two nodes.
fn ring(header: &str, mut cells: impl FnMut(usize, usize, usize) -> String) -> String {
    (0..120).fold(header.to_owned(), |text, row| text + &cells(row, row / 3, (row / 3 + 1 + row % 3) % 40) + "\n")
}

#[test]
fn flags_counts_and_identifiers_are_no_weights() {
    let mut random = Random::new(11, "weights");
    for (least, span) in [(0, 2), (20, 5), (20_000_000, 9_000_000), (1995, 25)] {
        let found = inspect(&ring("u v x\n", |_, a, b| format!("N{a} N{b} {}", least + random.below(span))), &[]);
        assert_eq!((guess(&found, "weight-column"), found.entries), ("none", 120));
        assert_warns(&found, NoticeKind::WeightsInDoubt, &["\"x\""]);
        let text = ring("u v x y\n", |_, a, b| {
            format!("N{a} N{b} {} {:.2}", least + random.below(span), 0.1 + random.uniform())
        });
        let found = inspect(&text, &[]);
        assert_eq!((having(&found, ColumnRole::Weight), warnings(&found)), (vec!["y"], vec![]));
    }
    let scores = inspect(&ring("u v x\n", |_, a, b| format!("N{a} N{b} {}", 700 + random.below(300))), &[]);
    assert_eq!(guess(&scores, "weight-column"), "x");
    let text = ring("u v x y\n", |_, a, b| {
        format!("N{a} N{b} {:.4} {:.4}", 0.1 * random.uniform(), 0.5 + 0.5 * random.uniform())
    });
    let rivalled = inspect(&text, &[]);
    assert_eq!(having(&rivalled, ColumnRole::Weight), ["y"]);
    assert_warns(&rivalled, NoticeKind::WeightsInDoubt, &["\"y\"", "\"x\""]);
}

#[test]
fn the_ends_of_a_link_are_the_columns_that_share_names() {
    for (text, ends) in [
        (ring("k l m n x\n", |row, a, b| format!("E{a} N{a} E{b} N{b} 0.{}", row + 1)), ["k", "m"]),
        (ring("k l m n x\n", |row, a, b| format!("{} N{a} {} N{b} 0.{}", 900 + a, 900 + b, row + 1)), ["l", "n"]),
        (ring("k l m x\n", |row, a, b| format!("link{row} N{a} N{b} 0.{}", row + 1)), ["l", "m"]),
    ] {
        let found = inspect(&text, &[]);
        assert_eq!([guess(&found, "from-column"), guess(&found, "to-column")], ends);
        assert_eq!((found.names, found.entries, guess(&found, "weight-column")), (40, 120, "x"));
    }
}

#[test]
fn a_first_line_is_a_count_only_if_it_adds_up() {
    let links = |first: &str| inspect(&ring(first, |_, a, b| format!("{a} {b}")), &[]).entries;
    assert_eq!(["40 120\n", "40 121\n", "39 120\n", "0 20\n"].map(links), [120, 121, 121, 121]);
}

#[test]
fn networkx_attributes_and_tiny_weights_are_read() {
    let text = "A B {'colour': 'red', 'weight': 0.9}\nB C {'weight': np.float64(0.5)}\nC D {}\n";
    assert_eq!(Case::of(text).run().links(), ["A B 0.9", "B C 0.5", "C D 1"]);
    let outcome = Case::of("A B 1e-50\nB C 0.5\n").run();
    assert_eq!(outcome.links().len(), 2);
    outcome.assert_warns(NoticeKind::WeightsInDoubt, &["1.2e-38", "1 weight"]);
}

#[test]
fn a_refusal_names_the_cut_off_or_the_declared_size() {
    Case::of("A B 0.5\nB C -0.7\n").set(Role::A, "min-weight", "2").assert_refused(&[
        "cut-off of 2",
        "is 0.7",
        "Lower",
    ]);
    Case::of("#1.2\n60000\t17000\nName\tDescription\ts1\n").assert_refused(&["more than 150,000,000 values"]);
    let table = written(&counts(&mut Random::new(12, "cut"), 6));
    Case::of(table).set(Role::A, "min-count", "1e12").assert_refused(&["least total count", "Lower"]);
}

#[test]
fn a_no_break_space_splits_no_group() {
    let mut columns = counts(&mut Random::new(13, "groups"), 8);
    for (sample, column) in columns.iter_mut().enumerate() {
        let space = [' ', '\u{a0}'][sample % 2];
        column.title = format!("left{space}{}{space}{}", ["arm", "leg", "eye", "ear"][sample / 2], sample % 2 + 1);
    }
    let case = Case::of(written(&columns));
    let sheet: String = columns
        .iter()
        .map(|column| format!("{}\t{}\n", column.title, column.title.trim_end_matches(['1', '2'])))
        .collect();
    for case in [
        case.clone().set(Role::A, "average-replicates", "yes"),
        case.with(Role::SampleSheet(DataSetId::A), format!("sample\tgroup\n{sheet}")),
    ] {
        assert_eq!(case.run().table().samples, ["left arm", "left leg", "left eye", "left ear"]);
    }
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn each_ordinary_table_and_link_list_reads_as_expected() {
    let folder = real_data("data/ordinary");
    let text = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    for row in cells(&text("expected.tsv")).iter().skip(1).filter(|row| row[1] != "similarity") {
        let found = inspect(&text(&row[0]), &[]);
        assert_eq!([found.kind.to_string(), found.names.to_string()], row[1..3], "{}", row[0]);
        if row[3].is_empty() {
            let warned = found.notices.iter().filter(|notice| notice.level == Level::Warning);
            assert_says(&warned.map(|notice| notice.text.as_str()).collect::<String>(), &[&row[5]]);
        } else {
            assert_eq!(found.entries.to_string(), row[3], "{}", row[0]);
        }
        if let Some((option, value)) = row[4].split_once('=') {
            assert_eq!(guess(&found, option), value, "{}", row[0]);
        }
    }
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn no_sample_of_a_real_table_is_left_out() {
    let data = real_data("data");
    let tables = [
        "atlas/human_gtex",
        "atlas/human_gnf",
        "atlas/mouse_gnf",
        "atlas/human_fantom5",
        "atlas/mouse_cells",
        "cells/pancreas_human_pooled",
        "cells/pancreas_mouse_pooled",
        "cell_types/cortex_human",
        "cell_types/midbrain_mouse",
        "cell_types/stylophora",
        "cell_types/xenia",
        "organs/human",
        "organs/platypus",
        "yeasts/scer",
        "yeasts/spom",
    ];
    for name in tables {
        let file = read(std::fs::read(data.join(format!("{name}.tsv.gz"))).unwrap(), &[]).unwrap();
        let in_file = file.description.entries;
        assert_eq!(describe_alone(file, &FileOptions::default()).entries, in_file, "{name}");
    }
}
