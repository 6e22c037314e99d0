//! A link list arranged by node.

use super::LinkList;
use crate::kernel::Arrange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Outgoing,
    Incoming,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Neighbour {
    pub node: u32,
    pub weight: f32,
}

#[derive(Clone, Debug)]
pub struct Adjacency {
    outgoing: Rows,
    /// Only a directed network needs this second copy.
    incoming: Option<Rows>,
    self_links: Vec<f32>,
}

impl Adjacency {
    pub fn new(list: &LinkList) -> Self {
        let size = list.nodes.len();
        let mut self_links = vec![0.0; size];
        for link in list.links().iter().filter(|link| link.from == link.to) {
            self_links[link.from as usize] = link.weight;
        }
        let others = list.links().iter().filter(|link| link.from != link.to);
        let forward = others.clone().map(|link| (link.from, Neighbour { node: link.to, weight: link.weight }));
        let backward = others.map(|link| (link.to, Neighbour { node: link.from, weight: link.weight }));
        if list.directed {
            Self { outgoing: Rows::new(size, forward), incoming: Some(Rows::new(size, backward)), self_links }
        } else {
            Self { outgoing: Rows::new(size, backward.chain(forward)), incoming: None, self_links }
        }
    }

    pub fn size(&self) -> usize {
        self.self_links.len()
    }

    pub fn is_directed(&self) -> bool {
        self.incoming.is_some()
    }

    /// In rising order, and without `node` itself.
    pub fn neighbours(&self, node: usize, direction: Direction) -> &[Neighbour] {
        let rows = self.incoming.as_ref().filter(|_| direction == Direction::Incoming).unwrap_or(&self.outgoing);
        &rows.neighbours[rows.starts[node]..rows.starts[node + 1]]
    }

    /// All that `node` is linked with, in either direction and in rising order.
    pub fn neighbourhood(&self, node: usize) -> Vec<u32> {
        let linked = [Direction::Outgoing, Direction::Incoming].into_iter().flat_map(|way| self.neighbours(node, way));
        let mut nodes: Vec<u32> = linked.map(|neighbour| neighbour.node).collect();
        nodes.arrange();
        nodes.dedup();
        nodes
    }

    /// The weights of all links but self-links; those of an undirected network twice.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = f32> {
        self.outgoing.neighbours.iter().map(|neighbour| neighbour.weight)
    }

    /// 0 where there is no link.
    pub fn weight(&self, from: usize, to: usize) -> f32 {
        if from == to {
            return self.self_links[from];
        }
        let neighbours = self.neighbours(from, Direction::Outgoing);
        neighbours
            .binary_search_by_key(&(to as u32), |neighbour| neighbour.node)
            .map_or(0.0, |at| neighbours[at].weight)
    }
}

#[derive(Clone, Debug)]
struct Rows {
    starts: Vec<usize>,
    neighbours: Vec<Neighbour>,
}

impl Rows {
    /// Keeps the order in which each node's entries come.
    fn new(size: usize, entries: impl Iterator<Item = (u32, Neighbour)> + Clone) -> Self {
        let mut starts = vec![0; size + 1];
        entries.clone().for_each(|(node, _)| starts[node as usize + 1] += 1);
        for node in 0..size {
            starts[node + 1] += starts[node];
        }
        let (mut neighbours, mut next) = (vec![Neighbour::default(); starts[size]], starts.clone());
        for (node, neighbour) in entries {
            neighbours[next[node as usize]] = neighbour;
            next[node as usize] += 1;
        }
        Self { starts, neighbours }
    }
}
