//! Node dynamics: loss, gain, duplication and functional swaps.

use super::Evolution;
use crate::data::Names;
use crate::notice::{Error, counted};
use crate::random::Random;

/// How much of its parent's links or profile the new copy of a duplicated gene loses.
pub const COPY_DIVERGENCE: f64 = 0.6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It plays this role of the ancestor.
    Inherited(usize),
    /// It began as a copy of this role, and has drifted away from it.
    Copy(usize),
    New,
}

#[derive(Clone, Copy)]
pub struct Gene {
    /// The ancestral gene that its sequence comes from.
    ancestor: Option<usize>,
    pub role: Role,
}

/// One species' genes, in random order.
pub struct Lineage {
    pub genes: Vec<Gene>,
    ancestors: usize,
}

impl Lineage {
    pub fn evolve(evolution: &Evolution, random: &mut Random) -> Self {
        let share = |rate: f64| (rate * evolution.genes as f64).round() as usize;
        let kept = &random.permutation(evolution.genes)[share(evolution.loss)..];
        let mut genes: Vec<Gene> = kept.iter().map(|&k| Gene { ancestor: Some(k), role: Role::Inherited(k) }).collect();
        genes.extend(
            kept.iter().take(share(evolution.duplication)).map(|&k| Gene { ancestor: Some(k), role: Role::Copy(k) }),
        );
        genes.extend((0..share(evolution.gain)).map(|_| Gene { ancestor: None, role: Role::New }));
        random.shuffle(&mut genes);
        Self { genes, ancestors: evolution.genes }
    }

    pub fn names(&self, prefix: &str) -> Names {
        let digits = self.genes.len().to_string().len();
        Names::new((1..=self.genes.len()).map(|number| format!("{prefix}{number:0digits$}")).collect())
    }

    /// For each role of the ancestor, the gene that plays it.
    pub fn players(&self) -> Vec<Option<usize>> {
        let mut players = vec![None; self.ancestors];
        for (place, gene) in self.genes.iter().enumerate() {
            if let Role::Inherited(role) = gene.role {
                players[role] = Some(place);
            }
        }
        players
    }

    /// For each gene, the module of the role that it inherited.
    pub fn modules(&self, module_of_role: &[Option<usize>]) -> Vec<Option<usize>> {
        let module = |gene: &Gene| match gene.role {
            Role::Inherited(role) => module_of_role[role],
            Role::Copy(_) | Role::New => None,
        };
        self.genes.iter().map(module).collect()
    }

    fn descendants(&self) -> Vec<Vec<usize>> {
        let mut descendants = vec![Vec::new(); self.ancestors];
        for (place, gene) in self.genes.iter().enumerate() {
            if let Some(ancestor) = gene.ancestor {
                descendants[ancestor].push(place);
            }
        }
        descendants
    }

    /// Lets `swaps` pairs of listed one-to-one orthologs trade roles, and returns those genes.
    pub fn swap_roles(
        &mut self,
        other: &Self,
        listed: &[bool],
        swaps: usize,
        random: &mut Random,
    ) -> Result<Vec<usize>, Error> {
        let families = self.descendants().into_iter().zip(other.descendants()).zip(listed);
        let mut genes: Vec<usize> = families
            .filter(|((here, there), listed)| **listed && here.len() == 1 && there.len() == 1)
            .map(|f| f.0.0[0])
            .collect();
        if genes.len() / 2 < swaps {
            let cause = format!(
                "A swap takes two listed one-to-one orthologs, and the list has {}.",
                counted(genes.len(), "such pair")
            );
            return Err(Error::new(
                cause,
                format!("Ask for at most {}, or list more genes.", counted(genes.len() / 2, "swap")),
            ));
        }
        random.shuffle(&mut genes);
        genes.truncate(2 * swaps);
        for two in genes.chunks(2) {
            (self.genes[two[0]].role, self.genes[two[1]].role) = (self.genes[two[1]].role, self.genes[two[0]].role);
        }
        Ok(genes)
    }

    /// Every gene here with every gene of `other` that has the same listed ancestor.
    pub fn orthologs(&self, other: &Self, listed: &[bool]) -> Vec<(usize, usize)> {
        let mut pairs = Vec::new();
        for ((here, there), _) in
            self.descendants().iter().zip(other.descendants()).zip(listed).filter(|family| *family.1)
        {
            pairs.extend(here.iter().flat_map(|&a| there.iter().map(move |&b| (a, b))));
        }
        pairs
    }

    pub fn same_roles(&self, other: &Self) -> Vec<(usize, usize)> {
        self.players().into_iter().zip(other.players()).filter_map(|(here, there)| here.zip(there)).collect()
    }
}
