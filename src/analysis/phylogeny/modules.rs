//! The modules of the first species and the user's gene sets, and how well each other species preserves them.

use std::cmp::Reverse;

use crate::analysis::clusters::{FoundModules, find_modules, highest_samples};
use crate::analysis::noise::mean;
use crate::analysis::{ClusterRule, Links, PreservationTest};
use crate::data::{Inputs, NamedSet, Side, Wiring};
use crate::progress::Pace;
use crate::record::Module;
use crate::settings::{Settings, SpeciesId};

/// Of the many small modules, only the largest are kept.
const MOST_MODULES: usize = 50;

/// A module before it is tested, with its genes' rows in the species' first data set.
type Defined = (Module, Vec<usize>);

pub async fn modules(inputs: &Inputs, settings: &Settings, pace: &Pace) -> Vec<Module> {
    if inputs.orthology.rows() == 0 {
        return Vec::new();
    }
    let mut wirings = Vec::new();
    for species in &inputs.species {
        wirings.push(Wiring::new(species.network(), settings.correlation, &pace.still()).await);
    }
    let mut modules = found(inputs, &wirings[0], settings.seed, &pace.part(0.0, 0.3)).await;
    for (species, sets) in inputs.gene_sets.iter().enumerate() {
        modules.extend(sets.iter().map(|set| given(inputs, species, set)));
    }
    let links = |id: SpeciesId| Links { network: inputs.species[id.index()].network(), wiring: &wirings[id.index()] };
    for own in inputs.species_ids() {
        let mut of_own: Vec<_> = modules.iter_mut().filter(|(module, _)| module.species == own.index()).collect();
        let others: Vec<_> = inputs.species_ids().filter(|&other| other != own && !of_own.is_empty()).collect();
        for other in others {
            let similarity = inputs.related_rows([own, other].map(|id| id.data_set(0)));
            let test = PreservationTest::new([own, other].map(links), &similarity, Side::A);
            for (module, rows) in &mut of_own {
                module.preservation[other.index()] = test.of(rows.iter().copied()).z();
                pace.part(0.3, 1.0).pause(own.index() * wirings.len() + other.index(), wirings.len().pow(2)).await;
            }
        }
    }
    let mut modules: Vec<Module> = modules.into_iter().map(|(module, _)| module).collect();
    let usual = |module: &Module| mean(module.preservation.iter().flatten().map(|&z| z as f32)).max(f32::MIN);
    modules.sort_by(|x, y| y.is_given.cmp(&x.is_given).then(usual(y).total_cmp(&usual(x))));
    modules
}

fn defined(inputs: &Inputs, species: usize, name: String, is_given: bool, rows: Vec<usize>) -> Defined {
    let genes = rows.iter().map(|&row| inputs.species[species].genes.label(row).to_owned()).collect();
    (Module { name, is_given, species, genes, preservation: vec![None; inputs.species.len()] }, rows)
}

fn given(inputs: &Inputs, species: usize, set: &NamedSet) -> Defined {
    let names = inputs.species[species].network().names();
    defined(inputs, species, set.name.clone(), true, set.genes.iter().filter_map(|gene| names.position(gene)).collect())
}

/// Among the first species' genes that have an ortholog.
async fn found(inputs: &Inputs, wiring: &Wiring, seed: u64, pace: &Pace) -> Vec<Defined> {
    let network = inputs.species[0].network();
    let mut genes: Vec<usize> =
        inputs.orthology.families().iter().flat_map(|members| members[0].iter().copied()).collect();
    genes.retain(|&gene| gene < network.size());
    genes.sort_unstable();
    let FoundModules { mut members, degrees, .. } =
        find_modules(wiring, &genes, ClusterRule::default().links_per_gene, seed, pace).await;
    members.sort_by_key(|members| Reverse(members.len()));
    let module = |mut members: Vec<usize>| {
        members.sort_by_key(|&member| Reverse(degrees[member]));
        let rows: Vec<usize> = members.into_iter().map(|member| genes[member]).collect();
        let hubs = [0, 1].map(|place| network.names().label(rows[place])).join(", ");
        let peaks = network.table().map(|table| highest_samples(table, rows.iter().copied()).join(" and ") + ": ");
        defined(inputs, 0, format!("{}{hubs}…", peaks.unwrap_or_default()), false, rows)
    };
    members.into_iter().take(MOST_MODULES).map(module).collect()
}
