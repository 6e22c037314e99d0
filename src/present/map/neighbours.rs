//! Each pair's most strongly linked others, and the springs that hold it to them.

use std::cmp::Reverse;

use super::links::Links;
use crate::kernel::{Arrange, Best, Directions, Matrix};
use crate::progress::Pace;
use crate::random::Random;

const NEIGHBOURS: usize = 10;
/// A table's pairs are sorted into cells of about this size, each around one pair. Budget.
const PAIRS_PER_CELL: usize = 100;
/// A pair is offered as a neighbour to the pairs of so many cells, its nearest. Budget.
const CELLS_REACHED: usize = 10;
/// In a list, so many of a pair's strongest links are ranked by the partners that their ends share. Budget.
const CANDIDATES: usize = 40;
const BALANCING_ROUNDS: usize = 3;

/// For each pair, the strongest first.
pub struct Neighbours(pub Vec<Vec<u32>>);

#[derive(Clone, Copy)]
pub struct Spring {
    pub ends: [u32; 2],
    pub stiffness: f32,
}

impl Neighbours {
    pub async fn of(links: &Links, seed: u64, pace: &Pace) -> Self {
        match links {
            Links::Profiles(profiles) => nearest_profiles(profiles, seed, pace).await,
            Links::Listed { rows, .. } => strongest_listed(rows, links),
        }
    }

    /// Those of two species, in turns. One that both have stands twice.
    pub fn with(&self, other: &Self) -> Self {
        let in_turns = |(own, others): (&Vec<u32>, &Vec<u32>)| {
            (0..NEIGHBOURS).flat_map(|rank| [own.get(rank), others.get(rank)]).flatten().copied().collect()
        };
        Self(self.0.iter().zip(&other.0).map(in_turns).collect())
    }

    /// Of each pair's `most` strongest links, the lower end first.
    pub fn ends(&self, most: usize) -> Vec<[u32; 2]> {
        let of_pair = self.0.iter().zip(0_u32..);
        of_pair.flat_map(|(own, from)| own.iter().take(most).map(move |&to| [from.min(to), from.max(to)])).collect()
    }

    /// For each of a pair's neighbours, how many pairs the two have around them in common, themselves included.
    fn overlaps(&self) -> Vec<Vec<usize>> {
        let mut seen_from = vec![u32::MAX; self.0.len()];
        let of_pair = |(own, from): (&Vec<u32>, u32)| {
            own.iter().chain([&from]).for_each(|&near| seen_from[near as usize] = from);
            let shared = |to: &u32| {
                self.0[*to as usize].iter().chain([to]).filter(|&&near| seen_from[near as usize] == from).count()
            };
            own.iter().map(shared).collect()
        };
        self.0.iter().zip(0..).map(of_pair).collect()
    }

    /// In the order of the pairs. A spring is stiffer the more neighbours its ends share, which parts the modules, and
    /// softer at a hub, which would otherwise pull all of them together.
    pub fn springs(&self) -> Vec<Spring> {
        let mut springs = Vec::new();
        for ((own, overlaps), from) in self.0.iter().zip(self.overlaps()).zip(0..) {
            springs.extend(
                own.iter()
                    .zip(overlaps)
                    .map(|(&to, shared)| Spring { ends: [from, to], stiffness: (shared * shared) as f32 }),
            );
        }
        for _ in 0..BALANCING_ROUNDS {
            let loads = loads(self.0.len(), &springs);
            for Spring { ends: [from, to], stiffness } in &mut springs {
                *stiffness /= (loads[*from as usize] * loads[*to as usize]).sqrt();
            }
        }
        springs
    }
}

/// For each pair, the stiffness of all its springs.
pub fn loads(pairs: usize, springs: &[Spring]) -> Vec<f32> {
    let mut loads = vec![0.0; pairs];
    for spring in springs {
        spring.ends.iter().for_each(|&end| loads[end as usize] += spring.stiffness);
    }
    loads
}

/// An inverted-file search (Jégou, Douze & Schmid 2011). It is exact for up to a thousand pairs, and beyond that takes
/// about a thousand cosines a pair.
async fn nearest_profiles(profiles: &Matrix, seed: u64, pace: &Pace) -> Neighbours {
    let (size, cells) = (profiles.rows(), profiles.rows().div_ceil(PAIRS_PER_CELL));
    let centres = Random::new(seed, "cells of the map").permutation(size).into_iter().take(cells);
    let centres = Directions::new(&profiles.select_rows(centres));
    let (mut members, mut offered) = (vec![Vec::new(); cells], vec![Vec::new(); cells]);
    for start in (0..size).step_by(2000) {
        let block = start..size.min(start + 2000);
        for (pair, cosines) in block.clone().zip(centres.cosines(&profiles.select_rows(block)).iter_rows()) {
            let nearest = Best::<CELLS_REACHED>::of(cosines);
            members[nearest.entries()[0].1].push(pair);
            nearest.entries().iter().for_each(|&(_, cell)| offered[cell].push(pair));
        }
        pace.checkpoint().await;
    }
    let mut neighbours = vec![Vec::new(); size];
    for (cell, (members, offered)) in members.iter().zip(&offered).enumerate() {
        let candidates = Directions::new(&profiles.select_rows(offered.iter().copied()));
        for block in members.chunks(PAIRS_PER_CELL) {
            for (&pair, cosines) in
                block.iter().zip(candidates.cosines(&profiles.select_rows(block.iter().copied())).iter_rows())
            {
                let nearest = Best::<{ NEIGHBOURS + 1 }>::of(cosines);
                let linked =
                    nearest.entries().iter().filter(|&&(cosine, place)| cosine > 0.0 && offered[place] != pair);
                neighbours[pair] = linked.take(NEIGHBOURS).map(|&(_, place)| offered[place] as u32).collect();
            }
            pace.pause(cell, cells).await;
        }
    }
    Neighbours(neighbours)
}

/// Of links that are equally strong, as all are without weights, those within a complex come first.
fn strongest_listed(rows: &[Vec<(u32, f32)>], links: &Links) -> Neighbours {
    let candidates = |row: &Vec<(u32, f32)>| {
        let mut row: Vec<_> = row.iter().filter(|link| link.1 > 0.0 || !links.is_dense()).collect();
        row.arrange_by(|x, y| {
            y.1.abs().total_cmp(&x.1.abs()).then(rows[x.0 as usize].len().cmp(&rows[y.0 as usize].len()))
        });
        row.iter().take(CANDIDATES).map(|link| link.0).collect()
    };
    let candidates = Neighbours(rows.iter().map(candidates).collect());
    let strongest = |(from, (own, overlaps)): (usize, (&Vec<u32>, Vec<usize>))| {
        let mut ranked: Vec<_> = own.iter().zip(overlaps).collect();
        // The bits of a positive number rise with it.
        ranked.arrange_by_cached_key(|&(&to, shared)| {
            Reverse((links.strength(from, to as usize).abs().to_bits(), shared))
        });
        ranked.iter().take(NEIGHBOURS).map(|&(&to, _)| to).collect()
    };
    Neighbours(candidates.0.iter().zip(candidates.overlaps()).enumerate().map(strongest).collect())
}
