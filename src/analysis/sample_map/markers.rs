//! How far each ortholog rises above its usual level, in each sample.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::analysis::PARAMS;
use crate::analysis::noise::{NoiseModel, genes_per_pause, mean};
use crate::analysis::orthologs::{Ortholog, best_hits};
use crate::analysis::statistics::quantile;
use crate::data::profile::standardise;
use crate::data::{Expression, Pair, SamplePair, Similarity, indices};
use crate::kernel::{Arrange, Matrix, dot};
use crate::progress::Pace;
use crate::settings::Correlation;

pub struct Markers {
    /// In an order that neither names, nor the files' order, nor the choice of A and B has a say in.
    orthologs: Vec<Ortholog>,
    /// For A and for B, samples × orthologs, in log2.
    rises: [Matrix; 2],
    /// For A and for B, each ortholog's mean rise.
    mean_rises: [Vec<f32>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Marker {
    pub pair: Pair,
    /// In log2, in the sample of A and in that of B.
    pub rises: [f32; 2],
}

impl Markers {
    pub async fn new([a, b]: [&GeneSpreads<'_>; 2], similarity: &Similarity, pace: &Pace) -> Self {
        let worth = |&Ortholog { pair: (in_a, in_b), family_size }: &Ortholog| {
            let ((spread_a, level_a), (spread_b, level_b)) = (a.by_gene[in_a.index()], b.by_gene[in_b.index()]);
            (spread_a * spread_b / family_size as f32, level_a + level_b)
        };
        let mut ranked: Vec<_> = best_hits(similarity).into_iter().map(|hit| (worth(&hit), hit)).collect();
        ranked.arrange_by(|(x, _), (y, _)| y.0.total_cmp(&x.0).then(y.1.total_cmp(&x.1)));
        let orthologs: Vec<Ortholog> =
            ranked.into_iter().take(PARAMS.sample_map.most_pairs).map(|(_, hit)| hit).collect();
        let (genes_a, genes_b) = indices(orthologs.iter().map(|hit| hit.pair));
        let rises = [a.rises(&genes_a, pace).await, b.rises(&genes_b, pace).await];
        let mean_rises = rises.each_ref().map(|rises| rises.iter_rows().map(|row| mean(row.iter().copied())).collect());
        Self { orthologs, rises: rises.map(|rises| rises.transposed()), mean_rises }
    }

    /// Samples × orthologs, each ortholog centred. The pairs of a family together weigh as much as a single one.
    pub(super) fn by_sample(&self, side: usize) -> Matrix {
        let rises = &self.rises[side];
        let weights: Vec<f32> = self.orthologs.iter().map(|hit| 1.0 / (hit.family_size as f32).sqrt()).collect();
        Matrix::from_fn(rises.rows(), rises.columns(), |sample, place| {
            (rises[(sample, place)] - self.mean_rises[side][place]) * weights[place]
        })
    }

    /// Up to `most` orthologs that stand out in both samples, the clearest first. No gene comes twice.
    pub fn shared_by(&self, samples: SamplePair, most: usize) -> Vec<Marker> {
        let [in_a, in_b] = [0, 1].map(|side| self.rises[side].row(samples.places()[side]));
        let rises = |place: usize| [in_a[place], in_b[place]];
        let [mean_a, mean_b] = &self.mean_rises;
        let clarity = |place: usize| ((in_a[place] - mean_a[place]).min(in_b[place] - mean_b[place]), place);
        let clear = (0..self.orthologs.len()).map(clarity).filter(|(clarity, _)| *clarity > 0.0);
        // The bits of a positive number rise with it.
        let mut ranked: BinaryHeap<_> = clear.map(|(clarity, place)| (clarity.to_bits(), Reverse(place))).collect();
        let (mut seen_a, mut seen_b) = (BTreeSet::new(), BTreeSet::new());
        let markers = std::iter::from_fn(|| ranked.pop())
            .map(|(_, Reverse(place))| Marker { pair: self.orthologs[place].pair, rises: rises(place) });
        markers.filter(|Marker { pair: (a, b), .. }| seen_a.insert(*a) & seen_b.insert(*b)).take(most).collect()
    }
}

/// A table, with how much each of its genes varies. The levels of a wide table are never all in memory.
pub struct GeneSpreads<'a> {
    table: &'a Expression,
    noise: &'a NoiseModel,
    /// The standard deviation over the samples, and the mean level.
    by_gene: Vec<(f32, f32)>,
}

impl<'a> GeneSpreads<'a> {
    pub async fn new(table: &'a Expression, noise: &'a NoiseModel, pace: &Pace) -> Self {
        let (mut spreads, genes) = (Self { table, noise, by_gene: Vec::new() }, Vec::from_iter(0..table.genes.len()));
        for genes in genes.chunks(genes_per_pause(table.replicate_values())) {
            let levels = spreads.levels(genes, pace).await;
            spreads.by_gene.extend(levels.iter_rows().map(|levels| {
                let centre = mean(levels.iter().copied());
                (mean(levels.iter().map(|level| (level - centre) * (level - centre))).sqrt(), centre)
            }));
        }
        spreads
    }

    async fn levels(&self, genes: &[usize], pace: &Pace) -> Matrix {
        self.noise.levels(self.table, genes, pace).await
    }

    /// Genes × samples. A missing value does not rise.
    async fn rises(&self, genes: &[usize], pace: &Pace) -> Matrix {
        let mut rises = self.levels(genes, pace).await;
        for gene in 0..genes.len() {
            let usual = quantile(rises.row(gene).iter().copied(), PARAMS.sample_map.usual_quantile);
            rises.row_mut(gene).iter_mut().for_each(|level| *level = (*level - usual).max(0.0));
            if gene % genes_per_pause(self.table.replicate_values()) == 0 {
                pace.checkpoint().await;
            }
        }
        rises
    }
}

/// Whether orthologs are alike in their mean level, or in how much they vary, beyond what shuffled ones would be.
pub fn orthologs_correspond([a, b]: [&GeneSpreads<'_>; 2], similarity: &Similarity) -> bool {
    /// A correlation's standard deviations above chance. With fewer pairs, true orthologs might not reach that.
    const LEAST_Z: f32 = 4.0;
    const FEWEST_PAIRS: usize = 200;
    let (in_a, in_b) = indices(similarity.one_to_one().pairs());
    let z_of = |part: fn(&(f32, f32)) -> f32| {
        let [x, y] = [(a, &in_a), (b, &in_b)].map(|(table, genes)| {
            let mut values: Vec<f32> = genes.iter().map(|&gene| part(&table.by_gene[gene])).collect();
            standardise(&mut values, Correlation::Spearman);
            values
        });
        dot(&x, &y) * (in_a.len() as f32).sqrt()
    };
    in_a.len() < FEWEST_PAIRS || z_of(|gene| gene.0).max(z_of(|gene| gene.1)) >= LEAST_Z
}
