//! The genes of B that stand in for a listed partner, to show what a pair scores by chance.
//!
//! The profile score also reads a gene's level and variance, which orthologs share even if their profiles are noise. So
//! in a table, a partner gives way only to genes that are like it in both, and a pair is conserved only for what it
//! shares beyond that.

use crate::analysis::PARAMS;
use crate::data::NodeB;
use crate::kernel::Arrange;
use crate::random::Random;
use crate::record::Comparison;

pub struct Rivals {
    /// Genes that are alike. A link list has one group.
    groups: Vec<Vec<NodeB>>,
    /// For each gene of B that may be a partner.
    group_of: Vec<usize>,
}

impl Rivals {
    pub fn new(comparison: &Comparison) -> Self {
        let (size, listed) = (comparison.b.size(), &comparison.listed);
        let mut genes: Vec<NodeB> = if listed.len() < PARAMS.verdicts.fewest_listed {
            (0..size).map(NodeB::new).collect()
        } else {
            listed.iter().map(|pair| pair.b).collect()
        };
        let mut group_of = vec![0; size];
        let Some([_, table]) = comparison.tables() else { return Self { groups: vec![genes], group_of } };
        let (levels, variances): (Vec<f64>, Vec<f64>) = (0..size).map(|gene| table.moments(gene)).unzip();
        genes.arrange();
        genes.dedup();
        let bands = (genes.len() / (PARAMS.verdicts.groups_in_band * PARAMS.verdicts.smallest_group))
            .min(PARAMS.verdicts.rival_bands);
        let groups_of_band = |band: Vec<NodeB>| {
            let count = (band.len() / PARAMS.verdicts.smallest_group).min(PARAMS.verdicts.groups_in_band);
            divided(band, &variances, count)
        };
        let groups: Vec<_> = divided(genes, &levels, bands).into_iter().flat_map(groups_of_band).collect();
        for (group, members) in groups.iter().enumerate() {
            members.iter().for_each(|gene| group_of[gene.index()] = group);
        }
        Self { groups, group_of }
    }

    pub fn draw(&self, partner: NodeB, random: &mut Random) -> NodeB {
        let group = &self.groups[self.group_of[partner.index()]];
        group[random.below(group.len())]
    }
}

/// Into `count` parts of like size, and at least one, by rising `values`.
fn divided(mut genes: Vec<NodeB>, values: &[f64], count: usize) -> Vec<Vec<NodeB>> {
    genes.arrange_by(|x, y| values[x.index()].total_cmp(&values[y.index()]));
    let start = |part: usize| part * genes.len() / count.max(1);
    (0..count.max(1)).map(|part| genes[start(part)..start(part + 1)].to_vec()).collect()
}
