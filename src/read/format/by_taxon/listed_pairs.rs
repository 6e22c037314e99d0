//! Pairs of genes over many species. NCBI pairs each species with an anchor alone, such as human or zebrafish, so
//! the orthologs of two others are those that share an anchor's gene.

use std::collections::{BTreeMap, BTreeSet};

use crate::notice::NoticeKind;
use crate::read::Result;
use crate::read::content::Families;
use crate::read::interner::Interner;
use crate::read::limits::{self, Limit};
use crate::read::report::Report;
use crate::settings::FileOptions;

/// The genes of more species than this would not fit in memory.
const MOST_SPECIES: usize = 50;
/// Those that are read of a larger file, with NCBI's anchors among them: human, mouse, rat, chimpanzee, macaque, dog,
/// cow, pig, chicken, Xenopus tropicalis, zebrafish and fly.
const MODELS: [&str; 12] =
    ["9606", "10090", "10116", "9598", "9544", "9615", "9913", "9823", "9031", "8364", "7955", "7227"];
const PAIRS: Limit = Limit { most: limits::PAIRS, things: "pairs", remedy: "Keep only the rows of your species." };

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Gene {
    taxon: u32,
    /// Of its names, joined by tabs.
    names: u32,
}

#[derive(Default)]
pub struct ListedPairs {
    taxa: Interner,
    chosen: Vec<String>,
    names: Interner,
    pairs: Vec<[Gene; 2]>,
}

impl ListedPairs {
    pub fn new(options: &FileOptions) -> Self {
        let chosen =
            options.taxa.iter().flat_map(|taxa| taxa.0.clone()).chain(options.taxon.map(|taxon| taxon.to_string()));
        Self { chosen: chosen.chain(MODELS.map(str::to_owned)).collect(), ..Self::default() }
    }

    fn is_read(&self, taxon: u32) -> bool {
        self.taxa.len() <= MOST_SPECIES || self.chosen.iter().any(|chosen| chosen == self.taxa.name(taxon))
    }

    /// `names` gives those of the first gene, or of the second.
    pub fn add<'a>(&mut self, taxa: [&str; 2], names: impl Fn(usize) -> Vec<&'a str>) -> Result<()> {
        let taxa = [self.taxa.number(taxa[0])?, self.taxa.number(taxa[1])?];
        if !taxa.iter().all(|&taxon| self.is_read(taxon)) {
            return Ok(());
        }
        let mut gene =
            |side: usize| self.names.number(&names(side).join("\t")).map(|names| Gene { taxon: taxa[side], names });
        let pair = [gene(0)?, gene(1)?];
        PAIRS.push(&mut self.pairs, pair)
    }

    /// Makes a family of each first gene and its partners. Gives the number of pairs, and whether species were left out.
    pub fn group(mut self, families: &mut Families, report: &mut Report) -> Result<(usize, bool)> {
        let mut pairs = std::mem::take(&mut self.pairs);
        pairs.retain(|pair| pair.iter().all(|gene| self.is_read(gene.taxon)));
        let paired: BTreeSet<_> = pairs.iter().flat_map(|[x, y]| [(x.taxon, y.taxon), (y.taxon, x.taxon)]).collect();
        let species = paired.iter().map(|pair| pair.0).collect::<BTreeSet<_>>().len();
        // A file that pairs most species with each other says itself which genes are orthologs.
        let has_anchors = species > 2 && paired.len() < (species * (species - 1)).min(3 * species);
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for &[first, partner] in &pairs {
            groups.entry((first, Some(partner.taxon).filter(|_| !has_anchors))).or_default().push(partner);
        }
        for (number, (&(first, _), partners)) in groups.iter().enumerate() {
            // A partner that is itself an anchor's gene brings those of the species that only it is paired with.
            let further = partners.iter().filter_map(|&partner| groups.get(&(partner, None))).flatten();
            let further =
                further.filter(|gene| gene.taxon != first.taxon && !paired.contains(&(first.taxon, gene.taxon)));
            let key = number.to_string();
            for gene in [&first].into_iter().chain(partners).chain(further) {
                families.add(&key, self.taxa.name(gene.taxon), self.names.name(gene.names).split('\t').enumerate())?;
            }
        }
        if has_anchors {
            let text = "Species that the file does not pair are joined through the genes of a species that it pairs with both.";
            report.info(NoticeKind::Orthogroups, text);
        }
        Ok((pairs.len(), self.taxa.len() > MOST_SPECIES))
    }
}
