//! The project file: a run's files, settings and result, to be opened again without a new run.
//!
//! Every format version must open for ever. Each has frozen types of its own, so that no change elsewhere can touch
//! it, and a step to the next. Only the newest is written, and only the newest is turned into a [`Record`].

mod archive;
mod format1;
mod format2;
mod format3;
mod frozen;
mod tables;

use std::io::{Cursor, Read, Seek};
use std::rc::Rc;

use serde::Deserialize;

use archive::{Reader, damaged};

use crate::notice::Error;
use crate::progress::Pace;
use crate::read::Original;
use crate::record::Record;
use crate::settings::Role;

pub const FILE_NAME: &str = "project.netkin";
pub const FORMAT_VERSION: u32 = 3;
/// For the user's files together, and for each table. A project is in memory whole while it is saved or opened.
pub const MOST_BYTES: u64 = 1 << 30;

const MANIFEST_ENTRY: &str = "project.json";
const WRITTEN_BY: &str = concat!("Netkin ", env!("CARGO_PKG_VERSION"));

/// What there is to save.
pub struct Contents<'a> {
    pub record: &'a Record,
    /// What the user calls each species.
    pub names: &'a [String],
    pub files: &'a [Original],
    pub model: Option<&'a PackedModel>,
}

pub struct Opened {
    pub record: Record,
    pub names: Vec<String>,
    pub files: Vec<InputFile>,
    pub model: Option<PackedModel>,
}

/// A file of the user's, as it came.
#[derive(Clone, Debug, PartialEq)]
pub struct InputFile {
    pub role: Role,
    pub name: String,
    pub bytes: Rc<[u8]>,
}

impl InputFile {
    pub fn original(&self) -> Original {
        Original::new(self.role, self.name.clone(), Box::new(Cursor::new(Rc::clone(&self.bytes))))
    }
}

/// A fitted model. It is only a cache, and no part of any format: a project is whole without it.
#[derive(Clone)]
pub struct PackedModel {
    pub version: u32,
    pub bytes: Rc<[u8]>,
}

pub fn is_named_so(file_name: &str) -> bool {
    file_name.to_lowercase().ends_with(".netkin")
}

pub async fn save(contents: Contents<'_>, pace: &Pace) -> Result<Vec<u8>, Error> {
    format3::write(contents, pace).await
}

pub async fn open(stream: impl Read + Seek, pace: &Pace) -> Result<Opened, Error> {
    /// What every version's manifest begins with.
    #[derive(Deserialize)]
    struct Version {
        format_version: u64,
    }

    let pace = pace.stage("Opening the project", 0.0, 1.0);
    let mut archive = Reader::new(stream)?;
    let manifest = archive.unpack(MANIFEST_ENTRY, &pace.part(0.0, 0.0)).await?;
    let reading = pace.part(0.0, 0.7);
    let Version { format_version } = serde_json::from_slice(&manifest).map_err(damaged)?;
    let project = match format_version {
        1 => format1::read(&manifest, &mut archive, &reading).await?.into_format_3()?,
        2 => format2::read(&manifest, &mut archive, &reading).await?,
        3 => format3::read(&manifest, &mut archive, &reading).await?,
        0 => return Err(damaged("there is no format 0")),
        newer => {
            let cause = format!(
                "A newer Netkin saved this project, in format {newer}. This one reads formats up to {FORMAT_VERSION}."
            );
            return Err(Error::new(cause, "Open it with a current Netkin."));
        }
    };
    let files = archive.inputs(&project.manifest.inputs, &pace.part(0.7, 0.8)).await?;
    let model = archive.model(project.manifest.model_cache.as_ref(), &pace.part(0.8, 0.8)).await;
    let names = project.manifest.species.iter().map(|species| species.name.clone()).collect();
    Ok(Opened { record: project.into_record(&pace.part(0.8, 1.0)).await?, names, files, model })
}
