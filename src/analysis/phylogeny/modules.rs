//! The modules of the first species and the user's gene sets, and how well each other species preserves them.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::analysis::PARAMS;
use crate::analysis::clusters::{FoundModules, find_modules, highest_samples};
use crate::analysis::noise::mean;
use crate::analysis::{ClusterRule, Links, PreservationTest};
use crate::data::{Inputs, NamedSet, Network, Side, Wiring};
use crate::kernel::Arrange;
use crate::progress::Pace;
use crate::record::Module;
use crate::settings::{Settings, SpeciesId};

/// A module before it is tested, with its genes' nodes in its species' network.
type Defined = (Module, Vec<usize>);

pub async fn modules(inputs: &Inputs, settings: &Settings, pace: &Pace) -> Vec<Module> {
    let networks: Vec<_> = inputs.species.iter().map(|species| Network::linked_part(species.network())).collect();
    if inputs.orthology.rows() == 0 || networks.iter().any(|network| network.size() < 2) {
        return Vec::new();
    }
    let mut wirings = Vec::new();
    for network in &networks {
        wirings.push(Wiring::new(network, settings.correlation, &pace.still()).await);
    }
    let mut modules = found(inputs, &networks[0], &wirings[0], settings.seed, &pace.part(0.0, 0.3)).await;
    for (species, sets) in inputs.gene_sets.iter().enumerate() {
        modules.extend(sets.iter().map(|set| given(&networks, species, set)));
    }
    let links = |id: SpeciesId| Links { network: &networks[id.index()], wiring: &wirings[id.index()] };
    for own in inputs.species_ids() {
        let mut of_own: Vec<_> = modules.iter_mut().filter(|(module, _)| module.species == own.index()).collect();
        let others: Vec<_> = inputs.species_ids().filter(|&other| other != own && !of_own.is_empty()).collect();
        for other in others {
            let similarity = inputs.linked_pairs([own, other]);
            let test = PreservationTest::new([own, other].map(links), &similarity, Side::A);
            for (module, rows) in &mut of_own {
                module.preservation[other.index()] = test.of(rows.iter().copied()).z();
                pace.part(0.3, 1.0).pause(own.index() * wirings.len() + other.index(), wirings.len().pow(2)).await;
            }
        }
    }
    let mut modules: Vec<Module> = modules.into_iter().map(|(module, _)| module).collect();
    let usual = |module: &Module| mean(module.preservation.iter().flatten().map(|&z| z as f32)).max(f32::MIN);
    modules.arrange_by(|x, y| y.is_given.cmp(&x.is_given).then(usual(y).total_cmp(&usual(x))));
    modules
}

/// There are so many species in `all`.
fn defined(network: &Network, [species, all]: [usize; 2], name: String, is_given: bool, rows: Vec<usize>) -> Defined {
    let genes = rows.iter().map(|&row| network.names().label(row).to_owned()).collect();
    (Module { name, is_given, species, genes, preservation: vec![None; all] }, rows)
}

fn given(networks: &[Arc<Network>], species: usize, set: &NamedSet) -> Defined {
    let rows = set.genes.iter().filter_map(|gene| networks[species].names().position(gene)).collect();
    defined(&networks[species], [species, networks.len()], set.name.clone(), true, rows)
}

/// Among the first species' genes that have an ortholog.
async fn found(inputs: &Inputs, network: &Network, wiring: &Wiring, seed: u64, pace: &Pace) -> Vec<Defined> {
    let listed = inputs.orthology.families().into_iter().flat_map(|mut members| members.swap_remove(0));
    let mut genes: Vec<usize> =
        listed.filter_map(|gene| network.names().position(inputs.species[0].genes.name(gene))).collect();
    genes.arrange();
    let FoundModules { mut members, degrees, .. } =
        find_modules(wiring, &genes, ClusterRule::default().links_per_gene, seed, pace).await;
    members.arrange_by_key(|members| Reverse(members.len()));
    let module = |mut members: Vec<usize>| {
        members.arrange_by_key(|&member| Reverse(degrees[member]));
        let rows: Vec<usize> = members.into_iter().map(|member| genes[member]).collect();
        let hubs = [0, 1].map(|place| network.names().label(rows[place])).join(", ");
        let peaks = network.table().map(|table| highest_samples(table, rows.iter().copied()).join(" and ") + ": ");
        defined(network, [0, inputs.species.len()], format!("{}{hubs}…", peaks.unwrap_or_default()), false, rows)
    };
    members.into_iter().take(PARAMS.modules.most_across_species).map(module).collect()
}
