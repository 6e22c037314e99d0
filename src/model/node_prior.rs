//! The default model's prior over alignments: one weight for each class of pair, fitted by expectation–maximisation.
//!
//! An alignment is a priori as likely as the product of its pairs' weights, so the logarithm of a weight is the paper's
//! node score plus μ (equation 10). The likelihood is highest where the prior alone expects as many pairs of each class
//! as the posterior holds. The M-step solves for that by damped iterative scaling (Darroch & Ratcliff 1972), with the
//! prior's expectations from belief propagation. A step costs a few passes over the listed pairs and the genes.

use super::marginals::Marginals;
use super::node_classes::{CLASSES, CONFLICT, FREE, LISTED, NodeClasses, UNLISTED_GROUP};
use super::{PARAMS, PerSpecies};
use crate::assign::{Beliefs, Coverage, GROUPS, Remainder};
use crate::data::NodeA;
use crate::kernel::Sparse;
use crate::progress::Pace;
use crate::score::NodeParameters;

/// A number for each class of pair.
pub type PerClass = [f64; CLASSES];

/// What a model assumes of a local alignment, whatever the links say.
#[derive(Clone, Copy)]
pub struct Assumptions {
    /// The first guess of the share of listed genes that have a listed partner.
    pub listed_share: f64,
    /// The share that this guess keeps in every refit.
    pub guess_weight: f64,
    /// No class of listed pairs fills more than this share of its capacity.
    pub most_listed_share: f64,
    /// At least this share of the other genes has a partner.
    pub least_unlisted_share: f64,
    /// And at most this share.
    pub most_unlisted_share: f64,
    /// The number of free pairs, if it is known from elsewhere.
    pub free_pairs: Option<f64>,
}

impl Assumptions {
    pub const OF_TABLES: Self = Self {
        listed_share: PARAMS.prior.listed_share,
        guess_weight: 0.0,
        most_listed_share: 1.0,
        least_unlisted_share: 0.0,
        most_unlisted_share: PARAMS.prior.most_unlisted_share,
        free_pairs: None,
    };

    /// Their weights are refitted to single samples. Unbounded, they would drift to where no chain can move them.
    pub const OF_LINK_LISTS: Self = Self {
        listed_share: PARAMS.prior.listed_share_of_link_lists,
        guess_weight: PARAMS.prior.guess_weight_of_link_lists,
        most_listed_share: PARAMS.prior.listed_share_of_link_lists,
        least_unlisted_share: PARAMS.prior.unlisted_share,
        most_unlisted_share: PARAMS.prior.most_unlisted_share,
        free_pairs: None,
    };
}

pub struct NodePrior {
    pub weights: PerClass,
    assumptions: Assumptions,
    /// The pairs of each class before the links have spoken.
    guess: PerClass,
    coverage: Coverage,
    /// The most pairs of each class that an alignment could hold.
    capacity: PerClass,
    /// The most pairs of any class.
    most_pairs: f64,
    /// In both species together.
    listed_genes: f64,
    /// The listed pairs, each with the value 1, and their classes.
    listed: Sparse,
    classes: Vec<u8>,
    /// All other pairs, each with the value 1.
    unlisted: Remainder,
    /// The propagation on those, under the weights alone.
    beliefs: Beliefs,
}

/// What an M-step aims at.
struct Targets {
    counts: PerClass,
    /// What each count is a share of.
    capacity: PerClass,
}

impl NodePrior {
    /// The weights before the links have spoken.
    pub async fn new(assumptions: Assumptions, classes: &NodeClasses<'_>, coverage: Coverage, pace: &Pace) -> Self {
        let (params, similarity) = (PARAMS.prior, classes.similarity);
        let (size_a, size_b) = similarity.sizes();
        let row = |a| similarity.of(NodeA::new(a)).iter().map(|pair| (pair.b.index() as u32, 1.0));
        let listed = Sparse::from_rows(size_b, (0..size_a).map(row));
        let groups = classes.groups();
        let unlisted_genes =
            groups.as_ref().map(|groups| groups.iter().filter(|&&group| group == UNLISTED_GROUP).count());
        let mut capacity: PerClass = std::array::from_fn(|class| {
            let (mut in_a, mut in_b) = (vec![0u32; size_a], vec![0u32; size_b]);
            for (pair, _) in
                similarity.pairs().iter().zip(classes.listed()).filter(|&(_, &own)| usize::from(own) == class)
            {
                (in_a[pair.a.index()], in_b[pair.b.index()]) = (1, 1);
            }
            f64::from(in_a.iter().sum::<u32>().min(in_b.iter().sum()))
        });
        capacity[FREE] = unlisted_genes.a.min(unlisted_genes.b) as f64;
        // Where no gene may stay out, only the ratios of the weights matter.
        let unit = if coverage == Coverage::Complete { params.starting_global_factor } else { 1.0 };
        let unlisted_weight = params.starting_unlisted_weight / size_a.max(size_b) as f64;
        let mut prior = Self {
            weights: std::array::from_fn(|class| if class < LISTED { unlisted_weight * unit } else { unit }),
            assumptions,
            guess: [0.0; CLASSES],
            coverage,
            capacity,
            most_pairs: size_a.min(size_b) as f64,
            listed_genes: (size_a + size_b - unlisted_genes.a - unlisted_genes.b) as f64,
            beliefs: Beliefs::new(&listed, coverage),
            listed,
            classes: classes.listed().to_vec(),
            unlisted: Remainder { row_groups: groups.a, column_groups: groups.b, ..Remainder::uniform(size_a, size_b) },
        };
        let guess = prior.first_guess(classes.count(&similarity.one_to_one()), unlisted_genes);
        prior.guess = guess;
        prior.refit(&guess, params.first_steps, pace).await;
        prior
    }

    /// The pairs of each class, if most of the `best_hits` are right, and a few of the lesser ones.
    fn first_guess(&self, best_hits: PerClass, unlisted_genes: PerSpecies<usize>) -> PerClass {
        let (params, all_best_hits) = (PARAMS.prior, best_hits.iter().sum::<f64>());
        let listed_capacity: f64 = self.capacity[LISTED..].iter().sum();
        let mut counts = [0.0; CLASSES];
        for class in LISTED..CLASSES {
            let of_best = (1.0 - params.lesser_hit_share) * best_hits[class];
            let of_any = params.lesser_hit_share * all_best_hits * self.capacity[class] / listed_capacity.max(1.0);
            counts[class] = self.assumptions.listed_share * (of_best + of_any);
        }
        // The other genes pair at random.
        let listed: f64 = counts.iter().sum();
        let aligned_share = if self.coverage == Coverage::Complete { 1.0 } else { params.unlisted_share };
        let others = (self.most_pairs - listed) * aligned_share;
        let unlisted_share_a = unlisted_genes.a as f64 / (self.listed.rows() as f64 - listed);
        let unlisted_share_b = unlisted_genes.b as f64 / (self.listed.columns() as f64 - listed);
        counts[FREE] = others * unlisted_share_a * unlisted_share_b;
        counts[CONFLICT] = others - counts[FREE];
        counts
    }

    /// What the list alone says.
    pub fn marginals(&self) -> Marginals {
        Marginals::of_beliefs(&self.beliefs, &self.listed)
    }

    /// The node score of each class, with the chemical potential.
    pub fn scores(&self) -> PerClass {
        let scores = self.weights.map(libm::log);
        // In a global alignment the number of pairs is given, and nothing is paid for one.
        let chemical_potential = if self.coverage == Coverage::Complete { scores[FREE] } else { 0.0 };
        scores.map(|score| score - chemical_potential)
    }

    /// The weight of the unlisted pairs between each group of A and each group of B.
    pub fn blocks(&self) -> [[f64; GROUPS]; GROUPS] {
        let mut blocks = [[self.weights[CONFLICT]; GROUPS]; GROUPS];
        blocks[UNLISTED_GROUP][UNLISTED_GROUP] = self.weights[FREE];
        blocks
    }

    /// The expected number of pairs of each class, given the class of each entry.
    pub fn expected_counts(beliefs: &Beliefs, classes: &[u8]) -> PerClass {
        // Several tallies in turn, since most entries are of one class, and each addition would wait for the last.
        let mut tallies = [[0.0; CLASSES]; 4];
        for (place, (&class, &p)) in classes.iter().zip(&beliefs.probabilities).enumerate() {
            tallies[place % 4][usize::from(class)] += f64::from(p);
        }
        let mut counts: PerClass = std::array::from_fn(|class| tallies.iter().map(|tally| tally[class]).sum());
        let [[neither_listed, b_listed], [a_listed, both_listed]] = beliefs.remainder_pairs;
        counts[FREE] += neither_listed;
        counts[CONFLICT] += b_listed + a_listed + both_listed;
        counts
    }

    /// The M-step (equation D2): moves the weights towards those under which the prior alone expects `counts`.
    pub async fn refit(&mut self, counts: &PerClass, steps: usize, pace: &Pace) {
        let (params, Targets { counts: targets, capacity }) = (PARAMS.prior, self.targets(counts));
        for _ in 0..steps {
            let (weights, blocks) = (self.weights, self.blocks());
            let weight = |place: usize| weights[usize::from(self.classes[place])];
            for _ in 0..params.sweeps_per_step {
                self.beliefs.sweep(&self.listed, weight, &self.unlisted, &blocks);
            }
            let expected = Self::expected_counts(&self.beliefs, &self.classes);
            for class in (0..CLASSES).filter(|&class| capacity[class] > 0.0) {
                // Near its capacity a count hardly answers to its weight, but its odds still do. Conflicts have no
                // fixed capacity, and in a global alignment they are what takes up the slack.
                let by_odds = class != CONFLICT && self.coverage == Coverage::Partial;
                let measure = |count: f64| {
                    let share = (count / capacity[class]).clamp(1e-9, 1.0 - 1e-6);
                    if by_odds { share / (1.0 - share) } else { count.max(1e-9) }
                };
                let factor = libm::pow(measure(targets[class]) / measure(expected[class]), params.damping);
                let factor = factor.clamp(1.0 / params.most_step_factor, params.most_step_factor);
                self.weights[class] = (self.weights[class] * factor).clamp(params.least_weight, params.most_weight);
            }
            if capacity[FREE] < params.fewest_unlisted && capacity[CONFLICT] > 0.0 {
                self.weights[FREE] = self.weights[CONFLICT];
            }
            pace.checkpoint().await;
        }
    }

    /// The counts under beta priors on their shares of the capacity: Jeffreys' for the listed classes, and in a local
    /// alignment a cautious one for the two others.
    fn targets(&self, counts: &PerClass) -> Targets {
        let (params, mut capacity) = (PARAMS.prior, self.capacity);
        let mut targets: PerClass =
            std::array::from_fn(|class| capacity[class] * (counts[class] + 0.5) / (capacity[class] + 1.0));
        if self.coverage == Coverage::Complete {
            // The total is fixed, so conflicts make up what the other classes leave.
            capacity[CONFLICT] = self.listed_genes;
            targets[CONFLICT] = (self.most_pairs - targets.iter().sum::<f64>()).max(0.5);
            return Targets { counts: targets, capacity };
        }
        let Assumptions { guess_weight, most_listed_share, least_unlisted_share, free_pairs, .. } = self.assumptions;
        for class in LISTED..CLASSES {
            let pulled = targets[class] + guess_weight * (self.guess[class] - counts[class]);
            targets[class] = pulled.min(most_listed_share * capacity[class]);
        }
        for class in [FREE, CONFLICT] {
            capacity[CONFLICT] = self.conflict_capacity(&targets);
            let pseudocount = params.unlisted_pseudocount + params.unlisted_pseudocount_share * capacity[class];
            let share = (counts[class] + pseudocount * params.unlisted_share) / (capacity[class] + pseudocount);
            let share = free_pairs.filter(|_| class == FREE).map_or(share, |pairs| pairs / capacity[FREE].max(1.0));
            targets[class] = share.clamp(least_unlisted_share, self.assumptions.most_unlisted_share) * capacity[class];
        }
        Targets { counts: targets, capacity }
    }

    /// A conflict takes a listed gene that no listed pair holds.
    fn conflict_capacity(&self, counts: &PerClass) -> f64 {
        let listed: f64 = counts[LISTED..].iter().sum();
        (self.listed_genes - 2.0 * listed).min(self.most_pairs - listed - counts[FREE]).max(0.0)
    }

    /// The weights in the paper's symbols. λn is that of the highest band that occurs, in the larger of its two
    /// classes.
    pub fn parameters(&self) -> NodeParameters {
        let best = (LISTED..CLASSES)
            .filter(|&class| self.capacity[class] > 0.0)
            .max_by_key(|&class| (class / 2, self.capacity[class] as usize));
        let scores = self.scores();
        let chemical_potential = scores[FREE];
        let score = |class: Option<usize>| class.map_or(0.0, |class| scores[class] - chemical_potential);
        let (rows, columns) = (self.listed.rows() as f64, self.listed.columns() as f64);
        let listed = self.classes.len() as f64;
        NodeParameters {
            listed_reward: score(best),
            conflict_score: score(best.map(|_| CONFLICT)),
            background_log_odds: libm::log((listed + 1.0) / (rows * columns - listed + 1.0)),
            chemical_potential,
        }
    }
}
