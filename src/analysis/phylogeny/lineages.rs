//! From three or more tables, their orthogroups and their tree to each gene's step.

use super::branch_terms::branch_terms;
use crate::analysis::differences::{Membership, Model, Rates};
use crate::analysis::findings::{Compared, KeptModel, caveats};
use crate::analysis::noise::mean;
use crate::data::{Inputs, Members, Names, Tree};
use crate::kernel::{Arrange, Matrix};
use crate::notice::{Notice, NoticeKind};
use crate::progress::Pace;
use crate::record::{Differences, Lineages, MatchedSamples, Orthogroup};
use crate::settings::Settings;

/// Every species has tables.
pub async fn lineages(
    inputs: &Inputs,
    matched: &MatchedSamples,
    tree: &Tree,
    (settings, names): (&Settings, &[String]),
    kept: &KeptModel,
    pace: &Pace,
) -> (Lineages, Vec<Notice>) {
    let (species, families) = (&Vec::from_iter(inputs.species_ids()), families_in_order(inputs));
    let (compared, pace) = (
        Compared { inputs, species, samples: matched.across_species() },
        pace.stage("Placing shifts on the tree", 0.0, 1.0),
    );
    let mut lineages = Lineages {
        are_copies_summed: true,
        floor: None,
        genes: families.iter().map(|members| orthogroup(inputs, members)).collect(),
        levels: vec![Matrix::from_fn(families.len(), matched.groups.len(), |_, _| f32::NAN); species.len()],
        variances: Vec::new(),
        terms: Vec::new(),
        differences: Differences::default(),
    };
    lineages.variances = lineages.levels.clone();
    if compared.samples.is_empty() {
        let text = "No gene could be tested, since no samples match across the species. Group replicates with sample sheets, \
            and if the groups are named alike, have samples matched by name.";
        return (lineages, vec![Notice::warning(NoticeKind::FewMatchedSamples, text)]);
    }
    let all = Vec::from_iter(0..families.len());
    let model = compared.model(tree.clone(), &families, &all, &pace.part(0.0, 0.3)).await;
    let mut notices = caveats(&model.design, names);
    let reference = compared.reference(settings, &mut notices);
    let (steps, differences, rates) =
        compared.differences(&model, (&families, &all), reference, &pace.part(0.3, 0.9)).await;
    lineages.genes.iter_mut().zip(steps).for_each(|(gene, step)| gene.step = step);
    for (species, [levels, variances]) in model.profiles(&families, &pace.still()).await.into_iter().enumerate() {
        for (gene, sample) in all.iter().flat_map(|&gene| (0..compared.samples.len()).map(move |sample| (gene, sample)))
        {
            lineages.levels[species][(gene, sample)] = libm::log2f(levels[(gene, sample)] + model.floor());
            lineages.variances[species][(gene, sample)] = variances[(gene, sample)];
        }
    }
    let terms = inputs.annotations.iter().flat_map(|annotations| branch_terms(&lineages.genes, annotations)).collect();
    let floor = (!model.are_ratios()).then(|| model.floor());
    _ = (kept.model.set(model), kept.rates.set(rates));
    (Lineages { floor, terms, differences, ..lineages }, notices)
}

/// The model that found the lineages. Some samples must be compared.
pub async fn model_of(inputs: &Inputs, matched: &MatchedSamples, tree: &Tree, pace: &Pace) -> Model {
    let (species, families) = (&Vec::from_iter(inputs.species_ids()), families_in_order(inputs));
    let compared = Compared { inputs, species, samples: matched.across_species() };
    compared.model(tree.clone(), &families, &Vec::from_iter(0..families.len()), pace).await
}

/// The rates that they were called by.
pub async fn rates_of(inputs: &Inputs, model: &Model, pace: &Pace) -> Rates {
    let families = families_in_order(inputs);
    model.find(&families, &Membership::without_sets(0..families.len()), pace).await.rates
}

/// By the names of all their genes, so that neither the order of the files' rows nor that of the species has a say.
fn families_in_order(inputs: &Inputs) -> Vec<Members> {
    let mut families = inputs.orthology.families();
    for (copies, species) in families.iter_mut().flat_map(|members| members.iter_mut().zip(&inputs.species)) {
        let height = |gene: usize| {
            let table = species.network().table().filter(|table| gene < table.genes.len());
            table.map_or(f32::MIN, |table| mean(table.values.row(gene).iter().copied()))
        };
        copies.arrange_by(|&x, &y| {
            height(y).total_cmp(&height(x)).then(species.genes.name(x).cmp(species.genes.name(y)))
        });
    }
    families.arrange_by_cached_key(|members| {
        let by_species = members.iter().zip(&inputs.species);
        let mut names: Vec<&str> =
            by_species.flat_map(|(copies, species)| copies.iter().map(|&gene| species.genes.name(gene))).collect();
        names.arrange();
        names
    });
    families
}

fn orthogroup(inputs: &Inputs, members: &Members) -> Orthogroup {
    let by_species = || inputs.species.iter().map(|species| &species.genes).zip(members);
    let has_symbol = |(names, copies): &(&Names, &Vec<usize>)| names.has_labels() && !copies.is_empty();
    let labelled = by_species().filter(has_symbol).chain(by_species());
    let label = labelled.filter_map(|(names, copies)| Some(names.label(*copies.first()?))).next();
    let named = by_species().map(|(names, copies)| copies.iter().map(|&gene| names.name(gene).to_owned()).collect());
    Orthogroup { members: named.collect(), label: label.expect("a family has a gene").to_owned(), step: None }
}
