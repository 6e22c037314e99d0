use netkin::assign::{Coverage, all_matchings};
use netkin::data::{ListedPair, Matching, NetworkPair, NodeA, Similarity};
use netkin::model;
use netkin::model::paper::Search;
use netkin::notice::NoticeKind;
use netkin::progress::{Stepper, complete};
use netkin::record::Comparison;
use netkin::score::{LinkScore, NodeParameters, Relation};
use netkin::settings::{LinkModel, Preset};
use netkin::simulate::{Evolution, NetworkKind};

use crate::cases::{KINDS, evolved, problem, recovered, relisted, result_files, reversed, run, settings, truth_in};
use crate::scores::naive_total;

fn paper(inputs: &NetworkPair, global: bool) -> Comparison {
    run(inputs, &settings(Preset::Paper, global))
}

#[test]
fn on_tiny_networks_the_search_finds_the_enumerated_optimum() {
    let parameters =
        NodeParameters { listed_reward: 1.5, conflict_score: -1.0, background_log_odds: 0.0, chemical_potential: -0.4 };
    for (seed, &(kind, directed)) in KINDS.iter().cycle().take(30).enumerate() {
        let simulation = evolved(|e| {
            let genes = 5 + seed % 3;
            *e = Evolution {
                kind,
                directed,
                genes,
                degree: 2.5,
                turnover: 0.2,
                listed: 0.4,
                seed: seed as u64,
                ..e.clone()
            };
        });
        let problem = problem(&simulation.inputs);
        let link_score =
            complete(async |pace| LinkScore::assume(&problem, &simulation.truth, LinkModel::Binned, pace).await);
        for coverage in [Coverage::Partial, Coverage::Complete] {
            let score = |alignment: &Matching| {
                naive_total(&problem, &link_score, alignment) + parameters.total(&problem.similarity, alignment)
            };
            let all = all_matchings(problem.sizes().0, problem.sizes().1, coverage);
            let best = all
                .into_iter()
                .map(|pairs| score(&Matching::from_indices(problem.sizes(), pairs)))
                .fold(f64::MIN, f64::max);
            let search = Search { problem: &problem, coverage, fixed_parameters: Some(parameters), seed: 1 };
            let found = score(&complete(async |pace| search.run(&link_score, None, pace).await).alignment);
            assert!((found - best).abs() < 1e-3, "seed {seed}, {coverage:?}: {found} against {best}");
        }
    }
}

#[test]
fn every_link_model_finds_unlisted_pairs_in_every_kind_of_network() {
    for (kind, directed) in KINDS {
        let simulation = evolved(|e| (e.kind, e.directed, e.listed, e.diffusion) = (kind, directed, 0.6, 0.05));
        for model in [LinkModel::Binned, LinkModel::Bilinear, LinkModel::Gaussian] {
            let mut settings = settings(Preset::Paper, true);
            settings.link_model = Some(model);
            let outcome = run(&simulation.inputs, &settings);
            assert_eq!(outcome.pairs.len(), outcome.sizes().0.min(outcome.sizes().1));
            // The list alone gives 0.6.
            assert!(
                recovered(&outcome, &simulation) > 0.75,
                "{kind} {directed} {model}: {}",
                recovered(&outcome, &simulation)
            );
        }
    }
}

#[test]
fn inferred_node_parameters_are_those_of_the_true_alignment() {
    for listed in [0.6, 0.9] {
        let simulation = evolved(|e| {
            (e.kind, e.genes, e.degree, e.listed) = (NetworkKind::Binary, 600, 20.0, listed);
            (e.loss, e.gain, e.duplication, e.swaps) = (0.1, 0.1, 0.05, 10);
        });
        let found = paper(&simulation.inputs, false).node_parameters;
        let truth = NodeParameters::infer(simulation.inputs.parts().2, &simulation.truth);
        let values =
            |p: NodeParameters| [p.listed_reward, p.conflict_score, p.background_log_odds, p.chemical_potential];
        assert!(
            values(found).iter().zip(values(truth)).all(|(x, y)| (x - y).abs() < 0.7),
            "{found:?} against {truth:?}"
        );
        // ζ0 + λn is the log-odds that an aligned pair is listed, which the simulator was told; a swap unlists two.
        // It comes out a little low, since some genes without a partner are aligned by chance. With nine tenths
        // listed they are 38 of 522 pairs, which takes the share from 0.86 to 0.79.
        let share = 1.0 / (1.0 + libm::exp(-found.background_log_odds - found.listed_reward));
        let expected = listed - 20.0 / simulation.truth.count() as f64;
        assert!((share - expected).abs() < 0.07, "{share} against {expected}");
    }
}

#[test]
fn the_inferred_link_score_gives_the_simulated_turnover() {
    for turnover in [0.05, 0.25] {
        let simulation =
            evolved(|e| (e.kind, e.genes, e.degree, e.turnover) = (NetworkKind::Binary, 800, 20.0, turnover));
        let table = paper(&simulation.inputs, false).link_score.table;
        let conserved = table.shares_b[1] * libm::exp(table.scores[(1, 1)]);
        assert!((conserved - (1.0 - turnover) * (1.0 - turnover)).abs() < 0.04, "{conserved} at turnover {turnover}");
    }
}

#[test]
fn a_planted_functional_swap_is_found_as_a_displacement() {
    for kind in [NetworkKind::Expression, NetworkKind::Binary] {
        let simulation = evolved(|e| {
            (e.kind, e.swaps, e.samples, e.degree) = (kind, 1, 150, 30.0);
            (e.diffusion, e.turnover, e.listed) = (0.02, 0.02, 1.0);
        });
        let outcome = paper(&simulation.inputs, false);
        let planted = truth_in(&outcome, &simulation, simulation.displacements.iter().copied());
        assert_eq!(planted.count(), 2);
        for pair in planted.pairs() {
            let found = outcome.pairs.iter().find(|found| found.pair() == pair);
            assert_eq!(found.map(|found| found.relation), Some(Relation::Displacement), "{kind}");
            let ortholog = outcome.listed.iter().find(|listed| listed.a == pair.0).unwrap();
            assert!(!ortholog.aligned && ortholog.link_score < 0.0 && ortholog.excess_link_score < 0.0);
        }
    }
}

#[test]
fn with_nothing_listed_a_close_copy_is_found_from_the_degrees() {
    let simulation = evolved(|e| {
        (e.kind, e.genes, e.listed, e.turnover) = (NetworkKind::Binary, 120, 0.0, 0.01);
        (e.loss, e.gain, e.duplication) = (0.0, 0.0, 0.0);
    });
    let outcome = paper(&simulation.inputs, true);
    assert!(recovered(&outcome, &simulation) > 0.8, "{}", recovered(&outcome, &simulation));
    assert!(outcome.notices.iter().any(|notice| notice.kind == NoticeKind::FewListedPairs));
}

#[test]
fn the_order_of_rows_does_not_change_a_byte() {
    for (kind, directed) in KINDS {
        let simulation = evolved(|e| (e.kind, e.directed, e.genes, e.listed) = (kind, directed, 120, 0.5));
        let files = |inputs: &NetworkPair| result_files(&paper(inputs, false));
        assert!(files(&simulation.inputs) == files(&reversed(&simulation.inputs)), "{kind} {directed}");
    }
}

#[test]
fn a_run_reports_rising_progress_and_its_iterations() {
    let (simulation, settings) = (evolved(|_| {}), settings(Preset::Paper, false));
    let mut stepper = Stepper::new(async |pace| model::fit(&simulation.inputs, &settings, &pace).await);
    let mut fractions = vec![0.0];
    let outcome = loop {
        match stepper.step() {
            Some(outcome) => break outcome.unwrap().comparison,
            None => fractions.push(stepper.progress().fraction),
        }
    };
    fractions.dedup();
    assert!(fractions.len() > 10 && fractions.is_sorted(), "{fractions:?}");
    assert_eq!(stepper.progress().iterations, outcome.iterations);
    let (last, total) = (outcome.iterations.last().unwrap(), outcome.total_link_score + outcome.total_node_score());
    assert!(outcome.converged && (last.score / total - 1.0).abs() < 0.01, "{last:?} against {total}");
}

#[test]
fn a_run_that_would_not_fit_is_refused_at_the_first_step() {
    let simulation = evolved(|e| (e.genes, e.samples) = (14_000, 4));
    let (a, b, _) = simulation.inputs.parts();
    let inputs = NetworkPair::new(a.clone(), b.clone(), Similarity::binary(a.size(), b.size(), []));
    let settings = settings(Preset::Paper, false);
    let first_step = Stepper::new(async |pace| model::fit(&inputs, &settings, &pace).await).step();
    let error = first_step.unwrap().err().unwrap();
    assert!(error.cause.contains("14,280 × 14,280") && error.in_flags().concat().contains("--genes"), "{error}");
}

fn has_run_away(found: &Comparison) -> bool {
    let is_warned = found.notices.iter().any(|notice| notice.kind == NoticeKind::RanAway);
    assert_eq!(found.converged, !is_warned, "{:?}", found.notices);
    is_warned
}

#[test]
fn a_fit_that_runs_away_says_so_and_the_default_preset_is_a_remedy() {
    let simulation = evolved(|e| (e.kind, e.genes) = (NetworkKind::Binary, 300));
    assert!(!has_run_away(&paper(&simulation.inputs, false)));

    let (a, b, similarity) = simulation.inputs.parts();
    let (part, all): (Vec<usize>, Vec<usize>) = ((0..a.size() / 2).collect(), (0..b.size()).collect());
    let true_part: Vec<usize> =
        part.into_iter().filter(|&gene| simulation.truth.partner_of_a(NodeA::new(gene)).is_some()).collect();
    let exhausted = NetworkPair::new(a.select(&true_part), b.clone(), similarity.select(&true_part, &all));
    // Half of the genes have 70 hits each, as in a large family.
    let family: Vec<_> = simulation.truth.pairs().take(150).collect();
    let hit = |gene: usize, rank: usize| ListedPair {
        a: family[gene].0,
        b: family[(gene + rank) % 150].1,
        strength: (200 - rank) as f32,
    };
    let hits = (0..150).flat_map(|gene| (0..70).map(move |rank| hit(gene, rank))).collect();
    let crowded = NetworkPair::new(a.clone(), b.clone(), Similarity::new(a.size(), b.size(), hits));
    let ungraded = paper(&relisted(&simulation, crowded.parts().2.pairs().iter().map(ListedPair::pair)), false);
    assert!(has_run_away(&ungraded) && ungraded.pairs.is_empty());
    for (inputs, effect) in [(exhausted, "every gene of the smaller network"), (crowded, "swung")] {
        let found = paper(&inputs, false);
        assert!(
            has_run_away(&found)
                && found
                    .notices
                    .iter()
                    .any(|notice| notice.kind == NoticeKind::RanAway && notice.text.contains(effect)),
            "{effect}"
        );
        assert!(!has_run_away(&paper(&inputs, true)));
        let remedied = run(&inputs, &settings(Preset::Default, false));
        assert!(!remedied.pairs.is_empty() && remedied.node_parameters.chemical_potential.abs() < 30.0);
    }
}
