//! Projects of every format version open whole, and a damaged or newer one is refused.
//!
//! The files in `format-N` are never made anew. Each `NAME.netkin` has the folder `NAME` with the result files of its run.

use std::collections::BTreeSet;
use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;
use netkin::analysis::{ClusterRule, is_supported};
use netkin::notice::{Error, NoticeKind};
use netkin::present::export::{Export, notices};
use netkin::progress::complete;
use netkin::record::{Comparison, ScoredPair};
use netkin::session::{OpenedStudy, Study};
use netkin::store::FORMAT_VERSION;
use serde_json::Value;

#[path = "../support/real_data.rs"]
mod real_data;

/// The formats before today's.
const EARLIER_FORMATS: [u32; 2] = [1, 2];

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/project").join(name)
}

fn stored_projects() -> Vec<PathBuf> {
    let of_version = |version| {
        let entries = fs::read_dir(stored(&format!("format-{version}"))).expect("each version keeps its files");
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
    };
    EARLIER_FORMATS.into_iter().flat_map(of_version).collect()
}

fn open(bytes: &[u8]) -> Result<OpenedStudy, Error> {
    complete(async |pace| Study::open(Cursor::new(bytes), pace).await)
}

fn saved_again(opened: &OpenedStudy) -> Vec<u8> {
    complete(async |pace| opened.study.save(&opened.names, pace).await).unwrap()
}

fn file(opened: &OpenedStudy, name: &str) -> String {
    let bytes = complete(async |pace| opened.study.file(name, &opened.names, ClusterRule::default(), pace).await);
    String::from_utf8(bytes.unwrap()).unwrap()
}

/// Each result file of the run that made a project, by its name.
fn files_of_its_run(project: &Path) -> Vec<(String, String)> {
    let read = |entry: fs::DirEntry| {
        let (name, bytes) = (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap());
        match name.strip_suffix(".gz") {
            Some(name) => (name.to_owned(), std::io::read_to_string(GzDecoder::new(&*bytes)).unwrap()),
            None => (name, String::from_utf8(bytes).unwrap()),
        }
    };
    fs::read_dir(project.with_extension("")).unwrap().map(|entry| read(entry.unwrap())).collect()
}

/// Later releases may add columns, so only the stored ones are compared.
fn assert_has_columns(table: &str, stored: &str, name: &str) {
    let cells = |text: &str| -> Vec<Vec<String>> {
        text.lines().map(|line| line.split('\t').map(str::to_owned).collect()).collect()
    };
    let (table, stored) = (cells(table), cells(stored));
    let places: Vec<usize> =
        stored[0].iter().map(|name| table[0].iter().position(|own| own == name).unwrap()).collect();
    let kept: Vec<Vec<String>> = table.iter().map(|row| places.iter().map(|&at| row[at].clone()).collect()).collect();
    assert!(kept == stored, "{name}");
}

/// With its rows in the order of their text.
fn in_order(table: &str) -> String {
    let mut lines: Vec<&str> = table.lines().collect();
    lines[1..].sort_unstable();
    lines.join("\n")
}

/// In order, and without its first column.
fn without_numbers(table: &str) -> String {
    in_order(&table.lines().map(|line| line.split_once('\t').unwrap().1).collect::<Vec<_>>().join("\n"))
}

/// The header of a stored `functions.tsv`, and the rows of the listed pairs that are sure enough to carry terms.
fn over_supported_pairs(stored: &str, comparison: &Comparison) -> String {
    let supported = comparison.listed.iter().filter(|pair| pair.aligned && is_supported(comparison, pair));
    let mut pairs: BTreeSet<[&str; 2]> = supported.map(|pair| comparison.names(pair.pair())).collect();
    pairs.insert(["gene_a", "gene_b"]);
    let is_kept = |row: &&str| pairs.contains(&[0, 1].map(|column| row.split('\t').nth(column).unwrap()));
    let kept: String = stored.split_inclusive('\n').filter(is_kept).collect();
    assert!(kept.lines().count() > 10);
    kept
}

fn assert_has_fields(now: &Value, stored: &Value, name: &str) {
    match stored {
        Value::Object(fields) => fields.iter().for_each(|(field, value)| assert_has_fields(&now[field], value, field)),
        _ => assert_eq!(now, stored, "{name}"),
    }
}

/// The same project, with one entry's text changed.
fn edited(project: &[u8], entry: &str, edit: impl Fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let mut old = zip::ZipArchive::new(Cursor::new(project)).unwrap();
    let mut new = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..old.len() {
        let (mut file, mut bytes) = (old.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        let name = file.name().unwrap().to_string();
        new.start_file(&name, zip::write::SimpleFileOptions::default()).unwrap();
        new.write_all(&if name == entry { edit(bytes) } else { bytes }).unwrap();
    }
    new.finish().unwrap().into_inner()
}

fn replacing(old: &str, new: &str) -> impl Fn(Vec<u8>) -> Vec<u8> {
    move |bytes| {
        let text = String::from_utf8(bytes).unwrap();
        assert!(text.contains(old), "{old}");
        text.replacen(old, new, 1).into_bytes()
    }
}

fn entry(project: &[u8], name: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    zip::ZipArchive::new(Cursor::new(project)).unwrap().by_name(name).unwrap().read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn the_projects_of_format_3_give_the_files_of_their_runs() {
    for name in ["profile", "links", "species"] {
        let path = stored(&format!("format-3/{name}.netkin"));
        let (first, files) = (open(&fs::read(&path).unwrap()).unwrap(), files_of_its_run(&path));
        assert!(files.len() >= 4, "{name}");
        for opened in [&open(&saved_again(&first)).unwrap(), &first] {
            files.iter().for_each(|(name, stored)| assert_has_columns(&file(opened, name), stored, name));
        }
    }
}

#[test]
fn every_stored_project_gives_the_files_of_its_run_even_when_saved_again() {
    assert!(stored_projects().len() >= 6);
    for path in stored_projects() {
        let first = open(&fs::read(&path).unwrap()).unwrap();
        let second = open(&saved_again(&first)).unwrap();
        assert_eq!((&first.files, &first.names), (&second.files, &second.names));
        assert!(first.files.len() >= 3 && first.names == ["Left", "Right"]);
        let [one, other] = [&first, &second].map(|opened| opened.study.comparison());
        assert_eq!(
            (&one.settings, &one.sequence_scores, &one.stability),
            (&other.settings, &other.sequence_scores, &other.stability)
        );
        for (name, stored) in files_of_its_run(&path) {
            for text in [&first, &second].map(|opened| file(opened, &name)) {
                if name == "summary.json" {
                    let [mut now, mut then] = [&text, &stored].map(|text| serde_json::from_str::<Value>(text).unwrap());
                    // Later releases may word a sentence otherwise, and add fields.
                    then["parameters"].as_object_mut().unwrap().remove("in_words");
                    let last_notice = now["notices"].as_array_mut().unwrap().pop().unwrap();
                    assert!(last_notice["text"].as_str().unwrap().starts_with("An earlier release"));
                    assert_has_fields(&now, &then, &name);
                } else if name == "functions.tsv" {
                    // These terms were dealt out without regard to links, so only orthologs may pass them on.
                    let expected = over_supported_pairs(&stored, first.study.comparison());
                    assert_has_columns(&in_order(&text), &in_order(&expected), &format!("{}: {name}", path.display()));
                } else if name == "clusters.tsv" {
                    // Release 0.1 numbered the same clusters in another order.
                    assert_has_columns(&without_numbers(&text), &without_numbers(&stored), &name);
                } else {
                    assert_has_columns(&text, &stored, &format!("{}: {name}", path.display()));
                }
            }
        }
    }
}

/// The link score of a pair that the project does not hold, and whether the model was fitted again for it.
fn what_if(project: &[u8]) -> (f64, bool) {
    let study = open(project).unwrap().study;
    let pairs: &[ScoredPair] = &study.comparison().pairs;
    let stranger = (pairs[0].a, pairs[9].b);
    assert!(study.comparison().scored(stranger).is_none());
    (complete(async |pace| study.what_if(&[stranger], pace).await)[0].link_score, study.is_refitted())
}

#[test]
fn a_model_that_is_missing_outdated_or_wrong_is_fitted_again() {
    for name in ["profile", "paper", "links"] {
        let project = fs::read(stored(&format!("format-2/{name}.netkin"))).unwrap();
        let other =
            fs::read(stored(&format!("format-2/{}.netkin", if name == "links" { "paper" } else { "links" }))).unwrap();
        let spoiled = [
            edited(&project, "project.json", replacing("\"version\": 1", "\"version\": 0")),
            edited(&project, "cache/model.msgpack", |bytes| bytes[..bytes.len() / 2].to_vec()),
            edited(&project, "cache/model.msgpack", |_| entry(&other, "cache/model.msgpack")),
        ];
        let found = spoiled.map(|project| what_if(&project));
        assert!(found[0].0.is_finite() && found == [(found[0].0, true); 3], "{name}: {found:?}");
    }
    assert!(what_if(&fs::read(stored("format-1/profile.netkin")).unwrap()).1);
}

#[test]
fn a_new_project_holds_its_model_and_a_refit_agrees_with_it() {
    let OpenedStudy { study, names, files } = open(&fs::read(stored("format-1/profile.netkin")).unwrap()).unwrap();
    let (mut session, settings) = (netkin::session::Session::default(), study.comparison().settings.clone());
    for file in files {
        let options = settings.reading.of(file.role);
        session.load(file.role, file.name, Box::new(Cursor::new(file.bytes)), &options, &mut |_| ()).unwrap();
    }
    let run = session.run(netkin::session::Plan { settings, ..Default::default() }).unwrap();
    let project = complete(async |pace| run.complete(pace).await?.save(&names, pace).await).unwrap();
    let (score, is_refitted) = what_if(&project);
    assert!(!is_refitted);
    assert_eq!(what_if(&edited(&project, "cache/model.msgpack", |_| Vec::new())), (score, true));
}

#[test]
fn damage_is_refused_or_touches_nothing() {
    let released = EARLIER_FORMATS.map(|version| fs::read(stored(&format!("format-{version}/links.netkin"))).unwrap());
    let todays = saved_again(&open(&released[0]).unwrap());
    for bytes in released.into_iter().chain([todays]) {
        let files = |opened: OpenedStudy| Export { record: &opened.study.record, names: &opened.names }.files();
        let whole = files(open(&bytes).unwrap());
        for place in (0..bytes.len()).step_by(bytes.len() / 200) {
            let refusal = open(&bytes[..place]).err().expect("a cut file cannot be whole").to_string();
            assert!(refusal.contains("not a whole Netkin project"), "{refusal}");
            let mut changed = bytes.clone();
            changed[place] ^= 0x10;
            assert!(open(&changed).ok().is_none_or(|opened| files(opened) == whole));
        }
    }
}

#[test]
fn tables_that_another_program_has_spoiled_are_refused() {
    let project = fs::read(stored("format-2/links.netkin")).unwrap();
    let with_a_row_twice = |bytes: Vec<u8>| {
        let text = String::from_utf8(bytes).unwrap();
        format!("{text}{}\n", text.lines().last().unwrap()).into_bytes()
    };
    for spoiled in [
        edited(&project, "comparisons/a-b/pairs.tsv", replacing("\nA", "\nunknown")),
        edited(&project, "comparisons/a-b/pairs.tsv", with_a_row_twice),
        edited(&project, "species/a/links.tsv", with_a_row_twice),
        edited(&project, "project.json", replacing("\"rows\": ", "\"rows\": 1")),
    ] {
        assert!(open(&spoiled).err().unwrap().cause.contains("not a whole Netkin project"));
    }
}

#[test]
fn a_newer_format_is_named_as_the_cause() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("project.json", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, r#"{{"format_version": {}, "unknown": []}}"#, FORMAT_VERSION + 1).unwrap();
    let refusal = open(archive.finish().unwrap().get_ref()).err().unwrap().to_string();
    assert!(refusal.contains("A newer Netkin"), "{refusal}");
}

#[test]
fn any_zip_tool_gives_the_users_files_the_settings_and_the_pairs() {
    let opened = open(&fs::read(stored("format-1/paper.netkin")).unwrap()).unwrap();
    let (project, first) = (saved_again(&opened), &opened.files[0]);
    assert_eq!(entry(&project, &format!("inputs/{}_{}", first.role, first.name)), *first.bytes);
    let manifest: Value = serde_json::from_slice(&entry(&project, "project.json")).unwrap();
    assert_eq!(manifest["settings"]["link_model"]["value"], "binned");
    let pairs = String::from_utf8(entry(&project, "comparisons/a-b/pairs.tsv")).unwrap();
    assert!(pairs.starts_with("gene_a\tgene_b\taligned\t"));
    assert_eq!(pairs.lines().filter(|row| row.contains("\ttrue\t")).count(), opened.study.comparison().pairs.len());
}

#[test]
#[ignore = "needs NETKIN_DATA"]
fn real_projects_open_with_the_rows_that_they_recorded_and_name_their_release() {
    let mut tables = 0;
    for version in EARLIER_FORMATS {
        for entry in fs::read_dir(real_data::real_data(&format!("projects/format-{version}"))).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_str().unwrap();
            let Some((project, table)) = name.strip_suffix(".gz").and_then(|name| name.split_once('.')) else {
                continue;
            };
            let opened = open(&fs::read(path.with_file_name(format!("{project}.netkin"))).unwrap()).unwrap();
            let stored = std::io::read_to_string(GzDecoder::new(fs::File::open(&path).unwrap())).unwrap();
            let again = open(&saved_again(&opened)).unwrap();
            assert_has_columns(&in_order(&file(&again, table)), &in_order(&stored), name);
            assert!(notices(&again.study.record).iter().any(|notice| notice.kind == NoticeKind::OtherRelease));
            tables += 1;
        }
    }
    assert!(tables >= 9);
}
