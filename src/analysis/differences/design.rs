//! What is compared: the data sets, their corresponding samples, and the tree above them.

use std::ops::Range;
use std::sync::Arc;

use crate::data::{Expression, Inputs, Members, Network, Tree};
use crate::kernel::Arrange;
use crate::random::seeded_hash;
use crate::record::SampleGroup;
use crate::settings::{DataSetId, SpeciesId};

/// A listed pair, or an orthogroup.
pub trait Gene {
    /// By their places among that species' genes.
    fn copies(&self, species: usize) -> &[usize];
}

impl Gene for [usize; 2] {
    fn copies(&self, species: usize) -> &[usize] {
        std::slice::from_ref(&self[species])
    }
}

impl<G: Gene> Gene for &G {
    fn copies(&self, species: usize) -> &[usize] {
        G::copies(self, species)
    }
}

impl Gene for Members {
    fn copies(&self, species: usize) -> &[usize] {
        &self[species]
    }
}

/// One data set's part in a comparison.
#[derive(Clone)]
pub struct Study {
    /// Its place in the tree.
    pub species: usize,
    /// A table.
    pub network: Arc<Network>,
    /// For each of the species' genes, its row here.
    pub rows: Vec<Option<usize>>,
    /// For each compared sample, its columns here. There are none if the data set lacks it.
    pub replicates: Vec<Vec<usize>>,
}

pub struct Design {
    /// In order of their species, of which each has at least one.
    pub data_sets: Vec<Study>,
    pub tree: Tree,
}

impl Study {
    pub fn table(&self) -> &Expression {
        self.network.table().expect("differences are about tables")
    }

    pub fn has_replicates(&self) -> bool {
        self.replicates.iter().any(|columns| columns.len() > 1)
    }

    pub(super) fn rows_of(&self, gene: &impl Gene) -> impl Iterator<Item = usize> {
        gene.copies(self.species).iter().filter_map(|&copy| self.rows[copy])
    }
}

impl Design {
    /// All data sets of `species`, which are the tree's tips and have tables, over these `samples`.
    pub fn of(inputs: &Inputs, species: &[SpeciesId], samples: &[SampleGroup], tree: Tree) -> Self {
        let study = |id: DataSetId| {
            let (tip, network) = (species.iter().position(|&tip| tip == id.species)?, &inputs.data_set(id).network);
            let by_sample = network.table()?.measurements.by_sample();
            let columns =
                |group: &SampleGroup| group.samples.get(&id).map_or(Vec::new(), |&sample| by_sample[sample].clone());
            let rows = inputs.species[id.species.index()].rows_in(id.place());
            Some(Study {
                species: tip,
                network: Arc::clone(network),
                rows,
                replicates: samples.iter().map(columns).collect(),
            })
        };
        Self { data_sets: inputs.data_set_ids().filter_map(study).collect(), tree }
    }

    /// Every second replicate of a data set against the others, in the samples that have enough for a test.
    pub fn halves(data_set: &Study) -> Option<Self> {
        let half = |species: usize| {
            let enough = data_set.replicates.iter().filter(|columns| columns.len() >= 4);
            let replicates = enough.map(|columns| columns.iter().copied().skip(species).step_by(2).collect()).collect();
            Study { species, replicates, ..data_set.clone() }
        };
        Some(Self { data_sets: vec![half(0), half(1)], tree: Tree::new(2, []) }).filter(|halves| halves.samples() > 0)
    }

    pub fn samples(&self) -> usize {
        self.data_sets[0].replicates.len()
    }

    pub fn data_sets_of(&self, species: usize) -> Range<usize> {
        let start = |species: usize| self.data_sets.partition_point(|data_set| data_set.species < species);
        start(species)..start(species + 1)
    }

    /// Those that are tested. Of two species it is B's, so that a fold is B over A.
    pub fn branches(&self) -> impl Iterator<Item = usize> {
        self.tree.distinct_branches().map(|branch| if self.tree.species == 2 { 1 } else { branch })
    }

    /// Up to `most` of `genes`, those that most data sets have first. Among them, the choice goes by the genes' names,
    /// and so not by the order of species, data sets or rows, nor by the tables' units.
    pub(super) fn sample_of<'a, G: Gene>(&self, genes: &'a [G], most: usize) -> Vec<&'a G> {
        let mut chosen: Vec<&G> = genes.iter().collect();
        chosen.arrange_by_cached_key(|gene| {
            let (mut lacking, mut hash) = (0, 0_u64);
            for data_set in &self.data_sets {
                let names =
                    data_set.rows_of(*gene).map(|row| seeded_hash(0, "differences", data_set.table().genes.name(row)));
                let least = names.min();
                lacking += usize::from(least.is_none());
                hash = hash.wrapping_add(least.unwrap_or(0));
            }
            (lacking, hash)
        });
        chosen.truncate(most);
        chosen
    }
}
