//! Curves and bars over one pair of axes.

use std::collections::BTreeSet;
use std::fmt::Write;

use plotters::prelude::*;

use super::axes::{self, Axis, Plot};
use super::frame::{self, Drawn, Sheet, cell, number};
use super::key::Key;
use super::{Canvas, Figure, Hint, Target, crowd};
use crate::kernel::Arrange;

/// A chart with more points than this draws its unjoined ones as paths.
const CROWD: usize = 2500;
const POINT_OPACITY: f64 = 0.55;

/// The name of each point, by its place among those of all series in turn.
pub type Naming<'a> = &'a dyn Fn(usize) -> String;
/// What a click on each point leads to, by the same places.
pub type Linking<'a> = &'a dyn Fn(usize) -> Target;

#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    Line,
    /// A line with a dot at each point.
    Dotted,
    Dashed,
    Thick,
    /// A thin line, for a fit beside its data.
    Faint,
    /// Of this width.
    Bars(f64),
    /// Unjoined, and of this radius.
    Points(i32),
}

pub struct Series {
    pub name: String,
    /// One that is not finite leaves a gap in the line.
    pub points: Vec<(f64, f64)>,
    pub colour: RGBColor,
    pub mark: Mark,
}

impl Series {
    fn finite(&self) -> impl Iterator<Item = (f64, f64)> + Clone {
        self.points.iter().copied().filter(is_finite)
    }

    /// The runs of points between the gaps.
    fn stretches(&self) -> impl Iterator<Item = &[(f64, f64)]> {
        self.points.split(|point| !is_finite(point)).filter(|stretch| !stretch.is_empty())
    }

    /// Points that fall on one pixel are drawn once, which keeps a genome's figure small.
    fn pixels(&self, plot: &Plot) -> Vec<(i32, i32)> {
        let mut pixels: Vec<_> = self.finite().map(|point| plot.backend_coord(&point)).collect();
        pixels.arrange();
        pixels.dedup();
        pixels
    }

    fn draw_symbol(&self, sheet: &Sheet, (left, middle): (i32, i32)) -> Drawn {
        let (strokes, thickness): (&[_], _) = match self.mark {
            Mark::Dashed => (&[(0, 7), (11, 18)], 2),
            Mark::Thick => (&[(0, 18)], 4),
            _ => (&[(0, 18)], 2),
        };
        for (from, to) in strokes {
            let ends = [(left + from, middle), (left + to, middle)];
            sheet.draw(&PathElement::new(ends, self.colour.stroke_width(thickness)))?;
        }
        if self.mark == Mark::Dotted {
            sheet.draw(&Circle::new((left + 9, middle), 3, self.colour.filled()))?;
        }
        Ok(())
    }
}

fn is_finite((x, y): &(f64, f64)) -> bool {
    x.is_finite() && y.is_finite()
}

pub struct Chart {
    pub x_label: String,
    pub y_label: String,
    /// The horizontal axis counts something.
    pub whole_x: bool,
    pub series: Vec<Series>,
}

impl Chart {
    pub fn draw(self, size: [u32; 2]) -> Figure {
        Figure { data: self.data(None), ..self.picture(size, None, None) }
    }

    /// All points must be finite.
    pub fn draw_named(self, canvas: &Canvas, names: Naming) -> Figure {
        let data = if canvas.with_data { self.data(Some(names)) } else { String::new() };
        Figure { data, ..self.picture(canvas.size, Some(names), None) }
    }

    /// As [`Chart::draw_named`], with points that can be clicked.
    pub fn draw_linked(self, canvas: &Canvas, names: Naming, targets: Linking) -> Figure {
        let data = if canvas.with_data { self.data(Some(names)) } else { String::new() };
        Figure { data, ..self.picture(canvas.size, Some(names), Some(targets)) }
    }

    fn picture(&self, size: [u32; 2], names: Option<Naming>, targets: Option<Linking>) -> Figure {
        let (is_crowded, mut crowds) = (self.points().count() > CROWD, String::new());
        let (mut svg, (hints, corners)) = frame::render(size, |sheet| {
            let (x, y) = self.axes();
            let key = self.key(size[0] as i32);
            key.draw(sheet)?;
            let mut plot = axes::draw(sheet, &x, Some(&y), key.height())?;
            for series in &self.series {
                match series.mark {
                    Mark::Points(radius) if is_crowded => {
                        crowds += &crowd::dots(&series.pixels(&plot), radius, series.colour, POINT_OPACITY);
                    }
                    _ => draw_series(&mut plot, series)?,
                }
            }
            let corners = [(x.range.start, y.range.start), (x.range.end, y.range.end)];
            Ok((self.hints(&plot, names, targets), corners.map(|at| (plot.backend_coord(&at).into(), at.into()))))
        });
        svg.insert_str(svg.rfind("</svg>").expect("plotters ends its document"), &crowds);
        Figure { svg, size, hints, data: String::new(), corners: Some(corners) }
    }

    fn axes(&self) -> (Axis, Axis) {
        let corners = self.series.iter().flat_map(|series| {
            series.finite().flat_map(|(x, y)| match series.mark {
                Mark::Bars(width) => [(x - width / 2.0, 0.0), (x + width / 2.0, y)],
                _ => [(x, y); 2],
            })
        });
        let x = Axis::spanning(&self.x_label, corners.clone().map(|(x, _)| x), 0.03);
        (Axis { whole: self.whole_x, ..x }, Axis::spanning(&self.y_label, corners.map(|(_, y)| y), 0.06))
    }

    fn key(&self, width: i32) -> Key<'_> {
        let mut key = Key::new(width);
        for series in &self.series {
            match series.mark {
                Mark::Faint => {}
                Mark::Bars(_) => key.bar(&series.name, series.colour.filled()),
                Mark::Points(_) => key.dot(&series.name, series.colour.filled()),
                _ => key.add(18, &series.name, |sheet, at| series.draw_symbol(sheet, at)),
            }
        }
        key
    }

    fn points(&self) -> impl Iterator<Item = (&Series, (f64, f64))> {
        self.series.iter().flat_map(|series| series.finite().map(move |point| (series, point)))
    }

    /// In a crowd, one for each few pixels: that of the point on top.
    fn hints(&self, plot: &Plot, names: Option<Naming>, targets: Option<Linking>) -> Vec<Hint> {
        let count: usize = self.series.iter().map(|series| series.points.len()).sum();
        let (mut taken, spacing) = (BTreeSet::new(), if count > 2 * CROWD { 8 } else { 4 });
        let hint = |(place, (series, (x, y))): (usize, (&Series, (f64, f64)))| {
            let at: [i32; 2] = plot.backend_coord(&(x, y)).into();
            (!matches!(series.mark, Mark::Points(_)) || taken.insert(at.map(|pixel| pixel / spacing))).then(|| {
                let values = [(&self.x_label, x), (&self.y_label, y)]
                    .map(|(label, value)| format!("{label}: {}", number(value, 3)));
                let name = names.map_or_else(|| series.name.clone(), |name| name(place));
                Hint {
                    at,
                    lines: [name].into_iter().chain(values).collect(),
                    target: targets.map(|target| target(place)),
                }
            })
        };
        let points: Vec<_> = self.points().enumerate().collect();
        let mut hints: Vec<Hint> = points.into_iter().rev().filter_map(hint).collect();
        hints.reverse();
        hints
    }

    fn data(&self, names: Option<Naming>) -> String {
        let named = if names.is_none() { "" } else { "\tname" };
        let mut table = format!("series\t{}\t{}{named}\n", cell(&self.x_label), cell(&self.y_label));
        for (place, (series, (x, y))) in self.points().enumerate() {
            let name = names.map(|name| format!("\t{}", cell(&name(place)))).unwrap_or_default();
            let _ = writeln!(table, "{}\t{x}\t{y}{name}", cell(&series.name));
        }
        table
    }
}

fn draw_series(plot: &mut Plot, series: &Series) -> Drawn {
    let colour = series.colour;
    match series.mark {
        Mark::Points(radius) => {
            let dot = |point| Circle::new(point, radius, colour.mix(POINT_OPACITY).filled());
            plot.draw_series(series.finite().map(dot))?;
        }
        Mark::Bars(width) => {
            let bar = |(x, y)| Rectangle::new([(x - 0.44 * width, 0.0), (x + 0.44 * width, y)], colour.filled());
            plot.draw_series(series.finite().map(bar))?;
        }
        mark => series.stretches().try_for_each(|stretch| draw_line(plot, stretch, colour, mark))?,
    }
    Ok(())
}

fn draw_line(plot: &mut Plot, stretch: &[(f64, f64)], colour: RGBColor, mark: Mark) -> Drawn {
    let points = stretch.iter().copied();
    match (mark, stretch) {
        (Mark::Faint, _) => plot.draw_series(LineSeries::new(points, colour.mix(0.55))),
        (_, &[alone]) => plot.draw_series([Circle::new(alone, 3, colour.filled())]),
        (Mark::Thick, _) => plot.draw_series(LineSeries::new(points, colour.stroke_width(4))),
        (Mark::Dotted, _) => plot.draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3)),
        (Mark::Dashed, _) => plot.draw_series(DashedLineSeries::new(points, 7, 4, colour.stroke_width(2))),
        _ => plot.draw_series(LineSeries::new(points, colour.stroke_width(2))),
    }?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::present::plot::ink;

    fn chart(name: &str, points: Vec<(f64, f64)>) -> Figure {
        let series = vec![Series { name: name.to_owned(), points, colour: ink::ACCENT, mark: Mark::Dotted }];
        Chart { x_label: format!("x in {name}"), y_label: "y".to_owned(), whole_x: false, series }.draw([400, 300])
    }

    #[test]
    fn a_name_stays_text_in_the_figure_and_its_data() {
        let figure = chart("=<b>&", vec![(0.0, 1.0)]);
        assert!(figure.svg.contains("=&lt;b&gt;&amp;") && !figure.svg.contains("<b>"));
        assert_eq!(figure.data.lines().nth(1), Some("'=<b>&\t0\t1"));
        assert_eq!(chart(" =1+1", vec![(0.0, 1.0)]).data.lines().nth(1), Some("' =1+1\t0\t1"));
    }

    #[test]
    fn hints_lie_where_the_points_are_drawn_and_skip_gaps() {
        let figure = chart("curve", vec![(0.0, 1.0), (1.0, f64::NAN), (2.0, 3.0)]);
        assert_eq!(figure.hints.len(), 2);
        for Hint { at: [x, y], .. } in figure.hints {
            assert!(figure.svg.contains(&format!("cx=\"{x}\" cy=\"{y}\"")));
        }
    }

    #[test]
    fn a_line_breaks_at_a_gap_and_a_lone_point_becomes_a_dot() {
        let points = [1.0, 2.0, f64::NAN, 3.0, f64::NAN, 1.0, 2.0, 1.0];
        let points = (0..).map(f64::from).zip(points).collect();
        let series = vec![Series { name: "s".into(), points, colour: ink::ACCENT, mark: Mark::Line }];
        let svg = Chart { x_label: "x".into(), y_label: "y".into(), whole_x: false, series }.draw([400, 300]).svg;
        let lines = svg.lines().filter(|line| line.starts_with("<polyline") && line.contains("#2553C9"));
        // The first is the legend's.
        assert_eq!(lines.skip(1).map(|line| line.matches(',').count()).collect::<Vec<_>>(), [2, 3]);
        assert_eq!(svg.matches("<circle").count(), 1);
    }

    #[test]
    fn a_point_that_is_drawn_over_a_crowd_has_the_hint_there() {
        let series =
            |name: &str, points| Series { name: name.into(), points, colour: ink::TEXT, mark: Mark::Points(2) };
        let crowd = (0..10_000).map(|k| (f64::from(k % 100), f64::from(k / 100))).collect();
        let series = vec![series("many", crowd), series("few", (0..20).map(|k| (f64::from(5 * k), 50.0)).collect())];
        let figure = Chart { x_label: "x".into(), y_label: "y".into(), whole_x: false, series }.draw([600, 400]);
        assert_eq!(figure.hints.iter().filter(|hint| hint.lines[0] == "few").count(), 20);
        let places: BTreeSet<_> = figure.hints.iter().map(|hint| hint.at.map(|pixel| pixel / 8)).collect();
        assert_eq!(places.len(), figure.hints.len());
    }

    #[test]
    fn a_crowd_has_a_dot_under_each_hint_and_its_numbers_on_request() {
        let draw = |with_data| {
            let points = (0..3600).map(|k| (f64::from(k % 60), f64::from(k / 60))).collect();
            let series = vec![Series { name: "all".to_owned(), points, colour: ink::CONSERVED, mark: Mark::Points(2) }];
            let chart = Chart { x_label: "x".to_owned(), y_label: "y".to_owned(), whole_x: false, series };
            chart.draw_named(&Canvas { size: [600, 400], species: Default::default(), with_data }, &|k| format!("g{k}"))
        };
        let figure = draw(false);
        assert_eq!((figure.svg.matches("h.01").count(), figure.hints.len(), &*figure.data), (3600, 3600, ""));
        assert!(figure.hints.iter().all(|Hint { at: [x, y], .. }| figure.svg.contains(&format!("M{x} {y}h"))));
        assert_eq!(draw(true).data.lines().last(), Some("all\t59\t59\tg3599"));
    }

    #[test]
    fn a_chart_without_points_keeps_its_axes() {
        assert!(chart("none", vec![]).svg.contains("x in none"));
    }
}
