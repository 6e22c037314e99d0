//! What all figures share: the sheet, the axes and the way numbers are written.
//!
//! Nothing here asks plotters to measure text, as its captions and legends do: a worker has no document to do it in.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::ink;
use crate::present::export::printable_lines;
use crate::spreadsheet::as_text;

pub type Sheet<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub type Drawn<T = ()> = Result<T, DrawingAreaErrorKind<std::io::Error>>;

/// The usual left edge of the plotting area, and the height of a row of the legend above it.
pub const LEFT: i32 = 58;
pub const LEGEND_ROW: i32 = 18;

/// Keeps the upright label whole, which some programs set a little further out than browsers do.
const EDGE: i32 = 4;

pub struct Axis {
    pub label: String,
    pub range: Range<f64>,
    /// Ticks stand at whole numbers only.
    pub whole: bool,
}

impl Axis {
    /// Spans `values`, and `margin` times their spread at each end that is not zero.
    pub fn spanning(label: &str, values: impl Iterator<Item = f64> + Clone, margin: f64) -> Self {
        let (low, high) = (values.clone().reduce(f64::min).unwrap_or(0.0), values.reduce(f64::max).unwrap_or(1.0));
        let room = if high > low { (high - low) * margin } else { 1.0 };
        Self { label: label.to_owned(), range: if low == 0.0 { 0.0 } else { low - room }..high + room, whole: false }
    }

    /// About the width of the longest tick label.
    fn tick_width(&self) -> i32 {
        let Range { start, end } = self.range;
        let places = (-libm::log10((end - start) / 4.0).floor()).clamp(0.0, 12.0) as usize;
        text_width(&format!("{start:.places$}")).max(text_width(&format!("{end:.places$}")))
    }
}

pub fn render<T>([width, height]: [u32; 2], draw: impl FnOnce(&Sheet) -> Drawn<T>) -> (String, T) {
    let mut svg = String::new();
    let drawn = {
        let sheet = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
        sheet.fill(&ink::PAPER).and_then(|()| draw(&sheet)).and_then(|drawn| sheet.present().map(|()| drawn))
    };
    // Plotters escapes the markup in a name, but not its control characters.
    (printable_lines(&svg), drawn.expect("writing to a string cannot fail"))
}

pub fn axes<'a, 'b>(sheet: &'a Sheet<'b>, x: &Axis, y: &Axis, legend_rows: i32) -> Drawn<Plot<'a, 'b>> {
    let mut plot = ChartBuilder::on(sheet)
        .margin_top(10 + legend_rows * LEGEND_ROW)
        .margin_right(14)
        .margin_left(EDGE)
        .x_label_area_size(40)
        .y_label_area_size(LEFT.max(EDGE + 26 + y.tick_width()) - EDGE)
        .build_cartesian_2d(x.range.clone(), y.range.clone())?;
    let most_ticks = if x.whole { (x.range.end - x.range.start) as usize + 1 } else { 10 };
    let tick = |axis: &Axis, value: f64| {
        if axis.whole && (value - value.round()).abs() > 1e-6 { String::new() } else { number(value, 6) }
    };
    plot.configure_mesh()
        .disable_x_mesh()
        .max_light_lines(0)
        .bold_line_style(ink::GRID)
        .axis_style(ink::AXIS)
        .set_all_tick_mark_size(4)
        .x_labels((sheet.dim_in_pixel().0 as usize / 60).clamp(4, 10).min(most_ticks.max(2)))
        .y_labels(6)
        .x_label_formatter(&|&value| tick(x, value))
        .y_label_formatter(&|&value| tick(y, value))
        .label_style(font())
        .axis_desc_style(font())
        .x_desc(&x.label)
        .y_desc(&y.label)
        .draw()?;
    Ok(plot)
}

/// Writes `text` rightwards from `at`, centred on its height.
pub fn write(sheet: &Sheet, text: &str, at: (i32, i32)) -> Drawn {
    sheet.draw_text(text, &font().pos(Pos::new(HPos::Left, VPos::Center)), at)
}

/// A generous guess at the width of `text`.
pub fn text_width(text: &str) -> i32 {
    7 * text.chars().count() as i32
}

pub fn font() -> TextStyle<'static> {
    // Plotters divides the size by 1.24.
    (super::FONTS, 15).into_font().color(&ink::TEXT)
}

/// To so many significant digits, with no trailing zeros, and a true minus sign.
pub fn number(value: f64, digits: i32) -> String {
    if value.abs() < 1e-12 {
        return "0".to_owned();
    }
    let places = (digits - 1 - libm::log10(value.abs()).floor() as i32).max(0) as usize;
    let text = format!("{value:.places$}").replace('-', "−");
    if places > 0 { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// `text` as one quoted cell of a TSV file, if it needs that to stay text.
pub fn cell(text: &str) -> String {
    let text = as_text(text).replace(char::is_control, " ");
    if text.contains('"') { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_keep_their_zeros_before_the_point() {
        assert_eq!(
            [-0.75, 1200.0, 0.000_123_4, -1e-17].map(|value| number(value, 3)),
            ["−0.75", "1200", "0.000123", "0"]
        );
    }
}
