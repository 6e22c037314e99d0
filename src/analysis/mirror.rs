//! The mirror test of the paper's Fig. 2: how many pairs must be known for the search to find the rest?
//!
//! One table's samples are split in two, which gives two networks that differ by noise alone, and in which each gene's
//! partner is itself. The link score is counted over all genes, so that runs differ only in how many pairs are known.

use serde::{Deserialize, Serialize};

use crate::assign::Coverage;
use crate::data::profile::moments;
use crate::data::{Direction, Expression, Link, LinkList, Matching, Network, NetworkPair, Problem, Similarity, Wiring};
use crate::kernel::Arrange;
use crate::model::{self, paper::Search};
use crate::notice::{Error, Notice, NoticeKind, counted, thousands};
use crate::progress::Pace;
use crate::random::{Random, seeded_hash};
use crate::score::{LinkScore, NodeParameters};
use crate::settings::{Correlation, GeneSet, LinkModel, Preset, Settings};

const FEWEST_SAMPLES: usize = 8;
const FEWEST_GENES: usize = 10;
/// Holds the known pairs in place, whatever their links say.
pub const TRUSTED_LIST: NodeParameters =
    NodeParameters { listed_reward: 1e4, conflict_score: 0.0, background_log_odds: 0.0, chemical_potential: 0.0 };

#[derive(Clone, Debug, PartialEq)]
pub struct MirrorTest {
    /// The most variable genes take part.
    pub genes: usize,
    /// ρ_in: the shares of the pairs that are given to the search.
    pub known_shares: Vec<f64>,
    /// The share of links that is set to zero, in each half by itself.
    pub dilution: f64,
    pub correlation: Correlation,
    pub seed: u64,
}

impl Default for MirrorTest {
    fn default() -> Self {
        let known_shares = vec![0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.1, 0.2, 0.3, 0.5];
        Self { genes: 2065, known_shares, dilution: 0.0, correlation: Correlation::Spearman, seed: 1 }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mirror {
    pub genes: usize,
    /// By rising share.
    pub runs: Vec<MirrorRun>,
    pub notices: Vec<Notice>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MirrorRun {
    /// ρ_in, as a whole number of genes makes it.
    pub known_share: f64,
    /// ρ_out: the share of genes that are aligned to themselves, at the start and after each iteration.
    pub right_shares: Vec<f64>,
}

impl MirrorRun {
    pub fn end(&self) -> f64 {
        self.right_shares[self.right_shares.len() - 1]
    }
}

impl Mirror {
    /// The place of the run at ρ_c: from there on, every run finds most of the pairs that it was not given.
    pub fn threshold(&self) -> Option<usize> {
        let high = self.runs.iter().rev().take_while(|run| run.end() >= run.known_share.midpoint(1.0)).count();
        (high > 0).then(|| self.runs.len() - high)
    }
}

pub async fn mirror(network: &Network, test: &MirrorTest, pace: &Pace) -> Result<Mirror, Error> {
    let (mut random, mut notices) = (Random::new(test.seed, "mirror"), Vec::new());
    let building = pace.stage("Building the two halves", 0.0, 0.1);
    let halves = halves(network, test, &mut random, &mut notices)?;
    let genes = halves[0].genes.len();
    // B has an order of its own, so that no tie falls to the right answer.
    let order = random.permutation(genes);
    let truth = Matching::from_indices((genes, genes), order.iter().copied().zip(0..));
    let [a, b] = [halves[0].clone(), halves[1].select(&order)].map(Network::Expression);
    let inputs = NetworkPair::new(a, b, Similarity::binary(genes, genes, []));
    let settings = Settings { preset: Preset::Paper, genes: Some(GeneSet::All), ..Settings::default() };
    // The test has neither presets nor gene sets, so an alignment's remedies are not its own.
    model::check(&inputs, &settings).map_err(|refusal| {
        Error::new(refusal.cause, "Take fewer genes.").mended_by("genes", MirrorTest::default().genes)
    })?;
    let mut problem = Problem::new(inputs, test.correlation, &building.nth(0, 4)).await;
    if test.dilution > 0.0 {
        let a = diluted(&problem.a.network, &problem.a.wiring, test.dilution, &mut random, &building.nth(1, 4)).await?;
        let b = diluted(&problem.b.network, &problem.b.wiring, test.dilution, &mut random, &building.nth(2, 4)).await?;
        problem =
            Problem::new(NetworkPair::new(a, b, (*problem.similarity).clone()), test.correlation, &building.nth(2, 4))
                .await;
    }
    let link_score = LinkScore::fit(&problem, &truth, LinkModel::Binned, &building.nth(3, 4)).await;

    let mut counts: Vec<usize> =
        test.known_shares.iter().map(|share| (share * genes as f64).round() as usize).collect();
    counts.iter_mut().for_each(|count| *count = (*count).max(1));
    counts.arrange();
    counts.dedup();
    let mut runs = Vec::new();
    for (index, &known) in counts.iter().enumerate() {
        let stage = format!("Searching from {}", counted(known, "known pair"));
        let pace = pace.part(0.1, 1.0).nth(index, counts.len()).stage(&stage, 0.0, 1.0).quiet();
        problem.similarity = Similarity::binary(genes, genes, truth.pairs().take(known)).into();
        let search = Search {
            problem: &problem,
            coverage: Coverage::Complete,
            fixed_parameters: Some(TRUSTED_LIST),
            seed: test.seed,
        };
        let trail = search.run(&link_score, Some(problem.similarity.one_to_one()), &pace).await.trail;
        let right_shares = trail.iter().map(|step| step.shared_with(&truth) as f64 / genes as f64).collect();
        runs.push(MirrorRun { known_share: known as f64 / genes as f64, right_shares });
    }
    Ok(Mirror { genes, runs, notices })
}

/// The chosen genes in hashed order, on two random halves of the samples.
fn halves(
    network: &Network,
    test: &MirrorTest,
    random: &mut Random,
    notices: &mut Vec<Notice>,
) -> Result<[Expression; 2], Error> {
    let Network::Expression(table) = network else {
        return Err(Error::new(
            "The mirror test halves the samples, and a link list has none.",
            "Give an expression table.",
        ));
    };
    if table.samples.len() < FEWEST_SAMPLES {
        let cause = format!("The table has {}, too few to halve.", counted(table.samples.len(), "sample"));
        return Err(Error::new(cause, format!("Give one with {FEWEST_SAMPLES} or more.")));
    }
    let mut samples: Vec<usize> = (0..table.samples.len()).collect();
    samples.arrange_by_key(|&sample| &table.samples[sample]);
    random.shuffle(&mut samples);
    let halves = <[_; 2]>::from(samples.split_at(samples.len() / 2)).map(|half| table.select_samples(half));
    let hash = |gene: usize| seeded_hash(test.seed, "mirror", table.genes.name(gene));
    let varies = |&gene: &usize| halves.iter().all(|half| moments(half.values.row(gene)).1 > 0.0);
    let mut genes: Vec<usize> = (0..table.genes.len()).filter(varies).collect();
    // The bits of a positive number rise with it.
    genes.arrange_by_cached_key(|&gene| (std::cmp::Reverse(moments(table.values.row(gene)).1.to_bits()), hash(gene)));
    genes.truncate(test.genes);
    genes.arrange_by_cached_key(|&gene| hash(gene));
    if genes.len() < FEWEST_GENES {
        let cause = format!("The test would have {} that vary in both halves.", counted(genes.len(), "gene"));
        return Err(Error::new(cause, format!("It needs {FEWEST_GENES} or more.")));
    }
    notices.extend((genes.len() < table.genes.len()).then(|| {
        let (kept, all) = (thousands(genes.len()), thousands(table.genes.len()));
        Notice::info(
            NoticeKind::GeneSet,
            format!("The test takes {kept} of {all} genes: the most variable that vary in both halves."),
        )
    }));
    Ok(halves.map(|half| half.select(&genes)))
}

async fn diluted(
    network: &Network,
    wiring: &Wiring,
    dilution: f64,
    random: &mut Random,
    pace: &Pace,
) -> Result<Network, Error> {
    const MOST_LINKS: f64 = 1e7;
    let nodes: Vec<usize> = (0..wiring.size()).collect();
    if (1.0 - dilution) * nodes.len() as f64 * nodes.len() as f64 / 2.0 > MOST_LINKS {
        return Err(Error::new(
            "A diluted network may keep 10 million links at most.",
            "Take fewer genes, or dilute more.",
        ));
    }
    let (targets, mut links) = (wiring.towards(&nodes), Vec::new());
    for chunk in nodes.chunks(targets.nodes_per_step()) {
        for (&from, weights) in chunk.iter().zip(targets.strengths(chunk, Direction::Outgoing).iter_rows()) {
            let all = (0..).zip(&weights[..from]).map(|(to, &weight)| Link { from: from as u32, to, weight });
            links.extend(all.filter(|link| !random.chance(dilution) && link.weight != 0.0));
        }
        pace.pause(chunk[0], nodes.len()).await;
    }
    Ok(Network::Links(LinkList::new(network.names().clone(), links, false)))
}
