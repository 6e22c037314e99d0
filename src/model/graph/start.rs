//! Where the chains begin, and whether the links give them anything to find.

use std::cmp::Reverse;

use super::adjacencies;
use super::anneal::{Annealing, Run};
use super::signal::{self, ListedLinks};
use crate::data::{Adjacency, Matching, Pair, Problem, Similarity};
use crate::kernel::Arrange;
use crate::model::{NodeClasses, NodePrior, PARAMS, PerClass, PerSpecies};
use crate::progress::Pace;
use crate::random::Random;
use crate::record::Signal;
use crate::score::LinkScore;

pub struct Start {
    /// The best first. The chains take them in turn.
    pub alignments: Vec<Matching>,
    /// Whether the chains spread the alignment from the listed pairs, and not from the result of annealing.
    pub is_seeded: bool,
    /// `None` if there are too few links to test.
    pub signal: Option<Signal>,
}

/// The result of one annealing.
struct Annealed {
    alignment: Matching,
    conserved_links: usize,
}

impl Start {
    pub async fn find(problem: &Problem, classes: &NodeClasses<'_>, prior: &NodePrior, seed: u64, pace: &Pace) -> Self {
        let (params, links, (size_a, size_b)) = (PARAMS.start, adjacencies(problem), problem.sizes());
        let (similarity, listed) = (&problem.similarity, problem.similarity.one_to_one());
        let listed_links = LinkScore::can_learn_from(problem, &listed).then(|| ListedLinks::count(links, &listed));
        let of_listed = listed_links.map(ListedLinks::signal);
        let has_listed_signal = of_listed.is_some_and(|signal| signal.is_present);
        let seeded = |signal| Self { alignments: vec![listed.clone()], is_seeded: true, signal };

        let seeds = listed.count();
        let is_long_list = seeds >= params.enough_seeds || params.nodes_per_seed * seeds > size_a.min(size_b);
        // Among families, `listed` is only one guess of many, and its failing the test says nothing against the list.
        let is_sole = |&(a, b): &Pair| similarity.partners_of_a(a) == 1 && similarity.partners_of_b(b) == 1;
        let is_one_to_one = 2 * listed.pairs().filter(is_sole).count() > listed.count();
        let is_refuted = !has_listed_signal && is_one_to_one && listed_links.is_some_and(ListedLinks::can_refute);
        if has_listed_signal && is_long_list && 2 * untied(similarity, &listed) > seeds || is_refuted {
            return seeded(of_listed);
        }

        let search = Search { problem, classes, node_scores: prior.scores(), seed };
        let count = (params.annealed_pairs / size_a.saturating_mul(size_b)).clamp(params.fewest_runs, params.most_runs);
        let plain = (0..count).map(|index| search.run(links, &format!("annealing {index}"))).collect();
        let searched = count as f64 / (count + 2) as f64;
        let annealed = |alignment| Annealed { conserved_links: signal::conserved_links(links, &alignment), alignment };
        let mut runs: Vec<_> =
            search.anneal(plain, &pace.part(0.0, searched)).await.into_iter().map(annealed).collect();
        runs.arrange_by_key(|run| Reverse(run.conserved_links));
        let (best, mut signal) = (&runs[0], of_listed);
        if LinkScore::can_learn_from(problem, &best.alignment) {
            let tries = count / PARAMS.signal.runs_per_perturbed_search;
            let Trials { agreement, after_rewiring } =
                search.trials(&best.alignment, tries, !has_listed_signal, &pace.part(searched, 1.0)).await;
            if let Some(by_chance) = after_rewiring {
                let conserved = signal::conserved_links(links, &classes.without_conflicts(&best.alignment));
                signal = Some(signal::of_search(conserved, by_chance, agreement));
            } else if agreement < PARAMS.signal.least_agreement {
                // The search has only fitted noise, and a link score that was learned from it would invent pairs.
                return seeded(of_listed);
            }
        }
        let good_runs =
            runs.iter().filter(|run| 100 * run.conserved_links >= params.good_percent * best.conserved_links);
        let with_listed =
            |run: &Annealed| Matching::first_come(problem.sizes(), run.alignment.pairs().chain(listed.pairs()));
        Self { alignments: good_runs.map(with_listed).collect(), is_seeded: false, signal }
    }
}

/// How many of the `listed` pairs were not chosen from among equally strong ones.
fn untied(similarity: &Similarity, listed: &Matching) -> usize {
    let mut is_tied = vec![false; similarity.sizes().0];
    for other in similarity.pairs().iter().filter(|other| !listed.contains(other.pair())) {
        let of_a = listed.partner_of_a(other.a).map(|b| (other.a, b));
        let of_b = listed.partner_of_b(other.b).map(|a| (a, other.b));
        for chosen in of_a.into_iter().chain(of_b) {
            is_tied[chosen.0.index()] |= similarity.strength(chosen) == Some(other.strength);
        }
    }
    listed.pairs().filter(|(a, _)| !is_tied[a.index()]).count()
}

struct Search<'a> {
    problem: &'a Problem,
    classes: &'a NodeClasses<'a>,
    node_scores: PerClass,
    seed: u64,
}

/// How the best search stands up to others.
struct Trials {
    /// The largest share of its pairs that one of a few strongly perturbed searches finds again.
    agreement: f64,
    /// The links that a search conserves without conflicts when one network is rewired.
    after_rewiring: Option<usize>,
}

impl Search<'_> {
    fn run(&self, links: PerSpecies<&Adjacency>, purpose: &str) -> Run {
        Run::new(links, self.problem.directions(), Random::new(self.seed, purpose))
    }

    async fn anneal(&self, runs: Vec<Run>, pace: &Pace) -> Vec<Matching> {
        Annealing::run_all(self.classes, self.node_scores, runs, pace).await
    }

    /// A perturbed search may miss the right alignment altogether, or find a mirror image of it. So it is given the
    /// few best linked pairs, which are too few to hold the others in place unless the links do.
    async fn trials(&self, best: &Matching, tries: usize, rewires: bool, pace: &Pace) -> Trials {
        let (params, links) = (PARAMS.signal, adjacencies(self.problem));
        let mut held: Vec<Pair> = best.pairs().collect();
        held.arrange_by_cached_key(|&pair| Reverse(signal::conserved_around(links, best, pair).count()));
        held.truncate(best.count() / params.pairs_per_held_pair);
        let perturbed = |index: usize| self.run(links, &format!("perturbed {index}")).perturbed(&held);
        let agreement_of = |other: &Matching| {
            best.shared_with(other).saturating_sub(held.len()) as f64 / (other.count() - held.len()) as f64
        };

        // The larger network keeps its clusters, into which any small network would fit well.
        let (PerSpecies { a, b }, mut random) = (links, Random::new(self.seed, "rewiring"));
        let is_b_smaller = b.weights().len() <= a.weights().len();
        let rewired = rewires.then(|| signal::rewired(if is_b_smaller { b } else { a }, &mut random));
        let by_chance =
            rewired.as_ref().map(|own| if is_b_smaller { PerSpecies { a, b: own } } else { PerSpecies { a: own, b } });

        let first = [perturbed(0)].into_iter().chain(by_chance.map(|links| self.run(links, "rewired")));
        let found = self.anneal(first.collect(), pace).await;
        let mut agreement = agreement_of(&found[0]);
        if agreement < params.least_agreement {
            let further = self.anneal((1..tries).map(perturbed).collect(), &pace.still()).await;
            agreement = further.iter().map(agreement_of).fold(agreement, f64::max);
        }
        let conserved = |links| signal::conserved_links(links, &self.classes.without_conflicts(&found[1]));
        Trials { agreement, after_rewiring: by_chance.map(conserved) }
    }
}
