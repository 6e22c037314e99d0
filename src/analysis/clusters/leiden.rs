//! Communities of high modularity, by the Leiden algorithm (Traag, Waltman & van Eck 2019), with greedy refinement.

use std::collections::{BTreeMap, VecDeque};

use crate::kernel::Arrange;
use crate::progress::Pace;
use crate::random::Random;

struct Graph {
    /// Without the links inside a node.
    links: Vec<BTreeMap<usize, f64>>,
    /// With them.
    degrees: Vec<f64>,
    total: f64,
}

/// Each community is connected, and lists its nodes in rising order.
pub async fn communities(size: usize, links: &[[usize; 2]], random: &mut Random, pace: &Pace) -> Vec<Vec<usize>> {
    let mut graph =
        Graph { links: vec![BTreeMap::new(); size], degrees: vec![0.0; size], total: 2.0 * links.len() as f64 };
    for (from, to) in links.iter().flat_map(|&[from, to]| [(from, to), (to, from)]) {
        graph.links[from].insert(to, 1.0);
        graph.degrees[from] += 1.0;
    }
    let mut members: Vec<Vec<usize>> = (0..size).map(|node| vec![node]).collect();
    let mut community: Vec<usize> = (0..size).collect();
    loop {
        graph.move_nodes(&mut community, random, pace).await;
        let (part, parts) = renumbered(&graph.refine(&community, random));
        if parts == members.len() {
            members.iter_mut().for_each(|nodes| nodes.arrange());
            return members;
        }
        let (mut merged, mut inherited) = (vec![Vec::new(); parts], vec![0; parts]);
        for (node, nodes) in members.into_iter().enumerate() {
            merged[part[node]].extend(nodes);
            inherited[part[node]] = community[node];
        }
        (graph, members, community) = (graph.aggregate(&part, parts), merged, renumbered(&inherited).0);
    }
}

impl Graph {
    /// Moves nodes to their best neighbouring community until none gains by it.
    async fn move_nodes(&self, community: &mut [usize], random: &mut Random, pace: &Pace) {
        let mut volumes = self.volumes(community);
        let (mut queue, mut queued) =
            (VecDeque::from(random.permutation(community.len())), vec![true; community.len()]);
        let mut work = 0;
        while let Some(node) = queue.pop_front() {
            queued[node] = false;
            let own = community[node];
            volumes[own] -= self.degrees[node];
            community[node] = self.best(node, own, &volumes, |other| Some(community[other]));
            volumes[community[node]] += self.degrees[node];
            if community[node] != own {
                let others = self.links[node].keys().filter(|&&other| community[other] != community[node]);
                queue.extend(others.filter(|&&other| !std::mem::replace(&mut queued[other], true)));
            }
            work += self.links[node].len();
            if work > 100_000 {
                work = 0;
                pace.pause(0, 1).await;
            }
        }
    }

    /// Splits each community into parts that are well connected, by letting single nodes join one.
    fn refine(&self, community: &[usize], random: &mut Random) -> Vec<usize> {
        let size = community.len();
        let whole = self.volumes(community);
        let (mut part, mut volumes, mut alone) =
            ((0..size).collect::<Vec<_>>(), self.degrees.clone(), vec![true; size]);
        let inside = |node: usize| self.links[node].iter().filter(move |link| community[*link.0] == community[node]);
        // For each part, its links to the rest of its community.
        let mut cuts: Vec<f64> = (0..size).map(|node| inside(node).map(|link| link.1).sum()).collect();
        for node in random.permutation(size) {
            let holds =
                |part: usize| cuts[part] * self.total >= volumes[part] * (whole[community[node]] - volumes[part]);
            if !alone[node] || !holds(node) {
                continue;
            }
            let open =
                |other: usize| Some(part[other]).filter(|&part| community[other] == community[node] && holds(part));
            let best = self.best(node, usize::MAX, &volumes, open);
            if best != usize::MAX {
                let shared: f64 = inside(node).filter(|link| part[*link.0] == best).map(|link| link.1).sum();
                cuts[best] += cuts[node] - 2.0 * shared;
                volumes[best] += self.degrees[node];
                (part[node], alone[node], alone[best]) = (best, false, false);
            }
        }
        part
    }

    /// The group of a neighbour that `node` adds most modularity to, or `own` if none beats that.
    fn best(&self, node: usize, own: usize, volumes: &[f64], group_of: impl Fn(usize) -> Option<usize>) -> usize {
        let mut shared = BTreeMap::<usize, f64>::new();
        for (group, weight) in self.links[node].iter().filter_map(|(&other, weight)| Some((group_of(other)?, weight))) {
            *shared.entry(group).or_default() += weight;
        }
        // Times the total, so that gains are whole numbers and ties are exact.
        let gain = |group: usize| {
            shared.get(&group).unwrap_or(&0.0) * self.total - self.degrees[node] * volumes.get(group).unwrap_or(&0.0)
        };
        shared.keys().fold(own, |best, &group| if gain(group) > gain(best) { group } else { best })
    }

    fn volumes(&self, group: &[usize]) -> Vec<f64> {
        let mut volumes = vec![0.0; group.len()];
        group.iter().zip(&self.degrees).for_each(|(&group, degree)| volumes[group] += degree);
        volumes
    }

    fn aggregate(&self, part: &[usize], parts: usize) -> Self {
        let mut links = vec![BTreeMap::new(); parts];
        for (node, own) in self.links.iter().enumerate() {
            for (&other, weight) in own.iter().filter(|link| part[*link.0] != part[node]) {
                *links[part[node]].entry(part[other]).or_default() += weight;
            }
        }
        Self { links, degrees: self.volumes(part)[..parts].to_vec(), total: self.total }
    }
}

/// Numbered from 0 without gaps, with their count.
fn renumbered(groups: &[usize]) -> (Vec<usize>, usize) {
    let mut numbers = BTreeMap::new();
    let mut number = |group| {
        let next = numbers.len();
        *numbers.entry(group).or_insert(next)
    };
    (groups.iter().map(|&group| number(group)).collect(), numbers.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::progress::complete;

    #[test]
    fn planted_blocks_are_found_and_a_lone_node_stays_alone() {
        let mut random = Random::new(1, "test");
        let pairs = (0..120).flat_map(|from| (from + 1..120).map(move |to| [from, to]));
        let links: Vec<_> =
            pairs.filter(|[from, to]| random.chance(if from % 4 == to % 4 { 0.5 } else { 0.02 })).collect();
        let mut found = complete(async |pace| communities(121, &links, &mut random, pace).await);
        found.sort();
        let planted = (0..4).map(|block| (block..120).step_by(4).collect()).chain([vec![120]]);
        assert_eq!(found, planted.collect::<Vec<Vec<usize>>>());
    }
}
