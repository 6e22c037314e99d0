//! Which of a file's matrices is pooled: the one with the counts of all genes.

use std::cmp::Reverse;

use super::experiment::Layer;
use super::values::{phrase, sampled_kind};
use crate::notice::Error;
use crate::read::Result;
use crate::read::report::{Report, quoted, some_of};
use crate::settings::{CellValues, FileOptions};

/// Two matrices hold the same measurements if one has values that are not zero for this share of the other's.
const AGREEMENT: f64 = 0.9;

/// The layer, and the start of a sentence that says why it is taken and goes on with what it holds.
pub fn choose(
    mut layers: Vec<Layer>,
    cells: usize,
    options: &FileOptions,
    report: &mut Report,
) -> Result<(Layer, String)> {
    let names: Vec<_> = layers.iter().map(|layer| layer.name.clone()).collect();
    let (place, reason) = match &options.layer {
        _ if layers.is_empty() => {
            return Err(Error::new("The file holds no matrix of values.", "Save it again with its counts."));
        }
        Some(name) => (named(&names, name)?, ", as asked".to_owned()),
        None if layers.len() == 1 => (0, String::new()),
        None => best(&mut layers, cells)?,
    };
    report.guess_among("layer", &names[place], names.clone());
    let source =
        if names.len() > 1 { format!("{} is taken{reason}. It", quoted(&names[place])) } else { "The matrix".into() };
    Ok((layers.swap_remove(place), source))
}

fn named(names: &[String], wanted: &str) -> Result<usize> {
    (names.iter().position(|name| name == wanted))
        .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)))
        .ok_or_else(|| {
            Error::new(
                format!("There is no layer {}.", quoted(wanted)),
                format!("Choose among {}.", some_of(names, 20)),
            )
        })
}

/// Normalising and taking logarithms leave zeros as they are. So the main matrix, or `raw` if that has more genes, says
/// how many values the right counts have. A part of the genes or of the reads has fewer.
fn best(layers: &mut [Layer], cells: usize) -> Result<(usize, String)> {
    let kinds: Vec<_> = layers.iter_mut().map(sampled_kind).collect::<Result<_>>()?;
    let is_main = |layer: &Layer| ["X", "matrix", "raw"].contains(&layer.name.as_str());
    let unscaled = (0..layers.len()).filter(|&place| is_main(&layers[place]) && kinds[place] != CellValues::Scaled);
    let reference = unscaled.min_by_key(|&place| Reverse(layers[place].gene_count()));
    let all_genes = reference.map_or(0, |place| layers[place].gene_count());
    let expected = reference.map(|place| layers[place].matrix.non_zeros()).transpose()?.map(|count| count as f64);
    // A matrix with hardly any zeros was imputed.
    let expected = expected.filter(|&count| count < AGREEMENT * cells as f64 * all_genes as f64);

    let mut ranking = Vec::new();
    for (place, layer) in layers.iter_mut().enumerate() {
        let is_usual = is_main(layer) || layer.name == "counts";
        let is_trusted = is_usual && layer.gene_count() >= all_genes;
        let count = if is_trusted { 0 } else { layer.matrix.non_zeros()? };
        let agrees = |expected: f64| (AGREEMENT..1.0 / AGREEMENT).contains(&(count as f64 / expected));
        let is_whole = is_trusted || expected.map_or(layer.gene_count() * 2 >= all_genes, agrees);
        let fitness = (kinds[place] == CellValues::Scaled, !is_whole, kinds[place] != CellValues::Counts);
        // Nuclei have more unspliced reads than spliced ones, so only the name tells those.
        let by_name = (layer.name != "counts", layer.name != "raw", !is_usual, layer.name.contains("unspliced"));
        ranking.push((fitness, by_name, Reverse(count), place));
    }
    let place = ranking.into_iter().min().expect("there are layers").3;
    let passed_over = (0..layers.len()).find(|&other| kinds[other] == CellValues::Counts);
    let reason = match passed_over.filter(|_| kinds[place] != CellValues::Counts) {
        Some(other) => format!(", since {} does not have the counts of all genes", quoted(&layers[other].name)),
        None if place == 0 => String::new(),
        None if kinds[0] == kinds[place] => format!(", in preference to {}", quoted(&layers[0].name)),
        None => format!(", in preference to {}, which holds {}", quoted(&layers[0].name), phrase(kinds[0])),
    };
    Ok((place, reason))
}
