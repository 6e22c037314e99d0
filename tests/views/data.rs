//! Tables of counts with modules and shifts, under names of any style.

use std::fmt::Write;

use netkin::protocol::{Outcome, Parcel, Role, Settings, SpeciesId};
use netkin::random::Random;

use crate::worker::Worker;

pub const GENES: usize = 400;
const MODULES: usize = 12;
/// The first genes. Each is 64 times higher in one sample of one species.
const SHIFTED: usize = 60;
const SPECIES: [&str; 12] = [
    "Human",
    "Mouse",
    "Rat",
    "Chimpanzee",
    "Gorilla",
    "Macaque",
    "Opossum",
    "Platypus",
    "Chicken",
    "Frog",
    "Cow",
    "Dog",
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Style {
    /// No figure may shorten these.
    Ordinary,
    Long,
    WideCapitals,
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub style: Style,
    pub species: usize,
    pub samples: usize,
}

impl Case {
    fn name(self, ordinary: String) -> String {
        match self.style {
            Style::Ordinary => ordinary,
            Style::Long => format!("{ordinary}_of_the_dorsolateral_prefrontal_cortex_layer_IVb_Müller_β"),
            Style::WideCapitals => format!("WMWMWMЖЩ{}", ordinary.to_uppercase()),
        }
    }

    pub fn species_names(self) -> Vec<String> {
        SPECIES[..self.species].iter().map(|&name| self.name(name.to_owned())).collect()
    }

    pub fn gene(self, species: usize, gene: usize) -> String {
        self.name(format!("G{gene}{}", SpeciesId::at(species).letter()))
    }

    pub fn sample(self, sample: usize) -> String {
        self.name(format!("organ{sample}"))
    }

    /// By gene and sample. The samples differ in depth.
    pub fn counts(self, species: usize) -> Vec<Vec<f64>> {
        let (mut shared, mut own) = (Random::new(1, "ancestor"), Random::new(species as u64, "species"));
        let modules: Vec<Vec<f64>> =
            (0..MODULES).map(|_| (0..self.samples).map(|_| shared.normal()).collect()).collect();
        let mut count = |gene: usize, sample: usize| {
            let is_shifted = gene < SHIFTED && gene % self.samples == sample && gene / 3 % self.species == species;
            let ancestral = 9.0 + (sample % 3) as f64 + 1.2 * modules[gene % MODULES][sample] + 0.5 * shared.normal();
            libm::exp2(ancestral + 0.15 * own.normal() + if is_shifted { 6.0 } else { 0.0 }).round()
        };
        (0..GENES).map(|gene| (0..self.samples).map(|sample| count(gene, sample)).collect()).collect()
    }

    pub fn table(self, species: usize) -> String {
        let mut text = (0..self.samples).fold("gene".to_owned(), |header, sample| header + "\t" + &self.sample(sample));
        for (gene, counts) in self.counts(species).iter().enumerate() {
            write!(text, "\n{}", self.gene(species, gene)).unwrap();
            counts.iter().for_each(|count| write!(text, "\t{count}").unwrap());
        }
        text + "\n"
    }

    pub fn orthologs(self, last_column: impl Fn(Option<usize>) -> String) -> String {
        let row =
            |gene: usize| (0..self.species).map(|species| self.gene(species, gene)).collect::<Vec<_>>().join("\t");
        let rows = (0..GENES).map(|gene| row(gene) + &last_column(Some(gene)) + "\n");
        self.species_names().join("\t") + &last_column(None) + "\n" + &rows.collect::<String>()
    }

    /// The first sample is the reference of responses.
    pub fn run(self) -> (Worker, Outcome) {
        let file = |name: &str, text: String| Parcel::new(name, text.as_bytes());
        let table =
            |species| (Role::Network(SpeciesId::at(species).data_set(0)), file("counts.tsv", self.table(species)));
        let mut files: Vec<_> = (0..self.species).map(table).collect();
        files.push((Role::Similarity, file("orthologs.tsv", self.orthologs(|_| String::new()))));
        if self.species == 2 {
            let identity =
                |gene: Option<usize>| gene.map_or("\tidentity".to_owned(), |gene| format!("\t{}.5", 50 + gene % 47));
            files.push((Role::SequenceScores, file("identity.tsv", self.orthologs(identity))));
        }
        let mut settings = Settings::default();
        settings.reference = Some(self.sample(0));
        Worker::after_run(files, &self.species_names(), settings)
    }
}
