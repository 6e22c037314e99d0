//! The pooler's and the searcher's side of the protocol.

use std::ops::ControlFlow;

use crate::cells;
use crate::cells::{CellFiles, Labelling, Recipe};
use crate::notice::Error;
use crate::on_demand::on_demand;
use crate::progress::{Pace, Progress};
use crate::protocol::Parcel;
use crate::protocol::errand::{LabelsFile, Pool, PooledFile, Search};
use crate::read::{self, PROTEIN_HITS_NAME, Proteome};
use crate::settings::{DataSetId, Role};

pub fn pool(order: Pool, watch: &mut dyn FnMut(Progress)) -> Result<PooledFile, Error> {
    on_demand!(pooler, |order: Pool, watch: &mut dyn FnMut(Progress)| -> Result<PooledFile, Error> {
        pooled(order, watch)
    })?
}

pub async fn search_proteins(order: Search, pace: &Pace) -> Result<Parcel, Error> {
    on_demand!(searcher, async |order: Search, pace: &'a Pace| -> Result<Parcel, Error> { hits(order, pace).await })?
        .await
}

fn pooled(
    Pool { role, file, options, labels, sources }: Pool,
    watch: &mut dyn FnMut(Progress),
) -> Result<PooledFile, Error> {
    let labelling = Labelling::by(labels.as_ref().map(|labels| labels.role));
    let read_labels = |LabelsFile { role, file, options }| {
        let as_labels = Some(Role::Labels(DataSetId::A));
        read::read(&file.name(), file.into_source(), as_labels, &options, &mut |_, _| ControlFlow::Continue(()))
            .map_err(|error| error.refused_in(role))
    };
    let labels = labels.map(read_labels).transpose()?;
    let mut cells = CellFiles::single(file.name(), file.into_source());
    let sources = sources.map_or_else(|| cells.fingerprints(watch), Ok)?;
    let recipe = Recipe { options, labelling, finds_replicates: true };
    let mut table = cells::pool(cells, labels.as_ref(), &recipe, watch).map_err(|error| error.refused_in(role))?.table;
    table.pooling.sources.clone_from(&sources);
    Ok(PooledFile { table: Parcel::new(&table.file_name(), &table.to_bytes()), sources })
}

async fn hits(Search { plan, proteomes }: Search, pace: &Pace) -> Result<Parcel, Error> {
    let proteomes =
        proteomes.into_iter().map(|(file, options)| Proteome::read(&file.name(), file.into_source(), &options));
    let hits = plan.carry_out(&proteomes.collect::<Result<Vec<_>, _>>()?, pace).await?;
    Ok(Parcel::new(PROTEIN_HITS_NAME, &hits))
}
