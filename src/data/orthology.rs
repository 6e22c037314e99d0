//! Which genes of the species are related: the user's list, with each of its names found among a species' genes.
//!
//! A row may hold a whole orthogroup, whose pairs are its size squared. So pairs are made for two species at a time.

use std::sync::Arc;

use super::{LeftOutPair, ListedPair, NodeA, NodeB, Omission, Similarity, Subject};
use crate::kernel::Arrange;
use crate::settings::SpeciesId;

/// The genes of one family, for each species.
pub type Members = Vec<Vec<usize>>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Orthology {
    /// For each species. All have the same number of rows.
    pub columns: Vec<ListColumn>,
    /// θ of each row, or none for a plain list. NaN where it is missing.
    pub scores: Vec<f32>,
    /// Of two species, each gene of the earlier keeps only so many best hits.
    pub best_hits: Option<usize>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ListColumn {
    /// How many genes the species has.
    genes: usize,
    names: Vec<ListedName>,
    /// Places among `names`, row after row.
    entries: Vec<u32>,
    /// Where each row ends in `entries`.
    ends: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ListedName {
    /// The gene's own name if it was found, and otherwise the list's.
    pub name: Arc<str>,
    pub gene: Result<usize, Omission>,
}

/// What the list says of two species.
pub struct PairList {
    pub similarity: Similarity,
    pub left_out: Vec<LeftOutPair>,
    /// The distinct pairs of names.
    pub listed: usize,
    /// Those of them that name the same two genes as another.
    pub repeated: usize,
    /// Those that name two genes, but have no score above 0.
    pub unscored: usize,
    /// Those whose gene was not found in the first species, in the second, and in either.
    pub absent: [usize; 3],
}

impl ListColumn {
    pub fn new(genes: usize, names: Vec<ListedName>) -> Self {
        Self { genes, names, ..Self::default() }
    }

    /// With a name for each of a species' genes, in their order.
    pub fn of_genes<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> Self {
        Self::new(
            names.len(),
            names.zip(0..).map(|(name, gene)| ListedName { name: name.into(), gene: Ok(gene) }).collect(),
        )
    }

    /// Gives its place among the names.
    pub fn add_name(&mut self, name: ListedName) -> u32 {
        self.names.push(name);
        self.names.len() as u32 - 1
    }

    /// Takes places among its names.
    pub fn push_row(&mut self, names: impl IntoIterator<Item = u32>) {
        self.entries.extend(names);
        self.ends.push(self.entries.len() as u32);
    }

    pub fn names_in(&self, row: usize) -> impl Iterator<Item = &ListedName> + Clone {
        self.row(row).iter().map(|&name| &self.names[name as usize])
    }

    fn genes_in(&self, row: usize) -> impl Iterator<Item = usize> + Clone {
        self.names_in(row).filter_map(|name| name.gene.ok())
    }

    fn row(&self, row: usize) -> &[u32] {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.entries[start as usize..self.ends[row] as usize]
    }
}

impl Orthology {
    /// A list without rows, for species with so many genes.
    pub fn empty(genes: impl Iterator<Item = usize>) -> Self {
        Self { columns: genes.map(|genes| ListColumn::new(genes, Vec::new())).collect(), ..Self::default() }
    }

    pub fn rows(&self) -> usize {
        self.columns[0].ends.len()
    }

    /// How many pairs of names the rows hold for two species, repeats included.
    pub fn extent(&self, species: [SpeciesId; 2]) -> u64 {
        let [a, b] = species.map(|id| &self.columns[id.index()]);
        (0..self.rows()).map(|row| a.row(row).len() as u64 * b.row(row).len() as u64).sum()
    }

    pub fn similarity(&self, species: [SpeciesId; 2]) -> Similarity {
        let [a, b] = species.map(|id| &self.columns[id.index()]);
        let mut pairs = Vec::new();
        for (row, strength) in (0..self.rows()).map(|row| (row, self.score(row))).filter(|(_, score)| *score > 0.0) {
            for a in a.genes_in(row).map(NodeA::new) {
                pairs.extend(b.genes_in(row).map(|b| ListedPair { a, b: NodeB::new(b), strength }));
            }
        }
        let all = Similarity::new(a.genes, b.genes, pairs);
        self.best_hits.map(|most| all.best_hits(most)).unwrap_or(all)
    }

    /// As [`Orthology::similarity`], with an account of every pair that it lacks.
    pub fn between(&self, species: [SpeciesId; 2]) -> PairList {
        let ([a, b], listed) = (species.map(|id| &self.columns[id.index()]), self.pairs_of_names(species));
        let similarity = self.similarity(species);
        let (mut left_out, mut absent, mut joined) = (Vec::new(), [0; 3], Vec::new());
        for &(in_a, in_b, score) in &listed {
            let names = [&a.names[in_a as usize], &b.names[in_b as usize]];
            match names.map(|name| name.gene) {
                [Ok(a), Ok(b)] => joined.push(((NodeA::new(a), NodeB::new(b)), score > 0.0, names)),
                genes => {
                    absent[usize::from(genes[0].is_err()) + 2 * usize::from(genes[1].is_err()) - 1] += 1;
                    left_out.extend(LeftOutPair::for_genes(|| spelled(names), genes.map(Result::err)));
                }
            }
        }
        let unscored = joined.iter().filter(|(_, is_scored, _)| !is_scored).count();
        let scored = joined.len() - unscored;
        // Under another spelling, a pair without a score may stand again with one.
        joined.arrange_by_key(|&(pair, is_scored, _)| (pair, !is_scored));
        joined.dedup_by_key(|(pair, ..)| *pair);
        let repeated = scored - joined.iter().filter(|(_, is_scored, _)| *is_scored).count();
        for (_, is_scored, names) in joined.into_iter().filter(|(pair, ..)| similarity.strength(*pair).is_none()) {
            let reason = if is_scored { Omission::BeyondBestHits } else { Omission::NoScore };
            left_out.push(LeftOutPair { genes: spelled(names), reason, subject: Subject::Pair });
        }
        PairList { similarity, left_out, listed: listed.len(), repeated, unscored, absent }
    }

    /// Each with its best score.
    fn pairs_of_names(&self, species: [SpeciesId; 2]) -> Vec<(u32, u32, f32)> {
        let [a, b] = species.map(|id| &self.columns[id.index()]);
        let mut pairs = Vec::new();
        for row in 0..self.rows() {
            let score = self.score(row).max(0.0);
            pairs.extend(a.row(row).iter().flat_map(|&a| b.row(row).iter().map(move |&b| (a, b, score))));
        }
        pairs.sort_unstable_by(|x, y| (x.0, x.1).cmp(&(y.0, y.1)).then(y.2.total_cmp(&x.2)));
        pairs.dedup_by_key(|pair| (pair.0, pair.1));
        pairs
    }

    fn score(&self, row: usize) -> f32 {
        self.scores.get(row).copied().unwrap_or(1.0)
    }

    /// The rows that join two species or more, with those that share a gene made one.
    pub fn families(&self) -> Vec<Members> {
        let genes_in = |row: usize| {
            let by_species = self.columns.iter().enumerate();
            by_species.flat_map(move |(species, column)| column.genes_in(row).map(move |gene| (species, gene)))
        };
        let species_in =
            |row: usize| self.columns.iter().filter(|column| column.genes_in(row).next().is_some()).count();
        let mut is_open: Vec<bool> =
            (0..self.rows()).map(|row| self.score(row) > 0.0 && species_in(row) >= 2).collect();
        let mut rows_of: Vec<Vec<Vec<usize>>> =
            self.columns.iter().map(|column| vec![Vec::new(); column.genes]).collect();
        for row in (0..self.rows()).filter(|&row| is_open[row]) {
            genes_in(row).for_each(|(species, gene)| rows_of[species][gene].push(row));
        }
        let mut families = Vec::new();
        for first in 0..self.rows() {
            if !is_open[first] {
                continue;
            }
            let (mut family, mut waiting): (Members, _) = (vec![Vec::new(); self.columns.len()], vec![first]);
            while let Some(row) = waiting.pop() {
                if !std::mem::take(&mut is_open[row]) {
                    continue;
                }
                for (species, gene) in genes_in(row) {
                    let rows = std::mem::take(&mut rows_of[species][gene]);
                    family[species].extend((!rows.is_empty()).then_some(gene));
                    waiting.extend(rows);
                }
            }
            families.push(family);
        }
        families
    }

    /// `places` has the new place of each gene of each species.
    pub(super) fn renumbered(&self, places: &[Vec<usize>]) -> Self {
        let mut orthology = self.clone();
        for (column, places) in orthology.columns.iter_mut().zip(places) {
            column.names.iter_mut().for_each(|name| name.gene = name.gene.map(|gene| places[gene]));
        }
        orthology
    }
}

fn spelled(names: [&ListedName; 2]) -> [Arc<str>; 2] {
    names.map(|name| Arc::clone(&name.name))
}
