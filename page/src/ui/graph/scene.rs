//! What is on the canvas, and what is under the pointer.

use super::label::Label;
use super::paint::Painter;
use crate::ui::format::{decimal, relation, significant};
use crate::ui::tooltip::Tip;
use crate::ui::viewport::Drawing;
use netkin::protocol::drawing::{Camera, Palette, Point, Surface, difference, distance};
use netkin::protocol::{Layout, Neighbourhood, PairLink, PairRow, Side};

/// The user's choices of how links are drawn.
#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    /// Whose link strengths set the intensity, where the species share one picture.
    pub side: Side,
    /// Lighter links are hidden, unless they are pinned. `None` takes the network's own.
    pub threshold: Option<f64>,
}

/// A link as it is drawn: between two spots, with one species' strength.
#[derive(Clone, Copy, PartialEq)]
pub struct Stroke {
    pub link: PairLink,
    pub spots: [usize; 2],
    pub side: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Spot(usize),
    Link(Stroke),
}

pub struct Scene {
    pub network: Neighbourhood,
    /// Where the nodes are. Side by side each has two spots: first come all those in A, then those in B.
    spots: Vec<Point>,
    pub look: Look,
    revision: u32,
    pub size: Point,
    pub camera: Camera,
    /// With the pointer's position.
    pub hover: Option<(Target, Point)>,
    pub dragged: Option<usize>,
}

impl Scene {
    pub fn new(network: Neighbourhood, size: Point, look: Look, revision: u32) -> Self {
        let mut spots: Vec<Point> = network.nodes.iter().map(|node| node.position).collect();
        if network.picture.layout == Layout::SideBySide {
            let [low, high] = [f64::min, f64::max].map(|end| spots.iter().map(|spot| spot[0]).fold(0.0, end));
            spots.extend(
                network.nodes.iter().map(|node| [node.position[0] + 1.3 * (high - low) + 60.0, node.position[1]]),
            );
        }
        let mut scene =
            Self { network, spots, look, revision, size, camera: Camera::default(), hover: None, dragged: None };
        scene.fit();
        scene
    }

    pub fn set_look(&mut self, look: Look) {
        (self.look, self.revision) = (look, self.revision + u32::from(look != self.look));
    }

    pub fn spot_count(&self) -> usize {
        self.spots.len()
    }

    pub fn node_of(&self, spot: usize) -> usize {
        spot % self.network.nodes.len()
    }

    /// The species that a spot stands for, unless it stands for both.
    pub fn side_of(&self, spot: usize) -> Option<usize> {
        (self.spots.len() > self.network.nodes.len()).then(|| spot / self.network.nodes.len())
    }

    pub fn pair(&self, spot: usize) -> &PairRow {
        &self.network.nodes[self.node_of(spot)].pair
    }

    pub fn pixel(&self, spot: usize) -> Point {
        self.camera.project(self.spots[spot])
    }

    pub fn shown_links(&self) -> impl Iterator<Item = &PairLink> {
        let threshold = self.look.threshold.unwrap_or(self.network.threshold);
        self.network.links.iter().filter(move |link| self.network.shows(link, threshold))
    }

    pub fn strokes(&self) -> impl Iterator<Item = Stroke> {
        let (count, is_double) = (self.network.nodes.len(), self.side_of(0).is_some());
        self.shown_links().flat_map(move |&link| {
            let stroke = move |side, offset| Stroke { link, spots: link.ends.map(|end| end + offset), side };
            let apart = [0, 1].map(|side| (link.strengths[side] != 0.0).then(|| stroke(side, side * count)));
            if is_double { apart } else { [Some(stroke(self.look.side as usize, 0)), None] }.into_iter().flatten()
        })
    }

    pub fn spot_at(&self, at: Point) -> Option<usize> {
        nearest((0..self.spots.len()).map(|spot| (spot, distance(self.pixel(spot), at))), 14.0)
    }

    pub fn hovered_spot(&self) -> Option<usize> {
        match self.hover? {
            (Target::Spot(spot), _) => Some(spot),
            (Target::Link(_), _) => None,
        }
    }

    fn describe(&self, Stroke { link, spots, side }: &Stroke, species: &[String; 2]) -> Vec<String> {
        let ends = spots.map(|end| self.pair(end).labels[*side].as_str());
        let [a, b] = [0, 1].map(|side| format!("In {}: {}", species[side], significant(link.strengths[side])));
        let title = ends.join(if self.network.directed { " → " } else { " – " });
        vec![title, a, b, format!("Excess link score: {}", significant(link.excess_link_score))]
    }
}

impl Drawing for Scene {
    fn size(&self) -> Point {
        self.size
    }

    fn camera(&self) -> Camera {
        self.camera
    }

    fn camera_mut(&mut self) -> &mut Camera {
        &mut self.camera
    }

    fn fit(&mut self) {
        const LEAST: f64 = 48.0;
        // Beside a circle and a line, labels point outwards and need their whole width.
        let margin = |spots: std::ops::Range<usize>| {
            let widths = spots.map(|spot| Label::of(self, spot).size()[0] + 20.0);
            widths.fold(0.0, f64::max).min(self.size[0] / 3.5).max(LEAST)
        };
        let sides = match self.network.on_circle {
            0 => [LEAST; 2],
            on_circle => [margin(0..on_circle), margin(on_circle..self.spots.len())],
        };
        self.camera = Camera::fitting(self.spots.iter().copied(), self.size, sides, LEAST);
    }

    fn revision(&self) -> u32 {
        self.revision
    }

    fn paint(&self, surface: &mut dyn Surface, palette: &Palette) -> usize {
        Painter { surface, scene: self, palette }.everything();
        self.spot_count() + self.shown_links().count()
    }

    fn highlight(&self, surface: &mut dyn Surface, palette: &Palette) {
        Painter { surface, scene: self, palette }.highlight();
    }

    fn is_dimmed(&self) -> bool {
        self.is_on_target()
    }

    fn has_draft(&self) -> bool {
        false
    }

    fn point_at(&mut self, at: Option<Point>) {
        self.hover = at.and_then(|at| {
            let gap = |stroke: Stroke| (stroke, distance_to_segment(at, stroke.spots.map(|end| self.pixel(end))));
            let link = || nearest(self.strokes().map(gap), 4.0).map(Target::Link);
            self.spot_at(at).map(Target::Spot).or_else(link).map(|target| (target, at))
        });
    }

    fn nearest_node(&self, at: Point) -> Option<Point> {
        nearest((0..self.spots.len()).map(|spot| (self.pixel(spot), distance(self.pixel(spot), at))), f64::INFINITY)
    }

    fn is_on_target(&self) -> bool {
        self.hovered_spot().is_some()
    }

    fn tip(&self, species: &[String; 2]) -> Option<Tip> {
        let (target, at) = self.hover?;
        let lines = match target {
            Target::Spot(spot) => {
                let pair = self.pair(spot);
                vec![
                    pair.labels.join(" ↔ "),
                    relation(pair.relation).name.to_owned(),
                    format!("Link score: {}", decimal(pair.link_score, 2)),
                    format!("Excess link score: {}", decimal(pair.excess_link_score, 2)),
                ]
            }
            Target::Link(stroke) => self.describe(&stroke, species),
        };
        Some(Tip { at, lines })
    }

    fn hold(&mut self, at: Option<Point>) {
        self.dragged = at.and_then(|at| self.spot_at(at));
    }

    fn drag(&mut self, to: Point) -> bool {
        let Some(spot) = self.dragged else { return false };
        (self.spots[spot], self.revision) = (self.camera.unproject(to), self.revision + 1);
        true
    }
}

fn nearest<T>(gaps: impl Iterator<Item = (T, f64)>, reach: f64) -> Option<T> {
    gaps.filter(|(_, gap)| *gap <= reach).min_by(|x, y| x.1.total_cmp(&y.1)).map(|(thing, _)| thing)
}

fn distance_to_segment(point: Point, [from, to]: [Point; 2]) -> f64 {
    let ([x, y], [along_x, along_y]) = (difference(point, from), difference(to, from));
    let share = ((x * along_x + y * along_y) / (along_x * along_x + along_y * along_y).max(1e-9)).clamp(0.0, 1.0);
    distance([x, y], [share * along_x, share * along_y])
}
