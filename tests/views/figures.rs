//! Every kind of figure, with long names and wide capitals, few rows and many, from a phone's width to a desktop's.

use std::collections::BTreeSet;
use std::fmt::Debug;

use netkin::present::export::REPORT_NAMES;
use netkin::protocol::{
    Canvas, Choice, ClusterRule, Colouring, ExampleKind, Figure, FigureKind, Lesson, MapScene, Outcome, PairName,
    Settings, Setup, ShiftListing, Side, StepListing, TreeFigureKind, ask, order, starting_levels,
};
use serde::de::DeserializeOwned;

use crate::data::{Case, Style};
use crate::lettering::Lettering;
use crate::worker::{Worker, text};

const STYLES: [Style; 3] = [Style::Ordinary, Style::Long, Style::WideCapitals];
const WIDTHS: [u32; 4] = [300, 380, 520, 1150];

#[derive(Default)]
struct Proofs {
    kinds: BTreeSet<String>,
    faults: Vec<String>,
}

impl Proofs {
    fn read(&mut self, what: &str, svg: &str, style: Style) {
        let lettering = Lettering::of(svg);
        assert!(!lettering.texts.is_empty(), "{what} has no text");
        let shortened = lettering.texts.iter().filter(|text| style == Style::Ordinary && text.words.contains('…'));
        let shortened = shortened.map(|text| format!("“{}” is shortened", text.words));
        self.faults
            .extend(lettering.faults().into_iter().chain(shortened).take(2).map(|fault| format!("{what}: {fault}")));
    }

    fn read_at_all_widths(&mut self, kind: &impl Debug, case: Case, mut draw: impl FnMut(u32) -> Figure) {
        let name: String = format!("{kind:?}").chars().take_while(char::is_ascii_alphabetic).collect();
        let figures = WIDTHS.map(&mut draw);
        for (figure, width) in figures.iter().zip(WIDTHS) {
            self.read(&format!("{name} at {width} in {case:?}"), &figure.svg, case.style);
            assert!(figure.data == figures[0].data, "the data of {name} depend on its width in {case:?}");
        }
        // A remark in place of a figure has no data.
        self.kinds.extend((figures[0].data.lines().count() > 1).then_some(name));
    }

    fn read_pair(&mut self, worker: &mut Worker, kinds: Vec<FigureKind>, case: Case) {
        let species: [String; 2] = case.species_names().try_into().unwrap();
        for kind in kinds {
            self.read_at_all_widths(&kind, case, |width| {
                let canvas = Canvas { size: [width, 256], species: species.clone(), with_data: true };
                worker.ask(ask::Plot { kind: kind.clone(), canvas })
            });
        }
    }

    /// Gives how many figures it has.
    fn read_report(&mut self, worker: &mut Worker, case: Case) -> usize {
        let file =
            ask::File { name: "report.html".to_owned(), names: case.species_names(), rule: ClusterRule::default() };
        let report = text(worker.ask(file));
        let figures = report
            .split("<figure")
            .skip(1)
            .map(|rest| &rest[rest.find("<svg").unwrap()..rest.find("<figcaption").unwrap()]);
        figures
            .enumerate()
            .map(|(place, svg)| self.read(&format!("figure {place} of the report in {case:?}"), svg, case.style))
            .count()
    }

    fn assert_sound(&self) {
        assert!(self.faults.is_empty(), "{} faults:\n{}", self.faults.len(), self.faults.join("\n"));
    }
}

/// Serde names them all when it is given one that it does not know.
fn variants_of<T: DeserializeOwned + Debug>() -> BTreeSet<String> {
    let complaint = serde_json::from_str::<T>("\"?\"").unwrap_err().to_string();
    complaint.split('`').skip(3).step_by(2).map(str::to_owned).collect()
}

fn kinds_of_two_tables(outcome: &Outcome, case: Case) -> Vec<FigureKind> {
    let name = PairName { a: case.gene(0, 1), b: case.gene(1, 1) };
    let three_genes = [0, 1, 2].map(|gene| case.gene(0, gene)).join(" ");
    let mut kinds = vec![
        FigureKind::SampleMap { search: String::new() },
        FigureKind::Ribbons { search: String::new() },
        FigureKind::Profiles { name: name.clone(), compared: None, search: String::new() },
        FigureKind::Responses(0),
        FigureKind::Volcano { compared: None },
        FigureKind::GeneMap(ShiftListing::default()),
        FigureKind::GeneMap(ShiftListing { search: three_genes, compared: None }),
    ];
    if let Some(overview) = &outcome.pair {
        let levels = starting_levels(&overview.link_table.levels_b);
        kinds.extend([
            FigureKind::Convergence,
            FigureKind::ExcessLinkScores,
            FigureKind::LinkStrengths,
            FigureKind::ConditionalStrengths { levels, with_clusters: true },
            FigureKind::LinkScores(levels),
            FigureKind::JointStrengths,
            FigureKind::Profile(name.clone(), Side::B),
            FigureKind::PairLinks(name),
            FigureKind::SequenceAndLinks { with_clusters: true },
        ]);
    }
    kinds
}

#[test]
fn no_text_is_cut_off_or_overlaps_in_any_figure_of_two_tables() {
    let (mut proofs, mut most_in_a_report) = (Proofs::default(), 0);
    for case in STYLES.into_iter().flat_map(|style| [3, 70, 300].map(|samples| Case { style, species: 2, samples })) {
        let (mut worker, outcome) = case.run();
        assert_eq!(outcome.digest.as_ref().unwrap().without_counterpart, [0, 0], "{case:?}");
        proofs.read_pair(&mut worker, kinds_of_two_tables(&outcome, case), case);
        most_in_a_report = most_in_a_report.max(proofs.read_report(&mut worker, case));
    }
    proofs.assert_sound();
    assert_eq!(proofs.kinds, variants_of::<FigureKind>(), "each kind of figure must be drawn here");
    let in_reports = REPORT_NAMES.iter().filter(|name| name.ends_with(".svg")).count();
    assert_eq!(most_in_a_report + variants_of::<TreeFigureKind>().len(), in_reports, "and each of the report's");
}

#[test]
fn nor_in_those_of_link_lists() {
    let mut proofs = Proofs::default();
    let case = Case { style: Style::Long, species: 2, samples: 0 };
    let files = Worker::default().order(order::Simulate { kind: ExampleKind::Proteins }).files;
    let (mut worker, _) = Worker::after_run(files, &case.species_names(), Settings::default());
    let name = worker.ask(ask::Pair { name: None }).unwrap().pair.name;
    for case in STYLES.map(|style| Case { style, ..case }) {
        proofs.read_pair(&mut worker, vec![FigureKind::PairLinks(name.clone())], case);
        proofs.read_report(&mut worker, case);
    }
    proofs.assert_sound();
}

#[test]
fn nor_on_the_map_however_far_it_is_zoomed() {
    let mut proofs = Proofs::default();
    for case in STYLES.map(|style| Case { style, species: 2, samples: 20 }) {
        let (map, species) = (case.run().0.ask(ask::Map {}), case.species_names().try_into().unwrap());
        let mut names_genes = false;
        for (width, colouring) in WIDTHS.into_iter().flat_map(|width| {
            [Colouring::Conservation, Colouring::Marked((0..30).collect())].map(|colouring| (width, colouring))
        }) {
            let mut scene = MapScene::new(map.clone(), [width.into(), 400.0]);
            scene.colour_by(colouring);
            for magnification in [1.0, 2.0, 5.0, 20.0] {
                scene.camera.look_at(scene.position(0), magnification, scene.size.map(|length| length / 2.0));
                let svg = scene.figure(&species).svg;
                names_genes |=
                    magnification > 1.0 && Lettering::of(&svg).texts.iter().any(|text| text.words.contains(" / "));
                proofs.read(
                    &format!("the map at {width}, {magnification} times magnified, in {case:?}"),
                    &svg,
                    case.style,
                );
            }
        }
        assert!(names_genes || case.style == Style::Long, "{case:?}");
    }
    proofs.assert_sound();
}

#[test]
fn nor_in_those_of_a_tree() {
    let mut proofs = Proofs::default();
    let sizes = [(3, 3), (3, 300), (12, 6)];
    for case in STYLES.into_iter().flat_map(|style| sizes.map(|(species, samples)| Case { style, species, samples })) {
        let (mut worker, _) = case.run();
        let gene = worker.ask(ask::Steps { listing: StepListing::default(), rows: 1 }).rows[0].gene;
        for kind in [TreeFigureKind::Tree { branch: Some(0), group: Some(1) }, TreeFigureKind::Gene(gene)] {
            proofs.read_at_all_widths(&kind, case, |width| {
                worker.ask(ask::TreePlot { kind, width, names: case.species_names() })
            });
        }
        assert_eq!(proofs.read_report(&mut worker, case), variants_of::<TreeFigureKind>().len());
    }
    proofs.assert_sound();
    assert_eq!(proofs.kinds, variants_of::<TreeFigureKind>(), "each kind of figure must be drawn here");
}

#[test]
fn a_tree_of_eight_species_fits_a_phone() {
    let case = Case { style: Style::Ordinary, species: 8, samples: 6 };
    let kind = TreeFigureKind::Tree { branch: None, group: None };
    assert_eq!(case.run().0.ask(ask::TreePlot { kind, width: 300, names: case.species_names() }).size[0], 300);
}

#[test]
fn nor_in_those_of_any_lesson() {
    let mut proofs = Proofs::default();
    for (&lesson, size) in Lesson::ALL.iter().flat_map(|lesson| [[380, 240], [280, 225]].map(|size| (lesson, size))) {
        let experiment = order::Experiment { setup: Setup::new(lesson, |_| None), settings: Settings::default(), size };
        for figure in Worker::default().order(experiment).figures {
            proofs.read(&format!("{lesson} at {size:?}"), &figure.svg, Style::Ordinary);
        }
    }
    proofs.assert_sound();
}

#[test]
fn the_page_has_no_other_way_to_ask_for_a_figure() {
    let questions = include_str!("../../src/protocol/ask.rs").lines();
    let for_figures =
        questions.filter(|line| line.split_once("->").is_some_and(|(_, answer)| answer.contains("Figure")));
    assert_eq!(for_figures.filter_map(|line| line.split_whitespace().next()).collect::<Vec<_>>(), ["Plot", "TreePlot"]);
}

#[test]
fn a_heat_map_names_all_of_seventy_samples_at_any_width() {
    let case = Case { style: Style::Ordinary, species: 2, samples: 70 };
    let (mut worker, _) = case.run();
    for width in WIDTHS {
        let canvas = Canvas { size: [width, 0], species: Default::default(), with_data: false };
        let figure = worker.ask(ask::Plot { kind: FigureKind::SampleMap { search: String::new() }, canvas });
        assert_eq!(Lettering::of(&figure.svg).texts.iter().filter(|text| text.words.starts_with("organ")).count(), 140);
    }
}
