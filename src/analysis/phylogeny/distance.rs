//! How far apart two species are. It depends on those two alone.

use crate::analysis::PARAMS;
use crate::analysis::findings::NoiseModels;
use crate::analysis::noise::mean;
use crate::analysis::orthologs::usual_orthologs;
use crate::data::{Direction, Inputs, SamplePair, Similarity, each_two};
use crate::kernel::Matrix;
use crate::progress::Pace;
use crate::record::{Comparison, Distance, MatchedSamples};

/// Sums for Pearson's correlation.
#[derive(Default)]
struct Moments {
    count: f64,
    sums: [f64; 2],
    squares: [f64; 2],
    products: f64,
}

impl Moments {
    fn add(&mut self, values: [f32; 2]) {
        let [x, y] = values.map(f64::from);
        self.count += 1.0;
        self.sums = [self.sums[0] + x, self.sums[1] + y];
        self.squares = [self.squares[0] + x * x, self.squares[1] + y * y];
        self.products += x * y;
    }

    fn one_minus_correlation(&self) -> Option<f64> {
        let [x, y] = [0, 1].map(|side| self.squares[side] - self.sums[side] * self.sums[side] / self.count);
        let covariation = self.products - self.sums[0] * self.sums[1] / self.count;
        Some(1.0 - covariation / (x * y).sqrt()).filter(|distance| distance.is_finite())
    }
}

/// For each two species, all of which have tables.
pub async fn between_all_tables(
    inputs: &Inputs,
    noise: &NoiseModels,
    matched: &MatchedSamples,
    pace: &Pace,
) -> Vec<Distance> {
    let (mut levels, mut distances) = (Vec::new(), Vec::new());
    for (id, table) in inputs.tables().into_iter().filter(|(id, _)| id.place() == 0) {
        levels.push(noise[&id].levels(table, &Vec::from_iter(0..table.genes.len()), pace).await);
    }
    for species in each_two(inputs.species_ids()) {
        let (ids, places) = (species.map(|id| id.data_set(0)), species.map(|id| id.index()));
        let compared = matched.maps.get(&ids).map_or(&[][..], |map| &map.compared);
        distances.push(between_tables(places, places.map(|place| &levels[place]), &inputs.related_rows(ids), compared));
        pace.checkpoint().await;
    }
    distances
}

/// Over the orthologs and the matched samples, with each gene centred in each species unless there is only one. `levels` has all of both.
fn between_tables(
    species: [usize; 2],
    levels: [&Matrix; 2],
    similarity: &Similarity,
    matched: &[SamplePair],
) -> Distance {
    let (orthologs, mut moments) = (usual_orthologs(similarity), Moments::default());
    for (a, b) in &orthologs {
        let (in_a, in_b) = (levels[0].row(a.index()), levels[1].row(b.index()));
        let present = || matched.iter().map(|pair| [in_a[pair.a], in_b[pair.b]]).filter(|[x, y]| !(x + y).is_nan());
        let centres =
            [0, 1].map(|side| if matched.len() > 1 { mean(present().map(|values| values[side])) } else { 0.0 });
        present().for_each(|[x, y]| moments.add([x - centres[0], y - centres[1]]));
    }
    Distance {
        species,
        distance: moments.one_minus_correlation(),
        pairs: orthologs.len(),
        samples: Some(matched.len()),
    }
}

/// Over the links among the aligned pairs.
pub async fn between_links(species: [usize; 2], comparison: &Comparison, pace: &Pace) -> Distance {
    let (pairs, mut moments): (Vec<_>, _) = (comparison.alignment.pairs().collect(), Moments::default());
    let add = |row: usize, in_a: &[f32], in_b: &[f32]| {
        let links = in_a.iter().zip(in_b).enumerate().filter(|(other, _)| *other != row);
        links.for_each(|(_, (&a, &b))| moments.add([a, b]));
    };
    let looked_at = &pairs[..pairs.len().min(PARAMS.tree.most_pairs)];
    comparison.problem().each_link_row(looked_at, &pairs, Direction::Outgoing, pace, add).await;
    Distance { species, distance: moments.one_minus_correlation(), pairs: pairs.len(), samples: None }
}
