//! One verdict for each gene family: which of its copies have the role.

use super::statistics::{false_discovery_rates, normal_lower_tail};
use crate::analysis::PARAMS;
use crate::data::profile::standardise;
use crate::data::{Expression, Family, Pair, SamplePair, indices};
use crate::kernel::{Arrange, dot};
use crate::record::{Comparison, CopyRole, Findings, ScoredPair, Status};
use crate::settings::{Correlation, choices};

const FALSE_DISCOVERY_RATE: f64 = 0.05;

choices! {
    FamilyVerdict {
        /// One pair is conserved, and no other comes near it.
        Kept = "kept",
        /// Several pairs are conserved, each with genes of its own.
        PairedOff = "paired_off",
        /// A gene is conserved with several partners.
        Shared = "shared",
        /// No pair is conserved, but the sum of the copies matches.
        Split = "split",
        Unclear = "unclear",
    }
}

impl FamilyVerdict {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Kept => "One copy kept the role",
            Self::PairedOff => "The copies pair off",
            Self::Shared => "Copies share the role",
            Self::Split => "The copies split the role",
            Self::Unclear => "Unclear",
        }
    }
}

pub struct JudgedFamily {
    pub family: Family,
    /// `None` under a method that judges no pairs.
    pub verdict: Option<FamilyVerdict>,
    /// The pair with the highest link score.
    pub best: ScoredPair,
    /// How far its link score lies above that of the next pair.
    pub lead: f64,
    /// That a gene's partner is in the family, as the mean over the species that has fewer copies.
    pub probability: Option<f64>,
    pub together: Option<Together>,
}

/// Correlations between the species over the matched samples.
#[derive(Clone, Copy)]
pub struct Together {
    /// Of the sums of each species' copies.
    pub of_sums: f64,
    /// The highest of any one pair.
    pub of_best_pair: f64,
}

/// The clearest calls first.
pub fn families(comparison: &Comparison, findings: Option<&Findings>) -> Vec<JudgedFamily> {
    let samples = findings.filter(|found| found.shifts.is_some()).map_or(&[][..], |found| &found.map.compared);
    let mut judged: Vec<JudgedFamily> =
        comparison.similarity.families().into_iter().map(|family| judge(comparison, family, samples)).collect();
    call_splits(comparison, &mut judged, samples.len());
    let rank = |family: &JudgedFamily| match family.verdict {
        Some(FamilyVerdict::Kept) => (2, family.lead),
        Some(FamilyVerdict::Unclear) | None => (0, family.best.link_score),
        Some(_) => (1, family.best.link_score),
    };
    judged.arrange_by(|x, y| rank(y).0.cmp(&rank(x).0).then(rank(y).1.total_cmp(&rank(x).1)));
    judged
}

fn judge(comparison: &Comparison, family: Family, samples: &[SamplePair]) -> JudgedFamily {
    let mut pairs: Vec<ScoredPair> = family.pairs.iter().map(|&place| comparison.listed[place]).collect();
    pairs.arrange_by(|x, y| y.link_score.total_cmp(&x.link_score));
    let verdicts = || family.pairs.iter().filter_map(|&place| comparison.conservation.get(place));
    let with_role = |role| verdicts().filter(|verdict| verdict.copy_role == Some(role)).count();
    let conserved = verdicts().filter(|verdict| verdict.status == Status::Conserved).count();
    let verdict = verdicts().next().map(|_| match (with_role(CopyRole::Shared), with_role(CopyRole::Kept)) {
        (1.., _) => FamilyVerdict::Shared,
        (0, 1) if conserved == 1 => FamilyVerdict::Kept,
        (0, 2..) => FamilyVerdict::PairedOff,
        _ => FamilyVerdict::Unclear,
    });
    let aligned: Option<f64> = pairs.iter().map(|pair| pair.probability).sum();
    JudgedFamily {
        verdict,
        best: pairs[0],
        lead: pairs[0].link_score - pairs[1].link_score,
        probability: aligned.map(|sum| (sum / family.genes_a.len().min(family.genes_b.len()) as f64).min(1.0)),
        together: together(comparison, &pairs.iter().map(ScoredPair::pair).collect::<Vec<_>>(), samples),
        family,
    }
}

fn together(comparison: &Comparison, pairs: &[Pair], samples: &[SamplePair]) -> Option<Together> {
    let tables = comparison.tables().filter(|_| samples.len() >= PARAMS.families.fewest_samples)?;
    // The matched samples are those of the first data sets, which may lack a gene.
    let is_measured = |side: usize, gene: usize| {
        samples.iter().any(|pair| !tables[side].values[(gene, pair.places()[side])].is_nan())
    };
    pairs.iter().all(|(a, b)| is_measured(0, a.index()) && is_measured(1, b.index())).then_some(())?;
    let correlation = |pairs: &[Pair]| {
        let (in_a, in_b) = indices(pairs.iter().copied());
        let [a, b] = [(0, in_a), (1, in_b)]
            .map(|(side, genes)| unit_sum(tables[side], genes, samples.iter().map(|pair| pair.places()[side])));
        f64::from(dot(&a, &b))
    };
    Some(Together { of_sums: correlation(pairs), of_best_pair: pairs.chunks(1).map(correlation).fold(-1.0, f64::max) })
}

/// The logarithm of the genes' summed expression, centred and of length 1.
fn unit_sum(table: &Expression, mut genes: Vec<usize>, samples: impl Iterator<Item = usize>) -> Vec<f32> {
    genes.arrange();
    genes.dedup();
    let level = |sample: usize| {
        let sum: f64 = genes.iter().map(|&gene| libm::exp2(f64::from(table.values[(gene, sample)].min(500.0)))).sum();
        libm::log2(sum.max(f64::MIN_POSITIVE)) as f32
    };
    let is_measured = |sample: usize| genes.iter().all(|&gene| !table.values[(gene, sample)].is_nan());
    let mut profile: Vec<f32> =
        samples.map(|sample| if is_measured(sample) { level(sample) } else { f32::NAN }).collect();
    standardise(&mut profile, Correlation::Pearson);
    profile
}

/// Among the families without a conserved pair, tests whether the sums correlate, by Fisher's transformation.
fn call_splits(comparison: &Comparison, families: &mut [JudgedFamily], samples: usize) {
    let is_open = |family: &JudgedFamily| {
        let is_conserved = |&place: &usize| comparison.conservation[place].status == Status::Conserved;
        family.verdict.is_some() && !family.family.pairs.iter().any(is_conserved)
    };
    let mut open: Vec<(Together, &mut JudgedFamily)> = families
        .iter_mut()
        .filter(|family| is_open(family))
        .filter_map(|family| Some((family.together?, family)))
        .collect();
    let p_value =
        |r: f64| normal_lower_tail(-libm::atanh(r.clamp(-0.999_999, 0.999_999)) * (samples as f64 - 3.0).sqrt());
    let p_values: Vec<f64> = open.iter().map(|(together, _)| p_value(together.of_sums)).collect();
    for ((together, family), rate) in open.iter_mut().zip(false_discovery_rates(&p_values, p_values.len())) {
        if rate <= FALSE_DISCOVERY_RATE && together.of_sums >= together.of_best_pair + PARAMS.families.least_lead {
            family.verdict = Some(FamilyVerdict::Split);
        }
    }
}
