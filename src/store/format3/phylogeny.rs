//! What three or more species show together, to and from its entries. Species, branches and groups go by their places.

use std::io::{Read, Seek};

use serde::{Deserialize, Serialize};

use super::differences::{self, DifferenceTables, Extent};
use super::thawing::notice;
use super::{Manifest, PHYLOGENY_ENTRY};
use crate::data::{Clade, Species, Tree};
use crate::kernel::Matrix;
use crate::notice::Error;
use crate::progress::Pace;
use crate::record::{self, Phylogeny, SampleGroup};
use crate::store::archive::{IN_MEMORY, Reader, Writer, damaged};
use crate::store::format2::Notice;
use crate::store::frozen::{Frozen, Real, frozen};

const TABLES: [&str; 2] = ["levels", "variances"];

/// Format 2 has the same, but for `genes`.
#[derive(Serialize, Deserialize)]
pub struct PhylogenyEntry {
    #[serde(default)]
    pub genes: Vec<usize>,
    /// The species below each branch.
    clades: Vec<Vec<usize>>,
    is_tree_given: bool,
    lengths: Vec<Real>,
    distances: Vec<Distance>,
    lineages: Option<Lineages>,
    modules: Vec<Module>,
    alignments: Vec<PairAlignment>,
    pub notices: Vec<Notice>,
}

/// With it come each species' tables of levels and variances.
#[derive(Serialize, Deserialize)]
struct Lineages {
    are_copies_summed: bool,
    floor: Option<f32>,
    genes: Vec<Orthogroup>,
    terms: Vec<BranchTerm>,
}

#[derive(Serialize, Deserialize)]
struct Orthogroup {
    members: Vec<Vec<String>>,
    label: String,
    /// Only in format 2. This format has the steps among its differences.
    #[serde(default, skip_serializing)]
    step: Option<Step>,
}

#[derive(Deserialize)]
struct Step {
    branch: usize,
    group: usize,
    log2_fold: Real,
    score: Real,
    q_value: Real,
    branch_probability: Real,
}

impl Frozen for Orthogroup {
    type Live = record::Orthogroup;

    fn freeze(live: &Self::Live) -> Self {
        Self { members: live.members.clone(), label: live.label.clone(), step: None }
    }

    fn thaw(self) -> Result<Self::Live, Error> {
        let step = self.step.map(|Step { branch, group, log2_fold, score, q_value, branch_probability }| {
            let step =
                record::Step::of_earlier_release(branch, group, log2_fold.thaw()?, score.thaw()?, q_value.thaw()?);
            Ok::<_, Error>(record::Step { branch_probability: branch_probability.thaw()?, ..step })
        });
        Ok(record::Orthogroup { members: self.members, label: self.label, step: step.transpose()? })
    }
}

frozen! {
    Distance = record::Distance {
        species: [usize; 2],
        distance: Option<Real>,
        pairs: usize,
        samples: Option<usize>,
    }
    BranchTerm = record::BranchTerm {
        branch: usize,
        group: Option<usize>,
        id: String,
        name: String,
        genes: usize,
        expected: Real,
        q_value: Real,
    }
    Module = record::Module {
        name: String,
        is_given: bool,
        species: usize,
        genes: Vec<String>,
        preservation: Vec<Option<Real>>,
    }
    PairAlignment = record::PairAlignment {
        species: [usize; 2],
        pairs: Vec<AlignedGenes>,
    }
    AlignedGenes = record::AlignedGenes {
        genes: Vec<String>,
        probability: Option<Real>,
    }
}

pub struct PhylogenyTables {
    entry: PhylogenyEntry,
    /// For each of [`TABLES`] and each species, row by row.
    values: [Vec<Vec<f32>>; 2],
    differences: Option<DifferenceTables>,
}

/// Where each species' tables lie.
pub fn folders(manifest: &Manifest) -> Vec<String> {
    manifest.species.iter().map(|species| format!("phylogeny/{}", species.id)).collect()
}

pub async fn write(
    archive: &mut Writer,
    found: &Phylogeny,
    groups: &[SampleGroup],
    folders: &[String],
    pace: &Pace,
) -> Result<(), Error> {
    let entry = PhylogenyEntry {
        genes: found.genes.clone(),
        clades: found.tree.clades.iter().map(|clade| clade.members().collect()).collect(),
        is_tree_given: found.is_tree_given,
        lengths: Frozen::freeze(&found.lengths),
        distances: Frozen::freeze(&found.distances),
        lineages: found.lineages.as_ref().map(|lineages| Lineages {
            are_copies_summed: lineages.are_copies_summed,
            floor: lineages.floor,
            genes: Frozen::freeze(&lineages.genes),
            terms: Frozen::freeze(&lineages.terms),
        }),
        modules: Frozen::freeze(&found.modules),
        alignments: Frozen::freeze(&found.alignments),
        notices: found.notices.iter().map(Notice::of).collect(),
    };
    archive.add(PHYLOGENY_ENTRY, &serde_json::to_vec(&entry).expect(IN_MEMORY), pace).await?;
    let Some(lineages) = &found.lineages else { return Ok(()) };
    differences::write(
        archive,
        differences::OF_TREE,
        lineages.genes.iter().map(|gene| gene.step),
        &lineages.differences,
        pace,
    )
    .await?;
    for (table, by_species) in TABLES.into_iter().zip([&lineages.levels, &lineages.variances]) {
        for (folder, values) in folders.iter().zip(by_species) {
            let rows = lineages.genes.iter().enumerate().map(|(row, gene)| (gene.label.as_str(), values.row(row)));
            archive
                .add_by_gene(&format!("{folder}/{table}.tsv"), groups.iter().map(|group| &group.name), rows, pace)
                .await?;
        }
    }
    Ok(())
}

impl PhylogenyTables {
    pub async fn read(
        archive: &mut Reader<impl Read + Seek>,
        entry: PhylogenyEntry,
        folders: &[String],
        pace: &Pace,
    ) -> Result<Self, Error> {
        let mut values = [Vec::new(), Vec::new()];
        for (place, folder) in folders.iter().enumerate().filter(|_| entry.lineages.is_some()) {
            for (table, values) in TABLES.into_iter().zip(&mut values) {
                values.push(
                    archive
                        .by_gene(&format!("{folder}/{table}.tsv"), &pace.nth(place, folders.len()).still())
                        .await?
                        .values,
                );
            }
        }
        Ok(Self { entry, values, differences: None })
    }

    /// Format 2 has none.
    pub async fn with_differences(
        mut self,
        archive: &mut Reader<impl Read + Seek>,
        pace: &Pace,
    ) -> Result<Self, Error> {
        if self.entry.lineages.is_some() {
            self.differences = Some(DifferenceTables::read(archive, differences::OF_TREE, pace).await?);
        }
        Ok(self)
    }

    pub fn thaw(self, all: &[Species], groups: usize) -> Result<Phylogeny, Error> {
        let (species, data_sets) = (all.len(), &Vec::from_iter(all.iter().map(|own| own.data_sets.len())));
        let (Self { entry, values, differences }, unsound) =
            (self, || damaged("its tree and its lineages are not those of its species"));
        let genes = entry.lineages.as_ref().map_or(0, |lineages| lineages.genes.len());
        if entry.clades.iter().flatten().any(|&member| member >= species)
            || values.iter().flatten().any(|table| table.len() != genes * groups)
        {
            return Err(unsound());
        }
        let [levels, variances] =
            values.map(|tables| tables.into_iter().map(|table| Matrix::from_values(genes, groups, table)).collect());
        let extent = Extent { genes, samples: groups, branches: entry.clades.len(), data_sets };
        let (steps, differences) = differences.map(|stored| stored.thaw(&extent)).transpose()?.unwrap_or_default();
        let lineages = entry.lineages.map(|Lineages { are_copies_summed, floor, genes, terms }| {
            let mut genes = genes.thaw()?;
            genes.iter_mut().zip(steps).for_each(|(gene, step)| gene.step = step);
            Ok::<_, Error>(record::Lineages {
                are_copies_summed,
                floor,
                genes,
                levels,
                variances,
                terms: terms.thaw()?,
                differences,
            })
        });
        let found = Phylogeny {
            genes: entry.genes,
            tree: Tree { species, clades: entry.clades.into_iter().map(Clade::of).collect() },
            is_tree_given: entry.is_tree_given,
            lengths: entry.lengths.thaw()?,
            distances: entry.distances.thaw()?,
            lineages: lineages.transpose()?,
            modules: entry.modules.thaw()?,
            alignments: entry.alignments.thaw()?,
            notices: entry.notices.into_iter().map(notice).collect(),
        };
        found.is_consistent(species, groups).then_some(found).ok_or_else(unsound)
    }
}
