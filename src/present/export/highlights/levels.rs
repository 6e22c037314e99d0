//! The highlights of two tables' levels, which need no alignment.

use super::{Highlight, Instance, Topic, Trust, correlation_in_words};
use crate::data::Pair;
use crate::kernel::Arrange;
use crate::notice::{counted, thousands};
use crate::present::export::{Digest, Export, NamedShift, Scope, in_signs, match_title};
use crate::present::plot::Target;
use crate::record::{Evidence, Findings, Lineages, Response, SetShift, Step};

/// A match is firm if it holds in this share of the resamples of the genes.
const FIRM_SUPPORT: f32 = 0.9;

fn grounds(evidence: Evidence) -> (Trust, &'static str) {
    match evidence {
        Evidence::Studies => (Trust::High, "Two studies or more of each species agree."),
        Evidence::Individuals => {
            (Trust::Medium, "Replicates agree, but it takes a second study to tell species from study.")
        }
        Evidence::None => (Trust::Low, "At least one side was measured just once, so chance is not ruled out."),
        Evidence::Unrecorded => (Trust::Low, "An earlier release found this, and did not say on what evidence."),
    }
}

/// It counts all shifted pairs, as their table does, and names genes that have the strongest evidence, each once.
pub fn shifts(findings: &Findings, species: &str) -> Option<Highlight> {
    let ranking = &findings.shifts.as_ref()?.ranking;
    let shifted = ranking.shifted_pairs();
    let evidence =
        if shifted.is_empty() { &ranking.pairs } else { shifted }.iter().map(|(_, step)| step.evidence).max()?;
    let differ = match (evidence, shifted.len()) {
        (_, 0) => {
            let evidence = (grounds(evidence).0, "Smaller differences, and those of faint genes, are not ruled out.");
            return Some(Highlight::new(Topic::Shifts, "No ortholog clearly differs fourfold".to_owned(), evidence));
        }
        (Evidence::None, _) => "may differ",
        (_, 1) => "differs",
        _ => "differ",
    };
    let claim = format!("{} {differ} fourfold or more", counted(shifted.len(), "ortholog pair"));
    let instance = |&(pair, step): &(Pair, Step)| {
        let shift = NamedShift::of(findings, step);
        Instance {
            name: match_title(findings.genes().labels(pair)),
            detail: format!("{} in {species} {}", in_signs(&shift.size_in_words()), shift.samples[0]),
            target: Some(Target::Genes(findings.genes().names(pair).map(str::to_owned))),
        }
    };
    let leading = ranking.pairs[..ranking.leading].iter().filter(|(_, step)| step.evidence == evidence);
    let surest = shifted.iter().filter(|(_, step)| step.evidence == evidence).count();
    let highlight = Highlight::new(Topic::Shifts, claim, grounds(evidence));
    Some(highlight.holding_for(surest, shifted.len()).naming(leading.map(instance)))
}

/// It is trusted as far as its middling shift.
pub fn lineages(lineages: &Lineages) -> Option<Highlight> {
    let mut evidence: Vec<Evidence> = lineages.shifted().map(|step| step.evidence).collect();
    evidence.arrange();
    let tested = counted(lineages.ranked().len(), "gene");
    let claim = format!("{} of {tested} changed fourfold or more on one branch", thousands(evidence.len()));
    let grounds = match *evidence.get(evidence.len() / 2)? {
        Evidence::Studies => (Trust::Medium, "Several data sets on each side agree, though they may be of one study."),
        weaker => grounds(weaker),
    };
    Some(Highlight::new(Topic::Shifts, claim, grounds))
}

pub fn samples(findings: &Findings, species: &[String; 2]) -> Highlight {
    let (digest, map, matches) = (Digest::of(findings), &findings.map, findings.map.matches());
    let firm = matches.iter().filter(|&&pair| map.support_of(pair) >= FIRM_SUPPORT).count();
    let evidence = match map.namesakes {
        Some(_) => (Trust::Medium, "They were matched by their names, and not by the data.".to_owned()),
        None if matches.is_empty() => (Trust::Medium, "No two samples share enough marker genes.".to_owned()),
        None => (
            if 4 * firm >= 3 * matches.len() { Trust::High } else { Trust::Medium },
            format!(
                "Shared marker genes make the matches, and {} of {} hold when the genes are resampled.",
                thousands(firm),
                thousands(matches.len())
            ),
        ),
    };
    Highlight::new(Topic::Samples, digest.matches_in_words(species), evidence).remarking(digest.lone_in_words(species))
}

/// In the first sample that has any.
pub fn responses(export: Export<'_>) -> Option<Highlight> {
    let scope = Scope::of_pair(export)?;
    let found = scope.found.responses.first()?;
    let place = match_title(scope.sample_names(found.sample));
    let claim = format!("The responses in {place} {}", correlation_in_words(found.correlation?));
    let differing = scope.responding_differently(0);
    let instance = |&(gene, response): &(usize, Response)| Instance {
        name: scope.gene_label(gene),
        detail: {
            let pattern = scope.pattern_in_words(response.pattern, found.other);
            format!("responds {}{}", pattern[..1].to_lowercase(), &pattern[1..])
        },
        target: Some(Target::Genes(scope.gene_names(gene, found.other).map(str::to_owned))),
    };
    let has_rates = found.genes.iter().flatten().any(|response| response.q_value.is_some());
    let evidence = match has_rates {
        true => {
            (Trust::Medium, "Replicates bear out these genes. Noise, and unlike designs, lower the correlation too.")
        }
        false => grounds(Evidence::None),
    };
    Some(Highlight::new(Topic::Responses, claim, evidence).naming(differing.iter().map(instance)))
}

pub fn pathways(export: Export<'_>) -> Option<Highlight> {
    let scope = Scope::of_pair(export)?;
    let mut seen = std::collections::BTreeSet::new();
    let moved: Vec<&SetShift> =
        scope.found.set_shifts.iter().filter(|shift| shift.has_moved() && seen.insert(shift.set)).collect();
    let evidence = grounds(moved.iter().map(|shift| shift.evidence).min()?);
    let instance = |shift: &&SetShift| Instance {
        name: scope.found.sets[shift.set].name.clone(),
        detail: format!(
            "{} in {} {}",
            if shift.log2_fold > 0.0 { "lower" } else { "higher" },
            scope.species(0),
            scope.sample_names(shift.sample)[0]
        ),
        target: None,
    };
    let claim =
        format!("{} of {} moved as a whole", thousands(moved.len()), counted(scope.found.sets.len(), "gene set"));
    Some(Highlight::new(Topic::Pathways, claim, evidence).naming(moved.iter().map(instance)))
}
