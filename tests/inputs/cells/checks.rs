//! Guesses about a file of cells that are settled by what they predict.

use std::f64::consts::{LN_2, LN_10};

use super::files::{Cells, Storage, Version, h5ad_of};
use super::{BY_TYPE_AND_DONOR, Bench, numbers};
use crate::support::{assert_says, gzip, rows, zip};

fn h5ad(cells: &Cells, matrices: &[(&str, Vec<Vec<f64>>)]) -> Vec<u8> {
    cells.h5ad_with(matrices, Storage::ByCell, Version::Current)
}

/// The cells of one donor.
fn sample(cells: &Cells, donor: i8) -> Cells {
    fn pick<T: Clone>(cells: &Cells, donor: i8, all: &[T]) -> Vec<T> {
        all.iter().zip(&cells.donors).filter(|(_, own)| **own == donor).map(|(item, _)| item.clone()).collect()
    }
    let (types, donors) = (pick(cells, donor, &cells.types), pick(cells, donor, &cells.donors));
    let (barcodes, counts) = (pick(cells, donor, &cells.barcodes), pick(cells, donor, &cells.counts));
    Cells { genes: cells.genes.clone(), barcodes, types, donors, counts }
}

fn tar(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        tar.append_data(&mut header, name, &bytes[..]).unwrap();
    }
    tar.into_inner().unwrap()
}

#[test]
fn the_base_of_logarithms_is_the_one_that_gives_equal_totals_or_whole_counts() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    let scaled = |factor: &dyn Fn(usize, usize) -> f64| {
        let cell = |(cell, counts): (usize, &Vec<f64>)| {
            counts.iter().enumerate().map(|(gene, count)| count * factor(cell, gene)).collect()
        };
        Cells { counts: cells.counts.iter().enumerate().map(cell).collect(), ..cells.clone() }
    };
    let by_length = scaled(&|_, gene| 1.0 / (1.0 + gene as f64 / 7.0));
    let per_million =
        by_length.counts.iter().map(|cell| cell.iter().map(|x| x * 1e6 / cell.iter().sum::<f64>()).collect());
    let per_million = Cells { counts: per_million.collect(), ..cells.clone() };
    let mut with_ones = scaled(&|cell, _| 0.4 + cell as f64 / 37.0);
    with_ones.counts.iter_mut().enumerate().for_each(|(cell, counts)| counts[55] = 0.4 + cell as f64 / 37.0);
    for ln_base in [1.0, LN_2, LN_10] {
        for (linear, storage) in
            [(&per_million, Storage::ByGene), (&with_ones, Storage::ByCell), (&cells, Storage::Dense)]
        {
            let logs = linear.mapped(|x| f64::from((libm::log1p(x) / ln_base) as f32));
            bench.put("cells", cells.h5ad_with(&[("X", logs)], storage, Version::Current));
            let [found, expected] =
                [bench.pool(&format!("cells {BY_TYPE_AND_DONOR}")), linear.pooled()].map(|table| numbers(&table));
            assert!(found.iter().zip(expected).all(|(x, y)| (x - y).abs() <= 1e-4 * y), "{ln_base}, {storage:?}");
        }
    }
    let corrected = scaled(&|cell, gene| 0.5 + ((cell * 31 + gene * 17) % 101) as f64 / 20.0);
    bench.put("cells", h5ad(&cells, &[("X", corrected.mapped(libm::log1p))]));
    bench.assert_refused("pool cells --out x", &["no usual base", "--cell-values log1p"]);
    assert_says(&bench.succeed("pool cells --cell-values log10 --out x"), &["log10(1 + x) is undone"]);
}

#[test]
fn the_layer_is_the_one_with_the_counts_of_all_genes() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    let (counts, logs, part) =
        (cells.counts.clone(), cells.mapped(libm::log1p), cells.mapped(|count| (count / 9.0).floor()));
    let scaled = cells.mapped(|count| count / 7.0 - 1.0);
    let files = [
        h5ad(&cells, &[("X", counts.clone()), ("counts_nascent", part.clone())]),
        h5ad(&cells, &[("X", logs.clone()), ("counts_nascent", part.clone())]),
        h5ad(&cells, &[("X", scaled), ("ambiguous", part.clone()), ("umis", counts.clone())]),
        h5ad(&cells, &[("ambiguous", part), ("spliced", counts.clone())]),
        cells.h5ad_of_variable_genes(10, logs),
    ];
    for (number, file) in files.iter().enumerate() {
        assert_eq!(bench.put("cells", file).pool(&format!("cells {BY_TYPE_AND_DONOR}")), cells.pooled(), "{number}");
    }
    assert_says(&bench.succeed("pool cells --out x"), &["\"counts\" does not have the counts of all genes"]);
}

#[test]
fn the_samples_of_a_series_are_joined_however_their_files_are_named() {
    let cells = Cells::new(60);
    let marked = |mark: fn(&str, i8) -> String| {
        let barcodes = cells.barcodes.iter().zip(&cells.donors).map(|(name, &donor)| mark(name, donor + 1)).collect();
        Cells { barcodes, ..cells.clone() }.labels()
    };
    let labels = [
        cells.labels(),
        marked(|name, donor| format!("{name}_{donor}")),
        marked(|name, donor| format!("m{donor}:{}", &name[..10])),
    ];
    for (scheme, labels) in
        ["GSM10#_d#_@", "GSE1_@_d#", "d#/outs/filtered_bc/@", "wt#@"].into_iter().zip(labels.iter().cycle())
    {
        let (bench, mut files) = (Bench::new(), Vec::new());
        for donor in 0..2 {
            for (name, text) in sample(&cells, donor).matrix_market() {
                let (role, ending) = name.split_once('.').unwrap();
                let name = format!("{}.{ending}.gz", scheme.replace('@', role).replace('#', &(donor + 1).to_string()));
                bench.put(&format!("series/{name}"), gzip(text.as_bytes()));
                files.push((name, gzip(text.as_bytes())));
            }
        }
        bench.put("labels.csv", labels).put("series.tar", tar(&files)).put("series.tgz", gzip(&tar(&files)));
        bench.put("series.zip", zip(&files.iter().map(|(name, bytes)| (&**name, &bytes[..])).collect::<Vec<_>>()));
        let flags = format!("--labels labels.csv --name-column gene_symbol {BY_TYPE_AND_DONOR}");
        for series in ["series", "series.tar", "series.tgz", "series.zip"] {
            assert_eq!(bench.pool(&format!("{series} {flags}")), cells.pooled(), "{scheme}: {series}");
        }
        let second = sample(&cells, 1).pooled();
        assert_eq!(bench.pool(&format!("series/{} {flags}", files[3].0)), second, "{scheme}");
        assert_eq!(bench.pool(&format!("series.tar --sheet *2* {flags}")), second, "{scheme}");
        bench.put("short.tar", tar(&files[..5])).assert_refused("inspect short.tar", &["barcodes is missing"]);
    }
}

#[test]
fn samples_in_hdf5_are_replicates_and_other_matrices_are_asked_about() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    let file = |name: &str, cells: &Cells| (format!("{name}.h5"), cells.cell_ranger());
    let [first, second] = [0, 1].map(|donor| sample(&cells, donor));
    bench.put("labels.csv", cells.labels()).put("series.tar", tar(&[file("GSE_d1", &first), file("GSE_d2", &second)]));
    let flags = "--labels labels.csv --name-column name --group-by cell_type --replicate-by";
    assert_eq!(bench.pool(&format!("series.tar {flags} sample")), cells.pooled());
    bench.put("outs/filtered_matrix.h5", cells.cell_ranger()).put("outs/raw_matrix.h5", Cells::new(70).cell_ranger());
    assert_eq!(bench.pool(&format!("outs {flags} donor")), cells.pooled());

    bench.put("twice.tar", tar(&[file("a", &first), file("b", &first)]));
    bench.assert_refused("pool twice.tar --out x", &["the same barcodes", "--sheet a.h5"]);
    let fewer_genes = Cells { genes: cells.genes[..9].into(), counts: vec![vec![1.0; 9]; 30], ..second };
    bench.put("mixed.tar", tar(&[file("a", &first), file("b", &fewer_genes)]));
    bench.assert_refused("pool mixed.tar --out x", &["other genes", "--sheet a.h5"]);
}

#[test]
fn another_samples_labels_never_go_to_empty_droplets() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    let mut unfiltered = cells.clone();
    for (counts, _) in unfiltered.counts.iter_mut().zip(&cells.donors).filter(|(_, donor)| **donor == 0) {
        *counts = (0..counts.len()).map(|gene| f64::from(gene < 3)).collect();
    }
    bench.put("raw.h5", unfiltered.cell_ranger()).put("filtered.h5", sample(&cells, 1).cell_ranger());
    let flags = format!("--labels labels.csv --name-column name {BY_TYPE_AND_DONOR}");
    for (joint, cause) in [('_', "labels several samples"), ('-', "empty droplets")] {
        let ending = |(name, donor): (&String, &i8)| format!("{}{joint}{}", &name[..10], donor + 1);
        let barcodes = cells.barcodes.iter().zip(&cells.donors).map(ending).collect();
        bench.put("labels.csv", Cells { barcodes, ..cells.clone() }.labels());
        bench.assert_refused(&format!("pool raw.h5 {flags} --out x"), &[cause, "endings"]);
        assert_eq!(bench.pool(&format!("filtered.h5 {flags}")), sample(&cells, 1).pooled());
    }
    assert_eq!(
        bench.put("labels.csv", sample(&cells, 1).labels()).pool(&format!("raw.h5 {flags}")),
        sample(&cells, 1).pooled()
    );
}

#[test]
fn a_transposed_file_is_turned_and_of_two_organisms_one_is_read() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    let [obs, var] = [cells.columns(), vec![("_index", cells.genes.clone())]];
    let by_gene: Vec<Vec<_>> =
        (0..cells.genes.len()).map(|gene| cells.counts.iter().map(|cell| cell[gene]).collect()).collect();
    bench.put("turned", h5ad_of(&by_gene, &var, &obs));
    assert_eq!(bench.pool(&format!("turned {BY_TYPE_AND_DONOR}")), cells.pooled());

    let organisms = cells.donors.iter().map(|&donor| ["Homo sapiens", "Mus"][donor as usize].to_owned()).collect();
    bench.put("both", h5ad_of(&cells.counts, &[obs, vec![("organism", organisms)]].concat(), &var));
    assert_says(
        &bench.succeed("pool both --out x"),
        &["warning: both: Of 2 organisms", "30 left out for being of another"],
    );
    assert_eq!(bench.pool(&format!("both --genome Mus {BY_TYPE_AND_DONOR}")), sample(&cells, 1).pooled());
}

#[test]
fn genes_are_found_by_any_column_of_names_and_shown_by_their_symbols() {
    let (bench, cells) = (Bench::new(), Cells::new(100));
    let column = |name: &dyn Fn(usize) -> String| (0..cells.genes.len()).map(name).collect::<Vec<_>>();
    let var = [
        ("_index", column(&|gene| (3 * gene).to_string())),
        ("feature_id", column(&|gene| format!("ENSG{gene:011}"))),
        ("feature_name", column(&|gene| if gene < 20 { format!("Sym{gene}") } else { format!("LINC{gene:05}") })),
        ("other", column(&|gene| format!("Mmus-g{gene}"))),
    ];
    bench.put("a", h5ad(&cells, &[("X", cells.counts.clone())]));
    bench.put("b", h5ad_of(&cells.counts, &cells.columns(), &var));
    for (_, names) in &var[1..] {
        let list = rows(names.len(), |gene| format!("Gene{gene}\t{}", names[gene].replace('-', "_")));
        bench.put("list.tsv", "human\tmouse\n".to_owned() + &list);
        let log = bench.succeed("align a b --similarity list.tsv --kind-similarity similarity --out out");
        assert_says(&log, &["56 matching both networks"]);
        assert_says(&bench.text("out/shifts.tsv"), &["\tENSG00000000003\t", "\tSym3"]);
    }
}

#[test]
fn too_many_labels_are_refused_for_that() {
    let (bench, names) = (Bench::new(), (0..10_001).map(|cell| format!("c{cell}")).collect::<Vec<_>>());
    let obs = [("_index", names.clone()), ("cell_type", names.clone())];
    bench.put("cells", h5ad_of(&vec![vec![1.0]; names.len()], &obs, &[("_index", vec!["Ins1".to_owned()])]));
    bench.put("labels.csv", "cell,kind\n".to_owned() + &rows(names.len(), |cell| format!("c{cell},t{cell}")));
    for flags in ["", "--group-by cell_type", "--labels labels.csv"] {
        bench.assert_refused(&format!("pool cells {flags} --out x"), &["more than 10,000 different labels"]);
    }
}

#[test]
fn numbered_columns_and_layers_of_anndata_are_read() {
    let (bench, cells) = (Bench::new(), Cells::new(60));
    let pooled = bench.put("cells", cells.h5ad_numbered()).pool(&format!("cells --layer counts {BY_TYPE_AND_DONOR}"));
    assert_eq!(pooled, cells.pooled());
}
