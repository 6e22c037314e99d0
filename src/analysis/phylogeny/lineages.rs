//! From three or more tables, their orthogroups and their tree to each gene's step.

use super::branch_terms::branch_terms;
use super::levels::{by_sample, equalise, of_families, rank_copies};
use super::steps::steps;
use crate::analysis::findings::NoiseModels;
use crate::analysis::noise::Levels;
use crate::analysis::shifts::FEWEST_GROUPS;
use crate::data::{FEWEST_SPECIES_FOR_LINEAGES, Inputs, Members, Names, Tree};
use crate::notice::{Notice, NoticeKind, counted};
use crate::progress::Pace;
use crate::record::{Lineages, MatchedSamples, Orthogroup, SampleGroup, Step};
use crate::settings::{DataSetId, Scale};

/// The steps learn how much faint genes scatter, and so need less of a floor than two species do.
/// Tuned on organs of eight species (Brawand et al. 2011), for planted steps and steps found again in other individuals.
const FLOOR_DIVISOR: f32 = 5.0;

/// Every species has tables.
pub async fn lineages(
    inputs: &Inputs,
    noise: &NoiseModels,
    MatchedSamples { groups, .. }: &MatchedSamples,
    tree: &Tree,
    names: &[String],
    pace: &Pace,
) -> (Lineages, Vec<Notice>) {
    let mut noise: NoiseModels = noise.clone().into_iter().filter(|(id, _)| id.place() == 0).collect();
    let are_counts = noise.values().all(|model| model.scale == Scale::Counts);
    noise.values_mut().filter(|_| are_counts).for_each(|model| model.floor /= FLOOR_DIVISOR);
    let (by_sample, mut families) = (by_sample(inputs, &noise, pace).await, families_in_order(inputs));
    rank_copies(&mut families, &by_sample);
    let are_copies_summed = noise.values().all(|model| model.scale != Scale::Log);
    let of_species = |(species, measured)| of_families(&families, groups, species, measured, are_copies_summed);
    let mut levels: Vec<Levels> = by_sample.iter().zip(noise.values()).enumerate().map(of_species).collect();
    drop(by_sample);
    let floor = are_counts.then_some(noise[&DataSetId::A].floor);
    let are_rescaled = floor.is_none() && equalise(&mut levels);
    let steps = steps(&levels, tree, &pace.stage("Placing shifts on the tree", 0.0, 1.0)).await;

    let genes: Vec<_> = families.iter().zip(steps).map(|(members, step)| orthogroup(inputs, members, step)).collect();
    let (levels, variances) = levels.into_iter().map(|species| (species.means, species.variances)).unzip();
    let terms = inputs.annotations.iter().flat_map(|annotations| branch_terms(&genes, annotations)).collect();
    let lineages = Lineages { are_copies_summed, floor, terms, genes, levels, variances };
    (lineages, notices(inputs, groups, names, are_rescaled))
}

/// By the names of all their genes, so that neither the order of the files' rows nor that of the species has a say.
fn families_in_order(inputs: &Inputs) -> Vec<Members> {
    let mut families = inputs.orthology.families();
    for (copies, species) in families.iter_mut().flat_map(|members| members.iter_mut().zip(&inputs.species)) {
        copies.retain(|&gene| gene < species.network().size());
        copies.sort_by_key(|&gene| species.genes.name(gene));
    }
    families.retain(|members| members.iter().any(|copies| !copies.is_empty()));
    families.sort_by_cached_key(|members| {
        let by_species = members.iter().zip(&inputs.species);
        let mut names: Vec<&str> =
            by_species.flat_map(|(copies, species)| copies.iter().map(|&gene| species.genes.name(gene))).collect();
        names.sort_unstable();
        names
    });
    families
}

fn orthogroup(inputs: &Inputs, members: &Members, step: Option<Step>) -> Orthogroup {
    let by_species = || inputs.species.iter().map(|species| &species.genes).zip(members);
    let has_symbol = |(names, copies): &(&Names, &Vec<usize>)| names.has_labels() && !copies.is_empty();
    let labelled = by_species().filter(has_symbol).chain(by_species());
    let label = labelled.filter_map(|(names, copies)| Some(names.label(*copies.first()?))).next();
    let named = by_species().map(|(names, copies)| copies.iter().map(|&gene| names.name(gene).to_owned()).collect());
    Orthogroup { members: named.collect(), label: label.expect("a family has a gene").to_owned(), step }
}

fn notices(inputs: &Inputs, groups: &[SampleGroup], names: &[String], are_rescaled: bool) -> Vec<Notice> {
    let (tables, mut notices) = (inputs.tables(), Vec::new());
    let wide: Vec<_> = groups.iter().filter(|group| group.species() >= FEWEST_SPECIES_FOR_LINEAGES).collect();
    let names_where = |holds: &dyn Fn(DataSetId) -> bool| {
        let species = inputs.species_ids().filter(|id| holds(id.data_set(0)));
        let names: Vec<&str> = species.map(|id| names[id.index()].as_str()).collect();
        (!names.is_empty()).then(|| names.join(", "))
    };
    let remedy =
        "Group replicates with sample sheets, and if the groups are named alike, have samples matched by name.";
    if wide.len() < FEWEST_GROUPS {
        let text = format!(
            "No gene could be tested: that takes three samples that each match in three species or more, and only \
             {} did. {remedy}",
            counted(wide.len(), "sample")
        );
        notices.push(Notice::warning(NoticeKind::FewMatchedSamples, text));
    } else if let Some(names) =
        names_where(&|id| wide.iter().filter(|group| group.samples.contains_key(&id)).count() < FEWEST_GROUPS)
    {
        let text = format!("Left out of the shifts, since fewer than three of their samples match: {names}. {remedy}");
        notices.push(Notice::warning(NoticeKind::FewMatchedSamples, text));
    }
    if let Some(names) = names_where(&|id| !tables[&id].has_replicates()) {
        let text = format!(
            "There are no replicates for: {names}. A shift on the branch to such a species may be that of one \
             individual. If some samples are replicates, group them by their names or with a sample sheet."
        );
        notices.push(Notice::info(NoticeKind::NoReplicates, text));
    }
    if are_rescaled {
        let text = "On the log scale, genes vary more in some tables than in others, as happens between platforms. The \
            tables were scaled to one range, so the folds are approximate.";
        notices.push(Notice::info(NoticeKind::RangesMadeEqual, text));
    }
    notices
}
