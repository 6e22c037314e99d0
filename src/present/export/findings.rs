//! The table of the clusters.

use super::groups::{PRESERVATION_COLUMNS, preservation_cells};
use super::{Cell, Table};
use crate::analysis::{Cluster, Clusters};
use crate::record::Comparison;

pub fn clusters<'a>(comparison: &Comparison, clusters: &Clusters) -> Table<'a> {
    let row = |(cluster, number): (&Cluster, usize)| {
        let score = cluster.score;
        let mut cells = vec![Cell::Count(number), Cell::Count(score.pairs)];
        cells.extend([0, 1].map(|which| Cell::from(score.link_divergence.map(|both| both[which]))));
        cells.extend(
            score.excess_link_score.into_iter().chain([score.p_value, cluster.false_discovery_rate]).map(Cell::from),
        );
        let genes = |side: usize| {
            cluster.members.iter().map(|&member| comparison.names(clusters.pairs[member].pair())[side]).collect()
        };
        let lists: [Vec<&str>; 3] = [cluster.terms.iter().map(|term| term.name.as_str()).collect(), genes(0), genes(1)];
        cells.extend(lists.map(|list| Cell::Text(list.join("; ").into())));
        cells.push(Cell::Text(cluster.name().into()));
        cells.extend(preservation_cells(cluster.preservation));
        cells
    };
    let columns = "cluster pairs link_divergence matched_link_divergence excess_link_score matched_excess_link_score \
                   p_value q_value enriched_terms genes_a genes_b name";
    Table {
        name: "clusters",
        columns: columns.split(' ').chain(PRESERVATION_COLUMNS).collect(),
        rows: clusters.groups.iter().zip(1..).map(row).collect(),
    }
}
