//! A scene as an SVG file, and its links as a table.

use super::legend::Legend;
use super::paint::Painter;
use super::scene::Scene;
use netkin::protocol::drawing::{Palette, Svg};
use netkin::protocol::{Cell, PairLink, Table};

pub fn svg(scene: &Scene, species: &[String; 2]) -> String {
    let mut svg = Svg::default();
    let unnamed = Painter { surface: &mut svg, scene, palette: &Palette::PAPER }.everything();
    svg.with_legend(scene.size, &Legend { scene, species, unnamed }.groups()).0
}

pub fn links(scene: &Scene) -> String {
    let row = |link: &PairLink| {
        let [from, to] = link.ends.map(|end| &scene.network.nodes[end].pair.name);
        let names = [&from.a, &from.b, &to.a, &to.b].map(|name| Cell::from(name.as_str()));
        names
            .into_iter()
            .chain([link.strengths[0], link.strengths[1], link.excess_link_score].map(Cell::from))
            .collect()
    };
    let columns = vec!["from_a", "from_b", "to_a", "to_b", "strength_a", "strength_b", "excess_link_score"];
    let table = Table { name: "network", columns, rows: scene.shown_links().map(row).collect() };
    String::from_utf8_lossy(&table.to_tsv()).into_owned()
}
