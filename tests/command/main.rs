//! The command's contract: its files, its exit status, and what a failure leaves behind.

mod accuracy;
mod compare;
mod designs;
mod findings;
mod folder;
#[path = "../support/real_data.rs"]
mod real_data;
mod real_findings;
mod search;
mod threads;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// The exit status and standard error of `netkin` with these space-separated arguments.
fn netkin(folder: &Path, arguments: &str) -> (i32, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_netkin")).current_dir(folder).args(arguments.split(' ')).output().unwrap();
    assert_eq!(output.stdout, b"", "progress and notices belong on standard error");
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn simulated(flags: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    let (status, log) = netkin(folder.path(), &format!("simulate --out . --genes 150 {flags}"));
    assert_eq!(status, 0, "{log}");
    folder
}

fn contents(folder: &Path) -> BTreeMap<String, Option<Vec<u8>>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).ok())).collect()
}

fn rows(path: &Path) -> Vec<Vec<String>> {
    fs::read_to_string(path).unwrap().lines().map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

fn unpacked(path: &Path) -> String {
    std::io::read_to_string(flate2::read::MultiGzDecoder::new(fs::File::open(path).unwrap())).unwrap()
}

const ALIGN: &str = "align a.tsv.gz b.tsv.gz --similarity similarity.tsv --out out";

#[test]
fn a_simulated_case_aligns_into_the_promised_files() {
    for (simulation, alignment) in [("--kind expression", "--global"), ("--kind weighted --directed", "--directed")] {
        let folder = simulated(simulation);
        let (status, log) = netkin(folder.path(), &format!("{ALIGN} --preset paper {alignment}"));
        assert_eq!(status, 0, "{log}");
        let out = folder.path().join("out");
        let mut promised =
            vec![".netkin-record.json", "alignment.tsv", "left_out.tsv", "listed_pairs.tsv", "summary.json"];
        if simulation.ends_with("expression") {
            promised.splice(4..4, ["sample_map.tsv", "shifts.tsv"]);
        }
        promised.insert(2, "families.tsv");
        if !simulation.ends_with("expression") {
            promised.insert(2, "complexes.tsv");
        }
        assert_eq!(contents(&out).keys().collect::<Vec<_>>(), promised);

        let (pairs, truth) = (rows(&out.join("alignment.tsv")), rows(&folder.path().join("truth.tsv")));
        assert_eq!(
            pairs[0].join(" "),
            "gene_a gene_b probability score link_score node_score excess_link_score relation"
        );
        assert!(pairs[1..].iter().all(|row| row[2].is_empty()), "the paper's method has no probabilities");
        let right = pairs.iter().filter(|row| truth.contains(&row[..2].to_vec())).count();
        assert!(right * 10 > truth.len() * 8, "{right} of {}", truth.len());

        let listed = rows(&out.join("listed_pairs.tsv"));
        assert!(listed[0].join(" ").starts_with("gene_a gene_b aligned probability link_score excess_link_score"));
        assert_eq!(listed.len() - 1, rows(&folder.path().join("similarity.tsv")).len());
        let kept = listed.iter().filter(|row| row[2] == "true").count();
        assert_eq!(kept, pairs.iter().filter(|row| row[7] == "listed").count());

        let summary: serde_json::Value = serde_json::from_slice(&fs::read(out.join("summary.json")).unwrap()).unwrap();
        assert_eq!((&summary["format_version"], &summary["genes_a"]), (&1.into(), &153.into()));
        assert_eq!(
            (&summary["aligned_pairs"], &summary["settings"]["preset"]),
            (&(pairs.len() - 1).into(), &"paper".into())
        );
        assert!(summary["link_divergence"].as_f64().unwrap() > 0.0 && summary["notices"].is_array());
        assert!(summary["parameters"]["lambda_n"].is_f64());
    }
}

#[test]
fn a_failed_run_leaves_earlier_results_as_they_were() {
    let folder = simulated("--seed 2");
    let out = folder.path().join("out");
    assert_eq!(netkin(folder.path(), &format!("{ALIGN} --preset paper")).0, 0);
    let before = contents(&out);

    let table = "gene\ts1\ts2\ts3\ts4\ts5\nA001\t1\t2\t3\t4\t5\nA002\t2\t1\t3\t4\t5\nA003\t1\t2\t3x\t4\t5\nA004\t5\t2\t3\t4\t1\n";
    fs::write(folder.path().join("bad.tsv"), table).unwrap();
    let (status, log) = netkin(folder.path(), "align bad.tsv b.tsv.gz --out out");
    assert!(status == 1 && log.contains("bad.tsv, line 4") && log.contains("3x"), "{log}");
    assert_eq!(netkin(folder.path(), "align missing.tsv b.tsv.gz --out out").0, 1);
    assert_eq!(contents(&out), before);

    // The last of the files cannot be put in place, so the others must not stay either.
    fs::remove_file(out.join("summary.json")).unwrap();
    fs::create_dir(out.join("summary.json")).unwrap();
    let before = contents(&out);
    let (status, log) = netkin(folder.path(), &format!("{ALIGN} --preset paper --global"));
    assert!(status == 1 && log.contains("--out"), "{log}");
    assert_eq!(contents(&out), before);
}

#[test]
fn bad_usage_has_its_own_exit_status() {
    let folder = TempDir::new().unwrap();
    for arguments in ["align a", "align a b --genes some", "align a b --preset best", "simulate --out x --loss 2"] {
        assert_eq!(netkin(folder.path(), arguments).0, 2, "{arguments}");
    }
    assert!(contents(folder.path()).is_empty());
}

#[test]
fn a_report_keeps_names_as_text_and_leaves_with_its_run() {
    use calamine::Reader;

    let folder = TempDir::new().unwrap();
    let name = |node: usize| ["<b>x</b>", "A&B", "=1+1"].get(node).map_or(format!("n{node}"), |name| name.to_string());
    let ends = (0..60).flat_map(|from| (0..from).map(move |to| (from, to))).filter(|(from, to)| from % 6 == to % 6);
    let links: String = ends.map(|(from, to)| format!("{}\t{}\n", name(from), name(to))).collect();
    let list: String = (0..60).map(|node| format!("{0}\t{0}\n", name(node))).collect();
    fs::write(folder.path().join("links.tsv"), links).unwrap();
    fs::write(folder.path().join("list.tsv"), list).unwrap();
    let align = "align links.tsv links.tsv --similarity list.tsv --preset paper --global --out out";
    let (status, log) = netkin(folder.path(), &format!("{align} --report"));
    assert_eq!(status, 0, "{log}");

    let out = folder.path().join("out");
    for file in ["report.html", "network.graphml"] {
        let text = fs::read_to_string(out.join(file)).unwrap();
        assert!(text.contains("&lt;b&gt;x") && text.contains("A&amp;B") && !text.contains("<b>"), "{file}");
    }
    let network = fs::read_to_string(out.join("network.graphml")).unwrap();
    assert_eq!(network.matches("<edge ").count(), 6 * 45);
    assert!(network.contains(r#"attr.name="label""#) && network.contains(r#"<data key="label">A&amp;B / "#));
    let mut workbook: calamine::Xlsx<_> = calamine::open_workbook(out.join("results.xlsx")).unwrap();
    let sheet = workbook.worksheet_range("alignment").unwrap();
    assert_eq!(sheet.height(), 61);
    assert!((0..3).all(|node| sheet.rows().any(|row| row[0] == calamine::Data::String(name(node)))));

    assert_eq!(netkin(folder.path(), align).0, 0);
    assert!(!out.join("report.html").exists() && !out.join("figures/convergence.svg").exists());
}

#[test]
fn the_mirror_test_writes_its_curves_and_refuses_a_link_list() {
    let (folder, table) = (TempDir::new().unwrap(), netkin::simulate::mixtures(153, 320, 1));
    let line =
        |(gene, values): (&str, &[f32])| values.iter().fold(format!("\n{gene}"), |line, x| format!("{line}\t{x}"));
    let lines: String = table.genes.iter().zip(table.values.iter_rows()).map(line).collect();
    fs::write(folder.path().join("a.tsv"), format!("gene\t{}{lines}", table.samples.join("\t"))).unwrap();
    let (status, log) = netkin(folder.path(), "mirror a.tsv --genes 100 --known 0.01,0.3 --out out");
    assert!(status == 0 && log.contains("100 of 153 genes") && log.contains("from 30.0% of the pairs"), "{log}");
    let table = rows(&folder.path().join("out/mirror.tsv"));
    assert_eq!(table[..2], [["rho_in", "iteration", "rho_out"], ["0.01", "0", "0.01"]]);
    assert!(table.last().unwrap()[2].parse::<f64>().unwrap() > 0.9);
    assert!(fs::read_to_string(folder.path().join("out/mirror.svg")).unwrap().contains("30% known"));

    let (status, log) = netkin(simulated("--kind binary").path(), "mirror a.tsv.gz --out out");
    assert!(status == 1 && log.contains("Give an expression table"), "{log}");
}

#[test]
fn the_library_gives_the_commands_files_and_can_be_stopped() {
    use std::ops::ControlFlow;

    let folder = simulated("--kind binary --decoys 2");
    assert_eq!(netkin(folder.path(), ALIGN).0, 0);
    let file = |name: &str| folder.path().join(name);
    let aligner = netkin::Aligner::new(file("a.tsv.gz"), file("b.tsv.gz")).similarity(file("similarity.tsv"));
    let alignment = aligner.run().unwrap();
    let (name, table) = &alignment.files()[0];
    assert_eq!(*table, fs::read(file("out").join(name)).unwrap());
    let written = rows(&file("out/alignment.tsv"));
    assert_eq!(alignment.pairs().len(), written.len() - 1);
    assert!(alignment.pairs().all(|pair| written.iter().any(|row| row[..2] == [pair.gene_a, pair.gene_b])));
    assert!(aligner.run_watched(|_| ControlFlow::Break(())).unwrap_err().cause.contains("stopped"));
}

#[test]
fn bash_completes_commands_and_flags() {
    let offers = |words: &str| {
        let script = format!(
            "eval \"$({} completions bash)\"; COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); \
             _netkin netkin \"${{COMP_WORDS[COMP_CWORD]}}\" \"${{COMP_WORDS[COMP_CWORD - 1]}}\"; echo \"${{COMPREPLY[@]}}\"",
            env!("CARGO_BIN_EXE_netkin")
        );
        String::from_utf8(Command::new("bash").args(["-c", &script]).output().unwrap().stdout).unwrap()
    };
    assert_eq!(
        ["netkin mi", "netkin align --self", "netkin align --preset p"].map(offers),
        ["mirror\n", "--self-check\n", "paper\n"]
    );
}

#[test]
fn export_writes_a_projects_files_as_its_run_did_and_keeps_the_project() {
    let folder = simulated("--kind expression");
    assert_eq!(netkin(folder.path(), &format!("{ALIGN} --report --self-check --species-a Newt")).0, 0);
    let mut written = contents(&folder.path().join("out"));
    for out in ["again", "out"] {
        let (status, log) = netkin(folder.path(), &format!("export out/project.netkin --out {out}"));
        assert_eq!(status, 0, "{log}");
    }
    assert_eq!(contents(&folder.path().join("out")), written);
    written.retain(|name, _| name != "project.netkin" && !name.starts_with('.'));
    let exported = contents(&folder.path().join("again"));
    assert!(written.len() > 7 && written.iter().all(|(name, bytes)| exported[name] == *bytes));

    let (status, log) = netkin(folder.path(), "export similarity.tsv --out none");
    assert!(status == 1 && log.contains("similarity.tsv: This file is not a Netkin project"), "{log}");
}

#[test]
fn control_characters_in_names_leave_all_markup_well_formed() {
    let folder = simulated("--seed 1");
    let path = folder.path();
    for (name, side) in [("a.tsv.gz", 0), ("b.tsv.gz", 1), ("similarity.tsv", 2)] {
        let text = if side < 2 { unpacked(&path.join(name)) } else { fs::read_to_string(path.join(name)).unwrap() };
        let marked = |cell: &str| {
            let is_name = cell.parse::<f64>().is_err() && cell.len() > 1;
            if is_name { format!("{}\u{1}<\u{FFFF}{}", &cell[..1], &cell[1..]) } else { cell.to_owned() }
        };
        let lines = text.lines().map(|line| line.split('\t').map(marked).collect::<Vec<_>>().join("\t") + "\n");
        fs::write(path.join(format!("{side}.tsv")), lines.collect::<String>()).unwrap();
    }
    let (status, log) = netkin(path, "align 0.tsv 1.tsv --similarity 2.tsv --out out --report --species-a x\u{1b}y");
    assert_eq!(status, 0, "{log}");
    assert!(fs::read_to_string(path.join("out/alignment.tsv")).unwrap().contains('\u{1}'));

    let mut files = contents(&path.join("out/figures"));
    files.extend(contents(&path.join("out")).into_iter().filter(|(name, _)| name.ends_with("ml")));
    let mut workbook = zip::ZipArchive::new(fs::File::open(path.join("out/results.xlsx")).unwrap()).unwrap();
    let strings = std::io::read_to_string(workbook.by_name("xl/sharedStrings.xml").unwrap()).unwrap();
    files.insert("results.xlsx".to_owned(), Some(strings.into_bytes()));
    assert!(files.len() > 10);
    for (name, bytes) in files {
        let text = String::from_utf8(bytes.unwrap()).unwrap();
        assert!(!text.contains(['\u{1}', '\u{1b}', '\u{FFFF}']) && !text.contains(" < "), "{name}");
    }
}

#[test]
fn too_large_a_family_is_refused_before_the_run() {
    let folder = TempDir::new().unwrap();
    assert_eq!(netkin(folder.path(), "simulate --out . --genes 1800").0, 0);
    let pairs = rows(&folder.path().join("truth.tsv"));
    let family = pairs.iter().take(1500).flat_map(|x| pairs.iter().take(1500).map(|y| format!("{}\t{}\n", x[0], y[1])));
    fs::write(folder.path().join("similarity.tsv"), family.collect::<String>()).unwrap();
    let (status, log) = netkin(folder.path(), &format!("{ALIGN} --report"));
    assert!(status == 1 && log.contains("Leave the largest families out"), "{log}");
}

#[test]
fn the_mirror_test_advises_a_flag_of_its_own_for_too_many_genes() {
    let folder = TempDir::new().unwrap();
    let mut random = netkin::random::Random::new(0, "test");
    let mut row = |name: String| (0..12).fold(name, |row, _| format!("{row}\t{:.2}", 8.0 + random.normal())) + "\n";
    let header = (0..12).fold("gene".to_owned(), |row, sample| format!("{row}\ts{sample}")) + "\n";
    let table: String = (0..30_000).map(|gene| row(format!("g{gene}"))).collect();
    fs::write(folder.path().join("large.tsv"), header + &table).unwrap();
    let (status, log) = netkin(folder.path(), "mirror large.tsv --out out --genes 30000");
    let advised = log.split_once("The flag is --genes ").map(|(_, rest)| rest.trim_end().trim_end_matches('.'));
    assert!(status == 1 && advised.is_some_and(|count| count.parse::<usize>().is_ok()), "{log}");
    assert!(!log.contains("preset"), "{log}");
}

#[test]
fn a_project_without_pairs_keeps_its_headers_and_an_empty_list_of_samples() {
    let folder = simulated("--kind expression");
    let (status, log) = netkin(folder.path(), "align a.tsv.gz b.tsv.gz --drop-samples-b , --report --out out");
    assert_eq!(status, 0, "{log}");
    assert_eq!(netkin(folder.path(), "export out/project.netkin --out again").0, 0);
    let [run, exported] = ["out", "again"].map(|out| fs::read(folder.path().join(out).join("summary.json")).unwrap());
    assert!(run == exported);
    let mut project = zip::ZipArchive::new(fs::File::open(folder.path().join("out/project.netkin")).unwrap()).unwrap();
    let pairs = std::io::read_to_string(project.by_name("comparisons/a-b/pairs.tsv").unwrap()).unwrap();
    assert!(pairs.starts_with("gene_a\tgene_b\taligned\t"));
}

#[test]
fn every_pair_of_the_list_has_a_row_and_those_left_out_have_their_reason() {
    let folder = TempDir::new().unwrap();
    let table = |side: &str, more: &str| {
        let row = |gene: usize| {
            let counts =
                (1..=6).map(|sample| (20 + (gene + 3) * (gene + 1) * sample * sample % (60 + gene * 9)).to_string());
            format!("{side}{gene}\t{}\n", counts.collect::<Vec<_>>().join("\t"))
        };
        format!("gene\tliver\tbrain\theart\tlung\tskin\tgut\n{}{more}", (0..40).map(row).collect::<String>())
    };
    let pairs: String = (0..40).map(|gene| format!("a{gene}\tb{gene}\n")).collect();
    for (name, text) in [
        ("a.tsv", table("a", "faint\t1\t0\t2\t0\t0\t1\n")),
        ("b.tsv", table("b", "flat\t70\t70\t70\t70\t70\t70\n")),
        ("list.tsv", pairs + "faint\tb1\na2\tflat\na3\tgone\nlost\t=gone\n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let left_out = |flags: &str| {
        let (status, log) = netkin(folder.path(), &format!("align a.tsv b.tsv --similarity list.tsv --out out{flags}"));
        assert_eq!(status, 0, "{log}");
        let [listed, left_out] =
            ["listed_pairs", "left_out"].map(|name| rows(&folder.path().join(format!("out/{name}.tsv"))));
        assert_eq!(listed.len() - 1 + left_out.len() - 1, 44);
        left_out.iter().map(|row| row.join(" ")).collect::<Vec<_>>()
    };
    let expected = [
        "gene_a gene_b reason applies_to",
        "a2 flat constant gene_b",
        "a3 gone absent gene_b",
        "faint b1 few_counts gene_a",
        "lost '=gone absent both",
    ];
    assert_eq!(left_out(""), expected);
    let narrowed = left_out(" --genes variable:25 --report");
    assert_eq!(narrowed.iter().filter(|row| row.ends_with("outside_gene_set both")).count(), 15);
    assert_eq!(netkin(folder.path(), "export out/project.netkin --out again").0, 0);
    assert_eq!(rows(&folder.path().join("again/left_out.tsv")), rows(&folder.path().join("out/left_out.tsv")));
}
