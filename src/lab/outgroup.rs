//! Shifts on the way to two sister species, and how outgroups tell which of the two changed.

use super::{Dial, Setup, model_of};
use crate::analysis::noise::mean;
use crate::data::{Clade, FEWEST_SPECIES_FOR_LINEAGES, Tree};
use crate::kernel::Matrix;
use crate::notice::Error;
use crate::progress::Pace;

use crate::simulate::{PlantedShift, Radiation, radiate};

/// Each branches off before those that stand before it.
pub const SPECIES: [&str; 6] = ["Human", "Chimpanzee", "Gorilla", "Macaque", "Mouse", "Opossum"];
const CHIMPANZEE: usize = 1;
const GENES: usize = 1000;
const ORGANS: usize = 6;

pub struct Placed {
    /// On the branches to the first two species.
    pub shifts: usize,
    /// How many of those are put on the right one of the two, with three species, with four, and so on.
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
    let shifts: Vec<PlantedShift> = radiated.shifts.into_iter().filter(|shift| shift.branch <= CHIMPANZEE).collect();
    let is_fall = |shift: &&PlantedShift| shift.branch == CHIMPANZEE && shift.log2_fold < 0.0;
    let example = *shifts
        .iter()
        .find(is_fall)
        .ok_or_else(|| Error::new("No gene fell in the chimpanzee.", "Take another draw."))?;
    let (compared, mut right, mut verdict) = (setup.count(Dial::Species), Vec::new(), "Rose or fell");
    for species in FEWEST_SPECIES_FOR_LINEAGES..=SPECIES.len() {
        let tables = radiated.counts[..species].iter().map(logarithms).enumerate();
        let model = model_of(tables, 1, ladder(species), &pace.nth(right.len(), SPECIES.len() - 2)).await;
        // The question is the one that a guess answers: in this gene and organ, which of the two changed?
        let placed = |shift: &PlantedShift| {
            let [human, chimpanzee] =
                [0, CHIMPANZEE].map(|branch| model.wald(&vec![vec![shift.gene]; species], branch, shift.organ).abs());
            usize::from(chimpanzee > human)
        };
        right.push(shifts.iter().filter(|shift| placed(shift) == shift.branch).count());
        if species == compared {
            verdict = ["Rose in us", "Fell in them"][placed(&example)];
        }
    }
    let against_others = |counts: &Matrix| {
        let level = |organ: usize| libm::log2f(counts[(example.gene, organ)] + 1.0);
        level(example.organ) - mean((0..ORGANS).filter(|&organ| organ != example.organ).map(level))
    };
    Ok(Placed {
        shifts: shifts.len(),
        right,
        levels: radiated.counts[..compared].iter().map(against_others).collect(),
        verdict,
    })
}

fn logarithms(counts: &Matrix) -> Matrix {
    Matrix::from_fn(GENES, ORGANS, |gene, organ| libm::log2f(counts[(gene, organ)] + 1.0))
}
