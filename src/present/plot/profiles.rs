//! The expression of a pair and of its other copies, on one axis, in each compared match.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::frame::{self, Drawn, Sheet, cell, number};
use super::key::Key;
use super::labels::{LINE, MARGIN, fitted, put, remark, shade, widest};
use super::level_axis::LevelAxis;
use super::{Canvas, Figure, Hint, ink};
use crate::analysis::differences::{Model, ReplicateLevel};
use crate::analysis::noise::mean;
use crate::data::Pair;
use crate::kernel::Arrange;
use crate::notice::thousands;
use crate::present::export::match_title;
use crate::record::Findings;

/// Of each species. There is a shape for each.
const MOST_COPIES: usize = 3;
const MOST_MATCHES: usize = 40;
const BAR: i32 = 11;

/// What is known of the expression in two species.
#[derive(Clone, Copy)]
pub struct Expressed<'a> {
    pub findings: &'a Findings,
    pub model: &'a Model,
}

impl Expressed<'_> {
    fn logarithm(&self, level: f32) -> f32 {
        libm::log2f(level + self.model.floor())
    }

    /// In log2, for each compared sample. The gene is that of `pair` on this side.
    pub(super) fn levels(&self, (a, b): Pair, side: usize) -> Vec<f32> {
        self.model.levels(&[a.index(), b.index()], side).into_iter().map(|level| self.logarithm(level)).collect()
    }
}

struct Gene {
    side: usize,
    /// With a listed partner.
    pair: Pair,
    /// In log2, for each compared sample.
    levels: Vec<f32>,
    /// Its place among its species' copies in the figure.
    copy: usize,
    label: String,
}

impl Expressed<'_> {
    /// Shows the samples whose names are wanted. Of too many, it keeps that of the pair's shift, and those where it is highest.
    pub fn profiles(
        &self,
        pair: Pair,
        shifted_in: Option<usize>,
        is_wanted: impl Fn(&str) -> bool,
        canvas: &Canvas,
    ) -> Figure {
        let (genes, further_copies) = self.family(pair, canvas);
        let has_name = |&place: &usize| self.findings.compared_names(place).into_iter().any(&is_wanted);
        let mut shown: Vec<usize> = (0..self.findings.compared.len()).filter(has_name).collect();
        let wanted = shown.len();
        if wanted == 0 {
            return remark("No matched sample has such a name.", canvas);
        }
        let height = |place: usize| match Some(place) == shifted_in {
            true => f32::MAX,
            false => genes.iter().filter(|gene| gene.copy == 0).map(|gene| gene.levels[place]).fold(f32::MIN, f32::max),
        };
        shown.arrange_by(|&x, &y| height(y).total_cmp(&height(x)));
        shown.truncate(MOST_MATCHES);
        if self.findings.is_ordered {
            shown.arrange();
        }
        let omissions = [
            (further_copies > 0).then(|| format!("Further copies: {}", thousands(further_copies))),
            (wanted > shown.len()).then(|| format!("{} of {} matches", shown.len(), thousands(wanted))),
        ];
        self.draw(&genes, &shown, &omissions.into_iter().flatten().collect::<Vec<_>>(), canvas)
    }

    /// The pair's genes and their other listed partners, the most expressed first; and how many more there are.
    fn family(&self, pair @ (a, b): Pair, canvas: &Canvas) -> (Vec<Gene>, usize) {
        let (mut genes, mut further) = (Vec::new(), 0);
        for side in 0..2 {
            let listed = self.findings.similarity.pairs().iter().map(|listed| listed.pair());
            let others = listed.filter(|&other| other != pair && [other.1 == b, other.0 == a][side]);
            let mut others: Vec<(Pair, Vec<f32>)> = others.map(|other| (other, self.levels(other, side))).collect();
            let peak = |levels: &[f32]| levels.iter().copied().fold(f32::MIN, f32::max);
            others.arrange_by(|x, y| peak(&y.1).total_cmp(&peak(&x.1)));
            further += others.len().saturating_sub(MOST_COPIES - 1);
            for (copy, (pair, levels)) in
                [(pair, self.levels(pair, side))].into_iter().chain(others).take(MOST_COPIES).enumerate()
            {
                let label = format!("{} {}", canvas.species[side], self.findings.genes().labels(pair)[side]);
                genes.push(Gene { side, pair, levels, copy, label });
            }
        }
        (genes, further)
    }

    /// In each of the `shown` samples: the gene's level, and the name and level of each replicate of each data set.
    fn measured(&self, gene: &Gene, shown: &[usize]) -> Vec<(f32, Vec<(String, f32)>)> {
        let centre = if self.model.are_ratios() { mean(gene.levels.iter().copied()) } else { 0.0 };
        let (design, all) =
            (&self.model.design, self.model.replicate_levels(&[gene.pair.0.index(), gene.pair.1.index()]));
        let files = &self.findings.inputs.species[self.findings.species[gene.side].index()].data_sets;
        let in_sample = |&sample: &usize| {
            let points = design.data_sets_of(gene.side).zip(files).flat_map(|(place, data_set)| {
                all[place].iter().filter(move |own| own.sample == sample).map(
                    move |&ReplicateLevel { replicate, level, .. }| {
                        let name = &design.data_sets[place].table().measurements.replicates[replicate].name;
                        (
                            if files.len() > 1 { format!("{name} in {}", data_set.file) } else { name.clone() },
                            self.logarithm(level) - centre,
                        )
                    },
                )
            });
            (gene.levels[sample] - centre, points.collect())
        };
        shown.iter().map(in_sample).collect()
    }

    fn draw(&self, genes: &[Gene], shown: &[usize], omissions: &[String], canvas: &Canvas) -> Figure {
        let (floor, by_gene) = (
            (!self.model.are_ratios()).then(|| self.model.floor()),
            genes.iter().map(|gene| self.measured(gene, shown)).collect::<Vec<_>>(),
        );
        let rows: Vec<Vec<_>> = (0..shown.len()).map(|row| by_gene.iter().map(|gene| &gene[row]).collect()).collect();
        let (width, titles) = (
            canvas.size[0] as i32,
            shown.iter().map(|&place| match_title(self.findings.compared_names(place))).collect::<Vec<_>>(),
        );
        // Stages are joined by curves, and so share a line.
        let (are_curves, spacing) = if self.findings.is_ordered { (true, 0) } else { (false, BAR) };
        let room = widest(&titles, 2 * width / 5);
        let levels = rows.iter().flatten().flat_map(|(_, points)| points).map(|(_, level)| *level);
        let pixels = [room + 3 * MARGIN, width - 5 * MARGIN];
        let axis = LevelAxis { pixels, ..LevelAxis::spanning(floor, levels) };

        let mut key = Key::new(width);
        for gene in genes {
            key.add(20, &gene.label, move |sheet, (x, y)| {
                bar(sheet, gene, [x, x + 20], y)?;
                point(sheet, gene, (x + 10, y))
            });
        }
        omissions.iter().for_each(|text| key.note(text));
        let (top, step) = (key.height() + 2, BAR + spacing * (genes.len() as i32 - 1) + 10);
        let bottom = top + step * shown.len() as i32;
        let size = [width as u32, (bottom + 2 * LINE + 16) as u32];
        let mut data = format!(
            "species_and_gene\tsample\treplicate\t{}\n",
            if floor.is_some() { "per_million" } else { "log2_less_mean" }
        );
        let (svg, hints) = frame::render(size, |sheet| {
            key.draw(sheet)?;
            axis.draw(sheet, [top, bottom])?;
            axis.draw_title(sheet, bottom)?;
            for (gene, levels) in genes.iter().zip(&by_gene).filter(|_| are_curves) {
                let stages =
                    levels.iter().zip((top + step / 2..).step_by(step as usize)).filter(|own| !own.0.0.is_nan());
                let style = ink::SPECIES[gene.side].mix(if gene.copy == 0 { 1.0 } else { 0.4 }).stroke_width(2);
                sheet.draw(&PathElement::new(
                    stages.map(|((level, _), y)| (axis.pixel(*level), y)).collect::<Vec<_>>(),
                    style,
                ))?;
            }
            let mut hints = Vec::new();
            for ((row, title), start) in rows.iter().zip(&titles).zip((top..).step_by(step as usize)) {
                put(sheet, &fitted(title, room), (room + MARGIN, start + step / 2), HPos::Right, ink::TEXT)?;
                for ((gene, (level, points)), y) in
                    genes.iter().zip(row).zip((0..).map(|line| start + 5 + BAR / 2 + line * spacing))
                {
                    if !level.is_nan() && !are_curves {
                        bar(sheet, gene, [axis.base(), *level].map(|level| axis.pixel(level)), y)?;
                    }
                    for &(ref replicate, level) in points {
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
