//! The constants of the model for expression tables. [`crate::model::params`] explains the origins that they name.

use std::ops::Range;

use super::terms::{Coefficients, Terms};
use crate::model::params::params;

params! {
    /// The description of a profile.
    features: Features {
        /// The weight of a gene's levels among the genes, where each other block has 1. Tuned on four human and two
        /// mouse atlases, organs, the pancreas, embryos and yeasts, in which 1.3 to 2 do equally well.
        level_weight: f32 = 2.0,
        /// The features of one data set. Prototype.
        principal_axes: usize = 100,
        /// Iterations in finding them. Budget.
        subspace_iterations: usize = 3,
        /// Scales and axes are fitted to at most so many values. Budget.
        most_sampled_values: usize = 4_000_000,
        /// Iterations in finding the longest axis of a landmark's cell. Budget.
        power_iterations: usize = 3,
    }

    /// The joining of a species' data sets.
    data_sets: DataSets {
        /// The ridge of a regression, as the features' whole variance over the number of genes. By hand.
        ridge: f64 = 2.0,
        /// One that is worth less would only add dimensions to fit noise in. By hand.
        least_worth: f32 = 0.1,
        /// The features of all together. Budget.
        most_features: usize = 300,
    }

    /// Canonical correlation.
    canonical: Canonical {
        /// The most shared dimensions. Tuned with `level_weight`: 64 to 100 do equally well.
        dimensions: usize = 96,
        /// A weaker dimension adds nothing, and leaving a pair out would divide by it. Tuned on the atlases and the
        /// pancreas, against fits that did leave pairs out.
        least_correlation: f64 = 0.05,
        /// The ridge, as the mean variance times the features over the pairs. Tuned with `level_weight`.
        ridge: f64 = 1.5,
        /// The cap on a canonical correlation. Prototype.
        most_correlation: f64 = 0.98,
        /// The most training pairs of a fold's map. Budget.
        most_pairs: usize = 6000,
    }

    /// The test of whether links agree beyond levels.
    link_agreement: LinkAgreement {
        /// The Z score that it takes. By hand: 48 pairs of tables of noise with shared levels stayed under 2.5, and 40
        /// real orthologs pass 10.
        least_z: f64 = 4.0,
        /// Z grows with the number of genes, so a very short list needs only so much for each. By hand.
        least_z_per_gene: f64 = 0.2,
        /// So many genes of A are tried first, which is nearly always enough. Budget.
        first_genes: usize = 300,
        /// And then so many. Budget.
        most_genes: usize = 3000,
        /// Genes are divided by their levels into bands of at least so many. By hand.
        smallest_band: usize = 50,
        /// And into at most so many bands. By hand.
        most_bands: usize = 40,
    }

    /// Leave-one-out in closed form.
    leave_one_out: LeaveOneOut {
        /// It takes so many reciprocal best hits. Tuned on the GNF atlases: with 30 pairs, a wrong one still looked
        /// better than in folds, and with 100 hardly so.
        fewest_pairs: usize = 100,
        /// Or so many, if they are not most of the list. By hand.
        ample_pairs: usize = 1000,
        /// The longest that a gene's row may come out, which keeps every cosine under the pole. By hand.
        most_length: f32 = 1.02,
        /// The formula is of first order, so a faint signal may be its remainder, and is tested in folds instead. By
        /// hand: on the GNF atlases, a shuffled list gains about a tenth of this.
        least_gain_per_pair: f64 = 0.15,
    }

    /// Cross-validation in folds.
    folds: Folds {
        /// With fewer listed pairs, no map can be both fitted and tested, and tables are aligned as link lists. By
        /// hand.
        fewest_listed_pairs: usize = 10,
        /// The number of folds. Prototype.
        count: usize = 5,
        /// If a smaller share of the training pairs are reciprocal best hits, a first map picks the others. By hand.
        unambiguous_share: f64 = 0.75,
        /// How often it picks them. Budget.
        disambiguation_rounds: usize = 2,
    }

    /// Self-training.
    self_training: SelfTraining {
        /// It is tried with fewer listed pairs than this. By hand.
        short_list: usize = 500,
        /// And only if the smaller table has more than so many genes for each. By hand.
        genes_per_listed_pair: usize = 3,
        /// Rounds in each fold. Budget.
        rounds: usize = 12,
        /// The most unlisted genes of A that take part. Budget.
        most_unlabelled_genes: usize = 2500,
        /// The probability that a pseudo-label takes part in the next fit. By hand.
        keep_probability: f64 = 0.5,
        /// The share of each gene's best cosine that is taken off its cosines. By hand.
        hubness_discount: f32 = 0.25,
        /// A gene's nearest neighbour is sought among so many of its highest cosines. Budget.
        shortlist: usize = 6,
    }

    /// Hubness.
    hubness: Hubness {
        /// The near neighbours, by rank from 0. The nearest is left out, since it may be the gene's partner. By hand.
        near_ranks: Range<usize> = 1..4,
        /// The far neighbours. By hand.
        far_ranks: Range<usize> = 4..16,
    }

    /// The fixed numbers in the likelihood ratio. Its weights are fitted to each data set.
    likelihood_ratio: LikelihoodRatio {
        /// `c₀`, where the closeness would be infinite. It lies a little past the highest cosine. By hand.
        pole: f32 = 1.08,
        /// `h₀`, which centres the near hubness of a pair in the interaction term. By hand.
        usual_hubness: f32 = 1.5,
    }

    /// The fit of the likelihood ratio.
    contrastive: Contrastive {
        /// ν, the random pairs for each listed one. It makes the fit attend to the high ratios that an alignment has
        /// to tell apart. Tuned for calibration on cuts of the atlases, where anything higher does as well.
        noise_ratio: f64 = 4000.0,
        /// The mean of the Gaussian prior: no signal, and about 8% of unrelated pairs in the list. By hand.
        prior_mean: Coefficients = Coefficients {
            weights: Terms {
                closeness: 0.0, cosine: 0.0, near_hubness: 0.0, far_hubness: 0.0, interaction: 0.0, intercept: 0.0,
            },
            unrelated_log_odds: -2.5,
        },
        /// Its precision. It keeps the weights finite, and the two corrections small, where a short list cannot fix
        /// them. By hand.
        prior_precision: Coefficients = Coefficients {
            weights: Terms {
                closeness: 0.01, cosine: 0.02, near_hubness: 0.01, far_hubness: 0.1, interaction: 0.5, intercept: 0.002,
            },
            unrelated_log_odds: 0.2,
        },
        /// Where the optimiser starts. By hand.
        start: Coefficients = Coefficients {
            weights: Terms {
                closeness: 2.0, cosine: 2.0, near_hubness: -1.0, far_hubness: 0.0, interaction: 0.0, intercept: -1.0,
            },
            unrelated_log_odds: -2.5,
        },
        /// Steps of Fisher scoring. Budget.
        most_steps: usize = 60,
        /// It ends when a step times the gradient, which is twice the expected gain, is under this. Budget.
        tolerance: f64 = 0.02,
        /// A step changes no coefficient by more than this. By hand.
        longest_step: f64 = 3.0,
        /// Tries of a step, each half as long as the last. Budget.
        most_halvings: u32 = 12,
        /// The most listed pairs that one is contrasted with. Budget.
        most_rivals: usize = 800,
        /// Random pairs drawn from one stratum, over all genes. Budget.
        draws_per_stratum: usize = 4000,
        /// The fewest of those for one gene. Budget.
        fewest_draws_per_gene: usize = 2,
        /// The most for one gene. Budget.
        most_draws_per_gene: usize = 16,
        /// Each stratum is so many times as large as the last. Budget.
        stratum_growth: usize = 5,
        /// Unlisted genes of B that join the random pairs of a short list. By hand.
        padding_genes: usize = 1000,
        /// Each listed pair spares so many of them. By hand.
        padding_per_listed_pair: usize = 4,
    }

    /// The ratios that go into the posterior.
    candidates: Candidates {
        /// A gene of A keeps its so many nearest listed genes of B, and as many unlisted. The former are mostly taken, and
        /// would otherwise displace the latter. Budget.
        per_group: usize = 24,
        /// The genes of A are searched in at most so many blocks, which the cores share. A power of 2. Budget.
        blocks: usize = 32,
        /// Of many blocks, so many go first. Budget.
        first_blocks: usize = 2,
        /// Each block finds the neighbours of B's genes anew, so it has at least about so many genes. Budget.
        fewest_rows: usize = 500,
        /// Beyond so many pairs, the remainder is summed over a sample. Tuned on GTEx and the mouse atlas: with a quarter
        /// of their pairs, no more verdicts change with the seed than with all.
        most_summed_pairs: u64 = 130_000_000,
        /// Added to the ratio of an unlisted pair, so that every sum is positive. By hand.
        least_ratio: f32 = 1e-3,
        /// κ, which shrinks a gene's mean ratio towards 1 before it is normalised. By hand.
        normalising_shrinkage: f64 = 0.1,
        /// `R₀`: in a local alignment, a listed pair with this ratio keeps half of it. By hand.
        diverged_ratio: f32 = 1.0,
    }

    /// The genes without a listed partner.
    unlisted: Unlisted {
        /// They are held against the listed ones in so many bands of level, and of variance. By hand.
        bands: [usize; 2] = [6, 4],
        /// Pairs are counted at so many scales, each twice the last. Budget.
        scales: usize = 7,
        /// The relative error of what chance is expected to give. Tuned on cuts of the atlases, where it is about half
        /// of this, and on whole ones.
        error_of_chance: f64 = 0.1,
        /// The prior probability that all of them have a partner. By hand.
        chance_of_all: f64 = 0.2,
        /// The lowest share that has one. By hand.
        least_share: f64 = 0.005,
    }

    /// The exact sums within families.
    families: Families {
        /// The most genes on a family's smaller side, and on its larger. Budget.
        most_genes: [usize; 2] = [8, 40],
    }

    /// Expectation–maximisation with belief propagation.
    propagation: Propagation {
        /// Rounds of both steps. Budget.
        most_rounds: usize = 120,
        /// Sweeps in the first E-step. Budget.
        first_sweeps: usize = 10,
        /// Sweeps in each later one. Budget.
        sweeps_per_round: usize = 3,
        /// The share of their last rise by which the conflicts are anticipated. Tuned for the fewest rounds on two pairs
        /// of atlases and the corals.
        momentum: f64 = 0.8,
        /// Steps of the prior in an M-step. Budget.
        prior_steps: usize = 6,
        /// The rounds end when no class's expected count changes by more than this, plus the next. Budget.
        absolute_tolerance: f64 = 0.05,
        /// As a share of the count. Budget.
        relative_tolerance: f64 = 0.005,
        /// Counts above this earn no more tolerance. Budget.
        most_tolerated_count: f64 = 400.0,
        /// Sweeps under the final weights. Budget.
        most_final_sweeps: usize = 150,
        /// They end when a gene's probabilities change by less than this, on average. Budget.
        final_tolerance: f64 = 1e-4,
    }
}
