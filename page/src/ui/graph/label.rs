//! What is written beside a node, and on which side it would best stand.

use super::scene::Scene;
use netkin::protocol::drawing::{LINE_HEIGHT, Point, difference};
use netkin::protocol::{fitted, text_width};

pub struct Label {
    pub rows: Vec<Row>,
    pub is_bold: bool,
}

pub struct Row {
    pub text: String,
    /// The species whose colour it takes, if the rows differ by species.
    pub side: Option<usize>,
}

impl Label {
    pub fn of(scene: &Scene, spot: usize) -> Self {
        // Bold letters are wider than those that are measured here.
        let names = scene.pair(spot).labels.each_ref().map(|name| fitted(name, (0.8 * scene.size[0]) as i32));
        let plain = |text: String| vec![Row { text, side: None }];
        let rows = match scene.side_of(spot) {
            Some(side) => plain(names[side].clone()),
            None if names[0].eq_ignore_ascii_case(&names[1]) => plain(names[0].clone()),
            None if is_on_line(scene, spot) && is_line_crowded(scene) => plain(names.join(" / ")),
            None => (0..2).map(|side| Row { text: names[side].clone(), side: Some(side) }).collect(),
        };
        Self { rows, is_bold: scene.node_of(spot) == 0 }
    }

    pub fn size(&self) -> Point {
        let widths = self.rows.iter().map(|row| text_width(&row.text, self.is_bold));
        [widths.fold(0.0, f64::max), LINE_HEIGHT * self.rows.len() as f64]
    }
}

fn is_on_line(scene: &Scene, spot: usize) -> bool {
    (1..=spot).contains(&scene.network.on_circle)
}

/// Whether the nodes of the line stand too close for two rows each.
fn is_line_crowded(scene: &Scene) -> bool {
    scene.size[1] / ((scene.spot_count() - scene.network.on_circle) as f64) < 3.0 * LINE_HEIGHT
}

/// Away from the links where the layout tells which way that is, and otherwise down.
pub fn wanted_direction(scene: &Scene, spot: usize) -> Point {
    if is_on_line(scene, spot) {
        [1.0, 0.0]
    } else if scene.network.on_circle > 0 {
        difference(scene.pixel(spot), scene.camera.project([0.0; 2]))
    } else {
        [0.0, 1.0]
    }
}
