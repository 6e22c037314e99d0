//! The library's file, as `scripts/pack-orthologs` writes it.

use std::collections::BTreeSet;
use std::io::Read;
use std::ops::Range;

use flate2::read::MultiGzDecoder;

use crate::notice::Error;
use crate::read::Result;
use crate::read::report::quoted;

/// Beside the page.
pub const ORTHOLOG_LIBRARY_NAME: &str = "orthologs.tsv.gz";
const MARK: &str = "#netkin ortholog library 1";
const MOST_BYTES: u64 = 256 << 20;

pub struct OrthologLibrary {
    text: String,
    pub(super) species: Vec<Species>,
    /// The most trusted first.
    pub(super) sources: Vec<Source>,
    members: Vec<Member>,
}

pub(super) struct Species {
    pub taxon: String,
    pub name: String,
}

pub(super) struct Source {
    /// With its year.
    pub title: String,
    /// What its identifiers are called.
    identifiers: String,
    pub species: BTreeSet<usize>,
    /// Each is a range of the library's members.
    families: Vec<Range<usize>>,
}

/// The names are ranges of the library's text.
struct Member {
    species: usize,
    symbol: Range<usize>,
    identifier: Range<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Gene<'a> {
    pub source: usize,
    pub species: usize,
    /// It may be empty.
    pub symbol: &'a str,
    pub identifier: &'a str,
}

impl<'a> Gene<'a> {
    /// What it is known by across sources.
    pub fn key(&self) -> &'a str {
        if self.symbol.is_empty() { self.identifier } else { self.symbol }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Naming {
    Symbol,
    /// Of this source.
    Identifier(usize),
}

fn damaged(detail: impl std::fmt::Display) -> Error {
    Error::new(
        format!("This is no whole library of orthologs ({detail})."),
        "Fetch it again, or make it with scripts/pack-orthologs.",
    )
}

impl OrthologLibrary {
    /// The page fetches the same file, and only when it needs it.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn built_in() -> Self {
        Self::read(&include_bytes!("../../../orthologs/orthologs.tsv.gz")[..]).expect("the tests read it")
    }

    pub fn read(packed: impl Read) -> Result<Self> {
        let mut text = String::new();
        MultiGzDecoder::new(packed).take(MOST_BYTES).read_to_string(&mut text).map_err(damaged)?;
        if text.lines().next() != Some(MARK) || text.len() as u64 == MOST_BYTES {
            return Err(damaged("it does not start as one, or is too large"));
        }
        let mut library = Self { text: String::new(), species: Vec::new(), sources: Vec::new(), members: Vec::new() };
        let mut start = 0;
        for (line, number) in text.split_inclusive('\n').zip(1..) {
            library.take(line.trim_end_matches(['\r', '\n']), start).map_err(|error| error.at_line(number))?;
            start += line.len();
        }
        Ok(Self { text, ..library })
    }

    /// `start` is where the line stands in the text.
    fn take(&mut self, line: &str, mut start: usize) -> Result<()> {
        let cells: Vec<_> = line.split('\t').collect();
        match (&cells[..], self.sources.last_mut()) {
            _ if line.starts_with('#') => {}
            (["species", taxon, name], _) => {
                self.species.push(Species { taxon: (*taxon).into(), name: (*name).into() })
            }
            (["source", title, identifiers], _) => self.sources.push(Source {
                title: (*title).into(),
                identifiers: (*identifiers).into(),
                species: BTreeSet::new(),
                families: Vec::new(),
            }),
            (cells, Some(source)) if cells.len() % 3 == 0 => {
                let first = self.members.len();
                for [taxon, symbol, identifier] in cells.as_chunks().0 {
                    let species = self.species.iter().position(|species| species.taxon == *taxon);
                    let species = species.ok_or_else(|| damaged(format!("taxon {} has no name", quoted(taxon))))?;
                    let [_, symbol, identifier] = [taxon, symbol, identifier].map(|cell| {
                        start += cell.len() + 1;
                        start - cell.len() - 1..start - 1
                    });
                    source.species.insert(species);
                    self.members.push(Member { species, symbol, identifier });
                }
                source.families.push(first..self.members.len());
            }
            _ => return Err(damaged(format!("{} is no species, source or family", quoted(line)))),
        }
        Ok(())
    }

    pub(super) fn families_of(&self, source: usize) -> impl Iterator<Item = impl Iterator<Item = Gene<'_>> + Clone> {
        let gene = move |member: &Member| Gene {
            source,
            species: member.species,
            symbol: &self.text[member.symbol.clone()],
            identifier: &self.text[member.identifier.clone()],
        };
        self.sources[source].families.iter().map(move |family| self.members[family.clone()].iter().map(gene))
    }

    pub(super) fn genes_of(&self, source: usize) -> impl Iterator<Item = Gene<'_>> {
        self.families_of(source).flatten()
    }

    pub(super) fn sort_of_name(&self, naming: Naming) -> &str {
        match naming {
            Naming::Symbol => "symbol",
            Naming::Identifier(source) => &self.sources[source].identifiers,
        }
    }
}
