//! The tree of species, with the shifts counted on its branches.

mod gene;
mod layout;

use std::fmt::Write;

use plotters::style::text_anchor::HPos;

use super::frame::{self, cell, text_width};
use super::key::Key;
use super::labels::{MARGIN, put, widest};
use super::{Figure, Hint, Target, ink};
use crate::data::Inputs;
use crate::notice::{counted, thousands};
use crate::present::export::branch_title;
use crate::record::{Phylogeny, Record, SampleGroup};
use layout::Layout;

const ROW: i32 = 32;

#[derive(Clone, Copy)]
pub struct TreeFigure<'a> {
    pub phylogeny: &'a Phylogeny,
    inputs: &'a Inputs,
    groups: &'a [SampleGroup],
    species: &'a [String],
    width: u32,
}

impl<'a> TreeFigure<'a> {
    /// `None` for two species.
    pub fn new(record: &'a Record, species: &'a [String], width: u32) -> Option<Self> {
        Some(Self {
            phylogeny: record.phylogeny.as_ref()?,
            inputs: &record.inputs,
            groups: &record.matched_samples.groups,
            species,
            width,
        })
    }

    /// Counts the shifts in one `group` of samples, or in all.
    pub fn with_counts(self, chosen: Option<usize>, group: Option<usize>) -> Figure {
        let (tree, width, lineages) = (&self.phylogeny.tree, self.width as i32, self.phylogeny.lineages.as_ref());
        let mut counts = vec![0; tree.clades.len()];
        let shifts = lineages.into_iter().flat_map(|own| own.shifted());
        shifts.filter(|step| group.is_none_or(|group| group == step.sample)).for_each(|step| counts[step.branch] += 1);
        let counted_branches: Vec<usize> = tree.distinct_branches().filter(|_| lineages.is_some()).collect();
        let label = |branch: usize| thousands(counts[branch]) + if tree.is_at_root(branch) { "*" } else { "" };
        let mut key = Key::new(width);
        if lineages.is_some() {
            let place = group.map_or(String::new(), |group| format!(" in {}", self.groups[group].name));
            key.note(&format!("Genes that shifted{place}"));
        }
        if counted_branches.iter().any(|&branch| tree.is_at_root(branch)) {
            key.note("* or the reverse, in the others");
        }
        let (room, top) = (widest(self.species, width / 2), key.height() + 2);
        // A deep tree grows wider than its canvas, so that each branch has room for its count.
        let levels = layout::height(tree, tree.root());
        let by_levels = Layout::new(tree, [0, levels], 0, ROW);
        let per_level = |&branch: &usize| (text_width(&label(branch)) + MARGIN) / by_levels.length(branch) + 1;
        let shortest = counted_branches.iter().map(per_level).max().unwrap_or(0);
        let tips = (width - room - 2 * MARGIN).max(MARGIN + shortest * levels);
        let layout = Layout::new(tree, [MARGIN, tips], top, ROW);
        let size = [(tips + room + 2 * MARGIN) as u32, (top + ROW * tree.species as i32) as u32];
        let mut data = "branch\tlength\tshifted\n".to_owned();
        for (branch, clade) in tree.clades.iter().enumerate() {
            let count = if counted_branches.contains(&branch) { counts[branch].to_string() } else { String::new() };
            let _ =
                writeln!(data, "{}\t{:.4}\t{count}", cell(&clade.name(self.species)), self.phylogeny.lengths[branch]);
        }
        let (svg, hints) = frame::render(size, |sheet| {
            key.draw(sheet)?;
            layout.draw(sheet, chosen, self.species, room)?;
            let mut hints = Vec::new();
            for &branch in &counted_branches {
                let (x, y) = layout.middle(branch);
                let colour = if chosen == Some(branch) { ink::DIVERGED } else { ink::TEXT };
                put(sheet, &label(branch), (x, y - 10), HPos::Center, colour)?;
                let title = format!("The branch to {}", branch_title(tree.clades[branch], self.species));
                let lines = vec![title, counted(counts[branch], "shifted gene")];
                let along = layout.points_along(branch, room);
                hints.extend(along.map(|at| Hint { at, lines: lines.clone(), target: Some(Target::Branch(branch)) }));
            }
            Ok(hints)
        });
        Figure { svg, size, hints, data, corners: None }
    }
}
