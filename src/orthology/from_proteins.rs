//! Orthologs from each species' proteins. The search gives a file of hits, which is then read and stored as any list.

mod families;
mod genes;

use std::cmp::Reverse;
use std::fmt::Write;
use std::hash::Hasher;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use siphasher::sip::SipHasher13;

pub use genes::Genes;

use super::search::{Hit, SCORE_TITLES, scores, search};
use crate::data::each_two;
use crate::kernel::Arrange;
use crate::notice::Error;
use crate::progress::Pace;
use crate::read::format::protein_hits;
use crate::read::{Proteome, Result, plain_cell};
use families::{BestHits, Gene, families};

/// What a search needs besides the sequences.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SearchPlan {
    /// Two searches with the same one give the same file.
    pub fingerprint: u64,
    genes: Vec<Genes>,
}

/// The proteins of one species, by the number of their gene.
struct Isoforms<'a>(Vec<Vec<&'a [u8]>>);

impl SearchPlan {
    /// Takes the genes of each species' proteins, and the digest of their sequences.
    pub(crate) fn new(species: Vec<(Genes, u64)>) -> Self {
        let mut hasher = SipHasher13::new();
        for (genes, digest) in &species {
            hasher.write(&digest.to_le_bytes());
            for &gene in &genes.of_protein {
                hasher.write(genes.names[gene as usize].as_bytes());
                hasher.write(b"\n");
            }
        }
        Self { fingerprint: hasher.finish(), genes: species.into_iter().map(|(genes, _)| genes).collect() }
    }

    /// Gives the file of hits. Among three or more species, it has only the best hits within a family.
    pub async fn carry_out(&self, proteomes: &[Proteome], pace: &Pace) -> Result<Vec<u8>> {
        let isoforms = self.genes.iter().zip(proteomes).map(|(genes, proteome)| Isoforms::of(genes, proteome));
        let isoforms: Vec<_> = isoforms.collect::<Result<_>>()?;
        let pairs = each_two(0..isoforms.len());
        let (mut hits, mut links, is_one_pair) = (Vec::new(), Vec::new(), pairs.len() == 1);
        for (turn, &species) in pairs.iter().enumerate() {
            let count = if is_one_pair { String::new() } else { format!(" ({} of {})", turn + 1, pairs.len()) };
            let pace = pace.stage(&format!("Comparing the proteins{count}"), 0.0, 1.0).nth(turn, pairs.len()).quiet();
            let sides = species.map(|side| &isoforms[side]);
            let all = sides.map(|side| Vec::from_iter(0..side.0.len() as u32));
            let between = gene_hits(sides, all, &pace.part(0.0, 0.84)).await;
            let best = BestHits::among(&between);
            let mut orthologs = best.reciprocal();
            for (side, proteins) in sides.into_iter().enumerate() {
                let pace = pace.part(0.84, 1.0).nth(side, 2);
                let within = gene_hits([proteins; 2], best.possible_copies(side), &pace).await;
                orthologs.extend(best.copies(side, &within));
            }
            links.extend(orthologs.into_iter().map(|genes| ends(species, genes)));
            let kept = between.iter().filter(|hit| is_one_pair || best.is_best_of_either(hit));
            hits.extend(kept.map(|&hit| (ends(species, hit.proteins), hit)));
        }
        if links.is_empty() {
            let remedy = "Check that each file has all the proteins of its species.";
            return Err(Error::new("No protein of one species is like one of another.", remedy));
        }
        Ok(self.file(&hits, &families(&links)))
    }

    fn file(&self, hits: &[([Gene; 2], Hit)], families: &[Vec<Gene>]) -> Vec<u8> {
        let numbered =
            families.iter().zip(1..).flat_map(|(genes, number)| genes.iter().map(move |&gene| (gene, number)));
        let family_of: HashMap<Gene, usize> = numbered.collect();
        let mut text = protein_hits::heading(self.fingerprint, self.genes.len(), SCORE_TITLES);
        for (ends, hit) in hits {
            let family = family_of.get(&ends[0]).filter(|&family| family_of.get(&ends[1]) == Some(family));
            if family.is_none() && self.genes.len() > 2 {
                continue;
            }
            for (species, genes) in self.genes.iter().enumerate() {
                let gene = ends.iter().find(|gene| gene.species == species);
                text.extend(gene.map(|gene| plain_cell(&genes.names[gene.number as usize])));
                text.push('\t');
            }
            let family = family.map(usize::to_string).unwrap_or_default();
            writeln!(text, "{family}\t{}", scores(hit)).expect("writing to memory cannot fail");
        }
        text.into_bytes()
    }
}

impl<'a> Isoforms<'a> {
    /// An isoform that is a stretch of a longer one can have no better hit, and is left out.
    fn of(genes: &Genes, proteome: &'a Proteome) -> Result<Self> {
        if proteome.proteins.len() != genes.of_protein.len() {
            return Err(Error::new("A file of proteins changed while it was in use.", "Give it again."));
        }
        let mut longest_first: Vec<_> = proteome.sequences().into_iter().zip(&genes.of_protein).collect();
        longest_first.arrange_by_key(|(protein, _)| Reverse(protein.len()));
        let mut of_gene = vec![Vec::<&[u8]>::new(); genes.names.len()];
        for (protein, &gene) in longest_first {
            let kept = &mut of_gene[gene as usize];
            if !kept.iter().take(MOST_ISOFORMS_COMPARED).any(|longer| memchr::memmem::find(longer, protein).is_some()) {
                kept.push(protein);
            }
        }
        Ok(Self(of_gene))
    }

    /// The gene of each of the `genes`' proteins, and the proteins.
    fn of_genes(&self, genes: &[u32]) -> (Vec<u32>, Vec<&'a [u8]>) {
        genes.iter().flat_map(|&gene| self.0[gene as usize].iter().map(move |&protein| (gene, protein))).unzip()
    }
}

/// It bounds the time for a file in which thousands of proteins name one gene.
const MOST_ISOFORMS_COMPARED: usize = 100;

fn ends(species: [usize; 2], genes: [u32; 2]) -> [Gene; 2] {
    [0, 1].map(|side| Gene { species: species[side], number: genes[side] })
}

/// The best hit of each two of the `genes`, in their order, with the genes' numbers in place of the proteins'.
async fn gene_hits(species: [&Isoforms<'_>; 2], genes: [Vec<u32>; 2], pace: &Pace) -> Vec<Hit> {
    if genes.iter().any(Vec::is_empty) {
        return Vec::new();
    }
    let [(genes_a, a), (genes_b, b)] = [0, 1].map(|side| species[side].of_genes(&genes[side]));
    let mut hits = search(&a, &b, pace).await;
    for hit in &mut hits {
        hit.proteins = [genes_a[hit.proteins[0] as usize], genes_b[hit.proteins[1] as usize]];
    }
    hits.arrange_by_key(|hit| (hit.proteins, Reverse(hit.bit_score.to_bits())));
    hits.dedup_by_key(|hit| hit.proteins);
    hits
}
