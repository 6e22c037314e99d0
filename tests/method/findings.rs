//! The analyses of a result, held against naive code and planted truths.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::io::Cursor;

use netkin::analysis::{Background, Baseline, ClusterRule, Clusters, overlap, pairs_for_modules, stability, what_if};
use netkin::data::{Matching, Side};
use netkin::model::Fit;
use netkin::progress::complete;
use netkin::random::Random;
use netkin::score::Relation;
use netkin::session::{Plan, Session, Study, compare};
use netkin::settings::{Preset, Role, Settings, SpeciesId};
use netkin::simulate::NetworkKind;

use crate::cases::{evolved, problem, run, settings};
use crate::functions::transfers;

pub fn study(files: &[(Role, String)]) -> Study {
    study_under(Preset::Paper, files)
}

pub fn study_under(preset: Preset, files: &[(Role, String)]) -> Study {
    study_with(settings(preset, false), files)
}

pub fn study_with(settings: Settings, files: &[(Role, String)]) -> Study {
    let mut session = Session::default();
    for (role, text) in files {
        let source = Box::new(Cursor::new(text.clone().into_bytes()));
        session.load(*role, "file.tsv".into(), source, &settings.reading.of(*role), &mut |_| ()).unwrap();
    }
    let run = session.run(Plan { settings, ..Plan::default() }).unwrap();
    complete(async |pace| run.complete(pace).await).unwrap()
}

/// Ten modules of 20 genes, `a0` or `b0` onwards. Each species adds noise, `first_drift` to the first module.
pub fn modules(seed: u64, first_drift: f64) -> Vec<(Role, String)> {
    let mut random = Random::new(seed, "modules");
    let mut normals = |count: usize| (0..count).map(|_| random.normal()).collect::<Vec<f64>>();
    let (shared, own) = (normals(10 * 60), normals(200 * 60));
    let mut table = |letter: char| {
        let mut text = (0..60).fold("gene".to_owned(), |text, sample| format!("{text}\ts{sample}"));
        for (place, noise) in normals(200 * 60).into_iter().enumerate() {
            let (gene, sample) = (place / 60, place % 60);
            let drift = if gene < 20 { first_drift } else { 0.6 };
            // What does not drift is inherited, so that all modules have links of one strength.
            let inherited = (0.61 - drift * drift).sqrt();
            let value = 9.0 + shared[gene / 20 * 60 + sample] + inherited * own[place] + drift * noise;
            let start = if sample == 0 { format!("\n{letter}{gene}") } else { String::new() };
            write!(text, "{start}\t{value:.3}").unwrap();
        }
        text
    };
    let list = (0..200).filter(|gene| gene % 50 != 49).map(|gene| format!("a{gene}\tb{gene}\t{}\n", 100 + gene));
    vec![(Role::A, table('a')), (Role::B, table('b')), (Role::Similarity, list.collect())]
}

fn number(study: &Study, place: usize) -> usize {
    study.comparison().names(study.comparison().pairs[place].pair())[0][1..].parse().unwrap()
}

fn clusters(study: &Study) -> Clusters {
    let rule = ClusterRule { side: Side::A, links_per_gene: 16 };
    complete(async |pace| Clusters::find(study.comparison(), pairs_for_modules(study.comparison()), rule, pace).await)
}

/// Kolmogorov's distance from the uniform distribution.
fn unevenness(mut p_values: Vec<f64>) -> f64 {
    p_values.sort_by(f64::total_cmp);
    let gaps = p_values.iter().enumerate().map(|(rank, p)| (p - (rank as f64 + 0.5) / p_values.len() as f64).abs());
    gaps.fold(0.0, f64::max)
}

#[test]
fn the_planted_module_is_the_most_conserved_and_has_its_term() {
    let mut files = modules(1, 0.05);
    let terms = (0..200).map(|gene| format!("a{gene}\t{}\n", if gene < 18 { "planted" } else { ["x", "y"][gene % 2] }));
    files.push((Role::Annotations(SpeciesId::A), terms.collect()));
    let study = study(&files);
    let found = clusters(&study);
    assert_eq!(found.groups.len(), 10);
    let best = &found.groups[0];
    assert!(best.members.iter().all(|&member| number(&study, member) < 20));
    // The claim is that this module alone stands out: its p-value is 0.006, and the next is 0.28. With ten modules
    // tested, that is a false discovery rate of 0.06, so a module of 20 genes is too small to pass at 0.05.
    assert!(best.score.p_value < 0.01 && found.groups[1..].iter().all(|group| group.score.p_value > 0.05));
    assert_eq!(best.terms.iter().map(|term| term.id.as_str()).collect::<Vec<_>>(), ["planted"]);
    assert!(found.groups[1..].iter().all(|group| group.terms.is_empty()));

    let pairs: Vec<_> = best.members.iter().map(|&member| study.comparison().pairs[member].pair()).collect();
    let links = (0..pairs.len())
        .flat_map(|x| (0..x).map(move |y| (x, y)))
        .map(|(x, y)| study.comparison().link(pairs[x], pairs[y]));
    let squares: Vec<f64> = links.map(|(a, b, _)| f64::from((a - b) * (a - b))).collect();
    let naive = (squares.iter().sum::<f64>() / squares.len() as f64).sqrt();
    assert!((best.score.link_divergence.unwrap()[0] - naive).abs() < 1e-6);
}

#[test]
fn cluster_p_values_are_near_uniform_when_all_modules_evolve_alike() {
    let p_values =
        (0..10).flat_map(|seed| clusters(&study(&modules(seed, 0.6))).groups).map(|group| group.score.p_value);
    let p_values: Vec<f64> = p_values.collect();
    let small = p_values.iter().filter(|&&p| p < 0.05).count();
    assert!(p_values.len() > 90 && small <= 11, "{small} of {} are below 0.05", p_values.len());
    assert!(unevenness(p_values.clone()) < 0.17, "{p_values:?}");
}

#[test]
fn random_sets_get_uniform_p_values() {
    let mut random = Random::new(1, "sets");
    let mut files = modules(1, 0.6);
    files.push((
        Role::Annotations(SpeciesId::A),
        (0..200).map(|gene| format!("a{gene}\tterm{}\n", random.below(2))).collect(),
    ));
    let study = study(&files);
    let (outcome, annotations) = (study.comparison(), &study.comparison().annotations);
    let baseline = complete(async |pace| Baseline::new(outcome, &outcome.pairs, Side::A, pace).await);
    let background = Background::new(outcome, annotations.as_ref().unwrap(), Side::A);
    let (mut of_sets, mut of_terms) = (Vec::new(), Vec::new());
    for size in (0..200).map(|set| 60 + set % 40) {
        let members: BTreeSet<usize> = random.permutation(outcome.pairs.len()).into_iter().take(size).collect();
        let members: Vec<usize> = members.into_iter().collect();
        of_sets.push(baseline.score(outcome, &members, 1.0).p_value);
        of_terms
            .extend(background.enrichment(&members).iter().filter(|term| term.id == "term0").map(|term| term.p_value));
    }
    assert!(unevenness(of_sets) < 0.11);
    // A test on counts errs on the safe side, by up to half a step.
    assert!(of_terms.len() == 200 && unevenness(of_terms) < 0.16);
}

#[test]
fn terms_and_sequence_scores_follow_their_genes() {
    let mut files = modules(2, 0.1);
    // The list's first line goes, so that only links can pair a0.
    files[2].1 = files[2].1.split_once('\n').unwrap().1.to_owned();
    files.push((Role::Annotations(SpeciesId::A), "a0\tnew\na1\tboth\na1\tlisted\na3\tGO:0008150\n".to_owned()));
    files.push((Role::Annotations(SpeciesId::B), "b1\tboth\nb2\tback\n".to_owned()));
    let study = study(&files);
    assert!(study.comparison().with_sequence_scores().count() > 150);
    assert!(
        study
            .comparison()
            .with_sequence_scores()
            .all(|(place, _, score)| score == (100 + number(&study, place)) as f64)
    );

    // A pair that is not listed carries terms only once the self-check has borne such pairs out.
    assert_eq!(transfers(&study).len(), 2);
    netkin::progress::complete(async |pace| study.self_check(pace).await.is_some());
    let terms = &study.comparison().annotations.as_ref().unwrap().terms;
    let told = transfers(&study).into_iter().map(|transfer| {
        let gene = study.comparison().genes(transfer.to).name(transfer.gene);
        let [gained] = &transfer.terms[..] else { panic!("{gene} gains more than one term") };
        (gene, terms[gained.term as usize].id.as_str(), gained.is_beyond_orthology, transfer.is_first)
    });
    let expected = [("b0", "new", true, true), ("b1", "listed", false, false), ("a2", "back", false, true)];
    assert_eq!(told.collect::<BTreeSet<_>>(), expected.into());
}

#[test]
fn overlap_matches_a_count_over_all_pairs_of_nodes() {
    for directed in [false, true] {
        let simulation = evolved(|case| (case.kind, case.directed) = (NetworkKind::Binary, directed));
        let problem = problem(&simulation.inputs);
        let pairs: Vec<_> = simulation.truth.pairs().take(60).collect();
        let linked = |x: usize, y: usize| {
            let a = problem.a.wiring.strength(pairs[x].0.index(), pairs[y].0.index());
            (a != 0.0, problem.b.wiring.strength(pairs[x].1.index(), pairs[y].1.index()) != 0.0)
        };
        let ends = || (0..60).flat_map(|x| (0..60).map(move |y| (x, y))).filter(|(x, y)| x < y || directed && x > y);
        let count = |wanted: fn((bool, bool)) -> bool| ends().filter(|&(x, y)| wanted(linked(x, y))).count() as f64;
        let mut component: Vec<usize> = (0..60).collect();
        for (x, y) in ends().filter(|&(x, y)| linked(x, y) == (true, true)) {
            let (old, new) = (component[x], component[y]);
            component.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
        }
        let largest = (0..60).map(|label| component.iter().filter(|&&other| other == label).count()).max();

        let found = overlap(&problem, &Matching::first_come(problem.sizes(), pairs.iter().copied())).unwrap();
        let both = count(|(a, b)| a && b);
        let b_is_smaller = problem.b.size() < problem.a.size();
        let smaller = if b_is_smaller { &problem.b.network } else { &problem.a.network };
        let netkin::data::Network::Links(smaller) = &**smaller else { panic!("not a link list") };
        assert!(both > 20.0 && found.conserved_links as f64 == both);
        assert_eq!(
            found.edge_correctness,
            both / smaller.links().iter().filter(|link| link.from != link.to).count() as f64
        );
        assert_eq!(found.induced_conserved_structure, both / count(if b_is_smaller { |(a, _)| a } else { |(_, b)| b }));
        assert_eq!(found.symmetric_substructure, both / count(|(a, b)| a || b));
        assert_eq!(Some(found.largest_component[0]), largest);
    }
}

#[test]
fn a_pair_that_was_not_chosen_scores_the_sum_over_its_links() {
    let Fit { comparison: outcome, fitted } =
        complete(async |pace| compare(&evolved(|_| ()).inputs, &settings(Preset::Paper, false), pace).await).unwrap();
    let listed: Vec<_> = outcome.pairs.iter().filter(|pair| pair.relation == Relation::Listed).collect();
    let (kept, crossed) = (listed[0], (listed[0].a, listed[1].b));
    let scored = complete(async |pace| what_if(&outcome, &fitted, &[crossed, kept.pair()], pace).await);
    let others = outcome.alignment.pairs().filter(|pair| pair.0 != crossed.0 && pair.1 != crossed.1);
    let naive: f64 = others.map(|other| outcome.link(crossed, other).2.link).sum();
    assert!((scored[0].link_score - naive).abs() < 0.05 && scored[0].score() < kept.score());
    assert_eq!((scored[0].relation, scored[0].aligned, &scored[1]), (Relation::Displacement, false, kept));
}

#[test]
fn halving_many_samples_changes_little_and_halving_few_changes_much() {
    let halved = |samples| {
        let outcome = run(&evolved(|case| case.samples = samples).inputs, &settings(Preset::Paper, false));
        let found = complete(async |pace| stability(&outcome, pace).await).unwrap();
        assert_eq!(found.same_partner[1], outcome.pairs.len());
        assert!(found.link_divergence > outcome.link_divergence);
        found.same_unlisted_partner[0] as f64 / found.same_unlisted_partner[1].max(1) as f64
    };
    let (many, few) = (halved(200), halved(60));
    // Only unlisted pairs count, which no list holds in place. With 200 samples 60 of 72 stay, and with 400 or 800 no
    // more do, so nine tenths is beyond the paper's search in this case.
    assert!(many > 0.8 && few < 0.7, "{many} and {few}");
}
