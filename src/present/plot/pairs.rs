//! Figures whose points are genes, samples or links.

use plotters::style::RGBColor;

use super::bars::{self, Bar};
use super::chart::{Chart, Mark, Series};
use super::{Canvas, Figure, ink};
use crate::data::{Pair, Side};
use crate::kernel::Arrange;
use crate::record::Comparison;
use crate::score::Relation;

/// A series' name, colour and mark.
type Look<'a> = (&'a str, RGBColor, Mark);
/// The place of its series, its position, and what it stands for.
type Point<T> = (usize, (f64, f64), T);

/// One gene's expression, from its highest sample down, in the first data set that has it. Empty for a link list.
pub fn profile(comparison: &Comparison, pair: Pair, side: Side, canvas: &Canvas) -> Figure {
    let (problem, side) = (&comparison.problem(), side as usize);
    let mut samples = Vec::new();
    if let Some(table) = [&problem.a.network, &problem.b.network][side].table() {
        let values = table.values.row([pair.0.index(), pair.1.index()][side]);
        let span = table.spans().find(|span| values[span.clone()].iter().any(|value| !value.is_nan())).unwrap_or(0..0);
        samples.extend(values[span.clone()].iter().zip(&table.samples[span]).filter(|(value, _)| !value.is_nan()));
    }
    samples.arrange_by(|x, y| y.0.total_cmp(x.0));
    let points = samples.into_iter().zip(1..).map(|((&value, name), rank)| (0, (f64::from(rank), value.into()), name));
    let name = format!("{} in {}", comparison.labels(pair)[side], canvas.species[side]);
    draw(
        ["Sample, by rank", "Expression (log)"],
        &[(&name, ink::SPECIES[side], Mark::Dotted)],
        points.collect(),
        |sample| (*sample).clone(),
        canvas,
    )
}

/// The pair's link to each other aligned pair, in A against B.
pub fn links(comparison: &Comparison, pair: Pair, canvas: &Canvas) -> Figure {
    let others = comparison.alignment.pairs().filter(|other| other.0 != pair.0 && other.1 != pair.1);
    let points = others.filter_map(|other| {
        let (a, b, score) = comparison.link(pair, other);
        (a != 0.0 || b != 0.0).then(|| (usize::from(score.link > 0.0), (a.into(), b.into()), other))
    });
    if comparison.link_score.table.is_binary() {
        return link_counts(points.map(|point| point.1).collect(), canvas);
    }
    let [x, y] = [0, 1].map(|side| format!("Link of {} in {}", comparison.labels(pair)[side], canvas.species[side]));
    let looks =
        [("Against the pair", ink::DIVERGED, Mark::Points(2)), ("For the pair", ink::CONSERVED, Mark::Points(2))];
    draw([&x, &y], &looks, points.collect(), |&pair| title(comparison, pair), canvas)
}

/// Links without weights would all fall on three points, so they are counted.
fn link_counts(links: Vec<(f64, f64)>, canvas: &Canvas) -> Figure {
    let bar = |name, colour, has: (bool, bool)| Bar {
        name,
        colour,
        count: links.iter().filter(|(a, b)| (*a != 0.0, *b != 0.0) == has).count(),
    };
    let counts = [
        bar("In both species".to_owned(), ink::CONSERVED, (true, true)),
        bar(format!("Only in {}", canvas.species[0]), ink::SPECIES[0], (true, false)),
        bar(format!("Only in {}", canvas.species[1]), ink::SPECIES[1], (false, true)),
    ];
    bars::draw(&counts, "Links to aligned pairs", canvas.size)
}

/// The paper's Fig. 5. `clustered` has places among the aligned pairs, rising.
pub fn sequence_and_links(comparison: &Comparison, clustered: &[usize], canvas: &Canvas) -> Figure {
    let points = comparison.with_sequence_scores().map(|(place, pair, score)| {
        let series =
            if pair.relation == Relation::Listed { usize::from(clustered.binary_search(&place).is_ok()) } else { 2 };
        (series, (pair.excess_link_score, score), pair.pair())
    });
    let looks = [
        ("Aligned pair", ink::NEUTRAL, Mark::Points(2)),
        ("Clustered gene", ink::CONSERVED, Mark::Points(3)),
        ("Not listed", ink::DIVERGED, Mark::Points(4)),
    ];
    draw(["Excess link score ΔS", "Sequence score"], &looks, points.collect(), |&pair| title(comparison, pair), canvas)
}

fn title(comparison: &Comparison, pair: Pair) -> String {
    comparison.labels(pair).join(" ↔ ")
}

fn draw<T>(
    [x, y]: [&str; 2],
    looks: &[Look],
    mut points: Vec<Point<T>>,
    name: impl Fn(&T) -> String,
    canvas: &Canvas,
) -> Figure {
    points.arrange_by_key(|point| point.0);
    let series = points.chunk_by(|x, y| x.0 == y.0).map(|own| {
        let (name, colour, mark) = looks[own[0].0];
        // Large dots pick out a few pairs. Thousands of them would hide the rest.
        let mark = if own.len() > 1000 { Mark::Points(2) } else { mark };
        Series { name: name.to_owned(), points: own.iter().map(|point| point.1).collect(), colour, mark }
    });
    let chart = Chart { x_label: x.to_owned(), y_label: y.to_owned(), whole_x: false, series: series.collect() };
    chart.draw_named(canvas, &|place| name(&points[place].2))
}
