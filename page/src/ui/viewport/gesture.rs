//! Turns pointers into hovers, clicks, drags, pans and pinches.

use super::Drawing;
use netkin::protocol::drawing::{Point, difference, distance};

/// A press that strays less than this many pixels is a click.
const SLACK: f64 = 4.0;

#[derive(Default)]
pub struct Gesture {
    /// The pointers that are down, by id.
    pointers: Vec<(i32, Point)>,
    has_moved: bool,
}

impl Gesture {
    pub fn press(&mut self, drawing: &mut dyn Drawing, pointer: i32, at: Point) {
        self.has_moved = !self.pointers.is_empty();
        drawing.hold(self.pointers.is_empty().then_some(at));
        self.pointers.retain(|&(id, _)| id != pointer);
        self.pointers.push((pointer, at));
    }

    pub fn follow(&mut self, drawing: &mut dyn Drawing, pointer: i32, at: Point) {
        let Some(index) = self.pointers.iter().position(|&(id, _)| id == pointer) else {
            return drawing.point_at(Some(at));
        };
        let last = self.pointers[index].1;
        if !self.has_moved && distance(at, last) < SLACK {
            return;
        }
        self.has_moved = true;
        self.pointers[index].1 = at;
        drawing.point_at(None);
        match self.pointers.iter().find(|&&(id, _)| id != pointer) {
            Some(&(_, pivot)) => drawing.camera_mut().zoom(distance(at, pivot) / distance(last, pivot).max(1.0), pivot),
            None if drawing.drag(at) => {}
            None => drawing.camera_mut().pan(difference(at, last)),
        }
    }

    /// Gives the place of the press, if it was a click.
    pub fn release(&mut self, drawing: &mut dyn Drawing, pointer: i32) -> Option<Point> {
        drawing.hold(None);
        let (_, at) = self.pointers.remove(self.pointers.iter().position(|&(id, _)| id == pointer)?);
        (!self.has_moved).then_some(at)
    }
}
