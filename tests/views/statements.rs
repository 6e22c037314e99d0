//! What a view says is what its figure shows, and what its files hold.

use netkin::protocol::{
    Canvas, ClusterRule, Column, Figure, FigureKind, MatchChange, Neighbourhood, PairListing, PairName, Parcel,
    Picture, Preservation, Role, SamplePair, Settings, ShiftListing, SpeciesId, StepListing, Topic, TreeFigureKind,
    ask, order,
};

use crate::data::{Case, GENES, Style};
use crate::lettering::Lettering;
use crate::worker::{Worker, column, text};

const TWO: Case = Case { style: Style::Ordinary, species: 2, samples: 8 };
const FOUR: Case = Case { species: 4, ..TWO };

fn species() -> [String; 2] {
    TWO.species_names().try_into().unwrap()
}

fn plot(worker: &mut Worker, kind: FigureKind) -> Figure {
    worker.ask(ask::Plot { kind, canvas: Canvas { size: [520, 400], species: species(), with_data: true } })
}

fn file(worker: &mut Worker, case: Case, name: &str) -> String {
    text(worker.ask(ask::File { name: name.to_owned(), names: case.species_names(), rule: ClusterRule::default() }))
}

/// The number in "is 64 times higher".
fn times_in(sentence: &str) -> f64 {
    sentence.split_once(" times ").unwrap().0.rsplit(' ').next().unwrap().replace(',', "").parse().unwrap()
}

/// The figure's levels in one sample, in the order of its species.
fn levels_in(figure: &Figure, sample: &str) -> Vec<f64> {
    let rows = column(&figure.data, "sample").into_iter().zip(column(&figure.data, "per_million"));
    rows.filter(|(own, _)| own == sample).map(|(_, level)| level.parse().unwrap()).collect()
}

#[test]
fn the_page_its_download_the_file_and_the_report_have_one_ranking() {
    let (mut worker, _) = TWO.run();
    let page = worker.ask(ask::Shifts { listing: ShiftListing::default(), rows: 10 });
    let on_page: Vec<String> = page.rows.into_iter().map(|row| row.name.a).collect();
    assert_eq!(on_page.len(), 10);
    let on_show = text(worker.ask(ask::ShiftsFile { listing: ShiftListing::default() }));
    for table in [on_show, file(&mut worker, TWO, "shifts.tsv")] {
        assert_eq!(column(&table, "gene_a")[..10], on_page);
    }
    let report = file(&mut worker, TWO, "report.html");
    let places: Vec<usize> = on_page.iter().map(|gene| report.find(&format!("<td>{gene}<")).unwrap()).collect();
    assert!(places.is_sorted(), "{places:?}");
}

#[test]
fn the_overview_counts_shifts_and_modules_as_their_tables_do() {
    let case = Case { samples: 20, ..TWO };
    let (mut worker, outcome) = case.run();
    let found = worker.ask(ask::Highlights { names: case.species_names(), with_modules: true, is_checked: false });
    let claim = |topic| &found.iter().find(|own| own.topic == topic).unwrap().claim;
    let shifts = worker.ask(ask::Shifts { listing: ShiftListing::default(), rows: 0 }).total;
    assert!(shifts > 10 && claim(Topic::Shifts).starts_with(&format!("{shifts} ortholog pairs")));
    assert!(outcome.digest.unwrap().shifts_in_words(&species()).starts_with(&format!("{shifts} of ")));
    let modules = worker.ask(ask::Clusters { rule: ClusterRule::default() }).clusters.len();
    assert!(claim(Topic::Modules).contains(&format!(" of {modules} modules")), "{found:?}");

    let (mut worker, _) = FOUR.run();
    let shifts = worker.ask(ask::Steps { listing: StepListing::default(), rows: 0 }).total;
    let (highlight, words) = worker.ask(ask::PhylogenyInWords { names: FOUR.species_names() });
    assert!([highlight.unwrap().claim, words].iter().all(|words| words.starts_with(&format!("{shifts} of "))));
}

#[test]
fn a_module_that_fell_apart_is_found_though_its_genes_are_not_aligned() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("example-data/modules");
    let files = [
        (Role::A, "island.tsv.gz"),
        (Role::B, "mainland.tsv.gz"),
        (Role::Similarity, "orthologs.tsv.gz"),
        (Role::Annotations(SpeciesId::B), "mainland_terms.tsv"),
        (Role::TermNames, "ontology.obo"),
    ];
    let files = files.map(|(role, name)| (role, Parcel::new(name, &std::fs::read(folder.join(name)).unwrap())));
    let (mut worker, _) = Worker::after_run(files.into(), &TWO.species_names(), Settings::default());
    let (aligned, rule) = (column(&file(&mut worker, TWO, "alignment.tsv"), "gene_b"), ClusterRule::default());
    let modules = worker.ask(ask::Clusters { rule }).clusters;
    // The example's functions 1 to 6 are those of the modules that fell apart.
    let fell_apart = |name: &str| (1..=6).any(|number| name.ends_with(&format!("function {number}")));
    let lost: Vec<_> = modules.iter().enumerate().filter(|(_, module)| fell_apart(&module.name)).collect();
    assert!(!lost.is_empty());
    for (cluster, module) in lost {
        assert!(2 * module.genes.iter().filter(|gene| aligned.contains(gene)).count() < module.genes.len());
        assert!(module.preservation.z().unwrap() < Preservation::WEAK, "{}", module.name);
        let picture = worker.ask(ask::ClusterPicture { rule, cluster });
        assert!(picture.nodes[..picture.on_circle].iter().all(|node| module.genes.contains(&node.pair.labels[1])));
    }
}

#[test]
fn a_sample_that_only_a_second_study_matches_has_a_counterpart() {
    let without_last =
        |table: String| table.lines().map(|row| row.rsplit_once('\t').unwrap().0.to_owned() + "\n").collect();
    let run = |has_second_study: bool| {
        let second = (Role::Network(SpeciesId::B.data_set(1)), TWO.table(1));
        let files = [
            (Role::A, TWO.table(0)),
            (Role::B, without_last(TWO.table(1))),
            (Role::Similarity, TWO.orthologs(|_| String::new())),
        ];
        let files = files.into_iter().chain(has_second_study.then_some(second));
        let files = files.map(|(role, text)| (role, Parcel::new(&format!("{role}.tsv"), text.as_bytes())));
        let (mut worker, outcome) = Worker::after_run(files.collect(), &TWO.species_names(), Settings::default());
        let digest = outcome.digest.unwrap();
        [
            digest.without_counterpart[0],
            worker.ask(ask::SamplesAlone { search: String::new() })[0].len(),
            digest.matched_elsewhere,
        ]
    };
    assert_eq!([false, true].map(run), [[1, 1, 0], [0, 0, 1]]);
}

#[test]
fn a_pairs_sentence_gives_the_ratio_of_its_figures_levels_which_are_plain_counts_per_million() {
    let ((mut worker, _), counts) = (TWO.run(), [0, 1].map(|species| TWO.counts(species)));
    for row in worker.ask(ask::Shifts { listing: ShiftListing::default(), rows: 20 }).rows {
        let (shift, gene) = (row.shift.unwrap(), (0..GENES).find(|&gene| TWO.gene(0, gene) == row.name.a).unwrap());
        let figure = plot(&mut worker, FigureKind::Profiles { name: row.name, compared: None, search: String::new() });
        let sample = (0..TWO.samples).find(|&sample| TWO.sample(sample) == shift.samples[0]).unwrap();
        let drawn = levels_in(&figure, &shift.samples[0]);
        for (counts, drawn) in counts.iter().zip(&drawn) {
            let plain = 1e6 * counts[gene][sample] / counts.iter().map(|row| row[sample]).sum::<f64>();
            assert!((drawn / plain - 1.0).abs() < 0.01, "{drawn} for {plain}");
        }
        let (sentence, ratio) = (shift.finding(true, &row.labels, &species()), drawn[0] / drawn[1]);
        assert!((times_in(&sentence) / ratio.max(1.0 / ratio) - 1.0).abs() < 0.06, "{sentence} {drawn:?}");
        assert_eq!(sentence.contains("higher"), ratio > 1.0, "{sentence}");
    }
}

#[test]
fn a_chosen_sample_holds_for_the_sentence_and_the_download() {
    let (mut worker, _) = TWO.run();
    let name = Some(PairName { a: TWO.gene(0, 1), b: TWO.gene(1, 1) });
    let surest = worker.ask(ask::Shift { name: name.clone(), compared: None }).unwrap().shift.unwrap();
    let compared = Some((surest.step.sample + 1) % TWO.samples);
    let row = worker.ask(ask::Shift { name, compared }).unwrap();
    let chosen = row.shift.unwrap();
    assert_ne!(chosen.samples, surest.samples);
    let sentence = chosen.finding(row.is_surest, &row.labels, &species());
    assert!(sentence.contains(&format!("no clear shift in {} (", chosen.samples[0])), "{sentence}");
    let listing = ShiftListing { search: String::new(), compared };
    let samples = column(&text(worker.ask(ask::ShiftsFile { listing })), "sample_a");
    assert!(samples.len() > 3 && samples.iter().all(|sample| *sample == chosen.samples[0]), "{samples:?}");
}

#[test]
fn the_volcano_has_a_point_for_each_tested_pair_and_names_the_first() {
    let (mut worker, outcome) = TWO.run();
    let figure = plot(&mut worker, FigureKind::Volcano { compared: None });
    // The key has three.
    assert_eq!(figure.svg.matches("<circle").count() - 3, outcome.digest.unwrap().shifts.unwrap().tested);
    let texts = Lettering::of(&figure.svg).texts;
    for row in worker.ask(ask::Shifts { listing: ShiftListing::default(), rows: 2 }).rows {
        assert!(texts.iter().any(|text| text.words == row.labels[0]), "{}", row.labels[0]);
    }
}

#[test]
fn a_match_that_is_added_names_those_that_it_puts_out_of_the_shifts() {
    let (mut worker, _) = TWO.run();
    let samples = [(SpeciesId::at(0).data_set(0), 0), (SpeciesId::at(1).data_set(0), 1)];
    let changes = vec![MatchChange::Pair { samples, matched: Some(true) }];
    worker.new_result(|run| order::Rematch { run, changes, names: TWO.species_names() });
    let detail = worker.ask(ask::Samples { pair: Some(SamplePair { a: 0, b: 1 }) });
    let rivals: Vec<_> = detail.rivals.iter().map(|row| (row.pair.places(), row.is_compared)).collect();
    assert!(detail.row.is_compared);
    assert_eq!(rivals, [([0, 0], false), ([1, 1], false)]);
}

#[test]
fn a_wrong_partner_is_drawn_among_the_neighbours_of_the_right_one_and_keeps_fewer_links() {
    let (mut worker, _) = TWO.run();
    let right = PairName { a: TWO.gene(0, 100), b: TWO.gene(1, 100) };
    let wrong = PairName { b: TWO.gene(1, 101), ..right.clone() };
    let [with_right, with_wrong] = [(right.clone(), None), (wrong.clone(), Some(right))].map(|(pair, in_place_of)| {
        worker.ask(ask::Surroundings {
            picture: Picture { pair: Some(pair), in_place_of, neighbours: 6, ..Picture::default() },
        })
    });
    let neighbours =
        |network: &Neighbourhood| network.nodes[1..].iter().map(|node| node.pair.name.clone()).collect::<Vec<_>>();
    assert_eq!((neighbours(&with_wrong), &with_wrong.nodes[0].pair.name), (neighbours(&with_right), &wrong));
    let excess = |network: &Neighbourhood| -> f64 {
        network.links.iter().filter(|link| link.ends.contains(&0)).map(|link| link.excess_link_score).sum()
    };
    assert!(excess(&with_wrong) < excess(&with_right));
}

#[test]
fn the_pairs_that_download_are_those_on_show_in_their_order() {
    let (mut worker, _) = TWO.run();
    let listing =
        PairListing { search: "G1".to_owned(), column: Column::LinkScore, ascending: true, ..PairListing::default() };
    let on_page = worker.ask(ask::Pairs { listing: listing.clone(), rows: 0..GENES }).rows;
    assert!((50..GENES / 2).contains(&on_page.len()));
    let genes = column(&text(worker.ask(ask::PairsFile { listing })), "gene_a");
    assert_eq!(genes, on_page.into_iter().map(|row| row.name.a).collect::<Vec<_>>());
}

#[test]
fn a_branchs_genes_download_in_their_order_and_each_sentence_gives_the_ratio_in_its_figure() {
    let ((mut worker, outcome), names) = (FOUR.run(), FOUR.species_names());
    let listing = StepListing { branch: Some(1), ..StepListing::default() };
    let rows = worker.ask(ask::Steps { listing: listing.clone(), rows: GENES }).rows;
    let on_show = text(worker.ask(ask::StepsFile { listing, names: names.clone() }));
    assert!(rows.len() > 5);
    assert_eq!(column(&on_show, "gene"), rows.iter().map(|row| row.label.clone()).collect::<Vec<_>>());
    let samples = outcome.phylogeny.unwrap().lineages.unwrap().groups;
    for row in rows {
        let figure =
            worker.ask(ask::TreePlot { kind: TreeFigureKind::Gene(row.gene), width: 300, names: names.clone() });
        assert_eq!(figure.hints.len(), FOUR.species * FOUR.samples, "a phone shows every sample");
        let mut others = levels_in(&figure, &samples[row.step.unwrap().sample]);
        let own = others.remove(1);
        let [sentence, _] = worker.ask(ask::StepInWords { gene: row.gene, names: names.clone() });
        let level_of_others = own / times_in(&sentence);
        let is_among_them = others.iter().any(|&it| it < 1.06 * level_of_others)
            && others.iter().any(|&it| it > 0.94 * level_of_others);
        assert!(is_among_them, "{sentence} {own} {others:?}");
    }
}
