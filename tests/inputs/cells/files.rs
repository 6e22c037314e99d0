//! A small experiment with a known answer, and its files in each format and layout.

use std::collections::BTreeMap;

use hdf5_pure::{
    AttrValue, CharacterSet, CompoundTypeBuilder, Datatype, DeflateLevel, FileBuilder, GroupBuilder, StringPadding,
};
use netkin::random::Random;

use crate::support::rows;

pub const TYPES: [&str; 5] = ["B cell", "alpha", "beta", "delta", "ductal"];
pub const DONORS: [&str; 2] = ["d1", "d2"];
/// The markers of each type.
const MARKERS: usize = 8;

#[derive(Clone)]
pub struct Cells {
    pub genes: Vec<String>,
    pub barcodes: Vec<String>,
    /// Places in [`TYPES`]; negative for a cell without one.
    pub types: Vec<i8>,
    pub donors: Vec<i8>,
    /// Cells × genes.
    pub counts: Vec<Vec<f64>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Storage {
    Dense,
    ByCell,
    ByGene,
}

/// How AnnData stores a column of categories.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Version {
    /// Up to 0.6.
    Records,
    /// 0.7.
    SharedCategories,
    /// From 0.8.
    Current,
}

struct Sparse {
    starts: Vec<i32>,
    places: Vec<i32>,
    values: Vec<f64>,
}

fn sparse(lines: &[Vec<f64>]) -> Sparse {
    let mut matrix = Sparse { starts: vec![0], places: Vec::new(), values: Vec::new() };
    for line in lines {
        for (&value, place) in line.iter().zip(0..).filter(|(value, _)| **value != 0.0) {
            matrix.places.push(place);
            matrix.values.push(value);
        }
        matrix.starts.push(matrix.values.len() as i32);
    }
    matrix
}

fn transposed(lines: &[Vec<f64>]) -> Vec<Vec<f64>> {
    (0..lines[0].len()).map(|place| lines.iter().map(|line| line[place]).collect()).collect()
}

fn texts(names: &[String]) -> Vec<&str> {
    names.iter().map(String::as_str).collect()
}

fn text(value: &str) -> AttrValue {
    AttrValue::VarLenString(value.to_owned())
}

fn write_sparse(group: &mut GroupBuilder, lines: &[Vec<f64>]) {
    let Sparse { starts, places, values } = sparse(lines);
    group.create_dataset("indptr").with_i32_data(&starts);
    group.create_dataset("indices").with_i32_data(&places).with_chunks(&[70]).with_lzf();
    group
        .create_dataset("data")
        .with_f64_data(&values)
        .with_chunks(&[100])
        .with_shuffle()
        .with_deflate(DeflateLevel::Six);
}

/// Writes into the file's root or into a group, which share no trait.
macro_rules! write_matrix {
    ($parent:expr, $name:expr, $values:expr, $storage:expr, $version:expr) => {{
        let (values, storage): (&[Vec<f64>], Storage) = ($values, $storage);
        let shape = [values.len() as u64, values[0].len() as u64];
        if storage == Storage::Dense {
            $parent.create_dataset($name).with_f64_data(&values.concat()).with_shape(&shape).with_chunks(&[7, 9]);
        } else {
            let mut group = $parent.create_group($name);
            let format = if storage == Storage::ByCell { "csr" } else { "csc" };
            if $version == Version::Records {
                group.set_attr("h5sparse_format", text(format));
                group.set_attr("h5sparse_shape", AttrValue::U64Array(shape.into()));
            } else {
                group.set_attr("encoding-type", text(&format!("{format}_matrix")));
                group.set_attr("shape", AttrValue::U64Array(shape.into()));
            }
            write_sparse(&mut group, &if storage == Storage::ByCell { values.to_vec() } else { transposed(values) });
            $parent.add_group(group.finish());
        }
    }};
}

/// Each with its title. The index comes first.
pub type Columns = Vec<(&'static str, Vec<String>)>;

fn write_frame(mut frame: GroupBuilder, columns: &[(&str, Vec<String>)]) -> hdf5_pure::FinishedGroup {
    columns.iter().for_each(|(title, entries)| _ = frame.create_dataset(title).with_vlen_strings(&texts(entries)));
    frame.finish()
}

fn with_frames(mut file: FileBuilder, obs: &[(&str, Vec<String>)], var: &[(&str, Vec<String>)]) -> Vec<u8> {
    for (name, columns) in [("obs", obs), ("var", var)] {
        let frame = write_frame(file.create_group(name), columns);
        file.add_group(frame);
    }
    file.finish().unwrap()
}

pub fn h5ad_of(values: &[Vec<f64>], obs: &[(&str, Vec<String>)], var: &[(&str, Vec<String>)]) -> Vec<u8> {
    let mut file = FileBuilder::new();
    write_matrix!(file, "X", values, Storage::ByCell, Version::Current);
    with_frames(file, obs, var)
}

impl Cells {
    /// Each type has its own run of marker genes, from the first gene on.
    pub fn new(count: usize) -> Self {
        let mut random = Random::new(1, "cells");
        let genes = (0..(TYPES.len() + 2) * MARKERS).map(|gene| format!("Gene{gene}")).collect::<Vec<_>>();
        let barcode = |cell: usize| {
            (0..10).map(|digit| ['A', 'C', 'G', 'T'][(cell >> (2 * digit)) % 4]).collect::<String>() + "-1"
        };
        let types: Vec<_> = (0..count).map(|cell| (cell % TYPES.len()) as i8).collect();
        let mut profile = |own: &i8| {
            let count = |gene: usize| {
                if gene / MARKERS == *own as usize { 20 + random.below(30) } else { random.below(5) / 3 * 2 }
            };
            (0..genes.len()).map(count).map(|count| count as f64).collect()
        };
        let counts = types.iter().map(&mut profile).collect();
        let donors = (0..count).map(|cell| (cell / TYPES.len() % DONORS.len()) as i8).collect();
        Self { genes, barcodes: (0..count).map(barcode).collect(), types, donors, counts }
    }

    pub fn is_marker(gene: &str, of_type: &str) -> bool {
        TYPES.get(gene.trim_start_matches("Gene").parse::<usize>().unwrap() / MARKERS) == Some(&of_type)
    }

    pub fn mapped(&self, change: impl Fn(f64) -> f64) -> Vec<Vec<f64>> {
        self.counts.iter().map(|cell| cell.iter().copied().map(&change).collect()).collect()
    }

    /// The sums by type and donor, as `netkin pool` must write them.
    pub fn pooled(&self) -> String {
        let mut sums = BTreeMap::<_, Vec<f64>>::new();
        for (cell, counts) in self.counts.iter().enumerate().filter(|&(cell, _)| self.types[cell] >= 0) {
            let title = format!("{}|{}", TYPES[self.types[cell] as usize], DONORS[self.donors[cell] as usize]);
            let sums = sums.entry(title).or_insert(vec![0.0; counts.len()]);
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
        let row =
            |gene: usize| sums.values().fold(self.genes[gene].clone(), |row, sums| format!("{row}\t{}", sums[gene]));
        sums.keys().fold("gene".to_owned(), |row, title| format!("{row}\t{title}"))
            + "\n"
            + &rows(self.genes.len(), row)
    }

    fn type_of(&self, cell: usize) -> &str {
        usize::try_from(self.types[cell]).map_or("NA", |place| TYPES[place])
    }

    pub fn labels(&self) -> String {
        let row = |cell: usize| {
            format!("{},{},{}", self.barcodes[cell], self.type_of(cell), DONORS[self.donors[cell] as usize])
        };
        "barcode,cell_type,donor\n".to_owned() + &rows(self.barcodes.len(), row)
    }

    pub fn h5ad(&self, storage: Storage, version: Version) -> Vec<u8> {
        self.h5ad_with(&[("X", self.counts.clone())], storage, version)
    }

    /// A matrix is `X`, `raw` or a layer.
    pub fn h5ad_with(&self, matrices: &[(&str, Vec<Vec<f64>>)], storage: Storage, version: Version) -> Vec<u8> {
        let mut file = FileBuilder::new();
        let mut layers = file.create_group("layers");
        for (name, values) in matrices {
            match *name {
                "X" => write_matrix!(file, "X", values, storage, version),
                "raw" => {
                    let mut raw = file.create_group("raw");
                    write_matrix!(raw, "X", values, storage, version);
                    let mut var = raw.create_group("var");
                    var.create_dataset("_index").with_vlen_strings(&texts(&self.genes));
                    raw.add_group(var.finish());
                    file.add_group(raw.finish());
                }
                name => write_matrix!(layers, name, values, storage, version),
            }
        }
        file.add_group(layers.finish());
        if version == Version::Records {
            self.write_records(&mut file);
        } else {
            self.write_frames(&mut file, version);
        }
        file.finish().unwrap()
    }

    pub fn columns(&self) -> Columns {
        let types = (0..self.types.len()).map(|cell| self.type_of(cell).to_owned()).collect();
        let donors = self.donors.iter().map(|&donor| DONORS[donor as usize].to_owned()).collect();
        vec![("_index", self.barcodes.clone()), ("cell_type", types), ("donor", donors)]
    }

    /// As scanpy leaves it: the counts of the first `genes` alone, and all in `raw`.
    pub fn h5ad_of_variable_genes(&self, genes: usize, all: Vec<Vec<f64>>) -> Vec<u8> {
        let first = |values: &[Vec<f64>]| values.iter().map(|cell| cell[..genes].to_vec()).collect::<Vec<_>>();
        let mut file = FileBuilder::new();
        write_matrix!(file, "X", &first(&all), Storage::ByCell, Version::Current);
        let (mut layers, mut raw) = (file.create_group("layers"), file.create_group("raw"));
        write_matrix!(layers, "counts", &first(&self.counts), Storage::ByCell, Version::Current);
        write_matrix!(raw, "X", &all, Storage::ByCell, Version::Current);
        let var = write_frame(raw.create_group("var"), &[("_index", self.genes.clone())]);
        raw.add_group(var);
        file.add_group(layers.finish());
        file.add_group(raw.finish());
        with_frames(file, &self.columns(), &[("_index", self.genes[..genes].to_vec())])
    }

    /// As AnnData 0.14 writes it, after a block such as MuData puts first.
    pub fn h5ad_numbered(&self) -> Vec<u8> {
        let mut file = FileBuilder::new();
        file.with_userblock(hdf5_pure::UserblockSize::MIN);
        let mut layers = file.create_group("layers");
        layers.set_attr("encoding-version", text("0.2.0"));
        write_matrix!(layers, "item_0", &self.counts, Storage::ByCell, Version::Current);
        file.add_group(write_frame(layers, &[("keys", vec!["counts".to_owned()])]));
        for (name, columns) in [("obs", self.columns()), ("var", vec![("", self.genes.clone())])] {
            let mut frame = file.create_group(name);
            frame.set_attr("df:index", AttrValue::I64(0));
            let titles = ("columns", columns.iter().map(|(title, _)| title.replace("_index", "")).collect());
            let numbered =
                ["column_0", "column_1", "column_2"].into_iter().zip(columns.into_iter().map(|(_, entries)| entries));
            file.add_group(write_frame(frame, &numbered.chain([titles]).collect::<Vec<_>>()));
        }
        file.finish().unwrap()
    }

    fn categoricals(&self) -> [(&str, &[i8], &[&str]); 2] {
        [("cell_type", &self.types, &TYPES), ("donor", &self.donors, &DONORS)]
    }

    fn write_frames(&self, file: &mut FileBuilder, version: Version) {
        let mut obs = file.create_group("obs");
        obs.set_attr("_index", text("barcode"));
        obs.create_dataset("barcode").with_vlen_strings(&texts(&self.barcodes));
        obs.create_dataset("n_counts")
            .with_f64_data(&self.counts.iter().map(|cell| cell.iter().sum()).collect::<Vec<_>>());
        let mut shared = obs.create_group("__categories");
        for (title, codes, categories) in self.categoricals() {
            if version == Version::SharedCategories {
                obs.create_dataset(title).with_i8_data(codes);
                shared.create_dataset(title).with_vlen_strings(categories);
            } else {
                let mut column = obs.create_group(title);
                column.create_dataset("codes").with_i8_data(codes);
                column.create_dataset("categories").with_vlen_strings(categories);
                obs.add_group(column.finish());
            }
        }
        obs.add_group(shared.finish());
        file.add_group(obs.finish());
        let mut var = file.create_group("var");
        var.create_dataset("_index").with_vlen_strings(&texts(&self.genes));
        file.add_group(var.finish());
    }

    fn write_records(&self, file: &mut FileBuilder) {
        const WIDTH: usize = 16;
        let name =
            Datatype::String { size: WIDTH as u32, padding: StringPadding::NullPad, charset: CharacterSet::Ascii };
        let padded = |name: &String| format!("{name:\0<WIDTH$}").into_bytes();
        let var = CompoundTypeBuilder::new().field("index", name.clone()).build().unwrap();
        let records = self.genes.iter().flat_map(padded).collect();
        file.create_dataset("var").with_compound_data(var, records, self.genes.len() as u64);
        let obs =
            CompoundTypeBuilder::new().field("index", name).i8_field("cell_type").i8_field("donor").build().unwrap();
        let record = |cell: usize| {
            [padded(&self.barcodes[cell]), vec![self.types[cell] as u8, self.donors[cell] as u8]].concat()
        };
        let records = (0..self.barcodes.len()).flat_map(record).collect();
        file.create_dataset("obs").with_compound_data(obs, records, self.barcodes.len() as u64);
        let mut uns = file.create_group("uns");
        for (title, _, categories) in self.categoricals() {
            uns.create_dataset(&format!("{title}_categories")).with_ascii_strings(categories).unwrap();
        }
        file.add_group(uns.finish());
    }

    pub fn loom(&self) -> Vec<u8> {
        let mut file = FileBuilder::new();
        write_matrix!(file, "matrix", &transposed(&self.counts), Storage::Dense, Version::Current);
        let mut genes = file.create_group("row_attrs");
        genes.create_dataset("Gene").with_ascii_strings(&texts(&self.genes)).unwrap();
        file.add_group(genes.finish());
        let mut cells = file.create_group("col_attrs");
        cells.create_dataset("CellID").with_ascii_strings(&texts(&self.barcodes)).unwrap();
        let types: Vec<_> = (0..self.types.len()).map(|cell| self.type_of(cell)).collect();
        cells.create_dataset("cell_type").with_vlen_strings(&types);
        cells
            .create_dataset("donor")
            .with_vlen_strings(&self.donors.iter().map(|&donor| DONORS[donor as usize]).collect::<Vec<_>>());
        file.add_group(cells.finish());
        file.finish().unwrap()
    }

    fn identifiers(&self) -> Vec<String> {
        (0..self.genes.len()).map(|gene| format!("ENSG{gene:011}")).collect()
    }

    /// As Cell Ranger writes it since version 3, with an antibody after the genes.
    pub fn cell_ranger(&self) -> Vec<u8> {
        let mut file = FileBuilder::new();
        let mut matrix = file.create_group("matrix");
        write_sparse(&mut matrix, &self.counts.iter().map(|cell| [&cell[..], &[900.0]].concat()).collect::<Vec<_>>());
        matrix.create_dataset("barcodes").with_ascii_strings(&texts(&self.barcodes)).unwrap();
        let mut features = matrix.create_group("features");
        let types = vec!["Gene Expression".to_owned(); self.genes.len()];
        for (title, names, last) in [
            ("id", &self.identifiers(), "CD3_TotalSeq"),
            ("name", &self.genes, "CD3"),
            ("feature_type", &types, "Antibody Capture"),
        ] {
            features.create_dataset(title).with_ascii_strings(&[texts(names), vec![last]].concat()).unwrap();
        }
        matrix.add_group(features.finish());
        file.add_group(matrix.finish());
        file.finish().unwrap()
    }

    /// As Cell Ranger 2 writes it: this experiment as "mm10", beside a genome with few counts.
    pub fn cell_ranger_2(&self) -> Vec<u8> {
        let mut file = FileBuilder::new();
        for (name, values) in [("hg19", self.mapped(|count| f64::from(count > 40.0))), ("mm10", self.counts.clone())] {
            let mut genome = file.create_group(name);
            write_sparse(&mut genome, &values);
            for (title, names) in
                [("barcodes", &self.barcodes), ("genes", &self.identifiers()), ("gene_names", &self.genes)]
            {
                genome.create_dataset(title).with_ascii_strings(&texts(names)).unwrap();
            }
            file.add_group(genome.finish());
        }
        file.finish().unwrap()
    }

    /// The three files of a Matrix Market folder, by name.
    pub fn matrix_market(&self) -> [(&'static str, String); 3] {
        let entries = self.counts.iter().zip(1..).flat_map(|(counts, cell)| {
            counts
                .iter()
                .zip(1..)
                .filter(|(count, _)| **count != 0.0)
                .map(move |(count, gene)| format!("{gene} {cell} {count}\n"))
        });
        let entries: Vec<_> = entries.collect();
        let sizes = format!("{} {} {}", self.genes.len(), self.barcodes.len(), entries.len());
        let identifiers = self.identifiers();
        [
            (
                "matrix.mtx",
                format!("%%MatrixMarket matrix coordinate integer general\n%\n{sizes}\n{}", entries.concat()),
            ),
            (
                "features.tsv",
                rows(self.genes.len(), |gene| format!("{}\t{}\tGene Expression", identifiers[gene], self.genes[gene])),
            ),
            ("barcodes.tsv", self.barcodes.join("\n") + "\n"),
        ]
    }

    pub fn genes_by_cells(&self) -> String {
        table("gene", &self.barcodes, &self.genes, &transposed(&self.counts))
    }

    pub fn cells_by_genes(&self) -> String {
        table("", &self.genes, &self.barcodes, &self.counts)
    }
}

fn table(corner: &str, titles: &[String], names: &[String], values: &[Vec<f64>]) -> String {
    let row = |row: usize| values[row].iter().fold(names[row].clone(), |text, value| format!("{text},{value}"));
    format!("{corner},{}\n{}", titles.join(","), rows(names.len(), row))
}
