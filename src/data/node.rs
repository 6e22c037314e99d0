//! Nodes: their names, and positions that know which network they point into.

use crate::kernel::Arrange;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Side {
    A,
    B,
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::A => Self::B,
            Self::B => Self::A,
        }
    }

    pub fn letter(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::B => "B",
        }
    }
}

macro_rules! position {
    ($(#[$about:meta])* $name:ident) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(u32);

        impl $name {
            pub fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

position! {
    /// A position in network A.
    NodeA
}

position! {
    /// A position in network B.
    NodeB
}

/// The distinct names of a network's nodes, as the user wrote them.
#[derive(Clone, Debug, Default)]
pub struct Names {
    names: Vec<String>,
    /// Symbols from a name map, to show in place of identifiers.
    labels: Option<Vec<String>>,
    /// The nodes by name, once one has been looked for.
    alphabetical: OnceLock<Vec<usize>>,
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        (&self.names, &self.labels) == (&other.names, &other.labels)
    }
}

impl Names {
    pub fn new(names: Vec<String>) -> Self {
        Self { names, ..Self::default() }
    }

    pub fn with_labels(self, labels: Vec<String>) -> Self {
        assert_eq!(labels.len(), self.names.len(), "every name needs a label");
        Self { labels: Some(labels), ..self }
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn name(&self, node: usize) -> &str {
        &self.names[node]
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        let nodes = self.alphabetical.get_or_init(|| {
            let mut nodes: Vec<usize> = (0..self.len()).collect();
            nodes.arrange_by_key(|&node| self.name(node));
            nodes
        });
        Some(nodes[nodes.binary_search_by_key(&name, |&node| self.name(node)).ok()?])
    }

    pub fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    /// What a person should read for this node: its symbol if it has one, or else its name.
    pub fn label(&self, node: usize) -> &str {
        &self.labels.as_ref().unwrap_or(&self.names)[node]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub fn select(&self, nodes: &[usize]) -> Self {
        let pick = |all: &Vec<String>| nodes.iter().map(|&node| all[node].clone()).collect();
        Self { names: pick(&self.names), labels: self.labels.as_ref().map(pick), ..Self::default() }
    }
}

/// The genes of A and of B, into which pairs point.
#[derive(Clone, Copy)]
pub struct GenesOfTwo<'a>(pub [&'a Names; 2]);

impl<'a> GenesOfTwo<'a> {
    pub fn names(self, (a, b): (NodeA, NodeB)) -> [&'a str; 2] {
        [self.0[0].name(a.index()), self.0[1].name(b.index())]
    }

    pub fn labels(self, (a, b): (NodeA, NodeB)) -> [&'a str; 2] {
        [self.0[0].label(a.index()), self.0[1].label(b.index())]
    }

    pub fn pair_named(self, [a, b]: [&str; 2]) -> Option<(NodeA, NodeB)> {
        Some((NodeA::new(self.0[0].position(a)?), NodeB::new(self.0[1].position(b)?)))
    }
}

/// For each of `size` old positions, where it stands in `nodes`.
pub(super) fn new_positions(nodes: &[usize], size: usize) -> Vec<Option<usize>> {
    let mut positions = vec![None; size];
    for (new, &old) in nodes.iter().enumerate() {
        positions[old] = Some(new);
    }
    positions
}
