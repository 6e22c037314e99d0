//! Finds nodes by name: exactly first, then without versions, prefixes and letter case, and last as a program
//! may have respelt it.

use foldhash::{HashMap, HashMapExt};

use super::spelling::{bare, halves, is_plain, shared_prefixes, split_prefix, without_punctuation};
use crate::read::content::pieces;
use crate::read::interner::Interner;

/// How a name was found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Match {
    Exact(u32),
    WithoutVersion(u32),
    WithoutCase(u32),
    /// As R or Seurat writes it, by half of a joined name, or without a prefix that its whole column has.
    Respelt(u32),
    /// A match would join distinct genes.
    Ambiguous,
    None,
}

impl Match {
    pub fn node(self) -> Option<u32> {
        match self {
            Self::Exact(node) | Self::WithoutVersion(node) | Self::WithoutCase(node) | Self::Respelt(node) => {
                Some(node)
            }
            Self::Ambiguous | Self::None => None,
        }
    }
}

/// Of the claims on a spelling, those of the lowest rank count. `node` is `None` if they disagree.
#[derive(Clone, Copy)]
struct Claim {
    rank: u8,
    node: Option<u32>,
}

#[derive(Default)]
pub struct NameIndex {
    exact: HashMap<String, Claim>,
    bare: HashMap<String, Claim>,
    folded: HashMap<String, Claim>,
    /// Only the names with punctuation or a leading digit.
    respelt: HashMap<String, Claim>,
}

impl NameIndex {
    /// Ranks of a node's other names. Its own name has rank 0.
    pub const GENE: u8 = 2;
    pub const ALIAS: u8 = 4;

    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut index = Self::default();
        for (name, node) in names.into_iter().zip(0..) {
            index.add(name, node, 0);
            if is_plain(name) {
                continue;
            }
            // Similarity files are split at the same signs, so a name such as `ENSG1|TP53` must answer to its parts.
            pieces(name).filter(|piece| *piece != name).for_each(|piece| index.add(piece, node, Self::ALIAS));
            halves(name).into_iter().flatten().for_each(|half| index.add(half, node, Self::ALIAS));
        }
        index
    }

    pub fn add(&mut self, name: &str, node: u32, rank: u8) {
        // The copy on the Y chromosome yields to the gene on the X.
        let rank = rank + u8::from(name.ends_with("_PAR_Y"));
        claim(&mut self.exact, name.to_owned(), node, rank);
        claim(&mut self.bare, bare(name).to_owned(), node, rank);
        claim(&mut self.folded, bare(name).to_lowercase(), node, rank);
        if is_spelt_plainly(name) {
            return;
        }
        let plain = without_punctuation(name);
        if plain != name || plain.contains('.') {
            claim(&mut self.respelt, plain, node, rank);
        }
    }

    /// Adds the spellings that only `other` knows. `nodes` has the node here for each of its own.
    pub fn absorb(&mut self, other: Self, nodes: &[usize]) {
        let (mine, theirs) = (
            [&mut self.exact, &mut self.bare, &mut self.folded, &mut self.respelt],
            [other.exact, other.bare, other.folded, other.respelt],
        );
        for (claims, others) in mine.into_iter().zip(theirs) {
            for (spelling, Claim { rank, node }) in others {
                claims.entry(spelling).or_insert(Claim { rank, node: node.map(|node| nodes[node as usize] as u32) });
            }
        }
    }

    /// The match of each of a column's names. Names that differ only in case or prefix within the column are
    /// distinct genes, as `dl` and `Dl` are in the fly, and so must match more closely than that.
    pub fn match_all(&self, names: &Interner) -> Vec<Match> {
        let mut matches: Vec<_> = names.iter().map(|name| self.find(name)).collect();
        if matches.iter().all(|found| *found == Match::None) {
            return self.match_without_prefix(names).unwrap_or(matches);
        }
        if matches.iter().all(|found| found.node().is_none() || matches!(found, Match::Exact(_))) {
            return matches;
        }
        let mut claims = HashMap::<u32, usize>::new();
        matches.iter().filter_map(|found| found.node()).for_each(|node| *claims.entry(node).or_default() += 1);
        let folded = |(name, found): (&str, &Match)| found.node().map(|_| bare(name).to_lowercase());
        let folded: Vec<Option<String>> = names.iter().zip(&matches).map(folded).collect();
        let mut spellings = HashMap::<&str, Vec<(&str, &str)>>::with_capacity(claims.len());
        for (name, folded) in names.iter().zip(&folded).filter_map(|(name, folded)| Some((name, folded.as_deref()?))) {
            spellings.entry(folded).or_default().push((split_prefix(name).0, bare(name)));
        }
        for ((name, found), folded) in names.iter().zip(&mut matches).zip(&folded) {
            let Some(folded) = folded.as_deref().filter(|_| !matches!(found, Match::Exact(_))) else { continue };
            let (prefix, stem) = (split_prefix(name).0, bare(name));
            let rivals = || spellings[folded].iter();
            let other_prefix = |rival: &(&str, &str)| !prefix.is_empty() && !rival.0.is_empty() && rival.0 != prefix;
            let is_contested = match found {
                Match::WithoutVersion(_) => rivals().any(other_prefix),
                Match::WithoutCase(_) => rivals().any(|rival| other_prefix(rival) || rival.1 != stem),
                Match::Respelt(node) => claims[node] > 1,
                _ => false,
            };
            if is_contested {
                *found = Match::Ambiguous;
            }
        }
        matches
    }

    /// The matches without that prefix of all names under which most are found.
    fn match_without_prefix(&self, names: &Interner) -> Option<Vec<Match>> {
        let without = |prefix: usize| names.iter().map(|name| self.find_part(&name[prefix..])).collect::<Vec<_>>();
        let tries = shared_prefixes(names.iter()).into_iter().map(without);
        tries.max_by_key(|matches| matches.iter().filter_map(|found| found.node()).count())
    }

    /// How many nodes a column's names find.
    pub fn count_found<'a>(&self, names: impl IntoIterator<Item = &'a str>) -> usize {
        names.into_iter().filter_map(|name| self.find(name).node()).collect::<foldhash::HashSet<_>>().len()
    }

    pub fn find(&self, name: &str) -> Match {
        let found = |claim: &Claim, how: fn(u32) -> Match| claim.node.map_or(Match::Ambiguous, how);
        if let Some(claim) = self.exact.get(name) {
            return found(claim, Match::Exact);
        }
        let stem = bare(name);
        (self.bare.get(stem).map(|claim| found(claim, Match::WithoutVersion)))
            .or_else(|| self.folded.get(&stem.to_lowercase()).map(|claim| found(claim, Match::WithoutCase)))
            .or_else(|| {
                if is_spelt_plainly(name) {
                    return self.respelt.get(name).map(|claim| found(claim, Match::Respelt));
                }
                let plain = without_punctuation(name);
                self.respelt.get(&plain).or_else(|| self.exact.get(&plain)).map(|claim| found(claim, Match::Respelt))
            })
            .or_else(|| halves(name)?.into_iter().map(|half| self.find_part(half)).find(|found| *found != Match::None))
            .unwrap_or(Match::None)
    }

    /// Letter case counts here, and a bare number says too little.
    fn find_part(&self, part: &str) -> Match {
        let claim = self.exact.get(part).or_else(|| self.bare.get(bare(part))).filter(|_| part.parse::<u64>().is_err());
        claim.map_or(Match::None, |claim| claim.node.map_or(Match::Ambiguous, Match::Respelt))
    }
}

/// Whether every program writes the name as it is.
fn is_spelt_plainly(name: &str) -> bool {
    is_plain(name) && !name.starts_with(|sign: char| sign.is_ascii_digit())
}

fn claim(claims: &mut HashMap<String, Claim>, spelling: String, node: u32, rank: u8) {
    let new = Claim { rank, node: Some(node) };
    let held = claims.entry(spelling).or_insert(new);
    if rank < held.rank {
        *held = new;
    } else if rank == held.rank && held.node != new.node {
        held.node = None;
    }
}
