use netkin::data::{Expression, Link, LinkList, Matching, Names, Network, NetworkPair, NodeA, NodeB, Pair, Similarity};
use netkin::kernel::Matrix;
use netkin::notice::NoticeKind;
use netkin::random::Random;
use netkin::record::Comparison;
use netkin::record::{bands, calibration_error};
use netkin::score::Relation;
use netkin::settings::{LinkModel, Preset};
use netkin::simulate::{NetworkKind, Simulation};

use crate::cases::{KINDS, evolved, recovered, relisted, result_files, reversed, run, settings, truth_in};

pub fn default(inputs: &NetworkPair, global: bool) -> Comparison {
    run(inputs, &settings(Preset::Default, global))
}

/// Far enough apart that only some of the unlisted pairs can be found.
pub fn hard(kind: NetworkKind, directed: bool, listed: f64) -> Simulation {
    evolved(|e| {
        (e.kind, e.directed, e.listed, e.genes, e.samples, e.degree) = (kind, directed, listed, 600, 24, 7.0);
        (e.turnover, e.diffusion, e.loss, e.gain, e.duplication) = (0.22, 0.1, 0.0, 0.0, 0.0);
    })
}

fn unlisted_calls(outcome: &Comparison, truth: &Matching) -> Vec<(f64, bool)> {
    let unlisted = outcome.pairs.iter().filter(|pair| outcome.similarity.partners_of_a(pair.a) == 0);
    unlisted.map(|pair| (pair.probability.unwrap(), truth.contains(pair.pair()))).collect()
}

#[test]
fn probabilities_are_honest_and_the_papers_search_is_matched_or_beaten_in_every_kind_of_network() {
    for (kind, directed) in KINDS {
        let simulation = hard(kind, directed, 0.55);
        for global in [false, true] {
            let outcome = default(&simulation.inputs, global);
            let calls = unlisted_calls(&outcome, &truth_in(&outcome, &simulation, simulation.truth.pairs()));
            let error = calibration_error(&bands(calls.iter().copied())).unwrap();
            assert!(calls.len() > 60 && error < 0.08, "{kind} {directed} {global}: {error} over {}", calls.len());
            if global {
                // On link lists that are more than half listed, both come close to what can be known.
                let lead = if kind == NetworkKind::Expression { 0.05 } else { -0.005 };
                let paper = recovered(&run(&simulation.inputs, &settings(Preset::Paper, true)), &simulation);
                assert!(recovered(&outcome, &simulation) > paper + lead, "{kind} {directed}: {paper}");
            }
        }
    }
}

#[test]
fn with_few_or_no_pairs_listed_the_networks_alone_are_enough() {
    for (kind, listed, global) in
        [(NetworkKind::Expression, 0.08, false), (NetworkKind::Weighted, 0.0, false), (NetworkKind::Binary, 0.0, true)]
    {
        let simulation =
            evolved(|e| (e.kind, e.listed, e.samples, e.diffusion, e.turnover) = (kind, listed, 30, 0.03, 0.02));
        let outcome = default(&simulation.inputs, global);
        assert!(outcome.signal.unwrap().is_present, "{kind}");
        assert!(recovered(&outcome, &simulation) > 0.8, "{kind}: {}", recovered(&outcome, &simulation));
    }
}

#[test]
fn tables_align_by_their_links_too_and_against_a_link_list() {
    let simulation = evolved(|e| (e.listed, e.diffusion, e.turnover) = (0.6, 0.02, 0.01));
    let (a, Network::Expression(b), similarity) = simulation.inputs.parts() else { unreachable!() };
    let profiles = netkin::progress::complete(async |pace| {
        b.unit_profiles(settings(Preset::Default, true).correlation, pace).await
    });
    let correlations = netkin::kernel::product_transposed(&profiles, &profiles);
    let ends = (0..b.genes.len()).flat_map(|from| (0..from).map(move |to| (from, to)));
    let links = ends.map(|(from, to)| Link { from: from as u32, to: to as u32, weight: correlations[(from, to)] });
    let list = |lowest: f32| {
        Network::Links(LinkList::new(
            b.genes.clone(),
            links.clone().filter(|link| link.weight > lowest).collect(),
            false,
        ))
    };
    let mut by_links = settings(Preset::Default, true);
    by_links.link_model = Some(LinkModel::Bilinear);
    for b in [Network::Expression(b.clone()), list(0.2), list(-1.0)] {
        let outcome = run(&NetworkPair::new(a.clone(), b, similarity.clone()), &by_links);
        // The list alone gives 0.6.
        assert!(recovered(&outcome, &simulation) > 0.8, "{}", recovered(&outcome, &simulation));
    }
}

#[test]
fn nodes_that_no_link_tells_apart_share_their_probability() {
    let simulation =
        evolved(|e| (e.kind, e.genes, e.turnover, e.loss, e.gain) = (NetworkKind::Binary, 100, 0.0, 0.0, 0.0));
    let (a, b, similarity) = simulation.inputs.parts();
    let anchor = simulation.truth.pairs().find(|&(a, b)| similarity.position(a, b).is_some()).unwrap();
    // Three leaves, and a pair that is also linked to each other, on the same node of both networks.
    let with_twins = |network: &Network, hub: usize| {
        let Network::Links(list) = network else { unreachable!() };
        let (size, twins) = (list.nodes.len() as u32, ["leaf 1", "leaf 2", "leaf 3", "pair 1", "pair 2"]);
        let ends = (size..size + 5).map(|twin| (hub as u32, twin)).chain([(size + 3, size + 4)]);
        let links = list.links().iter().copied().chain(ends.map(|(from, to)| Link { from, to, weight: 1.0 }));
        Network::Links(LinkList::new(
            Names::new(list.nodes.iter().chain(twins).map(str::to_owned).collect()),
            links.collect(),
            false,
        ))
    };
    let (a, b) = (with_twins(a, anchor.0.index()), with_twins(b, anchor.1.index()));
    let similarity = Similarity::new(a.size(), b.size(), similarity.pairs().to_vec());
    let outcome = default(&NetworkPair::new(a, b, similarity), true);
    for (sort, count) in [("leaf", 3), ("pair", 2)] {
        let names = (outcome.a.genes(), outcome.b.genes());
        let among = outcome
            .candidates
            .iter()
            .filter(|c| names.0.name(c.a.index()).starts_with(sort) && names.1.name(c.b.index()).starts_with(sort));
        let probabilities: Vec<f64> = among.map(|candidate| candidate.probability).collect();
        assert_eq!(probabilities, vec![probabilities[0]; count * count]);
        assert!((probabilities[0] * count as f64 - 1.0).abs() < 0.1, "{sort}: {probabilities:?}");
    }
}

#[test]
fn the_order_of_rows_does_not_change_a_byte() {
    for (kind, directed) in [KINDS[0], KINDS[4]] {
        let simulation = evolved(|e| (e.kind, e.directed, e.genes, e.listed) = (kind, directed, 120, 0.5));
        let files = |inputs: &NetworkPair| result_files(&default(inputs, false));
        assert!(files(&simulation.inputs) == files(&reversed(&simulation.inputs)), "{kind}");
    }
}

#[test]
fn swapping_the_two_networks_gives_nearly_the_same() {
    for kind in [NetworkKind::Expression, NetworkKind::Binary] {
        let simulation = hard(kind, false, 0.7);
        let (a, b, similarity) = simulation.inputs.parts();
        let flipped = similarity.pairs().iter().map(|pair| (NodeA::new(pair.b.index()), NodeB::new(pair.a.index())));
        let forth = default(&simulation.inputs, true);
        let back =
            default(&NetworkPair::new(b.clone(), a.clone(), Similarity::binary(b.size(), a.size(), flipped)), true);
        let names = |outcome: &Comparison, (a, b): Pair| {
            [outcome.a.genes().name(a.index()).to_owned(), outcome.b.genes().name(b.index()).to_owned()]
        };
        let from_back: Vec<_> = back.alignment.pairs().map(|pair| names(&back, pair)).map(|[b, a]| [a, b]).collect();
        let confident: Vec<_> = forth
            .pairs
            .iter()
            .filter(|pair| pair.relation != Relation::Listed && pair.probability > Some(0.7))
            .collect();
        let shared = confident.iter().filter(|pair| from_back.contains(&names(&forth, pair.pair()))).count();
        assert!(
            confident.len() > 25 && shared * 100 >= confident.len() * 95,
            "{kind}: {shared} of {}",
            confident.len()
        );
    }
}

#[test]
fn unlisted_genes_are_aligned_when_their_partners_are_present_and_not_otherwise() {
    for kind in [NetworkKind::Expression, NetworkKind::Binary] {
        let simulation = hard(kind, false, 1.0);
        let (a, b, _) = simulation.inputs.parts();
        let (rows, columns): (Vec<usize>, Vec<usize>) =
            simulation.truth.pairs().map(|(a, b)| (a.index(), b.index())).unzip();
        let confident_calls = |unlisted_in_b: &[usize]| {
            let similarity = Similarity::binary(500, 500, (0..400).map(|k| (NodeA::new(k), NodeB::new(k))));
            let outcome = default(
                &NetworkPair::new(
                    a.select(&rows[..500]),
                    b.select(&[&columns[..400], unlisted_in_b].concat()),
                    similarity,
                ),
                false,
            );
            outcome
                .pairs
                .iter()
                .filter(|pair| pair.relation != Relation::Listed && pair.probability > Some(0.5))
                .count()
        };
        let (present, absent) = (confident_calls(&columns[400..500]), confident_calls(&columns[500..]));
        // A call counts from a probability of one half, so some are wrong, and their number is judged against the calls
        // that are made. Tables give 77 calls with the partners and 1 without, and link lists 79 and 6.
        assert!(present >= 20 && absent * 10 <= present, "{kind}: {present} and {absent}");
    }
}

#[test]
fn of_a_true_ortholog_and_a_decoy_the_true_one_is_picked() {
    let simulation = hard(NetworkKind::Expression, false, 1.0);
    let mut random = Random::new(0, "test");
    let decoys: Vec<Pair> = (0..600).map(|a| (NodeA::new(a), NodeB::new(random.below(600)))).collect();
    let outcome = default(&relisted(&simulation, simulation.truth.pairs().chain(decoys)), false);
    let truth = truth_in(&outcome, &simulation, simulation.truth.pairs());
    assert!(recovered(&outcome, &simulation) > 0.9, "{}", recovered(&outcome, &simulation));
    let calls = outcome.pairs.iter().map(|pair| (pair.probability.unwrap(), truth.contains(pair.pair())));
    assert!(calibration_error(&bands(calls)).unwrap() < 0.05);
}

#[test]
fn no_input_ends_in_nan() {
    let table = |genes: usize, value: &dyn Fn(usize, usize) -> f32| {
        let (names, samples) =
            ((0..genes).map(|gene| gene.to_string()).collect(), (0..8).map(|sample| sample.to_string()).collect());
        Network::Expression(Expression::new(Names::new(names), samples, Matrix::from_fn(genes, 8, value)))
    };
    let list = |nodes: u32, ends: &dyn Fn(u32, u32) -> f32| {
        let links =
            (0..nodes * nodes).map(|k| Link { from: k / nodes, to: k % nodes, weight: ends(k / nodes, k % nodes) });
        let names = Names::new((0..nodes).map(|node| node.to_string()).collect());
        Network::Links(LinkList::new(
            names,
            links.filter(|link| link.weight != 0.0 && link.from <= link.to).collect(),
            false,
        ))
    };
    let networks = [
        table(2, &|gene, sample| (gene * sample + sample % 2) as f32),
        table(40, &|_, sample| sample as f32),
        table(40, &|gene, sample| {
            if sample == gene % 8 { f32::NAN } else { ((gene + 1) * (sample + 3) % 11) as f32 * 1e18 }
        }),
        list(2, &|_, _| 1.0),
        list(25, &|from, to| f32::from(from == to)),
        list(25, &|_, _| 1.0),
        list(25, &|from, to| if from == 0 { 1e30 * (to as f32 - 12.5) } else { 0.0 }),
    ];
    for (index, a) in networks.iter().enumerate() {
        for b in [a, &networks[(index + 3) % networks.len()]] {
            let (size_a, size_b) = (a.size(), b.size());
            let all = (0..size_a * size_b).map(|k| (NodeA::new(k / size_b), NodeB::new(k % size_b)));
            let lists: [Vec<Pair>; 3] =
                [Vec::new(), all.clone().filter(|(a, b)| a.index() == b.index()).collect(), all.collect()];
            for (turn, pairs) in lists.iter().cycle().take(6).enumerate() {
                let mut settings =
                    settings(if (turn + index) % 4 == 0 { Preset::Paper } else { Preset::Default }, turn >= 3);
                settings.self_check = turn == 1;
                let found = run(
                    &NetworkPair::new(a.clone(), b.clone(), Similarity::binary(size_a, size_b, pairs.iter().copied())),
                    &settings,
                );
                let numbers = found
                    .pairs
                    .iter()
                    .chain(&found.listed)
                    .flat_map(|p| [p.score(), p.excess_link_score, p.probability.unwrap_or(0.0)]);
                let mut numbers =
                    numbers.chain(found.candidates.iter().map(|c| c.probability)).chain(found.link_divergence);
                assert!(
                    numbers.all(f64::is_finite) && found.total_link_score.is_finite(),
                    "network {index}, turn {turn}"
                );
                assert_eq!(
                    found.pairs.is_empty(),
                    found.notices.iter().any(|notice| notice.kind == NoticeKind::NothingAligned)
                );
                assert!(!settings.global || found.pairs.len() == size_a.min(size_b));
            }
        }
    }
}
