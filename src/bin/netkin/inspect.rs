//! `netkin inspect`: what Netkin makes of one file.

use std::fmt::Write;
use std::path::PathBuf;

use netkin::inputs;
use netkin::inputs::LabelsPath;
use netkin::notice::{Error, Level, counted, thousands};
use netkin::read::Description;
use netkin::settings::{DataSetId, FileOptions, Role};
use serde::Serialize;

use crate::reading::FileFlags;

/// Show what Netkin reads from a file
#[derive(clap::Args)]
pub struct Inspect {
    /// A file of any kind that Netkin reads
    file: PathBuf,
    /// The labels of the file's cells
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also look up a gene in a sample, a link, a pair, or a gene with a term
    #[arg(long, num_args = 2, value_names = ["FIRST", "SECOND"])]
    probe: Option<Vec<String>>,
    #[command(flatten)]
    options: FileFlags,
}

#[derive(Serialize)]
struct Inspection {
    #[serde(flatten)]
    description: Description,
    #[serde(skip_serializing_if = "Option::is_none")]
    probe: Option<Probe>,
}

#[derive(Serialize)]
struct Probe {
    names: Vec<String>,
    found: bool,
    value: Option<f32>,
}

impl Inspect {
    pub fn run(self) -> Result<(), Error> {
        let role = Role::Labels(DataSetId::A);
        let labels = self.labels.as_deref().map(|path| LabelsPath { path, role, options: FileOptions::default() });
        let file = inputs::read_with_labels(&self.file, None, &self.options.0, labels)?;
        let probe = self.probe.map(|names| {
            let value = file.look_up(&names[0], &names[1]);
            Probe { names, found: value.is_some(), value }
        });
        let inspection = Inspection { description: inputs::describe_alone(file, &self.options.0), probe };
        let text = if self.json {
            serde_json::to_string_pretty(&inspection).expect("a description is plain data") + "\n"
        } else {
            in_words(&inspection).expect("a string takes any text")
        };
        match std::io::Write::write_all(&mut std::io::stdout(), text.as_bytes()) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
                Err(Error::new(format!("The description cannot be written ({error})."), "Check where the output goes."))
            }
            _ => Ok(()),
        }
    }
}

fn in_words(Inspection { description, probe }: &Inspection) -> Result<String, std::fmt::Error> {
    let Description { file, preview, .. } = description;
    let mut text = format!("{file} is {}: {}.\n\n", description.phrase(), description.counts());
    let rows = || [&preview.header].into_iter().chain(&preview.rows);
    let width =
        |column: usize| rows().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0);
    for row in rows() {
        let cells: Vec<_> = row.iter().enumerate().map(|(column, cell)| format!("{cell:0$}", width(column))).collect();
        writeln!(text, "  {}", cells.join("  ").trim_end())?;
    }
    writeln!(text)?;
    for run in description.columns.chunk_by(|x, y| (x.role, &x.reason) == (y.role, &y.reason)) {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let titles = match run.len() {
            ..=4 => run.iter().map(|column| column.title.as_str()).collect::<Vec<_>>().join(", "),
            count => format!("{} … {} ({count})", first.title, last.title),
        };
        let reason = first.reason.as_ref().map_or(String::new(), |reason| format!(": {reason}"));
        writeln!(text, "  {:12}  {titles}{reason}", first.role.label())?;
    }
    if !description.columns.is_empty() {
        writeln!(text)?;
    }
    for column in description.cells.iter().flat_map(|cells| &cells.label_columns) {
        let shown =
            column.commonest.iter().take(4).map(|count| format!("{} ({})", count.label, thousands(count.cells)));
        let more = if column.labels > 4 { ", …" } else { "" };
        writeln!(
            text,
            "Column {} has {}: {}{more}",
            column.title,
            counted(column.labels, "label"),
            shown.collect::<Vec<_>>().join(", ")
        )?;
    }
    for notice in &description.notices {
        writeln!(text, "{}: {}", if notice.level == Level::Warning { "Warning" } else { "Note" }, notice.text)?;
    }
    let guesses = description.guesses.iter().filter(|guess| !guess.value.is_empty());
    let flags: Vec<_> = guesses.map(|guess| format!("--{} {}", guess.option, for_shell(&guess.value))).collect();
    writeln!(text, "\nRead as with: {}", flags.join(" "))?;
    if let Some(Probe { names, value, .. }) = probe {
        writeln!(
            text,
            "\n{}: {}",
            names.join(" and "),
            value.map_or("not in the file".to_owned(), |value| value.to_string())
        )?;
    }
    // A file's own text must not steer the terminal.
    Ok(text.replace(|sign: char| sign.is_control() && sign != '\n', " "))
}

fn for_shell(value: &str) -> String {
    let is_plain = value.chars().all(|sign| sign.is_alphanumeric() || "-_.,".contains(sign));
    if is_plain { value.to_owned() } else { format!("'{}'", value.replace('\'', "'\\''")) }
}
