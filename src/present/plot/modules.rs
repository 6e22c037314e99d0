//! The whole alignment at a glance: a disc for each module, coloured by its preservation.

use std::fmt::Write;

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::frame::{self, cell, number, text_width};
use super::labels::{Flow, LINE, fitted, put, remark};
use super::{Canvas, Figure, Hint, Target, ink};
use crate::analysis::{Cluster, Clusters, Preservation, nearest_modules};
use crate::notice::counted;
use crate::present::layout::around_first;
use crate::present::layout::labels::{Anchor, Disc, Room};
use crate::progress::Pace;
use crate::record::Comparison;

const MOST_MODULES: usize = 60;
const RADII: [f64; 2] = [4.0, 22.0];
const WIDEST_LABEL: i32 = 150;
/// Keeps the discs, and the labels of the outer ones, inside the figure.
const BORDER: [f64; 2] = [50.0, 34.0];

pub async fn modules(comparison: &Comparison, clusters: &Clusters, canvas: &Canvas, pace: &Pace) -> Figure {
    let mut places: Vec<usize> = (0..clusters.groups.len()).collect();
    places.sort_by_key(|&place| std::cmp::Reverse(clusters.groups[place].members.len()));
    places.truncate(MOST_MODULES);
    let shown: Vec<&Cluster> = places.iter().map(|&place| &clusters.groups[place]).collect();
    let Some(largest) = shown.first() else { return remark("No module was found.", canvas) };
    let links = nearest_modules(comparison, clusters.rule.side, &shown);

    let mut key = Flow::new(canvas.size[0] as i32);
    let mut entries = vec![
        (format!("Strongly preserved, Z ≥ {}", Preservation::STRONG), ink::CONSERVED.filled()),
        (format!("Moderately, Z ≥ {}", Preservation::WEAK), ink::CONSERVED.mix(0.4).filled()),
        ("No evidence".to_owned(), ink::DIVERGED.filled()),
    ];
    let styles: Vec<ShapeStyle> = entries.iter().map(|entry| entry.1).chain([ink::NEUTRAL.filled()]).collect();
    entries.extend(
        shown.iter().any(|module| module.preservation.scores.is_none()).then(|| ("Not tested".to_owned(), styles[3])),
    );
    let entry_places: Vec<_> = entries.iter().map(|(text, _)| key.place(16 + text_width(text))).collect();
    let style = |module: &Cluster| match module.preservation.z() {
        Some(z) => styles[usize::from(z < Preservation::STRONG) + usize::from(z < Preservation::WEAK)],
        None => styles[3],
    };

    let top = key.height();
    let frame = [f64::from(canvas.size[0]), f64::from(canvas.size[1]) - f64::from(top)];
    let centres = stretched(around_first(shown.len(), &links, pace).await, frame);
    let widest = RADII[1].min((frame[0] * frame[1] / shown.len() as f64).sqrt() / 4.0);
    let disc = |(module, centre): (&&Cluster, [f64; 2])| Disc {
        centre,
        radius: (widest * (module.members.len() as f64 / largest.members.len() as f64).sqrt()).max(RADII[0]),
    };
    let discs: Vec<Disc> = shown.iter().zip(centres).map(disc).collect();
    let pixel = |[x, y]: [f64; 2]| (x as i32, y as i32 + top);
    let (mut room, mut data) =
        (Room::new(frame, discs.clone(), 2.0), String::from("module\tname\tpairs\tpreservation\n"));
    let (svg, hints) = frame::render(canvas.size, |sheet| {
        for ((text, style), &(x, y)) in entries.iter().zip(&entry_places) {
            sheet.draw(&Circle::new((x + 5, y), 5, *style))?;
            frame::write(sheet, text, (x + 16, y))?;
        }
        for &(from, to) in &links {
            sheet.draw(&PathElement::new([pixel(discs[from].centre), pixel(discs[to].centre)], ink::AXIS.mix(0.5)))?;
        }
        let mut hints = Vec::new();
        for ((module, &disc), &place) in shown.iter().zip(&discs).zip(&places) {
            // The paper under a pale disc hides the links that end in it.
            sheet.draw(&Circle::new(pixel(disc.centre), disc.radius as i32, ink::PAPER.filled()))?;
            sheet.draw(&Circle::new(pixel(disc.centre), disc.radius as i32, style(module)))?;
            let label = fitted(&format!("{}. {}", place + 1, module.short_name()), WIDEST_LABEL);
            if let Some(free) = room.take(disc, [text_width(&label), LINE].map(f64::from), [0.0, 1.0]) {
                let anchor = match free.anchor {
                    Anchor::Start => HPos::Left,
                    Anchor::Middle => HPos::Center,
                    Anchor::End => HPos::Right,
                };
                put(sheet, &label, pixel([free.x(), free.area.low[1].midpoint(free.area.high[1])]), anchor, ink::TEXT)?;
            }
            let (name, size, z) = (module.name(), module.members.len(), module.preservation.z());
            let mut lines = vec![format!("{}. {name}", place + 1), counted(size, "pair")];
            lines.extend(z.map(|z| format!("Preservation Z: {}", number(z, 2))));
            hints.push(Hint { at: pixel(disc.centre).into(), lines, target: Some(Target::Module(place)) });
            let _ = writeln!(
                data,
                "{}\t{}\t{size}\t{}",
                place + 1,
                cell(&name),
                z.map_or(String::new(), |z| format!("{z:.2}"))
            );
        }
        Ok(hints)
    });
    Figure { svg, size: canvas.size, hints, data, corners: None }
}

/// Fills `frame`, but for its border.
fn stretched(points: Vec<[f64; 2]>, frame: [f64; 2]) -> Vec<[f64; 2]> {
    let ends = [0, 1].map(|axis| {
        let values = points.iter().map(|point| point[axis]);
        (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max))
    });
    let place = |value: f64, axis: usize| {
        let (low, high) = ends[axis];
        let share = if high > low { (value - low) / (high - low) } else { 0.5 };
        BORDER[axis] + share * (frame[axis] - 2.0 * BORDER[axis])
    };
    points.into_iter().map(|[x, y]| [place(x, 0), place(y, 1)]).collect()
}
