//! Builds pairs from files with one gene in each row, in which a key says which genes are homologs.

use super::{NameColumn, Pairs};
use crate::kernel::Arrange;
use crate::notice::{Error, NoticeKind, counted};
use crate::read::Result;
use crate::read::interner::Interner;
use crate::read::limits::{self, Limit};
use crate::read::report::Report;

const REMEDY: &str = "Keep only the rows of the two species that you align.";
const MEMBERS: Limit = Limit { most: limits::PAIRS, things: "names", remedy: REMEDY };
const MOST_CELLS: usize = limits::CELLS / 2;
const MOST_SPECIES: usize = 500;

/// The species of MGI and the commonest of HomoloGene, with the usual pair first.
const SPECIES: [(&str, &str); 8] = [
    ("9606", "human"),
    ("10090", "mouse"),
    ("10116", "rat"),
    ("7955", "zebrafish"),
    ("7227", "fly"),
    ("6239", "worm"),
    ("4932", "yeast"),
    ("3702", "Arabidopsis"),
];

pub struct Families {
    /// The sorts of name that a gene has; the usual one comes first.
    sorts: Vec<String>,
    keys: Interner,
    taxa: Interner,
    names: Interner,
    /// Taxon, sort, key and name.
    members: Vec<[u32; 4]>,
}

impl Families {
    pub fn new(sorts: Vec<String>) -> Self {
        let (keys, taxa, names, members) = Default::default();
        Self { sorts, keys, taxa, names, members }
    }

    /// Takes one gene, with its names and the sort of each.
    pub fn add<'a>(&mut self, key: &str, taxon: &str, names: impl Iterator<Item = (usize, &'a str)>) -> Result<()> {
        if key.is_empty() || taxon.is_empty() {
            return Err(Error::new("The row has no group key or no taxon.", "Complete or remove it."));
        }
        let (key, taxon) = (self.keys.number(key)?, self.taxa.number(taxon)?);
        if self.taxa.len() > MOST_SPECIES {
            return Err(limits::exceeded(MOST_SPECIES, "species", REMEDY));
        }
        for (sort, name) in names {
            MEMBERS.push(&mut self.members, [taxon, sort as u32, key, self.names.number(name)?])?;
        }
        Ok(())
    }

    /// Gives a row for each key, and a column for each species and sort of name.
    pub fn finish(mut self, rows: usize, report: &mut Report) -> Result<Pairs> {
        self.members.sort_unstable();
        let mut runs: Vec<_> = self.members.chunk_by(|x, y| x[..2] == y[..2]).collect();
        if runs.len() as u64 * self.keys.len() as u64 > MOST_CELLS as u64 {
            return Err(limits::exceeded(MOST_CELLS, "cells of groups × species", REMEDY));
        }
        let known = |taxon: &str| SPECIES.iter().position(|species| species.0 == taxon);
        runs.arrange_by_key(|run| {
            let taxon = self.taxa.name(run[0][0]);
            (run[0][1], known(taxon).unwrap_or(SPECIES.len()), taxon)
        });
        let mut names = Vec::new();
        for run in runs {
            let taxon = self.taxa.name(run[0][0]);
            let species = match known(taxon) {
                Some(known) => SPECIES[known].1.to_owned(),
                None if taxon.parse::<u32>().is_ok() => format!("taxon {taxon}"),
                None => taxon.to_owned(),
            };
            names.push(self.column(run, species)?);
        }
        let Some(second) = names.iter().position(|column| column.species != names[0].species) else {
            return Err(Error::new("The file has the genes of fewer than two species.", "Download it again, in full."));
        };
        let (rows, groups) = (counted(rows, "data row"), counted(self.keys.len(), "homology group"));
        report.info(NoticeKind::Orthogroups, format!("The {rows} hold {groups} over {} species.", self.taxa.len()));
        Ok(Pairs { usual: [0, second], unit: "homology group", ..Pairs::plain(names) })
    }

    fn column(&self, mut members: &[[u32; 4]], species: String) -> Result<NameColumn> {
        let mut column = NameColumn::new(&format!("{species} {}", self.sorts[members[0][1] as usize]), Some(species));
        for key in 0..self.keys.len() as u32 {
            let own;
            (own, members) = members.split_at(members.iter().take_while(|member| member[2] == key).count());
            column.push_row(own.iter().map(|member| self.names.name(member[3])))?;
        }
        Ok(column)
    }
}
