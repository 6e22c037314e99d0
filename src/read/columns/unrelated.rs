//! Columns that do not rise and fall with the samples, or do not share their scale.
//!
//! Neither is enough to leave a column out: an unusual tissue agrees less with the rest, and a small library has
//! smaller counts. It takes both, or a scale that is out of all proportion.

use super::TITLED;
use super::Verdict::{self, Doubtful, NoSample, Sample};
use super::probe::{Probe, Spread, Trace};
use crate::kernel::{Arrange, add_scaled, dot, median};

const OTHER_SCALE: &str = "is on another scale than the samples";
const UNRELATED: &str = "does not rise and fall with the samples";

/// Columns that correlate by more than this go together.
const RELATED: f32 = 0.3;
/// A column agrees weakly with the samples below this share of their usual agreement, and not at all below the next.
const WEAK: f32 = 0.6;
const LOST: f32 = 0.35;
/// Logarithms of which this share is negative are ratios.
const CENTRED: f32 = 0.3;
/// So many columns are tried as the one around which the samples gather.
const ANCHORS: usize = 23;

/// Whether the samples rise and fall together. Ratios and values centred on each gene do not, or one may run against
/// the rest, so that only the scale can tell.
pub fn mark(probe: &Probe, columns: &[usize], hints: &[bool], verdicts: &mut [Verdict]) -> bool {
    let spread = |column: usize| &probe.columns[column].spread;
    let columns: Vec<_> = columns.iter().copied().filter(|&column| spread(column).distinct > 0.0).collect();
    if columns.len() < 4 {
        return true;
    }
    let unbounded: Vec<_> = columns.iter().copied().filter(|&column| !spread(column).is_within_one()).collect();
    let usual = Spread::typical(probe, if unbounded.len() * 3 >= columns.len() { &unbounded } else { &columns });
    let consensus = Consensus::find(probe, &columns)
        .filter(|consensus| consensus.spread.negative < CENTRED || consensus.spread.high > 50.0);
    for &column in &columns {
        verdicts[column] = match &consensus {
            Some(consensus) => consensus.verdict(probe, column, hints[column]),
            None if is_far(spread(column), &usual) => NoSample(OTHER_SCALE),
            None => Sample,
        };
    }
    consensus.is_some()
}

/// What the samples have in common.
struct Consensus {
    /// The columns that go together, in order, and the sum of their ranks.
    core: Vec<usize>,
    ranks: Vec<f32>,
    /// Their usual agreement and spread.
    agreement: f32,
    spread: Spread,
    /// The second highest agreement.
    runner_up: f32,
}

impl Consensus {
    fn find(probe: &Probe, columns: &[usize]) -> Option<Self> {
        let anchor = anchor(probe, columns);
        let core: Vec<_> =
            columns.iter().copied().filter(|&column| probe.columns[column].correlation(anchor) > RELATED).collect();
        let mut ranks = vec![0.0; probe.rows];
        core.iter().for_each(|&column| add_scaled(&mut ranks, 1.0, &probe.columns[column].ranks));
        let mut own = Self { spread: Spread::typical(probe, &core), core, ranks, agreement: 0.0, runner_up: 0.0 };
        let mut agreements: Vec<_> = own.core.iter().map(|&column| own.agreement_of(probe, column)).collect();
        agreements.arrange_by(|x, y| y.total_cmp(x));
        own.runner_up = *agreements.get(1)?;
        own.agreement = median(agreements);

        let peers = || columns.iter().filter(|&&column| !is_unlike(&probe.columns[column].spread, &own.spread));
        let lost = peers().filter(|&&column| own.agreement_of(probe, column) < LOST * own.agreement).count();
        let is_shared = own.agreement >= 0.35 && lost * 3 <= peers().count();
        (own.core.len() >= 3 && own.core.len() * 6 >= columns.len() && is_shared).then_some(own)
    }

    /// A column's correlation with the consensus of the others.
    fn agreement_of(&self, probe: &Probe, column: usize) -> f32 {
        let (own, mut others) = (&probe.columns[column].ranks, self.ranks.clone());
        if self.core.binary_search(&column).is_ok() {
            add_scaled(&mut others, -1.0, own);
        }
        dot(own, &others) / dot(&others, &others).sqrt().max(f32::MIN_POSITIVE)
    }

    fn verdict(&self, probe: &Probe, column: usize, hint: bool) -> Verdict {
        let (own, usual) = (&probe.columns[column].spread, &self.spread);
        let agreement = self.agreement_of(probe, column);
        let [is_weak, is_lost] = [WEAK, LOST].map(|share| agreement < share * self.agreement);
        // An average has less noise than any sample.
        let is_central = 1.0 - agreement < 0.5 * (1.0 - self.agreement);
        let is_dense = usual.at_floor < 0.25;
        let is_signed = own.negative > 0.1 && usual.least >= 0.0;
        let is_thin = own.at_floor > 0.5 && own.least <= usual.low && !is_signed && !(is_dense && own.distinct == 2.0);
        let is_logged = own.most <= 50.0 && own.fractional > 0.5 && usual.high > 100.0;
        match () {
            () if hint && (is_weak || is_unlike(own, usual)) => TITLED,
            () if hint && is_central => NoSample("is titled like a summary, and follows the samples' average"),
            // Few counts agree with nothing for chance alone.
            () if is_thin && is_lost && is_dense => Doubtful(UNRELATED),
            () if is_thin => Sample,
            () if is_weak && has_other_shape(own, usual) => {
                NoSample("neither shares the samples' scale nor rises and falls with them")
            }
            () if is_far(own, usual) || (is_logged && is_central) || (is_signed && usual.most > 50.0) => {
                NoSample(OTHER_SCALE)
            }
            () if is_signed && agreement < self.agreement => Doubtful("has negative values, unlike the samples"),
            () if (is_lost && self.agreement > 0.6) || (is_weak && is_dense && is_unlike(own, usual)) => {
                Doubtful(UNRELATED)
            }
            () if 1.0 - agreement < 0.3 * (1.0 - self.runner_up) => {
                Doubtful("follows the other samples as closely as their average would")
            }
            () => Sample,
        }
    }
}

/// The column that most others go with. Probabilities count for less, and so do near copies, such as a block of lengths.
fn anchor<'a>(probe: &'a Probe, columns: &[usize]) -> &'a Trace {
    let support = |anchor: &Trace| {
        let votes = columns.iter().map(|&column| match probe.columns[column].correlation(anchor) {
            0.995.. => 3,
            RELATED.. => 4,
            _ => 0,
        });
        votes.sum::<usize>() * if anchor.spread.is_within_one() { 1 } else { 2 }
    };
    // A prime step falls in with no pattern of the columns.
    let tried = (0..ANCHORS.min(columns.len())).map(|turn| &probe.columns[columns[turn * 7919 % columns.len()]]);
    tried.rev().max_by_key(|anchor| support(anchor)).expect("there are columns")
}

/// Linear near zero and logarithmic beyond, so that they suit counts and logarithms alike.
fn deciles(spread: &Spread) -> [f32; 3] {
    [spread.low, spread.middle, spread.high].map(libm::asinhf)
}

/// Whether a column's values differ from the samples' in more than a shift of their level.
fn has_other_shape(own: &Spread, usual: &Spread) -> bool {
    let [width, usual_width] = [own, usual].map(deciles).map(|deciles| deciles[2] - deciles[0]);
    !(0.55 * usual_width..=2.0 * usual_width).contains(&width)
        || (own.negative > 0.1 && usual.least >= 0.0)
        || (own.fractional - usual.fractional).abs() > 0.8
        || own.high < usual.low
        || own.low > usual.high
        || (own.at_floor < 0.02 && usual.at_floor > 0.2 && own.low > usual.middle)
}

/// Whether a column's values are distributed otherwise than the samples'.
pub fn is_unlike(own: &Spread, usual: &Spread) -> bool {
    let (mine, theirs) = (deciles(own), deciles(usual));
    has_other_shape(own, usual)
        || (0..3).any(|decile| (mine[decile] - theirs[decile]).abs() > 0.6 * (theirs[2] - theirs[0]))
}

/// Whether no depth of sequencing or brightness of an array would explain a column's scale.
fn is_far(own: &Spread, usual: &Spread) -> bool {
    let are_logarithms = usual.most <= 50.0 && usual.fractional > 0.5 && usual.middle.abs() + usual.negative > 0.25;
    let is_probability = own.is_within_one() && !own.is_whole() && (usual.middle > 2.0 || usual.negative > 0.25);
    (own.low > usual.most && usual.at_floor < 0.5)
        || (are_logarithms && own.high > 5.0 * usual.most.max(10.0))
        || is_probability
}

/// Fractions beside whole counts may be statistics of them, and whole numbers beside fractions may count something else.
/// But samples also come from different programs, so it takes a second sign to leave a column out.
pub fn mark_other_numbers(probe: &Probe, columns: &[usize], hints: &[bool], verdicts: &mut [Verdict]) {
    let spread = |column: usize| &probe.columns[column].spread;
    let having = |holds: fn(&Spread) -> bool| -> Vec<_> {
        columns.iter().copied().filter(|&column| spread(column).distinct >= 10.0 && holds(spread(column))).collect()
    };
    let (whole, fractional) = (having(Spread::is_whole), having(|spread| spread.fractional > 0.8));
    let counts = columns.iter().filter(|&&column| spread(column).is_whole() && spread(column).least >= 0.0).count();
    if counts >= 2 * fractional.len() && counts * 2 > columns.len() {
        let usual = Spread::typical(probe, columns);
        for column in fractional {
            let as_if_whole = Spread { fractional: usual.fractional, ..*spread(column) };
            verdicts[column] = if verdicts[column] != Sample || has_other_shape(&as_if_whole, &usual) {
                NoSample("has fractions, while the samples are counts, and does not behave like them")
            } else {
                Doubtful("has fractions, while most samples are counts")
            };
        }
    } else if fractional.len() * 3 > columns.len() {
        let are_all_titled = whole.iter().all(|&column| hints[column]);
        for column in whole {
            verdicts[column] =
                if are_all_titled { TITLED } else { Doubtful("has whole numbers, while others have fractions") };
        }
    }
}
