//! What the colours of the map's points say.

use std::collections::BTreeMap;

use super::AlignmentMap;
use crate::notice::{counted, decimal};
use crate::present::drawing::{Colour, Entry, Line, Palette, Part, Piece, mix};

/// On each side of zero.
const SHADES: i8 = 12;
/// A correlation has its full colour here, and beyond that darkens towards the ink, by up to this share.
const FULL_CORRELATION: f64 = 0.5;
const DARKENING: f64 = 0.55;
/// The scales are the same in every map, so that two can be compared.
const FULL_LOG2_FOLD: f32 = 3.0;
/// Paul Tol's "muted" and "vibrant" colours, those that show on a light and on a dark ground.
const HUES: [Colour; 9] = [
    [0x00, 0x77, 0xBB],
    [0xEE, 0x77, 0x33],
    [0x00, 0x99, 0x88],
    [0xAA, 0x44, 0x99],
    [0x99, 0x99, 0x33],
    [0x33, 0xBB, 0xEE],
    [0xCC, 0x66, 0x77],
    [0x11, 0x77, 0x33],
    [0xCC, 0x33, 0x11],
];

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Colouring {
    #[default]
    Conservation,
    Modules,
    /// For each pair, the log2 of B over A in a sample.
    Difference {
        sample: String,
        log2_folds: Vec<Option<f32>>,
    },
    /// The pairs of the user's genes, in rising order.
    Marked(Vec<u32>),
    /// The colours have been asked for, and until they come the points are grey.
    Waiting,
}

/// The points of one colour. A step of 0 has nothing to show.
pub struct Layer {
    pub step: i8,
    pub pairs: Vec<u32>,
}

impl Colouring {
    /// In the order to draw them in.
    pub(super) fn layers(&self, map: &AlignmentMap) -> Vec<Layer> {
        let shades = |values: &[Option<f32>], level: fn(f32) -> f32| -> Vec<i8> {
            values
                .iter()
                .map(|value| (level(value.unwrap_or(0.0)).clamp(-1.0, 1.0) * f32::from(SHADES)).round() as i8)
                .collect()
        };
        // Most genes differ twofold by chance, so small folds stay pale.
        let of_fold = |fold: f32| fold * fold.abs() / (FULL_LOG2_FOLD * FULL_LOG2_FOLD);
        let mut steps = vec![0; map.names.len()];
        match self {
            Self::Conservation => steps = shades(&map.link_correlations, |correlation| correlation),
            Self::Difference { log2_folds, .. } => steps = shades(log2_folds, of_fold),
            Self::Marked(pairs) => pairs.iter().for_each(|&pair| steps[pair as usize] = 1),
            Self::Waiting => {}
            Self::Modules => {
                for (module, hue) in map.modules.iter().zip(hues(map)) {
                    module.members.iter().for_each(|&pair| steps[pair as usize] = hue as i8 + 1);
                }
            }
        }
        let mut layers = BTreeMap::<(i8, i8), Vec<u32>>::new();
        steps.into_iter().zip(0..).for_each(|(step, pair)| layers.entry((step.abs(), step)).or_default().push(pair));
        layers.into_iter().map(|((_, step), pairs)| Layer { step, pairs }).collect()
    }

    pub(super) fn colour(&self, step: i8, palette: &Palette) -> Colour {
        let (level, end) = (f64::from(step.abs()) / f64::from(SHADES), usize::from(step > 0));
        match self {
            _ if step == 0 => palette.faint(),
            Self::Conservation => {
                let hue = mix(palette.faint(), [palette.diverged, palette.conserved][end], level / FULL_CORRELATION);
                mix(hue, palette.ink, DARKENING * (level - FULL_CORRELATION).max(0.0) / (1.0 - FULL_CORRELATION))
            }
            Self::Difference { .. } => mix(palette.faint(), palette.species[end], level),
            Self::Marked(_) => palette.diverged,
            Self::Waiting => palette.faint(),
            Self::Modules => HUES[step as usize - 1],
        }
    }

    /// What a scale measures, and the words at its two ends.
    pub fn scale(&self, [a, b]: &[String; 2]) -> Option<[String; 3]> {
        let fold = libm::exp2f(FULL_LOG2_FOLD);
        match self {
            Self::Conservation => {
                Some(["Correlation of a pair's links in the two species".to_owned(), "−1".to_owned(), "1".to_owned()])
            }
            Self::Difference { sample, .. } => {
                Some([format!("Shift in {sample}"), format!("{fold}× up in {a}"), format!("{fold}× up in {b}")])
            }
            Self::Modules | Self::Marked(_) | Self::Waiting => None,
        }
    }

    pub(super) fn legend(&self, species: &[String; 2]) -> Entry {
        let palette = &Palette::PAPER;
        match (self.scale(species), self) {
            (Some([title, low, high]), _) => {
                let bands = (-SHADES..=SHADES).map(|step| Line::solid(self.colour(step, palette), 1.0, 8.0));
                vec![Piece::words(title + ":"), Piece::words(low), Piece::Scale(bands.collect()), Piece::words(high)]
            }
            (None, Self::Marked(pairs)) => vec![
                Piece::Node { part: Part::Whole, colour: self.colour(1, palette) },
                Piece::words(format!("{} of the chosen genes", counted(pairs.len(), "pair"))),
            ],
            (None, Self::Waiting) => vec![Piece::words("The points are not coloured.")],
            (None, _) => vec![Piece::words("Neighbouring modules differ in colour.")],
        }
    }

    /// A pair's shift, if that is what its colour shows.
    pub(super) fn shift_in_words(&self, pair: usize, species: &[String; 2]) -> Option<String> {
        let Self::Difference { sample, log2_folds } = self else { return None };
        Some(log2_folds[pair].map_or_else(
            || format!("Not compared in {sample}"),
            |fold| {
                format!(
                    "Shift in {sample}: {}× up in {}",
                    decimal(libm::exp2(fold.abs().into()), 1),
                    species[usize::from(fold > 0.0)]
                )
            },
        ))
    }
}

/// Each module takes the hue whose nearest use so far is furthest away.
fn hues(map: &AlignmentMap) -> Vec<usize> {
    let mut hues: Vec<usize> = Vec::new();
    for module in &map.modules {
        let [x, y] = module.places.0[1].0;
        let room = |hue: usize| {
            let alike =
                map.modules.iter().zip(&hues).filter(|&(_, &other)| other == hue).map(|(other, _)| other.places.0[1].0);
            alike
                .map(|[other_x, other_y]| (x - other_x) * (x - other_x) + (y - other_y) * (y - other_y))
                .fold(f32::MAX, f32::min)
        };
        hues.push((0..HUES.len()).min_by(|&x, &y| room(y).total_cmp(&room(x))).unwrap_or(0));
    }
    hues
}
