//! The matrices of a folder or an archive. Those of one series' samples become one experiment.

use std::cell::RefCell;
use std::ops::ControlFlow;
use std::rc::Rc;

use foldhash::HashMap;

use super::experiment::{Axis, CellMatrix, Experiment, Layer, Run, Visit};
use super::folder::{Folder, is_hdf5_name, matrices_among, words_of};
use super::{Container, container, hdf5, matrix_market};
use crate::notice::{Error, NoticeKind, counted};
use crate::read::Result;
use crate::read::content::{Labels, Texts};
use crate::read::header::fits_pattern;
use crate::read::report::{Report, quoted, some_of};
use crate::settings::FileOptions;

pub fn open(mut folder: Folder, options: &FileOptions, report: &mut Report) -> Result<Experiment> {
    let paths = folder.names()?;
    // A matrix that was given by itself may have any name.
    let is_first_a_matrix = match &mut folder {
        Folder::Files(parts) if !parts.is_empty() => container(&mut parts[0].source)? == Container::MatrixMarket,
        _ => false,
    };
    let chosen = choose(&paths, is_first_a_matrix, options, report)?;
    let folder = Rc::new(RefCell::new(folder));
    let mut samples = Vec::<Experiment>::new();
    let mut last_holder = HashMap::default();
    for &place in &chosen {
        let sample = match is_hdf5_name(&paths[place]) {
            true => hdf5::open(folder.borrow_mut().take(place)?, options, report),
            false => matrix_market::open(&folder, &paths, place),
        };
        let sample = sample.map_err(|error| if chosen.len() > 1 { in_member(error, &paths[place]) } else { error })?;
        let mut shared = vec![0; samples.len() + 1];
        for name in sample.cells.iter().filter(|_| chosen.len() > 1) {
            last_holder.insert(name.to_owned(), samples.len()).into_iter().for_each(|other| shared[other] += 1);
        }
        for (other, earlier) in samples.iter().enumerate() {
            let are_alike = sample.layers.len() == earlier.layers.len()
                && (sample.layers.iter().zip(&earlier.layers))
                    .all(|(x, y)| x.name == y.name && x.genes[0].names.iter().eq(y.genes[0].names.iter()));
            let fault = match are_alike {
                false => "other genes",
                true if shared[other] * 2 > sample.cells.len().min(earlier.cells.len()) => "the same barcodes",
                true => continue,
            };
            let [first, second] = [chosen[other], place].map(|place| quoted(&paths[place]));
            let cause =
                format!("Of several matrices, {first} and {second} have {fault}, so they cannot be joined as samples.");
            let names = some_of(chosen.iter().map(|&place| &paths[place]), 20);
            let remedy = format!("Choose one of {names}, or several by a pattern such as *RNA*.");
            return Err(Error::new(cause, remedy).mended_by("sheet", &paths[chosen[0]]));
        }
        samples.push(sample);
    }
    if samples.len() == 1 {
        return Ok(samples.remove(0));
    }
    let words: Vec<_> = chosen.iter().map(|&place| words_of(&paths[place])).collect();
    let name = |own: &Vec<String>| {
        let distinct = own.iter().filter(|word| !words.iter().all(|other| other.contains(word))).cloned();
        Some(distinct.collect::<Vec<_>>().join("_")).filter(|name| !name.is_empty()).unwrap_or_else(|| own.join("_"))
    };
    let names: Vec<_> = words.iter().map(name).collect();
    let text = format!("The matrices of {} are joined: {}.", counted(names.len(), "sample"), some_of(&names, 8));
    report.info(NoticeKind::SheetChosen, text);
    joined(samples, &names)
}

/// The error's line is that of one file of the folder, which the error then has to name.
pub fn in_member(error: Error, path: &str) -> Error {
    Error { cause: format!("In {}: {}", quoted(path), error.cause), ..error }
}

/// The places of the matrices to read.
fn choose(paths: &[String], is_first_a_matrix: bool, options: &FileOptions, report: &mut Report) -> Result<Vec<usize>> {
    let (all, usual) = matrices_among(paths);
    let names = |places: &[usize]| places.iter().map(|&place| paths[place].clone()).collect::<Vec<_>>();
    let is_asked = |wanted| all.iter().copied().filter(|&place| fits_pattern(wanted, &paths[place])).collect();
    let chosen = options.sheet.as_deref().map_or(usual, is_asked);
    match &options.sheet {
        _ if all.is_empty() && is_first_a_matrix => return Ok(vec![0]),
        _ if all.is_empty() => {
            let cause = format!("The tar archive holds no Matrix Market or HDF5 matrix, but {}.", some_of(paths, 3));
            return Err(Error::new(cause, "Unpack it and give one file."));
        }
        Some(wanted) if chosen.is_empty() => {
            let remedy = format!("Choose among {}.", some_of(names(&all), 20));
            return Err(Error::new(format!("There is no matrix file {}.", quoted(wanted)), remedy));
        }
        _ => {}
    }
    if all.len() > 1 {
        let usual = if let [only] = chosen[..] { &paths[only] } else { "" };
        report.guess_among("sheet", options.sheet.as_deref().unwrap_or(usual), names(&all));
    }
    if chosen.len() < all.len() {
        let text = format!("Of {} matrix files, these were read: {}.", all.len(), some_of(names(&chosen), 8));
        if options.sheet.is_some() {
            report.info(NoticeKind::SheetChosen, text)
        } else {
            report.warn(NoticeKind::SheetChosen, text)
        }
    }
    Ok(chosen)
}

/// The samples have the same layers and genes.
fn joined(mut samples: Vec<Experiment>, names: &[String]) -> Result<Experiment> {
    let (mut cells, mut starts) = (Texts::default(), Vec::new());
    for sample in &samples {
        starts.push(cells.len());
        sample.cells.iter().try_for_each(|name| cells.push(name))?;
    }
    let column = |title: &str| {
        let labels = samples.iter().flat_map(|sample| {
            let own = sample.cell_columns.iter().find(|column| column.title == title && column.cells() > 0);
            (0..sample.cells.len()).map(move |cell| own.and_then(|own| own.label(cell)).unwrap_or(""))
        });
        Labels::of(title, labels)
    };
    let mut cell_columns: Vec<_> = samples[0].cell_columns.iter().filter_map(|own| column(&own.title)).collect();
    let of_cells =
        samples.iter().zip(names).flat_map(|(sample, name)| std::iter::repeat_n(&**name, sample.cells.len()));
    let sample_of_cell = Labels::of("sample", of_cells);
    cell_columns.extend(sample_of_cell.clone());
    let mut layers = Vec::new();
    while !samples[0].layers.is_empty() {
        let mut parts: Vec<_> = samples.iter_mut().map(|sample| sample.layers.remove(0)).collect();
        let (name, genes) = (parts[0].name.clone(), std::mem::take(&mut parts[0].genes));
        let matrix = Box::new(Joined(starts.iter().copied().zip(parts.into_iter().map(|part| part.matrix)).collect()));
        layers.push(Layer { name, genes, matrix });
    }
    Ok(Experiment { cells, cell_columns, samples: sample_of_cell, layers, ..samples.swap_remove(0) })
}

/// Each matrix with the place of its first cell.
struct Joined(Vec<(usize, Box<dyn CellMatrix>)>);

impl CellMatrix for Joined {
    fn stream(&mut self, visit: Visit) -> Result<()> {
        let (count, mut flow) = (self.0.len() as f64, ControlFlow::Continue(()));
        for (number, (start, matrix)) in self.0.iter_mut().enumerate() {
            matrix.stream(&mut |run, done| {
                let done = (number as f64 + done) / count;
                flow = match run.axis {
                    Axis::Cells => visit(Run { line: run.line + *start, ..run }, done),
                    Axis::Genes => {
                        let places: Vec<_> = run.places.iter().map(|cell| cell + *start as u32).collect();
                        visit(Run { places: &places, ..run }, done)
                    }
                };
                flow
            })?;
            if flow.is_break() {
                break;
            }
        }
        Ok(())
    }
}
