//! Two species with the same cell types but one, and three ways to match them.

use super::{Dial, Setup};
use crate::analysis::noise::NoiseModel;
use crate::analysis::sample_map::{GeneSpreads, Markers, sample_map};
use crate::data::profile::standardise;
use crate::data::{Expression, Names, NodeA, NodeB, Similarity};
use crate::kernel::{Matrix, product_transposed};
use crate::progress::Pace;
use crate::random::Random;
use crate::record::SampleMap;
use crate::settings::Correlation;

const GENES: usize = 2000;
/// They stand first in both tables, in one order. The last type of each species is its own.
pub const SHARED_TYPES: usize = 7;
pub const TYPES: [[&str; SHARED_TYPES + 1]; 2] = [
    ["Nerve", "Muscle", "Liver", "Skin", "Blood", "Gut", "Fat", "Venom"],
    ["Nerve", "Muscle", "Liver", "Skin", "Blood", "Gut", "Fat", "Silk"],
];

// On the log₂ scale. Set by hand, so that plain correlations are about as high as those of real atlases.
const MARKER_RISE: f64 = 2.5;
const SPECIES_OFFSET: f64 = 0.7;
const LEAST_NOISE: f64 = 0.3;
/// What the worst sample has in addition, where quality is as uneven as it can be.
const MOST_EXTRA_NOISE: f64 = 1.2;

/// Correlations of the samples of A with those of B.
pub struct Likeness(pub Matrix);

impl Likeness {
    pub fn best_hit(&self, sample: usize) -> usize {
        let row = self.0.row(sample);
        (0..row.len()).fold(0, |best, other| if row[other] > row[best] { other } else { best })
    }

    pub fn right_hits(&self) -> usize {
        (0..SHARED_TYPES).filter(|&sample| self.best_hit(sample) == sample).count()
    }
}

pub struct Matched {
    pub plain: Likeness,
    /// After each gene's mean in its own species is subtracted.
    pub centred: Likeness,
    pub map: SampleMap,
}

impl Matched {
    /// Netkin's right matches, and its wrong ones.
    pub fn matches(&self) -> [usize; 2] {
        let matches = self.map.matches();
        let right = matches.iter().filter(|pair| pair.a == pair.b && pair.a < SHARED_TYPES).count();
        [right, matches.len() - right]
    }
}

pub async fn run(setup: &Setup, pace: &Pace) -> Matched {
    let tables = simulated(setup);
    let correlations = |tables: [Matrix; 2]| {
        let [a, b] = tables.map(|by_gene| {
            let mut by_sample = by_gene.transposed();
            (0..by_sample.rows()).for_each(|sample| standardise(by_sample.row_mut(sample), Correlation::Pearson));
            by_sample
        });
        Likeness(product_transposed(&a, &b))
    };
    let (plain, centred) = (correlations(tables.clone()), correlations(tables.each_ref().map(centred)));
    let [a, b] = [0, 1].map(|side| {
        let genes = Names::new((0..GENES).map(|gene| gene.to_string()).collect());
        Expression::new(genes, TYPES[side].map(str::to_owned).into(), tables[side].clone())
    });
    let orthologs = Similarity::binary(GENES, GENES, (0..GENES).map(|gene| (NodeA::new(gene), NodeB::new(gene))));
    let noise = [NoiseModel::new(&a, pace).await, NoiseModel::new(&b, pace).await];
    let [in_a, in_b] = &[GeneSpreads::new(&a, &noise[0], pace).await, GeneSpreads::new(&b, &noise[1], pace).await];
    Matched { plain, centred, map: sample_map(&Markers::new([in_a, in_b], &orthologs, pace).await, false, pace).await }
}

/// Genes × types, for each species. The dials only scale what is drawn, so a moved dial shows the same two species.
fn simulated(setup: &Setup) -> [Matrix; 2] {
    let mut random = Random::new(setup.count(Dial::Seed) as u64, "cell types");
    let levels: Vec<f64> = (0..GENES).map(|_| 8.0 + setup.get(Dial::Levels) * random.normal()).collect();
    let is_marker = Matrix::from_fn(GENES, SHARED_TYPES + 2, |_, _| random.chance(setup.get(Dial::Markers)));
    [0, 1].map(|side| {
        let offsets: Vec<f64> = (0..GENES).map(|_| SPECIES_OFFSET * random.normal()).collect();
        let extra = |rank: usize| setup.get(Dial::Unevenness) * MOST_EXTRA_NOISE * rank as f64 / SHARED_TYPES as f64;
        let noise: Vec<f64> =
            random.permutation(SHARED_TYPES + 1).into_iter().map(|rank| LEAST_NOISE + extra(rank)).collect();
        Matrix::from_fn(GENES, SHARED_TYPES + 1, |gene, sample| {
            let cell_type = if sample < SHARED_TYPES { sample } else { SHARED_TYPES + side };
            let rise = if is_marker[(gene, cell_type)] { MARKER_RISE } else { 0.0 };
            (levels[gene] + offsets[gene] + rise + noise[sample] * random.normal()) as f32
        })
    })
}

fn centred(table: &Matrix) -> Matrix {
    let means: Vec<f32> = table.iter_rows().map(|row| row.iter().sum::<f32>() / row.len() as f32).collect();
    Matrix::from_fn(table.rows(), table.columns(), |gene, sample| table[(gene, sample)] - means[gene])
}
