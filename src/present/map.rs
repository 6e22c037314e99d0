//! The map of the alignment: a point for each aligned pair, near the pairs that it is most strongly linked to.
//!
//! There are three layouts in one frame: by A's links, by both species', and by B's. The middle one is made first, and
//! the other two start from it. A pair that has kept its neighbours therefore moves little from one to the next.

mod colouring;
mod forces;
mod frame;
mod labels;
mod links;
mod modules;
mod neighbours;
mod scene;

use serde::{Deserialize, Serialize};

use crate::data::Side;
use crate::kernel::Arrange;
use crate::progress::Pace;
use crate::record::Comparison;
pub use colouring::Colouring;
use links::{Links, link_correlations};
pub use modules::MapModule;
use neighbours::Neighbours;
pub use scene::MapScene;

/// Within about [`RADIUS`] of the origin.
pub type Position = [f32; 2];
pub const RADIUS: f32 = 1000.0;

/// So many of a pair's links are drawn, of a species in which all genes are linked to all.
const STRONGEST_DRAWN: usize = 3;

/// Something of each layout: that by A's links, that by both species', and that by B's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Layouts<T>(pub [T; 3]);

impl<T> Layouts<T> {
    /// `blend` runs from −1, for A's links, to 1, for B's. Gives both species' layout, and that on the side of `blend`.
    fn around(&self, blend: f64) -> [&T; 2] {
        [&self.0[1], &self.0[if blend < 0.0 { 0 } else { 2 }]]
    }

    pub fn nearest(&self, blend: f64) -> &T {
        &self.0[(blend + 1.0).round() as usize]
    }
}

/// A pair goes by its place among the aligned ones.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct AlignmentMap {
    /// Of each pair's genes.
    pub names: Vec<[String; 2]>,
    /// What to show in their place. Empty if the genes have no symbols.
    symbols: Vec<[String; 2]>,
    pub positions: Layouts<Vec<Position>>,
    /// Of each pair's links to all other pairs, between A and B. `None` if a species gives it no link.
    pub link_correlations: Vec<Option<f32>>,
    /// Each pair's strongest.
    pub links: Layouts<Vec<MapLink>>,
    /// Those that are most worth naming first.
    pub modules: Vec<MapModule>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapLink {
    pub ends: [u32; 2],
    /// The species that has it, unless both do.
    pub only_in: Option<Side>,
}

impl MapLink {
    /// Each value of `only_in`, as a legend names it.
    pub fn kinds([a, b]: &[String; 2]) -> [(Option<Side>, String); 3] {
        [
            (None, "Link in both".to_owned()),
            (Some(Side::A), format!("in {a} only")),
            (Some(Side::B), format!("in {b} only")),
        ]
    }
}

impl AlignmentMap {
    pub async fn of(comparison: &Comparison, pace: &Pace) -> Self {
        let (seed, pace) = (comparison.settings.seed, pace.stage("Drawing the map", 0.0, 1.0));
        let a = Links::among_pairs(comparison, Side::A, &pace.part(0.0, 0.03)).await;
        let b = Links::among_pairs(comparison, Side::B, &pace.part(0.03, 0.06)).await;
        let in_a = Neighbours::of(&a, seed, &pace.part(0.06, 0.16)).await;
        let in_b = Neighbours::of(&b, seed, &pace.part(0.16, 0.26)).await;
        let in_both = match Links::joined(&a, &b) {
            Some(joined) => Neighbours::of(&joined, seed, &pace.part(0.26, 0.4)).await,
            None => in_a.with(&in_b),
        };

        let springs = in_both.springs();
        let middle = forces::arranged(comparison.pairs.len(), &springs, seed, &pace.part(0.4, 0.6)).await;
        let of_a = forces::rearranged(&middle, &in_a.springs(), seed, &pace.part(0.6, 0.72)).await;
        let of_b = forces::rearranged(&middle, &in_b.springs(), seed, &pace.part(0.72, 0.84)).await;
        let positions = Layouts([
            frame::framed(of_a, &in_a, &pace.part(0.84, 0.86)).await,
            frame::framed(middle, &in_both, &pace.part(0.86, 0.88)).await,
            frame::framed(of_b, &in_b, &pace.part(0.88, 0.9)).await,
        ]);

        let link_correlations = link_correlations(&a, &b, &pace.part(0.9, 0.92)).await;
        let modules = modules::named(comparison, &springs, &positions, &link_correlations, &pace.part(0.92, 1.0)).await;
        let species = [(&a, &in_a), (&b, &in_b)];
        let [ends_a, ends_b] =
            species.map(|(links, found)| found.ends(if links.is_dense() { STRONGEST_DRAWN } else { usize::MAX }));
        let ends =
            if a.is_dense() && b.is_dense() { in_both.ends(STRONGEST_DRAWN) } else { [&ends_a[..], &ends_b].concat() };
        let of_genes = |texts: for<'a> fn(&'a Comparison, _) -> [&'a str; 2]| {
            comparison.pairs.iter().map(|pair| texts(comparison, pair.pair()).map(str::to_owned)).collect()
        };
        let has_symbols = comparison.a.genes().has_labels() || comparison.b.genes().has_labels();
        Self {
            names: of_genes(Comparison::names),
            symbols: if has_symbols { of_genes(Comparison::labels) } else { Vec::new() },
            positions,
            link_correlations,
            links: Layouts([ends_a, ends, ends_b].map(|ends| judged(ends, species))),
            modules,
        }
    }

    pub fn labels(&self, pair: usize) -> &[String; 2] {
        self.symbols.get(pair).unwrap_or(&self.names[pair])
    }
}

/// Each link once, with the species that has it. Where all genes are linked to all, a species has a link that is at
/// least half as strong as the strongest at one of its ends.
fn judged(mut ends: Vec<[u32; 2]>, species: [(&Links, &Neighbours); 2]) -> Vec<MapLink> {
    ends.arrange();
    ends.dedup();
    let link = |ends: [u32; 2]| {
        let [from, to] = ends.map(|end| end as usize);
        let [a, b] = species.map(|(links, neighbours)| {
            let strongest =
                |end: usize| neighbours.0[end].first().map_or(0.0, |&other| links.strength(end, other as usize));
            match links.strength(from, to) {
                strength if links.is_dense() => strength / strongest(from).min(strongest(to)).max(f32::MIN_POSITIVE),
                strength => f32::from(u8::from(strength != 0.0)),
            }
        });
        MapLink { ends, only_in: (a.min(b) < 0.5).then_some(if a >= b { Side::A } else { Side::B }) }
    };
    ends.into_iter().map(link).collect()
}
