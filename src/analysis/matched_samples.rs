//! Matches the samples of each two tables, and joins the matches into groups that correspond across all.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use super::findings::NoiseModels;
use super::sample_map::{GeneSpreads, Markers, orthologs_correspond, sample_map};
use crate::analysis::PARAMS;
use crate::data::{Expression, Inputs, SamplePair, each_two};
use crate::kernel::Arrange;
use crate::notice::Error;
use crate::progress::Pace;
use crate::record::{MatchedSamples, SampleGroup, SampleMap, Standing};
use crate::settings::{DataSetId, Role, Settings};

pub type SampleMaps = BTreeMap<[DataSetId; 2], SampleMap>;
type Sample = (DataSetId, usize);
type Group = BTreeMap<DataSetId, usize>;

/// For each two tables that have related genes, without the user's corrections. `names` has one for each species.
pub async fn sample_maps(
    inputs: &Inputs,
    noise: &NoiseModels,
    settings: &Settings,
    names: &[String],
    pace: &Pace,
) -> Result<SampleMaps, Error> {
    let (tables, mut spreads, mut maps) = (inputs.tables(), BTreeMap::new(), SampleMaps::new());
    let pairs = each_two(tables.keys().copied());
    for (done, &ids) in pairs.iter().enumerate() {
        let (related, pace) = (inputs.related_rows(ids), pace.nth(done, pairs.len()));
        if related.pairs().is_empty() {
            continue;
        }
        for id in ids {
            if let Entry::Vacant(unknown) = spreads.entry(id) {
                unknown.insert(GeneSpreads::new(tables[&id], &noise[&id], &pace.still()).await);
            }
        }
        let both = ids.map(|id| &spreads[&id]);
        let markers = Markers::new(both, &related, &pace.part(0.0, 0.2)).await;
        let mut map = sample_map(&markers, settings.ordered, &pace.part(0.2, 1.0)).await;
        // A gene has no usual level in so few samples, so the data cannot match them.
        let are_few = ids.iter().any(|id| tables[id].samples.len() < Expression::FEWEST_SAMPLES_FOR_LINKS);
        if are_few {
            map.found.clear();
        }
        let by_name = settings.reading.match_samples_by_name || are_few;
        let is_told =
            by_name || inputs.corrections.get(&ids).is_some_and(|pairs| pairs.iter().any(|pair| pair.matched));
        if is_told && map.found.is_empty() && !orthologs_correspond(both, &related) {
            return Err(unrelated(ids.map(|id| id.called(names))));
        }
        map.namesakes = by_name.then(|| namesakes(ids.map(|id| tables[&id])));
        maps.insert(ids, map);
    }
    Ok(maps)
}

/// Matched by their names, the samples would be compared all the same, and nearly every gene would seem to differ.
fn unrelated([a, b]: [String; 2]) -> Error {
    Error::new(
        format!("These orthologs do not correspond: their expression in {a} and in {b} is no more alike than that of random genes."),
        "Check that the list is for these species, and that its columns were not sorted apart.",
    )
    .refused_in(Role::Similarity)
}

fn namesakes([a, b]: [&Expression; 2]) -> Vec<SamplePair> {
    let mut free: BTreeMap<String, usize> = b.samples.iter().map(|name| name.to_lowercase()).zip(0..).collect();
    let pair = |(a, name): (usize, &String)| Some(SamplePair { a, b: free.remove(&name.to_lowercase())? });
    a.samples.iter().enumerate().filter_map(pair).collect()
}

/// Applies the corrections of `inputs` to the maps, and joins their matches: the user's first, and then the most similar.
pub fn matched_samples(inputs: &Inputs, mut maps: SampleMaps, names: &[String]) -> MatchedSamples {
    let mut matches = Vec::new();
    for (ids @ &[a, b], map) in &mut maps {
        (map.corrections, map.compared) = (inputs.corrections.get(ids).cloned().unwrap_or_default(), Vec::new());
        matches.extend(
            one_to_one(map)
                .into_iter()
                .map(|pair| (map.correction_of(pair).is_some(), map.similarity_of(pair), [(a, pair.a), (b, pair.b)])),
        );
    }
    // A sample that the user has ruled out of a match must not bar its species' other studies from that match.
    let refusals = inputs.corrections.iter().flat_map(|(&[a, b], said)| {
        said.iter().filter(|pair| !pair.matched).flat_map(move |pair| [(a, pair.samples.a), (b, pair.samples.b)])
    });
    let ruled_out: BTreeSet<Sample> = refusals.collect();
    let waits = |[x, y]: &[Sample; 2]| x.0.species == y.0.species && (ruled_out.contains(x) || ruled_out.contains(y));
    matches.arrange_by(|x, y| y.0.cmp(&x.0).then(waits(&x.2).cmp(&waits(&y.2))).then(y.1.total_cmp(&x.1)));
    let (mut groups, mut group_of) = (Vec::<Group>::new(), BTreeMap::<Sample, usize>::new());
    for (is_set_by_user, _, samples) in matches {
        let [one, other] = samples.map(|sample| {
            *group_of.entry(sample).or_insert_with(|| {
                groups.push([sample].into());
                groups.len() - 1
            })
        });
        let least = if is_set_by_user { 0.0 } else { PARAMS.sample_map.least_mean_support };
        if mean_support(&groups[one], &groups[other], &maps) >= Some(least) {
            let joining = std::mem::take(&mut groups[other]);
            group_of.extend(joining.iter().map(|(&id, &sample)| ((id, sample), one)));
            groups[one].extend(joining);
        } else if is_set_by_user && one != other {
            // The user may give a sample two counterparts.
            groups.push(samples.into());
        }
    }
    groups.retain(|group| group.len() >= 2);
    groups.arrange();
    groups.arrange_by_key(|group| group.keys().all(|id| group.keys().all(|other| other.species == id.species)));
    MatchedSamples::new(maps, named(groups, inputs, names))
}

/// All matches that the user set, and then the most similar of the others among the samples that are still free. A
/// sample with several counterparts would otherwise count several times in every gene's offset.
fn one_to_one(map: &SampleMap) -> Vec<SamplePair> {
    let is_set = |pair: &SamplePair| map.correction_of(*pair).is_some();
    let mut matches = map.matches();
    matches.arrange_by(|x, y| is_set(y).cmp(&is_set(x)).then(map.similarity_of(*y).total_cmp(&map.similarity_of(*x))));
    let (mut taken_a, mut taken_b) = (BTreeSet::new(), BTreeSet::new());
    matches.retain(|pair| {
        let is_used = is_set(pair) || !(taken_a.contains(&pair.a) || taken_b.contains(&pair.b));
        if is_used {
            taken_a.insert(pair.a);
            taken_b.insert(pair.b);
        }
        is_used
    });
    matches
}

/// `None` if both groups have a sample of one table, or the user has ruled out a match between them.
fn mean_support(one: &Group, other: &Group, maps: &SampleMaps) -> Option<f32> {
    let mut supports = Vec::new();
    for ((&a, &x), (&b, &y)) in one.iter().flat_map(|x| other.iter().map(move |y| (x.min(y), x.max(y)))) {
        if a == b {
            return None;
        }
        let (Some(map), pair) = (maps.get(&[a, b]), SamplePair { a: x, b: y }) else { continue };
        supports.push(match map.standing(pair) {
            Standing::Removed => return None,
            Standing::ByName | Standing::Confirmed | Standing::Added => 1.0,
            // A stage has its match from the order, even if its neighbour is as like.
            Standing::Found => map.support_of(pair).max(PARAMS.sample_map.least_mean_support),
            _ if map.namesakes.is_some() => 0.0,
            _ => map.support_of(pair),
        });
    }
    Some(supports.iter().sum::<f32>() / supports.len() as f32)
}

fn named(groups: Vec<Group>, inputs: &Inputs, names: &[String]) -> Vec<SampleGroup> {
    let (tables, mut taken) = (inputs.tables(), BTreeSet::new());
    let group = |samples: Group| {
        let name_in = |(id, &sample): (&DataSetId, &usize)| tables[id].samples[sample].clone();
        let (first, last) = samples.first_key_value().zip(samples.last_key_value()).expect("a group has samples");
        let choices = [name_in(first), format!("{} ({})", name_in(first), first.0.called(names))];
        let name = choices.into_iter().find(|name| taken.insert(name.clone()));
        SampleGroup { name: name.unwrap_or_else(|| format!("{} / {}", name_in(first), name_in(last))), samples }
    };
    groups.into_iter().map(group).collect()
}
