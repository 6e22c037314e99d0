//! The listed pairs by the size of their shifts and by how sure these are.

use std::fmt::Write;

use super::chart::{Chart, Mark, Series};
use super::frame::text_width;
use super::labels::LINE;
use super::{Canvas, FONTS, Figure, Target, ink};
use crate::present::export::escaped;
use crate::record::{Findings, Ranking, Step};

const NAMED: usize = 10;

pub fn volcano(findings: &Findings, ranking: &Ranking, canvas: &Canvas) -> Figure {
    let (genes, mut shifts) = (findings.genes(), ranking.pairs.clone());
    let kind = |shift: &Step| if shift.is_shifted { 1 + usize::from(shift.log2_fold > 0.0) } else { 0 };
    let position = |shift: &Step| (shift.log2_fold, shift.score);
    shifts.sort_by_key(|(_, shift)| kind(shift));
    let [a, b] = &canvas.species;
    let looks = [
        ("Not shifted".to_owned(), ink::NEUTRAL),
        (format!("Higher in {a}"), ink::SPECIES[0]),
        (format!("Higher in {b}"), ink::SPECIES[1]),
    ];
    let series = shifts.chunk_by(|x, y| kind(&x.1) == kind(&y.1)).map(|own| {
        let (name, colour) = looks[kind(&own[0].1)].clone();
        Series { name, colour, mark: Mark::Points(2), points: own.iter().map(|(_, shift)| position(shift)).collect() }
    });
    let (x_label, y_label) = (format!("log2 fold, {b} over {a}"), "Score: how surely it is large".to_owned());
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
        .take(4 * NAMED)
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
    let places: Vec<_> = points.iter().map(|(_, (x, y))| (pixel(0, *x), pixel(1, *y))).collect();
    let mut taken: Vec<_> = places.iter().map(|&(x, y)| (x - 2..x + 2, y - 2..y + 2)).collect();
    let mut markup = String::new();
    for ((name, _), &(x, y)) in points.iter().zip(&places).take(NAMED) {
        let name = name.as_ref();
        let (width, rows) = (text_width(name) + 6, y - LINE / 2..y + LINE / 2);
        let sides = [(x + 5..x + 5 + width, x + 5, "start"), (x - 5 - width..x - 5, x - 5, "end")];
        let overlap = |x: &std::ops::Range<i32>, y: &std::ops::Range<i32>| x.start < y.end && y.start < x.end;
        let is_free = |(columns, ..): &(std::ops::Range<i32>, i32, &str)| {
            columns.start > start[0]
                && columns.end < figure.size[0] as i32
                && !taken.iter().any(|other| overlap(columns, &other.0) && overlap(&rows, &other.1))
        };
        let Some((columns, x, anchor)) = sides.into_iter().find(is_free) else { continue };
        let plotters::style::RGBColor(red, green, blue) = ink::TEXT;
        let _ = writeln!(
            markup,
            "<text x=\"{x}\" y=\"{}\" text-anchor=\"{anchor}\" font-family=\"{FONTS}\" font-size=\"11\" fill=\"#{red:02X}{green:02X}{blue:02X}\">{}</text>",
            y + 4,
            escaped(name)
        );
        taken.push((columns, rows));
    }
    figure.svg.insert_str(figure.svg.rfind("</svg>").expect("plotters ends its document"), &markup);
}
