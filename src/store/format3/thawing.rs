//! From the format's tables to a record. Other programs can write these tables too, so nothing in them is trusted.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::{DataSetEntry, GeneName, Project, SpeciesEntry, UnlinkedRow, functions, orthology, samples};
use crate::data::{
    DataSet, Expression, FEWEST_SPECIES_FOR_LINEAGES, GenesOfTwo, Inputs, LeftOutPair, Link, LinkList, ListedPair,
    Matching, Measurements, Names, Network, Pair, Replicate, Similarity, Species, WiredNetwork,
};
use crate::kernel::{Arrange, Matrix};
use crate::notice::{self, Error, Level};
use crate::progress::Pace;
use crate::record::{Candidate, Comparison, Conservation, DivergenceTest, Provenance, Record, ScoredPair};
use crate::score::Relation;
use crate::settings::{Correlation, Settings, SpeciesId};
use crate::store::archive::damaged;
use crate::store::format2::{
    AnnotationRow, ComparisonEntry, ComparisonTables, GeneRow, LeftOutRow, LinkRow, MeasurementTables, NetworkKind,
    NetworkTable, Notice, PairRow, ReplicateRow, SpeciesTables, Text,
};
use crate::store::frozen::Frozen;

impl Project {
    pub async fn into_record(self, pace: &Pace) -> Result<Record, Error> {
        let unlinked = self.unlinked.into_iter().chain(std::iter::repeat_with(Vec::new));
        let (manifest, mut tables) = (self.manifest, self.data_sets.into_iter().zip(unlinked));
        let count = manifest.species.len();
        let pair = manifest.pair.each_ref().map(|id| id.parse().ok().filter(|id: &SpeciesId| id.index() < count));
        let ([Some(a), Some(b)], true) = (pair, count <= SpeciesId::MOST && pair[0] < pair[1]) else {
            return Err(damaged("its pair is not of its species"));
        };
        let all = SpeciesId::all().zip(&manifest.species).map(|(id, entry)| species(id, entry, &mut tables));
        let (species, annotated): (Vec<_>, Vec<_>) = all.collect::<Result<_, _>>()?;
        let list = |rows, best_hits| orthology::thaw(rows, &species, best_hits).map(Arc::new);
        let phylogeny = self.phylogeny.map(|stored| stored.thaw(&species, manifest.sample_groups.len())).transpose()?;
        let mut inputs = Inputs {
            orthology: list(&self.orthology, manifest.best_hits)?,
            graded_hits: None,
            descriptions: Arc::new(self.descriptions.into_iter().map(|row| (row.gene.0, row.description.0)).collect()),
            sequence_scores: manifest.has_sequence_scores.then(|| list(&self.sequence_scores, None)).transpose()?,
            tree: phylogeny.as_ref().filter(|found| found.is_tree_given).map(|found| found.tree.clone()),
            annotations: manifest
                .has_annotations
                .then(|| functions::annotations(&self.terms, &annotated))
                .transpose()?,
            gene_sets: functions::gene_sets(&self.gene_sets, count)?,
            corrections: Default::default(),
            species,
        };
        let maps = manifest.sample_maps.into_iter().zip(self.sample_maps);
        let matched = samples::matched_samples(maps, manifest.sample_groups, &inputs)?;
        inputs.corrections = matched.maps.iter().map(|(&ids, map)| (ids, map.corrections.clone())).collect();

        let (inputs, mut aligned) = (Arc::new(inputs), None);
        let settings =
            Settings { reference: manifest.reference, ordered: manifest.ordered, ..manifest.settings.thaw()?.0 };
        let stored = (&self.shifts[..], self.differences);
        let findings = manifest
            .findings
            .map(|entry| samples::findings(entry, stored, &inputs, &matched, ([a, b], settings.ordered)));
        let findings = findings.transpose()?.map(Arc::new);
        if let Some((entry, (tables, genes))) = manifest.comparisons.into_iter().next().zip(self.comparison) {
            let both = [0, 1].map(|side| (&inputs.species[[a, b][side].index()], &manifest.list_worths[side]));
            let fits = |(species, worths): &(&Species, &Vec<f32>)| {
                let are_shares = worths.iter().all(|worth| (0.0..=1.0).contains(worth));
                worths.is_empty() || are_shares && worths.len() == species.link_lists().len()
            };
            if !both.iter().all(fits) {
                return Err(damaged("the worths are not those of its link lists"));
            }
            let [in_a, in_b] = both.map(|(species, worths)| species.aligned_network(worths));
            let networks = [
                wired(&in_a, &genes[0], settings.correlation, &pace.nth(0, 2)).await?,
                wired(&in_b, &genes[1], settings.correlation, &pace.nth(1, 2)).await?,
            ];
            let mut comparison = comparison(entry, tables, networks)?;
            comparison.list_worths = manifest.list_worths;
            comparison.take_functions_from(&inputs, [a, b]);
            (comparison.settings.reference, comparison.settings.ordered) =
                (settings.reference.clone(), settings.ordered);
            aligned = Some(Arc::new(comparison));
        }
        if if count < FEWEST_SPECIES_FOR_LINEAGES {
            aligned.is_none() && findings.as_ref().is_none_or(|found| found.can_be_aligned())
        } else {
            phylogeny.is_none()
        } {
            return Err(damaged("it holds no result"));
        }
        Ok(Record {
            provenance: Provenance { netkin_version: manifest.netkin_version, example: manifest.example.thaw()? },
            settings,
            inputs,
            notices: manifest.notices.into_iter().map(notice).collect(),
            matched_samples: Arc::new(matched),
            phylogeny: phylogeny.map(Arc::new),
            pair: [a, b],
            findings,
            comparison: aligned,
        })
    }
}

/// Takes its data sets' tables out of those of all species.
fn species(
    id: SpeciesId,
    entry: &SpeciesEntry,
    tables: &mut impl Iterator<Item = ((SpeciesTables, Vec<GeneName>), Vec<UnlinkedRow>)>,
) -> Result<(Species, Vec<AnnotationRow>), Error> {
    let ids = id.data_sets().take(entry.data_sets.len()).map(|id| id.to_string());
    if entry.data_sets.is_empty() || !ids.eq(entry.data_sets.iter().map(|data_set| data_set.id.clone())) {
        return Err(damaged("its species are out of order"));
    }
    let (mut data_sets, mut annotations, mut genes) = (Vec::new(), Vec::new(), HashMap::<String, usize>::new());
    for (entry, ((tables, joined), unlinked)) in entry.data_sets.iter().zip(tables) {
        let network = network(entry, tables.genes, tables.network, &unlinked)?;
        let names: Vec<&str> = if data_sets.is_empty() {
            network.names().iter().collect()
        } else {
            joined.iter().map(|row| &*row.gene.0).collect()
        };
        let place = |name: &str| {
            let next = genes.len();
            *genes.entry(name.to_owned()).or_insert(next)
        };
        let genes = names.into_iter().map(place).collect();
        data_sets.push(DataSet { file: entry.name.clone(), genes, network: Arc::new(network) });
        annotations.extend(tables.annotations);
    }
    Ok((Species::new(data_sets).ok_or_else(|| damaged("a data set's genes are not its species'"))?, annotations))
}

/// The network among the `aligned` genes, in their order.
async fn wired(
    all: &Arc<Network>,
    aligned: &[GeneName],
    correlation: Correlation,
    pace: &Pace,
) -> Result<Arc<WiredNetwork>, Error> {
    let place = places(all.names().iter());
    let nodes = aligned.iter().map(|row| place(&row.gene)).collect::<Result<Vec<_>, _>>()?;
    Ok(WiredNetwork::new(Network::shared_part(all, &nodes), correlation, pace).await)
}

/// Finds a name's place in a list.
pub(super) fn places<'a>(names: impl Iterator<Item = &'a str>) -> impl Fn(&Text) -> Result<usize, Error> {
    let places: HashMap<&str, usize> = names.zip(0..).collect();
    move |Text(name)| places.get(name.as_str()).copied().ok_or_else(|| damaged(format!("\"{name}\" is unknown")))
}

fn network(
    entry: &DataSetEntry,
    genes: Vec<GeneRow>,
    table: NetworkTable,
    unlinked: &[UnlinkedRow],
) -> Result<Network, Error> {
    let (names, symbols) = genes.into_iter().map(|GeneRow { gene, symbol }| (gene.0, symbol.0)).unzip();
    let genes = if entry.has_symbols { Names::new(names).with_labels(symbols) } else { Names::new(names) };
    match table {
        NetworkTable::Expression { samples, values, measurements: measured } => {
            if values.len() != genes.len() * samples.len() || values.iter().any(|value| value.is_infinite()) {
                return Err(damaged("an expression table is not whole"));
            }
            let values = Matrix::from_values(genes.len(), samples.len(), values);
            let mut table = Expression::new(genes, samples, values);
            if let Some((scale, measured)) = entry.scale.as_ref().zip(measured) {
                table.measurements = measurements(scale, measured, &table)?;
            }
            for UnlinkedRow { gene: Text(gene), reason } in unlinked {
                let place = table.genes.position(gene).ok_or_else(|| damaged(format!("\"{gene}\" is unknown")))?;
                table.omissions[place] = Some(reason.parse().map_err(damaged)?);
            }
            Ok(Network::Expression(table))
        }
        NetworkTable::Links(rows) => {
            let links = links(&rows, &genes, entry.network == NetworkKind::DirectedLinks)?;
            Ok(Network::Links(LinkList::new(genes, links, entry.network == NetworkKind::DirectedLinks)))
        }
    }
}

fn measurements(scale: &str, stored: MeasurementTables, table: &Expression) -> Result<Measurements, Error> {
    let replicate = |ReplicateRow { replicate, sample, size_factor, library_size, cells }| Replicate {
        name: replicate.0,
        sample,
        size_factor,
        library_size,
        cells,
    };
    let replicates: Vec<_> = stored.replicates.into_iter().map(replicate).collect();
    let (genes, columns) = (table.genes.len(), replicates.len());
    let mut samples: Vec<_> = replicates.iter().map(|replicate| replicate.sample).collect();
    if stored.values.is_some() {
        samples.arrange();
        samples.dedup();
    }
    let is_whole =
        |values: &Vec<f32>| values.len() == genes * columns && !values.iter().any(|value| value.is_infinite());
    let has_size = |replicate: &Replicate| replicate.size_factor.is_finite() && replicate.size_factor > 0.0;
    if !samples.into_iter().eq(0..table.samples.len())
        || !stored.values.iter().all(is_whole)
        || !replicates.iter().all(has_size)
    {
        return Err(damaged("an expression table's replicates are not those of its samples"));
    }
    let values = stored.values.map(|values| Matrix::from_values(genes, columns, values));
    Ok(Measurements { scale: scale.parse().map_err(damaged)?, replicates, values })
}

fn links(rows: &[LinkRow], genes: &Names, is_directed: bool) -> Result<Vec<Link>, Error> {
    let place = places(genes.iter());
    let link =
        |row: &LinkRow| Ok(Link { from: place(&row.from)? as u32, to: place(&row.to)? as u32, weight: row.weight });
    let links = rows.iter().map(link).collect::<Result<Vec<Link>, Error>>()?;
    let is_sound = |link: &Link| link.weight.is_finite() && link.weight != 0.0 && (is_directed || link.from <= link.to);
    if !links.iter().all(is_sound) || !links.is_sorted_by(|x, y| (x.from, x.to) < (y.from, y.to)) {
        return Err(damaged("a list of links is not as Netkin writes it"));
    }
    Ok(links)
}

fn comparison(
    entry: ComparisonEntry,
    tables: ComparisonTables,
    [a, b]: [Arc<WiredNetwork>; 2],
) -> Result<Comparison, Error> {
    let pair_of = |Text(gene_a): &Text, Text(gene_b): &Text| {
        let unknown = || damaged(format!("\"{gene_a}\" or \"{gene_b}\" is unknown"));
        GenesOfTwo([a.genes(), b.genes()]).pair_named([gene_a, gene_b]).ok_or_else(unknown)
    };
    let sizes = (a.network.size(), b.network.size());

    let rows = tables.pairs.iter().map(|row| Ok((pair_of(&row.gene_a, &row.gene_b)?, row)));
    let mut rows = rows.collect::<Result<Vec<(Pair, &PairRow)>, Error>>()?;
    rows.arrange_by_key(|(pair, _)| *pair);
    let listed_pair = |&((a, b), row): &(Pair, &PairRow)| Some(ListedPair { a, b, strength: row.similarity? });
    let similarity = Similarity::new(sizes.0, sizes.1, rows.iter().filter_map(listed_pair).collect());
    let scored = |&(pair, row): &(Pair, &PairRow)| scored_pair(pair, row, &similarity);
    let aligned = || rows.iter().filter(|(_, row)| row.aligned);
    let listed = || rows.iter().filter(|(_, row)| row.similarity.is_some());
    let alignment = Matching::first_come(sizes, aligned().map(|(pair, _)| *pair));
    let conservation = listed().filter_map(|(_, row)| verdict(row).transpose()).collect::<Result<Vec<_>, _>>()?;
    let link_tables = || [&entry.link_score.table].into_iter().chain(&entry.link_score.self_table);
    if alignment.count() != aligned().count()
        || similarity.pairs().len() != listed().count()
        || ![0, similarity.pairs().len()].contains(&conservation.len())
        || !link_tables().all(|table| table.holds_together())
    {
        return Err(damaged("its parts do not belong together"));
    }
    let candidates = tables
        .candidates
        .iter()
        .map(|row| pair_of(&row.gene_a, &row.gene_b).map(|(a, b)| Candidate { a, b, probability: row.probability }));
    let (settings, link_model) = entry.settings.thaw()?;
    Ok(Comparison {
        a: Arc::clone(&a),
        b: Arc::clone(&b),
        settings,
        alignment,
        pairs: aligned().map(scored).collect(),
        listed: listed().map(scored).collect(),
        candidates: candidates.collect::<Result<_, _>>()?,
        left_out: tables.left_out.as_ref().map(|rows| rows.iter().map(left_out_pair).collect()).transpose()?,
        conservation,
        sequence_scores: aligned().filter(|_| entry.has_sequence_scores).map(|(_, row)| row.sequence_score).collect(),
        similarity: Arc::new(similarity),
        annotations: None,
        gene_sets: Default::default(),
        list_worths: Default::default(),
        link_model,
        link_score: entry.link_score.thaw()?,
        signal: entry.signal.thaw()?,
        node_parameters: entry.node_parameters.thaw()?,
        total_link_score: entry.total_link_score.thaw()?,
        link_divergence: entry.link_divergence.thaw()?,
        iterations: entry.iterations.thaw()?,
        converged: entry.converged,
        notices: entry.notices.into_iter().map(notice).collect(),
        self_check: entry.self_check.thaw()?.map_or_else(OnceLock::new, OnceLock::from),
        stability: entry.stability.thaw()?.map_or_else(OnceLock::new, OnceLock::from),
    })
}

fn scored_pair((a, b): Pair, row: &PairRow, similarity: &Similarity) -> ScoredPair {
    ScoredPair {
        a,
        b,
        relation: Relation::of(similarity, (a, b)),
        aligned: row.aligned,
        probability: row.probability,
        link_score: row.link_score,
        node_score: row.node_score,
        excess_link_score: row.excess_link_score,
    }
}

fn verdict(row: &PairRow) -> Result<Option<Conservation>, Error> {
    let (Some(status), Some(p_value), Some(q_value)) = (&row.status, row.p_value, row.q_value) else { return Ok(None) };
    Ok(Some(Conservation {
        status: status.parse().map_err(damaged)?,
        p_value,
        q_value,
        divergence: row
            .diverged_p_value
            .zip(row.diverged_q_value)
            .map(|(p_value, q_value)| DivergenceTest { p_value, q_value }),
        reproducibility: [row.reproducibility_a, row.reproducibility_b],
        copy_role: row.copy_role.as_deref().map(str::parse).transpose().map_err(damaged)?,
    }))
}

fn left_out_pair(row: &LeftOutRow) -> Result<LeftOutPair, Error> {
    Ok(LeftOutPair {
        genes: [&row.gene_a, &row.gene_b].map(|Text(name)| name.as_str().into()),
        reason: row.reason.parse().map_err(damaged)?,
        subject: row.applies_to.parse().map_err(damaged)?,
    })
}

pub(super) fn notice(Notice { level, kind, file, text }: Notice) -> notice::Notice {
    notice::Notice {
        level: if level == "warning" { Level::Warning } else { Level::Info },
        kind: kind.and_then(|word| word.parse().ok()).unwrap_or_default(),
        file,
        text,
    }
}
