//! What an alignment scores, and how often chance would score as much.

use std::f64::consts::LN_2;

/// A residue's code is its place here.
pub const AMINO_ACIDS: &[u8; 20] = b"ARNDCQEGHILKMFPSTWYV";
/// The code of any other letter.
pub const UNKNOWN: u8 = 20;
/// The code of the space between two proteins.
pub const SPACER: u8 = 21;
/// Added to the code of a residue in a repeat, which then scores as an unknown one.
pub const MASKED: u8 = 32;

/// A gap of `n` residues costs `GAP_OPENING + n`.
pub const GAP_OPENING: i16 = 11;
/// Hits that chance would give a protein more often than this are not reported.
pub const MOST_E_VALUE: f64 = 1e-5;

/// Karlin and Altschul's λ and K for BLOSUM62 with these gap costs, as BLAST has them.
const LAMBDA: f64 = 0.267;
const K: f64 = 0.041;
/// The length of a chance alignment grows with its score by these (Altschul and others 2001).
const ALPHA: f64 = 1.9;
const BETA: f64 = -30.0;
/// That rule would leave nothing of a short protein.
const LEAST_EFFECTIVE_SHARE: f64 = 0.25;
/// λ without gaps.
pub const UNGAPPED_LAMBDA: f64 = 0.3176;

/// Of each amino acid among a thousand (Robinson and Robinson 1991).
pub const BACKGROUND: [i32; 20] = [78, 51, 45, 54, 19, 43, 63, 74, 22, 51, 90, 57, 22, 39, 52, 71, 58, 13, 32, 64];

/// Henikoff and Henikoff 1992.
#[rustfmt::skip]
const BLOSUM62: [[i8; 20]; 20] = [
    [ 4, -1, -2, -2,  0, -1, -1,  0, -2, -1, -1, -1, -1, -2, -1,  1,  0, -3, -2,  0],
    [-1,  5,  0, -2, -3,  1,  0, -2,  0, -3, -2,  2, -1, -3, -2, -1, -1, -3, -2, -3],
    [-2,  0,  6,  1, -3,  0,  0,  0,  1, -3, -3,  0, -2, -3, -2,  1,  0, -4, -2, -3],
    [-2, -2,  1,  6, -3,  0,  2, -1, -1, -3, -4, -1, -3, -3, -1,  0, -1, -4, -3, -3],
    [ 0, -3, -3, -3,  9, -3, -4, -3, -3, -1, -1, -3, -1, -2, -3, -1, -1, -2, -2, -1],
    [-1,  1,  0,  0, -3,  5,  2, -2,  0, -3, -2,  1,  0, -3, -1,  0, -1, -2, -1, -2],
    [-1,  0,  0,  2, -4,  2,  5, -2,  0, -3, -3,  1, -2, -3, -1,  0, -1, -3, -2, -2],
    [ 0, -2,  0, -1, -3, -2, -2,  6, -2, -4, -4, -2, -3, -3, -2,  0, -2, -2, -3, -3],
    [-2,  0,  1, -1, -3,  0,  0, -2,  8, -3, -3, -1, -2, -1, -2, -1, -2, -2,  2, -3],
    [-1, -3, -3, -3, -1, -3, -3, -4, -3,  4,  2, -3,  1,  0, -3, -2, -1, -3, -1,  3],
    [-1, -2, -3, -4, -1, -2, -3, -4, -3,  2,  4, -2,  2,  0, -3, -2, -1, -2, -1,  1],
    [-1,  2,  0, -1, -3,  1,  1, -2, -1, -3, -2,  5, -1, -3, -1,  0, -1, -3, -2, -2],
    [-1, -1, -2, -3, -1,  0, -2, -3, -2,  1,  2, -1,  5,  0, -2, -1, -1, -1, -1,  1],
    [-2, -3, -3, -3, -2, -3, -3, -3, -1,  0,  0, -3,  0,  6, -4, -2, -2,  1,  3, -1],
    [-1, -2, -2, -1, -3, -1, -1, -2, -2, -3, -3, -1, -2, -4,  7, -1, -1, -4, -3, -2],
    [ 1, -1,  1,  0, -1,  0,  0,  0, -1, -2, -2,  0, -1, -2, -1,  4,  1, -3, -2, -2],
    [ 0, -1,  0, -1, -1, -1, -1, -2, -2, -1, -1, -1, -1, -2, -1,  1,  5, -2, -2,  0],
    [-3, -3, -4, -4, -2, -2, -3, -2, -2, -3, -2, -3, -1,  1, -4, -3, -2, 11,  2, -3],
    [-2, -2, -2, -3, -2, -1, -2, -3,  2, -1, -1, -2, -1,  3, -3, -2, -2,  2,  7, -1],
    [ 0, -3, -3, -3, -1, -2, -2, -3, -3,  3,  1, -2,  1, -1, -2, -2,  0, -3, -1,  4],
];

/// So low that no segment runs past a protein's end.
pub const SPACER_SCORE: i8 = -100;

const CODES: usize = 2 * MASKED as usize;

static SCORES: [[i8; CODES]; CODES] = {
    let mut scores = [[-1; CODES]; CODES];
    let mut cell = 0;
    while cell < CODES * CODES {
        let (x, y) = (cell / CODES, cell % CODES);
        if x == SPACER as usize || y == SPACER as usize {
            scores[x][y] = SPACER_SCORE;
        } else if x < UNKNOWN as usize && y < UNKNOWN as usize {
            scores[x][y] = BLOSUM62[x][y];
        }
        cell += 1;
    }
    scores
};

/// By the other residue's code.
#[inline(always)]
pub fn scores_of(residue: u8) -> &'static [i8; CODES] {
    &SCORES[usize::from(residue) % CODES]
}

#[inline(always)]
pub fn score(x: u8, y: u8) -> i16 {
    scores_of(x)[usize::from(y) % CODES].into()
}

pub fn bit_score(score: i32) -> f64 {
    (LAMBDA * f64::from(score) - libm::log(K)) / LN_2
}

/// How many alignments of this score a protein of `length` would have by chance with so many `proteins` and `residues`.
pub fn e_value(score: i32, length: usize, proteins: usize, residues: usize) -> f64 {
    let [length, proteins, residues] = [length, proteins, residues].map(|count| count as f64);
    // An alignment cannot begin so near to a protein's end.
    let edge = (ALPHA / LAMBDA * libm::log(K * length * residues) + BETA).max(0.0);
    let [length, residues] = [(length, 1.0), (residues, proteins)]
        .map(|(whole, ends)| (whole - ends * edge).max(LEAST_EFFECTIVE_SHARE * whole));
    K * length * residues * libm::exp(-LAMBDA * f64::from(score))
}
