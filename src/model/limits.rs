//! Refuses, before any work is done, a run that cannot succeed.

use crate::data::{Network, NetworkPair};
use crate::notice::{Error, thousands};
use crate::settings::{GeneSet, LinkModel, Preset, Role, Settings};

/// Half of what a browser gives a WebAssembly worker, which also holds the files. The command keeps the same limit, so
/// that what runs in one runs in the other.
pub const MEMORY_LIMIT: f64 = 2.0 * GIBIBYTE;
const GIBIBYTE: f64 = 1024.0 * 1024.0 * 1024.0;
/// A gene's features, its place in the shared space and its candidates.
const BYTES_OF_A_GENE: f64 = 4000.0;
/// A listed pair's messages, scores, verdict and rows in the result files. With one family of 1,700 × 1,700 in tables,
/// the command's peak with a report was 1,520 bytes a pair.
const BYTES_OF_A_LISTED_PAIR: f64 = 1600.0;
/// The paper's method has no messages and no verdicts.
const PAPER_BYTES_OF_A_LISTED_PAIR: f64 = 900.0;

pub fn check(inputs: &NetworkPair, settings: &Settings) -> Result<(), Error> {
    check_settings(inputs, settings)?;
    for (network, side) in [(&inputs.a, "A"), (&inputs.b, "B")] {
        if network.size() < 2 {
            let cause = format!("Network {side} has fewer than two nodes, so it has no link to align.");
            return Err(Error::new(cause, "Check that this is the right file, and that it is complete."));
        }
    }
    let (size_a, size_b) = (analysed_size(&inputs.a, settings), analysed_size(&inputs.b, settings));
    let data = network_bytes(&inputs.a, size_a) + network_bytes(&inputs.b, size_b);
    let listed = inputs.similarity.pairs().len().min(size_a.saturating_mul(size_b));
    let (search, list) = match settings.preset {
        Preset::Default => (BYTES_OF_A_GENE * (size_a + size_b) as f64, BYTES_OF_A_LISTED_PAIR * listed as f64),
        Preset::Paper => (paper_bytes(size_a, size_b, settings.directed), PAPER_BYTES_OF_A_LISTED_PAIR * listed as f64),
    };
    let total = data + search + list;
    if total <= MEMORY_LIMIT {
        return Ok(());
    }
    let would_take = format!(
        "would take {:.1} GiB of memory, and the limit is {:.0} GiB.",
        (total / GIBIBYTE * 10.0).ceil() / 10.0,
        MEMORY_LIMIT / GIBIBYTE,
    );
    if list > data + search {
        return Err(too_long_a_list(inputs, &would_take));
    }
    let mut cause = format!("Aligning {} × {} genes {would_take}", thousands(size_a), thousands(size_b));
    let are_links = matches!((&*inputs.a, &*inputs.b), (Network::Links(_), Network::Links(_)));
    let mut remedy = match are_links {
        true => "Align a part of each network, or only its stronger links",
        false => "Choose a smaller gene set, such as the 5,000 most variable genes",
    }
    .to_owned();
    if settings.preset == Preset::Paper && search > data {
        let most = (MEMORY_LIMIT / paper_bytes(1, 1, settings.directed)).sqrt() as usize / 100 * 100;
        cause += &format!(
            " The paper's method keeps a score for every pair, and so ends near {} genes a side.",
            thousands(most)
        );
        remedy += ", or use the default preset";
    }
    let refusal = Error::new(cause, remedy + ".");
    Err(if are_links { refusal } else { refusal.mended_by("genes", GeneSet::Variable(5000)) })
}

fn too_long_a_list(inputs: &NetworkPair, would_take: &str) -> Error {
    let pairs = inputs.similarity.pairs();
    let widest = pairs.chunk_by(|x, y| x.a == y.a).max_by_key(|own| own.len()).expect("the list is long");
    let cause = format!(
        "The list of orthologs or similarities is too long: its {} pairs {would_take} \"{}\" alone has {} partners.",
        thousands(pairs.len()),
        inputs.a.names().name(widest[0].a.index()),
        thousands(widest.len()),
    );
    let remedy = "Leave the largest families out of the list, or keep only each gene's best hits if it has scores.";
    Error::new(cause, remedy).refused_in(Role::Similarity)
}

fn check_settings(inputs: &NetworkPair, settings: &Settings) -> Result<(), Error> {
    let rule = settings.housekeeping;
    for (name, share) in [("expressed quantile", rule.expressed_quantile), ("core share", rule.core_share)] {
        if !(0.0..=1.0).contains(&share) {
            return Err(Error::new(format!("The housekeeping {name} is {share}."), "Give a number from 0 to 1."));
        }
    }
    if let GeneSet::Variable(size @ ..2) | GeneSet::Housekeeping(size @ ..2) = settings.gene_set() {
        return Err(Error::new(
            format!("A gene set of size {size} has no link to align."),
            "Ask for at least 2 genes.",
        ));
    }
    let both_tables = matches!((&*inputs.a, &*inputs.b), (Network::Expression(_), Network::Expression(_)));
    let cause = match (settings.link_model, settings.preset) {
        (Some(LinkModel::Profile), Preset::Paper) => "The paper's method scores links, not whole profiles.",
        (Some(LinkModel::Profile), _) if !both_tables => "The profile link model needs two expression tables.",
        _ => return Ok(()),
    };
    Err(Error::new(cause, "Choose the binned, bilinear or gaussian link model, or leave the choice to the preset."))
}

fn analysed_size(network: &Network, settings: &Settings) -> usize {
    match (network, settings.gene_set()) {
        (Network::Expression(_), GeneSet::Variable(size) | GeneSet::Housekeeping(size)) => size.min(network.size()),
        _ => network.size(),
    }
}

/// A table's values three times over: as chosen, as unit profiles, and in passing. A link as a row of the list, at both
/// its ends in the adjacency and in the sampler, and in passing.
fn network_bytes(network: &Network, size: usize) -> f64 {
    match network {
        Network::Expression(table) => 12.0 * size as f64 * table.samples.len() as f64,
        Network::Links(list) => 60.0 * list.links().len() as f64,
    }
}

/// A byte for each link in each direction, and three numbers for each pair: its link score, its whole score, and that
/// again while it is transposed.
fn paper_bytes(size_a: usize, size_b: usize, directed: bool) -> f64 {
    let (a, b) = (size_a as f64, size_b as f64);
    (if directed { 2.0 } else { 1.0 }) * (a * a + b * b) + 12.0 * a * b
}
