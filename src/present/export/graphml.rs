//! The aligned network as GraphML: a node for each aligned pair.

use std::collections::BTreeSet;
use std::io;

use quick_xml::events::{BytesDecl, BytesText, Event};

use super::markup::printable;
use super::table::rounded;
use crate::analysis::{Clusters, strong_links};
use crate::data::Side;
use crate::progress::Pace;
use crate::record::{Comparison, ScoredPair};

type Writer = quick_xml::Writer<Vec<u8>>;

const NAMESPACE: &str = "http://graphml.graphdrawing.org/xmlns";
/// Of a table's correlations, about so many of each gene's highest are written.
const LINKS_PER_GENE: usize = 8;

/// The attributes of one type that nodes, or edges, have.
struct Keys {
    owner: &'static str,
    kind: &'static str,
    names: &'static [&'static str],
}

const KEYS: [Keys; 4] = [
    // Cytoscape shows a node's `name`, and Gephi its `label`.
    Keys { owner: "node", kind: "string", names: &["name", "label", "gene_a", "gene_b", "relation"] },
    Keys { owner: "node", kind: "double", names: &["probability", "link_score", "excess_link_score"] },
    Keys { owner: "node", kind: "int", names: &["cluster"] },
    Keys { owner: "edge", kind: "double", names: &["strength_a", "strength_b", "link_excess"] },
];

pub async fn graphml(comparison: &Comparison, clusters: &Clusters, pace: &Pace) -> Vec<u8> {
    let mut links = BTreeSet::new();
    for side in [Side::A, Side::B] {
        let (wiring, genes) = (&comparison.species(side).wiring, comparison.aligned_genes(side));
        links.extend(strong_links(wiring, &genes, LINKS_PER_GENE, &pace.nth(side as usize, 2)).await.0);
    }
    document(comparison, clusters, &links).expect("writing to memory cannot fail")
}

/// A link is given by the places of its two pairs in the alignment.
fn document(comparison: &Comparison, clusters: &Clusters, links: &BTreeSet<[usize; 2]>) -> io::Result<Vec<u8>> {
    let is_directed = comparison.problem().directions().len() > 1;
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 1);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    writer.create_element("graphml").with_attribute(("xmlns", NAMESPACE)).write_inner_content(|writer| {
        write_keys(writer)?;
        let direction = if is_directed { "directed" } else { "undirected" };
        writer.create_element("graph").with_attribute(("edgedefault", direction)).write_inner_content(|writer| {
            write_nodes(writer, comparison, clusters)?;
            let both_ways = links.iter().flat_map(|&[x, y]| [(x, y), (y, x)]);
            let mut edges = both_ways.filter(|(from, to)| is_directed || from < to);
            edges.try_for_each(|(from, to)| write_edge(writer, comparison, from, to))
        })?;
        Ok(())
    })?;
    let mut bytes = writer.into_inner();
    bytes.push(b'\n');
    Ok(bytes)
}

fn write_keys(writer: &mut Writer) -> io::Result<()> {
    for Keys { owner, kind, names } in KEYS {
        for &name in names {
            let attributes = [("id", name), ("for", owner), ("attr.name", name), ("attr.type", kind)];
            writer.create_element("key").with_attributes(attributes).write_empty()?;
        }
    }
    Ok(())
}

fn write_nodes(writer: &mut Writer, comparison: &Comparison, clusters: &Clusters) -> io::Result<()> {
    let mut cluster_of = vec![None; clusters.pairs.len()];
    for (cluster, number) in clusters.groups.iter().zip(1..) {
        cluster.members.iter().for_each(|&member| cluster_of[member] = Some(number));
    }
    for (place, (pair, cluster)) in comparison.pairs.iter().zip(cluster_of).enumerate() {
        writer
            .create_element("node")
            .with_attribute(("id", node_id(place).as_str()))
            .write_inner_content(|writer| describe_pair(writer, comparison, pair, cluster))?;
    }
    Ok(())
}

fn describe_pair(
    writer: &mut Writer,
    comparison: &Comparison,
    pair: &ScoredPair,
    cluster: Option<usize>,
) -> io::Result<()> {
    let ([gene_a, gene_b], label) = (comparison.names(pair.pair()), comparison.labels(pair.pair()).join(" / "));
    write_text(writer, "name", &label)?;
    write_text(writer, "label", &label)?;
    write_text(writer, "gene_a", gene_a)?;
    write_text(writer, "gene_b", gene_b)?;
    write_text(writer, "relation", pair.relation.word())?;
    if let Some(probability) = pair.probability {
        write_number(writer, "probability", probability)?;
    }
    write_number(writer, "link_score", pair.link_score)?;
    write_number(writer, "excess_link_score", pair.excess_link_score)?;
    cluster.map_or(Ok(()), |number| write_text(writer, "cluster", &number.to_string()))
}

/// Writes nothing if neither network has a link in this direction.
fn write_edge(writer: &mut Writer, comparison: &Comparison, from: usize, to: usize) -> io::Result<()> {
    let (strength_a, strength_b, score) = comparison.link(comparison.pairs[from].pair(), comparison.pairs[to].pair());
    if strength_a == 0.0 && strength_b == 0.0 {
        return Ok(());
    }
    let (source, target) = (node_id(from), node_id(to));
    let ends = [("source", source.as_str()), ("target", target.as_str())];
    writer.create_element("edge").with_attributes(ends).write_inner_content(|writer| {
        write_number(writer, "strength_a", strength_a.into())?;
        write_number(writer, "strength_b", strength_b.into())?;
        write_number(writer, "link_excess", score.excess)
    })?;
    Ok(())
}

fn node_id(place: usize) -> String {
    format!("n{place}")
}

fn write_number(writer: &mut Writer, key: &str, number: f64) -> io::Result<()> {
    write_text(writer, key, &rounded(number).to_string())
}

fn write_text(writer: &mut Writer, key: &str, text: &str) -> io::Result<()> {
    writer.create_element("data").with_attribute(("key", key)).write_text_content(BytesText::new(&printable(text)))?;
    Ok(())
}
