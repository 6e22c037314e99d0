//! Finds the modules among some genes of one species: the communities of their strong links.

use super::leiden::communities;
use crate::analysis::PARAMS;
use crate::data::{Adjacency, Direction, Wiring};
use crate::progress::Pace;
use crate::random::Random;

/// A gene goes by its place among those that were searched.
pub struct FoundModules {
    pub members: Vec<Vec<usize>>,
    /// How many strong links each gene has.
    pub degrees: Vec<usize>,
    /// The weakest correlation that counts as strong.
    pub threshold: Option<f64>,
}

pub async fn find_modules(
    wiring: &Wiring,
    genes: &[usize],
    links_per_gene: usize,
    seed: u64,
    pace: &Pace,
) -> FoundModules {
    let (links, threshold) = strong_links(wiring, genes, links_per_gene, pace).await;
    let mut degrees = vec![0; genes.len()];
    links.iter().flatten().for_each(|&end| degrees[end] += 1);
    let mut members = communities(genes.len(), &links, &mut Random::new(seed, "clusters"), &pace.part(1.0, 1.0)).await;
    members.retain(|members| members.len() >= PARAMS.modules.smallest_module);
    FoundModules { members, degrees, threshold }
}

/// The strongest correlations, `links_per_gene` on average, and the weakest of those. In a link list, every positive link.
pub async fn strong_links(
    wiring: &Wiring,
    genes: &[usize],
    links_per_gene: usize,
    pace: &Pace,
) -> (Vec<[usize; 2]>, Option<f64>) {
    if let Some(adjacency) = wiring.adjacency() {
        return (positive_links(adjacency, genes), None);
    }
    let links = highest_correlations(wiring, genes, (genes.len() * links_per_gene).div_ceil(2), pace).await;
    (links.iter().map(|link| link.1).collect(), links.last().map(|link| f64::from(link.0)))
}

fn positive_links(adjacency: &Adjacency, genes: &[usize]) -> Vec<[usize; 2]> {
    let mut places = vec![None; adjacency.size()];
    genes.iter().enumerate().for_each(|(place, &gene)| places[gene] = Some(place));
    let mut links = Vec::new();
    for (from, &gene) in genes.iter().enumerate() {
        let linked = adjacency.neighbours(gene, Direction::Outgoing).iter().filter(|link| link.weight > 0.0);
        let others = linked.filter_map(|link| places[link.node as usize]).filter(|&to| to != from);
        links.extend(others.map(|to| [from.min(to), from.max(to)]));
    }
    links.sort_unstable();
    links.dedup();
    links
}

async fn highest_correlations(wiring: &Wiring, genes: &[usize], count: usize, pace: &Pace) -> Vec<(f32, [usize; 2])> {
    // Each band of genes meets only those from its own start on, which halves the work.
    const BAND: usize = 1024;
    let (mut links, mut floor) = (Vec::<(f32, [usize; 2])>::new(), 0.0);
    let prune = |links: &mut Vec<(f32, [usize; 2])>| {
        links.sort_by(|x, y| y.0.total_cmp(&x.0));
        links.truncate(count);
    };
    for (start, band) in (0..).step_by(BAND).zip(genes.chunks(BAND)) {
        let targets = wiring.towards(&genes[start..]);
        let step = targets.nodes_per_step();
        for (first, chunk) in (start..).step_by(step).zip(band.chunks(step)) {
            for (from, row) in (first..).zip(targets.strengths(chunk, Direction::Outgoing).iter_rows()) {
                let later = (from + 1..).zip(&row[from + 1 - start..]);
                links.extend(later.filter(|&(_, &link)| link > floor).map(|(to, &link)| (link, [from, to])));
                if links.len() > 2 * count {
                    prune(&mut links);
                    floor = links.last().map_or(floor, |link| link.0);
                }
            }
            pace.pause(first, genes.len()).await;
        }
    }
    prune(&mut links);
    links
}
