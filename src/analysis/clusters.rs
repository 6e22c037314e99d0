//! Groups of strongly linked genes in one species, and how well the other species conserves them.

mod finder;
mod landscape;
mod leiden;

use serde::{Deserialize, Serialize};

use super::statistics::false_discovery_rates;
use super::{Background, Baseline, Enriched, Preservation, PreservationTest, SetScore};
use crate::analysis::PARAMS;
use crate::data::{Direction, Matching, Pair, Side};
use crate::kernel::{Arrange, Matrix};
use crate::progress::Pace;
use crate::record::{Comparison, ScoredPair};
use crate::settings::Preset;
pub use finder::{FoundModules, find_modules, strong_links};
pub use landscape::{highest_samples, peak_samples};
pub use leiden::communities;

/// A gene with so many strong links is *clustered*, as in the paper.
pub const FEWEST_STRONG_LINKS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct ClusterRule {
    /// The species whose links make the clusters.
    pub side: Side,
    /// How many of a gene's correlations count as strong, on average. In a link list, every positive link does.
    pub links_per_gene: usize,
}

impl Default for ClusterRule {
    /// The paper's.
    fn default() -> Self {
        Self { side: Side::B, links_per_gene: 1 }
    }
}

pub struct Cluster {
    /// Places among [`Clusters::pairs`], those with the most strong links first.
    pub members: Vec<usize>,
    pub score: SetScore,
    /// Among the clusters.
    pub false_discovery_rate: f64,
    pub terms: Vec<Enriched>,
    pub preservation: Preservation,
    /// The samples in which its genes are highest.
    pub peaks: Vec<String>,
    /// The labels of its two best linked genes.
    pub hubs: [String; 2],
}

impl Cluster {
    pub fn name(&self) -> String {
        let what =
            self.terms.first().map_or_else(|| format!("{} and others", self.hubs.join(", ")), |term| term.name.clone());
        if self.peaks.is_empty() { what } else { format!("{}: {what}", self.peaks.join(" and ")) }
    }
}

pub struct Clusters {
    pub rule: ClusterRule,
    /// Those that were searched. They begin with the aligned pairs, in their order.
    pub pairs: Vec<ScoredPair>,
    /// The best preserved first. Those that cannot be tested for that go by their p-value, and then by how far their ΔS
    /// lies above that of matched genes.
    pub groups: Vec<Cluster>,
    /// The weakest correlation that counts as strong.
    pub threshold: Option<f64>,
    /// The places of the clustered genes among the aligned pairs, rising.
    pub clustered: Vec<usize>,
    /// The links of the clustered genes to all aligned pairs, counted by their level in A and in B.
    pub clustered_links: Matrix<f64>,
}

/// The aligned pairs, and then the listed ones that fit beside them one to one. A local alignment lets go of the genes
/// of a module that fell apart, which is the very module to ask about. The paper's clusters are of aligned pairs.
pub fn pairs_for_modules(comparison: &Comparison) -> Vec<ScoredPair> {
    let mut pairs = comparison.pairs.clone();
    if comparison.settings.preset != Preset::Paper {
        let listed = comparison.similarity.one_to_one();
        let all = Matching::first_come(comparison.sizes(), comparison.alignment.pairs().chain(listed.pairs()));
        pairs.extend(all.pairs().filter_map(|pair| comparison.scored(pair)).filter(|pair| !pair.aligned));
    }
    pairs
}

impl Clusters {
    /// `pairs` begin with the aligned ones.
    pub async fn find(comparison: &Comparison, pairs: Vec<ScoredPair>, rule: ClusterRule, pace: &Pace) -> Self {
        let genes: Vec<usize> = pairs.iter().map(|pair| [pair.a.index(), pair.b.index()][rule.side as usize]).collect();
        let (wiring, finding) =
            (&comparison.species(rule.side).wiring, pace.stage("Finding the strong links", 0.0, 0.5));
        let FoundModules { members: modules, degrees, threshold } =
            find_modules(wiring, &genes, rule.links_per_gene, comparison.settings.seed, &finding).await;
        let baseline =
            Baseline::new(comparison, &pairs, rule.side, &pace.stage("Matching link strengths", 0.5, 0.85)).await;
        let pace = pace.stage("Testing the clusters", 0.85, 1.0);
        let background = comparison
            .annotations
            .as_ref()
            .map(|annotations| Background::among(comparison, &pairs, annotations, rule.side));
        let table = comparison.species(rule.side).network.table();
        let scatter = baseline.scatter(&modules);
        let (count, mut groups, test) = (modules.len(), Vec::new(), PreservationTest::within(comparison, rule.side));
        for mut members in modules {
            let score = baseline.score(comparison, &members, scatter);
            let terms = background.iter().flat_map(|background| background.significant(&members)).collect();
            members.arrange_by_key(|&member| std::cmp::Reverse(degrees[member]));
            let own_genes = || members.iter().map(|&member| genes[member]);
            groups.push(Cluster {
                preservation: test.of(own_genes()),
                peaks: table.map(|table| highest_samples(table, own_genes())).unwrap_or_default(),
                hubs: [0, 1].map(|place| comparison.genes(rule.side).label(genes[members[place]]).to_owned()),
                members,
                score,
                false_discovery_rate: 1.0,
                terms,
            });
            pace.pause(groups.len(), count).await;
        }
        let rates = false_discovery_rates(&groups.iter().map(|group| group.score.p_value).collect::<Vec<_>>(), count);
        groups.iter_mut().zip(rates).for_each(|(group, rate)| group.false_discovery_rate = rate);
        let lead = |group: &Cluster| group.score.excess_link_score[0] - group.score.excess_link_score[1];
        groups.arrange_by(|x, y| {
            x.preservation
                .best_first(y.preservation)
                .then(x.score.p_value.total_cmp(&y.score.p_value))
                .then(lead(y).total_cmp(&lead(x)))
        });
        let clustered: Vec<usize> =
            (0..comparison.pairs.len()).filter(|&pair| degrees[pair] >= FEWEST_STRONG_LINKS).collect();
        let clustered_links = count_links(comparison, &clustered, &pace.part(1.0, 1.0)).await;
        Self { rule, pairs, groups, threshold, clustered, clustered_links }
    }
}

async fn count_links(comparison: &Comparison, places: &[usize], pace: &Pace) -> Matrix<f64> {
    let (table, all): (_, Vec<Pair>) = (&comparison.link_score.table, comparison.alignment.pairs().collect());
    let counted: Vec<Pair> = places.iter().take(PARAMS.modules.most_counted).map(|&place| all[place]).collect();
    let mut counts = Matrix::zeros(table.levels_a.count(), table.levels_b.count());
    let add = |row: usize, in_a: &[f32], in_b: &[f32]| {
        for (_, (&a, &b)) in in_a.iter().zip(in_b).enumerate().filter(|(other, _)| *other != places[row]) {
            counts[table.cell(a, b)] += 1.0;
        }
    };
    comparison.problem().each_link_row(&counted, &all, Direction::Outgoing, pace, add).await;
    counts
}
