//! Each gene's nearest genes in the other species.
//!
//! This is the one pass over all pairs, and takes `N_A·N_B` cosines. It gives the genes' hubness, and the pairs that
//! are worth a probability of their own.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::held_out::HeldOut;
use super::hubness::{Hubness, Neighbour};
use super::params::PARAMS;
use crate::data::{NodeB, Similarity};
use crate::kernel::{Best, Directions, Matrix, Nearest};
use crate::model::PerSpecies;
use crate::progress::{Pace, Task};

const OF_A: usize = PARAMS.candidates.per_group;
const OF_B: usize = PARAMS.hubness.far_ranks.end;

/// For each gene, the nearest first. A gene of A has as many among the listed genes of B as among the unlisted.
pub struct Neighbours(pub PerSpecies<Vec<Vec<Neighbour>>>);

impl Neighbours {
    pub async fn find(held_out: &HeldOut, similarity: &Similarity, pace: &Pace) -> Self {
        let genes = held_out.genes();
        let (unlisted, listed): (Vec<usize>, Vec<usize>) =
            (0..genes.b).partition(|&b| similarity.partners_of_b(NodeB::new(b)) == 0);
        let columns = [&unlisted[..], &listed].concat();
        let (mut of_a, mut of_b) = (vec![Vec::new(); genes.a], vec![Best::<OF_B>::default(); genes.b]);
        for space in 0..held_out.spaces() {
            let pace = pace.nth(space, held_out.spaces());
            let (rows, embedded) = held_out.in_space(space, &(0..genes.a).collect::<Vec<_>>(), &columns, &pace).await;
            if rows.is_empty() {
                continue;
            }
            let groups = [0..unlisted.len(), unlisted.len()..columns.len()];
            let directions = Arc::new(groups.map(|group| Directions::new(&embedded.b.select_rows(group))));
            let embedded = embedded.a;
            let mut done = 0;
            for wave in waves(rows.len()) {
                let bars = columns.iter().map(|&b| of_b[b].lowest()).collect();
                let search = NeighbourSearch { groups: Arc::clone(&directions), bars };
                let parts = wave.iter().map(|block| embedded.select_rows(block.clone())).collect();
                let from = std::mem::replace(&mut done, wave.last().map_or(0, |block| block.end));
                let pace = pace.part(from as f64 / rows.len() as f64, done as f64 / rows.len() as f64);
                for (block, found) in wave.into_iter().zip(pace.share(search, parts).await) {
                    let rows = &rows[block];
                    for (&a, mut nearest) in rows.iter().zip(found.of_rows) {
                        nearest.iter_mut().for_each(|(_, place)| *place = columns[*place as usize] as u32);
                        of_a[a] = nearest;
                    }
                    for (column, (cosine, row)) in found.of_columns {
                        of_b[columns[column as usize]].offer(cosine, rows[row as usize]);
                    }
                    pace.checkpoint().await;
                }
            }
        }
        let mut of_b: Vec<Vec<Neighbour>> = of_b.iter().map(|best| offset_by(0, best).collect()).collect();
        if let HeldOut::LeaveOneOut(left_out) = held_out {
            for (a, partner) in left_out.partners.iter().enumerate() {
                let Some((b, cosine)) = *partner else { continue };
                rank_anew(&mut of_a[a], (cosine, b.index() as u32));
                rank_anew(&mut of_b[b.index()], (cosine, a as u32));
            }
        }
        Self(PerSpecies { a: of_a, b: of_b })
    }

    pub fn hubness(&self) -> PerSpecies<Vec<Hubness>> {
        self.0.as_ref().map(|genes| genes.iter().map(|nearest| Hubness::new(nearest)).collect())
    }
}

/// Puts a gene where its proper cosine belongs.
fn rank_anew(nearest: &mut Vec<Neighbour>, (cosine, gene): Neighbour) {
    nearest.retain(|other| other.1 != gene);
    nearest.insert(nearest.partition_point(|other| other.0 >= cosine), (cosine, gene));
}

/// The blocks of rows, in waves that grow fourfold. Each shows how near a neighbour must be, which spares the next most
/// of its sorting.
fn waves(rows: usize) -> Vec<Vec<Range<usize>>> {
    let params = PARAMS.candidates;
    let count = rows.div_ceil(params.fewest_rows).min(params.blocks);
    let block = |block: usize| rows * block / count..rows * (block + 1) / count;
    let ends = std::iter::successors(Some(params.first_blocks), |end| Some(4 * end)).take_while(|end| 2 * end < count);
    let bounds: Vec<usize> = [0].into_iter().chain(ends).chain([count]).collect();
    bounds.windows(2).map(|wave| (wave[0]..wave[1]).map(block).collect()).collect()
}

fn offset_by<const N: usize>(first: usize, best: &Best<N>) -> impl Iterator<Item = Neighbour> {
    best.entries().iter().map(move |&(cosine, place)| (cosine, (first + place) as u32))
}

/// A part is a block of A's genes, and gives the neighbours within it by their places.
#[derive(Serialize, Deserialize)]
pub struct NeighbourSearch {
    /// The unlisted genes of B, and the listed ones.
    groups: Arc<[Directions; 2]>,
    /// For each of all those, the cosine that a new neighbour must exceed.
    bars: Vec<f32>,
}

#[derive(Serialize, Deserialize)]
pub struct Found {
    of_rows: Vec<Vec<Neighbour>>,
    /// Each with its column.
    of_columns: Vec<(u32, Neighbour)>,
}

impl Task for NeighbourSearch {
    const NAME: &'static str = "neighbours";
    type Part = Matrix;
    type Output = Found;

    async fn run(&self, rows: &Matrix, pace: &Pace) -> Self::Output {
        const COSINES_PER_PAUSE: usize = 1_000_000;
        let (mut of_rows, mut of_columns) = (vec![Vec::new(); rows.rows()], Vec::new());
        let (mut first, step) = (0, COSINES_PER_PAUSE.div_ceil(rows.rows()));
        for group in self.groups.iter() {
            let mut nearest = Nearest::<OF_A>::new(rows);
            for (best, column) in nearest.among::<OF_B>(group, &self.bars[first..][..group.count()]).zip(first..) {
                of_columns.extend(offset_by(0, &best).map(|found| (column as u32, found)));
                if column % step == 0 {
                    pace.pause(column, self.bars.len()).await;
                }
            }
            of_rows.iter_mut().zip(&nearest.of_rows).for_each(|(found, best)| found.extend(offset_by(first, best)));
            first += group.count();
        }
        // Two sorted runs, which the sort only merges.
        of_rows.iter_mut().for_each(|found| found.sort_by(|x: &Neighbour, y| y.0.total_cmp(&x.0)));
        Found { of_rows, of_columns }
    }
}
