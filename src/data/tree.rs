//! A rooted tree of species, as the clades below its branches.

use crate::kernel::Arrange;
use serde::{Deserialize, Serialize};

/// A set of species, by their places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Clade(u32);

impl Clade {
    pub fn of(species: impl IntoIterator<Item = usize>) -> Self {
        Self(species.into_iter().fold(0, |set, species| set | 1 << species))
    }

    pub fn contains(self, species: usize) -> bool {
        self.0 >> species & 1 == 1
    }

    /// Rising.
    pub fn members(self) -> impl Iterator<Item = usize> + Clone {
        (0..u32::BITS as usize).filter(move |&species| self.contains(species))
    }

    pub fn size(self) -> usize {
        self.0.count_ones() as usize
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_within(self, other: Self) -> bool {
        self.without(other).0 == 0
    }

    /// Whether the branch above it lies on the path between the two species.
    pub fn separates(self, [a, b]: [usize; 2]) -> bool {
        self.contains(a) != self.contains(b)
    }

    /// The members' names, sorted and joined by `+`.
    pub fn name(self, species: &[String]) -> String {
        let mut names: Vec<&str> = self.members().map(|member| species[member].as_str()).collect();
        names.arrange();
        names.join("+")
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tree {
    /// How many there are.
    pub species: usize,
    /// What lies below each branch, the smallest first. So species `k` is at the end of branch `k`.
    pub clades: Vec<Clade>,
}

impl Tree {
    /// Any two of `clades` must be nested or apart. Those of single species are added.
    pub fn new(species: usize, clades: impl IntoIterator<Item = Clade>) -> Self {
        let tips = (0..species).map(|tip| Clade::of([tip]));
        let mut clades: Vec<Clade> = tips.chain(clades).filter(|clade| (1..species).contains(&clade.size())).collect();
        clades.arrange_by_key(|clade| (clade.size(), *clade));
        clades.dedup();
        Self { species, clades }
    }

    pub fn root(&self) -> Clade {
        Clade::of(0..self.species)
    }

    /// The branches that leave the ancestor of `parent`, in the order of their first species.
    pub fn children(&self, parent: Clade) -> Vec<usize> {
        let (mut rest, mut children) = (parent, Vec::new());
        for (branch, &clade) in self.clades.iter().enumerate().rev() {
            if clade != parent && clade.is_within(rest) {
                children.push(branch);
                rest = rest.without(clade);
            }
        }
        children.arrange_by_key(|&branch| self.clades[branch].members().next());
        children
    }

    /// The branch above this one, unless it leaves the root.
    pub fn parent(&self, branch: usize) -> Option<usize> {
        (branch + 1..self.clades.len()).find(|&above| self.clades[branch].is_within(self.clades[above]))
    }

    /// The species from top to bottom, so that no branches cross.
    pub fn tips(&self) -> Vec<usize> {
        self.tips_below(self.root())
    }

    fn tips_below(&self, clade: Clade) -> Vec<usize> {
        match clade.size() {
            1 => clade.members().collect(),
            _ => self.children(clade).into_iter().flat_map(|child| self.tips_below(self.clades[child])).collect(),
        }
    }

    /// The root's other branch, if `branch` is one of only two. A step on one is the opposite step on the other.
    pub fn twin(&self, branch: usize) -> Option<usize> {
        let rest = self.root().without(self.clades[branch]);
        self.clades.iter().position(|&clade| clade == rest)
    }

    /// Whether a step on it may as well be the opposite step in all other species.
    pub fn is_at_root(&self, branch: usize) -> bool {
        self.children(self.root()).contains(&branch)
    }

    /// The branches that can be told apart: of two twins, only the one with fewer species.
    pub fn distinct_branches(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.clades.len()).filter(|&branch| self.twin(branch).is_none_or(|twin| twin > branch))
    }

    /// With a length for each branch.
    pub fn newick(&self, species: &[String], lengths: &[f64]) -> String {
        format!("{};\n", self.subtree(self.root(), species, lengths))
    }

    fn subtree(&self, clade: Clade, species: &[String], lengths: &[f64]) -> String {
        if clade.size() == 1 {
            let name = clade.name(species);
            let is_plain = name.chars().all(|letter| letter.is_alphanumeric() || "_-./".contains(letter));
            return if is_plain { name } else { format!("'{}'", name.replace('\'', "''")) };
        }
        let branch =
            |child: usize| format!("{}:{:.4}", self.subtree(self.clades[child], species, lengths), lengths[child]);
        format!("({})", self.children(clade).into_iter().map(branch).collect::<Vec<_>>().join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roots_two_branches_count_once() {
        let tree = Tree::new(4, [Clade::of([0, 3]), Clade::of([0, 2, 3])]);
        assert_eq!(tree.tips(), [0, 3, 2, 1]);
        assert_eq!(tree.distinct_branches().collect::<Vec<_>>(), [0, 1, 2, 3, 4]);
        let names = ["human", "zebra fish", "mouse", "chimp"].map(str::to_owned);
        let newick = tree.newick(&names, &[1.0; 6]).replace(":1.0000", "");
        assert_eq!(newick, "(((human,chimp),mouse),'zebra fish');\n");
    }
}
