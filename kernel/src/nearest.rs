//! The nearest neighbours between two sets of unit vectors. Their cosines are sifted tile by tile, and never stored.

use super::best::{above, take_first};
use super::cosines::{Couple, TILE_COLUMNS, TILE_ROWS, Tile, fill_tile, interleaved};
use super::{Best, Directions, Matrix, at_least, widest_lanes};

/// A search of some rows against columns. It keeps the `OF_ROW` nearest columns of each row.
pub struct Nearest<const OF_ROW: usize> {
    bands: Vec<[Couple; TILE_ROWS]>,
    pub of_rows: Vec<Best<OF_ROW>>,
    /// What a cosine must exceed in each row. The rows that fill up the last band take nothing.
    bars: Vec<[f32; TILE_ROWS]>,
}

impl<const OF_ROW: usize> Nearest<OF_ROW> {
    pub fn new(rows: &Matrix) -> Self {
        let bar = |row: usize| if row < rows.rows() { f32::NEG_INFINITY } else { f32::INFINITY };
        let bars = (0..rows.rows()).step_by(TILE_ROWS).map(|top| std::array::from_fn(|row| bar(top + row))).collect();
        Self { bands: interleaved(rows), of_rows: vec![Best::default(); rows.rows()], bars }
    }

    /// Searches as it gives the nearest rows of each column. One that does not exceed its column's bar may be left out.
    pub fn among<'a, const OF_COLUMN: usize>(
        &'a mut self,
        columns: &'a Directions,
        bars: &'a [f32],
    ) -> impl Iterator<Item = Best<OF_COLUMN>> + 'a {
        let panels = columns.panels().zip(bars.chunks(TILE_COLUMNS)).enumerate();
        panels.flat_map(|(across, (panel, bars))| {
            self.in_panel(panel, across * TILE_COLUMNS, bars).into_iter().take(bars.len())
        })
    }

    fn in_panel<const OF_COLUMN: usize>(
        &mut self,
        panel: &[[Couple; TILE_COLUMNS]],
        first: usize,
        first_bars: &[f32],
    ) -> [Best<OF_COLUMN>; TILE_COLUMNS] {
        let (mut of_columns, mut tile) = ([Best::default(); TILE_COLUMNS], Tile::default());
        let mut column_bars = [f32::INFINITY; TILE_COLUMNS];
        column_bars[..first_bars.len()].copy_from_slice(first_bars);
        for (down, row_bars) in self.bars.iter_mut().enumerate() {
            fill_tile(&mut tile, &self.bands[down * panel.len()..][..panel.len()], panel);
            let mut places = above_either(&tile, row_bars, &column_bars);
            while let Some(place) = take_first(&mut places) {
                let (offset, lane) = (place / TILE_COLUMNS, place % TILE_COLUMNS);
                let (row, cosine) = (down * TILE_ROWS + offset, tile[offset][lane]);
                if row >= self.of_rows.len() || lane >= first_bars.len() {
                    continue;
                }
                if cosine > row_bars[offset] {
                    self.of_rows[row].offer(cosine, first + lane);
                    row_bars[offset] = self.of_rows[row].lowest();
                }
                if cosine > column_bars[lane] {
                    of_columns[lane].offer(cosine, row);
                    column_bars[lane] = at_least(column_bars[lane], of_columns[lane].lowest());
                }
            }
        }
        of_columns
    }
}

widest_lanes! {
    /// A bit for each cosine that exceeds the bar of its row or that of its column.
    fn above_either(tile: &Tile, row_bars: &[f32; TILE_ROWS], column_bars: &[f32; TILE_COLUMNS]) -> u64 {
        let mut places = 0;
        for row in 0..TILE_ROWS {
            let (mut bars, mut is_any_above) = ([0.0; TILE_COLUMNS], false);
            for lane in 0..TILE_COLUMNS {
                bars[lane] = if column_bars[lane] < row_bars[row] { column_bars[lane] } else { row_bars[row] };
                is_any_above |= tile[row][lane] > bars[lane];
            }
            if is_any_above {
                places |= u64::from(above(&tile[row], &bars)) << (row * TILE_COLUMNS);
            }
        }
        places
    }
}

#[cfg(test)]
mod tests {
    use netkin::random::Random;

    use super::*;

    #[test]
    fn each_row_and_each_column_gets_the_best_of_its_cosines() {
        let mut random = Random::new(0, "test");
        for (rows, columns, depth) in [(1, 1, 1), (61, 37, 9), (8, 32, 0)] {
            let [left, right] =
                [rows, columns].map(|count| Matrix::from_fn(count, depth, |_, _| random.share() / 2.0 - 0.25));
            let (right, bars) = (Directions::new(&right), vec![f32::NEG_INFINITY; columns]);
            let (cosines, mut nearest) = (right.cosines(&left), Nearest::<3>::new(&left));
            let of_columns: Vec<Best<5>> = nearest.among(&right, &bars).collect();
            assert_eq!(of_columns.len(), columns);
            for (found, values) in of_columns.iter().zip(cosines.transposed().iter_rows()) {
                assert_eq!(found.entries(), Best::<5>::of(values).entries());
            }
            for (found, values) in nearest.of_rows.iter().zip(cosines.iter_rows()) {
                assert_eq!(found.entries(), Best::<3>::of(values).entries());
            }
        }
    }
}
