//! The constants of the models, each with its meaning and its origin. A change to any of them can change a result.
//! Those of the model for expression tables alone are in `profile/params.rs`.
//!
//! Each entry ends with one of these origins:
//!
//! - *Tuned*: chosen by its effect on results. Accuracy on the same data is not an independent test of it.
//! - *Prototype*: taken over from the NumPy prototype that came before Netkin. That was developed on most of the data
//!   of `docs/figures.md`.
//! - *Budget*: bounds time or memory, or ends an iteration. It was set by hand.
//! - *By hand*: set by hand, and not tuned separately, as far as there is a record. The data of `docs/figures.md` were
//!   in use at the time.
//!
//! The paper's main text fixes none of them. Some numbers stay beside their use, and all of those were set by hand: the
//! constants of the link table in [`crate::score`], the costs that `graph::region` counts its time by, and
//! guards against overflow or division by zero.

/// Declares [`Params`], a struct for each of its parts, and [`PARAMS`], so that a value stands beside its meaning.
///
/// Values must be literals. Array lengths are taken from them, so a call of a `const fn` here makes a cycle, which the
/// compiler reports only in optimised builds that are not incremental.
macro_rules! params {
    ($($(#[$about:meta])* $part:ident: $Part:ident { $($(#[$doc:meta])* $name:ident: $Type:ty = $value:expr,)* })*) => {
        pub struct Params { $($(#[$about])* pub $part: $Part,)* }
        $($(#[$about])* pub struct $Part { $($(#[$doc])* pub $name: $Type,)* })*
        pub const PARAMS: Params = Params { $($part: $Part { $($name: $value,)* },)* };
    };
}
pub(crate) use params;

params! {
    // The paper's method.

    /// The iterated assignment.
    search: Search {
        /// The start leaves out listed pairs whose local link score is not above this. Prototype.
        lowest_starting_score: f64 = -3.0,
        /// Rounds without noise. The paper needs about five. Budget.
        most_rounds: usize = 30,
        /// The search also ends after so many rounds in a row without a gain. Budget.
        most_idle_rounds: usize = 3,
        /// A gain counts from this share of the link score. Budget.
        least_gain: f64 = 0.005,
        /// With nothing listed, noise fades over so many rounds. By hand.
        noisy_rounds: usize = 20,
        /// Random swaps from which the width of that noise is estimated. Budget.
        noise_draws: usize = 1000,
        /// Networks of up to so many nodes are restarted, since one link there can lead a round astray. By hand.
        tiny_network: usize = 12,
        /// Their random restarts. Budget.
        restarts: usize = 400,
        /// The noisy rounds of each restart. By hand.
        restart_noisy_rounds: usize = 3,
        /// Below this product of the two densities, the score matrix skips absent links. Derived from the cost of a
        /// scattered addition, which is about thirty times that of one in a row.
        sparse_density: f64 = 0.03,
        /// A smaller change in the number of pairs is never reported as a swing. By hand.
        least_swing: usize = 20,
        /// A swing is looked for in so many of the last rounds. By hand.
        swing_rounds: usize = 3,
    }

    // The default model: what expression tables and link lists share.

    /// The classes of listed pairs.
    classes: Classes {
        /// Bands of θ relative to each gene's best hit. The band above the last edge holds ties for best. Prototype.
        band_edges: [f32; 6] = [0.2, 0.4, 0.6, 0.8, 0.9, 0.999],
        /// So many of a gene's hits are searched for a family. Budget.
        most_relatives: usize = 24,
        /// A gene's hit of this rank stands for its crowd of chance hits. By hand, on the protein networks of yeast,
        /// human and fly.
        crowd_rank: usize = 20,
        /// A best hit counts in full from so many times the strength of that one. Likewise.
        crowd_factor: f32 = 2.0,
    }

    /// The prior weights of the classes.
    prior: Prior {
        /// Before the links have spoken, this share of the listed genes has a listed partner. By hand.
        listed_share: f64 = 0.9,
        /// The same for link lists, where it is also the highest share. Tuned for honest probabilities on simulated
        /// networks whose links say little, and whose lists are right.
        listed_share_of_link_lists: f64 = 0.98,
        /// There, the first guess keeps this share in every refit of the listed classes. Tuned on the protein networks of
        /// yeast and human, so that the weights are alike whichever is A.
        guess_weight_of_link_lists: f64 = 0.05,
        /// That first guess spreads this share of those pairs over all classes, and not only the best hits'. By hand.
        lesser_hit_share: f64 = 0.15,
        /// The prior mean of the share of other genes that have a partner. The data say little about it, and too high
        /// a guess invents pairs. By hand.
        unlisted_share: f64 = 0.05,
        /// That mean counts for so many genes. By hand.
        unlisted_pseudocount: f64 = 2.0,
        /// It also counts for this share of the genes that it is about. By hand.
        unlisted_pseudocount_share: f64 = 0.02,
        /// The highest share of them that may have a partner. By hand.
        most_unlisted_share: f64 = 0.98,
        /// Fewer unlisted genes than this cannot fix a weight of their own, and take that of conflicts. By hand.
        fewest_unlisted: f64 = 5.0,
        /// The fit starts with 1 for a listed pair, and this for all other pairs of a gene together. By hand.
        starting_unlisted_weight: f64 = 0.1,
        /// In a global alignment it starts with all weights times this. By hand.
        starting_global_factor: f64 = 100.0,
        /// Steps towards the first guess. Budget.
        first_steps: usize = 40,
        /// Sweeps of belief propagation in a step. Budget.
        sweeps_per_step: usize = 2,
        /// The power of its ratio that a step applies to a weight. Classes compete for the same genes, so a full step
        /// in each at once would overshoot. By hand.
        damping: f64 = 0.6,
        /// A step multiplies or divides a weight by at most this. By hand.
        most_step_factor: f64 = 10.0,
        /// The lowest weight. By hand.
        least_weight: f64 = 1e-14,
        /// The highest weight. By hand.
        most_weight: f64 = 1e9,
    }

    /// The tests for signal.
    signal: Signal {
        /// The gain in log-likelihood that counts as a signal. Prototype: on expression tables, shuffled lists stayed
        /// under 3 and real ones passed 400. Link lists use it without a trial of their own.
        least_gain: f64 = 10.0,
        /// Listed pairs are expected to conserve at least so many links by chance. By hand.
        least_expected_links: f64 = 0.5,
        /// A search must conserve so many times the links that it does after rewiring. By hand.
        rewiring_factor: f64 = 1.25,
        /// And so many Poisson deviations of that count on top. By hand.
        rewiring_deviations: f64 = 2.0,
        /// The noise of a perturbed search: enough to send it elsewhere, unless links hold the pairs in place. By hand.
        perturbing_noise: f64 = 2.5,
        /// It is given one in so many pairs of the best search. By hand.
        pairs_per_held_pair: usize = 50,
        /// The share of its other pairs that must agree with the best search. By hand.
        least_agreement: f64 = 0.3,
        /// At most one perturbed search is tried for every so many annealing runs. Budget.
        runs_per_perturbed_search: usize = 2,
        /// Attempted swaps for each link, in rewiring. Budget.
        swaps_per_link: usize = 4,
    }

    /// The table of candidates.
    report: Report {
        /// The most partners given for a gene. Budget.
        candidates: usize = 10,
        /// Below this probability, only a gene's likeliest partner is given. Budget.
        least_probability: f32 = 0.005,
    }

    // The default model for link lists.

    /// The worth of each of a species' link lists.
    lists: Lists {
        /// It is learned from the listed pairs if they conserve so many links beyond chance. By hand.
        fewest_conserved_links: f64 = 100.0,
        /// Otherwise so many alignments are tried. Budget.
        most_alignments: usize = 5,
        /// Rounds of its fit. Budget.
        rounds: usize = 200,
        /// A list with less than this share of the best one's is left out. By hand.
        least_worth: f64 = 0.1,
    }

    /// Where the chains begin.
    start: Start {
        /// A dense network is cut to so many of each node's strongest links. By hand.
        strongest_links: usize = 20,
        /// With so many listed pairs, the chains start from the list. By hand.
        enough_seeds: usize = 1000,
        /// They also do if the smaller network has fewer than so many nodes for each listed pair. By hand.
        nodes_per_seed: usize = 3,
        /// Otherwise the number of annealing runs is this over `N_A·N_B`. Budget.
        annealed_pairs: usize = 3_000_000,
        /// The fewest runs. Budget.
        fewest_runs: usize = 2,
        /// The most runs. Budget.
        most_runs: usize = 12,
        /// A run starts a chain if it conserves this percentage of the links that the best run does. By hand.
        good_percent: usize = 90,
        /// Steps of the prior towards the best run. Budget.
        prior_steps: usize = 10,
    }

    /// Mean-field annealing.
    annealing: Annealing {
        /// So many nodes of the larger network take part. Budget.
        most_nodes: usize = 2000,
        /// And at least so many of the smaller. By hand.
        fewest_nodes: usize = 500,
        /// Steps from the first β to the last. Budget.
        steps: usize = 40,
        /// β, the score of a conserved link, at the first step. Tuned together with `noise`; the prototype had 0.3.
        first_beta: f64 = 0.5,
        /// β at the last step. Tuned together with `noise`; the prototype had 6.
        last_beta: f64 = 12.0,
        /// The width of the noise that breaks ties. Tuned: a width of 2 froze dense complexes in a wrong order, and
        /// cost up to eight points of accuracy. The data are not on record.
        noise: f64 = 0.2,
        /// What a pair that is given earns besides. By hand.
        held_score: f32 = 15.0,
        /// Sinkhorn sweeps before the first step. Budget.
        first_sweeps: usize = 20,
        /// Sinkhorn sweeps in a step. Tuned on two mouse brains, in which five find no alignment.
        sweeps: usize = 8,
    }

    /// The classes into which the sampler sorts links by how likely their ends' degrees make them.
    degrees: Degrees {
        /// A class spans this much of the logarithm of that chance. Budget.
        class_width: f32 = 1.1,
        /// The classes are widened while a network has more kinds of link than this. Budget.
        most_codes: usize = 1200,
    }

    /// The tempering of the link score.
    tempering: Tempering {
        /// τ if all links are in clusters. Tuned for honest probabilities on protein networks and connectomes.
        clustered_exponent: f64 = 0.6,
        /// A link is in a cluster from this context on. By hand.
        first_clustered_context: usize = 2,
        /// A link's score is also divided by one plus its chance, to this power. Tuned on unrelated simulated hubs, and on
        /// cuts of the protein networks of yeast and human.
        hub_power: f64 = 2.0,
    }

    /// The weights of links by their context.
    context: Context {
        /// The neighbourhood overlaps that divide the contexts. By hand.
        overlap_edges: [f32; 5] = [0.01, 0.15, 0.3, 0.45, 0.6],
        /// With a lower log-odds ratio over all contexts, all weights are 1. By hand.
        least_log_odds_ratio: f64 = 1.0,
        /// The highest pseudocount of absent links in a context. By hand.
        most_pseudocount: f64 = 10.0,
        /// Any context counts for at least this share of the pooled log-odds ratio. By hand.
        least_share: f64 = 0.15,
        /// A link counts for at most this share of its context's log-odds ratio, which the search has inflated. By
        /// hand.
        most_exponent: f64 = 0.8,
        /// The highest weight. By hand.
        most_weight: f64 = 1.4,
        /// No weight lifts a conserved link above this score, past which a chain would never let go of it. By hand.
        most_link_reward: f64 = 8.0,
        /// With so many conserved links to learn from, the weights are taken halfway back to 1. Tuned on the protein
        /// networks of yeast and human, where weights from a few links kept whole complexes from aligning.
        half_credible_links: f64 = 1000.0,
        /// The edges that the count may visit. Budget.
        most_work: usize = 40_000_000,
        /// What two aligned nodes cost, in edges. By hand.
        work_of_two_nodes: usize = 4,
    }

    /// The schedule of the chains.
    sampling: Sampling {
        /// How many times all chains together visit each edge. Tuned on the protein networks of yeast.
        effort: f64 = 5000.0,
        /// In that sum, a node of A counts as so many edges. Budget.
        edges_per_node: usize = 20,
        /// The fewest visits in all. Budget.
        least_work: f64 = 2e7,
        /// The most visits in all. Budget.
        most_work: f64 = 3e9,
        /// Chains that start from the list. Tuned, on the protein networks of yeast and human, for pairs at 0.99 that
        /// survive another seed. With more, each is too short to find the unlisted pairs of simulated networks.
        seeded_chains: usize = 4,
        /// After annealing there is one for each good run, and at least so many. Budget.
        fewest_chains: usize = 2,
        /// Cycles of each chain, with the burn-in. Budget.
        cycles: usize = 5,
        /// The inverse temperature of the link score when a cycle begins. By hand.
        lowest_inverse_temperature: f64 = 0.6,
        /// Equal steps from there to 1. By hand.
        cooling_rounds: usize = 6,
        /// The share of a cycle's work that goes to them. By hand.
        cooling_share: f64 = 0.45,
        /// The share that goes to re-annealing. Sampling gets the rest. By hand.
        reannealing_share: f64 = 0.25,
        /// Samples over all chains. Budget.
        most_samples: usize = 800,
        /// The most samples times nodes of A. Budget.
        most_sampled_pairs: usize = 4_000_000,
        /// The fewest samples of one chain in one cycle. Budget.
        fewest_samples_per_cycle: usize = 4,
        /// Steps of the prior in each of its refits. Budget.
        prior_steps: usize = 18,
        /// It is refitted so many times in the burn-in, and once in each later cycle. Budget.
        burn_in_refits: usize = 6,
    }

    /// The Metropolis–Hastings moves. These set how fast a chain mixes, and not what it converges to.
    chain: Chain {
        /// The share of proposals that follow the links. By hand.
        by_links: f32 = 0.7,
        /// The share that are a listed partner. By hand.
        by_list: f32 = 0.2,
        /// A listed partner is proposed in proportion to its relative strength plus this. By hand.
        least_hit_weight: f32 = 0.01,
        /// The share that are no partner. The rest are any node. By hand.
        to_none: f32 = 0.05,
        /// What drawing a proposal costs, in edges visited. By hand.
        work_of_a_proposal: usize = 8,
        /// What scoring the pairings of a node of B costs, besides its edges. By hand.
        work_of_a_pairing: usize = 20,
        /// The whole cost of a proposal, until the chain has counted it. By hand.
        first_work_per_proposal: f64 = 150.0,
    }

    /// Local re-annealing.
    reannealing: Reannealing {
        /// The pairs in a region. By hand.
        region_size: usize = 48,
        /// What a conserved link earns in the first sweep, where a complex is fluid. By hand.
        first_reward: f64 = 0.7,
        /// What it earns at the end of cooling. By hand.
        last_reward: f64 = 4.0,
        /// Sweeps from the one to the other. Budget.
        cooling_sweeps: usize = 100,
        /// Sweeps at the full score after that. Budget.
        cold_sweeps: usize = 4,
        /// A swap with lower log-odds is refused without drawing a random number. Budget.
        least_log_odds: f32 = -10.0,
        /// Regions between two searches for unconserved links. Budget.
        regions_per_search: usize = 4,
    }

    /// The count of the samples, and the check that its two halves agree.
    tally: Tally {
        /// A probability that is spread over more twins than this is kept for this many of them. Budget.
        most_twins: usize = 64,
        /// One half is sure of a pair that is in this share of its samples. By hand.
        sure: f64 = 0.9,
        /// The other half disputes the pair below this share. By hand.
        doubted: f64 = 0.5,
        /// The chains have settled if at most one in so many sure pairs is disputed. By hand.
        sure_pairs_per_dispute: usize = 20,
    }
}
