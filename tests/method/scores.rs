use netkin::data::{Link, LinkList, Matching, Network, NetworkPair, NodeA, NodeB, Pair, Problem};
use netkin::model::paper::ScoreMatrix;
use netkin::progress::complete;
use netkin::random::Random;
use netkin::score::{LinkScore, link_divergence};
use netkin::settings::LinkModel;
use netkin::simulate::NetworkKind;

use crate::cases::{KINDS, evolved, problem};

/// Every kind of network, sparse and dense, with self-links, and a table against a link list.
fn problems() -> Vec<(Problem, Matching)> {
    let simulated = |kind, directed, degree| {
        evolved(|e| (e.kind, e.directed, e.genes, e.degree, e.gain) = (kind, directed, 40, degree, 0.1))
    };
    let mut problems = Vec::new();
    for (kind, directed) in KINDS {
        for degree in [3.0, 20.0] {
            let simulation = simulated(kind, directed, degree);
            let (a, b, similarity) = simulation.inputs.parts();
            let inputs = NetworkPair::new(with_self_links(a), with_self_links(b), similarity.clone());
            problems.push((problem(&inputs), simulation.truth));
        }
    }
    let (table, list) = (simulated(NetworkKind::Expression, false, 3.0), simulated(NetworkKind::Weighted, true, 3.0));
    let mixed =
        NetworkPair::new(table.inputs.parts().0.clone(), list.inputs.parts().1.clone(), table.inputs.parts().2.clone());
    problems.push((problem(&mixed), table.truth));
    problems
}

fn with_self_links(network: &Network) -> Network {
    let Network::Links(list) = network else { return network.clone() };
    let loops = (0..list.nodes.len() as u32).step_by(3).map(|node| Link { from: node, to: node, weight: 1.0 });
    Network::Links(LinkList::new(
        list.nodes.clone(),
        list.links().iter().copied().chain(loops).collect(),
        list.directed,
    ))
}

fn random_alignment(problem: &Problem, random: &mut Random) -> Matching {
    let (size_a, size_b) = problem.sizes();
    Matching::from_indices(
        (size_a, size_b),
        random.permutation(size_a).into_iter().zip(random.permutation(size_b)).take(30),
    )
}

fn strengths(problem: &Problem, from: Pair, to: Pair) -> (f32, f32) {
    (problem.a.wiring.strength(from.0.index(), to.0.index()), problem.b.wiring.strength(from.1.index(), to.1.index()))
}

/// The link score and the excess link score of one pair, term by term.
fn naive_local(problem: &Problem, score: &LinkScore, alignment: &Matching, pair: Pair) -> (f64, f64) {
    let own = score.of_self_link(problem, pair);
    let mut sums = (own.link, own.excess);
    for other in alignment.pairs().filter(|other| other.0 != pair.0 && other.1 != pair.1) {
        for (from, to) in [(pair, other), (other, pair)].into_iter().take(problem.directions().len()) {
            let (a, b) = strengths(problem, from, to);
            sums = (sums.0 + score.of_link(a, b).link, sums.1 + score.of_link(a, b).excess);
        }
    }
    sums
}

pub fn naive_total(problem: &Problem, score: &LinkScore, alignment: &Matching) -> f64 {
    let mut total = 0.0;
    for from in alignment.pairs() {
        total += score.of_self_link(problem, from).link;
        for to in alignment.pairs().filter(|&to| to > from || (to < from && problem.directions().len() == 2)) {
            let (a, b) = strengths(problem, from, to);
            total += score.of_link(a, b).link;
        }
    }
    total
}

#[test]
fn the_score_matrix_local_scores_and_total_equal_a_naive_loop() {
    let mut random = Random::new(0, "test");
    for (problem, truth) in problems() {
        let (size_a, size_b) = problem.sizes();
        let all: Vec<Pair> = (0..size_a * size_b).map(|k| (NodeA::new(k / size_b), NodeB::new(k % size_b))).collect();
        for model in [LinkModel::Binned, LinkModel::Bilinear, LinkModel::Gaussian] {
            complete(async |pace| {
                let score = LinkScore::fit(&problem, &truth, model, pace).await;
                let both_lists = problem.a.wiring.adjacency().is_some();
                assert_eq!(score.self_table.is_some(), both_lists);
                let mut matrix = ScoreMatrix::new(&problem, &score, pace).await;
                // The second and third alignments are reached by updates.
                for alignment in [truth.clone(), random_alignment(&problem, &mut random), truth.clone()] {
                    matrix.move_to(&alignment, pace).await;
                    for (&pair, local) in all.iter().zip(score.local(&problem, &alignment, &all, pace).await) {
                        let (link, excess) = naive_local(&problem, &score, &alignment, pair);
                        assert!((matrix.of(pair) - link).abs() < 1e-3, "{} against {link}", matrix.of(pair));
                        assert!((local.link - link).abs() < 1e-9 && (local.excess - excess).abs() < 1e-9);
                    }
                    let total = score.total(&problem, alignment.pairs().map(|pair| (pair, matrix.of(pair))));
                    assert!((total - naive_total(&problem, &score, &alignment)).abs() < 1e-2);
                }
            });
        }
    }
}

#[test]
fn the_table_counts_each_link_once_and_scales_by_samples_over_genes() {
    for (problem, truth) in problems() {
        let score = complete(async |pace| LinkScore::fit(&problem, &truth, LinkModel::Binned, pace).await);
        let links = truth.count() * (truth.count() - 1) / 2 * problem.directions().len();
        assert_eq!(score.table.counts.values().iter().sum::<f64>(), links as f64);
        assert_eq!(score.scale, 1.0, "link lists, and tables with more samples than genes, are not scaled");
    }
    let simulation = evolved(|e| (e.samples, e.loss, e.gain, e.duplication) = (30, 0.0, 0.0, 0.0));
    let problem = problem(&simulation.inputs);
    assert_eq!(
        complete(async |pace| LinkScore::fit(&problem, &simulation.truth, LinkModel::Binned, pace).await).scale,
        0.1
    );
}

#[test]
fn link_divergence_equals_a_naive_loop_and_needs_a_common_scale() {
    let mut problems = problems();
    let (mixed, truth) = problems.pop().unwrap();
    assert_eq!(complete(async |pace| link_divergence(&mixed, &truth, pace).await), None);
    for (problem, truth) in problems {
        let links =
            truth.pairs().flat_map(|from| truth.pairs().filter(move |&to| to != from).map(move |to| (from, to)));
        let gaps: Vec<f64> =
            links.map(|(from, to)| strengths(&problem, from, to)).map(|(a, b)| f64::from(a - b)).collect();
        let naive = (gaps.iter().map(|gap| gap * gap).sum::<f64>() / gaps.len() as f64).sqrt();
        let found = complete(async |pace| link_divergence(&problem, &truth, pace).await).unwrap();
        assert!((found - naive).abs() < 1e-6, "{found} against {naive}");
    }
}
