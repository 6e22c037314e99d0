//! The findings on three or more species, in sentences.

use super::Export;
use super::digest::Tally;
use super::methods::MODEL;
use super::shift_words::{cautions, levels_in_words, ratio_in_words};
use crate::analysis::phylogeny::agreed_sets;
use crate::data::Clade;
use crate::notice::{counted, joined_by_and, percent, significant};
use crate::record::{Evidence, Lineages, Orthogroup, Phylogeny, ShiftKind};

/// A branch is worth a doubt below this probability.
const SURE_BRANCH: f64 = 0.9;

/// "Human", or "the ancestor of Human, Chimpanzee and Gorilla".
pub fn branch_title(clade: Clade, species: &[String]) -> String {
    let names: Vec<&str> = clade.members().map(|member| species[member].as_str()).collect();
    format!("{}{}", if names.len() > 1 { "the ancestor of " } else { "" }, joined_by_and(&names))
}

impl Export<'_> {
    pub fn phylogeny_in_words(self, found: &Phylogeny) -> String {
        let tree = match (found.is_tree_given, &found.lineages) {
            (true, _) => "The tree is the one that was given.",
            (false, Some(_)) => {
                "The tree is built from the expression, and its root is a guess: give a tree if you know it."
            }
            (false, None) => {
                "The tree is built from how well aligned links agree, which also reflects how each network was measured."
            }
        };
        let agreed = (!found.alignments.is_empty()).then(|| {
            let sets = agreed_sets(self.names.len(), &found.alignments).len();
            format!(
                "The alignments of all {} species agree on {} with one gene from each.",
                self.names.len(),
                counted(sets, "set")
            )
        });
        let shifts = found.lineages.as_ref().map(|lineages| self.shifts_in_words(lineages));
        [shifts, agreed, Some(tree.to_owned())].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }

    fn shifts_in_words(self, lineages: &Lineages) -> String {
        let steps = lineages.genes.iter().filter_map(|gene| gene.step.as_ref());
        let place = match self.record.matched_samples.across_species() {
            [] => return "No samples match across the species, so no change can be placed on the tree.".to_owned(),
            [only] => format!("on one branch in {}", only.name),
            all => format!("on one branch in at least one of {}", counted(all.len(), "matched sample")),
        };
        let has_several = steps.clone().any(|step| step.is_shifted && step.evidence == Evidence::Studies);
        let caveat = if has_several { " Each species counts as a data set, even if all are of one study." } else { "" };
        Tally::of(steps.clone()).in_words(&counted(steps.count(), "tested gene"), &place) + caveat
    }

    /// What became of one gene: a sentence on the plain levels, which its figure shows, and then the reservations.
    pub fn step_in_words(self, found: &Phylogeny, lineages: &Lineages, gene: &Orthogroup) -> [String; 2] {
        let (label, tree) = (&gene.label, &found.tree);
        let Some(step) = gene.step else {
            let finding = format!("{label} was not tested: two species must have it in the same matched samples.");
            return [finding, String::new()];
        };
        let (branch, sample) =
            (branch_title(tree.clades[step.branch], self.names), &self.record.matched_samples.groups[step.sample].name);
        let (verb, opposite) = if step.log2_fold > 0.0 { ("rose", "fell") } else { ("fell", "rose") };
        let (fold, groups) = (significant(libm::exp2(step.log2_fold.abs())), &self.record.matched_samples.groups);
        let are_ratios = lineages.differences.are_ratios;
        let size = step.levels.map_or(format!(", {fold}-fold against its other samples"), |[others, below]| {
            let (ratio, levels) =
                (ratio_in_words([below, others], are_ratios), levels_in_words([below, others], are_ratios));
            format!(": it is {ratio} there than in the other species ({levels})")
        });
        let finding = match step.is_shifted {
            true => format!("{label} {verb} in {sample} on the branch to {branch}{size}."),
            false => format!("{label} has no shift that is both fourfold and sure."),
        };
        let mut words = match step.kind {
            _ if !step.is_shifted => format!(
                "Its surest step is {fold}-fold, in {sample}, on the branch to {branch}{}.",
                step.q_value.map(|rate| format!(" (false discovery rate {})", significant(rate))).unwrap_or_default()
            ),
            _ if groups.len() == 1 || step.levels.is_none() => String::new(),
            ShiftKind::Throughout => format!("It {verb} in all matched samples."),
            ShiftKind::InSample => {
                format!("Allowing for the other samples, the shift is {fold}-fold.")
            }
        };
        if step.is_shifted {
            words += &cautions(&step, step.moves_with.map(|marked| groups[marked].name.as_str()));
        }
        if step.is_shifted && tree.is_at_root(step.branch) {
            words += &format!(" Or it {opposite} on the way to the other species: only an outgroup could tell.");
        }
        if step.is_shifted && step.branch_probability < SURE_BRANCH {
            words += &format!(" The branch is uncertain: its probability is {}.", percent(step.branch_probability));
        }
        if gene.has_copies() {
            words += match lineages.are_copies_summed {
                true => " Where a species has several copies, they are summed.",
                false => " Where a species has several copies, the most expressed stands for them.",
            };
        }
        [finding, words.trim_start().to_owned()]
    }

    /// Its part of the paragraph on methods.
    pub(super) fn phylogeny_methods(self, found: &Phylogeny) -> String {
        let (record, mut words) = (self.record, String::new());
        if !found.alignments.is_empty() {
            words += &format!(
                " Each two networks were aligned by its Bayesian method, after Berg and Lässig (PNAS, 2006; seed {}).",
                record.settings.seed
            );
        }
        words += match found.lineages {
            None => " The distance of two species is one minus the correlation of the links among their aligned genes.",
            Some(_) => {
                " The distance of two species is one minus the correlation of their orthologs' centred profiles."
            }
        };
        words += match found.is_tree_given {
            true => " The tree's shape was given.",
            false => " The tree was built by neighbour joining, and rooted on the branch that holds its midpoint.",
        };
        if let Some(lineages) = &found.lineages {
            let is_current = lineages.genes.iter().filter_map(|gene| gene.step).all(|step| step.is_current());
            let tested = counted(lineages.ranked().len(), "orthogroup");
            words += &match is_current {
                true => format!(
                    " For each of {tested}, with its copies summed, a step was fitted on each branch in each sample.{MODEL}"
                ),
                false => format!(
                    " For each of {tested}, a step on one branch in one sample was tested by that release's method."
                ),
            };
            if !lineages.terms.is_empty() {
                words +=
                    " Terms were tested for enrichment among the tested genes that have any, by Fisher's exact test.";
            }
        }
        words
    }
}
