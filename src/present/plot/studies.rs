//! The figures of the Lab's lesson on studies.

use super::chart::{Chart, Mark, Series};
use super::{Figure, ink};
use crate::lab::studies::Called;

pub fn one_gene(called: &Called, size: [u32; 2]) -> Figure {
    let series =
        [("Species A", -0.2), ("Species B", 0.2)].into_iter().enumerate().map(|(side, (name, aside))| Series {
            name: name.to_owned(),
            points: called.quirk[side]
                .iter()
                .zip(1..)
                .map(|(&level, study)| (f64::from(study) + aside, level.into()))
                .collect(),
            colour: ink::SPECIES[side],
            mark: Mark::Bars(0.36),
        });
    Chart { x_label: "Study".to_owned(), y_label: "Level (log2)".to_owned(), whole_x: true, series: series.collect() }
        .draw(size)
}

pub fn calls(called: &Called, now: usize, size: [u32; 2]) -> Figure {
    let point = |kind: usize, studies: usize| (studies as f64, called.calls[studies - 1][kind] as f64);
    let curve = |kind: usize, name: &str, colour| Series {
        name: name.to_owned(),
        points: (1..=called.calls.len()).map(|studies| point(kind, studies)).collect(),
        colour,
        mark: Mark::Dotted,
    };
    let now = Series {
        name: "Now".to_owned(),
        points: vec![point(0, now), point(1, now)],
        colour: ink::TEXT,
        mark: Mark::Points(7),
    };
    let series = vec![curve(0, "True shifts", ink::CONSERVED), curve(1, "Other calls", ink::DIVERGED), now];
    Chart { x_label: "Studies of each species".to_owned(), y_label: "Genes called".to_owned(), whole_x: true, series }
        .draw(size)
}
