//! What happens to an alignment when the node parameters leave their inferred values.

use super::{Dial, Setup};
use crate::assign::Coverage;
use crate::data::{Direction, Matching, NodeA, Pair, Problem};
use crate::model::{self, paper::Search};
use crate::notice::Error;
use crate::progress::Pace;
use crate::score::{NodeParameters, Relation};
use crate::settings::{Preset, Settings};
use crate::simulate::{Evolution, NetworkKind, simulate};

pub const DIALS: [Dial; 3] = [Dial::RewardShift, Dial::ConflictShift, Dial::PotentialShift];
const SWEEP: [f64; 10] = [-20.0, -14.0, -11.0, -8.0, -4.0, 0.0, 4.0, 8.0, 14.0, 20.0];

/// The genes of A, by what an alignment made of them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Fates {
    pub right_partner: usize,
    pub rightly_alone: usize,
    pub wrong_partner: usize,
    pub wrongly_alone: usize,
}

impl Fates {
    fn new(alignment: &Matching, truth: &Matching) -> Self {
        let mut fates = Self::default();
        for gene in (0..truth.sizes().0).map(NodeA::new) {
            *match (alignment.partner_of_a(gene), truth.partner_of_a(gene)) {
                (None, None) => &mut fates.rightly_alone,
                (None, Some(_)) => &mut fates.wrongly_alone,
                (found, right) if found == right => &mut fates.right_partner,
                _ => &mut fates.wrong_partner,
            } += 1;
        }
        fates
    }

    pub fn aligned(self) -> usize {
        self.right_partner + self.wrong_partner
    }

    pub fn genes(self) -> usize {
        self.aligned() + self.rightly_alone + self.wrongly_alone
    }

    pub fn accuracy(self) -> f64 {
        (self.right_partner + self.rightly_alone) as f64 / self.genes() as f64
    }
}

/// A gene with so many links or more is well linked.
pub const MANY_LINKS: usize = 8;

/// The share of the true pairs of each kind that an alignment holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Kept {
    /// Listed, and with [`MANY_LINKS`] in A.
    pub well_linked_orthologs: f64,
    pub other_orthologs: f64,
    pub not_listed: f64,
}

impl Kept {
    fn new(alignment: &Matching, truth: &Matching, problem: &Problem) -> Self {
        let links = problem.a.wiring.adjacency().expect("the lesson simulates link lists");
        let is_well_linked = |(a, _): Pair| links.neighbours(a.index(), Direction::Outgoing).len() >= MANY_LINKS;
        let is_listed = |pair| Relation::of(&problem.similarity, pair) == Relation::Listed;
        let share = |is_of_kind: &dyn Fn(Pair) -> bool| {
            let pairs = truth.pairs().filter(|&pair| is_of_kind(pair));
            pairs.clone().filter(|&pair| alignment.contains(pair)).count() as f64 / pairs.count() as f64
        };
        Self {
            well_linked_orthologs: share(&|pair| is_listed(pair) && is_well_linked(pair)),
            other_orthologs: share(&|pair| is_listed(pair) && !is_well_linked(pair)),
            not_listed: share(&|pair| !is_listed(pair)),
        }
    }
}

/// The alignment under one shift of one parameter.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    pub shift: f64,
    pub fates: Fates,
    pub kept: Kept,
}

pub struct Weighed {
    pub parameters: NodeParameters,
    pub fates: Fates,
    /// Under the inferred parameters.
    pub inferred_fates: Fates,
    /// For each of [`DIALS`]: trials by rising shift, with the other two as they are set.
    pub sweeps: Vec<Vec<Trial>>,
}

impl Weighed {
    /// The sweep of μ.
    pub fn by_potential(&self) -> &[Trial] {
        &self.sweeps[DIALS.len() - 1]
    }
}

pub async fn run(setup: &Setup, pace: &Pace) -> Result<Weighed, Error> {
    let simulation = simulate(&Evolution {
        kind: NetworkKind::Binary,
        genes: 150,
        degree: 10.0,
        turnover: 0.18,
        loss: 0.1,
        gain: 0.1,
        swaps: 10,
        listed: 0.95,
        ..setup.evolution()
    })?;
    let (problem, truth) = (super::problem(simulation.inputs, pace).await, simulation.truth);
    let pace = pace.stage("Aligning", 0.0, 1.0).quiet();
    let settings = Settings { preset: Preset::Paper, ..Settings::default() };
    let inferred = model::solve(problem, &settings, Vec::new(), &pace.part(0.0, 0.1)).await.comparison;
    let problem = inferred.problem();
    let parameters = |setup: &Setup| {
        let mut parameters = inferred.node_parameters;
        parameters.listed_reward += setup.get(Dial::RewardShift);
        parameters.conflict_score += setup.get(Dial::ConflictShift);
        parameters.chemical_potential += setup.get(Dial::PotentialShift);
        parameters
    };
    let aligned = async |setup: &Setup, pace: &Pace| {
        let fixed_parameters = Some(parameters(setup));
        let search = Search { problem: &problem, coverage: Coverage::Partial, fixed_parameters, seed: 1 };
        search.run(&inferred.link_score, None, pace).await.alignment
    };
    let mut sweeps = Vec::new();
    for (index, dial) in DIALS.into_iter().enumerate() {
        let mut shifts = [&SWEEP[..], &[setup.get(dial)]].concat();
        shifts.sort_unstable_by(f64::total_cmp);
        shifts.dedup();
        let mut sweep = Vec::new();
        for (done, &shift) in shifts.iter().enumerate() {
            let pace = pace.part(0.1, 1.0).nth(index, DIALS.len()).nth(done, shifts.len());
            let alignment = aligned(&setup.with(dial, shift), &pace).await;
            let (fates, kept) = (Fates::new(&alignment, &truth), Kept::new(&alignment, &truth, &problem));
            sweep.push(Trial { shift, fates, kept });
        }
        sweeps.push(sweep);
    }
    let unshifted = DIALS.into_iter().fold(setup.clone(), |setup, dial| setup.with(dial, 0.0));
    let fates = Fates::new(&aligned(setup, &pace).await, &truth);
    let inferred_fates = Fates::new(&aligned(&unshifted, &pace).await, &truth);
    Ok(Weighed { parameters: parameters(setup), fates, inferred_fates, sweeps })
}
