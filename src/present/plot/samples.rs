//! The sample map, as a heat map and as ribbons. Each takes the height that it needs.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::frame::{self, Drawn, Sheet, cell, number};
use super::key::Key;
use super::labels::{LINE, MARGIN, fitted, put, put_upright, remark, shade, widest};
use super::sample_order::SampleOrder;
use super::{Canvas, Figure, Hint, Target, ink};
use crate::data::SamplePair;
use crate::kernel::Arrange;
use crate::notice::{counted, thousands};
use crate::record::{Findings, SampleMap};

const LARGEST_CELL: i32 = 34;
/// Where cells would be smaller, each stands for several samples.
const SMALLEST_CELL: i32 = 5;
/// Of one species.
const MOST_NAMED: usize = 90;
const LONGEST_NAME: i32 = 180;
const MOST_RIBBONS: usize = 40;
const NO_COUNTERPART: &str = "No counterpart";

/// A map, with the samples that are to be shown.
pub struct MapFigure<'a> {
    findings: &'a Findings,
    map: &'a SampleMap,
    canvas: &'a Canvas,
    order: SampleOrder,
    /// The samples that have no counterpart in any data set.
    lone: [Vec<usize>; 2],
}

impl<'a> MapFigure<'a> {
    /// Shows the samples whose names are wanted, and their counterparts.
    pub fn new(findings: &'a Findings, is_wanted: impl Fn(&str) -> bool, canvas: &'a Canvas) -> Self {
        let map = &findings.map;
        let order = SampleOrder::of(map, findings.is_ordered)
            .narrowed(map, |side, sample| is_wanted(&findings.samples(side)[sample]));
        Self { findings, map, canvas, order, lone: findings.without_counterpart() }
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

    /// A's samples are the rows. It grows wider than its canvas rather than leave out their names. Where there are too
    /// many to name, a cell shows the most similar pair of several.
    pub fn heat_map(&self) -> Figure {
        let ([rows, columns], width) = (&self.order.samples, self.canvas.size[0] as i32);
        if rows.is_empty() {
            return remark("No sample has such a name.", self.canvas);
        }
        let is_named = [rows, columns].map(|samples| samples.len() <= MOST_NAMED);
        let [beside, foot] = [0, 1].map(|side| {
            let names = self.order.samples[side].iter().map(|&sample| self.name(side, sample));
            if is_named[side] { widest(names, LONGEST_NAME) } else { 0 }
        });
        let left = beside + 2 * MARGIN + 4;
        let least_room = if is_named[1] { LINE * columns.len() as i32 } else { 20 * SMALLEST_CELL };
        let room = (width - left - MARGIN).max(least_room);
        let bins = [0, 1].map(|side| {
            let samples = &self.order.samples[side];
            let each = if is_named[side] { 1 } else { samples.len().div_ceil((room / SMALLEST_CELL) as usize) };
            samples.chunks(each).collect::<Vec<_>>()
        });
        let across = (room / bins[1].len() as i32).min(LARGEST_CELL);
        let down = if is_named[0] { across.clamp(LINE, 26) } else { (room / bins[0].len() as i32).min(LINE) };
        let all = || rows.iter().flat_map(|&a| columns.iter().map(move |&b| SamplePair { a, b }));
        let most = all().map(|pair| self.map.similarity_of(pair)).fold(0.1, f32::max);

        let mut key = Key::new(width);
        key.ramp("Similarity 0", &number(most.into(), 2), |share| shade(ink::ACCENT, share));
        key.add(8, "Matched", |sheet, (x, y)| match_mark(sheet, (x + 4, y), 4));
        key.bar(NO_COUNTERPART, ink::DIVERGED.filled());
        let titles = [0, 1].map(|side| {
            let (species, count) = (&self.canvas.species[side], counted(self.order.samples[side].len(), "sample"));
            let title = match bins[side][0].len() {
                _ if is_named[side] => species.clone(),
                1 => format!("{species}, {count}"),
                each => format!("{species}, {count}, {each} a cell"),
            };
            fitted(&title, width - 2 * MARGIN)
        });
        let top = key.height() + LINE + 4;
        let (right, bottom) = (left + across * bins[1].len() as i32, top + down * bins[0].len() as i32);
        let size = [width.max(right + MARGIN) as u32, (bottom + 12 + foot + LINE + MARGIN) as u32];
        let (svg, hints) = frame::render(size, |sheet| {
            key.draw(sheet)?;
            put(sheet, &titles[0], (MARGIN, top - 10), HPos::Left, ink::SPECIES[0])?;
            let end = right.max(MARGIN + widest([&titles[1]], width));
            put(sheet, &titles[1], (end, bottom + 20 + foot), HPos::Right, ink::SPECIES[1])?;
            for (bin, y) in bins[0].iter().zip((top..).step_by(down as usize)) {
                if is_named[0] {
                    put(
                        sheet,
                        &fitted(self.name(0, bin[0]), beside),
                        (left - 10, y + down / 2),
                        HPos::Right,
                        ink::TEXT,
                    )?;
                }
                if self.lone[0].contains(&bin[0]) {
                    sheet.draw(&Rectangle::new([(left - 6, y), (left - 2, y + down)], ink::DIVERGED.filled()))?;
                }
            }
            for (bin, x) in bins[1].iter().zip((left..).step_by(across as usize)) {
                if is_named[1] {
                    let name = fitted(self.name(1, bin[0]), foot);
                    put_upright(sheet, &name, (x + across / 2, bottom + 10), HPos::Right, ink::TEXT)?;
                }
                if self.lone[1].contains(&bin[0]) {
                    sheet.draw(&Rectangle::new([(x, bottom + 2), (x + across, bottom + 6)], ink::DIVERGED.filled()))?;
                }
            }
            let hints = self.cells(sheet, [&bins[0], &bins[1]], (left, top), (across, down), most)?;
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

    /// The matched samples, with A's on the left. Of many matches, only the most similar are drawn.
    pub fn ribbons(&self) -> Figure {
        let (mut matches, mut samples) = (self.order.matches.clone(), self.order.samples.clone());
        if matches.is_empty() {
            return remark("There is no match to draw.", self.canvas);
        }
        matches.arrange_by(|x, y| self.map.similarity_of(*y).total_cmp(&self.map.similarity_of(*x)));
        matches.truncate(MOST_RIBBONS);
        let match_of = |side: usize, sample: usize| matches.iter().copied().find(|pair| pair.places()[side] == sample);
        (0..2).for_each(|side| samples[side].retain(|&sample| match_of(side, sample).is_some()));
        let width = self.canvas.size[0] as i32;
        let rooms =
            [0, 1].map(|side| widest(samples[side].iter().map(|&sample| self.name(side, sample)), width / 2 - 34));
        let ends = [MARGIN + rooms[0] + 10, width - MARGIN - rooms[1] - 10];
        let mut key = Key::new(width);
        key.bar("Width is similarity", shade(ink::ACCENT, 0.5));
        if matches.len() < self.order.matches.len() {
            key.note(&format!("The {} most similar of {} matches", matches.len(), thousands(self.order.matches.len())));
        }
        let top = key.height() + LINE + 8;
        let rows = samples[0].len().max(samples[1].len()) as i32;
        let step = (440 / rows).clamp(LINE + 1, 32);
        let height = |side: usize, sample| {
            top + step / 2 + step * samples[side].iter().position(|&own| own == sample).unwrap_or(0) as i32
        };
        let size = [width as u32, (top + step * rows + MARGIN) as u32];
        let (svg, hints) = frame::render(size, |sheet| {
            key.draw(sheet)?;
            let mut hints = Vec::new();
            for &pair in &matches {
                let (from, to) = ((ends[0], height(0, pair.a)), (ends[1], height(1, pair.b)));
                let half = (self.map.similarity_of(pair) * step as f32 / 2.0).round().max(1.0) as i32;
                sheet.draw(&Polygon::new(ribbon(from, to, half), shade(ink::ACCENT, 0.5)))?;
                hints.extend([0.2, 0.35, 0.5, 0.65, 0.8].map(|share| self.hint(pair, along(from, to, share))));
            }
            for (side, (edge, outwards)) in
                [(MARGIN, HPos::Left), (width - MARGIN, HPos::Right)].into_iter().enumerate()
            {
                let species = fitted(&self.canvas.species[side], width / 2 - 2 * MARGIN);
                put(sheet, &species, (edge, top - 10), outwards, ink::SPECIES[side])?;
                for &sample in &samples[side] {
                    let at = (ends[side], height(side, sample));
                    let (gap, anchor) = [(-10, HPos::Right), (10, HPos::Left)][side];
                    put(sheet, &fitted(self.name(side, sample), rooms[side]), (at.0 + gap, at.1), anchor, ink::TEXT)?;
                    sheet.draw(&Circle::new(at, 4, ink::SPECIES[side].filled()))?;
                    hints.extend(match_of(side, sample).map(|pair| self.hint(pair, at)));
                }
            }
            Ok(hints)
        });
        Figure { svg, size, hints, data: self.data(self.order.matches.iter().copied()), corners: None }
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
