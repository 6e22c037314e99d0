//! The map's modules: the communities of its stiffest springs, each with a name that no other has.
//!
//! They are drawn from both species' links and cover the map. The modules whose preservation is tested must owe nothing
//! to the other species, and so are those of one.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::neighbours::Spring;
use super::{Layouts, Position};
use crate::analysis::conservation::peak_sample;
use crate::analysis::{Background, Enriched, communities, peak_samples};
use crate::data::profile::ranks;
use crate::data::{Side, Wiring};
use crate::kernel::{Arrange, add_scaled, dot};
use crate::progress::Pace;
use crate::random::Random;
use crate::record::Comparison;

/// With more, the modules are fewer, and their terms vaguer. By eye, on the atlases and the pancreas.
const SPRINGS_PER_PAIR: usize = 3;
const SMALLEST_MODULE: usize = 5;
/// The largest. Budget.
const MOST_MODULES: usize = 100;
/// A term names a module that has it so many times as often as expected. The most significant term of a large module
/// is otherwise one like "cellular process". By eye, on the atlases.
const TELLING_ENRICHMENT: f64 = 3.0;
/// And so large a share of the module must have it. By eye, on the same.
const TELLING_SHARE: f64 = 0.03;
/// A module is named after the sample in which a third of its best markers are highest, of so many. By hand.
const MARKERS: usize = 16;
/// In letters.
const LONGEST_TWO_NAMES: usize = 24;
/// A longer name is taken for an accession, which tells the reader nothing.
const LONGEST_SYMBOL: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapModule {
    pub name: String,
    pub members: Vec<u32>,
    /// The mean of its pairs'.
    pub link_correlation: f32,
    /// Where its pairs lie thickest, and their median distance from there.
    pub places: Layouts<(Position, f32)>,
}

/// Those with a term first, the most significant ahead. The others follow by how much they have conserved.
pub async fn named(
    comparison: &Comparison,
    springs: &[Spring],
    positions: &Layouts<Vec<Position>>,
    link_correlations: &[Option<f32>],
    pace: &Pace,
) -> Vec<MapModule> {
    let (groups, degrees) = grouped(comparison, springs, &pace.nth(0, 2)).await;
    let backgrounds = comparison.annotations.iter().flat_map(|annotations| {
        let annotated = [Side::A, Side::B].into_iter().filter(|&side| annotations.covers(side));
        annotated.take(1).map(move |side| Background::new(comparison, annotations, side))
    });
    let (backgrounds, pace, count): (Vec<_>, _, _) = (backgrounds.collect(), pace.nth(1, 2), groups.len());
    let mut described: Vec<(Vec<usize>, Vec<Enriched>, f32)> = Vec::new();
    for members in groups {
        let mut terms: Vec<Enriched> =
            backgrounds.iter().flat_map(|background| background.significant(&members)).collect();
        terms.retain(|term| {
            term.genes as f64 >= (TELLING_ENRICHMENT * term.expected).max(TELLING_SHARE * members.len() as f64)
        });
        let conserved = members.iter().filter_map(|&member| link_correlations[member]).sum();
        described.push((members, terms, conserved));
        pace.pause(described.len(), count).await;
    }
    let p_value = |terms: &[Enriched]| terms.first().map_or(1.0, |term| term.p_value);
    described.arrange_by(|x, y| p_value(&x.1).total_cmp(&p_value(&y.1)).then(y.2.total_cmp(&x.2)));

    let (mut taken, prominence) = (BTreeSet::new(), prominence(comparison).unwrap_or_else(|| degrees.clone()));
    let module = |(mut members, terms, conserved): (Vec<usize>, Vec<Enriched>, f32)| {
        members.arrange_by(|&x, &y| degrees[y].total_cmp(&degrees[x]));
        typical_first(comparison, &mut members);
        let typical = members.len().div_ceil(2);
        members[..typical].arrange_by(|&x, &y| prominence[y].total_cmp(&prominence[x]));
        let name = terms.into_iter().map(|term| term.name).find(|name| taken.insert(name.clone()));
        let name = name.or_else(|| {
            let samples = by_samples(comparison, &members)?;
            let numbered = (2..).map(|number: usize| format!("{samples} ({number})"));
            [samples.clone()].into_iter().chain(numbered).find(|name| taken.insert(name.clone()))
        });
        MapModule {
            name: name.unwrap_or_else(|| by_markers(comparison, &members)),
            link_correlation: conserved
                / members.iter().filter_map(|&member| link_correlations[member]).count().max(1) as f32,
            places: Layouts(positions.0.each_ref().map(|positions| place(&members, positions))),
            members: members.iter().map(|&member| member as u32).collect(),
        }
    };
    described.into_iter().map(module).collect()
}

/// With the number of each pair's links.
async fn grouped(comparison: &Comparison, springs: &[Spring], pace: &Pace) -> (Vec<Vec<usize>>, Vec<f32>) {
    let mut links = Vec::new();
    for own in springs.chunk_by(|x, y| x.ends[0] == y.ends[0]) {
        let mut own = own.to_vec();
        own.arrange_by(|x, y| y.stiffness.total_cmp(&x.stiffness));
        links.extend(
            own.iter()
                .take(SPRINGS_PER_PAIR)
                .map(|&Spring { ends: [from, to], .. }| [from.min(to) as usize, from.max(to) as usize]),
        );
    }
    links.arrange();
    links.dedup();
    let (size, mut random) = (comparison.pairs.len(), Random::new(comparison.settings.seed, "modules of the map"));
    let mut groups = communities(size, &links, &mut random, pace).await;
    groups.retain(|members| members.len() >= SMALLEST_MODULE);
    groups.arrange_by_key(|members| std::cmp::Reverse(members.len()));
    groups.truncate(MOST_MODULES);
    let mut degrees = vec![0.0; size];
    springs.iter().for_each(|spring| degrees[spring.ends[1] as usize] += 1.0);
    (groups, degrees)
}

/// By how strongly each is linked to the whole module, in the species that have tables.
fn typical_first(comparison: &Comparison, members: &mut [usize]) {
    let mut fits: Vec<(f32, usize)> = members.iter().map(|&member| (0.0, member)).collect();
    for side in [Side::A, Side::B] {
        let Wiring::Correlations(profiles) = &comparison.species(side).wiring else { continue };
        let profile = |member: usize| {
            let pair = comparison.pairs[member];
            profiles.row([pair.a.index(), pair.b.index()][side as usize])
        };
        let mut sum = vec![0.0; profiles.columns()];
        members.iter().for_each(|&member| add_scaled(&mut sum, 1.0, profile(member)));
        fits.iter_mut().for_each(|(fit, member)| *fit += dot(profile(*member), &sum));
    }
    fits.arrange_by(|x, y| y.0.total_cmp(&x.0));
    members.iter_mut().zip(fits).for_each(|(member, (_, ranked))| *member = ranked);
}

/// For each pair of two tables, how much its level varies, as the lower of its ranks in the two species. The genes that
/// lead by this are the well known markers.
fn prominence(comparison: &Comparison) -> Option<Vec<f32>> {
    let tables = comparison.tables()?;
    let [a, b] = [Side::A, Side::B].map(|side| {
        let variance = |gene| tables[side as usize].moments(gene).1 as f32;
        ranks(&comparison.aligned_genes(side).into_iter().map(variance).collect::<Vec<_>>())
    });
    Some(a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect())
}

/// Where the genes of a table have no symbols: by the sample in which the module is highest.
fn by_samples(comparison: &Comparison, members: &[usize]) -> Option<String> {
    let markers = &members[..members.len().min(MARKERS)];
    let is_accession =
        |&&member: &&usize| comparison.labels(comparison.pairs[member].pair())[0].chars().count() > LONGEST_SYMBOL;
    (2 * markers.iter().filter(is_accession).count() > markers.len()).then_some(())?;
    peak_samples(comparison, Side::A, members).into_iter().next()
}

/// By the first of `members`, in species A: "ductal: KRT19", or else "CHGA, SCG5".
fn by_markers(comparison: &Comparison, members: &[usize]) -> String {
    let label = |member: usize| comparison.labels(comparison.pairs[member].pair())[0];
    let peak = |&member: &usize| peak_sample(&comparison.a.network, comparison.pairs[member].a.index());
    let peaks: Vec<_> = members.iter().take(MARKERS).map(peak).collect();
    let first = peaks.iter().position(|peak| 3 * peaks.iter().filter(|&other| other == peak).count() >= peaks.len());
    let in_a_sample = first.and_then(|first| Some(format!("{}: {}", peaks[first]?, label(members[first]))));
    let two = Some(format!("{}, {}", label(members[0]), label(members[1])))
        .filter(|two| two.chars().count() <= LONGEST_TWO_NAMES);
    in_a_sample.or(two).unwrap_or_else(|| label(members[0]).to_owned())
}

/// The median of all, and then twice that of the half which lies nearest to it.
fn place(members: &[usize], positions: &[Position]) -> (Position, f32) {
    let mut points: Vec<Position> = members.iter().map(|&member| positions[member]).collect();
    let middle = |points: &[Position]| {
        [0, 1].map(|axis| {
            let mut values: Vec<f32> = points.iter().map(|point| point[axis]).collect();
            *values.select_nth_unstable_by(points.len() / 2, f32::total_cmp).1
        })
    };
    let distance = |[x, y]: Position, centre: Position| {
        ((x - centre[0]) * (x - centre[0]) + (y - centre[1]) * (y - centre[1])).sqrt()
    };
    let (half, mut centre) = (points.len() / 2, middle(&points));
    for _ in 0..2 {
        points.arrange_by(|&x, &y| distance(x, centre).total_cmp(&distance(y, centre)));
        centre = middle(&points[..=half]);
    }
    let mut distances: Vec<f32> = points.iter().map(|&point| distance(point, centre)).collect();
    (centre, *distances.select_nth_unstable_by(half, f32::total_cmp).1)
}
