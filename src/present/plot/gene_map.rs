//! Some pairs over the compared matches, the species side by side.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::frame::{self, cell, number, text_width};
use super::labels::{Flow, LINE, MARGIN, Ramp, fitted, hang, put, remark, shade, widest};
use super::profiles::Expressed;
use super::{Canvas, Figure, Hint, Target, ink};
use crate::analysis::noise::mean;
use crate::data::Pair;
use crate::notice::thousands;

const ROW: i32 = 16;
const GAP: i32 = 10;
const CELLS: std::ops::RangeInclusive<i32> = 11..=34;

impl Expressed<'_> {
    /// Each pair is shown against its mean in both species. Of too many matches, it keeps those where these pairs differ most.
    pub fn gene_map(&self, pairs: &[Pair], canvas: &Canvas) -> Figure {
        if pairs.is_empty() {
            return remark("There is no pair to show.", canvas);
        }
        let width = canvas.size[0] as i32;
        let labels: Vec<_> =
            pairs.iter().map(|&pair| crate::present::export::match_title(self.findings.genes().labels(pair))).collect();
        let left = widest(&labels, width / 4) + 2 * MARGIN;
        let panel = ((width - left - GAP - MARGIN) / 2).max(*CELLS.start());
        let shown = self.telling_matches(pairs, (panel / CELLS.start()) as usize);
        let across = (panel / shown.len() as i32).min(*CELLS.end());
        let starts = [left, left + across * shown.len() as i32 + GAP];
        let centred = |pair: Pair, side: usize| {
            let centre = mean([0, 1].into_iter().flat_map(|own| self.levels(pair, own)));
            let levels = self.levels(pair, side);
            shown.iter().map(|&place| levels[place] - centre).collect::<Vec<_>>()
        };
        let rows: Vec<_> = pairs.iter().map(|&pair| [0, 1].map(|side| centred(pair, side))).collect();
        let most = rows.iter().flatten().flatten().fold(1.0_f32, |most, level| most.max(level.abs())).ceil().min(6.0);
        let style = |level: f32| shade(if level > 0.0 { ink::DIVERGED } else { ink::CONSERVED }, level.abs() / most);
        let name = |side: usize, place: usize| self.findings.compared_names(place)[side];

        let ramp = Ramp { ends: [format!("≤ −{most}"), format!("≥ {most}")] };
        let (mut key, mut notes) = (Flow::new(width), vec!["log2, less the pair's mean".to_owned()]);
        let all = self.findings.compared.len();
        notes.extend((shown.len() < all).then(|| format!("{} of {} matches", shown.len(), thousands(all))));
        let (ramp_place, places) =
            (key.place(ramp.width()), notes.iter().map(|text| key.place(text_width(text))).collect::<Vec<_>>());
        let top = key.height() + LINE + 4;
        let bottom = top + ROW * pairs.len() as i32;
        let foot = widest((0..2).flat_map(|side| shown.iter().map(move |&place| name(side, place))), 170);
        let size = [width as u32, (bottom + foot + 2 * MARGIN) as u32];
        let mut data = String::from("species\tgene\tsample\tlog2_less_mean\n");
        let (svg, hints) = frame::render(size, |sheet| {
            ramp.draw(sheet, ramp_place, |share| style((2.0 * share - 1.0) * most))?;
            notes.iter().zip(&places).try_for_each(|(text, &at)| frame::write(sheet, text, at))?;
            for (label, y) in labels.iter().zip((top + ROW / 2..).step_by(ROW as usize)) {
                put(sheet, &fitted(label, left - 2 * MARGIN), (left - MARGIN, y), HPos::Right, ink::TEXT)?;
            }
            let mut hints = Vec::new();
            for (side, start) in starts.into_iter().enumerate() {
                let (species, end) = (&canvas.species[side], start + across * shown.len() as i32);
                put(
                    sheet,
                    &fitted(species, end - start),
                    (start.midpoint(end), top - 10),
                    HPos::Center,
                    ink::SPECIES[side],
                )?;
                for (column, (&place, x)) in shown.iter().zip((start..).step_by(across as usize)).enumerate() {
                    hang(sheet, &fitted(name(side, place), foot), (x + across / 2, bottom + MARGIN), ink::TEXT)?;
                    for ((&pair, row), y) in pairs.iter().zip(&rows).zip((top..).step_by(ROW as usize)) {
                        let (level, gene, at) = (
                            row[side][column],
                            self.findings.genes().labels(pair)[side],
                            (x + across / 2, y + ROW / 2),
                        );
                        if level.is_nan() {
                            put(sheet, "×", at, HPos::Center, ink::TEXT)?;
                            continue;
                        }
                        sheet.draw(&Rectangle::new([(x, y), (x + across, y + ROW)], style(level)))?;
                        let lines = vec![
                            format!("{gene} in {species} {}", name(side, place)),
                            format!("{}: {}", notes[0], number(level.into(), 2)),
                        ];
                        let target = Some(Target::Genes(self.findings.genes().names(pair).map(str::to_owned)));
                        hints.push(Hint { at: at.into(), lines, target });
                        let _ =
                            writeln!(data, "{}\t{}\t{}\t{level}", cell(species), cell(gene), cell(name(side, place)));
                    }
                }
                sheet.draw(&Rectangle::new([(start, top), (end, bottom)], ink::AXIS))?;
            }
            Ok(hints)
        });
        Figure { svg, size, hints, data, corners: None }
    }

    /// Places among the compared matches, in their order.
    fn telling_matches(&self, pairs: &[Pair], most: usize) -> Vec<usize> {
        let mut best = vec![0.0_f32; self.findings.compared.len()];
        for &pair in pairs {
            let [a, b] = [0, 1].map(|side| self.levels(pair, side));
            best.iter_mut().zip(a.iter().zip(b)).for_each(|(best, (a, b))| *best = best.max((a - b).abs()));
        }
        let mut places: Vec<usize> = (0..best.len()).collect();
        places.sort_by(|&x, &y| best[y].total_cmp(&best[x]));
        places.truncate(most);
        places.sort_unstable();
        places
    }
}
