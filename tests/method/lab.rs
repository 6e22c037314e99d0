//! Each lesson shows what it claims to.

use netkin::analysis::mirror::{Mirror, MirrorTest, mirror};
use netkin::data::{Matching, Network};
use netkin::lab::{self, Dial, Lesson, Setup, by_hand::Puzzle};
use netkin::progress::complete;

fn setup(lesson: Lesson, dials: &[(Dial, f64)]) -> Setup {
    Setup::new(lesson, |dial| dials.iter().find(|entry| entry.0 == dial).map(|entry| entry.1))
}

#[test]
fn a_dial_takes_its_nearest_stop() {
    let turnover = |wanted| setup(Lesson::Evolve, &[(Dial::Turnover, wanted)]).get(Dial::Turnover);
    assert_eq!([0.3, 0.31, 7.0, -1.0, f64::NAN].map(turnover), [0.3, 0.3, 0.5, 0.0, 0.1]);
}

#[test]
fn no_change_of_one_pair_improves_a_puzzles_best() {
    for seed in 1..=20 {
        complete(async |pace| {
            let puzzle = Puzzle::new(&setup(Lesson::ByHand, &[(Dial::Seed, seed.into())]), pace).await.unwrap();
            let (best, count) = puzzle.best();
            assert_eq!(count, 1_441_729, "the number of partial matchings of 8 and 8");
            let most: f64 = puzzle.scores(&best, pace).await.iter().sum();
            for forced in (0..64).map(|place| Matching::from_indices((8, 8), [(place / 8, place % 8)])) {
                let changed = Matching::first_come((8, 8), forced.pairs().chain(best.pairs()));
                for other in [changed.completed(), changed] {
                    assert!(puzzle.scores(&other, pace).await.iter().sum::<f64>() <= most + 1e-9);
                }
            }
        });
    }
}

#[test]
fn the_inferred_rates_follow_the_simulated_ones() {
    for (turnover, diffusion) in [(0.0, 0.0), (0.1, 0.5), (0.3, 0.2), (0.05, 1.0)] {
        let setup = setup(Lesson::Evolve, &[(Dial::Turnover, turnover), (Dial::Diffusion, diffusion)]);
        let rates = complete(async |pace| lab::evolve::run(&setup, pace).await).unwrap().inferred_rates().unwrap();
        assert!((rates[0] - turnover).abs() < 0.03 && (rates[1] - diffusion).abs() < 0.08, "{rates:?}");
    }
}

#[test]
fn the_search_climbs_from_enough_known_pairs_and_sticks_without() {
    let right = |dials: &[_]| {
        let setup = setup(Lesson::Steps, dials).with(Dial::Step, 60.0);
        complete(async |pace| lab::steps::run(&setup, pace).await).unwrap().right
    };
    let (usual, starved) = (right(&[]), right(&[(Dial::Known, 1.0)]));
    assert!(usual[1] < 20 && usual[usual.len() - 1] >= 36, "{usual:?}");
    assert!(starved[starved.len() - 1] < 20, "{starved:?}");
}

#[test]
fn what_the_lesson_on_weights_says_holds_on_every_draw() {
    for seed in 1..=20 {
        let setup = setup(Lesson::Weights, &[(Dial::Seed, seed.into())]);
        let weighed = complete(async |pace| lab::weights::run(&setup, pace).await).unwrap();
        let inferred = weighed.inferred_fates.accuracy();
        for sweep in &weighed.sweeps[..2] {
            let accuracies: Vec<f64> = sweep.iter().map(|trial| trial.fates.accuracy()).collect();
            let is_near_top = accuracies.iter().all(|&other| other < inferred + 0.05);
            let falls_both_ways = accuracies[0].max(accuracies[accuracies.len() - 1]) < inferred;
            assert!(is_near_top && falls_both_ways, "draw {seed}: {inferred} among {accuracies:?}");
        }
        let at = |shift: f64| weighed.by_potential().iter().find(|trial| trial.shift == shift).unwrap();
        assert!(at(-4.0).fates.accuracy() > inferred, "draw {seed}");
        let kept = at(-8.0).kept;
        assert!(
            kept.well_linked_orthologs > kept.other_orthologs && kept.other_orthologs > kept.not_listed,
            "{kept:?}"
        );
        let generous = at(20.0).fates;
        assert!(generous.genes() - generous.aligned() <= 1 && weighed.fates.aligned() + 5 < generous.aligned());
    }
}

fn mirrored(table: &Network, dilution: f64) -> Mirror {
    complete(async |pace| mirror(table, &MirrorTest { dilution, ..MirrorTest::default() }, pace).await).unwrap()
}

#[test]
fn the_mirror_test_switches_at_a_threshold_that_rises_with_dilution() {
    let table = lab::mirror_table(&setup(Lesson::Mirror, &[]));
    let [whole, thinned] = [0.0, 0.5].map(|dilution| mirrored(&table, dilution));
    let [low, high] = [&whole, &thinned].map(|found| found.threshold().unwrap());
    assert!(0 < low && low < high, "{whole:?} {thinned:?}");
    assert!(whole.runs[0].end() < 0.3 && whole.runs[low].end() > 0.9, "{whole:?}");
    assert!(whole.runs.iter().all(|run| run.right_shares[0] == run.known_share));
}

#[test]
fn a_mirror_without_links_finds_nothing_and_row_order_does_not_count() {
    let table = lab::mirror_table(&setup(Lesson::Mirror, &[(Dial::Genes, 100.0)]));
    assert!(mirrored(&table, 1.0).runs.iter().all(|run| run.end() < run.known_share + 0.06));
    assert_eq!(mirrored(&table, 0.5), mirrored(&table.select(&(0..100).rev().collect::<Vec<_>>()), 0.5));
}

#[test]
fn what_the_lesson_on_matching_says_holds_for_every_draw() {
    use lab::matching::{SHARED_TYPES, run};
    for seed in 1..=20 {
        let usual = setup(Lesson::Matching, &[(Dial::Seed, seed.into())]);
        let [matched, even, level] = [usual.clone(), usual.with(Dial::Unevenness, 0.0), usual.with(Dial::Levels, 0.0)]
            .map(|setup| complete(async |pace| run(&setup, pace).await));
        assert!(matched.plain.right_hits() < SHARED_TYPES - 1, "{seed}");
        assert_eq!(
            [&matched.centred, &even.plain, &level.plain].map(|own| own.right_hits()),
            [SHARED_TYPES; 3],
            "{seed}"
        );
        assert_eq!(matched.matches(), [SHARED_TYPES, 0], "{seed}");
    }
}

#[test]
fn what_the_lesson_on_outgroups_says_holds_for_every_draw() {
    for seed in 1..=20 {
        let three = setup(Lesson::Outgroup, &[(Dial::Seed, seed.into()), (Dial::Species, 3.0)]);
        let [calm, adrift] = [three.clone(), three.with(Dial::Drift, 3.0)]
            .map(|setup| complete(async |pace| lab::outgroup::run(&setup, pace).await).unwrap());
        assert_eq!(calm.right_share(2), None);
        assert!(calm.right_share(3) > Some(0.8) && adrift.right_share(3) < calm.right_share(3), "{seed}");
        assert!((3..=6).all(|species| adrift.right_share(species) > Some(0.6)), "{seed}: hardly better than a guess");
    }
}

#[test]
fn what_the_lesson_on_studies_says_holds_for_every_draw() {
    for seed in 1..=20 {
        let calls = |replicates: f64| {
            let setup = setup(Lesson::Studies, &[(Dial::Seed, seed.into()), (Dial::Replicates, replicates)]);
            complete(async |pace| lab::studies::run(&setup, pace).await).calls
        };
        let ([_, of_ten], [real, others]) = (calls(10.0)[0], calls(2.0)[1]);
        assert!(of_ten > 50 && real >= 45 && others <= 3, "{seed}: {of_ten}, {real} and {others}");
    }
}
