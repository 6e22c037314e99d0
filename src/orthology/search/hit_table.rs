//! The hits as a file.

use std::fmt::Write;

use super::Hit;
use crate::read::plain_cell;

/// The titles of the columns that [`scores`] fills.
pub const SCORE_TITLES: &str = "bit_score\te_value\tidentity";

pub fn scores(Hit { bit_score, e_value, identity, .. }: &Hit) -> String {
    // Readers differ on numbers near the smallest.
    let e_value = if *e_value < 1e-300 { "0".to_owned() } else { format!("{e_value:.2e}") };
    format!("{bit_score:.1}\t{e_value}\t{identity:.1}")
}

/// `names` has those of A's proteins and those of B's.
pub fn hit_table(hits: &[Hit], names: [&[&str]; 2]) -> Vec<u8> {
    let mut text = format!("protein_a\tprotein_b\t{SCORE_TITLES}\n");
    for hit in hits {
        let [a, b] = [0, 1].map(|side| plain_cell(names[side][hit.proteins[side] as usize]));
        writeln!(text, "{a}\t{b}\t{}", scores(hit)).expect("writing to memory cannot fail");
    }
    text.into_bytes()
}
