//! Link dynamics in link lists: links are lost and formed at equal rates, and their weights diffuse.

use std::collections::BTreeMap;

use super::genes::{COPY_DIVERGENCE, Lineage, Role};
use super::{Evolution, NetworkKind, diffuse};
use crate::data::{Link, LinkList};
use crate::random::Random;

const SMALLEST_COMPLEX: usize = 5;
pub const LARGEST_COMPLEX: usize = 14;
/// The chance that two members of a complex are linked.
const COMPLEX_DENSITY: f64 = 0.8;
/// Selection keeps a complex together: its links turn over at this share of the usual rate.
const COMPLEX_TURNOVER: f64 = 0.1;

/// Links, each with a standard normal number that sets its weight.
struct Links {
    directed: bool,
    strengths: BTreeMap<(usize, usize), f64>,
}

impl Links {
    fn add(&mut self, from: usize, to: usize, strength: f64) {
        if from != to {
            let ends = if self.directed { (from, to) } else { (from.min(to), from.max(to)) };
            self.strengths.entry(ends).or_insert(strength);
        }
    }

    /// Adds a link between two nodes, in either direction.
    fn join(&mut self, one: usize, other: usize, random: &mut Random) {
        let (from, to) = if random.chance(0.5) { (one, other) } else { (other, one) };
        self.add(from, to, random.normal());
    }
}

/// The two networks, and the complex of each of the ancestor's roles.
pub fn evolve(
    evolution: &Evolution,
    lineages: [&Lineage; 2],
    random: &mut Random,
) -> ([LinkList; 2], Vec<Option<usize>>) {
    let mut ancestor = grow(evolution, random);
    let complexes = add_complexes(&mut ancestor, evolution, random);
    let lists = [(lineages[0], "A"), (lineages[1], "b")].map(|(lineage, prefix)| {
        let links = descend(&ancestor, &complexes, lineage, evolution, random);
        let link = |(&(from, to), &strength): (&(usize, usize), &f64)| {
            let weight = if evolution.kind == NetworkKind::Weighted { libm::exp(0.7 * strength) } else { 1.0 };
            Link { from: from as u32, to: to as u32, weight: weight as f32 }
        };
        LinkList::new(lineage.names(prefix), links.strengths.iter().map(link).collect(), evolution.directed)
    });
    (lists, complexes)
}

/// Takes the nodes that were added last, since those are no hubs.
fn add_complexes(links: &mut Links, evolution: &Evolution, random: &mut Random) -> Vec<Option<usize>> {
    let (mut complex_of_node, mut end) = (vec![None; evolution.genes], evolution.genes);
    for complex in 0..evolution.complexes {
        let start = end - SMALLEST_COMPLEX - random.below(LARGEST_COMPLEX - SMALLEST_COMPLEX + 1);
        complex_of_node[start..end].fill(Some(complex));
        for (one, other) in (start..end).flat_map(|one| (start..one).map(move |other| (one, other))) {
            if random.chance(COMPLEX_DENSITY) {
                links.join(one, other, random);
            }
        }
        end = start;
    }
    complex_of_node
}

/// Preferential attachment, which gives the heavy-tailed degrees of real networks.
fn grow(evolution: &Evolution, random: &mut Random) -> Links {
    let mut links = Links { directed: evolution.directed, strengths: BTreeMap::new() };
    let mut ends = vec![0];
    for node in 1..evolution.genes {
        let count = (random.uniform() * (evolution.degree - 1.0)) as usize + 1;
        let earlier = ends.len();
        for _ in 0..count {
            let other = ends[random.below(earlier)];
            links.join(node, other, random);
            ends.extend([node, other]);
        }
    }
    links
}

fn descend(
    ancestor: &Links,
    complexes: &[Option<usize>],
    lineage: &Lineage,
    evolution: &Evolution,
    random: &mut Random,
) -> Links {
    let (size, players) = (lineage.genes.len(), lineage.players());
    let mut links = Links { directed: evolution.directed, strengths: BTreeMap::new() };
    let mut copies = vec![None; players.len()];
    for (place, gene) in lineage.genes.iter().enumerate() {
        match gene.role {
            Role::Copy(role) => copies[role] = Some(place),
            Role::New => {
                (0..(evolution.degree / 2.0) as usize).for_each(|_| links.join(place, random.below(size), random))
            }
            Role::Inherited(_) => {}
        }
    }
    for (&(from, to), &strength) in &ancestor.strengths {
        let is_in_complex = complexes[from].is_some() && complexes[from] == complexes[to];
        let turnover = evolution.turnover * if is_in_complex { COMPLEX_TURNOVER } else { 1.0 };
        for (from, to, chance) in [
            (players[from], players[to], 1.0),
            (copies[from], players[to], 1.0 - COPY_DIVERGENCE),
            (players[from], copies[to], 1.0 - COPY_DIVERGENCE),
        ] {
            let Some((from, to)) = from.zip(to).filter(|_| random.chance(chance)) else { continue };
            if random.chance(turnover) {
                links.join(random.below(size), random.below(size), random);
            } else {
                links.add(from, to, diffuse(strength, evolution.diffusion, random));
            }
        }
    }
    // A link list cannot name a node without links.
    let mut is_linked = vec![false; size];
    links.strengths.keys().for_each(|&(from, to)| (is_linked[from], is_linked[to]) = (true, true));
    for node in (0..size).filter(|&node| !is_linked[node]) {
        links.join(node, (node + 1 + random.below(size - 1)) % size, random);
    }
    links
}
