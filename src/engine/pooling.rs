//! The pooler's side of the protocol. The engine never calls it, and so is linked without the readers of cells.

use std::ops::ControlFlow;

use crate::cells;
use crate::cells::{CellFiles, Labelling, Recipe};
use crate::notice::Error;
use crate::progress::Progress;
use crate::protocol::Parcel;
use crate::protocol::pooling::{LabelsFile, Pool, PooledFile};
use crate::read;
use crate::settings::{DataSetId, Role};

pub fn pool(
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
