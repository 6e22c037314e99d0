//! The ungapped filter: a seed is extended along its diagonal, and kept if that scores well.

use serde::{Deserialize, Serialize};

use super::scoring::{UNGAPPED_LAMBDA, score};
use super::sequences::Proteomes;

/// An extension ends when it has fallen this far below its best.
const DROP: i32 = 16;
/// The least score of a segment between proteomes of a million residues each.
const LEAST_SCORE: f64 = 49.0;
/// Between few proteins, lower scores would only repeat what better segments show.
const LOWEST_BAR: f64 = 30.0;

/// Two stretches that are alike without a gap. The order is by pair, and then along A's protein.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Segment {
    pub proteins: [u32; 2],
    /// Within A's protein.
    pub start: i32,
    /// The place in A's protein less that in B's.
    pub diagonal: i32,
    pub length: i32,
    pub score: i32,
}

/// It rises with the proteomes' size, so that chance gives each protein about as many segments at any size.
pub fn least_score(Proteomes { a, b, .. }: &Proteomes) -> i32 {
    let millions = (a.residues as f64 * b.residues as f64).sqrt() / 1e6;
    (LEAST_SCORE + libm::log(millions) / UNGAPPED_LAMBDA).max(LOWEST_BAR) as i32
}

/// The best segment through these places of A and B, if it reaches `least_score`.
pub fn extend(proteomes: &Proteomes, [in_a, in_b]: [usize; 2], least_score: i32) -> Option<Segment> {
    let Proteomes { a, b, corrections } = proteomes;
    let pair_score = |((&x, &correction), &y): ((&u8, &i8), &u8)| i32::from(score(x, y)) + i32::from(correction);
    let ahead = a.codes[in_a..].iter().zip(&corrections[in_a..]).zip(&b.codes[in_b..]);
    let behind = a.codes[..in_a].iter().rev().zip(corrections[..in_a].iter().rev()).zip(b.codes[..in_b].iter().rev());
    let ((score_ahead, ahead), (score_behind, behind)) =
        (best_prefix(ahead.map(pair_score)), best_prefix(behind.map(pair_score)));
    let score = score_ahead + score_behind;
    (score >= least_score).then(|| {
        let ((protein_a, place_a), (protein_b, place_b)) = (a.locate(in_a), b.locate(in_b));
        let (start, diagonal) = (place_a - behind, place_a - place_b);
        Segment { proteins: [protein_a, protein_b], start, diagonal, length: behind + ahead, score }
    })
}

/// Its score and its length.
fn best_prefix(scores: impl Iterator<Item = i32>) -> (i32, i32) {
    let (mut sum, mut best, mut best_length) = (0, 0, 0);
    for (score, length) in scores.zip(1..) {
        sum += score;
        best_length = std::hint::select_unpredictable(sum > best, length, best_length);
        best = best.max(sum);
        if sum + DROP < best {
            break;
        }
    }
    (best, best_length)
}
