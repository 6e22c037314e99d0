//! A species, and the studies that have measured it.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::node::new_positions;
use super::{Expression, LinkList, Names, Network};
use crate::kernel::Arrange;

#[derive(Clone, Debug, PartialEq)]
pub struct Species {
    /// Those of the first data set in its order, and then those that only further ones have.
    pub genes: Names,
    /// At least one. They are all tables, or all link lists.
    pub data_sets: Vec<DataSet>,
}

/// One study.
#[derive(Clone, Debug, PartialEq)]
pub struct DataSet {
    /// The name of its file.
    pub file: String,
    pub network: Arc<Network>,
    /// For each of the network's rows, its place among the species' genes.
    pub genes: Vec<usize>,
}

impl Species {
    /// A gene goes by its name in the earliest data set that has it. `None` unless each data set has a gene at most
    /// once, and numbers those that are new in it in their order.
    pub fn new(data_sets: Vec<DataSet>) -> Option<Self> {
        let (mut names, mut labels) = (Vec::new(), Vec::new());
        for DataSet { network, genes, .. } in &data_sets {
            let mut is_seen = vec![false; names.len() + network.size()];
            for (row, &gene) in genes.iter().enumerate() {
                if genes.len() != network.size() || gene > names.len() || std::mem::replace(&mut is_seen[gene], true) {
                    return None;
                }
                if gene == names.len() {
                    names.push(network.names().name(row).to_owned());
                    labels.push(network.names().label(row).to_owned());
                }
            }
        }
        let has_labels = data_sets.iter().any(|data_set| data_set.network.names().has_labels());
        Some(Self {
            genes: if has_labels { Names::new(names).with_labels(labels) } else { Names::new(names) },
            data_sets,
        })
    }

    /// That of the first data set, whose rows are the species' first genes.
    pub fn network(&self) -> &Arc<Network> {
        &self.data_sets[0].network
    }

    /// Gives these genes other labels, in every data set.
    pub fn relabel(&mut self, labels: &BTreeMap<usize, &str>) {
        if labels.is_empty() {
            return;
        }
        let relabelled = |names: &Names, gene_of: &dyn Fn(usize) -> usize| {
            let label = |row: usize| labels.get(&gene_of(row)).map_or(names.label(row), |label| label).to_owned();
            names.clone().with_labels((0..names.len()).map(label).collect())
        };
        self.genes = relabelled(&self.genes, &|gene| gene);
        for DataSet { network, genes, .. } in &mut self.data_sets {
            let (Network::Expression(Expression { genes: names, .. }) | Network::Links(LinkList { nodes: names, .. })) =
                Arc::make_mut(network);
            *names = relabelled(names, &|row| genes[row]);
        }
    }

    /// Whether any data set has links: a link list, or a table with enough samples for a correlation.
    pub fn has_links(&self) -> bool {
        self.data_sets.iter().any(DataSet::has_links)
    }

    /// All the tables that have links as one network, with a row for each of the species' genes.
    pub fn whole_network(&self) -> Arc<Network> {
        let linked = self.data_sets.iter().enumerate().filter(|(_, data_set)| data_set.has_links());
        let tables: Vec<_> =
            linked.filter_map(|(place, data_set)| Some((data_set.network.table()?, self.rows_in(place)))).collect();
        if self.data_sets.len() == 1 || tables.is_empty() {
            return Arc::clone(self.network());
        }
        Arc::new(Network::Expression(Expression::side_by_side(&self.genes, &tables)))
    }

    /// For each of the species' genes, its row in one data set.
    pub fn rows_in(&self, data_set: usize) -> Vec<Option<usize>> {
        new_positions(&self.data_sets[data_set].genes, self.genes.len())
    }

    /// The species with each data set's rows in the order of their `key`, and the new place of each gene.
    pub(super) fn sorted_by<Key: Ord>(&self, key: impl Fn(usize) -> Key) -> (Self, Vec<usize>) {
        let (mut places, mut placed) = (vec![None; self.genes.len()], 0..);
        let sorted = |data_set: &DataSet| {
            let mut rows: Vec<usize> = (0..data_set.genes.len()).collect();
            rows.arrange_by_cached_key(|&row| key(data_set.genes[row]));
            let mut place =
                |row: usize| *places[data_set.genes[row]].get_or_insert_with(|| placed.next().expect("endless"));
            let genes = rows.iter().map(|&row| place(row)).collect();
            DataSet { file: data_set.file.clone(), network: Arc::new(data_set.network.select(&rows)), genes }
        };
        let species = Self::new(self.data_sets.iter().map(sorted).collect()).expect("the genes were numbered in order");
        (species, places.into_iter().flatten().collect())
    }
}

impl DataSet {
    fn has_links(&self) -> bool {
        self.network.table().is_none_or(|table| table.samples.len() >= Expression::FEWEST_SAMPLES_FOR_LINKS)
    }

    /// The first of its species.
    pub fn first(file: String, network: Arc<Network>) -> Self {
        Self { file, genes: (0..network.size()).collect(), network }
    }
}
