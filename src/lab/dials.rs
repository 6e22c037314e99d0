//! The lessons and their controls. The words stand in addresses that lecturers keep, so they can never change.

use serde::{Deserialize, Serialize};

use crate::settings::choices;
use crate::simulate::Evolution;

choices! {
    /// In the order of a lecture.
    Lesson {
        ByHand = "hand",
        Evolve = "evolve",
        Steps = "search",
        Mirror = "mirror",
        Weights = "weights",
        Matching = "samples",
        Outgroup = "outgroup",
        Studies = "studies",
    }
}

choices! {
    Dial {
        Seed = "seed",
        Reward = "reward",
        Turnover = "turnover",
        Diffusion = "diffusion",
        Loss = "loss",
        Gain = "gain",
        Duplication = "duplication",
        Swaps = "swaps",
        Known = "known",
        Step = "step",
        Dilution = "dilution",
        Samples = "samples",
        Genes = "genes",
        OwnTable = "own",
        RewardShift = "listed",
        ConflictShift = "conflict",
        PotentialShift = "potential",
        Levels = "levels",
        Markers = "markers",
        Unevenness = "uneven",
        Species = "species",
        Fold = "fold",
        Drift = "drift",
        Studies = "studies",
        Replicates = "replicates",
        Quirks = "quirks",
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Number,
    Share,
    /// Added to an inferred value.
    Shift,
    /// Not a slider: the lesson has a control of its own for it.
    Own,
}

pub struct DialSpec {
    pub dial: Dial,
    pub unit: Unit,
    /// The values that it can take, rising.
    pub stops: Vec<f64>,
    pub default: f64,
}

fn dial(dial: Dial, unit: Unit, stops: &[i16], default: i16) -> DialSpec {
    let value = |&whole: &i16| f64::from(whole) / if unit == Unit::Share { 100.0 } else { 1.0 };
    DialSpec { dial, unit, stops: stops.iter().map(value).collect(), default: value(&default) }
}

impl Lesson {
    pub fn dials(self) -> Vec<DialSpec> {
        use {Dial::*, Unit::*};
        const RATES: &[i16] = &[0, 2, 5, 10, 15, 20, 30, 40, 50];
        let range = |from: i16, to: i16, step: usize| (from..=to).step_by(step).collect::<Vec<_>>();
        let mut dials = match self {
            Self::ByHand => vec![dial(Reward, Number, &range(0, 8, 1), 2)],
            Self::Evolve => vec![
                dial(Turnover, Share, RATES, 10),
                dial(Diffusion, Share, &range(0, 100, 10), 10),
                dial(Loss, Share, &RATES[..7], 5),
                dial(Gain, Share, &RATES[..7], 5),
                dial(Duplication, Share, &RATES[..7], 2),
                dial(Swaps, Number, &range(0, 10, 1), 3),
            ],
            Self::Steps => vec![
                dial(Known, Number, &range(1, 20, 1), 6),
                dial(Turnover, Share, &RATES[..7], 2),
                dial(Step, Own, &range(0, 60, 1), 0),
            ],
            Self::Mirror => vec![
                dial(Dilution, Share, &[0, 20, 40, 50, 60, 70, 80, 90, 95], 0),
                dial(Samples, Number, &[20, 40, 80, 160, 320, 640], 320),
                dial(Genes, Number, &[100, 200, 300, 500, 1000, 2065], 200),
                dial(OwnTable, Own, &[0, 1], 0),
            ],
            Self::Weights => {
                [RewardShift, ConflictShift, PotentialShift].map(|own| dial(own, Shift, &range(-20, 20, 2), 0)).into()
            }
            Self::Matching => vec![
                dial(Levels, Number, &range(0, 4, 1), 2),
                dial(Markers, Share, &[1, 2, 3, 5, 10, 20], 3),
                dial(Unevenness, Share, &range(0, 100, 10), 60),
            ],
            Self::Studies => vec![
                dial(Dial::Studies, Number, &range(1, 3, 1), 1),
                dial(Replicates, Number, &[2, 3, 5, 10], 3),
                dial(Quirks, Share, &range(0, 10, 1), 5),
            ],
            Self::Outgroup => vec![
                dial(Species, Number, &range(2, 6, 1), 2),
                dial(Fold, Number, &[2, 4, 8, 16], 8),
                dial(Drift, Share, &range(0, 300, 50), 100),
            ],
        };
        dials.push(dial(Seed, Number, &range(1, 20, 1), 1));
        dials
    }
}

/// The whole state of a lesson.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub lesson: Lesson,
    values: Vec<(Dial, f64)>,
    /// In the first lesson: the pairs that the user has made, as positions in A and B.
    pub pairs: Vec<[usize; 2]>,
}

impl Setup {
    /// Each dial takes the stop nearest to what is `wanted`, or else its default.
    pub fn new(lesson: Lesson, wanted: impl Fn(Dial) -> Option<f64>) -> Self {
        let value = |spec: DialSpec| {
            let wanted = wanted(spec.dial).filter(|value| value.is_finite()).unwrap_or(spec.default);
            let nearer = |x: f64, y: f64| if (y - wanted).abs() < (x - wanted).abs() { y } else { x };
            (spec.dial, spec.stops.into_iter().fold(spec.default, nearer))
        };
        Self { lesson, values: lesson.dials().into_iter().map(value).collect(), pairs: Vec::new() }
    }

    /// 0 for a dial of another lesson.
    pub fn get(&self, dial: Dial) -> f64 {
        self.values.iter().find(|entry| entry.0 == dial).map_or(0.0, |entry| entry.1)
    }

    pub fn count(&self, dial: Dial) -> usize {
        self.get(dial) as usize
    }

    pub fn with(&self, dial: Dial, value: f64) -> Self {
        let changed = Self::new(self.lesson, |own| Some(if own == dial { value } else { self.get(own) }));
        Self { pairs: self.pairs.clone(), ..changed }
    }

    /// The rates that the dials set. All others are zero.
    pub(super) fn evolution(&self) -> Evolution {
        Evolution {
            turnover: self.get(Dial::Turnover),
            diffusion: self.get(Dial::Diffusion),
            loss: self.get(Dial::Loss),
            gain: self.get(Dial::Gain),
            duplication: self.get(Dial::Duplication),
            swaps: self.count(Dial::Swaps),
            seed: self.count(Dial::Seed) as u64,
            ..Evolution::default()
        }
    }
}
