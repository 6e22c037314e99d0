//! The modules of the first species and the user's gene sets, and how well each other species preserves them.

use std::collections::BTreeMap;

use crate::analysis::clusters::{communities, highest_samples, positive_links};
use crate::analysis::noise::mean;
use crate::analysis::{Links, PreservationTest};
use crate::data::{Direction, Expression, NamedSet, Network, Panel, Side, Wiring};
use crate::progress::Pace;
use crate::random::Random;
use crate::record::Module;
use crate::settings::{Correlation, Settings};

// A panel's tables often have few samples, in which the strongest correlations are chance. So modules are made of the
// genes that vary most, each linked to its nearest. Set by eye on organs (Brawand et al. 2011).
const MOST_GENES: usize = 1500;
const NEIGHBOURS: usize = 10;
const SMALLEST_MODULE: usize = 10;
/// Of a link list's many small modules, only the largest are kept.
const MOST_MODULES: usize = 50;

/// A module before it is tested, with its nodes.
type Defined = (Module, Vec<usize>);

pub async fn modules(panel: &Panel, settings: &Settings, pace: &Pace) -> Vec<Module> {
    if panel.orthogroups.is_empty() {
        return Vec::new();
    }
    let wiring =
        async |species: usize| Wiring::new(&panel.networks[species], settings.correlation, &pace.still()).await;
    let first_two = [wiring(0).await, wiring(1).await];
    let mut modules = found(panel, &first_two[0], settings.seed, &pace.part(0.0, 0.3)).await;
    modules.extend(given(panel));
    for other in 0..panel.networks.len() {
        let links = wiring(other).await;
        for own in (0..2)
            .filter(|&own| own != other && modules.iter().any(|(module, _)| module.species == own))
            .collect::<Vec<_>>()
        {
            let wirings = [(own, &first_two[own]), (other, &links)]
                .map(|(species, wiring)| Links { network: &panel.networks[species], wiring });
            let test = PreservationTest::new(wirings, &panel.similarity([own, other]), Side::A);
            for (module, nodes) in modules.iter_mut().filter(|(module, _)| module.species == own) {
                module.preservation[other] = test.of(nodes.iter().copied()).z();
                pace.part(0.3, 1.0).pause(other, panel.networks.len()).await;
            }
        }
    }
    let mut modules: Vec<Module> = modules.into_iter().map(|(module, _)| module).collect();
    let usual = |module: &Module| mean(module.preservation.iter().flatten().map(|&z| z as f32)).max(f32::MIN);
    modules.sort_by(|x, y| y.is_given.cmp(&x.is_given).then(usual(y).total_cmp(&usual(x))));
    modules
}

fn defined(panel: &Panel, species: usize, name: String, is_given: bool, nodes: Vec<usize>) -> Defined {
    let genes = nodes.iter().map(|&node| panel.networks[species].names().label(node).to_owned()).collect();
    (Module { name, is_given, species, genes, preservation: vec![None; panel.networks.len()] }, nodes)
}

fn given(panel: &Panel) -> Vec<Defined> {
    let nodes =
        [0, 1].map(|species| panel.networks[species].names().iter().zip(0..).collect::<BTreeMap<&str, usize>>());
    let of_set = |set: &NamedSet| {
        let members = set.genes.iter().filter_map(|gene| nodes[set.side as usize].get(gene.as_str()).copied());
        defined(panel, set.side as usize, set.name.clone(), true, members.collect())
    };
    panel.gene_sets.iter().map(of_set).collect()
}

async fn found(panel: &Panel, wiring: &Wiring, seed: u64, pace: &Pace) -> Vec<Defined> {
    let network = &panel.networks[0];
    let mut genes: Vec<usize> = panel.orthogroups.iter().flat_map(|members| members[0].iter().copied()).collect();
    genes.sort_unstable();
    genes.dedup();
    let links = match (network, wiring.adjacency()) {
        (Network::Expression(table), _) => nearest_links(table, &mut genes, pace).await,
        (_, adjacency) => positive_links(adjacency.expect("a link list has one"), &genes),
    };
    let mut degrees = vec![0; genes.len()];
    links.iter().flatten().for_each(|&end| degrees[end] += 1);
    let mut communities = communities(genes.len(), &links, &mut Random::new(seed, "modules"), &pace.still()).await;
    communities.retain(|members| members.len() >= SMALLEST_MODULE);
    communities.sort_by_key(|members| std::cmp::Reverse(members.len()));
    let module = |mut members: Vec<usize>| {
        members.sort_by_key(|&member| std::cmp::Reverse(degrees[member]));
        let nodes: Vec<usize> = members.into_iter().map(|member| genes[member]).collect();
        let hubs = [0, 1].map(|place| network.names().label(nodes[place])).join(", ");
        let peaks = network.table().map(|table| highest_samples(table, nodes.iter().copied()).join(" and ") + ": ");
        defined(panel, 0, format!("{}{hubs}…", peaks.unwrap_or_default()), false, nodes)
    };
    communities.into_iter().take(MOST_MODULES).map(module).collect()
}

/// Keeps those of `genes` that vary most, and links each to its nearest, by their places.
async fn nearest_links(table: &Expression, genes: &mut Vec<usize>, pace: &Pace) -> Vec<[usize; 2]> {
    let variance = |gene: usize| {
        let centre = mean(table.values.row(gene).iter().copied());
        mean(table.values.row(gene).iter().map(|value| (value - centre) * (value - centre)))
    };
    let mut ranked: Vec<(f32, usize)> = genes.iter().map(|&gene| (variance(gene), gene)).collect();
    ranked.sort_by(|x, y| y.0.total_cmp(&x.0));
    *genes = ranked.into_iter().take(MOST_GENES).map(|(_, gene)| gene).collect();
    // Ranks over few samples tie for most genes.
    let profiles = table.select(genes).unit_profiles(Correlation::Pearson, &pace.still()).await;
    let (wiring, all): (_, Vec<usize>) = (Wiring::Correlations(profiles), (0..genes.len()).collect());
    let (targets, mut links) = (wiring.towards(&all), Vec::new());
    for some in all.chunks(targets.nodes_per_step()) {
        for (&from, row) in some.iter().zip(targets.strengths(some, Direction::Outgoing).iter_rows()) {
            let mut others: Vec<usize> = all.iter().copied().filter(|&to| to != from).collect();
            if others.len() > NEIGHBOURS {
                others.select_nth_unstable_by(NEIGHBOURS, |&x, &y| row[y].total_cmp(&row[x]).then(x.cmp(&y)));
            }
            links.extend(others.into_iter().take(NEIGHBOURS).map(|to| [from.min(to), from.max(to)]));
        }
        pace.pause(some[0], all.len()).await;
    }
    links.sort_unstable();
    links.dedup();
    links
}
