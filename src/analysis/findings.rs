//! From the matched samples to the differences: what two species and twelve have in common, and the shifts of two.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::differences::{Design, Gene, Membership, Model, Rates, Study};
use super::noise::NoiseModel;
use super::orthologs::usual_orthologs;
use super::tested_sets::tested_sets;
use crate::data::{Expression, Inputs, Similarity, Tree};
use crate::kernel::Arrange;
use crate::notice::{Error, Notice, NoticeKind, joined_by_and, thousands};
use crate::progress::Pace;
use crate::record::{Control, Differences, Findings, MatchedSamples, SampleGroup, SampleMap, Shifts, Step};
use crate::settings::{DataSetId, Settings, SpeciesId, is_same_name};

/// For each table.
pub type NoiseModels = BTreeMap<DataSetId, NoiseModel>;

pub async fn noise_models(inputs: &Inputs, pace: &Pace) -> NoiseModels {
    let (tables, mut models) = (inputs.tables(), NoiseModels::new());
    for (&id, table) in &tables {
        models.insert(id, NoiseModel::new(table, pace).await);
        pace.pause(models.len(), tables.len()).await;
    }
    models
}

/// The model that found some differences, and the rates that they were called by. They can tell of every sample of a
/// gene. A run leaves them here, and for a project they are worked out again.
#[derive(Default)]
pub struct KeptModel {
    pub model: OnceCell<Model>,
    pub rates: OnceCell<Rates>,
}

/// Some species with tables, and the groups of samples that they are compared in.
#[derive(Clone, Copy)]
pub struct Compared<'a> {
    pub inputs: &'a Inputs,
    pub species: &'a [SpeciesId],
    pub samples: &'a [SampleGroup],
}

impl Compared<'_> {
    /// `typical` are the places of the `genes` that show what is usual.
    pub async fn model(self, tree: Tree, genes: &[impl Gene], typical: &[usize], pace: &Pace) -> Model {
        let typical: Vec<_> = typical.iter().map(|&place| &genes[place]).collect();
        Model::fit(Design::of(self.inputs, self.species, self.samples, tree), &typical, pace).await
    }

    /// Each gene's surest step, and all else that the model finds.
    pub async fn differences(
        self,
        model: &Model,
        (genes, typical): (&[impl Gene], &[usize]),
        reference: Option<usize>,
        pace: &Pace,
    ) -> (Vec<Option<Step>>, Differences, Rates) {
        let (sets, membership) = tested_sets(self.inputs, self.species, genes, typical);
        let mut found = model.find(genes, &membership, &pace.part(0.0, 0.8)).await;
        found.quirks.arrange_by(|x, y| y.1.log2_fold.abs().total_cmp(&x.1.log2_fold.abs()));
        let responses = match reference {
            Some(reference) => model.responses(genes, &membership, reference, &pace.part(0.8, 1.0)).await,
            None => Vec::new(),
        };
        let are_ratios = model.are_ratios();
        (
            found.steps,
            Differences { are_ratios, quirks: found.quirks, sets, set_shifts: found.sets, reference, responses },
            found.rates,
        )
    }

    /// The place of the sample that `settings` name, by its name in any table.
    pub fn reference(self, settings: &Settings, notices: &mut Vec<Notice>) -> Option<usize> {
        let (name, tables) = (settings.reference.as_ref()?, self.inputs.tables());
        let is_named = |group: &SampleGroup| {
            group.samples.iter().any(|(id, &sample)| is_same_name(&tables[id].samples[sample], name))
        };
        let place = self.samples.iter().position(is_named);
        if place.is_none() || self.samples.len() < 2 {
            let text = format!(
                "There are no responses, since that takes a match for {name} and for one other sample. Set those matches."
            );
            notices.push(Notice::warning(NoticeKind::NoResponses, text));
        }
        place
    }
}

/// Fails unless some table has the reference sample.
pub fn check_reference(inputs: &Inputs, settings: &Settings) -> Result<(), Error> {
    let samples = || inputs.tables().into_values().flat_map(|table| &table.samples);
    match &settings.reference {
        Some(name) if !samples().any(|sample| is_same_name(sample, name)) => {
            let some: Vec<&String> = samples().take(6).collect();
            let remedy = match some.is_empty() {
                true => "Leave it out: only expression tables have samples.".to_owned(),
                false => format!("Name a sample, or a group of replicates, such as {}.", joined_by_and(&some)),
            };
            Err(Error::new(format!("No sample is called \"{name}\", so it cannot be the reference."), remedy))
        }
        _ => Ok(()),
    }
}

/// What the evidence lacks. `names` has one for each of the design's species.
pub fn caveats(design: &Design, names: &[String]) -> Vec<Notice> {
    let names_where = |holds: fn(&[Study]) -> bool| {
        let chosen = (0..names.len()).filter(|&species| holds(&design.data_sets[design.data_sets_of(species)]));
        match chosen.map(|species| &names[species]).collect::<Vec<_>>() {
            chosen if chosen.is_empty() => None,
            chosen if chosen.len() < names.len() => Some(joined_by_and(&chosen)),
            _ => Some(if names.len() == 2 { "either species" } else { "any species" }.to_owned()),
        }
    };
    let unmatched = names_where(|studies| studies.iter().all(|study| study.replicates.iter().all(Vec::is_empty))).map(|names| {
        let text = format!("No sample of {names} has a match, which leaves them out of the shifts. Have samples matched by name, or set matches.");
        Notice::warning(NoticeKind::FewMatchedSamples, text)
    });
    let single = names_where(|studies| matches!(studies, [study] if !study.has_replicates())).map(|names| {
        let text = format!(
            "There are no replicates for {names}, so a shift there is only a candidate, with a rank and no false discovery \
             rate. If some samples are replicates, group them by their names or with a sample sheet."
        );
        Notice::info(NoticeKind::NoReplicates, text)
    });
    let one_study = names_where(|studies| studies.len() == 1).map(|names| {
        let text = format!(
            "There is no second study of {names}, so a shift may come of that study's platform, dissection or annotation. \
             A second data set would tell the species from the study."
        );
        Notice::info(NoticeKind::OneStudy, text)
    });
    [unmatched, single, one_study].into_iter().flatten().collect()
}

/// The listed pairs of two species as the model takes them, and the places of those that show what is usual.
fn listed_genes(similarity: &Similarity) -> (Vec<[usize; 2]>, Vec<usize>) {
    let typical = usual_orthologs(similarity).into_iter().filter_map(|(a, b)| similarity.position(a, b));
    (similarity.pairs().iter().map(|listed| [listed.a.index(), listed.b.index()]).collect(), typical.collect())
}

fn compared(findings: &Findings) -> Compared<'_> {
    Compared { inputs: &findings.inputs, species: &findings.species, samples: &findings.compared }
}

/// The model that found the shifts. Some samples must be compared.
pub async fn model_of(findings: &Findings, pace: &Pace) -> Model {
    let (genes, typical) = listed_genes(&findings.similarity);
    compared(findings).model(Tree::new(2, []), &genes, &typical, pace).await
}

/// The rates that the shifts were called by.
pub async fn rates_of(findings: &Findings, model: &Model, pace: &Pace) -> Rates {
    let (genes, typical) = listed_genes(&findings.similarity);
    model.find(&genes, &Membership::without_sets(typical), pace).await.rates
}

/// Tests every listed pair. `None` unless the two species have a sample map.
pub async fn findings(
    inputs: &Arc<Inputs>,
    matched: &MatchedSamples,
    species: [SpeciesId; 2],
    settings: &Settings,
    kept: &KeptModel,
    pace: &Pace,
) -> Option<Findings> {
    let map = matched.maps.get(&species.map(|id| id.data_set(0)))?.clone();
    let has_both = |group: &&SampleGroup| species.iter().all(|&side| group.samples.keys().any(|id| id.species == side));
    let mut found = Findings {
        inputs: Arc::clone(inputs),
        species,
        similarity: inputs.orthology.similarity(species),
        is_ordered: settings.ordered,
        compared: matched.groups.iter().filter(has_both).cloned().collect(),
        shifts: None,
        notices: Vec::from_iter(few_matches(&map)),
        map,
    };
    if !found.can_be_aligned() {
        let text = format!(
            "No genes are aligned, and there is no network: that takes at least {} different tissues or conditions in each \
             species, not counting replicates. The orthologs' levels are compared all the same.",
            Expression::FEWEST_SAMPLES_FOR_LINKS
        );
        found.notices.push(Notice::info(NoticeKind::NotAligned, text));
    }
    if found.compared.is_empty() {
        return Some(found);
    }
    let (model, (genes, typical)) = (model_of(&found, &pace.part(0.0, 0.2)).await, listed_genes(&found.similarity));
    // The result of two species does not depend on their names.
    let mut notices = caveats(&model.design, &["the first species", "the second species"].map(str::to_owned));
    let reference = compared(&found).reference(settings, &mut notices);
    let (largest, differences, rates) =
        compared(&found).differences(&model, (&genes, &typical), reference, &pace.part(0.2, 0.7)).await;
    let control_of = async |side: usize| control(&model.design, side, &genes, &pace.part(0.7, 1.0).nth(side, 2)).await;
    found.shifts =
        Some(Shifts::new(&found.similarity, largest, [control_of(0).await, control_of(1).await], differences));
    found.notices.extend(notices);
    _ = (kept.model.set(model), kept.rates.set(rates));
    Some(found)
}

/// Runs one half of a species' replicates against the other.
async fn control(design: &Design, side: usize, pairs: &[[usize; 2]], pace: &Pace) -> Option<Control> {
    let halves = design.data_sets[design.data_sets_of(side)].iter().find_map(Design::halves)?;
    let genes: Vec<[usize; 2]> = BTreeSet::from_iter(pairs.iter().map(|pair| [pair[side]; 2])).into_iter().collect();
    let model = Model::fit(halves, &genes, &pace.still()).await;
    let steps: Vec<Step> = model.find(&genes, &Membership::default(), pace).await.steps.into_iter().flatten().collect();
    Some(Control {
        samples: model.design.samples(),
        genes: steps.len(),
        shifted: steps.iter().filter(|step| step.is_shifted).count(),
    })
}

fn few_matches(map: &SampleMap) -> Option<Notice> {
    let (sizes, lone) = (map.sizes(), map.without_counterpart());
    if map.namesakes.is_some() {
        let text = "The samples are matched by name, and no two have the same. Group the replicates under one name in both \
            tables, or say which samples correspond: under Samples, or with a file of sample pairs.";
        return map.matches().is_empty().then(|| Notice::warning(NoticeKind::FewMatchedSamples, text));
    }
    let [of_a, of_b] = [0, 1].map(|side| sizes[side] - lone[side].len());
    let text = format!(
        "Few samples match: {} of {} in A, and {} of {} in B. A gene counts by how far it rises above its usual level \
         in its own table, so the map depends on what else each table holds. If the tables cover different organs, \
         keep only the samples of those that both have. You can also set matches yourself.",
        thousands(of_a),
        thousands(sizes[0]),
        thousands(of_b),
        thousands(sizes[1]),
    );
    (2 * of_a < sizes[0] && 2 * of_b < sizes[1]).then(|| Notice::info(NoticeKind::FewMatchedSamples, text))
}
