//! `netkin mirror`.

use std::num::NonZero;
use std::path::PathBuf;

use clap::Args;
use netkin::analysis::mirror::{MirrorTest, mirror};
use netkin::inputs;
use netkin::notice::{Error, decimal};
use netkin::present::export;
use netkin::progress::Stepper;
use netkin::read;
use netkin::settings::{Correlation, Role, Settings};

use crate::flags::{choice, share, threads};
use crate::folder::{Folder, Product};
use crate::reading::FileFlags;
use crate::terminal;

#[derive(Args)]
pub struct Arguments {
    /// An expression table
    table: PathBuf,
    /// The folder for mirror.tsv and mirror.svg
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// So many of the most variable genes take part
    #[arg(long, value_name = "N", default_value_t = MirrorTest::default().genes)]
    genes: usize,
    /// The shares of the pairs that are given to the search, separated by commas
    #[arg(long, value_name = "SHARES", value_parser = share, value_delimiter = ',',
        default_values_t = MirrorTest::default().known_shares)]
    known: Vec<f64>,
    /// The share of links that is set to zero, in each half by itself
    #[arg(long, value_name = "SHARE", value_parser = share, default_value_t = MirrorTest::default().dilution)]
    dilution: f64,
    /// The link between two genes
    #[arg(long, value_parser = choice::<Correlation>(), default_value_t = MirrorTest::default().correlation)]
    correlation: Correlation,
    /// The source of every random choice
    #[arg(long, value_name = "N", default_value_t = MirrorTest::default().seed)]
    seed: u64,
    /// The most threads to work on [default: one for each core]
    #[arg(long, value_name = "N", value_parser = threads)]
    threads: Option<NonZero<usize>>,
    #[command(flatten)]
    reading: FileFlags,
}

pub fn run(arguments: &Arguments) -> Result<(), Error> {
    let Arguments { ref table, ref out, genes, ref known, dilution, correlation, seed, ref reading, .. } = *arguments;
    let product = Product { key: "mirror", names: vec!["mirror.tsv", "mirror.svg"] };
    let folder = Folder::claim(out, product, |_| true, [table])?;
    let mut settings = Settings::default();
    settings.reading.replace(Role::A, reading.0.clone());
    let files = read::Files::from([(Role::A, inputs::read_path(table, Some(Role::A), &reading.0)?)]);
    let (network, notices) = inputs::network_a(&files, &settings)?;
    terminal::tell(&notices);
    let test = MirrorTest { genes, known_shares: known.clone(), dilution, correlation, seed };
    let found = terminal::watch_on(arguments.threads, Stepper::new(async |pace| mirror(&network, &test, &pace).await))?;
    terminal::tell(&found.notices);
    folder.write(&export::mirror_files(&found))?;
    match found.threshold().map(|place| &found.runs[place]) {
        Some(run) => {
            let [known, right] =
                [run.known_share, run.end()].map(|share| decimal(100.0 * share, if share < 0.01 { 2 } else { 1 }));
            eprintln!("Threshold: from {known}% of the pairs, the search finds {right}%.");
        }
        None => eprintln!("No threshold: the search finds under half of the other pairs, even from the largest share."),
    }
    eprintln!("Wrote mirror.tsv and mirror.svg to {}.", out.display());
    Ok(())
}
