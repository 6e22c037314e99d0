//! A sentence for each slide. Its numbers are taken from what the slide draws, and it claims no more than they show.

use netkin::protocol::{LinkTable, Neighbourhood, PairLink, counted, decimal};

/// The strong link of the paper's Fig. 3.
const STRONG: f32 = 0.75;
/// A correlation below this explains under a tenth of the variance.
const WEAK_CORRELATION: f64 = 0.3;

/// Of some links, in A and in B, whatever their signs. `None` if there are none.
fn mean_strengths<'a>(links: impl Iterator<Item = &'a PairLink> + Clone) -> Option<[String; 2]> {
    let count = links.clone().count();
    let mean = |side: usize| links.clone().map(|link| link.strengths[side].abs()).sum::<f64>() / count as f64;
    (count > 0).then(|| [0, 1].map(|side| decimal(mean(side), 2)))
}

pub fn alignment(network: &Neighbourhood, [a, b]: &[String; 2]) -> Option<String> {
    let drawn = network.links.iter().filter(|link| network.shows(link, network.threshold));
    let alike = drawn.clone().filter(|link| link.strengths[0] * link.strengths[1] > 0.0).count();
    Some(format!(
        "An alignment pairs genes whose links agree. Around {}, where they agree best, {alike} of {} have the same sign \
         in {a} and {b}.",
        network.nodes.first()?.pair.labels[0],
        counted(drawn.count(), "link")
    ))
}

pub fn strengths(table: &LinkTable, [a, b]: &[String; 2]) -> String {
    let [in_a, in_b] =
        [(&table.levels_a, &table.shares_a), (&table.levels_b, &table.shares_b)].map(|(levels, shares)| {
            let strong: f64 = shares[levels.level(STRONG)..].iter().sum();
            format!("{}%", decimal(100.0 * strong, 1))
        });
    format!(
        "A link is the correlation of two genes' expression: {in_a} of links in {a} and {in_b} in {b} reach about {STRONG}."
    )
}

pub fn conditional(table: &LinkTable, [a, b]: &[String; 2]) -> String {
    let [given_strong, given_none] = [STRONG, 0.0].map(|strength| {
        let counts = || table.counts.iter_rows().map(|row| row[table.levels_b.level(strength)]);
        let sum: f64 = counts().zip(&table.levels_a.centres).map(|(count, &centre)| count * f64::from(centre)).sum();
        sum / counts().sum::<f64>().max(1.0)
    });
    let lead = match (given_strong - given_none) / f64::from(STRONG) {
        ..0.1 => "Links are hardly conserved",
        ..0.3 => "Links are weakly conserved",
        ..0.8 => "Links are conserved in part",
        _ => "Links are well conserved",
    };
    format!(
        "{lead}: those of {STRONG} in {b} average {} in {a}, and those of 0 average {}.",
        decimal(given_strong, 2),
        decimal(given_none, 2)
    )
}

pub fn scores(table: &LinkTable, [a, b]: &[String; 2]) -> String {
    let score = |in_a: f32| decimal(table.binned[(table.levels_a.level(in_a), table.levels_b.level(STRONG))], 1);
    format!(
        "The data set the score: a link of {STRONG} in {b} scores {} if it is {STRONG} in {a} too, and {} if it is 0 there.",
        score(STRONG),
        score(0.0)
    )
}

pub fn cluster(network: &Neighbourhood, [a, b]: &[String; 2]) -> Option<String> {
    let among = |is_inside: bool| {
        let links = network
            .links
            .iter()
            .filter(move |link| link.ends.iter().all(|&end| (end < network.on_circle) == is_inside));
        mean_strengths(links)
    };
    let ([in_a, in_b], [random_a, random_b]) = (among(true)?, among(false)?);
    Some(format!(
        "In the cluster around {}, links have a mean strength of {in_a} in {a} and {in_b} in {b}. Among random genes, \
         {random_a} and {random_b}.",
        network.nodes.first()?.pair.labels[0]
    ))
}

pub fn wrong_partner(right: &Neighbourhood, wrong: &Neighbourhood) -> Option<String> {
    let difference = |network: &Neighbourhood| {
        let own = network.links.iter().filter(|link| link.ends.contains(&0) && network.shows(link, network.threshold));
        let sum: f64 = own.clone().map(|link| (link.strengths[0] - link.strengths[1]).abs()).sum();
        decimal(sum / own.count().max(1) as f64, 2)
    };
    let ([gene, partner], other) = (&right.nodes.first()?.pair.labels, &wrong.nodes.first()?.pair.labels[1]);
    Some(format!(
        "With its partner {partner}, the links of {gene} differ by {} on average. With the unrelated gene {other} in its \
         place, they differ by {}.",
        difference(right),
        difference(wrong)
    ))
}

pub fn sequence(spearman: f64, [low, high]: [f64; 2], pairs: usize) -> String {
    let lead = match spearman {
        _ if low <= 0.0 && high >= 0.0 => "Conserved sequence says nothing here of conserved links",
        _ if spearman.abs() < WEAK_CORRELATION => "Conserved sequence says little of conserved links",
        0.0.. => "Conserved sequence goes with conserved links",
        _ => "Conserved sequence goes with diverged links",
    };
    format!("{lead}: over {}, their rank correlation is {}.", counted(pairs, "pair"), decimal(spearman, 2))
}
