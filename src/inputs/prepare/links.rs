//! A network file under the user's choice of direction.

use super::Prepared;
use super::genes::Genes;
use crate::data::{Link, LinkList, Network};
use crate::notice::{NoticeKind, counted, thousands};
use crate::orthology::DroppedGenes;
use crate::read::content::{Direction, Graph, merge_repeats};
use crate::read::report::Report;

pub fn prepare(graph: &Graph, genes: &Genes, directed: bool, report: &mut Report) -> Prepared {
    let mut node_of = vec![0; graph.nodes.len()];
    for (members, node) in genes.members.iter().zip(0..) {
        members.iter().for_each(|&name| node_of[name as usize] = node);
    }
    let moved =
        |link: &Link| Link { from: node_of[link.from as usize], to: node_of[link.to as usize], weight: link.weight };
    // A link between two proteins of one gene is no link of that gene with itself.
    let is_within_gene =
        |link: &&Link| link.from != link.to && node_of[link.from as usize] == node_of[link.to as usize];
    let mut links = Vec::with_capacity(graph.links.len());
    links.extend(graph.links.iter().filter(|link| !is_within_gene(link)).map(moved));
    let between_genes = links.len();
    let both_ways = directed && graph.direction == Direction::Undirected;
    merge_repeats(&mut links, directed && !both_ways);
    if links.len() < graph.links.len() {
        let merged = match (genes.members.len() < graph.nodes.len(), graph.weighted) {
            (true, _) => "merged with another between the same genes, keeping the strongest",
            (false, true) => "merged with their reverse, keeping the stronger weight",
            (false, false) => "merged with their reverse",
        };
        let fates = [
            (links.len(), "kept"),
            (between_genes - links.len(), merged),
            (graph.links.len() - between_genes, "left out for lying within one gene"),
        ];
        report.account(graph.links.len(), "link", &fates);
    }
    report_shape(graph, &links, genes.members.len(), directed, report);
    if both_ways {
        report.warn(
            NoticeKind::Direction,
            "The file says that its links have no direction, so each was taken to run both ways.",
        );
        let reversed =
            links.iter().filter(|link| link.from != link.to).map(|link| Link { from: link.to, to: link.from, ..*link });
        links.extend(reversed.collect::<Vec<_>>());
    }
    let (names, index) = genes.nodes(&genes.members.iter().map(|members| members[0]).enumerate().collect::<Vec<_>>());
    Prepared { network: Network::Links(LinkList::new(names, links, directed)), index, dropped: DroppedGenes::default() }
}

fn report_shape(graph: &Graph, links: &[Link], nodes: usize, directed: bool, report: &mut Report) {
    let loops = links.iter().filter(|link| link.from == link.to).count();
    if loops > 0 {
        report.info(NoticeKind::LoopsKept, format!("Kept: {} of a node with itself.", counted(loops, "link")));
    }
    let mut is_linked = vec![false; nodes];
    links.iter().flat_map(|link| [link.from, link.to]).for_each(|node| is_linked[node as usize] = true);
    let lone = is_linked.iter().filter(|&&is_linked| !is_linked).count();
    if lone > 0 {
        report.info(NoticeKind::LoneNodes, format!("Kept: {} without a link.", counted(lone, "node")));
    }
    if let Some(sign) = sign_of_direction(graph).filter(|_| !directed) {
        report.warn(NoticeKind::Direction, format!("The network looks directed ({sign}), but is read as undirected. Choose directed links to keep their direction."));
    }
}

fn sign_of_direction(graph: &Graph) -> Option<String> {
    let (mut one_way, mut both_ways, mut unequal) = (0, 0, 0);
    for pair in graph.pairs() {
        match pair {
            [link] => one_way += usize::from(link.from != link.to),
            _ => {
                both_ways += 1;
                unequal += usize::from(pair[0].weight != pair[1].weight);
            }
        }
    }
    match graph.direction {
        Direction::Undirected => None,
        Direction::Directed => Some("the file says so".to_owned()),
        Direction::Unstated if unequal > 0 => {
            Some(format!("the weight differs by direction in {}", counted(unequal, "pair")))
        }
        Direction::Unstated if lists_experiments(graph, one_way, both_ways) => None,
        Direction::Unstated => (one_way > 0 && both_ways * 50 > one_way).then(|| {
            format!("of its pairs, {} stand both ways and {} one way", thousands(both_ways), thousands(one_way))
        }),
    }
}

/// A list with a row for each experiment repeats its pairs, in whichever order each experiment had them. So the pairs
/// that stand both ways are the much studied ones, whose links are also repeated most. Other repeats explain nothing.
fn lists_experiments(graph: &Graph, one_way: usize, both_ways: usize) -> bool {
    let share = |repeated: usize, links: usize| repeated as f64 / links.max(1) as f64;
    let [plain, reversed] = [share(graph.repeats.one_way, one_way), share(graph.repeats.both_ways, 2 * both_ways)];
    graph.repeats.entries > both_ways && (reversed >= 0.5 || reversed > 1.5 * plain)
}
