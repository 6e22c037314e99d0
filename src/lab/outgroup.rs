//! Shifts on the way to two sister species, and how outgroups tell which of the two changed.

use super::{Dial, Setup};
use crate::analysis::noise::{Levels, NoiseModel, mean};
use crate::analysis::phylogeny::steps;
use crate::data::{Clade, Expression, FEWEST_SPECIES_FOR_LINEAGES, Names, Tree};
use crate::kernel::Matrix;
use crate::notice::Error;
use crate::progress::Pace;
use crate::record::Step;
use crate::simulate::{PlantedShift, Radiation, radiate};

/// Each branches off before those that stand before it.
pub const SPECIES: [&str; 6] = ["Human", "Chimpanzee", "Gorilla", "Macaque", "Mouse", "Opossum"];
const CHIMPANZEE: usize = 1;
const GENES: usize = 1000;
const ORGANS: usize = 6;

pub struct Placed {
    /// On the branches to the first two species.
    pub shifts: usize,
    /// How many of those are found where they are, with three species, with four, and so on.
    right: Vec<usize>,
    /// Of a gene that fell in the chimpanzee: its level there against its other organs, in each species that is compared.
    pub levels: Vec<f32>,
    pub verdict: &'static str,
}

impl Placed {
    /// `None` for two species.
    pub fn right_share(&self, species: usize) -> Option<f64> {
        Some(self.right[species.checked_sub(FEWEST_SPECIES_FOR_LINEAGES)?] as f64 / self.shifts as f64)
    }
}

fn ladder(species: usize) -> Tree {
    Tree::new(species, (2..species).map(|below| Clade::of(0..below)))
}

pub async fn run(setup: &Setup, pace: &Pace) -> Result<Placed, Error> {
    let radiated = radiate(&Radiation {
        species: SPECIES.len(),
        tree: Some(ladder(SPECIES.len())),
        genes: GENES,
        organs: ORGANS,
        replicates: 1,
        shifts: GENES / 4,
        log2_fold: libm::log2(setup.get(Dial::Fold)),
        drift: setup.get(Dial::Drift),
        seed: setup.count(Dial::Seed) as u64,
        ..Radiation::default()
    })?;
    let mut levels = Vec::new();
    for counts in &radiated.counts {
        levels.push(levels_of(counts, pace).await);
    }
    let shifts: Vec<PlantedShift> = radiated.shifts.into_iter().filter(|shift| shift.branch <= CHIMPANZEE).collect();
    let is_fall = |shift: &&PlantedShift| shift.branch == CHIMPANZEE && shift.log2_fold < 0.0;
    let example = *shifts
        .iter()
        .find(is_fall)
        .ok_or_else(|| Error::new("No gene fell in the chimpanzee.", "Take another draw."))?;
    let (compared, mut right, mut verdict) = (setup.count(Dial::Species), Vec::new(), "Rose or fell");
    for species in FEWEST_SPECIES_FOR_LINEAGES..=SPECIES.len() {
        let found = steps(&levels[..species], &ladder(species), &pace.nth(right.len(), SPECIES.len() - 2)).await;
        let is_found = |shift: &&PlantedShift| {
            found[shift.gene].is_some_and(|step| (step.branch, step.group) == (shift.branch, shift.organ))
        };
        right.push(shifts.iter().filter(is_found).count());
        if species == compared {
            verdict = in_words(found[example.gene], example.organ);
        }
    }
    let against_others = |own: &Levels| {
        let row = own.means.row(example.gene);
        row[example.organ] - mean((0..ORGANS).filter(|&organ| organ != example.organ).map(|organ| row[organ]))
    };
    Ok(Placed { shifts: shifts.len(), right, levels: levels[..compared].iter().map(against_others).collect(), verdict })
}

fn in_words(step: Option<Step>, organ: usize) -> &'static str {
    match step.filter(|step| step.group == organ).map(|step| step.branch) {
        Some(0) => "Rose in us",
        Some(CHIMPANZEE) => "Fell in them",
        _ => "Missed",
    }
}

async fn levels_of(counts: &Matrix, pace: &Pace) -> Levels {
    let numbered = |count: usize| (0..count).map(|place| place.to_string()).collect();
    let logarithms = Matrix::from_fn(GENES, ORGANS, |gene, organ| libm::log2f(counts[(gene, organ)] + 1.0));
    let table = Expression::new(Names::new(numbered(GENES)), numbered(ORGANS), logarithms);
    let genes: Vec<usize> = (0..GENES).collect();
    NoiseModel::new(&table, pace).await.levels(&table, &genes, &table.measurements.by_sample(), pace).await
}
