//! Where a tree's branches lie. The tips are flush, and the branches are not to scale, so that each has room for a label.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use crate::data::{Clade, Tree};
use crate::present::plot::frame::{Drawn, Sheet};
use crate::present::plot::ink;
use crate::present::plot::labels::{MARGIN, fitted, put};

pub struct Layout<'a> {
    tree: &'a Tree,
    /// For each branch, the node that it leaves and the one that it leads to.
    ends: Vec<[(i32, i32); 2]>,
}

/// The most branches between a clade's ancestor and a tip.
pub fn height(tree: &Tree, clade: Clade) -> i32 {
    tree.children(clade).into_iter().map(|child| 1 + height(tree, tree.clades[child])).max().unwrap_or(0)
}

impl<'a> Layout<'a> {
    /// Each species gets a `row` of pixels, from `top` on.
    pub fn new(tree: &'a Tree, [left, right]: [i32; 2], top: i32, row: i32) -> Self {
        let (mut ends, tallest) = (vec![[(0, 0); 2]; tree.clades.len()], height(tree, tree.root()));
        for (place, tip) in tree.tips().into_iter().enumerate() {
            ends[tip][1] = (right, top + row * place as i32 + row / 2);
        }
        // Smaller clades come first, so a node's children already have their places.
        for (branch, &clade) in tree.clades.iter().chain([&tree.root()]).enumerate().skip(tree.species) {
            let children = tree.children(clade);
            let [first, last] = [children[0], children[children.len() - 1]].map(|child| ends[child][1].1);
            let node = (right - (right - left) * height(tree, clade) / tallest, first.midpoint(last));
            children.into_iter().for_each(|child| ends[child][0] = node);
            ends.get_mut(branch).into_iter().for_each(|own| own[1] = node);
        }
        Self { tree, ends }
    }

    pub fn row_of(&self, species: usize) -> i32 {
        self.ends[species][1].1
    }

    pub fn length(&self, branch: usize) -> i32 {
        self.ends[branch][1].0 - self.ends[branch][0].0
    }

    pub fn middle(&self, branch: usize) -> (i32, i32) {
        let [(from, _), (to, y)] = self.ends[branch];
        (from.midpoint(to), y)
    }

    /// Close enough for a pointer to meet one anywhere on the branch, or on the name at its tip.
    pub fn points_along(&self, branch: usize, name_room: i32) -> impl Iterator<Item = [i32; 2]> {
        let [(from, _), (to, y)] = self.ends[branch];
        let end = if branch < self.tree.species { to + name_room } else { to - 12 };
        (from + 12..=end.max(from + 12)).step_by(24).map(move |x| [x, y])
    }

    /// With the species' names to the right of the tips.
    pub fn draw(&self, sheet: &Sheet, chosen: Option<usize>, species: &[String], name_room: i32) -> Drawn {
        for &[from, to] in &self.ends {
            sheet.draw(&PathElement::new([from, (from.0, to.1), to], ink::AXIS.stroke_width(2)))?;
        }
        if let Some([from, to]) = chosen.map(|branch| self.ends[branch]) {
            sheet.draw(&PathElement::new([(from.0, to.1), to], ink::DIVERGED.stroke_width(5)))?;
        }
        for (tip, name) in species.iter().enumerate() {
            let is_below = chosen.is_some_and(|branch| self.tree.clades[branch].contains(tip));
            let (x, y) = self.ends[tip][1];
            let colour = if is_below { ink::DIVERGED } else { ink::TEXT };
            put(sheet, &fitted(name, name_room), (x + MARGIN, y), HPos::Left, colour)?;
        }
        Ok(())
    }
}
