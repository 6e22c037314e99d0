//! Room for the nodes' labels: inside the frame, on no node and on no other label. All lengths are pixels.

use crate::kernel::Arrange;

type Point = [f64; 2];

/// Between a node and its label.
const GAP: f64 = 3.0;
/// The sides of a node, as steps across and down.
const SIDES: [[i8; 2]; 8] = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Disc {
    pub centre: Point,
    pub radius: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub low: Point,
    pub high: Point,
}

impl Area {
    pub fn holds(&self, point: Point) -> bool {
        (0..2).all(|axis| (self.low[axis]..=self.high[axis]).contains(&point[axis]))
    }

    fn meets(&self, other: &Self, margin: f64) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] + margin && other.low[axis] < self.high[axis] + margin)
    }

    fn touches(&self, disc: &Disc) -> bool {
        let [x, y] = [0, 1].map(|axis| disc.centre[axis].clamp(self.low[axis], self.high[axis]) - disc.centre[axis]);
        x * x + y * y < disc.radius * disc.radius
    }
}

/// The point of a text by which it is set. It faces the node, so a narrower font leaves no gap between the two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub area: Area,
    pub anchor: Anchor,
}

impl Place {
    fn beside(node: Disc, size: Point, side: [i8; 2]) -> Self {
        let reach = (node.radius + GAP) * if side.contains(&0) { 1.0 } else { std::f64::consts::FRAC_1_SQRT_2 };
        let middle = [0, 1].map(|axis| node.centre[axis] + f64::from(side[axis]) * (reach + size[axis] / 2.0));
        let [low, high] = [-0.5, 0.5].map(|half| [0, 1].map(|axis| middle[axis] + half * size[axis]));
        let anchor = match side[0] {
            0 => Anchor::Middle,
            1 => Anchor::Start,
            _ => Anchor::End,
        };
        Self { area: Area { low, high }, anchor }
    }

    /// Where its anchor is, across.
    pub fn x(&self) -> f64 {
        match self.anchor {
            Anchor::Start => self.area.low[0],
            Anchor::Middle => self.area.low[0].midpoint(self.area.high[0]),
            Anchor::End => self.area.high[0],
        }
    }
}

/// Hands out places, first come, first served.
pub struct Room {
    frame: Point,
    nodes: Vec<Disc>,
    /// The least distance between two labels.
    margin: f64,
    taken: Vec<Area>,
}

impl Room {
    pub fn new(frame: Point, nodes: Vec<Disc>, margin: f64) -> Self {
        Self { frame, nodes, margin, taken: Vec::new() }
    }

    /// A free place of `size` beside `node`, on the side that is nearest to the direction `wanted`.
    pub fn take(&mut self, node: Disc, size: Point, wanted: Point) -> Option<Place> {
        let nearness = |side: &[i8; 2]| {
            let [x, y] = side.map(f64::from);
            (x * wanted[0] + y * wanted[1]) / (x * x + y * y).sqrt()
        };
        let mut sides = SIDES;
        sides.arrange_by(|one, other| nearness(other).total_cmp(&nearness(one)));
        let place =
            sides.into_iter().map(|side| Place::beside(node, size, side)).find(|place| self.is_free(&place.area))?;
        self.taken.push(place.area);
        Some(place)
    }

    /// A free place of `size` around `centre`, or as near to it as the frame allows.
    pub fn take_around(&mut self, centre: Point, size: Point) -> Option<Area> {
        let low =
            [0, 1].map(|axis| (centre[axis] - size[axis] / 2.0).min((self.frame[axis] - size[axis]).floor()).max(0.0));
        let area = Some(Area { low, high: [low[0] + size[0], low[1] + size[1]] }).filter(|area| self.is_free(area))?;
        self.reserve(area);
        Some(area)
    }

    /// As [`Room::take`], for a label that must be written: it may cover other nodes, and is moved into the frame.
    pub fn insist(&mut self, node: Disc, size: Point, wanted: Point) -> Option<Place> {
        self.take(node, size, wanted).or_else(|| {
            let nodes = std::mem::take(&mut self.nodes);
            let area = self.take_around([node.centre[0], node.centre[1] + node.radius + GAP + size[1] / 2.0], size);
            self.nodes = nodes;
            Some(Place { area: area?, anchor: Anchor::Middle })
        })
    }

    pub fn reserve(&mut self, area: Area) {
        self.taken.push(area);
    }

    fn is_free(&self, area: &Area) -> bool {
        (0..2).all(|axis| area.low[axis] >= 0.0 && area.high[axis] <= self.frame[axis])
            && !self.taken.iter().any(|other| area.meets(other, self.margin))
            && !self.nodes.iter().any(|node| area.touches(node))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn node(x: f64, y: f64) -> Disc {
        Disc { centre: [x, y], radius: 7.0 }
    }

    #[test]
    fn a_label_takes_the_wanted_side_unless_a_node_a_label_or_the_edge_is_there() {
        let nodes = [node(100.0, 50.0), node(100.0, 70.0), node(195.0, 10.0)];
        let mut room = Room::new([200.0, 200.0], nodes.into(), 0.0);
        let mut take = |node, wanted| room.take(node, [40.0, 12.0], wanted).unwrap();
        assert_eq!(take(nodes[1], [0.0, 1.0]).area, Area { low: [80.0, 80.0], high: [120.0, 92.0] });
        assert_eq!(take(nodes[1], [0.1, 1.0]).anchor, Anchor::Start);
        assert_ne!(take(nodes[0], [0.0, 1.0]).anchor, Anchor::Middle);
        assert_eq!(take(nodes[2], [1.0, 0.0]).anchor, Anchor::End);
    }

    #[test]
    fn a_label_that_is_insisted_on_covers_other_nodes_and_stays_in_the_frame() {
        let (own, size) = (node(20.0, 30.0), [90.0, 12.0]);
        let mut room = Room::new([100.0, 100.0], vec![own, node(50.0, 45.0)], 0.0);
        assert_eq!(room.take(own, size, [0.0, 1.0]), None);
        assert_eq!(room.insist(own, size, [0.0, 1.0]).unwrap().area, Area { low: [0.0, 40.0], high: [90.0, 52.0] });
    }

    #[test]
    fn a_label_without_room_gets_no_place() {
        let only = node(30.0, 30.0);
        assert_eq!(Room::new([60.0, 60.0], vec![only], 0.0).take(only, [70.0, 12.0], [0.0, 1.0]), None);
    }
}
