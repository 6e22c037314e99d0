//! The findings on three or more species, in sentences.

use super::Export;
use crate::analysis::phylogeny::{agreed_sets, corrects_composition};
use crate::data::{Clade, FEWEST_SPECIES_FOR_LINEAGES};
use crate::notice::{NoticeKind, counted, joined_by_and, percent, significant, thousands};
use crate::record::{Lineages, Orthogroup, Phylogeny};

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
        let (tested, groups) = (lineages.ranked().len(), self.record.matched_samples.groups.iter());
        if tested == 0 {
            return "Too few samples match across the species to place any change on the tree.".to_owned();
        }
        format!(
            "Of {} tested in {} that match in three species or more, {} changed at least fourfold in one sample on one branch, at a false discovery rate of 5%.",
            counted(tested, "gene"),
            counted(groups.filter(|group| group.species() >= FEWEST_SPECIES_FOR_LINEAGES).count(), "sample"),
            thousands(lineages.shifted().count()),
        )
    }

    /// What became of one gene.
    pub fn step_in_words(self, found: &Phylogeny, lineages: &Lineages, gene: &Orthogroup) -> String {
        let (label, tree) = (&gene.label, &found.tree);
        let Some(step) = gene.step else {
            return format!("{label} was not tested: that takes values in three matched samples of three species.");
        };
        let (branch, sample) =
            (branch_title(tree.clades[step.branch], self.names), &self.record.matched_samples.groups[step.group].name);
        let (verb, opposite) = if step.log2_fold > 0.0 { ("rose", "fell") } else { ("fell", "rose") };
        let fold = libm::exp2(step.log2_fold.abs());
        let fold = if fold < 10.0 { format!("{fold:.1}") } else { thousands(fold.round() as usize) };
        let mut words = match step.is_shifted() {
            true => {
                format!("{label} {verb} {fold}-fold in {sample}, against its other samples, on the branch to {branch}.")
            }
            false => format!(
                "{label} has no shift that is both fourfold and sure. Its surest step is {fold}-fold, in {sample}, on the \
                 branch to {branch} (false discovery rate {}).",
                significant(step.q_value)
            ),
        };
        if step.is_shifted() && tree.is_at_root(step.branch) {
            words += &format!(" Or it {opposite} on the way to the other species: only an outgroup could tell.");
        }
        if step.is_shifted() && step.branch_probability < SURE_BRANCH {
            words += &format!(" The branch is uncertain: its probability is {}.", percent(step.branch_probability));
        }
        if gene.has_copies() {
            words += match lineages.are_copies_summed {
                true => " Where a species has several copies, they are summed.",
                false => " Where a species has several copies, the most expressed stands for them.",
            };
        }
        words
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
            words += &format!(
                " For each of {}, a step in one group of samples on one branch was fitted by generalised least squares, \
                 against Brownian motion on the tree, the variance of each measurement, and an offset for the gene in each \
                 species. A family's copies were {}. The surest step was tested by a moderated t, and called a shift if it \
                 was at least fourfold, at a false discovery rate of 5% (Bonferroni over branches and groups, \
                 Benjamini–Hochberg over genes).",
                counted(lineages.ranked().len(), "orthogroup"),
                if lineages.are_copies_summed { "summed" } else { "represented by the most expressed" },
            );
            if super::notices(record).iter().any(|notice| notice.kind == NoticeKind::RangesMadeEqual) {
                words += " The tables had first been scaled to one range.";
            }
            if corrects_composition(lineages.genes.len(), record.matched_samples.groups.len()) {
                words += " Before the fit, each sample's departures from the other species were regressed on the genes' \
                    mean profiles, and the residuals kept.";
            }
            if !lineages.terms.is_empty() {
                words +=
                    " Terms were tested for enrichment among the tested genes that have any, by Fisher's exact test.";
            }
        }
        words
    }
}
