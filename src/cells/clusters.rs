//! Groups of similar cells, for a file without labels.
//!
//! The steps are the usual ones (Luecken & Theis 2019): counts are scaled to one depth and logged, the most variable
//! genes are kept, and cells are compared by their principal components. The groups come from k-means, with more
//! centres than there are cell types, so that few groups mix two. All is learned from a sample of the cells.

mod components;
mod k_means;
mod markers;

use super::experiment::{Entry, Layer, each_run};
use super::genes::Genes;
use super::values::Unit;
use crate::kernel::{Matrix, add_scaled, dot, log};
use crate::notice::{Error, NoticeKind, counted};
use crate::random::Random;
use crate::read::Result;
use crate::read::content::Labels;
use crate::read::report::Report;
use components::{Components, SampledValue};
pub use markers::name_by_markers;

/// The most groups that are made, and the cells that there must be for each.
pub const MOST: usize = 36;
const CELLS_PER_GROUP: usize = 25;
/// The sample ends at so many cells, or at so many of their values.
const SAMPLED_CELLS: usize = 4000;
const SAMPLED_VALUES: usize = 8_000_000;
const DEPTH: f64 = 10_000.0;
/// A matrix of so many barcodes, most with fewer counts than this, has not been rid of its empty droplets.
const MANY_BARCODES: usize = 50_000;
const FEW_COUNTS: f64 = 100.0;

#[derive(Clone, Copy, Default)]
struct Size {
    total: f64,
    values: usize,
}

/// The labels are numbers. The same file always gives the same groups, whatever the seed of the run.
pub fn find(
    layer: &mut Layer,
    genes: &Genes,
    unit: Unit,
    cells: usize,
    watch: &mut dyn FnMut(f64),
    report: &mut Report,
) -> Result<Labels> {
    let mut is_gene = vec![false; layer.gene_count()];
    genes.kept.iter().for_each(|&gene| is_gene[gene] = true);
    let is_used = |entry: &Entry| is_gene[entry.gene] && entry.value.is_finite();
    let mut pass = |number: u8, take: &mut dyn FnMut(Entry)| {
        each_run(&mut *layer.matrix, &mut |done| watch((f64::from(number) + done) / 3.0), |run| {
            run.for_each(|entry| _ = is_used(&entry).then(|| take(entry)))
        })
    };

    let mut sizes = vec![Size::default(); cells];
    pass(0, &mut |Entry { cell, value, .. }| {
        sizes[cell].total += unit.linear(value).abs();
        sizes[cell].values += 1;
    })?;
    let real = real_cells(&sizes, report);
    if real.is_empty() {
        return Err(Error::new("All values of the matrix are zero.", "Choose another layer, or save the file again."));
    }
    let level = |Entry { cell, value, .. }: Entry| match unit.is_summed() {
        true => log(1.0 + (unit.linear(value) * DEPTH / sizes[cell].total).clamp(0.0, DEPTH) as f32),
        false => value.clamp(-1e6, 1e6) as f32,
    };

    let mut random = Random::new(0, "similar cells");
    let sampled = sample(&real, &sizes, &mut random);
    let (place_in_sample, mut values) = (places(&sampled, cells), Vec::new());
    values.reserve_exact(sampled.iter().map(|&cell| sizes[cell].values).sum());
    pass(1, &mut |entry| {
        if let Some(cell) = place_in_sample[entry.cell] {
            values.push(SampledValue { cell, gene: entry.gene as u32, level: level(entry) });
        }
    })?;
    let components = Components::new(values, sampled.len(), is_gene.len(), &mut random);

    let place_among_real = places(&real, cells);
    let mut scores = Matrix::from_fn(real.len(), components.origin.len(), |_, axis| components.origin[axis]);
    pass(2, &mut |entry| {
        if let Some((cell, gene)) = place_among_real[entry.cell].zip(components.gene(entry.gene)) {
            add_scaled(scores.row_mut(cell as usize), level(entry).min(gene.ceiling), gene.loadings);
        }
    })?;
    // Cells are compared by the angle between them. By distance, a few noisy cells would each take a group.
    for cell in 0..real.len() {
        let length = dot(scores.row(cell), scores.row(cell)).sqrt().max(f32::MIN_POSITIVE);
        scores.row_mut(cell).iter_mut().for_each(|score| *score /= length);
    }
    let of_sample = scores.select_rows(sampled.iter().filter_map(|&cell| Some(place_among_real[cell]? as usize)));
    let centres = k_means::centres(&of_sample, (real.len() / CELLS_PER_GROUP).clamp(1, MOST), &mut random);

    let mut labels = Labels::new("likeness");
    for place in place_among_real {
        let group = place.map(|cell| format!("{:02}", k_means::nearest(&centres, scores.row(cell as usize)).centre));
        assert!(labels.push(&group.unwrap_or_default()), "there are few groups");
    }
    let text = format!(
        "With no column of labels, similar cells were pooled into {}, by k-means on the principal components of the \
         most variable genes. Each is named by its marker genes, and one cell type may fill several.",
        counted(labels.names.len(), "group")
    );
    report.warn(NoticeKind::CellsClustered, text);
    Ok(labels)
}

/// All cells, unless most are empty droplets. Then Cell Ranger's first rule holds (Zheng et al. 2017): a cell has a
/// tenth of the counts of the 99th percentile of the top 3,000.
fn real_cells(sizes: &[Size], report: &mut Report) -> Vec<usize> {
    let mut totals: Vec<_> = sizes.iter().map(|size| size.total).collect();
    totals.sort_unstable_by(|x, y| y.total_cmp(x));
    if totals[0] == 0.0 {
        return Vec::new();
    }
    let is_unfiltered = totals.len() >= MANY_BARCODES && totals[totals.len() / 2] < FEW_COUNTS;
    let least = if is_unfiltered { totals[30] / 10.0 } else { 0.0 };
    let real: Vec<_> = (0..sizes.len()).filter(|&cell| sizes[cell].total >= least).collect();
    if real.len() < sizes.len() {
        let empty = counted(sizes.len() - real.len(), "barcode");
        let text = format!("Taken for empty droplets, and given no group: {empty} with under {least:.0} counts.");
        report.warn(NoticeKind::SamplesLeftOut, text);
    }
    real
}

fn sample(real: &[usize], sizes: &[Size], random: &mut Random) -> Vec<usize> {
    let mut values = 0;
    let has_room = |cell: &usize| {
        let before = values;
        values += sizes[*cell].values;
        before < SAMPLED_VALUES
    };
    random
        .permutation(real.len())
        .into_iter()
        .map(|place| real[place])
        .take(SAMPLED_CELLS)
        .take_while(has_room)
        .collect()
}

/// The place of each cell among the `chosen`.
fn places(chosen: &[usize], cells: usize) -> Vec<Option<u32>> {
    let mut places = vec![None; cells];
    chosen.iter().zip(0..).for_each(|(&cell, place)| places[cell] = Some(place));
    places
}
