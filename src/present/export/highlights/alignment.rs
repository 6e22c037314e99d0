//! The highlights of an alignment.

use super::{Highlight, Instance, Topic, Trust, correlation_in_words};
use crate::analysis::self_check::CONFIDENT;
use crate::analysis::{self, Background, Cluster, Clusters, Complex, Preservation, overlap, sequence_association};
use crate::data::Side;
use crate::kernel::Arrange;
use crate::notice::{counted, decimal, percent, significant, thousands};
use crate::present::export::match_title;
use crate::present::plot::Target;
use crate::record::{Comparison, Recovery, ScoredPair, SelfCheck, Status, Truth};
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
    let evidence = (Trust::High, "The method does not see the true pairs.");
    (all.of > 0).then(|| Highlight::new(Topic::Truth, claim, evidence).remarking(remark))
}

/// Those that the list bears out, since any dense complex matches any other. One that holds most pairs is the network.
pub fn complexes(comparison: &Comparison) -> Option<Highlight> {
    let mut found = analysis::complexes(comparison);
    let groups = found.len();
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
    let others =
        (groups > found.len()).then(|| format!(" With fewer, {} more may be chance.", thousands(groups - found.len())));
    let evidence = (
        Trust::Medium,
        format!("Each has links in both species, and several listed pairs.{}", others.unwrap_or_default()),
    );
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
        let unchecked = (Trust::Low, "It pairs genes by chance too, and does not say which.".to_owned());
        let evidence = comparison.self_check.get().map_or(unchecked, by_self_check);
        return (!new.is_empty()).then(|| Highlight::new(Topic::NewPairs, claim, evidence));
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
    let unchecked =
        (Trust::Medium, "By the model each is likelier right than wrong. No self-check has tested that.".to_owned());
    let evidence = comparison.self_check.get().map_or(unchecked, by_self_check);
    Some(Highlight::new(Topic::NewPairs, claim, evidence).naming(new.iter().map(instance)))
}

/// Pairs that the list lacks are to be trusted as far as right calls outnumber false ones.
fn by_self_check(check: &SelfCheck) -> (Trust, String) {
    let trust = match check.recovered {
        found if found >= 0.5 && found > 10.0 * check.false_call_rate => Trust::High,
        found if found >= 0.1 && found > 2.0 * check.false_call_rate => Trust::Medium,
        _ => Trust::Low,
    };
    let [found, invented] = [check.recovered, check.false_call_rate].map(percent);
    (
        trust,
        format!(
            "The self-check finds {found} of hidden partners, and invents one for {invented} of genes that have none."
        ),
    )
}

/// It counts all modules, as their table does.
pub fn modules(comparison: &Comparison, clusters: &Clusters, species: &[String; 2]) -> Option<Highlight> {
    let (all, side) = (&clusters.groups, clusters.rule.side as usize);
    let telling = all.iter().enumerate().filter(|(_, module)| module.members.len() >= TELLING_MODULE);
    let instance =
        |place, module: &Cluster, detail| Instance { name: module.name(), detail, target: Some(Target::Module(place)) };
    if is_of_the_paper(comparison) {
        telling.clone().next()?;
        let mut passing: Vec<_> = all.iter().enumerate().collect();
        passing.retain(|(_, module)| module.false_discovery_rate <= FALSE_DISCOVERY_RATE);
        passing.arrange_by(|x, y| x.1.score.p_value.total_cmp(&y.1.score.p_value));
        let claim = format!(
            "{} {} more conserved than other genes",
            some_of(passing.len(), all.len(), "cluster"),
            are(passing.len().max(1))
        );
        let evidence = (Trust::Medium, "As in Fig. 4, against genes whose links are as strong.");
        let best = passing.iter().take(2).map(|&(place, module)| {
            instance(place, module, format!("ΔS = {}", decimal(module.score.excess_link_score[0], 2)))
        });
        return Some(Highlight::new(Topic::Modules, claim, evidence).naming(best));
    }
    let tested: Vec<_> = telling.filter(|(_, module)| module.preservation.z().is_some()).collect();
    let reaching = |bound: f64| all.iter().filter(|module| module.preservation.z() >= Some(bound)).count();
    let (count, strong) = (reaching(Preservation::WEAK), reaching(Preservation::STRONG));
    let (own, other) = (&species[side], &species[1 - side]);
    let modules = some_of(count, all.len(), "module");
    let (claim, evidence) = match count {
        0 => (
            format!("{modules} of {own} stands out in {other} too"),
            (
                Trust::Low,
                "The test asks for denser links than other genes have. Single links may be conserved all the same."
                    .to_owned(),
            ),
        ),
        _ => (
            format!("{modules} of {own} {} preserved", are(count)),
            (
                if strong > 0 { Trust::High } else { Trust::Medium },
                format!("Their orthologs in {other} are linked beyond chance. A small module can miss that test."),
            ),
        ),
    };
    let ends = [("best preserved", tested.first()?), ("least preserved", tested.last()?)]
        .into_iter()
        .take(tested.len().min(2 * count));
    let ends = ends.map(|(rank, &(place, module))| instance(place, module, rank.to_owned()));
    Some(Highlight::new(Topic::Modules, claim, evidence).holding_for(strong, count).naming(ends))
}

pub fn verdicts(comparison: &Comparison) -> Option<Highlight> {
    let conserved = comparison.with_status(Status::Conserved).count();
    let claim = format!("The links confirm {}", some_of(conserved, comparison.listed.len(), "listed pair"));
    let diverged = comparison.with_status(Status::Diverged).count();
    let others = match diverged {
        0 => String::new(),
        _ => format!(" Of the others, {} {} shown to have diverged.", thousands(diverged), are(diverged)),
    };
    let evidence = (Trust::High, format!("Their links match better than those of random pairs.{others}"));
    (conserved > 0).then(|| Highlight::new(Topic::Verdicts, claim, evidence))
}

pub fn links(comparison: &Comparison) -> Option<Highlight> {
    comparison.pairs.first().filter(|_| comparison.signal.is_none_or(|signal| signal.is_present))?;
    let (claim, caveat) = match overlap(&comparison.problem(), &comparison.alignment) {
        Some(found) => (
            format!("The aligned pairs share {}", counted(found.conserved_links, "link")),
            "The alignment seeks shared links, so some are chance.",
        ),
        None => (
            format!("A link typically differs by Δℓ = {}", significant(comparison.link_divergence?)),
            "Noise in either network adds to that difference.",
        ),
    };
    Some(Highlight::new(Topic::Links, claim, (Trust::Medium, caveat)))
}

pub fn sequence(comparison: &Comparison) -> Option<Highlight> {
    let found = sequence_association(comparison)?;
    let [low, high] = found.interval.map(|end| decimal(end, 2));
    let claim = format!("Conserved sequence and links {}", correlation_in_words(found.spearman));
    let evidence =
        format!("As in Fig. 5, over {}. The 95% interval is {low} to {high}.", counted(found.points, "pair"));
    Some(Highlight::new(Topic::Sequence, claim, (Trust::Medium, evidence)))
}
