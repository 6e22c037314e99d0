//! The constants of the model. Each tuned one says what it was tuned on, and for what.
//!
//! "Planted drops" are eightfold drops, thinned into counts of primate organs and of endoderm
//! (Blake et al.). "The atlases" are four studies of human tissues and two of mouse tissues.

/// Added to every level before its logarithm, per million. Tuned on planted drops, which a higher floor hides.
pub const FLOOR: f32 = 1.0;
/// A replicate's depth counts in full while one count is under so many per million.
pub const DEEP_COUNT: f32 = 10.0;
/// The usual scatter weighs as much as so many of a gene's own degrees of freedom, and a gene's scatter over all
/// samples as much as so many of one sample's. Tuned on planted drops, for those found against false calls.
pub const GENE_PRIOR_DEGREES: f64 = 5.0;
pub const SAMPLE_PRIOR_DEGREES: f64 = 10.0;
/// No replicate is taken to scatter less than this share of its sample's mean. Tuned on planted drops, and on halves of
/// the burn patients (Seok et al. 2013).
pub const LEAST_SHARE_OF_USUAL_SCATTER: f64 = 0.75;
/// The null hypothesis is a fold under 1.2 (McCarthy & Smyth 2009), which no normalisation can rule out.
pub const NEGLIGIBLE_LOG2_FOLD: f64 = 0.263;

/// The plain levels, and each data set on its own, must bear out so much of a shift.
pub const LEAST_PLAIN_LOG2_FOLD: f64 = 1.0;
/// Gene length and annotation give small folds in all samples alike. A gene differs throughout from this mean fold,
/// if that is so many standard deviations of all genes' mean folds, and no sample speaks for under the last fold.
pub const THROUGHOUT_LOG2_FOLD: f64 = 4.0;
pub const THROUGHOUT_DEVIATIONS: f64 = 4.0;
pub const THROUGHOUT_LOG2_FOLD_IN_EACH: f64 = 3.0;
/// A candidate's fold must be a shift's though a table's range be off by this factor, and its level by so many
/// standard errors. Tuned on the atlases, for candidates that other studies bear out.
pub const RANGE_ERROR: f64 = 2.0;
pub const CANDIDATE_ERRORS: f64 = 1.0;

/// In the ranking, a fold counts half if its higher level is so many per million, and no variance is under the second
/// number. Tuned on organs (Brawand et al. 2011) and pancreas (Baron et al. 2016), for the rank of planted shifts and
/// for top genes that come back in other individuals.
pub const FAINT_LEVEL: f64 = 20.0;
pub const RANKING_VARIANCE: f64 = 0.1;
