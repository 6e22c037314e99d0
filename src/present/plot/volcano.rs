//! The listed pairs by the size of their shifts and by how sure these are.

use std::fmt::Write;

use plotters::style::RGBColor;

use super::chart::{Chart, Mark, Series};
use super::frame::text_width;
use super::labels::{LINE, fitted};
use super::{Canvas, Figure, Target, ink};
use crate::kernel::Arrange;
use crate::notice::thousands;
use crate::present::export::escaped;
use crate::present::font::{FONT_SIZE, FONTS};
use crate::present::layout::labels::{Disc, Room};
use crate::record::{Findings, Ranking, Step};

const NAMED: usize = 10;
const LONGEST_NAME: i32 = 130;

pub fn volcano(findings: &Findings, ranking: &Ranking, canvas: &Canvas) -> Figure {
    let (genes, mut shifts) = (findings.genes(), ranking.pairs.clone());
    let kind = |shift: &Step| if shift.is_shifted { 1 + usize::from(shift.log2_fold > 0.0) } else { 0 };
    let position = |shift: &Step| (shift.log2_fold, shift.score);
    shifts.arrange_by_key(|(_, shift)| kind(shift));
    let [a, b] = &canvas.species;
    let looks = [
        ("Not shifted".to_owned(), ink::NEUTRAL),
        (format!("Higher in {a}"), ink::SPECIES[0]),
        (format!("Higher in {b}"), ink::SPECIES[1]),
    ];
    let series = shifts.chunk_by(|x, y| kind(&x.1) == kind(&y.1)).map(|own| {
        let (name, colour) = &looks[kind(&own[0].1)];
        let (name, colour) = (format!("{name} ({})", thousands(own.len())), *colour);
        Series { name, colour, mark: Mark::Points(2), points: own.iter().map(|(_, shift)| position(shift)).collect() }
    });
    let (x_label, y_label) = (format!("Shift in log2, {b} over {a}"), "How surely it is large (score)".to_owned());
    let name = |place: usize| {
        let (pair, shift) = &shifts[place];
        format!("{}, in {}", genes.labels(*pair).join(" ↔ "), findings.compared_names(shift.sample)[0])
    };
    let target = |place: usize| Target::Genes(genes.names(shifts[place].0).map(str::to_owned));
    let mut figure =
        Chart { x_label, y_label, whole_x: false, series: series.collect() }.draw_linked(canvas, &name, &target);
    let surest: Vec<_> = ranking
        .shifted_pairs()
        .iter()
        .take(2 * NAMED)
        .map(|(pair, shift)| (genes.labels(*pair)[0], position(shift)))
        .collect();
    write_names(&mut figure, &surest);
    figure
}

/// Names the first points, each on a side where its name covers no other name and none of these points.
pub(super) fn write_names(figure: &mut Figure, points: &[(impl AsRef<str>, (f64, f64))]) {
    let Some([(start, low), (end, high)]) = figure.corners else { return };
    let pixel = |axis: usize, value: f64| {
        start[axis] + ((value - low[axis]) / (high[axis] - low[axis]) * f64::from(end[axis] - start[axis])) as i32
    };
    // The room begins at the upper left corner of the axes.
    let corner = [start[0], end[1]];
    let disc = |(_, (x, y)): &(_, (f64, f64))| Disc {
        centre: [pixel(0, *x) - corner[0], pixel(1, *y) - corner[1]].map(f64::from),
        radius: 2.0,
    };
    let frame = [figure.size[0] as i32 - corner[0], start[1] - corner[1]].map(f64::from);
    let (mut room, mut markup) = (Room::new(frame, points.iter().map(disc).collect(), 1.0), String::new());
    for point in points.iter().take(NAMED) {
        let name = fitted(point.0.as_ref(), LONGEST_NAME);
        let Some(place) = room.take(disc(point), [text_width(&name), LINE].map(f64::from), [1.0, 0.0]) else {
            continue;
        };
        let setting = format!(
            "x=\"{:.0}\" y=\"{:.0}\" dy=\"0.5ex\" text-anchor=\"{}\" font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\"",
            place.x() + f64::from(corner[0]),
            place.area.low[1].midpoint(place.area.high[1]) + f64::from(corner[1]),
            ["start", "middle", "end"][place.anchor as usize],
        );
        let [paper, text] =
            [ink::PAPER, ink::TEXT].map(|RGBColor(red, green, blue)| format!("#{red:02X}{green:02X}{blue:02X}"));
        // A rim keeps the name legible among other points.
        for paint in [format!("fill=\"none\" stroke=\"{paper}\" stroke-width=\"3\""), format!("fill=\"{text}\"")] {
            let _ = writeln!(markup, "<text {setting} {paint}>{}</text>", escaped(&name));
        }
    }
    figure.svg.insert_str(figure.svg.rfind("</svg>").expect("plotters ends its document"), &markup);
}
