//! The sample map, as a heat map and as ribbons. Each takes the height that it needs.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::frame::{self, Drawn, Sheet, cell, number, text_width};
use super::labels::{Flow, LINE, MARGIN, Ramp, fitted, hang, put, remark, shade, widest};
use super::sample_order::SampleOrder;
use super::{Canvas, Figure, Hint, Target, ink};
use crate::data::SamplePair;
use crate::notice::{counted, thousands};
use crate::record::{Findings, SampleMap};

const LARGEST_CELL: i32 = 28;
/// Where cells would be smaller, each stands for several samples.
const SMALLEST_CELL: i32 = 5;
const MOST_LABELLED_ROWS: usize = 90;
const MOST_RIBBONS: usize = 40;
const NO_COUNTERPART: &str = "No counterpart";

/// A map, with the samples that are to be shown.
pub struct MapFigure<'a> {
    findings: &'a Findings,
    map: &'a SampleMap,
    canvas: &'a Canvas,
    order: SampleOrder,
}

impl<'a> MapFigure<'a> {
    /// Shows the samples whose names are wanted, and their counterparts.
    pub fn new(findings: &'a Findings, is_wanted: impl Fn(&str) -> bool, canvas: &'a Canvas) -> Self {
        let map = &findings.map;
        let order = SampleOrder::of(map, findings.is_ordered)
            .narrowed(map, |side, sample| is_wanted(&findings.samples(side)[sample]));
        Self { findings, map, canvas, order }
    }

    fn name(&self, side: usize, sample: usize) -> &str {
        &self.findings.samples(side)[sample]
    }

    fn hint(&self, pair: SamplePair, at: (i32, i32)) -> Hint {
        let [similarity, support] = [self.map.similarity_of(pair), self.map.support_of(pair)].map(f64::from);
        let facts = format!(
            "{}: similarity {}, support {}",
            self.map.standing(pair).name(),
            number(similarity, 2),
            number(support, 2)
        );
        let lines = vec![self.findings.sample_names(pair).join(" ↔ "), facts];
        Hint { at: at.into(), lines, target: Some(Target::Samples(pair)) }
    }

    fn data(&self, pairs: impl Iterator<Item = SamplePair>) -> String {
        let mut data = String::from("sample_a\tsample_b\tsimilarity\tsupport\tmatched\n");
        for pair in pairs.take_while(|_| self.canvas.with_data) {
            let ([a, b], map) = (self.findings.sample_names(pair).map(cell), self.map);
            let _ = writeln!(
                data,
                "{a}\t{b}\t{}\t{}\t{}",
                map.similarity_of(pair),
                map.support_of(pair),
                map.standing(pair).is_matched()
            );
        }
        data
    }

    /// A's samples are the rows. Where there are too many to name, a cell shows the most similar pair of several.
    pub fn heat_map(&self) -> Figure {
        let ([rows, columns], width) = (&self.order.samples, self.canvas.size[0] as i32);
        if rows.is_empty() {
            return remark("No sample has such a name.", self.canvas);
        }
        let names = |side: usize| self.order.samples[side].iter().map(move |&sample| self.name(side, sample));
        let gutter = 2 * MARGIN + widest(names(0), 2 * width / 5) + 8;
        let step = ((width - gutter - MARGIN) / columns.len() as i32).min(LARGEST_CELL);
        let (names_rows, names_columns) = (rows.len() <= MOST_LABELLED_ROWS, step >= LINE - 3);
        let left = if names_rows { gutter } else { 2 * MARGIN + 8 };
        let room = (width - left - MARGIN).max(SMALLEST_CELL);
        let bins = |samples: &'_ [usize], is_named: bool| {
            if is_named { 1 } else { samples.len().div_ceil((room / SMALLEST_CELL) as usize) }
        };
        let row_bins: Vec<_> = rows.chunks(bins(rows, names_rows)).collect();
        let column_bins: Vec<_> = columns.chunks(bins(columns, names_columns)).collect();
        let across = (room / column_bins.len() as i32).min(LARGEST_CELL);
        let down = if names_rows { across.clamp(LINE, 20) } else { (room / row_bins.len() as i32).min(LINE) };
        let all = || rows.iter().flat_map(|&a| columns.iter().map(move |&b| SamplePair { a, b }));
        let most = all().map(|pair| self.map.similarity_of(pair)).fold(0.1, f32::max);

        let ramp = Ramp { ends: ["Similarity 0".to_owned(), number(most.into(), 2)] };
        let mut key = Flow::new(width);
        let places =
            [ramp.width(), 14 + text_width("Matched"), 14 + text_width(NO_COUNTERPART)].map(|width| key.place(width));
        let top = key.height() + LINE + 4;
        let bottom = top + down * row_bins.len() as i32;
        let foot = if names_columns { widest(names(1), 170) } else { 0 };
        let size = [width as u32, (bottom + 12 + foot + LINE + MARGIN) as u32];
        let (svg, hints) = frame::render(size, |sheet| {
            ramp.draw(sheet, places[0], |share| shade(ink::ACCENT, share))?;
            match_mark(sheet, (places[1].0 + 5, places[1].1), 4)?;
            frame::write(sheet, "Matched", (places[1].0 + 14, places[1].1))?;
            sheet.draw(&Rectangle::new(
                [(places[2].0 + 3, places[2].1 - 6), (places[2].0 + 7, places[2].1 + 6)],
                ink::DIVERGED.filled(),
            ))?;
            frame::write(sheet, NO_COUNTERPART, (places[2].0 + 14, places[2].1))?;
            let title = |side: usize, bins: &[&[usize]]| match bins[0].len() {
                _ if [names_rows, names_columns][side] => self.canvas.species[side].clone(),
                1 => format!("{}, {}", self.canvas.species[side], counted(bins.len(), "sample")),
                each => format!(
                    "{}, {} samples, {each} a cell",
                    self.canvas.species[side],
                    thousands(self.order.samples[side].len())
                ),
            };
            put(sheet, &title(0, &row_bins), (MARGIN, top - 10), HPos::Left, ink::SPECIES[0])?;
            let right = left + across * column_bins.len() as i32;
            put(sheet, &title(1, &column_bins), (right, bottom + 20 + foot), HPos::Right, ink::SPECIES[1])?;
            for (bin, y) in row_bins.iter().zip((top..).step_by(down as usize)) {
                if names_rows {
                    put(
                        sheet,
                        &fitted(self.name(0, bin[0]), left - 2 * MARGIN - 8),
                        (left - 10, y + down / 2),
                        HPos::Right,
                        ink::TEXT,
                    )?;
                }
                if !self.order.is_matched[0][bin[0]] {
                    sheet.draw(&Rectangle::new([(left - 6, y), (left - 2, y + down)], ink::DIVERGED.filled()))?;
                }
            }
            for (bin, x) in column_bins.iter().zip((left..).step_by(across as usize)) {
                if names_columns {
                    hang(sheet, &fitted(self.name(1, bin[0]), foot), (x + across / 2, bottom + 10), ink::TEXT)?;
                }
                if !self.order.is_matched[1][bin[0]] {
                    sheet.draw(&Rectangle::new([(x, bottom + 2), (x + across, bottom + 6)], ink::DIVERGED.filled()))?;
                }
            }
            let hints = self.cells(sheet, [&row_bins, &column_bins], (left, top), (across, down), most)?;
            sheet.draw(&Rectangle::new([(left, top), (right, bottom)], ink::AXIS))?;
            Ok(hints)
        });
        Figure { svg, size, hints, data: self.data(all()), corners: None }
    }

    fn cells(
        &self,
        sheet: &Sheet,
        bins: [&[&[usize]]; 2],
        corner: (i32, i32),
        (across, down): (i32, i32),
        most: f32,
    ) -> Drawn<Vec<Hint>> {
        let mut hints = Vec::new();
        for (rows, y) in bins[0].iter().zip((corner.1..).step_by(down as usize)) {
            let matches: Vec<_> = self.order.matches.iter().filter(|pair| rows.contains(&pair.a)).copied().collect();
            for (columns, x) in bins[1].iter().zip((corner.0..).step_by(across as usize)) {
                let most_similar = |pairs: &mut dyn Iterator<Item = SamplePair>| {
                    pairs.max_by(|x, y| self.map.similarity_of(*x).total_cmp(&self.map.similarity_of(*y)))
                };
                let matched = most_similar(&mut matches.iter().copied().filter(|pair| columns.contains(&pair.b)));
                let best =
                    most_similar(&mut rows.iter().flat_map(|&a| columns.iter().map(move |&b| SamplePair { a, b })));
                let (best, middle) = (best.expect("a cell has samples"), (x + across / 2, y + down / 2));
                let level = self.map.similarity_of(best) / most;
                if level > 0.02 {
                    sheet.draw(&Rectangle::new([(x, y), (x + across, y + down)], shade(ink::ACCENT, level)))?;
                }
                if matched.is_some() {
                    match_mark(sheet, middle, (across.min(down) / 4).clamp(1, 4))?;
                }
                hints.push(self.hint(matched.unwrap_or(best), middle));
            }
        }
        Ok(hints)
    }

    /// A's samples stand on the left. Of a large map, only the most similar matches are drawn.
    pub fn ribbons(&self) -> Figure {
        let (mut matches, mut samples) = (self.order.matches.clone(), self.order.samples.clone());
        if samples[0].is_empty() {
            return remark("No sample has such a name.", self.canvas);
        }
        let mut extent = None;
        if samples.iter().any(|samples| samples.len() > MOST_LABELLED_ROWS) {
            matches.sort_by(|x, y| self.map.similarity_of(*y).total_cmp(&self.map.similarity_of(*x)));
            matches.truncate(MOST_RIBBONS);
            extent =
                Some(format!("The {} most similar of {} matches", matches.len(), thousands(self.order.matches.len())));
            (0..2).for_each(|side| {
                samples[side].retain(|&sample| matches.iter().any(|pair| pair.places()[side] == sample))
            });
        }
        let width = self.canvas.size[0] as i32;
        let rooms =
            [0, 1].map(|side| widest(samples[side].iter().map(|&sample| self.name(side, sample)), width / 2 - 50));
        let ends = [MARGIN + rooms[0] + 10, width - MARGIN - rooms[1] - 10];
        let mut key = Flow::new(width);
        let entries = ["Matched: width is similarity", extent.as_deref().unwrap_or(NO_COUNTERPART)];
        let places = entries.map(|text| key.place(22 + text_width(text)));
        let top = key.height() + LINE + 8;
        let rows = samples[0].len().max(samples[1].len()) as i32;
        let step = (340 / rows.max(1)).clamp(LINE + 1, 24);
        let height = |side: usize, sample| {
            top + step / 2 + step * samples[side].iter().position(|&own| own == sample).unwrap_or(0) as i32
        };
        let size = [width as u32, (top + step * rows + MARGIN) as u32];
        let (svg, hints) = frame::render(size, |sheet| {
            let [(x, y), lone] = places;
            sheet.draw(&Rectangle::new([(x, y - 3), (x + 16, y + 3)], shade(ink::ACCENT, 0.5)))?;
            frame::write(sheet, entries[0], (x + 22, y))?;
            if extent.is_none() {
                sheet.draw(&Circle::new((lone.0 + 10, lone.1), 4, ink::DIVERGED.stroke_width(2)))?;
            }
            frame::write(sheet, entries[1], (lone.0 + if extent.is_none() { 22 } else { 0 }, lone.1))?;
            put(sheet, &self.canvas.species[0], (MARGIN, top - 10), HPos::Left, ink::SPECIES[0])?;
            put(sheet, &self.canvas.species[1], (width - MARGIN, top - 10), HPos::Right, ink::SPECIES[1])?;
            let mut hints = Vec::new();
            for &pair in &matches {
                let (from, to) = ((ends[0], height(0, pair.a)), (ends[1], height(1, pair.b)));
                let half = (self.map.similarity_of(pair) * step as f32 / 2.0).round().max(1.0) as i32;
                sheet.draw(&Polygon::new(ribbon(from, to, half), shade(ink::ACCENT, 0.5)))?;
                hints.extend([0.2, 0.35, 0.5, 0.65, 0.8].map(|share| self.hint(pair, along(from, to, share))));
            }
            for (side, &sample) in (0..2).flat_map(|side| samples[side].iter().map(move |sample| (side, sample))) {
                let at = (ends[side], height(side, sample));
                let (gap, anchor) = [(-10, HPos::Right), (10, HPos::Left)][side];
                put(sheet, &fitted(self.name(side, sample), rooms[side]), (at.0 + gap, at.1), anchor, ink::TEXT)?;
                let style = if self.order.is_matched[side][sample] {
                    ink::SPECIES[side].filled()
                } else {
                    ink::DIVERGED.stroke_width(2)
                };
                sheet.draw(&Circle::new(at, 4, style))?;
                let own = matches.iter().copied().find(|pair| pair.places()[side] == sample);
                hints.push(self.hint(own.unwrap_or_else(|| self.map.best_hit(side, sample)), at));
            }
            Ok(hints)
        });
        Figure { svg, size, hints, data: self.data(matches.into_iter()), corners: None }
    }
}

/// A dot that shows on any shade.
fn match_mark(sheet: &Sheet, at: (i32, i32), radius: i32) -> Drawn {
    sheet.draw(&Circle::new(at, radius, ink::PAPER.filled()))?;
    if radius > 2 { sheet.draw(&Circle::new(at, radius, ink::ACCENT)) } else { Ok(()) }
}

/// A point on the S-shaped line between two.
fn along(from: (i32, i32), to: (i32, i32), share: f32) -> (i32, i32) {
    let eased = share * share * (3.0 - 2.0 * share);
    (from.0 + (share * (to.0 - from.0) as f32).round() as i32, from.1 + (eased * (to.1 - from.1) as f32).round() as i32)
}

fn ribbon(from: (i32, i32), to: (i32, i32), half_width: i32) -> Vec<(i32, i32)> {
    const STEPS: u8 = 12;
    let edge = |offset: i32| {
        (0..=STEPS)
            .map(move |step| along(from, to, f32::from(step) / f32::from(STEPS)))
            .map(move |(x, y)| (x, y + offset))
    };
    edge(-half_width).chain(edge(half_width).rev()).collect()
}
