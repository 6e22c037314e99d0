//! Draws a scene: intensity is link strength, and colour is excess link score, as in the paper's Fig. 4.

use std::collections::BTreeSet;

use super::label::{Label, wanted_direction};
use super::scene::{Scene, Stroke, Target};
use netkin::protocol::drawing::{Colour, LINE_HEIGHT, Lettering, Line, Palette, Part, Surface, difference, distance};
use netkin::protocol::{Disc, Relation, Room};

const MOST_LABELS: usize = 150;

/// For a link whose strength is `share` of the strongest. `thinning` is below 1 in a crowd.
pub fn link_line(colour: Colour, share: f64, thinning: f64) -> Line {
    Line::solid(colour, thinning.sqrt() * (0.35 + 0.55 * share), thinning * (1.0 + 1.8 * share * share))
}

pub fn partner_line(palette: &Palette, opacity: f64) -> Line {
    Line { colour: palette.ink, opacity, width: 0.7, is_dashed: true }
}

/// The factor on the links' widths. Many links would otherwise merge into one blot.
pub fn thinning(scene: &Scene) -> f64 {
    (80.0 / scene.shown_links().count() as f64).sqrt().clamp(0.3, 1.0)
}

pub struct Painter<'a> {
    pub surface: &'a mut dyn Surface,
    pub scene: &'a Scene,
    pub palette: &'a Palette,
}

impl Painter<'_> {
    /// Gives the number of nodes in the frame that had to go without a label.
    pub fn everything(&mut self) -> usize {
        let scene = self.scene;
        (0..scene.network.nodes.len()).for_each(|node| self.partners(node, 0.25));
        let thinning = thinning(scene);
        scene.strokes().for_each(|stroke| self.link(stroke, thinning, 0.0));
        (0..scene.spot_count()).rev().for_each(|spot| self.node(spot));
        self.labels(&Vec::from_iter(0..scene.spot_count()))
    }

    /// What the pointer holds or points at, to go over [`Painter::everything`].
    pub fn highlight(&mut self) {
        let scene = self.scene;
        let mut spots = Vec::new();
        if let Some((Target::Link(stroke), _)) = scene.hover {
            self.link(stroke, 1.0, 2.0);
            spots.extend(stroke.spots);
        }
        if let Some(spot) = scene.dragged.or(scene.hovered_spot()) {
            let node = scene.node_of(spot);
            self.partners(node, 1.0);
            spots.extend((node..scene.spot_count()).step_by(scene.network.nodes.len()));
            for stroke in scene.strokes().filter(|stroke| stroke.link.ends.contains(&node)) {
                self.link(stroke, 1.0, 0.0);
                spots.extend(stroke.spots.into_iter().filter(|&end| scene.node_of(end) != node));
            }
        }
        spots.iter().for_each(|&spot| self.node(spot));
        // A node that is linked both ways has come up twice.
        let mut seen = BTreeSet::new();
        spots.retain(|&spot| seen.insert(spot));
        self.labels(&spots);
    }

    fn partners(&mut self, node: usize, opacity: f64) {
        if self.scene.side_of(node).is_some() {
            let ends = [node, node + self.scene.network.nodes.len()].map(|spot| self.scene.pixel(spot));
            self.surface.line(&ends, partner_line(self.palette, opacity));
        }
    }

    fn link(&mut self, Stroke { link, spots, side }: Stroke, thinning: f64, emphasis: f64) {
        let network = &self.scene.network;
        let level = link.excess_link_score / network.excess_scales[usize::from(link.excess_link_score > 0.0)];
        let plain = link_line(self.palette.excess(level), network.shares(&link)[side], thinning);
        let line = Line { width: plain.width + emphasis, is_dashed: link.strengths[side] < 0.0, ..plain };
        let [from, to] = spots.map(|end| self.scene.pixel(end));
        self.surface.line(&[from, to], line);
        if network.directed {
            let gap = self.radius(spots[1]) + if link.ends[1] == 0 { 8.0 } else { 4.0 };
            let [x, y] = difference(to, from).map(|length| length / distance(to, from).max(1.0));
            let back = |along: f64, across: f64| [to[0] - along * x - across * y, to[1] - along * y + across * x];
            let head = [back(gap + 8.0, 4.0), back(gap, 0.0), back(gap + 8.0, -4.0)];
            self.surface.line(&head, Line { is_dashed: false, ..line });
        }
    }

    /// A disc with a half for each species. The halves of a pair that is not listed stand apart.
    fn node(&mut self, spot: usize) {
        let (scene, palette) = (self.scene, self.palette);
        let ([x, y], radius) = (scene.pixel(spot), self.radius(spot));
        let gap = self.gap(spot);
        if scene.node_of(spot) == 0 {
            self.surface.disc([x, y], self.outline(spot).radius, Part::Whole, palette.ink);
        }
        self.surface.disc([x, y], radius + gap + (radius / 2.6).min(2.5), Part::Whole, palette.surface);
        let [left, right] = scene.side_of(spot).map_or(palette.species, |side| [palette.species[side]; 2]);
        if left == right && gap == 0.0 {
            return self.surface.disc([x, y], radius, Part::Whole, left);
        }
        self.surface.disc([x - gap, y], radius, Part::Left, left);
        self.surface.disc([x + gap, y], radius, Part::Right, right);
    }

    fn radius(&self, spot: usize) -> f64 {
        let room = (150.0 / self.scene.spot_count() as f64).sqrt() * self.scene.camera.magnification();
        if self.scene.node_of(spot) == 0 { 9.0 } else { 6.5 * room.clamp(0.35, 1.0) }
    }

    /// How far each half stands from the centre.
    fn gap(&self, spot: usize) -> f64 {
        if self.scene.pair(spot).relation == Relation::Listed { 0.0 } else { self.radius(spot) / 4.0 }
    }

    /// All that is drawn of a node, with the ring around the first.
    fn outline(&self, spot: usize) -> Disc {
        let ring = if self.scene.node_of(spot) == 0 { 4.5 } else { 0.0 };
        Disc { centre: self.scene.pixel(spot), radius: self.radius(spot) + self.gap(spot) + ring }
    }

    /// Leaves out a label that has no room, and gives their number. Zooming in makes room.
    fn labels(&mut self, spots: &[usize]) -> usize {
        let (scene, palette) = (self.scene, self.palette);
        // In a crowd, labels keep their distance so that the network shows between them.
        let margin = if spots.len() > 200 { 22.0 } else { 0.0 };
        let mut room = Room::new(scene.size, spots.iter().map(|&spot| self.outline(spot)).collect(), margin);
        let is_in_frame = |spot| (0..2).all(|axis| (0.0..=scene.size[axis]).contains(&scene.pixel(spot)[axis]));
        let in_frame: Vec<usize> = spots.iter().copied().filter(|&spot| is_in_frame(spot)).collect();
        let mut written = 0;
        for &spot in &in_frame {
            let label = Label::of(scene, spot);
            let take = if label.is_bold { Room::insist } else { Room::take };
            let Some(place) = take(&mut room, self.outline(spot), label.size(), wanted_direction(scene, spot)) else {
                continue;
            };
            for (index, row) in label.rows.iter().enumerate() {
                let colour = row.side.map_or(palette.ink, |side| palette.species[side]);
                let baseline = place.area.low[1] + 10.5 + LINE_HEIGHT * index as f64;
                let lettering = Lettering { colour, is_bold: label.is_bold, anchor: place.anchor };
                self.surface.text([place.x(), baseline], &row.text, lettering);
            }
            written += 1;
            if written == MOST_LABELS {
                break;
            }
        }
        in_frame.len() - written
    }
}
