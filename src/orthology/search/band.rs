//! Smith and Waterman's local alignment with affine gaps, within a band of diagonals.
//!
//! A row of the table is a residue of B's protein, and a column is a diagonal. A cell thus follows the one above it by
//! a pair of residues, the one above and to the right by a gap in A, and the one to its left by a gap in B.

use fearless_simd::{Level, dispatch, i16x16, prelude::*};
use serde::{Deserialize, Serialize};

use super::profile::{MARGIN, Profile};
use super::scoring::GAP_OPENING;

const LANES: usize = 16;
/// A band has at least so many diagonals on either side of its segments.
const SLACK: i32 = 48;
/// Cells have 16 bits. When one passes this, its row and all later ones are counted from a higher base.
const CEILING: i16 = 30_000;

/// The diagonals `first..end`.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Band {
    first: i32,
    end: i32,
}

impl Band {
    pub fn around(diagonal: i32) -> Self {
        Self { first: diagonal - SLACK, end: diagonal + SLACK }
    }

    /// `None` if it would be too wide.
    pub fn including(self, diagonal: i32) -> Option<Self> {
        let other = Self::around(diagonal);
        Some(Self { first: self.first.min(other.first), end: self.end.max(other.end) })
            .filter(|band| band.width() <= MARGIN)
    }

    fn width(self) -> usize {
        ((self.end - self.first) as usize).next_multiple_of(LANES)
    }
}

/// It keeps its memory from one pair to the next.
#[derive(Default)]
pub struct Table {
    /// Row 0 is empty.
    cells: Vec<i16>,
    /// What each row's cells are counted from.
    bases: Vec<i32>,
    width: usize,
    /// The places in A and B that row 1 and column 0 stand for.
    origin: (isize, usize),
    best_row: usize,
}

impl Table {
    /// The score of the best alignment.
    pub fn fill(&mut self, a: &Profile, b: &[u8], band: Band) -> i32 {
        self.width = band.width();
        let first = band.first as isize;
        let start = (1 - first - self.width as isize).max(0);
        let b = &b[start as usize..b.len().min((a.length() as isize - first) as usize)];
        self.origin = (start + first, start as usize);
        self.cells.resize(self.cells.len().max((b.len() + 1) * self.width), 0);
        self.cells[..self.width].fill(0);
        self.bases.clear();
        self.bases.push(0);
        dispatch!(Level::new(), simd => self.fill_rows(simd, a, b))
    }

    #[inline(always)]
    fn fill_rows<S: Simd>(&mut self, simd: S, a: &Profile, b: &[u8]) -> i32 {
        let (width, mut base, mut best) = (self.width, 0, 0);
        let mut gaps = vec![0; width + LANES];
        self.best_row = 0;
        for (row, &residue) in b.iter().enumerate() {
            let (above, cells) = self.cells[row * width..][..2 * width].split_at_mut(width);
            let scores = a.against(residue, self.origin.0 + row as isize, width);
            let highest = fill_row(simd, scores, above, &mut gaps, cells);
            if base + i32::from(highest) > best {
                (best, self.best_row) = (base + i32::from(highest), row + 1);
            }
            if highest > CEILING {
                base += i32::from(CEILING / 2);
                cells.iter_mut().chain(&mut gaps).for_each(|cell| *cell = (*cell - CEILING / 2).max(0));
            }
            self.bases.push(base);
        }
        best
    }

    fn at(&self, row: usize, column: usize) -> i32 {
        self.bases[row] + i32::from(self.cells[row * self.width + column])
    }

    /// Walks back along the best alignment. Gives its length with gaps, and hands `visit` the places that it pairs.
    pub fn trace(&self, a: &Profile, b: &[u8], mut visit: impl FnMut(usize, usize)) -> usize {
        let (mut row, mut length) = (self.best_row, 0);
        let mut column = (0..self.width).max_by_key(|&column| self.at(row, column)).expect("a band has columns");
        while self.at(row, column) > self.bases[row] {
            let (here, in_b) = (self.at(row, column), self.origin.1 + row - 1);
            let in_a = self.origin.0 + (row - 1 + column) as isize;
            if here == self.at(row - 1, column) + i32::from(a.against(b[in_b], in_a, 1)[0]) {
                visit(in_a as usize, in_b);
                (row, length) = (row - 1, length + 1);
                continue;
            }
            let gap_start = |gap: usize| {
                let in_b = (gap <= column).then(|| (row, column - gap));
                let in_a = (gap < row && column + gap < self.width).then(|| (row - gap, column + gap));
                let before = here + i32::from(GAP_OPENING) + gap as i32;
                in_b.into_iter().chain(in_a).find(|&(row, column)| self.at(row, column) == before).zip(Some(gap))
            };
            let Some((start, gap)) = (1..self.width).find_map(gap_start) else { break };
            ((row, column), length) = (start, length + gap);
        }
        length
    }
}

/// Gives the highest cell. `gaps` has what a gap in A that comes down from each cell of the row above would score.
#[inline(always)]
fn fill_row<S: Simd>(simd: S, scores: &[i16], above: &[i16], gaps: &mut [i16], cells: &mut [i16]) -> i16 {
    let (zero, ramp) = (i16x16::splat(simd, 0), i16x16::from_fn(simd, |lane| lane as i16));
    let (mut highest, mut from_left) = (zero, zero);
    let mut gaps_here = i16x16::from_slice(simd, &gaps[..LANES]);
    for start in (0..cells.len()).step_by(LANES) {
        let (here, next) = (start..start + LANES, start + LANES..start + 2 * LANES);
        let gaps_next = i16x16::from_slice(simd, &gaps[next]);
        let gap_in_a = gaps_here.slide::<1>(gaps_next);
        let paired = i16x16::from_slice(simd, &above[here.clone()]) + i16x16::from_slice(simd, &scores[here.clone()]);
        let direct = paired.max(gap_in_a).max(zero);

        // With each cell raised by its column, the best start of a gap in B is a running maximum.
        let mut running = direct + ramp;
        running = running.max(zero.slide::<15>(running));
        running = running.max(zero.slide::<14>(running));
        running = running.max(zero.slide::<12>(running));
        running = running.max(zero.slide::<8>(running));
        let cell = direct.max(running.max(from_left) - ramp - GAP_OPENING);
        from_left = from_left.max(running[LANES - 1]) - LANES as i16;

        cell.store_slice(&mut cells[here.clone()]);
        (gap_in_a.max(cell - GAP_OPENING) - 1).store_slice(&mut gaps[here]);
        (highest, gaps_here) = (highest.max(direct), gaps_next);
    }
    highest.reduce_max()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::orthology::search::scoring::score;
    use crate::random::Random;

    /// Gotoh's recurrences, cell by cell.
    fn plain_score(a: &[u8], b: &[u8], band: Band) -> i32 {
        let mut table = vec![vec![[0; 3]; b.len() + 1]; a.len() + 1];
        let opening = i32::from(GAP_OPENING);
        for (i, j) in (1..=a.len()).flat_map(|i| (1..=b.len()).map(move |j| (i, j))) {
            if (band.first..band.first + band.width() as i32).contains(&(i as i32 - j as i32)) {
                let down = (table[i - 1][j][0] - opening).max(table[i - 1][j][1]) - 1;
                let across = (table[i][j - 1][0] - opening).max(table[i][j - 1][2]) - 1;
                let paired = table[i - 1][j - 1][0] + i32::from(score(a[i - 1], b[j - 1]));
                table[i][j] = [paired.max(down).max(across).max(0), down, across];
            }
        }
        table.iter().flatten().map(|cell| cell[0]).max().unwrap()
    }

    #[test]
    fn the_score_is_that_of_the_plain_recurrences_and_the_trace_adds_up_to_it() {
        let (mut random, mut table, mut profile) = (Random::new(1, "band"), Table::default(), Profile::default());
        for _ in 0..200 {
            let a: Vec<u8> = (0..60 + random.below(300)).map(|_| random.below(21) as u8).collect();
            let mut b: Vec<u8> =
                a.iter().map(|&x| if random.chance(0.3) { random.below(20) as u8 } else { x }).collect();
            for _ in 0..3 {
                let place = random.below(b.len());
                let inserted: Vec<u8> = (0..random.below(40)).map(|_| random.below(20) as u8).collect();
                b.splice(place..(place + random.below(20)).min(b.len() - 1), inserted);
            }
            let band = Band::around(0).including(random.below(100) as i32 - 70).unwrap();
            profile.set(&a);
            let best = table.fill(&profile, &b, band);
            assert_eq!(best, plain_score(&a, &b, band));

            let mut pairs = Vec::new();
            let length = table.trace(&profile, &b, |i, j| pairs.push((i, j)));
            let gaps = pairs.windows(2).flat_map(|two| [two[0].0 - two[1].0 - 1, two[0].1 - two[1].1 - 1]);
            let gaps: Vec<_> = gaps.filter(|&gap| gap > 0).collect();
            let gained: i32 = pairs.iter().map(|&(i, j)| i32::from(score(a[i], b[j]))).sum();
            assert_eq!(gained - gaps.iter().map(|&gap| i32::from(GAP_OPENING) + gap as i32).sum::<i32>(), best);
            assert_eq!(length, pairs.len() + gaps.iter().sum::<usize>());
        }
    }

    #[test]
    fn a_protein_as_long_as_titin_outgrows_sixteen_bits() {
        let (mut random, mut table, mut profile) = (Random::new(2, "band"), Table::default(), Profile::default());
        let protein: Vec<u8> = (0..35_000).map(|_| random.below(20) as u8).collect();
        profile.set(&protein);
        let whole: i32 = protein.iter().map(|&x| i32::from(score(x, x))).sum();
        assert_eq!(table.fill(&profile, &protein, Band::around(0)), whole);
        assert_eq!(table.trace(&profile, &protein, |i, j| assert_eq!(i, j)), protein.len());
    }
}
