//! The step from format 1 to format 2. `None` means that a position points past the end of its list.

use std::collections::BTreeMap;

use serde_json::Value;

use super::{Annotations, Conservation, Manifest, Names, Network, Outcome, ScoredPair, Settings};
use crate::settings::List;
use crate::store::format2::{
    self as next, AnnotationRow, CandidateRow, ComparisonEntry, ComparisonTables, Decided, GeneRow, LinkRow,
    NetworkKind, NetworkTable, PairRow, SpeciesEntry, SpeciesTables, TermRow, Text,
};
use crate::store::format3::storable;

const IDS: [&str; 2] = ["a", "b"];

pub(super) fn to_format_2(manifest: Manifest, outcome: Outcome) -> Option<next::Project> {
    let tables = ComparisonTables {
        pairs: pair_rows(&outcome)?,
        candidates: candidate_rows(&outcome)?,
        left_out: None,
        findings: None,
    };
    let has_annotations = outcome.annotations.is_some();
    let annotations = outcome.annotations.unwrap_or_default();
    let (mut entries, mut species) = (Vec::new(), Vec::new());
    for (side, (network, name)) in outcome.networks.into_iter().zip(manifest.species).enumerate() {
        let has_symbols = network.names().labels.is_some();
        entries.push(SpeciesEntry {
            id: IDS[side].to_owned(),
            name,
            network: network.kind(),
            has_symbols,
            scale: None,
        });
        species.push(SpeciesTables {
            genes: network.names().rows()?,
            annotations: annotations.rows(side)?,
            network: network.into_table()?,
        });
    }
    let comparison = ComparisonEntry {
        species: IDS.map(str::to_owned),
        settings: settings(manifest.settings, outcome.link_model),
        converged: outcome.converged,
        total_link_score: outcome.total_link_score,
        link_divergence: outcome.link_divergence,
        has_sequence_scores: !outcome.sequence_scores.is_empty(),
        has_left_out: false,
        findings: None,
        node_parameters: outcome.node_parameters,
        signal: outcome.signal,
        self_check: outcome.self_check,
        stability: outcome.stability,
        notices: outcome.notices,
        iterations: outcome.iterations,
        link_score: outcome.link_score,
    };
    Some(next::Project {
        manifest: next::Manifest {
            netkin_version: manifest.written_by.trim_start_matches("Netkin ").to_owned(),
            written_by: manifest.written_by,
            species: entries,
            has_annotations,
            has_gene_sets: false,
            inputs: manifest.files,
            example: manifest.example,
            comparisons: vec![comparison],
            model_cache: None,
        },
        species,
        terms: annotations
            .terms
            .into_iter()
            .map(|term| TermRow { term: Text(term.id), name: Text(term.name), parents: Text::default() })
            .collect(),
        gene_sets: Vec::new(),
        comparisons: vec![tables],
    })
}

fn settings(old: Settings, link_model: String) -> next::Settings {
    let genes_of_the_preset = if old.preset == "paper" { "housekeeping:2065" } else { "all" };
    let as_flags = |options: BTreeMap<String, Value>| {
        options.into_iter().map(|(name, value)| (name.replace('_', "-"), as_flag_value(&value))).collect()
    };
    next::Settings {
        preset: old.preset,
        asked_link_model: old.link_model.clone().filter(|asked| *asked != link_model),
        link_model: Decided { value: link_model, by_preset: old.link_model.is_none() },
        correlation: old.correlation,
        genes: Decided { by_preset: old.genes.is_none(), value: old.genes.unwrap_or(genes_of_the_preset.to_owned()) },
        expressed_quantile: old.housekeeping.expressed_quantile,
        core_share: old.housekeeping.core_share,
        directed: old.directed,
        global: old.global,
        use_levels: old.use_levels,
        self_check: old.self_check,
        seed: old.seed,
        pair_equal_names: old.reading.pair_equal_names,
        match_samples_by_name: false,
        reading: old.reading.files.into_iter().map(|(role, options)| (role, as_flags(options))).collect(),
    }
}

fn as_flag_value(value: &Value) -> String {
    match value {
        Value::String(word) => word.clone(),
        Value::Array(names) => storable(List(names.iter().map(as_flag_value).collect()).to_string()),
        number => number.to_string(),
    }
}

fn pair_rows(outcome: &Outcome) -> Option<Vec<PairRow>> {
    let aligned = outcome.pairs.iter().map(|pair| (pair.a, pair.b));
    let sequence_scores: BTreeMap<_, _> = aligned.zip(outcome.sequence_scores.iter().copied()).collect();
    let row = |pair: &ScoredPair, similarity: Option<f32>, verdict: Option<&Conservation>| {
        let [reproducibility_a, reproducibility_b] = verdict.map(|found| found.reproducibility).unwrap_or_default();
        Some(PairRow {
            gene_a: outcome.networks[0].names().get(pair.a)?,
            gene_b: outcome.networks[1].names().get(pair.b)?,
            aligned: pair.aligned,
            similarity,
            probability: pair.probability,
            link_score: pair.link_score,
            node_score: pair.node_score,
            excess_link_score: pair.excess_link_score,
            sequence_score: sequence_scores.get(&(pair.a, pair.b)).copied().flatten(),
            status: verdict.map(|found| found.status.clone()),
            p_value: verdict.map(|found| found.p_value),
            q_value: verdict.map(|found| found.q_value),
            copy_role: verdict.and_then(|found| found.copy_role.clone()),
            reproducibility_a,
            reproducibility_b,
            diverged_p_value: None,
            diverged_q_value: None,
        })
    };
    let listed = outcome.listed.iter().enumerate().map(|(place, pair)| {
        row(pair, Some(outcome.similarity.pairs.get(place)?.strength), outcome.conservation.get(place))
    });
    let unlisted = outcome.pairs.iter().filter(|pair| pair.relation != "listed");
    listed.chain(unlisted.map(|pair| row(pair, None, None))).collect()
}

fn candidate_rows(outcome: &Outcome) -> Option<Vec<CandidateRow>> {
    let [in_a, in_b] = outcome.networks.each_ref().map(Network::names);
    let rows = outcome.candidates.iter().map(|candidate| {
        Some(CandidateRow {
            gene_a: in_a.get(candidate.a)?,
            gene_b: in_b.get(candidate.b)?,
            probability: candidate.probability,
        })
    });
    rows.collect()
}

impl Network {
    fn names(&self) -> &Names {
        let (Self::Expression { genes: names, .. } | Self::Links { nodes: names, .. }) = self;
        names
    }

    fn kind(&self) -> NetworkKind {
        match self {
            Self::Expression { .. } => NetworkKind::Expression,
            Self::Links { directed: true, .. } => NetworkKind::DirectedLinks,
            Self::Links { directed: false, .. } => NetworkKind::UndirectedLinks,
        }
    }

    fn into_table(self) -> Option<NetworkTable> {
        Some(match self {
            Self::Expression { samples, values, .. } => {
                NetworkTable::Expression { samples, values: values.values, measurements: None }
            }
            Self::Links { nodes, links, .. } => {
                let rows = links.iter().map(|link| {
                    Some(LinkRow { from: nodes.get(link.from)?, to: nodes.get(link.to)?, weight: link.weight })
                });
                NetworkTable::Links(rows.collect::<Option<_>>()?)
            }
        })
    }
}

impl Names {
    fn get(&self, gene: usize) -> Option<Text> {
        self.names.get(gene).cloned().map(Text)
    }

    fn rows(&self) -> Option<Vec<GeneRow>> {
        let symbols = self.labels.as_ref().unwrap_or(&self.names);
        let row = |gene| Some(GeneRow { gene: self.get(gene)?, symbol: symbols.get(gene).cloned().map(Text)? });
        (0..self.names.len()).map(row).collect()
    }
}

impl Annotations {
    fn rows(&self, side: usize) -> Option<Vec<AnnotationRow>> {
        let entries = self.by_name[side].iter().flat_map(|(gene, terms)| terms.iter().map(move |&term| (gene, term)));
        let row = |(gene, term): (&String, usize)| {
            Some(AnnotationRow {
                gene: Text(gene.clone()),
                term: Text(self.terms.get(term)?.id.clone()),
                refuted: false,
            })
        };
        entries.map(row).collect()
    }
}
