//! Where a gene has several listed partners, which of them have its role.

use crate::analysis::PARAMS;
use crate::record::{Comparison, CopyRole};

/// What is known of one listed pair.
#[derive(Clone, Copy)]
pub struct Evidence {
    pub is_conserved: bool,
    pub is_well_measured: bool,
}

/// The listed pairs of one gene.
#[derive(Clone, Copy)]
struct Partners {
    /// The two highest link scores.
    best: [f64; 2],
    conserved: usize,
}

/// One entry for each listed pair; `None` if neither of its genes has another partner.
pub fn copy_roles(comparison: &Comparison, evidence: &[Evidence]) -> Vec<Option<CopyRole>> {
    let ((size_a, size_b), none) = (comparison.sizes(), Partners { best: [f64::NEG_INFINITY; 2], conserved: 0 });
    let (mut of_a, mut of_b) = (vec![none; size_a], vec![none; size_b]);
    for (pair, evidence) in comparison.listed.iter().zip(evidence) {
        for Partners { best, conserved } in [&mut of_a[pair.a.index()], &mut of_b[pair.b.index()]] {
            *best = [best[0].max(pair.link_score), best[1].max(best[0].min(pair.link_score))];
            *conserved += usize::from(evidence.is_conserved);
        }
    }
    let roles = comparison.listed.iter().zip(evidence).map(|(pair, own)| {
        let (genes, score) = ([of_a[pair.a.index()], of_b[pair.b.index()]], pair.link_score);
        let [in_a, in_b] = genes.map(|gene| if gene.best[0] == score { gene.best[1] } else { gene.best[0] });
        let best_rival = in_a.max(in_b);
        let is_a_rival_conserved = genes.iter().any(|gene| gene.conserved > usize::from(own.is_conserved));
        // Where both genes kept a role with other partners, nothing was lost.
        let is_a_gene_without_role = genes.iter().any(|gene| gene.conserved == 0);
        best_rival.is_finite().then_some(match (own.is_conserved, is_a_rival_conserved) {
            (true, true) => CopyRole::Shared,
            (true, false) if score >= best_rival + PARAMS.verdicts.strong_evidence => CopyRole::Kept,
            (false, true)
                if own.is_well_measured && score <= -PARAMS.verdicts.strong_evidence && is_a_gene_without_role =>
            {
                CopyRole::Lost
            }
            _ => CopyRole::Unclear,
        })
    });
    roles.collect()
}
