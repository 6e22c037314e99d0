//! Three or more species, on simulated trees whose shifts are known.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::rc::Rc;

use netkin::data::{Clade, Tree};
use netkin::notice::{Error, NoticeKind};
use netkin::present::export::{self, PanelExport};
use netkin::progress::complete;
use netkin::record::Step;
use netkin::session::{PanelStudy, Plan, Project, Session};
use netkin::settings::{Role, Settings, SpeciesId};
use netkin::simulate::{Radiated, Radiation, radiate};

type Files = BTreeMap<Role, Vec<u8>>;

fn files_of(radiated: &Radiated) -> Files {
    let mut by_name: BTreeMap<_, _> = radiated.files().into_iter().collect();
    let mut files = Files::from([(Role::Similarity, by_name.remove("orthogroups.tsv").unwrap())]);
    for id in SpeciesId::all().take(radiated.tree.species) {
        files.insert(Role::Network(id), by_name.remove(&*format!("{id}.tsv.gz")).unwrap());
        files.insert(Role::SampleSheet(id), by_name["samples.tsv"].clone());
    }
    files
}

fn session(files: &Files, settings: &Settings) -> Result<Session, Error> {
    let mut session = Session::default();
    for (&role, bytes) in files {
        let source = Box::new(Cursor::new(bytes.clone()));
        session.load(role, format!("{role}.txt"), source, &settings.reading.of(role), &mut |_| ())?;
    }
    Ok(session)
}

fn names(files: &Files) -> Vec<String> {
    SpeciesId::all().filter(|&id| files.contains_key(&Role::Network(id))).map(|id| id.to_string()).collect()
}

fn compare_with(files: &Files, settings: Settings) -> Result<Rc<PanelStudy>, Error> {
    let run = session(files, &settings)?.compare(Plan { settings, example: None }, &names(files))?;
    complete(async |pace| run.complete(false, pace).await)
}

fn compare(files: &Files) -> Rc<PanelStudy> {
    compare_with(files, Settings::default()).unwrap()
}

fn with_tree(mut files: Files, newick: &str) -> Files {
    files.insert(Role::Tree, newick.into());
    files
}

fn with_true_tree(radiated: &Radiated) -> Files {
    with_tree(files_of(radiated), &radiated.tree.newick(&radiated.names(), &radiated.lengths))
}

fn steps(study: &PanelStudy) -> BTreeMap<usize, Step> {
    let genes = study.record.lineages.as_ref().unwrap().genes.iter();
    genes
        .filter_map(|gene| Some((gene.label[2..].trim_end_matches('L').parse::<usize>().unwrap() - 1, gene.step?)))
        .collect()
}

fn small(species: usize) -> Radiated {
    radiate(&Radiation { species, genes: 600, shifts: 20, ..Radiation::default() }).unwrap()
}

#[test]
fn planted_shifts_are_found_on_their_branches_despite_losses_and_copies() {
    for seed in 1..=3 {
        let radiated = radiate(&Radiation { species: 7, seed, ..Radiation::default() }).unwrap();
        let study = compare(&with_true_tree(&radiated));
        let (found, groups) = (steps(&study), &study.record.lineages.as_ref().unwrap().groups);
        let is_right = |shift: &&netkin::simulate::PlantedShift| {
            let step = found[&shift.gene];
            (step.branch, &groups[step.group].name) == (shift.branch, &Radiated::organ(shift.organ))
                && (step.log2_fold - shift.log2_fold).abs() < 1.5
        };
        let right = radiated.shifts.iter().filter(is_right).count();
        assert!(right * 10 >= radiated.shifts.len() * 8, "seed {seed}: {right} of {}", radiated.shifts.len());
        let called: Vec<usize> = found.iter().filter(|(_, step)| step.is_shifted()).map(|(&gene, _)| gene).collect();
        let false_calls = called.iter().filter(|&&gene| radiated.shifts.iter().all(|shift| shift.gene != gene)).count();
        assert!(
            called.len() >= 30 && false_calls * 10 <= called.len(),
            "seed {seed}: {false_calls} of {}",
            called.len()
        );
    }
}

#[test]
fn trees_without_a_shift_seldom_have_one_called() {
    let calls_any = |&seed: &u64| {
        let species = 3 + seed as usize % 6;
        let radiated = radiate(&Radiation { species, genes: 800, shifts: 0, seed, ..Radiation::default() }).unwrap();
        let found = steps(&compare(&files_of(&radiated)));
        assert!(found.len() > 600);
        found.values().any(|step| step.q_value <= 0.05)
    };
    let runs_with_calls = (1..=60).filter(calls_any).count();
    assert!(runs_with_calls <= 3, "{runs_with_calls} of 60");
}

#[test]
fn the_tree_is_found_from_the_expression() {
    let splits = |tree: &Tree| {
        let with_first = |&clade: &Clade| if clade.contains(0) { clade } else { tree.root().without(clade) };
        tree.clades.iter().map(with_first).collect::<std::collections::BTreeSet<_>>()
    };
    for seed in 1..=3 {
        let radiated = radiate(&Radiation { species: 8, seed, ..Radiation::default() }).unwrap();
        assert_eq!(splits(&compare(&files_of(&radiated)).record.tree), splits(&radiated.tree), "seed {seed}");
    }
}

#[test]
fn a_sample_that_one_species_lacks_is_used_where_it_exists() {
    let radiated = radiate(&Radiation { organs: 7, ..Radiation::default() }).unwrap();
    let mut files = with_true_tree(&radiated);
    let sheet = String::from_utf8(files[&Role::SampleSheet(SpeciesId::A)].clone()).unwrap();
    let without_last: Vec<&str> = sheet.lines().filter(|line| !line.starts_with("organ7")).collect();
    files.insert(Role::SampleSheet(SpeciesId::A), without_last.join("\n").into());
    let study = compare(&files);
    let lineages = study.record.lineages.as_ref().unwrap();
    let last = lineages.groups.iter().position(|group| group.name == "organ7").unwrap();
    assert_eq!(lineages.groups[last].samples.iter().flatten().count(), 5);
    assert!(lineages.groups[last].samples[0].is_none() && lineages.shifted().any(|step| step.group == last));
}

#[test]
fn adding_a_species_leaves_a_pairs_tables_unchanged() {
    let four = files_of(&small(4));
    let keeping = |count: usize| -> Files {
        let is_kept = |role: &Role| role.species().is_none_or(|id| id.index() < count);
        four.clone().into_iter().filter(|(role, _)| is_kept(role)).collect()
    };
    let tables = |files: Vec<(String, Vec<u8>)>| {
        files.into_iter().filter(|(name, _)| name.ends_with(".tsv")).collect::<Vec<_>>()
    };
    let run = session(&keeping(2), &Settings::default()).unwrap().run(Plan::default()).unwrap();
    let alone = tables(export::result_files(&complete(async |pace| run.complete(pace).await).unwrap().record));
    assert!(alone.iter().any(|(name, _)| name == "shifts.tsv"));
    let panels = [3, 4].map(|count| compare(&keeping(count)));
    for panel in &panels {
        let pair = complete(async |pace| panel.align([0, 1], pace).await).unwrap();
        assert!(tables(export::result_files(&pair.record)) == alone);
    }
    assert_eq!(panels[0].record.distances[0], panels[1].record.distances[0]);
}

#[test]
fn the_steps_do_not_depend_on_the_seed() {
    let files = files_of(&small(5));
    let [first, second] = [1, 2].map(|seed| {
        let mut settings = Settings::default();
        settings.seed = seed;
        steps(&compare_with(&files, settings).unwrap())
    });
    let calls = |steps: &BTreeMap<usize, Step>| {
        let shifted = steps.iter().filter(|(_, step)| step.is_shifted());
        shifted.map(|(&gene, step)| (gene, step.branch, step.group)).collect::<Vec<_>>()
    };
    assert!(calls(&first).len() > 5 && calls(&first) == calls(&second));
}

#[test]
fn a_project_holds_the_whole_result_and_the_pair_on_show() {
    let files = with_true_tree(&small(4));
    let species = ["=one", "two & <b>", "three", "four"].map(str::to_owned);
    let all_files = |project: &Project| {
        let panel = PanelExport { record: &project.panel.as_ref().unwrap().record, species: &species };
        let mut files = panel.result_files();
        files.extend(complete(async |pace| panel.report_files(pace).await));
        files.extend(export::result_files(&project.pair.as_ref().unwrap().record));
        files
    };
    let project = complete(async |pace| Project::with_pair(compare(&files), [3, 1], pace).await).unwrap();
    let bytes = complete(async |pace| project.save(&species, pace).await).unwrap();
    let opened = complete(async |pace| Project::open(Cursor::new(bytes), pace).await).unwrap();
    assert_eq!((&opened.species[..], opened.project.pair_species), (&species[..], [3, 1]));
    assert_eq!(opened.inputs.iter().map(|file| (file.role, file.bytes.to_vec())).collect::<Files>(), files);
    let written = all_files(&project);
    assert!(all_files(&opened.project) == written);
    let report =
        String::from_utf8_lossy(&written.iter().find(|(name, _)| name == "report.html").unwrap().1).into_owned();
    assert!(report.contains("two &amp; &lt;b&gt;") && !report.contains("<b>"));
    assert!(complete(async |pace| opened.project.panel.as_ref().unwrap().align([0, 2], pace).await).is_ok());
}

#[test]
fn a_tree_is_read_as_programs_write_it() {
    let files = files_of(&small(4));
    let expected = Tree::new(4, [Clade::of([0, 2]), Clade::of([1, 3])]);
    for newick in
        ["((a,c),(b,d));", "[&R] ((A:0.1,'c':1e-3)95:0.2,(b,d)N2:0.5):0.0;\r\n", "(\n\t(a, c),\n\t((b, other), d)\n)"]
    {
        assert_eq!(compare(&with_tree(files.clone(), newick)).record.tree, expected, "{newick}");
    }
    let pruned = compare(&with_tree(files, "((a,c),(b,d),other);"));
    assert!(
        pruned
            .record
            .notices
            .iter()
            .any(|notice| notice.kind == NoticeKind::TreeShape && notice.text.contains("other"))
    );
}

#[test]
fn what_does_not_fit_is_refused_with_its_cause() {
    let files = files_of(&small(4));
    let cause = |files: &Files| compare_with(files, Settings::default()).err().expect("it is refused").cause;
    for (newick, words) in [
        ("((a,b),(c,dog));", "no tip for \"d\". It has \"dog\""),
        ("((a,b),(c,d),a);", "more than once"),
        ("((a,b),(c,d);", "unbalanced parentheses"),
        ("((a,b),(c,d));((a,c),(b,d));", "more than one tree"),
        ("((a,b),(big c,d));", "no tip for \"c\". It has \"big_c\""),
        ("((a,b),('c,d));", "unterminated quoted label"),
        ("#NEXUS\nbegin data;\nend;", "no tree"),
    ] {
        let found = cause(&with_tree(files.clone(), newick));
        assert!(found.contains(words), "{newick}: {found}");
    }
    let mut without_list = files.clone();
    let list = String::from_utf8(without_list.remove(&Role::Similarity).unwrap()).unwrap();
    assert!(cause(&without_list).contains("none are given"));
    let three_columns: Vec<&str> = list.lines().map(|line| line.rsplit_once('\t').unwrap().0).collect();
    without_list.insert(Role::Similarity, three_columns.join("\n").into());
    assert!(cause(&without_list).contains("genes of d"));
}
