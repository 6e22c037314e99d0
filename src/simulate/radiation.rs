//! Species that evolved on a tree, with counts for their organs and with known shifts.

use std::fmt::Write;

use super::files::compressed;
use crate::data::{Clade, FEWEST_SPECIES_FOR_LINEAGES, Tree};
use crate::kernel::Matrix;
use crate::notice::Error;
use crate::random::Random;
use crate::settings::SpeciesId;

// On the log₂ scale. Set by hand, so that species differ about as mammals' organs do.
const MARKER_SHARE: f64 = 0.1;
const MARKER_RISE: f64 = 3.0;
const DRIFT: f64 = 0.25;
const SPECIES_OFFSET: f64 = 0.5;
const REPLICATE_NOISE: f64 = 0.35;
/// Shifts are planted where the ancestor had at least this level, so that a fall can be seen too.
const EXPRESSED: f64 = 9.0;

pub const RADIATION_CASE_NAMES: [&str; 16] = [
    "orthogroups.tsv",
    "samples.tsv",
    "true_tree.nwk",
    "true_shifts.tsv",
    "a.tsv.gz",
    "b.tsv.gz",
    "c.tsv.gz",
    "d.tsv.gz",
    "e.tsv.gz",
    "f.tsv.gz",
    "g.tsv.gz",
    "h.tsv.gz",
    "i.tsv.gz",
    "j.tsv.gz",
    "k.tsv.gz",
    "l.tsv.gz",
];

#[derive(Clone, Debug)]
pub struct Radiation {
    pub species: usize,
    /// Drawn at random if there is none.
    pub tree: Option<Tree>,
    pub genes: usize,
    pub organs: usize,
    pub replicates: usize,
    /// So many genes take one step each, on one branch and in one organ.
    pub shifts: usize,
    pub log2_fold: f64,
    /// Scales how fast expression drifts.
    pub drift: f64,
    /// The shares of the genes that each species lacks, and has twice.
    pub loss: f64,
    pub duplication: f64,
    pub seed: u64,
}

impl Default for Radiation {
    fn default() -> Self {
        Self {
            species: 6,
            tree: None,
            genes: 2000,
            organs: 6,
            replicates: 2,
            shifts: 60,
            log2_fold: 3.0,
            drift: 1.0,
            loss: 0.05,
            duplication: 0.02,
            seed: 1,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PlantedShift {
    pub gene: usize,
    pub branch: usize,
    pub organ: usize,
    pub log2_fold: f64,
}

pub struct Radiated {
    pub tree: Tree,
    /// The variance of the drift along each branch.
    pub lengths: Vec<f64>,
    pub shifts: Vec<PlantedShift>,
    /// For each species, genes × replicates, those of an organ side by side.
    pub counts: Vec<Matrix>,
    /// For each species, how many copies it has of each gene. They share its counts.
    copies: Vec<Vec<usize>>,
    replicates: usize,
}

pub fn radiate(plan: &Radiation) -> Result<Radiated, Error> {
    let fits = (FEWEST_SPECIES_FOR_LINEAGES..=SpeciesId::MOST).contains(&plan.species)
        && (100..=50_000).contains(&plan.genes)
        && (3..=200).contains(&plan.organs)
        && plan.shifts <= plan.genes / 4;
    if !fits {
        let remedy = "Take 3 to 12 species, 100 to 50,000 genes, 3 to 200 samples, and shifts in at most a quarter of the genes.";
        return Err(Error::new("Such species cannot be simulated.", remedy));
    }
    let mut random = Random::new(plan.seed, "radiation");
    let tree = plan.tree.clone().unwrap_or_else(|| random_tree(plan.species, &mut random));
    let lengths: Vec<f64> =
        tree.clades.iter().map(|_| libm::pow(DRIFT * plan.drift, 2.0) * (0.5 + random.uniform())).collect();
    let usual: Vec<f64> = (0..plan.genes).map(|_| 9.0 + 1.5 * random.normal()).collect();
    let ancestor = Matrix::from_fn(plan.genes, plan.organs, |gene, _| {
        usual[gene] + 0.5 * random.normal() + if random.chance(MARKER_SHARE) { MARKER_RISE } else { 0.0 }
    });
    let mut levels = vec![ancestor.clone(); plan.species];
    let paces: Vec<f64> = (0..plan.genes).map(|_| libm::exp(0.25 * random.normal())).collect();
    for (clade, length) in tree.clades.iter().zip(&lengths) {
        for (gene, organ) in (0..plan.genes).flat_map(|gene| (0..plan.organs).map(move |organ| (gene, organ))) {
            let change = paces[gene] * length.sqrt() * random.normal();
            clade.members().for_each(|species| levels[species][(gene, organ)] += change);
        }
    }
    let shifts = planted(plan, &tree, &ancestor);
    for shift in &shifts {
        tree.clades[shift.branch]
            .members()
            .for_each(|species| levels[species][(shift.gene, shift.organ)] += shift.log2_fold);
    }
    let counts = levels.iter().map(|own| measured(own, plan.replicates, &mut random)).collect();
    let mut copies_of = |_| if random.chance(plan.loss) { 0 } else { 1 + usize::from(random.chance(plan.duplication)) };
    let copies = (0..plan.species).map(|_| (0..plan.genes).map(&mut copies_of).collect()).collect();
    Ok(Radiated { tree, lengths, shifts, counts, copies, replicates: plan.replicates })
}

fn random_tree(species: usize, random: &mut Random) -> Tree {
    let (mut open, mut clades): (Vec<Clade>, _) = ((0..species).map(|tip| Clade::of([tip])).collect(), Vec::new());
    while open.len() > 1 {
        let [one, other] = [(); 2].map(|()| open.swap_remove(random.below(open.len())));
        open.push(one.with(other));
        clades.push(one.with(other));
    }
    Tree::new(species, clades)
}

fn planted(plan: &Radiation, tree: &Tree, ancestor: &Matrix<f64>) -> Vec<PlantedShift> {
    let (mut random, branches): (_, Vec<usize>) =
        (Random::new(plan.seed, "shifts"), tree.distinct_branches().collect());
    let shift = |gene: usize| {
        let (branch, organ) = (branches[random.below(branches.len())], random.below(plan.organs));
        let log2_fold = if random.chance(0.5) { plan.log2_fold } else { -plan.log2_fold };
        (ancestor[(gene, organ)] >= EXPRESSED).then_some(PlantedShift { gene, branch, organ, log2_fold })
    };
    (0..plan.genes).filter_map(shift).take(plan.shifts).collect()
}

fn measured(levels: &Matrix<f64>, replicates: usize, random: &mut Random) -> Matrix {
    let offsets: Vec<f64> = (0..levels.rows()).map(|_| SPECIES_OFFSET * random.normal()).collect();
    Matrix::from_fn(levels.rows(), levels.columns() * replicates, |gene, column| {
        let expected =
            libm::exp2(levels[(gene, column / replicates)] + offsets[gene] + REPLICATE_NOISE * random.normal());
        // The root of a Poisson count is nearly normal, with a standard deviation of one half.
        libm::pow(expected.sqrt() + 0.5 * random.normal(), 2.0).round() as f32
    })
}

impl Radiated {
    /// `a`, `b`, and so on.
    pub fn names(&self) -> Vec<String> {
        SpeciesId::all().take(self.tree.species).map(|id| id.to_string()).collect()
    }

    fn copies(&self, species: usize, gene: usize) -> Vec<String> {
        let stem = format!("{}G{}", SpeciesId::at(species).letter(), gene + 1);
        ["", "L"].iter().take(self.copies[species][gene]).map(|ending| format!("{stem}{ending}")).collect()
    }

    pub fn organ(organ: usize) -> String {
        format!("organ{}", organ + 1)
    }

    /// The first of [`RADIATION_CASE_NAMES`], with their bytes.
    pub fn files(&self) -> Vec<(&'static str, Vec<u8>)> {
        let (names, all) = (self.names(), 0..self.tree.species);
        let samples = (0..self.counts[0].columns()).map(|column| {
            let organ = Self::organ(column / self.replicates);
            (format!("{organ}_{}", column % self.replicates + 1), organ)
        });
        // Writing to a string cannot fail.
        let mut orthogroups = format!("Orthogroup\t{}\n", names.join("\t"));
        for gene in 0..self.counts[0].rows() {
            let cells: Vec<String> = all.clone().map(|species| self.copies(species, gene).join(", ")).collect();
            let _ = writeln!(orthogroups, "OG{gene:07}\t{}", cells.join("\t"));
        }
        let mut truth = "gene\tbranch\tsample\tlog2_fold\n".to_owned();
        for shift in &self.shifts {
            let Some(gene) = all.clone().flat_map(|species| self.copies(species, shift.gene)).next() else { continue };
            let branch = self.tree.clades[shift.branch].name(&names);
            let _ = writeln!(truth, "{gene}\t{branch}\t{}\t{}", Self::organ(shift.organ), shift.log2_fold);
        }
        let sheet = samples
            .clone()
            .fold("sample\tgroup\n".to_owned(), |sheet, (sample, organ)| sheet + &sample + "\t" + &organ + "\n");
        let header = samples.fold("gene".to_owned(), |header, (sample, _)| header + "\t" + &sample);
        let tables = all.map(|species| compressed(&self.table(species, &header)));
        let texts = [orthogroups, sheet, self.tree.newick(&names, &self.lengths), truth].map(String::into_bytes);
        RADIATION_CASE_NAMES.into_iter().zip(texts.into_iter().chain(tables)).collect()
    }

    fn table(&self, species: usize, header: &str) -> String {
        let mut text = format!("{header}\n");
        for (gene, counts) in self.counts[species].iter_rows().enumerate() {
            let copies = self.copies(species, gene);
            let shares: &[f32] = if copies.len() == 1 { &[1.0] } else { &[0.75, 0.25] };
            for (name, share) in copies.iter().zip(shares) {
                text += name;
                counts.iter().for_each(|count| _ = write!(text, "\t{}", (count * share).round()));
                text.push('\n');
            }
        }
        text
    }
}
