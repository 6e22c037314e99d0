//! Some pairs over the compared matches, the species side by side.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::frame::{self, cell, number, text_width};
use super::key::Key;
use super::labels::{LINE, MARGIN, fitted, put, put_upright, remark, shade, widest};
use super::profiles::Expressed;
use super::{Canvas, Figure, Hint, Target, ink};
use crate::analysis::noise::mean;
use crate::data::Pair;
use crate::kernel::Arrange;
use crate::notice::thousands;
use crate::present::export::match_title;

const ROW: i32 = 18;
const GAP: i32 = 10;
const WIDEST_CELL: i32 = 44;
const UNIT: &str = "log2, less the pair's mean";

impl Expressed<'_> {
    /// Of too many matches, it keeps those where these pairs differ most. Its data have all.
    pub fn gene_map(&self, pairs: &[Pair], canvas: &Canvas) -> Figure {
        if pairs.is_empty() {
            return remark("There is no pair to show.", canvas);
        }
        let (width, genes, all) = (canvas.size[0] as i32, self.findings.genes(), self.findings.compared.len());
        let labels: Vec<_> = pairs.iter().map(|&pair| match_title(genes.labels(pair))).collect();
        let left = widest(&labels, width / 3) + 2 * MARGIN;
        let room = (width - left - GAP - MARGIN) / 2;
        let shown = self.telling_matches(pairs, (room / LINE).max(1) as usize);
        let across = (room / shown.len() as i32).min(WIDEST_CELL);
        // A panel of few samples still has room for its species' name.
        let panel = (across * shown.len() as i32).max(text_width(&canvas.species[0]).min(room));
        let rows: Vec<_> = pairs.iter().map(|&pair| self.centred(pair)).collect();
        let most = rows.iter().flatten().flatten().fold(1.0_f32, |most, level| most.max(level.abs())).ceil().min(6.0);
        let style = |level: f32| shade(if level > 0.0 { ink::DIVERGED } else { ink::CONSERVED }, level.abs() / most);
        let name = |side: usize, place: usize| self.findings.compared_names(place)[side];

        let mut key = Key::new(width);
        key.ramp(&format!("≤ −{most}"), &format!("≥ {most}"), |share| style((2.0 * share - 1.0) * most));
        key.note(UNIT);
        if shown.len() < all {
            key.note(&format!("{} of {} matches", shown.len(), thousands(all)));
        }
        let head = widest((0..2).flat_map(|side| shown.iter().map(move |&place| name(side, place))), 150);
        let top = key.height() + LINE + head + 2 * MARGIN;
        let bottom = top + ROW * pairs.len() as i32;
        let size = [width as u32, (bottom + MARGIN) as u32];
        let (svg, hints) = frame::render(size, |sheet| {
            key.draw(sheet)?;
            for (label, y) in labels.iter().zip((top + ROW / 2..).step_by(ROW as usize)) {
                put(sheet, &fitted(label, left - 2 * MARGIN), (left - MARGIN, y), HPos::Right, ink::TEXT)?;
            }
            let mut hints = Vec::new();
            for (side, start) in [left, left + panel + GAP].into_iter().enumerate() {
                let species = &canvas.species[side];
                put(sheet, &fitted(species, room), (start, key.height() + LINE / 2), HPos::Left, ink::SPECIES[side])?;
                for (&place, x) in shown.iter().zip((start..).step_by(across as usize)) {
                    let (sample, middle) = (name(side, place), x + across / 2);
                    put_upright(sheet, &fitted(sample, head), (middle, top - MARGIN), HPos::Left, ink::TEXT)?;
                    for ((&pair, row), y) in pairs.iter().zip(&rows).zip((top..).step_by(ROW as usize)) {
                        let (level, at) = (row[side][place], (middle, y + ROW / 2));
                        if level.is_nan() {
                            put(sheet, "×", at, HPos::Center, ink::TEXT)?;
                            continue;
                        }
                        sheet.draw(&Rectangle::new([(x, y), (x + across, y + ROW)], style(level)))?;
                        let lines = vec![
                            format!("{} in {species} {sample}", genes.labels(pair)[side]),
                            format!("{UNIT}: {}", number(level.into(), 2)),
                        ];
                        let target = Some(Target::Genes(genes.names(pair).map(str::to_owned)));
                        hints.push(Hint { at: at.into(), lines, target });
                    }
                }
                sheet
                    .draw(&Rectangle::new([(start, top), (start + across * shown.len() as i32, bottom)], ink::AXIS))?;
            }
            Ok(hints)
        });
        let mut data = String::from("species\tgene\tsample\tlog2_less_mean\n");
        for (side, species) in canvas.species.iter().enumerate().filter(|_| canvas.with_data) {
            for (&pair, row) in pairs.iter().zip(&rows) {
                for (place, level) in row[side].iter().enumerate().filter(|(_, level)| !level.is_nan()) {
                    let names = [species, genes.labels(pair)[side], name(side, place)].map(cell);
                    let _ = writeln!(data, "{}\t{level}", names.join("\t"));
                }
            }
        }
        Figure { svg, size, hints, data, corners: None }
    }

    /// In each species and compared match, against the pair's mean in both.
    fn centred(&self, pair: Pair) -> [Vec<f32>; 2] {
        let levels = [0, 1].map(|side| self.levels(pair, side));
        let centre = mean(levels.iter().flatten().copied());
        levels.map(|levels| levels.into_iter().map(|level| level - centre).collect())
    }

    /// Places among the compared matches, in their order.
    fn telling_matches(&self, pairs: &[Pair], most: usize) -> Vec<usize> {
        let mut best = vec![0.0_f32; self.findings.compared.len()];
        for &pair in pairs {
            let [a, b] = [0, 1].map(|side| self.levels(pair, side));
            best.iter_mut().zip(a.iter().zip(b)).for_each(|(best, (a, b))| *best = best.max((a - b).abs()));
        }
        let mut places: Vec<usize> = (0..best.len()).collect();
        places.arrange_by(|&x, &y| best[y].total_cmp(&best[x]));
        places.truncate(most);
        places.arrange();
        places
    }
}
