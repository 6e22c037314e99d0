//! One gene's levels along the tree: a row for each species, and a column of bars for each group of samples. The
//! columns go on under a further copy of the tree where they do not fit.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::TreeFigure;
use super::layout::Layout;
use crate::analysis::differences::Model;
use crate::analysis::noise::mean;
use crate::data::Species;
use crate::kernel::Arrange;
use crate::notice::thousands;
use crate::present::plot::frame::{self, Drawn, Sheet, cell, number};
use crate::present::plot::key::Key;
use crate::present::plot::labels::{LINE, MARGIN, fitted, put, remark_of_width, shade, widest};
use crate::present::plot::level_axis::LevelAxis;
use crate::present::plot::{Figure, Hint, ink};
use crate::record::{Lineages, Orthogroup, ShiftKind};

const ROW: i32 = 18;
const BAR: i32 = 12;
const GAP: i32 = 16;
const NARROWEST_COLUMN: i32 = 60;
const MOST_GROUPS: usize = 12;

/// In one species and group.
#[derive(Clone, Copy)]
struct Measured {
    level: f32,
    error: f32,
}

fn measured(lineages: &Lineages, gene: usize, species: usize, group: usize) -> Option<Measured> {
    let levels = lineages.levels[species].row(gene);
    let centre = if lineages.floor.is_some() { 0.0 } else { mean(levels.iter().copied()) };
    let error = lineages.variances[species][(gene, group)].sqrt();
    (!levels[group].is_nan()).then_some(Measured { level: levels[group] - centre, error })
}

/// Of too many, it keeps the group of the gene's step, and those where it is highest.
fn groups_to_show(lineages: &Lineages, gene: usize) -> Vec<usize> {
    let height = |group: usize| match lineages.genes[gene].step {
        Some(step) if step.sample == group => f32::MAX,
        _ => mean(lineages.levels.iter().map(|levels| levels[(gene, group)])).max(f32::MIN),
    };
    let mut groups: Vec<usize> = (0..lineages.levels[0].columns()).collect();
    groups.arrange_by(|&x, &y| height(y).total_cmp(&height(x)));
    groups.truncate(MOST_GROUPS);
    groups.arrange();
    groups
}

impl<'a> TreeFigure<'a> {
    /// For each species that has several data sets: the file of each, and its level in each group.
    fn data_sets(&self, orthogroup: &Orthogroup, model: Option<&Model>) -> Vec<Vec<(&'a str, Vec<f32>)>> {
        let of_species = |(place, species): (usize, &'a Species)| {
            let Some(model) = model.filter(|_| species.data_sets.len() > 1) else { return Vec::new() };
            let logged = |levels: Vec<f32>| {
                let levels: Vec<f32> = levels.into_iter().map(|level| libm::log2f(level + model.floor())).collect();
                let centre = if model.are_ratios() { mean(levels.iter().copied()) } else { 0.0 };
                levels.into_iter().map(|level| level - centre).collect()
            };
            let levels = model.levels_by_data_set(&orthogroup.places(self.inputs), place).into_iter().map(logged);
            species.data_sets.iter().map(|data_set| data_set.file.as_str()).zip(levels).collect()
        };
        self.inputs.species.iter().enumerate().map(of_species).collect()
    }

    /// With the `model` of the lineages, a species' several data sets are drawn as points.
    pub fn along_the_tree(self, lineages: &Lineages, gene: usize, model: Option<&Model>) -> Figure {
        let (tree, width, orthogroup) = (&self.phylogeny.tree, self.width as i32, &lineages.genes[gene]);
        let groups = groups_to_show(lineages, gene);
        if groups.is_empty() {
            return remark_of_width("No samples match across the species.", self.width);
        }
        let (names, tips) = (widest(self.species, width / 3), (width / 10).clamp(30, 110));
        let left = tips + names + 3 * MARGIN;
        let titles = groups.iter().map(|&group| &self.groups[group].name);
        let narrowest = (widest(titles, (width - left).min(180) - MARGIN) + MARGIN).max(NARROWEST_COLUMN);
        let bands = groups.len().div_ceil(((width - left) / narrowest).max(1) as usize);
        let in_a_band = groups.len().div_ceil(bands);
        let (column, step) = ((width - left) / in_a_band as i32, orthogroup.step.filter(|step| step.is_shifted));
        let in_all_species =
            |&group: &usize| (0..tree.species).filter_map(move |own| measured(lineages, gene, own, group));
        let data_sets = self.data_sets(orthogroup, model);
        let points = |species: usize, group: usize| {
            let present =
                data_sets[species].iter().filter_map(move |(file, levels)| Some((*file, *levels.get(group)?)));
            present.filter(|(_, level)| !level.is_nan())
        };
        let all_points =
            groups.iter().flat_map(|&group| (0..tree.species).flat_map(move |species| points(species, group)));
        let ends = groups.iter().flat_map(in_all_species).flat_map(|own| [own.level, own.level + own.error]);
        let levels = ends.chain(all_points.clone().map(|(_, level)| level));
        let scale = LevelAxis { pixels: [left, width], ..LevelAxis::spanning(lineages.floor, levels) };
        let value = |level: f32| (scale.value(level) * 100.0).round() / 100.0;

        let mut key = Key::new(width);
        key.note(&orthogroup.label);
        step.inspect(|_| key.bar("The shift", shade(ink::DIVERGED, 0.8)));
        key.note("Whiskers: ±1 modelled error");
        if all_points.count() > 0 {
            key.note("Points: data sets");
        }
        if groups.len() < self.groups.len() {
            key.note(&format!("{} of {} samples", groups.len(), thousands(self.groups.len())));
        }
        let (rows, first) = (ROW * tree.species as i32, key.height() + LINE + 4);
        let band = rows + 3 * LINE + 4;
        let last_bottom = first + band * (groups.len().div_ceil(in_a_band) as i32 - 1) + rows;
        let size = [self.width, (last_bottom + 2 * LINE + 16) as u32];
        let (svg, hints) = frame::render(size, |sheet| {
            key.draw(sheet)?;
            scale.draw_title(sheet, last_bottom)?;
            let mut hints = Vec::new();
            for (groups, top) in groups.chunks(in_a_band).zip((first..).step_by(band as usize)) {
                let layout = Layout::new(tree, [MARGIN, tips], top, ROW);
                layout.draw(sheet, step.map(|step| step.branch), self.species, names)?;
                for (&group, start) in groups.iter().zip((left..).step_by(column as usize)) {
                    let (axis, name) =
                        (LevelAxis { pixels: [start, start + column - GAP], ..scale }, &self.groups[group].name);
                    put(sheet, &fitted(name, column - MARGIN), (start, top - 10), HPos::Left, ink::TEXT)?;
                    axis.draw(sheet, [top, top + rows])?;
                    for (species, y) in (0..tree.species).map(|species| (species, layout.row_of(species))) {
                        let Some(own) = measured(lineages, gene, species, group) else {
                            put(sheet, "n/a", (start + 4, y), HPos::Left, ink::TEXT)?;
                            continue;
                        };
                        let is_shifted = step.is_some_and(|step| {
                            (step.sample == group || step.kind == ShiftKind::Throughout)
                                && tree.clades[step.branch].contains(species)
                        });
                        bar(sheet, &axis, own, y, is_shifted)?;
                        let lines = vec![
                            format!("{} {}, {name}", self.species[species], orthogroup.members[species].join(", ")),
                            format!("{}: {}", axis.title(), number(value(own.level), 3)),
                        ];
                        hints.push(Hint { at: [axis.pixel(own.level), y], lines, target: None });
                        for (file, level) in points(species, group) {
                            let at = (axis.pixel(level), y);
                            sheet.draw(&Circle::new(at, 3, ink::TEXT.filled()))?;
                            let lines = vec![
                                format!("{file}, {name}"),
                                format!("{}: {}", axis.title(), number(value(level), 3)),
                            ];
                            hints.push(Hint { at: at.into(), lines, target: None });
                        }
                    }
                }
            }
            Ok(hints)
        });
        let unit = if lineages.floor.is_some() { "per_million" } else { "log2_less_mean" };
        let mut data = format!("species\tsample\t{unit}\tlog2_standard_error\n");
        for (group, sample) in self.groups.iter().enumerate() {
            for (species, name) in self.species.iter().enumerate() {
                let Some(own) = measured(lineages, gene, species, group) else { continue };
                let _ =
                    writeln!(data, "{}\t{}\t{}\t{:.2}", cell(name), cell(&sample.name), value(own.level), own.error);
                for (file, level) in points(species, group) {
                    let _ = writeln!(
                        data,
                        "{}\t{}\t{}\t",
                        cell(&format!("{name} in {file}")),
                        cell(&sample.name),
                        value(level)
                    );
                }
            }
        }
        Figure { svg, size, hints, data, corners: None }
    }
}

fn bar(sheet: &Sheet, axis: &LevelAxis, Measured { level, error }: Measured, y: i32, is_shifted: bool) -> Drawn {
    let [base, end] = [axis.base(), level].map(|level| axis.pixel(level));
    let style = if is_shifted { shade(ink::DIVERGED, 0.8) } else { shade(ink::NEUTRAL, 0.45) };
    sheet.draw(&Rectangle::new([(base.min(end), y - BAR / 2), (base.max(end), y + BAR / 2)], style))?;
    let whisker = [level - error, level + error].map(|level| (axis.pixel(level).max(axis.pixels[0]), y));
    sheet.draw(&PathElement::new(whisker, ink::TEXT))
}
