//! The highlights of an alignment.

use super::{Highlight, Instance, Topic};
use crate::analysis::self_check::CONFIDENT;
use crate::analysis::{self, Background, Cluster, Clusters, Complex, Preservation, overlap, sequence_association};
use crate::data::Side;
use crate::kernel::Arrange;
use crate::notice::{counted, decimal, significant, thousands};
use crate::present::export::match_title;
use crate::present::plot::Target;
use crate::record::{Comparison, Recovery, ScoredPair, Status, Truth};
use crate::score::Relation;
use crate::settings::Preset;

/// A smaller module has a low Z score even if it is preserved.
const TELLING_MODULE: usize = 10;
const FALSE_DISCOVERY_RATE: f64 = 0.05;

fn instance(comparison: &Comparison, pair: &ScoredPair, detail: String) -> Instance {
    let target = Some(Target::Genes(comparison.names(pair.pair()).map(str::to_owned)));
    Instance { name: match_title(comparison.labels(pair.pair())), detail, target }
}

fn are(count: usize) -> &'static str {
    if count == 1 { "is" } else { "are" }
}

/// "19 of 24 modules", or "None of 6 modules".
fn some_of(count: usize, all: usize, noun: &str) -> String {
    format!("{} of {}", if count == 0 { "None".to_owned() } else { thousands(count) }, counted(all, noun))
}

fn is_of_the_paper(comparison: &Comparison) -> bool {
    comparison.settings.preset == Preset::Paper
}

pub fn truth(comparison: &Comparison, truth: &Truth) -> Option<Highlight> {
    let Recovery { all, unlisted, wrong, unjudged, out_of_reach } = truth.recovery(comparison);
    let claim = format!("{} of {} {} found", thousands(all.aligned), counted(all.of, "true pair"), are(all.aligned));
    let remarks = [
        (unlisted.of > 0 && unlisted.of < all.of).then(|| {
            format!(
                "Of the {} that the list lacks, the links find {}.",
                thousands(unlisted.of),
                thousands(unlisted.aligned)
            )
        }),
        Some(match wrong {
            0 => "No aligned pair is known to be wrong.".to_owned(),
            _ => format!("{} {} wrong.", counted(wrong, "aligned pair"), are(wrong)),
        }),
        (unjudged > 0).then(|| format!("The truth says nothing of {}.", counted(unjudged, "aligned pair"))),
        (out_of_reach > 0)
            .then(|| format!("Not counted, since a gene was not analysed: {}.", counted(out_of_reach, "true pair"))),
    ];
    let remark = remarks.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let evidence = ["Truth", "This example comes with its true pairs, which the method does not see."];
    (all.of > 0).then(|| Highlight::new(Topic::Truth, claim, evidence).remarking(remark))
}

/// Those that the list bears out, since any dense complex matches any other. One that holds most pairs is the network.
pub fn complexes(comparison: &Comparison) -> Option<Highlight> {
    let mut found = analysis::complexes(comparison);
    found.retain(|complex| complex.listed > 1 && 2 * complex.members.len() <= comparison.pairs.len());
    found.first()?;
    let background =
        comparison.annotations.as_ref().map(|annotations| Background::new(comparison, annotations, Side::A));
    let instance = |complex: &Complex| {
        let size = format!("{}, {} listed", counted(complex.members.len(), "pair"), thousands(complex.listed));
        let by_hub = instance(comparison, &comparison.pairs[complex.members[0]], size);
        let term =
            background.as_ref().and_then(|background| background.significant(&complex.members).into_iter().next());
        Instance { name: term.map_or(by_hub.name, |term| term.name), ..by_hub }
    };
    let noun = if found.len() == 1 { "complex is" } else { "complexes are" };
    let evidence =
        ["Links and list", "Links that both networks have hold it together, and several of its pairs are listed."];
    Some(
        Highlight::new(Topic::Complexes, format!("{} {noun} conserved", thousands(found.len())), evidence)
            .naming(found.iter().map(instance)),
    )
}

pub fn new_pairs(comparison: &Comparison) -> Option<Highlight> {
    let mut new: Vec<&ScoredPair> = comparison.pairs.iter().filter(|pair| pair.relation != Relation::Listed).collect();
    let unlisted = if comparison.listed.is_empty() { "by their links alone" } else { "that the list lacks" };
    if is_of_the_paper(comparison) {
        let claim = format!("The method aligns {} {unlisted}", counted(new.len(), "pair"));
        let remark = "It pairs genes by chance too, and does not say which. Trust none of these pairs unless \
            the self-check, below, finds hidden pairs again.";
        let evidence = ["Untested", "The paper's method gives a pair no probability."];
        return (!new.is_empty())
            .then(|| Highlight::new(Topic::NewPairs, claim, evidence).remarking(remark.to_owned()));
    }
    new.retain(|pair| pair.probability >= Some(CONFIDENT));
    new.first()?;
    let probability = |pair: &ScoredPair| pair.probability.unwrap_or(0.0);
    new.arrange_by(|x, y| probability(y).total_cmp(&probability(x)).then(y.score().total_cmp(&x.score())));
    let instance = |pair: &&ScoredPair| {
        let against = if pair.relation == Relation::Displacement { ", against the list" } else { "" };
        instance(comparison, pair, format!("probability {}{against}", decimal(probability(pair), 2)))
    };
    let claim = match comparison.listed.is_empty() {
        true => format!("The links alone make {}", counted(new.len(), "likely pair")),
        false => format!("The links find {} {unlisted}", counted(new.len(), "likely pair")),
    };
    let evidence = ["Probability", "By the model, each is likelier right than wrong. The self-check tests such calls."];
    Some(Highlight::new(Topic::NewPairs, claim, evidence).naming(new.iter().map(instance)))
}

pub fn modules(comparison: &Comparison, clusters: &Clusters, species @ [a, b]: &[String; 2]) -> Option<Highlight> {
    let telling = clusters.groups.iter().enumerate().filter(|(_, module)| module.members.len() >= TELLING_MODULE);
    let instance =
        |place, module: &Cluster, detail| Instance { name: module.name(), detail, target: Some(Target::Module(place)) };
    if is_of_the_paper(comparison) {
        let mut tested: Vec<_> = telling.collect();
        tested.arrange_by(|x, y| x.1.score.p_value.total_cmp(&y.1.score.p_value));
        let count = tested.iter().filter(|(_, module)| module.false_discovery_rate <= FALSE_DISCOVERY_RATE).count();
        let claim = format!("{} {} unusually conserved", some_of(count, tested.len(), "cluster"), are(count));
        let evidence = ["Fig. 4", "Against genes whose links are as strong, at a false discovery rate of 5%."];
        let best = tested.iter().take(count.min(2)).map(|&(place, module)| {
            instance(place, module, format!("ΔS = {}", decimal(module.score.excess_link_score[0], 2)))
        });
        return (!tested.is_empty()).then(|| Highlight::new(Topic::Modules, claim, evidence).naming(best));
    }
    let tested: Vec<_> =
        telling.filter_map(|(place, module)| Some((place, module, module.preservation.z()?))).collect();
    let count = tested.iter().filter(|tested| tested.2 >= Preservation::WEAK).count();
    let (own, other) = (&species[clusters.rule.side as usize], if clusters.rule.side == Side::A { b } else { a });
    let claim = format!("{} of {own} {} preserved", some_of(count, tested.len(), "module"), are(count));
    let meaning = format!(
        "Of the modules with {TELLING_MODULE} pairs or more, those whose partners in {other} are linked beyond chance, with a Z score of {} or more.",
        Preservation::WEAK
    );
    let ends = [("most", tested.first()?), ("least", tested.last()?)].into_iter().take(tested.len());
    let ends =
        ends.map(|(rank, &(place, module, z))| instance(place, module, format!("{rank}, Z = {}", decimal(z, 1))));
    Some(Highlight::new(Topic::Modules, claim, ["Z score", &meaning]).naming(ends))
}

pub fn verdicts(comparison: &Comparison) -> Option<Highlight> {
    let mut conserved: Vec<&ScoredPair> = comparison.with_status(Status::Conserved).collect();
    conserved.arrange_by(|x, y| y.link_score.total_cmp(&x.link_score));
    let best = conserved
        .iter()
        .filter(|pair| pair.aligned)
        .take(2)
        .map(|pair| instance(comparison, pair, format!("link score {}", decimal(pair.link_score, 1))));
    let claim = format!("The links confirm {}", counted(conserved.len(), "listed pair"));
    let diverged = comparison.with_status(Status::Diverged).count();
    let remark = (diverged > 0).then(|| format!("They show {} to have diverged.", counted(diverged, "listed pair")));
    let evidence = ["Links", Status::Conserved.meaning()];
    (!conserved.is_empty()).then(|| Highlight::new(Topic::Verdicts, claim, evidence).naming(best).remarking(remark))
}

pub fn links(comparison: &Comparison) -> Option<Highlight> {
    comparison.pairs.first().filter(|_| comparison.signal.is_none_or(|signal| signal.is_present))?;
    let claim = match overlap(&comparison.problem(), &comparison.alignment) {
        Some(found) => format!("The aligned pairs share {}", counted(found.conserved_links, "link")),
        None => format!("A link typically differs by Δℓ = {}", significant(comparison.link_divergence?)),
    };
    let word = if is_of_the_paper(comparison) { "Fig. 3" } else { "Measured" };
    Some(Highlight::new(
        Topic::Links,
        claim,
        [word, "Over all links between aligned pairs. It is a description, and no test."],
    ))
}

pub fn sequence(comparison: &Comparison) -> Option<Highlight> {
    let found = sequence_association(comparison)?;
    let [low, high] = found.interval.map(|end| decimal(end, 2));
    let claim = format!("Conserved sequence and links correlate at {}", decimal(found.spearman, 2));
    let meaning =
        format!("Spearman's correlation of sequence score and excess link score. Its 95% interval is {low} to {high}.");
    Some(Highlight::new(Topic::Sequence, claim, ["Fig. 5", &meaning]))
}
