//! `netkin export`.

use std::fs::File;
use std::path::PathBuf;

use clap::Args;
use netkin::notice::Error;
use netkin::present::export::{self, Export, OF_PHYLOGENY};
use netkin::progress::Stepper;
use netkin::read::PROTEIN_HITS_NAME;
use netkin::session::{OpenedStudy, Study};
use netkin::store;

use crate::compare::{product, say_what_was_written};
use crate::folder::Folder;
use crate::terminal::{tell, watch, watch_on};

#[derive(Args)]
pub struct Arguments {
    /// A .netkin file, from the page or from `--report`
    project: PathBuf,
    /// The folder for the result files and the report
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub fn run(Arguments { project, out }: &Arguments) -> Result<(), Error> {
    let in_project = |error: Error| error.in_file(&project.display().to_string());
    let file = File::open(project).map_err(|failure| {
        in_project(Error::new(format!("The file cannot be opened ({failure})."), "Check its path and its permissions."))
    })?;
    let OpenedStudy { study, names, .. } =
        watch(Stepper::new(async |pace| Study::open(file, &pace).await)).map_err(in_project)?;
    let (record, known) = (&study.record, study.file_names());
    let will_write = |name: &str| match name.starts_with("figures/") {
        true if OF_PHYLOGENY.contains(&name) => record.phylogeny.is_some(),
        true => record.comparison.is_some() || record.findings.is_some(),
        false => name != store::FILE_NAME && known.contains(&name),
    };
    let folder = Folder::claim(out, product(), will_write, [project])?;

    tell(&export::notices(record));
    let export = Export { record, names: &names };
    let mut files = export.files();
    files.extend(study.protein_hits().map(|hits| (PROTEIN_HITS_NAME.to_owned(), hits)));
    files.extend(watch_on(None, Stepper::new(async |pace| study.report_files(&names, &pace).await)));
    folder.write(&files)?;
    say_what_was_written(export, out);
    Ok(())
}
