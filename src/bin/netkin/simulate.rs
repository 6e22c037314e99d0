//! `netkin simulate`.

use std::path::{Path, PathBuf};

use clap::Args;
use netkin::notice::{Error, counted};
use netkin::simulate::{
    Evolution, NetworkKind, RADIATION_CASE_NAMES, Radiation, annotation_files, case_files, radiate, simulate,
};

use crate::flags::{choice, share};
use crate::folder::{Folder, Product};

const PAIR_CASE_NAMES: [&str; 4] = ["a.tsv.gz", "b.tsv.gz", "similarity.tsv", "truth.tsv"];
const ANNOTATION_NAMES: [&str; 2] = ["terms_a.tsv", "terms_b.tsv"];

#[derive(Args)]
pub struct Arguments {
    /// The folder for a.tsv.gz, b.tsv.gz, similarity.tsv and truth.tsv
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Evolve so many species on a tree instead, for `netkin compare`. Their tables have counts, and six organs unless
    /// --samples says otherwise
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(3..=12),
        conflicts_with_all = ["kind", "degree", "directed", "turnover", "diffusion", "gain", "swaps", "listed", "decoys",
            "complexes", "dissolved", "annotations"])]
    species: Option<u8>,
    /// With --species: the number of genes that change eightfold in one organ on one branch
    #[arg(long, value_name = "N", requires = "species", default_value_t = Radiation::default().shifts)]
    shifts: usize,
    /// Expression tables, or link lists without or with weights
    #[arg(long, value_parser = choice::<NetworkKind>(), default_value_t = Evolution::default().kind)]
    kind: NetworkKind,
    /// The number of genes in the ancestor
    #[arg(long, value_name = "N", default_value_t = Evolution::default().genes)]
    genes: usize,
    /// The number of samples in each expression table [default: 60]
    #[arg(long, value_name = "N")]
    samples: Option<usize>,
    /// The mean number of links at a node of a link list
    #[arg(long, value_name = "N", default_value_t = Evolution::default().degree)]
    degree: f64,
    /// Make directed link lists
    #[arg(long)]
    directed: bool,
    /// The number of densely linked complexes in the ancestor of two link lists
    #[arg(long, value_name = "N", default_value_t = Evolution::default().complexes)]
    complexes: usize,
    /// The number of modules that fall apart in A's expression table
    #[arg(long, value_name = "N", default_value_t = Evolution::default().dissolved)]
    dissolved: usize,
    /// Also write terms_a.tsv and terms_b.tsv, which give each gene's module or complex
    #[arg(long)]
    annotations: bool,
    /// The share of links, or of expression values, that each lineage replaces
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = Evolution::default().turnover)]
    turnover: f64,
    /// The share of the variance in weights or expression values that drifts in each lineage
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = Evolution::default().diffusion)]
    diffusion: f64,
    /// The share of genes that each lineage loses
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = Evolution::default().loss)]
    loss: f64,
    /// New genes in each lineage, as a share of the ancestor's
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = Evolution::default().gain)]
    gain: f64,
    /// The share of genes that each lineage duplicates
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = Evolution::default().duplication)]
    duplication: f64,
    /// The number of pairs of listed genes that trade their roles in B
    #[arg(long, value_name = "N", default_value_t = Evolution::default().swaps)]
    swaps: usize,
    /// The share of orthologs that similarity.tsv lists
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = Evolution::default().listed)]
    listed: f64,
    /// Grade the similarity, and give each listed gene so many unrelated hits as well
    #[arg(long, value_name = "N", default_value_t = Evolution::default().decoys)]
    decoys: usize,
    /// The source of every random choice
    #[arg(long, value_name = "N", default_value_t = Evolution::default().seed)]
    seed: u64,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let Arguments {
        ref out,
        species,
        shifts,
        kind,
        genes,
        samples,
        degree,
        directed,
        complexes,
        dissolved,
        annotations,
        turnover,
        diffusion,
        loss,
        gain,
        duplication,
        swaps,
        listed,
        decoys,
        seed,
    } = *arguments;
    if let Some(species) = species.map(usize::from) {
        let organs = samples.unwrap_or(Radiation::default().organs);
        return on_a_tree(
            out,
            &Radiation { species, genes, organs, shifts, loss, duplication, seed, ..Radiation::default() },
        );
    }
    let will_write = |name: &str| PAIR_CASE_NAMES.contains(&name) || (annotations && ANNOTATION_NAMES.contains(&name));
    let folder = Folder::claim(out, product(), will_write, [])?;
    let simulation = simulate(&Evolution {
        kind,
        genes,
        samples: samples.unwrap_or(Evolution::default().samples),
        degree,
        directed,
        complexes,
        dissolved,
        turnover,
        diffusion,
        loss,
        gain,
        duplication,
        swaps,
        listed,
        decoys,
        seed,
    })?;
    let mut files = case_files(&simulation);
    if annotations {
        files.extend(annotation_files(&simulation));
    }
    folder.write(&files)?;
    eprintln!("Wrote two networks with {} to {}.", counted(simulation.truth.count(), "true pair"), out.display());
    Ok(())
}

fn on_a_tree(out: &Path, plan: &Radiation) -> Result<(), Error> {
    let radiated = radiate(plan)?;
    let files = radiated.files();
    Folder::claim(out, product(), |name| files.iter().any(|file| file.0 == name), [])?.write(&files)?;
    eprintln!("Wrote {} species with {} to {}.", plan.species, counted(radiated.shifts.len(), "shift"), out.display());
    Ok(())
}

fn product() -> Product {
    Product::of("case", &[&PAIR_CASE_NAMES, &ANNOTATION_NAMES, &RADIATION_CASE_NAMES])
}
