//! Repeats and skewed composition, which make unrelated proteins look alike.

use fearless_simd::{Level, dispatch, i16x16, prelude::*};

use super::profile::Profile;
use super::scoring::{BACKGROUND, MASKED, UNKNOWN, score, scores_of};

/// Longer units, such as zinc fingers and ankyrin repeats, are domains, and all that some proteins have.
const LONGEST_PERIOD: usize = 16;
/// A stretch is a repeat if it scores so much against itself, shifted by a period.
const REPEAT_SCORE: i16 = 55;
/// The composition around a residue is that of so many on either side.
const NEIGHBOURS: usize = 20;

/// Masks each repeat but for its first unit.
pub fn mask(protein: &mut [u8], profile: &mut Profile) {
    profile.set(protein);
    dispatch!(Level::new(), simd => mask_by(simd, protein, profile));
}

/// A lane is a period. A residue is masked if the best run up to it and the best run after it make a repeat.
#[inline(always)]
fn mask_by<S: Simd>(simd: S, protein: &mut [u8], profile: &Profile) {
    let (mut runs, mut ending_at) = (i16x16::splat(simd, 0), Vec::with_capacity(protein.len()));
    for (place, &residue) in protein.iter().enumerate() {
        runs = extended(simd, runs, profile, place, residue);
        ending_at.push(runs);
    }
    runs = i16x16::splat(simd, 0);
    for (place, residue) in protein.iter_mut().enumerate().rev() {
        let is_repeated = (ending_at[place] + runs).simd_ge(REPEAT_SCORE).any_true();
        runs = extended(simd, runs, profile, place, *residue);
        *residue |= if is_repeated { MASKED } else { 0 };
    }
}

/// The cap keeps a long repeat from carrying its flanks along.
#[inline(always)]
fn extended<S: Simd>(simd: S, runs: i16x16<S>, profile: &Profile, place: usize, residue: u8) -> i16x16<S> {
    let scores = profile.against(residue, place as isize - LONGEST_PERIOD as isize, LONGEST_PERIOD);
    (runs + i16x16::from_slice(simd, scores)).clamp(0, REPEAT_SCORE)
}

/// For each residue, what to add to its scores: how much less it scores against its neighbours than against an
/// average protein (after Hauser, Steinegger and Söding 2016).
pub fn composition_corrections(protein: &[u8]) -> impl Iterator<Item = i8> {
    const WHOLE: i32 = 1000;
    let usual: [i32; 20] = std::array::from_fn(|residue| {
        BACKGROUND.iter().zip(0..).map(|(share, other)| share * i32::from(score(residue as u8, other))).sum()
    });
    // What each amino acid scores against the window.
    let mut sums = [0; MASKED as usize];
    let count = |sums: &mut [i16; MASKED as usize], residue: u8, times: i16| {
        sums.iter_mut().zip(scores_of(residue & !MASKED)).for_each(|(sum, &score)| *sum += times * i16::from(score));
    };
    protein.iter().take(NEIGHBOURS).for_each(|&residue| count(&mut sums, residue, 1));
    protein.iter().enumerate().map(move |(place, &residue)| {
        if let Some(&entering) = protein.get(place + NEIGHBOURS) {
            count(&mut sums, entering, 1);
        }
        if place > NEIGHBOURS {
            count(&mut sums, protein[place - NEIGHBOURS - 1], -1);
        }
        let neighbours = place.min(NEIGHBOURS) + (protein.len() - 1 - place).min(NEIGHBOURS);
        if residue >= UNKNOWN || neighbours == 0 {
            return 0;
        }
        let local = WHOLE * i32::from(sums[usize::from(residue)] - score(residue, residue)) / neighbours as i32;
        (usual[usize::from(residue)] - local + WHOLE / 2).div_euclid(WHOLE) as i8
    })
}
