//! Tests whether a pair agrees less than orthologs do that are measured as well.

use crate::analysis::PARAMS;
use crate::analysis::statistics::{NORMAL_MAD, false_discovery_rates, normal_lower_tail};
use crate::kernel::{Arrange, median};
use crate::record::DivergenceTest;

/// A pair of two well measured genes.
#[derive(Clone, Copy)]
pub struct Tested {
    /// Its link score, or the cosine of its patterns.
    pub agreement: f64,
    /// That of its worse gene. Only the order matters.
    pub quality: f64,
    /// Whether it belongs to the orthologs that all are compared with.
    pub is_reference: bool,
}

struct Band {
    least_quality: f64,
    centre: f64,
    spread: f64,
}

/// For each pair that is given. Median and median deviation are hardly moved by the diverged pairs.
pub fn tests(pairs: &[Option<Tested>]) -> Vec<Option<DivergenceTest>> {
    let bands = bands(pairs.iter().flatten().filter(|pair| pair.is_reference).copied().collect());
    let p_value = |pair: &Option<Tested>| {
        let pair = pair.as_ref()?;
        let band = bands.iter().rfind(|band| band.least_quality <= pair.quality).or(bands.first())?;
        (band.spread > 0.0).then(|| normal_lower_tail((pair.agreement - band.centre) / band.spread))
    };
    let p_values: Vec<Option<f64>> = pairs.iter().map(p_value).collect();
    let given: Vec<f64> = p_values.iter().flatten().copied().collect();
    let mut q_values = false_discovery_rates(&given, given.len()).into_iter();
    p_values.into_iter().map(|p_value| Some(DivergenceTest { p_value: p_value?, q_value: q_values.next()? })).collect()
}

/// By rising quality. Pairs of equal quality share a band, so that their order has no say.
fn bands(mut orthologs: Vec<Tested>) -> Vec<Band> {
    if orthologs.len() < PARAMS.verdicts.fewest_orthologs {
        return Vec::new();
    }
    orthologs.arrange_by(|x, y| x.quality.total_cmp(&y.quality));
    let size = orthologs.len()
        / (orthologs.len() / PARAMS.verdicts.orthologs_per_band).clamp(1, PARAMS.verdicts.divergence_bands);
    let (mut bands, mut rest) = (Vec::new(), &orthologs[..]);
    while !rest.is_empty() {
        let end = rest.partition_point(|pair| pair.quality <= rest[size.min(rest.len()) - 1].quality);
        let members;
        (members, rest) = rest.split_at(if 2 * (rest.len() - end) < size { rest.len() } else { end });
        let centre = median(members.iter().map(|pair| pair.agreement));
        let spread = median(members.iter().map(|pair| (pair.agreement - centre).abs())) / NORMAL_MAD;
        bands.push(Band { least_quality: members[0].quality, centre, spread });
    }
    bands
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_score_is_low_only_against_pairs_of_like_quality() {
        let mut random = Random::new(0, "test");
        let pair = |agreement, quality| Some(Tested { agreement, quality, is_reference: true });
        let mut pairs = vec![pair(0.0, 1.0), pair(0.0, 9.0), None];
        pairs.extend(
            (0..2000).map(|k| if k % 2 == 0 { 1.0 } else { 9.0 }).map(|mean| pair(mean + random.normal(), mean)),
        );
        let found = tests(&pairs);
        assert!(found[0].unwrap().p_value > 0.1 && found[1].unwrap().q_value < 1e-6 && found[2].is_none());
        let low = found[3..].iter().filter(|test| test.unwrap().p_value < 0.1).count();
        assert!((150..250).contains(&low), "{low}");
        assert!(tests(&pairs[..10]).iter().all(Option::is_none));
    }
}
