//! An annotation file as it was written.

use std::collections::{BTreeMap, BTreeSet};

use crate::read::Result;
use crate::read::interner::Interner;
use crate::read::limits::{self, Limit};

const ENTRIES: Limit = Limit {
    most: limits::PAIRS,
    things: "annotations",
    remedy: "Keep only the annotations of the species that you align.",
};

/// All go by a term's identifier.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    pub names: BTreeMap<String, String>,
    /// What each term is a kind or a part of.
    pub parents: BTreeMap<String, Vec<String>>,
    /// What stands in the place of an `alt_id` or of an obsolete term, which may be nothing.
    pub successors: BTreeMap<String, Vec<String>>,
}

impl Ontology {
    /// The terms that `id` stands for today: itself, unless it has been merged or is obsolete.
    pub fn current<'a>(&'a self, id: &'a str) -> Vec<&'a str> {
        // A successor may have one in turn, and a faulty file may run in circles.
        let (mut current, mut seen, mut waiting) = (Vec::new(), BTreeSet::new(), vec![id]);
        while let Some(id) = waiting.pop() {
            match self.successors.get(id) {
                _ if !seen.insert(id) => {}
                Some(successors) => waiting.extend(successors.iter().map(String::as_str)),
                None => current.push(id),
            }
        }
        current
    }
}

#[derive(Clone, Debug, Default)]
pub struct Terms {
    /// All genes and terms that were read, also those of rows that say nothing.
    pub genes: Interner,
    pub terms: Interner,
    /// The terms' names, where the file has them.
    pub term_names: BTreeMap<u32, String>,
    /// Gene and term.
    pub entries: Vec<(u32, u32)>,
    /// Entries that were read, but assert no function.
    pub void: Vec<(u32, u32)>,
    /// Those of them that deny one.
    pub refuted: Vec<(u32, u32)>,
    /// Other names of the genes, and which gene has which.
    pub aliases: Interner,
    pub gene_aliases: Vec<(u32, u32)>,
}

impl Terms {
    pub fn add(&mut self, gene: &str, term: &str, asserted: bool) -> Result<()> {
        let entry = (self.genes.number(gene)?, self.terms.number(term)?);
        ENTRIES.push(if asserted { &mut self.entries } else { &mut self.void }, entry)
    }

    pub fn refute(&mut self, gene: &str, term: &str) -> Result<()> {
        self.add(gene, term, false)?;
        self.refuted.extend(self.void.last());
        Ok(())
    }

    pub fn name_term(&mut self, term: &str, name: &str) {
        const LONGEST: usize = 300;
        if let Some(term) = self.terms.find(term).filter(|_| !name.is_empty() && name.len() <= LONGEST) {
            self.term_names.entry(term).or_insert_with(|| name.to_owned());
        }
    }

    pub fn add_alias(&mut self, gene: &str, alias: &str) -> Result<()> {
        let entry = (self.genes.number(gene)?, self.aliases.number(alias)?);
        ENTRIES.push(&mut self.gene_aliases, entry)
    }

    /// Leaves each entry once.
    pub fn finish(mut self) -> Box<Self> {
        for entries in [&mut self.entries, &mut self.void, &mut self.refuted, &mut self.gene_aliases] {
            entries.sort_unstable();
            entries.dedup();
            entries.shrink_to_fit();
        }
        Box::new(self)
    }
}
