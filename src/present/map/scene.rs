//! The map as it is on show: on the page's canvas, in its downloads and in the report.

use std::sync::Arc;

use super::colouring::Layer;
use super::labels::{self, ModuleLabel};
use super::{AlignmentMap, Colouring, MapLink, Position, RADIUS};
use crate::kernel::Arrange;
use crate::notice::{counted, decimal};
use crate::present::drawing::{Camera, Entry, Line, Palette, Part, Piece, Point, Surface, Svg, distance};
use crate::present::export::{Cell, Table};
use crate::present::plot::Figure;

const MARGIN: f64 = 14.0;
/// Links are drawn, and genes named, once the frame holds no more pairs than these.
const PAIRS_WITH_LINKS: usize = 1200;
const PAIRS_WITH_NAMES: usize = 260;
/// With fewer in the frame, modules are no longer named.
const PAIRS_WITH_MODULES: usize = 120;
/// So many marked pairs are named at any zoom.
const MARKED_WITH_NAMES: usize = 80;
/// Finding room for a name and writing it takes about as long as so many points.
const MARKS_PER_NAME: usize = 20;

/// Places are pixels, unless they are positions.
pub struct MapScene {
    pub map: Arc<AlignmentMap>,
    pub size: Point,
    pub camera: Camera,
    /// From −1, for A's links, through 0, for both species', to 1, for B's.
    pub blend: f64,
    pub selected: Option<usize>,
    colouring: Colouring,
    layers: Vec<Layer>,
}

fn between([from, to]: [Position; 2], share: f64) -> Point {
    let along = |from: f32, to: f32| f64::from(from) + share * f64::from(to - from);
    [along(from[0], to[0]), along(from[1], to[1])]
}

impl MapScene {
    pub fn new(map: Arc<AlignmentMap>, size: Point) -> Self {
        let (colouring, camera) = (Colouring::default(), Camera::default());
        let mut scene =
            Self { layers: colouring.layers(&map), map, size, camera, blend: 0.0, selected: None, colouring };
        scene.fit();
        scene
    }

    /// To all three layouts, so that the frame stays as the points move.
    pub fn fit(&mut self) {
        let reach = |axis: usize, end: fn(f32, f32) -> f32| {
            f64::from(self.map.positions.0.iter().flatten().map(|position| position[axis]).fold(0.0, end))
        };
        let corners = [f32::min, f32::max].map(|end| [reach(0, end), reach(1, end)]);
        self.camera = Camera::fitting(corners.into_iter(), self.size, [MARGIN; 2], MARGIN);
    }

    pub fn colour_by(&mut self, colouring: Colouring) {
        (self.layers, self.colouring) = (colouring.layers(&self.map), colouring);
    }

    pub fn position(&self, pair: usize) -> Point {
        let [middle, side] = self.map.positions.around(self.blend);
        between([middle[pair], side[pair]], self.blend.abs())
    }

    pub fn pixel(&self, pair: usize) -> Point {
        self.camera.project(self.position(pair))
    }

    /// The position of a module's centre, and its spread.
    pub fn place_of(&self, module: usize) -> (Point, f64) {
        let [middle, side] = self.map.modules[module].places.around(self.blend);
        (between([middle.0, side.0], self.blend.abs()), between([[middle.1; 2], [side.1; 2]], self.blend.abs())[0])
    }

    pub fn is_in_frame(&self, [x, y]: Point) -> bool {
        x >= 0.0 && y >= 0.0 && x <= self.size[0] && y <= self.size[1]
    }

    /// Fills about half of the frame with a module.
    pub fn zoom_to(&mut self, module: usize) {
        let (centre, spread) = self.place_of(module);
        self.camera.look_at(
            centre,
            (0.45 * f64::from(RADIUS) / spread).clamp(2.0, 12.0),
            self.size.map(|length| length / 2.0),
        );
    }

    /// Of a point. It grows more slowly than the gaps, which leaves room for links and names.
    pub fn radius(&self) -> f64 {
        let gap = (self.size[0] * self.size[1] / self.map.names.len().max(1) as f64).sqrt();
        (0.26 * gap.min(0.6 * gap + 3.0) * self.camera.magnification().sqrt()).clamp(0.9, 4.5)
    }

    /// With its distance.
    pub fn nearest_pair(&self, at: Point) -> Option<(usize, f64)> {
        (0..self.map.names.len()).map(|pair| (pair, distance(self.pixel(pair), at))).min_by(|x, y| x.1.total_cmp(&y.1))
    }

    fn pairs_in_frame(&self) -> Vec<(usize, Point)> {
        let pairs = self.layers.iter().rev().flat_map(|layer| &layer.pairs);
        pairs.map(|&pair| (pair as usize, self.pixel(pair as usize))).filter(|&(_, at)| self.is_in_frame(at)).collect()
    }

    fn module_labels(&self, pairs_in_frame: usize) -> Vec<ModuleLabel> {
        if pairs_in_frame < PAIRS_WITH_MODULES { Vec::new() } else { labels::of_modules(self) }
    }

    /// The module whose name is written there.
    pub fn module_at(&self, at: Point) -> Option<usize> {
        let module = labels::of_modules(self).into_iter().find(|label| label.area.holds(at))?.module;
        (self.pairs_in_frame().len() >= PAIRS_WITH_MODULES).then_some(module)
    }

    pub fn shows_links(&self) -> bool {
        (0..self.map.names.len()).filter(|&pair| self.is_in_frame(self.pixel(pair))).nth(PAIRS_WITH_LINKS).is_none()
    }

    /// Gives the work that it took, in points.
    pub fn paint(&self, surface: &mut dyn Surface, palette: &Palette) -> usize {
        let mut layers: Vec<Vec<Point>> = Vec::new();
        for layer in &self.layers {
            layers.push(
                layer.pairs.iter().map(|&pair| self.pixel(pair as usize)).filter(|&at| self.is_in_frame(at)).collect(),
            );
        }
        let points: usize = layers.iter().map(Vec::len).sum();
        // Between two layouts the links are those of neither.
        let is_at_a_layout = self.blend.fract() == 0.0;
        let links = if is_at_a_layout && points <= PAIRS_WITH_LINKS { self.paint_links(surface, palette) } else { 0 };
        for (layer, centres) in self.layers.iter().zip(&layers) {
            let is_marked = matches!(self.colouring, Colouring::Marked(_)) && layer.step != 0;
            let radius = if is_marked { self.radius().max(2.0) + 1.0 } else { self.radius() };
            surface.dots(centres, radius, self.colouring.colour(layer.step, palette));
        }
        let mut modules = self.module_labels(points);
        let named = match &self.colouring {
            _ if !is_at_a_layout => Vec::new(),
            _ if points <= PAIRS_WITH_NAMES => self.pairs_in_frame(),
            Colouring::Marked(pairs) if pairs.len() <= MARKED_WITH_NAMES => {
                let marked: Vec<_> = pairs.iter().map(|&pair| (pair as usize, self.pixel(pair as usize))).collect();
                modules.retain(|label| !marked.iter().any(|&(_, at)| label.area.holds(at)));
                marked
            }
            _ => Vec::new(),
        };
        labels::write_genes(surface, palette, self, &named, &modules);
        modules.iter().for_each(|label| label.write(surface, palette));
        self.selected.iter().for_each(|&pair| self.ring(surface, palette, pair));
        points + links + MARKS_PER_NAME * named.len()
    }

    fn link_line(link: MapLink, palette: &Palette, opacity: f64) -> Line {
        match link.only_in {
            None => Line::solid(palette.conserved, opacity, 1.1),
            Some(side) => Line::solid(palette.species[side as usize], opacity, 0.8),
        }
    }

    /// Those with both ends in the frame. Gives their number.
    fn paint_links(&self, surface: &mut dyn Surface, palette: &Palette) -> usize {
        let links = self
            .map
            .links
            .nearest(self.blend)
            .iter()
            .map(|&link| (link, link.ends.map(|end| self.pixel(end as usize))));
        let mut links: Vec<_> =
            links.filter(|&(_, [from, to])| self.is_in_frame(from) && self.is_in_frame(to)).collect();
        links.arrange_by_key(|(link, _)| link.only_in.is_none());
        // The more ink the shared links take, or the others, the paler those are.
        for alike in links.chunk_by(|x, y| x.0.only_in.is_none() == y.0.only_in.is_none()) {
            let ink: f64 = alike.iter().map(|&(_, [from, to])| distance(from, to)).sum();
            let most = if alike[0].0.only_in.is_none() { 0.6 } else { 0.3 };
            let opacity = (0.035 * self.size[0] * self.size[1] / ink).clamp(0.025, most);
            alike.iter().for_each(|(link, ends)| surface.line(ends, Self::link_line(*link, palette, opacity)));
        }
        links.len()
    }

    fn ring(&self, surface: &mut dyn Surface, palette: &Palette, pair: usize) {
        let radius = self.radius().max(2.5);
        for (more, colour) in [(5.0, palette.surface), (3.5, palette.ink), (1.5, palette.surface), (0.0, palette.ink)] {
            surface.disc(self.pixel(pair), radius + more, Part::Whole, colour);
        }
    }

    /// With its strongest links in both species, however far they go.
    pub fn highlight_pair(&self, surface: &mut dyn Surface, palette: &Palette, pair: usize) {
        let shown = if self.blend == 0.0 {
            &self.map.links.0[..]
        } else {
            std::slice::from_ref(self.map.links.nearest(self.blend))
        };
        for &link in shown.iter().flatten().filter(|link| link.ends.contains(&(pair as u32))) {
            let (ends, line) = (link.ends.map(|end| self.pixel(end as usize)), Self::link_line(link, palette, 0.8));
            surface.line(&ends, Line { width: 1.4, ..line });
            surface.dots(&ends, self.radius().max(2.5), line.colour);
        }
        self.ring(surface, palette, pair);
    }

    pub fn highlight_module(&self, surface: &mut dyn Surface, palette: &Palette, module: usize) {
        let centres: Vec<Point> =
            self.map.modules[module].members.iter().map(|&pair| self.pixel(pair as usize)).collect();
        surface.dots(&centres, self.radius() + 0.4, palette.conserved);
        labels::of_modules(self)
            .iter()
            .filter(|label| label.module == module)
            .for_each(|label| label.write(surface, palette));
    }

    pub fn describe_pair(&self, pair: usize, species: &[String; 2]) -> Vec<String> {
        let module = self.map.modules.iter().find(|module| module.members.contains(&(pair as u32)));
        let correlation = self.map.link_correlations[pair].map_or_else(
            || "In one species it has no link to another pair".to_owned(),
            |value| format!("Correlation of its links: {}", decimal(value.into(), 2)),
        );
        [self.map.labels(pair).join(" ↔ "), correlation]
            .into_iter()
            .chain(self.colouring.shift_in_words(pair, species))
            .chain(module.map(|module| format!("Module: {}", module.name)))
            .collect()
    }

    fn legend(&self, species @ [a, b]: &[String; 2]) -> [Vec<Entry>; 3] {
        let whose = match self.blend {
            -1.0 => a.clone(),
            0.0 => "both species".to_owned(),
            1.0 => b.clone(),
            blend => {
                format!("both species, {:.0}% of the way to {}", 100.0 * blend.abs(), if blend < 0.0 { a } else { b })
            }
        };
        let points = format!("{}, placed by their links in {whose}.", counted(self.map.names.len(), "aligned pair"));
        let link = |(only_in, words): (_, String)| {
            vec![
                Piece::Sample(Self::link_line(MapLink { ends: [0; 2], only_in }, &Palette::PAPER, 1.0)),
                Piece::words(words),
            ]
        };
        let links = if self.shows_links() { MapLink::kinds(species).map(link).into() } else { Vec::new() };
        [vec![vec![Piece::words(points)]], vec![self.colouring.legend(species)], links]
    }

    pub fn figure(&self, species: &[String; 2]) -> Figure {
        let mut svg = Svg::default();
        self.paint(&mut svg, &Palette::PAPER);
        let (svg, size) = svg.with_legend(self.size, &self.legend(species));
        Figure { svg, size: size.map(|length| length as u32), hints: Vec::new(), data: String::new(), corners: None }
    }

    /// A row for each pair, with its place in each layout and what its colour shows.
    pub fn table(&self) -> Table<'_> {
        let (map, mut modules) = (&self.map, vec![""; self.map.names.len()]);
        for module in &map.modules {
            module.members.iter().for_each(|&pair| modules[pair as usize] = &module.name);
        }
        let mut columns = vec!["gene_a", "gene_b", "module", "link_correlation", "x_a", "y_a", "x", "y", "x_b", "y_b"];
        columns.extend(matches!(self.colouring, Colouring::Difference { .. }).then_some("log2_fold"));
        let row = |pair: usize| {
            let texts = [&map.names[pair][0], &map.names[pair][1], modules[pair]].map(Cell::from);
            let positions = map.positions.0.iter().flat_map(|layout| layout[pair]).map(Some);
            let fold = if let Colouring::Difference { log2_folds, .. } = &self.colouring {
                Some(log2_folds[pair])
            } else {
                None
            };
            let numbers = [map.link_correlations[pair]].into_iter().chain(positions).chain(fold);
            texts.into_iter().chain(numbers.map(|number| Cell::from(number.map(f64::from)))).collect()
        };
        Table { name: "map", columns, rows: (0..map.names.len()).map(row).collect() }
    }
}
