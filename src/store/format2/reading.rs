//! From an archive to the format's tables.

use std::io::{Read, Seek};

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{
    ComparisonEntry, ComparisonTables, GENE_SETS_ENTRY, GeneRow, Manifest, MapTables, MeasurementTables, NetworkKind,
    NetworkTable, Project, ReplicateRow, SpeciesEntry, SpeciesTables, TERMS_ENTRY, entry_between, several_species,
};
use crate::notice::Error;
use crate::progress::Pace;
use crate::store::archive::{Reader, damaged};
use crate::store::{format3, tables};

pub async fn read(
    manifest: &[u8],
    archive: &mut Reader<impl Read + Seek>,
    pace: &Pace,
) -> Result<format3::Project, Error> {
    /// Three or more species had a manifest of their own.
    #[derive(Deserialize)]
    struct Shape {
        panel: Option<IgnoredAny>,
    }

    match serde_json::from_slice::<Shape>(manifest).map_err(damaged)?.panel {
        Some(_) => several_species::read(manifest, archive, pace).await,
        None => two_species(manifest, archive, pace).await?.into_format_3(),
    }
}

pub(super) async fn two_species(
    manifest: &[u8],
    archive: &mut Reader<impl Read + Seek>,
    pace: &Pace,
) -> Result<Project, Error> {
    let manifest: Manifest = serde_json::from_slice(manifest).map_err(damaged)?;
    let (mut species, mut comparisons) = (Vec::new(), Vec::new());
    for entry in &manifest.species {
        let pace = pace.part(0.0, 0.7).nth(species.len(), manifest.species.len());
        species.push(SpeciesTables::read(archive, entry, manifest.has_annotations, &pace).await?);
    }
    for entry in &manifest.comparisons {
        let mut tables = ComparisonTables::read(archive, entry, &pace.part(0.7, 1.0)).await?;
        if let Some(findings) = &entry.findings {
            let shifts =
                archive.rows_if(findings.has_shifts, &entry_between(&entry.species, "shifts"), &pace.still()).await?;
            tables.findings = Some((MapTables::read(archive, &entry.species, &pace.still()).await?, shifts));
        }
        comparisons.push(tables);
    }
    let terms = archive.rows_if(manifest.has_annotations, TERMS_ENTRY, &pace.still()).await?;
    let gene_sets = archive.rows_if(manifest.has_gene_sets, GENE_SETS_ENTRY, &pace.still()).await?;
    Ok(Project { manifest, species, terms, gene_sets, comparisons })
}

impl SpeciesTables {
    pub async fn read(
        archive: &mut Reader<impl Read + Seek>,
        entry: &SpeciesEntry,
        has_annotations: bool,
        pace: &Pace,
    ) -> Result<Self, Error> {
        let genes = archive.rows(&entry.entry("genes"), &pace.part(0.0, 0.0)).await?;
        let network = match entry.network {
            NetworkKind::Expression => expression(archive, entry, &genes, pace).await?,
            _ => NetworkTable::Links(archive.rows(&entry.entry("links"), pace).await?),
        };
        let annotations = archive.rows_if(has_annotations, &entry.entry("annotations"), &pace.still()).await?;
        Ok(Self { genes, network, annotations })
    }
}

impl ComparisonTables {
    /// Those of the alignment.
    pub async fn read(
        archive: &mut Reader<impl Read + Seek>,
        entry: &ComparisonEntry,
        pace: &Pace,
    ) -> Result<Self, Error> {
        let named = |table| entry_between(&entry.species, table);
        let pairs = archive.rows(&named("pairs"), &pace.nth(0, 2)).await?;
        let candidates = archive.rows(&named("candidates"), &pace.nth(1, 2)).await?;
        let left_out = archive.rows_if(entry.has_left_out, &named("left_out"), &pace.still()).await?;
        Ok(Self { pairs, candidates, left_out: entry.has_left_out.then_some(left_out), findings: None })
    }
}

impl MapTables {
    pub async fn read(archive: &mut Reader<impl Read + Seek>, ids: &[String; 2], pace: &Pace) -> Result<Self, Error> {
        let (bytes, mut similarity) =
            (archive.unpack(&entry_between(ids, "sample_similarity"), pace).await?, Vec::new());
        tables::read(&bytes, false, pace, |row: Vec<f32>| similarity.extend(row)).await?;
        Ok(Self {
            similarity,
            sample_pairs: archive.rows(&entry_between(ids, "sample_pairs"), pace).await?,
            supporting_genes: archive.rows(&entry_between(ids, "supporting_genes"), pace).await?,
        })
    }
}

async fn expression(
    archive: &mut Reader<impl Read + Seek>,
    species: &SpeciesEntry,
    genes: &[GeneRow],
    pace: &Pace,
) -> Result<NetworkTable, Error> {
    let checked = |table: tables::ByGene| match table.genes.iter().eq(genes.iter().map(|row| &row.gene)) {
        true => Ok((table.titles, table.values)),
        false => Err(damaged("an expression table's rows are not its species' genes")),
    };
    let (samples, values) = checked(archive.by_gene(&species.entry("expression"), &pace.nth(0, 2)).await?)?;
    if species.scale.is_none() {
        return Ok(NetworkTable::Expression { samples, values, measurements: None });
    }
    let replicates: Vec<ReplicateRow> = archive.rows(&species.entry("replicates"), &pace.part(0.5, 0.5)).await?;
    let mut measured = MeasurementTables { replicates, values: None };
    if measured.replicates.len() > samples.len() {
        measured.values = Some(checked(archive.by_gene(&species.entry("replicate_values"), &pace.nth(1, 2)).await?)?.1);
    }
    Ok(NetworkTable::Expression { samples, values, measurements: Some(measured) })
}
