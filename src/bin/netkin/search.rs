//! `netkin search`.

use std::num::NonZero;
use std::path::PathBuf;

use clap::Args;
use netkin::inputs::read_proteome;
use netkin::notice::{Error, counted};
use netkin::orthology::search::{hit_table, search};
use netkin::progress::Stepper;
use netkin::read::Protein;

use crate::folder::OutputFile;
use crate::terminal::{tell, watch_on};

#[derive(Args)]
pub struct Arguments {
    /// One species' proteins or coding sequences, as FASTA
    #[arg(value_name = "A.fa")]
    a: PathBuf,
    /// The other species'
    #[arg(value_name = "B.fa")]
    b: PathBuf,
    /// The file for the hits; it is packed if its name ends in .gz
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    /// Works on so many threads; the hits are the same [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<usize>>,
}

pub fn run(Arguments { a, b, out, threads }: &Arguments) -> Result<(), Error> {
    let file = OutputFile::claim("search", out, [a, b])?;
    let proteomes = [read_proteome(a)?, read_proteome(b)?];
    proteomes.iter().for_each(|proteome| tell(&proteome.notices));
    let [a, b] = proteomes.each_ref().map(|proteome| proteome.sequences());
    let hits = watch_on(*threads, Stepper::new(async |pace| search(&a, &b, &pace).await));
    let [a, b] = proteomes.each_ref().map(|proteome| Vec::from_iter(proteome.proteins.iter().map(Protein::name)));
    file.write(hit_table(&hits, [&a, &b]))?;
    eprintln!("Wrote {} to {}.", counted(hits.len(), "hit"), out.display());
    Ok(())
}
