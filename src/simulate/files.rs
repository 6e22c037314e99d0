//! A simulation as the files that a user would bring.

use std::fmt::Write as _;
use std::io::Write as _;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::Simulation;
use crate::data::{Network, Pair};

/// `a.tsv.gz`, `b.tsv.gz`, `similarity.tsv` and `truth.tsv`, with their bytes.
pub fn case_files(simulation: &Simulation) -> Vec<(&'static str, Vec<u8>)> {
    let inputs = &simulation.inputs;
    let line = |(a, b): Pair| format!("{}\t{}", inputs.a.names().name(a.index()), inputs.b.names().name(b.index()));
    let hits = inputs.similarity.pairs();
    let is_graded = hits.iter().any(|hit| hit.strength != 1.0);
    let ending = |strength| if is_graded { format!("\t{strength}\n") } else { "\n".to_owned() };
    let similarity: String = hits.iter().map(|hit| line(hit.pair()) + &ending(hit.strength)).collect();
    vec![
        ("a.tsv.gz", compressed(&text(&inputs.a))),
        ("b.tsv.gz", compressed(&text(&inputs.b))),
        ("similarity.tsv", similarity.into_bytes()),
        ("truth.tsv", simulation.truth.pairs().map(|pair| line(pair) + "\n").collect::<String>().into_bytes()),
    ]
}

/// `terms_a.tsv` and `terms_b.tsv`, which annotate each gene with its module or complex.
pub fn annotation_files(simulation: &Simulation) -> [(&'static str, Vec<u8>); 2] {
    let (inputs, [modules_a, modules_b]) = (&simulation.inputs, &simulation.modules);
    let noun = if inputs.a.table().is_some() { "module" } else { "complex" };
    [("terms_a.tsv", &inputs.a, modules_a), ("terms_b.tsv", &inputs.b, modules_b)].map(|(name, network, modules)| {
        let genes = network.names().iter().zip(modules);
        let rows = genes.filter_map(|(gene, &module)| Some(format!("{gene}\t{noun} {}\n", module? + 1)));
        (name, format!("gene\tterm\n{}", rows.collect::<String>()).into_bytes())
    })
}

fn text(network: &Network) -> String {
    let mut text = String::new();
    // Writing to a string cannot fail.
    match network {
        Network::Expression(table) => {
            let _ = writeln!(text, "gene\t{}", table.samples.join("\t"));
            for (gene, profile) in table.genes.iter().zip(table.values.iter_rows()) {
                text.push_str(gene);
                for value in profile {
                    let _ = write!(text, "\t{value:.3}");
                }
                text.push('\n');
            }
        }
        Network::Links(list) => {
            let is_weighted = !list.is_binary();
            for link in list.links() {
                let (from, to) = (list.nodes.name(link.from as usize), list.nodes.name(link.to as usize));
                let weight = if is_weighted { format!("\t{:.4}", link.weight) } else { String::new() };
                let _ = writeln!(text, "{from}\t{to}{weight}");
            }
        }
    }
    text
}

pub(super) fn compressed(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}
