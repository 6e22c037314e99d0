//! The expression of a pair and of its other copies, on one axis, in each compared match.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::frame::{self, Drawn, Sheet, cell, number, text_width};
use super::labels::{Flow, LINE, MARGIN, fitted, put, remark, shade, widest};
use super::level_axis::LevelAxis;
use super::{Canvas, Figure, Hint, ink};
use crate::analysis::noise::{NoiseModel, mean};
use crate::analysis::shifts::ShiftModel;
use crate::data::{Expression, Pair};
use crate::notice::thousands;
use crate::present::export::match_title;
use crate::record::Findings;
use crate::settings::Scale;

/// Of each species. There is a shape for each.
const MOST_COPIES: usize = 3;
const MOST_MATCHES: usize = 40;
const BAR: i32 = 11;

/// What is known of the expression in two tables.
#[derive(Clone, Copy)]
pub struct Expressed<'a> {
    pub findings: &'a Findings,
    pub tables: [&'a Expression; 2],
    pub noise: &'a [NoiseModel; 2],
    pub model: &'a ShiftModel,
}

impl Expressed<'_> {
    pub(super) fn title(&self, compared: usize) -> String {
        match_title(self.findings.sample_names(self.model.compared[compared]))
    }
}

struct Gene {
    side: usize,
    index: usize,
    /// Its place among its species' copies in the figure.
    copy: usize,
    label: String,
}

impl Expressed<'_> {
    /// Shows the matches with a sample whose name is wanted. Of too many, it keeps those where the pair is highest and
    /// where it differs most.
    pub fn profiles(&self, pair: Pair, is_wanted: impl Fn(&str) -> bool, canvas: &Canvas) -> Figure {
        let (genes, further_copies) = self.family(pair, canvas);
        let has_name =
            |&place: &usize| self.findings.sample_names(self.model.compared[place]).into_iter().any(&is_wanted);
        let mut shown: Vec<usize> = (0..self.model.compared.len()).filter(has_name).collect();
        let wanted = shown.len();
        if wanted == 0 {
            return remark("No matched sample has such a name.", canvas);
        }
        let height = |place: usize| {
            mean(genes.iter().filter(|gene| gene.copy == 0).map(|gene| self.model.levels(gene.side, gene.index)[place]))
                .max(f32::MIN)
        };
        if wanted > MOST_MATCHES {
            let differences = self.model.differences(pair);
            shown.sort_by(|&x, &y| differences[y].score().max(0.0).total_cmp(&differences[x].score().max(0.0)));
            shown[MOST_MATCHES / 2..].sort_by(|&x, &y| height(y).total_cmp(&height(x)));
            shown.truncate(MOST_MATCHES);
        }
        shown.sort_by(|&x, &y| height(y).total_cmp(&height(x)));
        let omissions = [
            (further_copies > 0).then(|| format!("Further copies: {}", thousands(further_copies))),
            (wanted > shown.len()).then(|| format!("{} of {} matches", shown.len(), thousands(wanted))),
        ];
        self.draw(&genes, &shown, &omissions.into_iter().flatten().collect::<Vec<_>>(), canvas)
    }

    /// The pair's genes and their other listed partners, the most expressed first; and how many more there are.
    fn family(&self, (a, b): Pair, canvas: &Canvas) -> (Vec<Gene>, usize) {
        let (listed, mut genes, mut further) = (self.findings.similarity.pairs(), Vec::new(), 0);
        let in_a = listed.iter().filter(|other| other.b == b && other.a != a).map(|other| other.a.index()).collect();
        let in_b = listed.iter().filter(|other| other.a == a && other.b != b).map(|other| other.b.index()).collect();
        for (side, (own, mut others)) in [(a.index(), in_a), (b.index(), in_b)].into_iter().enumerate() {
            let peak = |gene: usize| self.model.levels(side, gene).iter().copied().fold(f32::MIN, f32::max);
            <Vec<usize>>::as_mut_slice(&mut others).sort_by(|&x, &y| peak(y).total_cmp(&peak(x)));
            further += others.len().saturating_sub(MOST_COPIES - 1);
            for (copy, index) in [own].into_iter().chain(others).take(MOST_COPIES).enumerate() {
                let label = format!("{} {}", canvas.species[side], self.tables[side].genes.label(index));
                genes.push(Gene { side, index, copy, label });
            }
        }
        (genes, further)
    }

    /// The gene's level in a match, and the name and level of each replicate there that has one.
    fn measured(&self, gene: &Gene, compared: usize, are_counts: bool) -> (f32, Vec<(&str, f32)>) {
        let (table, levels) = (self.tables[gene.side], self.model.levels(gene.side, gene.index));
        let (centre, gain) =
            if are_counts { (0.0, 1.0) } else { (mean(levels.iter().copied()), self.model.gains()[gene.side]) };
        let sample = self.model.compared[compared].places()[gene.side];
        let values = table.measurements.replicates.iter().zip(table.replicate_values().row(gene.index)).enumerate();
        let own = values.filter(|(_, (replicate, value))| replicate.sample == sample && !value.is_nan());
        let points = own.map(|(place, (replicate, &value))| {
            (replicate.name.as_str(), gain * (self.noise[gene.side].level(value, place) - centre))
        });
        (gain * (levels[compared] - centre), points.collect())
    }

    fn draw(&self, genes: &[Gene], shown: &[usize], omissions: &[String], canvas: &Canvas) -> Figure {
        let are_counts = self.noise.iter().all(|noise| noise.scale == Scale::Counts);
        let rows: Vec<Vec<_>> = shown
            .iter()
            .map(|&place| genes.iter().map(|gene| self.measured(gene, place, are_counts)).collect())
            .collect();
        let (width, titles) = (canvas.size[0] as i32, shown.iter().map(|&place| self.title(place)).collect::<Vec<_>>());
        let room = widest(&titles, 2 * width / 5);
        let levels = rows.iter().flatten().flat_map(|(_, points)| points).map(|(_, level)| *level);
        let pixels = [room + 3 * MARGIN, width - 5 * MARGIN];
        let axis = LevelAxis { pixels, ..LevelAxis::spanning(are_counts.then_some(self.noise[0].floor), levels) };

        let mut key = Flow::new(width);
        let keys: Vec<_> = genes.iter().map(|gene| key.place(26 + text_width(&gene.label))).collect();
        let notes: Vec<_> = omissions.iter().map(|text| key.place(text_width(text))).collect();
        let (top, step) = (key.height() + 2, BAR * genes.len() as i32 + 10);
        let bottom = top + step * shown.len() as i32;
        let size = [width as u32, (bottom + 2 * LINE + 16) as u32];
        let mut data = format!(
            "species_and_gene\tsample\treplicate\t{}\n",
            if are_counts { "counts_per_million" } else { "log2_less_mean" }
        );
        let (svg, hints) = frame::render(size, |sheet| {
            for (gene, &(x, y)) in genes.iter().zip(&keys) {
                bar(sheet, gene, [x, x + 20], y)?;
                point(sheet, gene, (x + 10, y))?;
                frame::write(sheet, &gene.label, (x + 26, y))?;
            }
            omissions.iter().zip(&notes).try_for_each(|(text, &at)| frame::write(sheet, text, at))?;
            axis.draw(sheet, [top, bottom])?;
            let middle = axis.pixels[0].midpoint(axis.pixels[1]).min(width - text_width(axis.title()) / 2);
            put(sheet, axis.title(), (middle, bottom + 2 * LINE + 4), HPos::Center, ink::TEXT)?;
            let mut hints = Vec::new();
            for ((row, title), start) in rows.iter().zip(&titles).zip((top..).step_by(step as usize)) {
                put(sheet, &fitted(title, room), (room + MARGIN, start + step / 2), HPos::Right, ink::TEXT)?;
                for ((gene, (level, points)), y) in
                    genes.iter().zip(row).zip((start + 5 + BAR / 2..).step_by(BAR as usize))
                {
                    if !level.is_nan() {
                        bar(sheet, gene, [axis.base(), *level].map(|level| axis.pixel(level)), y)?;
                    }
                    for &(replicate, level) in points {
                        let (at, value) = ((axis.pixel(level), y), (axis.value(level) * 100.0).round() / 100.0);
                        point(sheet, gene, at)?;
                        let lines = vec![
                            format!("{}, {replicate}", gene.label),
                            format!("{}: {}", axis.title(), number(value, 3)),
                        ];
                        hints.push(Hint { at: at.into(), lines, target: None });
                        let _ = writeln!(data, "{}\t{}\t{}\t{value}", cell(&gene.label), cell(title), cell(replicate));
                    }
                }
            }
            Ok(hints)
        });
        Figure { svg, size, hints, data, corners: None }
    }
}

fn bar(sheet: &Sheet, gene: &Gene, [from, to]: [i32; 2], y: i32) -> Drawn {
    let style = shade(ink::SPECIES[gene.side], if gene.copy == 0 { 0.4 } else { 0.16 });
    sheet.draw(&Rectangle::new([(from.min(to), y - BAR / 2), (from.max(to), y + BAR / 2)], style))
}

fn point(sheet: &Sheet, gene: &Gene, (x, y): (i32, i32)) -> Drawn {
    let style = ink::SPECIES[gene.side].filled();
    match gene.copy {
        0 => sheet.draw(&Circle::new((x, y), 3, style)),
        1 => sheet.draw(&Rectangle::new([(x - 3, y - 3), (x + 3, y + 3)], style)),
        _ => sheet.draw(&TriangleMarker::new((x, y), 4, style)),
    }
}
