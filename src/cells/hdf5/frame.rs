//! Columns about cells or genes, each an array of its own, in all the ways that they are encoded.

use hdf5_pure::DType;

use super::{Array, Node, damaged, malformed};
use crate::read::content::{Labels, SINGLE_CELLS, Texts};
use crate::read::format::pooled::GeneNames;
use crate::read::report::quoted;
use crate::read::{Result, limits};

/// Hears each entry of a column, and says whether to go on.
pub type TakeText<'a> = &'a mut dyn FnMut(&str) -> Result<bool>;

/// A table about the cells or about the genes.
pub trait Frame {
    /// The title of the column that names the rows.
    fn index(&self) -> &str;

    fn titles(&self) -> Result<Vec<String>>;

    /// Gives whether the column was read to its end. It is not if it holds measurements, or is of an unknown type.
    /// A missing entry is empty.
    fn read(&self, title: &str, take: TakeText) -> Result<bool>;

    fn texts(&self, title: &str) -> Result<Option<Texts>> {
        collect(|take| self.read(title, take))
    }

    fn names(&self) -> Result<Texts> {
        self.texts(self.index())?.ok_or_else(|| malformed(format!("{} holds no names", quoted(self.index()))))
    }

    /// The columns that have a label for each of so many `cells`.
    fn labels(&self, cells: usize) -> Result<Vec<Labels>> {
        let mut columns = Vec::new();
        for title in self.titles()?.iter().filter(|&title| title != self.index()) {
            let mut labels = Labels::new(title);
            if self.read(title, &mut |label| Ok(labels.push(label) && labels.cells() <= cells))?
                && labels.cells() == cells
            {
                columns.push(labels);
            } else if labels.names.len() > limits::LABELS {
                columns.push(Labels::new(title));
            }
        }
        Ok(columns)
    }

    /// The genes' names, and then the other columns of text.
    fn gene_columns(&self) -> Result<Vec<GeneNames>> {
        let mut columns = vec![GeneNames { title: self.index().to_owned(), names: self.names()? }];
        for title in self.titles()?.into_iter().filter(|title| title != self.index()) {
            let names = self.texts(&title)?.filter(|names| names.len() == columns[0].names.len());
            columns.extend(names.map(|names| GeneNames { title, names }));
        }
        Ok(columns)
    }
}

pub fn collect(read: impl FnOnce(TakeText) -> Result<bool>) -> Result<Option<Texts>> {
    let mut texts = Texts::default();
    Ok(read(&mut |text| texts.push(text).map(|()| true))?.then_some(texts))
}

/// A frame whose columns are the members of a group.
pub struct Columns {
    pub node: Node,
    pub index: String,
    /// The titles, if the members are called `column_0` and so on, as in AnnData since version 0.14.
    pub numbered: Vec<String>,
}

impl Columns {
    pub fn new(node: Node, index: &str) -> Self {
        Self { node, index: index.to_owned(), numbered: Vec::new() }
    }
}

impl Frame for Columns {
    fn index(&self) -> &str {
        &self.index
    }

    fn titles(&self) -> Result<Vec<String>> {
        if !self.numbered.is_empty() {
            return Ok(self.numbered.clone());
        }
        let mut titles = self.node.members()?;
        let order = self.node.attribute("column-order")?;
        let order = order.as_ref().and_then(|order| order.as_strings()).unwrap_or_default();
        titles.sort_by_key(|title| order.iter().position(|own| own == title));
        Ok(titles)
    }

    fn read(&self, title: &str, take: TakeText) -> Result<bool> {
        if let Some(number) = self.numbered.iter().position(|own| own == title) {
            return read_column(&self.node, &format!("column_{number}"), take);
        }
        // AnnData 0.7 keeps the categories of all columns in one group.
        let old_categories = format!("__categories/{title}");
        match self.node.has(&old_categories) {
            true => read_coded(&self.node, title, &old_categories, take),
            false => read_column(&self.node, title, take),
        }
    }
}

pub fn read_column(node: &Node, path: &str, take: TakeText) -> Result<bool> {
    match node.child(path) {
        None => read_array(&node.array(path)?, take),
        Some(column) if column.has("codes") => read_coded(&column, "codes", "categories", take),
        Some(column) if column.has("mask") => read_masked(&column, take),
        Some(_) => Ok(false),
    }
}

/// Whether the array is a list of a length that a file of cells can have.
fn is_list(array: &Array) -> Result<bool> {
    let [length] = array.shape[..] else { return Ok(false) };
    SINGLE_CELLS.check(usize::try_from(length).unwrap_or(usize::MAX)).map(|()| true)
}

fn read_array(array: &Array, take: TakeText) -> Result<bool> {
    if !is_list(array)? {
        return Ok(false);
    }
    let kind = array.dataset.dtype().map_err(damaged)?;
    for (start, length) in array.blocks()? {
        let texts = match kind {
            DType::String | DType::VariableLengthString => {
                array.dataset.read_string_rows(start, length).map_err(damaged)?
            }
            DType::Compound(_) | DType::Array(..) | DType::ObjectReference | DType::Other(_) => return Ok(false),
            _ => {
                let numbers = array.dataset.read_f64_rows(start, length).map_err(damaged)?;
                if numbers.iter().any(|number| number.fract().abs() > 0.0) {
                    return Ok(false);
                }
                let text = |number: f64| if number.is_finite() { (number as i64).to_string() } else { String::new() };
                numbers.into_iter().map(text).collect()
            }
        };
        for text in texts {
            if !take(&text)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The categories of a column of codes, or `None` if they are measurements.
pub fn categories(node: &Node, path: &str) -> Result<Option<Texts>> {
    // Categories are plain or masked. Codes among them could lead on without end.
    if node.child(path).is_some_and(|categories| categories.has("codes")) {
        return Ok(None);
    }
    collect(|take| read_column(node, path, take))
}

/// A negative code is a missing entry.
pub fn category(categories: &Texts, code: i64) -> Result<&str> {
    match usize::try_from(code) {
        Err(_) => Ok(""),
        Ok(code) if code < categories.len() => Ok(categories.get(code)),
        Ok(_) => Err(malformed("a label's code has no category")),
    }
}

fn read_coded(node: &Node, codes: &str, names: &str, take: TakeText) -> Result<bool> {
    let codes = node.numeric_array(codes)?;
    let Some(categories) = categories(node, names)? else { return Ok(false) };
    if !is_list(&codes)? {
        return Ok(false);
    }
    for (start, length) in codes.blocks()? {
        for code in codes.dataset.read_i64_rows(start, length).map_err(damaged)? {
            if !take(category(&categories, code)?)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn read_masked(column: &Node, take: TakeText) -> Result<bool> {
    let mask = column.numeric_array("mask")?;
    if !is_list(&mask)? {
        return Ok(false);
    }
    let mut is_missing = mask.dataset.read_u8().map_err(damaged)?.into_iter().map(|flag| flag != 0);
    read_array(&column.array("values")?, &mut |text| take(if is_missing.next() == Some(true) { "" } else { text }))
}
