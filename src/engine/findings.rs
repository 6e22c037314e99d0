//! One pair's evidence, the clusters and the carried annotations, as the views want them.

use super::pairs::{best, resolve, row};
use super::search::Search;
use crate::kernel::Arrange;

use crate::analysis::conservation::peak_sample;
use crate::analysis::{ClusterRule, Suggestion, Transfer, rivals};
use crate::present::export::functions_in_words;
use crate::progress::Pace;
use crate::protocol::{
    ClusterList, ClusterRow, GainedTerm, PairDetail, PairName, TransferFilter, TransferPage, TransferRow, ask,
};
use crate::session::Study;

const MOST_ROWS: usize = 8;

pub async fn pair(study: &Study, name: Option<&PairName>, pace: &Pace) -> Option<PairDetail> {
    let comparison = study.comparison();
    let pair = name.map_or_else(|| best(comparison), |name| resolve(comparison, name))?;
    let mut scored = study.what_if(&[vec![pair], rivals(comparison, pair)].concat(), pace).await;
    let own = scored.remove(0);
    scored.arrange_by(|x, y| y.score().total_cmp(&x.score()));
    scored.truncate(MOST_ROWS);
    let others = comparison.pairs.iter().filter(|other| other.a != pair.0 && other.b != pair.1);
    let mut links: Vec<_> = others
        .map(|other| (other, comparison.link(pair, other.pair())))
        .filter(|(_, (a, b, _))| *a != 0.0 || *b != 0.0)
        .collect();
    // One link can weigh far more against a pair than any can for it, so each side gets half of the rows.
    links.arrange_by(|(_, x), (_, y)| y.2.link.total_cmp(&x.2.link));
    let (in_favour, against) = links.split_at(links.partition_point(|(_, link)| link.2.link > 0.0));
    let heaviest = in_favour.iter().take(MOST_ROWS / 2).chain(against.iter().rev().take(MOST_ROWS / 2)).copied();
    Some(PairDetail {
        pair: row(comparison, &own),
        conservation: comparison.conservation_of(pair).copied(),

        is_refitted: study.is_refitted(),
        peaks: [peak_sample(&comparison.a.network, pair.0.index()), peak_sample(&comparison.b.network, pair.1.index())]
            .map(|sample| sample.map(str::to_owned)),
        rivals: scored.iter().map(|rival| row(comparison, rival)).collect(),
        neighbours: heaviest
            .map(|(other, (a, b, score))| (row(comparison, other), [a.into(), b.into(), score.link]))
            .collect(),
    })
}

pub async fn clusters(study: &Study, rule: ClusterRule, pace: &Pace) -> ClusterList {
    let found = study.clusters(rule, pace).await;
    let comparison = study.comparison();
    let label = |&member: &usize| comparison.labels(found.pairs[member].pair())[rule.side as usize].to_owned();
    let rows = found.groups.iter().map(|group| ClusterRow {
        name: group.name(),
        preservation: group.preservation,
        genes: group.members.iter().map(label).collect(),
        score: group.score,
        false_discovery_rate: group.false_discovery_rate,
        terms: group.terms.iter().take(MOST_ROWS).cloned().collect(),
    });
    ClusterList { clusters: rows.collect(), threshold: found.threshold, clustered_genes: found.clustered.len() }
}

pub async fn transfers(study: &Study, asked: ask::Transfers, pace: &Pace) -> TransferPage {
    let (comparison, functions, search) = (study.comparison(), study.functions(pace).await, Search::new(&asked.search));
    let terms = comparison.annotations.as_ref().map_or(&[][..], |all| &all.terms);
    let is_sought: Vec<bool> = terms.iter().map(|term| search.finds(&term.name) || search.finds(&term.id)).collect();
    let is_wanted = |transfer: &&Transfer| {
        let passes = match asked.filter {
            TransferFilter::All => true,
            TransferFilter::BeyondOrthology => transfer.goes_beyond_orthology(),
            TransferFilter::Unannotated => transfer.is_first,
        };
        passes
            && (transfer.terms.iter().any(|gained| is_sought[gained.term as usize])
                || search.finds_pair(comparison.both_genes(), transfer.pair_with(transfer.terms[0].sources[0])))
    };
    let wanted: Vec<&Transfer> = functions.transfers.iter().filter(is_wanted).collect();
    let shown = wanted.iter().take(asked.rows).map(|transfer| {
        let label = |side, gene| comparison.genes(side).label(gene).to_owned();
        let named = |gained: &Suggestion| GainedTerm {
            name: terms[gained.term as usize].name.clone(),
            precision: gained.precision,
            sources: gained.sources.iter().map(|&source| label(transfer.to.other(), source)).collect(),
        };
        let mut gained = Vec::from_iter(&transfer.terms);
        gained.arrange_by_key(|gained| !is_sought[gained.term as usize]);
        TransferRow {
            gene: label(transfer.to, transfer.gene),
            to: transfer.to,
            pair: transfer.basis.pair(comparison).map(|pair| row(comparison, pair)),
            terms: gained.into_iter().map(named).collect(),
        }
    });
    TransferPage { summary: functions_in_words(functions, &asked.species), total: wanted.len(), rows: shown.collect() }
}
