//! Three or more species, on simulated trees whose shifts are known.

use std::collections::BTreeMap;
use std::io::Cursor;

use netkin::data::{Clade, Tree};
use netkin::notice::{Error, NoticeKind};
use netkin::present::export::Export;
use netkin::progress::complete;
use netkin::record::Step;
use netkin::session::{OpenedStudy, Plan, Session, Study};
use netkin::settings::{DataSetId, Role, Settings, SpeciesId};
use netkin::simulate::{Radiated, Radiation, radiate};

type Files = BTreeMap<Role, Vec<u8>>;

fn files_of(radiated: &Radiated) -> Files {
    let mut by_name: BTreeMap<_, _> = radiated.files().into_iter().collect();
    let mut files = Files::from([(Role::Similarity, by_name.remove("orthogroups.tsv").unwrap())]);
    for id in SpeciesId::all().take(radiated.tree.species) {
        files.insert(Role::Network(id.data_set(0)), by_name.remove(&*format!("{id}.tsv.gz")).unwrap());
        files.insert(Role::SampleSheet(id.data_set(0)), by_name["samples.tsv"].clone());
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
    SpeciesId::all().filter(|&id| files.contains_key(&Role::Network(id.data_set(0)))).map(|id| id.to_string()).collect()
}

fn compare_with(files: &Files, settings: Settings) -> Result<Study, Error> {
    let run = session(files, &settings)?.run(Plan { settings, names: names(files), ..Plan::default() })?;
    complete(async |pace| run.complete(pace).await)
}

fn compare(files: &Files) -> Study {
    compare_with(files, Settings::default()).unwrap()
}

fn with_tree(mut files: Files, newick: &str) -> Files {
    files.insert(Role::Tree, newick.into());
    files
}

fn with_true_tree(radiated: &Radiated) -> Files {
    with_tree(files_of(radiated), &radiated.tree.newick(&radiated.names(), &radiated.lengths))
}

fn tree(study: &Study) -> &Tree {
    &study.record.phylogeny.as_ref().unwrap().tree
}

fn steps(study: &Study) -> BTreeMap<usize, Step> {
    let genes = study.record.lineages().unwrap().genes.iter();
    genes
        .filter_map(|gene| Some((gene.label[2..].trim_end_matches('L').parse::<usize>().unwrap() - 1, gene.step?)))
        .collect()
}

fn saved_and_opened(study: &Study, names: &[String]) -> OpenedStudy {
    let bytes = complete(async |pace| study.save(names, pace).await).unwrap();
    complete(async |pace| Study::open(Cursor::new(bytes), pace).await).unwrap()
}

fn small(species: usize) -> Radiated {
    radiate(&Radiation { species, genes: 600, shifts: 20, ..Radiation::default() }).unwrap()
}

#[test]
fn planted_shifts_are_found_on_their_branches_despite_losses_and_copies() {
    for seed in 1..=3 {
        let radiated = radiate(&Radiation { species: 7, seed, ..Radiation::default() }).unwrap();
        let study = compare(&with_true_tree(&radiated));
        let (found, groups) = (steps(&study), &study.record.matched_samples.groups);
        let is_right = |shift: &&netkin::simulate::PlantedShift| {
            let step = found[&shift.gene];
            (step.branch, &groups[step.sample].name) == (shift.branch, &Radiated::organ(shift.organ))
                && (step.log2_fold - shift.log2_fold).abs() < 1.5
        };
        let right = radiated.shifts.iter().filter(is_right).count();
        assert!(right * 10 >= radiated.shifts.len() * 8, "seed {seed}: {right} of {}", radiated.shifts.len());
        let called: Vec<usize> = found.iter().filter(|(_, step)| step.is_shifted).map(|(&gene, _)| gene).collect();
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
        found.values().any(|step| step.is_shifted)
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
        assert_eq!(splits(tree(&compare(&files_of(&radiated)))), splits(&radiated.tree), "seed {seed}");
    }
}

#[test]
fn a_sample_that_one_species_lacks_is_used_where_it_exists() {
    let radiated = radiate(&Radiation { organs: 7, ..Radiation::default() }).unwrap();
    let mut files = with_true_tree(&radiated);
    let sheet = String::from_utf8(files[&Role::SampleSheet(DataSetId::A)].clone()).unwrap();
    let without_last: Vec<&str> = sheet.lines().filter(|line| !line.starts_with("organ7")).collect();
    files.insert(Role::SampleSheet(DataSetId::A), without_last.join("\n").into());
    let study = compare(&files);
    let (lineages, groups) = (study.record.lineages().unwrap(), &study.record.matched_samples.groups);
    let last = groups.iter().position(|group| group.name == "organ7").unwrap();
    assert_eq!(groups[last].species(), 5);
    assert!(!groups[last].samples.contains_key(&DataSetId::A) && lineages.shifted().any(|step| step.sample == last));
}

#[test]
fn adding_a_species_leaves_a_pairs_tables_unchanged() {
    let four = files_of(&small(4));
    let keeping = |count: usize| -> Files {
        let is_kept = |role: &Role| role.species().is_none_or(|id| id.index() < count);
        four.clone().into_iter().filter(|(role, _)| is_kept(role)).collect()
    };
    let alone = crate::cases::files_of(&compare(&keeping(2)).record);
    assert!(alone.iter().any(|(name, _)| name == "shifts.tsv"));
    let studies = [3, 4].map(|count| compare(&keeping(count)));
    for study in &studies {
        let pair = complete(async |pace| study.with_pair([SpeciesId::A, SpeciesId::B], pace).await).unwrap();
        let among_more = crate::cases::files_of(&pair.record);
        for table in alone.iter().filter(|(name, _)| name.ends_with(".tsv")) {
            assert!(among_more.contains(table), "{}", table.0);
        }
    }
    let [first, second] = studies.map(|study| study.record.phylogeny.unwrap().distances[0].clone());
    assert_eq!(first, second);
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
        let shifted = steps.iter().filter(|(_, step)| step.is_shifted);
        shifted.map(|(&gene, step)| (gene, step.branch, step.sample)).collect::<Vec<_>>()
    };
    assert!(calls(&first).len() > 5 && calls(&first) == calls(&second));
}

#[test]
fn a_project_holds_the_whole_result_and_the_pair_on_show() {
    let files = with_true_tree(&small(4));
    let species = ["=one", "two & <b>", "three", "four"].map(str::to_owned);
    let all_files = |study: &Study| {
        let mut files = Export { record: &study.record, names: &species }.files();
        files.extend(complete(async |pace| study.report_files(&species, pace).await));
        files
    };
    let (whole, pair) = (compare(&files), [1, 3].map(SpeciesId::at));
    let study = complete(async |pace| whole.with_pair(pair, pace).await).unwrap();
    let opened = saved_and_opened(&study, &species);
    assert_eq!((&opened.names[..], opened.study.record.pair), (&species[..], pair));
    assert_eq!(opened.files.iter().map(|file| (file.role, file.bytes.to_vec())).collect::<Files>(), files);
    let written = all_files(&study);
    assert!(all_files(&opened.study) == written);
    let report =
        String::from_utf8_lossy(&written.iter().find(|(name, _)| name == "report.html").unwrap().1).into_owned();
    assert!(report.contains("two &amp; &lt;b&gt;") && !report.contains("<b>"));
    assert!(complete(async |pace| opened.study.with_pair([0, 2].map(SpeciesId::at), pace).await).is_ok());
}

#[test]
fn a_tree_is_read_as_programs_write_it() {
    let files = files_of(&small(4));
    let expected = Tree::new(4, [Clade::of([0, 2]), Clade::of([1, 3])]);
    for newick in
        ["((a,c),(b,d));", "[&R] ((A:0.1,'c':1e-3)95:0.2,(b,d)N2:0.5):0.0;\r\n", "(\n\t(a, c),\n\t((b, other), d)\n)"]
    {
        assert_eq!(*tree(&compare(&with_tree(files.clone(), newick))), expected, "{newick}");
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

#[test]
fn a_correction_holds_among_all_species_and_in_every_pair() {
    let mut files = with_true_tree(&small(4));
    let ruled_out = "sample_a\tsample_b\tmatched\tspecies_a\tspecies_b\norgan1\torgan1\tfalse\td\tb\norgan2\torgan2\tfalse\tb\tdog\n";
    let in_a_pair = |study: &Study| {
        let pair = complete(async |pace| study.with_pair([1, 3].map(SpeciesId::at), pace).await).unwrap();
        pair.record.findings.unwrap().map.compared.len()
    };
    let before = compare(&files);
    files.insert(Role::SamplePairs, ruled_out.into());
    let corrected = compare(&files);
    assert_eq!(in_a_pair(&corrected), in_a_pair(&before) - 1);
    let [b, d] = [1, 3].map(|place| SpeciesId::at(place).data_set(0));
    let joins_both = |study: &Study| {
        let groups = study.record.matched_samples.groups.iter();
        groups.filter(|group| group.samples.contains_key(&b) && group.samples.contains_key(&d)).count()
    };
    assert_eq!(joins_both(&corrected), joins_both(&before) - 1);
    assert!(corrected.record.notices.iter().any(|notice| notice.text.contains("the rows about \"dog\"")));

    let file = Some(("sample-pairs.txt", ruled_out.into()));
    let rematched = complete(async |pace| before.rematched(file, &names(&files), pace).await).unwrap();
    assert_eq!(steps(&rematched), steps(&corrected));
}

#[test]
fn any_species_takes_a_second_data_set_which_a_project_keeps() {
    for (species, of) in [(2, 0), (2, 1), (4, 2)] {
        let radiated =
            |seed| radiate(&Radiation { species: 4, genes: 600, shifts: 0, seed, ..Radiation::default() }).unwrap();
        let mut files = files_of(&radiated(1));
        files.retain(|role, _| role.species().is_none_or(|id| id.index() < species));
        let [first, second] = [0, 1].map(|place| SpeciesId::at(of).data_set(place));
        // Another study of the same organs, which lacks some genes.
        let table = std::io::read_to_string(flate2::read::MultiGzDecoder::new(&*files[&Role::Network(first)])).unwrap();
        files.insert(Role::Network(second), table.lines().take(400).collect::<Vec<_>>().join("\n").into());
        files.insert(Role::SampleSheet(second), files[&Role::SampleSheet(first)].clone());

        let study = compare(&files);
        let opened = saved_and_opened(&study, &names(&files));
        assert_eq!(study.record.inputs.species[of].data_sets.len(), 2);
        assert!(study.record.matched_samples.groups.iter().all(|group| group.samples.len() == species + 1));
        assert!(opened.study.record.inputs.species == study.record.inputs.species);
        assert!(crate::cases::files_of(&opened.study.record) == crate::cases::files_of(&study.record));
        assert!(opened.study.record.matched_samples == study.record.matched_samples);
        assert_eq!(opened.files.iter().map(|file| (file.role, file.bytes.to_vec())).collect::<Files>(), files);
    }
}

#[test]
fn a_correction_goes_by_the_species_names_and_spares_its_other_studies() {
    let mut files = files_of(&small(4));
    files.retain(|role, _| role.species().is_none_or(|id| id.index() < 2));
    let [first, second] = [0, 1].map(|place| SpeciesId::A.data_set(place));
    files.insert(Role::Network(second), files[&Role::Network(first)].clone());
    files.insert(Role::SampleSheet(second), files[&Role::SampleSheet(first)].clone());
    files.insert(
        Role::SamplePairs,
        "sample_a\tsample_b\tmatched\tspecies_a\tspecies_b\norgan1\torgan1\tfalse\tb#2\ta\n".into(),
    );
    // Each species is called as the other's letter, and the list's columns go by their genes.
    let list = String::from_utf8(files[&Role::Similarity].clone()).unwrap().replacen("\ta\tb\t", "\tone\ttwo\t", 1);
    files.insert(Role::Similarity, list.into());
    let plan = Plan { names: vec!["b".to_owned(), "a".to_owned()], ..Plan::default() };
    let run = session(&files, &plan.settings).unwrap().run(plan).unwrap();
    let study = complete(async |pace| run.complete(pace).await).unwrap();
    let group = study.record.matched_samples.groups.iter().find(|group| group.name == "organ1").unwrap();
    assert_eq!(group.samples.keys().copied().collect::<Vec<_>>(), [first, DataSetId::B]);
}
