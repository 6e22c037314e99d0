//! Whether a file must be pooled before it can be read.

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use crate::read::container::{Container, container};
use crate::read::format::gct;
use crate::read::report::Report;
use crate::read::source::unpack;
use crate::read::table::Table;
use crate::read::text::Text;
use crate::read::{Result, Source, limits};
use crate::settings::{FileOptions, Kind, Role};

/// The file that says which columns of a matrix belong together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Labelling {
    #[default]
    None,
    /// It serves as the labels of cells too.
    SampleSheet,
    CellLabels,
}

impl Labelling {
    /// `role` is the first of a network's [`Role::labelling_roles`] that has a file.
    pub fn by(role: Option<Role>) -> Self {
        match role {
            Some(Role::Labels(_)) => Self::CellLabels,
            Some(_) => Self::SampleSheet,
            None => Self::None,
        }
    }
}

/// Whether the file holds cells that are yet to be pooled, or is a table that only its sample sheet makes small enough.
pub fn needs_pooling(source: &mut dyn Source, options: &FileOptions, labelling: Labelling) -> Result<bool> {
    Ok(match container(source)? {
        Container::Pooled => false,
        Container::Other if are_said_to_be_cells(options, labelling) => true,
        Container::Other => labelling == Labelling::SampleSheet && is_too_large(source, options),
        _ => true,
    })
}

pub fn are_said_to_be_cells(options: &FileOptions, labelling: Labelling) -> bool {
    options.kind == Some(Kind::Cells) || labelling == Labelling::CellLabels
}

/// Goes by the size that the table declares, or else by the share of the file that its first lines take.
fn is_too_large(source: &mut dyn Source, options: &FileOptions) -> bool {
    /// Enough for the read-ahead of the unpacker not to matter.
    const SAMPLED_VALUES: u64 = 4_000_000;
    const FEWEST_COLUMNS: usize = 1000;
    let share = std::cell::Cell::new(1.0);
    let mut progress = |done: u64, size: u64| {
        share.set(done as f64 / size.max(1) as f64);
        ControlFlow::Continue(())
    };
    let values = unpack(source, options, &mut progress, &mut Report::default(), &mut |bytes, report| {
        let mut text = Text::new(bytes, options.encoding)?;
        text.skip(options.skip_lines.unwrap_or(0) as usize)?;
        if gct::fits(&text.head()?) {
            let sizes = gct::Sizes::read(&mut text)?;
            return Ok(sizes.rows as f64 * sizes.samples as f64);
        }
        let (width, mut sampled) = (Table::open(&mut text, options, report)?.width(), 0);
        while width >= FEWEST_COLUMNS && sampled < SAMPLED_VALUES && text.next_line()?.is_some() {
            sampled += width as u64;
        }
        Ok(sampled as f64 / share.get())
    });
    // The usual reader words the refusal of a table that cannot be opened.
    values.is_ok_and(|values| values > limits::VALUES as f64)
}
