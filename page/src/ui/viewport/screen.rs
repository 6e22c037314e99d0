//! Shows a drawing on a canvas.
//!
//! It is painted once on a hidden canvas, and copied from there. For a large one that copy is moved and scaled while
//! the user pans and zooms, and it is painted anew when they pause.

use std::f64::consts::{PI, TAU};

use js_sys::Array;
use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::Drawing;
use super::style::Style;
use crate::ui::tooltip::magnification;
use netkin::protocol::Anchor;
use netkin::protocol::drawing::{Camera, Colour, Lettering, Line, Part, Point, Surface, css};

/// Up to so many nodes and links are painted within one frame.
const MOST_PER_FRAME: usize = 1200;
/// A dot of a smaller radius looks the same as a square, and a genome has tens of thousands.
const SMALLEST_ROUND: f64 = 1.25;

struct Painting {
    canvas: HtmlCanvasElement,
    camera: Camera,
    revision: u32,
    style: Style,
    /// Its nodes and links.
    marks: usize,
    is_draft: bool,
}

#[derive(Default)]
pub struct Screen(Option<Painting>);

impl Screen {
    /// Gives whether the picture is only a stand-in. With `is_at_rest` it never is.
    pub fn show(&mut self, canvas: &HtmlCanvasElement, drawing: &dyn Drawing, style: &Style, is_at_rest: bool) -> bool {
        let (camera, size, revision) = (drawing.camera(), drawing.size(), drawing.revision());
        let is_current = |kept: &Painting| {
            (kept.camera, kept.revision, &kept.style, kept.is_draft) == (camera, revision, style, false)
        };
        let is_hurried = !is_at_rest && self.0.as_ref().is_some_and(|kept| kept.marks > MOST_PER_FRAME);
        let painting = match self.0.take() {
            Some(kept) if is_current(&kept) || (is_hurried && (kept.revision == revision || !drawing.has_draft())) => {
                kept
            }
            old => {
                let new = || document().create_element("canvas").expect("canvas is a tag").unchecked_into();
                let hidden = old.map_or_else(new, |old| old.canvas);
                let Some(mut pen) = Pen::clearing(&hidden, size, style, is_hurried) else { return false };
                let marks = drawing.paint(&mut pen, &style.palette);
                Painting { canvas: hidden, camera, revision, style: style.clone(), marks, is_draft: is_hurried }
            }
        };
        if let Some(mut pen) = Pen::clearing(canvas, size, style, false) {
            let [low, high] = [[0.0; 2], size].map(|corner| camera.project(painting.camera.unproject(corner)));
            pen.context.set_global_alpha(if drawing.is_dimmed() { 0.3 } else { 1.0 });
            let (image, width, height) = (&painting.canvas, high[0] - low[0], high[1] - low[1]);
            _ = pen.context.draw_image_with_html_canvas_element_and_dw_and_dh(image, low[0], low[1], width, height);
            drawing.highlight(&mut pen, &style.palette);
        }
        !is_current(self.0.insert(painting))
    }
}

struct Pen<'a> {
    context: CanvasRenderingContext2d,
    style: &'a Style,
    is_dashed: bool,
    /// Dots are then squares, which take a fraction of the time.
    is_draft: bool,
}

impl<'a> Pen<'a> {
    fn clearing(canvas: &HtmlCanvasElement, size: Point, style: &'a Style, is_draft: bool) -> Option<Self> {
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        let density = window().device_pixel_ratio() * magnification(canvas);
        // Setting the size also clears the canvas.
        canvas.set_width((size[0] * density) as u32);
        canvas.set_height((size[1] * density) as u32);
        _ = context.scale(density, density);
        context.set_line_join("round");
        Some(Self { context, style, is_dashed: false, is_draft })
    }

    fn set_stroke(&mut self, line: Line) {
        self.context.set_global_alpha(line.opacity);
        self.context.set_line_width(line.width);
        self.context.set_stroke_style_str(&css(line.colour));
        if std::mem::replace(&mut self.is_dashed, line.is_dashed) != line.is_dashed {
            let dashes = if line.is_dashed { Array::of2(&5.into(), &4.into()) } else { Array::new() };
            _ = self.context.set_line_dash(&dashes);
        }
    }
}

impl Surface for Pen<'_> {
    fn line(&mut self, points: &[Point], line: Line) {
        self.set_stroke(line);
        self.context.begin_path();
        points.iter().for_each(|&[x, y]| self.context.line_to(x, y));
        self.context.stroke();
    }

    fn disc(&mut self, [x, y]: Point, radius: f64, part: Part, colour: Colour) {
        let (from, sweep) = match part {
            Part::Whole => (0.0, TAU),
            Part::Left => (PI / 2.0, PI),
            Part::Right => (-PI / 2.0, PI),
        };
        self.context.set_global_alpha(1.0);
        self.context.set_fill_style_str(&css(colour));
        self.context.begin_path();
        _ = self.context.arc(x, y, radius, from, from + sweep);
        self.context.fill();
    }

    fn dots(&mut self, centres: &[Point], radius: f64, colour: Colour) {
        self.context.set_global_alpha(1.0);
        self.context.set_fill_style_str(&css(colour));
        let side = radius * PI.sqrt();
        for &[x, y] in centres {
            if self.is_draft || radius < SMALLEST_ROUND {
                self.context.fill_rect(x - side / 2.0, y - side / 2.0, side, side);
            } else {
                self.context.begin_path();
                _ = self.context.arc(x, y, radius, 0.0, TAU);
                self.context.fill();
            }
        }
    }

    fn text(&mut self, [x, y]: Point, text: &str, Lettering { colour, is_bold, anchor }: Lettering) {
        self.context.set_text_align(match anchor {
            Anchor::Start => "left",
            Anchor::Middle => "center",
            Anchor::End => "right",
        });
        self.set_stroke(Line::solid(self.style.palette.surface, 1.0, 4.0));
        self.context.set_font(&format!("{} 12px {}", if is_bold { 700 } else { 500 }, self.style.font));
        self.context.set_fill_style_str(&css(colour));
        _ = self.context.stroke_text(text, x, y).and_then(|()| self.context.fill_text(text, x, y));
    }
}
