//! One pass over all genes: each gene's surest step, and the false discovery rates (Benjamini & Hochberg 1995).

use super::make_up::MakeUp;
use super::sets::{Membership, SetSums};
use super::steps::{Contrast, Samples, Tested};
use super::{Gene, Model};
use crate::analysis::statistics::false_discovery_rates;
use crate::kernel::{Arrange, Matrix};
use crate::progress::Pace;
use crate::record::{Evidence, Quirk, SetShift, Step};

pub struct Found {
    /// For each gene. `None` if no sample has it on both sides of a branch.
    pub steps: Vec<Option<Step>>,
    /// Of genes that are not shifted, each with its place.
    pub quirks: Vec<(usize, Quirk)>,
    /// The highest score first.
    pub sets: Vec<SetShift>,
    pub rates: Rates,
}

/// Turns a p-value into a rate. Only steps of a shift's size count as discoveries, so the rate holds among the shifts.
pub struct Rates {
    /// Each gene's least p-value of a large step, rising, with its rate.
    discoveries: Vec<[f64; 2]>,
    genes: usize,
    make_up: MakeUp,
}

impl Rates {
    fn of(&self, p_value: f64) -> f64 {
        let rank = self.discoveries.partition_point(|&[p, _]| p < p_value);
        (p_value * self.genes as f64 / (rank + 1) as f64).min(self.discoveries.get(rank).map_or(1.0, |&[_, rate]| rate))
    }

    fn rated(&self, tested: &Tested, marker_of: Option<usize>) -> Step {
        let q_value = (tested.step.evidence != Evidence::None).then(|| self.of(tested.p_value()));
        let is_shifted = tested.is_large && q_value.is_none_or(|rate| rate <= Step::FALSE_DISCOVERY_RATE);
        let moves_with = marker_of.filter(|&marked| self.make_up.explains(marked, &tested.step));
        Step { q_value, is_shifted, moves_with, ..tested.step }
    }
}

impl Model {
    pub async fn find(&self, genes: &[impl Gene], membership: &Membership, pace: &Pace) -> Found {
        let (mut contenders, mut quirks, mut p_values) = (Vec::new(), Vec::new(), Vec::new());
        let (mut make_up, mut sums, mut rated) = (MakeUp::default(), SetSums::new(self, membership.sets), 0);
        for (place, gene) in genes.iter().enumerate() {
            let fit = self.gene(gene);
            let contrasts = self.contrasts(&fit);
            let mut tests = self.tests(&contrasts, Samples::Contending);
            rated += usize::from(contrasts.iter().any(Contrast::has_evidence));
            let large = tests.iter().filter(|tested| tested.is_large && tested.step.evidence != Evidence::None);
            p_values.extend(large.map(Tested::p_value).reduce(f64::min));
            quirks.extend(self.quirk(&fit, &contrasts).map(|quirk| (place, quirk)));
            if let Some(sets) = membership.of_typical.get(&place) {
                make_up.add(&fit, &contrasts);
                sums.add(&fit, &contrasts, sets);
            }
            tests.arrange_by(|x, y| y.step.score.total_cmp(&x.step.score).then(y.clarity.total_cmp(&x.clarity)));
            let may_lead = tests.into_iter().enumerate().filter(|(rank, tested)| *rank == 0 || tested.is_large);
            contenders.push((may_lead.map(|(_, tested)| tested).collect::<Box<[_]>>(), MakeUp::marker_of(&fit)));
            if place % self.genes_per_pause() == 0 {
                pace.pause(place, genes.len()).await;
            }
        }
        p_values.sort_unstable_by(f64::total_cmp);
        let discoveries = p_values.iter().zip(false_discovery_rates(&p_values, rated)).map(|(&p, q)| [p, q]).collect();
        let rates = Rates { discoveries, genes: rated, make_up: make_up.finished() };
        let surest = |(tests, marker_of): (Box<[Tested]>, Option<usize>)| {
            // On a tree, evidence goes with the branch, and must not decide between branches.
            let standing = |step: &Step| {
                (step.is_shifted, (step.is_shifted && self.design.tree.species == 2).then_some(step.evidence))
            };
            let steps = tests.iter().map(|tested| rates.rated(tested, marker_of));
            steps.reduce(|best, next| if standing(&next) > standing(&best) { next } else { best })
        };
        let steps: Vec<Option<Step>> = contenders.into_iter().map(surest).collect();
        quirks.retain(|(gene, _)| steps[*gene].is_some_and(|step| !step.is_shifted));
        Found { steps, quirks, sets: sums.tested(pace).await, rates }
    }

    /// For each species, the genes' plain levels in each sample, and the variances of their logarithms.
    pub async fn profiles(&self, genes: &[impl Gene], pace: &Pace) -> Vec<[Matrix; 2]> {
        let mut values = vec![[Vec::new(), Vec::new()]; self.design.tree.species];
        for some in genes.chunks(self.genes_per_pause()) {
            for gene in some {
                let (plain, _, pooled) = self.pooled(gene);
                for (species, [levels, variances]) in values.iter_mut().enumerate() {
                    levels.extend(self.in_species(&plain, species));
                    variances.extend(
                        pooled[species]
                            .levels
                            .iter()
                            .map(|level| if level.exists() { level.variance as f32 } else { f32::NAN }),
                    );
                }
            }
            pace.checkpoint().await;
        }
        values
            .into_iter()
            .map(|both| both.map(|values| Matrix::from_values(genes.len(), self.design.samples(), values)))
            .collect()
    }

    /// A gene's step in each sample that it can be tested in.
    pub fn steps(&self, gene: &impl Gene, rates: &Rates) -> Vec<Step> {
        let fit = self.gene(gene);
        let (tests, marker_of) = (self.tests(&self.contrasts(&fit), Samples::All), MakeUp::marker_of(&fit));
        tests.iter().map(|tested| rates.rated(tested, marker_of)).collect()
    }
}
