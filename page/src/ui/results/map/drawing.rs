//! The map in a viewport, and what the pointer is on.

use std::sync::Arc;

use crate::ui::format::decimal;
use crate::ui::tooltip::Tip;
use crate::ui::viewport::{Drawing, middle};
use netkin::protocol::drawing::{Camera, Palette, Point, Surface};
use netkin::protocol::{AlignmentMap, MapScene, PairName, counted};

/// In pixels, from the pointer to a point.
const REACH: f64 = 12.0;

#[derive(Clone, Copy)]
pub enum Pointed {
    Pair(usize),
    /// By its name.
    Module(usize),
}

pub struct MapDrawing {
    pub scene: MapScene,
    revision: u32,
    /// With the pointer's place.
    pointed: Option<(Pointed, Point)>,
}

impl MapDrawing {
    pub fn new(map: Arc<AlignmentMap>) -> Self {
        Self { scene: MapScene::new(map, [1.0; 2]), revision: 0, pointed: None }
    }

    /// The scene, for a change that its camera does not show.
    pub fn changed(&mut self) -> &mut MapScene {
        self.revision += 1;
        &mut self.scene
    }

    pub fn outlook(&self) -> Option<(Point, f64)> {
        let camera = self.scene.camera;
        (camera.magnification() > 1.0).then(|| (camera.unproject(middle(self)), camera.magnification()))
    }

    pub fn resize(&mut self, size: Point, outlook: Option<(Point, f64)>) {
        self.changed().size = size;
        self.scene.fit();
        if let Some((position, magnification)) = outlook {
            let middle = middle(self);
            self.scene.camera.look_at(position, magnification, middle);
        }
    }

    /// Rings a pair, and brings it into the frame.
    pub fn select(&mut self, name: Option<&PairName>) {
        let place = name.and_then(|name| self.scene.map.names.iter().position(|[a, b]| *a == name.a && *b == name.b));
        let (middle, scene) = (middle(self), self.changed());
        scene.selected = place;
        if let Some(pair) = place.filter(|&pair| !scene.is_in_frame(scene.pixel(pair))) {
            let (position, magnification) = (scene.position(pair), scene.camera.magnification());
            scene.camera.look_at(position, magnification, middle);
        }
    }

    pub fn shows_links(&self) -> bool {
        self.scene.shows_links()
    }

    /// A name lies over many points, and only one that is hit exactly comes before it.
    pub fn pointed_at(&self, at: Point) -> Option<Pointed> {
        let (pair, gap) = self.scene.nearest_pair(at)?;
        let module = if gap < 1e-6 { None } else { self.scene.module_at(at) };
        module.map(Pointed::Module).or((gap <= REACH).then_some(Pointed::Pair(pair)))
    }
}

impl Drawing for MapDrawing {
    fn size(&self) -> Point {
        self.scene.size
    }

    fn camera(&self) -> Camera {
        self.scene.camera
    }

    fn camera_mut(&mut self) -> &mut Camera {
        self.pointed = None;
        &mut self.scene.camera
    }

    fn fit(&mut self) {
        self.scene.fit();
    }

    fn revision(&self) -> u32 {
        self.revision
    }

    fn paint(&self, surface: &mut dyn Surface, palette: &Palette) -> usize {
        self.scene.paint(surface, palette)
    }

    fn highlight(&self, surface: &mut dyn Surface, palette: &Palette) {
        match self.pointed {
            Some((Pointed::Pair(pair), _)) => self.scene.highlight_pair(surface, palette, pair),
            Some((Pointed::Module(module), _)) => self.scene.highlight_module(surface, palette, module),
            None => {}
        }
    }

    fn is_dimmed(&self) -> bool {
        matches!(self.pointed, Some((Pointed::Module(_), _)))
    }

    fn has_draft(&self) -> bool {
        true
    }

    fn point_at(&mut self, at: Option<Point>) {
        self.pointed = at.and_then(|at| Some((self.pointed_at(at)?, at)));
    }

    fn nearest_node(&self, at: Point) -> Option<Point> {
        self.scene.nearest_pair(at).map(|(pair, _)| self.scene.pixel(pair))
    }

    fn is_on_target(&self) -> bool {
        self.pointed.is_some()
    }

    fn tip(&self, species: &[String; 2]) -> Option<Tip> {
        let (pointed, at) = self.pointed?;
        let lines = match pointed {
            Pointed::Pair(pair) => self.scene.describe_pair(pair, species),
            Pointed::Module(module) => {
                let module = &self.scene.map.modules[module];
                let correlation =
                    format!("Mean correlation of their links: {}", decimal(module.link_correlation.into(), 2));
                vec![module.name.clone(), counted(module.members.len(), "pair"), correlation]
            }
        };
        Some(Tip { at, lines })
    }
}
