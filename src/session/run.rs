//! The steps from the files to a record. They are put together here and nowhere else.
//!
//! ```text
//! inputs ─▶ matched samples ─▶ differences ─▶ Record
//!        └▶ alignment of a pair ─▶ verdicts ─▶
//! ```

mod alignment;

use std::rc::Rc;
use std::sync::Arc;

pub use alignment::compare;

use super::findings_cache::FindingsCache;
use super::model_cache::ModelCache;
use super::{Plan, Study};
use crate::analysis::findings::{check_reference, findings};
use crate::analysis::matched_samples::{matched_samples, sample_maps};
use crate::analysis::phylogeny::{Groundwork, between_links, modules, phylogeny};
use crate::data::{FEWEST_SPECIES_FOR_LINEAGES, each_two};
use crate::inputs::Combined;
use crate::kernel::Arrange;
use crate::notice::{Error, Notice, NoticeKind};
use crate::on_demand::on_demand;
use crate::progress::Pace;
use crate::record::{AlignedGenes, Comparison, PairAlignment, Phylogeny, Provenance, Record};
use crate::settings::{Preset, Settings, SpeciesId};
use alignment::{ReadyPair, too_few_samples};

/// Pairs of tables up to this size have little work to share, and take under 100 MB, so several are aligned at once.
const MOST_GENES_SIDE_BY_SIDE: usize = 5000;
const MOST_PAIRS_SIDE_BY_SIDE: usize = 8;

/// A run that is ready to start. It no longer depends on its session.
pub struct Run {
    pub(super) files: Rc<Combined>,
    pub(super) plan: Plan,
}

impl Run {
    pub async fn complete(self, pace: &Pace) -> Result<Study, Error> {
        self.complete_telling(|_| (), pace).await
    }

    /// `tell` hears of the differences between two species as soon as they are known, before any gene is aligned.
    pub async fn complete_telling(self, tell: impl FnOnce(&Record), pace: &Pace) -> Result<Study, Error> {
        let Self { files, plan: Plan { settings, aligns_all_pairs, example, .. } } = self;
        let mut record = Record {
            provenance: Provenance::now(example),
            inputs: Arc::new(files.inputs.in_seeded_order(settings.seed)),
            settings,
            notices: files.notices.clone(),
            matched_samples: Arc::default(),
            phylogeny: None,
            pair: [SpeciesId::A, SpeciesId::B],
            findings: None,
            comparison: None,
        };
        let (originals, names, inputs) = (files.originals.clone(), files.names.clone(), Arc::clone(&record.inputs));
        drop(files);
        check_reference(&inputs, &record.settings)?;
        let has_lineages = inputs.species.len() >= FEWEST_SPECIES_FOR_LINEAGES;
        // A pair that would not fit in memory is refused before any work is done.
        let ready = match has_lineages {
            true => None,
            false => ReadyPair::new(&inputs, record.pair, &record.settings, &pace.part(0.0, 0.02)).await?,
        };

        let matched_by = match () {
            () if inputs.tables().len() < 2 => 0.02,
            () if has_lineages && !aligns_all_pairs => 0.5,
            () => 0.07,
        };
        let matching = if matched_by > 0.02 { pace.stage("Matching samples", 0.02, matched_by) } else { pace.still() };
        let cache = FindingsCache::default();
        let noise = cache.noise(&inputs, &matching.part(0.0, 0.1)).await;
        let maps = sample_maps(&inputs, noise, &record.settings, &names, &matching.part(0.1, 1.0)).await?;
        record.matched_samples = Arc::new(matched_samples(&inputs, maps, &names));

        let pace = pace.part(matched_by, 1.0);
        let model = match has_lineages {
            false => add_pair(&mut record, &cache, ready, tell, &pace).await,
            true => {
                let (record, cache, names, pace) = (&mut record, &cache, &names, &pace);
                on_demand!(species, async |record: &'a mut Record,
                                           cache: &'a FindingsCache,
                                           names: &'a [String],
                                           aligns_all_pairs: bool,
                                           pace: &'a Pace|
                       -> Result<(), Error> {
                    add_phylogeny(record, cache, names, aligns_all_pairs, pace).await
                })?
                .await?;
                ModelCache::default()
            }
        };
        Ok(Study::new(record, originals, model, cache))
    }
}

/// The record with two of its species compared in full.
pub(super) async fn with_pair(
    record: &Record,
    cache: &FindingsCache,
    pair: [SpeciesId; 2],
    pace: &Pace,
) -> Result<(Record, ModelCache), Error> {
    let mut record = Record { pair, findings: None, comparison: None, ..record.clone() };
    let ready = ReadyPair::new(&record.inputs, pair, &record.settings, &pace.part(0.0, 0.02)).await?;
    let model = add_pair(&mut record, cache, ready, |_| (), &pace.part(0.02, 1.0)).await;
    Ok((record, model))
}

/// Finds again all that depends on the matched samples, after the corrections in the record's inputs have changed.
pub(super) async fn match_again(record: &mut Record, cache: &FindingsCache, names: &[String], pace: &Pace) {
    let (inputs, settings) = (&record.inputs, &record.settings);
    let matched = Arc::new(matched_samples(inputs, record.matched_samples.maps.clone(), names));
    if record.findings.is_some() {
        record.findings =
            findings(inputs, &matched, record.pair, settings, &cache.of_pair, &pace.still()).await.map(Arc::new);
    }
    if let Some(before) = record.phylogeny.take() {
        let Phylogeny { modules, alignments, distances, lineages, .. } = Arc::unwrap_or_clone(before);
        let groundwork = Groundwork { modules, alignments, link_distances: lineages.is_none().then_some(distances) };
        let noise = cache.noise(inputs, &pace.still()).await;
        record.phylogeny = Some(Arc::new(
            phylogeny(inputs, noise, &matched, groundwork, (settings, names), &cache.of_tree, pace).await,
        ));
    }
    record.matched_samples = matched;
}

/// Without a `ready` pair there are only the differences.
async fn add_pair(
    record: &mut Record,
    cache: &FindingsCache,
    ready: Option<ReadyPair>,
    tell: impl FnOnce(&Record),
    pace: &Pace,
) -> ModelCache {
    let found_by = if ready.is_some() { 0.02 } else { 1.0 };
    if !record.matched_samples.maps.is_empty() {
        let pace = pace.stage("Finding shifts", 0.0, found_by);
        record.findings =
            findings(&record.inputs, &record.matched_samples, record.pair, &record.settings, &cache.of_pair, &pace)
                .await
                .map(Arc::new);
    }
    tell(record);
    let Some(ready) = ready else { return ModelCache::default() };
    let (comparison, fitted) = ready.align(&record.inputs, &record.settings, &pace.part(found_by, 1.0)).await;
    record.comparison = Some(Arc::new(comparison));
    ModelCache::of(fitted)
}

/// Each two species are aligned if that is asked for, or if it is the only way to compare them.
async fn add_phylogeny(
    record: &mut Record,
    cache: &FindingsCache,
    names: &[String],
    aligns_all_pairs: bool,
    pace: &Pace,
) -> Result<(), Error> {
    let inputs = &*record.inputs;
    let has_links = inputs.species.iter().any(|species| species.network().table().is_none());
    let pairs = if aligns_all_pairs || has_links { each_two(inputs.species_ids()) } else { Vec::new() };
    let [aligned_by, tested_by] = if pairs.is_empty() { [0.0, 0.3] } else { [0.9, 0.95] };
    let settings = Settings { self_check: false, ..record.settings.clone() };
    let align = async |&pair: &[SpeciesId; 2], pace: &Pace| {
        let (species, called) = (pair.map(SpeciesId::index), pair.map(|id| &*names[id.index()]));
        let pace = pace.quiet();
        let ready =
            ReadyPair::new(inputs, pair, &settings, &pace.still()).await.map_err(|error| naming(called, error))?;
        let ready = ready.ok_or_else(|| naming(called, too_few_samples("Compare them without aligning each two.")))?;
        let comparison = ready.solve(&settings, &pace).await.comparison;
        let distance = if has_links { Some(between_links(species, &comparison, &pace.still()).await) } else { None };
        Ok::<_, Error>((pair_alignment(species, &comparison), distance, warnings_of_run(called, &comparison)))
    };
    let is_small = !has_links
        && settings.preset == Preset::Default
        && inputs.species.iter().all(|species| species.genes.len() <= MOST_GENES_SIDE_BY_SIDE);
    let waves: Vec<_> = pairs.chunks(if is_small { pace.threads().min(MOST_PAIRS_SIDE_BY_SIDE) } else { 1 }).collect();
    let (mut alignments, mut distances) = (Vec::new(), Vec::new());
    for (index, wave) in waves.iter().enumerate() {
        let pace = pace.stage("Aligning each two species", 0.0, aligned_by).nth(index, waves.len());
        for aligned in pace.all(wave, &align).await {
            let (alignment, distance, warnings) = aligned?;
            alignments.push(alignment);
            distances.extend(distance);
            record.notices.extend(warnings);
        }
    }
    let modules = modules(inputs, &settings, &pace.stage("Testing the modules", aligned_by, tested_by)).await;
    let groundwork = Groundwork { modules, alignments, link_distances: has_links.then_some(distances) };
    let found = phylogeny(
        inputs,
        cache.noise(inputs, &pace.still()).await,
        &record.matched_samples,
        groundwork,
        (&record.settings, names),
        &cache.of_tree,
        &pace.part(tested_by, 1.0),
    )
    .await;
    record.phylogeny = Some(Arc::new(found));
    Ok(())
}

fn pair_alignment(species: [usize; 2], comparison: &Comparison) -> PairAlignment {
    let mut pairs: Vec<AlignedGenes> = (comparison.pairs.iter())
        .map(|pair| AlignedGenes {
            genes: comparison.names(pair.pair()).map(str::to_owned).into(),
            probability: pair.probability,
        })
        .collect();
    pairs.arrange_by(|x, y| x.genes.cmp(&y.genes));
    PairAlignment { species, pairs }
}

fn naming([a, b]: [&str; 2], error: Error) -> Error {
    Error { file: error.file, ..Error::new(format!("With {a} as A and {b} as B: {}", error.cause), error.remedy) }
}

fn warnings_of_run([a, b]: [&str; 2], comparison: &Comparison) -> Vec<Notice> {
    let kinds = [NoticeKind::NoSignal, NoticeKind::NothingAligned, NoticeKind::NotConverged, NoticeKind::RanAway];
    let of_run = comparison.notices.iter().filter(|notice| kinds.contains(&notice.kind));
    of_run.map(|notice| Notice { text: format!("{a} and {b}: {}", notice.text), ..notice.clone() }).collect()
}
